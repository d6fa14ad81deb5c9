//! Equal answers get one number, so that Ruby makes one object for them.

use rustc_hash::FxHashMap;
use std::hash::Hash;

/// The numbers count from 0.
pub struct Numbering<T> {
    numbers: FxHashMap<T, usize>,
    items: Vec<T>,
}

impl<T: Clone + Eq + Hash> Numbering<T> {
    pub fn number(&mut self, item: T) -> usize {
        *self.numbers.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() - 1
        })
    }

    pub fn get(&self, number: usize) -> Option<&T> {
        self.items.get(number)
    }
}

impl<T> Default for Numbering<T> {
    fn default() -> Self {
        Self { numbers: FxHashMap::default(), items: Vec::new() }
    }
}
