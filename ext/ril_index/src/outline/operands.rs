//! Operands, and stores into them.

use super::builder::Builder;
use super::{Item, Key, Op, OpId, TOP};
use crate::symbol::{ClassId, Path};
use ril_ir::{Id, Kind, Node, Span};

impl Builder<'_> {
    pub fn operand(&mut self, node: Id) -> OpId {
        let op = self.evaluate(node);
        self.note_value(node, op);
        op
    }

    fn evaluate(&mut self, node: Id) -> OpId {
        let program = self.program;
        match program[node] {
            Node::Local { name } => self.read_local(node, name),
            Node::InstanceVariable { .. } | Node::ClassVariable { .. } | Node::GlobalVariable { .. } => {
                self.read_shared(node)
            }
            Node::Constant { name, .. } => {
                let constant = Op::Constant { namespace: self.namespace_of(node), name: self.name(&program[name]) };
                self.add_at(constant, self.last_name_span(node))
            }
            Node::SelfValue {} => self.this(),
            Node::Literal { value } => self.written_literal(node, value),
            Node::Interpolation { parts, symbol } => self.interpolation(node, &program[parts], symbol),
            Node::RegexpLiteral { .. } => self.literal(ClassId::REGEXP, None),
            Node::ArrayLiteral { elements } => {
                let items = self.items(&program[elements]);
                self.add(Op::Array(items), node)
            }
            Node::HashLiteral { entries } | Node::Keywords { entries } => {
                let hash = self.hash(&program[entries]);
                self.add(hash, node)
            }
            Node::RangeLiteral { from, to, .. } => {
                let ends = from.into_iter().chain(to).map(|end| self.operand(end)).collect();
                self.add(Op::Range(ends), node)
            }
            Node::IsNil { value } => {
                self.operand(value);
                self.boolean()
            }
            Node::Lazy { value, .. } => self.read_lazy(node, value),
            Node::Splat { value: Some(value) } | Node::BlockPass { value } => self.operand(value),
            _ => self.add(Op::Unknown, node),
        }
    }

    pub fn store(&mut self, target: Id, assigned: OpId) {
        let program = self.program;
        let value = self.as_assigned(target, assigned);
        self.note_value(target, value);
        match program[target] {
            Node::Local { name } => self.write_local(target, name, value),
            Node::Targets { elements } => self.unpack(&program[elements], value, Self::store),
            Node::Constant { name, .. } => {
                let namespace = self.namespace_of(target);
                let name = self.name(&program[name]);
                self.add_at(Op::SetConstant { namespace, name, value }, self.last_name_span(target));
                self.note_constant(target, assigned);
            }
            _ => self.write_shared(target, value),
        }
    }

    pub fn destructure(&mut self, targets: Id, whole: Id) {
        let program = self.program;
        if let Node::Targets { elements: left } = program[targets]
            && let Node::ArrayLiteral { elements: right } = program[whole]
            && self.pair_up(&program[left], &program[right])
        {
            let values: Vec<OpId> = program[right].iter().map(|&element| self.operand(element)).collect();
            let array = self.add(Op::Array(values.iter().copied().map(Item::single).collect()), whole);
            self.note_value(whole, array);
            self.note_value(self.statement, array);
            for (&target, value) in program[left].iter().zip(values) {
                self.store(target, value);
            }
        } else {
            let value = self.operand(whole);
            self.note_value(self.statement, value);
            self.store(targets, value);
        }
    }

    /// Whether each target gets the element in its place, as in `a, b = b, a`.
    fn pair_up(&self, targets: &[Id], elements: &[Id]) -> bool {
        let has_splat = targets.iter().chain(elements).any(|&node| self.program[node].kind() == Kind::Splat);
        targets.len() == elements.len() && !has_splat
    }

    /// Hands each target or pattern its element of the whole, and stores what a splat takes.
    pub fn unpack(&mut self, parts: &[Id], whole: OpId, bind: fn(&mut Self, Id, OpId)) {
        // After a splat, the index is not known.
        let mut index = Some(0);
        for &part in parts {
            if let Node::Splat { value: target } = self.program[part] {
                let rest = self.add(Op::some_elements_of(whole), part);
                if let Some(target) = target {
                    self.store(target, rest);
                }
                index = None;
            } else {
                let element = self.add(Op::Element { of: whole, key: index.map(Key::Index) }, part);
                bind(self, part, element);
                index = index.map(|index| index + 1);
            }
        }
    }

    fn namespace_of(&mut self, constant: Id) -> Option<OpId> {
        match self.program[constant] {
            Node::Constant { absolute: true, .. } => Some(self.add(Op::Module(TOP), constant)),
            Node::Constant { namespace: Some(namespace), .. } => Some(self.operand(namespace)),
            _ => None,
        }
    }

    /// Where `B` stands in `A::B`.
    pub fn last_name_span(&self, constant: Id) -> Span {
        let span = self.program.span(constant);
        let colon = self.program.source.slice(span).iter().rposition(|&byte| byte == b':');
        Span { start: span.start + colon.map_or(0, |index| index as u32 + 1), ..span }
    }

    /// The operand as a constant, or as `self`.
    pub fn path(&mut self, operand: Id) -> Option<Path> {
        let program = self.program;
        match program[program.resolve(operand)] {
            Node::SelfValue {} => Some(Path::default()),
            Node::Constant { namespace, name, absolute } => {
                let mut path = match namespace {
                    Some(namespace) => self.path(namespace)?,
                    None => Path { absolute, names: Vec::new() },
                };
                path.names.push(self.name(&program[name]));
                Some(path)
            }
            _ => None,
        }
    }
}
