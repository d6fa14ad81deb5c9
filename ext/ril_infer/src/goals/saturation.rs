//! How the goals of a whole project are divided, and where their answers stop growing.
//!
//! Nothing is pruned here. Instead an answer that has grown too large *saturates*: it becomes incomplete, keeps what it
//! had, and spreads nothing more. What is remote or guessed comes in a later *tier*, so what the answer had is what
//! lies near. The limits and the tiers were chosen with the accuracy benchmark.

use super::*;
use crate::engine::whole::{Rules, Shard, ShardId};

/// What flows through variables, arguments and results.
const TIER_OF_FLOWS: Tier = 0;
/// What other code puts into a collection.
const TIER_OF_ELEMENTS: Tier = 1;
/// The same for a collection inside another, and the methods that are found by their name alone.
pub(super) const TIER_OF_GUESSES: Tier = 2;
/// That a method has no caller is known last.
const LAST_TIER: Tier = 3;

/// A complete type has at most this many classes.
const MAX_CLASSES: usize = 16;
/// In the first tier an incomplete type may gain this many classes after the round that first found any,
const MAX_NEAR_GROWTH: usize = 3;
/// until it has this many.
const MAX_NEAR_CLASSES: usize = 6;
/// In all later tiers together it may gain this many.
const MAX_REMOTE_GROWTH: usize = 1;
/// Past this many collections and closures in a type, the further ones are known by their classes alone.
const MAX_OBJECTS: usize = 8;
const MAX_OBJECTS_IF_INCOMPLETE: usize = 3;
/// How many calls may change one collection or run one closure.
const MAX_USAGES: usize = 16;

pub type WholeShard = Shard<Goal, Answer, History>;

#[derive(Clone, Copy, Default)]
pub struct History {
    /// The first round in which the type had classes, and how many it had then.
    first_round: u32,
    first_count: u8,
    /// How many it had in that round or in the first tier, whichever ended later.
    near_count: u8,
    is_saturated: bool,
    /// Of the candidates for the callers of a method.
    has_examined_all: bool,
}

impl History {
    fn record(&mut self, count: usize, round: u32, tier: Tier) {
        if self.first_count == 0 || self.first_round == round {
            self.first_round = round;
            self.first_count = count as u8;
        }
        if self.first_round == round || tier == TIER_OF_FLOWS {
            self.near_count = count as u8;
        }
    }

    fn limit_if_incomplete(self, tier: Tier) -> usize {
        if tier > TIER_OF_FLOWS {
            return usize::from(self.near_count) + MAX_REMOTE_GROWTH;
        }
        let first_count = usize::from(self.first_count);
        (first_count + MAX_NEAR_GROWTH).min(MAX_NEAR_CLASSES).max(first_count)
    }
}

impl Rules for Inference<'_> {
    type Goal = Goal;
    type Answer = Answer;
    type History = History;

    fn evaluate(&self, shard: &mut WholeShard, goal: Goal, known: &Answer, history: &mut History) -> Option<Answer> {
        if history.is_saturated {
            return None;
        }
        let (round, tier) = (shard.round(), shard.tier());
        let mut solver = self.solver_in(Engine::Whole(shard));
        match goal {
            Goal::Usages(place, tracked) => {
                grow_usages(known, solver.usages(place, tracked), tracked.is_within, history)
            }
            Goal::Callers(method) => {
                let mut callers = solver.callers(method, &mut history.has_examined_all);
                settle_callers(known, &mut callers, shard);
                known.with(callers)
            }
            _ if goal.is_about_a_type() => grow_type(known, solver.facts(goal), history, round, tier),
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
                self.world.entries(Topic::Writes(name)).next().map_or(0, |write| write.place.unit)
            }
            Goal::Atomic(_) => return None,
        };
        Some(self.world.file_number(unit))
    }

    fn tier(&self, goal: Goal) -> Tier {
        match goal {
            Goal::Usages(_, tracked) if tracked.is_within => TIER_OF_GUESSES,
            Goal::Usages(_, tracked) if !tracked.is_closure => TIER_OF_ELEMENTS,
            Goal::Element(_, _, None) => TIER_OF_ELEMENTS,
            _ => TIER_OF_FLOWS,
        }
    }

    /// These gather from many places, so they wait a round for more of them.
    fn delay(&self, goal: Goal) -> u8 {
        u8::from(matches!(goal, Goal::Callers(_) | Goal::Field { .. }))
    }
}

impl Inference<'_> {
    fn home_of_class(&self, class: ClassId) -> UnitId {
        self.tables.homes(self.world).get(&class).copied().unwrap_or(0)
    }
}

/// A method that may have no caller gets unknown ones, once nothing else is left to do and it still has none.
fn settle_callers(known: &Answer, callers: &mut Vec<Caller>, shard: &mut WholeShard) {
    let count = callers.len();
    callers.retain(|caller| !matches!(caller, Caller::Caveat(Caveat::Given(_))));
    let is_in_doubt = callers.len() < count && callers.is_empty() && *known == Answer::Empty;
    if is_in_doubt && shard.has_reached(LAST_TIER) {
        callers.push(Caller::UNKNOWN);
    }
}

fn grow_usages(known: &Answer, mut found: Vec<Usage>, is_within: bool, history: &mut History) -> Option<Answer> {
    let usages = Usage::set_in(known);
    usages.keep_new(&mut found);
    if is_within && found.contains(&Usage::UNKNOWN) {
        history.is_saturated = true;
    }
    if usages.len() + found.len() > MAX_USAGES {
        history.is_saturated = true;
        found = vec![Usage::UNKNOWN];
    }
    known.with(found)
}

fn grow_type(known: &Answer, mut found: Facts, history: &mut History, round: u32, tier: Tier) -> Option<Answer> {
    let facts = Fact::set_in(known);
    facts.keep_new(&mut found);
    if found.is_empty() {
        return None;
    }
    let is_incomplete = facts.contains(&UNKNOWN) || found.contains(&UNKNOWN);
    let is_object = |fact: &&Fact| matches!(fact, Fact::Made(_) | Fact::Closure(_));
    let max_objects = if is_incomplete { MAX_OBJECTS_IF_INCOMPLETE } else { MAX_OBJECTS };
    if facts.iter().chain(&found).filter(is_object).count() > max_objects {
        for fact in &mut found {
            *fact = fact.side().map_or(*fact, Fact::of);
        }
    }
    let count = count_classes(facts.iter().chain(&found));
    history.record(count.min(MAX_CLASSES), round, tier);
    let limit = if is_incomplete { history.limit_if_incomplete(tier) } else { MAX_CLASSES };
    if count > limit {
        history.is_saturated = true;
        found.retain(|&fact| fact.side().is_none() || fact == NIL);
        found.push(UNKNOWN);
    }
    known.with(found)
}
