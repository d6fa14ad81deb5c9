//! The thread pool, and waiting for it with the GVL released.

use magnus::{Error, Ruby};
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::ffi::c_void;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

/// Address space only. It is enough for all but huge files, which get a stack of their own.
const STACK_BYTES: usize = 192 << 20;
/// How long Ctrl-C, or an editor's next question, may have to wait.
const PATIENCE: Duration = Duration::from_millis(5);

/// The pool, and the process that it belongs to. It is locked only under the GVL, so never during a `fork`.
static POOL: Mutex<Option<(u32, &'static ThreadPool)>> = Mutex::new(None);

/// Work that runs on the pool.
pub struct Job<T>(Receiver<T>);

/// Stops the work when its caller no longer waits for it.
#[derive(Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl<T: Send + 'static> Job<T> {
    /// `work` must not panic.
    pub fn start(ruby: &Ruby, work: impl FnOnce() -> T + Send + 'static) -> Result<Self, Error> {
        let (sender, receiver) = sync_channel(1);
        pool(ruby)?.spawn_fifo(move || _ = sender.send(work()));
        Ok(Self(receiver))
    }

    /// Lets other Ruby threads run meanwhile, and raises when this one is interrupted.
    pub fn wait(&self, ruby: &Ruby) -> Result<T, Error> {
        self.wait_with(ruby, || Ok(()))
    }

    /// The same, and calls `meanwhile` each time that it has looked for an interrupt.
    pub fn wait_with(&self, ruby: &Ruby, mut meanwhile: impl FnMut() -> Result<(), Error>) -> Result<T, Error> {
        if let Ok(result) = self.0.try_recv() {
            return Ok(result);
        }
        loop {
            match without_gvl(|| self.0.recv_timeout(PATIENCE)) {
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
fn pool(ruby: &Ruby) -> Result<&'static ThreadPool, Error> {
    let (mut current, process) = (POOL.lock().unwrap_or_else(PoisonError::into_inner), std::process::id());
    if let Some((_, pool)) = current.filter(|&(owner, _)| owner == process) {
        return Ok(pool);
    }
    let pool = ThreadPoolBuilder::new().stack_size(STACK_BYTES).thread_name(|index| format!("ril-{index}")).build();
    let pool =
        pool.map_err(|error| Error::new(ruby.exception_thread_error(), format!("ril cannot start a thread: {error}")))?;
    Ok(current.insert((process, Box::leak(Box::new(pool)))).1)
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
