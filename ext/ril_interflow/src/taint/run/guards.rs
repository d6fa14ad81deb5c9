//! Tests that leave a value nothing to carry, such as `ALLOWED.include?(order)`.
//!
//! A test gives a verdict about a subject, which is an expression. The verdict travels with the boolean, through
//! variables and out of methods, until a branch assumes it.

use super::Run;
use super::calls::Send;
use crate::code::Sort;
use crate::taint::place::Key;
use crate::taint::state::{Base, Subject, Verdict};
use crate::taint::value::{Atom, Reach, Value};
use ril_index::symbol::{Sym, sym};
use ril_ir::{Id, Node, Value as Literal};
use smallvec::SmallVec;

/// What is left of a text after one of these is enough to vouch for it.
const SPELLINGS: [&str; 8] = ["to_s", "to_str", "to_sym", "intern", "downcase", "upcase", "strip", "presence"];
const INERT_CLASSES: [&str; 7] = ["Integer", "Float", "Numeric", "Rational", "NilClass", "TrueClass", "FalseClass"];
const MAX_STEPS: usize = 6;

impl Run<'_, '_> {
    /// The verdict of a library's method.
    pub(super) fn verdict_of_call(&mut self, send: &Send) -> Verdict {
        let (receiver, argument) = (send.receiver_node, send.argument_nodes.first().copied());
        let first = send.arguments.first();
        match send.name {
            "!" => send.receiver_verdict.clone().negated(),
            "==" | "eql?" | "equal?" | "casecmp?" => self.equality(send),
            "!=" => self.equality(send).negated(),
            "include?" | "member?" | "key?" | "has_key?" | "value?" | "has_value?" => {
                self.listed(argument, &send.receiver)
            }
            "exclude?" => self.listed(argument, &send.receiver).negated(),
            "in?" => self.listed(receiver, &first),
            "cover?" if receiver.is_some_and(|range| self.is_range_of_numbers(range)) => {
                self.listed(argument, &send.receiver)
            }
            "is_a?" | "kind_of?" | "instance_of?" if argument.is_some_and(|class| self.is_inert_class(class)) => {
                self.listed(receiver, &Value::default())
            }
            "=~" | "match?" | "match" | "===" => self.matched(send),
            "!~" => self.matched(send).negated(),
            "nil?" | "empty?" | "blank?" => self.listed(receiver, &Value::default()),
            "present?" => self.listed(receiver, &Value::default()).negated(),
            _ => Verdict::default(),
        }
    }

    fn equality(&mut self, send: &Send) -> Verdict {
        let other = send.arguments.first();
        if self.is_plain_data(&other) {
            self.listed(send.receiver_node, &other)
        } else {
            self.listed(send.argument_nodes.first().copied(), &send.receiver)
        }
    }

    /// For a test that the node equals the list or a member of it.
    fn listed(&mut self, node: Option<Id>, list: &Value) -> Verdict {
        match node {
            Some(node) if self.is_plain_data(list) => self.cleaning(node),
            _ => Verdict::default(),
        }
    }

    fn matched(&mut self, send: &Send) -> Verdict {
        let sides =
            [(&send.receiver, send.argument_nodes.first().copied()), (&send.arguments.first(), send.receiver_node)];
        for (regexp, text) in sides {
            if let (Some(patterns), Some(text)) = (self.patterns_in(regexp), text)
                && patterns.iter().all(|pattern| pattern.is_anchored && pattern.is_harmless)
            {
                return self.cleaning(text);
            }
        }
        Verdict::default()
    }

    /// Whether no caller so far can have tainted anything in it, and it is no test of its own.
    pub(super) fn is_plain_data(&mut self, value: &Value) -> bool {
        let is_test = |(atom, _)| matches!(atom, Atom::Closure(..) | Atom::Pattern(_));
        !value.iter().any(is_test) && self.flatten(value, Reach::Content).is_empty()
    }

    pub(super) fn is_inert_class(&self, node: Id) -> bool {
        matches!(self.program[node], Node::Constant { name, .. } if INERT_CLASSES.contains(&&self.program[name]))
    }

    pub(super) fn is_range_of_numbers(&self, node: Id) -> bool {
        let program = self.program;
        let Node::RangeLiteral { from, to, .. } = program[program.resolve(node)] else { return false };
        from.into_iter()
            .chain(to)
            .any(|end| matches!(program[end], Node::Literal { value: Literal::Integer(_) | Literal::Float(_) }))
    }

