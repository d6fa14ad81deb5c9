//! Gives one syntax tree, lib-ruby-parser's, from either of two parsers.

mod classic;
mod prism;

pub(crate) use prism::IT;

use crate::{Error, Target, input};
use lib_ruby_parser::{Loc, Node};
use ril_ir::{RubyVersion, Source, Span};
use rustc_hash::FxHashSet;

/// How deep a tree may be: 10,000 links within 1,000 levels of nesting, each of which may take several nodes.
pub(crate) const MAX_DEPTH: usize = 20_000;

/// Runs one step of a recursion over a tree, on a new piece of stack when the current one is nearly full.
pub(crate) fn descend<R>(step: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(if cfg!(debug_assertions) { 1 << 20 } else { 256 << 10 }, 16 << 20, step)
}

#[derive(Default)]
pub(crate) struct Tree {
    pub root: Option<Box<Node>>,
    /// Where the strings and symbols start that a `\u` escape made UTF-8.
    pub unicode: FxHashSet<usize>,
    /// lib-ruby-parser has made it.
    pub is_classic: bool,
    comments: Vec<Span>,
    data: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Parser<'a> {
    /// Prism's oldest grammar is that of Ruby 3.3. So lib-ruby-parser, which has that of 3.1, reads what it rejects.
    PrismFirst,
    ClassicFirst,
    Prism,
    /// Prism, for a piece of code among these locals.
    Template(&'a [&'a str]),
}

/// Parses the source, notes its comments and its version in it, and hands the tree to `consume`.
pub(crate) fn with_tree<R>(
    source: &mut Source,
    target: Target,
    parser: Parser<'_>,
    consume: impl FnOnce(&Tree, &Source) -> Result<R, Error>,
) -> Result<R, Error> {
    // Both parsers recurse over chains, which only the size of the file bounds. So does dropping a tree.
    let per_byte = if cfg!(debug_assertions) { 512 } else { 128 };
    let stack = (48 << 20) + source.bytes.len() * per_byte;
    stacker::maybe_grow(stack, stack, || {
        let classic =
            || (target.ruby <= RubyVersion(3, 1) && classic::can_read(source)).then(|| classic::parse(source))?;
        let (mut tree, ruby) = match parser {
            Parser::Template(locals) => (prism::parse_as(source, target.ruby, Some(locals))?, target.ruby),
            Parser::PrismFirst => prism::parse(source, target, classic)?,
            Parser::ClassicFirst if let Some(tree) = classic() => (tree, target.ruby),
            _ => prism::parse(source, target, || None)?,
        };
        source.ruby = ruby;
        note_comments(source, &mut tree);
        consume(&tree, source)
    })
}

fn note_comments(source: &mut Source, tree: &mut Tree) {
    let code = tree.root.as_ref().map_or(u32::MAX, |root| root.expression().begin as u32);
    let mut comments: Vec<Span> = tree.comments.iter().map(|&comment| source.without_line_end(comment)).collect();
    comments.sort_unstable();
    comments.dedup();
    let is_pragma = |comment: &Span| {
        let before_code = comment.start < code;
        let line = if before_code { source.line(comment.start) } else { 0 };
        input::is_pragma(source.slice(*comment), line, before_code)
    };
    source.pragmas = comments.iter().copied().filter(is_pragma).collect();
    source.comments = comments;
    source.data = tree.data;
}

pub(crate) fn span(loc: Loc) -> Span {
    Span::new(loc.begin, loc.end.max(loc.begin))
}

pub(crate) fn span_of(node: &Node) -> Span {
    span(*node.expression())
}
