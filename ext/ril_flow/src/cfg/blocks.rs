//! The edges of blocks, which run any number of times during their call unless a problem knows better.

use super::builder::{Builder, Construct, Frontier, Way, open};
use super::{BlockRuns, Label, Run, Vertex, VertexId};
use ril_ir::{Id, Kind, Node};

/// The edges on which one run of a block comes back to its call.
struct Outcomes {
    finished: Frontier,
    raised: Frontier,
    broken: Frontier,
}

impl Builder<'_> {
    pub fn call_with_block(&mut self, id: Id, block: Id) {
        let program = self.program;
        // The block may read the old value of the variable that the call stores into.
        let stores = program[id].target().is_some_and(|target| program.temporary(target).is_none());
        self.add(Vertex { transfers: !stores, ..Vertex::head(id) });
        let callee = self.add(Vertex { statement: Some(id), is_callee: true, ..Vertex::default() });
        if program.can_raise(id) {
            self.may_raise(callee);
        }
        self.run_kept(id, block, callee);
        let broken = if self.runs_of(block) == BlockRuns::Once {
            self.run_block_once(id, block, callee)
        } else {
            let broken = self.run_block(block, callee);
            self.here.push(open(callee, Label::Normal));
            broken
        };
        self.here.extend(broken);
        self.add(Vertex { statement: Some(id), writes: true, ends: true, transfers: stores, ..Vertex::default() });
        if self.file.exits.contains(program, id) {
            self.here.clear();
        }
    }

    /// One run of the block, from `callee` and back to it. Gives the edges of its `break` statements.
    pub fn run_block(&mut self, block: Id, callee: VertexId) -> Frontier {
        let Outcomes { finished, raised, broken } = self.one_run(block, callee);
        self.here = finished;
        // The method that runs a block may rescue what the block raises.
        self.here.extend(raised);
        self.jump_to(callee);
        broken
    }

    /// The only run of the block, and the rest of its call. Gives the edges of its `break` statements.
    fn run_block_once(&mut self, call: Id, block: Id, callee: VertexId) -> Frontier {
        let Outcomes { finished, raised, broken } = self.one_run(block, callee);
        self.leave(Way::Exception, raised);
        self.here = finished;
        let resumed = self.join();
        self.may_raise(resumed);
        self.run_kept(call, block, resumed);
        broken
    }

    fn one_run(&mut self, block: Id, callee: VertexId) -> Outcomes {
        let program = self.program;
        let Node::Block { parameters, body, .. } = program[block] else { unreachable!("only a block has runs") };
        let holder = program.parent(block).map(|parent| program[parent]);
        let is_lambda = match holder {
            Some(Node::Call { name, .. }) => {
                matches!(&program[name], "lambda" | "define_method" | "define_singleton_method")
            }
            other => other.is_some_and(|node| node.kind() == Kind::Lambda),
        };
        let has_own_locals = holder.is_some_and(|node| node.kind() != Kind::For);
        let outer = self.block;
        if has_own_locals {
            self.block = Some(block);
        }
        self.here = Frontier::from_slice(&[open(callee, Label::Normal)]);
        let run = if has_own_locals { self.start_run(block) } else { None };
        let (index, mut body_start) = (self.contexts.len(), 0);
        let mut context = self.within(Construct::Block { is_lambda }, |builder| {
            builder.add(Vertex::whole(block));
            builder.defaults(parameters);
            body_start = builder.join();
            builder.body(body);
        });
        self.block = outer;

        let mut finished = self.take();
        self.here = context.take(|way| way == Way::Redo(index));
        self.jump_to(body_start);
        finished.extend(context.take(|way| way == Way::Next(index) || is_lambda && way == Way::Break(index)));
        let outcomes = Outcomes {
            finished: self.end_run(run, finished, Label::Normal),
            raised: self.end_run(run, context.take(|way| way == Way::Exception), Label::Exception),
            broken: self.end_run(run, context.take(|way| way == Way::Break(index)), Label::Normal),
        };
        for (way, edges) in context.caught.into_iter().filter(|(_, edges)| !edges.is_empty()) {
            let edges = self.end_run(run, edges, Label::Normal);
            self.leave(way, edges);
        }
        outcomes
    }

    /// Marks where the block's own locals come to life, if the graph is one for users' problems.
    fn start_run(&mut self, block: Id) -> Option<u32> {
        self.unfolding.as_ref()?;
        let run = Some(self.runs.len() as u32);
        let start = self.add(Vertex { run, ..Vertex::default() });
        self.runs.push(Run { block, start, ends: Vec::new() });
        run
    }

    /// Leads the edges through an end of the run, and gives the edge that goes on from there.
    fn end_run(&mut self, run: Option<u32>, edges: Frontier, label: Label) -> Frontier {
        let Some(index) = run.filter(|_| !edges.is_empty()) else { return edges };
        self.here = edges;
        let end = self.add(Vertex { run, ..Vertex::default() });
        self.runs[index as usize].ends.push(end);
        // An exception edge passes its own vertex by, so it must not start at the end itself.
        let from = if label == Label::Exception { self.join() } else { end };
        self.here.clear();
        Frontier::from_slice(&[open(from, label)])
    }
}
