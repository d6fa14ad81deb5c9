//! Liveness of the temporaries of a huge scope.
//!
//! In `[f(1), f(2), ...]` all of them are live at once, so the sets must share their memory. No closure holds a
//! temporary, which leaves the plain problem.

use super::Access;
use crate::framework::SharedBits;
use crate::{Cfg, Direction, Problem, Solution, VertexId, solve};
use ril_ir::Id;
use std::convert::Infallible;

pub(super) struct ManyTemporaries(Solution<SharedBits>);

impl ManyTemporaries {
    /// Of the slots from `first` on.
    pub fn new(cfg: &Cfg, accesses: &[Access], first: u32) -> Self {
        let Ok(solution) = solve(cfg, &mut LiveSlots { accesses, first });
        Self(solution)
    }

    /// The slots that are live before the statement, or when `after`, after it.
    pub fn at(&self, cfg: &Cfg, statement: Id, after: bool) -> Vec<u32> {
        let Ok(live) = if after {
            self.0.after_statement(cfg, statement, union)
        } else {
            self.0.before_statement(cfg, statement, union)
        };
        live.unwrap_or_default().to_vec()
    }

    pub fn is_live_after(&self, vertex: VertexId, slot: u32) -> bool {
        self.0.after[vertex].as_ref().is_some_and(|live| live.contains(slot))
    }
}

struct LiveSlots<'a> {
    accesses: &'a [Access],
    first: u32,
}

impl Problem for LiveSlots<'_> {
    type Fact = SharedBits;
    type Error = Infallible;

    fn direction(&self) -> Direction {
        Direction::Backward
    }

    fn boundary(&mut self) -> Result<SharedBits, Infallible> {
        Ok(SharedBits::default())
    }

    fn join(&mut self, a: SharedBits, b: &SharedBits) -> Result<SharedBits, Infallible> {
        union(a, b)
    }

    fn transfer(&mut self, after: &SharedBits, vertex: VertexId) -> Result<SharedBits, Infallible> {
        let access = &self.accesses[vertex];
        let mut live = after.clone();
        for &slot in &access.writes {
            live.set(slot, false);
        }
        for &slot in access.reads.iter().filter(|&&slot| slot >= self.first) {
            live.set(slot, true);
        }
        Ok(live)
    }

    fn equal(&mut self, a: &SharedBits, b: &SharedBits) -> Result<bool, Infallible> {
        Ok(a == b)
    }
}

fn union(mut a: SharedBits, b: &SharedBits) -> Result<SharedBits, Infallible> {
    a.union(b);
    Ok(a)
}
