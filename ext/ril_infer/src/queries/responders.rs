//! The methods that a call may run, and the calls that may run a method.

use super::Query;
use super::subject::Subject;
use crate::goals::{Caller, Candidate, Domain, Goal, Responder};
use ril_index::index::{Callable, Place, UnitId};
use ril_index::libraries::is_library_unit;
use ril_index::outline::{Meaning, is_hidden_name};
use ril_index::symbol::Side;
use rustc_hash::FxHashSet;
use std::time::Instant;

/// The budget for one of many calls.
const GOALS_OF_CALL: usize = 600;
/// The same when the time of the whole question is up.
const HASTY_GOALS: usize = 30;

/// A method that a call may run.
pub(super) struct Callee {
    pub method: Callable,
    /// The receiver is unknown, and the method has the call's name.
    pub is_guess: bool,
}

impl Query<'_> {
    /// The methods that a call may run, or that a declaration makes or renames.
    pub(super) fn methods(&mut self, subject: Subject) -> Vec<Callable> {
        let mut methods = match subject {
            Subject::Declaration(unit, ordinal) => self.declared_methods(unit, ordinal),
            Subject::Naming(unit, ordinal) => {
                let definitions = self.named_definitions(unit, ordinal);
                self.methods_defined(&definitions)
            }
            Subject::Operation(site) if self.world.call(site).is_some() => self.responders(site),
            _ => Vec::new(),
        };
        methods.dedup();
        methods
    }

    fn declared_methods(&mut self, unit: UnitId, ordinal: usize) -> Vec<Callable> {
        let world = self.world;
        let declaration = &world.body(unit).declarations[ordinal];
        self.methods_meant(declaration.owner.and_then(|owner| world.namespace.side_of(owner)), declaration.meaning)
    }

    /// The method of a declaration, or for an alias those that its owner has under the old name.
    pub(super) fn methods_meant(&mut self, owner: Option<Side>, meaning: Meaning) -> Vec<Callable> {
        let world = self.world;
        if let Meaning::Alias(old_name) = meaning
            && let Some(side) = owner
        {
            let lookup = self.solver().lookup(side, old_name);
            let Some(nearest) = lookup.providers.first() else { return Vec::new() };
            return nearest.definitions.iter().filter_map(|definition| world.callable(definition.meaning)).collect();
        }
        Vec::from_iter(world.callable(meaning))
    }

    fn responders(&mut self, site: Place) -> Vec<Callable> {
        self.solve(Goal::Responders(site)).into_iter().filter_map(Responder::method).collect()
    }

    /// Starts the question about one of many calls.
    pub(super) fn renew_for_call(&mut self) {
        self.renew_with(GOALS_OF_CALL);
    }

    /// For one of many calls, as a question of its own.
    pub(super) fn callees(&mut self, site: Place) -> Vec<Callee> {
        self.renew_for_call();
        callees_among(&self.solve(Goal::Responders(site)))
    }

    /// The same, with what the hooks and the hidden methods of macros call in their places.
    pub(super) fn callees_through_macros(&mut self, site: Place) -> Vec<Callee> {
        let world = self.world;
        let mut pending = self.callees(site);
        if !pending.iter().any(|callee| self.only_joins_calls(callee.method)) {
            return pending;
        }
        let (mut callees, mut seen) = (Vec::<Callee>::new(), FxHashSet::default());
        pending.reverse();
        while let Some(callee) = pending.pop() {
            if !self.only_joins_calls(callee.method) {
                callees.push(callee);
            } else if seen.insert(callee.method) {
                let sites: Vec<Place> =
                    world.places(callee.method.unit).filter(|&at| world.call(at).is_some()).collect();
                for inner in sites.into_iter().rev().flat_map(|site| self.callees(site)) {
                    pending.push(Callee { is_guess: callee.is_guess || inner.is_guess, ..inner });
                }
            }
        }
        callees
    }

    fn only_joins_calls(&self, method: Callable) -> bool {
        if is_library_unit(method.unit) {
            return false;
        }
        let (world, routine) = (self.world, self.world.routine(method));
        let is_hidden = || routine.name.is_some_and(|name| is_hidden_name(&world.texts[name]));
        world.body(method.unit).is_generated && (routine.is_hook() || is_hidden())
    }

    /// Each call that may be one is a question of its own, so that a common name loses none.
    pub(super) fn callers(&mut self, method: Callable) -> Vec<Place> {
        let mut sites = self.dynamic_callers(method);
        let deadline = self.deadline();
        let mut possible = self.solver().possible_callers(method);
        self.world.keep_nearest(method.unit, &mut possible, usize::MAX);
        for site in possible {
            if self.is_cancelled() {
                break;
            }
            let is_late = deadline.is_some_and(|deadline| Instant::now() >= deadline);
            self.renew_with(if is_late { HASTY_GOALS } else { GOALS_OF_CALL });
            if self.responders(site).contains(&method) {
                sites.push(site);
            }
        }
        sites
    }

    /// The calls that may reach the method by reflection.
    fn dynamic_callers(&mut self, method: Callable) -> Vec<Place> {
        let mut sites = Vec::new();
        for &candidate in Candidate::set_in(&self.spend(Goal::Candidates(method)).answer).iter() {
            if let Candidate::Settled(Caller::Call(site, _)) = candidate {
                sites.push(site);
            }
        }
        sites
    }
}

pub(super) fn callees_among(responders: &[Responder]) -> Vec<Callee> {
    let is_doubtful = responders.contains(&Responder::UNKNOWN);
    let mut callees: Vec<Callee> = Vec::new();
    for &responder in responders {
        let Responder::Method(method, receiver) = responder else { continue };
        let is_guess = is_doubtful && receiver.is_none();
        // They are sorted, so those of one method are adjacent.
        match callees.last_mut() {
            Some(last) if last.method == method => last.is_guess &= is_guess,
            _ => callees.push(Callee { method, is_guess }),
        }
    }
    callees
}
