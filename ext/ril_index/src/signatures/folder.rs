//! A folder of RBS files on the disk, which is read when it is first wanted and then kept.

use super::{Signatures, manifest, parse_file};
use rustc_hash::FxHashSet;
use std::path::{Path, PathBuf};

pub(super) struct Folder {
    pub path: PathBuf,
    /// None until it is read.
    contents: Option<Contents>,
}

#[derive(Default)]
pub(super) struct Contents {
    /// In the order of their paths. One that cannot be read or parsed is left out, and what it declares is unknown.
    pub files: Vec<Signatures>,
    /// The libraries that its manifests name.
    pub dependencies: Vec<String>,
}

impl Folder {
    pub fn new(path: PathBuf) -> Self {
        Self { path, contents: None }
    }

    pub fn contents(&mut self) -> &mut Contents {
        self.contents.get_or_insert_with(|| {
            let mut contents = Contents::default();
            contents.read_folder(&self.path, &mut FxHashSet::default());
            contents
        })
    }
}

impl Contents {
    /// `visited` has the real paths of the folders so far, since a link may lead back to one.
    fn read_folder(&mut self, folder: &Path, visited: &mut FxHashSet<PathBuf>) {
        let Ok(real_path) = folder.canonicalize() else { return };
        if !visited.insert(real_path) {
            return;
        }
        for path in children(folder) {
            // Reading what is neither, such as a FIFO, may never end.
            if path.is_file() {
                self.read_file(&path);
            } else if path.is_dir() && !is_private(&path) {
                self.read_folder(&path, visited);
            }
        }
    }

    fn read_file(&mut self, path: &Path) {
        let is_manifest = path.ends_with("manifest.yaml");
        if !is_manifest && path.extension().is_none_or(|extension| extension != "rbs") {
            return;
        }
        let Ok(bytes) = std::fs::read(path) else { return };
        let text = String::from_utf8_lossy(&bytes);
        if is_manifest {
            self.dependencies.extend(manifest::dependencies(&text));
        } else if let Ok(signatures) = parse_file(&text) {
            self.files.push(signatures);
        }
    }
}

/// By the rule of RBS, a folder such as `_test` is not for the users of a library.
fn is_private(folder: &Path) -> bool {
    folder.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"_"))
}

/// Sorted, and empty for what is no folder.
pub(super) fn children(folder: &Path) -> Vec<PathBuf> {
    let Ok(entries) = folder.read_dir() else { return Vec::new() };
    let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths
}
