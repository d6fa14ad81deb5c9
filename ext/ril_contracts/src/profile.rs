//! What the dynamic calls of some files were given, and its file.

use crate::stored;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

const KIND: &str = "profile";

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Profile {
    /// Those that were loaded, by their paths from the folder that was profiled.
    pub files: BTreeMap<String, ProfiledFile>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ProfiledFile {
    pub digest: String,
    pub sites: Vec<Site>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Site {
    pub line: u32,
    /// None where Ruby tells only the line.
    pub column: Option<u32>,
    pub call: String,
    /// The arguments of each call.
    pub seen: BTreeSet<Vec<Value>>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Value {
    String(String),
    Symbol { symbol: String },
}

impl Profile {
    /// The error says what is wrong with the file.
    pub fn read(bytes: &[u8]) -> Result<Self, String> {
        stored::read(bytes, KIND)
    }

    pub fn write(&self) -> Vec<u8> {
        stored::write(self, KIND)
    }

    /// A later run of a file that has changed replaces the earlier ones.
    pub fn add(&mut self, path: String, later: ProfiledFile) {
        let earlier = self.files.remove(&path).filter(|it| it.digest == later.digest).unwrap_or_default();
        let mut sites = BTreeMap::<_, BTreeSet<_>>::new();
        for Site { line, column, call, seen } in earlier.sites.into_iter().chain(later.sites) {
            sites.entry((line, column, call)).or_default().extend(seen);
        }
        let sites = sites.into_iter().map(|((line, column, call), seen)| Site { line, column, call, seen }).collect();
        self.files.insert(path, ProfiledFile { digest: later.digest, sites });
    }
}
