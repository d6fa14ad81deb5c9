//! The native half of `RIL::CFG`.

use crate::errors::guarded;
use crate::node::Node;
use crate::records::record;
use crate::reply::array_of;
use crate::scope::Scope;
use crate::values::symbol;
use magnus::prelude::*;
use magnus::{Error, RModule, Ruby, Value, function};
use ril_flow::Cfg;

pub fn define(native: RModule) -> Result<(), Error> {
    native.define_singleton_method("steps", function!(steps, 1))?;
    native.define_singleton_method("cfg_json", function!(json, 2))?;
    native.define_singleton_method("reachable?", function!(is_reachable, 2))
}

fn cfg_of<'a>(ruby: &Ruby, scope: &'a Scope) -> Result<&'a Cfg, Error> {
    guarded(ruby, &scope.file.program, || scope.file.cfg(scope.id))
}

/// The graph without the vertices that only join edges.
fn steps(ruby: &Ruby, scope: &Scope) -> Result<Value, Error> {
    let cfg = cfg_of(ruby, scope)?;
    let step_numbers = (0..cfg.vertices.len()).filter(|&number| cfg.is_step(number));
    let vertices = array_of(ruby, step_numbers, |number| {
        let subject = match cfg.vertices[number].statement {
            Some(statement) => ruby.into_value(Node::new(&scope.file, statement)),
            None => symbol(ruby, cfg.boundary_name(number)),
        };
        record!(ruby, Vertex { number: number, subject: subject, reachable: cfg.reachable[number] })
    })?;
    let edges = array_of(ruby, cfg.step_edges(), |edge| {
        record!(ruby, Edge { from: edge.from, to: edge.to, label: symbol(ruby, edge.label.name()) })
    })?;
    record!(ruby, Graph { vertices: vertices, edges: edges })
}

fn json(ruby: &Ruby, scope: &Scope, name: String) -> Result<String, Error> {
    Ok(cfg_of(ruby, scope)?.to_json(&scope.file.program, &name))
}

fn is_reachable(ruby: &Ruby, scope: &Scope, node: &Node) -> Result<bool, Error> {
    Ok(cfg_of(ruby, scope)?.is_reachable(scope.statement(ruby, node)?))
}
