//! What one script defines does not answer for code that never runs with it.

use super::lookup::Lookup;
use super::*;
use ril_index::outline::Op;

impl Solver<'_> {
    /// Whether what `target` defines at the top level may exist for the code of `from`.
    fn sees(&mut self, from: UnitId, target: UnitId) -> bool {
        if !self.is_solving_all() && self.world.is_same_file(from, target) {
            return true;
        }
        self.touch(Topic::Loading);
        self.world.may_load(from, target)
    }

    /// The same for a method of the owner. An object of a script's class may be handed to any file but another script.
    pub(super) fn sees_method(&mut self, from: UnitId, target: UnitId, owner: Option<Side>) -> bool {
        self.sees(from, target) || owner != Some(ClassId::OBJECT.instances()) && self.sees(target, from)
    }

    /// The lookup without the definitions that do not exist for the code of the unit.
    pub fn lookup_from(&mut self, from: UnitId, receiver: Side, name: Sym) -> Arc<Lookup> {
        let lookup = self.lookup(receiver, name);
        let mut is_seen = |definition: &Definition| self.sees_method(from, definition.unit, definition.side);
        if lookup.providers.iter().flat_map(|provider| &provider.definitions).all(&mut is_seen) {
            return lookup;
        }
        let mut providers = lookup.providers.clone();
        providers.retain_mut(|provider| {
            provider.definitions.retain(&mut is_seen);
            !provider.definitions.is_empty() || provider.origin.is_some()
        });
        Arc::new(Lookup { providers, gaps: lookup.gaps.clone(), is_partial: true })
    }

    /// Of the calls of the name, keeps those for which the method exists.
    pub(super) fn keep_those_that_see<T>(&mut self, method: Callable, name: Sym, sites: &mut Vec<(Place, T)>) {
        let owner = self.identity(method).and_then(|identity| identity.owner);
        sites.retain(|(site, _)| self.sees_method(site.unit, method.unit, owner));
        if self.routine(method).name == Some(name) && self.is_refined(method) {
            sites.retain(|&(site, _)| self.call(site).refinements.is_some());
        }
    }

    /// Whether the write of a constant of the holder may exist for the code of the unit.
    pub(super) fn sees_constant(&mut self, from: UnitId, write: Place, holder: Option<ClassId>) -> bool {
        holder != Some(ClassId::OBJECT) || self.sees(from, write.unit)
    }

    /// Whether `other` reads or writes the constant that `place` does. Both spell the name.
    pub fn is_same_constant(&mut self, place: Place, other: Place, name: Sym) -> bool {
        let holder = self.holder(place);
        if self.holder(other) != holder {
            return false;
        }
        if matches!(self.body(other.unit)[other.op], Op::SetConstant { .. }) {
            return self.sees_constant(place.unit, other, holder);
        }
        let mut writes = self.entries(Topic::Writes(name)).peekable();
        let is_seen_by_both = |write: &Entry| {
            self.sees_constant(place.unit, write.place, holder) && self.sees_constant(other.unit, write.place, holder)
        };
        writes.peek().is_none() || place.unit == other.unit || writes.any(is_seen_by_both)
    }

    /// Gives the value of a top-level constant if some of its writes do not exist for the read, and tells whether so.
    pub(super) fn constant_of_scripts(&mut self, read: Place, name: Sym, out: &mut Facts) -> bool {
        let writes = self.entries(Topic::Writes(name));
        if writes.clone().all(|write| self.sees(read.unit, write.place.unit)) {
            return false;
        }
        let mut is_written = false;
        for write in writes {
            if self.holder(write.place) == Some(ClassId::OBJECT) && self.sees(read.unit, write.place.unit) {
                is_written = true;
                self.include(Goal::Value(write.place, Context::ALL_RUNS), out);
            }
        }
        if !is_written {
            out.push(UNKNOWN);
        }
        true
    }

    /// Whether a top-level class or module exists for the code of the unit.
    pub(super) fn sees_module(&mut self, from: UnitId, class: ClassId, name: Sym) -> bool {
        if self.world.namespace.origin(class).is_some() {
            return true;
        }
        let mut writes = self.entries(Topic::Writes(name)).peekable();
        writes.peek().is_none() || writes.any(|write| self.sees(from, write.place.unit))
    }
}
