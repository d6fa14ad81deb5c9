//! The program of a file with the code that macros have inserted. Only analyses that walk the IR need it.

use super::expansion::Tracing;
use super::{OpId, RoutineId, Unit};
use ril_ir::{Id, Program, ScopeId};
use ril_lower::Provenance;

pub struct Expanded {
    pub program: Program,
    origins: Vec<NodeOrigin>,
    /// For each unit of the file, its tables in the numbers of this program.
    tables: Vec<OwnedTables>,
}

/// Where a node of an expanded program comes from.
#[derive(Clone, Copy)]
pub struct NodeOrigin {
    /// In the written program: the node itself, or the statement after which it is inserted.
    pub node: Id,
    /// The place of the insertion.
    pub insertion: Option<u32>,
}

/// The tables of a [`Unit`] that name nodes.
#[derive(Clone, Copy)]
pub struct NodeTables<'a> {
    pub scope: Option<ScopeId>,
    pub values: &'a [(Id, OpId)],
    pub calls: &'a [(OpId, Id)],
    pub blocks: &'a [(RoutineId, Id)],
}

struct OwnedTables {
    scope: Option<ScopeId>,
    values: Vec<(Id, OpId)>,
    calls: Vec<(OpId, Id)>,
    blocks: Vec<(RoutineId, Id)>,
}

impl Expanded {
    /// The units must still have the numbers of `program`.
    pub(super) fn new(program: Program, tracing: &Tracing, units: &[Unit]) -> Self {
        let origin = |node: Id| match tracing.provenance(node) {
            Provenance::Written(node) => NodeOrigin { node, insertion: None },
            Provenance::Inserted(index) => {
                NodeOrigin { node: tracing.expansion.insertions[index].after, insertion: Some(index as u32) }
            }
        };
        let copy = |unit: &Unit| OwnedTables {
            scope: unit.scope,
            values: unit.values.clone(),
            calls: unit.calls.clone(),
            blocks: unit.blocks.clone(),
        };
        Self { origins: program.ids().map(origin).collect(), tables: units.iter().map(copy).collect(), program }
    }

    pub fn origin(&self, node: Id) -> NodeOrigin {
        self.origins[node.index()]
    }

    /// By the place of the unit in its file.
    pub fn tables(&self, unit: usize) -> NodeTables<'_> {
        let OwnedTables { scope, values, calls, blocks } = &self.tables[unit];
        NodeTables { scope: *scope, values, calls, blocks }
    }
}

impl Unit {
    pub fn tables(&self) -> NodeTables<'_> {
        NodeTables { scope: self.scope, values: &self.values, calls: &self.calls, blocks: &self.blocks }
    }
}

impl NodeTables<'_> {
    /// The operation that has the type of the node.
    pub fn value_of(&self, node: Id) -> Option<OpId> {
        let index = self.values.binary_search_by_key(&node, |&(node, _)| node).ok()?;
        Some(self.values[index].1)
    }

    /// The node that a routine of a block comes from.
    pub fn block_of(&self, routine: RoutineId) -> Option<Id> {
        let index = self.blocks.binary_search_by_key(&routine, |&(routine, _)| routine).ok()?;
        Some(self.blocks[index].1)
    }
}
