//! The edges of `rescue`, `retry` and `ensure`.

use super::builder::{Builder, Construct, Frontier, Way, open};
use super::{Label, Vertex};
use ril_ir::{Id, List, Node};

/// An `ensure` within an `ensure` multiplies the copies. Past this many, all ways out share one, which loses precision
/// but no path.
const MAX_COPIES: usize = 64;

impl Builder<'_> {
    pub fn begin(&mut self, id: Id) {
        let Node::Begin { body, rescues, else_body, ensure_body } = self.program[id] else { return };
        self.add(Vertex::head(id));
        if ensure_body.is_empty() {
            self.rescued(body, rescues, else_body);
        } else {
            let context = self.within(Construct::Ensured, |it| it.rescued(body, rescues, else_body));
            self.ensure(ensure_body, context.caught.into_vec());
        }
        self.end(id);
    }

    fn rescued(&mut self, body: List, rescues: List, else_body: List) {
        if rescues.is_empty() {
            return self.body(body);
        }
        let start = self.join();
        let mut guarded = self.within(Construct::Guarded, |it| it.body(body));
        self.body(else_body);
        let mut done = std::mem::replace(&mut self.here, guarded.take(|_| true));
        let mut handlers = self.within(Construct::Handler, |it| {
            for &clause in &it.program[rescues] {
                let otherwise = it.rescue_clause(clause);
                done.extend(std::mem::replace(&mut it.here, otherwise));
            }
        });
        let unhandled = self.join();
        self.may_raise(unhandled);
        self.here = handlers.take(|_| true);
        self.jump_to(start);
        self.here = done;
    }

    /// Gives the edges on which the clause does not match.
    fn rescue_clause(&mut self, clause: Id) -> Frontier {
        let Node::Rescue { classes, body, .. } = self.program[clause] else { return Frontier::new() };
        let mut matched = Frontier::new();
        for &class in &self.program[classes] {
            self.lazy(class);
            let test = self.join();
            self.may_raise(test);
            matched.push(open(test, Label::True));
            self.here = Frontier::from_slice(&[open(test, Label::False)]);
        }
        let otherwise = std::mem::replace(&mut self.here, matched);
        self.add(Vertex::whole(clause));
        self.body(body);
        otherwise
    }

    /// Each way out runs the body and then goes on to its own target.
    fn ensure(&mut self, body: List, ways: Vec<(Way, Frontier)>) {
        let (copies, mut normal) = (self.copies, self.take());
        if copies * (ways.len() + 1) > MAX_COPIES {
            let falls_through = !normal.is_empty();
            self.here = ways.iter().flat_map(|(_, edges)| edges).copied().chain(normal).collect();
            self.body(body);
            let done = self.join();
            ways.iter().for_each(|&(way, _)| self.resume(way, done));
            self.here.retain(|_| falls_through);
            return;
        }
        self.copies *= ways.len() + 1;
        if !normal.is_empty() || ways.is_empty() {
            self.here = normal;
            self.body(body);
            normal = self.take();
        }
        for (way, edges) in ways {
            self.here = edges;
            self.body(body);
            let done = self.join();
            self.resume(way, done);
        }
        (self.copies, self.here) = (copies, normal);
    }

    fn resume(&mut self, way: Way, from: usize) {
        let label = if way == Way::Exception { Label::Exception } else { Label::Normal };
        self.leave(way, Frontier::from_slice(&[open(from, label)]));
    }
}
