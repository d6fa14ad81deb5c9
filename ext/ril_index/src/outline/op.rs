//! The operations of a body. Each has a value, and names the operations that it takes its inputs from.

use super::{RoutineId, Using};
use crate::signatures::Type;
use crate::symbol::{ClassId, Sym};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

pub type OpId = u32;

/// The `Start` of every body.
pub(super) const START: OpId = 0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Op {
    Unknown,
    /// The effect that comes before all others of the unit.
    Start,
    Literal {
        class: ClassId,
        key: Option<Key>,
    },
    /// A string or a symbol of which the start and the end are known.
    Pattern {
        class: ClassId,
        prefix: Sym,
        suffix: Sym,
    },
    SelfValue,
    /// By its place among those of its routine.
    Parameter(usize),
    /// The value, if a caller omits the parameter.
    Default {
        parameter: OpId,
        value: OpId,
    },
    Join(Box<[OpId]>),
    /// What its routine gives back.
    Leave(Box<[OpId]>),
    Narrow {
        value: OpId,
        test: Test,
        truth: bool,
    },
    /// Of an instance, class or global variable. When `is_assigned`, a write of this unit has surely run.
    Read {
        name: Sym,
        storage: Storage,
        is_assigned: bool,
    },
    /// When `is_certain`, every run of the unit comes here.
    Write {
        name: Sym,
        storage: Storage,
        value: OpId,
        is_certain: bool,
    },
    Constant {
        namespace: Option<OpId>,
        name: Sym,
    },
    SetConstant {
        namespace: Option<OpId>,
        name: Sym,
        value: OpId,
    },
    /// The class or module of an opening.
    Module(Sym),
    Array(Box<[Item]>),
    /// An entry without a key is a double splat.
    Hash(Box<[(Option<OpId>, OpId)]>),
    Range(Box<[OpId]>),
    /// What unpacking takes from the value. Without a key, any element.
    Element {
        of: OpId,
        key: Option<Key>,
    },
    Call(Box<Call>),
    Closure {
        routine: RoutineId,
        call: Option<OpId>,
    },
    Rescued(Box<[Item]>),
    /// A definition runs, or the body of a class does.
    Effect {
        previous: OpId,
        enters: Option<Sym>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Storage {
    Instance,
    Class,
    Global,
}

/// A constant index or key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Key {
    Index(i32),
    Symbol(Sym),
    String(Sym),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Item {
    pub value: OpId,
    pub is_splat: bool,
    /// It is a splat in an array that stands for some elements of its value, in any order.
    pub has_unknown_positions: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Test {
    Truthy,
    Nil,
    /// One of these is `===` to the value. Unless `is_exact`, a failed test proves nothing.
    Case {
        values: Box<[OpId]>,
        is_exact: bool,
    },
    RespondsTo(Sym),
    /// A comment says that the value is of the type. The box keeps this rare test from making every `Op` larger.
    Declared(Box<Type>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Call {
    pub kind: CallKind,
    pub name: Sym,
    pub receiver: OpId,
    /// Keywords come last, as a hash.
    pub arguments: Box<[Item]>,
    pub has_keywords: bool,
    pub block: Option<OpId>,
    /// What its block gives to `break`.
    pub breaks: Option<OpId>,
    /// The effects that may come right before it.
    pub previous: OpId,
    pub may_be_private: bool,
    /// The source spells it as a call of this name, where nothing guards against a missing method.
    pub is_checkable: bool,
    /// Ruby makes it, and the source does not spell it.
    pub is_implied: bool,
    /// Every run of the unit comes here.
    pub is_certain: bool,
    /// The modules that are in use where it is written, the latest first. None if there are none.
    pub refinements: Option<Arc<[Using]>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum CallKind {
    Method,
    Super,
    Yield,
    /// `send` with a name that is computed by the operation.
    Dynamic(OpId),
}

impl Op {
    /// An array of some elements of the value, whose positions are not known.
    pub(super) fn some_elements_of(value: OpId) -> Self {
        Self::Array([Item { has_unknown_positions: true, ..Item::splat(value) }].into())
    }

    /// The operations whose values it uses.
    pub fn operands(&self, visit: impl FnMut(OpId)) {
        match self {
            Op::Join(values) | Op::Leave(values) | Op::Range(values) => values.iter().copied().for_each(visit),
            Op::Array(items) | Op::Rescued(items) => items.iter().map(|item| item.value).for_each(visit),
            Op::Hash(entries) => entries.iter().flat_map(|&(key, value)| [key, Some(value)]).flatten().for_each(visit),
            Op::Call(call) => {
                let arguments = call.arguments.iter().map(|item| item.value);
                arguments.chain([call.receiver]).chain(call.block).chain(call.breaks).for_each(visit);
            }
            _ => self.fixed_operands(visit),
        }
    }

    fn fixed_operands(&self, mut visit: impl FnMut(OpId)) {
        match *self {
            Op::Default { parameter, value } => {
                visit(parameter);
                visit(value);
            }
            Op::Narrow { value, .. } | Op::Write { value, .. } | Op::SetConstant { value, .. } => visit(value),
            Op::Element { of: whole, .. } => visit(whole),
            Op::Constant { namespace: Some(namespace), .. } => visit(namespace),
            _ => {}
        }
    }
}

impl Item {
    pub(super) fn single(value: OpId) -> Self {
        Self { value, is_splat: false, has_unknown_positions: false }
    }

    pub(super) fn splat(value: OpId) -> Self {
        Self { is_splat: true, ..Self::single(value) }
    }
}

impl Call {
    pub(super) fn new(name: Sym, receiver: OpId) -> Self {
        Self {
            kind: CallKind::Method,
            name,
            receiver,
            arguments: Box::default(),
            has_keywords: false,
            block: None,
            breaks: None,
            previous: START,
            may_be_private: false,
            is_checkable: false,
            is_implied: false,
            is_certain: false,
            refinements: None,
        }
    }
}
