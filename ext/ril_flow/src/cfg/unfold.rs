//! The graph with the later runs of kept blocks spelled out.
//!
//! The native analyses know what a closure does to their facts. A problem written in Ruby has facts of any kind, so its
//! graph shows a copy of each kept block at each later call. One copy for all calls would let a path enter at one call
//! and return to another, and blur the facts of variables that no block touches.

use super::builder::{Builder, Construct, Frontier, open};
use super::{BlockRuns, Captures, Cfg, Edge, Label, Vertex, VertexId};
use crate::{BitSet, File};
use ril_ir::{Id, Kind, Program};
use rustc_hash::FxHashMap;

/// A graph that would grow by more vertices than this shares its copies after all.
const MAX_GROWTH: usize = 10_000;
/// What marking the start and the ends of a block usually adds.
const VERTICES_OF_A_RUN: usize = 5;

pub(super) struct Unfolding {
    /// When each block runs.
    block_runs: FxHashMap<Id, BlockRuns>,
    /// The closures that may be kept.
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
    /// `runs_of` is asked about each statement that has a block. `None` when there is none, and no other closure.
    pub fn unfold(&self, file: &File, runs_of: impl Fn(Id) -> BlockRuns) -> Option<Cfg> {
        let program = &file.program;
        let mut block_runs = FxHashMap::default();
        for &statement in &program[self.scope].statements {
            if let Some(block) = program[statement].block().filter(|&block| program[block].kind() == Kind::Block) {
                block_runs.insert(block, runs_of(statement));
            }
        }
        if block_runs.is_empty() && self.captures.closures.is_empty() {
            return None;
        }
        let captures =
            self.captures.only(|closure| block_runs.get(&closure.node).is_none_or(|&runs| runs == BlockRuns::Later));
        let (made, made_by_the_end) = self.closures_at_calls(program, &captures);
        let limit = self.vertices.len() + MAX_GROWTH + block_runs.len() * VERTICES_OF_A_RUN;
        let mut unfolding =
            Unfolding { block_runs, captures, made, made_by_the_end, running: Vec::new(), limit, shared: None };
        let build =
            |unfolding: &mut Unfolding| program.with_stack(|| Builder::new(file, self.scope, Some(unfolding)).build());
        let mut graph = build(&mut unfolding);
        if graph.vertices.len() > limit {
            unfolding.shared = Some(Shared::default());
            graph = build(&mut unfolding);
        }
        Some(Cfg::from_parts(self.scope, graph, Captures::default()))
    }

    /// The closures that exist at each call, and those that exist anywhere.
    fn closures_at_calls(&self, program: &Program, captures: &Captures) -> (FxHashMap<Id, BitSet>, BitSet) {
        let (mut at_call, mut anywhere) = (FxHashMap::<Id, BitSet>::default(), BitSet::default());
        if captures.closures.is_empty() {
            return (at_call, anywhere);
        }
        for (vertex, closures) in self.vertices.iter().zip(&captures.made(program, self).after) {
            let Some(closures) = closures else { continue };
            anywhere.union(closures);
            if let Some(call) = vertex.statement.filter(|_| vertex.calls) {
                at_call.entry(call).or_default().union(closures);
            }
        }
        (at_call, anywhere)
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
            // A block that runs within itself has other locals there, so only its writes of outer ones could show.
            let is_idle_reentry = program.encloses(closure.node, call) && closure.writes.is_empty();
            Some(closure.node) != own
                && closure.node != call
                && !is_idle_reentry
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
    pub fn runs_of(&self, block: Id) -> BlockRuns {
        let known = self.unfolding.as_ref().and_then(|unfolding| unfolding.block_runs.get(&block));
        known.copied().unwrap_or(BlockRuns::Later)
    }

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
