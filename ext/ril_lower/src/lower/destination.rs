//! Where the value of an expression goes. Passing that down lets `x = a.b` write `x` with no temporary.

use super::Lowerer;
use ril_ir::{Id, Kind, Node, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dest {
    Discard,
    /// Nowhere, but it must be the value of the last statement that runs, as at the end of a class body.
    Last,
    /// Back to the caller, as an operand.
    Operand,
    Store(Id),
    Return,
    Next,
}

impl Dest {
    /// Whether a statement that has the value in Ruby needs nothing more.
    pub fn is_implicit(self) -> bool {
        matches!(self, Dest::Discard | Dest::Last)
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn deliver(&mut self, value: Id, dest: Dest) -> Option<Id> {
        let span = self.ir.span(value);
        match dest {
            Dest::Operand => return Some(value),
            Dest::Discard | Dest::Last => self.emit(Node::Evaluate { value }, span),
            Dest::Store(target) => self.emit(Node::Assign { target, value }, self.stored_span(Some(target), span)),
            Dest::Return => self.emit(Node::Return { value: Some(value) }, span),
            Dest::Next => self.emit(Node::Next { value: Some(value) }, span),
        };
        None
    }

    /// Delivers a value that the source does not spell out, so that discarding it takes no statement.
    pub(super) fn deliver_result(&mut self, value: Id, dest: Dest) -> Option<Id> {
        if dest == Dest::Discard { None } else { self.deliver(value, dest) }
    }

    /// Delivers the `nil` that Ruby gives by itself.
    pub(super) fn deliver_nil(&mut self, dest: Dest, span: Span) -> Option<Id> {
        if dest.is_implicit() {
            return None;
        }
        let nil = self.nil(span);
        self.deliver(nil, dest)
    }

    /// Emits a statement that has an optional target.
    pub(super) fn produce(&mut self, dest: Dest, span: Span, statement: impl FnOnce(Option<Id>) -> Node) -> Option<Id> {
        let target = match dest {
            Dest::Discard | Dest::Last => None,
            Dest::Store(target) => Some(target),
            _ => return self.through_temporary(dest, span, |it, target| it.emit(statement(Some(target)), span)),
        };
        self.emit(statement(target), self.stored_span(target, span));
        None
    }

    /// Emits statements whose branches each deliver a value. Only a local can be written from inside them: any other
    /// store may raise, and a `rescue` among them must not see that.
    pub(super) fn branching(&mut self, dest: Dest, span: Span, emit: impl FnOnce(&mut Self, Dest)) -> Option<Id> {
        if dest == Dest::Operand || matches!(dest, Dest::Store(target) if self.ir[target].kind() != Kind::Local) {
            return self.through_temporary(dest, span, |it, target| emit(it, Dest::Store(target)));
        }
        emit(self, dest);
        None
    }

    pub(super) fn through_temporary<R>(
        &mut self,
        dest: Dest,
        span: Span,
        write: impl FnOnce(&mut Self, Id) -> R,
    ) -> Option<Id> {
        let temporary = self.temporary(span);
        write(self, temporary);
        let value = self.copy(temporary);
        self.deliver_result(value, dest)
    }

    /// A second node like `id`, which can be replaced on its own.
    pub(super) fn copy(&mut self, id: Id) -> Id {
        self.ir.add(self.ir[id], self.ir.span(id))
    }

    /// In `x = a.b` the call covers the whole assignment. In `x = c ? a.b : d` it covers only itself.
    fn stored_span(&self, target: Option<Id>, span: Span) -> Span {
        let Some(target) = target.filter(|&it| !self.is_temporary(it)).map(|it| self.ir.span(it)) else { return span };
        let between = self.source.slice(Span { start: target.end, end: span.start });
        if target.end <= span.start && between.iter().all(|byte| b" \t\r\n\\=|&".contains(byte)) {
            target.join(span)
        } else {
            span
        }
    }
}
