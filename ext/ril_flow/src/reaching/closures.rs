//! The writes that no path of the graph brings to a read: those of closures, and those that a closure sees later.

use super::Origin;
use crate::{BitSet, BlockRuns, Cfg, File, Solution, VertexId};
use ril_ir::{Id, Kind, Program, Var};
use rustc_hash::FxHashMap;
use std::cell::{OnceCell, RefCell};

/// Most scopes need neither table.
pub(super) struct Closures {
    run_only_during_calls: bool,
    writes: OnceCell<Writes>,
    made: OnceCell<Solution<BitSet>>,
    /// What `outermost_loop` has given for each closure and local.
    loops: RefCell<FxHashMap<(Id, Var), Option<Id>>>,
}

/// The writes of each local of the source, by its slot.
struct Writes {
    all: Vec<Vec<Write>>,
    of_closures: Vec<Vec<(Id, Origin)>>,
    /// `redo` or `BEGIN` runs statements after those that they are written before.
    is_out_of_order: bool,
}

struct Write {
    origin: Origin,
    vertex: VertexId,
}

impl Closures {
    pub fn during_calls() -> Self {
        Self { run_only_during_calls: true, writes: OnceCell::new(), made: OnceCell::new(), loops: RefCell::default() }
    }

    pub fn at_any_time() -> Self {
        Self { run_only_during_calls: false, ..Self::during_calls() }
    }

    pub fn run_only_during_calls(&self) -> bool {
        self.run_only_during_calls
    }

    /// What closures may write to the local while the vertex calls other code. Where it `runs_late`, all of them may.
    pub fn writes_during(
        &self,
        file: &File,
        cfg: &Cfg,
        local: Var,
        vertex: VertexId,
        runs_late: impl Fn() -> bool,
    ) -> impl Iterator<Item = Origin> {
        let writes = &self.writes(file, cfg).of_closures[file.program[local].slot as usize];
        let may_run = move |closure: Id| runs_late() || self.is_made(file, cfg, closure, local, vertex, true);
        writes.iter().filter(move |&&(closure, _)| may_run(closure)).map(|&(_, origin)| origin)
    }

    /// The writes to a local that the block reads, which may run once the block has been made.
    pub fn writes_after(&self, file: &File, cfg: &Cfg, local: Var, block: Id) -> impl Iterator<Item = Origin> {
        let slot = file.program[local].slot;
        let is_read = cfg.captures.get(block).is_some_and(|closure| closure.reads.contains(slot));
        let writes = if is_read { &self.writes(file, cfg).all[slot as usize][..] } else { &[] };
        let is_later = move |write: &&Write| {
            let stores_result = cfg.vertices[write.vertex].statement == file.program.parent(block);
            self.is_made(file, cfg, block, local, write.vertex, true) && (!stores_result || self.is_kept(file, block))
        };
        writes.iter().filter(is_later).map(|write| write.origin)
    }

    /// Both of the above, for a read before or `after` the vertex.
    pub fn writes_at_any_time(&self, file: &File, cfg: &Cfg, local: Var, vertex: VertexId, after: bool) -> Vec<Origin> {
        let mut origins = Vec::new();
        if cfg.captures.closures.is_empty() {
            return origins;
        }
        for &(closure, origin) in &self.writes(file, cfg).of_closures[file.program[local].slot as usize] {
            if self.is_made(file, cfg, closure, local, vertex, after) {
                origins.push(origin);
            }
        }
        if let Some(block) = outermost(&file.program, cfg.vertices[vertex].block, local) {
            origins.extend(self.writes_after(file, cfg, local, block));
        }
        origins
    }

