//! What the built-in cops report.

mod call_names;
mod dead_store_fixes;
mod dead_stores;
mod layout;
mod nil_receivers;
mod reasons_to_raise;
mod redundant_nil_checks;
mod shadowed_arguments;
mod test_code;
mod unreachable_code;

use crate::{Cfg, File, Liveness};
use ril_ir::{Id, Kind, Program, Span};
use std::cell::OnceCell;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Check {
    DeadStore,
    NilReceiver,
    RedundantNilCheck,
    ShadowedArgument,
    UnreachableCode,
}

impl Check {
    pub const ALL: [Check; 5] = [
        Check::DeadStore,
        Check::NilReceiver,
        Check::RedundantNilCheck,
        Check::ShadowedArgument,
        Check::UnreachableCode,
    ];
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub span: Span,
    pub node: Id,
    /// Another place that explains it.
    pub cause: Option<Id>,
    /// The edits of a safe correction.
    pub fix: Vec<(Span, String)>,
}

impl Finding {
    fn new(span: Span, node: Id) -> Self {
        Self { span, node, cause: None, fix: Vec::new() }
    }
}

/// One scope, and what its checks share.
struct Subject<'a> {
    file: &'a File,
    program: &'a Program,
    cfg: Cfg,
    liveness: OnceCell<Liveness>,
}

impl Subject<'_> {
    /// It counts only the reads that the author wrote.
    fn liveness(&self) -> &Liveness {
        self.liveness
            .get_or_init(|| Liveness::counting(self.program, &self.cfg, |load| self.program.is_written_read(load)))
    }

    fn statements(&self) -> impl Iterator<Item = Id> {
        self.program[self.cfg.scope].statements.iter().copied()
    }

    /// Whether the node is under `defined?`.
    fn is_only_probed(&self, id: Id) -> bool {
        self.program.ancestors(id).any(|it| self.program[it].kind() == Kind::Defined)
    }
}

/// The findings of each check, in the order of the source.
pub(crate) fn run(file: &File, checks: &[Check]) -> Vec<Vec<Finding>> {
    let program = &file.program;
    let mut findings = vec![Vec::new(); checks.len()];
    for scope in program.scope_ids().filter(|_| !checks.is_empty()) {
        let subject = Subject { file, program, cfg: Cfg::new(file, scope), liveness: OnceCell::new() };
        for (check, found) in checks.iter().zip(&mut findings) {
            let new = match check {
                Check::DeadStore => dead_stores::find(&subject),
                Check::NilReceiver => nil_receivers::find(&subject),
                Check::RedundantNilCheck => redundant_nil_checks::find(&subject),
                Check::ShadowedArgument => shadowed_arguments::find(&subject),
                Check::UnreachableCode => unreachable_code::find(&subject),
            };
            found.extend(new.into_iter().filter(|finding| !subject.is_only_probed(finding.node)));
        }
    }
    findings.iter_mut().for_each(|found| found.sort_by_key(|finding| finding.span));
    findings
}
