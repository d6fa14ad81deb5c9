//! `raise`, `rescue` and `ensure`, and `throw`.

use super::Run;
use super::calls::Send;
use crate::code::{ClassNumber, Sort};
use crate::taint::place::Key;
use crate::taint::state::State;
use crate::taint::summary::{Exceptions, bound};
use crate::taint::value::{Reach, Value};
use ril_index::symbol::sym;
use ril_ir::{Id, Node};

/// A `begin` or a `catch` that is running.
pub struct Handler {
    node: Id,
    pub raised: Raised,
    retried: State,
}

/// All the ways on which exceptions come to one point.
#[derive(Default)]
pub struct Raised {
    pub state: State,
    pub exceptions: Exceptions,
}

impl Run<'_, '_> {
    /// For `raise` and `throw`.
    pub(super) fn run_raise(&mut self, send: &Send) -> Value {
        let arguments = self.all_arguments(&send.arguments);
        let places = &self.analysis.places;
        let objects = arguments.only(|atom| {
            atom.object().is_some_and(|place| places.sort(place) != Some(Sort::Text) && !self.is_module_object(place))
        });
        let mut value = self.flatten(&arguments, Reach::Content).with(&objects);
        if send.arguments.is_empty() {
            value.add(&self.exception);
        } else if !self.exception.is_empty() {
            let raised = self.allocate(send.node, 0, Sort::Other);
            self.write(&raised, Key::Field(sym("@cause")), &self.exception.clone());
            value.add(&raised);
        }
        let class = send.argument_nodes.first().and_then(|&first| self.class_of_exception(first));
        let value = self.passed(value, send.node);
        self.may_raise(class, &value);
        if send.links.functions.is_empty() {
            self.state = State::default();
        }
        Value::default()
    }

    /// For `Failed` and for `Failed.new`.
    fn class_of_exception(&self, node: Id) -> Option<ClassNumber> {
        let program = self.program;
        let constant = match program[program.resolve(node)] {
            Node::Call { receiver: Some(class), name, .. } if &program[name] == "new" => class,
            _ => node,
        };
        self.file.modules.get(&program.resolve(constant)).map(|module| module.instances)
    }

    /// Notes that the value may be raised or thrown from here.
    pub(super) fn may_raise(&mut self, class: Option<ClassNumber>, value: &Value) {
        let exceptions = match self.handlers.last_mut() {
            Some(handler) => {
                handler.raised.state.join(&self.state);
                &mut handler.raised.exceptions
            }
            None => &mut self.summary.raised,
        };
        if !value.is_empty() {
            let known = exceptions.entry(class).or_default();
            known.add(value);
            bound(known, &self.analysis.places);
        }
    }

    /// Runs `work`, and gives what is raised in it, and the state in which it retries.
    pub(super) fn catching(&mut self, node: Id, work: impl FnOnce(&mut Self)) -> (Raised, State) {
        self.handlers.push(Handler { node, raised: Raised::default(), retried: State::default() });
        self.may_raise(None, &Value::default());
        work(self);
        let handler = self.handlers.pop().expect("it was pushed above");
        (handler.raised, handler.retried)
    }

    /// Hands on what `catching` gave.
    pub(super) fn raise_again(&mut self, raised: Raised) {
        let current = std::mem::replace(&mut self.state, raised.state);
        self.may_raise(None, &Value::default());
        for (class, value) in &raised.exceptions {
            self.may_raise(*class, value);
        }
        self.state = current;
    }

    pub(super) fn run_retry(&mut self, statement: Id) {
        let program = self.program;
        let clause = program.ancestors(statement).find(|&around| matches!(program[around], Node::Rescue { .. }));
        let begin = clause.and_then(|clause| program.parent(clause));
        let state = std::mem::take(&mut self.state);
        if let Some(handler) = self.handlers.iter_mut().rfind(|handler| Some(handler.node) == begin) {
            handler.retried.join(&state);
        }
    }

    pub(super) fn run_begin(&mut self, statement: Id) {
        let Node::Begin { ensure_body, .. } = self.program[statement] else { return };
        if ensure_body.is_empty() {
            return self.run_with_rescues(statement);
        }
        let (mut raised, _) = self.catching(statement, |run| run.run_with_rescues(statement));
        let finished = std::mem::replace(&mut self.state, raised.state);
        self.run_list(ensure_body);
        raised.state = std::mem::replace(&mut self.state, finished);
        let has_jumps = self
            .program
            .subtree(statement)
            .any(|node| matches!(self.program[node], Node::Return { .. } | Node::Next { .. } | Node::Break { .. }));
        for exit in self.frames.iter_mut().flat_map(|frame| [&mut frame.next, &mut frame.broken]) {
            if has_jumps && exit.state.is_reached {
                exit.state.join(&raised.state);
            }
        }
        self.raise_again(raised);
        self.run_list(ensure_body);
    }

    fn run_with_rescues(&mut self, statement: Id) {
        let program = self.program;
        let Node::Begin { body, rescues, else_body, .. } = program[statement] else { return };
        let mut finished = State::default();
        let mut round = |run: &mut Self| {
            let (mut raised, _) = run.catching(statement, |run| run.run_list(body));
            run.run_list(else_body);
            finished.join(&run.state);
            let (raised_later, retried) = run.catching(statement, |run| {
                for &clause in &program[rescues] {
                    run.state.clone_from(&raised.state);
                    run.run_rescue(clause, &mut raised.exceptions);
                    finished.join(&run.state);
                }
            });
            run.raise_again(raised);
            run.raise_again(raised_later);
            run.state = retried;
        };
        if program.subtree(statement).any(|node| matches!(program[node], Node::Retry {})) {
            self.repeat(round);
        } else {
            round(self);
        }
        self.state = finished;
    }

    /// Takes out the exceptions that the clause surely rescues.
    fn run_rescue(&mut self, clause: Id, exceptions: &mut Exceptions) {
        let program = self.program;
        let Node::Rescue { classes, target, body } = program[clause] else { return };
        let rescued: Vec<Option<ClassNumber>> =
            program[classes].iter().map(|&class| self.class_of_exception(class)).collect();
        let mut exception = Value::default();
        exceptions.retain(|&raised, value| {
            let verdicts: Vec<Option<bool>> = rescued.iter().map(|&class| self.code.is_a(raised?, class?)).collect();
            if verdicts.iter().any(|&is_a| is_a != Some(false)) {
                exception.add(value);
            }
            !verdicts.contains(&Some(true))
        });
        let outer = std::mem::replace(&mut self.exception, exception.clone());
        self.deliver(clause, target, exception.into());
        self.run_list(body);
        self.exception = outer;
    }
}
