//! Which locals hold a value that some path may still read.

mod many_temporaries;

use crate::cfg::Escapes;
use crate::{BitSet, Cfg, Direction, GenKill, Meet, Solution, VertexId};
use many_temporaries::ManyTemporaries;
use ril_ir::{Id, Kind, Program, Var};
use smallvec::SmallVec;

/// The bit sets have room for this many temporaries, which is enough for all but huge scopes.
const TEMPORARIES_IN_BIT_SETS: usize = 512;

pub struct Liveness {
    solution: Solution<BitSet>,
    /// The temporaries beyond those, if there are any.
    others: Option<ManyTemporaries>,
}

/// The slots that a vertex reads and writes.
#[derive(Default)]
struct Access {
    reads: SmallVec<[u32; 4]>,
    writes: SmallVec<[u32; 2]>,
}

impl Liveness {
    pub(crate) fn new(program: &Program, cfg: &Cfg) -> Self {
        Self::counting(program, cfg, |_| true)
    }

    /// Liveness in which only some of the `Local` nodes count as reads.
    pub(crate) fn counting(program: &Program, cfg: &Cfg, counts: impl Fn(Id) -> bool) -> Self {
        let accesses: Vec<Access> =
            (0..cfg.vertices.len()).map(|vertex| access(program, cfg, vertex, &counts)).collect();
        let variables = &program[cfg.scope].variables;
        let locals = variables.partition_point(|&variable| !program.is_temporary(variable));
        let first_other = (locals + TEMPORARIES_IN_BIT_SETS) as u32;
        let transfer = |live: &mut BitSet, vertex: VertexId| {
            accesses[vertex].writes.iter().for_each(|&slot| live.remove(slot));
            live.extend(accesses[vertex].reads.iter().copied().filter(|&slot| slot < first_other));
        };
        let mut solution = GenKill::may(Direction::Backward, transfer).solve(cfg);
        if let Some(escapes) = Escapes::new(program, cfg) {
            add_later_runs(program, cfg, &escapes, &accesses, &mut solution);
        }
        let has_others = variables.len() > first_other as usize;
        Self { solution, others: has_others.then(|| ManyTemporaries::new(cfg, &accesses, first_other)) }
    }

    /// The variables that are live before the statement, or when `after`, after it. `None` where no path leads.
    pub fn at(&self, program: &Program, cfg: &Cfg, statement: Id, after: bool) -> Option<Vec<Var>> {
        let variables = &program[cfg.scope].variables;
        let live = self.solution.at_statement(cfg, statement, after, Meet::Union)?;
        let others = self.others.iter().flat_map(|others| others.at(cfg, statement, after));
        Some(
            live.iter()
                .chain(others)
                .map(|slot| variables[slot as usize])
                .filter(|&it| program.encloses(program[it].owner, statement))
                .collect(),
        )
    }

    pub(crate) fn is_live_after(&self, vertex: VertexId, slot: u32) -> bool {
        self.solution.after[vertex].as_ref().is_some_and(|live| live.contains(slot))
            || self.others.as_ref().is_some_and(|others| others.is_live_after(vertex, slot))
    }
}

fn access(program: &Program, cfg: &Cfg, id: VertexId, counts: impl Fn(Id) -> bool) -> Access {
    let (vertex, mut access) = (cfg.vertices[id], Access::default());
    let Some(statement) = vertex.statement.filter(|_| cfg.reachable[id]) else { return access };
    let slot = |variable: Var| program[variable].slot;
    if vertex.reads {
        let loads = program.loads(statement).into_iter().filter(|&load| counts(load));
        access.reads.extend(loads.filter_map(|load| program.local(load)).map(slot));
        if program[statement].kind() != Kind::Block {
            access.reads.extend(cfg.captures.get(statement).into_iter().flat_map(|exposed| exposed.reads.iter()));
        }
    }
    if vertex.writes {
        access.writes.extend(program.writes(statement).into_iter().chain(cfg.fresh_variables(program, id)).map(slot));
    }
    access
}

/// A kept block may read its variables during any later call, and what it writes may be read after any later call. This
/// is solved apart and added only where the closure exists, so that the facts before that point stay exact.
fn add_later_runs(
    program: &Program,
    cfg: &Cfg,
    escapes: &Escapes,
    accesses: &[Access],
    solution: &mut Solution<BitSet>,
) {
    let mut read_later = BitSet::default();
    for vertex in (0..cfg.vertices.len()).filter(|&it| cfg.vertices[it].calls) {
        let mut live = escapes.reads(vertex).clone();
        [&solution.before[vertex], &solution.after[vertex]].into_iter().flatten().for_each(|it| live.union(it));
        live.intersect(escapes.writes(vertex));
        read_later.union(&live);
    }
    let with_results = |escaped: &BitSet, vertex: VertexId| {
        let closure = cfg.vertices[vertex].block.and_then(|block| cfg.captures.get(block));
        let mut wanted = closure.map(|closure| closure.writes.clone()).unwrap_or_default();
        wanted.intersect(&read_later);
        wanted.union(escaped);
        wanted
    };
    let transfer = |live: &mut BitSet, vertex: VertexId| {
        accesses[vertex].writes.iter().for_each(|&slot| live.remove(slot));
        let kind = cfg.vertices[vertex].statement.map(|it| program[it].kind());
        if cfg.vertices[vertex].calls || matches!(kind, Some(Kind::Next | Kind::Break | Kind::Return)) {
            live.union(&with_results(escapes.reads(vertex), vertex));
        }
    };
    let later = GenKill::may(Direction::Backward, transfer).solve(cfg);
    for (vertex, (before, after)) in later.before.into_iter().zip(later.after).enumerate() {
        let sides = [
            (before, escapes.reads_before(vertex), &mut solution.before[vertex]),
            (after, escapes.reads(vertex), &mut solution.after[vertex]),
        ];
        for (later, escaped, live) in sides {
            if let (Some(mut later), Some(live)) = (later, live) {
                later.intersect(&with_results(escaped, vertex));
                live.union(&later);
            }
        }
    }
}
