//! Keeps the order of evaluation.
//!
//! An operand is read when its statement runs, which is after the statements of the operands to its right. Where those
//! could change it, it is copied to a temporary at the point where Ruby reads it: `[x, x = 2]` is `[1, 2]`.

use super::Lowerer;
use super::destination::Dest;
use ril_ir::{Id, Kind, Node, Value, Var, exposes_locals};
use smallvec::SmallVec;

#[derive(Default)]
pub(super) struct Order {
    /// Counts the statements that have an effect.
    clock: u32,
    copies: Vec<DoubtfulCopy>,
}

/// A copy of a local that is needed only if some block, perhaps later in the file, turns out to write that local.
struct DoubtfulCopy {
    assignment: Id,
    operand: Id,
    variable: Var,
    read_in_block: bool,
}

/// An operand that Ruby has read, and that a later statement will use.
pub(super) struct Held {
    operand: Id,
    /// Its place among the statements.
    position: usize,
    clock: u32,
    passed_effect: bool,
    overwritten: bool,
}

pub(super) type Holds = SmallVec<[Held; 4]>;

impl Lowerer<'_, '_> {
    pub(super) fn note_effects(&mut self, statement: &Node) {
        let is_inert = match *statement {
            Node::If { condition, .. } => !self.may_raise(condition),
            Node::Assign { target, value } => self.is_temporary(target) && !self.may_raise(value),
            Node::Lambda { target, .. } => target.is_none_or(|target| self.is_temporary(target)),
            _ => false,
        };
        self.order.clock += u32::from(!is_inert);
        statement.target().inspect(|&target| self.note_write(target));
        if exposes_locals(&self.ir, statement) {
            self.env.expose();
        }
    }

    pub(super) fn note_write(&mut self, target: Id) {
        if let Node::Local { name } = self.ir[target]
            && !self.is_temporary(target)
        {
            self.order.clock += 1;
            self.env.note_write(name, self.order.clock);
        }
    }

    pub(super) fn effects(&self) -> u32 {
        self.order.clock
    }

    fn may_raise(&self, operand: Id) -> bool {
        !matches!(
            self.ir[operand].kind(),
            Kind::Local | Kind::Literal | Kind::SelfValue | Kind::InstanceVariable | Kind::IsNil
        )
    }

    pub(super) fn hold(&self, operand: Id, holds: &mut Holds) -> Id {
        let (position, clock) = (self.out.len(), self.order.clock);
        holds.push(Held { operand, position, clock, passed_effect: false, overwritten: false });
        operand
    }

    /// Emits code that never runs between the reading and the use of the held operands.
    pub(super) fn apart_from<R>(&mut self, holds: &mut Holds, emit: impl FnOnce(&mut Self) -> R) -> R {
        holds.iter_mut().for_each(|held| self.catch_up(held));
        let result = emit(self);
        holds.iter_mut().for_each(|held| held.clock = self.order.clock);
        result
    }

    fn catch_up(&mut self, held: &mut Held) {
        held.passed_effect |= self.order.clock > held.clock;
        if let Node::Local { name } = self.ir[held.operand] {
            held.overwritten |= self.env.last_write(name) > held.clock;
        }
    }

    /// Copies each held operand that the statements since could have changed. The operand's node is replaced, so that
    /// every statement that already refers to it reads the copy.
    pub(super) fn settle(&mut self, holds: Holds) {
        let Some(first) = holds.first().map(|held| held.position).filter(|&first| first < self.out.len()) else {
            return;
        };
        let later = self.out.split_off(first);
        let mut done = 0;
        for mut held in holds {
            let position = held.position - first;
            self.catch_up(&mut held);
            if position < later.len() && held.passed_effect {
                self.out.extend_from_slice(&later[done..position]);
                done = position;
                self.protect(&held);
            }
        }
        self.out.extend_from_slice(&later[done..]);
    }

