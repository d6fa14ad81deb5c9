//! `begin`, `rescue`, `else` and `ensure`.

use super::Lowerer;
use super::destination::Dest;
use super::literals::Ids;
use crate::syntax::{span, span_of};
use lib_ruby_parser::Node as Syntax;
use lib_ruby_parser::nodes::{Rescue, RescueBody};
use ril_ir::{Id, List, Node, Span};

impl Lowerer<'_, '_> {
    /// `written` is the range from `begin` to `end`, if the source has them.
    pub(super) fn begin(&mut self, node: &Syntax, dest: Dest, written: Option<Span>) -> Option<Id> {
        let at = written.unwrap_or_else(|| self.extent(node));
        let (guarded, ensure) = match node {
            Syntax::Ensure(it) => (it.body.as_deref(), it.ensure.as_deref()),
            _ => (Some(node), None),
        };
        let emit = |it: &mut Self, dest| {
            let (body, rescues, else_body) = match guarded {
                Some(Syntax::Rescue(rescue)) => it.rescue(rescue, dest, at),
                _ => (it.body(guarded, dest, at), List::EMPTY, List::EMPTY),
            };
            let ensure_body = it.body(ensure, Dest::Discard, at);
            it.emit(Node::Begin { body, rescues, else_body, ensure_body }, at);
        };
        // `x = begin ... ensure ... end` writes `x` after the ensure clause has run. One `return` after it also saves
        // a copy of the clause for each branch, some of which Ruby 3.1 would miscompile.
        if ensure.is_some() && !dest.is_implicit() && !matches!(dest, Dest::Store(target) if self.is_temporary(target))
        {
            return self.through_temporary(dest, at, |it, target| emit(it, Dest::Store(target)));
        }
        self.branching(dest, at, emit)
    }

    fn rescue(&mut self, rescue: &Rescue, dest: Dest, at: Span) -> (List, List, List) {
        let has_else = rescue.else_l.is_some();
        let body = self.body(rescue.body.as_deref(), if has_else { Dest::Discard } else { dest }, at);
        let clauses = rescue.rescue_bodies.iter().filter_map(|clause| match clause {
            Syntax::RescueBody(it) => Some(self.rescue_clause(it, dest)),
            _ => None,
        });
        let clauses: Ids = clauses.collect();
        let else_body = self.collect(|it| match rescue.else_.as_deref() {
            None if has_else => {
                let nil = it.nil(at);
                it.deliver_result(nil, dest);
            }
            None => {}
            written => it.statements(written, dest, at),
        });
        (body, self.ir.list(&clauses), else_body)
    }

    fn rescue_clause(&mut self, clause: &RescueBody, dest: Dest) -> Id {
        let (at, keyword) = (self.clause_extent(clause), span(clause.keyword_l));
        let classes: Ids = match clause.exc_list.as_deref() {
            Some(Syntax::Array(list)) => list.elements.iter().map(|class| self.rescued_class(class)).collect(),
            _ => {
                let name = self.ir.names.intern("StandardError");
                Ids::from_slice(&[self.ir.add(Node::Constant { namespace: None, name, absolute: true }, keyword)])
            }
        };
        let mut pending = Vec::new();
        let target = clause.exc_var.as_deref().map(|variable| {
            let place = self.place(variable, None);
            self.direct_target(place, &mut pending)
        });
        target.inspect(|&target| self.note_write(target));
        let body = self.collect(|it| {
            it.write_pending(pending);
            it.statements(clause.body.as_deref(), dest, at);
        });
        let classes = self.ir.list(&classes);
        self.ir.add(Node::Rescue { classes, target, body }, at)
    }

    fn rescued_class(&mut self, node: &Syntax) -> Id {
        let at = span_of(node);
        let Syntax::Splat(splat) = node else { return self.lazy(at, |it| it.operand(node)) };
        let value = splat.value.as_deref().map(|value| match value {
            // Some versions of Ruby try the elements of a literal one by one, so it must stay a literal.
            Syntax::Array(list)
                if !list.elements.iter().any(|it| matches!(it, Syntax::Kwargs(_) | Syntax::Hash(_))) =>
            {
                let elements: Ids =
                    list.elements.iter().filter_map(|it| self.nested(|this| this.rescued_class(it))).collect();
                let elements = self.ir.list(&elements);
                self.ir.add(Node::ArrayLiteral { elements }, span_of(value))
            }
            _ => self.lazy(span_of(value), |it| it.operand(value)),
        });
        self.ir.add(Node::Splat { value }, at)
    }

    /// The range of a node. The two parsers disagree on clauses, so these are measured by their contents.
    pub(super) fn extent(&self, node: &Syntax) -> Span {
        let extent =
            |node: &Option<Box<Syntax>>| node.as_deref().map(|node| crate::syntax::descend(|| self.extent(node)));
        let parts = match node {
            Syntax::Ensure(it) => [extent(&it.body), Some(span(it.keyword_l)), extent(&it.ensure)],
            Syntax::Rescue(it) => {
                let clauses = it.rescue_bodies.iter().map(|clause| self.extent(clause)).reduce(Span::join);
                [it.body.as_deref().map(span_of), clauses, extent(&it.else_).or(it.else_l.map(span))]
            }
            Syntax::RescueBody(it) => return self.clause_extent(it),
            _ => return span_of(node),
        };
        parts.into_iter().flatten().reduce(Span::join).unwrap_or_default()
    }

    fn clause_extent(&self, clause: &RescueBody) -> Span {
        let last_class = match clause.exc_list.as_deref() {
            Some(Syntax::Array(list)) => list.elements.last(),
            _ => None,
        };
        let last = clause.body.as_deref().or(clause.exc_var.as_deref()).or(last_class);
        last.map(span_of).into_iter().fold(span(clause.keyword_l), Span::join)
    }
}
