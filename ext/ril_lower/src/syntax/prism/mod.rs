//! Prism, translated into lib-ruby-parser's tree.
//!
//! The translation fills only what lowering reads. It extends the tree in three ways: an anonymous `**` is a `Kwsplat`
//! of the local `**`, a block that uses `it` is a `Numblock` of no parameters, and `&nil` is a `Blockarg` named `nil`.

/// Builds a node. The locations after the semicolon are left empty.
macro_rules! tree {
    ($at:expr, $kind:ident { $($field:ident $(: $value:expr)?),* $(; $($blank:ident),*)? }) => {
        lib_ruby_parser::Node::$kind(lib_ruby_parser::nodes::$kind {
            expression_l: $at,
            $($field $(: $value)?,)*
            $($($blank: crate::syntax::prism::Blank::BLANK,)*)?
        })
    };
}

/// Gives the translation from the first arm whose cast fits the node, or `None`.
macro_rules! translate {
    ($node:expr, { $($cast:ident($it:pat) => $translation:expr,)* }) => {
        $(if let Some($it) = $node.$cast() { Some($translation) } else)* { None }
    };
}

mod assignments;
mod calls;
mod control;
mod definitions;
mod literals;
mod patterns;

pub(crate) use calls::IT;

use super::{MAX_DEPTH, Tree, descend};
use crate::{Error, Target};
use lib_ruby_parser::{Loc, Node};
use ril_ir::{RubyVersion, Source, Span};
use ruby_prism::{ConstantId, Location, NodeList, Options, ParseResult, Scope, StatementsNode, Version};
use rustc_hash::FxHashSet;

type PrismNode<'pr> = ruby_prism::Node<'pr>;

/// Newest first, each is tried on a file that the target's grammar rejects.
const NEWER: [RubyVersion; 3] = [RubyVersion(4, 0), RubyVersion(4, 1), RubyVersion(3, 3)];

/// The tree, and the version that it was read as. `older` is tried before the newer grammars.
pub(super) fn parse(
    source: &Source,
    target: Target,
    older: impl Fn() -> Option<Tree>,
) -> Result<(Tree, RubyVersion), Error> {
    let mut error = match parse_as(source, target.ruby, None) {
        Err(Error::Syntax { .. }) if let Some(tree) = older() => return Ok((tree, target.ruby)),
        Err(error @ Error::Syntax { .. }) if !target.chosen => error,
        result => return result.map(|tree| (tree, target.ruby)),
    };
    for ruby in NEWER.into_iter().filter(|&ruby| ruby > target.ruby) {
        match parse_as(source, ruby, None) {
            Ok(tree) => return Ok((tree, ruby)),
            // An older grammar may stumble before it reaches the real mistake.
            Err(newer) if ruby == NEWER[0] => error = newer,
            Err(_) => {}
        }
    }
    Err(error)
}

/// `locals` are those around a template.
pub(super) fn parse_as(source: &Source, ruby: RubyVersion, locals: Option<&[&str]>) -> Result<Tree, Error> {
    let version = match ruby {
        RubyVersion(..3, _) | RubyVersion(3, ..=3) => Version::CRuby3_3,
        RubyVersion(3, 4) => Version::CRuby3_4,
        RubyVersion(3, _) | RubyVersion(4, 0) => Version::CRuby4_0,
        _ => Version::Latest,
    };
    // The code of a template of either kind runs within a method, and has the encoding of what is around it.
    let is_fragment = locals.is_some() || source.erb.is_some();
    // Before 3.3 a stray `break` or `yield` is no error of the parser's.
    let mut options = Options::default().version(version).partial_script(ruby < RubyVersion(3, 3) || is_fragment);
    if let Some(locals) = locals {
        let encoded = locals.iter().filter_map(|name| Some(source.encoding.encode(name)?.into_owned()));
        options = options.scope(Scope::default().locals(encoded.collect()));
    }
    if source.encoding.has_emacs_suffix || is_fragment {
        options = options.encoding(source.encoding.name()).encoding_locked(true);
    }
    let options = options.build();
    let is_too_deep = |result: &ParseResult<'_>| result.errors().any(|error| error.message() == b"nesting too deep");
    // Prism goes on after that error, slowly. So a large file is first tried in growing parts.
    let mut parts =
        std::iter::successors(Some(32 << 10), |size| Some(size * 4)).take_while(|size| size * 4 < source.bytes.len());
    if parts.any(|size| is_too_deep(&ruby_prism::parse_with_options(&source.bytes[..size], &options))) {
        return Err(Error::too_deep());
    }
    let result = ruby_prism::parse_with_options(&source.bytes, &options);
    if is_too_deep(&result) {
        return Err(Error::too_deep());
    }
    if let Some(error) = result.errors().next() {
        return Err(Error::syntax(source, super::span(loc(error.location())), source.encoding.decode(error.message())));
    }
    let mut translator = Translator { source, ruby, depth: 0, unicode: FxHashSet::default(), error: None };
    let root = result.node().as_program_node().and_then(|program| translator.body(Some(program.statements())));
    let comments = result.comments().map(|comment| super::span(loc(comment.location()))).collect::<Vec<Span>>();
    let tree = Tree {
        root,
        is_classic: false,
        unicode: translator.unicode,
        comments,
        data: result.data_loc().map(|data| data.start()),
    };
    translator.error.map_or(Ok(tree), Err)
}

