//! A program together with what has been worked out about it.

use crate::analyses::nilness::Knowledge;
use crate::cfg::Exits;
use crate::{Cfg, Check, DefUse, Dominators, Finding, Liveness, Nilness, findings};
use ril_ir::{Program, ScopeId};
use std::sync::OnceLock;

/// Each analysis runs when it is first asked for.
pub struct File {
    pub program: Program,
    pub(crate) exits: Exits,
    knowledge: OnceLock<Knowledge>,
    scopes: Vec<OnceLock<Box<Analyses>>>,
    findings: [OnceLock<Vec<Finding>>; Check::ALL.len()],
}

#[derive(Default)]
struct Analyses {
    cfg: OnceLock<Cfg>,
    unfolded: OnceLock<Option<Cfg>>,
    liveness: OnceLock<Liveness>,
    def_use: OnceLock<DefUse>,
    dominators: OnceLock<Dominators>,
    nilness: [OnceLock<Nilness>; 2],
}

impl File {
    pub fn new(program: Program) -> Self {
        let scopes = program.scopes.iter().map(|_| OnceLock::new()).collect();
        Self { exits: Exits::new(&program), program, knowledge: OnceLock::new(), scopes, findings: Default::default() }
    }

    fn analyses(&self, scope: ScopeId) -> &Analyses {
        self.scopes[scope.0 as usize].get_or_init(Box::default)
    }

    pub fn cfg(&self, scope: ScopeId) -> &Cfg {
        self.analyses(scope).cfg.get_or_init(|| Cfg::new(self, scope))
    }

    /// The graph for problems that know nothing of closures: it runs each kept block again at each later call.
    pub fn unfolded_cfg(&self, scope: ScopeId) -> &Cfg {
        let cfg = self.cfg(scope);
        self.analyses(scope).unfolded.get_or_init(|| cfg.unfold(self)).as_ref().unwrap_or(cfg)
    }

    pub fn liveness(&self, scope: ScopeId) -> &Liveness {
        self.analyses(scope).liveness.get_or_init(|| Liveness::new(&self.program, self.cfg(scope)))
    }

    pub fn def_use(&self, scope: ScopeId) -> &DefUse {
        self.analyses(scope).def_use.get_or_init(|| DefUse::new(&self.program, self.cfg(scope)))
    }

    pub fn dominators(&self, scope: ScopeId) -> &Dominators {
        self.analyses(scope).dominators.get_or_init(|| Dominators::new(&self.program, self.cfg(scope)))
    }

    pub fn nilness(&self, scope: ScopeId, nil_raises: bool) -> &Nilness {
        self.analyses(scope).nilness[usize::from(nil_raises)]
            .get_or_init(|| Nilness::new(self, self.cfg(scope), nil_raises))
    }

    pub(crate) fn knowledge(&self) -> &Knowledge {
        self.knowledge.get_or_init(|| Knowledge::new(&self.program))
    }

    pub fn findings(&self, check: Check) -> &[Finding] {
        self.prepare(&[check]);
        self.findings[check as usize].get().map_or(&[], Vec::as_slice)
    }

    /// Runs the checks together, so that they share each graph, and keeps only their findings.
    pub fn prepare(&self, checks: &[Check]) {
        let missing: Vec<Check> =
            checks.iter().copied().filter(|&it| self.findings[it as usize].get().is_none()).collect();
        for (&check, found) in missing.iter().zip(findings::run(self, &missing)) {
            self.findings[check as usize].get_or_init(|| found);
        }
    }
}
