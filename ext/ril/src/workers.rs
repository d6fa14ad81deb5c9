//! The thread pool, and waiting for it with the GVL released.

use magnus::{Error, Ruby};
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::ffi::c_void;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

/// Address space only. It is enough for all but huge files, which get a stack of their own.
const STACK_BYTES: usize = 192 << 20;
/// How long Ctrl-C, or an editor's next question, may have to wait.
const PATIENCE: Duration = Duration::from_millis(5);

/// A second pool is made only if the first is ever busy with work that nobody waits for.
const MAX_POOLS: usize = 2;

/// The pools, and the process that they belong to. It is locked only under the GVL, so never during a `fork`.
static POOLS: Mutex<(u32, Vec<&'static Pool>)> = Mutex::new((0, Vec::new()));

struct Pool {
    threads: ThreadPool,
    /// How many jobs are winding down. That may take long, and an editor's next question must not queue behind them.
    abandoned: AtomicUsize,
}

/// Work that runs on a pool.
pub struct Job<T> {
    result: Receiver<T>,
    pool: &'static Pool,
    /// The work has ended, or the job has been dropped.
    is_half_over: Arc<AtomicBool>,
}

/// Stops the work when its caller no longer waits for it.
#[derive(Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl<T: Send + 'static> Job<T> {
    /// `work` must not panic.
    pub fn start(ruby: &Ruby, work: impl FnOnce() -> T + Send + 'static) -> Result<Self, Error> {
        let (sender, result) = sync_channel(1);
        let job = Self { result, pool: pool(ruby)?, is_half_over: Arc::default() };
        let (pool, is_half_over) = (job.pool, job.is_half_over.clone());
        pool.threads.spawn_fifo(move || {
            let result = work();
            pool.note_end(&is_half_over);
            _ = sender.send(result);
        });
        Ok(job)
    }

    /// Lets other Ruby threads run meanwhile, and raises when this one is interrupted.
    pub fn wait(&self, ruby: &Ruby) -> Result<T, Error> {
        self.wait_with(ruby, || Ok(()))
    }

    /// The same, and calls `meanwhile` each time that it has looked for an interrupt.
    pub fn wait_with(&self, ruby: &Ruby, mut meanwhile: impl FnMut() -> Result<(), Error>) -> Result<T, Error> {
        if let Ok(result) = self.result.try_recv() {
            return Ok(result);
        }
        loop {
            match without_gvl(|| self.result.recv_timeout(PATIENCE)) {
                Some(Ok(result)) => return Ok(result),
                Some(Err(RecvTimeoutError::Disconnected)) => {
                    return Err(Error::new(ruby.exception_runtime_error(), "a worker thread of ril has ended"));
                }
                _ => ruby.thread_check_ints()?,
            }
            meanwhile()?;
        }
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.pool.abandoned.fetch_add(1, Ordering::SeqCst);
        self.pool.note_end(&self.is_half_over);
    }
}

impl Pool {
    /// Both the work and its `Job` call this. With the second call, the job no longer counts as abandoned.
    fn note_end(&self, is_half_over: &AtomicBool) {
        if is_half_over.swap(true, Ordering::SeqCst) {
            self.abandoned.fetch_sub(1, Ordering::SeqCst);
        }
    }
}

impl Cancellation {
    /// What the work looks at.
    pub fn flag(&self) -> Arc<AtomicBool> {
        self.0.clone()
    }
}

impl Drop for Cancellation {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// Threads do not survive `fork`, so a child makes its own pool. The parent's is leaked, since dropping it would wait.
fn pool(ruby: &Ruby) -> Result<&'static Pool, Error> {
    let (owner, pools) = &mut *POOLS.lock().unwrap_or_else(PoisonError::into_inner);
    if *owner != std::process::id() {
        *owner = std::process::id();
        pools.clear();
    }
    if let Some(free) = pools.iter().find(|pool| pool.abandoned.load(Ordering::SeqCst) == 0) {
        return Ok(free);
    }
    if pools.len() == MAX_POOLS {
        return Ok(pools[0]);
    }
    let builder = ThreadPoolBuilder::new().stack_size(STACK_BYTES).thread_name(|index| format!("ril-{index}"));
    let threads = builder
        .build()
        .map_err(|error| Error::new(ruby.exception_thread_error(), format!("ril cannot start a thread: {error}")))?;
    let pool = Box::leak(Box::new(Pool { threads, abandoned: AtomicUsize::new(0) }));
    pools.push(pool);
    Ok(pool)
}

/// `None` when an interrupt is pending, in which case `work` did not run. `work` must not use Ruby.
fn without_gvl<T, F: FnOnce() -> T>(work: F) -> Option<T> {
    type Call<F, T> = (Option<F>, Option<std::thread::Result<T>>);

    unsafe extern "C" fn run<T, F: FnOnce() -> T>(call: *mut c_void) -> *mut c_void {
        // SAFETY: the pointer is to the `call` below, which outlives this function and is not otherwise in use.
        let (work, result) = unsafe { &mut *call.cast::<Call<F, T>>() };
        *result = work.take().map(|work| std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)));
        std::ptr::null_mut()
    }

    let mut call: Call<F, T> = (Some(work), None);
    // SAFETY: this variant does not handle interrupts itself, so Ruby never jumps out over the Rust frames.
    unsafe {
        rb_sys::rb_thread_call_without_gvl2(Some(run::<T, F>), (&raw mut call).cast(), None, std::ptr::null_mut())
    };
    call.1.map(|result| result.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
}
