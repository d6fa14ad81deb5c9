//! What each statement and each branch does to a world.

use super::correlations::Correlations;
use super::questions::{Questions, asker};
use super::world::Term;
use super::{Knowledge, Values, World, assertions};
use crate::cfg::Escapes;
use crate::conditions::alternatives;
use crate::{BitSet, Cfg, File, Predicate, Test, VertexId};
use ril_ir::{Id, Kind, Node, ParameterKind, Program, Value, Var, Variables};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rules {
    Sound,
    /// Sound for a program in which a call on `nil` does nothing.
    NilIgnoresCalls,
    /// Proves only what a type checker does too: nothing by a call that has succeeded, or by a comparison.
    TypeChecker,
    /// Also trusts what is usual: `nil?` and `!` are not redefined, and a test gives the same answer twice.
    Usual,
}

pub(crate) struct Evaluator<'a> {
    pub program: &'a Program,
    cfg: &'a Cfg,
    pub(super) knowledge: &'a Knowledge,
    pub(super) rules: Rules,
    escapes: Option<Escapes>,
    /// The locals that are written after a closure has captured them.
    written_late: BitSet,
    questions: Questions,
    correlations: Correlations,
}

impl<'a> Evaluator<'a> {
    pub fn new(file: &'a File, cfg: &'a Cfg, rules: Rules) -> Self {
        let program = &file.program;
        let (escapes, mut written_late) = (Escapes::new(program, cfg), BitSet::default());
        for (id, vertex) in cfg.vertices.iter().enumerate() {
            let Some(escapes) = &escapes else { break };
            written_late.union(escapes.writes(id));
            let written = vertex.statement.filter(|_| vertex.writes).into_iter().flat_map(|it| program.writes(it));
            written_late.extend(written.map(|it| program[it].slot).filter(|&slot| escapes.reads(id).contains(slot)));
        }
        let (questions, correlations) = if rules == Rules::Usual {
            (Questions::new(program, cfg.scope), Correlations::new(file, cfg))
        } else {
            Default::default()
        };
        Self { rules, escapes, written_late, questions, correlations, ..Self::of_single_statements(file, cfg) }
    }

    /// A sound one that knows nothing of closures, and so cannot carry a world from one statement to the next.
    pub fn of_single_statements(file: &'a File, cfg: &'a Cfg) -> Self {
        Self {
            program: &file.program,
            cfg,
            knowledge: file.knowledge(),
            rules: Rules::Sound,
            escapes: None,
            written_late: BitSet::default(),
            questions: Questions::default(),
            correlations: Correlations::default(),
        }
    }

    pub fn entry(&self) -> World {
        let (program, mut world) = (self.program, World::default());
        let scope = &program[self.cfg.scope];
        let locals = scope.variables.iter().take_while(|&&it| !program.is_temporary(it));
        locals
            .filter(|&&it| {
                program[it].owner == scope.node && !program[it].is_parameter && !program.may_be_passed_in(it)
            })
            .for_each(|&it| world.set(program, it, Values::NIL));
        self.bind_collectors(&mut world, &program[program.scope_lists(self.cfg.scope).0]);
        world
    }

    fn bind_collectors(&self, world: &mut World, parameters: &[Id]) {
        for &parameter in parameters {
            if let Node::Parameter {
                role: ParameterKind::Rest | ParameterKind::KeywordRest, variable: Some(it), ..
            } = self.program[parameter]
            {
                self.store(world, it, Values::OBJECT, None);
            }
        }
    }

    /// Whether nothing but the statements of the graph can change the variable at the vertex.
    pub fn can_follow(&self, variable: Var, vertex: VertexId) -> bool {
        let Some(escapes) = self.escapes.as_ref().filter(|_| !self.program.is_temporary(variable)) else { return true };
        let (slot, owner) = (self.program[variable].slot, self.program[variable].owner);
        let is_captured = self.cfg.vertices[vertex].block.is_some_and(|block| block > owner);
        !(escapes.writes(vertex).contains(slot) || is_captured && self.written_late.contains(slot))
    }

