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
    MacroUnit,
}

impl Builder<'_> {
    /// Leaves a seed for the method, which is a unit of its own.
    pub fn def(&mut self, receiver: Option<Id>, name: &str, name_span: Span) -> OpId {
        // The body of a macro's method has its seed already.
        if self.is_inserted() && self.tables.inserted_defs.values().any(|&def| def == self.statement) {
            // Each `def` is a link in the chain of effects, which would otherwise end here.
            self.add_definition_effect(Span::default());
            return self.literal(ClassId::SYMBOL, None);
        }
        let name = self.name(name);
        let context = self.context();
        let object = receiver.map(|receiver| self.operand(receiver));
        let (owner, key, visibility) = if receiver.is_some() {
            let module = self.module_named(receiver).filter(|_| !self.is_on_refinement(receiver));
            let owner = module.and_then(|module| self.class_side_of(module));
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
            activation: self.routine().activation,
        };
        self.tables.seeds.insert(self.statement, seed);
        if visibility == Visibility::ModuleFunction {
            self.copy_to_module(name);
        }
        if self.is_handed_to_unknown_call() {
            self.unit.body.mentions.push(name);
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
        let mut declaration = Declaration { object, ..self.declaration(name, owner, meaning, call.op) };
        if !is_singleton && call.receiver.is_none() {
            declaration.set_visibility(self.visibility_for_macros());
        }
        self.add_declaration(declaration, self.program.span(named));
    }

    pub fn alias(&mut self, new_name: Id, old_name: Id) {
        let op = self.add_definition_effect(self.program.span(new_name));
        self.note_name_in_class(old_name, self.context().definee);
        if self.program[new_name].kind() == Kind::GlobalVariable {
            self.share_global(new_name, old_name);
        } else if let Some(owner) = self.context().definee {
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
        self.note_name_in_class(named, self.context().definee);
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
        let mut declaration = self.declaration(name, Some(owner), meaning, op);
        if let Meaning::Alias(old_name) = meaning
            && let Some(index) = self.latest_declaration(Some(owner), old_name)
        {
            let original = &self.unit.body.declarations[index];
            declaration.is_private = original.is_private;
            declaration.is_protected = original.is_protected;
        }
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

    /// That of the methods which `attr_reader` or `define_method` makes here.
    pub fn visibility_for_macros(&self) -> Visibility {
        let context = self.context();
        let applies = context.module.is_some() && context.visibility != Visibility::ModuleFunction;
        if applies { context.visibility } else { Visibility::Public }
    }

    fn change_visibility(&mut self, call: &WrittenCall<'_>, owner: Option<Owner>, visibility: Visibility) {
        for name in self.names_passed_by(call) {
            if let Some(index) = self.latest_declaration(owner, name) {
                self.unit.body.declarations[index].set_visibility(visibility);
            }
            if visibility == Visibility::ModuleFunction {
                self.copy_to_module(name);
            }
        }
    }

    /// A call that is not understood may wrap the methods that it is given, as in `memoize def total`.
    pub fn note_methods_handed_to(&mut self, call: &WrittenCall<'_>) {
        for name in self.names_passed_by(call) {
            self.note_replacement(name);
        }
    }

    pub fn note_replacement(&mut self, name: Sym) {
        if let Some(index) = self.latest_declaration(self.context().definee, name) {
            self.unit.body.declarations[index].may_be_replaced = !self.tables.is_library;
        }
    }

    fn names_passed_by(&self, call: &WrittenCall<'_>) -> Vec<Sym> {
        let arguments = self.unit.body.call(call.op).into_iter().flat_map(|call| &call.arguments);
        arguments.flat_map(|argument| self.names_given_by(argument.value)).collect()
    }

    /// The value may be a name, as that of a `def` is, an array of names, or what `attr_reader` and its kin return.
    fn names_given_by(&self, value: OpId) -> Vec<Sym> {
        let body = &self.unit.body;
        let name_of = |op: OpId| match body.key(op)? {
            Key::Symbol(name) | Key::String(name) => Some(name),
            Key::Index(_) => None,
        };
        let value = body.resolve(value);
        match &body[value] {
            Op::Array(items) => items.iter().filter_map(|item| name_of(item.value)).collect(),
            Op::Call(_) => {
                let made = body.declarations.iter().filter(|declaration| declaration.op == value);
                made.map(|declaration| declaration.name).collect()
            }
            _ => name_of(value).into_iter().collect(),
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
        let context = self.context();
        let is_of_definee = declaration.owner == context.definee && declaration.object.is_none();
        let refinement = context.refinement.filter(|_| is_of_definee);
        self.unit.body.declarations.push(Declaration { is_certain, refinement, ..declaration });
        self.unit.name_spans.push(name_span);
    }

    pub(super) fn add_definition_effect(&mut self, span: Span) -> OpId {
        self.add_effect(Op::Effect { previous: START, enters: None }, span)
    }

    pub fn fresh_key_of(&mut self, sort: KeySort, name: Sym) -> Sym {
        self.fresh_key(name.nth(sort as usize))
    }
}

impl Declaration {
    fn new(key: Sym, name: Sym, owner: Option<Owner>, meaning: Meaning, op: OpId) -> Self {
        Self {
            key,
            name,
            owner,
            object: None,
            meaning,
            is_private: false,
            is_protected: false,
            is_of_macro: false,
            is_hook: false,
            may_be_replaced: false,
            refinement: None,
            is_certain: false,
            op,
        }
    }

    pub(super) fn set_visibility(&mut self, visibility: Visibility) {
        self.is_private = matches!(visibility, Visibility::Private | Visibility::ModuleFunction);
        self.is_protected = visibility == Visibility::Protected;
    }
}

fn instance_of(owner: Option<Owner>) -> This {
    owner.map_or(This::Unknown, |owner| This::Instance(owner, false))
}
