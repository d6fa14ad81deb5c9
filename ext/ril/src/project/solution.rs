//! `Native::Solution`: the answers for a whole project, as it was at one revision.
//!
//! Workers solve it without the lock of the project. They also answer the questions about all of it, which are here.

use super::held_files::HeldFile;
use super::nodes::{self, Lookups};
use super::{Project, WHOLE_PROJECT};
use crate::errors::catch_panic;
use crate::records::list;
use crate::reply::Reply;
use crate::values::bytes_of;
use crate::workers::{Cancellation, Job};
use magnus::prelude::*;
use magnus::{Error, RArray, RClass, RModule, RString, Ruby, TryConvert, Value, method};
use rayon::prelude::*;
use ril_infer::{Progress, Query, Reader, Snapshot};
use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

#[magnus::wrap(class = "RIL::Internal::Native::Solution", free_immediately)]
pub struct Solution {
    revision: usize,
    /// It is never borrowed while Ruby runs. It is there until the solution is dropped.
    lookups: RefCell<Option<Lookups>>,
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
    let reader = Reader::new(Arc::new(solved.expect("it is cancelled only once nobody waits")));
    Ok(Solution { revision, lookups: RefCell::new(Some(Lookups::new(reader, files))) })
}

fn call_graph(ruby: &Ruby, solution: &Solution) -> Result<Value, Error> {
    solution.run(ruby, |query| query.call_graph())?.into_ruby(ruby)
}

fn to_rbs(ruby: &Ruby, solution: &Solution) -> Result<Value, Error> {
    solution.run(ruby, |query| query.to_rbs())?.into_ruby(ruby)
}

/// Those of the file of each key.
fn mistakes(ruby: &Ruby, solution: &Solution, keys: RArray) -> Result<Value, Error> {
    let keys = list(keys, |key| RString::try_convert(key).map(bytes_of))?;
    let by_file = solution.work(ruby, move |solved, cancelled| {
        keys.par_iter().map(|key| solved.ask(cancelled, |query| query.mistakes(key))).collect::<Vec<_>>()
    })?;
    by_file.into_ruby(ruby)
}

impl Solution {
    /// Waits while a worker answers the question.
    pub fn run<T: Send + 'static>(
        &self,
        ruby: &Ruby,
        question: impl FnOnce(&mut Query) -> T + Send + 'static,
    ) -> Result<T, Error> {
        self.work(ruby, |solved, cancelled| solved.ask(cancelled, question))
    }

    /// The same for work that asks many questions. It is given the flag that says when nobody waits any longer.
    pub fn work<T: Send + 'static>(
        &self,
        ruby: &Ruby,
        work: impl FnOnce(&ril_infer::Solution, &Arc<AtomicBool>) -> T + Send + 'static,
    ) -> Result<T, Error> {
        let solved = self.with_lookups(|lookups| lookups.solved());
        let cancellation = Cancellation::default();
        let cancelled = cancellation.flag();
        let job = Job::start(ruby, move || catch_panic(|| Ok(work(&solved, &cancelled))))?;
        job.wait(ruby)?.map_err(|failure| failure.into_error(ruby, WHOLE_PROJECT))
    }

    /// `work` must not use Ruby.
    pub fn with_lookups<T>(&self, work: impl FnOnce(&mut Lookups) -> T) -> T {
        work(self.lookups.borrow_mut().as_mut().expect("only `drop` takes them"))
    }
}

/// Freeing a large solution takes long, and neither the collector nor the end of the process should wait for that.
impl Drop for Solution {
    fn drop(&mut self) {
        let lookups = self.lookups.take();
        _ = std::thread::Builder::new().spawn(move || drop(lookups));
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.0.cancelled.store(true, Ordering::Relaxed);
    }
}
