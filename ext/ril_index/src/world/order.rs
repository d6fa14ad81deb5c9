//! An order of units that depends on the code alone: by the path of the file, and then by the place in the file.
//!
//! The numbers of units in a live world depend on past edits. In a snapshot they follow this order.

use super::World;
use crate::index::{Place, UnitId};
use crate::libraries::is_library_unit;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::sync::{Arc, OnceLock};

/// Where a unit and its file stand in the order.
#[derive(Clone, Copy, Default)]
pub(super) struct Rank {
    file: u32,
    unit: UnitId,
}

impl World {
    /// A copy that later edits do not touch. Its units are numbered from 0 in the order of their files' paths and of
    /// their places in the file, so it is the same for any order of loading and any history of edits.
    pub fn snapshot(&self) -> World {
        let ranks = self.ranks();
        let renumber = |id: UnitId| ranks[id as usize].unit;
        let mut files = self.files.clone();
        let mut units = Vec::with_capacity(self.unit_count());
        let mut unit_ids = FxHashMap::with_capacity_and_hasher(self.unit_count(), Default::default());
        for id in files.values_mut().flat_map(|file| &mut file.units) {
            units.push(self.units[*id as usize].clone());
            unit_ids.insert(self.unit(*id).key, renumber(*id));
            *id = renumber(*id);
        }
        World {
            files,
            other_sources: self.other_sources.clone(),
            units,
            free: Vec::new(),
            unit_ids,
            index: Arc::new(self.index.renumbered(renumber)),
            namespace: self.namespace.clone(),
            library: self.library.clone(),
            texts: self.texts.clone(),
            contracts: self.contracts.clone(),
            operations: self.operations,
            libraries: self.libraries.clone(),
            loading: self.loading.clone(),
            ranks: OnceLock::new(),
        }
    }

    /// In a snapshot, the units are `0..unit_count()`.
    pub fn unit_count(&self) -> usize {
        self.units.len() - self.free.len()
    }

    /// The place of the unit's file among `files`. Those of libraries come after them.
    pub fn file_number(&self, unit: UnitId) -> u32 {
        self.rank(unit).file
    }

    /// With those of libraries.
    pub fn file_count(&self) -> usize {
        self.files.len() + self.libraries.files().len()
    }

    /// Sorts by how much of their paths they share with the unit, so that a pruned query has seen what matters most.
    /// Ties go by path and position, so the order depends neither on past edits nor on where the project lies.
    pub fn keep_nearest(&self, unit: UnitId, places: &mut Vec<Place>, count: usize) {
        let own_path = self.path(unit);
        let mut last_file = None;
        let mut shared_bytes = 0;
        let mut by_distance = Vec::with_capacity(places.len());
        for place in places.drain(..) {
            let rank = self.rank(place.unit);
            if last_file != Some(rank.file) {
                last_file = Some(rank.file);
                let bytes = self.path(place.unit).iter().zip(own_path);
                shared_bytes = bytes.take_while(|(one, other)| one == other).count();
            }
            by_distance.push(((Reverse(shared_bytes), rank.unit), place));
        }
        if count < by_distance.len() {
            by_distance.select_nth_unstable(count);
            by_distance.truncate(count);
        }
        by_distance.sort_unstable();
        places.extend(by_distance.into_iter().map(|(_, place)| place));
    }

    fn rank(&self, unit: UnitId) -> Rank {
        if is_library_unit(unit) {
            return Rank { file: self.files.len() as u32 + self.libraries.file_number(unit), unit };
        }
        self.ranks()[unit as usize]
    }

    fn ranks(&self) -> &[Rank] {
        self.ranks.get_or_init(|| {
            let mut ranks = vec![Rank::default(); self.units.len()];
            let mut next = 0;
            for (number, file) in self.files.values().enumerate() {
                for &id in &file.units {
                    ranks[id as usize] = Rank { file: number as u32, unit: next };
                    next += 1;
                }
            }
            ranks
        })
    }
}
