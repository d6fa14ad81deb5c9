//! Which inputs can be tainted at all. Most never are, and a summary says nothing of what is computed from those.
//!
//! This is learnt from the top down: a call that passes taint exposes its callee's input, and the callee runs again.

use super::place::Root;
use crate::code::FunctionId;
use ril_index::symbol::Sym;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub struct Exposure {
    /// The inputs that have been given a taint or a closure, themselves or in their elements.
    inputs: FxHashSet<(FunctionId, Root)>,
    /// The names of the fields that have held such a value, in any object.
    fields: FxHashSet<Sym>,
    /// For the other names, the functions that rely on that.
    trusting: FxHashMap<Sym, FxHashSet<FunctionId>>,
}

impl Exposure {
    /// What a block is given, and what it gives, always counts.
    pub fn has_input(&self, function: FunctionId, root: Root) -> bool {
        !matches!(root, Root::This | Root::Parameter(_)) || self.inputs.contains(&(function, root))
    }

    pub fn add_input(&mut self, function: FunctionId, root: Root) {
        self.inputs.insert((function, root));
    }

    pub fn has_field(&self, name: Sym) -> bool {
        self.fields.contains(&name)
    }

    pub fn note_trust(&mut self, reader: FunctionId, name: Sym) {
        self.trusting.entry(name).or_default().insert(reader);
    }

    /// Gives the functions that must run again.
    pub fn add_field(&mut self, name: Sym) -> FxHashSet<FunctionId> {
        self.fields.insert(name);
        self.trusting.remove(&name).unwrap_or_default()
    }
}
