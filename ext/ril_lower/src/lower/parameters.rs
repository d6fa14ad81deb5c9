//! Blocks, and the parameters of blocks and methods.

use super::Lowerer;
use super::destination::Dest;
use super::literals::Ids;
use crate::syntax::{IT, span, span_of};
use lib_ruby_parser::Node as Syntax;
use ril_ir::{Id, List, Node, ParameterKind, Span, Var, VariableKind};

impl Lowerer<'_, '_> {
    /// The block of a `Block` or a `Numblock`.
    pub(super) fn block(&mut self, node: &Syntax) -> Id {
        let (braces, body) = match node {
            Syntax::Numblock(it) => (it.begin_l.join(&it.end_l), Some(&*it.body)),
            Syntax::Block(it) => (it.begin_l.join(&it.end_l), it.body.as_deref()),
            _ => (*node.expression(), None),
        };
        let at = span(braces);
        let ((parameters, body), locals) = self.in_block(|it| {
            let parameters = match node {
                Syntax::Numblock(block) => it.implicit_parameters(block.numargs, at),
                Syntax::Block(block) => it.parameters(block.args.as_deref(), !matches!(*block.call, Syntax::Lambda(_))),
                _ => List::EMPTY,
            };
            (parameters, it.body(body, Dest::Next, at))
        });
        let locals = self.ir.variable_list(&locals);
        self.ir.add(Node::Block { locals, parameters, body }, at)
    }

    /// `_1` and on, or `it` when the count is zero.
    fn implicit_parameters(&mut self, count: u8, at: Span) -> List {
        let names = (1..=count).map(|number| (format!("_{number}"), format!("_{number}")));
        let mut parameters = Ids::new();
        for (key, name) in names.chain((count == 0).then(|| (IT.into(), "it".into()))) {
            let (key, name) = (self.ir.names.intern(&key), self.ir.names.intern(&name));
            let variable = self.declare(key, name, VariableKind::Implicit);
            let variable = Some(self.mention(variable, at));
            parameters.push(self.parameter_node(ParameterKind::Required, variable, None, at));
        }
        self.ir.list(&parameters)
    }

    /// Between bars, a lone parameter that is no `Procarg0` was followed by a comma.
    pub(super) fn parameters(&mut self, node: Option<&Syntax>, between_bars: bool) -> List {
        let Some(Syntax::Args(list)) = node else { return List::EMPTY };
        let mut parameters: Ids = list.args.iter().filter_map(|node| self.parameter(node)).collect();
        if between_bars && parameters.len() == 1 && matches!(list.args[0], Syntax::Arg(_) | Syntax::Mlhs(_)) {
            parameters.push(self.parameter_node(ParameterKind::TrailingComma, None, None, span_of(&list.args[0])));
        }
        self.ir.list(&parameters)
    }

