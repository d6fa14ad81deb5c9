//! The gems and the parts of the standard library that a project stands on.
//!
//! They are a frozen layer under the project, with an index of its own that no edit touches. A file is first known by
//! its [`Summary`] alone. Its bodies are made when a question needs one.

mod cache;
mod missing;
mod summary;

pub use cache::{BodyCache, CacheEntry};
pub use missing::Missing;
pub use summary::Summary;

use crate::index::{Index, UnitId};
use crate::outline::{Arity, Outline, Owner, Structure, Unit, library_outline_of};
use crate::symbol::Sym;
use crate::world::Loaded;
use ril_ir::Source;
use ril_lower::Target;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::{Arc, OnceLock};

/// The units of libraries are numbered from here, so they come after all those of the project.
const FIRST_UNIT: UnitId = 1 << 30;
/// Bodies are made on a stack of their own, since whoever first needs one may be a Fiber. It is address space only.
const STACK_BYTES: usize = 64 << 20;

#[derive(Default)]
pub struct Libraries {
    /// In the order of their paths, each with the number of its first unit.
    files: Vec<(Arc<LibraryFile>, UnitId)>,
    /// For each unit, the place of its file among those.
    file_numbers: Vec<u32>,
    unit_ids: FxHashMap<Sym, UnitId>,
    /// For each unit, that of its own routine.
    arities: Vec<Arity>,
    pub index: Index,
    method_names: OnceLock<FxHashMap<Owner, Vec<Sym>>>,
    words: FxHashSet<Sym>,
    pub missing: Missing,
}

pub struct LibraryFile {
    text: LibraryText,
    pub summary: Summary,
    cache: Option<Arc<BodyCache>>,
    units: OnceLock<Vec<Loaded>>,
}

/// The text is kept, so that bodies fit the summary whatever becomes of the file.
pub struct LibraryText {
    /// Absolute.
    pub path: Vec<u8>,
    pub bytes: Vec<u8>,
    pub target: Target,
}

pub fn is_library_unit(unit: UnitId) -> bool {
    unit >= FIRST_UNIT
}

impl Libraries {
    pub fn new(mut files: Vec<Arc<LibraryFile>>, missing: Missing) -> Self {
        files.sort_by(|one, other| one.path().cmp(other.path()));
        let mut libraries = Self { missing, ..Self::default() };
        for file in files {
            let first = FIRST_UNIT + libraries.file_numbers.len() as UnitId;
            for (id, &key) in (first..).zip(&file.summary.unit_keys) {
                libraries.unit_ids.insert(key, id);
                libraries.file_numbers.push(libraries.files.len() as u32);
            }
            libraries.index.add_shifted(&file.summary.entries, &file.summary.methods, first);
            libraries.arities.extend(&file.summary.arities);
            libraries.words.extend(&file.summary.words);
            libraries.files.push((file, first));
        }
        libraries
    }

    /// Whether some library defines, calls or spells a method of the name.
    pub fn has_word(&self, name: Sym) -> bool {
        self.words.contains(&name)
    }

    pub fn files(&self) -> impl ExactSizeIterator<Item = &LibraryFile> {
        self.files.iter().map(|(file, _)| &**file)
    }

    /// None if no library has the file, or if it does not parse.
    pub fn source(&self, path: &[u8]) -> Option<Arc<Source>> {
        let position = self.files.binary_search_by(|(file, _)| file.path().cmp(path)).ok()?;
        let (file, first) = &self.files[position];
        (!file.summary.unit_keys.is_empty()).then(|| self.loaded(*first).source.clone())
    }

    /// Of the unit's file, in bytes.
    pub fn file_size(&self, unit: UnitId) -> usize {
        self.files[self.file_number(unit) as usize].0.text.bytes.len()
    }

    pub(crate) fn structures(&self) -> impl Iterator<Item = &Structure> {
        self.files().map(|file| &file.summary.structure)
    }

    pub(crate) fn unit_id(&self, key: Sym) -> Option<UnitId> {
        self.unit_ids.get(&key).copied()
    }

    pub(crate) fn arity(&self, unit: UnitId) -> Arity {
        self.arities[(unit - FIRST_UNIT) as usize]
    }

    pub(crate) fn method_names(&self, owner: Owner) -> &[Sym] {
        let by_owner = self.method_names.get_or_init(|| {
            let mut by_owner = FxHashMap::<Owner, Vec<Sym>>::default();
            for method in self.index.all_methods() {
                if let Some(owner) = method.declaration.owner {
                    by_owner.entry(owner).or_default().push(method.declaration.name);
                }
            }
            by_owner
        });
        by_owner.get(&owner).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn file_number(&self, unit: UnitId) -> u32 {
        self.file_numbers[(unit - FIRST_UNIT) as usize]
    }

    pub(crate) fn path(&self, unit: UnitId) -> &[u8] {
        self.files[self.file_number(unit) as usize].0.path()
    }

    pub(crate) fn loaded(&self, unit: UnitId) -> &Loaded {
        let (file, first) = &self.files[self.file_number(unit) as usize];
        &file.units.get_or_init(|| stacker::grow(STACK_BYTES, || file.load()))[(unit - first) as usize]
    }
}

impl LibraryFile {
    pub fn new(text: LibraryText, summary: Summary, cache: Option<Arc<BodyCache>>) -> Self {
        Self { text, summary, cache, units: OnceLock::new() }
    }

    pub fn path(&self) -> &[u8] {
        &self.text.path
    }

    fn load(&self) -> Vec<Loaded> {
        let text = &self.text;
        let source = Arc::new(ril_lower::unparsed_source(&text.path, text.bytes.clone(), text.target));
        self.cached_units().into_iter().map(|unit| Loaded::new(unit, source.clone())).collect()
    }

    fn cached_units(&self) -> Vec<Unit> {
        let Some(cache) = &self.cache else { return self.text.units() };
        let entry = cache.entry(&self.text);
        entry.read().unwrap_or_else(|| {
            let units = self.text.units();
            entry.write(&units);
            units
        })
    }
}

impl LibraryText {
    /// A file that does not parse cannot be loaded either, and so declares nothing.
    pub fn summarize(&self) -> Summary {
        self.outline().map(Summary::of).unwrap_or_default()
    }

    fn outline(&self) -> Option<Outline> {
        let program = ril_lower::lower(&self.path, self.bytes.clone(), self.target).ok()?;
        Some(library_outline_of(&ril_flow::File::new(program), &self.path))
    }

    /// Nobody is handed the nodes of a library, so its units have no scopes.
    pub fn units(&self) -> Vec<Unit> {
        let Some(outline) = self.outline() else { return Vec::new() };
        outline.units.into_iter().map(Unit::without_nodes).collect()
    }
}
