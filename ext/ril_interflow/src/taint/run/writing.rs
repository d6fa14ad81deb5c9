//! Writing the parts of objects.

use super::Run;
use super::reading::lacks;
use crate::code::Sort;
use crate::taint::place::{Key, Place, Root};
use crate::taint::trace::Trace;
use crate::taint::value::{Atom, Reach, Value};

/// A part that holds so many atoms takes no more, but for its first taints.
const MAX_CELL_ATOMS: usize = 24;

impl Run<'_, '_> {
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
    pub(super) fn has_first_element(&self, list: Place) -> bool {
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
            self.growth += usize::from(place.is_input() || self.may_matter_later(value));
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
