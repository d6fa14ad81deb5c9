//! `RIL::Internal::Native::BitFacts`: the solution of a problem that Ruby has stated as sets of numbers.

use crate::blocks::OwnGraph;
use crate::dataflow::direction;
use crate::errors::guarded;
use crate::records::{field, list};
use crate::scope::Scope;
use magnus::prelude::*;
use magnus::{Error, RHash, RModule, Ruby, Value, function, method};
use ril_flow::{BitSet, Cfg, GenKill, Meet, Solution, VertexId};

#[magnus::wrap(class = "RIL::Internal::Native::BitFacts", free_immediately)]
struct BitFacts {
    scope: Scope,
    graph: OwnGraph,
    meet: Meet,
    solution: Solution<BitSet>,
}

pub fn define(ruby: &Ruby, native: RModule) -> Result<(), Error> {
    let class = crate::wrapping_class::<BitFacts>(ruby, native, "BitFacts")?;
    class.define_singleton_method("new", function!(BitFacts::new, 2))?;
    class.define_method("before", method!(BitFacts::before, 1))?;
    class.define_method("after", method!(BitFacts::after, 1))?;
    class.define_method("at_entry", method!(|facts: &BitFacts| facts.at_vertex(Cfg::ENTRY), 0))?;
    class.define_method("at_exit", method!(|facts: &BitFacts| facts.at_vertex(facts.cfg().exit()), 0))?;
    class.define_method("at_raised", method!(|facts: &BitFacts| facts.at_vertex(facts.cfg().raised()), 0))
}

/// The items of a fact, or `None` where no path leads.
type Items = Option<Vec<u32>>;

impl BitFacts {
    /// Solves a `BitProblem`.
    fn new(ruby: &Ruby, scope: &Scope, problem: Value) -> Result<Self, Error> {
        let direction = direction(field(problem, "backward")?);
        let meet = if field(problem, "intersection")? { Meet::Intersection } else { Meet::Union };
        let boundary = read_bits(field(problem, "boundary")?)?;
        let generated = list(field(problem, "generated")?, read_bits)?;
        let killed = list(field(problem, "killed")?, read_bits)?;
        let block_items = field::<RHash>(problem, "block_items")?.to_vec::<usize, Vec<u32>>()?;
        let graph = OwnGraph::new(ruby, scope, field(problem, "unusual_runs")?)?;

        let solution = guarded(ruby, &scope.file.program, || {
            let cfg = graph.or_usual(scope);
            let block_locals = block_items
                .into_iter()
                .map(|(index, items)| (scope.data().statements[index], items.into_iter().collect()))
                .collect();
            let transfer = |fact: &mut BitSet, vertex: VertexId| {
                let vertex = &cfg.vertices[vertex];
                if let Some(statement) = vertex.statement
                    && vertex.transfers
                {
                    let index = scope.index_of(statement);
                    fact.subtract(&killed[index]);
                    fact.union(&generated[index]);
                }
            };
            GenKill { meet, boundary, block_locals, ..GenKill::may(direction, transfer) }.solve(cfg)
        })?;
        Ok(Self { scope: scope.clone(), graph, meet, solution })
    }

    fn cfg(&self) -> &Cfg {
        self.graph.or_usual(&self.scope)
    }

    fn before(&self, index: usize) -> Items {
        self.at_statement(index, false)
    }

    fn after(&self, index: usize) -> Items {
        self.at_statement(index, true)
    }

    fn at_statement(&self, index: usize, after: bool) -> Items {
        let statement = *self.scope.data().statements.get(index)?;
        let bits = self.solution.at_statement(self.cfg(), statement, after, self.meet)?;
        Some(bits.iter().collect())
    }

    fn at_vertex(&self, vertex: VertexId) -> Items {
        let bits = self.solution.before[vertex].as_ref()?;
        Some(bits.iter().collect())
    }
}

fn read_bits(items: Value) -> Result<BitSet, Error> {
    Ok(Vec::<u32>::try_convert(items)?.into_iter().collect())
}
