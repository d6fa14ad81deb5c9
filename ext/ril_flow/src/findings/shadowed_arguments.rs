//! Parameters that are overwritten on every path before a read.

use super::{Finding, Subject, dead_stores};
use crate::{BitSet, Cfg, Direction, GenKill, VertexId};
use ril_ir::{Id, Kind, Node, ParameterKind, Var};

pub(super) fn find(subject: &Subject<'_>) -> Vec<Finding> {
    let program = subject.program;
    let with_variable =
        |(vertex, local)| Some((program.local(local).filter(|&it| program[it].is_parameter)?, local, vertex));
    let mut stores: Vec<(Var, Id, VertexId)> =
        dead_stores::stores(subject).into_iter().filter_map(with_variable).collect();
    stores.sort_by_key(|&(variable, local, _)| (variable, program.span(local)));
    let is_shadowed = |stores: &&[(Var, Id, VertexId)]| {
        let variable = stores[0].0;
        let is_read =
            |it: Id| program.local(it) == Some(variable) && !program.is_stored(it) && program.is_written_read(it);
        !is_used(subject, variable)
            && (program.subtree(program[variable].owner).any(is_read) || is_always_written(subject, stores))
    };
    stores
        .chunk_by(|a, b| a.0 == b.0)
        .filter(is_shadowed)
        .map(|it| Finding::new(program.span(it[0].1), it[0].1))
        .collect()
}

/// Where the parameter gets its value.
fn bindings<'a>(subject: &'a Subject<'_>, variable: Var) -> impl Iterator<Item = VertexId> + 'a {
    let owner = subject.program[variable].owner;
    let is_method = subject.program[owner].kind() != Kind::Block;
    subject.cfg.vertices_of(owner).chain(is_method.then_some(Cfg::ENTRY))
}

fn is_used(subject: &Subject<'_>, variable: Var) -> bool {
    let program = subject.program;
    let is_block = |&parameter: &Id| match program[parameter] {
        Node::Parameter { role: ParameterKind::Block, variable: Some(local), .. } => {
            program.local(local) == Some(variable)
        }
        _ => false,
    };
    // `yield` and `super` use the block without naming it.
    let is_passed_on = program[program.scope_lists(subject.cfg.scope).0].iter().any(is_block)
        && subject.statements().any(|it| matches!(program[it].kind(), Kind::Yield | Kind::Super));
    is_passed_on
        || bindings(subject, variable).any(|vertex| subject.liveness().is_live_after(vertex, program[variable].slot))
}

/// Whether no run of the method or the block ends normally without one of the stores.
fn is_always_written(subject: &Subject<'_>, stores: &[(Var, Id, VertexId)]) -> bool {
    let (program, cfg, variable) = (subject.program, &subject.cfg, stores[0].0);
    let starts: Vec<VertexId> = bindings(subject, variable).collect();
    let transfer = |is_intact: &mut BitSet, vertex: VertexId| {
        if starts.contains(&vertex) {
            is_intact.insert(0);
        } else if stores.iter().any(|it| it.2 == vertex) {
            is_intact.remove(0);
        }
    };
    let solution = GenKill::may(Direction::Forward, transfer).solve(cfg);
    let is_end = |it: Id| {
        matches!(program[it].kind(), Kind::Return | Kind::Next) && program.encloses(program[variable].owner, it)
    };
    let mut ends = cfg.vertices.iter().zip(&solution.before).filter(|(vertex, _)| vertex.statement.is_some_and(is_end));
    ends.all(|(_, is_intact)| is_intact.as_ref().is_none_or(BitSet::is_empty))
}