    fn protect(&mut self, held: &Held) {
        let (operand, span) = (held.operand, self.ir.span(held.operand));
        match self.ir[operand] {
            _ if self.is_constant(operand) => {}
            Node::Local { name } if !held.overwritten => {
                let (target, value) = (self.temporary(span), self.copy(operand));
                let assignment = self.ir.add(Node::Assign { target, value }, span);
                self.out.push(assignment);
                let read_in_block = self.env.is_outer(name);
                self.order.copies.push(DoubtfulCopy { assignment, operand, variable: name, read_in_block });
            }
            // `[*list, list.pop]` has all the elements.
            Node::Splat { .. } | Node::DoubleSplat { .. } => {
                let splat = self.copy(operand);
                let (is_array, items) = (self.ir[operand].kind() == Kind::Splat, self.ir.list(&[splat]));
                let whole = if is_array {
                    Node::ArrayLiteral { elements: items }
                } else {
                    Node::HashLiteral { entries: items }
                };
                let whole = self.ir.add(whole, span);
                let value = Some(self.store_in_temporary(whole));
                self.ir.replace(operand, if is_array { Node::Splat { value } } else { Node::DoubleSplat { value } });
            }
            _ => {
                let value = self.copy(operand);
                let temporary = self.store_in_temporary(value);
                self.ir.replace(operand, self.ir[temporary]);
            }
        }
    }

    /// Whether the operand means the same whenever it is evaluated, and has no effect.
    fn is_constant(&self, operand: Id) -> bool {
        let is_literal = |&id: &Id| self.ir[id].kind() == Kind::Literal;
        let is_flat = |&id: &Id| is_literal(&id) || self.is_temporary(id);
        match self.ir[operand] {
            Node::Literal { .. } | Node::SelfValue {} => true,
            Node::Local { .. } => self.is_temporary(operand),
            Node::ArrayLiteral { elements } => self.ir[elements].iter().all(is_flat),
            Node::HashLiteral { entries } => self.ir[entries].iter().all(
                |&entry| matches!(self.ir[entry], Node::Pair { key, value } if is_literal(&key) && is_flat(&value)),
            ),
            Node::RegexpLiteral { parts, .. } => self.ir[parts].iter().all(is_literal),
            Node::RangeLiteral { from, to, .. } => from.iter().chain(&to).all(is_literal),
            _ => false,
        }
    }

    pub(super) fn store_in_temporary(&mut self, value: Id) -> Id {
        let span = self.ir.span(value);
        let target = self.temporary(span);
        self.emit(Node::Assign { target, value }, span);
        self.copy(target)
    }

    /// An operand that can be read twice in a row and gives the same object.
    pub(super) fn rereadable(&mut self, operand: Id) -> Id {
        match self.ir[operand] {
            Node::Literal { value: Value::String(_) | Value::File } => self.store_in_temporary(operand),
            Node::Local { .. } | Node::Literal { .. } | Node::SelfValue {} | Node::InstanceVariable { .. } => operand,
            Node::Splat { .. } | Node::Keywords { .. } => operand,
            _ => self.store_in_temporary(operand),
        }
    }

    /// Lets `consume` use the value and then delivers it, as an assignment does.
    pub(super) fn pass_through(&mut self, value: Id, dest: Dest, consume: impl FnOnce(&mut Self, Id)) -> Option<Id> {
        if dest.is_implicit() {
            consume(self, value);
            return None;
        }
        // An operand that goes back to the caller may be replaced there, so it cannot be a node that is in use.
        let is_variable =
            matches!(self.ir[value].kind(), Kind::Local | Kind::InstanceVariable) && !self.is_temporary(value);
        let value =
            if dest == Dest::Operand && is_variable { self.store_in_temporary(value) } else { self.rereadable(value) };
        let mut holds = Holds::new();
        self.hold(value, &mut holds);
        consume(self, value);
        self.settle(holds);
        let value = if dest == Dest::Operand { self.copy(value) } else { value };
        self.deliver(value, dest)
    }

    /// Whether the statement may be a copy that `decide_copies` removes.
    pub(super) fn may_be_removed(&self, statement: Id) -> bool {
        self.order.copies.binary_search_by_key(&statement, |copy| copy.assignment).is_ok()
    }

    /// Of two copies of one operand the earlier counts, so it is applied last.
    pub(super) fn decide_copies(&mut self) {
        for copy in std::mem::take(&mut self.order.copies).into_iter().rev() {
            match self.ir[copy.assignment].target() {
                Some(target) if self.env.is_volatile(copy.variable, copy.read_in_block) => {
                    self.ir.replace(copy.operand, self.ir[target]);
                }
                _ => self.ir.remove(copy.assignment),
            }
        }
    }
}
