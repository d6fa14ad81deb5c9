//! `RIL::Internal::Native::Project`: the index and the goals, behind one lock that only workers take.

use crate::errors::{Failure, catch_panic, usage_error};
use crate::program::{Program, target};
use crate::reply::Reply;
use crate::values::bytes_of;
use crate::workers::Job;
use magnus::prelude::*;
use magnus::{Error, RArray, RModule, RString, Ruby, Value, function, method};
use rayon::prelude::*;
use ril_index::outline::{Outline, outline_of};
use ril_infer::{Cursor, Limits};
use ril_lower::Target;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, TryLockError};
use std::time::Duration;

/// While this many files enter the index, the next ones are lowered.
const CHUNK: usize = 64;

#[magnus::wrap(class = "RIL::Internal::Native::Project", free_immediately)]
struct Project {
    shared: Arc<Shared>,
    /// The process in which the lock was last known to work.
    process: AtomicU32,
    goals: usize,
    time: Option<Duration>,
}

struct Shared(Mutex<ril_infer::Project>);

/// Stops the work when its caller no longer waits for it.
struct Cancellation(Arc<AtomicBool>);

/// The key, the path and the target of a file.
type Entry = (Vec<u8>, Vec<u8>, Target);

/// The key of a file, a line and a column.
type Position = (RString, usize, usize);

pub fn define(ruby: &Ruby, native: RModule) -> Result<(), Error> {
    let class = crate::wrapping_class::<Project>(ruby, native, "Project")?;
    class.define_singleton_method("new", function!(Project::new, 3))?;
    class.define_method("load", method!(Project::load, 1))?;
    class.define_method("replace", method!(Project::replace, 2))?;
    class.define_method("replace_signatures", method!(Project::replace_signatures, 2))?;
    class.define_method("observe", method!(Project::observe, 2))?;
    class.define_method("source", method!(Project::source, 1))?;
    class.define_method("at", method!(Project::at, 2))?;
    class.define_method("about", method!(Project::about, 2))?;
    class.define_method("complete", method!(Project::complete, 3))
}

impl Project {
    fn new(signatures: Option<RString>, goals: usize, seconds: Option<f64>) -> Self {
        let project = ril_infer::Project::new(signatures.map(|it| OsStr::from_bytes(&bytes_of(it)).into()));
        let time = seconds.and_then(|it| Duration::try_from_secs_f64(it).ok());
        Self { shared: Arc::new(Shared(Mutex::new(project))), process: std::process::id().into(), goals, time }
    }

    /// Each file is a key, a path and a target. Gives the number and the error of each one that failed.
    fn load(ruby: &Ruby, it: &Self, files: RArray) -> Result<RArray, Error> {
        let file =
            |file| <(_, _, _)>::try_convert(file).map(|(key, path, it)| (bytes_of(key), bytes_of(path), target(it)));
        let files: Arc<[Entry]> = files.into_iter().map(file).collect::<Result<_, _>>()?;
        let given = files.clone();
        let failures = it.run(ruby, b"(project)", move |shared, limits| shared.load(&given, &limits.cancelled))?;
        ruby.ary_try_from_iter(failures.into_iter().map(|(at, it)| Ok((at, it.into_exception(ruby, &files[at].1)?))))
    }

    /// Without a program, the file is removed.
    fn replace(ruby: &Ruby, it: &Self, key: RString, program: Option<&Program>) -> Result<(), Error> {
        let (key, file) = (bytes_of(key), program.map(|it| it.0.clone()));
        it.run(ruby, &key.clone(), move |shared, _| {
            let outline = file.map(|it| outline_of(&it, &key));
            shared.lock().replace(&key, outline);
        })
    }

    /// Each stand-in is the key and the program of some methods that were made at run time.
    fn observe(
        ruby: &Ruby,
        it: &Self,
        contracts: &crate::contracts::Contracts,
        stand_ins: RArray,
    ) -> Result<(), Error> {
        let file = |it| <(RString, &Program)>::try_convert(it).map(|(key, program)| (bytes_of(key), program.0.clone()));
        let (files, contracts) =
            (stand_ins.into_iter().map(file).collect::<Result<Vec<_>, _>>()?, contracts.get().clone());
        it.run(ruby, b"(contracts)", move |shared, _| {
            let mut project = shared.lock();
            project.set_contracts(contracts);
            files.iter().for_each(|(key, file)| _ = project.replace(key, Some(outline_of(file, key).into_observed())));
        })
    }

    /// Gives what is wrong with the text.
    fn replace_signatures(
        ruby: &Ruby,
        it: &Self,
        key: RString,
        text: Option<RString>,
    ) -> Result<Option<String>, Error> {
        let (key, text) = (bytes_of(key), text.map(|it| String::from_utf8_lossy(&bytes_of(it)).into_owned()));
        it.run(ruby, &key.clone(), move |shared, _| shared.lock().replace_signatures(&key, text.as_deref()).err())
    }

    fn source(ruby: &Ruby, it: &Self, key: RString) -> Result<Option<RString>, Error> {
        let key = bytes_of(key);
        let source = it.run(ruby, &key.clone(), move |shared, _| shared.lock().source(&key))?;
        Ok(source.map(|it| crate::values::encoded(ruby, &it, &it.bytes)))
    }

    fn at(ruby: &Ruby, it: &Self, question: String, position: Position) -> Result<Value, Error> {
        let cursor = cursor(position);
        let reply = it.run(ruby, &cursor.path.clone(), move |shared, limits| {
            let mut project = shared.lock();
            let mut query = project.query(limits);
            Some(match &*question {
                "type" => query.type_at(&cursor).into(),
                "explanation" => query.explain(&cursor).into(),
                "definitions" => query.definitions_at(&cursor).into(),
                "references" => query.references_at(&cursor).into(),
                "methods" => query.methods_at(&cursor).into(),
                "calls_to" => query.calls_to(&cursor).into(),
                "calls_from" => query.calls_from(&cursor).into(),
                _ => return None,
            })
        })?;
        answer(ruby, reply)
    }

