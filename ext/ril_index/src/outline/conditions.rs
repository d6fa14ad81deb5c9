//! What a condition tells about variables.

use super::builder::Builder;
use super::locals::Place;
use super::*;
use ril_flow::{Cfg, VertexId};
use ril_ir::{Id, Kind, Node, Value};
use smallvec::SmallVec;

/// How far before a test the statements that compute its condition are sought.
const MAX_DISTANCE: usize = 32;

/// For each variable, a question and its answer when the condition holds.
#[derive(Default)]
pub(super) struct Condition {
    pub facts: SmallVec<[(Place, Question, bool); 2]>,
}

/// A [`Test`] whose operands are still nodes.
#[derive(Clone)]
pub(super) enum Question {
    Plain(Test),
    Case(SmallVec<[Id; 2]>, bool),
}

impl Builder<'_> {
    pub fn condition_at(&mut self, cfg: &Cfg, vertex: VertexId) -> Option<Condition> {
        let (program, mut condition) = (self.program, Condition::default());
        let here = cfg.vertices[vertex];
        if let Some(clause) = here.statement.filter(|_| here.writes)
            && let Node::In { pattern, .. } = program[clause]
            && let Node::Match { subject, .. } = program[program.parent(clause)?]
        {
            let question = Question::Case(self.expected_by(pattern)?, true);
            self.note(&mut condition, subject, clause, question, true);
            return Some(condition);
        }
        let (mut operand, mut truth, mut at) = (here.condition?, true, vertex);
        let test = here.statement.unwrap_or(operand);
        loop {
            if let Node::IsNil { value } = program[operand] {
                self.note(&mut condition, value, test, Question::Plain(Test::Nil), truth);
                break;
            }
            self.note(&mut condition, operand, test, Question::Plain(Test::Truthy), truth);
            let Some((from, statement)) = self.computation(cfg, at, operand) else { break };
            match program[statement] {
                Node::Assign { value, .. } => operand = value,
                Node::Call { receiver: Some(receiver), name, .. } if &program[name] == "!" => {
                    (operand, truth) = (receiver, !truth)
                }
                _ => {
                    if let Some((subject, question, is_direct)) = self.question(statement) {
                        self.note(&mut condition, subject, test, question, truth == is_direct);
                    }
                    break;
                }
            }
            at = from;
        }
        Some(condition)
    }

    /// The statement that has just written the temporary, on the only path to the vertex.
    fn computation(&self, cfg: &Cfg, mut vertex: VertexId, operand: Id) -> Option<(VertexId, Id)> {
        let (program, temporary) = (self.program, self.program.temporary(operand)?);
        for _ in 0..MAX_DISTANCE {
            let [edge] = cfg.incoming(vertex).as_slice() else { return None };
            vertex = edge.from;
            if let Some(statement) = cfg.vertices[vertex].statement.filter(|_| cfg.vertices[vertex].writes) {
                match program[statement].target().map(|it| program.temporary(it)) {
                    Some(Some(written)) if written == temporary => return Some((vertex, statement)),
                    Some(Some(_)) => {}
                    _ => return None,
                }
            }
        }
        None
    }

    /// The operand that the statement asks about, the question, and whether a truthy result means yes.
    fn question(&mut self, statement: Id) -> Option<(Id, Question, bool)> {
        let program = self.program;
        let case = |values: &[Id], is_exact| Question::Case(values.into(), is_exact);
        match program[statement] {
            Node::When { subject, values, .. } => Some((subject?, case(&program[values], true), true)),
            Node::Call { receiver: Some(receiver), name, arguments, .. } => match (&program[name], &program[arguments])
            {
                ("nil?", []) => Some((receiver, Question::Plain(Test::Nil), true)),
                ("is_a?" | "kind_of?", &[class]) => Some((receiver, case(&[class], true), true)),
                ("instance_of?", &[class]) => Some((receiver, case(&[class], false), true)),
                ("===", &[value]) => Some((value, case(&[receiver], true), true)),
                ("respond_to?", &[name]) => {
                    let name = self.text_of(name)?;
                    Some((receiver, Question::Plain(Test::RespondsTo(self.name(&name))), true))
                }
                (operator @ ("==" | "!=" | "equal?"), &[other]) => match program[other] {
                    Node::Literal { value: Value::Nil } => {
                        Some((receiver, Question::Plain(Test::Nil), operator != "!="))
                    }
                    _ => None,
                },
                _ => None,
            },
            _ => None,
        }
    }

    /// The values of which one is `===` to whatever matches the pattern.
    fn expected_by(&self, pattern: Id) -> Option<SmallVec<[Id; 2]>> {
        match self.program[pattern] {
            Node::ValuePattern { value } => Some([value].as_slice().into()),
            Node::ArrayPattern { constant, .. } | Node::HashPattern { constant, .. } => {
                Some([constant?].as_slice().into())
            }
            Node::CapturePattern { pattern, .. } => self.expected_by(pattern?),
            Node::AlternativePattern { alternatives } => {
                let each = self.program[alternatives].iter().map(|&it| self.expected_by(it));
                Some(each.collect::<Option<Vec<_>>>()?.into_iter().flatten().collect())
            }
            _ => None,
        }
    }

    /// What is true of a temporary is true of the variable that it copies, until that is written.
    fn note(&mut self, condition: &mut Condition, operand: Id, test: Id, question: Question, truth: bool) {
        let program = self.program;
        let original = Some(program.resolve(operand)).filter(|&it| it != operand && !program[it].is_statement());
        let is_unchanged = |&original: &Id| {
            let between = (original.index()..test.index()).map(Id::new).filter(|&it| program[it] == program[original]);
            test.index().saturating_sub(original.index()) < 4096 && !{ between }.any(|it| program.is_stored(it))
        };
        let is_needed = program
            .temporary(operand)
            .is_none_or(|it| program.last_mention(it) > test && program.last_mention(it) != operand);
        for id in original.filter(is_unchanged).into_iter().chain(is_needed.then_some(operand)) {
            let place = program.local(id).map(Place::Local).or_else(|| Some(Place::Variable(self.variable(id)?.0)));
            condition.facts.extend(place.map(|place| (place, question.clone(), truth)));
        }
    }

    pub fn test_for(&self, question: &Question) -> Option<Test> {
        match question {
            Question::Plain(test) => Some(test.clone()),
            Question::Case(values, is_exact) => {
                let known =
                    |it: &Id| self.locals.operands.get(it).copied().filter(|_| self.program[*it].kind() != Kind::Splat);
                Some(Test::Case { values: values.iter().map(known).collect::<Option<_>>()?, is_exact: *is_exact })
            }
        }
    }
}
