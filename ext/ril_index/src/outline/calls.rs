//! Calls, `super`, `yield` and `for`.

use super::builder::Builder;
use super::guards::is_guarded;
use super::op::START;
use super::{Call, CallKind, Item, Op, OpId};
use crate::symbol::{ClassId, Sym};
use ril_ir::{CallForm, Id, Kind, Node, Span, Value};

/// A call as it is written, or for `send(:name)` as it is meant.
pub(super) struct WrittenCall<'a> {
    pub op: OpId,
    pub name: &'a str,
    pub receiver: Option<Id>,
    pub arguments: &'a [Id],
}

impl Builder<'_> {
    pub fn super_call(&mut self, arguments: &[Id], block: Option<Id>) -> OpId {
        let routines = &self.unit.body.routines;
        let name = self.open.iter().rev().find_map(|open| routines[open.id as usize].name).unwrap_or_default();
        let call = Call { kind: CallKind::Super, may_be_private: true, ..Call::new(name, self.this()) };
        self.add_call(call, arguments, block, self.keyword_span("super"))
    }

    pub fn yield_call(&mut self, arguments: &[Id]) -> OpId {
        let call = Call { kind: CallKind::Yield, ..Call::new(Sym::default(), self.literal(ClassId::NIL, None)) };
        self.add_call(call, arguments, None, self.keyword_span("yield"))
    }

    pub fn for_loop(&mut self, collection: Id, block: Id) -> OpId {
        let call = Call::new(self.name("each"), self.operand(collection));
        self.add_call(call, &[], Some(block), self.keyword_span("for"))
    }

    fn keyword_span(&self, keyword: &str) -> Span {
        let span = self.program.span(self.statement);
        Span { end: span.end.min(span.start + keyword.len() as u32), ..span }
    }

    pub fn method_call(&mut self, node: Id) -> OpId {
        let program = self.program;
        let Node::Call { receiver, name, arguments, block, form, mut name_location, .. } = program[node] else {
            return self.add(Op::Unknown, node);
        };
        if let Some((buffer, value)) = program.erb_output(node) {
            let unknown = self.add(Op::Unknown, buffer);
            self.note_value(buffer, unknown);
            return self.operand(value);
        }
        let receiver_op = match receiver {
            Some(receiver) => self.operand(receiver),
            None => self.this(),
        };
        // Interpolation gives a string, whatever `to_s` returns.
        if matches!(form, CallForm::Interpolation | CallForm::SharedInterpolation) {
            return self.literal(ClassId::STRING, None);
        }
        let mut call = Call::new(Sym::default(), receiver_op);
        call.may_be_private = receiver.is_none_or(|receiver| program[receiver].kind() == Kind::SelfValue);
        call.is_implied = program.is_implied_by_erb(node);
        call.is_checkable =
            form != CallForm::Command && !call.is_implied && !is_guarded(program, program[self.scope].node, node);

        let mut name = &program[name];
        let mut arguments = &program[arguments];
        let sent;
        if let ("send" | "__send__" | "public_send", [first, rest @ ..]) = (name, arguments) {
            sent = self.text_of(*first);
            match &sent {
                None => call.kind = CallKind::Dynamic(START),
                Some(_) if self.may_send_to_socket(name, arguments) => {}
                Some(sent) => {
                    call.may_be_private = name != "public_send";
                    call.is_checkable = false;
                    name = sent;
                    name_location = program.span(*first);
                    arguments = rest;
                }
            }
        }
        call.name = self.name(name);
        let op = self.add_call(call, arguments, block, name_location);

        let written = WrittenCall { op, name, receiver, arguments };
        self.reflect(&written);
        self.note_require(&written);
        self.note_method_names(&written);
        self.expand_macro(&written);
        if form == CallForm::Bare {
            return self.local_or_call(name, op);
        }
        self.new_class(&written).or_else(|| self.reflected_read(&written)).unwrap_or(op)
    }

    /// Sockets have a `send` of their own, which takes a string and flags.
    fn may_send_to_socket(&self, name: &str, arguments: &[Id]) -> bool {
        name == "send" && arguments.len() > 1 && !self.is_symbol(self.program.resolve(arguments[0]))
    }

    fn is_symbol(&self, node: Id) -> bool {
        matches!(self.program[node], Node::Literal { value: Value::Symbol(_) })
    }

    fn add_call(&mut self, mut call: Call, arguments: &[Id], block: Option<Id>, span: Span) -> OpId {
        let program = self.program;
        call.arguments = self.items(arguments);
        call.is_certain = self.is_certain();
        call.refinements = self.refinements();
        call.has_keywords = arguments.last().is_some_and(|&last| program[last].kind() == Kind::Keywords);
        if let CallKind::Dynamic(name) = &mut call.kind {
            *name = call.arguments[0].value;
        }
        if let Some(Node::BlockPass { value }) = block.map(|block| program[block])
            && !self.is_symbol(value)
        {
            call.block = Some(self.operand(value));
        }
        let op = self.add_effect(Op::Call(Box::new(call)), span);
        self.unit.calls.push((op, self.statement));
        if let Some(block) = block {
            self.add_written_block(op, block);
        }
        op
    }

    /// A block and `&:name` come after their call, since they refer to it.
    fn add_written_block(&mut self, op: OpId, block: Id) {
        let closure = match self.program[block] {
            Node::BlockPass { value } if self.is_symbol(value) => self.symbol_closure(value, op),
            Node::BlockPass { .. } => return,
            _ => self.closure(block, Some(op)),
        };
        if let Some(call) = self.unit.body.call_mut(op) {
            call.block = Some(closure);
        }
    }

    /// A call that Ruby makes for the code that is written. That of `&:name` counts as spelled out.
    pub fn implied_call(&mut self, receiver: OpId, name: &str, arguments: &[OpId], node: Id) -> OpId {
        let call = Call {
            arguments: arguments.iter().copied().map(Item::single).collect(),
            is_implied: self.program[node].kind() != Kind::Literal,
            refinements: self.refinements(),
            ..Call::new(self.name(name), receiver)
        };
        let op = self.add(Op::Call(Box::new(call)), node);
        self.unit.calls.push((op, self.statement));
        self.accesses.effects.push((self.statement, op));
        op
    }
}
