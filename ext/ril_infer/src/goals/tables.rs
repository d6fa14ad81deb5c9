//! What goals look up again and again. None of it depends on an answer.

use super::declared::Shape;
use super::lookup::{Definitions, Lookup};
use ril_index::index::Topic;
use ril_index::symbol::{Side, Sym};
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::hash::Hash;
use std::sync::Arc;

#[derive(Default)]
pub struct Tables {
    pub(super) definitions: Memo<Sym, Arc<Definitions>>,
    pub(super) lookups: RefCell<FxHashMap<Sym, FxHashMap<Side, Arc<Lookup>>>>,
    /// The core class that stands for an unknown receiver, by the name and the number of arguments.
    pub(super) stand_ins: Memo<(Sym, u16), Option<Side>>,
    pub(super) gives_self: Memo<Sym, bool>,
    /// How many lookups and shapes have been added.
    pub additions: std::cell::Cell<usize>,
    shapes: RefCell<Vec<Shape>>,
    shape_ids: Memo<Shape, u32>,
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
        (self.definitions, self.lookups) = Default::default();
    }

    /// From 1.
    pub(super) fn intern(&self, shape: Shape) -> u32 {
        self.shape_ids.get(shape.clone(), || {
            self.additions.update(|it| it + 1);
            self.shapes.borrow_mut().push(shape);
            self.shapes.borrow().len() as u32
        })
    }

    pub(super) fn shape(&self, id: u32) -> Option<Shape> {
        self.shapes.borrow().get((id as usize).checked_sub(1)?).cloned()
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
