//! Everything that becomes an `If`: conditionals, `&&`, `||` and `case` with `when`. Also flip-flops.

use super::Lowerer;
use super::destination::Dest;
use super::literals::Ids;
use super::order::Holds;
use crate::Error;
use crate::syntax::{MAX_DEPTH, span_of};
use lib_ruby_parser::Node as Syntax;
use lib_ruby_parser::nodes::Case;
use ril_ir::{Id, Kind, List, Node, RubyVersion, Span};

/// `if a && b` becomes an `If` within an `If` for up to this many operands. A longer chain stays flat.
const MAX_NESTED_OPERANDS: usize = 8;

impl Lowerer<'_, '_> {
    /// An operand that is truthy when the node is.
    pub(super) fn test(&mut self, node: &Syntax) -> Id {
        let node = Self::unwrapped(node);
        if as_logical(node).is_some() {
            let result = self.temporary(span_of(node));
            self.store_truth(node, result);
            return self.copy(result);
        }
        let operand = self.operand(node);
        self.testable(operand)
    }

    /// As a condition, a literal range is a flip-flop and a literal regular expression is a match.
    fn testable(&mut self, operand: Id) -> Id {
        let is_special = matches!(self.ir[operand].kind(), Kind::RangeLiteral | Kind::RegexpLiteral);
        if is_special { self.store_in_temporary(operand) } else { operand }
    }

    fn store_truth(&mut self, node: &Syntax, result: Id) {
        let node = Self::unwrapped(node);
        let Some((left, truth, right)) = as_logical(node) else {
            self.lower(node, Dest::Store(result));
            return;
        };
        self.nested(|it| {
            let (condition, at) = (it.test(left), span_of(node));
            let second = it.collect(|it| it.store_truth(right, result));
            let skip = it.collect(|it| it.store_boolean(!truth, result));
            it.emit_if(condition, truth, second, skip, at);
        });
    }

    pub(super) fn store_boolean(&mut self, truth: bool, target: Id) {
        let value = self.boolean(truth, self.ir.span(target));
        self.deliver(value, Dest::Store(target));
    }

    /// Runs `taken` when the condition's truth is `truth`, and else `other`.
    pub(super) fn emit_if(&mut self, condition: Id, truth: bool, taken: List, other: List, at: Span) {
        let (then_body, else_body) = if truth { (taken, other) } else { (other, taken) };
        self.emit(Node::If { condition, then_body, else_body }, at);
    }

    pub(super) fn conditional(&mut self, node: &Syntax, dest: Dest, at: Span) {
        let (condition, branches) = match node {
            Syntax::If(it) => (&*it.cond, [it.if_true.as_deref(), it.if_false.as_deref()]),
            Syntax::IfMod(it) => (&*it.cond, [it.if_true.as_deref(), it.if_false.as_deref()]),
            Syntax::IfTernary(it) => (&*it.cond, [Some(&*it.if_true), Some(&*it.if_false)]),
            _ => return,
        };
        let branch = |it: &mut Self, branch: Option<&Syntax>| match branch {
            Some(value) if matches!(node, Syntax::IfTernary(_)) => it.collect(|it| it.lower(value, dest)),
            Some(next)
                if it.source.slice(span_of(next)).starts_with(b"elsif")
                    && matches!(next, Syntax::If(_) | Syntax::IfMod(_)) =>
            {
                it.collect(|it| {
                    it.nested(|it| it.conditional(next, dest, Span { start: span_of(next).start, end: at.end }))
                })
            }
            _ => it.body(branch, dest, at),
        };
        let start = |branch: Option<&Syntax>| branch.map_or(u32::MAX, |it| span_of(it).start);
        let both = |it: &mut Self| {
            let (first, mut lists) = (usize::from(start(branches[1]) < start(branches[0])), [List::EMPTY; 2]);
            [first, 1 - first].into_iter().for_each(|index| lists[index] = branch(it, branches[index]));
            lists
        };
        let is_modifier = start(branches[0]).min(start(branches[1])) < span_of(condition).start;
        let early = is_modifier.then(|| both(self));
        let truth = branches[1].is_none();
        // The operands of a modifier that takes several lines stay together, so that they can keep their lines.
        let can_nest = dest.is_implicit()
            && branches[usize::from(truth)].is_none()
            && !(is_modifier && self.source.slice(at).contains(&b'\n'));
        let mut operands = if can_nest { chain(condition, truth) } else { vec![condition] };
        let last = operands.pop().unwrap_or(condition);
        self.within(&operands, truth, at, |it| {
            let condition = it.test(last);
            let [then_body, else_body] = early.unwrap_or_else(|| both(it));
            it.emit(Node::If { condition, then_body, else_body }, at);
        });
    }

    fn within(&mut self, conditions: &[&Syntax], truth: bool, at: Span, inner: impl FnOnce(&mut Self)) {
        let mut outer = Vec::new();
        for condition in conditions {
            outer.push((self.test(condition), self.out.len()));
        }
        inner(self);
        for (condition, start) in outer.into_iter().rev() {
            let body = self.ir.list(&self.out[start..]);
            self.out.truncate(start);
            self.emit_if(condition, truth, body, List::EMPTY, at);
        }
    }

    /// `left && right` when `truth`, and else `left || right`.
    pub(super) fn short_circuit(
        &mut self,
        left: &Syntax,
        truth: bool,
        right: &Syntax,
        dest: Dest,
        at: Span,
    ) -> Option<Id> {
        let left = if dest == Dest::Discard { self.test(left) } else { self.operand(left) };
        self.branch_on(left, truth, dest, at, |it, dest| _ = it.lower(right, dest))
    }

