//! Prints statements, and the control structures among them.

use super::{Bodies, Printer, is_keyword};
use crate::{Id, Kind, List, Node};

/// Past this depth a chain of conditions is printed flat, since Ruby's parser limits nesting.
const NESTED_ELSE_LIMIT: usize = 12;

impl Printer<'_> {
    pub(super) fn statement(&mut self, id: Id) {
        let node = self.program[id];
        if let Some(target) = node.target().filter(|_| node.kind() != Kind::Rescue)
            && !(self.for_people && self.program.temporary(target).is_some())
        {
            if let Node::Constant { namespace, name, .. } = self.program[target]
                && self.program[self.program[self.program.scope_of(id)].node].kind() == Kind::Def
                && !self.for_people
            {
                // In a method Ruby allows `A::B ||= value`, and no plain assignment to a constant.
                namespace.inspect(|&namespace| self.receiver(namespace));
                self.put(if namespace.is_some() { ".const_set(:" } else { "::Object.const_set(:" });
                self.name(name);
                self.put(", ");
                self.parenthesized(|printer| printer.expression(id));
                return self.put(")");
            }
            let name = self.program.local(target).map(|variable| self.program.variable_name(variable));
            if let Some(name) = name.filter(|name| is_keyword(name) && !self.for_people) {
                // A named capture can write a keyword parameter that is named `if`, and so can a pattern.
                self.put(&format!("{{ {name}: "));
                self.parenthesized(|printer| printer.expression(id));
                return self.put(&format!(" }} => {{ {name}: }}"));
            }
            self.operand(target);
            self.put(" = ");
            if self.program[target].kind() == Kind::Constant && self.embeds_after_target(id) {
                return self.with_prelude(|printer| {
                    printer.advance_to_name_of(id);
                    printer.expression(id);
                });
            }
        }
        self.expression(id);
    }

    /// The statement without its target.
    pub(super) fn expression(&mut self, id: Id) {
        match self.program[id] {
            Node::Assign { value, .. } | Node::Evaluate { value } => self.leaf(value),
            Node::Destructure { targets, value } => {
                self.targets(targets);
                self.put(" = ");
                self.leaf(value);
            }
            Node::Call { .. } => self.call(id),
            Node::Super { .. } => self.super_call(id),
            Node::Yield { arguments, .. } => {
                self.put("yield");
                self.arguments(arguments, None);
            }
            Node::Lambda { block, .. } => self.lambda(block),
            Node::Block { .. } => self.block(id),
            Node::If { .. } => self.conditional(id),
            Node::When { subject, values, .. } => self.when(subject, values),
            Node::Match { subject, clauses, else_body, exhaustive } => {
                self.prefixed("case ", Some(subject));
                self.clauses(clauses);
                if !exhaustive {
                    self.clause("else", else_body);
                }
                self.keyword("end");
            }
            Node::In { pattern, guard, body } => {
                self.prefixed("in ", Some(pattern));
                guard.inspect(|&guard| self.prefixed(" if ", Some(guard)));
                self.indented(body);
            }
            Node::While { .. } => self.while_loop(id),
            Node::For { collection, block, .. } => self.for_loop(collection, block),
            Node::Begin { body, rescues, else_body, ensure_body } => {
                self.put("begin");
                self.indented(body);
                self.clauses(rescues);
                if !else_body.is_empty() {
                    self.clause("else", else_body);
                }
                // Ruby 3.1 miscompiles some jumps through an `ensure` that does nothing.
                if !self.program[ensure_body].iter().all(|&it| self.is_runnable() && self.does_nothing(it)) {
                    self.clause("ensure", ensure_body);
                }
                self.keyword("end");
            }
            Node::Rescue { classes, target, body } => {
                self.put("rescue ");
                self.operands(classes);
                target.inspect(|&target| self.prefixed(" => ", Some(target)));
                self.indented(body);
            }
            Node::Return { value } => self.return_statement(id, value),
            Node::Next { value } => self.prefixed("next ", value),
            Node::Break { value } => self.prefixed("break ", value),
            Node::Redo {} => self.put("redo"),
            Node::Retry {} => self.put("retry"),
            Node::Def { .. } | Node::ClassDef { .. } | Node::ModuleDef { .. } | Node::SingletonClassDef { .. } => {
                self.definition(id);
            }
            Node::Alias { new_name, old_name } => {
                self.prefixed("alias ", Some(new_name));
                self.prefixed(" ", Some(old_name));
            }
            Node::Undef { name } => self.prefixed("undef ", Some(name)),
            Node::Defined { subject, .. } => {
                self.prefixed("defined?(", Some(subject));
                self.put(")");
            }
            Node::FlipFlop { from, to, exclusive, .. } => {
                self.prefixed("(if (", Some(from));
                self.prefixed(if exclusive { ")...(" } else { ")..(" }, Some(to));
                self.put(") then true else false end)");
            }
            Node::BeginBlock { body } => self.braced("BEGIN {", body),
            Node::EndBlock { block } => self.braced("END {", self.block_lists(block).1),
            _ => self.operand(id),
        }
    }

    pub(super) fn prefixed(&mut self, prefix: &str, operand: Option<Id>) {
        self.put(if operand.is_some() { prefix } else { prefix.trim_end() });
        operand.inspect(|&operand| self.operand(operand));
    }

    fn does_nothing(&self, statement: Id) -> bool {
        self.program[statement].kind() == Kind::Evaluate && !self.program.can_raise(statement)
    }

    fn clause(&mut self, keyword: &str, body: List) {
        self.keyword(keyword);
        self.indented(body);
    }

    fn clauses(&mut self, clauses: List) {
        if self.bodies != Bodies::None {
            for &clause in &self.program[clauses] {
                self.start(clause);
                self.expression(clause);
            }
        }
    }

    fn braced(&mut self, opener: &str, body: List) {
        self.put(opener);
        self.indented(body);
        self.close_brace();
    }

    fn conditional(&mut self, id: Id) {
        let Node::If { condition, then_body, else_body } = self.program[id] else { return };
        if self.is_modifier(id) {
            return self.modifier_conditional(id);
        }
        if then_body.is_empty() && !else_body.is_empty() && self.bodies == Bodies::All {
            self.put("unless ");
            self.condition(id, Self::operand);
            self.indented(else_body);
            return self.keyword("end");
        }
        if self.lines.is_some()
            && self.else_is_first(condition, then_body, else_body)
            && self.else_depth(id) <= NESTED_ELSE_LIMIT
        {
            self.put("unless ");
            self.condition(id, Self::operand);
            self.indented(else_body);
            self.clause("else", then_body);
            return self.keyword("end");
        }
        self.put("if ");
        self.condition(id, Self::operand);
        self.indented(then_body);
        let (mut rest, mut links) = (else_body, 0);
        while let Some((&next, before)) = self.program[rest].split_last()
            && let Node::If { condition, then_body, else_body } = self.program[next]
            && self.bodies == Bodies::All
            && !self.is_modifier(next)
            && (links > 0 || self.lines.is_none() || !self.else_is_first(condition, then_body, else_body))
            && (self.shown(before).is_empty() || links > 0 || self.else_depth(next) > NESTED_ELSE_LIMIT)
        {
            self.advance_to(self.program.span(before.first().copied().unwrap_or(next)).start);
            self.keyword("elsif ");
            if self.shown(before).is_empty() {
                self.condition(next, Self::operand);
            } else {
                links += 1;
                self.parenthesized(|printer| {
                    printer.statements(before);
                    printer.separate();
                    printer.condition(next, Self::operand);
                });
            }
            self.indented(then_body);
            rest = else_body;
        }
        if !rest.is_empty() {
            self.clause("else", rest);
        }
        self.keyword("end");
    }

    fn else_depth(&self, id: Id) -> usize {
        let next = |&id: &Id| match self.program[id] {
            Node::If { else_body, .. } => self.program[else_body].last().copied(),
            _ => None,
        };
        std::iter::successors(Some(id), next).take(NESTED_ELSE_LIMIT + 1).count()
    }

    /// `when` may call a private `===`, so the test stays a `case`.
    fn when(&mut self, subject: Option<Id>, values: List) {
        self.prefixed("(case ", subject);
        self.put(" when ");
        self.separated(&self.program[values], ", ", Self::leaf);
        self.put(" then true else false end)");
    }

    fn while_loop(&mut self, id: Id) {
        let Node::While { condition, body, body_first } = self.program[id] else { return };
        if body_first {
            self.put("begin");
            self.indented(body);
            self.keyword("end");
            self.prefixed(" while ", Some(condition));
        } else if self.is_modifier(id) {
            // Without the `nil`, a lone `begin` in the body would make the body run first.
            self.body_with_value(body, "nil");
            self.prefixed(" while ", Some(condition));
        } else {
            self.prefixed("while ", Some(condition));
            self.indented(body);
            self.keyword("end");
        }
    }

    fn for_loop(&mut self, collection: Id, block: Id) {
        let (parameters, body) = self.block_lists(block);
        self.put("for ");
        self.program[parameters].iter().for_each(|&target| self.targets(target));
        self.put(" in ");
        self.leaf(collection);
        self.indented(body);
        self.keyword("end");
    }

    fn targets(&mut self, id: Id) {
        let Node::Targets { elements } = self.program[id] else { return self.operand(id) };
        self.operands(elements);
        if matches!(self.program[elements], [only] if self.program[only].kind() != Kind::Splat) {
            self.put(",");
        }
    }
}
