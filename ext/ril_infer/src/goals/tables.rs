//! What goals look up again and again. None of it depends on an answer.

use super::declared::DeclaredCollection;
use super::lookup::{Definitions, Lookup};
use ril_index::index::Topic;
use ril_index::symbol::{Side, Sym};
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};
use std::hash::Hash;
use std::num::NonZeroU32;
use std::sync::Arc;

#[derive(Default)]
pub struct Tables {
    pub(super) definitions: Memo<Sym, Arc<Definitions>>,
    lookups: RefCell<FxHashMap<Sym, FxHashMap<Side, Arc<Lookup>>>>,
    /// The core class that stands for an unknown receiver, by the name and the number of arguments.
    pub(super) stand_ins: Memo<(Sym, u16), Option<Side>>,
    pub(super) gives_self: Memo<Sym, bool>,
    /// How many lookups and collections have been added.
    pub additions: Cell<usize>,
    collections: RefCell<Vec<DeclaredCollection>>,
    collection_ids: Memo<DeclaredCollection, NonZeroU32>,
}

pub(super) struct Memo<K, V>(RefCell<FxHashMap<K, V>>);

impl Tables {
    pub fn forget(&mut self, topic: Topic) {
        if let Topic::Methods(name) = topic {
            self.definitions.0.get_mut().remove(&name);
            self.lookups.get_mut().remove(&name);
        }
    }

    pub fn forget_lookups(&mut self) {
        self.definitions = Memo::default();
        self.lookups = RefCell::default();
    }

    pub(super) fn lookup(&self, receiver: Side, name: Sym) -> Option<Arc<Lookup>> {
        self.lookups.borrow().get(&name)?.get(&receiver).cloned()
    }

    pub(super) fn remember_lookup(&self, receiver: Side, name: Sym, lookup: Arc<Lookup>) {
        self.additions.update(|count| count + 1);
        self.lookups.borrow_mut().entry(name).or_default().insert(receiver, lookup);
    }

    pub(super) fn intern(&self, collection: DeclaredCollection) -> NonZeroU32 {
        self.collection_ids.get(collection.clone(), || {
            self.additions.update(|count| count + 1);
            let mut collections = self.collections.borrow_mut();
            collections.push(collection);
            NonZeroU32::MIN.saturating_add(collections.len() as u32 - 1)
        })
    }

    pub(super) fn collection(&self, id: NonZeroU32) -> DeclaredCollection {
        self.collections.borrow()[id.get() as usize - 1].clone()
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
