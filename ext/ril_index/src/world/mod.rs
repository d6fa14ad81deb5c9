//! Everything that goals read, and that only edits change.

mod edits;
mod locations;
mod order;

pub use locations::Location;

use crate::index::{Callable, Entry, Index, Method, Place, Topic, UnitId};
use crate::libraries::{Libraries, is_library_unit};
use crate::loading::Loading;
use crate::namespace::Namespace;
use crate::outline::{Arity, Body, Call, Ducks, Expanded, Graph, Mark, Meaning, Require, Routine, Structure, Unit};
use crate::signatures::{Library, Resolver};
use crate::symbol::{ClassId, Side, Sym, Texts};
use order::Rank;
use ril_ir::Source;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

/// A clone shares nearly all, so it is quickly made.
#[derive(Clone, Default)]
pub struct World {
    /// Those of the project, by their absolute paths.
    pub files: BTreeMap<Vec<u8>, File>,
    /// The files outside the project in which macros have placed definitions, by their keys.
    pub other_sources: BTreeMap<Vec<u8>, Arc<Source>>,
    /// By `UnitId`.
    units: Vec<Option<Arc<Loaded>>>,
    /// The numbers that no unit has now.
    free: Vec<UnitId>,
    /// By the keys of the units, which survive edits.
    unit_ids: FxHashMap<Sym, UnitId>,
    /// Of the project alone.
    pub index: Arc<Index>,
    pub libraries: Arc<Libraries>,
    pub namespace: Arc<Namespace>,
    pub library: Arc<Library>,
    pub texts: Texts,
    pub contracts: Arc<ril_contracts::Contracts>,
    /// How many all units have.
    pub operations: usize,
    /// It goes by the numbers of files, so snapshots share it.
    loading: Arc<OnceLock<Loading>>,
    /// By `UnitId`.
    ranks: OnceLock<Vec<Rank>>,
}

#[derive(Clone)]
pub struct File {
    pub source: Arc<Source>,
    pub units: Vec<UnitId>,
    pub structure: Arc<Structure>,
    pub marks: Arc<Vec<Mark>>,
    pub requires: Arc<Vec<Require>>,
    pub expanded: Option<Arc<Expanded>>,
}

pub(crate) struct Loaded {
    unit: Unit,
    pub source: Arc<Source>,
    /// No question reaches most units, so these take no room until one does.
    graph: OnceLock<Box<Graph>>,
    ducks: OnceLock<Box<Ducks>>,
}

impl World {
    fn loaded(&self, id: UnitId) -> &Loaded {
        if is_library_unit(id) {
            return self.libraries.loaded(id);
        }
        self.units[id as usize].as_ref().expect("the goals of a unit are wiped with it")
    }

    pub fn unit(&self, id: UnitId) -> &Unit {
        &self.loaded(id).unit
    }

    pub fn body(&self, id: UnitId) -> &Body {
        &self.unit(id).body
    }

    pub fn routine(&self, callable: Callable) -> &Routine {
        &self.body(callable.unit).routines[callable.routine as usize]
    }

    /// Unlike `routine`, it mostly does not need the bodies of a library's file.
    pub fn arity(&self, callable: Callable) -> Arity {
        if is_library_unit(callable.unit) && callable.routine == 0 {
            return self.libraries.arity(callable.unit);
        }
        self.routine(callable).arity()
    }

    /// None if the operation is no call.
    pub fn call(&self, place: Place) -> Option<&Call> {
        self.body(place.unit).call(place.op)
    }

    /// All operations of the unit.
    pub fn places(&self, unit: UnitId) -> impl Iterator<Item = Place> + use<> {
        self.body(unit).ids().map(move |op| Place { unit, op })
    }

    /// None for a method of a single object, or of a class that is not known.
    pub fn owner(&self, method: &Method) -> Option<Side> {
        self.namespace.side_of(method.declaration.owner?)
    }

    pub fn graph(&self, id: UnitId) -> &Graph {
        self.loaded(id).graph.get_or_init(|| Box::new(Graph::new(self.body(id))))
    }

    pub fn ducks(&self, id: UnitId) -> &Ducks {
        self.loaded(id).ducks.get_or_init(|| Box::new(Ducks::new(self.body(id))))
    }