    /// The verdict that the node is clean if the test is true.
    pub(super) fn cleaning(&self, mut node: Id) -> Verdict {
        let program = self.program;
        let mut subjects = Vec::from_iter(self.subject(node));
        while let Some(inner) = self.respelled(node) {
            subjects.extend(self.subject(inner));
            node = inner;
        }
        // In `if (name = value) == "a"`, both are tested.
        if let Some(copied) = program.temporary(node).and_then(|temporary| program.origin(temporary)) {
            subjects.extend(self.subject(copied));
        }
        subjects.dedup();
        Verdict::cleaning(subjects)
    }

    fn respelled(&self, node: Id) -> Option<Id> {
        let program = self.program;
        match program[self.meaning(node)] {
            Node::Call { receiver, name, .. } if SPELLINGS.contains(&&program[name]) => receiver,
            _ => None,
        }
    }

    /// What a temporary stands for, also where `&.` may leave it nil.
    fn meaning(&self, node: Id) -> Id {
        let (program, node) = (self.program, self.program.resolve(node));
        let origin = program.temporary(node).and_then(|temporary| program.origin(temporary));
        let is_after_nil_test = |&call: &Id| {
            matches!(program.parent(call).map(|parent| program[parent]),
                Some(Node::If { condition, .. }) if matches!(program[condition], Node::IsNil { .. }))
        };
        origin.filter(is_after_nil_test).unwrap_or(node)
    }

    pub(super) fn subject(&self, node: Id) -> Option<Subject> {
        let program = self.program;
        let mut steps = SmallVec::<[Sym; 2]>::new();
        let mut next = Some(node);
        let base = loop {
            let Some(node) = next else { break Base::This };
            match program[self.meaning(node)] {
                Node::SelfValue {} => break Base::This,
                Node::Local { name } if !program.is_temporary(name) => break Base::Variable(name),
                Node::InstanceVariable { name } | Node::GlobalVariable { name } | Node::Constant { name, .. } => {
                    steps.push(sym(&program[name]));
                    break Base::This;
                }
                Node::Call { receiver, name, arguments, block: None, .. } if steps.len() < MAX_STEPS => {
                    steps.push(self.step(&program[name], &program[arguments])?);
                    next = receiver;
                }
                _ => return None,
            }
        };
        steps.reverse();
        Some(Subject { base, steps })
    }

    /// None unless the call gives the same each time. One without arguments goes by the name of its field.
    pub(super) fn step(&self, name: &str, arguments: &[Id]) -> Option<Sym> {
        match (name, arguments) {
            ("shift" | "pop" | "next" | "gets" | "read" | "readline" | "sample" | "delete" | "deq", _) => None,
            (_, []) => Some(sym(&format!("@{name}"))),
            ("[]" | "fetch" | "dig", _) => arguments.iter().try_fold(sym("[]"), |step, &key| match self.key_of(key) {
                Key::Named(name) => Some(step.and(name)),
                Key::Index(index) => Some(step.nth(index as usize)),
                _ => None,
            }),
            _ => None,
        }
    }

    pub(super) fn is_cleaned(&self, node: Id) -> bool {
        !self.state.cleaned.is_empty()
            && self.subject(node).is_some_and(|subject| self.state.cleaned.contains(&subject))
    }

    pub(super) fn assume(&mut self, verdict: &Verdict, truth: bool) {
        for subject in verdict.on(truth) {
            self.clean(subject);
        }
    }

    pub(super) fn clean(&mut self, subject: &Subject) {
        if !self.state.is_reached || self.state.cleaned.contains(subject) {
            return;
        }
        self.state.cleaned.push(subject.clone());
        let text = self.allocate(self.statement, CLEANED, Sort::Text);
        match (subject.base, &subject.steps[..]) {
            (Base::Variable(variable), []) => {
                // An empty list is still that list, and may be filled.
                let mut binding = self.variable(variable);
                let places = &self.analysis.places;
                let is_collection = |place| places.sort(place).is_some_and(|sort| sort != Sort::Text);
                let is_list = |atom| matches!(atom, Atom::Object(place) if is_collection(place));
                binding.value = binding.value.only(is_list).with(&text);
                self.state.set(variable, binding);
            }
            (Base::This, &[field]) => self.settle(&self.this.clone(), Key::Field(field), &text),
            _ => {}
        }
    }
}

/// The part of a statement's allocations that stands for a cleaned text.
const CLEANED: u32 = u32::MAX;
