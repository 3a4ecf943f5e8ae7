//! Starts threads and waits for them.
//!
//! On Unix this calls pthreads directly: the standard library's threads abort if one of their small allocations
//! fails, and leave a block on the host's main thread that leak checkers report.

use crate::runtime::error::{Error, ErrorKind, Result};
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

thread_local! {
    /// Set on the threads that this library starts.
    pub(crate) static IS_WORKER: Cell<bool> = const { Cell::new(false) };
}

const PANICKED: Error = Error::fixed(ErrorKind::Internal, "a worker thread panicked; this is a fault in hss");

/// False if the task panicked.
fn as_worker(task: &mut impl FnMut()) -> bool {
    IS_WORKER.set(true);
    catch_unwind(AssertUnwindSafe(task)).is_ok()
}

/// Runs the first task on this thread and each other on a new one. A task whose thread cannot be started is
/// left out, so the tasks must draw on a common queue.
#[cfg(unix)]
#[allow(unsafe_code)]
pub(crate) fn run_all<F: FnMut() + Send>(tasks: &mut [F]) -> Result<()> {
    use std::ffi::c_void;
    use std::mem::MaybeUninit;
    use std::ptr::{from_mut, null, null_mut};

    extern "C" fn start<F: FnMut()>(task: *mut c_void) -> *mut c_void {
        // SAFETY: `run_all` passes a task that only this thread uses, and outlives the thread.
        if as_worker(unsafe { &mut *task.cast::<F>() }) { null_mut() } else { task }
    }

    let Some((own, others)) = tasks.split_first_mut() else { return Ok(()) };
    let mut started = crate::runtime::memory::with_capacity(others.len())?;
    for task in others {
        let mut thread = MaybeUninit::uninit();
        // SAFETY: the task is `Send`, and the thread is joined below, even if this thread's task panics.
        unsafe {
            if libc::pthread_create(thread.as_mut_ptr(), null(), start::<F>, from_mut(task).cast()) == 0 {
                started.push(thread.assume_init());
            }
        }
    }
    let outcome = catch_unwind(AssertUnwindSafe(own));
    let mut sound = true;
    for thread in started {
        let mut panicked = null_mut();
        // SAFETY: the thread was started above and has not been joined.
        unsafe { libc::pthread_join(thread, &raw mut panicked) };
        sound &= panicked.is_null();
    }
    outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic));
    if sound { Ok(()) } else { Err(PANICKED) }
}

#[cfg(not(unix))]
pub(crate) fn run_all<F: FnMut() + Send>(tasks: &mut [F]) -> Result<()> {
    let Some((own, others)) = tasks.split_first_mut() else { return Ok(()) };
    std::thread::scope(|scope| {
        let spawn = |task| std::thread::Builder::new().spawn_scoped(scope, move || as_worker(task)).ok();
        let started = crate::runtime::memory::collect(others.iter_mut().filter_map(spawn))?;
        own();
        let panics = started.into_iter().filter_map(|thread| thread.join().ok()).filter(|sound| !sound).count();
        if panics == 0 { Ok(()) } else { Err(PANICKED) }
    })
}
