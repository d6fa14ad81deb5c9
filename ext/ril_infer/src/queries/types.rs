//! The type at a place, and its spelling in RBS.

use super::subject::Subject;
use super::*;
use crate::goals::{Callable, NIL, Object};
use ril_index::outline::Op;
use ril_index::symbol::ClassId;

/// How deep the elements of collections are spelled.
const MAX_DEPTH: usize = 2;
const MAX_OBJECTS: usize = 16;

pub struct Inferred {
    /// Sorted.
    pub classes: Vec<String>,
    pub is_complete: bool,
    /// A contract has given some of the classes.
    pub is_observed: bool,
    pub text: String,
}

/// For people, a type lists what is known beside `untyped`. For tools it is `untyped` as a whole.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    People,
    Signature,
}

impl Query<'_> {
    /// None if nothing there has a type.
    pub fn type_at(&mut self, cursor: &Cursor) -> Option<Inferred> {
        let places = self.places(self.subject(cursor)?);
        let mut facts: Facts = places.iter().flat_map(|&it| self.value(it)).collect();
        if let ([place], true) = (&places[..], facts.contains(&Fact::Unknown)) {
            self.keep_usable(*place, &mut facts);
        }
        facts.extend(facts.is_empty().then_some(Fact::Unknown));
        for &place in places.iter().filter(|_| facts.contains(&Fact::Unknown)).collect::<Vec<_>>() {
            // A pruned query may not have come as far as the doubt that calls for the contract.
            let body = self.world.body(place.unit);
            match body[place.op] {
                Op::Parameter(_) if body.home(place.op).is_required(place.op) => {
                    self.solver().observed_argument(place, &mut facts)
                }
                Op::Leave(_) => self.solver().observed_result(Callable::around(body, place), None, &mut facts),
                _ => {}
            }
        }
        let mut classes: Vec<String> = facts.iter().filter_map(|it| Some(self.world.class_name(it.side()?))).collect();
        classes.sort_unstable();
        classes.dedup();
        // The elements are an extra, which must not make a quick answer slow.
        self.budget.goals = self.budget.goals.min(self.limits.goals / 8);
        Some(Inferred {
            classes,
            is_complete: !facts.contains(&Fact::Unknown),
            is_observed: facts.contains(&Fact::Observed),
            text: self.spell(&facts, Style::People, 0),
        })
    }

    /// The operations that have the subject's value. That of a definition is what it returns.
    pub(super) fn places(&mut self, subject: Subject) -> Vec<Place> {
        let world = self.world;
        match subject {
            Subject::Local(file, mark) => file
                .marks
                .iter()
                .filter(|it| it.span == mark.span && it.is_write == mark.is_write)
                .map(|it| it.place(file))
                .collect(),
            Subject::Operation(place) => {
                let (unit, at) = (world.unit(place.unit), place.op as usize);
                // Where a variable is followed like a local, the next operation joins what reaches the read.
                let is_followed = matches!(unit.body.ops[at..], [Op::Read { .. }, Op::Join(_), ..])
                    && unit.spans[at] == unit.spans[at + 1];
                vec![place.at(place.op + u32::from(is_followed))]
            }
            Subject::Declaration(..) => {
                let result = |it: Callable| Place {
                    unit: it.unit,
                    op: world.body(it.unit).routines[it.routine as usize].result,
                };
                self.methods(subject).into_iter().map(result).collect()
            }
        }
    }

    pub(super) fn spell(&mut self, facts: &[Fact], style: Style, depth: usize) -> String {
        let mut sides: Vec<_> = facts.iter().filter(|&&it| it != NIL).filter_map(|it| it.side()).collect();
        sides.sort_unstable();
        sides.dedup();
        let is_open = facts.contains(&Fact::Unknown) || sides.is_empty() && !facts.contains(&NIL);
        if style == Style::Signature && (is_open || sides.iter().any(|it| !self.is_nameable(it.class))) {
            return "untyped".into();
        }
        let is_boolean = [ClassId::TRUE, ClassId::FALSE].iter().all(|it| sides.contains(&it.instances()));
        let mut parts: Vec<String> = Vec::new();
        for side in sides {
            let name = format!(
                "{}{}",
                if style == Style::Signature { "::" } else { "" },
                self.world.namespace.name(side.class)
            );
            parts.push(match side.class {
                _ if side.singleton => format!("singleton({name})"),
                ClassId::TRUE | ClassId::FALSE if is_boolean => "bool".into(),
                class @ (ClassId::TRUE | ClassId::FALSE) => (class == ClassId::TRUE).to_string(),
                class => name + &self.spell_arguments(class, facts, style, depth),
            });
        }
        parts.sort_unstable();
        parts.dedup();
        match (&mut parts[..], facts.contains(&NIL)) {
            ([only], true) => only.push('?'),
            (_, true) => parts.push("nil".into()),
            _ => {}
        }
        parts.extend(is_open.then(|| "untyped".into()));
        parts.join(" | ")
    }

    fn spell_arguments(&mut self, class: ClassId, facts: &[Fact], style: Style, depth: usize) -> String {
        let members = facts.iter().filter(|it| it.side() == Some(class.instances()));
        let objects: Option<Vec<Object>> =
            members.map(|it| if let Fact::Made(object) = it { Some(*object) } else { None }).collect();
        let objects = objects.filter(|it| depth < MAX_DEPTH && it.len() <= MAX_OBJECTS).unwrap_or_default();
        let count = self.arity(class, style);
        let argument = |slot: usize| {
            let held: Facts = objects.iter().flat_map(|&it| self.solve(Goal::Element(it, slot as u8, None))).collect();
            self.spell(&held, style, depth + 1)
        };
        let arguments: Vec<String> = (0..count).map(argument).collect();
        let is_empty = arguments.is_empty() || style == Style::People && arguments.iter().all(|it| it == "untyped");
        if is_empty { String::new() } else { format!("[{}]", arguments.join(", ")) }
    }
}
