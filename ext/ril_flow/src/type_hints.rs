//! What a file tells its type checker: Sorbet's sigil and its `T`, and the RBS comment after an assignment.

use ril_ir::{Id, Node, Program, Source, Span};

/// Whether Sorbet checks the types of the file.
pub(crate) fn is_type_checked(source: &Source) -> bool {
    let level = |comment: &Span| {
        Some(source.slice(*comment).strip_prefix(b"#")?.trim_ascii().strip_prefix(b"typed:")?.trim_ascii())
    };
    matches!(source.comments.iter().find_map(level), Some(b"true" | b"strict" | b"strong"))
}

/// The name and the arguments, if the statement calls a method of `T`.
pub(crate) fn sorbet_call(program: &Program, statement: Id) -> Option<(&str, &[Id])> {
    let Node::Call { receiver: Some(receiver), name, arguments, .. } = program[statement] else { return None };
    let Node::Constant { namespace: None, name: constant, .. } = program[program.resolve(receiver)] else {
        return None;
    };
    let is_t = &program[constant] == "T";
    is_t.then(|| (&program[name], &program[arguments]))
}

/// The value that `T.let` or `T.cast` hands on, and whether the type that it is given admits `nil`.
pub(crate) fn typed_value(program: &Program, statement: Id) -> Option<(Id, bool)> {
    let ("let" | "cast" | "assert_type!", &[value, declared, ..]) = sorbet_call(program, statement)? else {
        return None;
    };
    let declared = program.source.text(program.span(program.resolve(declared)));
    let admits_nil =
        declared.starts_with("T.nilable") || declared.starts_with("T.any") && declared.contains("NilClass");
    Some((value, admits_nil))
}

/// The text of the `#:` comment that follows the offset on its line.
pub(crate) fn comment_after(source: &Source, offset: u32) -> Option<&[u8]> {
    let rest = source.slice(Span { start: offset, end: source.line_span(source.line(offset)).end });
    let text = rest.trim_ascii_start().strip_prefix(b"#:")?;
    let is_rdoc_directive = text.first().is_some_and(u8::is_ascii_lowercase) && text.trim_ascii_end().ends_with(b":");
    (!is_rdoc_directive).then(|| text.trim_ascii())
}

/// The `#:` comment of the assignment that stores into the `Local`.
fn comment_of(program: &Program, local: Id) -> Option<&[u8]> {
    comment_after(&program.source, program.assignment_to(local)?.value.end)
}

/// Whether the store gives its variable a type, with `T.let` or a comment.
pub(crate) fn declares_type(program: &Program, local: Id) -> bool {
    let by_call =
        program.parent(local).is_some_and(|statement| matches!(sorbet_call(program, statement), Some(("let", _))));
    by_call || comment_of(program, local).is_some()
}

/// Whether a comment says that what is stored into the `Local` is not to be taken for `nil`.
pub(crate) fn is_cast_from_nil(program: &Program, local: Id) -> bool {
    comment_of(program, local).is_some_and(rules_out_nil)
}

pub(crate) fn rules_out_nil(comment: &[u8]) -> bool {
    let declared = comment.strip_prefix(b"as ").unwrap_or(comment);
    let admits_nil = |member: &[u8]| member.trim_ascii() == b"nil" || member.trim_ascii().ends_with(b"?");
    !declared.split(|&byte| byte == b'|').any(admits_nil)
}

/// Whether the type checker has proved that no run gets past the statement.
pub(crate) fn is_absurd(program: &Program, statement: Id) -> bool {
    matches!(sorbet_call(program, statement), Some(("absurd", _)))
        || comment_after(&program.source, program.span(statement).end) == Some(b"absurd")
}
