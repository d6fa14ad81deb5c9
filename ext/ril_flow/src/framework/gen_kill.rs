//! Problems whose facts are bit sets.

use super::{BitSet, Direction, Problem, Solution, solve};
use crate::{Cfg, VertexId};
use ril_ir::Id;
use rustc_hash::FxHashMap;
use std::convert::Infallible;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meet {
    Union,
    Intersection,
}

pub struct GenKill<T> {
    pub direction: Direction,
    pub meet: Meet,
    pub boundary: BitSet,
    pub exceptions_follow_transfer: bool,
    /// For each block, the bits that are about its own locals.
    pub block_locals: FxHashMap<Id, BitSet>,
    /// Removes what the vertex kills and adds what it generates.
    pub transfer: T,
}

impl<T: FnMut(&mut BitSet, VertexId)> GenKill<T> {
    /// A problem about what holds on some path, starting from nothing.
    pub fn may(direction: Direction, transfer: T) -> Self {
        Self {
            direction,
            meet: Meet::Union,
            boundary: BitSet::default(),
            exceptions_follow_transfer: false,
            block_locals: FxHashMap::default(),
            transfer,
        }
    }

    pub fn solve(mut self, cfg: &Cfg) -> Solution<BitSet> {
        let Ok(solution) = solve(cfg, &mut self);
        solution
    }
}

impl Meet {
    fn apply(self, mut a: BitSet, b: &BitSet) -> Result<BitSet, Infallible> {
        match self {
            Meet::Union => a.union(b),
            Meet::Intersection => a.intersect(b),
        }
        Ok(a)
    }
}

impl<T: FnMut(&mut BitSet, VertexId)> Problem for GenKill<T> {
    type Fact = BitSet;
    type Error = Infallible;

    fn direction(&self) -> Direction {
        self.direction
    }

    fn exceptions_follow_transfer(&self) -> bool {
        self.exceptions_follow_transfer
    }

    fn boundary(&mut self) -> Result<BitSet, Infallible> {
        Ok(self.boundary.clone())
    }

    fn join(&mut self, a: BitSet, b: &BitSet) -> Result<BitSet, Infallible> {
        self.meet.apply(a, b)
    }

    fn transfer(&mut self, fact: &BitSet, vertex: VertexId) -> Result<BitSet, Infallible> {
        let mut fact = fact.clone();
        (self.transfer)(&mut fact, vertex);
        Ok(fact)
    }

    fn enter_run(&mut self, outside: &BitSet, block: Id) -> Result<BitSet, Infallible> {
        let mut inside = outside.clone();
        if let Some(own) = self.block_locals.get(&block) {
            inside.subtract(own);
        }
        Ok(inside)
    }

    fn leave_run(&mut self, inside: &BitSet, outside: &BitSet, block: Id) -> Result<BitSet, Infallible> {
        let mut beyond = inside.clone();
        if let Some(own) = self.block_locals.get(&block) {
            beyond.subtract(own);
            beyond.extend(own.iter().filter(|&bit| outside.contains(bit)));
        }
        Ok(beyond)
    }

    fn equal(&mut self, a: &BitSet, b: &BitSet) -> Result<bool, Infallible> {
        Ok(a == b)
    }
}

impl Solution<BitSet> {
    /// The set before the statement, or when `after`, the one after it.
    pub fn at_statement(&self, cfg: &Cfg, statement: Id, after: bool, meet: Meet) -> Option<BitSet> {
        let join = |a, b: &BitSet| meet.apply(a, b);
        let Ok(set) = if after {
            self.after_statement(cfg, statement, join)
        } else {
            self.before_statement(cfg, statement, join)
        };
        set
    }
}
