//! Values stored in a local that no path reads.

use super::{Finding, Subject, dead_store_fixes};
use crate::VertexId;
use ril_ir::{Id, Kind, Node, Program, Span, Var, VariableKind};
use rustc_hash::FxHashMap;

pub(super) fn find(subject: &Subject<'_>) -> Vec<Finding> {
    let program = subject.program;
    // One assignment may have become a store in each branch of its value, and each of those may have copies.
    let mut assignments: FxHashMap<Span, (Id, bool)> = FxHashMap::default();
    for (vertex, local) in stores(subject) {
        let is_live = program.local(local).is_some_and(|it| subject.liveness().is_live_after(vertex, program[it].slot));
        assignments.entry(program.span(local)).or_insert((local, false)).1 |= is_live;
    }
    assignments.retain(|_, (_, is_live)| !*is_live);
    let finding = |(&span, &(local, _)): (&Span, &(Id, bool))| Finding {
        fix: dead_store_fixes::fix(program, local, |span| assignments.contains_key(&span)).unwrap_or_default(),
        ..Finding::new(span, local)
    };
    assignments.iter().map(finding).collect()
}

/// The reachable stores that the author wrote, apart from those to names that start with `_`.
pub(super) fn stores(subject: &Subject<'_>) -> Vec<(VertexId, Id)> {
    let (program, cfg, mut stores) = (subject.program, &subject.cfg, Vec::new());
    for (id, vertex) in cfg.vertices.iter().enumerate().filter(|(id, vertex)| vertex.writes && cfg.reachable[*id]) {
        let locals = vertex.statement.into_iter().flat_map(|statement| program.stores(statement));
        stores.extend(locals.filter(|&local| is_written_by_author(program, local)).map(|local| (id, local)));
    }
    stores
}

fn is_written_by_author(program: &Program, local: Id) -> bool {
    let is_named = |&it: &Var| program[it].kind == VariableKind::Source && !program.variable_name(it).starts_with('_');
    if program.local(local).filter(is_named).is_none() {
        return false;
    }
    let statement = program.ancestors(local).find(|&it| program[it].is_statement());
    match statement.and_then(|it| Some((program[it], program[program.parent(it)?]))) {
        Some((Node::Block { .. }, holder)) => holder.kind() == Kind::For,
        Some((_, Node::Parameter { variable: Some(parameter), .. })) => program.span(parameter) != program.span(local),
        _ => true,
    }
}
