//! Which RBS files are in use: those of Ruby's core, those of each standard library that some file requires, those
//! of gems and of macros, and the project's own. They are merged in that order.

use super::folder::{Folder, children};
use super::{Library, Origin, Signatures, parse_file};
use crate::outline::Require;
use crate::symbol::Texts;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// Ruby 3.2 and later load these without being asked.
const ALWAYS_REQUIRED: [&str; 1] = ["set"];

const ERRATA: &str = include_str!("errata.rbs");

pub struct Catalog {
    core: Option<Folder>,
    /// By the name of the folder, such as `net-http`.
    libraries: BTreeMap<String, StandardLibrary>,
    gems: Vec<Folder>,
    described: Vec<Folder>,
    generated: Signatures,
    /// By their paths.
    project_files: BTreeMap<Vec<u8>, Signatures>,
    is_stale: bool,
}

struct StandardLibrary {
    folder: Folder,
    /// How often the files of the project require it.
    requires: usize,
}

impl Catalog {
    /// `bundled` is the folder of the rbs gem.
    pub fn new(bundled: Option<&Path>) -> Self {
        let mut libraries = BTreeMap::new();
        for path in bundled.map_or(Vec::new(), |root| children(&root.join("stdlib"))) {
            let Some(name) = path.file_name().and_then(|name| name.to_str()).map(str::to_owned) else { continue };
            let requires = usize::from(ALWAYS_REQUIRED.contains(&name.as_str()));
            libraries.insert(name, StandardLibrary { folder: Folder::new(path), requires });
        }
        let core = bundled.map(|root| Folder::new(root.join("core")));
        Self {
            core,
            libraries,
            gems: Vec::new(),
            described: Vec::new(),
            generated: Signatures::default(),
            project_files: BTreeMap::new(),
            is_stale: true,
        }
    }

    /// The folders with the signatures of gems, of which a later one wins.
    pub fn set_gem_folders(&mut self, folders: Vec<PathBuf>) {
        self.is_stale |= replace_folders(&mut self.gems, folders);
    }

    /// The folders with which macros describe libraries, and what they declare.
    pub fn set_of_macros(&mut self, folders: Vec<PathBuf>, declarations: &str) -> Result<(), String> {
        replace_folders(&mut self.described, folders);
        self.is_stale = true;
        self.generated = parse_file(declarations)?;
        Ok(())
    }

    /// Adds, replaces or removes an RBS file of the project. One that does not parse keeps its last good form.
    pub fn replace_file(&mut self, path: &[u8], text: Option<&str>) -> Result<(), String> {
        match text {
            Some(text) => self.project_files.insert(path.to_vec(), parse_file(text)?),
            None => self.project_files.remove(path),
        };
        self.is_stale = true;
        Ok(())
    }

    pub fn add_requires(&mut self, requires: &[Require]) {
        self.count_requires(requires, 1);
    }

    pub fn remove_requires(&mut self, requires: &[Require]) {
        self.count_requires(requires, -1);
    }

    fn count_requires(&mut self, requires: &[Require], change: isize) {
        for require in requires.iter().filter(|require| !require.is_relative) {
            let Some(library) = self.library_of(&require.feature) else { continue };
            let was_unused = library.requires == 0;
            library.requires = library.requires.saturating_add_signed(change);
            self.is_stale |= was_unused || library.requires == 0;
        }
    }

    /// `net/http` has a folder of its own, and `json/add/core` belongs to that of `json`.
    fn library_of(&mut self, feature: &str) -> Option<&mut StandardLibrary> {
        let name = feature.trim_end_matches(".rb").replace('/', "-");
        if self.libraries.contains_key(&name) {
            return self.libraries.get_mut(&name);
        }
        let (outermost, _) = name.split_once('-')?;
        self.libraries.get_mut(outermost)
    }

    pub fn is_stale(&self) -> bool {
        self.is_stale
    }

    /// Reads the folders that are wanted so far.
    pub fn read_folders(&mut self) {
        for (folder, _) in self.wanted_folders() {
            folder.contents();
        }
    }

    /// The files that are in use as one library, unless they are the same as last time. Their names go to `texts`.
    pub fn merge_if_changed(&mut self, texts: &mut Texts) -> Option<Library> {
        if !std::mem::take(&mut self.is_stale) {
            return None;
        }
        let mut library = Library::default();
        for (folder, origin) in self.wanted_folders() {
            for file in &mut folder.contents().files {
                texts.merge(std::mem::take(&mut file.texts));
                library.add(file, origin);
            }
        }
        let errata = parse_file(ERRATA).expect("the errata are valid RBS");
        library.amend(&errata);
        texts.merge(errata.texts);
        for file in self.described.iter_mut().flat_map(|folder| &mut folder.contents().files) {
            texts.merge(std::mem::take(&mut file.texts));
            library.add(file, Origin::Described);
        }
        texts.merge(std::mem::take(&mut self.generated.texts));
        library.add(&self.generated, Origin::Generated);
        for file in self.project_files.values_mut() {
            texts.merge(std::mem::take(&mut file.texts));
            library.add(file, Origin::Project);
        }
        Some(library)
    }

    /// In the order in which they are merged.
    fn wanted_folders(&mut self) -> impl Iterator<Item = (&mut Folder, Origin)> {
        let wanted = self.wanted_libraries();
        let core = self.core.iter_mut().map(|folder| (folder, Origin::Core));
        let libraries = self.libraries.iter_mut().filter(move |(name, _)| wanted.contains(*name));
        let libraries = libraries.map(|(_, library)| (&mut library.folder, Origin::StandardLibrary));
        let gems = self.gems.iter_mut().map(|folder| (folder, Origin::Gem));
        core.chain(libraries).chain(gems)
    }

    /// The standard libraries that the project requires or a gem depends on, and those that they depend on in turn.
    fn wanted_libraries(&mut self) -> BTreeSet<String> {
        let required = self.libraries.iter().filter(|(_, library)| library.requires > 0);
        let mut pending: Vec<String> = required.map(|(name, _)| name.clone()).collect();
        for folder in self.gems.iter_mut().chain(&mut self.described) {
            pending.extend_from_slice(&folder.contents().dependencies);
        }
        let mut wanted = BTreeSet::new();
        while let Some(name) = pending.pop() {
            if let Some(library) = self.libraries.get_mut(&name)
                && wanted.insert(name)
            {
                pending.extend_from_slice(&library.folder.contents().dependencies);
            }
        }
        wanted
    }
}

/// Gives whether they differ. One that stays listed is not read again.
fn replace_folders(folders: &mut Vec<Folder>, paths: Vec<PathBuf>) -> bool {
    if folders.iter().map(|folder| &folder.path).eq(&paths) {
        return false;
    }
    let mut earlier: BTreeMap<PathBuf, Folder> =
        folders.drain(..).map(|folder| (folder.path.clone(), folder)).collect();
    for path in paths {
        folders.push(earlier.remove(&path).unwrap_or_else(|| Folder::new(path)));
    }
    true
}
