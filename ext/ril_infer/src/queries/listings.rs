//! The indexes as they are, by name.

use super::*;
use ril_index::index::{Topic, UnitId};
use ril_index::outline::{CallKind, MixinKind};
use ril_index::symbol::{ClassId, class_named, sym};

/// The name and the number of type parameters, and whether it is a module and its methods.
type CoreClass = ((String, usize), (bool, Vec<String>));

impl Query<'_> {
    /// `total` stands for every method of that name, and `Cart#total` or `Cart.build` for one class's.
    pub fn definitions(&self, name: &str) -> Vec<Location> {
        let world = self.world;
        sorted(
            self.declarations(name)
                .map(|it| world.locate(it.unit, world.unit(it.unit).name_spans[it.ordinal]))
                .collect(),
        )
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
        sorted(
            self.units(name)
                .flat_map(|unit| world.unit(unit).returns.iter().map(move |&it| world.locate(unit, it)))
                .collect(),
        )
    }

    pub fn yields(&self, name: &str) -> Vec<Location> {
        let places = self.units(name).flat_map(|unit| self.world.body(unit).ids().map(move |op| Place { unit, op }));
        let is_yield = |it: &Place| self.world.body(it.unit).call(it.op).is_some_and(|it| it.kind == CallKind::Yield);
        sorted(places.filter(is_yield).map(|it| self.world.location(it)).collect())
    }

    /// Those that the project's source opens.
    pub fn classes(&self) -> Vec<String> {
        let all = self.world.namespace.classes.values().filter(|it| it.is_in_source && !it.is_anonymous);
        let mut names: Vec<String> = all.map(|it| it.name.clone()).collect();
        names.sort_unstable();
        names
    }

    /// Those that the signatures of Ruby's core declare.
    pub fn core_classes(&self) -> Vec<CoreClass> {
        let (world, mut methods) = (self.world, rustc_hash::FxHashMap::<ClassId, Vec<String>>::default());
        for &(side, name) in world.library.members.keys() {
            methods.entry(side.class).or_default().push(world.method_name(side, name));
        }
        let core =
            world.namespace.classes.iter().filter(|it| it.1.signature == Some(ril_index::signatures::Origin::Core));
        core.map(|(id, it)| {
            (
                (it.name.clone(), self.arity(*id, types::Style::Signature)),
                (it.is_module, methods.remove(id).unwrap_or_default()),
            )
        })
        .collect()
    }

    /// None for a module, and if it is not known.
    pub fn superclass(&self, name: &str) -> Option<String> {
        let (namespace, class) = (&self.world.namespace, class_named(name));
        let ancestors = namespace.ancestors(class.instances());
        let is_named_class = |it: &ClassId| {
            *it != class && namespace.classes.get(it).is_some_and(|it| !it.is_module && !it.is_anonymous)
        };
        let parent = ancestors.iter().flatten().map(|it| it.class).find(is_named_class)?;
        (namespace.classes.get(&class)?.superclass != Some(None)).then(|| namespace.name(parent).to_owned())
    }

    /// `include`, `prepend` or `extend`, and the module.
    pub fn mixins(&self, name: &str) -> Vec<(&'static str, String)> {
        let namespace = &self.world.namespace;
        let all = namespace.classes.get(&class_named(name)).into_iter().flat_map(|it| &it.mixins);
        all.filter_map(|&(kind, singleton, module)| {
            Some((mixin_word(kind, singleton)?, namespace.name(module?).to_owned()))
        })
        .collect()
    }

    fn listed(&self, topic: Topic) -> Vec<Location> {
        sorted(self.world.index.entries(topic).iter().map(|it| self.world.location(it.place)).collect())
    }

    fn declarations(&self, name: &str) -> impl Iterator<Item = &ril_index::index::Method> {
        let (world, own) = (self.world, name.rsplit(['#', '.']).next().unwrap_or(name));
        world.index.methods(Topic::Methods(sym(own))).iter().filter(move |it| {
            let side = it.declaration.owner.and_then(|it| world.namespace.side_of(it));
            own == name || side.is_some_and(|side| world.method_name(side, it.declaration.name) == name)
        })
    }

    fn units(&self, name: &str) -> impl Iterator<Item = UnitId> {
        self.declarations(name)
            .filter_map(|it| self.world.callable(it.declaration.meaning))
            .filter(|it| it.routine == 0)
            .map(|it| it.unit)
    }
}

pub(super) fn mixin_word(kind: MixinKind, singleton: bool) -> Option<&'static str> {
    match (kind, singleton) {
        (MixinKind::ExtendIncluder, _) => None,
        (_, true) => Some("extend"),
        (MixinKind::Include, _) => Some("include"),
        (MixinKind::Prepend, _) => Some("prepend"),
    }
}
