//! Leaves out of an incomplete type the classes that the code could not work with.

use super::*;
use crate::goals::NIL;
use ril_index::outline::{Op, Test};
use ril_index::symbol::{ClassId, Sym};

const MAX_UNFILTERED: usize = 4;
/// How far a value is followed: through the operations of one unit, and through calls.
const MAX_FOLLOWED: usize = 64;
const MAX_DEPTH: usize = 2;

impl Query<'_> {
    /// Of an incomplete type with many classes, keeps those that have the methods which its unit calls on the value.
    pub(super) fn keep_usable(&mut self, place: Place, facts: &mut Facts) {
        let mut sides: Vec<_> = facts.iter().filter_map(|it| it.side()).collect();
        sides.sort_unstable();
        sides.dedup();
        if sides.len() <= MAX_UNFILTERED {
            return;
        }
        let names = self.called_on(place, MAX_DEPTH);
        let mut solver = self.solver();
        let mut lacked = |side| {
            names
                .iter()
                .filter(|&&it| solver.lookup(side, it).providers.is_empty() && solver.surely_lacks(side, it))
                .count()
        };
        let counts: Vec<usize> = sides.iter().map(|&it| lacked(it)).collect();
        let least = sides.iter().zip(&counts).filter(|it| *it.0 != ClassId::NIL.instances()).map(|it| *it.1).min();
        let is_usable = |side| sides.binary_search(&side).is_ok_and(|at| Some(counts[at]) <= least);
        facts.retain(|&it| it == NIL || it.side().is_none_or(is_usable));
    }

    /// The methods that are called on the value where no test has chosen its class. It is followed `depth` calls deep.
    fn called_on(&mut self, place: Place, depth: usize) -> Vec<Sym> {
        let (world, body) = (self.world, self.world.body(place.unit));
        let (mut names, mut same, mut next) = (Vec::new(), vec![body.resolve(place.op)], 0);
        while let Some(&op) = same.get(next).filter(|_| next < MAX_FOLLOWED) {
            next += 1;
            for &user in world.graph(place.unit).users(op) {
                match &body[user] {
                    Op::Join(_) | Op::Narrow { test: Test::Truthy | Test::Nil, .. } if !same.contains(&user) => {
                        same.push(user)
                    }
                    Op::Call(call) if call.receiver == op && call.is_checkable => names.push(call.name),
                    Op::Call(call)
                        if depth > 0 && call.may_be_private && !call.arguments.iter().any(|it| it.is_splat) =>
                    {
                        let definitions = self.solver().definitions(call.name);
                        let callee = definitions
                            .all()
                            .next()
                            .filter(|_| definitions.len() == 1)
                            .and_then(|it| world.callable(it.meaning));
                        let parameter =
                            callee.zip(call.arguments.iter().position(|it| it.value == op)).and_then(|(callee, at)| {
                                let parameter =
                                    world.body(callee.unit).routines[callee.routine as usize].parameters.get(at)?;
                                Some(Place { unit: callee.unit, op: parameter.op })
                            });
                        names.extend(parameter.map(|it| self.called_on(it, depth - 1)).unwrap_or_default());
                    }
                    _ => {}
                }
            }
        }
        names.sort_unstable();
        names.dedup();
        names
    }
}
