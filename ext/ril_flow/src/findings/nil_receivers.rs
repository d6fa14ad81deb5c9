//! Calls of a method that `nil` lacks, on a local that holds a known `nil` on some path.
//!
//! Each `nil` is followed with what is known on the paths where it is still there. When a branch contradicts that, the
//! `nil` does not take the branch. So a test that is made twice, or a flag that is set with the value, keeps it away.

use super::reasons_to_raise::{Surroundings, is_rescued_on_purpose};
use super::{Finding, Subject};
use crate::analyses::nilness::{Evaluator, Rules, Values, World, unpacked_operand};
use crate::{BitSet, Cfg, Direction, GenKill, Liveness, Problem, VertexId, solve, type_hints};
use ril_ir::{Id, Kind, Node, Program, Value, Var};
use rustc_hash::{FxHashMap, FxHashSet};
use std::convert::Infallible;

/// A scope with more `nil` values than this at one point is followed only in part.
const MAX_NILS: usize = 128;
/// `x = 1 if a && b` leaves `x` nil in two worlds, which a second test of `a && b` must find apart.
const MAX_WORLDS: usize = 6;

pub(super) fn find(subject: &Subject<'_>) -> Vec<Finding> {
    let (program, cfg) = (subject.program, &subject.cfg);
    let Some(suspects) = suspects(subject) else { return Vec::new() };
    let exits = subject.statements().filter(|&it| subject.file.may_never_return(it)).collect();
    let writes_suspect = |&statement: &Id| program.writes(statement).iter().any(|variable| suspects.contains(variable));
    let stores = subject.statements().filter(writes_suspect).collect();
    let mut problem = Nils {
        subject,
        evaluator: Evaluator::new(subject.file, cfg, Rules::Usual),
        suspects,
        stores,
        exits,
        liveness: &Liveness::new(program, cfg),
        surroundings: None,
    };
    let mut findings = problem.findings();
    findings.retain(|finding| !is_deliberate(program, finding));
    if !subject.statements().any(|statement| program[statement].kind() == Kind::Begin) {
        return findings;
    }
    // Which exceptions count depends on where a call stands, so each such place has a search of its own.
    let places: FxHashSet<Surroundings> =
        findings.iter().map(|finding| Surroundings::of(program, finding.node)).collect();
    let mut confirmed = Vec::new();
    for place in places {
        problem.surroundings = Some(place);
        let stands_there = |finding: &Finding| Surroundings::of(program, finding.node) == place;
        confirmed.extend(problem.findings().into_iter().filter(stands_there));
    }
    confirmed.retain(|finding| !is_deliberate(program, finding));
    confirmed
}

/// Whether the code shows that its author has thought of the `nil`.
fn is_deliberate(program: &Program, finding: &Finding) -> bool {
    let call = finding.node;
    let Node::Call { receiver: Some(receiver), .. } = program[call] else { return false };
    let is_cast =
        type_hints::comment_after(&program.source, program.span(receiver).end).is_some_and(type_hints::rules_out_nil);
    let is_default =
        finding.cause.is_some_and(|literal| program.ancestors(literal).any(|id| program[id].kind() == Kind::Parameter));
    is_cast || is_rescued_on_purpose(program, call) || is_default && depends_on_block(program, call)
}

/// A method that asks `block_given?` has two forms, and one of them may need an argument that the other does not.
fn depends_on_block(program: &Program, call: Id) -> bool {
    program.ancestors(call).any(|ancestor| match program[ancestor] {
        Node::If { condition, .. } => {
            matches!(program[program.resolve(condition)], Node::Call { name, .. } if &program[name] == "block_given?")
        }
        _ => false,
    })
}

/// The receiver and the place of the name, if the statement calls a method that `nil` lacks on a local of the source.
fn risky_call(subject: &Subject<'_>, statement: Id) -> Option<(Id, ril_ir::Span)> {
    let program = subject.program;
    let Node::Call { receiver: Some(receiver), name, name_location, .. } = program[statement] else { return None };
    let is_local = program.local(receiver).is_some_and(|it| !program.is_temporary(it));
    (is_local && subject.file.knowledge().nil_lacks(program[name].as_bytes())).then_some((receiver, name_location))
}

