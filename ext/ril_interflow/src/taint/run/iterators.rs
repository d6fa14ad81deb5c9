//! Ruby's methods that take a block: what they give it, and what they make of its values.

use super::Run;
use super::arguments::Arguments;
use super::calls::Send;
use crate::code::Sort;
use crate::taint::place::Key;
use crate::taint::state::{Base, Binding, Subject};
use crate::taint::value::Value;
use ril_ir::{Id, Node};

/// The part of a call's allocations that stands for each list of `group_by`.
const GROUP: u32 = 1;

impl<'a> Run<'_, 'a> {
    /// None for a name that has no meaning here.
    pub(super) fn run_iterator(&mut self, send: &Send<'a>) -> Option<Value> {
        let receiver = &send.receiver;
        Some(match send.name {
            "tap" => {
                self.yield_once(send, &Arguments::of(vec![receiver.clone()]));
                receiver.clone()
            }
            "then" | "yield_self" => self.yield_once(send, &Arguments::of(vec![receiver.clone()])).value,
            "fetch" | "delete" => {
                let key = Arguments::of(vec![send.arguments.first()]);
                self.perhaps(|run| run.yield_once(send, &key)).value.with(&self.element(send))
            }
            "each" | "each_pair" | "each_entry" | "reverse_each" | "each_with_index" | "any?" | "all?" | "none?"
            | "one?" => {
                self.yield_parts(send, Key::Each);
                receiver.clone()
            }
            "each_value" | "each_key" => {
                self.yield_parts(send, if send.name == "each_key" { Key::Keys } else { Key::Any });
                receiver.clone()
            }
            "count" | "find_index" | "index" => {
                self.yield_parts(send, Key::Each);
                Value::default()
            }
            "map" | "collect" | "filter_map" | "flat_map" | "collect_concat" | "map!" | "collect!" => self.map(send),
            "with_index" if self.is_result_of(send.receiver_node, "map") => self.map(send),
            "with_index" => self.map(send).with(receiver),
            "transform_values" | "transform_values!" => self.transform_values(send),
            "transform_keys" => self.transform_keys(send),
            "to_h" => self.pairs_to_hash(send),
            "group_by" => self.group(send),
            "find" | "detect" | "select" | "filter" | "find_all" | "reject" | "sort_by" | "min_by" | "max_by"
            | "take_while" | "drop_while" | "uniq" => self.choose(send),
            "select!" | "filter!" | "reject!" | "keep_if" | "delete_if" | "sort_by!" => {
                self.yield_parts(send, Key::Each);
                self.reorder(receiver, Key::Any);
                receiver.clone()
            }
            "each_with_object" => {
                let object = send.arguments.first();
                self.yield_each(send, |run, _| Arguments::of(vec![run.read(receiver, Key::Each), object.clone()]));
                object
            }
            "inject" | "reduce" => self.fold(send),
            _ => return None,
        })
    }

    fn yield_parts(&mut self, send: &Send<'a>, key: Key) -> Binding {
        let has_index = send.name.ends_with("with_index");
        self.yield_each(send, |run, _| {
            let part = run.read(&send.receiver, key);
            Arguments::of(if has_index { vec![part, Value::default()] } else { vec![part] })
        })
    }

    fn is_result_of(&self, operand: Option<Id>, method: &str) -> bool {
        let program = self.program;
        operand.is_some_and(
            |operand| matches!(program[program.resolve(operand)], Node::Call { name, .. } if &program[name] == method),
        )
    }

    fn map(&mut self, send: &Send<'a>) -> Value {
        let mut values = self.yield_parts(send, Key::Each).value;
        if matches!(send.name, "flat_map" | "collect_concat") {
            values = self.elements_or_itself(&values);
        }
        if send.name.ends_with('!') {
            self.write(&send.receiver, Key::Any, &values);
            return send.receiver.clone();
        }
        self.list_of(send.node, &values)
    }

    fn transform_values(&mut self, send: &Send<'a>) -> Value {
        let values = self.yield_parts(send, Key::Any).value;
        let keys = self.read(&send.receiver, Key::Keys);
        let hash =
            if send.name.ends_with('!') { send.receiver.clone() } else { self.allocate(send.node, 0, Sort::Table) };
        self.write_entry(&hash, Key::Any, &keys, &values);
        hash
    }

    /// A String and a Symbol are the same key here, so their conversions leave each value where it is.
    fn transform_keys(&mut self, send: &Send<'a>) -> Value {
        if matches!(send.block_symbol.and_then(|symbol| self.symbol_at(symbol)), Some("to_s" | "to_sym")) {
            return self.copy(send, &send.receiver);
        }
        let keys = self.yield_parts(send, Key::Keys).value.with(&self.all_arguments(&send.arguments));
        let values = self.read(&send.receiver, Key::Any);
        self.hash_of(send.node, &keys, &values)
    }

    fn pairs_to_hash(&mut self, send: &Send<'a>) -> Value {
        let pairs = self.yield_parts(send, Key::Each).value;
        let [keys, values] = [0, 1].map(|index| self.read(&pairs, Key::Index(index)));
        self.hash_of(send.node, &keys, &values)
    }

    fn group(&mut self, send: &Send<'a>) -> Value {
        let keys = self.yield_parts(send, Key::Each).value;
        let (elements, group) = (self.read(&send.receiver, Key::Each), self.allocate(send.node, GROUP, Sort::List));
        self.write(&group, Key::Any, &elements);
        self.hash_of(send.node, &keys, &group)
    }

    fn hash_of(&mut self, node: Id, keys: &Value, values: &Value) -> Value {
        let hash = self.allocate(node, 0, Sort::Table);
        self.write_entry(&hash, Key::Any, keys, values);
        hash
    }

    /// The block only picks elements. If it tests them against literals, those that it picks are clean.
    fn choose(&mut self, send: &Send<'a>) -> Value {
        let verdict = self.yield_parts(send, Key::Each).verdict;
        let is_element = |subject: &Subject| subject.base == Base::Parameter(0) && subject.steps.is_empty();
        let is_clean = match send.name {
            "find" | "detect" | "select" | "filter" | "find_all" | "take_while" => {
                verdict.on(true).iter().any(is_element)
            }
            "reject" => verdict.on(false).iter().any(is_element),
            _ => false,
        };
        let has_one_parameter = self.program[send.node].block().is_some_and(|block| {
            matches!(self.program[block], Node::Block { parameters, .. } if self.program[parameters].len() == 1)
        });
        match send.name {
            _ if is_clean && has_one_parameter => self.allocate(send.node, 0, Sort::Other),
            "find" | "detect" | "min_by" | "max_by" if send.arguments.is_empty() => {
                self.read(&send.receiver, Key::Each)
            }
            "select" | "filter" | "reject" => self.copy(send, &send.receiver),
            _ => {
                let elements = self.read(&send.receiver, Key::Each);
                self.list_of(send.node, &elements)
            }
        }
    }

    fn fold(&mut self, send: &Send<'a>) -> Value {
        let first =
            if send.arguments.is_empty() { self.read(&send.receiver, Key::Each) } else { send.arguments.first() };
        let mut total = first;
        self.repeat_while(|run| {
            let arguments = Arguments::of(vec![total.clone(), run.read(&send.receiver, Key::Each)]);
            total.add(&run.yield_once(send, &arguments).value)
        });
        total
    }
}
