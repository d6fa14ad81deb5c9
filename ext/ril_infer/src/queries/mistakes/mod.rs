//! The calls that surely raise: those of a method that the receiver lacks, and those with the wrong arguments.
//!
//! A call is a mistake if all its receivers are known, it has a fault on each of them (`faults`), and there is no
//! reason to think that Ruby sees more than the project shows (`silence`).

mod arguments;
mod faults;
mod silence;

use super::spelling::Style;
use super::{Query, sides_but_nil};
use crate::goals::{Context, Domain, Fact, Facts, Goal, NIL, UNKNOWN};
use faults::Fault;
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
        if self.may_be_defined_on_single_object(site) || self.is_on_self_in_mixin(site) {
            return None;
        }
        if self.solver().may_be_refined(site.call) {
            return None;
        }
        let receivers = self.suspect_receivers(site)?;
        let sides = sides_but_nil(&receivers);
        let is_in_doubt = receivers.iter().any(|fact| fact.side().is_none());
        if is_in_doubt || sides.is_empty() {
            return None;
        }
        let faults: Vec<Fault> = sides.iter().map(|&side| self.fault(side, site)).collect::<Option<_>>()?;
        let complaint = faults.into_iter().filter_map(Fault::into_complaint).min();
        if sides.iter().any(|&side| self.may_have_hidden_method(side, site)) {
            return None;
        }
        if complaint.is_none() && self.excuses_missing_method(site, &sides, receivers.contains(&NIL)) {
            return None;
        }
        let mut names: Vec<String> = sides.iter().map(|&side| self.spell(&[Fact::of(side)], Style::People)).collect();
        names.sort_unstable();
        Some(Mistake {
            location: self.world.location(site.place),
            name: self.world.texts[site.call.name].into(),
            receivers: names,
            complaint,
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
            if facts.contains(&UNKNOWN) || sides.any(|side| self.fault(side, site).is_none()) {
                return None;
            }
            if outcome.is_final {
                self.allow_goals(usize::MAX);
                return Some(self.value(receiver));
            }
        }
        None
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
