//! Values stored in a local that no path reads.

use crate::{Cfg, Finding, Liveness};
use ril_ir::{Id, Kind, Node, Program, Span, VariableKind};
use rustc_hash::FxHashMap;

pub(super) fn find(program: &Program, cfg: &Cfg, found: &mut Vec<Finding>) {
    let mut stores = Vec::new();
    for (id, vertex) in cfg.vertices.iter().enumerate().filter(|(id, vertex)| vertex.writes && cfg.reachable[*id]) {
        let locals = vertex.statement.into_iter().flat_map(|statement| program.stores(statement));
        stores.extend(locals.filter(|&local| is_written_by_author(program, local)).map(|local| (id, local)));
    }
    if stores.is_empty() {
        return;
    }
    let liveness = Liveness::counting(program, cfg, |load| program.is_written_read(load));
    // One assignment may have become a store in each branch of its value, and each of those may have copies.
    let mut assignments: FxHashMap<Span, (Id, bool)> = FxHashMap::default();
    for (vertex, local) in stores {
        let is_live = program.local(local).is_some_and(|it| liveness.is_live_after(vertex, program[it].slot));
        assignments.entry(program.span(local)).or_insert((local, false)).1 |= is_live;
    }
    let dead = assignments.into_iter().filter(|&(_, (local, is_live))| !is_live && !is_only_probed(program, local));
    found.extend(dead.map(|(span, (node, _))| Finding { span, node, cause: None }));
}

fn is_written_by_author(program: &Program, local: Id) -> bool {
    let Some(variable) = program.local(local) else { return false };
    let statement = program.ancestors(local).find(|&it| program[it].is_statement());
    let is_argument = match statement.and_then(|it| Some((program[it], program[program.parent(it)?]))) {
        Some((Node::Block { .. }, holder)) => holder.kind() != Kind::For,
        Some((_, Node::Parameter { variable: Some(parameter), .. })) => program.span(parameter) == program.span(local),
        _ => false,
    };
    program[variable].kind == VariableKind::Source && !program.variable_name(variable).starts_with('_') && !is_argument
}

pub(super) fn is_only_probed(program: &Program, id: Id) -> bool {
    program.ancestors(id).any(|it| program[it].kind() == Kind::Defined)
}
