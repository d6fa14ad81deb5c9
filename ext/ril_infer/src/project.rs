//! A project: its files, its signatures and its cache of goals, kept in step through edits.

use crate::Snapshot;
use crate::goals::{Goal, OnDemand, Tables};
use ril_index::libraries::{Libraries, LibraryFile, Missing};
use ril_index::namespace::Changes;
use ril_index::outline::Outline;
use ril_index::signatures::Catalog;
use ril_index::world::World;
use ril_ir::Source;
use std::collections::BTreeSet;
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
        }
    }

    /// Adds, replaces or removes a file, and gives what stood there.
    pub fn replace(&mut self, path: &[u8], outline: Option<Outline>) -> Option<Outline> {
        // A library that both require must not count as unused in between.
        if let Some(new) = &outline {
            self.catalog.add_requires(&new.requires);
        }
        let mut changed = Vec::new();
        let old = self.world.replace(path, outline, &mut changed);
        if let Some(old) = &old {
            self.catalog.remove_requires(&old.requires);
        }

        let old_structure = old.as_ref().map(|old| &old.structure);
        let new_structure = self.world.files.get(path).map(|file| &*file.structure);
        self.is_namespace_stale |= new_structure != old_structure;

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
        if std::mem::take(&mut self.is_namespace_stale) {
            match self.world.rebuild_namespace() {
                Changes::Topics(changed) => {
                    self.tables.forget_lookups();
                    self.engine.wipe(changed.into_iter().map(Goal::Atomic));
                }
                Changes::Everything => self.forget(),
            }
        }
    }

    pub fn snapshot(&mut self) -> Snapshot {
        self.refresh();
        Snapshot(self.world.snapshot())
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
