//! Reads classes, modules, interfaces and their members.

use super::Reader;
use super::names::class_parameter;
use super::types::implicitly_returns_nil;
use crate::signatures::{
    ClassAlias, Declared, DeclaredMember, DeclaredValue, Form, Member, Mixing, Overload, TypeAlias,
};
use crate::symbol::Sym;
use ruby_rbs::node::{
    self as rbs, AliasKind, AttrIvarName, AttributeKind, AttributeVisibility, MethodDefinitionKind,
    MethodDefinitionVisibility, Node, NodeList,
};
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq)]
enum Access {
    Read,
    Write,
    Both,
}

struct Attribute<'a> {
    name: String,
    held: Node<'a>,
    access: Access,
    singleton: bool,
    visibility: AttributeVisibility,
    /// It is kept in the variable of its name, unlike `attr_reader size (): Integer`.
    has_own_variable: bool,
}

/// The parser has a type for each of the three keywords, all with the same methods.
macro_rules! attribute {
    ($node:ident, $access:ident) => {
        Attribute {
            name: $node.name().to_string(),
            held: $node.type_(),
            access: Access::$access,
            singleton: $node.kind() == AttributeKind::Singleton,
            visibility: $node.visibility(),
            has_own_variable: $node.ivar_name() == AttrIvarName::Unspecified,
        }
    };
}

impl Reader {
    pub(super) fn declaration(&mut self, node: Node) {
        match node {
            Node::Class(class) => {
                let outer_parameters = self.set_class_parameters(class.type_params());
                let mut declared = self.heading(Form::Class, class.name());
                declared.superclass = class.super_class().map(|written| self.named(written.name(), written.args()));
                self.body(declared, class.members());
                self.class_parameters = outer_parameters;
            }
            Node::Module(module) => self.module(Form::Module, module.name(), module.type_params(), module.members()),
            Node::Interface(node) => self.module(Form::Interface, node.name(), node.type_params(), node.members()),
            Node::ClassAlias(alias) => self.class_alias(alias.new_name(), alias.old_name()),
            Node::ModuleAlias(alias) => self.class_alias(alias.new_name(), alias.old_name()),
            Node::TypeAlias(alias) => {
                let names = self.full_name(alias.name());
                self.own_variables = self.type_parameters(alias.type_params());
                let meaning = self.read_type(alias.type_());
                let parameters = std::mem::take(&mut self.own_variables);
                self.found.aliases.push(TypeAlias { names, parameters, meaning });
            }
            Node::Constant(constant) => {
                let names = self.full_name(constant.name());
                self.value(names, constant.type_());
            }
            Node::Global(global) => {
                let name = self.name(global.name());
                self.value(vec![name], global.type_());
            }
            _ => {}
        }
    }

    fn value(&mut self, names: Vec<Sym>, written: Node) {
        let held = self.read_type(written);
        self.found.values.push(DeclaredValue { names, held });
    }

    fn class_alias(&mut self, new_name: rbs::TypeNameNode, old_name: rbs::TypeNameNode) {
        let alias = ClassAlias { names: self.full_name(new_name), old_name: self.reference(old_name) };
        self.found.class_aliases.push(alias);
    }

    fn module(&mut self, form: Form, name: rbs::TypeNameNode, parameters: NodeList, members: NodeList) {
        let outer_parameters = self.set_class_parameters(parameters);
        let declared = self.heading(form, name);
        self.body(declared, members);
        self.class_parameters = outer_parameters;
    }

    /// Gives those that were set before.
    fn set_class_parameters(&mut self, written: NodeList) -> Vec<Sym> {
        let parameters = self.type_parameters(written);
        std::mem::replace(&mut self.class_parameters, parameters)
    }

    fn heading(&mut self, form: Form, name: rbs::TypeNameNode) -> Declared {
        Declared {
            names: self.full_name(name),
            form,
            parameters: (0..self.class_parameters.len()).map(class_parameter).collect(),
            superclass: None,
            mixins: Vec::new(),
            members: Vec::new(),
        }
    }

