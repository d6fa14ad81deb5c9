//! Reading and writing the parts of objects.
//!
//! Each part of an object has a place of its own, which stands for what was there before the function wrote anything.

use super::Run;
use crate::code::Sort;
use crate::taint::place::{Key, Place, Root};
use crate::taint::summary::bound;
use crate::taint::trace::Trace;
use crate::taint::value::{Atom, Reach, Value};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

/// A part that holds so many atoms takes no more, but for its first taints.
const MAX_CELL_ATOMS: usize = 24;

impl Run<'_, '_> {
    pub(super) fn read(&mut self, value: &Value, key: Key) -> Value {
        let mut found = Value::default();
        let mut seen = SmallVec::<[(Place, Key); 8]>::new();
        let mut pending: SmallVec<[(Atom, Trace, Key); 8]> =
            value.iter().map(|(atom, trace)| (atom, trace, key)).collect();
        while let Some((atom, trace, key)) = pending.pop() {
            match atom {
                Atom::Object(place) if !seen.contains(&(place, key)) => {
                    seen.push((place, key));
                    self.read_object(place, trace, key, &mut found);
                    let Some(originals) = self.cell(place, Key::Original) else { continue };
                    let key = if matches!(key, Key::Index(_)) { Key::Any } else { key };
                    pending.extend(originals.iter().map(|(atom, trace)| (atom, trace, key)));
                }
                _ if atom.is_taint() && self.is_part_of_taint(key) => _ = found.insert(atom, trace),
                _ => {}
            }
        }
        found
    }

    /// In a large project a taint is taken for data, which has no fields. Otherwise one unknown call that gives an object
    /// would taint all that its class does.
    fn is_part_of_taint(&self, key: Key) -> bool {
        match key {
            Key::Hidden(_) => false,
            Key::Field(_) => self.analysis.is_small(),
            _ => true,
        }
    }

    fn cell(&self, place: Place, key: Key) -> Option<&Value> {
        self.heap.get(&place)?.get(&key)
    }

    fn cell_mut(&mut self, place: Place, key: Key) -> &mut Value {
        self.heap.entry(place).or_default().entry(key).or_insert_with(|| {
            if matches!(key, Key::Field(_) | Key::Getter(_)) {
                self.unexposed_fields.push((place, key));
            }
            Value::default()
        })
    }

    fn read_object(&mut self, place: Place, trace: Trace, key: Key, found: &mut Value) {
        match (self.analysis.places.root_of(place), key) {
            (Root::Shared(_) | Root::Module(_), _) => _ = found.add(&self.read_global(place, key)),
            (_, Key::Deep) => _ = found.add(&self.all_within(&Value::traced(Atom::Object(place), trace), Reach::All)),
            (_, Key::Each) if self.analysis.places.sort(place) == Some(Sort::Table) => {
                _ = found.add(&self.pair_of(place))
            }
            _ if let Some(last) = self.state.override_of(place, key) => _ = found.add(last),
            _ => self.read_cells(place, trace, key, found),
        }
    }

    fn read_cells(&mut self, place: Place, trace: Trace, key: Key, found: &mut Value) {
        let (sort, is_deep) = (self.analysis.places.sort(place), self.analysis.places.is_deep(place));
        let mut own = Value::default();
        let mut content = Value::default();
        for (&written, value) in self.heap.get(&place).into_iter().flatten() {
            let is_seen = match (key, written) {
                (_, Key::Whole) => self.is_part_of_taint(key),
                (Key::Hidden(_), _) => key == written,
                (Key::Each, Key::Keys) => true,
                // The members of a Struct have numbers too.
                (Key::Index(_), Key::Named(_)) => sort == Some(Sort::Other),
                _ => is_deep || key.sees(written),
            };
            let is_inside = match key {
                Key::Getter(_) => written.is_element() || written == Key::Keys,
                Key::Field(_) => written == Key::Any && sort == Some(Sort::Wrapper),
                _ => false,
            };
            if is_seen {
                own.add(value);
            } else if is_inside {
                content.add(value);
            }
        }
        if !content.is_empty() {
            own.add(&self.read_inside(place, key, &content));
        }
        let is_complete = !self.analysis.places.is_input(place) && (lacks(sort, key) || own.objects().next().is_some());
        if !is_complete {
            own.insert(Atom::Object(self.analysis.places.child(place, key)), trace);
        }
        found.add(&own);
    }

    fn read_inside(&mut self, place: Place, key: Key, content: &Value) -> Value {
        if matches!(key, Key::Getter(_)) {
            // It is a view: it may be an element or a list of them. Reads go through to those, and writes do not.
            let mut found = self.flatten(content, Reach::Content);
            if content.objects().any(|inner| self.heap.contains_key(&inner) || self.analysis.places.is_input(inner)) {
                let view = self.analysis.places.child(place, key);
                for key in [Key::Any, Key::Original] {
                    self.heap.entry(view).or_default().entry(key).or_default().add(content);
                }
                found.insert(Atom::Object(view), Trace::NONE);
            }
            return found;
        }
        let inside = self.all_within(content, Reach::Content);
        let mut found = if self.is_part_of_taint(key) { inside.taints() } else { Value::default() };
        for (atom, trace) in inside.iter() {
            let Atom::Object(object) = atom else { continue };
            for (_, value) in self.heap.get(&object).into_iter().flatten().filter(|&(&written, _)| key.sees(written)) {
                found.add(value);
            }
            if self.analysis.places.is_input(object) {
                found.insert(Atom::Object(self.analysis.places.child(object, key)), trace);
            }
        }
        found
    }

