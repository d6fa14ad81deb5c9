//! Pattern matching. Ruby's own matcher runs the patterns, so they stay a tree.

use super::Lowerer;
use super::destination::Dest;
use super::literals::Ids;
use crate::syntax::{span, span_of};
use lib_ruby_parser::Node as Syntax;
use lib_ruby_parser::nodes::CaseMatch;
use ril_ir::{Id, List, Node, Span};

impl Lowerer<'_, '_> {
    pub(super) fn case_match(&mut self, case: &CaseMatch, dest: Dest, at: Span) {
        let subject = self.operand(&case.expr);
        let mut clauses = Ids::new();
        for node in &case.in_bodies {
            let Syntax::InPattern(clause) = node else { continue };
            let pattern = self.pattern(&clause.pattern);
            let guard = clause.guard.as_deref().and_then(|guard| self.guard(guard));
            let end = clause.body.as_deref().map_or(self.ir.span(guard.unwrap_or(pattern)), span_of).end;
            let clause_at = Span { start: span_of(node).start, end };
            let body = self.body(clause.body.as_deref(), dest, clause_at);
            clauses.push(self.ir.add(Node::In { pattern, guard, body }, clause_at));
        }
        let exhaustive = case.else_l.is_none();
        let written = case.else_body.as_deref().filter(|body| !matches!(body, Syntax::EmptyElse(_)));
        let else_body = if exhaustive { List::EMPTY } else { self.body(written, dest, at) };
        let clauses = self.ir.list(&clauses);
        self.emit(Node::Match { subject, clauses, else_body, exhaustive }, at);
    }

    /// `value => pattern` when `exhaustive`, and else `value in pattern`.
    pub(super) fn single_match(
        &mut self,
        value: &Syntax,
        node: &Syntax,
        exhaustive: bool,
        dest: Dest,
        at: Span,
    ) -> Option<Id> {
        let (subject, pattern) = (self.operand(value), self.pattern(node));
        let emit = |it: &mut Self, body, else_body| {
            let clause = it.ir.add(Node::In { pattern, guard: None, body }, it.ir.span(pattern));
            let clauses = it.ir.list(&[clause]);
            it.emit(Node::Match { subject, clauses, else_body, exhaustive }, at);
        };
        if exhaustive {
            emit(self, List::EMPTY, List::EMPTY);
            return self.deliver_nil(dest, at);
        }
        self.branching(dest, at, |it, dest| {
            let [body, else_body] = [true, false].map(|truth| {
                let value = it.boolean(truth, at);
                it.collect(|it| it.deliver_result(value, dest))
            });
            emit(it, body, else_body);
        })
    }

    fn guard(&mut self, node: &Syntax) -> Option<Id> {
        let (condition, truth) = match node {
            Syntax::IfGuard(it) => (&it.cond, true),
            Syntax::UnlessGuard(it) => (&it.cond, false),
            _ => return None,
        };
        Some(self.lazy(span_of(condition), |it| {
            let condition = it.test(condition);
            match it.ir[condition] {
                _ if !truth => it.negated(condition),
                // The clause binds its variables before the guard reads one.
                Node::Local { .. } if !it.is_temporary(condition) => it.store_in_temporary(condition),
                _ => condition,
            }
        }))
    }

    fn pattern(&mut self, node: &Syntax) -> Id {
        let node = Self::unwrapped(node);
        let at = span_of(node);
        let pattern = self.nested(|it| match node {
            Syntax::ConstPattern(outer) => {
                let constant = it.operand(&outer.const_);
                it.structure(&outer.pattern, Some(constant), at)
            }
            _ => it.structure(node, None, at),
        });
        self.ir.add(pattern.unwrap_or(Node::ArrayPattern { constant: None, elements: List::EMPTY }), at)
    }

    fn structure(&mut self, node: &Syntax, constant: Option<Id>, at: Span) -> Node {
        match node {
            Syntax::ArrayPattern(it) => self.array_pattern(constant, &it.elements, None),
            Syntax::FindPattern(it) => self.array_pattern(constant, &it.elements, None),
            Syntax::ArrayPatternWithTail(it) => self.array_pattern(constant, &it.elements, Some(at)),
            Syntax::HashPattern(it) => self.hash_pattern(constant, &it.elements),
            Syntax::MatchVar(_) => Node::CapturePattern { pattern: None, target: self.binding(node) },
            Syntax::MatchAs(it) => {
                Node::CapturePattern { pattern: Some(self.pattern(&it.value)), target: self.binding(&it.as_) }
            }
            Syntax::MatchAlt(_) => {
                let (mut left, mut nodes) = (node, Vec::new());
                while let Syntax::MatchAlt(it) = left {
                    nodes.push(&*it.rhs);
                    left = &it.lhs;
                }
                let alternatives: Ids =
                    [left].into_iter().chain(nodes.into_iter().rev()).map(|it| self.pattern(it)).collect();
                Node::AlternativePattern { alternatives: self.ir.list(&alternatives) }
            }
            _ => {
                let value = Self::unwrapped(if let Syntax::Pin(pin) = node { &pin.var } else { node });
                Node::ValuePattern { value: self.lazy(span_of(value), |it| it.operand(value)) }
            }
        }
    }

    fn array_pattern(&mut self, constant: Option<Id>, nodes: &[Syntax], trailing_comma: Option<Span>) -> Node {
        let element = |node: &Syntax| match node {
            Syntax::MatchRest(rest) => {
                let value = rest.name.as_deref().map(|name| self.binding(name));
                self.ir.add(Node::Splat { value }, span_of(node))
            }
            _ => self.pattern(node),
        };
        let mut elements: Ids = nodes.iter().map(element).collect();
        elements.extend(trailing_comma.map(|at| self.ir.add(Node::Splat { value: None }, at)));
        Node::ArrayPattern { constant, elements: self.ir.list(&elements) }
    }

    fn hash_pattern(&mut self, constant: Option<Id>, nodes: &[Syntax]) -> Node {
        let mut entries = Ids::new();
        for node in nodes {
            let entry = match node {
                Syntax::Pair(it) => Node::Pair { key: self.operand(&it.key), value: self.pattern(&it.value) },
                Syntax::MatchVar(it) => {
                    let (key, target) = (self.symbol(&it.name, span(it.name_l)), self.binding(node));
                    Node::Pair {
                        key,
                        value: self.ir.add(Node::CapturePattern { pattern: None, target }, span(it.name_l)),
                    }
                }
                Syntax::MatchRest(it) => Node::DoubleSplat { value: it.name.as_deref().map(|name| self.binding(name)) },
                _ => continue,
            };
            entries.push(self.ir.add(entry, span_of(node)));
        }
        let exact = matches!(nodes.last(), Some(Syntax::MatchNilPattern(_)));
        Node::HashPattern { constant, entries: self.ir.list(&entries), exact }
    }

    fn binding(&mut self, node: &Syntax) -> Id {
        let Syntax::MatchVar(variable) = node else { return self.temporary(span_of(node)) };
        let target = self.local(&variable.name, span(variable.name_l));
        self.note_write(target);
        target
    }
}
