//! What a body says about methods.

use super::{OpId, Owner, RoutineId};
use crate::symbol::{Path, Sym};
use ril_ir::Span;
use serde::{Deserialize, Serialize};

/// A method that comes into being.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Declaration {
    pub key: Sym,
    pub name: Sym,
    pub owner: Option<Owner>,
    /// Where the owner is no class, the object that gets the method.
    pub object: Option<OpId>,
    pub meaning: Meaning,
    pub is_private: bool,
    pub is_protected: bool,
    pub is_of_macro: bool,
    /// It runs beside the owner's method of its name, and no lookup finds it.
    pub is_hook: bool,
    /// Code that is not understood is given its name afterwards, and may put another method in its place.
    pub may_be_replaced: bool,
    /// The opening of the module whose `refine` block makes it. The owner has it only where that module is in use.
    pub refinement: Option<Sym>,
    /// It stands in a class body or at the top level, under no condition.
    pub is_certain: bool,
    /// The effect that makes it.
    pub op: OpId,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Meaning {
    /// By the key of its unit.
    Routine(Sym, RoutineId),
    Alias(Sym),
    Undefined,
    /// `define_method` with something else than a block.
    Opaque,
}

/// A place that names a method without calling it, such as `private :name` or `method(:name)`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct MethodName {
    pub name: Sym,
    pub span: Span,
    /// Whose instances have the method, where a class or a module is asked and is known.
    pub owner: Option<Owner>,
    /// The object that has the method, where that is asked itself.
    pub receiver: Option<OpId>,
}

/// A module whose refinements are active.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Using {
    /// The opening in which the path is looked up.
    pub lexical: Sym,
    /// None if it is computed. A path without names means the module of `lexical` itself.
    pub module: Option<Path>,
    /// The `using` stands under no condition.
    pub is_certain: bool,
}
