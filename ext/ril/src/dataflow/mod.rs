//! Runs the solver on a problem whose facts are Ruby values.

use crate::blocks::OwnGraph;
use crate::node::Node;
use crate::records::{field, record};
use crate::scope::Scope;
use magnus::prelude::*;
use magnus::value::LazyId;
use magnus::{Error, RArray, RModule, Ruby, Value, function};
use ril_flow::{Cfg, Direction, Problem, VertexId, solve};
use ril_ir::Id;
use std::cell::RefCell;
use std::rc::Rc;

static TRANSFER: LazyId = LazyId::new("transfer");
static JOIN: LazyId = LazyId::new("join");

pub fn define(native: RModule) -> Result<(), Error> {
    native.define_singleton_method("solve", function!(solve_in_ruby, 3))
}

pub fn direction(backward: bool) -> Direction {
    if backward { Direction::Backward } else { Direction::Forward }
}

/// The facts live in `store`, a Ruby array that the caller holds. So the collector sees them all, and may move them.
fn solve_in_ruby(ruby: &Ruby, adapter: Value, scope: &Scope, store: RArray) -> Result<Value, Error> {
    let graph = OwnGraph::new(ruby, scope, field(adapter, "unusual_runs")?)?;
    let cfg = graph.or_usual(scope);
    let mut problem = RubyProblem {
        adapter,
        scope,
        cfg,
        store,
        free: Rc::default(),
        direction: direction(field(adapter, "backward?")?),
        branches: field(adapter, "branches?")?,
        widens: field(adapter, "widens?")?,
    };
    let solution = solve(cfg, &mut problem)?;

    let statements = &scope.data().statements;
    let before = ruby.ary_new_capa(statements.len());
    let after = ruby.ary_new_capa(statements.len());
    for &statement in statements {
        let fact = solution.before_statement(cfg, statement, |a, b| problem.join(a, b))?;
        before.push(problem.value_if_reached(&fact)?)?;
        let fact = solution.after_statement(cfg, statement, |a, b| problem.join(a, b))?;
        after.push(problem.value_if_reached(&fact)?)?;
    }
    let at = |vertex: VertexId| problem.value_if_reached(&solution.before[vertex]);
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

#[derive(Clone)]
struct Fact(Rc<Slot>);

/// A place in the store. It is used again when no vertex needs its fact any more.
struct Slot {
    index: isize,
    free: Rc<RefCell<Vec<isize>>>,
}

impl Drop for Slot {
    fn drop(&mut self) {
        self.free.borrow_mut().push(self.index);
    }
}

struct RubyProblem<'a> {
    adapter: Value,
    scope: &'a Scope,
    cfg: &'a Cfg,
    store: RArray,
    free: Rc<RefCell<Vec<isize>>>,
    direction: Direction,
    branches: bool,
    widens: bool,
}

impl RubyProblem<'_> {
    fn keep(&self, value: Value) -> Result<Fact, Error> {
        let index = self.free.borrow_mut().pop().unwrap_or(self.store.len() as isize);
        self.store.store(index, value)?;
        Ok(Fact(Rc::new(Slot { index, free: self.free.clone() })))
    }

    fn value(&self, fact: &Fact) -> Result<Value, Error> {
        self.store.entry(fact.0.index)
    }

    fn value_if_reached(&self, fact: &Option<Fact>) -> Result<Option<Value>, Error> {
        fact.as_ref().map(|fact| self.value(fact)).transpose()
    }
}

impl Problem for RubyProblem<'_> {
    type Fact = Fact;
    /// An exception or a `throw` on its way out.
    type Error = Error;

    fn direction(&self) -> Direction {
        self.direction
    }

    fn boundary(&mut self) -> Result<Fact, Error> {
        self.keep(self.adapter.funcall("initial", ())?)
    }

    fn join(&mut self, a: Fact, b: &Fact) -> Result<Fact, Error> {
        if Rc::ptr_eq(&a.0, &b.0) {
            return Ok(a);
        }
        self.keep(self.adapter.funcall(*JOIN, (self.value(&a)?, self.value(b)?))?)
    }

    fn transfer(&mut self, fact: &Fact, vertex: VertexId) -> Result<Fact, Error> {
        let vertex = self.cfg.vertices[vertex];
        match vertex.statement.filter(|_| vertex.transfers) {
            Some(statement) => {
                let index = self.scope.index_of(statement);
                self.keep(self.adapter.funcall(*TRANSFER, (self.value(fact)?, index))?)
            }
            None => Ok(fact.clone()),
        }
    }

    fn equal(&mut self, a: &Fact, b: &Fact) -> Result<bool, Error> {
        self.value(a)?.equal(self.value(b)?)
    }

    fn branch(&mut self, fact: &Fact, _: VertexId, condition: Id, truth: bool) -> Result<Option<Fact>, Error> {
        if !self.branches {
            return Ok(Some(fact.clone()));
        }
        let condition = Node::new(&self.scope.file, condition);
        self.keep(self.adapter.funcall("branch", (self.value(fact)?, condition, truth))?).map(Some)
    }

    fn enter_run(&mut self, outside: &Fact, block: Id) -> Result<Fact, Error> {
        self.keep(self.adapter.funcall("enter_run", (self.value(outside)?, self.scope.index_of(block)))?)
    }

    fn leave_run(&mut self, inside: &Fact, outside: &Fact, block: Id) -> Result<Fact, Error> {
        let arguments = (self.value(inside)?, self.value(outside)?, self.scope.index_of(block));
        self.keep(self.adapter.funcall("leave_run", arguments)?)
    }

    fn widen(&mut self, old: &Fact, new: Fact) -> Result<Fact, Error> {
        if self.widens {
            self.keep(self.adapter.funcall("widen", (self.value(old)?, self.value(&new)?))?)
        } else {
            Ok(new)
        }
    }

    fn begin_pass(&mut self, passes: usize) -> Result<(), Error> {
        self.adapter.funcall::<_, _, Value>("begin_pass", (passes,)).map(drop)
    }
}
