//! Which operation stands for which node of the IR.
//!
//! These tables are beside the body and not in it, so an edit that only moves code leaves the body equal.

use super::builder::Builder;
use super::literals::class_of;
use super::{Op, OpId, RoutineId, Unit};
use ril_ir::{Category, Id, Node};

impl Unit {
    /// The operation that has the type of the node.
    pub fn value_of(&self, node: Id) -> Option<OpId> {
        self.tables().value_of(node)
    }

    /// The statement that spells or implies the call.
    pub fn statement_of(&self, call: OpId) -> Option<Id> {
        let index = self.calls.binary_search_by_key(&call, |&(call, _)| call).ok()?;
        Some(self.calls[index].1)
    }

    /// The node that a routine of a block comes from.
    pub fn block_of(&self, routine: RoutineId) -> Option<Id> {
        self.tables().block_of(routine)
    }
}

impl Builder<'_> {
    pub fn value_of(&self, node: Id) -> Option<OpId> {
        self.tables.values[node.index()]
    }

    /// A node keeps the first operation that it is given.
    pub fn note_value(&mut self, node: Id, op: OpId) {
        let known = &mut self.tables.values[node.index()];
        if known.is_none() {
            *known = Some(op);
            self.unit.values.push((node, op));
        }
    }

    /// A parameter with a default stands for what callers pass, joined with that default.
    pub fn note_parameter(&mut self, parameter: Id, variable: Option<Id>, passed: OpId) {
        let has_default =
            matches!(self.program[parameter], Node::Parameter { default, .. } if !self.program[default].is_empty());
        let op = if has_default { self.add(Op::Join([passed].into()), parameter) } else { passed };
        self.note_value(parameter, op);
        if let Some(variable) = variable {
            self.note_value(variable, op);
        }
    }

    pub fn note_default(&mut self, parameter: Id, default: OpId) {
        if let Some(op) = self.tables.values[parameter.index()]
            && let Op::Join(values) = &mut self.unit.body.ops[op as usize]
        {
            *values = values.iter().copied().chain([default]).collect();
        }
    }

    /// Gives an operation to the operands that the statement's own value does not depend on.
    pub fn note_remaining_operands(&mut self, statement: Id) {
        let program = self.program;
        for part in program.parts(statement) {
            let is_operand = program[part].kind().schema().category == Category::Operand;
            if !is_operand || self.tables.values[part.index()].is_some() || program.is_stored(part) {
                continue;
            }
            // The name after `alias` or in `&:name` is understood, so it must not count as a mention.
            let op = match program[part] {
                Node::Literal { value } => self.literal(class_of(value), None),
                _ => self.operand(part),
            };
            self.note_value(part, op);
        }
    }

    pub fn finish_nodes(&mut self) {
        self.unit.values.sort_unstable();
    }
}
