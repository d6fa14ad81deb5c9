//! Removes a dead store from the source, where that keeps the effects and the value of what is around it.

use ril_ir::{Assignment, Id, Kind, Node, Program, Source, Span};

type Edits = Vec<(Span, String)>;

/// The scope is searched for each fix, so a huge one gets none.
const MAX_NODES: usize = 200_000;

pub(super) fn fix(program: &Program, local: Id, is_dead: impl Fn(Span) -> bool) -> Option<Edits> {
    let (source, target) = (&*program.source, program.span(local));
    if !declaration_stays(program, local, is_dead)? {
        return None;
    }
    if let Ok(index) = program.assignments.binary_search_by_key(&target, |it| it.target) {
        return without_assignment(source, program.assignments[index]);
    }
    let statement = program.ancestors(local).find(|&it| program[it].is_statement())?;
    match program[statement] {
        Node::Rescue { .. } => {
            let before = source.slice(Span { start: program.span(statement).start, end: target.start });
            let kept = before.trim_ascii_end().strip_suffix(b"=>")?.trim_ascii_end().len();
            let removed = Span { start: program.span(statement).start + kept as u32, end: target.end };
            (!source.slice(removed).contains(&b'\n')).then(|| vec![(removed, String::new())])
        }
        Node::Destructure { .. } | Node::Block { .. } => {
            let name = format!("_{}", program.variable_name(program.local(local)?));
            let is_own = |&it: &ril_ir::Var| program.variable_name(it) == name;
            let is_taken = program[program.scope_of(local)].variables.iter().any(is_own)
                || program
                    .ids()
                    .any(|it| matches!(program[it], Node::Call { name: called, .. } if program[called] == name));
            (!is_taken).then(|| vec![(target, name)])
        }
        _ => None,
    }
}

/// The first assignment also declares the variable. Without it, a later mention could become a call, or the local of a
/// block.
fn declaration_stays(program: &Program, local: Id, is_dead: impl Fn(Span) -> bool) -> Option<bool> {
    let variable = program.local(local)?;
    let (owner, start) = (program[variable].owner, program.span(local).start);
    if program.end(owner).index() - owner.index() > MAX_NODES {
        return None;
    }
    let mentions = || program.subtree(owner).filter(|&it| program.local(it) == Some(variable));
    let is_kept =
        |&it: &Id| if program.is_stored(it) { !is_dead(program.span(it)) } else { program.is_written_read(it) };
    let first_kept = mentions().filter(is_kept).min_by_key(|&it| (program.span(it).start, program.is_stored(it)));
    let declares = |it: Id| {
        let is_block = |&id: &Id| {
            program[id].kind() == Kind::Block && program.parent(id).is_some_and(|it| program[it].kind() != Kind::For)
        };
        program.is_stored(it) && program.ancestors(it).take_while(|&id| id != owner).all(|id| !is_block(&id))
    };
    Some(mentions().any(|it| program.span(it).start < start) || first_kept.is_none_or(declares))
}

fn without_assignment(source: &Source, assignment: Assignment) -> Option<Edits> {
    let Assignment { target, value, .. } = assignment;
    let (left, text) = (Span { start: target.start, end: value.start }, source.text(value));
    let operator = source.text(Span { start: target.end, end: value.start });
    let operator = operator.trim().strip_suffix('=').filter(|it| !it.contains(['#', '\\']))?;
    let closing = |bracket: &str| (Span { start: value.end, end: value.end }, bracket.to_owned());
    if !operator.is_empty() {
        let is_simple = text.chars().all(|it| it.is_alphanumeric() || "_.@".contains(it)) && !text.contains("..");
        let middle = Span { start: target.end, end: value.start };
        let is_safe = assignment.is_statement && !assignment.is_list && !text.contains("rescue");
        return is_safe.then(|| {
            if is_simple {
                vec![(middle, format!(" {operator} "))]
            } else {
                vec![(middle, format!(" {operator} (")), closing(")")]
            }
        });
    }
    if assignment.is_unused_and_inert
        && let Some(line) = own_line(source, target.join(value))
    {
        return Some(vec![(line, String::new())]);
    }
    if assignment.is_statement {
        return Some(if assignment.is_list {
            vec![(left, "[".into()), closing("]")]
        } else {
            vec![(left, String::new())]
        });
    }
    // Elsewhere the value alone may parse in another way: as a block, a flip-flop, a match or a private call.
    let before = source.text(Span { start: source.line_span(source.line(target.start)).start, end: target.start });
    let word = before.split_whitespace().next_back().unwrap_or("");
    let is_enclosed =
        word.ends_with('(') || matches!(word, "=" | "if" | "elsif" | "unless" | "while" | "until" | "and" | "or");
    let is_plain =
        !assignment.is_list && !["..", "/", "%r", "rescue", "self", " do"].iter().any(|it| text.contains(it));
    (is_enclosed && is_plain).then(|| vec![(left, String::new())])
}

/// What to remove so that a statement that has its line to itself is gone. A comment after it stays.
fn own_line(source: &Source, statement: Span) -> Option<Span> {
    let (number, last) = (source.line(statement.start), source.line(statement.end));
    let (line, next) = (source.line_span(number), source.line_span(last + 1));
    let before = source.slice(Span { start: line.start, end: statement.start });
    let after = source.slice(Span { start: statement.end, end: source.line_span(last).end });
    let is_continued =
        |text: &[u8]| text.ends_with(b"\\") || text.ends_with(b" rescue") && text.trim_ascii() != b"rescue";
    let previous =
        (1..number).rev().map(|it| source.slice(source.line_span(it)).trim_ascii_end()).find(|it| !it.is_empty());
    match after.trim_ascii_start() {
        _ if !before.trim_ascii().is_empty() || previous.is_some_and(is_continued) => None,
        [] => Some(Span { start: line.start, end: next.start }),
        comment @ [b'#', ..] => {
            Some(Span { start: statement.start, end: statement.end + (after.len() - comment.len()) as u32 })
        }
        _ => None,
    }
}
