//! What a function does, in terms of its inputs.

use super::place::{Key, Place, Places, Root};
use super::state::{Subjects, Verdict, meet};
use super::value::{Atom, Reach, Value};
use crate::Site;
use crate::code::{ClassNumber, Sort};
use ril_index::symbol::Sym;
use std::collections::{BTreeMap, BTreeSet};

/// A value with more atoms than this is cut down.
const MAX_ATOMS: usize = 12;
/// Of a function's writes that store a source, and of the others, those beyond so many are left out.
const MAX_CELLS: usize = 24;

#[derive(Clone)]
pub struct Summary {
    pub result: Value,
    /// Also what is thrown.
    pub raised: Exceptions,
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

/// By their classes, as far as those are known.
pub type Exceptions = BTreeMap<Option<ClassNumber>, Value>;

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
            raised: Exceptions::new(),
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
    /// Adds what a later run has found, and gives whether callers must hear of it. Unless it `is_precise`, they
    /// hear only of new outlets and of values that are now tainted.
    pub fn absorb(&mut self, later: &Summary, is_precise: bool, places: &Places) -> bool {
        let essentials = self.count_essentials();
        let has_changed = self.add(later);
        self.bound(places);
        has_changed && (is_precise || self.count_essentials() > essentials)
    }

    fn count_essentials(&self) -> usize {
        let given = [&self.result].into_iter().chain(self.raised.values()).chain(self.invocations.values().flatten());
        let weight = |value: &Value| {
            usize::from(value.has_source()) + usize::from(value.iter().any(|(atom, _)| atom.is_taint()))
        };
        given.map(weight).sum::<usize>()
            + self.cells.values().filter(|value| value.has_source()).count()
            + self.outlets.len()
    }

    fn add(&mut self, later: &Summary) -> bool {
        let mut has_changed = self.result.add(&later.result);
        for (class, value) in &later.raised {
            has_changed |= self.raised.entry(*class).or_default().add(value);
        }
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
        has_changed |= self.absorb_finals(later);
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

    /// Whether what a closure gives back may be written somewhere, called, or given to a closure.
    pub fn feeds_closures(&self, places: &Places) -> bool {
        let is_result = |place: Place| matches!(places.root_of(place), Root::Result(_));
        let mut atoms = self.cells.values().chain(self.invocations.values().flatten()).flat_map(Value::iter);
        let mut holders = self.cells.keys().map(|&(place, _)| place).chain(self.invocations.keys().copied());
        holders.any(is_result)
            || atoms.any(|(atom, _)| matches!(atom, Atom::Object(place) | Atom::Derived(place, _) if is_result(place)))
    }

    /// Whether it puts a source into an object.
    pub fn stores_source(&self) -> bool {
        self.cells.values().any(Value::has_source)
    }

    /// Keeps it within the limits.
    pub fn bound(&mut self, places: &Places) {
        if self.cells.len() > MAX_CELLS {
            self.flatten_new_objects(places);
        }
        for has_source in [true, false] {
            if self.cells.len() > MAX_CELLS {
                let alike = self.cells.iter().filter(|(_, value)| value.has_source() == has_source);
                let mut cells: Vec<(Place, Key)> = alike.map(|(&cell, _)| cell).collect();
                cells.sort_by_key(|&(place, _)| (places.depth(place), !place.is_input()));
                for cell in cells.into_iter().skip(MAX_CELLS) {
                    self.cells.remove(&cell);
                }
            }
        }
        for value in self.values_mut() {
            bound(value, places);
        }
    }

    /// A new object within another gives way to the taints that it holds.
    fn flatten_new_objects(&mut self, places: &Places) {
        let is_new = |place: Place| matches!(places.root_of(place), Root::Made(_));
        let all = std::mem::take(&mut self.cells);
        let (of_new, of_inputs): (Vec<_>, Vec<_>) = all.iter().partition(|((place, _), _)| is_new(*place));
        self.cells.extend(of_inputs.into_iter().map(|(&cell, value)| (cell, value.clone())));
        let outermost: BTreeSet<Place> = self.values_mut().flat_map(|value| value.objects()).collect();
        for (&(place, key), value) in of_new.into_iter().filter(|((place, _), _)| outermost.contains(place)) {
            let parts_of = |object: Place| all.range((object, Key::FIRST)..=(object, Key::Deep)).map(|(_, part)| part);
            let inner = value.only(|atom| matches!(atom, Atom::Object(inner) if is_new(inner)));
            let flat = value.only(|atom| !inner.has(atom)).with(&taints_within(&inner, parts_of));
            self.cells.insert((place, key), flat);
        }
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut Value> {
        let stored = self.cells.values_mut().chain(self.finals.iter_mut().map(|(_, value)| value));
        let passed = self.outlets.values_mut().chain(self.invocations.values_mut().flatten());
        [&mut self.result].into_iter().chain(self.raised.values_mut()).chain(stored).chain(passed)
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

/// All that taints the value or anything that it leads to.
pub fn taints_within<'v, Parts: Iterator<Item = &'v Value>>(
    value: &'v Value,
    parts_of: impl Fn(Place) -> Parts,
) -> Value {
    let (mut taints, mut seen, mut pending) = (Value::default(), BTreeSet::new(), vec![value]);
    while let Some(value) = pending.pop() {
        for (atom, trace) in value.iter() {
            match atom {
                Atom::Object(place) if place.is_input() => {
                    _ = taints.insert(Atom::Derived(place, Reach::Content), trace)
                }
                Atom::Object(place) if seen.insert(place) => pending.extend(parts_of(place)),
                _ if atom.is_taint() => _ = taints.insert(atom, trace),
                _ => {}
            }
        }
    }
    taints
}

/// Cuts a large value down to a few sources and its nearest other atoms. To let one vague atom stand for the rest
/// would lose no flow, but in a real application it soon taints everything.
pub fn bound(value: &mut Value, places: &Places) {
    if value.len() <= MAX_ATOMS {
        return;
    }
    let has_source = value.has_source();
    let is_source = |(atom, _): &(Atom, _)| matches!(atom, Atom::Source(_));
    let mut others: Vec<_> = value.iter().filter(|&(atom, _)| !(has_source && atom.is_taint())).collect();
    others.sort_by_key(|&(atom, _)| match atom {
        Atom::Derived(place, _) => (0, places.depth(place)),
        Atom::Object(place) => (1 + u8::from(places.sort(place) == Some(Sort::Text)), places.depth(place)),
        _ => (1, 1),
    });
    let sources = value.iter().take_while(is_source).take(MAX_ATOMS / 2);
    *value = sources.chain(others).take(MAX_ATOMS).collect();
}
