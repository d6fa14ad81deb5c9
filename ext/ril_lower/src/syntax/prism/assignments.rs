//! Assignments of every sort.

use super::calls::Selector;
use super::{PrismNode, Translator, loc};
use lib_ruby_parser::{Loc, Node};
use ruby_prism::{ConstantId, ConstantPathNode, NodeList};

/// Prism has a node for each pair of a sort of target and a sort of operator, all with the same accessors.
macro_rules! operator_assignments {
    ($this:ident, $node:expr, $at:expr, { $($and:ident, $or:ident, $operator:ident: |$it:ident| $target:expr;)* }) => {
        translate!($node, {$(
            $and($it) => tree!($at, AndAsgn { recv: Box::new($target), value: $this.boxed($it.value()); operator_l }),
            $or($it) => tree!($at, OrAsgn { recv: Box::new($target), value: $this.boxed($it.value()); operator_l }),
            $operator($it) => tree!($at, OpAsgn {
                recv: Box::new($target),
                operator: $this.name($it.binary_operator()),
                operator_l: loc($it.binary_operator_loc()),
                value: $this.boxed($it.value())
            }),
        )*})
    };
}

macro_rules! index_target {
    ($this:ident, $it:ident, $receiver:expr, $at:ident) => {{
        let brackets = loc($it.opening_loc()).join(&loc($it.closing_loc()));
        let indexes = $this.arguments($it.arguments(), $it.block().map(|block| block.as_node()));
        $this.index($receiver, indexes, brackets, None, Loc { begin: $at.begin, end: brackets.end })
    }};
}

