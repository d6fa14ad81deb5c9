//! Removes a dead store from the source, where what remains is what its author would have written.
//!
//! The effects and the value of the code around it stay. Where that would leave a value that nothing uses, an empty
//! body or lines out of place, there is no correction.

use super::call_names::{builds_a_value, is_query};
use super::dead_stores::DeadStores;
use super::layout::{self, Continuation, Edits};
use crate::type_hints;
use ril_ir::{Assignment, Id, Kind, Node, Placement, Program, Source, Span, ValueShape};

pub(super) fn fix(dead: &DeadStores<'_>, local: Id) -> Option<Edits> {
    let program = dead.program;
    if !dead.dependents(local)?.is_empty() || layout::is_aligned(&program.source, program.span(local).start) {
        return None;
    }
    if let Some(assignment) = program.assignment_to(local) {
        return without_assignment(dead, local, assignment);
    }
    let statement = program.ancestors(local).find(|&ancestor| program[ancestor].is_statement())?;
    match program[statement].kind() {
        Kind::Rescue => without_exception_variable(program, statement, local),
        Kind::Destructure | Kind::Block => with_underscore(dead, statement, local),
        _ => None,
    }
}

fn without_exception_variable(program: &Program, clause: Id, local: Id) -> Option<Edits> {
    let (source, start) = (&*program.source, program.span(clause).start);
    let before = source.slice(Span { start, end: program.span(local).start });
    let kept = before.trim_ascii_end().strip_suffix(b"=>")?.trim_ascii_end().len();
    let removed = Span { start: start + kept as u32, end: program.span(local).end };
    layout::is_on_one_line(source, removed).then(|| vec![(removed, String::new())])
}

fn with_underscore(dead: &DeadStores<'_>, statement: Id, local: Id) -> Option<Edits> {
    let (program, source) = (dead.program, &*dead.program.source);
    let (target, name) = (program.span(local), format!("_{}", program.variable_name(program.local(local)?)));
    let is_variable =
        program[program.scope_of(local)].variables.iter().any(|&other| program.variable_name(other) == name);
    let is_method =
        program.ids().any(|id| matches!(program[id], Node::Call { name: called, .. } if program[called] == name));
    let growth = dead.targets.iter().filter(|other| source.line(other.start) == source.line(target.start)).count();
    let moves_alignment = program[statement].kind() == Kind::Destructure
        && layout::continuation(source, program.span(statement)) != Some(Continuation::ByStatement);
    let keeps_nothing = program[statement].kind() == Kind::Destructure
        && program.stores(statement).iter().all(|&store| dead.targets.contains(&program.span(store)));
    if is_variable
        || is_method
        || moves_alignment
        || keeps_nothing
        || layout::may_overflow(source, target.start, growth)
    {
        return None;
    }
    Some(vec![(target, name)])
}

fn without_assignment(dead: &DeadStores<'_>, local: Id, assignment: Assignment) -> Option<Edits> {
    let (program, source) = (dead.program, &*dead.program.source);
    let between = source.text(Span { start: assignment.target.end, end: assignment.value.start });
    let operator = between.trim().strip_suffix('=').filter(|operator| !operator.contains(['#', '\\']))?;
    let is_unused = assignment.placement == Placement::Statement
        || assignment.placement == Placement::Result && result_is_ignored(program, local);
    match (operator, assignment.placement) {
        ("", Placement::Operand) => within_expression(source, assignment),
        ("", Placement::Statement) if assignment.shape == ValueShape::Inert => {
            without_statement(dead, local, assignment)
        }
        ("", _) if is_unused && !is_worth_a_statement(program, local, assignment) => None,
        ("", _) => value_alone(program, local, assignment),
        (_, Placement::Result) if !is_unused => as_operation(source, assignment, operator),
        _ => None,
    }
}

