//! The chains between writes and reads.

use crate::{Cfg, File, Origin, ReachingDefinitions, VertexId, exposed_variables};
use ril_ir::{Id, Program, ScopeId, Var};
use rustc_hash::FxHashMap;
use std::sync::{Mutex, OnceLock, PoisonError};

/// A statement that writes a variable, a parameter of the method, or the owner of a variable that is not yet assigned.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Definition {
    pub node: Id,
    pub variable: Var,
    pub is_unassigned: bool,
}

/// Each answer is worked out when it is first asked for.
pub struct DefUse {
    scope: ScopeId,
    reaching: Mutex<ReachingDefinitions>,
    /// Every write of a temporary reaches its reads.
    writes_of_temporaries: OnceLock<FxHashMap<Var, Vec<Id>>>,
    /// The statements that may read each definition, in order.
    uses: OnceLock<FxHashMap<(Id, Var), Vec<Id>>>,
}

impl DefUse {
    pub(crate) fn new(cfg: &Cfg) -> Self {
        Self {
            scope: cfg.scope,
            reaching: Mutex::new(ReachingDefinitions::cautious(cfg)),
            writes_of_temporaries: OnceLock::new(),
            uses: OnceLock::new(),
        }
    }

    /// The definitions whose value the variable may hold before the statement, or when `after`, after it.
    pub fn reaching(&self, file: &File, statement: Id, variable: Var, after: bool) -> Vec<Definition> {
        let cfg = file.cfg(self.scope);
        // A `while` whose condition has statements reads it after them.
        let is_wanted = |&vertex: &VertexId| {
            cfg.reachable[vertex] && if after { cfg.vertices[vertex].ends } else { cfg.vertices[vertex].reads }
        };
        let vertices: Vec<VertexId> = cfg.vertices_of(statement).filter(is_wanted).collect();
        let origins = if vertices.is_empty() {
            Vec::new()
        } else if file.program.is_temporary(variable) {
            let writes = self.writes_of_temporaries.get_or_init(|| writes_of_temporaries(&file.program, cfg));
            writes.get(&variable).into_iter().flatten().map(|&write| Origin::Store(write)).collect()
        } else {
            let mut reaching = self.reaching.lock().unwrap_or_else(PoisonError::into_inner);
            reaching.origins(file, cfg, variable, &vertices, after)
        };
        let mut definitions: Vec<Definition> =
            origins.into_iter().filter_map(|origin| self.definition(&file.program, origin, variable)).collect();
        definitions.sort_unstable();
        definitions.dedup();
        definitions
    }

    pub fn uses(&self, file: &File, definition: Id, variable: Var) -> &[Id] {
        self.uses.get_or_init(|| self.chains(file)).get(&(definition, variable)).map_or(&[], Vec::as_slice)
    }

    fn definition(&self, program: &Program, origin: Origin, variable: Var) -> Option<Definition> {
        let assigned = |node| Definition { node, variable, is_unassigned: false };
        let unassigned = |node| Definition { node, variable, is_unassigned: true };
        let scope = program[self.scope].node;
        match origin {
            Origin::Store(statement) | Origin::Exposure(statement) => Some(assigned(statement)),
            Origin::Unassigned(block) => Some(unassigned(block)),
            Origin::Entry if program[variable].owner != scope => None,
            Origin::Entry if program[variable].is_parameter => self.parameter(program, variable).map(assigned),
            Origin::Entry => Some(unassigned(scope)),
            Origin::Elsewhere | Origin::Branch { .. } | Origin::Before(_) => None,
        }
    }

    /// The `Parameter` of the method that binds the variable.
    fn parameter(&self, program: &Program, variable: Var) -> Option<Id> {
        let (parameters, _) = program.scope_lists(self.scope);
        let binds = |&parameter: &Id| {
            program.parameter_locals(&[parameter]).into_iter().any(|local| program.local(local) == Some(variable))
        };
        program[parameters].iter().copied().rfind(binds)
    }

    fn chains(&self, file: &File) -> FxHashMap<(Id, Var), Vec<Id>> {
        let program = &file.program;
        let mut uses = FxHashMap::<_, Vec<Id>>::default();
        for &statement in &program[self.scope].statements {
            for variable in program.reads(statement).into_iter().chain(exposed_variables(program, statement)) {
                let definitions = self.reaching(file, statement, variable, false);
                for definition in definitions.iter().filter(|definition| !definition.is_unassigned) {
                    let readers = uses.entry((definition.node, variable)).or_default();
                    if readers.last() != Some(&statement) {
                        readers.push(statement);
                    }
                }
            }
        }
        uses
    }
}

fn writes_of_temporaries(program: &Program, cfg: &Cfg) -> FxHashMap<Var, Vec<Id>> {
    let mut writes = FxHashMap::<Var, Vec<Id>>::default();
    for &statement in program[cfg.scope].statements.iter().filter(|&&statement| cfg.is_reachable(statement)) {
        for temporary in program.writes(statement).into_iter().filter(|&variable| program.is_temporary(variable)) {
            writes.entry(temporary).or_default().push(statement);
        }
    }
    writes
}
