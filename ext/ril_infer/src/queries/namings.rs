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
        sides.into_iter().any(|side| self.methods_found(side, naming.name).iter().any(|found| methods.contains(found)))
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
    fn methods_found(&mut self, side: Side, name: Sym) -> Vec<Callable> {
        let lookup = self.solver().lookup(side, name);
        let is_defined = |definition: &Definition| definition.meaning != Meaning::Undefined;
        let mut providers = lookup.providers.iter();
        let nearest =
            providers.find(|provider| provider.origin.is_some() || provider.definitions.iter().any(is_defined));
        let Some(nearest) = nearest else { return Vec::new() };
        let mut methods = Vec::new();
        for definition in &nearest.definitions {
            methods.extend(self.methods_meant(Some(nearest.side), definition.meaning));
        }
        methods
    }
}
