//! A project: its files, its signatures and its cache of goals, kept in step through edits.

use crate::goals::{Engine, Goal, Tables};
use ril_index::index::Topic;
use ril_index::namespace::Namespace;
use ril_index::outline::{Outline, Require};
use ril_index::signatures::{Library, Origin, Signatures, parse_file};
use ril_index::world::World;
use ril_ir::Source;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Ruby 3.2 and later load these without being asked.
const ALWAYS_REQUIRED: [&str; 1] = ["set"];

/// With more goals and lookups than this the cache starts again, which bounds its memory.
const MAX_CACHED: usize = 60_000;

pub struct Project {
    pub(crate) world: World,
    pub(crate) tables: Tables,
    pub(crate) engine: Engine,
    /// The folder of the rbs gem.
    bundled: Option<PathBuf>,
    /// By their origin and their folder or file.
    signatures: BTreeMap<(Origin, Vec<u8>), Vec<Signatures>>,
    /// How many files require each library that the rbs gem has signatures for.
    libraries: BTreeMap<String, usize>,
    is_namespace_stale: bool,
    are_signatures_stale: bool,
}

impl Project {
    pub fn new(bundled: Option<PathBuf>) -> Self {
        let folders = bundled.iter().flat_map(|it| it.join("stdlib").read_dir()).flatten().flatten();
        let names = folders.filter_map(|it| it.file_name().into_string().ok());
        let libraries = names.map(|name| (name.clone(), usize::from(ALWAYS_REQUIRED.contains(&&*name)))).collect();
        let (world, tables, engine, signatures) = Default::default();
        Self {
            world,
            tables,
            engine,
            bundled,
            signatures,
            libraries,
            is_namespace_stale: true,
            are_signatures_stale: true,
        }
    }

    /// Adds, replaces or removes a file, and gives what stood there.
    pub fn replace(&mut self, path: &[u8], outline: Option<Outline>) -> Option<Outline> {
        let mut changed = Vec::new();
        outline.iter().for_each(|it| self.count_libraries(&it.requires, 1));
        let old = self.world.replace(path, outline, &mut changed);
        old.iter().for_each(|it| self.count_libraries(&it.requires, -1));
        self.is_namespace_stale |=
            self.world.files.get(path).map(|it| &*it.structure) != old.as_ref().map(|it| &it.structure);
        if self.engine.size() > 0 {
            changed.iter().for_each(|&topic| self.tables.forget(topic));
            self.engine.wipe(changed.into_iter().map(Goal::Atomic));
        } else {
            self.tables.forget_lookups();
        }
        old
    }

    /// The same for an RBS file of the project. One that does not parse keeps its last good form.
    pub fn replace_signatures(&mut self, path: &[u8], text: Option<&str>) -> Result<(), String> {
        match text.map(|it| parse_file(it.trim_start_matches('\u{feff}'))).transpose()? {
            Some(parsed) => self.signatures.insert((Origin::Project, path.to_vec()), vec![parsed]),
            None => self.signatures.remove(&(Origin::Project, path.to_vec())),
        };
        self.are_signatures_stale = true;
        Ok(())
    }

    pub fn set_contracts(&mut self, contracts: ril_contracts::Contracts) {
        self.world.contracts = Arc::new(contracts);
        self.is_namespace_stale = true;
        self.forget();
    }

    /// Reads the signatures that the files so far call for, which the next query would otherwise do.
    pub fn read_signatures(&mut self) {
        for (origin, folder) in self.wanted_folders() {
            let key = (origin, folder.as_os_str().as_encoded_bytes().to_vec());
            if let Some(root) = &self.bundled {
                self.signatures.entry(key).or_insert_with(|| signatures_below(&root.join(folder)));
            }
        }
    }

    fn wanted_folders(&self) -> Vec<(Origin, PathBuf)> {
        let used = self.libraries.iter().filter(|it| *it.1 > 0);
        let used = used.map(|it| (Origin::StandardLibrary, Path::new("stdlib").join(it.0)));
        [(Origin::Core, "core".into())].into_iter().chain(used).collect()
    }

