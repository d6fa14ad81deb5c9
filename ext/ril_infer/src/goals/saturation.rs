//! How the goals of a whole project are divided, and where their answers stop growing.
//!
//! Nothing is pruned here. Instead an answer that has grown too large *saturates*: it becomes incomplete, keeps what it
//! had, and spreads nothing more. Remote goals wait some rounds, so what it had is what lies near.

use super::*;
use crate::engine::whole::{Rules, Shard, ShardId};

/// A complete type has at most this many classes.
const MAX_CLASSES: usize = 32;
/// An incomplete type has at most this many classes more than it had in the first round that found any.
const MAX_GROWTH: usize = 3;
/// Past this many collections and closures in a type, the further ones are known by their classes alone.
const MAX_OBJECTS: usize = 8;
/// How many calls may change one collection or run one closure.
const MAX_USAGES: usize = 32;

pub type WholeShard = Shard<Goal, Answer, History>;

#[derive(Clone, Copy, Default)]
pub struct History {
    /// The first round in which the type had classes, and how many.
    first_round: u16,
    first_count: u8,
    is_saturated: bool,
}

impl Rules for Inference<'_> {
    type Goal = Goal;
    type Answer = Answer;
    type History = History;

    fn evaluate(&self, shard: &mut WholeShard, goal: Goal, known: &Answer, history: &mut History) -> Option<Answer> {
        if history.is_saturated {
            return None;
        }
        let round = shard.round();
        let mut solver = self.solver_in(Engine::Whole(shard));
        match goal {
            Goal::Usages(place, tracked) => grow_usages(known, solver.usages(place, tracked), history),
            Goal::Callers(method) => {
                let mut callers = solver.callers(method);
                settle_callers(&mut callers, shard);
                known.with(callers)
            }
            _ if goal.is_about_a_type() => grow_type(known, solver.facts(goal), history, round),
            _ => solver.evaluate(goal, known),
        }
    }

    /// Each file has a shard. What is about one call of a method is of use only to the shard that asks.
    fn home(&self, goal: Goal) -> Option<ShardId> {
        let unit = match goal {
            Goal::Value(_, context)
            | Goal::Argument(_, _, context)
            | Goal::Block(_, context)
            | Goal::Yielded(_, context, _)
                if context.site().is_some() =>
            {
                return None;
            }
            Goal::Value(place, _) | Goal::Argument(place, ..) | Goal::Responders(place) | Goal::Usages(place, _) => {
                place.unit
            }
            Goal::Yielded(place, ..) | Goal::Element(Object { place, .. }, ..) => place.unit,
            Goal::SelfType(callable, _)
            | Goal::Block(callable, _)
            | Goal::Callers(callable)
            | Goal::Candidates(callable) => callable.unit,
            Goal::InForce(unit, ..) | Goal::Effect(unit, ..) => unit,
            Goal::Field { side, .. } | Goal::Enumerated(side) => self.home_of_class(side.class),
            Goal::Shared(_, name) | Goal::Constant(_, name) => {
                self.world.index.entries(Topic::Writes(name)).first().map_or(0, |write| write.place.unit)
            }
            Goal::Atomic(_) => return None,
        };
        Some(self.world.file_number(unit))
    }

    /// The delays were chosen with the accuracy benchmark.
    fn delay(&self, goal: Goal) -> u32 {
        match goal {
            Goal::Usages(_, tracked) if tracked.is_within => 4,
            Goal::Usages(..) => 2,
            Goal::Element(..) => 1,
            Goal::Callers(_) => 1,
            Goal::Field { .. } => 1,
            _ => 0,
        }
    }
}

impl Inference<'_> {
    fn home_of_class(&self, class: ClassId) -> UnitId {
        self.tables.homes(self.world).get(&class).copied().unwrap_or(0)
    }
}

/// A method that may have no caller gets unknown ones, once nothing else is left to do and it still has none.
fn settle_callers(callers: &mut Vec<Caller>, shard: &mut WholeShard) {
    let count = callers.len();
    callers.retain(|caller| !matches!(caller, Caller::Caveat(Caveat::Given(_))));
    let is_in_doubt = callers.len() < count && callers.is_empty();
    if is_in_doubt && shard.has_rested() {
        callers.push(Caller::UNKNOWN);
    }
}

fn grow_usages(known: &Answer, mut found: Vec<Usage>, history: &mut History) -> Option<Answer> {
    let usages = Usage::set_in(known);
    usages.keep_new(&mut found);
    if usages.len() + found.len() > MAX_USAGES {
        history.is_saturated = true;
        found = vec![Usage::UNKNOWN];
    }
    known.with(found)
}

fn grow_type(known: &Answer, mut found: Facts, history: &mut History, round: u32) -> Option<Answer> {
    let facts = Fact::set_in(known);
    facts.keep_new(&mut found);
    if found.is_empty() {
        return None;
    }
    let is_object = |fact: &&Fact| matches!(fact, Fact::Made(_) | Fact::Closure(_));
    if facts.iter().chain(&found).filter(is_object).count() > MAX_OBJECTS {
        for fact in &mut found {
            *fact = fact.side().map_or(*fact, Fact::of);
        }
    }
    let count = count_classes(facts.iter().chain(&found));
    if history.first_count == 0 || u32::from(history.first_round) == round {
        history.first_round = round as u16;
        history.first_count = count.min(MAX_CLASSES) as u8;
    }
    let is_incomplete = facts.contains(&UNKNOWN) || found.contains(&UNKNOWN);
    let limit = if is_incomplete { usize::from(history.first_count) + MAX_GROWTH } else { MAX_CLASSES };
    if count > limit {
        history.is_saturated = true;
        found.retain(|&fact| fact.side().is_none() || fact == NIL);
        found.push(UNKNOWN);
    }
    known.with(found)
}
