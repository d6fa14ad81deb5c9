//! lib-ruby-parser.

use super::{Tree, span};
use lib_ruby_parser::{Parser, ParserOptions};
use ril_ir::Source;

/// lib-ruby-parser has no limit of depth, frees its tree recursively, and takes quadratic time over a chain of `&&`.
const MAX_BYTES: usize = 64 << 10;

/// Text that lib-ruby-parser gets wrong:
/// - It does not tell where `__END__` is.
/// - In a `<<~` heredoc it also removes the spaces that follow an interpolation.
/// - It starts a character such as `?\u00a0` at its digits.
/// - It adds a space to a control character in a regexp, such as `/\C-a/` or `/\ca/`.
const MISREAD: [&str; 5] = ["__END__", "<<~", r"?\u", r"\C-", r"\c"];

/// lib-ruby-parser lexes only UTF-8.
pub(super) fn can_read(source: &Source) -> bool {
    source.bytes.len() <= MAX_BYTES
        && source.encoding.is_utf8()
        && str::from_utf8(&source.bytes).is_ok_and(|text| !MISREAD.iter().any(|part| text.contains(part)))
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