/// Whether the store ends a method or a block whose value is never used.
fn result_is_ignored(program: &Program, local: Id) -> bool {
    let ignores = |id: Id| match (program[id], program.parent(id).map(|parent| program[parent])) {
        (Node::Def { name, .. }, _) => Some(&program[name] == "initialize" || program[name].ends_with('=')),
        (Node::Block { .. }, Some(Node::Call { name, .. })) => {
            Some(program[name].starts_with("each") || matches!(&program[name], "tap" | "times" | "loop"))
        }
        (Node::Block { .. }, holder) => Some(holder.is_some_and(|holder| holder.kind() == Kind::For)),
        _ => None,
    };
    program.ancestors(local).find_map(ignores).unwrap_or(true)
}

/// Whether the value is a call that may be made for its effect.
fn is_worth_a_statement(program: &Program, local: Id, assignment: Assignment) -> bool {
    let is_idle = |statement: Id| {
        is_query(program, statement)
            || builds_a_value(program, statement)
            || type_hints::sorbet_call(program, statement).is_some()
    };
    matches!(assignment.shape, ValueShape::Call | ValueShape::Command) && !program.parent(local).is_some_and(is_idle)
}

/// `x = f(a)` becomes `f(a)`.
fn value_alone(program: &Program, local: Id, assignment: Assignment) -> Option<Edits> {
    let (source, Assignment { target, value, shape, .. }) = (&*program.source, assignment);
    let left = Span { start: target.start, end: value.start };
    if layout::is_on_one_line(source, value) {
        if shape == ValueShape::List {
            return Some(vec![(left, "[".into()), (Span { start: value.end, end: value.end }, "]".into())]);
        }
        let ends_line = source.line_span(source.line(value.end)).end == value.end;
        return (layout::is_on_one_line(source, left) || ends_line).then(|| vec![(left, String::new())]);
    }
    if !layout::is_on_one_line(source, left) || matches!(shape, ValueShape::List | ValueShape::Compound) {
        return None;
    }
    let mut edits = vec![(left, String::new())];
    if layout::continuation(source, value)? == Continuation::ByValue {
        if has_text_across_lines(program, local, value) {
            return None;
        }
        edits.extend(layout::outdent(source, value, left.end - left.start));
    }
    Some(edits)
}

/// The spaces at the start of a line within a string belong to the string.
fn has_text_across_lines(program: &Program, local: Id, value: Span) -> bool {
    let source = &*program.source;
    let is_text = |id: Id| matches!(program[id].kind(), Kind::Literal | Kind::Interpolation | Kind::RegexpLiteral);
    let crosses_lines = |id: Id| value.contains(program.span(id)) && !layout::is_on_one_line(source, program.span(id));
    let scope = program[program.scope_of(local)].node;
    source.text(value).contains("<<") || program.subtree(scope).any(|id| is_text(id) && crosses_lines(id))
}

/// `sum += f(a)` becomes `sum + f(a)`.
fn as_operation(source: &Source, assignment: Assignment, operator: &str) -> Option<Edits> {
    let Assignment { target, value, shape, .. } = assignment;
    let (middle, text) = (Span { start: target.end, end: value.start }, source.text(value));
    if !layout::is_on_one_line(source, target.join(value)) || text.contains("rescue") {
        return None;
    }
    match shape {
        ValueShape::Inert | ValueShape::Call | ValueShape::Primary => Some(vec![(middle, format!(" {operator} "))]),
        ValueShape::Compound if !layout::may_overflow(source, target.start, 1) => {
            Some(vec![(middle, format!(" {operator} (")), (Span { start: value.end, end: value.end }, ")".into())])
        }
        _ => None,
    }
}

