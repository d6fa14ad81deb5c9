//! The summaries of a library's files, and the bodies that questions have needed, kept on the disk between runs.
//!
//! A cache is disposable. An entry starts with a digest of all that its content was made from, and of that content.
//! One that does not match is made again, and one that cannot be written is done without.

use super::LibraryText;
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use xxhash_rust::xxh3::{Xxh3, xxh3_64};

type Digest = [u8; 16];

/// No entry is nearly so large. A file that is cannot be ours.
const MAX_BYTES: u64 = 256 << 20;

/// Tells the drafts of one process apart.
static DRAFTS: AtomicUsize = AtomicUsize::new(0);

/// The summaries of one library, or the bodies of one file.
pub struct CacheEntry {
    path: PathBuf,
    /// It has been given all that the content is made from.
    origin: Xxh3,
}

/// Where the bodies of one library's files are kept. The fields are those of [`CacheEntry::new`].
pub struct BodyCache {
    pub stem: PathBuf,
    pub build: Vec<u8>,
}

impl BodyCache {
    pub(super) fn entry(&self, text: &LibraryText) -> CacheEntry {
        CacheEntry::new(&self.stem, &self.build, std::slice::from_ref(text))
    }
}

impl CacheEntry {
    /// `build` differs between any two builds of ril. Each place where the library is installed has its own entry,
    /// whose path starts with `stem`.
    pub fn new(stem: &Path, build: &[u8], texts: &[LibraryText]) -> Self {
        let mut origin = Xxh3::new();
        let mut add = |part: &[u8]| {
            origin.update(&part.len().to_le_bytes());
            origin.update(part);
        };
        add(build);
        for text in texts {
            add(&text.path);
            add(&text.bytes);
            add(format!("{:?}", text.target).as_bytes());
        }
        let place = texts.first().map_or(0, |text| xxh3_64(&text.path));
        Self { path: stem.with_added_extension(format!("{place:016x}")), origin }
    }

    pub fn read<T: DeserializeOwned>(&self) -> Option<T> {
        // To open a pipe would wait for ever.
        if !fs::metadata(&self.path).is_ok_and(|found| found.is_file() && found.len() <= MAX_BYTES) {
            return None;
        }
        let mut content = Vec::new();
        File::open(&self.path).ok()?.read_to_end(&mut content).ok()?;
        let (digest, encoded) = content.split_first_chunk()?;
        if *digest != self.digest(encoded) {
            return None;
        }
        postcard::from_bytes(encoded).ok()
    }

    /// Readers see the old entry or the new one, whoever else is writing.
    pub fn write<T: Serialize>(&self, content: &T) {
        let Ok(encoded) = postcard::to_stdvec(content) else { return };
        let number = DRAFTS.fetch_add(1, Ordering::Relaxed);
        let draft = self.path.with_added_extension(format!("{}-{number}.draft", std::process::id()));
        if self.write_draft(&draft, &encoded).and_then(|()| fs::rename(&draft, &self.path)).is_err() {
            _ = fs::remove_file(&draft);
        }
    }

    fn write_draft(&self, draft: &Path, encoded: &[u8]) -> std::io::Result<()> {
        if let Some(folder) = draft.parent() {
            fs::create_dir_all(folder)?;
        }
        let mut file = File::create_new(draft)?;
        file.write_all(&self.digest(encoded))?;
        file.write_all(encoded)
    }

    fn digest(&self, encoded: &[u8]) -> Digest {
        let mut hasher = self.origin.clone();
        hasher.update(encoded);
        hasher.digest128().to_le_bytes()
    }
}
