//! Edits that leave the lines around them laid out as they were.

use ril_ir::{Source, Span};

pub(super) type Edits = Vec<(Span, String)>;

/// How much deeper a line that continues another usually starts.
const INDENTATION: usize = 2;
/// Limits on the length of a line are round numbers, from this one up.
const SHORTEST_LINE_LIMIT: usize = 80;

fn line(source: &Source, number: usize) -> &[u8] {
    source.slice(source.line_span(number))
}

fn indentation(line: &[u8]) -> usize {
    line.len() - line.trim_ascii_start().len()
}

fn is_past_the_end(source: &Source, number: usize) -> bool {
    source.line_span(number).start as usize >= source.bytes.len()
}

fn filled_line_before(source: &Source, number: usize) -> Option<usize> {
    (1..number).rev().find(|&earlier| !line(source, earlier).trim_ascii().is_empty())
}

fn filled_line_after(source: &Source, number: usize) -> Option<usize> {
    let mut later = (number + 1..).take_while(|&later| !is_past_the_end(source, later));
    later.find(|&later| !line(source, later).trim_ascii().is_empty())
}

pub(super) fn is_on_one_line(source: &Source, span: Span) -> bool {
    source.line(span.start) == source.line(span.end)
}

/// Whether the line of the offset or a neighbour is padded, so that its columns may be aligned with another's.
pub(super) fn is_aligned(source: &Source, offset: u32) -> bool {
    let own = source.line(offset);
    let is_padded = |number: usize| {
        let text = line(source, number).trim_ascii();
        !text.starts_with(b"#") && text.windows(3).any(|bytes| matches!(bytes, b"  =" | b"=  " | b"  #"))
    };
    [filled_line_before(source, own), Some(own), filled_line_after(source, own)].into_iter().flatten().any(is_padded)
}

/// Whether the line of the offset might pass a limit of length if it grew by that much.
pub(super) fn may_overflow(source: &Source, offset: u32, growth: usize) -> bool {
    let length = source.text(source.line_span(source.line(offset))).chars().count();
    (length..length + growth).any(|limit| limit >= SHORTEST_LINE_LIMIT && limit % 10 == 0)
}

/// Removes a statement that has its lines to itself, and the blank lines that only set it apart. `None` where a
/// comment may be about it.
pub(super) fn remove_lines(source: &Source, statement: Span, is_first: bool, is_last: bool) -> Option<Edits> {
    let (first, last) = (source.line(statement.start), source.line(statement.end));
    let before = source.slice(Span { start: source.line_span(first).start, end: statement.start });
    let after = source.slice(Span { start: statement.end, end: source.line_span(last).end });
    if !before.trim_ascii().is_empty() || !after.trim_ascii().is_empty() {
        return None;
    }
    let (above, below) = (filled_line_before(source, first), filled_line_after(source, last));
    if let Some(number) = above {
        let text = line(source, number).trim_ascii();
        let is_for_ruby =
            text.starts_with(b"#!") || source.pragmas.iter().any(|pragma| source.line(pragma.start) == number);
        let is_comment = text.starts_with(b"#") && !is_for_ruby && number + 1 == first;
        let is_continued = text.ends_with(b"\\") || text.ends_with(b" rescue");
        if is_comment || is_continued {
            return None;
        }
    }
    let (gap_start, gap_end) = (above.map_or(1, |number| number + 1), below.unwrap_or(last + 1));
    let is_comment_below = below.is_some_and(|number| line(source, number).trim_ascii().starts_with(b"#"));
    let had_blank_line = gap_start < first || last + 1 < gap_end;
    let keeps_blank_line = if is_first { gap_start < first } else { had_blank_line && (!is_last || is_comment_below) };
    let start = source.line_span(gap_start).start;
    let mut replacement = String::from(if keeps_blank_line { "\n" } else { "" });
    // The edit takes in the start of the next line, so that the removal of that line waits for another round.
    let mut end = source.line_span(gap_end).start;
    if let Some(next) = below.map(|number| line(source, number)).filter(|next| next[0].is_ascii()) {
        replacement.push(char::from(next[0]));
        end += 1;
    }
    Some(vec![(Span { start, end }, replacement)])
}

/// How the later lines of a value are placed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Continuation {
    /// There are none, or they go by the start of the statement.
    ByStatement,
    /// They go by a column within the value's first line.
    ByValue,
}

/// `None` where it is not plain.
pub(super) fn continuation(source: &Source, value: Span) -> Option<Continuation> {
    let (first, last) = (source.line(value.start), source.line(value.end));
    if first == last {
        return Some(Continuation::ByStatement);
    }
    let (head, second, tail) = (line(source, first), line(source, first + 1), line(source, last));
    let closes = [&b"end"[..], b"}", b")", b"]"].iter().any(|closer| tail.trim_ascii().starts_with(closer));
    let is_chain = |number: usize| {
        let text = line(source, number).trim_ascii();
        text.starts_with(b".") || text.starts_with(b"&.") || text.ends_with(b".")
    };
    let hangs = indentation(second) == indentation(head) + INDENTATION && !is_chain(first) && !is_chain(first + 1);
    if hangs && (!closes || indentation(tail) == indentation(head)) && !is_chain(last) {
        return Some(Continuation::ByStatement);
    }
    let column = (value.start - source.line_span(first).start) as usize;
    let is_deeper =
        |number: usize| line(source, number).is_empty() || line(source, number).starts_with(&vec![b' '; column]);
    let is_aligned = head.is_ascii() && (first + 1..=last).all(is_deeper) && !(first..=last).any(is_chain);
    is_aligned.then_some(Continuation::ByValue)
}

/// Moves the later lines of the value to the left.
pub(super) fn outdent(source: &Source, value: Span, columns: u32) -> Edits {
    let later = (source.line(value.start) + 1..=source.line(value.end)).map(|number| source.line_span(number));
    let filled = later.filter(|line| line.start < line.end);
    filled.map(|line| (Span { start: line.start, end: line.start + columns }, String::new())).collect()
}
