//! The encoding of a template, which a comment tag at its very start may name.

use super::scanner::{self, Opener};
use crate::input;
use ril_ir::{Encoding, Span};

/// With the comment that names it.
pub(super) fn of(bytes: &[u8]) -> (Encoding, Option<Span>) {
    let first_comment = scanner::tags(bytes).next().filter(|tag| tag.span.start == 0 && tag.opener == Opener::Comment);
    if let Some(comment) = first_comment.map(|tag| tag.comment()) {
        let text = &bytes[comment.start as usize..comment.end as usize];
        if let Some(name) = input::declared_encoding(text).filter(|_| !text.contains(&b'\n')) {
            return (Encoding::named(name), Some(comment));
        }
    }
    (Encoding::utf8(), None)
}
