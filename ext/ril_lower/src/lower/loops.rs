//! `while`, `until`, `for`, and the jumps.

use super::Lowerer;
use super::destination::Dest;
use super::literals::Ids;
use crate::syntax::span_of;
use lib_ruby_parser::Node as Syntax;
use lib_ruby_parser::nodes::For;
use ril_ir::{Id, List, Node, Span, Value, VarList};

/// A loop that `break`, `next` and `redo` refer to.
#[derive(Default)]
pub(super) struct Loop {
    /// A `for` or `END`, in which jumps work as in a block.
    is_block: bool,
    /// The temporary for the value of a `while`, if anything uses that.
    result: Option<Id>,
    has_redo: bool,
    /// A temporary that `redo` sets, so that the body of a `for` does not write the loop's targets again.
    redo_flag: Option<Id>,
    has_valued_break: bool,
    /// The writes of `nil` to the result, which go if no `break` has a value.
    nil_writes: Ids,
}

impl Lowerer<'_, '_> {
    pub(super) fn while_loop(&mut self, node: &Syntax, dest: Dest, at: Span) -> Option<Id> {
        let (test, truth, body, body_first) = match node {
            Syntax::While(it) => (&it.cond, true, it.body.as_deref(), false),
            Syntax::Until(it) => (&it.cond, false, it.body.as_deref(), false),
            Syntax::WhilePost(it) => (&it.cond, true, Some(&*it.body), true),
            Syntax::UntilPost(it) => (&it.cond, false, Some(&*it.body), true),
            _ => return None,
        };
        let test_at = span_of(test);
        let result = (dest != Dest::Discard).then(|| self.temporary(at));
        self.env.frame().loops.push(Loop { result, ..Loop::default() });
        let is_modifier = body.is_some_and(|body| span_of(body).start < test_at.start);
        let early = is_modifier.then(|| self.body(body, Dest::Discard, at));
        let (before, condition) = self.collect_with(|it| it.test(test));
        let body = early.unwrap_or_else(|| self.body(body, Dest::Discard, at));
        let done = self.env.frame().loops.pop().unwrap_or_default();
        let result = result.filter(|_| done.has_valued_break);
        done.nil_writes.iter().filter(|_| result.is_none()).for_each(|&write| self.ir.remove(write));

        let write_nil = |it: &mut Self| result.map(|result| it.deliver_nil(Dest::Store(result), test_at));
        let is_endless = matches!(self.ir[condition], Node::Literal { value } if value.is_truthy() == truth);
        let (condition, body) = if before.is_empty() && is_endless {
            (self.literal(Value::True, test_at), body)
        } else if before.is_empty() && truth && result.is_none() {
            (condition, body)
        } else if body_first || done.has_redo || is_modifier && self.source.slice(at).contains(&b'\n') {
            let condition = self.lazy(test_at, |it| {
                it.out.extend_from_slice(&it.ir[before]);
                write_nil(it);
                if truth { condition } else { it.negated(condition) }
            });
            (condition, body)
        } else {
            let body = self.collect(|it| {
                it.out.extend_from_slice(&it.ir[before]);
                let leave = it.collect(|it| {
                    write_nil(it);
                    it.emit(Node::Break { value: None }, test_at)
                });
                it.emit_if(condition, truth, body, leave, if is_modifier { at } else { test_at });
            });
            (self.literal(Value::True, test_at), body)
        };
        self.emit(Node::While { condition, body, body_first }, at);
        match result {
            Some(result) => {
                let result = self.copy(result);
                self.deliver(result, dest)
            }
            None => self.deliver_nil(dest, at),
        }
    }

    /// The opposite truth, with no call of `!`.
    pub(super) fn negated(&mut self, condition: Id) -> Id {
        let at = self.ir.span(condition);
        let result = self.temporary(at);
        let [then_body, else_body] = [false, true].map(|truth| self.collect(|it| it.store_boolean(truth, result)));
        self.emit(Node::If { condition, then_body, else_body }, at);
        result
    }