    /// Runs `second` when the truth of `first` is `truth`. Otherwise `first` is the value.
    pub(super) fn branch_on(
        &mut self,
        first: Id,
        truth: bool,
        dest: Dest,
        at: Span,
        second: impl FnOnce(&mut Self, Dest),
    ) -> Option<Id> {
        let first = if dest == Dest::Discard { self.testable(first) } else { self.rereadable(first) };
        self.branching(dest, at, |it, dest| {
            let skip = it.collect(|it| it.deliver_result(first, dest));
            let second = it.collect(|it| second(it, dest));
            it.emit_if(first, truth, second, skip, at);
        })
    }

    pub(super) fn case(&mut self, case: &Case, dest: Dest, at: Span) {
        if self.depth + case.when_bodies.len() > MAX_DEPTH {
            self.error = Some(Error::too_deep());
            return;
        }
        let mut holds = Holds::new();
        let subject = case.expr.as_deref().map(|subject| self.operand(subject)).map(|subject| {
            let subject = self.rereadable(subject);
            self.hold(subject, &mut holds)
        });
        let mut clauses = Vec::new();
        for (index, clause) in case.when_bodies.iter().enumerate() {
            let Syntax::When(when) = clause else { continue };
            let condition = self.when(subject, &when.patterns);
            let body = self.apart_from(&mut holds, |it| it.body(when.body.as_deref(), dest, at));
            let span = if index == 0 { at } else { Span { start: span_of(clause).start, end: at.end } };
            clauses.push((condition, body, span, self.out.len()));
        }
        self.apart_from(&mut holds, |it| {
            it.statements(case.else_body.as_deref(), dest, at);
            for (condition, then_body, span, end_of_test) in clauses.into_iter().rev() {
                let else_body = it.ir.list(&it.out[end_of_test..]);
                it.out.truncate(end_of_test);
                it.emit(Node::If { condition, then_body, else_body }, span);
            }
        });
        self.settle(holds);
    }

    /// Values that need no statements share one test. Each of the others runs only if those before it failed.
    fn when(&mut self, subject: Option<Id>, values: &[Syntax]) -> Id {
        let mut groups: Vec<(List, Ids, Span)> = Vec::new();
        for node in values {
            let is_plain_test = subject.is_none() && !matches!(node, Syntax::Splat(_));
            let (before, value) =
                self.collect_with(|it| if is_plain_test { it.test(node) } else { it.item(node, &mut Holds::new()) });
            match groups.last_mut() {
                Some((_, values, at)) if before.is_empty() && subject.is_some() => {
                    values.push(value);
                    *at = at.join(span_of(node));
                }
                _ => groups.push((before, Ids::from_slice(&[value]), span_of(node))),
            }
        }
        let mut earlier: Option<Id> = None;
        for (before, values, at) in groups {
            let (statements, condition) = self.collect_with(|it| {
                it.out.extend_from_slice(&it.ir[before]);
                if subject.is_none() && it.ir[values[0]].kind() != Kind::Splat {
                    return values[0];
                }
                let (target, values) = (it.temporary(at), it.ir.list(&values));
                it.emit(Node::When { target, subject, values }, at);
                target
            });
            earlier = Some(match earlier {
                None => {
                    self.out.extend_from_slice(&self.ir[statements]);
                    condition
                }
                Some(earlier) => self.either(earlier, statements, condition),
            });
        }
        earlier.unwrap_or_else(|| self.nil(Span::default()))
    }

    /// `first || (statements; second)` as a condition.
    fn either(&mut self, first: Id, statements: List, second: Id) -> Id {
        let at = self.ir.span(first).join(self.ir.span(second));
        let result = self.temporary(at);
        let then_body = self.collect(|it| it.store_boolean(true, result));
        let else_body = self.collect(|it| {
            it.out.extend_from_slice(&it.ir[statements]);
            it.deliver(second, Dest::Store(result))
        });
        self.emit(Node::If { condition: first, then_body, else_body }, at);
        result
    }

    pub(super) fn flip_flop(
        &mut self,
        from: Option<&Syntax>,
        to: Option<&Syntax>,
        exclusive: bool,
        dest: Dest,
        at: Span,
    ) -> Option<Id> {
        let sees_through_parentheses = self.source.ruby < RubyVersion(3, 3);
        let [from, to] = [from, to].map(|end| {
            let bare = if sees_through_parentheses { end.map(Self::unwrapped) } else { end };
            self.lazy(end.map_or(at, span_of), |it| match bare {
                None => it.nil(at),
                // An integer stands for the number of the last line that was read.
                Some(number @ Syntax::Int(_)) => {
                    let (at, number) = (span_of(number), it.operand(number));
                    let line = it.global("$.", at);
                    it.binary(number, "==", line, Dest::Operand, (at, at)).unwrap_or(number)
                }
                Some(end) => it.test(end),
            })
        });
        self.through_temporary(dest, at, |it, target| it.emit(Node::FlipFlop { target, from, to, exclusive }, at))
    }
}

/// The left operand, the truth that lets the right one run, and the right operand.
fn as_logical(node: &Syntax) -> Option<(&Syntax, bool, &Syntax)> {
    match node {
        Syntax::And(it) => Some((&it.lhs, true, &it.rhs)),
        Syntax::Or(it) => Some((&it.lhs, false, &it.rhs)),
        _ => None,
    }
}

/// The operands of a chain of `&&` when `truth`, and else of `||`.
fn chain(mut node: &Syntax, truth: bool) -> Vec<&Syntax> {
    let mut operands = Vec::new();
    while let Some((left, _, right)) = as_logical(Lowerer::unwrapped(node)).filter(|it| it.1 == truth)
        && operands.len() + 1 < MAX_NESTED_OPERANDS
    {
        operands.push(right);
        node = left;
    }
    operands.push(node);
    operands.reverse();
    operands
}
