//! A project: its files, its signatures and its cache of goals, kept in step through edits.

use crate::Snapshot;
use crate::goals::{Goal, OnDemand, Tables};
use crate::macro_questions::Openings;
use ril_index::libraries::{Libraries, LibraryFile, Missing};
use ril_index::namespace::Changes;
use ril_index::outline::{MacroSite, Outline, Structure};
use ril_index::signatures::Catalog;
use ril_index::world::World;
use ril_ir::Source;
use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::Arc;

/// With more goals and lookups than this the cache starts again, which bounds its memory.
const MAX_CACHED: usize = 60_000;

pub struct Project {
    pub(crate) world: World,
    pub(crate) tables: Tables,
    pub(crate) engine: OnDemand,
    catalog: Catalog,
    is_namespace_stale: bool,
    /// Each file as it is without macros, by its key.
    pub(crate) written: BTreeMap<Vec<u8>, Written>,
    /// It is made when it is first needed after an edit.
    pub(crate) openings: OnceCell<Openings>,
    /// What the namespace was built from, for the files that have been replaced since.
    built_from: BTreeMap<Vec<u8>, Option<Arc<Structure>>>,
}

pub(crate) struct Written {
    structure: Arc<Structure>,
    pub sites: Vec<MacroSite>,
    /// Those of the sites that are no calls.
    pub openings: Vec<MacroSite>,
}

impl Project {
    /// `bundled` is the folder of the rbs gem.
    pub fn new(bundled: Option<PathBuf>) -> Self {
        Self {
            world: World::default(),
            tables: Tables::default(),
            engine: OnDemand::default(),
            catalog: Catalog::new(bundled.as_deref()),
            is_namespace_stale: true,
            written: BTreeMap::new(),
            openings: OnceCell::new(),
            built_from: BTreeMap::new(),
        }
    }

    /// Adds, replaces or removes a file. The outline is one without macros.
    pub fn replace(&mut self, path: &[u8], mut outline: Option<Outline>) {
        let sites = outline.as_mut().map(|outline| std::mem::take(&mut outline.macro_sites));
        self.swap(path, outline);
        self.openings.take();
        let structure = self.world.files.get(path).map(|file| file.structure.clone());
        self.is_namespace_stale |= structure != self.written.remove(path).map(|old| old.structure);
        if let Some((structure, sites)) = structure.zip(sites) {
            let openings = sites.iter().copied().filter(|site| site.name.is_none()).collect();
            self.written.insert(path.to_vec(), Written { structure, sites, openings });
        }
    }

    /// Puts another outline of a file in its place, as one with macros or a draft, and gives what stood there.
    pub fn swap(&mut self, path: &[u8], outline: Option<Outline>) -> Option<Outline> {
        if !self.built_from.contains_key(path) {
            self.built_from.insert(path.to_vec(), self.world.files.get(path).map(|file| file.structure.clone()));
        }
        // A library that both require must not count as unused in between.
        if let Some(new) = &outline {
            self.catalog.add_requires(&new.requires);
        }
        let mut changed = Vec::new();
        let old = self.world.replace(path, outline, &mut changed);
        if let Some(old) = &old {
            self.catalog.remove_requires(&old.requires);
        }

        if self.engine.size() == 0 {
            self.tables.forget_lookups();
        } else {
            for &topic in &changed {
                self.tables.forget(topic);
            }
            self.engine.wipe(changed.into_iter().map(Goal::Atomic));
        }
        old
    }

    /// The same for an RBS file of the project. One that does not parse keeps its last good form.
    pub fn replace_signatures(&mut self, path: &[u8], text: Option<&str>) -> Result<(), String> {
        self.catalog.replace_file(path, text)
    }

    pub fn set_macro_signatures(&mut self, folders: Vec<PathBuf>, declarations: &str) -> Result<(), String> {
        self.catalog.set_of_macros(folders, declarations)
    }

    /// A file outside the project, in which macros may place definitions.
    pub fn set_other_source(&mut self, key: &[u8], source: Source) {
        self.world.other_sources.insert(key.to_vec(), Arc::new(source));
    }

    /// Whether the classes must be resolved again because of what is written.
    pub fn is_outdated(&self) -> bool {
        self.is_namespace_stale || self.catalog.is_stale()
    }

    /// Ends some swaps. Until then, a file may lack what macros say of it without outdating the classes.
    pub fn compare_structures(&mut self) {
        for (path, old) in std::mem::take(&mut self.built_from) {
            self.is_namespace_stale |= old.as_ref() != self.world.files.get(&path).map(|file| &file.structure);
        }
    }

    /// Replaces the layer under the project.
    pub fn set_libraries(&mut self, files: Vec<Arc<LibraryFile>>, signature_folders: Vec<PathBuf>, missing: Missing) {
        self.catalog.set_gem_folders(signature_folders);
        for file in &files {
            self.catalog.add_requires(&file.summary.requires);
            self.world.texts.add_all(&file.summary.texts);
        }
        for file in self.world.libraries.files() {
            self.catalog.remove_requires(&file.summary.requires);
        }
        self.world.libraries = Arc::new(Libraries::new(files, missing));
        self.is_namespace_stale = true;
        self.forget();
    }

    /// What the project's files require by the load path. Sorted, and each once.
    pub fn features(&self) -> Vec<String> {
        let requires = self.world.files.values().flat_map(|file| file.requires.iter());
        let features = requires.filter(|require| !require.is_relative).map(|require| require.feature.as_str());
        features.collect::<BTreeSet<&str>>().into_iter().map(str::to_owned).collect()
    }

    pub fn set_contracts(&mut self, contracts: ril_contracts::Contracts) {
        self.world.contracts = Arc::new(contracts);
        self.is_namespace_stale = true;
        self.forget();
    }

    /// Reads the signatures that the files so far call for, which the next query would otherwise do.
    pub fn read_signatures(&mut self) {
        self.catalog.read_folders();
    }

    /// Brings what is derived from all files up to date. Every query starts with it.
    pub(crate) fn refresh(&mut self) {
        if self.engine.size() + self.tables.additions.get() > MAX_CACHED {
            self.forget();
        }
        if let Some(library) = self.catalog.merge_if_changed(&mut self.world.texts) {
            self.world.library = Arc::new(library);
            self.is_namespace_stale = true;
            self.forget();
        }
        self.compare_structures();
        if std::mem::take(&mut self.is_namespace_stale) {
            self.openings.take();
            match self.world.rebuild_namespace() {
                Changes::Topics(changed) => {
                    self.tables.forget_lookups();
                    self.engine.wipe(changed.into_iter().map(Goal::Atomic));
                }
                Changes::Everything => self.forget(),
            }
        }
    }

    /// The slow part of taking it is left to whoever solves it, so that no question waits for that.
    pub fn snapshot(&mut self) -> Snapshot {
        self.refresh();
        Snapshot(self.world.clone())
    }

    /// Drops every cached answer.
    pub fn forget(&mut self) {
        self.engine = OnDemand::default();
        self.tables = Tables::default();
    }

    pub fn source(&self, path: &[u8]) -> Option<Arc<Source>> {
        let of_library = || self.world.libraries.source(path);
        self.world.files.get(path).map(|file| file.source.clone()).or_else(of_library)
    }

    /// Each feature that the file requires, and whether it starts at the folder of the file.
    pub fn requires(&self, path: &[u8]) -> Vec<(String, bool)> {
        let Some(file) = self.world.files.get(path) else { return Vec::new() };
        file.requires.iter().map(|require| (require.feature.clone(), require.is_relative)).collect()
    }
}
