//! All that a value holds, however deep.

use super::Run;
use crate::code::Sort;
use crate::taint::place::{Key, Place, Root};
use crate::taint::summary::bound;
use crate::taint::trace::Trace;
use crate::taint::value::{Atom, Reach, Value};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

impl Run<'_, '_> {
    /// The value with all the objects and the taints that it contains.
    pub(super) fn all_within(&mut self, value: &Value, reach: Reach) -> Value {
        let mut found = Value::default();
        let mut inputs = Vec::new();
        self.walk(value, reach, |atom, trace| {
            found.insert(atom, trace);
            if let Atom::Object(place) = atom {
                inputs.push((place, trace));
            }
        });
        inputs.retain(|&(place, _)| place.is_input());
        for (place, trace) in inputs {
            let key = if reach == Reach::All { Key::Deep } else { Key::Any };
            found.insert(Atom::Object(self.analysis.places.child(place, key)), trace);
        }
        bound(&mut found, &self.analysis.places);
        found
    }

    /// What taints something that is computed from the value.
    pub(super) fn flatten(&mut self, value: &Value, reach: Reach) -> Value {
        if value.objects().next().is_none() {
            return value.taints();
        }
        let mut found = Value::default();
        for (atom, trace) in self.atoms_within(value, reach) {
            match atom {
                Atom::Object(place) if place.is_input() && (reach == Reach::All || self.is_exposed(place)) => {
                    found.insert(Atom::Derived(place, reach), trace);
                }
                Atom::Object(place) if let Root::Shared(name) = self.analysis.places.root_of(place) => {
                    found.add(&self.read_shared(name).taints());
                }
                _ if atom.is_taint() => _ = found.insert(atom, trace),
                _ => {}
            }
        }
        found
    }

    /// With the fields of new objects, but with those of inputs only where the input itself may be tainted.
    pub(super) fn flatten_exposed(&mut self, value: &Value) -> Value {
        let all = self.flatten(value, Reach::All);
        all.iter().filter(|&(atom, _)| !matches!(atom, Atom::Derived(place, _) if !self.is_exposed(place))).collect()
    }

    pub(super) fn atoms_within(&self, value: &Value, reach: Reach) -> SmallVec<[(Atom, Trace); 16]> {
        let mut atoms = SmallVec::new();
        self.walk(value, reach, |atom, trace| atoms.push((atom, trace)));
        atoms
    }

    /// Visits each atom of the value and of the parts that the reach takes in.
    fn walk(&self, value: &Value, reach: Reach, mut visit: impl FnMut(Atom, Trace)) {
        let mut seen = FxHashSet::default();
        let mut pending = SmallVec::<[&Value; 8]>::from_slice(&[value]);
        while let Some(value) = pending.pop() {
            for (atom, trace) in value.iter() {
                visit(atom, trace);
                let Atom::Object(place) = atom else { continue };
                let Some(cells) = self.heap.get(&place).filter(|_| seen.insert(place)) else { continue };
                for (&key, held) in cells.iter().filter(|&(&key, _)| self.reaches(reach, place, key)) {
                    pending.push(self.state.override_of(place, key).unwrap_or(held));
                }
            }
        }
    }

    fn reaches(&self, reach: Reach, place: Place, key: Key) -> bool {
        match key {
            Key::Hidden(_) => false,
            Key::Whole | Key::Appended | Key::Deep => true,
            Key::Index(0) | Key::Original if reach == Reach::Text => {
                self.analysis.places.sort(place) != Some(Sort::Table)
            }
            Key::Field(_) | Key::Getter(_) => reach == Reach::All,
            _ => reach != Reach::Text,
        }
    }
}
