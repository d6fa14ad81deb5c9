//! The code of one unit, without positions.

use super::{Call, CallKind, Declaration, Description, Key, Op, OpId, Owner};
use crate::signatures::Overload;
use crate::symbol::Sym;
use ril_ir::ParameterKind;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

pub type RoutineId = u32;
/// How many positional arguments a routine takes at least and at most.
pub type Arity = (usize, Option<usize>);

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Body {
    /// The key of the unit around it.
    pub parent: Option<Sym>,
    pub kind: UnitKind,
    /// The opening in which constants are looked up.
    pub lexical: Sym,
    pub ops: Vec<Op>,
    /// The routine of each operation.
    pub homes: Vec<RoutineId>,
    /// The first is the unit itself, and the others are its blocks.
    pub routines: Vec<Routine>,
    pub declarations: Vec<Declaration>,
    /// The names that stand in literals, through which reflection may call a method.
    pub mentions: Vec<Sym>,
    /// A `Narrow` may take `nil` from a value because one of these has been called on it. That is wrong if the
    /// project gives `nil` such a method.
    pub lacked_by_nil: Box<[Sym]>,
    /// The last effect before the unit ends.
    pub exit: OpId,
    pub annotation: Option<Arc<[Overload]>>,
    /// The classes whose instance variables it sees beside its own.
    pub variable_lenders: Box<[Sym]>,
    /// A macro, or `attr_reader` or its kin, made it, and it has no source of its own.
    pub is_generated: bool,
    /// Only a contract tells of it.
    pub is_observed: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum UnitKind {
    #[default]
    Main,
    Module,
    Method,
}

/// A method or a block.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Routine {
    pub parameters: Vec<Parameter>,
    /// A `Leave`.
    pub result: OpId,
    pub this: This,
    /// For a block, its `Closure`.
    pub closure: Option<OpId>,
    /// The method that it is the body of.
    pub name: Option<Sym>,
    pub is_lambda: bool,
    /// For a method that a macro defines.
    pub description: Option<Box<Description>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Parameter {
    pub kind: ParameterKind,
    pub name: Sym,
    pub op: OpId,
}

/// What `self` is.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum This {
    Main,
    /// The class or module itself.
    Module(Owner),
    /// Whatever has the owner's methods. After `module_function`, also the module.
    Instance(Owner, bool),
    /// As around the block, unless its callee changes that.
    Outer,
    /// The value of an operation of this unit.
    Value(OpId),
    Unknown,
}

impl Routine {
    pub fn arity(&self) -> Arity {
        if self.is_hook() {
            return (0, None);
        }
        let count = |kind| self.parameters.iter().filter(|parameter| parameter.kind == kind).count();
        let has_rest = count(ParameterKind::Rest) + count(ParameterKind::Forwarding) > 0;
        let least = count(ParameterKind::Required);
        let most = if has_rest { None } else { Some(least + count(ParameterKind::Optional)) };
        (least, most)
    }

    pub fn is_hook(&self) -> bool {
        self.description.as_ref().is_some_and(|description| description.is_hook)
    }

    pub fn takes_keywords(&self) -> bool {
        use ParameterKind::{Keyword, KeywordRest, OptionalKeyword};
        self.parameters.iter().any(|parameter| matches!(parameter.kind, Keyword | OptionalKeyword | KeywordRest))
    }

    pub fn is_required(&self, op: OpId) -> bool {
        self.parameters.iter().any(|parameter| parameter.op == op && parameter.kind == ParameterKind::Required)
    }
}

impl Body {
    /// Whether it is the top level of a file that a macro has made a method.
    pub fn is_template(&self) -> bool {
        self.kind == UnitKind::Method && self.parent.is_none()
    }

    /// `super` and `...` pass the method's block on without naming it.
    pub fn passes_own_block(&self, call: &Call) -> bool {
        let forwards = match (self.routines[0].parameters.last(), call.arguments.last()) {
            (Some(own), Some(last)) => own.kind == ParameterKind::Forwarding && self.resolve(last.value) == own.op,
            _ => false,
        };
        call.block.is_none() && self.kind == UnitKind::Method && (call.kind == CallKind::Super || forwards)
    }

    pub fn call(&self, op: OpId) -> Option<&Call> {
        if let Op::Call(call) = &self[op] { Some(call) } else { None }
    }

    pub(super) fn call_mut(&mut self, op: OpId) -> Option<&mut Call> {
        if let Op::Call(call) = &mut self.ops[op as usize] { Some(call) } else { None }
    }

    pub fn home(&self, op: OpId) -> &Routine {
        &self.routines[self.homes[op as usize] as usize]
    }

    /// The operation itself, or the only one that it joins. Joins may form a cycle, so only earlier ones are followed.
    pub fn resolve(&self, mut op: OpId) -> OpId {
        while let Op::Join(values) = &self[op]
            && let [only] = **values
            && (only < op || matches!(self[only], Op::Narrow { .. }))
        {
            op = only;
        }
        op
    }

    /// The operation, and those whose values reach it unchanged.
    pub fn sources(&self, op: OpId) -> FxHashSet<OpId> {
        let mut sources = FxHashSet::default();
        let mut pending = vec![op];
        while let Some(op) = pending.pop() {
            if sources.insert(op) && matches!(self[op], Op::Join(_) | Op::Narrow { .. }) {
                self[op].operands(|operand| pending.push(operand));
            }
        }
        sources
    }

    pub fn key(&self, op: OpId) -> Option<Key> {
        if let Op::Literal { key, .. } = self[self.resolve(op)] { key } else { None }
    }

    /// The block that is written at the call.
    pub fn block_of(&self, call: &Call) -> Option<RoutineId> {
        if let Op::Closure { routine, call: Some(_) } = self[call.block?] { Some(routine) } else { None }
    }

    /// The call at which the block is written.
    pub(super) fn call_of_block(&self, routine: &Routine) -> Option<OpId> {
        if let Op::Closure { call, .. } = self[routine.closure?] { call } else { None }
    }

    /// The routine, the one around it, and so on.
    pub fn nesting(&self, routine: RoutineId) -> impl Iterator<Item = RoutineId> {
        let around = |&inner: &RoutineId| Some(self.homes[self.routines[inner as usize].closure? as usize]);
        std::iter::successors(Some(routine), around)
    }

    /// What `self` is at the operation, if no callee changes it.
    pub fn this_at(&self, op: OpId) -> This {
        let mut around = self.nesting(self.homes[op as usize]).map(|routine| self.routines[routine as usize].this);
        around.find(|&this| this != This::Outer).unwrap_or(This::Unknown)
    }

    pub fn ids(&self) -> std::ops::Range<OpId> {
        0..self.ops.len() as OpId
    }
}

impl std::ops::Index<OpId> for Body {
    type Output = Op;

    fn index(&self, op: OpId) -> &Op {
        &self.ops[op as usize]
    }
}
