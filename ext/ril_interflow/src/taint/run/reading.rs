//! Reading the parts of objects.
//!
//! Each part of an object has a place of its own, which stands for what was there before the function wrote anything.

use super::Run;
use crate::code::Sort;
use crate::taint::place::{Key, Place, Root};
use crate::taint::trace::Trace;
use crate::taint::value::{Atom, Reach, Value};
use smallvec::SmallVec;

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

    /// In a large project a taint is taken for data, which has no fields. Otherwise one unknown call that gives an
    /// object would taint all that its class does.
    fn is_part_of_taint(&self, key: Key) -> bool {
        match key {
            Key::Hidden(_) => false,
            Key::Field(_) => self.analysis.is_small(),
            _ => true,
        }
    }

    pub(super) fn cell(&self, place: Place, key: Key) -> Option<&Value> {
        self.heap.get(&place)?.get(&key)
    }

    pub(super) fn cell_mut(&mut self, place: Place, key: Key) -> &mut Value {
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
        // A getter whose field has been written gives that field.
        let is_attribute = matches!(key, Key::Getter(name) if self.cell(place, Key::Field(name)).is_some());
        if !content.is_empty() && !is_attribute {
            own.add(&self.read_inside(place, key, &content));
        }
        let is_complete = !place.is_input() && (lacks(sort, key) || own.objects().next().is_some());
        if !is_complete {
            own.insert(Atom::Object(self.analysis.places.child(place, key)), trace);
        }
        found.add(&own);
    }

    fn read_inside(&mut self, place: Place, key: Key, content: &Value) -> Value {
        if let Key::Getter(name) = key {
            // It is a view: it may be an element or a list of them. Reads go through to those, and writes do not.
            let mut found = self.flatten(content, Reach::Content);
            // The object may delegate to one that it contains.
            for field in content.objects().filter_map(|inner| self.cell(inner, Key::Field(name))) {
                found.add(field);
            }
            if content.objects().any(|inner| self.heap.contains_key(&inner) || inner.is_input()) {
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
            if object.is_input() {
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
}

/// Whether objects of the sort have no such part that could be an object.
pub(super) fn lacks(sort: Option<Sort>, key: Key) -> bool {
    match sort {
        Some(Sort::Text) => true,
        Some(Sort::List | Sort::Table) => matches!(key, Key::Field(_)),
        _ => false,
    }
}
