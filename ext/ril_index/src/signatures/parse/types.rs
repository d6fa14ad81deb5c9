//! Reads the types of values and of methods. Only what tells the classes of a value is kept.

use super::Reader;
use crate::signatures::{Function, Overload, Type};
use crate::symbol::ClassId;
use ruby_rbs::node::{self as rbs, Node, NodeList};
use std::sync::Arc;

impl Reader {
    pub(super) fn overload(&mut self, node: Node) -> Option<Overload> {
        let Node::MethodDefinitionOverload(overload) = node else { return None };
        let Node::MethodType(method) = overload.method_type() else { return None };
        Some(Overload {
            variables: self.type_parameters(method.type_params()),
            function: self.function(method.type_()),
            block: method.block().map(|block| (self.function(block.type_()), block.required())),
        })
    }

    fn function(&mut self, node: Node) -> Function {
        let takes_anything = |result| Function { rest: Some(Type::Any), result, ..Function::default() };
        match node {
            Node::FunctionType(function) => self.typed_function(function),
            Node::UntypedFunctionType(function) => takes_anything(Some(self.read_type(function.return_type()))),
            _ => takes_anything(None),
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
            Node::ClassSingletonType(class) => Type::NamedSingleton(Arc::new(self.path(class.name()))),
            Node::VariableType(variable) => Type::Variable(self.name(variable.name())),
            Node::UnionType(union) => Type::Union(self.read_types(union.types()).into()),
            Node::TupleType(tuple) => Type::Tuple(self.read_types(tuple.types()).into()),
            Node::IntersectionType(all) => all.types().iter().next().map_or(Type::Any, |first| self.read_type(first)),
            Node::OptionalType(inner) => Type::Union([self.read_type(inner.type_()), Type::class(ClassId::NIL)].into()),
            Node::RecordType(record) => {
                let values = record.all_fields().iter().map(|(_, value)| self.read_type(value)).collect();
                Type::Class(ClassId::HASH, [Type::class(ClassId::SYMBOL), Type::Union(values)].into())
            }
            Node::LiteralType(written) => literal_type(written.literal()),
            Node::BoolType(_) => Type::Union([Type::class(ClassId::TRUE), Type::class(ClassId::FALSE)].into()),
            Node::NilType(_) => Type::class(ClassId::NIL),
            Node::ProcType(_) => Type::class(ClassId::PROC),
            Node::BottomType(_) => Type::Bottom,
            Node::SelfType(_) => Type::Receiver,
            Node::InstanceType(_) => Type::OwnInstance,
            Node::ClassType(_) => Type::OwnClass,
            _ => Type::Any,
        }
    }

    fn read_types(&mut self, nodes: NodeList) -> Vec<Type> {
        nodes.iter().map(|node| self.read_type(node)).collect()
    }

    pub(super) fn named(&mut self, name: rbs::TypeNameNode, arguments: NodeList) -> Type {
        Type::Named(Arc::new(self.path(name)), self.read_types(arguments).into())
    }
}

fn literal_type(literal: Node) -> Type {
    match literal {
        Node::Bool(boolean) => Type::class(if boolean.value() { ClassId::TRUE } else { ClassId::FALSE }),
        Node::Integer(_) => Type::Literal(ClassId::INTEGER),
        Node::Symbol(_) => Type::Literal(ClassId::SYMBOL),
        _ => Type::Literal(ClassId::STRING),
    }
}
