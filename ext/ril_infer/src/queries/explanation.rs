//! The chain of goals behind a type.

use super::{Cursor, Query, distinct};
use crate::goals::{Answer, Caller, Caveat, Context, DeclarationId, Fact, Goal, InForce, Responder, Usage, Want};
use ril_index::index::{Callable, Place, UnitId};
use ril_index::outline::Op;
use ril_index::symbol::ClassId;
use rustc_hash::FxHashSet;

const MAX_LINES: usize = 200;
const MAX_DEPTH: usize = 16;
/// Of the goals that one has read, and of the facts of one.
const MAX_SHOWN: usize = 8;
/// How many characters of code are quoted.
const MAX_QUOTED: usize = 40;

#[derive(Default)]
struct Explanation {
    lines: Vec<String>,
    shown: FxHashSet<Goal>,
}

impl Query<'_> {
    /// One line for each goal, indented below the goal that read it. Goals with empty answers are left out.
    pub fn explain(&mut self, cursor: &Cursor) -> Vec<String> {
        let Some(subject) = self.subject(cursor) else { return Vec::new() };
        let mut explanation = Explanation::default();
        for place in self.places(subject) {
            let answer = Answer::Type(self.value(place).into_iter().collect());
            self.trace(Goal::Value(place, Context::ALL_RUNS), &answer, 0, &mut explanation);
        }
        explanation.lines
    }

    fn trace(&self, goal: Goal, answer: &Answer, depth: usize, explanation: &mut Explanation) {
        let indent = "  ".repeat(depth);
        let line = format!("{indent}{}: {}", self.title(goal), self.describe(goal, answer));
        if !explanation.shown.insert(goal) {
            explanation.lines.push(format!("{line} (as above)"));
            return;
        }
        explanation.lines.push(line);

        let mut read = self.dependencies(goal);
        read.retain(|&(goal, answer)| *answer != Answer::Empty && !matches!(goal, Goal::Candidates(_)));
        read.sort_by_cached_key(|&(goal, _)| self.title(goal));
        for (index, &(goal, answer)) in read.iter().enumerate() {
            if index == MAX_SHOWN || depth == MAX_DEPTH || explanation.lines.len() >= MAX_LINES {
                explanation.lines.push(format!("{indent}  and {} more", read.len() - index));
                break;
            }
            self.trace(goal, answer, depth + 1, explanation);
        }
    }

    fn title(&self, goal: Goal) -> String {
        let world = self.world;
        let unit_name = |unit: UnitId| self.name_of(Callable::method(unit));
        let called = |context: Context| match context.sites[0] {
            Some(site) => format!(", called from {}", world.location(site)),
            None => String::new(),
        };
        match goal {
            Goal::Value(place, context) => format!("type of {}{}", self.quote(place), called(context)),
            Goal::SelfType(callable, _) => format!("type of self in {}", unit_name(callable.unit)),
            Goal::Argument(place, _, context) => format!("arguments for {}{}", self.quote(place), called(context)),
            Goal::Block(method, context) => format!("blocks given to {}{}", self.name_of(method), called(context)),
            Goal::Yielded(place, _, Want::This) => format!("self given to the block of {}", self.quote(place)),
            Goal::Yielded(place, ..) => format!("values yielded by {}", self.quote(place)),
            Goal::Enumerated(side) => format!("values yielded by {}#each", world.namespace.name(side.class)),
            Goal::Responders(place) => format!("responders of {}", self.quote(place)),
            Goal::Callers(method) => format!("callers of {}", self.name_of(method)),
            Goal::Field { side, name, .. } => {
                format!("type of {} in {}", &world.texts[name], world.namespace.name(side.class))
            }
            Goal::Shared(_, name) | Goal::Constant(_, name) => format!("type of {}", &world.texts[name]),
            Goal::Element(object, slot, _) => {
                let part = match (object.class, slot) {
                    (ClassId::HASH, 0) => "keys",
                    (ClassId::HASH, _) => "values",
                    _ => "elements",
                };
                format!("{part} of {}", self.quote(object.place))
            }
            Goal::Usages(place, _) => format!("usages of {}", self.quote(place)),
            Goal::InForce(unit, side, name) => {
                format!("definitions of {} in force before {}", world.method_name(side, name), unit_name(unit))
            }
            Goal::Effect(unit, side, name) => {
                format!("definitions of {} in force after {}", world.method_name(side, name), unit_name(unit))
            }
            Goal::Atomic(_) | Goal::Candidates(_) => String::new(),
        }
    }

    fn quote(&self, place: Place) -> String {
        let body = self.world.body(place.unit);
        let location = self.world.location(place);
        if let Op::Leave(_) = body[place.op] {
            let routine = Callable::around(body, place);
            let name = if routine == Callable::method(place.unit) { self.name_of(routine) } else { "the block".into() };
            return format!("the result of {name} at {location}");
        }
        let code = location.source.text(location.span);
        let start: String = code.lines().next().unwrap_or("").chars().take(MAX_QUOTED).collect();
        format!("`{start}` at {location}")
    }

    fn describe(&self, goal: Goal, answer: &Answer) -> String {
        let mut words = distinct(self.words_for(goal, answer).into_iter().flatten());
        if words.is_empty() {
            return "nothing in the project".into();
        }
        if words.len() > MAX_SHOWN {
            let more = words.split_off(MAX_SHOWN).len();
            words.push(format!("and {more} more"));
        }
        words.join(", ")
    }

    /// One for each element of the answer. It is `None` for those that only serve other goals.
    fn words_for(&self, goal: Goal, answer: &Answer) -> Vec<Option<String>> {
        let place = |place: Place| Some(self.world.location(place).to_string());
        match answer {
            Answer::Type(facts) => facts.iter().map(|&fact| self.word_for_fact(fact)).collect(),
            Answer::Responders(responders) => {
                // A method's name tells more than the place of its declaration.
                let has_methods = responders.iter().any(|responder| responder.method().is_some());
                let telling = responders
                    .iter()
                    .filter(|responder| !has_methods || !matches!(responder, Responder::Declaration(..)));
                telling.map(|&responder| self.word_for_responder(responder)).collect()
            }
            Answer::Callers(callers) => Vec::from_iter(callers.iter().map(|&caller| match caller {
                Caller::Call(site, _) => place(site),
                Caller::Caveat(caveat) => word_for_caveat(caveat),
            })),
            Answer::Usages(usages) => Vec::from_iter(usages.iter().map(|&usage| match usage {
                Usage::Receiver(site) | Usage::Block(site) => place(site),
                Usage::Caveat(caveat) => word_for_caveat(caveat),
            })),
            Answer::InForce(definitions) => {
                Vec::from_iter(definitions.iter().map(|&in_force| match (in_force, goal) {
                    (InForce::Definition(key), Goal::InForce(.., name) | Goal::Effect(.., name)) => {
                        Some(self.declaration_location(DeclarationId { name, key })?.to_string())
                    }
                    (InForce::Nothing, _) => Some("none".into()),
                    _ => None,
                }))
            }
            Answer::Candidates(_) | Answer::Empty => Vec::new(),
        }
    }

    fn word_for_fact(&self, fact: Fact) -> Option<String> {
        match fact {
            Fact::Caveat(caveat) => word_for_caveat(caveat),
            Fact::Absent => Some("none".into()),
            Fact::Module(class) => Some(format!("singleton({})", self.world.namespace.name(class))),
            _ => Some(self.world.class_name(fact.side()?)),
        }
    }

    fn word_for_responder(&self, responder: Responder) -> Option<String> {
        match responder {
            Responder::Caveat(caveat) => word_for_caveat(caveat),
            Responder::Closure(_) => Some("Proc".into()),
            Responder::Method(method, _) => Some(self.name_of(method)),
            Responder::Declaration(declaration, _) => Some(self.declaration_location(declaration)?.to_string()),
            Responder::Native(..) | Responder::GuessedNative | Responder::Allocation => None,
        }
    }
}

fn word_for_caveat(caveat: Caveat) -> Option<String> {
    match caveat {
        Caveat::Unknown => Some("unknown".into()),
        Caveat::Observed => Some("observed".into()),
        Caveat::Given(_) => None,
    }
}
