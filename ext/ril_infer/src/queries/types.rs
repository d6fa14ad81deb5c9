//! The type at a place.

use super::spelling::Style;
use super::subject::Subject;
use super::unions::Union;
use super::{Cursor, Query, distinct};
use crate::goals::{Facts, UNKNOWN};
use ril_index::index::{Callable, Place};
use ril_index::namespace::Namespace;
use ril_index::outline::Op;
use ril_index::symbol::{ClassId, Side};
use std::sync::Arc;

/// The elements of collections are an extra, which must not make a quick answer slow. They get one of so many parts of
/// the budget.
const PARTS_FOR_ELEMENTS: usize = 8;

pub struct Inferred {
    /// Sorted.
    pub classes: Vec<String>,
    pub is_complete: bool,
    /// A contract has given some of the classes.
    pub is_observed: bool,
    pub text: String,
    pub elements: Vec<Inferred>,
    pub ancestry: Ancestry,
}

/// What all classes of a type descend from, NilClass aside.
pub struct Ancestry {
    namespace: Arc<Namespace>,
    sides: Vec<Side>,
}

impl Query<'_> {
    /// None if nothing there has a type.
    pub fn type_at(&mut self, cursor: &Cursor) -> Option<Inferred> {
        let subject = self.subject(cursor).filter(|subject| !matches!(subject, Subject::Naming(..)))?;
        let places = self.places(subject);
        let facts = self.type_of(&places);
        self.keep_share_of_goals(PARTS_FOR_ELEMENTS);
        let union = self.union_of(&facts);
        Some(self.inferred(&union))
    }

    pub fn inferred(&self, union: &Union) -> Inferred {
        let sides = union.members_but_nil().map(|member| member.side).collect();
        Inferred {
            classes: distinct(union.members.iter().map(|member| self.world.class_name(member.side))),
            is_complete: !union.is_incomplete,
            is_observed: union.is_observed,
            text: self.spell_union(union, Style::People),
            elements: union.elements().iter().map(|element| self.inferred(element)).collect(),
            ancestry: Ancestry { namespace: self.world.namespace.clone(), sides },
        }
    }

    pub(super) fn type_of(&mut self, places: &[Place]) -> Facts {
        let mut facts: Facts = places.iter().flat_map(|&place| self.value(place)).collect();
        if facts.is_empty() {
            facts.push(UNKNOWN);
        }
        if facts.contains(&UNKNOWN) {
            if let [only] = *places {
                self.keep_usable(only, &mut facts);
            }
            for &place in places {
                self.add_observed(place, &mut facts);
            }
        }
        facts
    }

    /// A pruned query may not have come as far as the doubt that calls for the contract.
    fn add_observed(&mut self, place: Place, facts: &mut Facts) {
        let body = self.world.body(place.unit);
        match body[place.op] {
            Op::Parameter(_) if body.home(place.op).is_required(place.op) => {
                self.solver().observed_argument(place, facts);
            }
            Op::Leave(_) => self.solver().observed_result(Callable::around(body, place), None, facts),
            _ => {}
        }
    }

    /// The operations that have the subject's value. That of a definition is what it returns.
    pub(super) fn places(&mut self, subject: Subject) -> Vec<Place> {
        let world = self.world;
        match subject {
            Subject::Local(file, mark) => {
                let same = file.marks.iter().filter(|other| other.span == mark.span && other.is_write == mark.is_write);
                same.map(|other| other.place(file)).collect()
            }
            Subject::Operation(place) if self.is_followed_like_a_local(place) => vec![place.at(place.op + 1)],
            Subject::Operation(place) => {
                let as_variable = world.unit(place.unit).values_of_calls.iter().find(|(call, _)| *call == place.op);
                vec![as_variable.map_or(place, |&(_, either)| place.at(either))]
            }
            Subject::Naming(..) => Vec::new(),
            Subject::Declaration(..) => {
                let result = |method: Callable| Place { unit: method.unit, op: world.routine(method).result };
                self.methods(subject).into_iter().map(result).collect()
            }
        }
    }

    /// Whether it reads a variable, and the next operation joins the values that reach that read.
    fn is_followed_like_a_local(&self, place: Place) -> bool {
        let unit = self.world.unit(place.unit);
        let at = place.op as usize;
        matches!(unit.body.ops[at..], [Op::Read { .. }, Op::Join(_), ..]) && unit.spans[at] == unit.spans[at + 1]
    }
}

impl Ancestry {
    /// False if there is no class but NilClass.
    pub fn includes(&self, name: &str) -> bool {
        !self.sides.is_empty() && self.sides.iter().all(|&side| self.namespace.may_be_a(side, name))
    }

    /// The full names that it includes.
    pub fn names(&self) -> Vec<String> {
        let Some(first) = self.sides.first() else { return Vec::new() };
        let mut names = self.namespace.ancestor_names(if first.singleton { ClassId::CLASS } else { first.class });
        names.retain(|name| self.includes(name));
        names
    }
}
