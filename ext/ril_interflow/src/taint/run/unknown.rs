//! A method of which nothing is known passes what its receiver and its arguments contain to its block and its result.

use super::Run;
use super::arguments::Arguments;
use super::calls::Send;
use crate::code::Sort;
use crate::taint::place::{Key, Place};
use crate::taint::value::{Atom, Reach, Value};
use ril_index::symbol::sym;
use ril_ir::{CallForm, Node};

/// These show the fields of an object.
const REFLECTING: [&str; 9] =
    ["inspect", "to_json", "as_json", "to_yaml", "dump", "generate", "instance_variable_get", "instance_values", "p"];
/// How many values an unknown method is assumed to give its block.
const YIELDED_VALUES: usize = 3;
/// The part of a call's allocations that stands for the Array or the Hash that it gives.
const WRAPPER: u32 = 1;
/// The same for what it gives its block.
const YIELDED: u32 = 2;

impl<'a> Run<'_, 'a> {
    pub(super) fn run_unknown_call(&mut self, send: &Send<'a>) -> Value {
        let is_interpolation = matches!(
            self.program[send.node],
            Node::Call { form: CallForm::Interpolation | CallForm::SharedInterpolation, .. }
        );
        let is_text = is_interpolation
            || send.name == "to_s"
            || (send.links.result_sort == Sort::Text && send.links.has_complete_results);
        let is_reflecting = REFLECTING.contains(&send.name);
        let has_block = send.has_block();
        let is_getter = send.arguments.is_empty() && !has_block && !is_reflecting;
        if is_getter && !is_text {
            // In a large project, `self` is taken to be no collection.
            let field = sym(&format!("@{}", send.name));
            let is_attribute = send.receiver_node.is_none() && !self.analysis.is_small();
            let value = self.read(&send.receiver, if is_attribute { Key::Field(field) } else { Key::Getter(field) });
            let value = if value.objects().next().is_none() && self.is_module(&send.receiver) {
                value.with(&self.allocate(send.node, 0, Sort::Other))
            } else {
                value
            };
            return self.wrapped(send, value);
        }

        let mut inputs = self.all_arguments(&send.arguments);
        if is_getter && !is_interpolation && send.name != "to_s" {
            inputs.add(&self.read(&send.receiver, Key::Field(sym(&format!("@{}", send.name)))));
        }
        // What a library's method takes from `self` is its own state, and not the fields of our code.
        let receiver = match send.receiver_node {
            Some(_) => send.receiver.clone(),
            None if self.analysis.is_small() => self.flatten(&send.receiver, Reach::Text),
            None => Value::default(),
        };
        inputs.add(&receiver);
        let reach = if is_reflecting && self.analysis.is_small() { Reach::All } else { Reach::Content };
        let closures = inputs.only(|atom| matches!(atom, Atom::Closure(..)));
        if has_block || !closures.is_empty() {
            let mut given = self.flatten(&inputs, reach);
            let wrapper = self.allocate(send.node, YIELDED, Sort::Wrapper);
            self.write(
                &wrapper,
                Key::Any,
                &inputs.only(|atom| atom.object().is_some_and(|place| self.may_have_parts(place))),
            );
            given.add(&self.read(&receiver, Key::Each).with(&wrapper));
            let given = Arguments::of(vec![given; YIELDED_VALUES]);
            inputs.add(&self.yield_often(send, &given).value);
            if !closures.is_empty() {
                self.repeat(|run| _ = inputs.add(&run.invoke(send.node, &closures, &given, None).value));
            }
        }
        let taints = self.flatten(&inputs, reach);
        if is_text {
            return taints.with(&self.allocate(send.node, 0, Sort::Text));
        }
        let object = self.allocate(send.node, 0, Sort::Wrapper);
        let parts = inputs.only(|atom| matches!(atom, Atom::Object(place) if self.may_have_parts(place)));
        self.write(&object, Key::Any, &parts);
        if self.gives_own_object(send) {
            let taints = self.passed(taints, send.node);
            self.write(&object, Key::Keys, &taints);
            return object;
        }
        self.wrapped(send, taints).with(&object)
    }

    /// Whether the result may well be of a class of the project. Then it contains the taints, and its fields do not.
    fn gives_own_object(&self, send: &Send) -> bool {
        let is_own = |&class: &u32| self.code.classes[class as usize].is_own();
        let has_own_receiver = send.links.receivers.iter().any(is_own) || !self.is_module(&send.receiver);
        send.links.results.iter().any(is_own) && send.links.result_sort == Sort::Other
            || (send.name == "new" && has_own_receiver)
    }

    fn may_have_parts(&self, place: Place) -> bool {
        let places = &self.analysis.places;
        (place.is_input() && !places.is_guessed(place)) || places.sort(place).is_some_and(|sort| sort != Sort::Text)
    }

    /// A result that is known to be an Array or a Hash has its taints in its elements, and is no text itself.
    fn wrapped(&mut self, send: &Send, value: Value) -> Value {
        if !matches!(send.links.result_sort, Sort::List | Sort::Table) {
            return value;
        }
        let container = self.allocate(send.node, WRAPPER, send.links.result_sort);
        let taints = self.flatten(&value, Reach::Content);
        let taints = self.passed(taints, send.node);
        let objects = value.only(|atom| matches!(atom, Atom::Object(place) if !place.is_input()));
        self.write(&container, Key::Any, &taints);
        if send.links.result_sort == Sort::Table {
            self.write(&container, Key::Keys, &taints);
        }
        let inner = self.read(&value.only(|atom| !atom.is_taint()), Key::Any);
        self.write(&container, Key::Any, &inner.with(&objects));
        container
    }
}
