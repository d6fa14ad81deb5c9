//! What a method does whose body is not followed: one of Ruby's, one of a library, or one that is not known.
//!
//! The names of Ruby's core have their meanings here, in `collections.rs` and in `iterators.rs`. Any other method
//! passes what its receiver and its arguments contain to its block and to its result.

use super::Run;
use super::arguments::Arguments;
use super::calls::Send;
use crate::code::Sort;
use crate::taint::place::{Key, Place};
use crate::taint::rules::constant_path;
use crate::taint::state::{Base, Binding, Subject};
use crate::taint::value::{Atom, Reach, Value};
use ril_index::symbol::{Sym, sym};
use ril_ir::{CallForm, Node};

/// Beside the names that end in `?`.
const GIVING_NUMBERS: [&str; 26] = [
    "!",
    "==",
    "!=",
    "===",
    "=~",
    "!~",
    "<",
    "<=",
    ">",
    ">=",
    "<=>",
    "size",
    "length",
    "bytesize",
    "to_i",
    "to_f",
    "to_r",
    "Integer",
    "Float",
    "Rational",
    "hash",
    "object_id",
    "ord",
    "hex",
    "oct",
    "class",
];
/// These show the fields of an object.
const REFLECTING: [&str; 9] =
    ["inspect", "to_json", "as_json", "to_yaml", "dump", "generate", "instance_variable_get", "instance_values", "p"];

