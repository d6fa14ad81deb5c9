//! The places that name a method without calling it.

use super::builder::Builder;
use super::calls::WrittenCall;
use super::{MethodName, OpId, Owner};
use ril_ir::{Id, Node};

impl Builder<'_> {
    pub fn note_method_names(&mut self, call: &WrittenCall<'_>) {
        let (named, is_of_class) = match (call.name, call.arguments) {
            ("method" | "public_method" | "singleton_method", &[named]) => {
                let receiver = self.unit.body.call(call.op).map(|call| call.receiver);
                return self.note_name(named, None, receiver);
            }
            ("alias_method", [_, old_name @ ..]) => (old_name, false),
            ("public" | "protected" | "private" | "module_function", named) => (named, false),
            ("undef_method" | "remove_method" | "instance_method" | "public_instance_method", named) => (named, false),
            ("public_class_method" | "private_class_method", named) => (named, true),
            _ => return,
        };
        let named: Vec<Id> = named.iter().flat_map(|&argument| self.written_names(argument)).collect();
        if named.is_empty() {
            return;
        }
        // At the top level, `self` is no module, and `public` acts on `Object`.
        let is_on_main = call.receiver.is_none() && self.seed.parent.is_none();
        let module = self.module_named(call.receiver).or(self.context().definee.filter(|_| is_on_main));
        let owner = if is_of_class { module.and_then(Owner::singleton_class) } else { module };
        for operand in named {
            self.note_name_in_class(operand, owner);
        }
    }

    /// Does nothing unless the operand is a literal name.
    pub fn note_name_in_class(&mut self, operand: Id, owner: Option<Owner>) {
        self.note_name(operand, owner, None);
    }

    fn note_name(&mut self, operand: Id, owner: Option<Owner>, receiver: Option<OpId>) {
        if let Some(name) = self.name_in(operand) {
            let span = self.program.span(self.program.resolve(operand));
            self.unit.method_names.push(MethodName { name, span, owner, receiver });
        }
    }

    /// The argument if it is a literal name, or those in it if it is an array that is written out.
    fn written_names(&self, argument: Id) -> Vec<Id> {
        let program = self.program;
        let argument = if let Node::Splat { value: Some(array) } = program[argument] { array } else { argument };
        let mut operands = match program[program.resolve(argument)] {
            Node::ArrayLiteral { elements } => program[elements].to_vec(),
            _ => vec![argument],
        };
        operands.retain(|&operand| self.text_of(operand).is_some());
        operands
    }
}
