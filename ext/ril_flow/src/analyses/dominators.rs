//! Which statements every path to a statement passes.

use crate::{BitSet, Cfg, Direction, GenKill, Meet, Solution, VertexId};
use ril_ir::{Id, Program};

/// A statement may have several vertices, none of which dominates alone. So this solves for sets, and builds no tree.
pub struct Dominators(Solution<BitSet>);

impl Dominators {
    pub(crate) fn new(program: &Program, cfg: &Cfg) -> Self {
        let statements = &program[cfg.scope].statements;
        let transfer = |started: &mut BitSet, vertex: VertexId| {
            let statement = cfg.vertices[vertex].statement.filter(|_| cfg.vertices[vertex].starts);
            started.extend(statement.map(|statement| statements.partition_point(|&it| it < statement) as u32));
        };
        Self(
            GenKill {
                meet: Meet::Intersection,
                exceptions_follow_transfer: true,
                ..GenKill::may(Direction::Forward, transfer)
            }
            .solve(cfg),
        )
    }

    /// The statements that have started on every path to the place before the statement, or when `after`, after it.
    pub fn at(&self, program: &Program, cfg: &Cfg, statement: Id, after: bool) -> Option<Vec<Id>> {
        let started = self.0.at_statement(cfg, statement, after, Meet::Intersection)?;
        Some(started.iter().map(|index| program[cfg.scope].statements[index as usize]).collect())
    }
}
