//! Reaching definitions, and the chains between writes and reads.

use crate::cfg::Escapes;
use crate::{BitSet, Cfg, Direction, GenKill, Solution, VertexId, exposed_variables};
use ril_ir::{Id, Kind, Program, Var};
use rustc_hash::FxHashMap;

/// A statement that writes a variable, a parameter of the method, or the owner of a variable that is not yet assigned.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Definition {
    pub node: Id,
    pub variable: Var,
    pub is_unassigned: bool,
}

pub struct DefUse {
    definitions: Vec<Definition>,
    /// The indexes of the definitions of each variable, by its slot.
    of_variable: Vec<Vec<u32>>,
    /// Temporaries are left out, since every write of one reaches its reads.
    reaching: Solution<BitSet>,
    closures: Option<Closures>,
    /// The statements that may read each definition, in order.
    uses: FxHashMap<(Id, Var), Vec<Id>>,
}

struct Closures {
    made: Solution<BitSet>,
    /// The definitions that a closure may see although it was made before them.
    late: BitSet,
}

impl DefUse {
    pub(crate) fn new(program: &Program, cfg: &Cfg) -> Self {
        let (definitions, born) = definitions(program, cfg);
        let mut of_variable = vec![Vec::new(); program[cfg.scope].variables.len()];
        (0..).zip(&definitions).for_each(|(index, it)| of_variable[program[it.variable].slot as usize].push(index));
        let transfer = |reaching: &mut BitSet, vertex: VertexId| {
            for &(index, is_certain) in &born[vertex] {
                let variable = definitions[index as usize].variable;
                if is_certain {
                    of_variable[program[variable].slot as usize].iter().for_each(|&other| reaching.remove(other));
                }
                reaching.extend((!program.is_temporary(variable)).then_some(index));
            }
        };
        let reaching = GenKill::may(Direction::Forward, transfer).solve(cfg);
        let closures = Escapes::new(program, cfg).map(|escapes| {
            let is_late =
                |vertex, index: u32| escapes.reads(vertex).contains(program[definitions[index as usize].variable].slot);
            let late = born.iter().enumerate().flat_map(|(vertex, born)| born.iter().map(move |it| (vertex, it.0)));
            Closures {
                made: cfg.captures.made(program, cfg),
                late: late.filter(|&(vertex, it)| is_late(vertex, it)).map(|it| it.1).collect(),
            }
        });
        let mut def_use = Self { definitions, of_variable, reaching, closures, uses: FxHashMap::default() };
        def_use.uses = def_use.chains(program, cfg);
        def_use
    }

    fn chains(&self, program: &Program, cfg: &Cfg) -> FxHashMap<(Id, Var), Vec<Id>> {
        let mut uses = FxHashMap::<_, Vec<Id>>::default();
        for &statement in &program[cfg.scope].statements {
            for variable in program.reads(statement).into_iter().chain(exposed_variables(program, statement)) {
                for definition in
                    self.reaching(program, cfg, statement, variable, false).iter().filter(|it| !it.is_unassigned)
                {
                    let readers = uses.entry((definition.node, variable)).or_default();
                    readers.extend((readers.last() != Some(&statement)).then_some(statement));
                }
            }
        }
        uses
    }

    /// The definitions whose value the variable may hold before the statement, or when `after`, after it.
    pub fn reaching(&self, program: &Program, cfg: &Cfg, statement: Id, variable: Var, after: bool) -> Vec<Definition> {
        let is_wanted = |&vertex: &VertexId| {
            let it = cfg.vertices[vertex];
            // A `while` whose condition has statements reads it after them.
            cfg.reachable[vertex] && if after { it.ends } else { it.reads }
        };
        let vertices: Vec<VertexId> = cfg.vertices_of(statement).filter(is_wanted).collect();
        let reaches = |&&index: &&u32| vertices.iter().any(|&vertex| self.reaches(program, cfg, index, vertex, after));
        let indexes = self.of_variable[program[variable].slot as usize].iter().filter(reaches);
        indexes.map(|&index| self.definitions[index as usize]).collect()
    }

    fn reaches(&self, program: &Program, cfg: &Cfg, index: u32, vertex: VertexId, after: bool) -> bool {
        let Definition { node, variable, is_unassigned } = self.definitions[index as usize];
        let side = |solution: &'_ Solution<BitSet>| {
            if after { solution.after[vertex].clone() } else { solution.before[vertex].clone() }
        };
        let sets = if after { &self.reaching.after } else { &self.reaching.before };
        if program.is_temporary(variable) || sets[vertex].as_ref().is_some_and(|it| it.contains(index)) {
            return true;
        }
        let Some(closures) = self.closures.as_ref().filter(|_| !is_unassigned) else { return false };
        let is_captured = cfg.vertices[vertex].block.is_some_and(|block| block > program[variable].owner);
        let holds = |closure: u32| {
            let closure = &cfg.captures.closures[closure as usize];
            closure.writes.contains(program[variable].slot)
                && if program[closure.node].kind() == Kind::Block {
                    program.encloses(closure.node, node)
                } else {
                    closure.node == node
                }
        };
        is_captured && closures.late.contains(index) || side(&closures.made).is_some_and(|made| made.iter().any(holds))
    }

    pub fn uses(&self, definition: Id, variable: Var) -> &[Id] {
        self.uses.get(&(definition, variable)).map_or(&[], Vec::as_slice)
    }
}

/// For each vertex, the indexes of the definitions that it makes, and whether each is certain to be made.
type Births = Vec<Vec<(u32, bool)>>;

fn definitions(program: &Program, cfg: &Cfg) -> (Vec<Definition>, Births) {
    let mut made: Vec<(Definition, VertexId, bool)> = Vec::new();
    let mut add = |node, variable, vertex, is_unassigned, is_certain| {
        made.push((Definition { node, variable, is_unassigned }, vertex, is_certain));
    };
    let scope = &program[cfg.scope];
    for &parameter in &program[program.scope_lists(cfg.scope).0] {
        let variables = program.parameter_locals(&[parameter]).into_iter().filter_map(|it| program.local(it));
        variables.for_each(|variable| add(parameter, variable, Cfg::ENTRY, false, true));
    }
    let is_plain =
        |&&it: &&Var| program[it].owner == scope.node && !program[it].is_parameter && !program.is_temporary(it);
    scope.variables.iter().filter(is_plain).for_each(|&it| add(scope.node, it, Cfg::ENTRY, true, true));
    for (id, vertex) in cfg.vertices.iter().enumerate().filter(|&(id, it)| it.writes && cfg.reachable[id]) {
        let Some(statement) = vertex.statement else { continue };
        let written = program.writes(statement);
        cfg.fresh_variables(program, id)
            .filter(|it| !written.contains(it))
            .for_each(|it| add(statement, it, id, true, true));
        exposed_variables(program, statement).into_iter().for_each(|it| add(statement, it, id, false, false));
        written.into_iter().for_each(|it| add(statement, it, id, false, true));
    }
    let mut definitions: Vec<Definition> = made.iter().map(|it| it.0).collect();
    definitions.sort_unstable();
    definitions.dedup();
    let mut born = vec![Vec::new(); cfg.vertices.len()];
    for (definition, vertex, is_certain) in made {
        born[vertex].push((definitions.partition_point(|it| *it < definition) as u32, is_certain));
    }
    (definitions, born)
}
