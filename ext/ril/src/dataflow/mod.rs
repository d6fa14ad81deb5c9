//! Runs the solver on a problem whose facts are Ruby values.

mod collections;
mod facts;
mod problem;

use crate::blocks::OwnGraph;
use crate::records::{field, record};
use crate::scope::Scope;
use collections::Collections;
use facts::{Fact, Facts};
use magnus::prelude::*;
use magnus::{Error, RArray, RModule, Ruby, Value, function};
use problem::RubyProblem;
use ril_flow::{Cfg, Direction, Problem, VertexId, solve};

pub fn define(native: RModule) -> Result<(), Error> {
    native.define_singleton_method("solve", function!(solve_in_ruby, 3))
}

pub fn direction(backward: bool) -> Direction {
    if backward { Direction::Backward } else { Direction::Forward }
}

/// The facts live in `store`, an Array that the caller holds.
fn solve_in_ruby(ruby: &Ruby, adapter: Value, scope: &Scope, store: RArray) -> Result<Value, Error> {
    let graph = OwnGraph::new(ruby, scope, field(adapter, "unusual_runs")?)?;
    let cfg = graph.or_usual(scope);
    let collections = Collections { ruby, set_class: field(adapter, "set_class")? };
    let mut problem = RubyProblem {
        problem: field(adapter, "problem")?,
        adapter,
        scope,
        statements: field(adapter, "statements")?,
        cfg,
        facts: Facts::new(collections, store),
        direction: direction(field(adapter, "backward?")?),
        branches: field(adapter, "branches?")?,
        widens: field(adapter, "widens?")?,
        tracked: 0,
    };
    let solution = solve(cfg, &mut problem)?;

    let statements = &scope.data().statements;
    let before = ruby.ary_new_capa(statements.len());
    let after = ruby.ary_new_capa(statements.len());
    for &statement in statements {
        let fact = solution.before_statement(cfg, statement, |a, b| problem.join(a, b))?;
        before.push(value_if_reached(&problem.facts, &fact)?)?;
        let fact = solution.after_statement(cfg, statement, |a, b| problem.join(a, b))?;
        after.push(value_if_reached(&problem.facts, &fact)?)?;
    }
    let at = |vertex: VertexId| value_if_reached(&problem.facts, &solution.before[vertex]);
    record!(
        ruby,
        SolvedFacts {
            all_before: before,
            all_after: after,
            at_entry: at(Cfg::ENTRY)?,
            at_exit: at(cfg.exit())?,
            at_raised: at(cfg.raised())?,
        }
    )
}

fn value_if_reached(facts: &Facts, fact: &Option<Fact>) -> Result<Option<Value>, Error> {
    fact.as_ref().map(|fact| facts.value(fact)).transpose()
}
