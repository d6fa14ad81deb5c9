//! The places that name a method without calling it, such as `alias other name`, `public :name` and `method(:name)`.

use super::{Query, distinct};
use crate::goals::{Definition, UNKNOWN};
use ril_index::index::{Callable, Place, UnitId};
use ril_index::outline::{Meaning, MethodName};
use ril_index::symbol::{Side, Sym};
use ril_index::world::Location;

impl Query<'_> {
    /// Those that may mean one of the methods by that name.
    pub(super) fn namings(&mut self, methods: &[Callable], name: Sym) -> Vec<Location> {
        let world = self.world;
        let mut locations = Vec::new();
        for &unit in world.files.values().flat_map(|file| &file.units) {
            for naming in world.unit(unit).method_names.iter().filter(|naming| naming.name == name) {
                if !methods.is_empty() && self.may_mean(unit, naming, methods) {
                    locations.push(world.locate(unit, naming.span));
                }
            }
        }
        locations
    }

    /// As with a call, the name alone counts where the object is not known.
    fn may_mean(&mut self, unit: UnitId, naming: &MethodName, methods: &[Callable]) -> bool {
        let Some(sides) = self.sides_asked(unit, naming) else { return true };
        let definitions = self.definitions_found(&sides, naming.name);
        self.methods_defined(&definitions).iter().any(|found| methods.contains(found))
    }

    /// Those that one of the unit's namings means, as far as that is known.
    pub(super) fn named_definitions(&mut self, unit: UnitId, ordinal: usize) -> Vec<Definition> {
        let naming = &self.world.unit(unit).method_names[ordinal];
        let sides = self.sides_asked(unit, naming).unwrap_or_default();
        self.definitions_found(&sides, naming.name)
    }

    pub(super) fn methods_defined(&mut self, definitions: &[Definition]) -> Vec<Callable> {
        definitions.iter().flat_map(|definition| self.methods_meant(definition.side, definition.meaning)).collect()
    }

    /// A class may name a method that only those below it have.
    fn definitions_found(&mut self, sides: &[Side], name: Sym) -> Vec<Definition> {
        let mut found: Vec<Definition> = sides.iter().flat_map(|&side| self.nearest_definitions(side, name)).collect();
        if found.is_empty() {
            let below = sides.iter().flat_map(|&side| self.world.namespace.receivers(side));
            found.extend(below.flat_map(|&side| self.nearest_definitions(side, name)));
        }
        found
    }

    /// Where the method is looked up. None if that is not known.
    fn sides_asked(&mut self, unit: UnitId, naming: &MethodName) -> Option<Vec<Side>> {
        let Some(op) = naming.receiver else { return Some(vec![self.world.namespace.side_of(naming.owner?)?]) };
        self.renew_for_call();
        let receivers = self.value(Place { unit, op });
        let sides = distinct(receivers.iter().filter_map(|fact| fact.side()));
        (!receivers.contains(&UNKNOWN)).then_some(sides)
    }

    /// An `undef` names the method that it hides, so it is passed over.
    fn nearest_definitions(&mut self, side: Side, name: Sym) -> Vec<Definition> {
        let lookup = self.solver().lookup(side, name);
        let is_defined = |definition: &Definition| definition.meaning != Meaning::Undefined;
        let mut providers = lookup.providers.iter();
        let nearest =
            providers.find(|provider| provider.origin.is_some() || provider.definitions.iter().any(is_defined));
        nearest.map_or(Vec::new(), |provider| provider.definitions.clone())
    }
}