    fn parameter(&mut self, node: &Syntax) -> Option<Id> {
        use ParameterKind as Role;
        let at = span_of(node);
        let (role, name, name_at, default) = match node {
            Syntax::Procarg0(it) if it.begin_l.is_none() => return self.parameter(it.args.first()?),
            Syntax::Procarg0(it) => return Some(self.unpacking_parameter(&it.args, at)),
            Syntax::Mlhs(it) => return Some(self.unpacking_parameter(&it.items, at)),
            Syntax::Kwnilarg(_) => return Some(self.parameter_node(Role::NoKeywords, None, None, at)),
            Syntax::Blockarg(it) if it.name.as_deref() == Some("nil") => {
                return Some(self.parameter_node(Role::NoBlock, None, None, at));
            }
            Syntax::Shadowarg(it) => {
                let name = self.ir.names.intern(&it.name);
                self.declare_local(name);
                return None;
            }
            Syntax::Arg(it) => (Role::Required, &it.name[..], None, None),
            Syntax::Optarg(it) => (Role::Optional, &it.name[..], Some(it.name_l), Some(&it.default)),
            Syntax::Restarg(it) => (Role::Rest, it.name.as_deref().unwrap_or("*"), it.name_l, None),
            Syntax::Kwarg(it) => (Role::Keyword, &it.name[..], Some(it.name_l), None),
            Syntax::Kwoptarg(it) => (Role::OptionalKeyword, &it.name[..], Some(it.name_l), Some(&it.default)),
            Syntax::Kwrestarg(it) => (Role::KeywordRest, it.name.as_deref().unwrap_or("**"), it.name_l, None),
            Syntax::Blockarg(it) => (Role::Block, it.name.as_deref().unwrap_or("&"), it.name_l, None),
            _ => (Role::Forwarding, "...", None, None),
        };
        let variable = self.declare_parameter(name, matches!(role, Role::Keyword | Role::OptionalKeyword));
        self.env.frame().parameters.push((role, variable));
        let target = self.mention(variable, name_at.map_or(at, span));
        let default = default.map_or(List::EMPTY, |default| self.collect(|it| it.default(default, target)));
        Some(self.ir.add(Node::Parameter { role, variable: Some(target), pattern: None, default }, at))
    }

    /// Ends in one statement that writes the parameter.
    fn default(&mut self, node: &Syntax, target: Id) {
        let value = self.operand(node);
        if let Some(&last) = self.out.last().filter(|_| self.is_temporary(value))
            && let mut statement = self.ir[last]
            && let Some(field) =
                statement.optional_target().filter(|it| it.is_some_and(|it| self.ir[it] == self.ir[value]))
        {
            *field = Some(target);
            return self.ir.replace(last, statement);
        }
        // Giving a parameter its first value does not make it one that changes.
        let assignment = self.ir.add(Node::Assign { target, value }, self.ir.span(target).join(span_of(node)));
        self.out.push(assignment);
    }

    fn declare_parameter(&mut self, name: &str, is_keyword: bool) -> Var {
        let name = self.ir.names.intern(name);
        let spelling = if is_keyword { name } else { self.spelling(name) };
        self.declare(name, spelling, VariableKind::Source)
    }

    fn parameter_node(&mut self, role: ParameterKind, variable: Option<Id>, pattern: Option<Id>, at: Span) -> Id {
        self.ir.add(Node::Parameter { role, variable, pattern, default: List::EMPTY }, at)
    }

    /// The argument itself gets a temporary, which is what a bare `super` passes.
    fn unpacking_parameter(&mut self, items: &[Syntax], at: Span) -> Id {
        let whole = self.temporary(at);
        if let Node::Local { name } = self.ir[whole] {
            self.env.frame().parameters.push((ParameterKind::Required, name));
        }
        let pattern = self.unpacked(items, at);
        self.parameter_node(ParameterKind::Required, Some(whole), Some(pattern), at)
    }

    fn unpacked(&mut self, items: &[Syntax], at: Span) -> Id {
        let elements: Ids =
            items.iter().filter_map(|item| self.nested(|it| it.unpacked_item(item)).flatten()).collect();
        let elements = self.ir.list(&elements);
        self.ir.add(Node::Targets { elements }, at)
    }

    fn unpacked_item(&mut self, node: &Syntax) -> Option<Id> {
        let at = span_of(node);
        let mut local = |name: &str, at| {
            let variable = self.declare_parameter(name, false);
            self.mention(variable, at)
        };
        let value = match node {
            Syntax::Arg(it) => return Some(local(&it.name, at)),
            Syntax::Mlhs(it) => return Some(self.unpacked(&it.items, at)),
            Syntax::Restarg(it) => it.name.as_deref().map(|name| local(name, it.name_l.map_or(at, span))),
            Syntax::Splat(it) => it.value.as_deref().and_then(|value| self.unpacked_item(value)),
            _ => return None,
        };
        Some(self.ir.add(Node::Splat { value }, at))
    }
}
