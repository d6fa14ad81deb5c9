//! The edges of plain statements, conditions, loops and jumps.

use super::builder::{Builder, Construct, Frontier, Way, open};
use super::{Label, Vertex, VertexId};
use ril_ir::{Id, Kind, List, Node};

impl Builder<'_> {
    pub fn statement(&mut self, id: Id) {
        let program = self.program;
        let node = program[id];
        if !matches!(node.kind(), Kind::While | Kind::FlipFlop) {
            self.lazy_operands(id);
        }
        match node {
            Node::If { condition, then_body, else_body } => {
                let otherwise = self.test(Vertex::head(id), condition);
                self.either(then_body, otherwise, else_body);
                self.end(id);
            }
            Node::While { condition, body, body_first } => self.while_loop(id, condition, body, body_first),
            Node::Match { clauses, else_body, exhaustive, .. } => {
                self.match_statement(id, clauses, else_body, exhaustive)
            }
            Node::Begin { .. } => self.begin(id),
            Node::Return { .. } | Node::Next { .. } | Node::Break { .. } | Node::Redo {} | Node::Retry {} => {
                self.jump(id)
            }
            Node::FlipFlop { from, to, .. } => {
                [from, to].into_iter().for_each(|end| self.maybe(|it| it.lazy(end)));
                self.step(Vertex::whole(id));
            }
            Node::BeginBlock { .. } => {}
            _ => match node.block().filter(|&block| program[block].kind() == Kind::Block) {
                Some(block) => self.call_with_block(id, block),
                None => self.plain(id),
            },
        }
    }

    fn plain(&mut self, id: Id) {
        let (program, is_exit) = (self.program, self.file.exits.contains(self.program, id));
        let stores = program[id].target().is_some_and(|target| program.temporary(target).is_none());
        let kept_first = stores || is_exit;
        if kept_first {
            self.later_call(id);
        }
        self.maybe_if_exposing(id, |it| _ = it.step(Vertex::whole(id)));
        if is_exit {
            self.here.clear();
        } else if !kept_first {
            self.later_call(id);
        }
        if let Node::Assign { target, .. } = program[id] {
            let known = program.temporary(target).zip(program.assigned_truth(id));
            self.here.iter_mut().for_each(|edge| edge.known = known);
        }
    }

    pub fn step(&mut self, vertex: Vertex) -> VertexId {
        let id = self.add(vertex);
        if vertex.statement.is_some_and(|statement| self.program.can_raise(statement)) {
            self.may_raise(id);
        }
        id
    }

    /// The operands of `defined?` and of `/#{}/o`, which may not run. What the former raise is swallowed.
    fn lazy_operands(&mut self, id: Id) {
        let program = self.program;
        for part in program.parts(id).filter(|&part| program[part].kind() == Kind::Lazy) {
            if program[id].kind() == Kind::Defined {
                let mut context = self.within(Construct::Guarded, |it| it.maybe(|it| it.lazy(part)));
                self.here.extend(context.take(|_| true));
            } else {
                self.maybe(|it| it.lazy(part));
            }
        }
    }

    /// Runs the statements of an operand, if it has any.
    pub fn lazy(&mut self, operand: Id) {
        match self.program[operand] {
            Node::Lazy { body, .. } => self.body(body),
            _ => self.lazy_operands(operand),
        }
    }

    /// Leaves the true edges in `here` and gives the false ones. An edge on which the condition is plain gets a copy of
    /// the test that has only the one way on, so that `if a && b` knows both in its body.
    fn test(&mut self, vertex: Vertex, condition: Id) -> Frontier {
        let program = self.program;
        let temporary = program.temporary(condition);
        let literal = if let Node::Literal { value } = program[condition] { Some(value.is_truthy()) } else { None };
        let mut groups: [Frontier; 3] = Default::default();
        for edge in self.take() {
            let truth = literal.or(edge.known.filter(|known| Some(known.0) == temporary).map(|known| known.1));
            groups[truth.map_or(2, usize::from)].push(edge);
        }
        let is_unreachable = groups.iter().all(Frontier::is_empty);
        let mut outcomes: [Frontier; 2] = Default::default();
        for (group, edges) in groups.into_iter().enumerate() {
            if edges.is_empty() && !(is_unreachable && group == 2) {
                continue;
            }
            self.here = edges;
            let test = self.step(Vertex { condition: (group == 2).then_some(condition), ..vertex });
            for (outcome, label) in [Label::False, Label::True].into_iter().enumerate() {
                outcomes[outcome].extend((group == 2 || group == outcome).then(|| open(test, label)));
            }
        }
        let [otherwise, taken] = outcomes;
        self.here = taken;
        otherwise
    }

    fn either(&mut self, first: List, otherwise: Frontier, second: List) {
        self.body(first);
        let after_first = std::mem::replace(&mut self.here, otherwise);
        self.body(second);
        self.here.insert_many(0, after_first);
    }

    fn while_loop(&mut self, id: Id, condition: Id, body: List, body_first: bool) {
        let program = self.program;
        let index = self.contexts.len();
        let is_plain = !body_first && program[condition].kind() != Kind::Lazy;
        let (mut top, mut body_start, mut test_start, mut exits) = (0, 0, 0, Frontier::new());
        let mut context = self.within(Construct::While, |it| {
            top = it.add(Vertex { statement: Some(id), starts: !is_plain, ..Vertex::default() });
            if body_first {
                body_start = top;
                it.body(body);
            }
            test_start = if body_first { it.join() } else { top };
            it.lazy(condition);
            let test = Vertex { starts: is_plain, ..Vertex::head(id) };
            exits = it.test(test, program.result(condition).unwrap_or(condition));
            if !body_first {
                body_start = it.join();
                it.body(body);
            }
            it.jump_to(top);
        });
        // A signal or another thread can end a loop that has no other way out.
        if exits.is_empty() {
            self.may_raise(top);
        }
        for (way, to) in [(Way::Next(index), test_start), (Way::Redo(index), body_start)] {
            self.here = context.take(|it| it == way);
            self.jump_to(to);
        }
        self.here = exits;
        self.here.extend(context.take(|_| true));
        self.end(id);
    }

    fn match_statement(&mut self, id: Id, clauses: List, else_body: List, exhaustive: bool) {
        self.step(Vertex::head(id));
        let mut matched = Frontier::new();
        for &clause in &self.program[clauses] {
            let otherwise = self.in_clause(clause);
            matched.extend(std::mem::replace(&mut self.here, otherwise));
        }
        if exhaustive {
            let failure = self.join();
            self.may_raise(failure);
            self.here.clear();
        }
        self.body(else_body);
        self.here.extend(matched);
        self.end(id);
    }

    /// Gives the edges on which the clause does not match.
    fn in_clause(&mut self, clause: Id) -> Frontier {
        let program = self.program;
        let Node::In { pattern, guard, body } = program[clause] else { return Frontier::new() };
        let always_matches = matches!(program[pattern], Node::CapturePattern { pattern: None, .. });
        let matcher = self.join();
        for pin in program.parts(clause).filter(|&it| program[it].kind() == Kind::Lazy && program.encloses(pattern, it))
        {
            self.lazy(pin);
            self.jump_to(matcher);
            self.here.push(open(matcher, Label::Normal));
        }
        self.here = Frontier::from_slice(&[open(matcher, Label::True)]);
        let binding = self.add(Vertex::whole(clause));
        let mut otherwise = Frontier::new();
        if !always_matches {
            self.may_raise(matcher);
            otherwise.push(open(matcher, Label::False));
            // A pattern binds as it goes: it may fail after that, or pin what it has bound.
            if !program.stores(clause).is_empty() {
                self.jump_to(matcher);
                self.here.push(open(binding, Label::Normal));
            }
        }
        if let Some(guard) = guard {
            self.lazy(guard);
            otherwise.extend(self.test(Vertex::default(), program.result(guard).unwrap_or(guard)));
        }
        self.body(body);
        otherwise
    }

    fn jump(&mut self, id: Id) {
        let vertex = self.step(Vertex::whole(id));
        let innermost = |wanted: fn(Construct) -> bool| self.contexts.iter().rposition(|it| wanted(it.construct));
        let repeated = innermost(|it| matches!(it, Construct::While | Construct::Block { .. }));
        let way = match self.program[id].kind() {
            Kind::Return => {
                innermost(|it| it == Construct::Block { is_lambda: true }).map(Way::Next).or(Some(Way::Return))
            }
            Kind::Next => repeated.map(Way::Next),
            Kind::Break => repeated.map(Way::Break),
            Kind::Redo => repeated.map(Way::Redo),
            _ => innermost(|it| it == Construct::Handler).map(Way::Retry),
        };
        // Ruby refuses a jump that has no target. One that goes back may be the last step of an endless loop.
        if matches!(way, None | Some(Way::Redo(_) | Way::Retry(_))) {
            self.may_raise(vertex);
        }
        let edges = self.take();
        way.inspect(|&way| self.leave(way, edges));
    }

    pub fn begin_block(&mut self, id: Id) {
        if let Node::BeginBlock { body } = self.program[id] {
            self.add(Vertex::head(id));
            self.body(body);
            self.end(id);
        }
    }
}
