//! Puts the solver's questions to a problem in Ruby, each only once.

use super::facts::{Fact, Facts, Question};
use crate::node::Node;
use crate::scope::Scope;
use magnus::prelude::*;
use magnus::value::LazyId;
use magnus::{Error, RArray, RString, Value};
use ril_flow::{Cfg, Direction, Problem, VertexId};
use ril_ir::Id;

static BEGIN_PASS: LazyId = LazyId::new("begin_pass");
static BRANCH: LazyId = LazyId::new("branch");
static CHECK_SIZE: LazyId = LazyId::new("check_size");
static ENTER_RUN: LazyId = LazyId::new("enter_run");
static INITIAL: LazyId = LazyId::new("initial");
static JOIN: LazyId = LazyId::new("join");
static LEAVE_RUN: LazyId = LazyId::new("leave_run");
static OBSERVE: LazyId = LazyId::new("observe");
static TRANSFER: LazyId = LazyId::new("transfer");

pub struct RubyProblem<'a> {
    /// The user's object.
    pub problem: Value,
    /// Its `Adapter`, which has the checks and knows the locals of blocks.
    pub adapter: Value,
    pub scope: &'a Scope,
    /// The handles of the scope's statements.
    pub statements: RArray,
    pub cfg: &'a Cfg,
    pub facts: Facts<'a>,
    pub direction: Direction,
    pub branches: bool,
    pub widens: bool,
    /// How many locals of blocks the facts are known to speak of. While none, a run leaves facts alone.
    pub tracked: usize,
}

impl RubyProblem<'_> {
    fn answer(&mut self, question: Question, ask: impl FnOnce(&Self) -> Result<Value, Error>) -> Result<Fact, Error> {
        if let Some(known) = self.facts.recall(question) {
            return Ok(known);
        }
        let answer = ask(self)?;
        self.facts.remember(question, answer)
    }

    fn ask_transfer(&self, fact: &Fact, index: usize) -> Result<Value, Error> {
        let statement: Value = self.statements.entry(index as isize)?;
        let result: Value = self.problem.funcall(*TRANSFER, (self.facts.copy(fact)?, statement))?;
        if result.is_nil() {
            self.adapter.funcall::<_, _, Value>("check_nil", (self.facts.value(fact)?, statement))?;
        }
        self.bounded(result)
    }

    /// Only these two can double on each pass.
    fn bounded(&self, result: Value) -> Result<Value, Error> {
        if RArray::from_value(result).is_some() || RString::from_value(result).is_some() {
            self.adapter.funcall::<_, _, Value>(*CHECK_SIZE, (result,))?;
        }
        Ok(result)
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
        self.facts.keep(self.adapter.funcall(*INITIAL, ())?)
    }

    /// Equal facts of two origins are joined, since a problem that counts paths adds them.
    fn join(&mut self, a: Fact, b: &Fact) -> Result<Fact, Error> {
        if a.has_origin_of(b) {
            return Ok(a);
        }
        self.answer(Question::Join(a.number(), b.number()), |this| {
            this.bounded(this.problem.funcall(*JOIN, (this.facts.copy(&a)?, this.facts.value(b)?))?)
        })
    }

    fn transfer(&mut self, fact: &Fact, vertex: VertexId) -> Result<Fact, Error> {
        let vertex = &self.cfg.vertices[vertex];
        let Some(statement) = vertex.statement.filter(|_| vertex.transfers) else { return Ok(fact.clone()) };
        let question = Question::Transfer { fact: fact.number(), statement };
        if let Some(known) = self.facts.recall(question) {
            return Ok(known);
        }
        let index = self.scope.index_of(statement);
        let result = self.facts.remember(question, self.ask_transfer(fact, index)?)?;
        if result.number() != fact.number() && !self.cfg.runs.is_empty() {
            let change = (index, self.facts.value(fact)?, self.facts.value(&result)?);
            self.tracked = self.adapter.funcall(*OBSERVE, change)?;
        }
        Ok(result)
    }

    fn equal(&mut self, a: &Fact, b: &Fact) -> Result<bool, Error> {
        Ok(a.number() == b.number() || self.facts.value(a)?.equal(self.facts.value(b)?)?)
    }

    fn branch(&mut self, fact: &Fact, _: VertexId, condition: Id, truth: bool) -> Result<Option<Fact>, Error> {
        if !self.branches {
            return Ok(Some(fact.clone()));
        }
        let narrowed = self.answer(Question::Branch { fact: fact.number(), condition, truth }, |this| {
            this.problem.funcall(*BRANCH, (this.facts.copy(fact)?, Node::new(&this.scope.file, condition), truth))
        })?;
        Ok(Some(narrowed))
    }

    fn enter_run(&mut self, outside: &Fact, block: Id) -> Result<Fact, Error> {
        if self.tracked == 0 {
            return Ok(outside.clone());
        }
        self.answer(Question::EnterRun { outside: outside.number(), block, tracked: self.tracked }, |this| {
            this.adapter.funcall(*ENTER_RUN, (this.facts.value(outside)?, this.scope.index_of(block)))
        })
    }

    fn leave_run(&mut self, inside: &Fact, outside: &Fact, block: Id) -> Result<Fact, Error> {
        if self.tracked == 0 {
            return Ok(inside.clone());
        }
        let question =
            Question::LeaveRun { inside: inside.number(), outside: outside.number(), block, tracked: self.tracked };
        self.answer(question, |this| {
            let arguments = (this.facts.value(inside)?, this.facts.value(outside)?, this.scope.index_of(block));
            this.adapter.funcall(*LEAVE_RUN, arguments)
        })
    }

    fn widen(&mut self, old: &Fact, new: Fact) -> Result<Fact, Error> {
        if !self.widens {
            return Ok(new);
        }
        let widened = self.problem.funcall("widen", (self.facts.copy(old)?, self.facts.copy(&new)?))?;
        self.facts.keep(widened)
    }

    fn begin_pass(&mut self, passes: usize) -> Result<(), Error> {
        self.adapter.funcall::<_, _, Value>(*BEGIN_PASS, (passes,)).map(drop)
    }
}
