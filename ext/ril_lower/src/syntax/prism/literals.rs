//! Numbers, strings and collections. Lowering reads the spelling of a number and the options of a regular expression
//! from the source.

use super::definitions::without_colon;
use super::{PrismNode, Translator, loc};
use lib_ruby_parser::{Bytes, Loc, Node};
use ruby_prism::{Location, NodeList};

impl Translator<'_> {
    pub(super) fn literal(&mut self, node: &PrismNode<'_>, at: Loc) -> Option<Node> {
        translate!(node, {
            as_string_node(it) => self.string(it.unescaped(), it.is_forced_utf8_encoding(), at),
            as_symbol_node(it) => {
                if it.is_forced_utf8_encoding() {
                    self.unicode.insert(at.begin);
                }
                let at = if it.closing_loc().is_some() { without_colon(it.location()) } else { at };
                tree!(at, Sym { name: Bytes::new(it.unescaped().to_vec()); begin_l, end_l })
            },
            as_integer_node(_) => tree!(at, Int { value: String::new(); operator_l }),
            as_float_node(_) => tree!(at, Float { value: String::new(); operator_l }),
            as_rational_node(_) => tree!(at, Rational { value: String::new(); operator_l }),
            as_imaginary_node(_) => tree!(at, Complex { value: String::new(); operator_l }),
            as_nil_node(_) => tree!(at, Nil {}),
            as_true_node(_) => tree!(at, True {}),
            as_false_node(_) => tree!(at, False {}),
            as_source_file_node(_) => tree!(at, File {}),
            as_source_line_node(_) => tree!(at, Line {}),
            as_source_encoding_node(_) => tree!(at, Encoding {}),
            as_array_node(it) => tree!(at, Array { elements: self.nodes(it.elements()); begin_l, end_l }),
            as_hash_node(it) => tree!(at, Hash { pairs: self.nodes(it.elements()), begin_l: Some(at); end_l }),
            as_assoc_node(it) => tree!(at, Pair { key: self.boxed(it.key()), value: self.boxed(it.value()); operator_l }),
            as_implicit_node(it) => self.shorthand(&it.value()),
            as_range_node(it) => {
                let (left, right) = (self.optional(it.left()), self.optional(it.right()));
                if it.is_exclude_end() {
                    tree!(at, Erange { left, right; operator_l })
                } else {
                    tree!(at, Irange { left, right; operator_l })
                }
            },
            as_interpolated_string_node(it) => {
                let parts = self.nodes(it.parts());
                match heredoc_body(it.opening_loc(), it.parts(), it.closing_loc()) {
                    Some(heredoc_body_l) => tree!(at, Heredoc { parts, heredoc_body_l; heredoc_end_l }),
                    None => tree!(at, Dstr { parts; begin_l, end_l }),
                }
            },
            as_interpolated_symbol_node(it) => {
                let at = if it.closing_loc().is_some() { without_colon(it.location()) } else { at };
                tree!(at, Dsym { parts: self.nodes(it.parts()); begin_l, end_l })
            },
            as_embedded_statements_node(it) => {
                tree!(at, Begin { statements: self.statements(it.statements()), begin_l: Some(at); end_l })
            },
            as_embedded_variable_node(it) => self.node(&it.variable()),
            as_x_string_node(it) => {
                let parts = vec![self.string(it.unescaped(), it.is_forced_utf8_encoding(), at)];
                tree!(at, Xstr { parts; begin_l, end_l })
            },
            as_interpolated_x_string_node(it) => {
                let parts = self.nodes(it.parts());
                match heredoc_body(Some(it.opening_loc()), it.parts(), Some(it.closing_loc())) {
                    Some(heredoc_body_l) => tree!(at, XHeredoc { parts, heredoc_body_l; heredoc_end_l }),
                    None => tree!(at, Xstr { parts; begin_l, end_l }),
                }
            },
            as_regular_expression_node(it) => regexp(vec![self.string(it.unescaped(), false, at)], at),
            as_interpolated_regular_expression_node(it) => regexp(self.nodes(it.parts()), at),
            as_match_last_line_node(it) => {
                tree!(at, MatchCurrentLine { re: Box::new(regexp(vec![self.string(it.unescaped(), false, at)], at)) })
            },
            as_interpolated_match_last_line_node(it) => {
                tree!(at, MatchCurrentLine { re: Box::new(regexp(self.nodes(it.parts()), at)) })
            },
        })
    }

    fn string(&mut self, bytes: &[u8], unicode: bool, at: Loc) -> Node {
        if unicode {
            self.unicode.insert(at.begin);
        }
        tree!(at, Str { value: Bytes::new(bytes.to_vec()); begin_l, end_l })
    }

    /// The value of `{ name: }`.
    fn shorthand(&mut self, value: &PrismNode<'_>) -> Node {
        let mut node = self.node(value);
        if let Node::Lvar(lib_ruby_parser::nodes::Lvar { expression_l, .. })
        | Node::Const(lib_ruby_parser::nodes::Const { expression_l, .. })
        | Node::Send(lib_ruby_parser::nodes::Send { expression_l, .. }) = &mut node
        {
            *expression_l = without_colon(value.location());
        }
        node
    }
}

fn regexp(parts: Vec<Node>, at: Loc) -> Node {
    tree!(at, Regexp { parts; options, begin_l, end_l })
}

fn heredoc_body(opening: Option<Location<'_>>, parts: NodeList<'_>, closing: Option<Location<'_>>) -> Option<Loc> {
    opening.filter(|opening| opening.as_slice().starts_with(b"<<"))?;
    Some(Loc { begin: loc(parts.first()?.location()).begin, end: loc(closing?).begin })
}
