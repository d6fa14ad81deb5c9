//! `RIL::Internal::Native::BitFacts`: the solution of a problem that Ruby has stated as sets of numbers.

use crate::blocks::{OwnGraph, UnusualRuns};
use crate::dataflow::direction;
use crate::errors::guarded;
use crate::scope::Scope;
use magnus::prelude::*;
use magnus::{Error, RModule, Ruby, function, method};
use ril_flow::{BitSet, Cfg, GenKill, Meet, Solution};

#[magnus::wrap(class = "RIL::Internal::Native::BitFacts", free_immediately)]
struct BitFacts {
    scope: Scope,
    graph: OwnGraph,
    meet: Meet,
    solution: Solution<BitSet>,
}

pub fn define(ruby: &Ruby, native: RModule) -> Result<(), Error> {
    let class = crate::wrapping_class::<BitFacts>(ruby, native, "BitFacts")?;
    class.define_singleton_method("new", function!(BitFacts::new, 6))?;
    class.define_method("[]", method!(BitFacts::at, 1))
}

impl BitFacts {
    /// `effects` holds what each statement generates and what it kills. `block_locals` holds the items that are about
    /// the own locals of each block, after its index among the statements.
    fn new(
        ruby: &Ruby,
        scope: &Scope,
        backward: bool,
        intersect: bool,
        boundary: Vec<u32>,
        effects: Vec<(Vec<u32>, Vec<u32>)>,
        (unusual, block_locals): (UnusualRuns, Vec<(usize, Vec<u32>)>),
    ) -> Result<Self, Error> {
        let meet = if intersect { Meet::Intersection } else { Meet::Union };
        let graph = OwnGraph::new(ruby, scope, unusual)?;
        let solution = guarded(ruby, &scope.file.program, || {
            let cfg = graph.or_usual(scope);
            let block_locals = block_locals
                .into_iter()
                .map(|(index, items)| (scope.data().statements[index], items.into_iter().collect()))
                .collect();
            let effects: Vec<(BitSet, BitSet)> = effects
                .into_iter()
                .map(|(born, killed)| (born.into_iter().collect(), killed.into_iter().collect()))
                .collect();
            let transfer = |fact: &mut BitSet, vertex: usize| {
                if let Some(statement) = cfg.vertices[vertex].statement.filter(|_| cfg.vertices[vertex].transfers) {
                    let (born, killed) = &effects[scope.index_of(statement)];
                    fact.subtract(killed);
                    fact.union(born);
                }
            };
            let boundary = boundary.into_iter().collect();
            GenKill { meet, boundary, block_locals, ..GenKill::may(direction(backward), transfer) }.solve(cfg)
        })?;
        Ok(Self { scope: scope.clone(), graph, meet, solution })
    }

    /// Indexed like the result of `Native.solve`.
    fn at(&self, index: usize) -> Option<Vec<u32>> {
        let (cfg, statements) = (self.graph.or_usual(&self.scope), &self.scope.data().statements);
        let bits = match statements.get(index / 2) {
            Some(&statement) => self.solution.at_statement(cfg, statement, index % 2 == 1, self.meet),
            None => {
                self.solution.before[*[Cfg::ENTRY, cfg.exit(), cfg.raised()].get(index - 2 * statements.len())?].clone()
            }
        };
        bits.map(|bits| bits.iter().collect())
    }
}
