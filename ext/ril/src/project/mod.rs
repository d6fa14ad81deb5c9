//! `Native::Project`: the index and the goals, behind one lock that only workers take.
//!
//! Each method copies its arguments, has a worker do the work, and converts what that gives.

mod edits;
mod expansions;
mod held_files;
mod interflow;
mod libraries;
mod listings;
mod loading;
mod macros;
mod nodes;
mod numbering;
mod places;
mod replies;
mod solution;

use crate::errors::{catch_panic, usage_error};
use crate::reply::Reply;
use crate::values::bytes_of;
use crate::workers::{Cancellation, Job};
use held_files::HeldFile;
use magnus::prelude::*;
use magnus::{Error, RModule, RString, Ruby, Value, function};
use ril_index::libraries::LibraryFile;
use ril_index::outline::Outline;
use ril_infer::{Limits, Query};
use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::sync::atomic::{AtomicU32, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, TryLockError};
use std::time::Duration;

/// What an error names when the work was about no one file.
pub const WHOLE_PROJECT: &[u8] = b"(project)";

#[magnus::wrap(class = "RIL::Internal::Native::Project", free_immediately)]
struct Project {
    shared: Arc<Shared>,
    /// The process in which the lock was last known to work.
    process: AtomicU32,
    goals: usize,
    time: Option<Duration>,
}

/// What the workers use.
struct Shared {
    project: Mutex<ril_infer::Project>,
    /// By key. They change only under the lock of the project, and Ruby's thread reads them without that.
    files: Mutex<BTreeMap<Vec<u8>, HeldFile>>,
    /// All that have been read, by their paths. The project uses some of them.
    library_files: Mutex<BTreeMap<Vec<u8>, Arc<LibraryFile>>>,
    /// It grows with each edit.
    revision: AtomicUsize,
}

/// A file as it enters the project.
struct Incoming {
    outline: Outline,
    file: HeldFile,
}

pub fn define(ruby: &Ruby, native: RModule) -> Result<(), Error> {
    let class = crate::wrapping_class::<Project>(ruby, native, "Project")?;
    class.define_singleton_method("new", function!(Project::new, 3))?;
    loading::define(class)?;
    libraries::define(class)?;
    edits::define(class)?;
    places::define(class)?;
    listings::define(class)?;
    macros::define(native, class)?;
    held_files::define(ruby, native)?;
    replies::define(ruby, native)?;
    solution::define(ruby, native, class)
}

impl Project {
    fn new(signatures: Option<RString>, goals: usize, seconds: Option<f64>) -> Self {
        let signatures = signatures.map(|folder| OsStr::from_bytes(&bytes_of(folder)).into());
        let shared = Shared {
            project: Mutex::new(ril_infer::Project::new(signatures)),
            files: Mutex::default(),
            library_files: Mutex::default(),
            revision: AtomicUsize::new(0),
        };
        let time = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        Self { shared: Arc::new(shared), process: std::process::id().into(), goals, time }
    }

    /// Brings the project up to date, and asks it one question. `subject` is what an error names.
    fn ask<T: Reply + Send + 'static>(
        &self,
        ruby: &Ruby,
        subject: &[u8],
        question: impl FnOnce(&mut Query) -> T + Send + 'static,
    ) -> Result<Value, Error> {
        let answer = self.run(ruby, subject, move |shared, limits| question(&mut shared.lock().query(limits)))?;
        answer.into_ruby(ruby)
    }

    /// Waits while a worker does the work. `subject` is what an error names.
    fn run<T: Send + 'static>(
        &self,
        ruby: &Ruby,
        subject: &[u8],
        work: impl FnOnce(&Shared, Limits) -> T + Send + 'static,
    ) -> Result<T, Error> {
        self.check_fork(ruby)?;
        let shared = self.shared.clone();
        let cancellation = Cancellation::default();
        let limits = Limits { goals: self.goals, time: self.time, cancelled: cancellation.flag() };
        let job = Job::start(ruby, move || catch_panic(|| Ok(work(&shared, limits))))?;
        job.wait(ruby)?.map_err(|failure| failure.into_error(ruby, subject))
    }

    /// In the child of a `fork`, nobody would ever release a lock that a worker of the parent held.
    fn check_fork(&self, ruby: &Ruby) -> Result<(), Error> {
        if self.process.load(Ordering::Relaxed) == std::process::id() {
            return Ok(());
        }
        if let Err(TryLockError::WouldBlock) = self.shared.project.try_lock() {
            return Err(usage_error(ruby, "another thread was using this project when the process forked"));
        }
        self.process.store(std::process::id(), Ordering::Relaxed);
        Ok(())
    }
}

impl Incoming {
    fn new(key: &[u8], file: &ril_flow::File) -> Self {
        Self { outline: ril_index::outline::outline_of(file, key), file: HeldFile::new(key, &file.program) }
    }
}

impl Shared {
    fn files(&self) -> MutexGuard<'_, BTreeMap<Vec<u8>, HeldFile>> {
        self.files.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn library_files(&self) -> MutexGuard<'_, BTreeMap<Vec<u8>, Arc<LibraryFile>>> {
        self.library_files.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Adds, replaces or removes a Ruby file of the project, which the caller has locked.
    fn replace(&self, project: &mut ril_infer::Project, key: &[u8], incoming: Option<Incoming>) {
        let (outline, file) = incoming.map(|incoming| (incoming.outline, incoming.file)).unzip();
        project.replace(key, outline);
        match file {
            Some(file) => self.files().insert(key.to_vec(), file),
            None => self.files().remove(key),
        };
    }

    /// A panic may have left goals half done.
    fn lock(&self) -> MutexGuard<'_, ril_infer::Project> {
        let mut project = self.project.lock().unwrap_or_else(PoisonError::into_inner);
        if self.project.is_poisoned() {
            project.forget();
            self.project.clear_poison();
        }
        project
    }

    /// The revision grows under the lock, so whoever has seen the new one gets answers about the edited project.
    fn lock_for_edit(&self) -> MutexGuard<'_, ril_infer::Project> {
        let project = self.lock();
        self.revision.fetch_add(1, Ordering::SeqCst);
        project
    }
}

/// Freeing a large project takes long, and neither the collector nor the end of the process should wait for that.
impl Drop for Project {
    fn drop(&mut self) {
        if let Ok(mut project) = self.shared.project.try_lock() {
            let old = std::mem::replace(&mut *project, ril_infer::Project::new(None));
            _ = std::thread::Builder::new().spawn(move || drop(old));
        }
    }
}