/// The stores of the statement that copy an operand, apart from those that are cast to a type without `nil`.
fn copies(program: &Program, statement: Id) -> impl Iterator<Item = (Var, Id)> {
    let whole = match program[statement] {
        Node::Assign { value, .. } => Some(value),
        _ => type_hints::typed_value(program, statement).map(|(value, _)| value),
    };
    let is_copy = whole.is_some() || program[statement].kind() == Kind::Destructure;
    let locals = if is_copy { program.stores(statement) } else { Default::default() };
    locals.into_iter().filter_map(move |local| {
        let value = whole.or_else(|| unpacked_operand(program, local))?;
        let may_be_nil = program.local(value).is_some() || program[value] == Node::Literal { value: Value::Nil };
        (may_be_nil && !type_hints::is_cast_from_nil(program, local)).then_some((program.local(local)?, value))
    })
}

/// Whether the operand is a `nil` that the author wrote, or the one that `&.` gives.
fn is_origin(program: &Program, operand: Id) -> bool {
    let after_test =
        |it: Id| matches!(program[it], Node::If { condition, .. } if program[condition].kind() == Kind::IsNil);
    program[operand] == Node::Literal { value: Value::Nil }
        && (program.source.slice(program.span(operand)) == b"nil"
            || program.ancestors(operand).nth(1).is_some_and(after_test))
}

/// The variables whose `nil` could reach a call if any path could be taken. Most scopes have none.
fn suspects(subject: &Subject<'_>) -> Option<FxHashSet<Var>> {
    let (program, cfg) = (subject.program, &subject.cfg);
    let locals = program[cfg.scope].variables.iter().copied().take_while(|&it| !program.is_temporary(it));
    let has_origin = || subject.statements().any(|it| copies(program, it).any(|copy| is_origin(program, copy.1)));
    locals.clone().next().filter(|_| locals.clone().any(|it| !program[it].is_parameter) || has_origin())?;
    let transfer = |nils: &mut BitSet, vertex: VertexId| {
        let Some(statement) = cfg.vertices[vertex].statement.filter(|_| cfg.vertices[vertex].writes) else { return };
        let is_nil =
            |it: Id| is_origin(program, it) || program.local(it).is_some_and(|it| nils.contains(program[it].slot));
        let born: ril_ir::Variables =
            copies(program, statement).filter(|copy| is_nil(copy.1)).map(|copy| copy.0).collect();
        nils.extend(cfg.fresh_variables(program, vertex).map(|it| program[it].slot));
        program.writes(statement).iter().for_each(|&it| nils.remove(program[it].slot));
        nils.extend(born.iter().map(|&it| program[it].slot));
    };
    let boundary = locals.filter(|&it| !program[it].is_parameter).map(|it| program[it].slot).collect();
    let solution = GenKill { boundary, ..GenKill::may(Direction::Forward, transfer) }.solve(cfg);
    let suspect = |(vertex, nils): (&crate::Vertex, &Option<BitSet>)| {
        let Node::Call { receiver, .. } = program[vertex.statement.filter(|_| vertex.reads)?] else { return None };
        let variable =
            program.local(receiver?).filter(|&it| nils.as_ref().is_some_and(|nils| nils.contains(program[it].slot)))?;
        risky_call(subject, vertex.statement?).map(|_| variable)
    };
    let mut suspects: FxHashSet<Var> = cfg.vertices.iter().zip(&solution.before).filter_map(suspect).collect();
    let mut known = 0;
    while std::mem::replace(&mut known, suspects.len()) < suspects.len() {
        for (target, value) in program[cfg.scope].statements.iter().rev().flat_map(|&it| copies(program, it)) {
            suspects.extend(program.local(value).filter(|_| suspects.contains(&target)));
        }
    }
    (!suspects.is_empty()).then_some(suspects)
}

