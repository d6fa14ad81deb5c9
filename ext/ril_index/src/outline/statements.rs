//! What each kind of statement becomes. Control flow becomes nothing: the joins of the reads carry it.

use super::builder::Builder;
use super::{Op, OpId};
use crate::symbol::ClassId;
use ril_ir::{Id, Node};

impl Builder<'_> {
    pub fn outline_statement(&mut self, id: Id) {
        match self.program[id] {
            Node::Destructure { targets, value } => self.destructure(targets, value),
            Node::If { condition: tested, .. }
            | Node::While { condition: tested, .. }
            | Node::Match { subject: tested, .. } => {
                self.operand(tested);
            }
            Node::Block { parameters, .. } => {
                self.open_block(id);
                self.parameters(parameters);
            }
            Node::In { pattern, .. } => self.clause(pattern),
            Node::Return { value } | Node::Next { value } | Node::Break { value } => self.jump(id, value),
            Node::Alias { new_name, old_name } => self.alias(new_name, old_name),
            Node::Undef { name } => self.undef(name),
            ref other => {
                let Some(value) = self.expression(id) else { return };
                self.note_value(id, value);
                if let Some(target) = other.target() {
                    self.store(target, value);
                }
            }
        }
    }

    /// The value of a statement that has one.
    fn expression(&mut self, id: Id) -> Option<OpId> {
        let program = self.program;
        let value = match program[id] {
            Node::Assign { value, .. } | Node::Evaluate { value } => self.operand(value),
            Node::Call { .. } => self.method_call(id),
            Node::Super { arguments, block, .. } => self.super_call(&program[arguments], block),
            Node::Yield { arguments, .. } => self.yield_call(&program[arguments]),
            Node::For { collection, block, .. } => self.for_loop(collection, block),
            Node::Lambda { block, .. } | Node::EndBlock { block } => self.lambda(block),
            Node::When { subject, values, .. } => {
                let subject = subject.map(|subject| self.operand(subject));
                for &value in &program[values] {
                    let pattern = self.operand(value);
                    if let Some(subject) = subject {
                        self.compare(pattern, subject, value);
                    }
                }
                self.boolean()
            }
            Node::Rescue { classes, .. } => {
                let classes = self.items(&program[classes]);
                self.add(Op::Rescued(classes), id)
            }
            Node::Def { receiver, name, name_location, .. } => self.def(receiver, &program[name], name_location),
            Node::ClassDef { constant, superclass, .. } => self.class_def(constant, superclass),
            Node::ModuleDef { constant, .. } => self.module_def(constant),
            Node::SingletonClassDef { object, .. } => self.singleton_class_def(object),
            Node::Defined { .. } => self.either(ClassId::STRING, ClassId::NIL),
            Node::FlipFlop { .. } => self.boolean(),
            _ => return None,
        };
        Some(value)
    }
}
