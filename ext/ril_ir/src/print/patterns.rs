//! Prints the patterns of `in` clauses.

use super::Printer;
use crate::{Id, Kind, List, Node, Value};

impl Printer<'_> {
    pub(super) fn pattern(&mut self, id: Id) {
        match self.program[id] {
            Node::ArrayPattern { constant, elements } => {
                self.prefixed("", constant);
                self.put("[");
                self.operands(elements);
                self.put("]");
            }
            Node::HashPattern { constant, entries, exact } => self.hash_pattern(constant, entries, exact),
            Node::AlternativePattern { alternatives } => {
                self.put("(");
                self.separated(&self.program[alternatives], " | ", Self::operand);
                self.put(")");
            }
            Node::CapturePattern { pattern: None, target } => self.operand(target),
            Node::CapturePattern { pattern, target } => {
                self.prefixed("(", pattern);
                self.prefixed(" => ", Some(target));
                self.put(")");
            }
            Node::ValuePattern { value } if self.is_pattern_literal(value) => self.operand(value),
            Node::ValuePattern { value } if self.program.local(value).is_some() => self.prefixed("^", Some(value)),
            Node::ValuePattern { value } => {
                self.prefixed("^(", Some(value));
                self.put(")");
            }
            _ => {}
        }
    }

    fn hash_pattern(&mut self, constant: Option<Id>, entries: List, exact: bool) {
        let program = self.program;
        self.prefixed("", constant);
        self.put(if constant.is_some() { "(" } else { "{" });
        self.separated(&program[entries], ", ", |printer, entry| match program[entry] {
            // Only this spelling can bind a name that is a keyword.
            Node::Pair { key, value } if printer.binds_its_key(key, value) => {
                program.children(value).for_each(|target| printer.operand(target));
                printer.put(":");
            }
            _ => printer.operand(entry),
        });
        if exact {
            self.put(if entries.is_empty() { "**nil" } else { ", **nil" });
        }
        self.put(if constant.is_some() { ")" } else { "}" });
    }

    fn binds_its_key(&self, key: Id, pattern: Id) -> bool {
        let program = self.program;
        let (Node::Literal { value: Value::Symbol(key) }, Node::CapturePattern { pattern: None, target }) =
            (program[key], program[pattern])
        else {
            return false;
        };
        program.local(target).is_some_and(|variable| program.variable_name(variable).as_bytes() == &program[key])
    }

    fn is_pattern_literal(&self, id: Id) -> bool {
        self.program.subtree(id).all(|part| {
            let is_nested = part != id;
            match self.program[part].kind() {
                Kind::Literal => !is_nested || self.program[id].kind() != Kind::Constant,
                Kind::Constant => self.program[id].kind() == Kind::Constant,
                Kind::RegexpLiteral | Kind::RangeLiteral | Kind::SelfValue => !is_nested,
                _ => false,
            }
        })
    }
}
