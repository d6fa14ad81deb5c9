//! The first source statement of each run that no path reaches.

use super::{Finding, Subject};
use ril_ir::SourceStatement;

pub(super) fn find(subject: &Subject<'_>) -> Vec<Finding> {
    let (program, cfg) = (subject.program, &subject.cfg);
    if cfg.vertices.iter().zip(&cfg.reachable).all(|(vertex, &reachable)| reachable || !vertex.starts) {
        return Vec::new();
    }
    let all = &program.source_statements;
    let cut_off = |statement: &SourceStatement| {
        statement.first.filter(|&it| program.scope_of(it) == cfg.scope && !cfg.is_reachable(it))
    };
    let continues_run = |statement: &SourceStatement| {
        let mut earlier = std::iter::successors(Some(statement), |it| Some(&all[it.previous? as usize])).skip(1);
        earlier.find(|it| it.first.is_some()).is_some_and(|it| cut_off(it).is_some())
    };
    all.iter().filter_map(|it| Some(Finding::new(it.span, cut_off(it).filter(|_| !continues_run(it))?))).collect()
}
