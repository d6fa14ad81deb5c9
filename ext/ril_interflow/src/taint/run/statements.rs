//! Statements, and how control passes between them.

use super::{Frame, Run, with_stack};
use crate::taint::state::{Binding, Verdict};
use crate::taint::summary::Outlet;
use crate::taint::value::{Atom, Reach, Value};
use ril_ir::{Category, Id, List, Node};
use std::sync::atomic::Ordering;

impl Run<'_, '_> {
    pub(super) fn run_list(&mut self, list: List) {
        let (program, around) = (self.program, self.statement);
        for &statement in &program[list] {
            if !self.state.is_reached || self.analysis.cancelled.load(Ordering::Relaxed) {
                break;
            }
            self.statement = statement;
            self.budget = self.budget.saturating_sub(1);
            with_stack(|| self.run_statement(statement));
        }
        self.statement = around;
    }

    fn run_statement(&mut self, statement: Id) {
        let node = self.program[statement];
        if !matches!(node, Node::Call { .. } | Node::Super { .. } | Node::Yield { .. }) {
            self.check_statement_as_sink(statement);
        }
        match node {
            Node::Assign { target, value } => self.run_assign(statement, target, value),
            Node::Destructure { targets, value } => {
                let value = self.operand(value);
                self.deliver(statement, Some(targets), value.into());
            }
            Node::Evaluate { value } => _ = self.operand(value),
            Node::Call { target, .. }
            | Node::Super { target, .. }
            | Node::Yield { target, .. }
            | Node::For { target, .. } => {
                let result = self.run_call(statement);
                self.deliver(statement, target, result);
            }
            Node::Lambda { target, block } => {
                let closure = self.closure(block);
                self.run_if_unvisited(block);
                self.deliver(statement, target, closure.into());
            }
            Node::If { condition, then_body, else_body } => self.run_if(condition, then_body, else_body),
            Node::When { target, subject, values } => {
                let verdict = self.run_when(subject, values);
                self.deliver(statement, Some(target), Binding { value: Value::default(), verdict });
            }
            Node::Match { subject, clauses, else_body, exhaustive } => {
                self.run_match(subject, clauses, (!exhaustive).then_some(else_body));
            }
            Node::While { condition, body, .. } => self.run_while(statement, condition, body),
            Node::Begin { .. } => self.run_begin(statement),
            Node::Return { value } | Node::Next { value } | Node::Break { value } => self.run_jump(statement, value),
            Node::Redo {} => self.run_redo(),
            Node::Retry {} => self.run_retry(statement),
            Node::FlipFlop { target, from, to, .. } => {
                self.perhaps(|run| [from, to].map(|condition| run.operand(condition)));
                self.deliver(statement, Some(target), Binding::default());
            }
            Node::BeginBlock { body } => self.run_list(body),
            Node::EndBlock { block } => self.run_if_unvisited(block),
            _ => self.deliver(statement, node.target(), Binding::default()),
        }
    }

    /// For a matcher that is given nodes of any kind.
    fn check_statement_as_sink(&mut self, statement: Id) {
        let (program, site) = (self.program, self.site(statement));
        if self.analysis.rules.sinks.of_node(self.code, site).is_empty() {
            return;
        }
        let is_input = |&child: &Id| {
            let is_operand = program[child].kind().schema().category == Category::Operand;
            is_operand && !program.is_stored(child) && !matches!(program[child], Node::Lazy { .. })
        };
        for input in program.children(statement).filter(is_input) {
            let value = self.operand(input);
            let taints = self.flatten(&value, Reach::All);
            self.emit(Outlet::Sink(site), &taints);
        }
    }

    /// Gives the statement's result to its target.
    pub(super) fn deliver(&mut self, statement: Id, target: Option<Id>, result: Binding) {
        let Some(target) = target.filter(|_| self.state.is_reached) else { return };
        let result = self.result_of(statement, result);
        self.assign(target, result);
    }

