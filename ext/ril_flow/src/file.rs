//! A program together with what has been worked out about it.

use crate::analyses::nilness::{Knowledge, Rules};
use crate::cfg::Exits;
use crate::{BlockRuns, Cfg, Check, DefUse, Dominators, Finding, Liveness, Nilness, findings};
use ril_ir::{Name, Node, Program, ScopeId};
use rustc_hash::FxHashSet;
use std::sync::OnceLock;

/// Each analysis runs when it is first asked for.
pub struct File {
    pub program: Program,
    pub(crate) exits: Exits,
    knowledge: OnceLock<Knowledge>,
    method_names: OnceLock<FxHashSet<Name>>,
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
        Self {
            exits: Exits::new(&program),
            program,
            knowledge: OnceLock::new(),
            method_names: OnceLock::new(),
            scopes,
            findings: Default::default(),
        }
    }

    fn analyses(&self, scope: ScopeId) -> &Analyses {
        self.scopes[scope.0 as usize].get_or_init(Box::default)
    }

    pub fn cfg(&self, scope: ScopeId) -> &Cfg {
        self.analyses(scope).cfg.get_or_init(|| Cfg::new(self, scope))
    }

    /// The graph for problems that know nothing of closures, with each block running as it usually does.
    pub fn unfolded_cfg(&self, scope: ScopeId) -> &Cfg {
        let cfg = self.cfg(scope);
        let unfold = || cfg.unfold(self, |statement| BlockRuns::usually(self, statement));
        self.analyses(scope).unfolded.get_or_init(unfold).as_ref().unwrap_or(cfg)
    }

    /// Whether some `def` of the file has the name.
    pub(crate) fn defines_method(&self, name: Name) -> bool {
        let name_of = |scope: &ril_ir::Scope| match self.program[scope.node] {
            Node::Def { name, .. } => Some(name),
            _ => None,
        };
        self.method_names.get_or_init(|| self.program.scopes.iter().filter_map(name_of).collect()).contains(&name)
    }

    pub fn liveness(&self, scope: ScopeId) -> &Liveness {
        self.analyses(scope).liveness.get_or_init(|| Liveness::new(&self.program, self.cfg(scope)))
    }

    pub fn def_use(&self, scope: ScopeId) -> &DefUse {
        self.analyses(scope).def_use.get_or_init(|| DefUse::new(self.cfg(scope)))
    }

    pub fn dominators(&self, scope: ScopeId) -> &Dominators {
        self.analyses(scope).dominators.get_or_init(|| Dominators::new(&self.program, self.cfg(scope)))
    }

    /// Unless `nil_raises`, a call on `nil` is taken to go on, as it does under the nil guard.
    pub fn nilness(&self, scope: ScopeId, nil_raises: bool) -> &Nilness {
        let rules = if nil_raises { Rules::Sound } else { Rules::NilIgnoresCalls };
        self.analyses(scope).nilness[usize::from(nil_raises)].get_or_init(|| Nilness::new(self, self.cfg(scope), rules))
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
