//! How a world takes an edit. A unit keeps its number as long as it keeps its key, and its topics change only if its
//! body does.

use super::{File, Loaded, World};
use crate::index::{Topic, UnitId};
use crate::loading::loads_alike;
use crate::namespace::{Changes, Namespace};
use crate::outline::{Outline, Structure, Unit};
use crate::symbol::{Sym, Texts};
use ril_ir::Source;
use rustc_hash::FxHashMap;
use std::sync::Arc;

impl World {
    /// Puts the outline in the place of the file's old one, which it gives back. The topics that may change are
    /// added to `changed`, but for those of the namespace.
    pub fn replace(&mut self, path: &[u8], outline: Option<Outline>, changed: &mut Vec<Topic>) -> Option<Outline> {
        self.ranks.take();
        let old_file = self.files.remove(path);
        let old_ids = old_file.as_ref().map_or(&[][..], |file| &file.units);
        let old_units: Vec<Unit> = old_ids.iter().map(|&id| self.unload(id)).collect();

        let mut unmatched: FxHashMap<Sym, &Unit> = old_units.iter().map(|unit| (unit.key, unit)).collect();
        if let Some(outline) = outline {
            self.texts.merge(outline.texts);
            let mut units = Vec::with_capacity(outline.units.len());
            for unit in outline.units {
                let earlier = unmatched.remove(&unit.key);
                units.push(self.load(unit, earlier, &outline.source, changed));
            }
            let file = File {
                source: outline.source,
                units,
                structure: Arc::new(outline.structure),
                marks: Arc::new(outline.marks),
                requires: Arc::new(outline.requires),
                expanded: outline.expanded,
            };
            self.files.insert(path.to_vec(), file);
        }
        for unit in unmatched.into_values() {
            self.retire(unit, changed);
        }
        if !loads_alike(old_file.as_ref(), self.files.get(path), &self.texts) {
            self.loading = Arc::default();
            changed.push(Topic::Loading);
        }
        Some(old_file?.into_outline(old_units))
    }

    /// Resolves the classes and constants anew, from the files, the library and the contracts as they are now.
    pub fn rebuild_namespace(&mut self) -> Changes {
        let structures: Vec<&Structure> = self.files.values().map(|file| &*file.structure).collect();
        let namespace = Namespace::new(&structures, &self.libraries, &self.library, &self.contracts, &self.texts);
        let changes = namespace.changes_since(&self.namespace);
        self.namespace = Arc::new(namespace);
        changes
    }

    /// Takes the unit out, but leaves its number and its entries for a unit of the same key.
    fn unload(&mut self, id: UnitId) -> Unit {
        let loaded = self.units[id as usize].take().expect("the units of a file are loaded");
        self.operations -= loaded.unit.body.ops.len();
        // It is copied only if a snapshot still holds it.
        Arc::try_unwrap(loaded).map_or_else(|shared| shared.unit.clone(), |own| own.unit)
    }

    fn load(&mut self, unit: Unit, earlier: Option<&Unit>, source: &Arc<Source>, changed: &mut Vec<Topic>) -> UnitId {
        let id = match earlier {
            Some(_) => self.unit_ids[&unit.key],
            None => self.unused_id(),
        };
        let old_body = earlier.map(|earlier| &earlier.body);
        if old_body != Some(&unit.body) {
            Arc::make_mut(&mut self.index).replace(id, old_body, Some(&unit.body), changed);
            changed.push(Topic::Unit(id));
        }
        self.operations += unit.body.ops.len();
        self.unit_ids.insert(unit.key, id);
        self.units[id as usize] = Some(Arc::new(Loaded::new(unit, source.clone())));
        id
    }

    fn unused_id(&mut self) -> UnitId {
        self.free.pop().unwrap_or_else(|| {
            self.units.push(None);
            (self.units.len() - 1) as UnitId
        })
    }

    /// Drops the entries of an unloaded unit, and frees its number.
    fn retire(&mut self, unit: &Unit, changed: &mut Vec<Topic>) {
        let Some(id) = self.unit_ids.remove(&unit.key) else { return };
        Arc::make_mut(&mut self.index).replace(id, Some(&unit.body), None, changed);
        changed.push(Topic::Unit(id));
        self.free.push(id);
    }
}

impl File {
    /// Its texts stay in the world.
    fn into_outline(self, units: Vec<Unit>) -> Outline {
        Outline {
            source: self.source,
            units,
            structure: Arc::unwrap_or_clone(self.structure),
            marks: Arc::unwrap_or_clone(self.marks),
            requires: Arc::unwrap_or_clone(self.requires),
            macro_sites: Vec::new(),
            expanded: self.expanded,
            texts: Texts::default(),
        }
    }
}
