//! Patterns.

use super::{PrismNode, Translator, loc};
use crate::Error;
use crate::syntax::{MAX_DEPTH, descend};
use lib_ruby_parser::{Loc, Node};
use ruby_prism::{InNode, StatementsNode};

impl Translator<'_> {
    /// Prism wraps a guarded pattern in an `if` or `unless` modifier.
    pub(super) fn in_clause(&mut self, clause: &InNode<'_>, at: Loc) -> Node {
        fn inner<'pr>(statements: Option<StatementsNode<'pr>>) -> Option<PrismNode<'pr>> {
            statements?.body().first()
        }
        let whole = clause.pattern();
        let (guarded, guard) = translate!(whole, {
            as_if_node(it) => (inner(it.statements()), tree!(at, IfGuard { cond: self.boxed(it.predicate()); keyword_l })),
            as_unless_node(it) => {
                (inner(it.statements()), tree!(at, UnlessGuard { cond: self.boxed(it.predicate()); keyword_l }))
            },
        })
        .unzip();
        let pattern = self.pattern(guarded.flatten().unwrap_or(whole));
        tree!(at, InPattern { pattern, guard: guard.map(Box::new), body: self.body(clause.statements()); keyword_l, begin_l })
    }

    pub(super) fn pattern(&mut self, node: PrismNode<'_>) -> Box<Node> {
        let at = loc(node.location());
        if self.depth > MAX_DEPTH {
            self.error = Some(Error::too_deep());
            return Box::new(tree!(at, Nil {}));
        }
        self.depth += 1;
        let pattern = descend(|| self.structure(&node, at));
        self.depth -= 1;
        Box::new(pattern.unwrap_or_else(|| self.node(&node)))
    }

    fn structure(&mut self, node: &PrismNode<'_>, at: Loc) -> Option<Node> {
        translate!(node, {
            as_local_variable_target_node(it) => tree!(at, MatchVar { name: self.name(it.name()), name_l: at }),
            as_array_pattern_node(it) => {
                let rest = it.rest().filter(|rest| rest.as_implicit_rest_node().is_none());
                let has_tail = it.rest().is_some() && rest.is_none();
                let elements = self.patterns(it.requireds().iter().chain(rest).chain(&it.posts()));
                let pattern = if has_tail {
                    tree!(at, ArrayPatternWithTail { elements; begin_l, end_l })
                } else {
                    tree!(at, ArrayPattern { elements; begin_l, end_l })
                };
                self.with_constant(it.constant(), pattern, at)
            },
            as_find_pattern_node(it) => {
                let (left, right) = (it.left().as_node(), it.right().as_node());
                let elements = self.patterns([left].into_iter().chain(&it.requireds()).chain([right]));
                self.with_constant(it.constant(), tree!(at, FindPattern { elements; begin_l, end_l }), at)
            },
            as_hash_pattern_node(it) => {
                let elements = self.patterns(it.elements().iter().chain(it.rest()));
                self.with_constant(it.constant(), tree!(at, HashPattern { elements; begin_l, end_l }), at)
            },
            as_assoc_node(it) => match it.value().as_implicit_node() {
                Some(implicit) => {
                    let target = implicit.value().as_local_variable_target_node()?;
                    tree!(at, MatchVar { name: self.name(target.name()), name_l: loc(target.location()) })
                }
                None => tree!(at, Pair { key: self.boxed(it.key()), value: self.pattern(it.value()); operator_l }),
            },
            as_splat_node(it) => tree!(at, MatchRest { name: it.expression().map(|it| self.pattern(it)); operator_l }),
            as_assoc_splat_node(it) => tree!(at, MatchRest { name: it.value().map(|it| self.pattern(it)); operator_l }),
            as_no_keywords_parameter_node(_) => tree!(at, MatchNilPattern { ; operator_l, name_l }),
            as_alternation_pattern_node(it) => {
                tree!(at, MatchAlt { lhs: self.pattern(it.left()), rhs: self.pattern(it.right()); operator_l })
            },
            as_capture_pattern_node(it) => {
                tree!(at, MatchAs { value: self.pattern(it.value()), as_: self.pattern(it.target().as_node()); operator_l })
            },
            as_pinned_variable_node(it) => tree!(at, Pin { var: self.boxed(it.variable()); selector_l }),
            as_pinned_expression_node(it) => tree!(at, Pin { var: self.boxed(it.expression()); selector_l }),
            as_parentheses_node(it) => tree!(at, Begin { statements: vec![*self.pattern(it.body()?)]; begin_l, end_l }),
        })
    }

    fn patterns<'pr>(&mut self, nodes: impl Iterator<Item = PrismNode<'pr>>) -> Vec<Node> {
        nodes.map(|node| *self.pattern(node)).collect()
    }

    fn with_constant(&mut self, constant: Option<PrismNode<'_>>, pattern: Node, at: Loc) -> Node {
        match self.optional(constant) {
            Some(const_) => tree!(at, ConstPattern { const_, pattern: Box::new(pattern); begin_l, end_l }),
            None => pattern,
        }
    }
}
