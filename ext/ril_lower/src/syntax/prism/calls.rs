//! Calls, their arguments, and reads of variables.

use super::{PrismNode, Translator, loc};
use lib_ruby_parser::{Loc, Node};
use ril_ir::RubyVersion;
use ruby_prism::{ArgumentsNode, CallNode, Location};

/// The name by which the tree knows the parameter `it`, since a local of that name may exist too.
pub(crate) const IT: &str = "<it>";

/// A call without its arguments.
pub(super) struct Selector<'pr> {
    pub receiver: Option<PrismNode<'pr>>,
    pub dot: Option<Location<'pr>>,
    pub name: String,
    pub message: Option<Location<'pr>>,
}

impl Translator<'_> {
    pub(super) fn call(&mut self, node: &PrismNode<'_>, at: Loc) -> Option<Node> {
        translate!(node, {
            as_call_node(it) => self.method_call(&it, at),
            as_local_variable_read_node(it) => tree!(at, Lvar { name: self.name(it.name()) }),
            as_it_local_variable_read_node(_) => tree!(at, Lvar { name: IT.into() }),
            as_instance_variable_read_node(it) => tree!(at, Ivar { name: self.name(it.name()) }),
            as_class_variable_read_node(it) => tree!(at, Cvar { name: self.name(it.name()) }),
            as_global_variable_read_node(it) => tree!(at, Gvar { name: self.name(it.name()) }),
            as_back_reference_read_node(it) => tree!(at, Gvar { name: self.name(it.name()) }),
            as_numbered_reference_read_node(it) => {
                tree!(at, Gvar { name: String::from_utf8_lossy(it.location().as_slice()).into() })
            },
            as_constant_read_node(it) => tree!(at, Const { name: self.name(it.name()); scope, double_colon_l, name_l }),
            as_constant_path_node(it) => tree!(at, Const {
                scope: self.namespace(it.parent(), at), name: self.name(it.name()?); double_colon_l, name_l
            }),
            as_self_node(_) => tree!(at, Self_ {}),
            as_yield_node(it) => tree!(at, Yield { args: self.arguments(it.arguments(), None); keyword_l, begin_l, end_l }),
            as_super_node(it) => {
                let args = self.arguments(it.arguments(), it.block());
                self.with_block(tree!(at, Super { args; keyword_l, begin_l, end_l }), it.block())
            },
            as_forwarding_super_node(it) => {
                let keyword = Loc { begin: at.begin, end: at.begin + "super".len() };
                self.with_block(tree!(keyword, ZSuper {}), it.block().map(|block| block.as_node()))
            },
            as_match_write_node(it) => self.method_call(&it.call(), at),
            as_keyword_hash_node(it) => tree!(at, Kwargs { pairs: self.nodes(it.elements()) }),
            as_forwarding_arguments_node(_) => tree!(at, ForwardedArgs {}),
            as_block_argument_node(it) => tree!(at, BlockPass { value: self.optional(it.expression()); operator_l }),
            as_splat_node(it) => tree!(at, Splat { value: Some(self.forwarded(it.expression(), "*", at)); operator_l }),
            as_assoc_splat_node(it) => tree!(at, Kwsplat { value: self.forwarded(it.value(), "**", at); operator_l }),
            as_defined_node(it) => tree!(at, Defined { value: self.boxed(it.value()); keyword_l, begin_l, end_l }),
        })
    }

    fn forwarded(&mut self, value: Option<PrismNode<'_>>, sigil: &str, at: Loc) -> Box<Node> {
        if value.is_none() && self.ruby < RubyVersion(3, 2) {
            self.reject(at, &format!("passing an anonymous `{sigil}` needs Ruby 3.2, and the target is {}", self.ruby));
        }
        self.optional(value).unwrap_or_else(|| Box::new(tree!(at, Lvar { name: sigil.into() })))
    }

    pub(super) fn namespace(&mut self, parent: Option<PrismNode<'_>>, at: Loc) -> Option<Box<Node>> {
        self.optional(parent).or_else(|| Some(Box::new(tree!(at, Cbase {}))))
    }

    pub(super) fn arguments(
        &mut self,
        arguments: Option<ArgumentsNode<'_>>,
        block: Option<PrismNode<'_>>,
    ) -> Vec<Node> {
        let mut arguments = arguments.map_or_else(Vec::new, |arguments| self.nodes(arguments.arguments()));
        arguments.extend(block.filter(|block| block.as_block_argument_node().is_some()).map(|it| self.node(&it)));
        arguments
    }

    fn method_call(&mut self, call: &CallNode<'_>, at: Loc) -> Node {
        let name = self.name(call.name());
        let mut args = self.arguments(call.arguments(), None);
        if name == "[]=" && call.is_attribute_write() {
            let value = args.pop().map(Box::new);
            args.extend(self.arguments(None, call.block()));
            let brackets = call.message_loc().map_or(at, loc);
            return self.index(call.receiver(), args, brackets, value, at);
        }
        args.extend(self.arguments(None, call.block()));
        let selector =
            Selector { receiver: call.receiver(), dot: call.call_operator_loc(), name, message: call.message_loc() };
        let send = self.send(selector, args, call.opening_loc().map(loc), call.is_attribute_write().then_some(at), at);
        self.with_block(send, call.block())
    }

    pub(super) fn send(
        &mut self,
        selector: Selector<'_>,
        args: Vec<Node>,
        begin_l: Option<Loc>,
        operator_l: Option<Loc>,
        at: Loc,
    ) -> Node {
        let (method_name, selector_l) = (selector.name, selector.message.map(loc));
        match (self.optional(selector.receiver), selector.dot) {
            (Some(recv), Some(dot)) if dot.as_slice() == b"&." => {
                tree!(at, CSend { recv, method_name, args, dot_l: loc(dot), selector_l, begin_l, operator_l; end_l })
            }
            (recv, dot) => {
                tree!(at, Send { recv, method_name, args, dot_l: dot.map(loc), selector_l, begin_l, operator_l; end_l })
            }
        }
    }

    pub(super) fn index(
        &mut self,
        receiver: Option<PrismNode<'_>>,
        indexes: Vec<Node>,
        brackets: Loc,
        value: Option<Box<Node>>,
        at: Loc,
    ) -> Node {
        let recv = self.optional(receiver).unwrap_or_else(|| Box::new(tree!(at, Self_ {})));
        tree!(at, IndexAsgn { recv, indexes, value, begin_l: brackets, end_l: brackets; operator_l })
    }

    fn with_block(&mut self, call: Node, block: Option<PrismNode<'_>>) -> Node {
        match block.and_then(|block| block.as_block_node()) {
            Some(block) => {
                let braces = loc(block.opening_loc()).join(&loc(block.closing_loc()));
                self.block(call, block.parameters(), block.body(), braces)
            }
            None => call,
        }
    }
}
