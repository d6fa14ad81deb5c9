//! Conditions, loops, jumps and `rescue`.

use super::{PrismNode, Translator, loc};
use lib_ruby_parser::{Loc, Node};
use ruby_prism::{BeginNode, ElseNode, RescueNode};

macro_rules! conditional_loop {
    ($this:ident, $it:ident, $at:ident, $kind:ident, $body_first:ident) => {{
        let (cond, body) = ($this.boxed($it.predicate()), $this.body($it.statements()));
        match body {
            Some(body) if $it.is_begin_modifier() => tree!($at, $body_first { cond, body; keyword_l }),
            body => tree!($at, $kind { cond, body; keyword_l, begin_l, end_l }),
        }
    }};
}

impl Translator<'_> {
    pub(super) fn control(&mut self, node: &PrismNode<'_>, at: Loc) -> Option<Node> {
        translate!(node, {
            as_if_node(it) => {
                let (cond, if_true) = (self.boxed(it.predicate()), self.body(it.statements()));
                let if_false = it.subsequent().and_then(|next| match next.as_else_node() {
                    Some(clause) => self.body(clause.statements()),
                    None => Some(self.boxed(next)),
                });
                match (if_true, if_false) {
                    (Some(if_true), Some(if_false)) if it.if_keyword_loc().is_none() => {
                        tree!(at, IfTernary { cond, if_true, if_false; question_l, colon_l })
                    }
                    (if_true, if_false) => tree!(at, IfMod { cond, if_true, if_false; keyword_l }),
                }
            },
            as_unless_node(it) => tree!(at, IfMod {
                cond: self.boxed(it.predicate()),
                if_false: self.body(it.statements()),
                if_true: self.else_body(it.else_clause());
                keyword_l
            }),
            as_and_node(it) => tree!(at, And { lhs: self.boxed(it.left()), rhs: self.boxed(it.right()); operator_l }),
            as_or_node(it) => tree!(at, Or { lhs: self.boxed(it.left()), rhs: self.boxed(it.right()); operator_l }),
            as_parentheses_node(it) => {
                let statements = match it.body() {
                    Some(body) if body.as_statements_node().is_none() => vec![self.node(&body)],
                    body => self.statements(body.and_then(|body| body.as_statements_node())),
                };
                tree!(at, Begin { statements, begin_l: Some(at); end_l })
            },
            as_begin_node(it) => {
                let statements = self.guarded(&it).into_iter().map(|body| *body).collect();
                tree!(at, KwBegin { statements; begin_l, end_l })
            },
            as_rescue_modifier_node(it) => {
                let (body, handler) = (Some(self.boxed(it.expression())), Some(self.boxed(it.rescue_expression())));
                let clause = tree!(at, RescueBody {
                    body: handler, keyword_l: loc(it.keyword_loc()); exc_list, exc_var, assoc_l, begin_l
                });
                tree!(at, Rescue { body, rescue_bodies: vec![clause]; else_, else_l })
            },
            as_case_node(it) => tree!(at, Case {
                expr: self.optional(it.predicate()),
                when_bodies: self.nodes(it.conditions()),
                else_body: self.else_body(it.else_clause());
                keyword_l, else_l, end_l
            }),
            as_when_node(it) => {
                tree!(at, When { patterns: self.nodes(it.conditions()), body: self.body(it.statements()); keyword_l, begin_l })
            },
            as_case_match_node(it) => tree!(at, CaseMatch {
                expr: self.boxed(it.predicate()?),
                in_bodies: self.nodes(it.conditions()),
                else_l: it.else_clause().map(|clause| loc(clause.else_keyword_loc())),
                else_body: self.else_body(it.else_clause());
                keyword_l, end_l
            }),
            as_in_node(it) => self.in_clause(&it, at),
            as_match_predicate_node(it) => {
                tree!(at, MatchPatternP { value: self.boxed(it.value()), pattern: self.pattern(it.pattern()); operator_l })
            },
            as_match_required_node(it) => {
                tree!(at, MatchPattern { value: self.boxed(it.value()), pattern: self.pattern(it.pattern()); operator_l })
            },
            as_while_node(it) => conditional_loop!(self, it, at, While, WhilePost),
            as_until_node(it) => conditional_loop!(self, it, at, Until, UntilPost),
            as_for_node(it) => tree!(at, For {
                iterator: self.boxed(it.index()), iteratee: self.boxed(it.collection()), body: self.body(it.statements());
                keyword_l, operator_l, begin_l, end_l
            }),
            as_return_node(it) => tree!(at, Return { args: self.arguments(it.arguments(), None); keyword_l }),
            as_next_node(it) => tree!(at, Next { args: self.arguments(it.arguments(), None); keyword_l }),
            as_break_node(it) => tree!(at, Break { args: self.arguments(it.arguments(), None); keyword_l }),
            as_redo_node(_) => tree!(at, Redo {}),
            as_retry_node(_) => tree!(at, Retry {}),
            as_flip_flop_node(it) => {
                let (left, right) = (self.optional(it.left()), self.optional(it.right()));
                if it.is_exclude_end() {
                    tree!(at, EFlipFlop { left, right; operator_l })
                } else {
                    tree!(at, IFlipFlop { left, right; operator_l })
                }
            },
        })
    }

    fn else_body(&mut self, clause: Option<ElseNode<'_>>) -> Option<Box<Node>> {
        self.body(clause?.statements())
    }

    /// The body of a `begin`, within its `rescue` and `ensure` clauses.
    pub(super) fn guarded(&mut self, begin: &BeginNode<'_>) -> Option<Box<Node>> {
        let at = loc(begin.location());
        let mut body = self.body(begin.statements());
        let clauses = std::iter::successors(begin.rescue_clause(), RescueNode::subsequent);
        let rescue_bodies: Vec<Node> = clauses.map(|clause| self.rescue_clause(&clause)).collect();
        if !rescue_bodies.is_empty() {
            let else_l = begin.else_clause().map(|clause| loc(clause.else_keyword_loc()));
            let else_ = self.else_body(begin.else_clause());
            body = Some(Box::new(tree!(at, Rescue { body, rescue_bodies, else_, else_l })));
        }
        if let Some(clause) = begin.ensure_clause() {
            let (ensure, keyword_l) = (self.body(clause.statements()), loc(clause.ensure_keyword_loc()));
            body = Some(Box::new(tree!(at, Ensure { body, ensure, keyword_l })));
        }
        body
    }

    fn rescue_clause(&mut self, clause: &RescueNode<'_>) -> Node {
        let (at, elements) = (loc(clause.location()), self.nodes(clause.exceptions()));
        let exc_list = (!elements.is_empty()).then(|| Box::new(tree!(at, Array { elements; begin_l, end_l })));
        let (exc_var, body) = (self.optional(clause.reference()), self.body(clause.statements()));
        tree!(at, RescueBody { exc_list, exc_var, body, keyword_l: loc(clause.keyword_loc()); assoc_l, begin_l })
    }
}
