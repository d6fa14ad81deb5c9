//! The code around a call that expects it to fail.

use ril_ir::{Id, Node, Program};

/// How many nodes around a call are searched for one that guards it.
const MAX_GUARD_DEPTH: usize = 64;

/// Whether the scope rescues the call's failure, has asked what exists, or is a test that wants it to raise.
pub(super) fn is_guarded(program: &Program, scope: Id, call: Id) -> bool {
    let is_error_of_call = |class: Id| match program[class] {
        Node::Constant { name, .. } => matches!(&program[name], "NoMethodError" | "NameError" | "ArgumentError"),
        _ => false,
    };
    let guards = |holder: Id| match program[holder] {
        Node::Defined { .. } => true,
        Node::Begin { rescues, .. } => {
            program[rescues].iter().any(|&clause| clause > call && program.parts(clause).any(is_error_of_call))
        }
        Node::Call { name, .. } => program[name].starts_with("assert_raise") || is_expected_to_raise(program, holder),
        _ => false,
    };
    program.ancestors(call).take_while(|&holder| holder > scope).take(MAX_GUARD_DEPTH).any(guards)
}

/// For the receiver in `expect { ... }.to raise_error` and in `_ { ... }.must_raise`.
fn is_expected_to_raise(program: &Program, holder: Id) -> bool {
    let is_matcher = |operand: Id| {
        let text = program.source.slice(program.span(program.resolve(operand)));
        text.starts_with(b"raise_error") || text.starts_with(b"raise_exception")
    };
    match program.user_of(holder).map(|user| program[user]) {
        Some(Node::Call { name, arguments, .. }) => match (&program[name], &program[arguments]) {
            ("to", &[matcher, ..]) => is_matcher(matcher),
            (name, _) => name == "must_raise",
        },
        _ => false,
    }
}
