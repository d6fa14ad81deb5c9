//! Prints calls and their blocks.

use super::literals::is_keyword;
use super::{Bodies, Printer};
use crate::{CallForm, Id, Kind, List, Node, ParameterKind, Value, VariableKind};

impl Printer<'_> {
    pub(super) fn call(&mut self, id: Id) {
        let program = self.program;
        let Node::Call { receiver, name, arguments, block, form, .. } = program[id] else { return };
        if self.for_people && self.call_for_people(id) {
            return;
        }
        match (form, receiver, &program[arguments]) {
            (CallForm::Bare, None, []) if !self.is_visible(name) && !is_keyword(&program[name]) => self.name(name),
            (CallForm::Interpolation, Some(value), _) => self.interpolated(value),
            (CallForm::SharedInterpolation, Some(value), _) => {
                self.prefixed("(::String === ", Some(value));
                self.prefixed(" ? ", Some(value));
                self.put(" : ");
                self.interpolated(value);
                self.put(")");
            }
            (CallForm::Command, None, &[command]) if self.is_text(command) => self.command(command),
            (CallForm::Assignment | CallForm::SafeNavigation, Some(receiver), [indexes @ .., value])
                if form == CallForm::Assignment || is_setter(&program[name]) =>
            {
                self.receiver(receiver);
                if &program[name] == "[]=" {
                    self.put("[");
                    self.argument_list(indexes, block);
                    self.put("]");
                } else {
                    self.put(if form == CallForm::SafeNavigation { "&." } else { "." });
                    self.put_text(program[name].trim_end_matches('='));
                }
                self.put(" = ");
                self.leaf(*value);
            }
            _ => {
                if let Some(receiver) = receiver {
                    self.receiver(receiver);
                    self.put(if form == CallForm::SafeNavigation { "&." } else { "." });
                } else if is_keyword(&program[name]) || &program[name] == "`" {
                    self.put("self.");
                }
                self.name(name);
                self.arguments(arguments, block);
            }
        }
    }

    fn interpolated(&mut self, value: Id) {
        self.prefixed("\"#{", Some(value));
        self.put("}\"");
    }

    pub(super) fn receiver(&mut self, id: Id) {
        let needs_parentheses = match self.program[id] {
            Node::Literal { value: Value::Integer(n) | Value::Float(n) | Value::Rational(n) | Value::Imaginary(n) } => {
                self.program[n].starts_with('-')
            }
            Node::Lazy { .. } => true,
            _ => false,
        };
        if needs_parentheses { self.parenthesized(|printer| printer.operand(id)) } else { self.operand(id) }
    }

    pub(super) fn super_call(&mut self, id: Id) {
        let Node::Super { arguments, block, implicit, .. } = self.program[id] else { return };
        self.put("super");
        if !implicit || self.can_spell_out(id, arguments) {
            return self.arguments(arguments, block);
        }
        if let Some(block) = block {
            self.put(" ");
            self.block(block);
        }
    }

    /// Whether each parameter that a bare `super` passes has a name that means it here.
    fn can_spell_out(&self, call: Id, arguments: List) -> bool {
        let program = self.program;
        let scope = program[program.scope_of(call)].node;
        // Ruby refuses a bare `super` in a method made from a block, and that error must stay.
        let may_define_method = |id: Id| {
            matches!(program[id], Node::Call { name, .. }
                if matches!(&program[name], "define_method" | "define_singleton_method" | "send" | "__send__"))
        };
        let mut variables =
            program[arguments].iter().flat_map(|&it| program.subtree(it)).filter_map(|it| program.local(it));
        program[scope].kind() == Kind::Def
            && !program.ancestors(call).take_while(|&it| it != scope).any(may_define_method)
            && !program.ancestors(call).any(|it| matches!(program[it].kind(), Kind::Parameter | Kind::Defined))
            && variables.all(|variable| {
                let name = program.variable_name(variable);
                program[variable].kind == VariableKind::Source
                    && !name.starts_with(['*', '.'])
                    && !is_keyword(name)
                    && !self.is_hidden(variable, call)
            })
    }

    pub(super) fn arguments(&mut self, arguments: List, block: Option<Id>) {
        let literal_block = block.filter(|&block| self.program[block].kind() == Kind::Block);
        if !(self.for_people && arguments.is_empty() && block == literal_block) {
            self.put("(");
            self.argument_list(&self.program[arguments], block.filter(|_| literal_block.is_none()));
            literal_block.inspect(|&block| self.advance_to_start_of(block));
            self.put(")");
        }
        if let Some(block) = literal_block {
            self.put(" ");
            self.block(block);
        }
    }

    fn argument_list(&mut self, arguments: &[Id], block_pass: Option<Id>) {
        self.separated(arguments, ", ", Self::leaf);
        if let Some(block_pass) = block_pass {
            self.put(if arguments.is_empty() { "" } else { ", " });
            self.leaf(block_pass);
        }
    }

    pub(super) fn block_lists(&self, block: Id) -> (List, List) {
        match self.program[block] {
            Node::Block { parameters, body, .. } => (parameters, body),
            _ => (List::EMPTY, List::EMPTY),
        }
    }

    pub(super) fn block(&mut self, block: Id) {
        self.put("{");
        self.block_parameters(block, " |", "|");
        self.block_body(block);
    }

    pub(super) fn lambda(&mut self, block: Id) {
        self.put("->");
        self.block_parameters(block, "(", ")");
        self.put(" {");
        self.block_body(block);
    }

    fn block_parameters(&mut self, block: Id, open: &str, close: &str) {
        let program = self.program;
        let Node::Block { locals, parameters, .. } = program[block] else { return };
        let shadowing: Vec<_> =
            program[locals].iter().copied().filter(|&it| self.is_visible(program[it].name)).collect();
        self.enter_block(block);
        if parameters.is_empty() && shadowing.is_empty() {
            return;
        }
        self.put(open);
        self.parameters(parameters);
        for (index, variable) in shadowing.into_iter().enumerate() {
            self.put(if index == 0 { "; " } else { ", " });
            self.declare(variable);
            self.name(program[variable].name);
        }
        if close == ")" {
            self.advance_to_start_of(block);
        }
        self.put(close);
    }

    fn block_body(&mut self, block: Id) {
        if self.inline || self.lines.is_some() {
            self.put(" ");
            self.fresh = true;
        }
        self.indented(self.block_lists(block).1);
        self.leave();
        self.advance_to_end_of(block);
        self.close_brace();
    }

    pub(super) fn close_brace(&mut self) {
        if self.bodies == Bodies::None {
            self.put("... }");
        } else if self.inline || self.lines.is_some() && !self.fresh {
            self.put(" }");
        } else {
            self.keyword("}");
        }
    }

    pub(super) fn parameters(&mut self, parameters: List) {
        self.separated(&self.program[parameters], ", ", Self::operand);
    }

    pub(super) fn parameter(&mut self, id: Id) {
        let Node::Parameter { role, variable, pattern, default } = self.program[id] else { return };
        if let Some(pattern) = pattern {
            return self.operand(pattern);
        }
        let (prefix, suffix) = match role {
            ParameterKind::Required | ParameterKind::TrailingComma => ("", ""),
            ParameterKind::Optional => ("", " = "),
            ParameterKind::Rest => ("*", ""),
            ParameterKind::Keyword => ("", ":"),
            ParameterKind::OptionalKeyword => ("", ": "),
            ParameterKind::KeywordRest => ("**", ""),
            ParameterKind::NoKeywords => ("**nil", ""),
            ParameterKind::Block => ("&", ""),
            ParameterKind::NoBlock => ("&nil", ""),
            ParameterKind::Forwarding => ("", ""),
        };
        self.sigil(prefix, variable);
        self.put(suffix);
        self.value_of_last(&self.program[default]);
    }
}

fn is_setter(name: &str) -> bool {
    name.ends_with('=') && !name.starts_with(['=', '!', '<', '>'])
}
