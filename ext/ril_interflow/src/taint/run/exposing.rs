//! Asks and tells the [`Exposure`](crate::taint::exposure::Exposure).

use super::Run;
use super::application::Inputs;
use crate::code::FunctionId;
use crate::taint::place::{Key, Place, Root};
use crate::taint::value::{Atom, Reach, Value};

impl Run<'_, '_> {
    /// Whether some caller may have put a taint or a closure at this input or into its elements.
    pub(super) fn is_exposed(&mut self, input: Place) -> bool {
        let analysis = &mut *self.analysis;
        if analysis.exposure.has_input(self.function, analysis.places.root_of(input)) {
            return true;
        }
        let mut place = input;
        while let Some((parent, key)) = analysis.places.parent(place) {
            if let Key::Field(name) | Key::Getter(name) = key {
                if analysis.exposure.has_field(name) {
                    return true;
                }
                if self.trusted.insert(name) {
                    analysis.exposure.note_trust(self.function, name);
                }
            }
            place = parent;
        }
        false
    }

    /// Whether the value or one of its elements may be a taint or a closure.
    pub(super) fn carries(&mut self, value: &Value) -> bool {
        self.atoms_within(value, Reach::Content).into_iter().any(|(atom, _)| match atom {
            Atom::Object(place) => place.is_input() && self.is_exposed(place),
            _ => atom != Atom::Fresh,
        })
    }

    /// Gives whether the callee has to run again for these inputs.
    pub(super) fn expose(&mut self, callee: FunctionId, inputs: &Inputs) -> bool {
        let parameters = inputs.parameters.iter().zip((0..).map(Root::Parameter));
        let mut is_new = false;
        for (value, root) in parameters.chain([(&inputs.this, Root::This)]) {
            if !self.analysis.exposure.has_input(callee, root) && self.carries(value) {
                self.analysis.exposure.add_input(callee, root);
                is_new = true;
            }
        }
        self.expose_fields();
        is_new
    }

    /// Looks at the fields of all objects, unless nothing has been written since the last time.
    fn expose_fields(&mut self) {
        if std::mem::replace(&mut self.growth_at_exposure, self.growth) == self.growth {
            return;
        }
        for (place, key) in std::mem::take(&mut self.unexposed_fields) {
            let (Key::Field(name) | Key::Getter(name)) = key else { continue };
            if self.analysis.exposure.has_field(name) {
                continue;
            }
            let places = &self.analysis.places;
            // The field's old value is no news, but what has been put into it is.
            let is_old = |atom| matches!(atom, Atom::Object(part) if places.parent(part) == Some((place, key)));
            let mut value = self.heap[&place][&key].only(|atom| !is_old(atom));
            for part in self.heap[&place][&key].only(is_old).objects() {
                let cells = self.heap.get(&part).into_iter().flatten();
                for (_, held) in cells.filter(|(inner, _)| !matches!(inner, Key::Field(_) | Key::Getter(_))) {
                    value.add(held);
                }
            }
            if self.carries(&value) {
                let readers = self.analysis.exposure.add_field(name);
                self.analysis.outdated.extend(readers);
            } else {
                self.unexposed_fields.push((place, key));
            }
        }
    }
}
