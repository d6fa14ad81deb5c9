//! Problems whose facts are bit sets.

use super::{BitSet, Direction, Problem, Solution, solve};
use crate::{Cfg, VertexId};
use ril_ir::Id;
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
    /// Removes what the vertex kills and adds what it generates.
    pub transfer: T,
}

impl<T: FnMut(&mut BitSet, VertexId)> GenKill<T> {
    /// A problem about what holds on some path, starting from nothing.
    pub fn may(direction: Direction, transfer: T) -> Self {
        Self { direction, meet: Meet::Union, boundary: BitSet::default(), exceptions_follow_transfer: false, transfer }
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
