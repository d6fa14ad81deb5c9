//! What one statement reads and writes, and whether it can raise. Nested bodies do not count.

use crate::{Id, Kind, Node, Program, Span, Value, Var};
use smallvec::SmallVec;

pub type Variables = SmallVec<[Var; 4]>;

impl Program {
    /// The nodes that the statement evaluates or stores into itself, in pre-order. A `Lazy` comes without its contents.
    pub fn parts(&self, statement: Id) -> impl Iterator<Item = Id> {
        let (mut next, end) = (Id::new(statement.index() + 1), self.end(statement));
        let scope = self.scope_of(statement);
        // A body holds only statements, and no part of these kinds follows one.
        let ends_at_body = !matches!(self[statement].kind(), Kind::Block | Kind::Main);
        std::iter::from_fn(move || {
            while next < end && self.scope_of(next) == scope {
                let id = next;
                let is_statement = self[id].is_statement();
                next =
                    if is_statement || self[id].kind() == Kind::Lazy { self.end(id) } else { Id::new(id.index() + 1) };
                if !is_statement {
                    return Some(id);
                } else if ends_at_body || self.parent(id) == Some(statement) {
                    break;
                }
            }
            next = end;
            None
        })
    }

    /// Whether the operand is stored into, not read.
    pub fn is_stored(&self, id: Id) -> bool {
        let Some(parent) = self.parent(id) else { return false };
        match self[parent] {
            Node::Targets { .. } | Node::Parameter { .. } => true,
            Node::Block { .. } => !self[id].is_statement(),
            Node::CapturePattern { target, .. } => target == id,
            Node::Splat { .. } | Node::DoubleSplat { .. } => self.parent(parent).is_some_and(|holder| {
                matches!(self[holder].kind(), Kind::Targets | Kind::ArrayPattern | Kind::HashPattern)
            }),
            ref node => node.target() == Some(id),
        }
    }

    /// The `Local` nodes that the statement reads.
    pub fn loads(&self, statement: Id) -> SmallVec<[Id; 4]> {
        match self[statement] {
            Node::While { condition, .. } if self[condition].kind() == Kind::Lazy => {
                self.result(condition).into_iter().collect()
            }
            _ => self.parts(statement).filter(|&it| self[it].kind() == Kind::Local && !self.is_stored(it)).collect(),
        }
    }

    /// The temporary that holds the value of a `Lazy`, or any other operand itself.
    pub fn result(&self, operand: Id) -> Option<Id> {
        if let Node::Lazy { value, .. } = self[operand] { value } else { Some(operand) }
    }

    /// Whether the author wrote this read of a `Local`. In `if (x = f)`, lowering reads `x` back for the value of the
    /// assignment, and gives that read the range of the whole assignment.
    pub fn is_written_read(&self, load: Id) -> bool {
        let Some(variable) = self.local(load).filter(|&it| !self.is_temporary(it)) else { return false };
        let (name, span) = (self.variable_name(variable), self.span(load));
        let is_assignment =
            |rest: &str| !rest.starts_with(|it: char| it.is_alphanumeric() || it == '_') && rest.contains('=');
        let start = Span { start: span.start, end: span.end.min(span.start + name.len() as u32 + 80) };
        self.source.slice(span).len() == name.len()
            || !self.source.text(start).strip_prefix(name).is_some_and(is_assignment)
    }

    /// The `Local` nodes that the statement writes.
    pub fn stores(&self, statement: Id) -> SmallVec<[Id; 4]> {
        let is_local = |id: &Id| self[*id].kind() == Kind::Local;
        match self[statement] {
            Node::Destructure { .. } | Node::Block { .. } | Node::In { .. } => {
                self.parts(statement).filter(is_local).filter(|&part| self.is_stored(part)).collect()
            }
            ref node => node.target().into_iter().filter(is_local).collect(),
        }
    }

    pub fn reads(&self, statement: Id) -> Variables {
        self.loads(statement).into_iter().filter_map(|id| self.local(id)).collect()
    }

    pub fn writes(&self, statement: Id) -> Variables {
        self.stores(statement).into_iter().filter_map(|id| self.local(id)).collect()
    }

    /// Whether the statement can raise. Whatever can raise can also run code that is written elsewhere.
    pub fn can_raise(&self, statement: Id) -> bool {
        match self[statement] {
            Node::Destructure { value, .. } if self[value].kind() != Kind::ArrayLiteral => true,
            // A block unpacks its arguments as part of the call that yields to it.
            Node::Block { .. } | Node::Defined { .. } => false,
            Node::Assign { .. }
            | Node::Destructure { .. }
            | Node::Evaluate { .. }
            | Node::Lambda { .. }
            | Node::If { .. }
            | Node::Match { .. }
            | Node::While { .. }
            | Node::Begin { .. }
            | Node::Return { .. }
            | Node::Next { .. }
            | Node::Break { .. }
            | Node::Redo {}
            | Node::Retry {}
            | Node::FlipFlop { .. }
            | Node::BeginBlock { .. }
            | Node::EndBlock { .. } => self.parts(statement).any(|part| self.part_can_raise(part)),
            _ => true,
        }
    }

    fn part_can_raise(&self, part: Id) -> bool {
        let is_literal = |id: Id| self[id].kind() == Kind::Literal;
        match self[part] {
            Node::Constant { .. } | Node::ClassVariable { .. } => true,
            // `self` may be frozen, and a global may be read-only or traced.
            Node::InstanceVariable { .. } | Node::GlobalVariable { .. } => self.is_stored(part),
            Node::Splat { value } | Node::DoubleSplat { value } => value.is_some_and(|value| !self.is_stored(value)),
            Node::Pair { key, .. } => !is_literal(key),
            Node::RangeLiteral { from, to, .. } => ![from, to]
                .into_iter()
                .flatten()
                .all(|end| matches!(self[end], Node::Literal { value: Value::Integer(_) | Value::Nil })),
            // The parts may have encodings that do not mix.
            Node::Interpolation { parts, .. } | Node::RegexpLiteral { parts, .. } => {
                !self[parts].iter().all(|&part| is_literal(part))
            }
            _ => false,
        }
    }

    /// The `Local` nodes that the parameters of a method or a block bind.
    pub fn parameter_locals(&self, parameters: &[Id]) -> SmallVec<[Id; 4]> {
        let mut locals = SmallVec::new();
        for &parameter in parameters {
            if let Node::Parameter { variable, pattern, .. } = self[parameter] {
                let unpacked = pattern.into_iter().flat_map(|pattern| self.subtree(pattern));
                locals.extend(variable.into_iter().chain(unpacked).filter(|&id| self.local(id).is_some()));
            }
        }
        locals
    }
}
