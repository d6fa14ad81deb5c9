//! Loads many files from the disk. They enter in order, so that a pruned answer does not depend on the threads.

use super::{Incoming, Project, Shared, WHOLE_PROJECT};
use crate::errors::{Failure, catch_panic};
use crate::program::read_target;
use crate::records::{field, list};
use crate::reply::array_of;
use crate::values::bytes_of;
use magnus::prelude::*;
use magnus::{Error, RArray, RClass, Ruby, Value, method};
use rayon::prelude::*;
use ril_lower::Target;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::sync::atomic::{AtomicBool, Ordering};

/// While this many files enter the index, the next ones are lowered.
const CHUNK: usize = 64;
/// Up to this size a project keeps its IR, since macros and cops will ask for most. A larger one needs the memory.
const MAX_KEPT_FILES: usize = 2048;

struct ProjectFile {
    key: Vec<u8>,
    path: Vec<u8>,
    target: Target,
}

/// A file that has been read and has yet to enter the index.
struct Outlined<'a> {
    file: &'a ProjectFile,
    incoming: Result<Incoming, Failure>,
}

struct FailedFile {
    path: Vec<u8>,
    failure: Failure,
}

pub fn define(class: RClass) -> Result<(), Error> {
    class.define_method("load", method!(load, 1))
}

/// Gives the error of each file that failed.
fn load(ruby: &Ruby, project: &Project, files: RArray) -> Result<RArray, Error> {
    let files = list(files, read_file)?;
    let failed = project.run(ruby, WHOLE_PROJECT, move |shared, limits| load_all(shared, &files, &limits.cancelled))?;
    array_of(ruby, failed, |file| Ok(file.failure.into_exception(ruby, &file.path)?.as_value()))
}

fn read_file(file: Value) -> Result<ProjectFile, Error> {
    Ok(ProjectFile {
        key: bytes_of(field(file, "key")?),
        path: bytes_of(field(file, "path")?),
        target: read_target(field(file, "version")?)?,
    })
}

fn load_all(shared: &Shared, files: &[ProjectFile], cancelled: &AtomicBool) -> Vec<FailedFile> {
    let mut failed = Vec::new();
    let mut waiting = Vec::new();
    let keeps_ir = shared.files().len() + files.len() <= MAX_KEPT_FILES;
    // The empty chunk at the end lets the last files enter.
    for chunk in files.chunks(CHUNK).chain([&files[..0]]) {
        if cancelled.load(Ordering::Relaxed) {
            break;
        }
        let enter_waiting = || enter(shared, waiting, &mut failed);
        let outline_chunk = || chunk.par_iter().with_max_len(1).map(|file| outline(file, keeps_ir)).collect();
        ((), waiting) = rayon::join(enter_waiting, outline_chunk);
    }
    failed
}

fn outline(file: &ProjectFile, keeps_ir: bool) -> Outlined<'_> {
    let incoming = catch_panic(|| {
        let bytes = ril_lower::read(OsStr::from_bytes(&file.path).as_ref())?;
        let lowered = ril_flow::File::new(ril_lower::lower(&file.path, bytes, file.target)?);
        let incoming = Incoming::new(&file.key, &lowered);
        if keeps_ir {
            incoming.file.set_aside(lowered);
        }
        Ok(incoming)
    });
    Outlined { file, incoming }
}

fn enter(shared: &Shared, files: Vec<Outlined>, failed: &mut Vec<FailedFile>) {
    let mut project = shared.lock_for_edit();
    for Outlined { file, incoming } in files {
        match incoming {
            Ok(incoming) => shared.replace(&mut project, &file.key, Some(incoming)),
            Err(failure) => failed.push(FailedFile { path: file.path.clone(), failure }),
        }
    }
    project.read_signatures();
}
