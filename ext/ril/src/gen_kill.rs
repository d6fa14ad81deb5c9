//! `RIL::Native::BitFacts`: the solution of a problem that Ruby has stated as sets of numbers.

use crate::dataflow::direction;
use crate::errors::guarded;
use crate::program::Shared;
use crate::scope::Scope;
use magnus::prelude::*;
use magnus::{Error, RModule, Ruby, function, method};
use ril_flow::{BitSet, Cfg, GenKill, Meet, Solution};
use ril_ir::ScopeId;
use std::sync::Arc;

#[magnus::wrap(class = "RIL::Native::BitFacts", free_immediately)]
struct BitFacts {
    file: Arc<Shared>,
    scope: ScopeId,
    meet: Meet,
    solution: Solution<BitSet>,
}

pub fn define(ruby: &Ruby, native: RModule) -> Result<(), Error> {
    let class = crate::wrapping_class::<BitFacts>(ruby, native, "BitFacts")?;
    class.define_singleton_method("new", function!(BitFacts::new, 5))?;
    class.define_method("[]", method!(BitFacts::at, 1))
}

impl BitFacts {
    /// `effects` holds what each statement generates and what it kills.
    fn new(
        ruby: &Ruby,
        scope: &Scope,
        backward: bool,
        intersect: bool,
        boundary: Vec<u32>,
        effects: Vec<(Vec<u32>, Vec<u32>)>,
    ) -> Result<Self, Error> {
        let meet = if intersect { Meet::Intersection } else { Meet::Union };
        let solution = guarded(ruby, &scope.file.program, || {
            let cfg = scope.file.unfolded_cfg(scope.id);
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
            GenKill { meet, boundary: boundary.into_iter().collect(), ..GenKill::may(direction(backward), transfer) }
                .solve(cfg)
        })?;
        Ok(Self { file: scope.file.clone(), scope: scope.id, meet, solution })
    }

    /// Indexed like the result of `Native.solve`.
    fn at(&self, index: usize) -> Option<Vec<u32>> {
        let (cfg, statements) = (self.file.unfolded_cfg(self.scope), &self.file.program[self.scope].statements);
        let bits = match statements.get(index / 2) {
            Some(&statement) => self.solution.at_statement(cfg, statement, index % 2 == 1, self.meet),
            None => {
                self.solution.before[*[Cfg::ENTRY, cfg.exit(), cfg.raised()].get(index - 2 * statements.len())?].clone()
            }
        };
        bits.map(|bits| bits.iter().collect())
    }
}
