//! Operands, and stores into them.

use super::builder::Builder;
use super::*;
use crate::symbol::{Path, sym};
use ril_ir::{Id, Kind, Node, Value};

/// In a longer literal, entries are not told apart by their keys.
const MAX_KEYED: usize = 256;

impl Builder<'_> {
    pub fn operand(&mut self, id: Id) -> OpId {
        let op = self.evaluate(id);
        self.note_value(id, op);
        op
    }

    fn evaluate(&mut self, id: Id) -> OpId {
        let program = self.program;
        let op = match program[id] {
            Node::Local { name } => return self.read_local(id, name),
            Node::InstanceVariable { .. } | Node::ClassVariable { .. } | Node::GlobalVariable { .. } => {
                return self.read_shared(id);
            }
            Node::Constant { name, .. } => {
                let op = Op::Constant { namespace: self.namespace_of(id), name: self.name(&program[name]) };
                return self.add_at(op, self.last_name_span(id));
            }
            Node::SelfValue {} => return self.this(),
            Node::Literal { value } => return self.value(id, value),
            Node::Interpolation { parts, symbol } => return self.interpolation(id, &program[parts], symbol),
            Node::RegexpLiteral { .. } => return self.literal(ClassId::REGEXP, None),
            Node::ArrayLiteral { elements } => Op::Array(self.items(&program[elements]).into()),
            Node::HashLiteral { entries } | Node::Keywords { entries } => Op::Hash(self.entries(&program[entries])),
            Node::RangeLiteral { from, to, .. } => {
                Op::Range(from.into_iter().chain(to).map(|it| self.operand(it)).collect())
            }
            Node::IsNil { value } => {
                self.operand(value);
                return self.either(ClassId::TRUE, ClassId::FALSE);
            }
            Node::Lazy { value, .. } => return self.read_lazy(id, value),
            Node::Splat { value: Some(value) } | Node::BlockPass { value } => return self.operand(value),
            _ => Op::Unknown,
        };
        self.add(op, id)
    }

    pub fn items(&mut self, elements: &[Id]) -> Vec<Item> {
        let program = self.program;
        let mut items = Vec::with_capacity(elements.len().min(MAX_KEYED));
        for &element in elements {
            let is_forwarding = program.local(element).is_some_and(|it| program.variable_name(it) == "...");
            let is_splat = is_forwarding || program[element].kind() == Kind::Splat;
            items.push(Item { value: self.operand(element), is_splat });
        }
        if items.len() > MAX_KEYED {
            items.sort_by_key(|it| (it.value, it.is_splat));
            items.dedup();
            let value = self.add(Op::Array(items.into()), elements[0]);
            return vec![Item { value, is_splat: true }];
        }
        items
    }

    fn entries(&mut self, entries: &[Id]) -> Box<[(Option<OpId>, OpId)]> {
        let entry = |&entry: &Id| match self.program[entry] {
            Node::Pair { key, value } => (Some(self.operand(key)), self.operand(value)),
            Node::DoubleSplat { value: Some(value) } => (None, self.operand(value)),
            _ => (None, self.add(Op::Unknown, entry)),
        };
        let mut all: Vec<_> = entries.iter().map(entry).collect();
        if all.len() > MAX_KEYED {
            all.sort_unstable();
            all.dedup();
        }
        all.into()
    }

    fn value(&mut self, id: Id, value: Value) -> OpId {
        let program = self.program;
        let siblings = |it: Id| program.end(it).index() - it.index();
        let collection = program.ancestors(id).take(2).filter(|&it| !program[it].is_statement());
        let is_keyed = collection.map(siblings).all(|size| size <= 3 * MAX_KEYED);
        let key = match value {
            Value::Integer(spelling) => program[spelling].parse().ok().map(Key::Index),
            Value::Symbol(text) => Some(Key::Symbol(self.mention(id, &program[text], true))),
            Value::String(text) => Some(Key::String(self.mention(id, &program[text], false))),
            _ => None,
        };
        self.literal(class_of(value), key.filter(|_| is_keyed))
    }

    /// A literal has no place of its own, so each is there once.
    pub fn literal(&mut self, class: ClassId, key: Option<Key>) -> OpId {
        let (unit, span) = (&mut self.unit, self.program.span(self.statement));
        *self.literals.entry((class, key)).or_insert_with(|| unit.add(Op::Literal { class, key }, 0, span))
    }

    pub fn either(&mut self, first: ClassId, second: ClassId) -> OpId {
        let both = [self.literal(first, None), self.literal(second, None)];
        self.add(Op::Join(both.into()), self.statement)
    }

    pub fn this(&mut self) -> OpId {
        let this = self.top().this.unwrap_or_else(|| self.add(Op::SelfValue, self.statement));
        *self.top_mut().this.insert(this)
    }

    pub fn store(&mut self, target: Id, value: OpId) {
        let program = self.program;
        self.note_value(target, value);
        match program[target] {
            Node::Local { name } => self.write_local(target, name, value),
            Node::Targets { elements } => self.unpack(&program[elements], value),
            Node::Constant { name, .. } => {
                let op =
                    Op::SetConstant { namespace: self.namespace_of(target), name: self.name(&program[name]), value };
                self.add_at(op, self.last_name_span(target));
                self.constant_assignment(target, value);
            }
            _ => self.write_shared(target, value),
        }
    }

    pub fn destructure(&mut self, targets: Id, value: Id) {
        let program = self.program;
        let is_plain = |list: &[Id]| list.iter().all(|&it| program[it].kind() != Kind::Splat);
        if let (Node::Targets { elements: left }, Node::ArrayLiteral { elements: right }) =
            (program[targets], program[value])
            && let (left, right) = (&program[left], &program[right])
            && left.len() == right.len()
            && is_plain(left)
            && is_plain(right)
        {
            let values: Vec<OpId> = right.iter().map(|&it| self.operand(it)).collect();
            let items = values.iter().map(|&value| Item { value, is_splat: false }).collect();
            let array = self.add(Op::Array(items), value);
            self.note_value(value, array);
            self.note_value(self.statement, array);
            return left.iter().zip(values).for_each(|(&target, value)| self.store(target, value));
        }
        let value = self.operand(value);
        self.note_value(self.statement, value);
        self.store(targets, value);
    }

    fn unpack(&mut self, targets: &[Id], value: OpId) {
        let mut key = Some(0);
        for &target in targets {
            if let Node::Splat { value: rest } = self.program[target] {
                key = None;
                let array = self.rest_of(value, target);
                rest.into_iter().for_each(|rest| self.store(rest, array));
            } else {
                let element = self.add(Op::Element { of: value, key: key.map(Key::Index) }, target);
                self.store(target, element);
                key = key.map(|it| it + 1);
            }
        }
    }

    /// An array of some elements of the value. The second splat says that their places are not known.
    pub fn rest_of(&mut self, value: OpId, node: Id) -> OpId {
        self.add(Op::Array([Item { value, is_splat: true }; 2].into()), node)
    }

    fn namespace_of(&mut self, constant: Id) -> Option<OpId> {
        let Node::Constant { namespace, absolute, .. } = self.program[constant] else { return None };
        if absolute { Some(self.add(Op::Module(TOP), constant)) } else { namespace.map(|it| self.operand(it)) }
    }

    /// Where `B` stands in `A::B`.
    pub fn last_name_span(&self, constant: Id) -> Span {
        let span = self.program.span(constant);
        let colon = self.program.source.slice(span).iter().rposition(|&byte| byte == b':');
        Span { start: span.start + colon.map_or(0, |at| at as u32 + 1), ..span }
    }

    /// The operand as a constant, or as `self`.
    pub fn path(&mut self, id: Id) -> Option<Path> {
        let program = self.program;
        match program[program.resolve(id)] {
            Node::SelfValue {} => Some(Path::default()),
            Node::Constant { namespace, name, absolute } => {
                let mut path = namespace.map_or(Some(Path { absolute, names: Vec::new() }), |it| self.path(it))?;
                path.names.push(self.name(&program[name]));
                Some(path)
            }
            _ => None,
        }
    }

    /// The text of a literal symbol or string.
    pub fn text_of(&self, id: Id) -> Option<String> {
        let program = self.program;
        match program[program.resolve(id)] {
            Node::Literal { value: Value::Symbol(text) | Value::String(text) } => {
                Some(program.source.encoding.decode(&program[text]).into_owned())
            }
            _ => None,
        }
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