impl<'a> Run<'_, 'a> {
    pub(super) fn run_library_call(&mut self, send: &Send<'a>) -> Binding {
        let verdict = self.verdict_of_call(send);
        let is_match = self.note_match(send);
        let gives_number = send.name.ends_with('?') || GIVING_NUMBERS.contains(&send.name);
        if gives_number && !send.has_block() && !matches!(send.name, "===" | "add?") {
            return Binding { value: Value::default(), verdict };
        }
        let mut value = self.library_result(send, is_match);
        if gives_number {
            value = Value::default();
        } else if self.analysis.rules.sanitizers.has_all(self.code, &send.links.results) {
            value = self.allocate(send.node, 0, Sort::Other);
        }
        Binding { value, verdict }
    }

    fn library_result(&mut self, send: &Send<'a>, is_match: bool) -> Value {
        if is_match && let Some(value) = self.run_matching_call(send) {
            return value;
        }
        if self.is_on_clean_object(send)
            && let Some(value) = self.run_on_clean_object(send)
        {
            return value;
        }
        if let Some(value) = self.run_control_call(send) {
            return value;
        }
        // A class is no collection, whatever its methods are called.
        if !self.is_module(&send.receiver) || send.name == "[]" {
            let has_block = send.has_block();
            let modelled = if has_block { self.run_iterator(send) } else { None };
            if let Some(value) = modelled.or_else(|| self.run_collection_call(send)) {
                return value;
            }
        }
        self.run_unknown_call(send)
    }

    /// By the receiver's classes, or else by those of the namesakes.
    fn is_on_clean_object(&self, send: &Send) -> bool {
        let (sanitizers, links) = (&self.analysis.rules.sanitizers, send.links);
        let owners: Vec<u32> =
            links.functions.iter().filter_map(|&function| self.code.function(function).owner).collect();
        sanitizers.has_all(self.code, if links.receivers.is_empty() { &owners } else { &links.receivers })
    }

    /// An object of a class that counts as a sanitizer takes nothing in, but through its setters.
    fn run_on_clean_object(&mut self, send: &Send<'a>) -> Option<Value> {
        let has_block = send.has_block();
        if has_block || matches!(send.name, "raise" | "fail" | "throw" | "dup" | "clone") {
            return None;
        }
        if send.arguments.is_empty() {
            return Some(self.read(&send.receiver, Key::Field(sym(&format!("@{}", send.name)))));
        }
        // Without a receiver, it may well be a function of Kernel.
        let passes_arguments = send.receiver_node.is_none() && !matches!(send.name, "initialize" | "update" | "[]=");
        self.run_field_call(send).or_else(|| (!passes_arguments).then(|| self.allocate(send.node, 0, Sort::Other)))
    }

    fn is_module(&self, value: &Value) -> bool {
        value.len() == 1 && value.objects().any(|place| self.is_module_object(place))
    }

    /// The calls that make, call or leave closures, and those that write fields.
    fn run_control_call(&mut self, send: &Send<'a>) -> Option<Value> {
        let (arguments, program) = (&send.arguments, self.program);
        let is_on_self = send.receiver_node.is_none();
        let constant = send.receiver_node.filter(|_| matches!(send.name, "new" | "last_match"));
        let constant = constant.and_then(|receiver| constant_path(program, receiver)).unwrap_or_default();
        let has_closure = send.receiver.iter().any(|(atom, _)| matches!(atom, Atom::Closure(..)));
        Some(match (send.name, constant.as_str()) {
            ("raise" | "fail" | "throw", _) if is_on_self => self.run_raise(send),
            ("catch", _) if is_on_self => {
                let mut value = Value::default();
                let (raised, _) = self.catching(send.node, |run| value = run.yield_once(send, arguments).value);
                self.state.join(&raised.state);
                value.add(raised.exceptions.get(&None).unwrap_or(&Value::default()));
                self.raise_again(raised);
                value
            }
            ("lambda" | "proc", _) | ("new", "Proc") if !arguments.block.is_empty() => arguments.block.clone(),
            ("call" | "yield", _) if !is_on_self => {
                let taints = send.receiver.taints();
                self.invoke(send.node, &send.receiver, arguments, None).value.with(&taints)
            }
            ("[]" | "===", _) if has_closure => {
                let closures = send.receiver.only(|atom| matches!(atom, Atom::Closure(..)));
                let others = self.run_collection_call(send).unwrap_or_default();
                self.invoke(send.node, &closures, arguments, None).value.with(&others)
            }
            ("to_proc" | "curry", _) if has_closure => send.receiver.clone(),
            ("instance_eval" | "instance_exec", _) if !arguments.block.is_empty() => {
                let given = if send.name == "instance_eval" {
                    Arguments::of(vec![send.receiver.clone()])
                } else {
                    arguments.clone()
                };
                self.invoke(send.node, &arguments.block, &given, Some(&send.receiver)).value
            }
            ("last_match", "Regexp") => {
                let data = self.state.last_match.clone();
                send.argument_nodes.first().map_or(data.clone(), |&group| self.read(&data, self.key_of(group)))
            }
            ("initialize", _) if matches!(program[send.node], Node::Super { .. }) => {
                let all = self.all_arguments(arguments);
                self.write(&send.receiver, Key::Any, &all);
                Value::default()
            }
            _ => return self.run_field_call(send),
        })
    }

    fn run_field_call(&mut self, send: &Send<'a>) -> Option<Value> {
        let first = send.argument_nodes.first().map(|&node| self.key_of(node));
        match (send.name, first) {
            ("instance_variable_get", Some(Key::Named(field))) => Some(self.read(&send.receiver, Key::Field(field))),
            ("instance_variable_set", Some(key)) => {
                let value = self.argument(&send.arguments, 1);
                let key = if let Key::Named(field) = key { Key::Field(field) } else { Key::Any };
                self.state.forget(|subject| !subject.steps.is_empty());
                self.write(&send.receiver, key, &value);
                Some(value)
            }
            _ if self.program.erb_output(send.node).is_some() => Some(Value::default()),
            _ => {
                let attribute = send
                    .name
                    .strip_suffix('=')
                    .filter(|name| name.ends_with(|last: char| last.is_alphanumeric() || last == '_'))?;
                let value = self.passed(send.arguments.first(), send.node);
                let field = sym(&format!("@{attribute}"));
                self.note_write(send, Some(field), &value);
                self.write(&send.receiver, Key::Field(field), &value);
                Some(value)
            }
        }
    }

    /// A write to the `step` of the receiver, or to any, undoes the tests of it. One of a clean value is like a test.
    pub(super) fn note_write(&mut self, send: &Send, step: Option<Sym>, value: &Value) {
        let receiver = match send.receiver_node {
            Some(node) => self.subject(node),
            None => Some(Subject { base: Base::This, steps: Default::default() }),
        };
        if !self.is_plain_data(value) {
            // Another name may stand for the same object.
            let may_be_written = |subject: &Subject| step.is_none_or(|step| subject.steps.contains(&step));
            self.state.forget(|subject| {
                may_be_written(subject) && (!subject.steps.is_empty() || Some(subject) == receiver.as_ref())
            });
        } else if let (Some(mut subject), Some(step), true) = (receiver, step, self.is_scalar(value)) {
            subject.steps.push(step);
            self.clean(&subject);
        }
    }

    /// Whether nothing can be put into it later, a String aside.
    fn is_scalar(&self, value: &Value) -> bool {
        value.objects().all(|place| matches!(self.analysis.places.sort(place), Some(Sort::Text | Sort::Inert)))
    }

    fn run_unknown_call(&mut self, send: &Send<'a>) -> Value {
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
        (places.is_input(place) && !places.is_guessed(place))
            || places.sort(place).is_some_and(|sort| sort != Sort::Text)
    }

    /// A result that is known to be an Array or a Hash has its taints in its elements, and is no text itself.
    fn wrapped(&mut self, send: &Send, value: Value) -> Value {
        if !matches!(send.links.result_sort, Sort::List | Sort::Table) {
            return value;
        }
        let container = self.allocate(send.node, WRAPPER, send.links.result_sort);
        let taints = self.flatten(&value, Reach::Content);
        let taints = self.passed(taints, send.node);
        let places = &self.analysis.places;
        let objects = value.only(|atom| matches!(atom, Atom::Object(place) if !places.is_input(place)));
        self.write(&container, Key::Any, &taints);
        if send.links.result_sort == Sort::Table {
            self.write(&container, Key::Keys, &taints);
        }
        let inner = self.read(&value.only(|atom| !atom.is_taint()), Key::Any);
        self.write(&container, Key::Any, &inner.with(&objects));
        container
    }
}

/// How many values an unknown method is assumed to give its block.
const YIELDED_VALUES: usize = 3;
/// The part of a call's allocations that stands for the Array or the Hash that it gives.
const WRAPPER: u32 = 1;
/// The same for what it gives its block.
const YIELDED: u32 = 2;