#[derive(Clone, PartialEq)]
struct Nil {
    variable: Var,
    /// The literal, or `None` for a variable that has not been assigned.
    origin: Option<Id>,
    world: World,
}

#[derive(Clone, PartialEq)]
struct Fact {
    known: World,
    /// Sorted by variable and origin.
    nils: Vec<Nil>,
}

impl Fact {
    fn add(&mut self, nil: Nil) {
        let key = |it: &Nil| (it.variable, it.origin);
        let start = self.nils.partition_point(|it| key(it) < key(&nil));
        let (count, has_room) =
            (self.nils[start..].partition_point(|it| key(it) == key(&nil)), self.nils.len() < MAX_NILS);
        let others = &mut self.nils[start..start + count];
        if others.iter().any(|it| it.world.clone().join(&nil.world) == it.world) {
            return;
        }
        // Worlds that differ in one thing merge without loss.
        match others.iter_mut().map(|it| (it.world.distance(&nil.world), it)).min_by_key(|it| it.0) {
            Some((distance, nearest)) if distance == 1 || count == MAX_WORLDS || !has_room => {
                nearest.world = nil.world.join(&nearest.world)
            }
            _ if has_room => self.nils.insert(start + count, nil),
            _ => {}
        }
    }
}

struct Nils<'a> {
    subject: &'a Subject<'a>,
    evaluator: Evaluator<'a>,
    suspects: FxHashSet<Var>,
    /// The statements that write a suspect.
    stores: Vec<Id>,
    exits: FxHashSet<Id>,
    liveness: &'a Liveness,
    /// Only the exceptions that count there are followed, or else all.
    surroundings: Option<Surroundings>,
}

impl Nils<'_> {
    fn findings(&mut self) -> Vec<Finding> {
        let (program, cfg) = (self.subject.program, &self.subject.cfg);
        let Ok(solution) = solve(cfg, self);
        let mut findings: FxHashMap<Id, Finding> = FxHashMap::default();
        for (vertex, fact) in cfg.vertices.iter().zip(&solution.before) {
            let (Some(call), true, Some(Some(fact))) = (vertex.statement, vertex.reads, fact) else { continue };
            let Some((receiver, name)) = risky_call(self.subject, call) else { continue };
            // An assigned `nil` explains more than a missing assignment, and the latest most.
            let Some(nil) = fact.nils.iter().rfind(|nil| Some(nil.variable) == program.local(receiver)) else {
                continue;
            };
            let mut span = program.span(receiver);
            if program.source.line(name.start) == program.source.line(span.start) {
                span = span.join(name);
            }
            findings.entry(call).or_insert(Finding { cause: nil.origin, ..Finding::new(span, call) });
        }
        findings.into_values().collect()
    }

    /// Adds the `nil` of each suspect that begins its life unassigned at the vertex.
    fn add_unassigned(&self, fact: &mut Fact, owner: Id, vertex: VertexId) {
        let program = self.subject.program;
        let is_unassigned = |&&it: &&Var| {
            program[it].owner == owner
                && !program[it].is_parameter
                && !program.is_temporary(it)
                && !program.may_be_passed_in(it)
        };
        for &variable in self.suspects.iter().filter(is_unassigned) {
            if self.liveness.is_live_after(vertex, program[variable].slot) {
                fact.add(Nil { variable, origin: None, world: fact.known.clone() });
            }
        }
    }

    fn step(&self, old: &Fact, vertex: VertexId) -> Option<Fact> {
        let (program, evaluator, it) = (self.subject.program, &self.evaluator, self.subject.cfg.vertices[vertex]);
        let statement = it.statement.filter(|&statement| !(it.ends && self.exits.contains(&statement)))?;
        let stepped = |world: &World| {
            let mut world = world.clone();
            let is_possible = evaluator.step(&mut world, vertex);
            // What is not read again would only keep worlds apart. A test reads its operand once more, on its edges.
            world.retain_slots(|slot| {
                it.condition.is_some() || it.reads && !it.writes || self.liveness.is_live_after(vertex, slot)
            });
            is_possible.then_some(world)
        };
        let (mut fact, written) = (Fact { known: stepped(&old.known)?, nils: Vec::new() }, evaluator.written(vertex));
        let copied: Vec<(Var, Id)> =
            copies(program, statement).filter(|copy| self.suspects.contains(&copy.0)).collect();
        for nil in &old.nils {
            let Some(world) = stepped(&nil.world) else { continue };
            let heirs = copied.iter().filter(|copy| program.local(copy.1) == Some(nil.variable)).map(|copy| copy.0);
            for variable in heirs.chain((!written.contains(&nil.variable)).then_some(nil.variable)) {
                fact.add(Nil { variable, origin: nil.origin, world: world.clone() });
            }
        }
        for (variable, origin) in copied.into_iter().filter(|copy| is_origin(program, copy.1)) {
            fact.add(Nil { variable, origin: Some(origin), world: fact.known.clone() });
        }
        if program[statement].kind() == Kind::Block {
            self.add_unassigned(&mut fact, statement, vertex);
        }
        // A block may have filled the variable.
        fact.nils.retain(|nil| nil.world.variable(program, nil.variable) == Values::NIL);
        Some(fact)
    }
}