    pub fn source(&self, id: UnitId) -> &Arc<Source> {
        &self.loaded(id).source
    }

    pub fn is_same_file(&self, one: UnitId, other: UnitId) -> bool {
        if is_library_unit(one) && is_library_unit(other) {
            return self.libraries.file_number(one) == self.libraries.file_number(other);
        }
        !is_library_unit(one) && !is_library_unit(other) && Arc::ptr_eq(self.source(one), self.source(other))
    }

    /// Unlike `source`, it does not need the bodies of a library's file.
    pub fn path(&self, id: UnitId) -> &[u8] {
        if is_library_unit(id) { self.libraries.path(id) } else { &self.source(id).path }
    }

    /// Those of the project, and then those of its libraries.
    pub fn entries(&self, topic: Topic) -> impl Iterator<Item = &Entry> + Clone {
        self.index.entries(topic).iter().chain(self.libraries.index.entries(topic))
    }

    pub fn methods(&self, topic: Topic) -> impl Iterator<Item = &Method> {
        self.index.methods(topic).iter().chain(self.libraries.index.methods(topic))
    }

    pub fn all_methods(&self) -> impl Iterator<Item = &Method> {
        self.index.all_methods().chain(self.libraries.index.all_methods())
    }

    /// The names of the methods that the project and its libraries define in the sides themselves. Some come twice.
    pub fn method_names(&self, sides: &FxHashSet<Side>) -> Vec<Sym> {
        let owners = self.namespace.owners_of(sides);
        let mut names: Vec<Sym> =
            owners.iter().flat_map(|&owner| self.libraries.method_names(owner)).copied().collect();
        for method in self.index.all_methods() {
            if method.declaration.owner.is_some_and(|owner| owners.contains(&owner)) {
                names.push(method.declaration.name);
            }
        }
        names
    }

    pub fn unit_id(&self, key: Sym) -> Option<UnitId> {
        self.unit_ids.get(&key).copied().or_else(|| self.libraries.unit_id(key))
    }

    pub fn callable(&self, meaning: Meaning) -> Option<Callable> {
        let Meaning::Routine(key, routine) = meaning else { return None };
        Some(Callable { unit: self.unit_id(key)?, routine })
    }

    /// Whether what `target` defines may exist when `from` runs. It may, unless its file is a script that does not load
    /// the file of `from`. An edit that may change the answer gives [`Topic::Loading`](crate::index::Topic::Loading).
    pub fn may_load(&self, from: UnitId, target: UnitId) -> bool {
        if is_library_unit(from) || is_library_unit(target) {
            return !self.is_in_script(target);
        }
        self.loading().may_load(self.file_number(from), self.file_number(target))
    }

    pub fn is_in_script(&self, unit: UnitId) -> bool {
        !is_library_unit(unit) && self.loading().is_script(self.file_number(unit))
    }

    fn loading(&self) -> &Loading {
        self.loading.get_or_init(|| Loading::new(self))
    }

    pub fn resolver(&self) -> Resolver<'_> {
        Resolver { library: &self.library, namespace: &self.namespace }
    }

    /// What `value.class.name` gives.
    pub fn class_name(&self, side: Side) -> String {
        let namespace = &self.namespace;
        let of_module = if namespace.is_module(side.class) { ClassId::MODULE } else { ClassId::CLASS };
        namespace.name(if side.singleton { of_module } else { side.class }).to_owned()
    }

    /// `Cart#total` or `Cart.build`.
    pub fn method_name(&self, side: Side, name: Sym) -> String {
        format!("{}{}{}", self.namespace.name(side.class), if side.singleton { '.' } else { '#' }, &self.texts[name])
    }
}

impl Loaded {
    pub(crate) fn new(unit: Unit, source: Arc<Source>) -> Self {
        Self { unit, source, graph: OnceLock::new(), ducks: OnceLock::new() }
    }
}

// Threads share a snapshot.
const _: fn(&World) -> &(dyn Send + Sync) = |world| world;

impl Mark {
    pub fn place(self, file: &File) -> Place {
        Place { unit: file.units[self.unit as usize], op: self.op }
    }
}
