//! The native half of `RIL::CFG`.

use crate::errors::guarded;
use crate::node::Node;
use crate::scope::Scope;
use crate::values::symbol;
use magnus::prelude::*;
use magnus::{Error, RArray, RModule, Ruby, function};
use ril_flow::Cfg;

pub fn define(native: RModule) -> Result<(), Error> {
    native.define_singleton_method("steps", function!(steps, 1))?;
    native.define_singleton_method("cfg_json", function!(json, 2))?;
    native.define_singleton_method("reachable?", function!(is_reachable, 2))
}

fn cfg_of<'a>(ruby: &Ruby, scope: &'a Scope) -> Result<&'a Cfg, Error> {
    guarded(ruby, &scope.file.program, || scope.file.cfg(scope.id))
}

/// The vertices as number, statement or name, and reachability. Then the edges as two numbers and a label.
fn steps(ruby: &Ruby, scope: &Scope) -> Result<(RArray, RArray), Error> {
    let cfg = cfg_of(ruby, scope)?;
    let vertex = |id: usize| {
        let subject = match cfg.vertices[id].statement {
            Some(statement) => ruby.into_value(Node::new(&scope.file, statement)),
            None => symbol(ruby, cfg.boundary_name(id)),
        };
        (id, subject, cfg.reachable[id])
    };
    let vertices = ruby.ary_from_iter((0..cfg.vertices.len()).filter(|&id| cfg.is_step(id)).map(vertex));
    let edges = cfg.step_edges().into_iter().map(|edge| (edge.from, edge.to, symbol(ruby, edge.label.name())));
    Ok((vertices, ruby.ary_from_iter(edges)))
}

fn json(ruby: &Ruby, scope: &Scope, name: String) -> Result<String, Error> {
    Ok(cfg_of(ruby, scope)?.to_json(&scope.file.program, &name))
}

fn is_reachable(ruby: &Ruby, scope: &Scope, node: &Node) -> Result<bool, Error> {
    Ok(cfg_of(ruby, scope)?.is_reachable(scope.statement(ruby, node)?))
}
