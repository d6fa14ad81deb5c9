//! The edges of blocks, which run any number of times during their call.

use super::builder::{Builder, Construct, Frontier, Way, open};
use super::{Label, Vertex, VertexId};
use ril_ir::{Id, Kind, Node};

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
        let broken = self.run_block(block, callee);
        self.here.push(open(callee, Label::Normal));
        self.here.extend(broken);
        self.add(Vertex { statement: Some(id), writes: true, ends: true, transfers: stores, ..Vertex::default() });
        if self.file.exits.contains(program, id) {
            self.here.clear();
        }
    }

    /// One run of the block, from `callee` and back to it. Gives the edges of its `break` statements.
    pub fn run_block(&mut self, block: Id, callee: VertexId) -> Frontier {
        let program = self.program;
        let Node::Block { parameters, body, .. } = program[block] else { return Frontier::new() };
        let holder = program.parent(block).map(|it| program[it]);
        let is_lambda = match holder {
            Some(Node::Call { name, .. }) => {
                matches!(&program[name], "lambda" | "define_method" | "define_singleton_method")
            }
            other => other.is_some_and(|it| it.kind() == Kind::Lambda),
        };
        let outer = self.block;
        if holder.is_some_and(|it| it.kind() != Kind::For) {
            self.block = Some(block);
        }
        let (index, mut start) = (self.contexts.len(), 0);
        self.here = Frontier::from_slice(&[open(callee, Label::Normal)]);
        let mut context = self.within(Construct::Block { is_lambda }, |it| {
            it.add(Vertex::whole(block));
            it.defaults(parameters);
            start = it.join();
            it.body(body);
        });
        self.block = outer;
        let broken = context.take(|way| way == Way::Break(index) && !is_lambda);
        self.here.extend(context.take(|way| way != Way::Redo(index)));
        self.jump_to(callee);
        self.here = context.take(|_| true);
        self.jump_to(start);
        broken
    }
}
