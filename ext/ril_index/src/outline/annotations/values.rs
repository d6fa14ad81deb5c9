//! The types of values: `name = value #: Type`, and `# @rbs @name: Type` in the body of a class.

use super::comments;
use crate::outline::builder::Builder;
use crate::outline::{Op, OpId, Owner, Test, This};
use crate::signatures::Type;
use crate::symbol::{Sym, sym};
use ril_ir::{Id, Kind};

impl Builder<'_> {
    /// The value that goes to the target, as the comment after the assignment has it.
    pub fn as_assigned(&mut self, target: Id, value: OpId) -> OpId {
        // A temporary may have the span of the variable that it copies.
        let is_temporary = self.program.local(target).is_some_and(|local| self.program.is_temporary(local));
        let assignment = self.program.assignment_to(target).filter(|_| !is_temporary);
        let Some(text) = assignment.and_then(|written| comments::after(&self.program.source, written.value.end)) else {
            return value;
        };
        // Sorbet writes a cast as `as Type`.
        let written = text.strip_prefix("as ").unwrap_or(&text).trim();
        if written == "!nil" {
            return self.add(Op::Narrow { value, test: Test::Nil, truth: false }, target);
        }
        let declared = self.value_type(written);
        self.narrow_to(declared, value, target)
    }

    /// The value that is read from or written to a variable, as its class declares it. `node` is that variable.
    pub fn as_held(&mut self, name: Sym, value: OpId, node: Id) -> OpId {
        if self.tables.variable_types.is_empty() {
            return value;
        }
        let holder = match self.written_self() {
            Some(This::Instance(owner, false)) => Some(owner),
            Some(This::Module(owner)) => owner.singleton_class(),
            _ => None,
        };
        let declared = holder.and_then(|holder| self.tables.variable_types.get(&(holder, name))).cloned();
        self.narrow_to(declared, value, node)
    }

    /// What `self` is here, unless the callee of a block changes it.
    fn written_self(&self) -> Option<This> {
        let body = &self.unit.body;
        let mut around = body.nesting(self.routine().id).map(|routine| body.routines[routine as usize].this);
        around.find(|&this| this != This::Outer)
    }

    /// A literal is known better than any type tells.
    fn narrow_to(&mut self, declared: Option<Type>, value: OpId, node: Id) -> OpId {
        match declared {
            Some(declared) if !matches!(self.unit.body[value], Op::Literal { .. }) => {
                self.add(Op::Narrow { value, test: Test::Declared(Box::new(declared)), truth: true }, node)
            }
            _ => value,
        }
    }

    /// Reads the declarations of variables in the body of the class, for its methods that are outlined later.
    pub(super) fn note_variable_types(&mut self, class: Id) {
        let (program, This::Module(owner)) = (self.program, self.seed.this) else { return };
        for (offset, text) in comments::tags_within(&program.source, program.span(class)) {
            let Some((label, written)) = text.split_once(':') else { continue };
            if let Some(variable) = variable_of(owner, label.trim_end())
                && !self.is_in_inner_class(offset)
                && let Some(declared) = self.value_type(written)
            {
                self.tables.variable_types.insert(variable, declared);
            }
        }
    }

    fn is_in_inner_class(&self, offset: u32) -> bool {
        let program = self.program;
        program[self.scope].statements.iter().any(|&statement| {
            let span = program.span(statement);
            matches!(program[statement].kind(), Kind::ClassDef | Kind::ModuleDef | Kind::SingletonClassDef)
                && (span.start..span.end).contains(&offset)
        })
    }

    pub(super) fn value_type(&mut self, text: &str) -> Option<Type> {
        self.parse_comment(|parser| parser.value_type(text))
    }
}

/// The holder and the name of `@name` or `self.@name`.
fn variable_of(owner: Owner, label: &str) -> Option<(Owner, Sym)> {
    let (holder, name) = match label.strip_prefix("self.") {
        Some(name) => (owner.singleton_class()?, name),
        None => (owner, label),
    };
    name.starts_with('@').then(|| (holder, sym(name)))
}
