//! Puts the new objects that outlive a run into its summary.
//!
//! Each is named by the way on which a caller first reaches it, and those of one sort in one value become one. So a
//! summary does not grow with the depth of the calls below it. An object that holds nothing is only said to be there.

use super::Heap;
use crate::code::Sort;
use crate::taint::place::{Allocation, Key, MAX_DEPTH, Place, Places, Root};
use crate::taint::summary::{Summary, taints_within};
use crate::taint::trace::Trace;
use crate::taint::value::{Atom, Value};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::collections::{BTreeMap, VecDeque};
use std::hash::{BuildHasher, Hash};

pub struct Renaming<'a> {
    heap: &'a Heap,
    places: &'a mut Places,
    /// The new objects that are worth a name.
    kept: FxHashSet<Place>,
    names: FxHashMap<Place, Place>,
    /// Those that have a name, and whose parts are yet to be told.
    pending: VecDeque<Group>,
}

struct Group {
    name: Place,
    objects: Vec<Place>,
    way: Way,
}

#[derive(Clone, Copy)]
struct Way {
    hash: u32,
    depth: u8,
}

impl Way {
    const START: Way = Way { hash: 0, depth: 0 };

    fn to(self, step: impl Hash) -> Self {
        Self { hash: (FxBuildHasher.hash_one((self.hash, step)) >> 16) as u32, depth: self.depth + 1 }
    }
}

impl<'a> Renaming<'a> {
    pub fn new(heap: &'a Heap, places: &'a mut Places) -> Self {
        Self { heap, places, kept: FxHashSet::default(), names: FxHashMap::default(), pending: VecDeque::new() }
    }

    pub fn rename(mut self, summary: &mut Summary) {
        self.find_kept(summary);
        for (cell, value) in &mut summary.cells {
            *value = self.renamed(value, Way::START.to(cell));
        }
        for (cell, value) in &mut summary.finals {
            *value = self.renamed(value, Way::START.to(*cell));
        }
        summary.result = self.renamed(&summary.result, Way::START.to("result"));
        for (class, value) in &mut summary.raised {
            *value = self.renamed(value, Way::START.to(class));
        }
        for (closure, arguments) in &mut summary.invocations {
            for (index, value) in arguments.iter_mut().enumerate() {
                *value = self.renamed(value, Way::START.to((closure, index)));
            }
        }
        while let Some(group) = self.pending.pop_front() {
            for (key, value) in self.parts_of(&group.objects) {
                let value = self.renamed(&value, group.way.to(key));
                summary.cells.entry((group.name, key)).or_default().add(&value);
            }
        }
        let holds_something = |value: &mut Value| value.iter().any(|(atom, _)| atom != Atom::Fresh);
        summary.cells.retain(|_, value| holds_something(value));
        summary.raised.retain(|_, value| holds_something(value));
    }

    fn is_made(&self, place: Place) -> bool {
        matches!(self.places.root_of(place), Root::Made(_))
    }

    /// Those that lead to something other than new objects, and those that a caller can fill under two names.
    fn find_kept(&mut self, summary: &Summary) {
        let mut holders = FxHashMap::<Place, Vec<Place>>::default();
        let mut pending = Vec::new();
        for (&place, cells) in self.heap.iter().filter(|&(&place, _)| self.is_made(place)) {
            for (atom, _) in cells.values().flat_map(Value::iter) {
                match atom {
                    Atom::Object(inner) if self.is_made(inner) => holders.entry(inner).or_default().push(place),
                    _ => pending.push(place),
                }
            }
        }
        let given = [&summary.result].into_iter().chain(summary.invocations.values().flatten());
        let mut seen = FxHashSet::default();
        for place in summary.cells.values().chain(given).flat_map(Value::objects) {
            if !seen.insert(place) && self.places.sort(place).is_some() {
                pending.push(place);
            }
        }
        while let Some(place) = pending.pop() {
            if self.kept.insert(place) {
                pending.extend(holders.get(&place).into_iter().flatten());
            }
        }
    }

    fn renamed(&mut self, value: &Value, way: Way) -> Value {
        let mut renamed = Value::default();
        for (atom, trace) in value.iter() {
            match atom {
                Atom::Object(place) if !self.is_made(place) => _ = renamed.insert(atom, trace),
                Atom::Object(place) if !self.kept.contains(&place) => _ = renamed.insert(Atom::Fresh, Trace::NONE),
                Atom::Object(place) if way.depth >= MAX_DEPTH && !self.names.contains_key(&place) => {
                    let parts_of = |object| self.heap.get(&object).into_iter().flat_map(BTreeMap::values);
                    renamed.add(&taints_within(&Value::of(atom), parts_of));
                }
                Atom::Object(place) => _ = renamed.insert(Atom::Object(self.name(place, way)), Trace::NONE),
                Atom::Closure(function, captures) if self.is_made(captures) => {
                    let way = Way::START.to(function);
                    renamed.insert(Atom::Closure(function, self.name(captures, way)), trace);
                }
                _ => _ = renamed.insert(atom, trace),
            }
        }
        renamed
    }

    fn name(&mut self, object: Place, way: Way) -> Place {
        if let Some(&name) = self.names.get(&object) {
            return name;
        }
        let sort = self.places.sort(object).unwrap_or(Sort::Other);
        let name = self.places.root(Root::Made(Allocation { node: 0, part: way.hash, is_own: false, sort }));
        self.names.insert(object, name);
        match self.pending.iter_mut().rfind(|group| group.name == name) {
            Some(group) => group.objects.push(object),
            None => self.pending.push_back(Group { name, objects: vec![object], way }),
        }
        name
    }

    /// With those of the new objects that they are copies of.
    fn parts_of(&self, objects: &[Place]) -> BTreeMap<Key, Value> {
        let mut parts = BTreeMap::<Key, Value>::new();
        let mut seen: FxHashSet<Place> = objects.iter().copied().collect();
        let mut pending: Vec<(Place, bool)> = objects.iter().map(|&object| (object, false)).collect();
        while let Some((object, is_original)) = pending.pop() {
            for (&key, value) in self.heap.get(&object).into_iter().flatten() {
                let is_folded =
                    |atom| matches!(atom, Atom::Object(inner) if key == Key::Original && self.is_made(inner));
                let folded = value.only(is_folded);
                pending.extend(folded.objects().filter(|&inner| seen.insert(inner)).map(|inner| (inner, true)));
                let key = if is_original && matches!(key, Key::Index(_)) { Key::Any } else { key };
                parts.entry(key).or_default().add(&value.only(|atom| !is_folded(atom)));
            }
        }
        parts
    }
}
