//! Refined methods. One answers only at the calls where its module is in use, and there before its class's own.

use super::lookup::Lookup;
use super::responders::{Search, Target};
use super::*;
use ril_index::outline::Using;

/// A refined method that a call may find.
struct Active {
    definition: Definition,
    /// The place among the receiver's ancestors before which it stands.
    position: usize,
    is_certain: bool,
}

impl Solver<'_> {
    /// Adds the refined methods that the search may find, and tells whether it surely finds one.
    pub(super) fn find_refined(&mut self, search: Search, lookup: &Lookup, found: &mut Vec<Target>) -> bool {
        let Some(side) = search.receiver.side() else { return false };
        if search.aliases > 0 {
            self.follow_refined_beside(search, found);
            return false;
        }
        let call = self.body(search.place.unit).call(search.place.op);
        let Some(call) = call.filter(|call| call.name == search.name && call.refinements.is_some()) else {
            return false;
        };
        if self.uses_unknown_module(call) {
            found.push(Target::unknown());
        }
        for active in self.active_refinements(call, side, search) {
            let nearer = search.from..active.position;
            let mut providers = lookup.providers.iter().filter(|provider| nearer.contains(&provider.position));
            let is_unrivalled =
                providers.clone().next().is_none() && !lookup.gaps.iter().any(|gap| nearer.contains(gap));
            let is_overridden = providers.any(|provider| {
                provider.origin.is_some() || provider.definitions.iter().any(|definition| definition.is_certain)
            });
            if is_overridden {
                return false;
            }
            self.follow(&active.definition, search, found);
            if active.is_certain && is_unrivalled {
                return true;
            }
        }
        false
    }

    /// In the order in which Ruby tries them.
    fn active_refinements(&mut self, call: &Call, side: Side, search: Search) -> Vec<Active> {
        let definitions = self.definitions(call.name);
        let is_super = call.kind == ril_index::outline::CallKind::Super;
        let mut all = Vec::new();
        for using in call.refinements.iter().flat_map(|usings| usings.iter()) {
            // Of two definitions, the later one is tried first.
            for &definition in definitions.refined.iter().rev().filter(|refined| self.may_activate(using, refined)) {
                let is_own_method = self.callable(&definition) == Some(Callable::method(search.place.unit));
                let position = match definition.side {
                    Some(refined) if !self.world.namespace.is_a(side, refined) => continue,
                    Some(refined) => self.refined_position(side, refined),
                    None => search.from,
                };
                let is_rival = |other: &&Definition| other.side == definition.side && self.may_activate(using, other);
                let is_alone = definitions.refined.iter().filter(is_rival).count() == 1;
                let is_known = using.module.is_some() && definition.side.is_some();
                let is_certain = using.is_certain && definition.is_certain && is_known && is_alone && !is_super;
                if position >= search.from && !(is_super && is_own_method) {
                    all.push(Active { definition, position, is_certain });
                }
            }
        }
        all.sort_by_key(|active| active.position);
        all
    }

    /// An alias in a `refine` block may stand for a method of that block.
    fn follow_refined_beside(&mut self, search: Search, found: &mut Vec<Target>) {
        for definition in &self.definitions(search.name).refined {
            let body = self.body(search.place.unit);
            let is_in_same_block = definition.unit == search.place.unit
                && body.homes[self.declared_at(definition).op as usize] == body.homes[search.place.op as usize];
            if is_in_same_block {
                self.follow(definition, search, found);
            }
        }
    }

    /// A refinement comes before the modules that are prepended to its class.
    fn refined_position(&self, receiver: Side, refined: Side) -> usize {
        self.position(receiver, refined).saturating_sub(self.position(refined, refined))
    }

    /// The first place among the ancestors that a `super` in the method looks at.
    pub(super) fn position_of_super(&mut self, method: Callable, receiver: Side, owner: Side) -> usize {
        if self.is_refined(method) {
            self.refined_position(receiver, owner)
        } else {
            self.position(receiver, owner) + 1
        }
    }

    pub(super) fn is_refined(&mut self, method: Callable) -> bool {
        let Some(name) = self.routine(method).name else { return false };
        self.definitions(name).refined.iter().any(|definition| self.callable(definition) == Some(method))
    }

    /// Whether the call may run a refined method, on some receiver.
    pub fn may_be_refined(&mut self, call: &Call) -> bool {
        call.refinements.is_some() && (self.uses_unknown_module(call) || !self.refined_namesakes(call).is_empty())
    }

    /// The refined methods of the call's name whose modules may be in use there.
    pub(super) fn refined_namesakes(&mut self, call: &Call) -> Vec<Definition> {
        let Some(usings) = &call.refinements else { return Vec::new() };
        self.touch(Topic::ConstantNames);
        let mut namesakes = self.definitions(call.name).refined.clone();
        namesakes.retain(|definition| usings.iter().any(|using| self.may_activate(using, definition)));
        namesakes
    }

    /// Such a module may refine any method.
    fn uses_unknown_module(&mut self, call: &Call) -> bool {
        self.touch(Topic::ConstantNames);
        let namespace = &self.world.namespace;
        let is_seen = |side: &Option<Side>| {
            side.and_then(|side| namespace.classes.get(&side.class)).is_some_and(|class| class.is_written())
        };
        let is_known = |using: &Using| {
            self.used_module(using).is_some_and(|module| namespace.ancestors(module.instances()).iter().all(is_seen))
        };
        !call.refinements.iter().flat_map(|usings| usings.iter()).all(is_known)
    }

    /// A module brings the refinements of those that it includes.
    fn may_activate(&self, using: &Using, definition: &Definition) -> bool {
        let namespace = &self.world.namespace;
        let refiner = definition.refinement.and_then(|opening| namespace.class_of(opening));
        match self.used_module(using).zip(refiner) {
            Some((module, refiner)) => namespace.is_a(module.instances(), refiner.instances()),
            None => using.module.is_none() || refiner.is_none(),
        }
    }

    fn used_module(&self, using: &Using) -> Option<ClassId> {
        self.world.namespace.module_at(using.lexical, using.module.as_ref()?)
    }
}
