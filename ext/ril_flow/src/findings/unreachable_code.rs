//! Source statements that no path reaches.

use super::dead_stores::is_only_probed;
use crate::{Cfg, Finding};
use ril_ir::{Id, Program};
use rustc_hash::FxHashSet;

pub(super) fn statements(program: &Program, cfg: &Cfg) -> Vec<Id> {
    let is_cut_off = |(vertex, reachable): (&crate::Vertex, &bool)| vertex.starts && !reachable;
    if !cfg.vertices.iter().zip(&cfg.reachable).any(is_cut_off) {
        return Vec::new();
    }
    program[cfg.scope].statements.iter().copied().filter(|&statement| !cfg.is_reachable(statement)).collect()
}

pub(super) fn first_of_each_run(program: &Program, unreachable: &[Id]) -> Vec<Finding> {
    let unreachable: FxHashSet<Id> = unreachable.iter().copied().collect();
    let (mut is_cut_off, mut found) = (Vec::new(), Vec::new());
    for statement in program.source_statements.iter().take_while(|_| !unreachable.is_empty()) {
        let continues_run = statement.previous.is_some_and(|previous| is_cut_off[previous as usize]);
        let node = statement.first.filter(|first| unreachable.contains(first));
        is_cut_off.push(if statement.first.is_some() { node.is_some() } else { continues_run });
        let node = node.filter(|&node| !continues_run && !is_only_probed(program, node));
        found.extend(node.map(|node| Finding { span: statement.span, node, cause: None }));
    }
    found
}
