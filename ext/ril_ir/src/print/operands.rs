//! Prints operands and the other nodes below a statement.

use super::literals::is_keyword;
use super::{Bodies, Printer};
use crate::{Id, Kind, List, Node, Var, VariableKind};

impl Printer<'_> {
    pub(super) fn operands(&mut self, list: List) {
        self.separated(&self.program[list], ", ", Self::operand);
    }

    pub(super) fn operand(&mut self, id: Id) {
        match self.program[id] {
            Node::Local { name } => self.local(id, name),
            Node::InstanceVariable { name } | Node::ClassVariable { name } | Node::GlobalVariable { name } => {
                self.name(name);
            }
            Node::Constant { namespace, name, absolute } => {
                namespace.inspect(|&namespace| self.receiver(namespace));
                self.put(if absolute || namespace.is_some() { "::" } else { "" });
                self.name(name);
            }
            Node::SelfValue {} => self.put("self"),
            Node::Literal { value } => self.literal(value),
            Node::Interpolation { parts, symbol } => {
                self.put(if symbol { ":" } else { "" });
                self.interpolation(parts, b'"');
            }
            Node::RegexpLiteral { parts, options } => self.regexp(parts, options),
            Node::ArrayLiteral { elements } => self.enclosed("[", elements, "]"),
            Node::HashLiteral { entries } if entries.is_empty() => self.put("{}"),
            Node::HashLiteral { entries } => self.enclosed("{ ", entries, " }"),
            Node::Keywords { entries } => self.enclosed("", entries, ""),
            Node::Targets { elements } => self.enclosed("(", elements, ")"),
            Node::RangeLiteral { from, to, exclusive } => {
                self.prefixed("(", from);
                self.prefixed(if exclusive { "..." } else { ".." }, to);
                self.put(")");
            }
            Node::IsNil { value } => {
                self.prefixed("nil.equal?(", Some(value));
                self.put(")");
            }
            Node::Lazy { body, value } => self.lazy(body, value),
            Node::Pair { key, value } => {
                self.key(key);
                self.leaf(value);
            }
            Node::Splat { value } => self.sigil("*", value),
            Node::DoubleSplat { value } => self.sigil("**", value),
            Node::BlockPass { value } => self.sigil("&", Some(value)),
            Node::Parameter { .. } => self.parameter(id),
            Node::ArrayPattern { .. }
            | Node::HashPattern { .. }
            | Node::AlternativePattern { .. }
            | Node::CapturePattern { .. }
            | Node::ValuePattern { .. } => self.pattern(id),
            _ => self.statement(id),
        }
    }

    fn enclosed(&mut self, open: &str, items: List, close: &str) {
        self.put(open);
        self.separated(&self.program[items], ", ", Self::leaf);
        self.put(close);
    }

    /// `*value` and its kin. An anonymous parameter is the sigil alone.
    pub(super) fn sigil(&mut self, sigil: &str, value: Option<Id>) {
        self.put(sigil);
        let is_named = |&id: &Id| self.program.local(id).is_none_or(|it| self.program.variable_name(it) != sigil);
        value.filter(is_named).inspect(|&value| self.leaf(value));
    }

    fn local(&mut self, id: Id, variable: Var) {
        let program = self.program;
        let name = program.variable_name(variable);
        match program[variable].kind {
            VariableKind::Temporary if self.for_people => self.temporary_for_people(id, variable),
            VariableKind::Implicit if !self.for_people => {
                self.put(&format!("{}_{}", program.temporary_prefix, name.trim_start_matches('_')));
            }
            _ => {
                self.mention(id, variable);
                if is_keyword(name) && !self.for_people && !program.is_stored(id) {
                    // A keyword parameter may be named `if`. Only this shorthand can read it.
                    self.put(&format!("({{ {name}: }}[:{name}])"));
                } else {
                    self.put_text(name);
                }
            }
        }
    }

    fn lazy(&mut self, body: List, value: Option<Id>) {
        let program = self.program;
        let statements = &program[body];
        let last_target =
            statements.last().and_then(|&last| program[last].target()).and_then(|it| program.temporary(it));
        match (value, statements) {
            (Some(value), _) if self.for_people && self.shown(statements).is_empty() => self.operand(value),
            (Some(value), _) if last_target.is_some() && last_target == program.temporary(value) => {
                self.value_of_last(statements);
            }
            _ if self.bodies == Bodies::None && statements.len() > 1 => self.put("(...)"),
            _ => self.parenthesized(|printer| {
                printer.statements(statements);
                if let Some(value) = value {
                    printer.separate();
                    printer.mark_statement();
                    printer.operand(value);
                }
            }),
        }
    }

    /// The statements as one expression, whose value is what the last one would store.
    pub(super) fn value_of_last(&mut self, statements: &[Id]) {
        let Some((&last, before)) = statements.split_last() else { return };
        let is_primary = !matches!(self.program[last].kind(), Kind::Def | Kind::For);
        // After `key:` or `while`, a line break alone could end the expression.
        let is_primary = is_primary && !self.is_on_later_line(last);
        if self.shown(before).is_empty() && is_primary && !self.needs_declaration(last) {
            return self.on_one_line(|printer| printer.expression(last));
        }
        self.parenthesized(|printer| printer.statements_for_value(statements));
    }

    fn statements_for_value(&mut self, statements: &[Id]) {
        let Some((&last, before)) = statements.split_last() else { return };
        self.statements(before);
        self.start(last);
        self.mark_statement();
        self.expression(last);
    }

    /// In a default there may be no statement before which a variable could be declared.
    fn needs_declaration(&self, statement: Id) -> bool {
        let program = self.program;
        let in_default = program.parent(statement).is_some_and(|it| program[it].kind() == Kind::Parameter);
        in_default
            && program
                .subtree(statement)
                .filter_map(|it| program.local(it))
                .any(|it| program[it].kind == VariableKind::Source && !program[it].is_parameter)
    }
}
