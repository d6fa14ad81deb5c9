//! lib-ruby-parser.

use super::{Tree, span};
use lib_ruby_parser::{Parser, ParserOptions};
use ril_ir::Source;

/// lib-ruby-parser has no limit of depth, frees its tree recursively, and takes quadratic time over a chain of `&&`.
const MAX_BYTES: usize = 64 << 10;

/// lib-ruby-parser lexes only UTF-8, does not tell where `__END__` is, and in a `<<~` heredoc also removes the spaces
/// that follow an interpolation.
pub(super) fn can_read(source: &Source) -> bool {
    source.bytes.len() <= MAX_BYTES
        && source.encoding.is_utf8()
        && str::from_utf8(&source.bytes).is_ok_and(|text| !text.contains("__END__") && !text.contains("<<~"))
}

/// `None` when the parser rejects the file or fails on it.
pub(super) fn parse(source: &Source) -> Option<Tree> {
    let bytes = source.bytes.clone();
    let options = || ParserOptions { record_tokens: false, ..Default::default() };
    let result = std::panic::catch_unwind(move || Parser::new(bytes, options()).do_parse()).ok()?;
    let comments = result.comments.iter().map(|comment| span(comment.location)).collect();
    (!result.diagnostics.iter().any(|it| it.is_error())).then(|| Tree {
        root: result.ast,
        comments,
        is_classic: true,
        ..Tree::default()
    })
}
