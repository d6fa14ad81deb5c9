//! Reads the files of libraries, and puts them under a project. Ruby decides which those are.

use super::{Project, Shared, WHOLE_PROJECT};
use crate::errors::catch_panic;
use crate::program::read_target;
use crate::records::{field, list, record};
use crate::reply::{Reply, array_of};
use crate::values::{bytes_of, utf8};
use magnus::prelude::*;
use magnus::{Error, RArray, RClass, RString, Ruby, TryConvert, Value, method};
use rayon::prelude::*;
use ril_index::libraries::{BodyCache, CacheEntry, LibraryFile, LibraryText, Missing, Summary};
use ril_lower::Target;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Some files of one library.
struct Batch {
    paths: Vec<Vec<u8>>,
    is_compiled: bool,
    /// Where their summaries may be kept, and where their bodies.
    summary_cache: Option<PathBuf>,
    body_cache: Option<PathBuf>,
}

/// What all batches are read with.
struct Reading {
    target: Target,
    build: Vec<u8>,
    cancelled: Arc<AtomicBool>,
}

/// What a file of a library loads.
struct Loads(Arc<LibraryFile>);

pub fn define(class: RClass) -> Result<(), Error> {
    class.define_method("features", method!(features, 0))?;
    class.define_method("read_libraries", method!(read_libraries, 3))?;
    class.define_method("use_libraries", method!(use_libraries, 1))
}

fn features(ruby: &Ruby, project: &Project) -> Result<Value, Error> {
    project.run(ruby, WHOLE_PROJECT, |shared, _| shared.lock().features())?.into_ruby(ruby)
}

/// Gives a `LibraryLoads` for each file that could be read. The files are kept for `use_libraries`.
fn read_libraries(
    ruby: &Ruby,
    project: &Project,
    batches: RArray,
    version: Value,
    build: RString,
) -> Result<RArray, Error> {
    let batches = list(batches, read_batch)?;
    let (target, build) = (read_target(version)?, bytes_of(build));
    let files = project.run(ruby, WHOLE_PROJECT, move |shared, limits| {
        let reading = Reading { target, build, cancelled: limits.cancelled };
        let files: Vec<_> = batches.par_iter().with_max_len(1).flat_map_iter(|batch| reading.files_of(batch)).collect();
        shared.library_files().extend(files.iter().map(|file| (file.path().to_vec(), file.clone())));
        files
    })?;
    array_of(ruby, files, |file| Loads(file).into_ruby(ruby))
}

fn use_libraries(ruby: &Ruby, project: &Project, choice: Value) -> Result<(), Error> {
    let paths = list(field(choice, "paths")?, read_bytes)?;
    let signatures = list(field(choice, "signature_folders")?, read_path)?;
    let missing = Missing {
        is_any: field(choice, "any_missing")?,
        modules: list(field(choice, "missing_modules")?, read_name)?,
        extended_modules: list(field(choice, "extended_modules")?, read_name)?,
    };
    project.run(ruby, WHOLE_PROJECT, move |shared, _| {
        let files = chosen_files(shared, &paths);
        shared.lock_for_edit().set_libraries(files, signatures, missing);
    })
}

fn chosen_files(shared: &Shared, paths: &[Vec<u8>]) -> Vec<Arc<LibraryFile>> {
    let read = shared.library_files();
    paths.iter().filter_map(|path| read.get(path).cloned()).collect()
}

fn read_batch(batch: Value) -> Result<Batch, Error> {
    let optional_path = |member: &str| field::<Option<Value>>(batch, member)?.map(read_path).transpose();
    Ok(Batch {
        paths: list(field(batch, "paths")?, read_bytes)?,
        is_compiled: field(batch, "compiled")?,
        summary_cache: optional_path("summary_cache")?,
        body_cache: optional_path("body_cache")?,
    })
}

fn read_bytes(text: Value) -> Result<Vec<u8>, Error> {
    RString::try_convert(text).map(bytes_of)
}

fn read_name(text: Value) -> Result<String, Error> {
    Ok(String::from_utf8_lossy(&read_bytes(text)?).into_owned())
}

fn read_path(text: Value) -> Result<PathBuf, Error> {
    Ok(OsStr::from_bytes(&read_bytes(text)?).into())
}

impl Reading {
    fn files_of(&self, batch: &Batch) -> Vec<Arc<LibraryFile>> {
        let texts: Vec<LibraryText> = batch.paths.iter().filter_map(|path| self.text_of(path)).collect();
        let entry = batch.summary_cache.as_ref().map(|stem| CacheEntry::new(stem, &self.build, &texts));
        let cached = entry.as_ref().and_then(CacheEntry::read);
        let Some(summaries) = cached.or_else(|| self.summarize(&texts, entry.as_ref())) else { return Vec::new() };
        let body_cache = batch.body_cache.clone().map(|stem| Arc::new(BodyCache { stem, build: self.build.clone() }));
        let file = |(text, mut summary): (LibraryText, Summary)| {
            // For a library this is known, and need not be guessed from the names that it requires.
            summary.structure.has_extension = batch.is_compiled;
            Arc::new(LibraryFile::new(text, summary, body_cache.clone()))
        };
        texts.into_iter().zip(summaries).map(file).collect()
    }

    fn text_of(&self, path: &[u8]) -> Option<LibraryText> {
        let bytes = ril_lower::read(OsStr::from_bytes(path).as_ref()).ok()?;
        Some(LibraryText { path: path.to_vec(), bytes, target: self.target })
    }

    /// None once nobody waits for them.
    fn summarize(&self, texts: &[LibraryText], entry: Option<&CacheEntry>) -> Option<Vec<Summary>> {
        let summary_of = |text: &LibraryText| {
            let is_wanted = !self.cancelled.load(Ordering::Relaxed);
            is_wanted.then(|| catch_panic(|| Ok(text.summarize())).unwrap_or_default())
        };
        let summaries: Vec<Summary> = texts.par_iter().with_max_len(1).map(summary_of).collect::<Option<_>>()?;
        if let Some(entry) = entry {
            entry.write(&summaries);
        }
        Some(summaries)
    }
}

impl Reply for Loads {
    fn into_ruby(self, ruby: &Ruby) -> Result<Value, Error> {
        let summary = &self.0.summary;
        let required = |is_relative: bool| -> Vec<String> {
            let requires = summary.requires.iter().filter(|require| require.is_relative == is_relative);
            requires.map(|require| require.feature.clone()).collect()
        };
        record!(
            ruby,
            LibraryLoads {
                path: utf8(ruby, self.0.path()).as_value(),
                features: required(false),
                relative_features: required(true),
                computed: summary.structure.computed_require.is_some()
            }
        )
    }
}