    pub fn has_effect(&self, vertex: VertexId) -> bool {
        self.cfg.vertices[vertex].reads || self.cfg.vertices[vertex].writes
    }

    pub fn written(&self, vertex: VertexId) -> Variables {
        let statement = self.cfg.vertices[vertex].statement.filter(|_| self.cfg.vertices[vertex].writes);
        statement
            .into_iter()
            .flat_map(|it| self.program.writes(it))
            .chain(self.cfg.fresh_variables(self.program, vertex))
            .collect()
    }

    /// The locals whose being `nil` would change what the vertex does.
    pub fn tested(&self, vertex: VertexId) -> Variables {
        self.cfg.vertices[vertex].statement.map(|statement| self.tested_by(statement)).unwrap_or_default()
    }

    pub fn tested_by(&self, statement: Id) -> Variables {
        let program = self.program;
        let operands = match program[statement] {
            Node::Call { receiver, arguments, .. } => {
                [receiver, self.compared_argument(statement, &program[arguments])]
            }
            Node::When { subject, .. } => [subject, None],
            Node::If { condition, .. } | Node::While { condition, .. } => {
                [Some(if let Node::IsNil { value } = program[condition] { value } else { condition }), None]
            }
            Node::Assign { value, .. } => [Some(value), None],
            Node::Block { .. } | Node::In { .. } => [self.implied_operand(statement), None],
            _ => [None; 2],
        };
        operands
            .into_iter()
            .flatten()
            .filter_map(|it| program.local(it))
            .filter(|&it| !program.is_temporary(it))
            .collect()
    }

    fn compared_argument(&self, call: Id, arguments: &[Id]) -> Option<Id> {
        let Node::Call { name, .. } = self.program[call] else { return None };
        matches!(&self.program[name], "==" | "!=" | "===" | "equal?" | "eql?" | "=~" | "match?")
            .then(|| arguments.first().copied())?
    }

    /// The receiver of a block's call or the subject of a clause's match, if it still has the value that was read.
    fn implied_operand(&self, statement: Id) -> Option<Id> {
        let program = self.program;
        let holder = program.parent(statement)?;
        let operand = match program[holder] {
            Node::Call { receiver, .. } => receiver?,
            Node::Match { subject, .. } => subject,
            _ => return None,
        };
        let variable = program.local(operand);
        let end = if let Node::In { pattern, .. } = program[statement] { program.end(pattern) } else { holder };
        let is_written = |id: Id| program.local(id) == variable && program.is_stored(id);
        (variable.is_none() || !(holder.index()..end.index()).map(Id::new).any(is_written)).then_some(operand)
    }

    /// Tells whether the vertex can end normally in this world.
    pub fn step(&self, world: &mut World, id: VertexId) -> bool {
        let (program, vertex) = (self.program, self.cfg.vertices[id]);
        let Some(statement) = vertex.statement else { return true };
        if vertex.starts {
            world.retain_terms(|term| !matches!(term, Term::Temporary(it) if program.last_mention(it) < statement));
        }
        let is_possible = !vertex.writes || self.execute(world, statement);
        self.forget_escaped(world, id);
        is_possible
    }

    fn forget_escaped(&self, world: &mut World, vertex: VertexId) {
        let variables = &self.program[self.cfg.scope].variables;
        for slot in self.written_late.iter().filter(|&slot| !self.can_follow(variables[slot as usize], vertex)) {
            world.set_slot(slot, Values::ANY);
        }
    }

