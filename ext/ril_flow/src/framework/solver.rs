//! The worklist solver.

use crate::{Cfg, Edge, Label, VertexId};
use ril_ir::Id;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

pub trait Problem {
    type Fact: Clone;
    type Error;

    fn direction(&self) -> Direction;

    /// The fact at the entry, or for a backward problem at the exits.
    fn boundary(&mut self) -> Result<Self::Fact, Self::Error>;

    fn join(&mut self, a: Self::Fact, b: &Self::Fact) -> Result<Self::Fact, Self::Error>;

    fn transfer(&mut self, fact: &Self::Fact, vertex: VertexId) -> Result<Self::Fact, Self::Error>;

    fn equal(&mut self, a: &Self::Fact, b: &Self::Fact) -> Result<bool, Self::Error>;

    /// The fact on an edge that is taken when `condition` has the given truth, or `None` if it cannot be taken.
    fn branch(
        &mut self,
        fact: &Self::Fact,
        _vertex: VertexId,
        _condition: Id,
        _truth: bool,
    ) -> Result<Option<Self::Fact>, Self::Error> {
        Ok(Some(fact.clone()))
    }

    /// Whether an exception edge carries the fact from after the transfer, as it does for what has merely started.
    fn exceptions_follow_transfer(&self) -> bool {
        false
    }

    /// Whether a forward problem follows the exception edge of the vertex.
    fn follows_exception(&self, _vertex: VertexId) -> bool {
        true
    }

    /// The fact within a run of the block, whose own locals have nothing to do with any others of their names.
    fn enter_run(&mut self, outside: &Self::Fact, _block: Id) -> Result<Self::Fact, Self::Error> {
        Ok(outside.clone())
    }

    /// The fact beyond a run of the block: that from `inside`, but with what `outside` says under the names of its
    /// locals.
    fn leave_run(&mut self, inside: &Self::Fact, _outside: &Self::Fact, _block: Id) -> Result<Self::Fact, Self::Error> {
        Ok(inside.clone())
    }

    /// Applied where a loop comes round, from the second time on.
    fn widen(&mut self, _old: &Self::Fact, new: Self::Fact) -> Result<Self::Fact, Self::Error> {
        Ok(new)
    }

    /// Called before each pass over the graph, with the number of passes so far. An error ends the search.
    fn begin_pass(&mut self, _passes: usize) -> Result<(), Self::Error> {
        Ok(())
    }
}

/// The facts on both sides of each vertex, in program order for both directions. `None` where no path leads.
pub struct Solution<F> {
    pub before: Vec<Option<F>>,
    pub after: Vec<Option<F>>,
}

pub fn solve<P: Problem>(cfg: &Cfg, problem: &mut P) -> Result<Solution<P::Fact>, P::Error> {
    let count = cfg.vertices.len();
    let solution = Solution { before: vec![None; count], after: vec![None; count] };
    let mut solver = Solver { cfg, problem, solution, pending: cfg.reachable.clone() };
    let is_forward = solver.problem.direction() == Direction::Forward;
    // Vertices are numbered so that only the edges that close a loop point back.
    for passes in 0.. {
        if !solver.pending.contains(&true) {
            break;
        }
        solver.problem.begin_pass(passes)?;
        for step in 0..count {
            let index = if is_forward { step } else { count - 1 - step };
            if std::mem::take(&mut solver.pending[index]) {
                if is_forward { solver.forward(index)? } else { solver.backward(index)? }
            }
        }
    }
    Ok(solver.solution)
}

struct Solver<'a, P: Problem> {
    cfg: &'a Cfg,
    problem: &'a mut P,
    solution: Solution<P::Fact>,
    pending: Vec<bool>,
}

