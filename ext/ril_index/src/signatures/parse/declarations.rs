//! Reads classes, modules, interfaces and their members.

use super::Reader;
use crate::signatures::{
    Declared, DeclaredMember, DeclaredValue, Form, Function, Member, Mixing, Overload, Type, TypeAlias,
};
use crate::symbol::Sym;
use ruby_rbs::node::{self as rbs, AliasKind, AttributeKind, MethodDefinitionKind, Node, NodeList};
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq)]
enum Access {
    Read,
    Write,
    Both,
}

impl Reader {
    pub(super) fn declaration(&mut self, node: Node) {
        match node {
            Node::Class(class) => {
                let mut declared = self.heading(Form::Class, class.name(), class.type_params());
                declared.superclass = class.super_class().map(|written| self.named(written.name(), written.args()));
                self.body(declared, class.members());
            }
            Node::Module(module) => {
                let declared = self.heading(Form::Module, module.name(), module.type_params());
                self.body(declared, module.members());
            }
            Node::Interface(interface) => {
                let declared = self.heading(Form::Interface, interface.name(), interface.type_params());
                self.body(declared, interface.members());
            }
            Node::TypeAlias(alias) => {
                let names = self.full_name(alias.name());
                let parameters = self.type_parameters(alias.type_params());
                let meaning = self.read_type(alias.type_());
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

    fn heading(&mut self, form: Form, name: rbs::TypeNameNode, parameters: NodeList) -> Declared {
        Declared {
            names: self.full_name(name),
            form,
            parameters: self.type_parameters(parameters),
            superclass: None,
            mixins: Vec::new(),
            members: Vec::new(),
        }
    }

    fn body(&mut self, mut declared: Declared, members: NodeList) {
        let outer = std::mem::replace(&mut self.context, declared.names.clone());
        let before_nested = self.found.modules.len();
        let mut is_private = false;
        for member in members.iter() {
            match member {
                Node::Private(_) => is_private = true,
                Node::Public(_) => is_private = false,
                Node::MethodDefinition(method) => self.method(method, is_private, &mut declared),
                other => self.member(other, &mut declared),
            }
        }
        self.context = outer;
        self.found.modules.insert(before_nested, declared);
    }

    fn member(&mut self, node: Node, declared: &mut Declared) {
        match node {
            Node::Alias(alias) => {
                let member = Member::Alias(self.name(alias.old_name()));
                declared.add(self.name(alias.new_name()), alias.kind() == AliasKind::Singleton, member);
            }
            Node::AttrReader(attr) => self.attribute(attr.name(), attr.type_(), attr.kind(), Access::Read, declared),
            Node::AttrWriter(attr) => self.attribute(attr.name(), attr.type_(), attr.kind(), Access::Write, declared),
            Node::AttrAccessor(attr) => self.attribute(attr.name(), attr.type_(), attr.kind(), Access::Both, declared),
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
        let overloads: Arc<[Overload]> = node.overloads().iter().filter_map(|written| self.overload(written)).collect();
        let extends_earlier = node.overloading();
        let method = |is_private| Member::Method { overloads: overloads.clone(), is_private, extends_earlier };
        match node.kind() {
            MethodDefinitionKind::Instance => {
                let is_private = follows_private || node.visibility() == rbs::MethodDefinitionVisibility::Private;
                declared.add(name, false, method(is_private));
            }
            MethodDefinitionKind::Singleton => declared.add(name, true, method(false)),
            // `def self?.name` is a module function.
            MethodDefinitionKind::SingletonInstance => {
                declared.add(name, false, method(true));
                declared.add(name, true, method(false));
            }
        }
    }

    fn attribute(&mut self, name: rbs::SymbolNode, held: Node, kind: AttributeKind, access: Access, to: &mut Declared) {
        let name = name.to_string();
        let held = self.read_type(held);
        let mut add = |name: &str, member| to.add(self.found.texts.add(name), kind == AttributeKind::Singleton, member);
        add(&format!("@{name}"), Member::Variable(held.clone()));
        if access != Access::Write {
            add(&name, accessor(Vec::new(), held.clone()));
        }
        if access != Access::Read {
            add(&format!("{name}="), accessor(vec![held.clone()], held));
        }
    }
}

impl Declared {
    fn add(&mut self, name: Sym, singleton: bool, member: Member) {
        self.members.push(DeclaredMember { name, singleton, member });
    }
}

fn accessor(required: Vec<Type>, result: Type) -> Member {
    let function = Function { required, result: Some(result), ..Function::default() };
    let overload = Overload { variables: Vec::new(), function, block: None };
    Member::Method { overloads: [overload].into(), is_private: false, extends_earlier: false }
}
