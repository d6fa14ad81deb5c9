//! Finds the nodes and the scopes for a cop that cares about some calls only.

use crate::node::Node;
use crate::program::Program;
use crate::scope::Scope;
use magnus::prelude::*;
use magnus::{Error, RArray, RModule, Ruby, function};
use ril_ir::{Id, Kind, Name, ScopeId};

pub fn define(native: RModule) -> Result<(), Error> {
    native.define_singleton_method("scopes_calling", function!(scopes_calling, 2))?;
    native.define_singleton_method("nodes_calling", function!(nodes_calling, 3))
}

/// The scopes with a call of one of the names, in the order of `Program#scopes`.
fn scopes_calling(ruby: &Ruby, handle: &Program, names: Vec<String>) -> RArray {
    let program = &handle.0.program;
    let names = spelled_in(program, &names);
    if names.is_empty() {
        return ruby.ary_new();
    }
    let has_call = |&scope: &ScopeId| program[scope].statements.iter().any(|&id| is_call_of(program, id, &names));
    ruby.ary_from_iter(program.scope_ids().filter(has_call).map(|id| Scope { file: handle.0.clone(), id }))
}

/// The nodes below the root whose kinds are in the mask, in pre-order, but of the calls only those of the names.
fn nodes_calling(ruby: &Ruby, handle: &Program, mask: u64, names: Vec<String>) -> RArray {
    let program = &handle.0.program;
    let names = spelled_in(program, &names);
    let is_wanted = |&id: &Id| {
        let kind = program[id].kind();
        mask >> kind as u32 & 1 == 1 && (kind != Kind::Call || is_call_of(program, id, &names))
    };
    ruby.ary_from_iter(program.ids().skip(1).filter(is_wanted).map(|id| Node::new(&handle.0, id)))
}

fn spelled_in(program: &ril_ir::Program, names: &[String]) -> Vec<Name> {
    names.iter().filter_map(|name| program.names.find(name)).collect()
}

fn is_call_of(program: &ril_ir::Program, id: Id, names: &[Name]) -> bool {
    matches!(program[id], ril_ir::Node::Call { name, .. } if names.contains(&name))
}
