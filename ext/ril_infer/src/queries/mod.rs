//! What users ask, and how the facts of goals become answers.
//!
//! Only this file touches the engine and the budget. The others ask through the methods of [`Query`] here.

mod calls;
mod completions;
mod explanation;
mod lineage;
mod links;
mod listings;
mod mistakes;
mod names;
mod namings;
mod navigation;
mod nodes;
mod rbs;
mod responders;
mod spelling;
mod subject;
mod targets;
mod types;
mod unions;
mod usable_classes;

pub use calls::{CallEdge, GraphEdge};
pub use completions::Completion;
pub use lineage::Lineage;
pub use links::{Accessor, AccessorWrite, BodyLink, CallLinks, Detour, FileLinks, LinkedCallee};
pub use mistakes::Mistake;
pub use names::Named;
pub use nodes::NodeTable;
pub use subject::Cursor;
pub use targets::{CallerTable, Target, TargetDetails};
pub use types::{Ancestry, Inferred};
pub use unions::Union;

use crate::engine::on_demand::Budget;
use crate::goals::{
    Answer, Callable, Caller, Caveat, Context, Domain, Doubtful, Fact, Facts, Goal, Inference, NIL, OnDemand, Solver,
    Tables,
};
use crate::solution::{Answers, Solution};
use ril_index::index::Place;
use ril_index::symbol::Side;
use ril_index::world::{Location, World};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

/// How many goals a question may run, unless the project is small or large.
const DEFAULT_GOALS: usize = 6000;
/// With fewer operations than this, the budget grows with the square of the shortfall, so that questions are finished.
const SMALL_PROJECT: usize = 5000;
/// A project that is smaller by more than this factor gets no more.
const MAX_SMALLNESS: f64 = 7.0;
/// With more operations than this, the budget is halved. Each goal then has more to look through, and a question that
/// is not finished early is hardly ever finished.
const LARGE_PROJECT: usize = 250_000;

pub struct Query<'a> {
    world: &'a World,
    tables: &'a Tables,
    source: Source<'a>,
    limits: Limits,
    /// What is left for the question in hand.
    budget: Budget,
    vocabulary: SharedVocabulary,
}

/// It is made when it is first needed, for all threads.
pub(crate) type SharedVocabulary = Arc<OnceLock<mistakes::Vocabulary>>;

/// Where answers come from.
enum Source<'a> {
    OnDemand(&'a mut OnDemand),
    Solved(&'a Answers),
}

/// Lasting access to a solution, for one thread at a time.
pub struct Reader {
    solution: Arc<Solution>,
    tables: Tables,
}

/// When one question is pruned.
#[derive(Clone)]
pub struct Limits {
    /// With 0, the size of the project decides.
    pub goals: usize,
    pub time: Option<Duration>,
    pub cancelled: Arc<AtomicBool>,
}

/// What the engine has found for a goal.
struct Outcome {
    answer: Answer,
    /// Otherwise it was pruned, and more facts may hold.
    is_final: bool,
}

impl crate::Project {
    pub fn query(&mut self, mut limits: Limits) -> Query<'_> {
        self.refresh();
        if limits.goals == 0 {
            limits.goals = default_goals(self.world.operations);
        }
        Query {
            world: &self.world,
            tables: &self.tables,
            source: Source::OnDemand(&mut self.engine),
            vocabulary: SharedVocabulary::default(),
            budget: limits.budget(),
            limits,
        }
    }
}

impl Solution {
    /// Any number of threads may ask at once.
    pub fn ask<T>(&self, cancelled: &Arc<AtomicBool>, question: impl FnOnce(&mut Query) -> T) -> T {
        let tables = self.tables.take();
        let answer = question(&mut self.query(&tables, cancelled.clone()));
        self.tables.give_back(tables);
        answer
    }

    /// Nothing is pruned, since all is solved already.
    fn query<'a>(&'a self, tables: &'a Tables, cancelled: Arc<AtomicBool>) -> Query<'a> {
        let limits = Limits { goals: usize::MAX, time: None, cancelled };
        Query {
            world: &self.world,
            tables,
            source: Source::Solved(&self.answers),
            vocabulary: self.vocabulary.clone(),
            budget: limits.budget(),
            limits,
        }
    }
}

impl Reader {
    pub fn new(solution: Arc<Solution>) -> Self {
        Self { tables: solution.tables.fresh(), solution }
    }

    pub fn solution(&self) -> &Arc<Solution> {
        &self.solution
    }

    pub fn query(&self, cancelled: Arc<AtomicBool>) -> Query<'_> {
        self.solution.query(&self.tables, cancelled)
    }
}