    fn execute(&self, world: &mut World, statement: Id) -> bool {
        let program = self.program;
        let result = match program[statement] {
            Node::Assign { target, value } => {
                self.store(world, target, self.value(world, value), Some(value));
                return true;
            }
            Node::Call { receiver, .. } if receiver.is_some_and(|it| self.fails_on(world, statement, it)) => {
                return false;
            }
            Node::Call { .. } if self.rules == Rules::Usual && !self.passes_assertion(world, statement) => {
                return false;
            }
            Node::Call { .. } => self.call(world, statement),
            Node::When { subject: Some(subject), .. } if self.value(world, subject) == Values::NIL => {
                let answer = Test::of(program, statement).and_then(|test| self.answer(world, &test));
                answer.map_or(Values::BOOLEAN, Values::of)
            }
            Node::When { .. } if self.correlations.must_match(statement) => Values::TRUE,
            Node::When { .. } | Node::FlipFlop { .. } => Values::BOOLEAN,
            Node::Lambda { .. } | Node::Def { .. } | Node::Rescue { .. } => Values::OBJECT,
            Node::Destructure { .. } | Node::Block { .. } | Node::In { .. } => return self.bind(world, statement),
            _ => Values::ANY,
        };
        let remembered = self.questions.asked_by(statement).map_or(Values::ANY, |it| world.term(Term::Question(it)));
        program[statement]
            .target()
            .inspect(|&target| self.store(world, target, result.and(remembered).unwrap_or(result), None));
        true
    }

    fn passes_assertion(&self, world: &mut World, call: Id) -> bool {
        assertions::claims(self.program, call).into_iter().all(|(operand, values)| self.narrow(world, operand, values))
    }

    pub(super) fn value(&self, world: &World, operand: Id) -> Values {
        match self.questions.asked_by(operand) {
            Some(question) => {
                world.term(Term::Question(question)).and(world.operand(self.program, operand)).unwrap_or(Values::ANY)
            }
            None => world.operand(self.program, operand),
        }
    }

    fn store(&self, world: &mut World, target: Id, values: Values, from: Option<Id>) {
        self.program.local(target).inspect(|&variable| world.set(self.program, variable, values));
        for (question, answer) in self.questions.after_store(self.program, target, from) {
            world.set_term(Term::Question(question), answer);
        }
    }

    fn bind(&self, world: &mut World, statement: Id) -> bool {
        let program = self.program;
        let subject = self.implied_operand(statement);
        let is_possible = match (program[statement], subject, program.parent(statement)) {
            (Node::In { pattern, .. }, Some(it), _) => {
                self.value(world, it) != Values::NIL || !self.excludes_nil(pattern)
            }
            (Node::Block { .. }, Some(receiver), Some(call)) => {
                !self.fails_on(world, call, receiver) && !self.is_empty(world, receiver)
            }
            _ => true,
        };
        let stores = program.stores(statement);
        let values: Vec<_> = stores.iter().map(|&local| self.bound_value(world, local)).collect();
        stores.into_iter().zip(values).for_each(|(local, (values, from))| self.store(world, local, values, from));
        if let Node::Block { locals, parameters, .. } = program[statement] {
            for &local in &program[locals] {
                world.set(program, local, if program.may_be_passed_in(local) { Values::ANY } else { Values::NIL });
            }
            self.bind_collectors(world, &program[parameters]);
        }
        is_possible
    }

    /// Whether a test has shown that there is nothing to yield.
    fn is_empty(&self, world: &World, collection: Id) -> bool {
        let has_answer = |(name, truth)| {
            let question = self.questions.about(self.program, collection, name);
            question.is_some_and(|it| world.term(Term::Question(it)).is_within(Values::with_truth(truth)))
        };
        [("empty?", true), ("any?", false)].into_iter().any(has_answer)
    }

    fn bound_value(&self, world: &World, local: Id) -> (Values, Option<Id>) {
        match (self.program.parent(local).map(|it| self.program[it]), unpacked_operand(self.program, local)) {
            (_, Some(operand)) => (self.value(world, operand), Some(operand)),
            (Some(Node::Splat { .. } | Node::DoubleSplat { .. }), _) => (Values::OBJECT, None),
            (Some(Node::CapturePattern { pattern: Some(pattern), .. }), _) if self.excludes_nil(pattern) => {
                (Values::NOT_NIL, None)
            }
            _ => (Values::ANY, None),
        }
    }

