//! The control-flow graph of one scope, its blocks included.
//!
//! A statement may have several vertices. An `ensure` body has a copy for each way out, a test of `a && b` has a copy
//! for the path that skips `b`, and a call has one vertex before its block and one after.

mod block_runs;
mod blocks;
mod builder;
mod captures;
mod exits;
mod rescue;
mod statements;
mod steps;
mod unfold;

pub use block_runs::BlockRuns;
pub use captures::exposed_variables;
pub(crate) use captures::{Captures, Escapes};
pub(crate) use exits::Exits;

use crate::File;
use builder::{Builder, Graph};
use ril_ir::{Id, ScopeId};
use std::sync::OnceLock;

pub type VertexId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Label {
    Normal,
    True,
    False,
    /// It carries the state from before the statement's write.
    Exception,
}

impl Label {
    pub fn name(self) -> &'static str {
        match self {
            Label::Normal => "normal",
            Label::True => "true",
            Label::False => "false",
            Label::Exception => "exception",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub from: VertexId,
    pub to: VertexId,
    pub label: Label,
}

/// A step, or a part of one. With all flags off it only joins edges.
#[derive(Clone, Copy, Debug, Default)]
pub struct Vertex {
    pub statement: Option<Id>,
    /// The operand that decides between the true and the false edge.
    pub condition: Option<Id>,
    /// The innermost block around it that may be kept.
    pub block: Option<Id>,
    /// The fact before the statement is the one before this vertex.
    pub starts: bool,
    /// The fact after the statement is the one after this vertex.
    pub ends: bool,
    pub reads: bool,
    pub writes: bool,
    /// A problem that sees each statement as a whole applies it here.
    pub transfers: bool,
    /// Code from elsewhere may run here, such as a kept block.
    pub calls: bool,
    /// It stands for the method that runs a block, and directly follows the vertex of the call.
    pub is_callee: bool,
    /// The index in [`Cfg::runs`] of the run that starts or ends here.
    pub run: Option<u32>,
}

/// One copy of a block in an unfolded graph. Between its start and its ends, the block has locals of its own.
#[derive(Clone, Debug)]
pub struct Run {
    pub block: Id,
    pub start: VertexId,
    /// One for each way out.
    pub ends: Vec<VertexId>,
}

pub struct Cfg {
    pub scope: ScopeId,
    /// The entry is first. The exit by an exception and the normal exit are last.
    pub vertices: Vec<Vertex>,
    pub reachable: Vec<bool>,
    pub runs: Vec<Run>,
    pub(crate) captures: Captures,
    incoming: Adjacency,
    outgoing: Adjacency,
    by_statement: OnceLock<Vec<(Id, VertexId)>>,
}

impl Cfg {
    pub const ENTRY: VertexId = 0;

    pub fn new(file: &File, scope: ScopeId) -> Self {
        let captures = Captures::new(&file.program, scope);
        let graph = file.program.with_stack(|| Builder::new(file, scope, None).build());
        Self::from_parts(scope, graph, captures)
    }

    fn from_parts(scope: ScopeId, graph: Graph, captures: Captures) -> Self {
        let Graph { vertices, edges, runs } = graph;
        let incoming = Adjacency::new(vertices.len(), &edges, |edge| edge.to);
        let outgoing = Adjacency::new(vertices.len(), &edges, |edge| edge.from);
        let (mut reachable, mut pending) = (vec![false; vertices.len()], vec![Self::ENTRY]);
        while let Some(vertex) = pending.pop() {
            if !std::mem::replace(&mut reachable[vertex], true) {
                pending.extend(outgoing.of(vertex).iter().map(|edge| edge.to));
            }
        }
        Self { scope, vertices, reachable, runs, captures, incoming, outgoing, by_statement: OnceLock::new() }
    }

    pub fn exit(&self) -> VertexId {
        self.vertices.len() - 1
    }

    /// Where an exception leaves the scope.
    pub fn raised(&self) -> VertexId {
        self.vertices.len() - 2
    }

    pub fn is_exit(&self, vertex: VertexId) -> bool {
        vertex >= self.raised()
    }

    /// The run that starts or ends at the vertex.
    pub fn run_at(&self, vertex: VertexId) -> Option<&Run> {
        self.vertices[vertex].run.map(|index| &self.runs[index as usize])
    }

    pub fn edges(&self) -> &[Edge] {
        &self.outgoing.edges
    }

    pub fn incoming(&self, vertex: VertexId) -> std::slice::Iter<'_, Edge> {
        self.incoming.of(vertex).iter()
    }

    pub fn outgoing(&self, vertex: VertexId) -> std::slice::Iter<'_, Edge> {
        self.outgoing.of(vertex).iter()
    }

    pub fn vertices_of(&self, statement: Id) -> impl Iterator<Item = VertexId> {
        let index = self.by_statement.get_or_init(|| {
            let pairs = self.vertices.iter().enumerate().filter_map(|(id, vertex)| Some((vertex.statement?, id)));
            let mut pairs: Vec<_> = pairs.collect();
            pairs.sort_unstable();
            pairs
        });
        let first = index.partition_point(|&(other, _)| other < statement);
        index[first..].iter().take_while(move |&&(other, _)| other == statement).map(|&(_, vertex)| vertex)
    }

    pub fn is_reachable(&self, statement: Id) -> bool {
        self.vertices_of(statement).any(|vertex| self.reachable[vertex])
    }
}

/// Edges grouped by one of their ends.
struct Adjacency {
    starts: Vec<u32>,
    edges: Vec<Edge>,
}

impl Adjacency {
    fn new(count: usize, edges: &[Edge], key: impl Fn(&Edge) -> VertexId) -> Self {
        let mut starts = vec![0_u32; count + 1];
        edges.iter().for_each(|edge| starts[key(edge)] += 1);
        (1..=count).for_each(|vertex| starts[vertex] += starts[vertex - 1]);
        let mut grouped = edges.to_vec();
        for edge in edges.iter().rev() {
            starts[key(edge)] -= 1;
            grouped[starts[key(edge)] as usize] = *edge;
        }
        Self { starts, edges: grouped }
    }

    fn of(&self, vertex: VertexId) -> &[Edge] {
        &self.edges[self.starts[vertex] as usize..self.starts[vertex + 1] as usize]
    }
}