    /// What iteration over a Hash yields.
    fn pair_of(&mut self, table: Place) -> Value {
        let (mut keys, mut values) = (Value::default(), Value::default());
        for (&written, value) in self.heap.get(&table).into_iter().flatten() {
            if matches!(written, Key::Keys | Key::Whole) {
                keys.add(value);
            }
            if written == Key::Whole || written.is_element() {
                values.add(value);
            }
        }
        let pair = self.analysis.places.child(table, Key::Hidden(0));
        for (index, value) in [(0, keys), (1, values)] {
            if !value.is_empty() && self.heap.entry(pair).or_default().entry(Key::Index(index)).or_default().add(&value)
            {
                self.growth += 1;
            }
        }
        let place = Value::of(Atom::Object(pair));
        // A summary keeps the pair, since the Hash leads to it.
        self.heap.entry(table).or_default().entry(Key::Hidden(0)).or_default().add(&place);
        place
    }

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
        inputs.retain(|&(place, _)| self.analysis.places.is_input(place));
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
                Atom::Object(place)
                    if self.analysis.places.is_input(place) && (reach == Reach::All || self.is_exposed(place)) =>
                {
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

    /// Adds to what the part of each object holds.
    pub(super) fn write(&mut self, objects: &Value, key: Key, value: &Value) {
        if value.is_empty() {
            return;
        }
        for place in objects.objects() {
            match self.analysis.places.root_of(place) {
                Root::Shared(_) | Root::Module(_) => self.write_global(place, key, value),
                _ => self.write_object(place, key, value),
            }
        }
    }

    /// The same, but it replaces what was there if there is one object and one part.
    pub(super) fn overwrite(&mut self, objects: &Value, key: Key, value: &Value) {
        self.write(objects, key, value);
        self.settle(objects, key, value);
    }

    /// Says that the part holds this value now, which must have been written to it.
    pub(super) fn settle(&mut self, objects: &Value, key: Key, value: &Value) {
        if let (1, Some(place)) = (objects.len(), objects.objects().next())
            && key.is_exact()
            && self.is_single(place)
        {
            self.state.set_override(place, key, value.clone());
        }
    }

    /// Whether the place stands for one object in one run.
    fn is_single(&self, mut place: Place) -> bool {
        let places = &self.analysis.places;
        while let Some((parent, key)) = places.parent(place) {
            if !key.is_exact() {
                return false;
            }
            place = parent;
        }
        match places.root_of(place) {
            Root::This | Root::Parameter(_) => true,
            Root::Made(allocation) => allocation.is_own && !self.repeated.contains(&place),
            _ => false,
        }
    }

    /// Whether it has surely been made with one, and has not been changed at unknown positions.
    fn has_first_element(&self, list: Place) -> bool {
        self.is_single(list) && self.cell(list, Key::Index(0)).is_some() && self.cell(list, Key::Any).is_none()
    }

    fn write_object(&mut self, place: Place, key: Key, value: &Value) {
        let key = match (key, self.analysis.places.sort(place)) {
            (_, Some(Sort::Text)) if key.is_element() => Key::Whole,
            (Key::Field(_), sort) if lacks(sort, key) => return,
            (Key::Appended, Some(Sort::List)) if self.has_first_element(place) => Key::Later,
            (Key::Appended, Some(_)) | (Key::Each, _) => Key::Any,
            _ if self.analysis.places.is_deep(place) => Key::Whole,
            _ => key,
        };
        let flat;
        let is_element_of_large = !matches!(key, Key::Field(_) | Key::Whole) && !self.analysis.is_small();
        let value = if is_element_of_large && value.objects().any(|inner| self.is_global(inner)) {
            // What they hold is in the value already.
            flat = value.only(|atom| !matches!(atom, Atom::Object(inner) if self.is_global(inner)));
            &flat
        } else if key == Key::Whole {
            flat = if self.analysis.places.is_deep(place) {
                self.flatten_exposed(value)
            } else {
                self.flatten(value, Reach::Content)
            };
            &flat
        } else {
            value
        };
        if value.is_empty() {
            return;
        }
        for ((object, part), last) in &mut self.state.overrides {
            if *object == place && (key == Key::Whole || part.sees(key)) {
                last.add(value);
            }
        }
        let cell = self.cell_mut(place, key);
        let is_full =
            cell.len() >= MAX_CELL_ATOMS && (cell.iter().any(|(atom, _)| atom.is_taint()) || value.taints().is_empty());
        if !is_full && cell.add(value) {
            self.growth += usize::from(self.analysis.places.is_input(place) || self.may_matter_later(value));
            self.link(place);
        }
    }

    /// A new, empty String in a new object gives no reason to repeat a loop.
    fn may_matter_later(&self, value: &Value) -> bool {
        let is_plain =
            |place: Place| self.analysis.places.sort(place) == Some(Sort::Text) && !self.heap.contains_key(&place);
        value.iter().any(|(atom, _)| !matches!(atom, Atom::Object(place) if is_plain(place)))
    }

    /// Lets the objects on the way to the place lead to it, so that a walk finds what it holds.
    fn link(&mut self, mut place: Place) {
        while let Some((parent, key)) = self.analysis.places.parent(place) {
            let key = if key == Key::Deep { Key::Any } else { key };
            if !self.cell_mut(parent, key).insert(Atom::Object(place), Trace::NONE) {
                return;
            }
            place = parent;
        }
    }
}

/// Whether objects of the sort have no such part that could be an object.
fn lacks(sort: Option<Sort>, key: Key) -> bool {
    match sort {
        Some(Sort::Text) => true,
        Some(Sort::List | Sort::Table) => matches!(key, Key::Field(_)),
        _ => false,
    }
}
