//! Which RBS files are in use: those of Ruby's core, those of each standard library that some file requires, and the
//! project's own. A bundled folder is read when it is first wanted, and then kept.

use super::{Library, Origin, Signatures, parse_file};
use crate::outline::Require;
use crate::symbol::Texts;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// Ruby 3.2 and later load these without being asked.
const ALWAYS_REQUIRED: [&str; 1] = ["set"];

const ERRATA: &str = include_str!("errata.rbs");

pub struct Catalog {
    core: Option<Folder>,
    /// By the name of the folder, such as `net-http`.
    libraries: BTreeMap<String, StandardLibrary>,
    /// By their paths.
    project_files: BTreeMap<Vec<u8>, Signatures>,
    is_stale: bool,
}

struct StandardLibrary {
    folder: Folder,
    /// How often the files of the project require it.
    requires: usize,
}

struct Folder {
    path: PathBuf,
    /// None until they are read.
    files: Option<Vec<Signatures>>,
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
        Self { core, libraries, project_files: BTreeMap::new(), is_stale: true }
    }

    /// Adds, replaces or removes an RBS file of the project. One that does not parse keeps its last good form.
    pub fn replace_file(&mut self, path: &[u8], text: Option<&str>) -> Result<(), String> {
        match text {
            Some(text) => self.project_files.insert(path.to_vec(), parse_file(text.trim_start_matches('\u{feff}'))?),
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

    /// Reads the folders that are wanted so far.
    pub fn read_folders(&mut self) {
        for (folder, _) in self.wanted_folders() {
            folder.files();
        }
    }

    /// The files that are in use as one library, unless they are the same as last time. Their names go to `texts`.
    pub fn merge_if_changed(&mut self, texts: &mut Texts) -> Option<Library> {
        if !std::mem::take(&mut self.is_stale) {
            return None;
        }
        let mut library = Library::default();
        for (folder, origin) in self.wanted_folders() {
            for file in folder.files() {
                texts.merge(std::mem::take(&mut file.texts));
                library.add(file, origin);
            }
        }
        let errata = parse_file(ERRATA).expect("the errata are valid RBS");
        library.amend(&errata);
        texts.merge(errata.texts);
        for file in self.project_files.values_mut() {
            texts.merge(std::mem::take(&mut file.texts));
            library.add(file, Origin::Project);
        }
        Some(library)
    }

    fn wanted_folders(&mut self) -> impl Iterator<Item = (&mut Folder, Origin)> {
        let core = self.core.iter_mut().map(|folder| (folder, Origin::Core));
        let required = self.libraries.values_mut().filter(|library| library.requires > 0);
        core.chain(required.map(|library| (&mut library.folder, Origin::StandardLibrary)))
    }
}

impl Folder {
    fn new(path: PathBuf) -> Self {
        Self { path, files: None }
    }

    fn files(&mut self) -> &mut [Signatures] {
        self.files.get_or_insert_with(|| signatures_below(&self.path))
    }
}

/// A bundled file that this parser cannot read is left out, and what it declares is then unknown.
fn signatures_below(folder: &Path) -> Vec<Signatures> {
    let mut all = Vec::new();
    for path in children(folder) {
        if path.extension().is_none_or(|extension| extension != "rbs") {
            all.extend(signatures_below(&path));
        } else if let Ok(text) = std::fs::read_to_string(&path)
            && let Ok(signatures) = parse_file(&text)
        {
            all.push(signatures);
        }
    }
    all
}

/// Sorted, and empty for what is no folder.
fn children(folder: &Path) -> Vec<PathBuf> {
    let Ok(entries) = folder.read_dir() else { return Vec::new() };
    let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths
}
