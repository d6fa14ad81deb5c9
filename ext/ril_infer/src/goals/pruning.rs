//! What a single question looks at first, and what it gives when it cannot look at everything.
//!
//! Far from its goal, a query meets collections and methods through which values of all kinds pass. What comes from
//! there is seldom true of any run, and a pruned answer is more useful without it.

use super::{Answer, Domain, Engine, Fact, Goal, Inference, OnDemand, Responder, UNKNOWN, count_classes};
use crate::engine::on_demand::Rules;

/// A pruned answer has at most this many classes more than the first round that found any.
const MAX_GROWTH: usize = 3;

impl Rules for Inference<'_> {
    type Goal = Goal;
    type Answer = Answer;

    fn evaluate(&self, engine: &mut OnDemand, goal: Goal, known: &Answer) -> Option<Answer> {
        self.solver_in(Engine::OnDemand(engine)).evaluate(goal, known)
    }

    /// The weights were chosen with the accuracy benchmark.
    fn remoteness(&self, goal: Goal) -> u32 {
        match goal {
            Goal::Usages(_, tracked) if tracked.is_within => 8,
            Goal::Usages(..) => 3,
            Goal::Element(..) | Goal::Callers(_) => 2,
            Goal::Field { .. } => 1,
            Goal::Value(_, context) => u32::from(context.site().is_some()),
            _ => 0,
        }
    }

    /// The last round before the classes multiply.
    fn best(&self, rounds: &[Answer]) -> usize {
        let counts: Vec<usize> = rounds.iter().map(|answer| count_classes(Fact::set_in(answer).iter())).collect();
        let first = counts.iter().copied().find(|&count| count > 0).unwrap_or(0);
        counts.iter().rposition(|&count| count <= first + MAX_GROWTH).unwrap_or(0)
    }

    /// An answer that has some classes, and can no longer become complete.
    fn is_enough(&self, rounds: &[Answer]) -> bool {
        match rounds.last() {
            Some(Answer::Type(facts)) => facts.contains(&UNKNOWN) && count_classes(facts.iter()) > 0,
            Some(Answer::Responders(responders)) => {
                let calls_closure = responders.iter().any(|responder| matches!(responder, Responder::Closure(_)));
                responders.contains(&Responder::UNKNOWN) && calls_closure
            }
            _ => false,
        }
    }
}
