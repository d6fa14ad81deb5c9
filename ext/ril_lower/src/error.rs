//! Why a file could not be lowered.

use ril_ir::{Position, Source, Span};

#[derive(Debug)]
pub enum Error {
    Syntax {
        message: String,
        excerpt: Excerpt,
    },
    /// The file is too large or too deep.
    Limit(String),
    Io(std::io::Error),
    /// A replacement does not fit its place.
    Rewrite(String),
}

/// A place in a file, with the text of its line.
#[derive(Debug, PartialEq, Eq)]
pub struct Excerpt {
    pub position: Position,
    /// In characters, and within the line.
    pub length: usize,
    pub line: String,
}

impl Error {
    pub(crate) fn syntax(source: &Source, span: Span, message: impl Into<String>) -> Self {
        // An unexpected end of the file is shown on its last line, not on the empty one after it.
        let last = source.without_line_end(Span::new(0, source.bytes.len())).end;
        let position = source.position(span.start.min(last));
        let line = source.line_span(position.line);
        let length = source.text(Span { start: span.start, end: span.end.min(line.end) }).chars().count();
        Self::Syntax { message: message.into(), excerpt: Excerpt { position, length, line: source.text(line).into() } }
    }

    pub(crate) fn too_deep() -> Self {
        Self::Limit("the code is nested or chained too deeply (the limits are 1,000 levels and 10,000 links)".into())
    }
}