impl Translator<'_> {
    pub(super) fn assignment(&mut self, node: &PrismNode<'_>, at: Loc) -> Option<Node> {
        self.plain_assignment(node, at).or_else(|| self.target(node, at)).or_else(|| self.operator_assignment(node, at))
    }

    fn plain_assignment(&mut self, node: &PrismNode<'_>, at: Loc) -> Option<Node> {
        translate!(node, {
            as_local_variable_write_node(it) => self.variable(it.name(), loc(it.name_loc()), Some(it.value()), at),
            as_instance_variable_write_node(it) => self.variable(it.name(), loc(it.name_loc()), Some(it.value()), at),
            as_class_variable_write_node(it) => self.variable(it.name(), loc(it.name_loc()), Some(it.value()), at),
            as_global_variable_write_node(it) => self.variable(it.name(), loc(it.name_loc()), Some(it.value()), at),
            as_constant_write_node(it) => self.constant(None, it.name(), loc(it.name_loc()), Some(it.value()), at),
            as_constant_path_write_node(it) => self.constant_path(&it.target(), Some(it.value()), at)?,
            as_shareable_constant_node(it) => self.node(&it.write()),
            as_multi_write_node(it) => {
                let parentheses = it.lparen_loc().zip(it.rparen_loc()).map(|(open, close)| loc(open).join(&loc(close)));
                let lhs = Box::new(self.targets(it.lefts(), it.rest(), it.rights(), parentheses.unwrap_or(at)));
                tree!(at, Masgn { lhs, rhs: self.boxed(it.value()); operator_l })
            },
        })
    }

    fn target(&mut self, node: &PrismNode<'_>, at: Loc) -> Option<Node> {
        translate!(node, {
            as_local_variable_target_node(it) => self.variable(it.name(), at, None, at),
            as_instance_variable_target_node(it) => self.variable(it.name(), at, None, at),
            as_class_variable_target_node(it) => self.variable(it.name(), at, None, at),
            as_global_variable_target_node(it) => self.variable(it.name(), at, None, at),
            as_constant_target_node(it) => self.constant(None, it.name(), at, None, at),
            as_constant_path_target_node(it) => {
                let scope = self.namespace(it.parent(), at);
                self.constant(scope, it.name()?, loc(it.name_loc()), None, at)
            },
            as_call_target_node(it) => {
                let (dot, message) = (Some(it.call_operator_loc()), Some(it.message_loc()));
                let selector = Selector { receiver: Some(it.receiver()), dot, name: self.name(it.name()), message };
                self.send(selector, Vec::new(), None, None, at)
            },
            as_index_target_node(it) => index_target!(self, it, Some(it.receiver()), at),
            as_multi_target_node(it) => self.targets(it.lefts(), it.rest(), it.rights(), at),
        })
    }

    fn operator_assignment(&mut self, node: &PrismNode<'_>, at: Loc) -> Option<Node> {
        operator_assignments!(self, node, at, {
            as_local_variable_and_write_node, as_local_variable_or_write_node, as_local_variable_operator_write_node:
                |it| self.variable(it.name(), loc(it.name_loc()), None, at);
            as_instance_variable_and_write_node, as_instance_variable_or_write_node,
            as_instance_variable_operator_write_node: |it| self.variable(it.name(), loc(it.name_loc()), None, at);
            as_class_variable_and_write_node, as_class_variable_or_write_node, as_class_variable_operator_write_node:
                |it| self.variable(it.name(), loc(it.name_loc()), None, at);
            as_global_variable_and_write_node, as_global_variable_or_write_node, as_global_variable_operator_write_node:
                |it| self.variable(it.name(), loc(it.name_loc()), None, at);
            as_constant_and_write_node, as_constant_or_write_node, as_constant_operator_write_node:
                |it| self.constant(None, it.name(), loc(it.name_loc()), None, at);
            as_constant_path_and_write_node, as_constant_path_or_write_node, as_constant_path_operator_write_node:
                |it| self.constant_path(&it.target(), None, at)?;
            as_index_and_write_node, as_index_or_write_node, as_index_operator_write_node:
                |it| index_target!(self, it, it.receiver(), at);
            as_call_and_write_node, as_call_or_write_node, as_call_operator_write_node: |it| {
                let (name, end) = (self.name(it.read_name()), it.message_loc().map_or(at, loc).end);
                let selector = Selector { receiver: it.receiver(), dot: it.call_operator_loc(), name, message: it.message_loc() };
                self.send(selector, Vec::new(), None, None, Loc { begin: at.begin, end })
            };
        })
    }

    fn variable(&mut self, name: ConstantId<'_>, name_l: Loc, value: Option<PrismNode<'_>>, at: Loc) -> Node {
        let (name, value) = (self.name(name), self.optional(value));
        match name.as_bytes() {
            [b'@', b'@', ..] => tree!(at, Cvasgn { name, value, name_l; operator_l }),
            [b'@', ..] => tree!(at, Ivasgn { name, value, name_l; operator_l }),
            [b'$', ..] => tree!(at, Gvasgn { name, value, name_l; operator_l }),
            _ => tree!(at, Lvasgn { name, value, name_l; operator_l }),
        }
    }

    fn constant(
        &mut self,
        scope: Option<Box<Node>>,
        name: ConstantId<'_>,
        name_l: Loc,
        value: Option<PrismNode<'_>>,
        at: Loc,
    ) -> Node {
        tree!(at, Casgn { scope, name: self.name(name), name_l, value: self.optional(value); double_colon_l, operator_l })
    }

    fn constant_path(&mut self, path: &ConstantPathNode<'_>, value: Option<PrismNode<'_>>, at: Loc) -> Option<Node> {
        let scope = self.namespace(path.parent(), at);
        Some(self.constant(scope, path.name()?, loc(path.name_loc()), value, at))
    }

    fn targets(&mut self, lefts: NodeList<'_>, rest: Option<PrismNode<'_>>, rights: NodeList<'_>, at: Loc) -> Node {
        let mut items = self.nodes(lefts);
        if let Some(splat) = rest.and_then(|rest| rest.as_splat_node()) {
            items.push(tree!(loc(splat.location()), Splat { value: self.optional(splat.expression()); operator_l }));
        }
        items.extend(self.nodes(rights));
        tree!(at, Mlhs { items; begin_l, end_l })
    }
}
