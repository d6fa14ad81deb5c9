//! What the built-in cops report.

mod dead_stores;
mod unreachable_code;

use crate::{Cfg, File};
use ril_ir::{Id, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Check {
    DeadStore,
    UnreachableCode,
}

impl Check {
    pub const ALL: [Check; 2] = [Check::DeadStore, Check::UnreachableCode];
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub span: Span,
    pub node: Id,
    /// Another place that explains it.
    pub cause: Option<Id>,
}

/// The findings of each check, in the order of the source.
pub(crate) fn run(file: &File, checks: &[Check]) -> Vec<Vec<Finding>> {
    let program = &file.program;
    let mut findings = vec![Vec::new(); checks.len()];
    let mut unreachable = Vec::new();
    for scope in program.scope_ids().filter(|_| !checks.is_empty()) {
        let cfg = Cfg::new(file, scope);
        for (check, found) in checks.iter().zip(&mut findings) {
            match check {
                Check::DeadStore => dead_stores::find(program, &cfg, found),
                Check::UnreachableCode => unreachable.extend(unreachable_code::statements(program, &cfg)),
            }
        }
    }
    for (&check, found) in checks.iter().zip(&mut findings) {
        if check == Check::UnreachableCode {
            *found = unreachable_code::first_of_each_run(program, &unreachable);
        }
        found.sort_by_key(|finding| finding.span);
    }
    findings
}
