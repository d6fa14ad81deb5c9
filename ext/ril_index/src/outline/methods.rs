//! The ways in which methods come into being, get other names, and are hidden.

use super::builder::{Builder, DefinitionContext, Seed, Visibility};
use super::calls::WrittenCall;
use super::op::START;
use super::{Declaration, Key, Meaning, Op, OpId, Owner, This, UnitKind};
use crate::symbol::{ClassId, INITIALIZE, Sym};
use ril_ir::{Id, Kind, Span};

/// Each sort of thing with one name is counted on its own, so that adding one leaves the keys of the others alone.
#[derive(Clone, Copy)]
pub(super) enum KeySort {
    SingletonDef,
    Declaration,
    ModuleFunction,
    GeneratedUnit,
}

impl Builder<'_> {
    /// Leaves a seed for the method, which is a unit of its own.
    pub fn def(&mut self, receiver: Option<Id>, name: &str, name_span: Span) -> OpId {
        let name = self.name(name);
        let context = self.context();
        let object = receiver.map(|receiver| self.operand(receiver));
        let (owner, key, visibility) = if receiver.is_some() {
            let owner = self.module_named(receiver).and_then(Owner::singleton_class);
            (owner, self.fresh_key_of(KeySort::SingletonDef, name), Visibility::Public)
        } else {
            (context.definee, self.fresh_key(name), context.visibility)
        };
        let op = self.add_definition_effect(name_span);
        let mut declaration =
            Declaration { object, ..Declaration::new(key, name, owner, Meaning::Routine(key, 0), op) };
        let is_initializer = receiver.is_none() && name == INITIALIZE;
        declaration.set_visibility(if is_initializer { Visibility::Private } else { visibility });
        self.add_declaration(declaration, name_span);

        let module = owner.filter(|owner| owner.singleton).map(|owner| Owner::instances(owner.opening));
        let seed = Seed {
            key,
            parent: Some(self.seed.key),
            lexical: self.seed.lexical,
            this: instance_of(owner),
            name: Some(name),
            context: DefinitionContext { module, ..context.of_method_body() },
        };
        self.tables.seeds.insert(self.statement, seed);
        if visibility == Visibility::ModuleFunction {
            self.copy_to_module(name);
        }
        self.literal(ClassId::SYMBOL, Some(Key::Symbol(name)))
    }

    /// `define_method` or `define_singleton_method`.
    pub fn define_method(&mut self, call: &WrittenCall<'_>) {
        let Some(&named) = call.arguments.first() else { return };
        let is_singleton = call.name == "define_singleton_method";
        let module = self.module_named(call.receiver);
        let owner = if is_singleton { module.and_then(Owner::singleton_class) } else { module };
        let name = self.name_in(named);
        self.rebind_block(call.op, instance_of(owner), self.context().of_method_body());
        self.make_block_a_lambda(call.op, name);

        let Some(name) = name else { return self.mark_dynamic(owner) };
        let meaning = self.block_at(call.op).map_or(Meaning::Opaque, |block| Meaning::Routine(self.seed.key, block));
        let object = self.unit.body.call(call.op).filter(|_| is_singleton).map(|call| call.receiver);
        let declaration = Declaration { object, ..self.declaration(name, owner, meaning, call.op) };
        self.add_declaration(declaration, self.program.span(named));
    }

    pub fn alias(&mut self, new_name: Id, old_name: Id) {
        let op = self.add_definition_effect(self.program.span(new_name));
        if self.program[new_name].kind() != Kind::GlobalVariable
            && let Some(owner) = self.context().definee
        {
            self.declare_alias(owner, op, new_name, old_name);
        }
    }

    pub fn alias_method(&mut self, call: &WrittenCall<'_>) {
        match (self.module_named(call.receiver), call.arguments) {
            (Some(owner), &[new_name, old_name]) => self.declare_alias(owner, call.op, new_name, old_name),
            (owner, _) => self.mark_dynamic(owner),
        }
    }

    fn declare_alias(&mut self, owner: Owner, op: OpId, new_name: Id, old_name: Id) {
        let meaning = self.name_in(old_name).map_or(Meaning::Opaque, Meaning::Alias);
        self.declare_named(owner, op, new_name, meaning);
    }

    pub fn undef(&mut self, named: Id) {
        let op = self.add_definition_effect(self.program.span(named));
        if let Some(owner) = self.context().definee {
            self.declare_named(owner, op, named, Meaning::Undefined);
        }
    }

    pub fn undef_method(&mut self, call: &WrittenCall<'_>) {
        let Some(owner) = self.module_named(call.receiver) else { return self.mark_dynamic(None) };
        for &named in call.arguments {
            self.declare_named(owner, call.op, named, Meaning::Undefined);
        }
    }

    /// Declares the method whose name the operand holds.
    fn declare_named(&mut self, owner: Owner, op: OpId, named: Id, meaning: Meaning) {
        let Some(name) = self.name_in(named) else { return self.mark_dynamic(Some(owner)) };
        let declaration = self.declaration(name, Some(owner), meaning, op);
        self.add_declaration(declaration, self.program.span(named));
    }

    /// `private` and its kin. Without arguments they apply to the methods that follow.
    pub fn set_visibility(&mut self, call: &WrittenCall<'_>, visibility: Visibility) {
        if call.arguments.is_empty() {
            self.routine_mut().context.visibility = visibility;
        }
        self.change_visibility(call, self.context().definee, visibility);
    }

    pub fn set_visibility_of_class_methods(&mut self, call: &WrittenCall<'_>, visibility: Visibility) {
        self.change_visibility(call, self.context().definee.and_then(Owner::singleton_class), visibility);
    }

    /// The names come from the operations, since the value of a `def` is one too.
    fn change_visibility(&mut self, call: &WrittenCall<'_>, owner: Option<Owner>, visibility: Visibility) {
        let body = &self.unit.body;
        let arguments = body.call(call.op).into_iter().flat_map(|call| &call.arguments);
        let keys: Vec<Key> = arguments.filter_map(|argument| body.key(argument.value)).collect();
        for key in keys {
            let (Key::Symbol(name) | Key::String(name)) = key else { continue };
            if let Some(index) = self.latest_declaration(owner, name) {
                self.unit.body.declarations[index].set_visibility(visibility);
            }
            if visibility == Visibility::ModuleFunction {
                self.copy_to_module(name);
            }
        }
    }

    /// Gives the module a public copy of the instance method, as `module_function` does.
    fn copy_to_module(&mut self, name: Sym) {
        let definee = self.context().definee;
        let Some(index) = self.latest_declaration(definee, name) else { return self.mark_dynamic(definee) };
        let mut copy = self.unit.body.declarations[index].clone();
        if let Some(definee) = definee
            && let Some(seed) =
                self.tables.seeds.values_mut().find(|seed| Meaning::Routine(seed.key, 0) == copy.meaning)
        {
            seed.this = This::Instance(definee, true);
        }
        copy.key = self.fresh_key_of(KeySort::ModuleFunction, name);
        copy.owner = definee.and_then(Owner::singleton_class);
        copy.set_visibility(Visibility::Public);
        self.add_declaration(copy, self.unit.name_spans[index]);
    }

    fn latest_declaration(&self, owner: Option<Owner>, name: Sym) -> Option<usize> {
        self.unit.body.declarations.iter().rposition(|declared| declared.name == name && declared.owner == owner)
    }

    /// A public one, with a key of its own.
    pub fn declaration(&mut self, name: Sym, owner: Option<Owner>, meaning: Meaning, op: OpId) -> Declaration {
        Declaration::new(self.fresh_key_of(KeySort::Declaration, name), name, owner, meaning, op)
    }

    pub fn add_declaration(&mut self, declaration: Declaration, name_span: Span) {
        let is_in_body = self.unit.body.kind != UnitKind::Method || self.is_in_block();
        let is_certain = is_in_body && self.program.parent(self.statement) == Some(self.routine().node);
        self.unit.body.declarations.push(Declaration { is_certain, ..declaration });
        self.unit.name_spans.push(name_span);
    }

    fn add_definition_effect(&mut self, span: Span) -> OpId {
        self.add_effect(Op::Effect { previous: START, enters: None }, span)
    }

    pub fn fresh_key_of(&mut self, sort: KeySort, name: Sym) -> Sym {
        self.fresh_key(name.nth(sort as usize))
    }
}

impl Declaration {
    fn new(key: Sym, name: Sym, owner: Option<Owner>, meaning: Meaning, op: OpId) -> Self {
        Self { key, name, owner, object: None, meaning, is_private: false, is_certain: false, op }
    }

    pub(super) fn set_visibility(&mut self, visibility: Visibility) {
        self.is_private = matches!(visibility, Visibility::Private | Visibility::ModuleFunction);
    }
}

fn instance_of(owner: Option<Owner>) -> This {
    owner.map_or(This::Unknown, |owner| This::Instance(owner, false))
}
