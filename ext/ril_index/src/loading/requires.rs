//! The files that a file may require.
//!
//! The load path is not known, so `require "shop/cart"` may load any file whose path ends so. A computed path is taken
//! to be put together from the strings of its file.

use super::{FileNumber, Located, folder_of, name_of, parts_of, without_rb};
use crate::outline::Require;
use ril_ir::{Id, Node, Program, Value};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

/// What a file that computes the paths that it loads says about them. It may load the files beside it, and those that
/// have one of its words as their name or as that of a folder.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ComputedRequire {
    /// The parts of its strings and symbols that could be paths.
    words: BTreeSet<Vec<u8>>,
    /// One starts with `**`, so all files below its folder may be meant.
    descends: bool,
}

impl ComputedRequire {
    pub(crate) fn of(program: &Program) -> Self {
        let mut found = Self::default();
        for id in program.subtree(Id::ROOT) {
            let Node::Literal { value: Value::String(text) | Value::Symbol(text) } = program[id] else { continue };
            let text: &[u8] = &program[text];
            if text.iter().any(u8::is_ascii_whitespace) {
                continue;
            }
            found.descends |= parts_of(text).find(|&part| part != b".") == Some(b"**");
            // A glob may list names, as in `{models,jobs}/*.rb`.
            let words = text.split(|byte| b"/{,}".contains(byte)).filter(|word| !word.is_empty());
            found.words.extend(words.map(|word| without_rb(word).to_vec()));
        }
        found
    }

    fn may_match(&self, own: &Located, other: &Located) -> bool {
        let folder = folder_of(own.path);
        let is_near = if self.descends { other.path.starts_with(folder) } else { folder_of(other.path) == folder };
        is_near || parts_of(without_rb(other.inner_path)).any(|part| self.words.contains(part))
    }
}

/// Whether the call loads files, but not as a plain `require`, `require_relative`, `load` or `autoload` does.
pub fn is_indirect_require(program: &Program, receiver: Option<Id>, name: &str) -> bool {
    let is_kernel =
        |id: Id| matches!(program[program.resolve(id)], Node::Constant { name, .. } if &program[name] == "Kernel");
    match name {
        "require" | "require_relative" | "load" => receiver.is_some_and(is_kernel),
        "require_dependency" | "require_all" | "require_rel" => true,
        _ => false,
    }
}

pub(super) struct Finder<'a> {
    files: &'a [Located<'a>],
    /// By the name of the file, without `.rb`.
    namesakes: FxHashMap<&'a [u8], Vec<FileNumber>>,
}

impl<'a> Finder<'a> {
    pub(super) fn new(files: &'a [Located<'a>]) -> Self {
        let mut namesakes = FxHashMap::<&[u8], Vec<FileNumber>>::default();
        for (number, file) in files.iter().enumerate() {
            namesakes.entry(without_rb(name_of(file.path))).or_default().push(number as FileNumber);
        }
        Self { files, namesakes }
    }

    pub(super) fn required_by(&self, own: &Located) -> Vec<FileNumber> {
        let mut found: Vec<FileNumber> = own.file.requires.iter().flat_map(|require| self.find(own, require)).collect();
        if let Some(computed) = &own.file.structure.computed_require {
            let numbers = 0..self.files.len() as FileNumber;
            found.extend(numbers.filter(|&number| computed.may_match(own, &self.files[number as usize])));
        }
        found
    }

    fn find(&self, own: &Located, require: &Require) -> Vec<FileNumber> {
        let feature = without_rb(require.feature.as_bytes());
        let Some(namesakes) = self.namesakes.get(name_of(feature)) else { return Vec::new() };
        let parts = |number: FileNumber| parts_of(without_rb(self.files[number as usize].path)).collect::<Vec<_>>();
        if require.is_relative {
            let wanted = normalise(parts_of(folder_of(own.path)).chain(parts_of(feature)));
            if let Some(&exact) = namesakes.iter().find(|&&number| parts(number) == wanted) {
                return vec![exact];
            }
            // The path may lead through a symbolic link.
            return namesakes.clone();
        }
        let ending = normalise(parts_of(feature));
        namesakes.iter().copied().filter(|&number| parts(number).ends_with(&ending)).collect()
    }
}

/// Without `.` and `..`.
fn normalise<'a>(parts: impl Iterator<Item = &'a [u8]>) -> Vec<&'a [u8]> {
    let mut kept = Vec::new();
    for part in parts {
        match part {
            b"." => {}
            b".." => kept.truncate(kept.len().saturating_sub(1)),
            _ => kept.push(part),
        }
    }
    kept
}
