//! What a function does, in terms of its inputs.

use super::place::{Key, MAX_DEPTH, Place, Places};
use super::state::{Subjects, Verdict, meet};
use super::value::{Atom, Value};
use crate::Site;
use ril_index::symbol::Sym;
use std::collections::BTreeMap;

/// A value with more atoms than this is told in shorter paths.
const MAX_ATOMS: usize = 48;
/// The same for the parts of objects that a function writes.
const MAX_CELLS: usize = 192;
/// A function that has run more often than this is in a large cycle, and gets shorter paths too.
const MAX_PRECISE_RUNS: usize = 12;

#[derive(Clone)]
pub struct Summary {
    pub result: Value,
    /// Also what is thrown.
    pub raised: Value,
    /// All that it writes into its inputs, and into the new objects that outlive it.
    pub cells: BTreeMap<(Place, Key), Value>,
    /// What parts of its inputs surely hold when it returns.
    pub finals: Vec<((Place, Key), Value)>,
    /// The inputs that reach each outlet.
    pub outlets: BTreeMap<Outlet, Value>,
    /// The inputs that it calls, each with its arguments.
    pub invocations: BTreeMap<Place, Vec<Value>>,
    pub verdict: Verdict,
    /// What has passed a test whenever it returns. None if it never does.
    pub cleaned: Option<Subjects>,
}

/// Where a value leaves the functions that pass it on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outlet {
    Sink(Site),
    /// A constant, a global or a class variable.
    Shared(Sym),
}

impl Default for Summary {
    fn default() -> Self {
        Self {
            result: Value::default(),
            raised: Value::default(),
            cells: BTreeMap::new(),
            finals: Vec::new(),
            outlets: BTreeMap::new(),
            invocations: BTreeMap::new(),
            verdict: Verdict::NEVER,
            cleaned: None,
        }
    }
}

impl Summary {
    /// Adds what a later run has found, and gives whether that is anything. `runs` counts the earlier ones.
    pub fn absorb(&mut self, mut later: Summary, runs: usize, places: &mut Places) -> bool {
        if runs > MAX_PRECISE_RUNS {
            later.shorten(2, places);
        }
        let mut has_changed = self.result.add(&later.result) | self.raised.add(&later.raised);
        for (cell, value) in &later.cells {
            has_changed |= self.cells.entry(*cell).or_default().add(value);
        }
        for (outlet, value) in &later.outlets {
            has_changed |= self.outlets.entry(*outlet).or_default().add(value);
        }
        for (closure, arguments) in &later.invocations {
            has_changed |= !self.invocations.contains_key(closure);
            has_changed |= add_arguments(self.invocations.entry(*closure).or_default(), arguments);
        }
        has_changed |= self.absorb_finals(&later);
        has_changed | self.verdict.meet(&later.verdict) | meet(&mut self.cleaned, &later.cleaned)
    }

    fn absorb_finals(&mut self, later: &Summary) -> bool {
        let (count, mut has_grown) = (self.finals.len(), false);
        self.finals.retain_mut(|(cell, value)| {
            let theirs = later.finals.iter().find(|(other, _)| other == cell);
            theirs.inspect(|(_, theirs)| has_grown |= value.add(theirs)).is_some()
        });
        has_grown || self.finals.len() < count
    }

    /// Whether it puts a source into an object.
    pub fn stores_source(&self) -> bool {
        self.cells.values().any(|value| value.iter().any(|(atom, _)| matches!(atom, Atom::Source(_))))
    }

    /// Keeps it within the limits.
    pub fn bound(&mut self, places: &mut Places) {
        if self.cells.len() > MAX_CELLS {
            self.shorten(2, places);
        }
        for value in self.values_mut() {
            bound(value, places);
        }
    }

    fn shorten(&mut self, depth: u8, places: &mut Places) {
        for ((place, key), value) in std::mem::take(&mut self.cells) {
            let place = if places.is_input(place) { places.shortened(place, depth) } else { place };
            let key = if places.is_deep(place) { Key::Whole } else { key };
            self.cells.entry((place, key)).or_default().add(&value);
        }
        for value in self.values_mut() {
            *value = shortened(value, depth, places);
        }
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut Value> {
        let stored = self.cells.values_mut().chain(self.finals.iter_mut().map(|(_, value)| value));
        let passed = self.outlets.values_mut().chain(self.invocations.values_mut().flatten());
        [&mut self.result, &mut self.raised].into_iter().chain(stored).chain(passed)
    }
}

/// Gives whether they have grown.
pub fn add_arguments(known: &mut Vec<Value>, more: &[Value]) -> bool {
    let mut has_grown = more.len() > known.len();
    known.resize(known.len().max(more.len()), Value::default());
    for (own, other) in known.iter_mut().zip(more) {
        has_grown |= own.add(other);
    }
    has_grown
}

/// Shortens the paths of a value until it has few enough atoms, or none can be shorter.
pub fn bound(value: &mut Value, places: &mut Places) {
    for depth in (1..MAX_DEPTH).rev() {
        if value.len() <= MAX_ATOMS {
            return;
        }
        *value = shortened(value, depth, places);
    }
}

fn shortened(value: &Value, depth: u8, places: &mut Places) -> Value {
    let shorten = |(atom, trace)| match atom {
        Atom::Object(place) if places.is_input(place) => (Atom::Object(places.shortened(place, depth)), trace),
        Atom::Derived(place, reach) => (Atom::Derived(places.shortened(place, depth), reach), trace),
        _ => (atom, trace),
    };
    value.iter().map(shorten).collect()
}
