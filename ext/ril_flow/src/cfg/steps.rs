//! The graph as people see it: one vertex where each statement starts, and no vertices that only join edges.

use super::{Cfg, Edge, Label, VertexId};
use ril_ir::Program;
use serde_json::{Value, json};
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

    /// The steps and their edges. A statement is its index among the nodes of the program's JSON.
    pub fn to_json(&self, program: &Program, name: &str) -> String {
        let vertex = |id: VertexId| match self.vertices[id].statement {
            Some(statement) => json!({
                "id": id,
                "node": statement.index(),
                "line": program.source.line(program.span(statement).start),
                "text": ril_ir::headline(program, statement),
                "reachable": self.reachable[id],
            }),
            None => json!({ "id": id, "text": self.boundary_name(id), "reachable": self.reachable[id] }),
        };
        let edge = |edge: &Edge| json!({ "from": edge.from, "to": edge.to, "label": edge.label.name() });
        let vertices: Value = (0..self.vertices.len()).filter(|&id| self.is_step(id)).map(vertex).collect();
        let edges: Value = self.step_edges().iter().map(edge).collect();
        json!({ "format": ril_ir::JSON_FORMAT, "scope": name, "vertices": vertices, "edges": edges }).to_string()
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
