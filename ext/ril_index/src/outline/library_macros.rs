//! Delegation and concerns, as far as the bare text tells.
//!
//! Macros say more of them, but need a file's nodes in Ruby. A library is read without Ruby, and so is cached. So
//! delegation is read here for libraries alone. A concern's `ClassMethods` are read here for every file.

use super::builder::Builder;
use super::calls::WrittenCall;
use super::generated::Maker;
use super::{Call, Item, Mixin, MixinKind, Op, Owner};
use crate::symbol::{Path, Sym, sym};
use ril_ir::{Id, Node, ParameterKind};

/// The operands that name a method of the delegate, and the method that calls it.
struct Delegation {
    name: Id,
    own_name: Id,
}

impl Builder<'_> {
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

    /// A module that extends `Concern` extends whatever includes it with its `ClassMethods`.
    pub fn note_concern(&mut self, opening: Sym, mixed_in: Option<&Path>) {
        if mixed_in.is_some_and(|path| path.names.last() == Some(&sym("Concern"))) {
            self.outline.structure.mixins.push(Mixin {
                owner: Some(Owner::instances(opening)),
                kind: MixinKind::ExtendIncluder,
                lexical: self.seed.lexical,
                module: Some(Path { absolute: false, names: vec![sym("ClassMethods")] }),
            });
        }
    }
}
