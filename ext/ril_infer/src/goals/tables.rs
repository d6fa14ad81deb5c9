//! What goals look up again and again. None of it depends on an answer.

use super::call_groups::CallGroups;
use super::conduct::{Conduct, Form};
use super::declared::DeclaredCollection;
use super::lookup::{Definitions, Lookup};
use super::shortcuts::Shortcuts;
use ril_index::index::{Topic, UnitId};
use ril_index::namespace::Family;
use ril_index::outline::This;
use ril_index::signatures::Origin;
use ril_index::symbol::{ClassId, Side, Sym, is_setter};
use ril_index::world::World;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::cell::{Cell, OnceCell, RefCell};
use std::hash::{BuildHasher, Hash};
use std::num::NonZeroU32;
use std::sync::{Arc, Mutex, PoisonError};

#[derive(Default)]
pub struct Tables {
    pub(super) definitions: Memo<Sym, Arc<Definitions>>,
    pub(super) call_groups: Memo<Topic, Arc<CallGroups>>,
    pub(super) families: Memo<(Side, bool), Arc<Family>>,
    lookups: RefCell<FxHashMap<Sym, FxHashMap<Side, Arc<Lookup>>>>,
    /// The core class that stands for an unknown receiver, by the name and the number of arguments.
    pub(super) stand_ins: Memo<(Sym, u16), Option<Side>>,
    pub(super) core_iterators: Memo<Sym, bool>,
    pub(super) conducts: Memo<(Sym, Form), Conduct>,
    pub(super) shortcuts: Shortcuts,
    ancestors_of_collections: OnceCell<Vec<Side>>,
    homes: OnceCell<FxHashMap<ClassId, UnitId>>,
    writers: OnceCell<FxHashMap<Side, Vec<Sym>>>,
    /// How many lookups and collections have been added.
    pub additions: Cell<usize>,
    /// The two below are this thread's copies of its entries.
    shared_collections: SharedCollections,
    collections: Memo<NonZeroU32, Arc<DeclaredCollection>>,
    collection_ids: Memo<DeclaredCollection, NonZeroU32>,
}

type SharedCollections = Arc<Mutex<FxHashMap<NonZeroU32, DeclaredCollection>>>;

/// Tables for the threads that work on one snapshot. A collection has the same number in all of them.
#[derive(Default)]
pub struct TablePool {
    collections: SharedCollections,
    /// Those that no thread is using. They keep what they have worked out for the next one.
    idle: Mutex<Vec<Tables>>,
}

pub(super) struct Memo<K, V>(RefCell<FxHashMap<K, V>>);

impl TablePool {
    pub fn take(&self) -> Tables {
        let idle = self.idle.lock().unwrap_or_else(PoisonError::into_inner).pop();
        idle.unwrap_or_else(|| self.fresh())
    }

    pub fn fresh(&self) -> Tables {
        Tables { shared_collections: self.collections.clone(), ..Tables::default() }
    }

    pub fn give_back(&self, tables: Tables) {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner).push(tables);
    }
}

impl Tables {
    pub fn forget(&mut self, topic: Topic) {
        self.call_groups.0.get_mut().remove(&topic);
        if let Topic::Methods(name) = topic {
            self.call_groups.0.get_mut().remove(&Topic::Calls(name));
            self.definitions.0.get_mut().remove(&name);
            self.lookups.get_mut().remove(&name);
        }
    }

    pub fn forget_lookups(&mut self) {
        self.definitions = Memo::default();
        self.lookups = RefCell::default();
        self.call_groups = Memo::default();
        self.families = Memo::default();
    }

    pub(super) fn lookup(&self, receiver: Side, name: Sym) -> Option<Arc<Lookup>> {
        self.lookups.borrow().get(&name)?.get(&receiver).cloned()
    }

    pub(super) fn remember_lookup(&self, receiver: Side, name: Sym, lookup: Arc<Lookup>) {
        self.additions.update(|count| count + 1);
        self.lookups.borrow_mut().entry(name).or_default().insert(receiver, lookup);
    }

    /// The number comes from the content, so that it does not depend on which thread asks first.
    pub(super) fn intern(&self, collection: DeclaredCollection) -> NonZeroU32 {
        self.collection_ids.get(collection.clone(), || {
            self.additions.update(|count| count + 1);
            let mut shared = self.shared_collections.lock().unwrap_or_else(PoisonError::into_inner);
            let mut id = NonZeroU32::MIN.saturating_add(FxBuildHasher.hash_one(&collection) as u32 / 2);
            while *shared.entry(id).or_insert_with(|| collection.clone()) != collection {
                id = id.saturating_add(1);
            }
            id
        })
    }

    pub(super) fn collection(&self, id: NonZeroU32) -> Arc<DeclaredCollection> {
        self.collections
            .get(id, || Arc::new(self.shared_collections.lock().unwrap_or_else(PoisonError::into_inner)[&id].clone()))
    }

    /// All that gives methods to a closure, or to a generic class that a signature declares.
    pub(super) fn ancestors_of_collections(&self, world: &World) -> &[Side] {
        self.ancestors_of_collections.get_or_init(|| {
            let is_generic = |&class: &ClassId| {
                let declared = world.library.declared(class);
                declared.is_some_and(|declared| !declared.parameters.is_empty() && declared.origin != Origin::Gem)
            };
            let classes = world.namespace.classes.keys().copied().filter(is_generic).chain([
                ClassId::PROC,
                ClassId::ARRAY,
                ClassId::HASH,
            ]);
            let mut sides: Vec<Side> =
                classes.flat_map(|class| world.namespace.ancestors(class.instances()).to_vec()).flatten().collect();
            sides.sort_unstable();
            sides.dedup();
            sides
        })
    }

    /// The names such as `title=` that the project defines in the side itself. It is for a snapshot too.
    pub fn writers(&self, world: &World, side: Side) -> &[Sym] {
        let by_owner = self.writers.get_or_init(|| {
            let mut by_owner = FxHashMap::<Side, Vec<Sym>>::default();
            for method in world.index.all_methods() {
                let name = method.declaration.name;
                if is_setter(&world.texts[name])
                    && let Some(owner) = world.owner(method)
                {
                    by_owner.entry(owner).or_default().push(name);
                }
            }
            by_owner
        });
        by_owner.get(&side).map_or(&[], Vec::as_slice)
    }

    /// The first unit that belongs to each class. It is for a snapshot, which never changes.
    pub(super) fn homes(&self, world: &World) -> &FxHashMap<ClassId, UnitId> {
        self.homes.get_or_init(|| {
            let mut homes = FxHashMap::default();
            for unit in 0..world.unit_count() as UnitId {
                if let This::Instance(owner, _) = world.body(unit).routines[0].this
                    && let Some(class) = world.namespace.class_of(owner.opening)
                {
                    homes.entry(class).or_insert(unit);
                }
            }
            for method in world.libraries.index.all_methods() {
                if let Some(owner) = world.owner(method) {
                    homes
                        .entry(owner.class)
                        .and_modify(|home: &mut UnitId| *home = method.unit.min(*home))
                        .or_insert(method.unit);
                }
            }
            homes
        })
    }
}

impl<K: Eq + Hash, V: Clone> Memo<K, V> {
    pub fn get(&self, key: K, compute: impl FnOnce() -> V) -> V {
        if let Some(known) = self.0.borrow().get(&key) {
            return known.clone();
        }
        let value = compute();
        self.0.borrow_mut().insert(key, value.clone());
        value
    }
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}
