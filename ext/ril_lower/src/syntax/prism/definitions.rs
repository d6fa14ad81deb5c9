//! Methods, classes, blocks and their parameters.

use super::{PrismNode, Translator, loc};
use lib_ruby_parser::{Loc, Node};
use ruby_prism::{Location, ParametersNode};

impl Translator<'_> {
    pub(super) fn definition(&mut self, node: &PrismNode<'_>, at: Loc) -> Option<Node> {
        translate!(node, {
            as_def_node(it) => {
                let (definee, name, name_l) = (self.optional(it.receiver()), self.name(it.name()), loc(it.name_loc()));
                let args = Some(Box::new(tree!(at, Args { args: self.parameters(it.parameters()); begin_l, end_l })));
                let body = self.any_body(it.body());
                match definee {
                    Some(definee) => {
                        tree!(at, Defs { definee, name, name_l, args, body; keyword_l, operator_l, assignment_l, end_l })
                    }
                    None => tree!(at, Def { name, name_l, args, body; keyword_l, assignment_l, end_l }),
                }
            },
            as_class_node(it) => tree!(at, Class {
                name: self.boxed(it.constant_path()),
                superclass: self.optional(it.superclass()),
                body: self.any_body(it.body());
                keyword_l, operator_l, end_l
            }),
            as_module_node(it) => {
                tree!(at, Module { name: self.boxed(it.constant_path()), body: self.any_body(it.body()); keyword_l, end_l })
            },
            as_singleton_class_node(it) => tree!(at, SClass {
                expr: self.boxed(it.expression()), body: self.any_body(it.body()); keyword_l, operator_l, end_l
            }),
            as_lambda_node(it) => {
                let braces = loc(it.opening_loc()).join(&loc(it.closing_loc()));
                self.block(tree!(at, Lambda {}), it.parameters(), it.body(), braces)
            },
            as_alias_method_node(it) => {
                tree!(at, Alias { to: self.boxed(it.new_name()), from: self.boxed(it.old_name()); keyword_l })
            },
            as_alias_global_variable_node(it) => {
                tree!(at, Alias { to: self.boxed(it.new_name()), from: self.boxed(it.old_name()); keyword_l })
            },
            as_undef_node(it) => tree!(at, Undef { names: self.nodes(it.names()); keyword_l }),
            as_pre_execution_node(it) => tree!(at, Preexe { body: self.body(it.statements()); keyword_l, begin_l, end_l }),
            as_post_execution_node(it) => tree!(at, Postexe { body: self.body(it.statements()); keyword_l, begin_l, end_l }),
            as_required_parameter_node(it) => tree!(at, Arg { name: self.name(it.name()) }),
            as_optional_parameter_node(it) => tree!(at, Optarg {
                name: self.name(it.name()), name_l: loc(it.name_loc()), default: self.boxed(it.value()); operator_l
            }),
            as_rest_parameter_node(it) => {
                tree!(at, Restarg { name: it.name().map(|it| self.name(it)), name_l: it.name_loc().map(loc); operator_l })
            },
            as_required_keyword_parameter_node(it) => {
                tree!(at, Kwarg { name: self.name(it.name()), name_l: without_colon(it.name_loc()) })
            },
            as_optional_keyword_parameter_node(it) => tree!(at, Kwoptarg {
                name: self.name(it.name()), name_l: without_colon(it.name_loc()), default: self.boxed(it.value())
            }),
            as_keyword_rest_parameter_node(it) => {
                tree!(at, Kwrestarg { name: it.name().map(|it| self.name(it)), name_l: it.name_loc().map(loc); operator_l })
            },
            as_no_keywords_parameter_node(_) => tree!(at, Kwnilarg { name_l: at }),
            as_block_parameter_node(it) => {
                tree!(at, Blockarg { name: it.name().map(|it| self.name(it)), name_l: it.name_loc().map(loc); operator_l })
            },
            as_no_block_parameter_node(_) => tree!(at, Blockarg { name: Some("nil".into()); name_l, operator_l }),
            as_forwarding_parameter_node(_) => tree!(at, ForwardArg {}),
            as_block_local_variable_node(it) => tree!(at, Shadowarg { name: self.name(it.name()) }),
        })
    }

    fn parameters(&mut self, parameters: Option<ParametersNode<'_>>) -> Vec<Node> {
        let Some(it) = parameters else { return Vec::new() };
        let rest = it.rest().filter(|rest| rest.as_implicit_rest_node().is_none());
        let positional = it.requireds().iter().chain(&it.optionals()).chain(rest).chain(&it.posts());
        positional.chain(&it.keywords()).chain(it.keyword_rest()).chain(it.block()).map(|it| self.node(&it)).collect()
    }

    pub(super) fn block(
        &mut self,
        call: Node,
        parameters: Option<PrismNode<'_>>,
        body: Option<PrismNode<'_>>,
        braces: Loc,
    ) -> Node {
        let (at, call, begin_l, end_l) = (call.expression().join(&braces), Box::new(call), braces, braces);
        let mut args = Vec::new();
        if let Some(written) = parameters.as_ref().and_then(PrismNode::as_block_parameters_node) {
            args = self.parameters(written.parameters());
            let has_comma = written.parameters().is_some_and(|it| it.rest().is_some());
            // A lone `Arg` means `|a,|`.
            if matches!(args[..], [Node::Arg(_) | Node::Mlhs(_)]) && !has_comma {
                args = vec![tree!(*args[0].expression(), Procarg0 { args; begin_l, end_l })];
            }
            args.extend(self.nodes(written.locals()));
        }
        let implicit = parameters.filter(|it| it.as_block_parameters_node().is_none());
        match (implicit, self.any_body(body)) {
            (Some(implicit), Some(body)) => {
                let numargs = implicit.as_numbered_parameters_node().map_or(0, |it| it.maximum());
                tree!(at, Numblock { call, numargs, body, begin_l, end_l })
            }
            (_, body) => {
                let args = Some(Box::new(tree!(at, Args { args; begin_l, end_l })));
                tree!(at, Block { call, args, body, begin_l, end_l })
            }
        }
    }
}

pub(super) fn without_colon(label: Location<'_>) -> Loc {
    let has_colon = label.as_slice().ends_with(b":");
    loc(if has_colon { label.chop() } else { label })
}