/// `if (x = f)` becomes `if f`. Anything but a call might parse in another way there, or be a constant condition.
fn within_expression(source: &Source, assignment: Assignment) -> Option<Edits> {
    let Assignment { target, value, shape, .. } = assignment;
    let line = source.line_span(source.line(target.start));
    let before = source.text(Span { start: line.start, end: target.start });
    let after = source.text(Span { start: value.end, end: line.end });
    let is_call = shape == ValueShape::Call || shape == ValueShape::Primary && source.text(value).ends_with(']');
    let is_literal = source.slice(value).starts_with(b"[") || source.slice(value).starts_with(b"%");
    let continues = after.trim_end().ends_with([',', '&', '|', '\\']);
    if !is_call
        || is_literal
        || continues
        || !layout::is_on_one_line(source, target.join(value))
        || source.text(value).contains(" do")
    {
        return None;
    }
    let starts_expression = |text: &str| {
        matches!(
            text.split_whitespace().next_back(),
            Some("=" | "if" | "elsif" | "unless" | "while" | "until" | "and" | "or")
        )
    };
    let left = Span { start: target.start, end: value.start };
    let Some(outside) = before.strip_suffix('(') else {
        return starts_expression(&before).then(|| vec![(left, String::new())]);
    };
    let holds_arguments = outside.ends_with(|last: char| last.is_alphanumeric() || "_?!".contains(last));
    if holds_arguments {
        return Some(vec![(left, String::new())]);
    }
    let is_operand = starts_expression(outside) || outside.ends_with("&& ") || outside.ends_with("|| ");
    if !is_operand || !after.starts_with(')') {
        return None;
    }
    let closing = Span { start: value.end, end: value.end + 1 };
    Some(vec![(Span { start: left.start - 1, ..left }, String::new()), (closing, String::new())])
}

/// Removes `x = 1`, unless its body would be left empty, or a variable that it reads would be left unused.
fn without_statement(dead: &DeadStores<'_>, local: Id, assignment: Assignment) -> Option<Edits> {
    let program = dead.program;
    let whole = assignment.target.join(assignment.value);
    let (earlier, later) = siblings(program, whole)?;
    let is_dead = |sibling: &Span| dead.targets.iter().any(|target| target.start == sibling.start);
    if earlier.iter().chain(&later).all(is_dead) {
        return None;
    }
    let store = program.parent(local)?;
    for read in program.loads(store) {
        if !stays_in_use(dead, read)? {
            return None;
        }
    }
    layout::remove_lines(&program.source, whole, earlier.is_empty(), later.is_empty())
}

/// The statements of the same body before the one that has the span, and those after it.
fn siblings(program: &Program, span: Span) -> Option<(Vec<Span>, Vec<Span>)> {
    let all = &program.source_statements;
    let own = all.iter().rposition(|statement| statement.span == span)?;
    let chain = std::iter::successors(all[own].previous, |&index| all[index as usize].previous);
    let earlier = chain.map(|index| all[index as usize].span).take_while(|other| !other.contains(span)).collect();
    let (mut later, mut last) = (Vec::new(), own);
    for (index, statement) in all.iter().enumerate().skip(own + 1) {
        if statement.previous == Some(last as u32) && !all[last].span.contains(statement.span) {
            later.push(statement.span);
            last = index;
        }
    }
    Some((earlier, later))
}

/// Whether the variable has a read outside dead stores, or else only stores that the next round can remove.
fn stays_in_use(dead: &DeadStores<'_>, read: Id) -> Option<bool> {
    let program = dead.program;
    let (stores, reads): (Vec<Id>, Vec<Id>) = dead.mentions(read)?.into_iter().partition(|&id| program.is_stored(id));
    let feeds_dead_store = |&read: &Id| {
        let statement = program.ancestors(read).find(|&ancestor| program[ancestor].is_statement());
        statement
            .and_then(|statement| program[statement].target())
            .is_some_and(|target| dead.targets.contains(&program.span(target)))
    };
    let is_removable = |&store: &Id| {
        program.assignment_to(store).is_some_and(|assignment| assignment.shape == ValueShape::Inert)
            && fix(dead, store).is_some()
    };
    let reads_no_local =
        |&store: &Id| program.parent(store).is_some_and(|statement| program.loads(statement).is_empty());
    Some(!reads.iter().all(feeds_dead_store) || stores.iter().all(|store| reads_no_local(store) && is_removable(store)))
}
