//! What a body says about methods.

use super::{OpId, Owner, RoutineId};
use crate::symbol::Sym;

/// A method that comes into being.
#[derive(Clone, Debug, PartialEq)]
pub struct Declaration {
    pub key: Sym,
    pub name: Sym,
    pub owner: Option<Owner>,
    /// Where the owner is no class, the object that gets the method.
    pub object: Option<OpId>,
    pub meaning: Meaning,
    pub is_private: bool,
    /// It stands in a class body or at the top level, under no condition.
    pub is_certain: bool,
    /// The effect that makes it.
    pub op: OpId,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Meaning {
    /// By the key of its unit.
    Routine(Sym, RoutineId),
    Alias(Sym),
    Undefined,
    /// `define_method` with something else than a block.
    Opaque,
}
