//! Starts threads and waits for them.
//!
//! On Unix this calls pthreads directly: the standard library's threads abort if one of their small allocations
//! fails, and leave a block on the host's main thread that leak checkers report.

use crate::runtime::error::Result;
use crate::runtime::{memory, panics};
use std::cell::Cell;

thread_local! {
    /// Set on the threads that this library starts.
    pub(crate) static IS_WORKER: Cell<bool> = const { Cell::new(false) };
}

fn as_worker(task: &mut impl FnMut()) -> Result<()> {
    IS_WORKER.set(true);
    panics::catch(|| {
        task();
        Ok(())
    })
}

/// Runs the first task on this thread and each other on a new one. A task whose thread cannot be started is
/// left out, so the tasks must draw on a common queue. A worker's panic becomes the error.
#[cfg(unix)]
#[allow(unsafe_code)]
pub(crate) fn run_all<F: FnMut() + Send>(tasks: &mut [F]) -> Result<()> {
    use std::ffi::c_void;
    use std::mem::MaybeUninit;
    use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
    use std::ptr::{from_mut, null, null_mut};

    extern "C" fn start<F: FnMut()>(worker: *mut c_void) -> *mut c_void {
        // SAFETY: `run_all` passes a worker that only this thread uses, and outlives the thread.
        let (task, outcome) = unsafe { &mut *worker.cast::<(&mut F, Result<()>)>() };
        *outcome = as_worker(task);
        null_mut()
    }

    let Some((own, others)) = tasks.split_first_mut() else { return Ok(()) };
    let mut workers: Vec<(&mut F, Result<()>)> = memory::collect(others.iter_mut().map(|task| (task, Ok(()))))?;
    let mut started = memory::with_capacity(workers.len())?;
    let start_all = || {
        for worker in &mut workers {
            let mut thread = MaybeUninit::uninit();
            // SAFETY: the task is `Send`, and the thread is joined below, even if this thread's task panics.
            unsafe {
                if libc::pthread_create(thread.as_mut_ptr(), null(), start::<F>, from_mut(worker).cast()) == 0 {
                    started.push(thread.assume_init());
                }
            }
        }
    };
    // A new thread inherits its cores and its blocked signals.
    super::cores::unbound(|| without_signals(start_all));
    let outcome = catch_unwind(AssertUnwindSafe(own));
    for thread in started {
        // SAFETY: the thread was started above and has not been joined.
        unsafe { libc::pthread_join(thread, null_mut()) };
    }
    outcome.unwrap_or_else(|panic| resume_unwind(panic));
    workers.into_iter().try_for_each(|(_, outcome)| outcome)
}

/// Blocks signals during `work`, so that the host's handlers run on the host's threads. Those of a crash stay open:
/// if they were blocked, the process would end without the host's handler and its backtrace.
#[cfg(unix)]
#[allow(unsafe_code)]
fn without_signals(work: impl FnOnce()) {
    // SAFETY: the sets are plain data, and the calls fill them before they are used.
    unsafe {
        let [mut blocked, mut earlier]: [libc::sigset_t; 2] = std::mem::zeroed();
        libc::sigfillset(&raw mut blocked);
        for crash in [libc::SIGSEGV, libc::SIGBUS, libc::SIGILL, libc::SIGFPE, libc::SIGTRAP, libc::SIGSYS] {
            libc::sigdelset(&raw mut blocked, crash);
        }
        libc::pthread_sigmask(libc::SIG_BLOCK, &raw const blocked, &raw mut earlier);
        work();
        libc::pthread_sigmask(libc::SIG_SETMASK, &raw const earlier, std::ptr::null_mut());
    }
}

#[cfg(not(unix))]
pub(crate) fn run_all<F: FnMut() + Send>(tasks: &mut [F]) -> Result<()> {
    let Some((own, others)) = tasks.split_first_mut() else { return Ok(()) };
    std::thread::scope(|scope| {
        let spawn = |task| std::thread::Builder::new().spawn_scoped(scope, move || as_worker(task)).ok();
        let started = memory::collect(others.iter_mut().filter_map(spawn))?;
        own();
        started.into_iter().try_for_each(|thread| thread.join().expect("a worker catches its panics"))
    })
}
