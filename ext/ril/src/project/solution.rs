//! `Native::Solution`: the answers for a whole project, as it was at one revision.
//!
//! Workers solve it without the lock of the project. They also answer the questions about all of it, which are here.

use super::held_files::HeldFile;
use super::nodes::{self, Lookups};
use super::{Project, WHOLE_PROJECT};
use crate::errors::catch_panic;
use crate::reply::Reply;
use crate::values::bytes_of;
use crate::workers::{Cancellation, Job};
use magnus::prelude::*;
use magnus::{Error, RClass, RModule, RString, Ruby, Value, method};
use ril_infer::{Progress, Query, Reader, Snapshot};
use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::Ordering;

#[magnus::wrap(class = "RIL::Internal::Native::Solution", free_immediately)]
pub struct Solution {
    revision: usize,
    /// It is never borrowed while Ruby runs. It is there until the solution is dropped.
    lookups: RefCell<Option<Lookups>>,
    /// Those that no worker is using. Each has caches, which the next question should find.
    idle_readers: RefCell<Vec<Reader>>,
}

/// All that is taken under the lock of the project.
struct Moment {
    snapshot: Snapshot,
    files: Vec<HeldFile>,
    revision: usize,
}

/// Stops the solver when its caller no longer waits for it.
struct Watch(Arc<Progress>);

pub fn define(ruby: &Ruby, native: RModule, project: RClass) -> Result<(), Error> {
    project.define_method("solve", method!(solve, 0))?;
    let class = crate::wrapping_class::<Solution>(ruby, native, "Solution")?;
    class.define_method("revision", method!(|solution: &Solution| solution.revision, 0))?;
    class.define_method("call_graph", method!(call_graph, 0))?;
    class.define_method("to_rbs", method!(to_rbs, 0))?;
    class.define_method("mistakes", method!(mistakes, 1))?;
    super::interflow::define(ruby, native, class)?;
    nodes::define(class)
}

/// While it waits, it yields an estimate of the share that is done.
fn solve(ruby: &Ruby, project: &Project) -> Result<Solution, Error> {
    let Moment { snapshot, files, revision } = project.run(ruby, WHOLE_PROJECT, |shared, _| {
        let mut project = shared.lock();
        let files = shared.files().values().cloned().collect();
        Moment { snapshot: project.snapshot(), files, revision: shared.revision.load(Ordering::SeqCst) }
    })?;
    let watch = Watch(Arc::default());
    let progress = watch.0.clone();
    let job = Job::start(ruby, move || catch_panic(|| Ok(snapshot.solve(&progress).ok())))?;
    let report = || if ruby.block_given() { ruby.yield_value::<_, Value>(watch.0.share()).map(drop) } else { Ok(()) };
    let solved = job.wait_with(ruby, report)?.map_err(|failure| failure.into_error(ruby, WHOLE_PROJECT))?;
    let reader = solved.expect("it is cancelled only once nobody waits").into_reader();
    Ok(Solution {
        revision,
        lookups: RefCell::new(Some(Lookups::new(reader, files))),
        idle_readers: RefCell::default(),
    })
}

fn call_graph(ruby: &Ruby, solution: &Solution) -> Result<Value, Error> {
    solution.run(ruby, WHOLE_PROJECT, |query| query.call_graph())?.into_ruby(ruby)
}

fn to_rbs(ruby: &Ruby, solution: &Solution) -> Result<Value, Error> {
    solution.run(ruby, WHOLE_PROJECT, |query| query.to_rbs())?.into_ruby(ruby)
}

fn mistakes(ruby: &Ruby, solution: &Solution, key: RString) -> Result<Value, Error> {
    let key = bytes_of(key);
    solution.run(ruby, &key.clone(), move |query| query.mistakes(&key))?.into_ruby(ruby)
}

impl Solution {
    /// Waits while a worker answers the question. `subject` is what an error names.
    pub fn run<T: Send + 'static>(
        &self,
        ruby: &Ruby,
        subject: &[u8],
        question: impl FnOnce(&mut Query) -> T + Send + 'static,
    ) -> Result<T, Error> {
        let idle = self.idle_readers.borrow_mut().pop();
        let reader = idle.unwrap_or_else(|| self.with_lookups(|lookups| lookups.another_reader()));
        let cancellation = Cancellation::default();
        let cancelled = cancellation.flag();
        let job = Job::start(ruby, move || {
            catch_panic(|| {
                let answer = question(&mut reader.query(cancelled));
                Ok((answer, reader))
            })
        })?;
        let (answer, reader) = job.wait(ruby)?.map_err(|failure| failure.into_error(ruby, subject))?;
        self.idle_readers.borrow_mut().push(reader);
        Ok(answer)
    }

    /// `work` must not use Ruby.
    pub fn with_lookups<T>(&self, work: impl FnOnce(&mut Lookups) -> T) -> T {
        work(self.lookups.borrow_mut().as_mut().expect("only `drop` takes them"))
    }
}

/// Freeing a large solution takes long, and neither the collector nor the end of the process should wait for that.
impl Drop for Solution {
    fn drop(&mut self) {
        let contents = (self.lookups.take(), self.idle_readers.take());
        _ = std::thread::Builder::new().spawn(move || drop(contents));
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.0.cancelled.store(true, Ordering::Relaxed);
    }
}
