//! What binds variables from a value that comes in: parameters and patterns.

use super::builder::Builder;
use super::*;
use ril_ir::{Id, List, Node};

impl Builder<'_> {
    pub fn parameters(&mut self, parameters: List) {
        let program = self.program;
        for &id in &program[parameters] {
            // The one parameter of `for` is its target.
            let (kind, variable, pattern) = match program[id] {
                Node::Parameter { role, variable, pattern, .. } => (role, variable, pattern),
                _ => (ParameterKind::Required, None, Some(id)),
            };
            let local = variable.and_then(|it| program.local(it));
            let name = self.name(local.map_or("", |it| program.variable_name(it)));
            let routine = self.top().routine as usize;
            let op = self.add(Op::Parameter(self.unit.body.routines[routine].parameters.len()), variable.unwrap_or(id));
            self.unit.body.routines[routine].parameters.push(Parameter { kind, name, op });
            self.note_parameter(id, variable, op);
            variable.into_iter().chain(pattern).for_each(|target| self.store(target, op));
            self.accesses.parameters.extend(local.map(|local| (local, (id, op))));
        }
    }

    pub fn clause(&mut self, pattern: Id) {
        let subject = self.program.parent(self.statement).and_then(|it| match self.program[it] {
            Node::Match { subject, .. } => self.value_of(subject),
            _ => None,
        });
        let subject = subject.unwrap_or_else(|| self.add(Op::Unknown, pattern));
        self.pattern(pattern, subject);
    }

    /// Gives what the value is if it matches.
    fn pattern(&mut self, id: Id, value: OpId) -> OpId {
        let program = self.program;
        match program[id] {
            Node::ValuePattern { value: expected } => self.matching(value, expected),
            Node::CapturePattern { pattern, target } => {
                let matched = pattern.map_or(value, |it| self.pattern(it, value));
                self.store(target, matched);
                matched
            }
            Node::AlternativePattern { alternatives } => {
                let each = program[alternatives].iter().map(|&it| self.pattern(it, value)).collect();
                self.add(Op::Join(each), id)
            }
            Node::ArrayPattern { constant, elements: parts } | Node::HashPattern { constant, entries: parts, .. } => {
                let matched = constant.map_or(value, |it| self.matching(value, it));
                let name =
                    if matches!(program[id], Node::ArrayPattern { .. }) { "deconstruct" } else { "deconstruct_keys" };
                let keys = (name != "deconstruct").then(|| self.literal(ClassId::NIL, None));
                let whole = self.implied_call(matched, name, keys.as_slice(), id);
                let mut index = Some(0);
                program[parts].iter().for_each(|&part| self.part(part, whole, &mut index));
                matched
            }
            _ => value,
        }
    }

    fn part(&mut self, id: Id, whole: OpId, index: &mut Option<i32>) {
        let (pattern, key) = match self.program[id] {
            Node::Splat { value } => {
                *index = None;
                let rest = self.rest_of(whole, id);
                return value.into_iter().for_each(|target| self.store(target, rest));
            }
            Node::DoubleSplat { value } => {
                let rest = self.add(Op::Hash([(None, whole)].into()), id);
                return value.into_iter().for_each(|target| self.store(target, rest));
            }
            Node::Pair { key, value } => (value, self.text_of(key).map(|it| Key::Symbol(self.name(&it)))),
            _ => (id, std::mem::replace(index, index.map(|it| it + 1)).map(Key::Index)),
        };
        let element = self.add(Op::Element { of: whole, key }, id);
        self.pattern(pattern, element);
    }

    fn matching(&mut self, value: OpId, expected: Id) -> OpId {
        let test = Test::Case { values: [self.operand(expected)].into(), is_exact: true };
        self.add(Op::Narrow { value, test, truth: true }, expected)
    }
}
