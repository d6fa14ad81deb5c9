//! The methods that Ruby writes itself for `attr_*` and for delegation. Each gets a unit, as if it had source.

use super::builder::{Builder, Seed};
use super::calls::WrittenCall;
use super::methods::KeySort;
use super::{Call, Item, Meaning, Op, OpId, Owner, Storage, This, Unit, UnitKind};
use crate::symbol::Sym;
use ril_ir::{Id, Node, ParameterKind};

/// Where a generated method comes from, and where it goes.
#[derive(Clone, Copy)]
pub(super) struct Maker {
    pub owner: Owner,
    /// The call that makes it.
    pub op: OpId,
    /// What stands for it in the source.
    pub node: Id,
}

/// The body of a method in the making.
pub(super) struct Draft(Unit);

/// The operands that name a method of the delegate, and the method that calls it.
struct Delegation {
    name: Id,
    own_name: Id,
}

impl Builder<'_> {
    /// `attr`, `attr_reader`, `attr_writer` or `attr_accessor`.
    pub fn attributes(&mut self, call: &WrittenCall<'_>) {
        let module = self.module_named(call.receiver);
        // Many objects have an `attr` of their own.
        if module.is_none() && call.name == "attr" {
            return;
        }
        let first_generated = self.generated.len();
        for &argument in call.arguments {
            let Some((owner, name)) = module.zip(self.text_of(argument)) else { return self.mark_dynamic(module) };
            let variable = self.name(&format!("@{name}"));
            let maker = Maker { owner, op: call.op, node: argument };
            if call.name != "attr_writer" {
                self.generate_reader(maker, &name, variable);
            }
            if matches!(call.name, "attr_writer" | "attr_accessor") {
                self.generate_writer(maker, &name, variable);
            }
        }
        self.annotate_attributes(first_generated);
    }

    pub fn generate_reader(&mut self, maker: Maker, name: &str, variable: Sym) {
        self.generate(maker, name, |draft| draft.read(variable));
    }

    pub fn generate_writer(&mut self, maker: Maker, name: &str, variable: Sym) {
        let parameter = self.name("value");
        self.generate(maker, &format!("{name}="), |draft| {
            let value = draft.parameter(ParameterKind::Required, parameter);
            draft.write(variable, value);
            value
        });
    }

    /// Forwardable's `def_delegator` and `def_delegators`, and ActiveSupport's `delegate`.
    pub fn delegators(&mut self, call: &WrittenCall<'_>) {
        let module = self.context().module;
        let Some((owner, (delegate, delegations))) = module.zip(self.delegations(call)) else {
            return self.mark_dynamic(module);
        };
        let delegate = self.text_of(delegate).unwrap_or_default();
        for delegation in delegations {
            let Some((name, own_name)) = self.name_in(delegation.name).zip(self.text_of(delegation.own_name)) else {
                return self.mark_dynamic(module);
            };
            let maker = Maker { owner, op: call.op, node: delegation.own_name };
            self.generate_delegator(maker, &own_name, &delegate, name);
        }
    }

    /// The operand that names the delegate, and what goes to it.
    fn delegations(&self, call: &WrittenCall<'_>) -> Option<(Id, Vec<Delegation>)> {
        let keeping_names = |names: &[Id]| names.iter().map(|&name| Delegation { name, own_name: name }).collect();
        match (call.name, call.arguments) {
            ("def_delegator", &[delegate, name, own_name]) => Some((delegate, vec![Delegation { name, own_name }])),
            ("delegate", [names @ .., options]) => Some((self.only_keyword(*options, "to")?, keeping_names(names))),
            (_, [delegate, names @ ..]) => Some((*delegate, keeping_names(names))),
            _ => None,
        }
    }

    /// The value of the keyword, if there is no other.
    fn only_keyword(&self, keywords: Id, name: &str) -> Option<Id> {
        let Node::Keywords { entries } = self.program[keywords] else { return None };
        let [entry] = self.program[entries] else { return None };
        let Node::Pair { key, value } = self.program[entry] else { return None };
        (self.text_of(key)? == name).then_some(value)
    }

    /// The delegate is an instance variable, a method, or else code that is not read.
    fn generate_delegator(&mut self, maker: Maker, own_name: &str, delegate: &str, name: Sym) {
        let delegate_name = self.name(delegate);
        let parameter = self.name("...");
        self.generate(maker, own_name, |draft| {
            let receiver = match delegate.strip_prefix('@') {
                Some(variable) if ril_ir::is_method_name(variable) => draft.read(delegate_name),
                None if ril_ir::is_method_name(delegate) => {
                    let this = draft.add(Op::SelfValue);
                    draft.call(Call { may_be_private: true, ..Call::new(delegate_name, this) })
                }
                _ => draft.add(Op::Unknown),
            };
            let arguments = draft.parameter(ParameterKind::Forwarding, parameter);
            draft.call(Call { arguments: [Item::splat(arguments)].into(), ..Call::new(name, receiver) })
        });
    }

    /// `write_body` gives the method's result.
    pub fn generate(&mut self, maker: Maker, name: &str, write_body: impl FnOnce(&mut Draft) -> OpId) {
        let name = self.name(name);
        let span = self.program.span(maker.node);
        let key = self.fresh_key_of(KeySort::GeneratedUnit, name);
        let this = This::Instance(maker.owner, false);
        let seed = Seed { key, parent: Some(self.seed.key), this, name: Some(name), ..self.seed };
        let mut draft = Draft(seed.empty_unit(UnitKind::Method, span));
        let result = write_body(&mut draft);
        let Draft(mut unit) = draft;
        unit.set_results(0, [result].into());
        unit.body.is_generated = true;
        self.generated.push(unit);

        let mut declaration = self.declaration(name, Some(maker.owner), Meaning::Routine(key, 0), maker.op);
        declaration.set_visibility(self.visibility_for_macros());
        self.add_declaration(declaration, span);
    }
}

impl Draft {
    pub fn add(&mut self, op: Op) -> OpId {
        self.0.add(op, 0, self.0.span)
    }

    pub fn parameter(&mut self, kind: ParameterKind, name: Sym) -> OpId {
        self.0.add_parameter(0, kind, name, self.0.span)
    }

    pub fn read(&mut self, name: Sym) -> OpId {
        self.add(Op::Read { name, storage: Storage::Instance, is_assigned: false })
    }

    pub fn write(&mut self, name: Sym, value: OpId) {
        self.add(Op::Write { name, storage: Storage::Instance, value, is_certain: true });
    }

    fn call(&mut self, call: Call) -> OpId {
        self.add(Op::Call(Box::new(call)))
    }
}
