//! The graph as people see it: one vertex where each statement starts, and no vertices that only join edges.

use super::{Cfg, Edge, Label, VertexId};
use smallvec::SmallVec;

impl Cfg {
    pub fn is_step(&self, vertex: VertexId) -> bool {
        vertex == Self::ENTRY || self.is_exit(vertex) || self.vertices[vertex].starts
    }

    /// What to call the entry or an exit.
    pub fn boundary_name(&self, vertex: VertexId) -> &'static str {
        match vertex {
            Self::ENTRY => "entry",
            _ if vertex == self.exit() => "exit",
            _ => "raised",
        }
    }

    /// The edges between steps. A path with an exception on it is an exception, and else its first branch names it.
    pub fn step_edges(&self) -> Vec<Edge> {
        let mut next: Vec<SmallVec<[(VertexId, Label); 2]>> = vec![SmallVec::new(); self.vertices.len()];
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for from in (0..self.vertices.len()).rev() {
                let mut steps = SmallVec::<[(VertexId, Label); 2]>::new();
                for edge in self.outgoing(from) {
                    // A block returns to its call, which has the edges of the method that runs the block.
                    let returns = self.vertices[edge.to].is_callee && from + 1 != edge.to;
                    let direct = [(edge.to - usize::from(returns), Label::Normal)];
                    let onward = if returns || self.is_step(edge.to) { &direct[..] } else { &next[edge.to] };
                    let label = |later| {
                        if later == Label::Exception || edge.label == Label::Normal { later } else { edge.label }
                    };
                    steps.extend(onward.iter().map(|&(to, later)| (to, label(later))));
                }
                steps.sort_unstable();
                steps.dedup();
                changed |= steps != next[from];
                next[from] = steps;
            }
        }
        let steps = next.into_iter().enumerate().filter(|&(from, _)| self.is_step(from));
        steps.flat_map(|(from, steps)| steps.into_iter().map(move |(to, label)| Edge { from, to, label })).collect()
    }
}
