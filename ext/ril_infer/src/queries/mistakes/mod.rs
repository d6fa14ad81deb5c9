//! The calls that surely raise: those of a method that the receiver lacks, and those with the wrong arguments.
//!
//! A call is a mistake if it has a fault on each of its receivers (`faults`), those are all known and none is open
//! (`openness`), and the code does not expect the failure (`silence`). Where more may exist than the code shows, only a
//! misspelling is reported (`misspellings`).

mod arguments;
mod described;
mod faults;
mod misspellings;
mod openness;
mod silence;

pub(super) use misspellings::Vocabulary;

use super::spelling::Style;
use super::{Query, sides_but_nil};
use crate::goals::{Context, Domain, Fact, Facts, Goal, NIL, UNKNOWN};
use faults::Fault;
use openness::Openness;
use ril_index::index::Place;
use ril_index::outline::{Body, Call, CallKind};
use ril_index::symbol::Side;
use ril_index::world::{File, Location};

/// Most calls are cleared by the first class or the first doubt that is found, so budgets start small. A receiver that
/// takes more goals than the last of these is hardly ever known completely.
const BUDGETS: [usize; 3] = [12, 60, 400];

pub struct Mistake {
    pub location: Location,
    pub name: String,
    /// As `Cart` or `singleton(Cart)`.
    pub receivers: Vec<String>,
    /// What is wrong with the arguments. None if there is no such method.
    pub complaint: Option<String>,
    /// Only a signature refuses the arguments, and that may be too narrow.
    pub is_by_signature: bool,
    /// The nearest name that the receiver has.
    pub suggestion: Option<String>,
    /// The ancestors in Ruby's core, with whether each is a singleton class. Signatures omit some of their methods.
    pub natives: Vec<(String, bool)>,
}

/// The call that is checked.
#[derive(Clone, Copy)]
struct Site<'a> {
    file: &'a File,
    place: Place,
    body: &'a Body,
    call: &'a Call,
}

impl Query<'_> {
    pub fn mistakes(&mut self, path: &[u8]) -> Vec<Mistake> {
        let world = self.world;
        let Some(file) = world.files.get(path) else { return Vec::new() };
        if self.gives_unknown_methods_to_all_objects(file) {
            return Vec::new();
        }
        let mut mistakes = Vec::new();
        for place in file.units.iter().flat_map(|&unit| world.places(unit)) {
            if self.is_cancelled() {
                break;
            }
            if let Some(call) = world.call(place).filter(|call| call.is_checkable && call.kind == CallKind::Method) {
                self.renew();
                mistakes.extend(self.mistake(Site { file, place, body: world.body(place.unit), call }));
            }
        }
        mistakes
    }

    fn mistake(&mut self, site: Site) -> Option<Mistake> {
        if self.may_be_defined_on_single_object(site) || self.solver().may_be_refined(site.call) {
            return None;
        }
        let receivers = self.suspect_receivers(site)?;
        let sides = sides_but_nil(&receivers);
        let faults: Vec<Fault> = sides.iter().map(|&side| self.fault(side, site)).collect::<Option<_>>()?;
        let is_by_signature = faults.iter().any(|fault| matches!(fault, Fault::RefusedBySignature(_)));
        let complaint = faults.into_iter().filter_map(Fault::into_complaint).min();
        let openness = self.openness(&receivers, site, complaint.is_some());
        let suggestion = match (openness, &complaint) {
            (Openness::Open, _) | (Openness::Doubtful, Some(_)) => return None,
            (Openness::Closed, Some(_)) => None,
            (_, None) if self.excuses_missing_method(site, receivers.contains(&NIL)) => return None,
            (Openness::Closed, None) if self.may_get_name_as_data(&sides, site.call.name) => {
                Some(self.name_that_is_misspelled(&sides, site)?)
            }
            (Openness::Closed, None) => self.nearest_name(&sides, site),
            (Openness::Doubtful, None) => Some(self.name_that_is_misspelled(&sides, site)?),
        };
        let mut names: Vec<String> = sides.iter().map(|&side| self.spell(&[Fact::of(side)], Style::People)).collect();
        names.sort_unstable();
        Some(Mistake {
            location: self.world.location(site.place),
            name: self.world.texts[site.call.name].into(),
            receivers: names,
            complaint,
            is_by_signature,
            suggestion,
            natives: self.core_ancestors(&sides),
        })
    }

    /// The type of the receiver, or None as soon as a part of it shows that the call may work.
    fn suspect_receivers(&mut self, site: Site) -> Option<Facts> {
        let receiver = site.place.at(site.call.receiver);
        for goals in BUDGETS {
            self.allow_goals(goals);
            let outcome = self.spend(Goal::Value(receiver, Context::ALL_RUNS));
            let facts = Fact::set_in(&outcome.answer);
            let mut sides = facts.iter().filter(|&&fact| fact != NIL).filter_map(|fact| fact.side());
            if sides.any(|side| self.fault(side, site).is_none()) {
                return None;
            }
            if facts.contains(&UNKNOWN) {
                break;
            }
            if outcome.is_final {
                self.allow_goals(usize::MAX);
                return Some(self.value(receiver));
            }
        }
        self.allow_goals(usize::MAX);
        self.is_unheard_of(site.call.name).then(|| self.value(receiver))
    }

    fn core_ancestors(&self, sides: &[Side]) -> Vec<(String, bool)> {
        let namespace = &self.world.namespace;
        let mut all = Vec::new();
        for &side in sides {
            for ancestor in namespace.ancestors(side).iter().flatten() {
                if namespace.is_core(ancestor.class) {
                    all.push((namespace.name(ancestor.class).to_owned(), ancestor.singleton));
                }
            }
        }
        all
    }
}
