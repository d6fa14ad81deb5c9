//! The type at a place.

use super::spelling::Style;
use super::subject::Subject;
use super::{Cursor, Query, distinct};
use crate::goals::{Facts, OBSERVED, UNKNOWN};
use ril_index::index::{Callable, Place};
use ril_index::outline::Op;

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
}

impl Query<'_> {
    /// None if nothing there has a type.
    pub fn type_at(&mut self, cursor: &Cursor) -> Option<Inferred> {
        let places = self.places(self.subject(cursor)?);
        let facts = self.type_of(&places);
        let sides = facts.iter().filter_map(|fact| fact.side());
        let classes = distinct(sides.map(|side| self.world.class_name(side)));
        self.keep_share_of_goals(PARTS_FOR_ELEMENTS);
        Some(Inferred {
            classes,
            is_complete: !facts.contains(&UNKNOWN),
            is_observed: facts.contains(&OBSERVED),
            text: self.spell(&facts, Style::People),
        })
    }

    fn type_of(&mut self, places: &[Place]) -> Facts {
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
            Subject::Operation(place) => vec![place],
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