trait Blank {
    const BLANK: Self;
}

impl Blank for Loc {
    const BLANK: Self = Loc { begin: 0, end: 0 };
}

impl<T> Blank for Option<T> {
    const BLANK: Self = None;
}

fn loc(location: Location<'_>) -> Loc {
    Loc { begin: location.start() as usize, end: location.end() as usize }
}

struct Translator<'s> {
    source: &'s Source,
    ruby: RubyVersion,
    depth: usize,
    unicode: FxHashSet<usize>,
    error: Option<Error>,
}

impl Translator<'_> {
    fn node(&mut self, node: &PrismNode<'_>) -> Node {
        let at = loc(node.location());
        self.depth += 1;
        let translation = if self.depth > MAX_DEPTH {
            self.error = Some(Error::too_deep());
            None
        } else {
            descend(|| {
                self.call(node, at)
                    .or_else(|| self.literal(node, at))
                    .or_else(|| self.control(node, at))
                    .or_else(|| self.assignment(node, at))
                    .or_else(|| self.definition(node, at))
            })
        };
        self.depth -= 1;
        translation.unwrap_or_else(|| {
            self.reject(at, "ril does not know this syntax");
            tree!(at, Nil {})
        })
    }

    fn reject(&mut self, at: Loc, message: &str) {
        self.error.get_or_insert_with(|| Error::syntax(self.source, super::span(at), message));
    }

    fn boxed(&mut self, node: PrismNode<'_>) -> Box<Node> {
        Box::new(self.node(&node))
    }

    fn optional(&mut self, node: Option<PrismNode<'_>>) -> Option<Box<Node>> {
        node.map(|node| self.boxed(node))
    }

    fn nodes(&mut self, nodes: NodeList<'_>) -> Vec<Node> {
        let mut translated = Vec::with_capacity(nodes.len());
        translated.extend(nodes.iter().map(|node| self.node(&node)));
        translated
    }

    fn statements(&mut self, statements: Option<StatementsNode<'_>>) -> Vec<Node> {
        statements.map_or_else(Vec::new, |statements| self.nodes(statements.body()))
    }

    fn body(&mut self, statements: Option<StatementsNode<'_>>) -> Option<Box<Node>> {
        let mut statements = self.statements(statements);
        let at = statements.first()?.expression().join(statements.last()?.expression());
        if statements.len() == 1 {
            return statements.pop().map(Box::new);
        }
        Some(Box::new(tree!(at, Begin { statements; begin_l, end_l })))
    }

    /// The body of a method, a block or a class, which may have `rescue` clauses.
    fn any_body(&mut self, body: Option<PrismNode<'_>>) -> Option<Box<Node>> {
        let body = body?;
        match body.as_begin_node() {
            Some(begin) => self.guarded(&begin),
            None => self.body(body.as_statements_node()),
        }
    }

    fn name(&self, name: ConstantId<'_>) -> String {
        self.source.encoding.decode(name.as_slice()).into_owned()
    }
}
