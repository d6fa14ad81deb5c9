//! The answers of a project as the records of `lib/ril/native/project_records.rb`.

use crate::records::record;
use crate::reply::{Reply, array_of};
use crate::values::{bytes_of, location, symbol};
use magnus::prelude::*;
use magnus::{Error, RModule, RString, Ruby, Value, method};
use ril_index::world::Location;
use ril_infer::{CallEdge, Completion, GraphEdge, Inferred, Mistake, Named};

pub struct Mixin {
    pub kind: &'static str,
    pub name: String,
}

pub struct Requirement {
    pub feature: String,
    pub relative: bool,
}

pub struct CoreClass {
    pub name: String,
    pub arity: usize,
    pub is_module: bool,
    pub method_names: Vec<String>,
}

#[magnus::wrap(class = "RIL::Internal::Native::Ancestry", free_immediately, frozen_shareable)]
struct Ancestry(ril_infer::Ancestry);

/// It finds its line and its column only when it is asked.
#[magnus::wrap(class = "RIL::Internal::Native::LazyLocation", free_immediately)]
pub struct LazyLocation(pub Location);

pub fn define(ruby: &Ruby, native: RModule) -> Result<(), Error> {
    let ancestry = crate::wrapping_class::<Ancestry>(ruby, native, "Ancestry")?;
    ancestry.define_method("include?", method!(Ancestry::includes, 1))?;
    ancestry.define_method("to_a", method!(|ancestry: &Ancestry| ancestry.0.names(), 0))?;
    let lazy = crate::wrapping_class::<LazyLocation>(ruby, native, "LazyLocation")?;
    lazy.define_method("force", method!(|ruby: &Ruby, lazy: &LazyLocation| lazy.0.clone().into_ruby(ruby), 0))
}

impl Ancestry {
    fn includes(&self, name: RString) -> bool {
        self.0.includes(&String::from_utf8_lossy(&bytes_of(name)))
    }
}

impl Reply for Location {
    fn into_ruby(self, ruby: &Ruby) -> Result<Value, Error> {
        location(ruby, &self.source, self.span)
    }
}

impl Reply for Inferred {
    fn into_ruby(self, ruby: &Ruby) -> Result<Value, Error> {
        record!(
            ruby,
            InferredType {
                classes: self.classes,
                complete: self.is_complete,
                observed: self.is_observed,
                text: self.text,
                elements: self.elements,
                ancestry: ruby.into_value(Ancestry(self.ancestry))
            }
        )
    }
}

impl Reply for Named {
    fn into_ruby(self, ruby: &Ruby) -> Result<Value, Error> {
        record!(ruby, Callable { name: self.name, location: self.location, extent: self.extent })
    }
}

impl Reply for CallEdge {
    fn into_ruby(self, ruby: &Ruby) -> Result<Value, Error> {
        record!(
            ruby,
            CallEdge { caller: self.caller, callee: self.callee, location: self.location, guess: self.is_guess }
        )
    }
}

impl Reply for GraphEdge {
    fn into_ruby(self, ruby: &Ruby) -> Result<Value, Error> {
        record!(
            ruby,
            GraphEdge { caller: self.caller, callee: self.callee, location: self.location, guess: self.is_guess }
        )
    }
}

impl Reply for Completion {
    fn into_ruby(self, ruby: &Ruby) -> Result<Value, Error> {
        record!(ruby, Completion { name: self.name, kind: self.kind, owner: self.owner, distance: self.distance })
    }
}

impl Reply for Mistake {
    fn into_ruby(self, ruby: &Ruby) -> Result<Value, Error> {
        let core_ancestors = array_of(ruby, self.natives, |(name, singleton)| {
            record!(ruby, CoreAncestor { name: name, singleton: singleton })
        })?;
        record!(
            ruby,
            Mistake {
                location: self.location,
                name: self.name,
                receivers: self.receivers,
                complaint: self.complaint,
                by_signature: self.is_by_signature,
                suggestion: self.suggestion,
                core_ancestors: core_ancestors
            }
        )
    }
}

impl Reply for Mixin {
    fn into_ruby(self, ruby: &Ruby) -> Result<Value, Error> {
        record!(ruby, Mixin { kind: symbol(ruby, self.kind), name: self.name })
    }
}

impl Reply for Requirement {
    fn into_ruby(self, ruby: &Ruby) -> Result<Value, Error> {
        record!(ruby, Requirement { feature: self.feature, relative: self.relative })
    }
}

impl Reply for CoreClass {
    fn into_ruby(self, ruby: &Ruby) -> Result<Value, Error> {
        record!(
            ruby,
            CoreClass {
                name: self.name,
                arity: self.arity,
                is_module: self.is_module,
                method_names: self.method_names
            }
        )
    }
}
