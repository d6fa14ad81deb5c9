//! What users ask, and how the facts of goals become answers.

mod calls;
mod completions;
mod explanation;
mod listings;
mod mistakes;
mod navigation;
mod rbs;
mod subject;
mod types;
mod usable_classes;

pub use calls::CallEdge;
pub use completions::Completion;
pub use mistakes::Mistake;
pub use subject::Cursor;
pub use types::Inferred;

use crate::engine::Budget;
use crate::goals::{Context, Fact, Facts, Goal, Inference, Solver, Tables};
use ril_index::index::Place;
use ril_index::world::{Location, World};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// The budget of a question. With fewer operations than a small project has, it grows so that questions are finished.
const GOALS: usize = 6000;
const SMALL_PROJECT: usize = 5000;

pub struct Query<'a> {
    world: &'a World,
    tables: &'a Tables,
    engine: &'a mut crate::goals::Engine,
    limits: Limits,
    /// What is left for the question in hand.
    budget: Budget,
}

/// When one question is pruned.
#[derive(Clone)]
pub struct Limits {
    /// With 0, the size of the project decides.
    pub goals: usize,
    pub time: Option<Duration>,
    pub cancelled: Arc<AtomicBool>,
}

/// A method, a class or a file.
#[derive(Clone)]
pub struct Named {
    pub name: String,
    /// Of the name.
    pub location: Location,
    pub extent: Location,
}

impl crate::Project {
    pub fn query(&mut self, mut limits: Limits) -> Query<'_> {
        self.refresh();
        if limits.goals == 0 {
            let smallness = (SMALL_PROJECT as f64 / self.world.operations as f64).clamp(1.0, 7.0);
            limits.goals = (GOALS as f64 * smallness * smallness) as usize;
        }
        Query { world: &self.world, tables: &self.tables, engine: &mut self.engine, budget: limits.budget(), limits }
    }
}

impl Limits {
    fn budget(&self) -> Budget {
        let deadline = self.time.and_then(|it| Instant::now().checked_add(it));
        Budget { goals: self.goals, deadline, cancelled: self.cancelled.clone() }
    }
}

impl Query<'_> {
    /// A query that asks many questions gives each the whole budget.
    fn renew(&mut self) -> Option<()> {
        self.budget = self.limits.budget();
        (!self.limits.cancelled.load(Ordering::Relaxed)).then_some(())
    }

    /// The facts, with [`Fact::Unknown`] in the place of every reason to doubt that they are all.
    fn solve(&mut self, goal: Goal) -> Facts {
        let (answer, is_final) = self.spend(goal);
        let mut facts: Facts = answer.iter().copied().filter(|it| !matches!(it, Fact::Given(_))).collect();
        let is_uncalled = |it: &Fact| matches!(*it, Fact::Given(method) if !self.spend(Goal::Callers(method)).0.iter().any(|it| matches!(it, Fact::Caller(..))));
        if !facts.contains(&Fact::Unknown) && (!is_final || answer.iter().any(is_uncalled)) {
            facts.insert(0, Fact::Unknown);
        }
        facts
    }

    fn spend(&mut self, goal: Goal) -> (crate::engine::Answer<Fact>, bool) {
        let result = self.engine.solve(&Inference { world: self.world, tables: self.tables }, goal, &self.budget);
        self.budget.goals = self.budget.goals.saturating_sub(self.engine.runs());
        result
    }

    fn value(&mut self, place: Place) -> Facts {
        self.solve(Goal::Value(place, Context::default()))
    }

    fn solver(&mut self) -> Solver<'_> {
        Solver::new(Inference { world: self.world, tables: self.tables }, self.engine)
    }
}

/// In the order of the files, and each once.
fn sorted(mut locations: Vec<Location>) -> Vec<Location> {
    locations.sort_by(|a, b| a.key().cmp(&b.key()));
    locations.dedup_by(|a, b| a.key() == b.key());
    locations
}