    fn body(&mut self, mut declared: Declared, members: NodeList) {
        self.nesting.push(declared.names.clone());
        self.update_home();
        let before_nested = self.found.modules.len();
        let mut follows_private = false;
        for member in members.iter() {
            match member {
                Node::Private(_) => follows_private = true,
                Node::Public(_) => follows_private = false,
                Node::MethodDefinition(method) => self.method(method, follows_private, &mut declared),
                Node::AttrReader(node) => self.attribute(attribute!(node, Read), follows_private, &mut declared),
                Node::AttrWriter(node) => self.attribute(attribute!(node, Write), follows_private, &mut declared),
                Node::AttrAccessor(node) => self.attribute(attribute!(node, Both), follows_private, &mut declared),
                other => self.member(other, &mut declared),
            }
        }
        self.nesting.pop();
        self.update_home();
        self.found.modules.insert(before_nested, declared);
    }

    fn member(&mut self, node: Node, declared: &mut Declared) {
        match node {
            Node::Alias(alias) => {
                let member = Member::Alias(self.name(alias.old_name()));
                declared.add(self.name(alias.new_name()), alias.kind() == AliasKind::Singleton, member);
            }
            Node::InstanceVariable(variable) => {
                declared.add(self.name(variable.name()), false, Member::Variable(self.read_type(variable.type_())));
            }
            Node::ClassInstanceVariable(variable) => {
                declared.add(self.name(variable.name()), true, Member::Variable(self.read_type(variable.type_())));
            }
            Node::Include(mixin) => declared.mixins.push((Mixing::Include, self.named(mixin.name(), mixin.args()))),
            Node::Prepend(mixin) => declared.mixins.push((Mixing::Prepend, self.named(mixin.name(), mixin.args()))),
            Node::Extend(mixin) => declared.mixins.push((Mixing::Extend, self.named(mixin.name(), mixin.args()))),
            nested => self.declaration(nested),
        }
    }

    fn method(&mut self, node: rbs::MethodDefinitionNode, follows_private: bool, declared: &mut Declared) {
        let name = self.name(node.name());
        let may_give_nil = implicitly_returns_nil(node.annotations());
        let overloads: Arc<[Overload]> =
            node.overloads().iter().filter_map(|written| self.overload(written, may_give_nil)).collect();
        let extends_earlier = node.overloading();
        let method = |is_private| Member::Method { overloads: overloads.clone(), is_private, extends_earlier };
        let is_private = match node.visibility() {
            MethodDefinitionVisibility::Unspecified => follows_private && node.kind() == MethodDefinitionKind::Instance,
            visibility => visibility == MethodDefinitionVisibility::Private,
        };
        match node.kind() {
            MethodDefinitionKind::Instance => declared.add(name, false, method(is_private)),
            MethodDefinitionKind::Singleton => declared.add(name, true, method(is_private)),
            // `def self?.name` is a module function.
            MethodDefinitionKind::SingletonInstance => {
                declared.add(name, false, method(true));
                declared.add(name, true, method(false));
            }
        }
    }

    fn attribute(&mut self, attribute: Attribute, follows_private: bool, declared: &mut Declared) {
        let Attribute { name, access, singleton, .. } = attribute;
        let held = self.read_type(attribute.held);
        let is_private = match attribute.visibility {
            AttributeVisibility::Unspecified => follows_private && !singleton,
            visibility => visibility == AttributeVisibility::Private,
        };
        let method = |overload| Member::Method { overloads: [overload].into(), is_private, extends_earlier: false };
        let mut add = |name: &str, member| declared.add(self.found.texts.add(name), singleton, member);
        if attribute.has_own_variable {
            add(&format!("@{name}"), Member::Variable(held.clone()));
        }
        if access != Access::Write {
            add(&name, method(Overload::of_reader(held.clone())));
        }
        if access != Access::Read {
            add(&format!("{name}="), method(Overload::of_writer(held)));
        }
    }
}

impl Declared {
    fn add(&mut self, name: Sym, singleton: bool, member: Member) {
        self.members.push(DeclaredMember { name, singleton, member });
    }
}