/// A fact is `None` on a path that cannot be taken.
impl Problem for Nils<'_> {
    type Fact = Option<Fact>;
    type Error = Infallible;

    fn direction(&self) -> Direction {
        Direction::Forward
    }

    fn boundary(&mut self) -> Result<Self::Fact, Infallible> {
        let mut fact = Fact { known: self.evaluator.entry(), nils: Vec::new() };
        self.add_unassigned(&mut fact, self.subject.program[self.subject.cfg.scope].node, Cfg::ENTRY);
        Ok(Some(fact))
    }

    fn join(&mut self, a: Self::Fact, b: &Self::Fact) -> Result<Self::Fact, Infallible> {
        Ok(match (a, b) {
            (Some(a), Some(b)) => {
                let mut fact = Fact { known: a.known.join(&b.known), nils: a.nils };
                b.nils.iter().for_each(|nil| fact.add(nil.clone()));
                Some(fact)
            }
            (a, b) => a.or_else(|| b.clone()),
        })
    }

    fn transfer(&mut self, fact: &Self::Fact, vertex: VertexId) -> Result<Self::Fact, Infallible> {
        Ok(if self.evaluator.has_effect(vertex) {
            fact.as_ref().and_then(|fact| self.step(fact, vertex))
        } else {
            fact.clone()
        })
    }

    fn branch(
        &mut self,
        fact: &Self::Fact,
        vertex: VertexId,
        condition: Id,
        truth: bool,
    ) -> Result<Option<Self::Fact>, Infallible> {
        let assume = |world: &mut World| self.evaluator.assume(world, vertex, condition, truth);
        Ok(Some(fact.clone().and_then(|mut fact| {
            fact.nils.retain_mut(|nil| assume(&mut nil.world));
            assume(&mut fact.known).then_some(fact)
        })))
    }

    fn equal(&mut self, a: &Self::Fact, b: &Self::Fact) -> Result<bool, Infallible> {
        Ok(a == b)
    }

    /// Reading a constant or writing a field can raise, but in working code only calls do.
    fn follows_exception(&self, vertex: VertexId) -> bool {
        let program = self.subject.program;
        let Some(statement) = self.subject.cfg.vertices[vertex].statement else { return true };
        let can_fail = match program[statement] {
            Node::Call { name, .. } => !matches!(&program[name], "!" | "nil?"),
            ref other => !matches!(other.kind(), Kind::Assign | Kind::Evaluate | Kind::If | Kind::Return | Kind::Next),
        };
        can_fail && self.surroundings.is_none_or(|place| place.reckon_with(program, statement, &self.stores))
    }

    /// The limits on what is followed are not monotone, so a loop keeps what it had.
    fn widen(&mut self, old: &Self::Fact, new: Self::Fact) -> Result<Self::Fact, Infallible> {
        self.join(old.clone(), &new)
    }
}
