//! Bytes to RIL: decoding, parsing and lowering. No other crate knows a parser.

mod error;
mod input;
mod lower;
mod rewrite;
mod syntax;

pub use error::{Error, Excerpt};
pub use input::read;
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

/// Lowers one file. It needs a stack whose bounds are known, which a Fiber's are not.
pub fn lower(path: &[u8], bytes: Vec<u8>, target: Target) -> Result<Program, Error> {
    let encoding = input::encoding(&bytes)?;
    let source = Source::new(path.into(), bytes, encoding, target.ruby);
    let parser = Parser::for_source(&source);
    lower_source(source, target, parser)
}

/// Lowers with Prism whatever the target, so that the two parsers can be compared.
pub fn lower_with_prism(path: &[u8], bytes: Vec<u8>, target: Target) -> Result<Program, Error> {
    let encoding = input::encoding(&bytes)?;
    lower_source(Source::new(path.into(), bytes, encoding, target.ruby), target, Parser::Prism)
}

fn lower_source(mut source: Source, target: Target, parser: Parser<'_>) -> Result<Program, Error> {
    let lowered = syntax::with_tree(&mut source, target, parser, lower::file)?;
    if lowered.may_be_misread && parser == Parser::Classic {
        return lower_source(source, target, Parser::Prism);
    }
    let program = lowered.builder.finish(lowered.main, Arc::new(source));
    debug_assert_eq!(ril_ir::verify(&program), Ok(()));
    Ok(program)
}
