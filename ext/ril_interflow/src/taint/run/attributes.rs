//! A library that is handed a Hash for one of the project's objects, as a constructor is, gives each entry to the
//! writer of its name.

use super::Run;
use super::application::Inputs;
use super::arguments::Arguments;
use super::calls::Send;
use crate::code::{ClassNumber, Writer};
use crate::taint::place::Key;
use crate::taint::value::{Reach, Value};
use ril_ir::Node;

impl<'a> Run<'_, 'a> {
    /// Gives whether nothing is left for the call to do.
    pub(super) fn assign_attributes(&mut self, send: &Send<'a>, object: &Value) -> bool {
        let (code, arguments) = (self.code, &send.arguments);
        let classes = self.classes_being_filled(send);
        let has_writers = classes.iter().any(|&class| !code.classes[class as usize].writers.is_empty());
        if !has_writers || self.analysis.rules.sanitizers.has_all(code, classes) {
            return false;
        }
        let given = self.all_arguments(arguments);
        if !self.carries(&given) {
            return false;
        }
        for writer in classes.iter().flat_map(|&class| &code.classes[class as usize].writers) {
            let value = self.read(&given, Key::Named(writer.attribute));
            let value = self.passed(value, send.node);
            self.run_writer(send, writer, object, value);
        }
        // The other entries are somewhere in the object.
        let taints = self.flatten(&given, Reach::Content);
        self.write(object, Key::Keys, &taints);
        arguments.positional.is_empty() && arguments.spread.is_none() && !send.has_block()
    }

    fn classes_being_filled(&self, send: &Send<'a>) -> &'a [ClassNumber] {
        let is_super = matches!(self.program[send.node], Node::Super { .. });
        match send.name {
            _ if send.links.allocates => &send.links.results,
            "initialize" if is_super => &send.links.receivers,
            "assign_attributes" | "attributes=" => &send.links.receivers,
            _ => &[],
        }
    }

    fn run_writer(&mut self, send: &Send<'a>, writer: &Writer, object: &Value, value: Value) {
        let Some(function) = writer.function else { return self.write(object, Key::Field(writer.variable), &value) };
        let parameters = self.bind(send.node, function, &Arguments::of(vec![value]), false);
        self.apply(send.node, function, &Inputs { this: object.clone(), parameters, ..Inputs::default() }, false);
    }
}
