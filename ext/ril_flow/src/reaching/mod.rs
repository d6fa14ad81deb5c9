//! The one engine of reaching definitions: where the value of a variable may come from.
//!
//! A question walks the graph backward from a read, and stops at the writes and at earlier reads that it has answered.
//! [`DefUse`](crate::DefUse) asks it for the writes alone. Type inference also asks for the tests on the way.

mod closures;
mod walk;

use crate::{Branches, Cfg, File, VertexId};
use closures::Closures;
use ril_ir::{Id, Name, Node, Program, Var};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use walk::{Visits, Walk};

/// Something whose value is followed through a scope.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tracked {
    Local(Var),
    /// An instance, class or global variable, which any call may change.
    Shared(Name),
    /// The methods in force, which each call and each definition may change.
    Methods,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Origin {
    /// The start of the scope, where a local is a parameter or is not assigned.
    Entry,
    /// The start of a run of this block, whose own local is not assigned.
    Unassigned(Id),
    /// This statement writes it.
    Store(Id),
    /// This statement gives other code a `binding`.
    Exposure(Id),
    /// Other code has run, which may have written a shared variable.
    Elsewhere,
    /// What it holds before the vertex, less what the edge's [`Proof`](crate::Proof) rules out.
    Branch { vertex: VertexId, is_true_edge: bool },
    /// What it holds before the vertex. It stands for a long list, which each later answer would otherwise repeat.
    Before(VertexId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Reach {
    pub origin: Origin,
    /// Every path from there passes something that `nil` does not get past, such as a call that `nil` lacks.
    pub excludes_nil: bool,
}

/// Sorted, and each origin once.
pub type Reaches = SmallVec<[Reach; 2]>;

/// The answers for one graph. Each question must be given that graph.
pub struct ReachingDefinitions {
    /// Without them, no origin is a `Branch` and none excludes `nil`.
    branches: Option<Branches>,
    closures: Closures,
    answers: FxHashMap<(VertexId, Tracked), Reaches>,
    visits: Visits,
    lacked_by_nil: FxHashSet<Name>,
}

impl Tracked {
    /// The variable that an operand names.
    pub fn of(program: &Program, operand: Id) -> Option<Self> {
        match program[operand] {
            Node::Local { name } => Some(Self::Local(name)),
            Node::InstanceVariable { name } | Node::ClassVariable { name } | Node::GlobalVariable { name } => {
                Some(Self::Shared(name))
            }
            _ => None,
        }
    }
}

impl ReachingDefinitions {
    /// Follows the tests too, and takes closures to run only during calls.
    pub fn narrowing(file: &File, cfg: &Cfg) -> Self {
        Self::new(cfg, Some(Branches::new(file, cfg)), Closures::during_calls())
    }

    /// Follows the writes alone, and takes closures to run at any time, as they may on other threads.
    pub(crate) fn cautious(cfg: &Cfg) -> Self {
        Self::new(cfg, None, Closures::at_any_time())
    }

    fn new(cfg: &Cfg, branches: Option<Branches>, closures: Closures) -> Self {
        Self {
            branches,
            closures,
            answers: FxHashMap::default(),
            visits: Visits::new(cfg),
            lacked_by_nil: FxHashSet::default(),
        }
    }

    pub fn branches(&self) -> Option<&Branches> {
        self.branches.as_ref()
    }

    /// The methods that the answers so far take `nil` to lack. Another file may prove that wrong.
    pub fn lacked_by_nil(&self) -> impl Iterator<Item = Name> {
        self.lacked_by_nil.iter().copied()
    }

    /// What the variable may hold before the vertices, which are copies of one statement.
    pub fn before(&mut self, file: &File, cfg: &Cfg, variable: Tracked, vertices: &[VertexId]) -> Reaches {
        // The walk for the methods ends at the nearest call, so its answers are not worth keeping.
        let key = match *vertices {
            [vertex] if variable != Tracked::Methods => Some((vertex, variable)),
            _ => None,
        };
        if let Some(known) = key.and_then(|key| self.answers.get(&key)) {
            return known.clone();
        }
        let reaches = Walk::new(self, file, cfg, variable).before(vertices);
        if let Some(key) = key {
            self.answers.insert(key, reaches.clone());
        }
        reaches
    }

    /// Every origin of the local before the vertices, or when `after`, after them. None of them is a `Before`.
    pub(crate) fn origins(
        &mut self,
        file: &File,
        cfg: &Cfg,
        local: Var,
        vertices: &[VertexId],
        after: bool,
    ) -> Vec<Origin> {
        let variable = Tracked::Local(local);
        let mut pending = if after {
            Walk::new(self, file, cfg, variable).after(vertices)
        } else {
            self.before(file, cfg, variable, vertices)
        };
        let mut origins = Vec::new();
        let mut expanded = FxHashSet::default();
        while let Some(reach) = pending.pop() {
            match reach.origin {
                Origin::Before(vertex) if expanded.insert(vertex) => {
                    pending.extend(self.before(file, cfg, variable, &[vertex]));
                }
                Origin::Before(_) => {}
                origin => origins.push(origin),
            }
        }
        for &vertex in vertices {
            origins.extend(self.closures.writes_at_any_time(file, cfg, local, vertex, after));
        }
        origins
    }
}