impl<P: Problem> Solver<'_, P> {
    fn forward(&mut self, vertex: VertexId) -> Result<(), P::Error> {
        let (cfg, solution) = (self.cfg, &self.solution);
        let mut input = if vertex == Cfg::ENTRY { Some(self.problem.boundary()?) } else { None };
        for edge in cfg.incoming(vertex) {
            if edge.label == Label::Exception && !self.problem.follows_exception(edge.from) {
                continue;
            }
            // An exception leaves a statement before its write.
            let is_early = edge.label == Label::Exception && !self.problem.exceptions_follow_transfer();
            let side = if is_early { &solution.before } else { &solution.after };
            input = flow(self.problem, cfg, input, edge, &side[edge.from])?;
        }
        let closes_loop = cfg.incoming(vertex).any(|edge| edge.from >= vertex);
        let run = cfg.run_at(vertex);
        if let Some(run) = run.filter(|run| run.start != vertex)
            && let (Some(inside), Some(outside)) = (&input, &solution.before[run.start])
        {
            input = Some(self.problem.leave_run(inside, outside, run.block)?);
        }
        if let Some(input) = changed(self.problem, &solution.before[vertex], input, closes_loop)? {
            let output = match run.filter(|run| run.start == vertex) {
                Some(run) => {
                    run.ends.iter().for_each(|&end| self.pending[end] = true);
                    self.problem.enter_run(&input, run.block)?
                }
                None => self.problem.transfer(&input, vertex)?,
            };
            self.solution.after[vertex] = Some(output);
            self.solution.before[vertex] = Some(input);
            cfg.outgoing(vertex).for_each(|edge| self.pending[edge.to] = true);
        }
        Ok(())
    }

    fn backward(&mut self, vertex: VertexId) -> Result<(), P::Error> {
        let (cfg, solution) = (self.cfg, &self.solution);
        let mut normal = if cfg.is_exit(vertex) { Some(self.problem.boundary()?) } else { None };
        let (mut raised, mut only_raises) = (None, normal.is_none());
        for edge in cfg.outgoing(vertex) {
            let side = if edge.label == Label::Exception { &mut raised } else { &mut normal };
            *side = flow(self.problem, cfg, side.take(), edge, &solution.before[edge.to])?;
            only_raises &= edge.label == Label::Exception;
        }
        // A statement that always raises still reads its operands. So does one in a loop that only an exception ends,
        // which gets its normal fact once the exception's has come round.
        let after = if only_raises { raised.clone() } else { normal };
        let transferred = after.as_ref().map(|after| self.transfer_backward(after, vertex)).transpose()?;
        let before = match (transferred, raised) {
            (Some(transferred), Some(raised)) => Some(self.problem.join(transferred, &raised)?),
            (transferred, raised) => transferred.or(raised),
        };
        self.solution.after[vertex] = after;
        let closes_loop = cfg.incoming(vertex).any(|edge| edge.from >= vertex);
        if let Some(before) = changed(self.problem, &self.solution.before[vertex], before, closes_loop)? {
            self.solution.before[vertex] = Some(before);
            cfg.incoming(vertex).for_each(|edge| self.pending[edge.from] = cfg.reachable[edge.from]);
        }
        Ok(())
    }

    /// Going backward, a run is entered at its ends and left at its start.
    fn transfer_backward(&mut self, after: &P::Fact, vertex: VertexId) -> Result<P::Fact, P::Error> {
        let Some(run) = self.cfg.run_at(vertex) else { return self.problem.transfer(after, vertex) };
        if vertex != run.start {
            self.pending[run.start] = true;
            return self.problem.enter_run(after, run.block);
        }
        let beyond_ends = run.ends.iter().map(|&end| &self.solution.after[end]);
        match join_all(beyond_ends, |a, b| self.problem.join(a, b))? {
            Some(outside) => self.problem.leave_run(after, &outside, run.block),
            None => Ok(after.clone()),
        }
    }
}

/// Joins what comes along the edge into `total`.
fn flow<P: Problem>(
    problem: &mut P,
    cfg: &Cfg,
    total: Option<P::Fact>,
    edge: &Edge,
    fact: &Option<P::Fact>,
) -> Result<Option<P::Fact>, P::Error> {
    let narrowed;
    let fact = match (fact, cfg.vertices[edge.from].condition, edge.label) {
        (Some(fact), Some(condition), Label::True | Label::False) => {
            narrowed = problem.branch(fact, edge.from, condition, edge.label == Label::True)?;
            &narrowed
        }
        _ => fact,
    };
    match (total, fact) {
        (Some(total), Some(fact)) => problem.join(total, fact).map(Some),
        (total, fact) => Ok(total.or_else(|| fact.clone())),
    }
}

/// The fact to store, unless it is the one that is there.
fn changed<P: Problem>(
    problem: &mut P,
    old: &Option<P::Fact>,
    new: Option<P::Fact>,
    widen: bool,
) -> Result<Option<P::Fact>, P::Error> {
    let (Some(old), Some(_)) = (old, &new) else { return Ok(new) };
    let new = new.map(|new| if widen { problem.widen(old, new) } else { Ok(new) }).transpose()?;
    match new {
        Some(new) if !problem.equal(old, &new)? => Ok(Some(new)),
        _ => Ok(None),
    }
}

impl<F: Clone> Solution<F> {
    /// The fact before the statement, joined over the vertices at which it starts.
    pub fn before_statement<E>(
        &self,
        cfg: &Cfg,
        statement: Id,
        join: impl FnMut(F, &F) -> Result<F, E>,
    ) -> Result<Option<F>, E> {
        let facts = cfg.vertices_of(statement).filter(|&it| cfg.vertices[it].starts).map(|it| &self.before[it]);
        join_all(facts, join)
    }

    /// The fact after the whole statement, its bodies included.
    pub fn after_statement<E>(
        &self,
        cfg: &Cfg,
        statement: Id,
        join: impl FnMut(F, &F) -> Result<F, E>,
    ) -> Result<Option<F>, E> {
        let facts = cfg.vertices_of(statement).filter(|&it| cfg.vertices[it].ends).map(|it| &self.after[it]);
        join_all(facts, join)
    }
}

fn join_all<'a, F: Clone + 'a, E>(
    facts: impl Iterator<Item = &'a Option<F>>,
    join: impl FnMut(F, &F) -> Result<F, E>,
) -> Result<Option<F>, E> {
    let mut facts = facts.flatten();
    facts.next().map(|first| facts.try_fold(first.clone(), join)).transpose()
}
