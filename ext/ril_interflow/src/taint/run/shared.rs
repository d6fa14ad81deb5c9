//! What all code shares: constants, globals, class variables, and the instance variables of classes.
//!
//! Each holds one value for all times, in which the elements are not told apart. The objects in them have no identity,
//! so a field of one stands for the field of that name in all of them. That holds only in a small project, since
//! in a large one it would join many unrelated objects.

use super::Run;
use crate::taint::place::{Key, Place, Root};
use crate::taint::summary::Outlet;
use crate::taint::trace::Trace;
use crate::taint::value::{Atom, Reach, Value};
use ril_index::symbol::{Sym, sym};

/// It stands for the holder in the names of the fields of shared objects.
const ANY_OBJECT: Sym = sym("(shared object)");
/// A shared value keeps so many sources. Each new one makes all its readers run again.
const MAX_SOURCES: usize = 4;

impl Run<'_, '_> {
    pub(super) fn is_shared(&self, place: Place) -> bool {
        matches!(self.analysis.places.root_of(place), Root::Shared(_))
    }

    pub(super) fn is_module_object(&self, place: Place) -> bool {
        matches!(self.analysis.places.root_of(place), Root::Module(_))
    }

    /// A class or a module counts too.
    pub(super) fn is_global(&self, place: Place) -> bool {
        matches!(self.analysis.places.root_of(place), Root::Shared(_) | Root::Module(_))
    }

    pub(super) fn read_shared(&mut self, name: Sym) -> Value {
        let place = self.analysis.places.root(Root::Shared(name));
        let shared = self.analysis.shared.entry(name).or_default();
        shared.readers.insert(self.function);
        Value::of(Atom::Object(place)).with(&shared.value)
    }

    /// The part of a shared object, or of a class or a module.
    pub(super) fn read_global(&mut self, object: Place, key: Key) -> Value {
        let Some(name) = self.name_of_part(object, key) else { return Value::default() };
        match self.analysis.places.root_of(object) {
            Root::Shared(whole) if whole != name => self.read_shared(whole).taints().with(&self.read_shared(name)),
            // An unknown method of a class mostly gives a new object.
            Root::Module(_) if matches!(key, Key::Getter(_)) => {
                self.read_shared(name).only(|atom| atom.object().is_none())
            }
            _ => self.read_shared(name),
        }
    }

    pub(super) fn write_global(&mut self, object: Place, key: Key, value: &Value) {
        match (self.name_of_part(object, key), key.field()) {
            (_, Some(field)) if self.is_shared(object) => self.share_field(field, value),
            (Some(name), _) => self.write_shared(name, value),
            (None, _) => {}
        }
    }

    fn name_of_part(&self, object: Place, key: Key) -> Option<Sym> {
        match (self.analysis.places.root_of(object), key) {
            (Root::Module(module), Key::Field(name) | Key::Getter(name) | Key::Named(name)) => Some(module.and(name)),
            (Root::Module(module), Key::Hidden(number)) => Some(module.nth(number as usize)),
            (Root::Shared(_), Key::Field(name)) => Some(ANY_OBJECT.and(name)),
            (Root::Shared(whole), _) => Some(whole),
            _ => None,
        }
    }

    pub(super) fn write_shared(&mut self, name: Sym, value: &Value) {
        self.share_content(name, value);
        if self.analysis.is_small() {
            // Which fields an input has is not known here, so it is tainted as a whole if any is.
            let inputs = self
                .atoms_within(value, Reach::All)
                .into_iter()
                .filter(|(atom, _)| atom.object().is_some_and(|place| place.is_input()));
            let taints = self.flatten(&inputs.collect(), Reach::All);
            self.emit(Outlet::Shared(name), &taints);
        }
        let objects = self.atoms_within(value, Reach::All).into_iter().filter_map(|(atom, _)| atom.object());
        let cells = objects.filter_map(|object| self.heap.get(&object)).flatten();
        let fields: Vec<(Sym, Value)> = cells.filter_map(|(key, held)| Some((key.field()?, held.clone()))).collect();
        for (field, held) in fields {
            self.share_field(field, &held);
        }
    }

    fn share_field(&mut self, field: Sym, value: &Value) {
        let name = ANY_OBJECT.and(field);
        if self.analysis.is_small() {
            self.share_content(name, value);
        }
    }

    fn share_content(&mut self, name: Sym, value: &Value) {
        let mut kept = self.flatten(value, Reach::Content);
        for (atom, _) in self.atoms_within(value, Reach::Content) {
            match atom {
                Atom::Pattern(_) => _ = kept.insert(atom, Trace::NONE),
                Atom::Closure(block, captures) => _ = kept.insert(self.share_closure(block, captures), Trace::NONE),
                _ => {}
            }
        }
        self.emit(Outlet::Shared(name), &kept);
    }

    /// Sources have arrived, and the inputs are left to the callers.
    pub(super) fn emit(&mut self, outlet: Outlet, taints: &Value) {
        for (atom, trace) in taints.iter() {
            match (atom, outlet) {
                (Atom::Derived(..), _) => _ = self.summary.outlets.entry(outlet).or_default().insert(atom, trace),
                (Atom::Source(source), Outlet::Sink(sink)) => {
                    _ = self.analysis.found.entry((sink, source)).or_insert(trace)
                }
                (_, Outlet::Shared(name)) => {
                    let shared = self.analysis.shared.entry(name).or_default();
                    let is_full = atom.is_taint() && shared.value.taints().len() >= MAX_SOURCES;
                    if !is_full && shared.value.insert(atom, trace) {
                        self.analysis.outdated.extend(&shared.readers);
                    }
                }
                _ => {}
            }
        }
    }
}