fn default_goals(operations: usize) -> usize {
    if operations > LARGE_PROJECT {
        return DEFAULT_GOALS / 2;
    }
    let smallness = (SMALL_PROJECT as f64 / operations as f64).clamp(1.0, MAX_SMALLNESS);
    (DEFAULT_GOALS as f64 * smallness * smallness) as usize
}

impl Limits {
    fn budget(&self) -> Budget {
        let deadline = self.time.and_then(|time| Instant::now().checked_add(time));
        Budget { goals: self.goals, deadline, cancelled: self.cancelled.clone() }
    }
}

/// Asking.
impl<'a> Query<'a> {
    /// The answer, with [`Caveat::Unknown`] in the place of every reason to doubt that it is all.
    fn solve<D: Doubtful>(&mut self, goal: Goal) -> Vec<D> {
        let outcome = self.spend(goal);
        let (mut found, mut premises) = (Vec::new(), Vec::new());
        for &element in D::set_in(&outcome.answer).iter() {
            match element.caveat() {
                Some(Caveat::Given(method)) => premises.push(method),
                _ => found.push(element),
            }
        }
        let unknown = D::from(Caveat::Unknown);
        if !found.contains(&unknown)
            && (!outcome.is_final || premises.into_iter().any(|method| !self.has_caller(method)))
        {
            found.insert(0, unknown);
        }
        found
    }

    /// The type of an operation, over all runs of its method.
    fn value(&mut self, place: Place) -> Facts {
        self.solve(Goal::Value(place, Context::ALL_RUNS))
    }

    fn has_caller(&mut self, method: Callable) -> bool {
        let callers = Caller::set_in(&self.spend(Goal::Callers(method)).answer);
        callers.iter().any(|caller| matches!(caller, Caller::Call(..)))
    }

    /// Runs the engine, at the cost of the budget.
    fn spend(&mut self, goal: Goal) -> Outcome {
        let inference = Inference { world: self.world, tables: self.tables };
        match &mut self.source {
            Source::OnDemand(engine) => {
                let (answer, is_final) = engine.solve(&inference, goal, &self.budget);
                self.budget.goals = self.budget.goals.saturating_sub(engine.runs());
                Outcome { answer, is_final }
            }
            Source::Solved(answers) => {
                let answer = answers.get(inference, goal);
                Outcome { is_final: answer.is_some(), answer: answer.unwrap_or_default() }
            }
        }
    }

    /// The goals that a solved goal has read, with their answers.
    fn dependencies(&self, goal: Goal) -> Vec<(Goal, &Answer)> {
        match &self.source {
            Source::OnDemand(engine) => engine.dependencies(goal).collect(),
            Source::Solved(_) => Vec::new(),
        }
    }

    /// For the lookups that run no goal, and so cost nothing.
    fn solver(&self) -> Solver<'a> {
        Inference { world: self.world, tables: self.tables }.solver()
    }
}

/// The budget.
impl Query<'_> {
    /// A query that asks many questions gives each the whole budget.
    fn renew(&mut self) {
        self.budget = self.limits.budget();
    }

    /// Starts a question that may run no more than so many goals.
    fn renew_with(&mut self, goals: usize) {
        self.renew();
        self.allow_goals(goals);
    }

    /// Lets the question in hand run so many goals from now on, within the limits. Its deadline stays.
    fn allow_goals(&mut self, goals: usize) {
        self.budget.goals = goals.min(self.limits.goals);
    }

    /// Leaves the question in hand at most one of so many parts of the whole budget.
    fn keep_share_of_goals(&mut self, parts: usize) {
        self.budget.goals = self.budget.goals.min(self.limits.goals / parts);
    }

    /// Of the question in hand.
    fn deadline(&self) -> Option<Instant> {
        self.budget.deadline
    }

    fn is_cancelled(&self) -> bool {
        self.limits.cancelled.load(Ordering::Relaxed)
    }
}

/// In the order of the files, and each once.
fn sorted(locations: impl IntoIterator<Item = Location>) -> Vec<Location> {
    let mut locations: Vec<Location> = locations.into_iter().collect();
    locations.sort_by(|one, other| one.key().cmp(&other.key()));
    locations.dedup_by(|one, other| one.key() == other.key());
    locations
}

/// Sorted, and each once.
fn distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort_unstable();
    items.dedup();
    items
}

/// Where the methods of the values other than nil are looked up. Sorted, and each once.
fn sides_but_nil(facts: &[Fact]) -> Vec<Side> {
    distinct(facts.iter().filter(|&&fact| fact != NIL).filter_map(|fact| fact.side()))
}
