//! What a method does whose body is not followed: one of Ruby's, one of a library, or one that is not known.
//!
//! The names of Ruby's core have their meanings here, in `collections.rs` and in `iterators.rs`. `unknown.rs` has
//! all others.

use super::Run;
use super::arguments::Arguments;
use super::calls::Send;
use crate::code::Sort;
use crate::taint::place::{Key, Root, THREAD};
use crate::taint::rules::{constant_path, is_current_thread};
use crate::taint::state::{Base, Binding, Subject};
use crate::taint::value::{Atom, Value};
use ril_index::symbol::{Sym, sym};
use ril_infer::Detour;
use ril_ir::Node;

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

impl<'a> Run<'_, 'a> {
    pub(super) fn run_library_call(&mut self, send: &Send<'a>) -> Binding {
        let enumerating;
        let mut send = send;
        if send.links.detour == Detour::Enumerated {
            enumerating = Send { receiver: self.enumerate(send).with(&send.receiver), ..send.clone() };
            send = &enumerating;
        }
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
        if !self.is_module(&send.receiver) || matches!(send.name, "[]" | "[]=") {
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

    pub(super) fn is_module(&self, value: &Value) -> bool {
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
            ("method", _) if send.links.detour == Detour::AsObject => self.bound_methods(send),
            ("enum_for" | "to_enum", _) if send.links.detour == Detour::Enumerated => send.receiver.clone(),
            ("to_proc" | "curry", _) if has_closure => send.receiver.clone(),
            ("instance_eval" | "instance_exec", _) if !arguments.block.is_empty() => {
                let given = if send.name == "instance_eval" {
                    Arguments::of(vec![send.receiver.clone()])
                } else {
                    arguments.clone()
                };
                self.invoke(send.node, &arguments.block, &given, Some(&send.receiver)).value
            }
            ("current", _) if is_current_thread(program, send.node) => {
                Value::of(Atom::Object(self.analysis.places.root(Root::Module(THREAD))))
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
                if send.links.is_unresolved && self.analysis.is_small() {
                    // It may be a member of a Struct.
                    self.write(&send.receiver, Key::Named(sym(attribute)), &value);
                }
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
}
