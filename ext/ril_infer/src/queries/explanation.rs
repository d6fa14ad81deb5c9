//! The chain of goals behind a type.

use super::*;
use crate::goals::Want;
use ril_index::outline::Op;
use rustc_hash::FxHashSet;

const MAX_LINES: usize = 200;
const MAX_DEPTH: usize = 16;
/// Of the goals that one has read.
const MAX_SHOWN: usize = 8;

impl Query<'_> {
    /// One line for each goal, indented below the goal that read it. Goals with empty answers are left out.
    pub fn explain(&mut self, cursor: &Cursor) -> Vec<String> {
        let (mut lines, mut seen) = (Vec::new(), FxHashSet::default());
        for place in self.subject(cursor).map(|it| self.places(it)).unwrap_or_default() {
            let facts = self.value(place);
            self.trace(Goal::Value(place, Context::default()), &facts, 0, &mut seen, &mut lines);
        }
        lines
    }

    fn trace(&self, goal: Goal, facts: &[Fact], depth: usize, seen: &mut FxHashSet<Goal>, lines: &mut Vec<String>) {
        let is_new = seen.insert(goal);
        lines.push(format!(
            "{}{}: {}{}",
            "  ".repeat(depth),
            self.title(goal),
            self.describe(facts),
            if is_new { "" } else { " (as above)" }
        ));
        let read = self
            .engine
            .dependencies(goal)
            .filter(|it| is_new && !it.1.is_empty() && !matches!(it.0, Goal::Candidates(_)));
        let mut read: Vec<_> = read.map(|(goal, facts)| (self.title(goal), goal, facts)).collect();
        read.sort_by(|a, b| a.0.cmp(&b.0));
        for (index, (_, goal, facts)) in read.iter().enumerate() {
            if index == MAX_SHOWN || depth == MAX_DEPTH || lines.len() >= MAX_LINES {
                return lines.push(format!("{}and {} more", "  ".repeat(depth + 1), read.len() - index));
            }
            self.trace(*goal, facts, depth + 1, seen, lines);
        }
    }

    fn title(&self, goal: Goal) -> String {
        let (world, texts) = (self.world, &self.world.texts);
        let called = |context: Context| {
            context.sites[0].map_or(String::new(), |it| format!(", called from {}", world.location(it)))
        };
        let holder = |class| world.namespace.name(class);
        match goal {
            Goal::Value(place, context) => format!("type of {}{}", self.quote(place), called(context)),
            Goal::SelfType(callable, _) => {
                format!("type of self in {}", self.named(crate::goals::Callable::method(callable.unit)).name)
            }
            Goal::Argument(place, _, context) => format!("arguments for {}{}", self.quote(place), called(context)),
            Goal::Block(method, context) => format!("blocks given to {}{}", self.named(method).name, called(context)),
            Goal::Yielded(place, _, Want::This) => format!("self given to the block of {}", self.quote(place)),
            Goal::Yielded(place, ..) => format!("values yielded by {}", self.quote(place)),
            Goal::Enumerated(side) => format!("values yielded by {}#each", holder(side.class)),
            Goal::Responders(place) => format!("responders of {}", self.quote(place)),
            Goal::Callers(method) => format!("callers of {}", self.named(method).name),
            Goal::Field { side, name, .. } => format!("type of {} in {}", &texts[name], holder(side.class)),
            Goal::Shared(_, name) | Goal::Constant(_, name) => format!("type of {}", &texts[name]),
            Goal::Element(object, slot, _) => {
                let part = if object.class != ril_index::symbol::ClassId::HASH {
                    "elements"
                } else {
                    ["keys", "values"][usize::from(slot > 0)]
                };
                format!("{part} of {}", self.quote(object.place))
            }
            Goal::Usages(place, _) => format!("usages of {}", self.quote(place)),
            Goal::InForce(unit, side, name) | Goal::Effect(unit, side, name) => {
                let when = if matches!(goal, Goal::InForce(..)) { "before" } else { "after" };
                format!(
                    "definitions of {} in force {when} {}",
                    world.method_name(side, name),
                    self.named(crate::goals::Callable::method(unit)).name
                )
            }
            Goal::Atomic(_) | Goal::Candidates(_) => String::new(),
        }
    }

    fn quote(&self, place: Place) -> String {
        let location = self.world.location(place);
        if let Op::Leave(_) = self.world.body(place.unit)[place.op] {
            let routine = self.world.body(place.unit).homes[place.op as usize];
            let name = if routine == 0 {
                self.named(crate::goals::Callable::method(place.unit)).name
            } else {
                "the block".into()
            };
            return format!("the result of {name} at {location}");
        }
        let text = location.source.text(location.span);
        format!("`{}` at {location}", text.lines().next().unwrap_or("").chars().take(40).collect::<String>())
    }

    fn describe(&self, facts: &[Fact]) -> String {
        let word = |&fact: &Fact| match fact {
            Fact::Unknown => Some("unknown".into()),
            Fact::Absent => Some("none".into()),
            Fact::Module(class) => Some(format!("singleton({})", self.world.namespace.name(class))),
            Fact::Responder(method, _) => Some(self.named(method).name),
            Fact::Caller(place, _) | Fact::Receives(place) | Fact::Passes(place) => {
                Some(self.world.location(place).to_string())
            }
            Fact::Declaration(name, key) if !facts.iter().any(|it| matches!(it, Fact::Responder(..))) => {
                self.declared(name, key).map(|it| it.to_string())
            }
            Fact::Observed => Some("observed".into()),
            _ => fact.side().map(|side| self.world.class_name(side)),
        };
        let mut words: Vec<String> = facts.iter().filter_map(word).collect();
        words.sort_unstable();
        words.dedup();
        let more = words.split_off(words.len().min(MAX_SHOWN)).len();
        words.extend((more > 0).then(|| format!("and {more} more")));
        if words.is_empty() { "nothing in the project".into() } else { words.join(", ") }
    }
}
