//! A row of items for each topic, which units add to and take from.

use super::{Entry, Method, Topic, UnitId};
use crate::outline::Declaration;
use rustc_hash::FxHashMap;

/// The items of one unit are adjacent in a row, in the order of its code. No row is empty.
#[derive(Clone)]
pub(super) struct Table<T>(FxHashMap<Topic, Vec<T>>);

pub(super) trait Item: Clone {
    fn unit(&self) -> UnitId;

    fn set_unit(&mut self, unit: UnitId);

    /// Whether an answer that has read the other stays true with this one.
    fn is_same_as(&self, other: &Self) -> bool;
}

impl<T: Item> Table<T> {
    pub fn row(&self, topic: Topic) -> &[T] {
        self.0.get(&topic).map_or(&[], Vec::as_slice)
    }

    pub fn rows(&self) -> impl Iterator<Item = (Topic, &[T])> {
        self.0.iter().map(|(&topic, items)| (topic, items.as_slice()))
    }

    /// Puts the new items of the unit in the place of its old ones, and adds the topics that differ to `changed`.
    pub fn replace(
        &mut self,
        unit: UnitId,
        mut old: Vec<(Topic, T)>,
        mut new: Vec<(Topic, T)>,
        changed: &mut Vec<Topic>,
    ) {
        // Most units are new, and then there is nothing to compare.
        if !old.is_empty() {
            old.sort_by_key(|&(topic, _)| topic);
            new.sort_by_key(|&(topic, _)| topic);
        }
        for before in old.chunk_by(|(one, _), (other, _)| one == other) {
            let (topic, _) = before[0];
            if !are_same(before, with_topic(&new, topic)) {
                changed.push(topic);
            }
            self.remove(unit, topic);
        }
        for (topic, item) in new {
            if with_topic(&old, topic).is_empty() {
                changed.push(topic);
            }
            self.0.entry(topic).or_default().push(item);
        }
    }

    pub fn add_shifted(&mut self, items: &[(Topic, T)], first: UnitId) {
        for (topic, item) in items {
            let mut shifted = item.clone();
            shifted.set_unit(first + item.unit());
            self.0.entry(*topic).or_default().push(shifted);
        }
    }

    fn remove(&mut self, unit: UnitId, topic: Topic) {
        let Some(row) = self.0.get_mut(&topic) else { return };
        row.retain(|item| item.unit() != unit);
        if row.is_empty() {
            self.0.remove(&topic);
        }
    }

    /// A hash table is walked in an order that depends on how it was filled, so the copy is filled by topic.
    pub fn renumbered(&self, renumber: impl Fn(UnitId) -> UnitId) -> Self {
        let mut rows: Vec<(Topic, Vec<T>)> = self.rows().map(|(topic, items)| (topic, items.to_vec())).collect();
        rows.sort_unstable_by_key(|&(topic, _)| topic);
        for (_, items) in &mut rows {
            for item in items.iter_mut() {
                item.set_unit(renumber(item.unit()));
            }
            items.sort_by_key(T::unit);
        }
        Self(rows.into_iter().collect())
    }
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self(FxHashMap::default())
    }
}

fn with_topic<T>(sorted: &[(Topic, T)], wanted: Topic) -> &[(Topic, T)] {
    let start = sorted.partition_point(|&(topic, _)| topic < wanted);
    let end = sorted.partition_point(|&(topic, _)| topic <= wanted);
    &sorted[start..end]
}

fn are_same<T: Item>(old: &[(Topic, T)], new: &[(Topic, T)]) -> bool {
    old.len() == new.len() && old.iter().zip(new).all(|((_, before), (_, after))| after.is_same_as(before))
}

impl Item for Entry {
    fn unit(&self) -> UnitId {
        self.place.unit
    }

    fn set_unit(&mut self, unit: UnitId) {
        self.place.unit = unit;
    }

    fn is_same_as(&self, other: &Self) -> bool {
        self == other
    }
}

impl Item for Method {
    fn unit(&self) -> UnitId {
        self.unit
    }

    fn set_unit(&mut self, unit: UnitId) {
        self.unit = unit;
    }

    /// A definition that has only moved is the same one.
    fn is_same_as(&self, other: &Self) -> bool {
        self.declaration == Declaration { op: self.declaration.op, ..other.declaration.clone() }
    }
}