    /// The subject is a name, or the key of a file. "readiness" only brings the project up to date, and "oblivion" also
    /// empties its cache.
    fn about(ruby: &Ruby, it: &Self, question: String, subject: RString) -> Result<Value, Error> {
        let subject = bytes_of(subject);
        let reply = it.run(ruby, &subject.clone(), move |shared, limits| {
            let mut project = shared.lock();
            match &*question {
                "requires" => return Some(project.requires(&subject).into()),
                "oblivion" => project.forget(),
                _ => {}
            }
            let (mut query, name) = (project.query(limits), &*String::from_utf8_lossy(&subject));
            Some(match &*question {
                "definitions" => query.definitions(name).into(),
                "calls" => query.calls(name).into(),
                "reads" => query.reads(name).into(),
                "writes" => query.writes(name).into(),
                "returns" => query.returns(name).into(),
                "yields" => query.yields(name).into(),
                "classes" => query.classes().into(),
                "core_classes" => query.core_classes().into(),
                "superclass" => query.superclass(name).into(),
                "mixins" => query.mixins(name).into(),
                "mistakes" => query.mistakes(&subject).into(),
                "top_calls" => query.calls_from_top(&subject).into(),
                "call_graph" => query.call_graph().into(),
                "outline" => query.to_rbs().into(),
                "readiness" | "oblivion" => ().into(),
                _ => return None,
            })
        })?;
        answer(ruby, reply)
    }

    /// The draft stands in the place of its file only for this question.
    fn complete(ruby: &Ruby, it: &Self, draft: &Program, position: Position, prefix: String) -> Result<Value, Error> {
        let (cursor, draft) = (cursor(position), draft.0.clone());
        let found = it.run(ruby, &cursor.path.clone(), move |shared, limits| {
            let outline = outline_of(&draft, &cursor.path);
            let mut project = shared.lock();
            let old = project.replace(&cursor.path, Some(outline));
            let found = catch_panic(|| Ok(project.query(limits).completions(&cursor, &prefix)));
            project.replace(&cursor.path, old);
            found.inspect_err(|_| project.forget())
        })?;
        Reply::from(found.map_err(|failure| failure.into_error(ruby, &bytes_of(position.0)))?).into_ruby(ruby)
    }

    /// `subject` is what an error names.
    fn run<T: Send + 'static>(
        &self,
        ruby: &Ruby,
        subject: &[u8],
        work: impl FnOnce(&Shared, Limits) -> T + Send + 'static,
    ) -> Result<T, Error> {
        if self.process.load(Ordering::Relaxed) != std::process::id() {
            if let Err(TryLockError::WouldBlock) = self.shared.0.try_lock() {
                return Err(usage_error(ruby, "another thread was using this project when the process forked"));
            }
            self.process.store(std::process::id(), Ordering::Relaxed);
        }
        let (shared, cancellation) = (self.shared.clone(), Cancellation(Arc::default()));
        let limits = Limits { goals: self.goals, time: self.time, cancelled: cancellation.0.clone() };
        let result = Job::start(ruby, move || catch_panic(|| Ok(work(&shared, limits))))?.wait(ruby)?;
        result.map_err(|failure| failure.into_error(ruby, subject))
    }
}

impl Shared {
    /// A panic may have left goals half done.
    fn lock(&self) -> MutexGuard<'_, ril_infer::Project> {
        let mut project = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if self.0.is_poisoned() {
            project.forget();
            self.0.clear_poison();
        }
        project
    }

    /// Files enter in order, so that a pruned answer does not depend on the threads.
    fn load(&self, files: &[Entry], cancelled: &AtomicBool) -> Vec<(usize, Failure)> {
        let read = |(key, path, target): &Entry| {
            catch_panic(|| {
                let program = ril_lower::lower(path, ril_lower::read(OsStr::from_bytes(path).as_ref())?, *target)?;
                Ok(outline_of(&ril_flow::File::new(program), key))
            })
        };
        let (mut failures, mut ready, mut entered) = (Vec::new(), Vec::new(), 0);
        for chunk in files.chunks(CHUNK).chain([&files[..0]]).take_while(|_| !cancelled.load(Ordering::Relaxed)) {
            let enter = |outlines: Vec<Result<Outline, Failure>>| {
                let mut project = self.lock();
                for outline in outlines {
                    match outline {
                        Ok(outline) => _ = project.replace(&files[entered].0, Some(outline)),
                        Err(failure) => failures.push((entered, failure)),
                    }
                    entered += 1;
                }
                project.read_signatures();
            };
            ready = rayon::join(|| { enter }(ready), || chunk.par_iter().with_max_len(1).map(read).collect()).1;
        }
        failures
    }
}

/// Freeing a large project takes long, and neither the collector nor the end of the process should wait for that.
impl Drop for Project {
    fn drop(&mut self) {
        if let Ok(mut project) = self.shared.0.try_lock() {
            let old = std::mem::replace(&mut *project, ril_infer::Project::new(None));
            _ = std::thread::Builder::new().spawn(move || drop(old));
        }
    }
}

impl Drop for Cancellation {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

fn cursor((key, line, column): Position) -> Cursor {
    Cursor { path: bytes_of(key), line, column }
}

fn answer(ruby: &Ruby, reply: Option<Reply>) -> Result<Value, Error> {
    reply.ok_or_else(|| usage_error(ruby, "a project has no such question"))?.into_ruby(ruby)
}
