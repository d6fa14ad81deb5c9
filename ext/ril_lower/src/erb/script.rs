//! The Ruby for a template, and the way back from each of its bytes.

use crate::{Error, input};
use ril_ir::{Erb, Source, Span};

/// It has the lines of its template.
#[derive(Default)]
pub(super) struct Script {
    pub comment_tags: Vec<Span>,
    bytes: Vec<u8>,
    /// They cover the bytes, in order.
    pieces: Vec<Piece>,
}

struct Piece {
    span: Span,
    origin: Span,
    kind: PieceKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum PieceKind {
    /// The bytes of its origin.
    Code,
    /// A string literal for all of its origin.
    Text { has_line_end: bool },
    /// Its origin is a point.
    Implied,
}

impl Script {
    pub fn add_code(&mut self, template: &Source, origin: Span) {
        self.add(template.slice(origin), origin, PieceKind::Code);
    }

    pub fn add_implied(&mut self, code: impl AsRef<[u8]>, at: u32) {
        self.add(code.as_ref(), Span { start: at, end: at }, PieceKind::Implied);
    }

    /// Adds a string literal that is ASCII and has one line. Like Ruby, it reads CRLF as LF.
    pub fn add_text(&mut self, text: &[u8], origin: Span) {
        let mut literal = vec![b'"'];
        for (index, &byte) in text.iter().enumerate() {
            match byte {
                b'\r' if text.get(index + 1) == Some(&b'\n') => {}
                b'#' => literal.extend(b"\\#"),
                _ => literal.extend(byte.escape_ascii()),
            }
        }
        literal.push(b'"');
        self.add(&literal, origin, PieceKind::Text { has_line_end: text.contains(&b'\n') });
    }

    /// Adds as many line ends as the template has in the span.
    pub fn add_line_ends(&mut self, template: &Source, skipped: Span) {
        let count = template.line(skipped.end) - template.line(skipped.start);
        self.add_implied("\n".repeat(count), skipped.end);
    }

    pub fn end_statement(&mut self, at: u32) {
        if !self.bytes.ends_with(b"\n") {
            self.add_implied(";", at);
        }
    }

    fn add(&mut self, bytes: &[u8], origin: Span, kind: PieceKind) {
        if !bytes.is_empty() {
            let start = self.bytes.len();
            self.bytes.extend_from_slice(bytes);
            self.pieces.push(Piece { span: Span::new(start, self.bytes.len()), origin, kind });
        }
    }

    pub fn to_source(&self, template: &Source) -> Result<Source, Error> {
        if self.bytes.len() > input::MAX_BYTES {
            let limit = input::MAX_BYTES >> 20;
            return Err(Error::Limit(format!("the Ruby for the template is larger than the limit of {limit} MB")));
        }
        let mut source =
            Source::new(template.path.clone(), self.bytes.clone(), template.encoding.clone(), template.ruby);
        source.erb = Some(Erb::default());
        Ok(source)
    }

    /// The place in the template that a place in the script comes from.
    pub fn in_template(&self, span: Span) -> Span {
        let pieces = self.pieces_of(span);
        let (Some(first), Some(last)) = (pieces.first(), pieces.last()) else {
            let end = self.pieces.last().map_or(0, |piece| piece.origin.end);
            return Span { start: end, end };
        };
        let (mut start, mut end) = (first.origin.start, last.origin.end);
        if first.kind == PieceKind::Code {
            start += span.start - first.span.start;
        }
        if last.kind == PieceKind::Code {
            end -= last.span.end.saturating_sub(span.end);
        }
        Span { start, end: end.max(start) }
    }

    /// At least the one that the span starts in, unless it starts past the end.
    fn pieces_of(&self, span: Span) -> &[Piece] {
        let rest = &self.pieces[self.pieces.partition_point(|piece| piece.span.end <= span.start)..];
        let count = rest.partition_point(|piece| piece.span.start < span.end);
        &rest[..count.max(1).min(rest.len())]
    }

    /// Whether the statement only puts out text.
    pub fn is_text(&self, statement: Span) -> bool {
        matches!(self.pieces_of(statement), [_, Piece { kind: PieceKind::Text { .. }, .. }])
    }

    /// Whether the comment covers text with a line end. Erubi writes that as it is, so its comment ends within a
    /// string.
    pub fn hides_line_end(&self, comment: Span) -> bool {
        self.pieces_of(comment).iter().any(|piece| piece.kind == PieceKind::Text { has_line_end: true })
    }

    /// `ruby` is the source that was made of this script.
    pub fn error_in_template(&self, error: Error, ruby: &Source, template: &Source) -> Error {
        let Error::Syntax { message, excerpt } = error else { return error };
        let offset = |column| ruby.offset(excerpt.position.line, column).unwrap_or(self.bytes.len() as u32);
        let column = excerpt.position.column;
        let span = self.in_template(Span { start: offset(column), end: offset(column + excerpt.length) });
        Error::syntax(template, span, message)
    }
}
