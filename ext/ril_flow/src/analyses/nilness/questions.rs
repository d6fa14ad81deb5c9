//! Recognises the same test when it comes twice.
//!
//! Nothing makes a method give the same answer twice. So this serves only to keep a cop silent, and never proves
//! anything.

use super::Values;
use crate::{Predicate, Test};
use ril_ir::{Id, Kind, Node, Program, ScopeId, Value};
use rustc_hash::{FxHashMap, FxHashSet};
use std::fmt::Write;

const MAX_DEPTH: usize = 6;

#[derive(Default)]
pub(super) struct Questions {
    /// The question that a statement or an operand asks.
    asked: FxHashMap<Id, u32>,
    indexes: FxHashMap<String, u32>,
    /// The questions whose answers can matter again.
    recurring: FxHashSet<u32>,
    /// One place that asks each question.
    examples: Vec<Id>,
    /// The questions that mention each variable, by the variable's text.
    mentioning: FxHashMap<String, Vec<u32>>,
}

impl Questions {
    pub fn new(program: &Program, scope: ScopeId) -> Self {
        let mut questions = Self::default();
        for &statement in &program[scope].statements {
            let Node::If { condition, .. } = program[statement] else { continue };
            let mut test = Some(condition);
            while let Some(id) = test.take().and_then(|it| asker(program, it)) {
                let (mut text, mut variables) = (String::new(), Vec::new());
                match Test::of(program, id) {
                    Some(Test { subject, predicate: Predicate::Truthy, .. }) => test = Some(subject),
                    _ if spell(program, id, 0, &mut text, &mut variables).is_some() => {
                        let known = questions.indexes.get(&text).copied();
                        let recurs = known.is_some() || text.starts_with("empty?") || text.starts_with("any?");
                        let index = known.unwrap_or_else(|| questions.add(id, text, variables));
                        questions.recurring.extend(recurs.then_some(index));
                        questions.asked.insert(id, index);
                    }
                    _ => {}
                }
            }
        }
        questions
    }

    fn add(&mut self, example: Id, text: String, variables: Vec<String>) -> u32 {
        let index = self.examples.len() as u32;
        self.examples.push(example);
        self.indexes.insert(text, index);
        variables.into_iter().for_each(|variable| self.mentioning.entry(variable).or_default().push(index));
        index
    }

    pub fn asked_by(&self, id: Id) -> Option<u32> {
        self.asked.get(&id).copied()
    }

    pub fn recurs(&self, question: u32) -> bool {
        self.recurring.contains(&question)
    }

    /// The question `receiver.name`, if the scope asks it.
    pub fn about(&self, program: &Program, receiver: Id, name: &str) -> Option<u32> {
        let mut text = (!self.indexes.is_empty()).then(|| format!("{name}("))?;
        spell(program, receiver, 1, &mut text, &mut Vec::new())?;
        self.indexes.get(&(text + ")")).copied()
    }

    /// The questions whose answers change when `target` is assigned `value`, with the new answers.
    pub fn after_store(&self, program: &Program, target: Id, value: Option<Id>) -> impl Iterator<Item = (u32, Values)> {
        let key =
            (!self.mentioning.is_empty() && program.temporary(target).is_none()).then(|| variable_key(program, target));
        let changed = key.flatten().and_then(|key| self.mentioning.get(&key)).into_iter().flatten();
        changed.map(move |&index| {
            let answer = value.and_then(|value| answer(program, self.examples[index as usize], target, value));
            (index, answer.map_or(Values::ANY, Values::with_truth))
        })
    }
}

/// The statement or the operand that a condition's truth comes from.
pub(super) fn asker(program: &Program, condition: Id) -> Option<Id> {
    match program[condition] {
        Node::IsNil { value } => asker(program, value),
        Node::Local { name } if program.is_temporary(name) => match program[program.origin(name)?] {
            Node::Assign { value, .. } => asker(program, value),
            _ => program.origin(name),
        },
        Node::Local { .. } | Node::Literal { .. } => None,
        _ => Some(condition),
    }
}

fn variable_key(program: &Program, id: Id) -> Option<String> {
    match program[id] {
        Node::Local { name } => Some(format!("%{}", name.index())),
        Node::InstanceVariable { name } | Node::ClassVariable { name } | Node::GlobalVariable { name } => {
            Some(program[name].into())
        }
        _ => None,
    }
}

/// Writes a text that is equal for equal tests.
fn spell(program: &Program, id: Id, depth: usize, text: &mut String, variables: &mut Vec<String>) -> Option<()> {
    let id = program.resolve(id);
    match program[id] {
        _ if depth > MAX_DEPTH || program.temporary(id).is_some() => return None,
        Node::Call { name, block: None, .. } | Node::Constant { name, .. } => text.push_str(&program[name]),
        Node::Literal { value: Value::Symbol(it) } => write!(text, ":{:?}", &program[it]).ok()?,
        Node::Literal { value: Value::String(it) } => write!(text, "{:?}", &program[it]).ok()?,
        Node::Literal { value } => write!(text, "{value:?}").ok()?,
        ref other
            if matches!(other.kind(), Kind::When | Kind::SelfValue | Kind::RegexpLiteral | Kind::ArrayLiteral) =>
        {
            text.push_str(other.kind().schema().name);
        }
        _ => {
            variables.push(variable_key(program, id)?);
            text.push_str(variables.last()?);
        }
    }
    text.push('(');
    for child in program.children(id).filter(|&child| Some(child) != program[id].target()) {
        spell(program, child, depth + 1, text, variables)?;
    }
    text.push(')');
    Some(())
}

/// `None` unless both are literals.
pub(super) fn same_literal(program: &Program, a: Id, b: Id) -> Option<bool> {
    let (Node::Literal { value: a }, Node::Literal { value: b }) = (program[a], program[b]) else { return None };
    Some(match (a, b) {
        (Value::Symbol(a), Value::Symbol(b)) | (Value::String(a), Value::String(b)) => program[a] == program[b],
        _ => a == b,
    })
}

/// The answer once the variable holds a literal, for a question that compares it with literals.
fn answer(program: &Program, question: Id, target: Id, value: Id) -> Option<bool> {
    let literal = |id: Id| if let Node::Literal { value } = program[id] { Some(value) } else { None };
    let is_target = |id: Id| program[program.resolve(id)] == program[target];
    let number = |value| if let Value::Integer(it) = value { program[it].parse::<i64>().ok() } else { None };
    match program[question] {
        _ if program[question] == program[target] => Some(literal(value)?.is_truthy()),
        Node::When { subject: Some(subject), values, .. } if is_target(subject) => {
            program[values].iter().try_fold(false, |any, &it| Some(any || same_literal(program, it, value)?))
        }
        Node::Call { receiver: Some(receiver), name, arguments, .. } if is_target(receiver) => {
            match (&program[name], &program[arguments]) {
                ("zero?", []) => Some(number(literal(value)?)? == 0),
                ("positive?", []) => Some(number(literal(value)?)? > 0),
                (operator @ ("==" | "!="), &[other]) => {
                    Some(same_literal(program, value, other)? == (operator == "=="))
                }
                (operator @ ("<" | "<=" | ">" | ">="), &[other]) => {
                    let order = number(literal(value)?)?.cmp(&number(literal(other)?)?);
                    Some(if order.is_eq() {
                        operator.ends_with('=')
                    } else {
                        order.is_lt() == operator.starts_with('<')
                    })
                }
                _ => None,
            }
        }
        _ => None,
    }
}
