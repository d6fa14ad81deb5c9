//! The graph with the later runs of kept blocks spelled out.
//!
//! The native analyses know what a closure does to their facts. A problem written in Ruby has facts of any kind, so its
//! graph shows a copy of each kept block at each later call. One copy for all calls would let a path enter at one call
//! and return to another, and blur the facts of variables that no block touches.

use super::builder::{Builder, Construct, Frontier, open};
use super::{Captures, Cfg, Edge, Label, Vertex, VertexId};
use crate::{BitSet, File};
use ril_ir::{Id, Kind, Program};
use rustc_hash::FxHashMap;

/// A graph that would grow by more vertices than this shares its copies after all.
const MAX_GROWTH: usize = 10_000;

pub(super) struct Unfolding {
    captures: Captures,
    /// For each call, the closures that exist by then.
    made: FxHashMap<Id, BitSet>,
    made_by_the_end: BitSet,
    /// The closures whose copies are being built.
    running: Vec<usize>,
    limit: usize,
    shared: Option<Shared>,
}

/// What leads to the copies, when all calls share them.
#[derive(Default)]
struct Shared {
    calls: Vec<VertexId>,
    /// The calls within a copy whose own blocks may be kept too.
    inner: Vec<VertexId>,
}

impl Cfg {
    /// `None` when the scope makes no closure.
    pub(crate) fn unfold(&self, file: &File) -> Option<Cfg> {
        if self.captures.closures.is_empty() {
            return None;
        }
        let solution = self.closures_made(&file.program);
        let (mut made, mut made_by_the_end) = (FxHashMap::<Id, BitSet>::default(), BitSet::default());
        for (vertex, closures) in self.vertices.iter().zip(&solution.after) {
            let Some(closures) = closures else { continue };
            made_by_the_end.union(closures);
            vertex.statement.filter(|_| vertex.calls).inspect(|&call| made.entry(call).or_default().union(closures));
        }
        let (captures, limit) = (self.captures.clone(), self.vertices.len() + MAX_GROWTH);
        let mut unfolding = Unfolding { captures, made, made_by_the_end, running: Vec::new(), limit, shared: None };
        let build = |it: &mut Unfolding| file.program.with_stack(|| Builder::new(file, self.scope, Some(it)).build());
        let (mut vertices, mut edges) = build(&mut unfolding);
        if vertices.len() > limit {
            unfolding.shared = Some(Shared::default());
            (vertices, edges) = build(&mut unfolding);
        }
        Some(Cfg::from_parts(self.scope, vertices, &edges, Captures::default()))
    }
}

impl Unfolding {
    /// The closures that may run during the call and that matter to the code around it.
    fn kept_at(&self, program: &Program, call: Id) -> Vec<usize> {
        let closures = &self.captures.closures;
        let (variables, own) = (&program[program.scope_of(call)].variables, program[call].block());
        let is_visible = |slot: u32| program.encloses(program[variables[slot as usize]].owner, call);
        let matters = |&index: &usize| {
            let closure = &closures[index];
            Some(closure.node) != own
                && closure.node != call
                && closure.reads.iter().chain(closure.writes.iter()).any(is_visible)
        };
        let made = self.made.get(&call).cloned().unwrap_or_default();
        match self.running[..] {
            _ if self.shared.is_some() => made.iter().map(|it| it as usize).filter(matters).take(1).collect(),
            [] => made.iter().map(|it| it as usize).filter(matters).collect(),
            // The block's first run has met the closures made by then. A later run may also meet those made since.
            [running] => {
                let interferes = |&index: &usize| closures[index].writes.overlaps(&closures[running].reads);
                (0..closures.len()).filter(|&it| !made.contains(it as u32)).filter(interferes).filter(matters).collect()
            }
            _ => Vec::new(),
        }
    }
}

