//! Calls that raise unless a value is as they say: the assertions of tests, and Sorbet's casts.
//!
//! They are known by their names alone, so they serve only to keep a cop silent.

use super::Values;
use crate::type_hints;
use ril_ir::{Id, Node, Program, Value};
use smallvec::{SmallVec, smallvec};

/// Operands, and what each can be once the call has returned.
type Claims = SmallVec<[(Id, Values); 2]>;

pub(super) fn claims(program: &Program, call: Id) -> Claims {
    let Node::Call { receiver, name, arguments, .. } = program[call] else { return Claims::new() };
    let (name, arguments) = (&program[name], &program[arguments]);
    if let Some(("must" | "must_because", &[value, ..])) = type_hints::sorbet_call(program, call) {
        return smallvec![(value, Values::NOT_NIL)];
    }
    if let Some((value, false)) = type_hints::typed_value(program, call) {
        return smallvec![(value, Values::NOT_NIL)];
    }
    if let Some(subject) = receiver.and_then(|receiver| subject_of_expectation(program, receiver, name, arguments)) {
        return smallvec![(subject, Values::NOT_NIL)];
    }
    of_assertion(program, name, arguments)
}

/// `assert x`, `refute_nil x` and their kin.
fn of_assertion(program: &Program, name: &str, arguments: &[Id]) -> Claims {
    let is_nil = |operand: Id| program[operand] == Node::Literal { value: Value::Nil };
    let Some((holds, test)) = split_assertion(name) else { return Claims::new() };
    match (holds, test, arguments) {
        (_, "", &[condition, ..]) => smallvec![(condition, Values::with_truth(holds))],
        (false, "_nil" | "_empty" | "_blank", &[value, ..]) => smallvec![(value, Values::NOT_NIL)],
        (_, "_equal" | "_same", &[expected, actual, ..]) if is_nil(expected) != holds => {
            smallvec![(actual, Values::NOT_NIL)]
        }
        (true, "_kind_of" | "_instance_of" | "_match", &[_, value, ..]) => smallvec![(value, Values::NOT_NIL)],
        (_, "_predicate", &[value, question, ..]) => {
            let asks_for_nil = matches!(program.source.slice(program.span(question)), b":nil?" | b":blank?");
            if asks_for_nil != holds { smallvec![(value, Values::NOT_NIL)] } else { Claims::new() }
        }
        (_, "_includes" | "_empty" | "_operator", &[value, ..]) | (true, "_respond_to" | "_present", &[value, ..]) => {
            smallvec![(value, Values::NOT_NIL)]
        }
        _ => Claims::new(),
    }
}

/// Whether the assertion says that its test holds, and the rest of its name.
fn split_assertion(name: &str) -> Option<(bool, &str)> {
    let denied = name.strip_prefix("refute").or_else(|| name.strip_prefix("assert_not"));
    denied.map(|test| (false, test)).or_else(|| Some((true, name.strip_prefix("assert")?)))
}

/// The `x` of `expect(x).not_to be_nil`, `x.should be_a(A)` or `_(x).wont_be_nil`, if `nil` would fail it.
fn subject_of_expectation(program: &Program, receiver: Id, name: &str, arguments: &[Id]) -> Option<Id> {
    let (holds, accepts_nil) = match name {
        "to" | "should" => (true, matcher_accepts_nil(program, *arguments.first()?)?),
        "not_to" | "to_not" | "should_not" => (false, matcher_accepts_nil(program, *arguments.first()?)?),
        _ if name.starts_with("must_") => (true, accepts_nil(program, &name["must_".len()..], arguments)),
        _ if name.starts_with("wont_") => (false, accepts_nil(program, &name["wont_".len()..], arguments)),
        _ => return None,
    };
    if holds == accepts_nil {
        return None;
    }
    match program[program.resolve(receiver)] {
        Node::Call { receiver: None, name, arguments, .. } if matches!(&program[name], "expect" | "_" | "value") => {
            program[arguments].first().copied()
        }
        _ => (!matches!(name, "to" | "not_to" | "to_not")).then_some(receiver),
    }
}

fn matcher_accepts_nil(program: &Program, matcher: Id) -> Option<bool> {
    let Node::Call { name, arguments, .. } = program[program.resolve(matcher)] else { return None };
    Some(accepts_nil(program, &program[name], &program[arguments]))
}

fn accepts_nil(program: &Program, matcher: &str, arguments: &[Id]) -> bool {
    match (matcher, arguments) {
        ("be_nil" | "be_falsey" | "be_falsy" | "be_blank", _) => true,
        ("be" | "eq" | "eql" | "equal", &[expected]) => program[expected] == Node::Literal { value: Value::Nil },
        _ => false,
    }
}
