//! Finds the comments that may hold RBS, and joins those that take several lines.

use ril_ir::{Source, Span};

/// The text after its mark, without an explanation after `--`.
pub(super) enum Comment {
    /// `#: text`, with the `#|` lines that continue it.
    Colon(String),
    /// `# @rbs text`, with the lines below it that are indented further.
    Tag(String),
}

impl Comment {
    pub fn text(&self) -> &str {
        let (Comment::Colon(text) | Comment::Tag(text)) = self;
        text
    }
}

/// Those in the lines of comments right above the line of the offset.
pub(super) fn above(source: &Source, offset: u32) -> Vec<Comment> {
    let line = source.line(offset);
    let end = source.comments.partition_point(|comment| comment.start < source.line_span(line).start);
    let is_in_block = |&(distance, &comment): &(usize, &Span)| {
        source.line(comment.start) + distance + 1 == line && has_own_line(source, comment)
    };
    let count = source.comments[..end].iter().rev().enumerate().take_while(is_in_block).count();
    (end - count..end).filter_map(|index| starting_at(source, index)).collect()
}

/// The `# @rbs` comments that start in the span, each with its offset.
pub(super) fn tags_within(source: &Source, span: Span) -> impl Iterator<Item = (u32, String)> {
    let first = source.comments.partition_point(|comment| comment.start < span.start);
    let end = source.comments.partition_point(|comment| comment.start < span.end);
    (first..end).filter_map(|index| match starting_at(source, index)? {
        Comment::Tag(text) => Some((source.comments[index].start, text)),
        Comment::Colon(_) => None,
    })
}

/// The text of the `#:` comment that follows the offset on its line, with nothing but spaces between.
pub(super) fn after(source: &Source, offset: u32) -> Option<String> {
    let rest = source.bytes.get(offset as usize..)?;
    let spaces = rest.iter().take_while(|&&byte| byte == b' ' || byte == b'\t').count();
    if !rest[spaces..].starts_with(b"#:") {
        return None;
    }
    let index = source.comments.binary_search_by_key(&(offset + spaces as u32), |comment| comment.start).ok()?;
    match starting_at(source, index)? {
        Comment::Colon(text) => Some(text),
        Comment::Tag(_) => None,
    }
}

/// `index` is a place among the comments of the source.
fn starting_at(source: &Source, index: usize) -> Option<Comment> {
    let first = source.slice(source.comments[index]).strip_prefix(b"#")?;
    if let Some(text) = first.strip_prefix(b":") {
        let continuations = lines_below(source, index).map_while(|line| line.strip_prefix(b"|"));
        return (!is_rdoc_directive(text)).then(|| Comment::Colon(joined(source, text, continuations)));
    }
    let text = first.trim_ascii_start().strip_prefix(b"@rbs ")?;
    let continuations = lines_below(source, index).take_while(|line| indentation(line) > indentation(first));
    Some(Comment::Tag(joined(source, text, continuations)))
}

/// The comments that fill the next lines, each without its `#`.
fn lines_below(source: &Source, index: usize) -> impl Iterator<Item = &[u8]> {
    source.comments[index..].windows(2).map_while(|pair| {
        let is_next = source.line(pair[1].start) == source.line(pair[0].start) + 1 && has_own_line(source, pair[1]);
        source.slice(pair[1]).strip_prefix(b"#").filter(|_| is_next)
    })
}

fn joined<'a>(source: &Source, first: &'a [u8], others: impl Iterator<Item = &'a [u8]>) -> String {
    let mut text = String::new();
    for line in std::iter::once(first).chain(others) {
        text.push_str(source.encoding.decode(line).trim());
        text.push_str(" \n");
    }
    let end = [" -- ", "\n-- "].iter().filter_map(|dashes| text.find(dashes)).min();
    text[..end.unwrap_or(text.len())].trim().to_owned()
}

fn has_own_line(source: &Source, comment: Span) -> bool {
    let start = source.line_span(source.line(comment.start)).start;
    source.slice(Span { start: start.min(comment.start), end: comment.start }).trim_ascii().is_empty()
}

/// Zero for an empty line.
fn indentation(line: &[u8]) -> usize {
    line.iter().position(|byte| !byte.is_ascii_whitespace()).unwrap_or(0)
}

/// Such as `#:nodoc:` and `#:yields: line`.
fn is_rdoc_directive(text: &[u8]) -> bool {
    let length = text.iter().take_while(|&&byte| byte.is_ascii_lowercase() || byte == b'-').count();
    length > 0 && text.get(length) == Some(&b':')
}
