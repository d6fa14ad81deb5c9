//! Links between values that a merge of paths would lose. Like `Questions`, they serve only to keep a cop silent.

use super::questions::same_literal;
use crate::{Cfg, File};
use ril_ir::{Id, Node, Program, Var};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub(super) struct Correlations {
    /// After `flag = a && b`, a falsy `a` means a falsy `flag`. The key is `a` with that truth.
    flags: FxHashMap<(Var, bool), Vec<(Var, Id)>>,
    /// The last tests of those `case` statements that cover every literal that their subject can hold.
    exhaustive: FxHashSet<Id>,
}

impl Correlations {
    pub fn new(file: &File, cfg: &Cfg) -> Self {
        let (program, mut correlations) = (&file.program, Self::default());
        let statements = &program[cfg.scope].statements;
        let mut last_store: FxHashMap<Var, u32> = FxHashMap::default();
        for store in statements.iter().flat_map(|&it| program.stores(it)) {
            program.local(store).inspect(|&it| {
                _ = last_store
                    .entry(it)
                    .and_modify(|at| *at = program.span(store).start.max(*at))
                    .or_insert(program.span(store).start)
            });
        }
        for &statement in statements {
            match program[statement] {
                Node::Assign { target, value } => {
                    let is_settled = |it: &Var| {
                        !program.is_temporary(*it)
                            && last_store.get(it).is_none_or(|&at| at <= program.span(target).start)
                    };
                    let [flag, cause] = [target, value].map(|it| program.local(it).filter(is_settled));
                    if let (Some(flag), Some(cause), Some(truth)) = (flag, cause, program.assigned_truth(statement)) {
                        correlations.flags.entry((cause, truth)).or_default().push((flag, statement));
                    }
                }
                Node::When { .. } if covers_subject(file, cfg, statement) == Some(true) => {
                    correlations.exhaustive.insert(statement);
                }
                _ => {}
            }
        }
        correlations
    }

    /// The flags that have the same truth, where `cause` is found to have it at `place`.
    pub fn flags(&self, cause: Var, truth: bool, place: Id) -> impl Iterator<Item = Var> {
        self.flags.get(&(cause, truth)).into_iter().flatten().filter(move |it| it.1 < place).map(|it| it.0)
    }

    pub fn must_match(&self, when: Id) -> bool {
        self.exhaustive.contains(&when)
    }
}

fn covers_subject(file: &File, cfg: &Cfg, when: Id) -> Option<bool> {
    let program = &file.program;
    let Node::When { subject: Some(subject), .. } = program[when] else { return None };
    let variable = program.local(subject).filter(|&it| !program.is_temporary(it) && !program[it].is_parameter)?;
    let earlier = |&later: &Id| match program[program.parent(later)?] {
        Node::If { condition, else_body, .. } if program[else_body].contains(&later) => {
            Some(program.resolve(condition))
        }
        _ => None,
    };
    let values = |test: Id| match program[test] {
        Node::When { subject: Some(it), values, .. } if program.local(it) == Some(variable) => Some(&program[values]),
        _ => None,
    };
    let tested: Vec<Id> =
        std::iter::successors(Some(when), earlier).take(MAX_CLAUSES).map_while(values).flatten().copied().collect();
    let is_tested = |definition: Id| {
        assigned(program, definition)
            .is_some_and(|value| tested.iter().any(|&it| same_literal(program, it, value) == Some(true)))
    };
    Some(
        file.def_use(cfg.scope)
            .reaching(file, when, variable, false)
            .iter()
            .all(|it| !it.is_unassigned && is_tested(it.node)),
    )
}

const MAX_CLAUSES: usize = 32;

fn assigned(program: &Program, statement: Id) -> Option<Id> {
    if let Node::Assign { value, .. } = program[statement] { Some(value) } else { None }
}
