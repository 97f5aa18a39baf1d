//! Where long work runs, so that it holds no GIL and stops on Ctrl-C.
//!
//! Each call has a rayon pool to itself. The global one would have no threads in a forked child.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use qmatch::tree::{Cancelled, Progress};
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::error::refusal;
use crate::options::Keywords;

/// How often signals are looked for.
pub const POLL: Duration = Duration::from_millis(50);
/// Cancelled work that has not ended after this long is left to end by itself.
const GRACE: Duration = Duration::from_secs(1);
const MAX_THREADS: usize = 1024;
/// The parsers' limits on nesting assume the stack of a main thread.
const STACK_BYTES: usize = 8 << 20;

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Default)]
struct Watch {
    stage: Mutex<Option<(String, Option<u64>)>>,
    done: AtomicU64,
    cancelled: AtomicBool,
}

impl Progress for Watch {
    fn begin(&self, stage: &str, total: Option<u64>) {
        let mut current = lock(&self.stage);
        self.done.store(0, Relaxed);
        *current = Some((stage.to_owned(), total));
    }

    fn advance(&self, units: u64) -> Result<(), Cancelled> {
        self.done.fetch_add(units, Relaxed);
        if self.cancelled.load(Relaxed) { Err(Cancelled) } else { Ok(()) }
    }
}

impl Watch {
    fn tell(&self, callback: Option<&Bound<'_, PyAny>>) -> PyResult<()> {
        let now = lock(&self.stage).clone().map(|(at, all)| (at, self.done.load(Relaxed), all));
        callback.zip(now).map_or(Ok(()), |(callback, now)| callback.call1(now).map(drop))
    }
}

/// Runs `work` on as many `threads` as the keywords say. The caller meanwhile handles signals and
/// calls `progress`, and an exception from either cancels the work.
pub fn in_background<T: Send + 'static>(
    keywords: &Keywords<'_>,
    work: impl FnOnce(&dyn Progress) -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    let (py, callback) = (keywords.py(), keywords.get::<Bound<'_, PyAny>>("progress")?);
    if callback.as_ref().is_some_and(|callback| !callback.is_callable()) {
        return Err(refusal("progress must be a function of (stage, done, total)"));
    }
    watched(py, &new_pool(threads(keywords)?)?, callback, work)
}

/// Like [`in_background`], for work that may be shorter than starting threads: a pool that has
/// finished its work is kept for the next call.
pub fn in_kept_pool<T: Send + 'static>(
    py: Python<'_>,
    threads: usize,
    work: impl FnOnce(&dyn Progress) -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    /// With its process and its `threads`. It is locked only under the GIL, so never at a fork.
    static KEPT: Mutex<Option<(u32, usize, ThreadPool)>> = Mutex::new(None);
    let (process, kept) = (std::process::id(), lock(&KEPT).take());
    let pool = match kept {
        Some((owner, size, pool)) if (owner, size) == (process, threads) => pool,
        Some((owner, _, pool)) if owner != process => {
            // Its threads did not come along, and may have left it locked.
            std::mem::forget(pool);
            new_pool(threads)?
        }
        _ => new_pool(threads)?,
    };
    let result = watched(py, &pool, None, work)?;
    *lock(&KEPT) = Some((process, threads, pool));
    Ok(result)
}

/// The keyword, or 0 for one thread on each core.
pub fn threads(keywords: &Keywords<'_>) -> PyResult<usize> {
    let threads = keywords.get("threads")?;
    if threads.is_some_and(|threads| !(1..=MAX_THREADS).contains(&threads)) {
        return Err(refusal(format!("threads must be from 1 to {MAX_THREADS}")));
    }
    Ok(threads.unwrap_or(0))
}

fn new_pool(threads: usize) -> PyResult<ThreadPool> {
    qmatch::sim::memory::allowance().map_err(refusal)?;
    ThreadPoolBuilder::new()
        .num_threads(threads)
        .stack_size(STACK_BYTES)
        .build()
        .map_err(no_threads)
}

fn watched<T: Send + 'static>(
    py: Python<'_>,
    pool: &ThreadPool,
    callback: Option<Bound<'_, PyAny>>,
    work: impl FnOnce(&dyn Progress) -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    let (watch, (sender, mut receiver)) = (Arc::new(Watch::default()), mpsc::channel());
    let watched = watch.clone();
    pool.spawn(move || drop(sender.send(without_panic(|| work(&*watched)))));
    let mut wait = |time| {
        let receiver = &mut receiver;
        py.detach(move || receiver.recv_timeout(time).ok())
    };
    loop {
        if let Some(result) = wait(POLL) {
            return result.and_then(|value| watch.tell(callback.as_ref()).map(|()| value));
        }
        if let Err(interruption) = py.check_signals().and_then(|()| watch.tell(callback.as_ref())) {
            watch.cancelled.store(true, Relaxed);
            wait(GRACE);
            return Err(interruption);
        }
    }
}

/// Runs `work` in a pool whose only worker is the calling thread. A user's function thus never
/// runs twice at once, and sees its caller's signals, locks, context and debugger.
pub fn on_this_thread<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> PyResult<T> + Send,
) -> PyResult<T> {
    py.detach(|| {
        if rayon::current_thread_index().is_some() {
            // The user's function has called back into this one.
            return without_panic(work);
        }
        let mut worker = None;
        let pool = ThreadPoolBuilder::new().num_threads(1).spawn_handler(|thread| {
            worker = Some(thread);
            Ok(())
        });
        let pool = pool.build().map_err(no_threads)?;
        thread::scope(|scope| {
            // The helper only hands over the work. It then drops the pool, which ends `run`.
            let hand_over = move || pool.install(|| without_panic(work));
            let helper = thread::Builder::new().spawn_scoped(scope, hand_over)?;
            worker.into_iter().for_each(rayon::ThreadBuilder::run);
            helper.join().unwrap_or_else(|_| Err(no_threads("a thread failed")))
        })
    })
}

fn without_panic<T>(work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no cause given");
        Err(PyRuntimeError::new_err(format!("this is a bug in qmatch: {text}")))
    })
}

fn no_threads(cause: impl std::fmt::Display) -> PyErr {
    PyRuntimeError::new_err(format!("cannot start the worker threads: {cause}"))
}
