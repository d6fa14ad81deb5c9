//! A source file, and places in it.

use crate::{Encoding, Erb};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    pub fn contains(self, other: Span) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    /// The smallest span that covers both.
    pub fn join(self, other: Span) -> Span {
        Span { start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}

/// A heredoc, whose code runs before the rest of the line that opens it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Heredoc {
    pub body: Span,
    pub opener: u32,
}

/// Lines count from 1. Columns count characters from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// A major and a minor version of Ruby.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct RubyVersion(pub u8, pub u8);

impl std::fmt::Display for RubyVersion {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}.{}", self.0, self.1)
    }
}

/// The bytes of a file as they were saved, and what the parser found beside the code.
#[derive(Debug)]
pub struct Source {
    pub path: Box<[u8]>,
    pub bytes: Vec<u8>,
    pub encoding: Encoding,
    /// The version whose grammar read the file.
    pub ruby: RubyVersion,
    /// In order, without line ends.
    pub comments: Vec<Span>,
    /// The comments that change how Ruby reads the file, in order.
    pub pragmas: Vec<Span>,
    /// Where the `__END__` line starts.
    pub data: Option<u32>,
    /// Set for an ERB template.
    pub erb: Option<Erb>,
    line_starts: Vec<u32>,
}

impl Source {
    pub const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

    pub fn new(path: Box<[u8]>, bytes: Vec<u8>, encoding: Encoding, ruby: RubyVersion) -> Self {
        let first = if bytes.starts_with(Self::BYTE_ORDER_MARK) { Self::BYTE_ORDER_MARK.len() as u32 } else { 0 };
        let breaks = bytes.iter().enumerate().filter(|(_, byte)| **byte == b'\n').map(|(at, _)| at as u32 + 1);
        let line_starts = std::iter::once(first).chain(breaks).collect();
        Self {
            path,
            bytes,
            encoding,
            ruby,
            comments: Vec::new(),
            pragmas: Vec::new(),
            data: None,
            erb: None,
            line_starts,
        }
    }

    pub fn slice(&self, span: Span) -> &[u8] {
        let end = (span.end as usize).min(self.bytes.len());
        &self.bytes[(span.start as usize).min(end)..end]
    }

    pub fn text(&self, span: Span) -> Cow<'_, str> {
        self.encoding.decode(self.slice(span))
    }

    pub fn line(&self, offset: u32) -> usize {
        self.line_starts.partition_point(|&start| start <= offset).max(1)
    }

    pub fn position(&self, offset: u32) -> Position {
        let line = self.line(offset);
        let before = Span { start: self.line_starts[line - 1], end: offset };
        Position { line, column: self.text(before).chars().count() }
    }

    /// None past the last line. A column past the end of its line stands for that end.
    pub fn offset(&self, line: usize, column: usize) -> Option<u32> {
        self.line_starts.get(line.checked_sub(1)?)?;
        let span = self.line_span(line);
        let count = |end: u32| self.text(Span { end, ..span }).chars().count();
        // The first offset by which the next character has begun is one past its start.
        let (mut low, mut high) = (span.start, span.end + 1);
        while low < high {
            let middle = low + (high - low) / 2;
            if middle <= span.end && count(middle) <= column { low = middle + 1 } else { high = middle }
        }
        Some(low - 1)
    }

    /// A line without its line end. It is empty past the end of the file.
    pub fn line_span(&self, line: usize) -> Span {
        let start_of = |index: usize| self.line_starts.get(index).map_or(self.bytes.len() as u32, |&start| start);
        self.without_line_end(Span { start: start_of(line.saturating_sub(1)), end: start_of(line) })
    }

    pub fn without_line_end(&self, span: Span) -> Span {
        let text = self.slice(span);
        let text = text.strip_suffix(b"\n").unwrap_or(text);
        let text = text.strip_suffix(b"\r").unwrap_or(text);
        Span { start: span.start, end: span.start + text.len() as u32 }
    }
}
