//! Literals, and the arrays and hashes that are written out.

use super::builder::Builder;
use super::{Item, Key, Op, OpId};
use crate::symbol::{ClassId, Sym, sym};
use ril_ir::{Id, Kind, Node, Value};

/// In a longer literal, entries are not told apart by their keys.
const MAX_KEYED: usize = 256;
/// A pair, its key and its value.
const NODES_OF_ENTRY: usize = 3;

impl Builder<'_> {
    /// A literal has no place of its own, so each is there once.
    pub fn literal(&mut self, class: ClassId, key: Option<Key>) -> OpId {
        let span = self.program.span(self.statement);
        *self.literals.entry((class, key)).or_insert_with(|| self.unit.add(Op::Literal { class, key }, 0, span))
    }

    pub fn either(&mut self, first: ClassId, second: ClassId) -> OpId {
        let both = [self.literal(first, None), self.literal(second, None)];
        self.add(Op::Join(both.into()), self.statement)
    }

    pub fn boolean(&mut self) -> OpId {
        self.either(ClassId::TRUE, ClassId::FALSE)
    }

    pub fn written_literal(&mut self, node: Id, value: Value) -> OpId {
        let program = self.program;
        let key = match value {
            Value::Integer(spelling) => program[spelling].parse().ok().map(Key::Index),
            Value::Symbol(bytes) => {
                let text = program.source.encoding.decode(&program[bytes]);
                self.mention(node, &text);
                Some(Key::Symbol(self.name(&text)))
            }
            Value::String(bytes) => {
                let text = program.source.encoding.decode(&program[bytes]);
                self.mention(node, &text);
                Some(Key::String(sym(&text)))
            }
            _ => None,
        };
        self.literal(class_of(value), key.filter(|_| !self.is_in_long_literal(node)))
    }

    /// Whether the array around the node is long, or the hash around its pair.
    fn is_in_long_literal(&self, node: Id) -> bool {
        let program = self.program;
        let is_long = |holder: Id| program.end(holder).index() - holder.index() > NODES_OF_ENTRY * MAX_KEYED;
        program.ancestors(node).take(2).any(|holder| !program[holder].is_statement() && is_long(holder))
    }

    /// Where the text may name a method, its literal start and end are kept.
    pub fn interpolation(&mut self, node: Id, parts: &[Id], is_symbol: bool) -> OpId {
        let class = if is_symbol { ClassId::SYMBOL } else { ClassId::STRING };
        let prefix = self.literal_part(parts.first());
        let suffix = self.literal_part(parts.last());
        if prefix.is_empty() && suffix.is_empty() || !ril_ir::is_method_name(&format!("{prefix}a{suffix}")) {
            return self.literal(class, None);
        }
        let pattern = Op::Pattern { class, prefix: self.name(&prefix), suffix: self.name(&suffix) };
        self.add(pattern, node)
    }

    fn literal_part(&self, part: Option<&Id>) -> String {
        let literal = part.filter(|&&part| matches!(self.program[part], Node::Literal { value: Value::String(_) }));
        literal.and_then(|&part| self.text_of(part)).unwrap_or_default()
    }

    /// The elements of an array, or the arguments of a call.
    pub fn items(&mut self, elements: &[Id]) -> Box<[Item]> {
        let mut items: Vec<Item> = elements.iter().map(|&element| self.item(element)).collect();
        if items.len() <= MAX_KEYED {
            return items.into();
        }
        items.sort_by_key(|item| (item.value, item.is_splat));
        items.dedup();
        let distinct = self.add(Op::Array(items.into()), elements[0]);
        [Item::splat(self.add(Op::some_elements_of(distinct), elements[0]))].into()
    }

    fn item(&mut self, element: Id) -> Item {
        let program = self.program;
        let is_forwarding = program.local(element).is_some_and(|local| program.variable_name(local) == "...");
        let value = self.operand(element);
        if is_forwarding || program[element].kind() == Kind::Splat { Item::splat(value) } else { Item::single(value) }
    }

    pub fn hash(&mut self, entries: &[Id]) -> Op {
        let mut pairs = Vec::with_capacity(entries.len());
        for &entry in entries {
            pairs.push(match self.program[entry] {
                Node::Pair { key, value } => (Some(self.operand(key)), self.operand(value)),
                Node::DoubleSplat { value: Some(value) } => (None, self.operand(value)),
                _ => (None, self.add(Op::Unknown, entry)),
            });
        }
        if pairs.len() > MAX_KEYED {
            pairs.sort_unstable();
            pairs.dedup();
        }
        Op::Hash(pairs.into())
    }

    /// The text of a literal symbol or string.
    pub fn text_of(&self, operand: Id) -> Option<String> {
        let program = self.program;
        match program[program.resolve(operand)] {
            Node::Literal { value: Value::Symbol(text) | Value::String(text) } => {
                Some(program.source.encoding.decode(&program[text]).into_owned())
            }
            _ => None,
        }
    }

    /// The same as a name.
    pub fn name_in(&mut self, operand: Id) -> Option<Sym> {
        self.text_of(operand).map(|text| self.name(&text))
    }
}

pub(super) fn class_of(literal: Value) -> ClassId {
    match literal {
        Value::Nil => ClassId::NIL,
        Value::True => ClassId::TRUE,
        Value::False => ClassId::FALSE,
        Value::Integer(_) => ClassId::INTEGER,
        Value::Float(_) => ClassId(sym("Float")),
        Value::Rational(_) => ClassId(sym("Rational")),
        Value::Imaginary(_) => ClassId(sym("Complex")),
        Value::Symbol(_) => ClassId::SYMBOL,
        Value::String(_) | Value::File => ClassId::STRING,
        Value::Encoding => ClassId(sym("Encoding")),
    }
}
