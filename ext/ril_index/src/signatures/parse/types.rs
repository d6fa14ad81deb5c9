//! Reads the types of values and of methods. Only what tells the classes of a value is kept.

use super::Reader;
use crate::signatures::{Function, Overload, Type};
use crate::symbol::ClassId;
use ruby_rbs::node::{self as rbs, Node, NodeList};

impl Reader {
    /// `may_give_nil` is what the annotations of the whole method say.
    pub(super) fn overload(&mut self, node: Node, may_give_nil: bool) -> Option<Overload> {
        let Node::MethodDefinitionOverload(overload) = node else { return None };
        let Node::MethodType(method) = overload.method_type() else { return None };
        self.own_variables = self.type_parameters(method.type_params());
        let mut function = self.function(method.type_());
        if may_give_nil || implicitly_returns_nil(overload.annotations()) {
            function.result = function.result.map(Type::or_nil);
        }
        let block = method.block().map(|block| (self.function(block.type_()), block.required()));
        Some(Overload { variables: std::mem::take(&mut self.own_variables), function, block })
    }

    fn function(&mut self, node: Node) -> Function {
        match node {
            Node::FunctionType(function) => self.typed_function(function),
            Node::UntypedFunctionType(function) => Function::untyped(self.read_type(function.return_type())),
            _ => Function::untyped(Type::Any),
        }
    }

    fn typed_function(&mut self, function: rbs::FunctionTypeNode) -> Function {
        let mut keywords = Vec::new();
        for (written, is_required) in [(function.required_keywords(), true), (function.optional_keywords(), false)] {
            for (key, value) in written.iter() {
                if let Node::Symbol(key) = key {
                    keywords.push((self.name(key), self.read_type(value), is_required));
                }
            }
        }
        Function {
            required: self.read_types(function.required_positionals()),
            optional: self.read_types(function.optional_positionals()),
            rest: function.rest_positionals().map(|rest| self.read_type(rest)),
            trailing: self.read_types(function.trailing_positionals()),
            keywords,
            keyword_rest: function.rest_keywords().map(|rest| self.read_type(rest)),
            result: Some(self.read_type(function.return_type())),
        }
    }

    pub(super) fn read_type(&mut self, node: Node) -> Type {
        match node {
            Node::FunctionParam(parameter) => self.read_type(parameter.type_()),
            Node::RecordFieldType(field) => self.read_type(field.type_()),
            Node::ClassInstanceType(class) => self.named(class.name(), class.args()),
            Node::InterfaceType(interface) => self.named(interface.name(), interface.args()),
            Node::AliasType(alias) => self.named(alias.name(), alias.args()),
            Node::ClassSingletonType(class) => Type::NamedSingleton(self.reference(class.name())),
            Node::VariableType(variable) => Type::Variable(self.type_variable(variable.name())),
            Node::UnionType(union) => Type::Union(self.read_types(union.types()).into()),
            Node::TupleType(tuple) => Type::Tuple(self.read_types(tuple.types()).into()),
            Node::IntersectionType(all) => self.intersection(all.types()),
            Node::OptionalType(inner) => self.read_type(inner.type_()).or_nil(),
            Node::RecordType(record) => self.record(record),
            Node::LiteralType(written) => literal_type(written.literal()),
            Node::BoolType(_) => Type::Union([Type::class(ClassId::TRUE), Type::class(ClassId::FALSE)].into()),
            Node::NilType(_) => Type::class(ClassId::NIL),
            Node::ProcType(written) => self.proc_type(written),
            Node::BottomType(_) => Type::Bottom,
            Node::SelfType(_) => Type::Receiver,
            Node::InstanceType(_) => Type::OwnInstance,
            Node::ClassType(_) => Type::OwnClass,
            _ => Type::Any,
        }
    }

    /// Each member holds all values of the whole. A variable tells the most, and an interface the least.
    fn intersection(&mut self, members: NodeList) -> Type {
        let vagueness = |member: &Node| match member {
            Node::VariableType(_) => 0,
            Node::InterfaceType(_) => 2,
            _ => 1,
        };
        members.iter().min_by_key(vagueness).map_or(Type::Any, |member| self.read_type(member))
    }

    fn record(&mut self, record: rbs::RecordTypeNode) -> Type {
        let (mut keys, mut values) = (Vec::new(), Vec::new());
        for (key, value) in record.all_fields().iter() {
            let key = literal_type(key);
            let key = if let Type::Literal(class) = key { Type::class(class) } else { key };
            if !keys.contains(&key) {
                keys.push(key);
            }
            values.push(self.read_type(value));
        }
        Type::Class(ClassId::HASH, [Type::Union(keys.into()), Type::Union(values.into())].into())
    }

    /// A variable in its result is kept, since the proc that is passed gives it values.
    fn proc_type(&mut self, written: rbs::ProcTypeNode) -> Type {
        let function = self.function(written.type_());
        let is_own_variable = |part: &Type| matches!(part, Type::Variable(name) if self.own_variables.contains(name));
        let result = function.result.filter(|result| result.any(&is_own_variable));
        Type::Class(ClassId::PROC, result.into_iter().collect())
    }

    fn read_types(&mut self, nodes: NodeList) -> Vec<Type> {
        nodes.iter().map(|node| self.read_type(node)).collect()
    }

    pub(super) fn named(&mut self, name: rbs::TypeNameNode, arguments: NodeList) -> Type {
        Type::Named(self.reference(name), self.read_types(arguments).into())
    }
}

/// From rbs 3.8, methods such as `Array#first` have this annotation in place of a `?`.
pub(super) fn implicitly_returns_nil(annotations: NodeList) -> bool {
    annotations.iter().any(|node| match node {
        Node::Annotation(annotation) => annotation.string().as_bytes().trim_ascii() == b"implicitly-returns-nil",
        _ => false,
    })
}

fn literal_type(literal: Node) -> Type {
    match literal {
        Node::Bool(boolean) => Type::class(if boolean.value() { ClassId::TRUE } else { ClassId::FALSE }),
        Node::Integer(_) => Type::Literal(ClassId::INTEGER),
        Node::Symbol(_) => Type::Literal(ClassId::SYMBOL),
        _ => Type::Literal(ClassId::STRING),
    }
}