    fn excludes_nil(&self, pattern: Id) -> bool {
        let program = self.program;
        let is_simple = |id: Id| match program[id] {
            Node::ValuePattern { value } => self.knowledge.matches_nil(program, value) == Some(false),
            Node::ArrayPattern { .. } => self.knowledge.nil_lacks(b"deconstruct"),
            Node::HashPattern { .. } => self.knowledge.nil_lacks(b"deconstruct_keys"),
            _ => false,
        };
        alternatives(program, pattern).into_iter().all(is_simple)
    }

    /// Whether the receiver is `nil` and lacks the method.
    fn fails_on(&self, world: &World, call: Id, receiver: Id) -> bool {
        matches!(self.rules, Rules::Sound | Rules::Usual)
            && world.operand(self.program, receiver) == Values::NIL
            && self.knowledge.fails_on_nil(self.program, call)
    }

    /// Tells whether the condition can have that truth in this world.
    pub fn assume(&self, world: &mut World, vertex: VertexId, condition: Id, truth: bool) -> bool {
        let is_possible = match self.program[condition] {
            Node::IsNil { value } => self.narrow(world, value, if truth { Values::NIL } else { Values::NOT_NIL }),
            _ => self.narrow(world, condition, Values::with_truth(truth)),
        };
        self.forget_escaped(world, vertex);
        is_possible
    }

    fn narrow(&self, world: &mut World, operand: Id, values: Values) -> bool {
        let program = self.program;
        let Some(values) = self.value(world, operand).and(values) else { return false };
        if let Some(variable) = program.local(operand) {
            world.set(program, variable, values);
            let mut flags = values
                .truth()
                .into_iter()
                .flat_map(|truth| self.correlations.flags(variable, truth, operand).map(move |it| (it, truth)));
            if !flags.all(|(flag, truth)| world.narrow(program, flag, Values::with_truth(truth))) {
                return false;
            }
        }
        if let Some(Node::Assign { value, .. }) =
            program.temporary(operand).and_then(|it| program.origin(it)).map(|it| program[it])
            && self.rules == Rules::Usual
            && value < operand
        {
            return self.narrow(world, value, values);
        }
        let Some(asker) = asker(program, operand).filter(|_| self.rules == Rules::Usual) else { return true };
        self.questions
            .asked_by(asker)
            .filter(|&it| self.questions.recurs(it))
            .inspect(|&question| world.set_term(Term::Question(question), values));
        let Some((test, result)) = Test::of(program, asker).zip(values.truth()) else { return true };
        let holds = result != test.is_negated;
        match test.predicate {
            Predicate::Truthy => self.narrow(world, test.subject, Values::with_truth(holds)),
            Predicate::SaysNil => self.narrow(world, test.subject, if holds { Values::NIL } else { Values::NOT_NIL }),
            _ => true,
        }
    }
}

/// The operand that `a, b = 1, 2` or `a, b = nil` stores into one of its targets.
pub(crate) fn unpacked_operand(program: &Program, local: Id) -> Option<Id> {
    let targets = program.parent(local)?;
    let (Node::Targets { elements }, Node::Destructure { value, .. }) =
        (program[targets], program[program.parent(targets)?])
    else {
        return None;
    };
    let index = program[elements].iter().position(|&it| it == local)?;
    let is_plain = |list: &[Id]| {
        list.iter().take(index + 1).all(|&it| !matches!(program[it].kind(), Kind::Splat | Kind::Keywords))
    };
    match program[value] {
        Node::ArrayLiteral { elements: values } if is_plain(&program[elements]) && is_plain(&program[values]) => {
            program[values].get(index).copied()
        }
        Node::Literal { value: Value::Nil } => Some(value),
        _ => None,
    }
}