    pub(super) fn for_loop(&mut self, node: &For, dest: Dest, at: Span) -> Option<Id> {
        let place = self.place(&node.iterator, None);
        let collection = self.operand(&node.iteratee);
        let mut redo_flag = None;
        let block = self.shared_block(at, |it| {
            let mut pending = Vec::new();
            let target = it.direct_target(place, &mut pending);
            it.note_write(target);
            let flag = (!pending.is_empty()).then(|| it.temporary(at));
            it.current_loop().into_iter().for_each(|it| it.redo_flag = flag);
            let writes = it.collect(|it| it.write_pending(pending));
            let body = it.body(node.body.as_deref(), Dest::Next, at);
            redo_flag = flag.filter(|_| it.current_loop().is_some_and(|it| it.has_redo));
            match redo_flag {
                Some(flag) => {
                    let reset = it.collect(|it| it.store_boolean(false, flag));
                    it.emit_if(flag, true, reset, writes, at);
                }
                None => it.out.extend_from_slice(&it.ir[writes]),
            }
            it.out.extend_from_slice(&it.ir[body]);
            it.ir.list(&[target])
        });
        redo_flag.inspect(|&flag| self.store_boolean(false, flag));
        self.produce(dest, at, |target| Node::For { target, collection, block })
    }

    /// A block that has no variables of its own. `inside` emits its body and gives its parameters.
    pub(super) fn shared_block(&mut self, at: Span, inside: impl FnOnce(&mut Self) -> List) -> Id {
        self.env.frame().loops.push(Loop { is_block: true, ..Loop::default() });
        let (body, parameters) = self.collect_with(inside);
        self.env.frame().loops.pop();
        self.ir.add(Node::Block { locals: VarList::default(), parameters, body }, at)
    }

    pub(super) fn jump(&mut self, node: &Syntax, dest: Dest, at: Span) -> Option<Id> {
        let in_while = self.current_loop().is_some_and(|it| !it.is_block);
        let jump = match node {
            Syntax::Return(it) if it.args.is_empty() && self.env.is_top_level() => Node::Return { value: None },
            Syntax::Return(it) => Node::Return { value: Some(self.jump_value(&it.args, at)) },
            Syntax::Next(it) if in_while => {
                self.deliver_jump_value(&it.args, Dest::Discard, at);
                Node::Next { value: None }
            }
            Syntax::Next(it) => Node::Next { value: Some(self.jump_value(&it.args, at)) },
            Syntax::Break(it) if in_while => self.break_out_of_while(&it.args, at),
            Syntax::Break(it) => Node::Break { value: (!it.args.is_empty()).then(|| self.jump_value(&it.args, at)) },
            Syntax::Redo(_) => {
                self.current_loop().into_iter().for_each(|it| it.has_redo = true);
                self.current_loop().and_then(|it| it.redo_flag).inspect(|&flag| self.store_boolean(true, flag));
                Node::Redo {}
            }
            _ => Node::Retry {},
        };
        self.emit(jump, at);
        // No path uses the value, but a variable must still be declared and a temporary written.
        match dest {
            Dest::Store(_) | Dest::Operand => self.deliver_nil(dest, at),
            _ => None,
        }
    }

    fn current_loop(&mut self) -> Option<&mut Loop> {
        self.env.frame().loops.last_mut()
    }

    fn break_out_of_while(&mut self, arguments: &[Syntax], at: Span) -> Node {
        let dest = self.current_loop().and_then(|it| it.result).map_or(Dest::Discard, Dest::Store);
        if arguments.is_empty() {
            let write = self.collect(|it| it.deliver_nil(dest, at));
            self.out.extend_from_slice(&self.ir[write]);
            let writes = Ids::from_slice(&self.ir[write]);
            self.current_loop().into_iter().for_each(|it| it.nil_writes.extend_from_slice(&writes));
        } else {
            self.deliver_jump_value(arguments, dest, at);
            self.current_loop().into_iter().for_each(|it| it.has_valued_break = true);
        }
        Node::Break { value: None }
    }

    fn deliver_jump_value(&mut self, arguments: &[Syntax], dest: Dest, at: Span) {
        if !arguments.is_empty() {
            let value = self.jump_value(arguments, at);
            self.deliver(value, dest);
        }
    }

    fn jump_value(&mut self, arguments: &[Syntax], at: Span) -> Id {
        match arguments {
            [] => self.nil(at),
            [single] if !matches!(single, Syntax::Splat(_)) => self.operand(single),
            [first, ..] => {
                let elements = self.settled_items(arguments);
                self.ir.add(Node::ArrayLiteral { elements }, Span { start: span_of(first).start, end: at.end })
            }
        }
    }
}
