//! Finds the tags. A tag ends at the first `%>`, even within a string, and a `<%` that none follows is text.

use ril_ir::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Opener {
    /// `<%` or `<%-`
    Statement,
    /// `<%=`
    Output,
    /// `<%==`
    RawOutput,
    /// `<%#`
    Comment,
    /// `<%%`, which makes the tag text.
    Escape,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Tag {
    pub opener: Opener,
    pub span: Span,
    /// What stands between the marks.
    pub content: Span,
    /// The tag with the blanks around it and the line end, if nothing else is on its lines.
    pub own_lines: Option<Span>,
    /// Where the line end stops that `-%>` or `=%>` removes after an output tag.
    pub trimmed_to: Option<u32>,
}

impl Tag {
    /// The content of a comment tag, with its `#`.
    pub fn comment(&self) -> Span {
        Span { start: self.content.start - 1, end: self.content.end }
    }
}

const OPEN: &[u8] = b"<%";
const CLOSE: &[u8] = b"%>";
const MARKS: [(&[u8], Opener); 6] = [
    (b"==", Opener::RawOutput),
    (b"=", Opener::Output),
    (b"-", Opener::Statement),
    (b"#", Opener::Comment),
    (b"%", Opener::Escape),
    (b"", Opener::Statement),
];

pub(super) fn tags(bytes: &[u8]) -> impl Iterator<Item = Tag> {
    std::iter::successors(next_tag(bytes, 0), |tag| next_tag(bytes, tag.span.end as usize))
}

fn next_tag(bytes: &[u8], from: usize) -> Option<Tag> {
    let start = find(bytes, OPEN, from)?;
    let after_open = start + OPEN.len();
    // In `<%%>` the second `%` is a mark only if another `%>` follows.
    let (opener, content_start, close) = MARKS.into_iter().find_map(|(mark, opener)| {
        bytes[after_open..].strip_prefix(mark)?;
        let content_start = after_open + mark.len();
        Some((opener, content_start, find(bytes, CLOSE, content_start)?))
    })?;
    let has_trim_mark = matches!(bytes[content_start..close], [.., b'-' | b'=']);
    let end = close + CLOSE.len();
    let line_end = line_end_after(bytes, end);
    Some(Tag {
        opener,
        span: Span::new(start, end),
        content: Span::new(content_start, close - usize::from(has_trim_mark)),
        own_lines: line_start_before(bytes, start).zip(line_end).map(|(start, end)| Span::new(start, end)),
        trimmed_to: line_end.filter(|_| has_trim_mark).map(|end| end as u32),
    })
}

fn find(bytes: &[u8], wanted: &[u8], from: usize) -> Option<usize> {
    let distance = bytes[from..].windows(wanted.len()).position(|window| window == wanted)?;
    Some(from + distance)
}

fn is_blank(byte: u8) -> bool {
    byte == b' ' || byte == b'\t'
}

/// The start of the line, if only blanks stand between.
fn line_start_before(bytes: &[u8], offset: usize) -> Option<usize> {
    match bytes[..offset].iter().rposition(|&byte| !is_blank(byte)) {
        None => Some(0),
        Some(last) => (bytes[last] == b'\n').then_some(last + 1),
    }
}

/// The start of the next line, if only blanks stand between.
fn line_end_after(bytes: &[u8], offset: usize) -> Option<usize> {
    let next = offset + bytes[offset..].iter().position(|&byte| !is_blank(byte))?;
    match bytes[next..] {
        [b'\n', ..] => Some(next + 1),
        [b'\r', b'\n', ..] => Some(next + 2),
        _ => None,
    }
}