    /// Whether the closure may have been made before or `after` the vertex, within one life of the local.
    fn is_made(&self, file: &File, cfg: &Cfg, closure: Id, local: Var, vertex: VertexId, after: bool) -> bool {
        let program = &file.program;
        let Some(statement) = cfg.vertices[vertex].statement else { return false };
        // A statement that holds the closure starts before it and ends after it.
        let is_written_later =
            statement >= closure || program.encloses(statement, closure) && !cfg.vertices[vertex].starts;
        let comes_round = || {
            let repeats =
                self.writes(file, cfg).is_out_of_order || self.share_a_loop(program, closure, statement, local);
            repeats && self.is_kept(file, closure)
        };
        if !is_written_later && !comes_round() {
            return false;
        }
        let made = self.made.get_or_init(|| cfg.captures.made(program, cfg));
        let made = if after { &made.after[vertex] } else { &made.before[vertex] };
        made.as_ref().zip(cfg.captures.index_of(closure)).is_some_and(|(made, index)| made.contains(index as u32))
    }

    /// Whether something can repeat both nodes within one life of the local.
    fn share_a_loop(&self, program: &Program, closure: Id, other: Id, local: Var) -> bool {
        let mut loops = self.loops.borrow_mut();
        let around = loops.entry((closure, local)).or_insert_with(|| outermost_loop(program, closure, local));
        around.is_some_and(|around| program.encloses(around, other))
    }

    /// Whether the closure is taken to outlast a turn of the loop that makes it. The block of `each` is not.
    fn is_kept(&self, file: &File, closure: Id) -> bool {
        let call = file.program.parent(closure).filter(|_| file.program[closure].kind() == Kind::Block);
        !self.run_only_during_calls || call.is_none_or(|call| BlockRuns::usually(file, call) == BlockRuns::Later)
    }

    fn writes(&self, file: &File, cfg: &Cfg) -> &Writes {
        self.writes.get_or_init(|| Writes::new(&file.program, cfg))
    }
}

impl Writes {
    fn new(program: &Program, cfg: &Cfg) -> Self {
        let variables = &program[cfg.scope].variables;
        let count = variables.partition_point(|&variable| !program.is_temporary(variable));
        let all = std::iter::repeat_with(Vec::new).take(count).collect();
        let mut writes = Self { all, of_closures: vec![Vec::new(); count], is_out_of_order: false };
        for (id, vertex) in cfg.vertices.iter().enumerate() {
            let Some(statement) = vertex.statement else { continue };
            writes.is_out_of_order |= matches!(program[statement].kind(), Kind::Redo | Kind::BeginBlock);
            if !vertex.writes || !cfg.reachable[id] {
                continue;
            }
            for local in program.writes(statement).into_iter().filter(|&local| !program.is_temporary(local)) {
                let closure = outermost(program, vertex.block, local);
                writes.add(program[local].slot, Write { origin: Origin::Store(statement), vertex: id }, closure);
            }
            let exposure = cfg.captures.get(statement).filter(|_| program[statement].kind() != Kind::Block);
            for slot in exposure.into_iter().flat_map(|exposure| exposure.writes.iter()) {
                let closure = outermost(program, vertex.block, variables[slot as usize]).unwrap_or(statement);
                writes.add(slot, Write { origin: Origin::Exposure(statement), vertex: id }, Some(closure));
            }
        }
        writes
    }

    fn add(&mut self, slot: u32, write: Write, closure: Option<Id>) {
        if let Some(closure) = closure {
            self.of_closures[slot as usize].push((closure, write.origin));
        }
        self.all[slot as usize].push(write);
    }
}

/// Among the block and those around it, the outermost that captures the local.
pub(super) fn outermost(program: &Program, block: Option<Id>, local: Var) -> Option<Id> {
    let is_closure = |&node: &Id| {
        program[node].kind() == Kind::Block
            && program.parent(node).is_some_and(|holder| program[holder].kind() != Kind::For)
    };
    let around = std::iter::successors(block, |&node| program.parent(node));
    around.take_while(|&node| node > program[local].owner).filter(is_closure).last()
}

/// The outermost node that can repeat this one within one life of the local. A `begin` can, through `retry`.
fn outermost_loop(program: &Program, node: Id, local: Var) -> Option<Id> {
    let around = program.ancestors(node).take_while(|&outer| outer > program[local].owner);
    around.filter(|&outer| matches!(program[outer].kind(), Kind::While | Kind::Block | Kind::Begin)).last()
}