    fn result_of(&mut self, statement: Id, mut result: Binding) -> Binding {
        let (rules, site) = (self.analysis.rules, self.site(statement));
        if !rules.sanitizers.of_node(self.code, site).is_empty() {
            result.value = Value::default();
        } else if !rules.sources.of_node(self.code, site).is_empty() {
            result.value.add(&Value::of(Atom::Source(site)));
        }
        result.value = self.passed(result.value, statement);
        for subjects in result.verdict.lists() {
            subjects.extend(
                self.state.cleaned.iter().filter(|cleaned| !subjects.contains(cleaned)).cloned().collect::<Vec<_>>(),
            );
        }
        result
    }

    fn run_assign(&mut self, statement: Id, target: Id, value: Id) {
        let mut binding = self.binding(value);
        if let Some(truth) = self.program.assigned_truth(statement) {
            binding.verdict = Verdict::always(truth);
        }
        self.deliver(statement, Some(target), binding);
    }

    fn run_if(&mut self, condition: Id, then_body: List, else_body: List) {
        let verdict = self.binding(condition).verdict;
        let before = self.state.clone();
        self.assume(&verdict, true);
        self.run_list(then_body);
        let after_then = std::mem::replace(&mut self.state, before);
        self.assume(&verdict, false);
        self.run_list(else_body);
        self.state.join(&after_then);
    }

    fn run_while(&mut self, statement: Id, condition: Id, body: List) {
        let is_endless = matches!(self.program[condition], Node::Literal { value } if value.is_truthy());
        let body_first = matches!(self.program[statement], Node::While { body_first: true, .. });
        let index = self.frames.len();
        self.frames.push(Frame::new(statement));
        self.repeat(|run| {
            if body_first {
                run.run_round(index, body);
            }
            let verdict = run.binding(condition).verdict;
            if !is_endless {
                let staying = run.state.clone();
                run.assume(&verdict, false);
                run.jump_to(index, true, &Binding::default());
                run.state = staying;
            }
            run.assume(&verdict, true);
            if !body_first {
                run.run_round(index, body);
            }
        });
        self.state = self.frames.pop().map(|frame| frame.broken.state).unwrap_or_default();
    }

    /// Runs the body of the loop or the block of a frame, up to where `next` leads. Gives what `next` is given.
    pub(super) fn run_round(&mut self, frame: usize, body: List) -> Binding {
        self.run_list(body);
        if self.frames[frame].wants_redo {
            self.state.join(&self.frames[frame].next.state);
            self.repeat(|run| {
                run.run_list(body);
                run.state.join(&run.frames[frame].next.state);
            });
        }
        let next = std::mem::take(&mut self.frames[frame].next);
        self.state.join(&next.state);
        next.binding
    }

    fn run_jump(&mut self, statement: Id, value: Option<Id>) {
        let nil = Binding { value: Value::default(), verdict: Verdict::always(false) };
        let binding = value.map_or(nil, |value| self.binding(value));
        let binding = self.result_of(statement, binding);
        match self.program[statement] {
            Node::Return { .. } => self.jump_to(self.returning_frame(statement), false, &binding),
            node => self.jump_to(self.frames.len() - 1, matches!(node, Node::Break { .. }), &binding),
        }
    }

    /// That of the nearest lambda around the statement, or else that of the function.
    fn returning_frame(&self, statement: Id) -> usize {
        let is_left = |frame: &Frame| self.program.encloses(frame.node, statement) && self.is_lambda(frame.node);
        self.frames.iter().rposition(is_left).unwrap_or(0)
    }

    pub(super) fn jump_to(&mut self, frame: usize, is_break: bool, binding: &Binding) {
        let state = std::mem::take(&mut self.state);
        if !state.is_reached {
            return;
        }
        // An `ensure` on the way sees this state too.
        if let Some(handler) = self.handlers.last_mut() {
            handler.raised.state.join(&state);
        }
        let frame = &mut self.frames[frame];
        (if is_break { &mut frame.broken } else { &mut frame.next }).add(&state, binding);
    }

    fn run_redo(&mut self) {
        let frame = self.frames.len() - 1;
        self.frames[frame].wants_redo = true;
        self.jump_to(frame, false, &Binding::default());
    }
}
