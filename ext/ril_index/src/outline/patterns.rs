//! What the patterns of `in` bind. Each gives what its subject is if it matches.

use super::builder::Builder;
use super::{Key, Op, OpId, Test};
use crate::symbol::ClassId;
use ril_ir::{Id, Node};

impl Builder<'_> {
    pub fn clause(&mut self, pattern: Id) {
        let subject = match self.program.parent(self.statement).map(|holder| self.program[holder]) {
            Some(Node::Match { subject, .. }) => self.value_of(subject),
            _ => None,
        };
        let subject = subject.unwrap_or_else(|| self.add(Op::Unknown, pattern));
        self.pattern(pattern, subject);
    }

    fn pattern(&mut self, node: Id, subject: OpId) -> OpId {
        let program = self.program;
        match program[node] {
            Node::ValuePattern { value } => self.matched_by(value, subject),
            Node::CapturePattern { pattern, target } => {
                let matched = pattern.map_or(subject, |pattern| self.pattern(pattern, subject));
                self.store(target, matched);
                matched
            }
            Node::AlternativePattern { alternatives } => {
                let each = program[alternatives].iter().map(|&pattern| self.pattern(pattern, subject)).collect();
                self.add(Op::Join(each), node)
            }
            Node::ArrayPattern { constant, elements } => {
                let matched = constant.map_or(subject, |constant| self.matched_by(constant, subject));
                let array = self.implied_call(matched, "deconstruct", &[], node);
                self.array_pattern(&program[elements], array);
                matched
            }
            Node::HashPattern { constant, entries, .. } => {
                let matched = constant.map_or(subject, |constant| self.matched_by(constant, subject));
                let keys = self.literal(ClassId::NIL, None);
                let hash = self.implied_call(matched, "deconstruct_keys", &[keys], node);
                self.hash_pattern(&program[entries], hash);
                matched
            }
            _ => subject,
        }
    }

    fn array_pattern(&mut self, elements: &[Id], array: OpId) {
        self.unpack(elements, array, |builder, pattern, element| {
            builder.pattern(pattern, element);
        });
    }

    fn hash_pattern(&mut self, entries: &[Id], hash: OpId) {
        for &entry in entries {
            match self.program[entry] {
                Node::Pair { key, value: pattern } => {
                    let key = self.name_in(key).map(Key::Symbol);
                    let element = self.add(Op::Element { of: hash, key }, entry);
                    self.pattern(pattern, element);
                }
                Node::DoubleSplat { value: target } => {
                    let rest = self.add(Op::Hash([(None, hash)].into()), entry);
                    if let Some(target) = target {
                        self.store(target, rest);
                    }
                }
                _ => {}
            }
        }
    }

    fn matched_by(&mut self, expected: Id, subject: OpId) -> OpId {
        let pattern = self.operand(expected);
        self.compare(pattern, subject, expected);
        let test = Test::Case { values: [pattern].into(), is_exact: true };
        self.add(Op::Narrow { value: subject, test, truth: true }, expected)
    }

    /// Adds the `===` of a `when` or an `in`, unless the pattern is a literal or is named like a class.
    pub fn compare(&mut self, pattern: OpId, subject: OpId, node: Id) {
        let program = self.program;
        let is_plain = match program[program.resolve(node)] {
            Node::Constant { name, .. } => program[name].contains(char::is_lowercase),
            Node::Splat { .. } => true,
            _ => matches!(self.unit.body[pattern], Op::Literal { .. } | Op::Pattern { .. } | Op::Range(_)),
        };
        if !is_plain {
            self.implied_call(pattern, "===", &[subject], node);
        }
    }
}
