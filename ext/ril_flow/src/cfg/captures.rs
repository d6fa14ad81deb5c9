//! What code that runs later can do to the variables of a scope: kept blocks, and whatever is given a `binding`.

use crate::{BitSet, Cfg, Direction, GenKill, Solution, VertexId};
use ril_ir::{Id, Kind, Node, Program, ScopeId, Var, exposes_locals};
use rustc_hash::FxHashMap;

/// A block that uses variables from outside it, or a statement that exposes them. Sets hold the slots of variables.
#[derive(Clone)]
pub(crate) struct Closure {
    pub node: Id,
    pub reads: BitSet,
    pub writes: BitSet,
}

#[derive(Clone, Default)]
pub(crate) struct Captures {
    pub closures: Vec<Closure>,
    indexes: FxHashMap<Id, usize>,
}

impl Captures {
    pub fn new(program: &Program, scope: ScopeId) -> Self {
        let mut captures = Self::default();
        if program[scope].variables.first().is_none_or(|&first| program.is_temporary(first)) {
            return captures;
        }
        let mut blocks: Vec<Id> = Vec::new();
        for &statement in &program[scope].statements {
            while blocks.pop_if(|block| !program.encloses(*block, statement)).is_some() {}
            if program[statement].kind() == Kind::Block
                && program.parent(statement).is_some_and(|it| program[it].kind() != Kind::For)
            {
                blocks.push(statement);
            }
            for variable in exposed_variables(program, statement) {
                let closure = captures.closure(statement);
                closure.reads.insert(program[variable].slot);
                closure.writes.insert(program[variable].slot);
                [false, true].into_iter().for_each(|is_write| captures.add(program, &blocks, variable, is_write));
            }
            if !blocks.is_empty() {
                let loads = program.loads(statement).into_iter().filter(|&load| program.is_written_read(load));
                loads.filter_map(|load| program.local(load)).for_each(|it| captures.add(program, &blocks, it, false));
                program.writes(statement).into_iter().for_each(|it| captures.add(program, &blocks, it, true));
            }
        }
        captures
    }

    fn add(&mut self, program: &Program, blocks: &[Id], variable: Var, is_write: bool) {
        let (owner, slot) = (program[variable].owner, program[variable].slot);
        for &block in blocks.iter().rev().take_while(|&&block| block > owner && !program.is_temporary(variable)) {
            let closure = self.closure(block);
            if !(if is_write { &mut closure.writes } else { &mut closure.reads }).insert(slot) {
                break;
            }
        }
    }

    fn closure(&mut self, node: Id) -> &mut Closure {
        let index = *self.indexes.entry(node).or_insert_with(|| {
            self.closures.push(Closure { node, reads: BitSet::default(), writes: BitSet::default() });
            self.closures.len() - 1
        });
        &mut self.closures[index]
    }

    /// Those closures that pass the test.
    pub fn only(&self, is_wanted: impl Fn(&Closure) -> bool) -> Self {
        let closures: Vec<Closure> = self.closures.iter().filter(|closure| is_wanted(closure)).cloned().collect();
        let indexes = closures.iter().enumerate().map(|(index, closure)| (closure.node, index)).collect();
        Self { closures, indexes }
    }

    /// For each vertex, the indexes of the closures made so far.
    pub fn made(&self, program: &Program, cfg: &Cfg) -> Solution<BitSet> {
        let transfer =
            |made: &mut BitSet, vertex| made.extend(self.made_at(program, cfg, vertex).map(|index| index as u32));
        GenKill::may(Direction::Forward, transfer).solve(cfg)
    }

    pub fn get(&self, node: Id) -> Option<&Closure> {
        self.index_of(node).map(|index| &self.closures[index])
    }

    pub fn index_of(&self, node: Id) -> Option<usize> {
        self.indexes.get(&node).copied()
    }

