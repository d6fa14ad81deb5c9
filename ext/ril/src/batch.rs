//! `RIL::Internal::Native::Batch`: many files, lowered in parallel and handed over in order.

use crate::checks::read_checks;
use crate::errors::{Failure, catch_panic};
use crate::program::{Program, read_target};
use crate::records::{field, list};
use crate::values::bytes_of;
use crate::workers::Job;
use magnus::prelude::*;
use magnus::{Error, RArray, RModule, Ruby, Value, function, method};
use ril_flow::{Check, File};
use ril_lower::Target;
use std::cell::RefCell;
use std::collections::VecDeque;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// How many files may be ahead of the consumer. It bounds memory, and no worker ever waits for Ruby.
const WINDOW: usize = 96;

#[magnus::wrap(class = "RIL::Internal::Native::Batch", free_immediately)]
struct Batch {
    work: Arc<Work>,
    progress: RefCell<Progress>,
}

struct Work {
    files: Vec<SourceFile>,
    checks: Vec<Check>,
    closed: AtomicBool,
}

struct SourceFile {
    path: Vec<u8>,
    target: Target,
}

#[derive(Default)]
struct Progress {
    process: u32,
    delivered: usize,
    jobs: VecDeque<Job<Option<Result<File, Failure>>>>,
}

pub fn define(ruby: &Ruby, native: RModule) -> Result<(), Error> {
    let class = crate::wrapping_class::<Batch>(ruby, native, "Batch")?;
    class.define_singleton_method("new", function!(Batch::new, 2))?;
    class.define_method("next", method!(Batch::next, 0))?;
    class.define_method("close", method!(|it: &Batch| it.work.closed.store(true, Ordering::Relaxed), 0))
}

impl Batch {
    /// The checks run on the workers too.
    fn new(files: RArray, checks: RArray) -> Result<Self, Error> {
        let files = list(files, |file| {
            Ok(SourceFile { path: bytes_of(field(file, "path")?), target: read_target(field(file, "version")?)? })
        })?;
        let checks = read_checks(checks)?;
        Ok(Self {
            work: Arc::new(Work { files, checks, closed: AtomicBool::new(false) }),
            progress: RefCell::default(),
        })
    }

    /// The next program, or the error that its file gave, or `nil` at the end.
    fn next(ruby: &Ruby, it: &Self) -> Result<Option<Value>, Error> {
        let mut progress = it.progress.borrow_mut();
        if std::mem::replace(&mut progress.process, std::process::id()) != std::process::id() {
            // After a `fork` nobody is working on these.
            std::mem::forget(std::mem::take(&mut progress.jobs));
        }
        for index in progress.delivered + progress.jobs.len()..it.work.files.len().min(progress.delivered + WINDOW) {
            let work = it.work.clone();
            progress.jobs.push_back(Job::start(ruby, move || work.run(index))?);
        }
        let Some(result) = progress.jobs.front().map(|job| job.wait(ruby)).transpose()?.flatten() else {
            return Ok(None);
        };
        let path = &it.work.files[progress.delivered].path;
        progress.jobs.pop_front();
        progress.delivered += 1;
        Ok(Some(match result {
            Ok(file) => ruby.into_value(Program::new(ruby, file)),
            Err(failure) => failure.into_exception(ruby, path)?.as_value(),
        }))
    }
}

impl Work {
    fn run(&self, index: usize) -> Option<Result<File, Failure>> {
        let SourceFile { path, target } = &self.files[index];
        (!self.closed.load(Ordering::Relaxed)).then(|| {
            catch_panic(|| {
                let bytes = ril_lower::read(OsStr::from_bytes(path).as_ref())?;
                let file = File::new(ril_lower::lower(path, bytes, *target)?);
                file.prepare(&self.checks);
                Ok(file)
            })
        })
    }
}
