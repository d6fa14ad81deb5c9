//! Leaves out of an incomplete type the classes that the code could not work with.

use super::{Query, distinct};
use crate::goals::{Facts, NIL};
use ril_index::binding::Positionals;
use ril_index::index::Place;
use ril_index::outline::{Call, Op, OpId, Test};
use ril_index::symbol::{ClassId, Side, Sym};

/// A type with no more classes than this is short enough to read.
const MAX_UNFILTERED: usize = 4;
/// Through how many operations of one unit a value is followed.
const MAX_FOLLOWED: usize = 64;
/// Through how many nested calls a value is followed.
const MAX_DEPTH: usize = 2;

impl Query<'_> {
    /// Of an incomplete type with many classes, keeps those that lack the fewest of the methods called on the value.
    pub(super) fn keep_usable(&mut self, place: Place, facts: &mut Facts) {
        let sides = distinct(facts.iter().filter_map(|fact| fact.side()));
        if sides.len() <= MAX_UNFILTERED {
            return;
        }
        let names = self.called_on(place, MAX_DEPTH);
        let others = sides.into_iter().filter(|&side| side != ClassId::NIL.instances());
        let lacked: Vec<(Side, usize)> = others.map(|side| (side, self.count_lacked(side, &names))).collect();
        let Some(fewest) = lacked.iter().map(|&(_, count)| count).min() else { return };
        facts.retain(|&fact| fact == NIL || fact.side().is_none_or(|side| lacked.contains(&(side, fewest))));
    }

    fn count_lacked(&mut self, side: Side, names: &[Sym]) -> usize {
        let mut solver = self.solver();
        let is_lacked =
            |&&name: &&Sym| solver.lookup(side, name).providers.is_empty() && solver.surely_lacks(side, name);
        names.iter().filter(is_lacked).count()
    }

    /// The methods that are called on the value where no test has chosen its class. It is followed `depth` calls deep.
    fn called_on(&mut self, place: Place, depth: usize) -> Vec<Sym> {
        let body = self.world.body(place.unit);
        let graph = self.world.graph(place.unit);
        let mut names = Vec::new();
        // The operations that have the same value.
        let mut copies = vec![body.resolve(place.op)];
        for next in 0..MAX_FOLLOWED {
            let Some(&value) = copies.get(next) else { break };
            for &user in graph.users(value) {
                match &body[user] {
                    Op::Join(_) | Op::Narrow { test: Test::Truthy | Test::Nil, .. } if !copies.contains(&user) => {
                        copies.push(user);
                    }
                    Op::Call(call) if call.receiver == value && call.is_checkable => names.push(call.name),
                    Op::Call(call) if depth > 0 => {
                        if let Some(parameter) = self.sole_parameter_for(call, value) {
                            names.extend(self.called_on(parameter, depth - 1));
                        }
                    }
                    _ => {}
                }
            }
        }
        distinct(names)
    }

    /// The parameter that gets the argument, if the call is on `self` and only one method has its name.
    fn sole_parameter_for(&mut self, call: &Call, argument: OpId) -> Option<Place> {
        if !call.may_be_private || call.arguments.iter().any(|item| item.is_splat) {
            return None;
        }
        let definitions = self.solver().definitions(call.name);
        if definitions.len() != 1 {
            return None;
        }
        let callee = self.world.callable(definitions.all().next()?.meaning)?;
        let position = call.arguments.iter().position(|item| item.value == argument)?;
        let routine = self.world.routine(callee);
        let parameter = Positionals::of_routine(routine).parameter_for(position, call.arguments.len())?;
        Some(Place { unit: callee.unit, op: routine.parameters[parameter].op })
    }
}
