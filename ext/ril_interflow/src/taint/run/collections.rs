//! Ruby's methods that read, copy and change Strings, Arrays and Hashes. They go by their names, since the receiver
//! is often not known, and each is written so that it is right for all three.

use super::Run;
use super::arguments::Arguments;
use super::calls::Send;
use super::operands::MAX_POSITIONS;
use crate::code::Sort;
use crate::taint::place::Key;
use crate::taint::value::{Atom, Reach, Value};
use ril_ir::{Id, Node};

/// `transpose` tells so many columns apart. The last stands for all the rest.
const COLUMNS: u32 = 4;
/// The first of the parts of a call's allocations that stand for its columns or its pairs.
const FIRST_COLUMN: u32 = 2;

impl<'a> Run<'_, 'a> {
    /// None for a name that has no meaning here.
    pub(super) fn run_collection_call(&mut self, send: &Send<'a>) -> Option<Value> {
        let (receiver, count) = (&send.receiver, send.argument_nodes.len());
        if let Some(result) = self.run_mutator(send) {
            return Some(result);
        }
        let is_text = send.links.result_sort == Sort::Text && send.links.has_complete_results;
        Some(match (send.name, count) {
            ("itself" | "freeze" | "presence" | "+@" | "-@" | "lazy" | "each" | "map" | "to_enum" | "entries", 0) => {
                receiver.clone()
            }
            ("transpose", 0) => self.transpose(send),
            ("each_with_index", 0) => self.zip(send, &Value::default()),
            ("zip", 1) if !send.has_block() => self.zip(send, &send.arguments.first()),

            ("[]" | "at" | "fetch" | "delete", 1) if !self.is_range(send.argument_nodes[0]) => self.element(send),
            ("fetch", 2) => self.element(send).with(&self.argument(&send.arguments, 1)),
            ("dig", _) => {
                send.argument_nodes.iter().fold(receiver.clone(), |inner, &key| self.read(&inner, self.key_of(key)))
            }
            ("first", 0) => self.read(receiver, Key::Each),
            ("pop", _) => {
                // One of our own may have lost its first element.
                self.reorder(&receiver.only(|atom| atom.object().is_some_and(|list| !list.is_input())), Key::Any);
                if count == 0 { self.read(receiver, Key::Any) } else { self.copy(send, receiver) }
            }
            ("clear", 0) => {
                self.reorder(receiver, Key::Any);
                receiver.clone()
            }
            ("last" | "sample" | "min" | "max" | "next" | "peek", 0) | ("delete_at", 1) => {
                self.read(receiver, Key::Any)
            }
            ("values" | "values_at" | "fetch_values", _) => {
                let keys: Vec<Key> = send.argument_nodes.iter().map(|&key| self.key_of(key)).collect();
                self.list_of_parts(send, if keys.is_empty() { &[Key::Any] } else { &keys })
            }
            ("slice", 1..) if self.has_named_keys(send) && !is_text => self.slice_of_hash(send),
            ("keys", 0) => self.list_of_parts(send, &[Key::Keys]),
            ("to_a" | "sort" | "to_set", 0) => self.list_of_parts(send, &[Key::Each]),
            ("flatten", _) => {
                let all = self.all_within(receiver, Reach::Content);
                self.list_of(send.node, &all)
            }
            ("Array", 1) if send.receiver_node.is_none() => {
                let elements = self.elements_or_itself(&send.arguments.first());
                self.list_of(send.node, &elements).with(&send.arguments.first().only(|atom| !atom.is_taint()))
            }
            ("&" | "intersection", 1)
                if self.is_plain_data(&send.arguments.first()) || self.is_plain_data(receiver) =>
            {
                self.allocate(send.node, 0, Sort::List)
            }
            ("+", 1) if self.starts_with_known_element(receiver) => self.longer_list(send),
            ("+" | "|" | "merge" | "union" | "reverse_merge" | "deep_merge", _) if !is_text => {
                let all = self.all_arguments(&send.arguments).with(receiver);
                self.copy(send, &all)
            }
            (
                "dup"
                | "clone"
                | "-"
                | "&"
                | "[]"
                | "slice"
                | "except"
                | "first"
                | "last"
                | "take"
                | "drop"
                | "reverse"
                | "rotate"
                | "shuffle"
                | "uniq"
                | "compact"
                | "symbolize_keys"
                | "stringify_keys"
                | "deep_dup"
                | "with_indifferent_access",
                _,
            ) if !is_text => {
                let element = if send.name == "slice" && count == 1 { self.element(send) } else { Value::default() };
                self.copy(send, receiver).with(&element.only(|atom| !atom.is_taint()))
            }
            _ => return None,
        })
    }

    fn starts_with_known_element(&self, value: &Value) -> bool {
        let is_such_list = |list| self.analysis.places.sort(list) == Some(Sort::List) && self.has_first_element(list);
        !value.is_empty() && value.iter().all(|(atom, _)| atom.object().is_some_and(is_such_list))
    }

    /// The first element stays the first, which matters for a command or a query with its values.
    fn longer_list(&mut self, send: &Send) -> Value {
        let list = self.allocate(send.node, 0, Sort::List);
        let first = self.read(&send.receiver, Key::Index(0));
        let all = self.read(&send.arguments.first().with(&send.receiver), Key::Any);
        for (key, elements) in [(Key::Index(0), first), (Key::Later, all)] {
            let elements = self.passed(elements, send.node);
            self.write(&list, key, &elements);
        }
        list
    }

    fn has_named_keys(&self, send: &Send) -> bool {
        send.argument_nodes.iter().all(|&key| self.symbol_at(key).is_some())
    }

    fn slice_of_hash(&mut self, send: &Send) -> Value {
        let slice = self.allocate(send.node, 0, Sort::Table);
        for &key in send.argument_nodes {
            let value = self.read(&send.receiver, self.key_of(key));
            let value = self.passed(value, send.node);
            self.write(&slice, self.key_of(key), &value);
        }
        slice
    }

    fn transpose(&mut self, send: &Send) -> Value {
        let (rows, columns) = (self.read(&send.receiver, Key::Each), self.allocate(send.node, 0, Sort::List));
        for index in 0..COLUMNS {
            let column = self.allocate(send.node, FIRST_COLUMN + index, Sort::List);
            let cells = self.read(&rows, if index + 1 < COLUMNS { Key::Index(index) } else { Key::Any });
            self.write(&column, Key::Any, &cells);
            for index in index..if index + 1 < COLUMNS { index + 1 } else { MAX_POSITIONS } {
                self.write(&columns, Key::Index(index), &column);
            }
        }
        columns
    }

    fn zip(&mut self, send: &Send, other: &Value) -> Value {
        let pair = self.allocate(send.node, FIRST_COLUMN, Sort::List);
        for (list, index) in [&send.receiver, other].into_iter().zip(0..) {
            let elements = self.read(list, Key::Each);
            self.write(&pair, Key::Index(index), &elements);
        }
        self.list_of(send.node, &pair)
    }

    fn is_range(&self, node: Id) -> bool {
        matches!(self.program[self.program.resolve(node)], Node::RangeLiteral { .. } | Node::Splat { .. })
    }

    /// What the first argument is the key of. The key itself does not come out, so a table of literals cleans it.
    pub(super) fn element(&mut self, send: &Send) -> Value {
        let key = send.argument_nodes.first().map_or(Key::Any, |&key| self.key_of(key));
        let element = self.read(&send.receiver, key);
        if send.name == "delete" {
            self.reorder(&send.receiver, key);
        }
        element
    }

    pub(super) fn copy(&mut self, send: &Send, original: &Value) -> Value {
        let places = &self.analysis.places;
        let mut sorts = original.objects().map(|place| places.sort(place));
        let first = sorts.next().flatten();
        let sort = first.filter(|_| sorts.all(|other| other == first)).unwrap_or(send.links.result_sort);
        let original = self.passed(original.clone(), send.node);
        self.copy_of(send.node, 0, sort, &original)
    }

    pub(super) fn list_of(&mut self, node: Id, elements: &Value) -> Value {
        let list = self.allocate(node, 0, Sort::List);
        let elements = self.passed(elements.clone(), self.statement);
        self.write(&list, Key::Any, &elements);
        list
    }

    fn list_of_parts(&mut self, send: &Send, keys: &[Key]) -> Value {
        let parts = keys.iter().fold(Value::default(), |parts, &key| parts.with(&self.read(&send.receiver, key)));
        self.list_of(send.node, &parts)
    }

    fn run_mutator(&mut self, send: &Send<'a>) -> Option<Value> {
        let (receiver, arguments) = (&send.receiver, &send.arguments);
        match send.name {
            "[]=" | "store" if !arguments.is_empty() => return Some(self.store(send)),
            "shift" if let Some(index) = self.shifted_argument(send) => {
                return Some(self.read(receiver, Key::Index(index)));
            }
            "shift" | "slice!" => {
                let element = self.read(receiver, Key::Each);
                self.reorder(receiver, Key::Any);
                return Some(if arguments.is_empty() { element } else { self.copy(send, receiver).with(&element) });
            }
            "<<" | "push" | "append" | "add" | "add?" | "enq" | "write" | "puts" | "print" => {
                self.put(send, Key::Appended, arguments)
            }
            "unshift" | "prepend" | "insert" | "fill" => {
                self.reorder(receiver, Key::Any);
                self.put(send, Key::Appended, arguments);
            }
            "concat" if self.starts_with_known_element(receiver) => {
                let lists = self.all_arguments(arguments);
                let elements = self.read(&lists, Key::Any);
                self.put(send, Key::Appended, &Arguments::of(vec![elements]));
            }
            "concat" | "replace" | "merge!" | "update" | "reverse_merge!" | "deep_merge!" => {
                self.state.overrides.retain(|&((place, _), _)| !receiver.objects().any(|object| object == place));
                self.put(send, Key::Original, arguments);
            }
            "sub!" | "gsub!" | "tr!" => {
                let replacement = self.yield_often(send, &Arguments::of(vec![receiver.clone()])).value;
                self.put(send, Key::Whole, &Arguments::of(vec![self.replacement_in(arguments).with(&replacement)]));
            }
            "reverse!" | "sort!" | "shuffle!" | "rotate!" | "uniq!" | "compact!" => self.reorder(receiver, Key::Any),
            "flatten!" => {
                let all = self.all_within(receiver, Reach::Content);
                self.write(receiver, Key::Any, &all);
            }
            "delete_at" | "delete" => {
                self.reorder(receiver, send.argument_nodes.first().map_or(Key::Any, |&key| self.key_of(key)));
                return None;
            }
            _ => return None,
        }
        Some(receiver.clone())
    }

    fn replacement_in(&self, arguments: &Arguments) -> Value {
        arguments.positional.get(1).or(arguments.keywords.as_ref()).cloned().unwrap_or_default()
    }

    /// Adds all the arguments to the receiver. Without one, as in `puts`, they go somewhere else.
    fn put(&mut self, send: &Send, key: Key, arguments: &Arguments) {
        if send.receiver_node.is_none() && matches!(send.name, "puts" | "print" | "update" | "write") {
            return;
        }
        let all = self.all_arguments(arguments);
        let all = self.passed(all, send.node);
        self.note_write(send, None, &all);
        self.write(&send.receiver, key, &all);
    }

    /// After this, an element of an Array may be at any position.
    pub(super) fn reorder(&mut self, list: &Value, removed: Key) {
        let places = &self.analysis.places;
        let may_be_list =
            |place| places.sort(place).map_or(!matches!(removed, Key::Named(_)), |sort| sort == Sort::List);
        let lists = list.only(|atom| matches!(atom, Atom::Object(place) if may_be_list(place)));
        let elements = self.read(&lists, Key::Any);
        self.write(&lists, Key::Any, &elements);
    }

    fn store(&mut self, send: &Send) -> Value {
        let arguments = &send.arguments;
        let value = arguments.keywords.as_ref().or(arguments.positional.last()).cloned().unwrap_or_default();
        let value = self.passed(value, send.node);
        let (key, step) = match send.argument_nodes {
            [key, _] if !self.is_range(*key) => (self.key_of(*key), self.step("[]", &[*key])),
            _ => {
                self.reorder(&send.receiver, Key::Any);
                self.write(&send.receiver, Key::Original, &value);
                (Key::Any, None)
            }
        };
        self.note_write(send, step, &value);
        self.write_entry(&send.receiver, key, &arguments.first(), &value);
        self.settle(&send.receiver, key, &value);
        value
    }
}
