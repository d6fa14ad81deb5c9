//! Which locals cannot be `nil`.
//!
//! Beside what is known on all paths, the analysis follows a hypothesis for each local that has been tested: what would
//! be known if it were `nil`. Then `x.nil?`, `x == 1` and `x&.size` have known values, and so has whatever is computed
//! from them. A branch or a call that contradicts the hypothesis proves that the local is not `nil`.

mod answers;
mod assertions;
mod correlations;
mod evaluator;
mod knowledge;
mod questions;
mod world;

pub(crate) use evaluator::{Evaluator, Rules, unpacked_operand};
pub(crate) use knowledge::Knowledge;
pub(crate) use world::{Values, World};

use crate::{Cfg, Direction, File, Problem, Solution, VertexId, solve};
use ril_ir::{Id, Program, Var};
use smallvec::SmallVec;
use std::convert::Infallible;

/// Past this many, the hypotheses of the locals that were declared first are dropped.
const MAX_HYPOTHESES: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Nil,
    NotNil,
    Unknown,
}

pub struct Nilness(Solution<Option<World>>);

impl Nilness {
    pub(crate) fn new(file: &File, cfg: &Cfg, rules: Rules) -> Self {
        let Ok(Solution { before, after }) = solve(cfg, &mut Hypotheses(Evaluator::new(file, cfg, rules)));
        let known =
            |facts: Vec<Option<Option<Fact>>>| facts.into_iter().map(|it| it.map(|it| Some(it?.known))).collect();
        Self(Solution { before: known(before), after: known(after) })
    }

    /// What is known before the statement, or when `after`, after it. `None` where no path leads.
    pub fn at(&self, program: &Program, cfg: &Cfg, statement: Id, after: bool) -> Option<Known> {
        let join = |a, b: &Option<World>| Ok::<_, Infallible>(World::join_possible(a, b.as_ref()));
        let Ok(world) = if after {
            self.0.after_statement(cfg, statement, join)
        } else {
            self.0.before_statement(cfg, statement, join)
        };
        let mut world = world.flatten()?;
        // A block may run later, and only the locals that it uses are followed to there.
        if let Some(block) = cfg.vertices_of(statement).next().and_then(|vertex| cfg.vertices[vertex].block) {
            let is_used =
                |slot| cfg.captures.get(block).is_some_and(|it| it.reads.contains(slot) || it.writes.contains(slot));
            let outer =
                program[cfg.scope].variables.iter().take_while(|&&it| !program.is_temporary(it)).map(|&it| program[it]);
            outer
                .filter(|it| it.owner < block && !is_used(it.slot))
                .for_each(|it| world.set_slot(it.slot, Values::ANY));
        }
        Some(Known(world))
    }
}

pub struct Known(World);

impl Known {
    pub fn variable(&self, program: &Program, variable: Var) -> Verdict {
        self.0.variable(program, variable).verdict()
    }

    pub fn operand(&self, program: &Program, operand: Id) -> Verdict {
        self.0.operand(program, operand).verdict()
    }
}

#[derive(Clone, PartialEq)]
struct Fact {
    known: World,
    /// Sorted by variable. A local that has none is as `known` says.
    if_nil: SmallVec<[(Var, World); 1]>,
}

impl Fact {
    fn hypothesis(&self, program: &Program, variable: Var) -> Option<World> {
        let own = self.if_nil.iter().find(|it| it.0 == variable).map(|it| it.1.clone());
        own.or_else(|| {
            let mut world = self.known.clone();
            world.narrow(program, variable, Values::NIL).then_some(world)
        })
    }

    /// Applies `change`, which tells whether its world is still possible, with a hypothesis for each of `tested`.
    fn change(
        &self,
        program: &Program,
        tested: &[Var],
        mut change: impl FnMut(&mut World) -> bool,
        kept: impl Fn(Var) -> bool,
    ) -> Option<Fact> {
        let mut known = self.known.clone();
        change(&mut known).then_some(())?;
        let mut variables: SmallVec<[Var; 8]> =
            self.if_nil.iter().map(|it| it.0).chain(tested.iter().copied()).collect();
        variables.sort_unstable();
        variables.dedup();
        let mut if_nil = SmallVec::new();
        for &variable in variables.iter().skip(variables.len().saturating_sub(MAX_HYPOTHESES)).filter(|&&it| kept(it)) {
            let Some(mut world) = self.hypothesis(program, variable) else { continue };
            if change(&mut world) {
                if_nil.push((variable, world));
            } else if !known.narrow(program, variable, Values::NOT_NIL) {
                return None;
            }
        }
        Some(Fact { known, if_nil })
    }
}

struct Hypotheses<'a>(Evaluator<'a>);

/// A fact is `None` on a path that cannot be taken.
impl Problem for Hypotheses<'_> {
    type Fact = Option<Fact>;
    type Error = Infallible;

    fn direction(&self) -> Direction {
        Direction::Forward
    }

    fn boundary(&mut self) -> Result<Self::Fact, Infallible> {
        Ok(Some(Fact { known: self.0.entry(), if_nil: SmallVec::new() }))
    }

    fn join(&mut self, a: Self::Fact, b: &Self::Fact) -> Result<Self::Fact, Infallible> {
        let (Some(first), Some(second)) = (&a, b) else { return Ok(a.or_else(|| b.clone())) };
        let mut variables: SmallVec<[Var; 8]> = first.if_nil.iter().chain(&second.if_nil).map(|it| it.0).collect();
        variables.sort_unstable();
        variables.dedup();
        let both = |variable| {
            let [a, b] = [first, second].map(|fact| fact.hypothesis(self.0.program, variable));
            Some((variable, World::join_possible(a, b.as_ref())?))
        };
        let if_nil = variables.into_iter().filter_map(both).collect();
        Ok(Some(Fact { known: first.known.clone().join(&second.known), if_nil }))
    }

    fn transfer(&mut self, fact: &Self::Fact, vertex: VertexId) -> Result<Self::Fact, Infallible> {
        let evaluator = &self.0;
        let Some(fact) = fact.as_ref().filter(|_| evaluator.has_effect(vertex)) else { return Ok(fact.clone()) };
        let written = evaluator.written(vertex);
        let kept = |variable| !written.contains(&variable) && evaluator.can_follow(variable, vertex);
        Ok(fact.change(evaluator.program, &evaluator.tested(vertex), |world| evaluator.step(world, vertex), kept))
    }

    fn branch(
        &mut self,
        fact: &Self::Fact,
        vertex: VertexId,
        condition: Id,
        truth: bool,
    ) -> Result<Option<Self::Fact>, Infallible> {
        let evaluator = &self.0;
        let assume = |world: &mut World| evaluator.assume(world, vertex, condition, truth);
        Ok(Some(fact.as_ref().and_then(|fact| fact.change(evaluator.program, &[], assume, |_| true))))
    }

    fn equal(&mut self, a: &Self::Fact, b: &Self::Fact) -> Result<bool, Infallible> {
        Ok(a == b)
    }

    /// Dropping hypotheses is not monotone, so a loop keeps what it had.
    fn widen(&mut self, old: &Self::Fact, new: Self::Fact) -> Result<Self::Fact, Infallible> {
        self.join(new, old)
    }
}
