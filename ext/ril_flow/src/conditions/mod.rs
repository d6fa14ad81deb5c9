//! The one reading of conditions: which value a test is about, and what it asks of that value.
//!
//! Nilness, the cops and type inference all start from a [`Test`], and differ only in how far they trust the answer.

mod branches;

pub use branches::{Branches, Proof};

use ril_ir::{Id, Node, Program};
use smallvec::{SmallVec, smallvec};

/// A question about one operand.
#[derive(Clone, Debug, PartialEq)]
pub struct Test {
    pub subject: Id,
    pub predicate: Predicate,
    /// A truthy result means that the predicate does not hold, as with `!` and `!=`.
    pub is_negated: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Predicate {
    Truthy,
    /// The test of `&.`, which asks no method.
    IsNil,
    /// `nil?`, which null objects answer too.
    SaysNil,
    /// `==`, `eql?` or `equal?` with this operand.
    Equals(Id),
    /// `is_a?` or `kind_of?` with this class.
    IsA(Id),
    InstanceOf(Id),
    /// One of these operands is `===` to the subject.
    Matches(SmallVec<[Id; 2]>),
    /// `respond_to?` with this name.
    RespondsTo(Id),
}

impl Test {
    /// What a call, a `when`, an `in` clause or the test of `&.` asks.
    pub fn of(program: &Program, node: Id) -> Option<Self> {
        match program[node] {
            Node::IsNil { value } => Some(Self::new(value, Predicate::IsNil)),
            Node::When { subject, values, .. } => Some(Self::new(subject?, Predicate::Matches(program[values].into()))),
            Node::In { pattern, .. } => {
                let Node::Match { subject, .. } = program[program.parent(node)?] else { return None };
                Some(Self::new(subject, Predicate::Matches(expected_by(program, pattern)?)))
            }
            Node::Call { receiver: Some(receiver), name, arguments, block: None, .. } => {
                Self::of_call(receiver, &program[name], &program[arguments])
            }
            _ => None,
        }
    }

    fn of_call(receiver: Id, name: &str, arguments: &[Id]) -> Option<Self> {
        let predicate = match (name, arguments) {
            ("===", &[value]) => return Some(Self::new(value, Predicate::Matches(smallvec![receiver]))),
            ("!", []) => Predicate::Truthy,
            ("nil?", []) => Predicate::SaysNil,
            ("==" | "!=" | "eql?" | "equal?", &[other]) => Predicate::Equals(other),
            ("is_a?" | "kind_of?", &[class]) => Predicate::IsA(class),
            ("instance_of?", &[class]) => Predicate::InstanceOf(class),
            ("respond_to?", &[method]) => Predicate::RespondsTo(method),
            _ => return None,
        };
        Some(Self { subject: receiver, predicate, is_negated: matches!(name, "!" | "!=") })
    }

    fn new(subject: Id, predicate: Predicate) -> Self {
        Self { subject, predicate, is_negated: false }
    }
}

impl Predicate {
    /// The classes or patterns that the subject is held against.
    pub fn patterns(&self) -> Option<&[Id]> {
        match self {
            Self::IsA(class) | Self::InstanceOf(class) => Some(std::slice::from_ref(class)),
            Self::Matches(patterns) => Some(patterns),
            _ => None,
        }
    }
}

/// The patterns of which one must match for the whole to match. `A | (B => b)` has `A` and `B`.
pub(crate) fn alternatives(program: &Program, pattern: Id) -> SmallVec<[Id; 2]> {
    let mut found = SmallVec::new();
    let mut pending: SmallVec<[Id; 4]> = smallvec![pattern];
    while let Some(pattern) = pending.pop() {
        match program[pattern] {
            Node::CapturePattern { pattern: Some(inner), .. } => pending.push(inner),
            Node::AlternativePattern { alternatives } => pending.extend(program[alternatives].iter().rev().copied()),
            _ => found.push(pattern),
        }
    }
    found
}

/// The operands of which one is `===` to whatever matches the pattern.
fn expected_by(program: &Program, pattern: Id) -> Option<SmallVec<[Id; 2]>> {
    let expected = |alternative: Id| match program[alternative] {
        Node::ValuePattern { value } => Some(value),
        Node::ArrayPattern { constant, .. } | Node::HashPattern { constant, .. } => constant,
        _ => None,
    };
    alternatives(program, pattern).into_iter().map(expected).collect()
}
