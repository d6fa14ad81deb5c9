//! Which files may be loaded in one process.
//!
//! A script is a file that no other file requires or may require (`requires`), and that nothing loads by convention
//! (`conventions`). It runs only as the main program, so what it defines exists only for the files that it loads. Any
//! other file may be loaded with any file.

mod conventions;
mod requires;

pub use conventions::is_written_for_a_tool;
pub use requires::{ComputedRequire, is_indirect_require};

use crate::symbol::Texts;
use crate::world::{File, World};
use conventions::Convention;
use requires::Finder;
use std::sync::OnceLock;

/// The place of a file among those of the world.
type FileNumber = u32;

pub(crate) struct Loading {
    /// By `FileNumber`.
    files: Vec<Node>,
}

struct Node {
    convention: Option<Convention>,
    /// The other files that it may require.
    requires: Vec<FileNumber>,
    is_required: bool,
    /// For a script, by `FileNumber`: whether it may load that file.
    loaded: OnceLock<Vec<bool>>,
}

/// A file, and where it lies in the project.
struct Located<'a> {
    /// Absolute.
    path: &'a [u8],
    /// From the innermost folder that holds all files.
    inner_path: &'a [u8],
    file: &'a File,
}

impl Loading {
    pub(crate) fn new(world: &World) -> Self {
        let located = locate(world);
        let finder = Finder::new(&located);
        let mut files = Vec::with_capacity(located.len());
        for (number, file) in located.iter().enumerate() {
            let mut requires = finder.required_by(file);
            // `require "benchmark"` in benchmark.rb means another file.
            requires.retain(|&other| other as usize != number);
            let convention = Convention::of(file, &world.texts);
            files.push(Node { convention, requires, is_required: false, loaded: OnceLock::new() });
        }
        let required: Vec<FileNumber> = files.iter().flat_map(|file| &file.requires).copied().collect();
        for number in required {
            files[number as usize].is_required = true;
        }
        Self { files }
    }

    pub(crate) fn is_script(&self, number: FileNumber) -> bool {
        let file = &self.files[number as usize];
        file.convention.is_none() && !file.is_required
    }

    pub(crate) fn may_load(&self, from: FileNumber, target: FileNumber) -> bool {
        !self.is_script(target)
            || self.files[target as usize].loaded.get_or_init(|| self.loaded_by(target))[from as usize]
    }

    /// Once one file of the library is loaded, any other may be autoloaded.
    fn loaded_by(&self, script: FileNumber) -> Vec<bool> {
        let is_in_library = |number: &FileNumber| self.files[*number as usize].convention == Some(Convention::Library);
        let mut is_loaded = vec![false; self.files.len()];
        let mut has_library = false;
        let mut pending = vec![script];
        while let Some(number) = pending.pop() {
            if std::mem::replace(&mut is_loaded[number as usize], true) {
                continue;
            }
            pending.extend(&self.files[number as usize].requires);
            if is_in_library(&number) && !has_library {
                has_library = true;
                pending.extend((0..self.files.len() as FileNumber).filter(is_in_library));
            }
        }
        is_loaded
    }
}

/// Whether two versions of a file agree in all that [`Loading`] reads. None is a file that does not exist.
pub(crate) fn loads_alike(old: Option<&File>, new: Option<&File>, texts: &Texts) -> bool {
    let (Some(old), Some(new)) = (old, new) else { return old.is_none() && new.is_none() };
    old.source.path == new.source.path
        && old.requires == new.requires
        && old.structure.computed_require == new.structure.computed_require
        && conventions::defines_its_namesake(old, texts) == conventions::defines_its_namesake(new, texts)
}

/// In the order of their numbers.
fn locate(world: &World) -> Vec<Located<'_>> {
    let root = world.files.keys().map(|path| folder_of(path)).reduce(common_folder).unwrap_or_default();
    let mut all = Vec::new();
    for (path, file) in &world.files {
        let inner_path = path.strip_prefix(root).unwrap_or(path);
        all.push(Located { path, inner_path, file });
    }
    all
}

fn common_folder<'a>(one: &'a [u8], other: &'a [u8]) -> &'a [u8] {
    let shared = one.iter().zip(other).take_while(|(left, right)| left == right).count();
    folder_of(&one[..shared])
}

/// Up to and with the last slash.
fn folder_of(path: &[u8]) -> &[u8] {
    &path[..path.len() - name_of(path).len()]
}

/// After the last slash.
fn name_of(path: &[u8]) -> &[u8] {
    path.rsplit(|&byte| byte == b'/').next().unwrap_or(path)
}

fn without_rb(path: &[u8]) -> &[u8] {
    path.strip_suffix(b".rb").unwrap_or(path)
}

fn parts_of(path: &[u8]) -> impl Iterator<Item = &[u8]> {
    path.split(|&byte| byte == b'/').filter(|part| !part.is_empty())
}