    /// The index of the closure that the vertex makes.
    pub fn made_at(&self, program: &Program, cfg: &Cfg, vertex: VertexId) -> Option<usize> {
        let statement = cfg.vertices[vertex]
            .statement
            .filter(|&it| cfg.vertices[vertex].reads && program[it].kind() != Kind::Block)?;
        self.indexes.get(&statement).or_else(|| self.indexes.get(&program[statement].block()?)).copied()
    }
}

/// The variables that the statement reads and may write without naming them: those that `binding` or `eval` can see.
pub fn exposed_variables(program: &Program, statement: Id) -> Vec<Var> {
    let scope = program.scope_of(statement);
    if !(exposes_locals(program, &program[statement])
        || scope == ScopeId(0) && uses_top_level_binding(program, statement))
    {
        return Vec::new();
    }
    let is_visible = |&variable: &Var| {
        program.encloses(program[variable].owner, statement)
            && !program.variable_name(variable).starts_with(['*', '&', '.'])
    };
    program[scope].variables.iter().copied().take_while(|&it| !program.is_temporary(it)).filter(is_visible).collect()
}

/// The locals of the main script are in `TOPLEVEL_BINDING`, which is also where ERB runs a template by default.
fn uses_top_level_binding(program: &Program, statement: Id) -> bool {
    let is_template = matches!(program[statement], Node::Call { receiver: Some(_), name, arguments, .. }
        if arguments.is_empty() && matches!(&program[name], "result" | "run") && program.names.find("ERB").is_some());
    is_template
        || program.names.find("TOPLEVEL_BINDING").is_some_and(|binding| {
            program.parts(statement).any(|part| matches!(program[part], Node::Constant { name, .. } if name == binding))
        })
}

/// For each vertex, the variables that closures made so far may read, and those that they may write.
pub(crate) struct Escapes {
    reads: Solution<BitSet>,
    writes: Solution<BitSet>,
    none: BitSet,
}

impl Escapes {
    /// `None` when the scope makes no closure.
    pub fn new(program: &Program, cfg: &Cfg) -> Option<Self> {
        let solve = |captured: fn(&Closure) -> &BitSet| {
            let transfer = |escaped: &mut BitSet, vertex: VertexId| {
                // Each run of a block has variables of its own, which no earlier closure holds.
                cfg.fresh_variables(program, vertex).for_each(|variable| escaped.remove(program[variable].slot));
                if let Some(index) = cfg.captures.made_at(program, cfg, vertex) {
                    escaped.union(captured(&cfg.captures.closures[index]));
                }
            };
            GenKill::may(Direction::Forward, transfer).solve(cfg)
        };
        let has_closures = !cfg.captures.closures.is_empty();
        has_closures.then(|| Self {
            reads: solve(|it| &it.reads),
            writes: solve(|it| &it.writes),
            none: BitSet::default(),
        })
    }

    pub fn reads(&self, vertex: VertexId) -> &BitSet {
        self.reads.after[vertex].as_ref().unwrap_or(&self.none)
    }

    pub fn reads_before(&self, vertex: VertexId) -> &BitSet {
        self.reads.before[vertex].as_ref().unwrap_or(&self.none)
    }

    pub fn writes(&self, vertex: VertexId) -> &BitSet {
        self.writes.after[vertex].as_ref().unwrap_or(&self.none)
    }
}

impl Cfg {
    /// The variables that begin a new life at the vertex: the parameters and the locals of a block.
    pub(crate) fn fresh_variables(&self, program: &Program, vertex: VertexId) -> impl Iterator<Item = Var> + use<> {
        let mut fresh = ril_ir::Variables::new();
        if let Some(block) = self.vertices[vertex].statement
            && let Node::Block { locals, .. } = program[block]
        {
            fresh.extend(program.writes(block).into_iter().filter(|&it| program[it].owner == block));
            fresh.extend_from_slice(&program[locals]);
        }
        fresh.into_iter()
    }
}