    fn count_libraries(&mut self, requires: &[Require], change: isize) {
        for require in requires.iter().filter(|it| !it.is_relative) {
            let name = require.feature.trim_end_matches(".rb").replace('/', "-");
            let within = name.split_once('-').map(|it| it.0).filter(|_| !self.libraries.contains_key(&name));
            if let Some(count) = self.libraries.get_mut(within.unwrap_or(&name)) {
                let was_unused = *count == 0;
                *count = count.saturating_add_signed(change);
                self.are_signatures_stale |= was_unused || *count == 0;
            }
        }
    }

    /// Brings what is derived from all files up to date. Every query starts with it.
    pub(crate) fn refresh(&mut self) {
        if self.engine.size() + self.tables.additions.get() > MAX_CACHED {
            self.forget();
        }
        let are_signatures_new = std::mem::take(&mut self.are_signatures_stale);
        if are_signatures_new {
            self.merge_signatures();
        }
        if std::mem::take(&mut self.is_namespace_stale) || are_signatures_new {
            let world = &mut self.world;
            let structures: Vec<_> = world.files.values().map(|it| &*it.structure).collect();
            let new = Namespace::new(&structures, &world.library, &world.contracts, &world.texts);
            let old = std::mem::replace(&mut world.namespace, Arc::new(new));
            self.tables.forget_lookups();
            match differences(&old, &world.namespace).filter(|_| !are_signatures_new) {
                Some(changed) => self.engine.wipe(changed.into_iter().map(Goal::Atomic)),
                None => self.forget(),
            }
        }
    }

    /// Drops every cached answer.
    pub fn forget(&mut self) {
        (self.engine, self.tables) = Default::default();
    }

    pub fn source(&self, path: &[u8]) -> Option<Arc<Source>> {
        self.world.files.get(path).map(|it| it.source.clone())
    }

    /// Each feature that the file requires, and whether it starts at the folder of the file.
    pub fn requires(&self, path: &[u8]) -> Vec<(String, bool)> {
        let all = self.world.files.get(path).into_iter().flat_map(|it| it.requires.iter());
        all.map(|it| (it.feature.clone(), it.is_relative)).collect()
    }

    fn merge_signatures(&mut self) {
        self.read_signatures();
        let wanted = self.wanted_folders();
        let mut library = Library::default();
        for (name, files) in &mut self.signatures {
            if name.0 == Origin::Project || wanted.iter().any(|it| it.1.as_os_str().as_encoded_bytes() == name.1) {
                files.iter_mut().for_each(|it| self.world.texts.merge(std::mem::take(&mut it.texts)));
                files.iter().for_each(|it| library.add(it, name.0));
            }
        }
        self.world.library = Arc::new(library);
    }
}

/// A bundled file that this parser cannot read is left out, and what it declares is then unknown.
fn signatures_below(folder: &Path) -> Vec<Signatures> {
    let mut paths: Vec<PathBuf> = folder.read_dir().into_iter().flatten().flatten().map(|it| it.path()).collect();
    paths.sort();
    let read = |path: &PathBuf| match path.extension().is_some_and(|it| it == "rbs") {
        true => std::fs::read_to_string(path).ok().and_then(|text| parse_file(&text).ok()).into_iter().collect(),
        false => signatures_below(path),
    };
    paths.iter().flat_map(read).collect()
}

/// The topics that differ, or None if a class that stays has changed, on which any goal may have relied.
fn differences(old: &Namespace, new: &Namespace) -> Option<Vec<Topic>> {
    let mut changed = Vec::new();
    for (one, other) in [(old, new), (new, old)] {
        for (id, class) in &one.classes {
            match other.classes.get(id) {
                Some(same) if same == class => {}
                Some(_) => return None,
                None => {
                    let ancestors = [id.instances(), id.itself()].map(|side| one.ancestors(side));
                    changed
                        .extend(ancestors.iter().flat_map(|it| it.iter().flatten()).map(|&it| Topic::Descendants(it)));
                }
            }
        }
        for (&name, _) in one.constants.iter().filter(|(name, holders)| other.constants.get(name) != Some(holders)) {
            changed.extend([Topic::Constant(name), Topic::ConstantNames]);
        }
    }
    let is_kept = |(key, opened)| new.openings.get(key).map_or(!new.unresolved.contains(key), |it| it == opened);
    let stay_unknown = old.unresolved.iter().all(|it| !new.openings.contains_key(it));
    (old.object_mixins == new.object_mixins && stay_unknown && old.openings.iter().all(is_kept)).then_some(changed)
}
