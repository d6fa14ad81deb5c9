//! The indexes as they are, by name.

use super::spelling::Style;
use super::{Query, sorted};
use ril_index::index::{Callable, Method, Place, Topic, UnitId};
use ril_index::outline::CallKind;
use ril_index::signatures::Origin;
use ril_index::symbol::{ClassId, class_named, sym};
use ril_index::world::Location;
use rustc_hash::FxHashMap;

/// The name and the number of type parameters, and whether it is a module and its methods.
type CoreClass = ((String, usize), (bool, Vec<String>));

impl Query<'_> {
    /// `total` stands for every method of that name, and `Cart#total` or `Cart.build` for one class's.
    pub fn definitions(&self, name: &str) -> Vec<Location> {
        sorted(self.methods_named(name).map(|method| self.world.name_location(method.unit, method.ordinal)))
    }

    pub fn calls(&self, name: &str) -> Vec<Location> {
        self.listed(Topic::Calls(sym(name)))
    }

    /// Of a constant, or of a variable that is not local.
    pub fn reads(&self, name: &str) -> Vec<Location> {
        self.listed(Topic::Reads(sym(name)))
    }

    pub fn writes(&self, name: &str) -> Vec<Location> {
        self.listed(Topic::Writes(sym(name)))
    }

    pub fn returns(&self, name: &str) -> Vec<Location> {
        let world = self.world;
        let returns_of = |unit| world.unit(unit).returns.iter().map(move |&span| world.locate(unit, span));
        sorted(self.units_named(name).flat_map(returns_of))
    }

    pub fn yields(&self, name: &str) -> Vec<Location> {
        let world = self.world;
        let is_yield = |place: &Place| world.call(*place).is_some_and(|call| call.kind == CallKind::Yield);
        let places = self.units_named(name).flat_map(|unit| world.places(unit));
        sorted(places.filter(is_yield).map(|place| world.location(place)))
    }

    /// Those that the project's source opens.
    pub fn classes(&self) -> Vec<String> {
        let opened = self.world.namespace.classes.values().filter(|class| class.is_in_source && !class.is_anonymous);
        let mut names: Vec<String> = opened.map(|class| class.name.clone()).collect();
        names.sort_unstable();
        names
    }

    /// Those that the signatures of Ruby's core declare.
    pub fn core_classes(&self) -> Vec<CoreClass> {
        let world = self.world;
        let mut methods = FxHashMap::<ClassId, Vec<String>>::default();
        for (&(side, name), (_, origin)) in &world.library.members {
            if *origin == Origin::Core {
                methods.entry(side.class).or_default().push(world.method_name(side, name));
            }
        }
        let mut all = Vec::new();
        for (&id, class) in &world.namespace.classes {
            if world.namespace.is_core(id) {
                let head = (class.name.clone(), self.type_parameter_count(id, Style::Signature));
                all.push((head, (class.is_module, methods.remove(&id).unwrap_or_default())));
            }
        }
        all
    }

    /// The nearest that has a name. None for a module, and if it is computed.
    pub fn superclass(&self, name: &str) -> Option<String> {
        self.world.namespace.superclass_name(class_named(name))
    }

    pub fn ancestors(&self, name: &str) -> Vec<String> {
        self.world.namespace.ancestor_names(class_named(name))
    }

    /// `include`, `prepend` or `extend`, and the module.
    pub fn mixins(&self, name: &str) -> Vec<(&'static str, String)> {
        let namespace = &self.world.namespace;
        let mixins = namespace.mixins(class_named(name));
        mixins.map(|(mixing, module)| (mixing.keyword(), namespace.name(module).to_owned())).collect()
    }

    fn listed(&self, topic: Topic) -> Vec<Location> {
        let locations = self.world.index.entries(topic).iter().map(|entry| self.world.location(entry.place));
        // What macros insert has empty spans.
        sorted(locations.filter(|location| location.span.start < location.span.end))
    }

    fn methods_named(&self, name: &str) -> impl Iterator<Item = &Method> {
        let world = self.world;
        let bare_name = name.rsplit(['#', '.']).next().unwrap_or(name);
        let full_name = |method: &Method| Some(world.method_name(world.owner(method)?, method.declaration.name));
        let namesakes =
            world.index.methods(Topic::Methods(sym(bare_name))).iter().filter(|method| !method.declaration.is_hook);
        namesakes.filter(move |method| bare_name == name || full_name(method).as_deref() == Some(name))
    }

    /// Of the methods that are written with `def`, and not as a block.
    fn units_named(&self, name: &str) -> impl Iterator<Item = UnitId> {
        let methods = self.methods_named(name).filter_map(|method| self.world.callable(method.declaration.meaning));
        methods.filter(|&method| method == Callable::method(method.unit)).map(|method| method.unit)
    }
}
