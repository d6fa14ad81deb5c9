//! What a query looks at first, and what it gives when it cannot look at everything.
//!
//! Far from its goal, a query meets collections and methods through which values of all kinds pass. What comes from
//! there is seldom true of any run, and a pruned answer is more useful without it.

use super::{Fact, Goal, NIL};
use crate::engine::Answer;
use ril_index::symbol::Side;

/// A pruned answer has at most this many classes more than the first round that found any.
const MAX_GROWTH: usize = 3;

/// The weights were chosen with the accuracy benchmark.
pub fn remoteness(goal: Goal) -> u32 {
    match goal {
        Goal::Usages(_, true) => 8,
        Goal::Usages(_, false) => 3,
        Goal::Element(..) | Goal::Callers(_) => 2,
        Goal::Field { .. } => 1,
        Goal::Value(_, context) => u32::from(context.sites[0].is_some()),
        _ => 0,
    }
}

/// The last round before the classes multiply.
pub fn best(rounds: &[Answer<Fact>]) -> usize {
    let counts: Vec<usize> = rounds.iter().map(|it| count_classes(it)).collect();
    let first = counts.iter().copied().find(|&it| it > 0).unwrap_or(0);
    counts.iter().rposition(|&it| it <= first + MAX_GROWTH).unwrap_or(0)
}

/// An answer that has some classes, and can no longer become complete.
pub fn is_enough(rounds: &[Answer<Fact>]) -> bool {
    rounds.last().is_some_and(|it| it.contains(&Fact::Unknown) && count_classes(it) > 0)
}

fn count_classes(facts: &[Fact]) -> usize {
    let mut sides: Vec<Side> = facts.iter().filter(|&&it| it != NIL).filter_map(|it| it.side()).collect();
    sides.sort_unstable();
    sides.dedup();
    sides.len()
}
