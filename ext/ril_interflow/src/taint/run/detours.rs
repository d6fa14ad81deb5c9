//! The calls that run a method of another name: `method_missing`, or the `each` behind Enumerable.

use super::Run;
use super::application::Inputs;
use super::arguments::Arguments;
use super::calls::Send;
use crate::code::Sort;
use crate::taint::place::{Key, Place};
use crate::taint::value::{Atom, Value};
use ril_ir::Id;

/// The part of a call's allocations that collects what is yielded.
const YIELDED: u32 = 1 << 16;

impl<'a> Run<'_, 'a> {
    pub(super) fn run_method_missing(&mut self, send: &Send<'a>) -> Value {
        let mut arguments = send.arguments.clone();
        // The name comes first.
        arguments.positional.insert(0, Value::default());
        self.run_named(send, &arguments)
    }

    /// A list of what the named methods yield. It stands in for their block, and takes in what that is given.
    pub(super) fn enumerate(&mut self, send: &Send<'a>) -> Value {
        let list = self.allocate(send.node, YIELDED, Sort::List);
        let passes_arguments = matches!(send.name, "enum_for" | "to_enum");
        let mut arguments = if passes_arguments { send.arguments.clone() } else { Arguments::default() };
        if !arguments.positional.is_empty() {
            arguments.positional.remove(0);
        }
        arguments.block = list.clone();
        self.run_named(send, &arguments);
        list
    }

    /// Several values are one element, as for Enumerable.
    pub(super) fn collect_yielded(&mut self, call: Id, list: Place, arguments: &Arguments) {
        let mut element = self.all_arguments(arguments);
        if arguments.positional.len() > 1 {
            let tuple = self.allocate(call, YIELDED + 1, Sort::List);
            for (value, index) in arguments.positional.iter().zip(0..) {
                self.write(&tuple, Key::Index(index), value);
            }
            element.add(&tuple);
        }
        self.write(&Value::of(Atom::Object(list)), Key::Any, &element);
    }

    fn run_named(&mut self, send: &Send<'a>, arguments: &Arguments) -> Value {
        let mut result = Value::default();
        for &function in &send.links.named {
            let parameters = self.bind(send.node, function, arguments, false);
            let inputs =
                Inputs { this: send.receiver.clone(), parameters, block: arguments.block.clone(), ..Inputs::default() };
            result.add(&self.apply(send.node, function, &inputs, false));
        }
        result
    }
}
