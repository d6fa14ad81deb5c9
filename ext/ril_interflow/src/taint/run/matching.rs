//! `case`, with `when` and with `in`.

use super::{Run, with_stack};
use crate::code::Sort;
use crate::taint::place::Key;
use crate::taint::state::{State, Verdict};
use crate::taint::value::Value;
use ril_ir::{Id, List, Node};

impl Run<'_, '_> {
    pub(super) fn run_when(&mut self, subject: Option<Id>, values: List) -> Verdict {
        let program = self.program;
        let Some(subject) = subject else {
            return match program[values] {
                [only] => self.binding(only).verdict,
                _ => Verdict::default(),
            };
        };
        let tested = self.operand(subject);
        let mut all_clean = true;
        for &value in &program[values] {
            all_clean &= self.test_case(value, &tested);
        }
        if all_clean { self.cleaning(subject) } else { Verdict::default() }
    }

    /// Runs `value === tested`, and gives whether what passes is clean.
    fn test_case(&mut self, node: Id, tested: &Value) -> bool {
        let program = self.program;
        let node = if let Node::Splat { value: Some(list) } = program[node] { list } else { node };
        let value = self.operand(node);
        if let Some(patterns) = self.patterns_in(&value) {
            self.state.last_match = self.match_data(node, &value, tested);
            return patterns.iter().all(|pattern| pattern.is_anchored && pattern.is_harmless);
        }
        match program[program.resolve(node)] {
            Node::Literal { .. } => true,
            Node::RangeLiteral { .. } => self.is_range_of_numbers(node),
            Node::Constant { name, .. } if program[name].contains(char::is_lowercase) => self.is_inert_class(node),
            Node::Constant { .. } | Node::ArrayLiteral { .. } => self.is_plain_data(&value),
            _ => false,
        }
    }

    /// Without an `else_body`, no match raises.
    pub(super) fn run_match(&mut self, subject: Id, clauses: List, else_body: Option<List>) {
        let (program, tested) = (self.program, self.operand(subject));
        let mut finished = State::default();
        for &clause in &program[clauses] {
            let Node::In { pattern, guard, body } = program[clause] else { continue };
            let mut unmatched = self.state.clone();
            let tested = self.passed(tested.clone(), clause);
            let is_clean = self.run_pattern(pattern, &tested);
            unmatched.join(&self.state);
            if is_clean {
                self.assume(&self.cleaning(subject), true);
            }
            if let Some(guard) = guard {
                let verdict = self.binding(guard).verdict;
                unmatched.join(&self.state);
                self.assume(&verdict, true);
            }
            self.run_list(body);
            finished.join(&std::mem::replace(&mut self.state, unmatched));
        }
        match else_body {
            Some(body) => self.run_list(body),
            None => self.state = State::default(),
        }
        self.state.join(&finished);
    }

    /// Writes the variables of the pattern, and gives whether what matches is clean.
    fn run_pattern(&mut self, pattern: Id, tested: &Value) -> bool {
        let program = self.program;
        with_stack(|| match program[pattern] {
            Node::ValuePattern { value } => self.test_case(value, tested),
            Node::AlternativePattern { alternatives } => {
                program[alternatives].iter().filter(|&&alternative| !self.run_pattern(alternative, tested)).count() == 0
            }
            Node::CapturePattern { pattern: inner, target } => {
                let is_clean = inner.is_some_and(|inner| self.run_pattern(inner, tested));
                let value = if is_clean { self.allocate(pattern, 0, Sort::Text) } else { tested.clone() };
                self.assign(target, value.into());
                is_clean
            }
            Node::ArrayPattern { elements: parts, .. } | Node::HashPattern { entries: parts, .. } => {
                self.run_part_patterns(&program[parts], tested);
                false
            }
            Node::Local { .. } => {
                self.assign(pattern, tested.clone().into());
                false
            }
            _ => false,
        })
    }

    fn run_part_patterns(&mut self, parts: &[Id], tested: &Value) {
        let mut has_positions = true;
        for (&part, index) in parts.iter().zip(0..) {
            let (pattern, value) = match self.program[part] {
                Node::Splat { value: rest } | Node::DoubleSplat { value: rest } => {
                    has_positions = false;
                    (rest, self.copy_of(part, 0, Sort::Other, tested))
                }
                Node::Pair { key, value } => (Some(value), self.read(tested, self.key_of(key))),
                _ => (Some(part), self.read(tested, if has_positions { Key::Index(index) } else { Key::Any })),
            };
            if let Some(pattern) = pattern {
                self.run_pattern(pattern, &value);
            }
        }
    }
}
