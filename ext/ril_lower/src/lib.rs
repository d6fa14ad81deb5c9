//! Bytes to RIL: decoding, parsing and lowering. No other crate knows a parser.

mod erb;
mod error;
mod input;
mod insertion;
mod lower;
mod rewrite;
mod syntax;

pub use error::{Error, Excerpt};
pub use input::read;
pub use insertion::{Insertion, Provenance, WithInsertions, insert};
pub use rewrite::{Edit, Hole, Template, rewrite};

use ril_ir::{Program, RubyVersion, Source};
use std::sync::Arc;
use syntax::Parser;

/// The Ruby that a file is meant for.
#[derive(Clone, Copy, Debug)]
pub struct Target {
    pub ruby: RubyVersion,
    /// Unless the user chose the version, a file that parses only as newer Ruby is read as that.
    pub chosen: bool,
}

/// Lowers one file, as ERB if its path ends in `.erb`. It needs a stack whose bounds are known, which a Fiber's are
/// not.
pub fn lower(path: &[u8], bytes: Vec<u8>, target: Target) -> Result<Program, Error> {
    lower_by(Parser::PrismFirst, path, bytes, target)
}

/// Prefers lib-ruby-parser for Ruby 3.1, so that the two parsers can be compared.
pub fn lower_classic(path: &[u8], bytes: Vec<u8>, target: Target) -> Result<Program, Error> {
    lower_by(Parser::ClassicFirst, path, bytes, target)
}

/// The text of a Ruby file, without what only a parser finds, such as its comments.
pub fn unparsed_source(path: &[u8], bytes: Vec<u8>, target: Target) -> Source {
    let encoding = input::encoding(&bytes);
    Source::new(path.into(), bytes, encoding, target.ruby)
}

fn lower_by(parser: Parser<'_>, path: &[u8], bytes: Vec<u8>, target: Target) -> Result<Program, Error> {
    let program = if erb::is_template(path) {
        erb::lower_template(path, bytes, target)?
    } else {
        lower_ruby(parser, path, bytes, target)?
    };
    debug_assert_eq!(ril_ir::verify(&program), Ok(()));
    Ok(program)
}

fn lower_ruby(parser: Parser<'_>, path: &[u8], bytes: Vec<u8>, target: Target) -> Result<Program, Error> {
    input::check(&bytes)?;
    let mut source = unparsed_source(path, bytes, target);
    let (mut lowered, is_classic) = syntax::with_tree(&mut source, target, parser, |tree, source| {
        Ok((lower::file(tree, source)?, tree.is_classic))
    })?;
    if lowered.may_be_misread && is_classic {
        lowered = syntax::with_tree(&mut source, target, Parser::Prism, lower::file)?;
    }
    Ok(lowered.builder.finish(lowered.main, Arc::new(source)))
}