impl Builder<'_> {
    /// Lets the kept blocks run here, if the statement is a call.
    pub fn later_call(&mut self, call: Id) {
        let is_call = matches!(self.program[call].kind(), Kind::Call | Kind::Super | Kind::Yield | Kind::When);
        let kept = if is_call { self.kept_at(call) } else { Vec::new() };
        if !kept.is_empty() {
            let callee = self.join();
            self.may_raise(callee);
            self.run_closures(&kept, callee);
        }
    }

    /// The same for a call that has a block, and so has a vertex for its callee already.
    pub fn run_kept(&mut self, call: Id, block: Id, callee: VertexId) {
        if self.program.can_raise(call) {
            self.run_closures(&self.kept_at(call), callee);
        }
        if let Some(Unfolding { shared: Some(shared), running, captures, .. }) = self.unfolding.as_deref_mut()
            && !running.is_empty()
            && captures.get(block).is_some()
        {
            shared.inner.push(callee);
        }
    }

    fn kept_at(&self, call: Id) -> Vec<usize> {
        let unfolding = self.unfolding.as_ref().filter(|it| it.shared.is_some() || self.vertices.len() <= it.limit);
        unfolding.map(|it| it.kept_at(self.program, call)).unwrap_or_default()
    }

    pub fn after_scope(&mut self) {
        if let Some(unfolding) = &self.unfolding {
            let kept: Vec<usize> = unfolding.made_by_the_end.iter().map(|it| it as usize).collect();
            let callee = self.join();
            self.run_closures(&kept, callee);
        }
    }

    fn run_closures(&mut self, kept: &[usize], callee: VertexId) {
        match self.unfolding.as_mut().and_then(|it| it.shared.as_mut()) {
            Some(shared) => shared.calls.extend(kept.first().map(|_| callee)),
            None => kept.iter().for_each(|&index| self.run_closure(index, callee)),
        }
        self.here = Frontier::from_slice(&[open(callee, Label::Normal)]);
    }

    fn run_closure(&mut self, index: usize, callee: VertexId) {
        let Some(unfolding) =
            self.unfolding.as_mut().filter(|it| it.shared.is_some() || self.vertices.len() <= it.limit)
        else {
            return;
        };
        let node = unfolding.captures.closures[index].node;
        unfolding.running.push(index);
        if self.program[node].kind() == Kind::Block {
            // After the scope has ended, a `return` has nowhere to go.
            let construct = if self.contexts.is_empty() { Construct::Scope } else { Construct::While };
            let mut stray = self.within(construct, |it| it.here = it.run_block(node, callee));
            self.here.extend(stray.take(|_| true));
        } else {
            self.here = Frontier::from_slice(&[open(callee, Label::Normal)]);
            self.add(Vertex { statement: Some(node), transfers: true, ..Vertex::default() });
        }
        self.jump_to(callee);
        self.unfolding.as_mut().map(|it| it.running.pop());
    }

    /// The one copy of each closure, when the calls share it. Only those that write lead back to the calls.
    pub fn shared_blocks(&mut self) {
        let Some(unfolding) = self.unfolding.as_ref().filter(|it| it.shared.is_some()) else { return };
        let mut outermost: Vec<_> =
            unfolding.captures.closures.iter().enumerate().map(|(index, it)| (it.node, index)).collect();
        outermost.sort_unstable();
        outermost.dedup_by(|inner, outer| {
            self.program[inner.0].kind() == Kind::Block && self.program.encloses(outer.0, inner.0)
        });
        let writes: Vec<bool> = unfolding.captures.closures.iter().map(|it| !it.writes.is_empty()).collect();
        let mut raised = self.take();
        let [readers, writers] = [false, true].map(|is_writer| {
            self.here.clear();
            let hub = self.join();
            outermost.iter().filter(|it| writes[it.1] == is_writer).for_each(|it| self.run_closure(it.1, hub));
            hub
        });
        let Shared { calls, inner } = self.unfolding.as_mut().and_then(|it| it.shared.take()).unwrap_or_default();
        let mut ends: Vec<_> =
            calls.iter().map(|&call| (call, readers)).chain(inner.iter().map(|&it| (readers, it))).collect();
        if writes.contains(&true) {
            ends.extend(calls.iter().chain(&inner).flat_map(|&call| [(call, writers), (writers, call)]));
        }
        self.edges.extend(ends.into_iter().map(|(from, to)| Edge { from, to, label: Label::Normal }));
        raised.push(open(readers, Label::Exception));
        self.here = raised;
    }

    /// `eval` may write each variable or leave it alone, and a problem sees only a statement that writes them all.
    pub fn maybe_if_exposing(&mut self, statement: Id, code: impl FnOnce(&mut Self)) {
        if self.unfolding.as_ref().is_some_and(|it| it.captures.get(statement).is_some()) {
            self.maybe(code)
        } else {
            code(self)
        }
    }
}
