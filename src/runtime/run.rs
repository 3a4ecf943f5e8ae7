//! One call's threads, progress and cancelling.
//!
//! Threads live no longer than the call, so a host may fork or unload the library at any other time.
//! Results and errors are taken in the order of the jobs, so they do not depend on the number of threads.

use crate::runtime::error::{Error, ErrorKind, Result};
use crate::runtime::memory::{self, Grow};
use crate::runtime::threads::IS_WORKER;
use std::cell::Cell;
use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// What a long call is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Numbering edges and faces.
    Mesh,
    /// Building the tree and its plan.
    Tree,
    /// Solving a batch of cycles.
    Surfaces,
    /// Finding a basis.
    Basis,
    /// Making chains smaller.
    Shrink,
    /// Finding vector potentials.
    Potential,
    /// Repairing fluxes.
    Repair,
    /// Finding the current of a source field.
    Source,
}

/// A callback that gets the stage and the share of it that is done, from 0 to 1.
pub type Progress<'a> = &'a (dyn Fn(Stage, f64) -> ControlFlow<()> + Sync);

thread_local! {
    static DEFAULT_PROGRESS: Cell<Option<Progress<'static>>> = const { Cell::new(None) };
}

/// Sets the callback of this thread's calls that have none of their own, even of those without options, and returns
/// the one before.
pub fn replace_default_progress(progress: Option<Progress<'static>>) -> Option<Progress<'static>> {
    DEFAULT_PROGRESS.replace(progress)
}

/// More threads than this only cost memory.
const MOST_THREADS: usize = 256;

/// The thread count that the environment asks for.
pub(crate) fn default_threads() -> usize {
    // OpenMP allows a list, with one count for each level of nesting.
    let from = |name| std::env::var(name).ok()?.split(',').next()?.trim().parse().ok().filter(|&n: &usize| n > 0);
    from("HSS_NUM_THREADS").or_else(|| from("OMP_NUM_THREADS")).unwrap_or_else(crate::runtime::cores::count)
}

/// Locks a mutex whose contents stay valid even if a holder panicked.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) struct Run<'a> {
    pub threads: usize,
    /// The threads that may still be started.
    spare: AtomicUsize,
    progress: Option<Progress<'a>>,
    cancelled: AtomicBool,
    /// The last report. Within a stage the share never falls.
    reported: Mutex<(Stage, f64)>,
}

impl<'a> Run<'a> {
    /// `threads` is the caller's wish, and zero takes `inherited`.
    pub fn new(threads: usize, inherited: impl FnOnce() -> usize, progress: Option<Progress<'a>>) -> Self {
        let threads = if threads == 0 { inherited() } else { threads }.min(MOST_THREADS);
        Self {
            threads,
            spare: AtomicUsize::new(threads.saturating_sub(1)),
            progress: progress.or(DEFAULT_PROGRESS.get()),
            cancelled: AtomicBool::new(false),
            reported: Mutex::new((Stage::Mesh, 0.0)),
        }
    }

    /// Reports progress if this is the caller's thread, and fails on every thread once the caller has cancelled.
    pub fn report(&self, stage: Stage, share: f64) -> Result<()> {
        let Some(progress) = self.progress else { return Ok(()) };
        if !IS_WORKER.get() && !self.cancelled.load(Relaxed) {
            let mut last = lock(&self.reported);
            *last = (stage, share.clamp(if last.0 == stage { last.1 } else { 0.0 }, 1.0));
            self.cancelled.store(progress(stage, last.1).is_break(), Relaxed);
        }
        if self.cancelled.load(Relaxed) {
            return Err(Error::fixed(ErrorKind::Cancelled, "the progress callback cancelled the call"));
        }
        Ok(())
    }

    /// Repeats the last report, which lets the caller cancel in the middle of a long job.
    pub fn poll(&self) -> Result<()> {
        if self.progress.is_none() {
            return Ok(());
        }
        let (stage, share) = if IS_WORKER.get() { (Stage::Mesh, 0.0) } else { *lock(&self.reported) };
        self.report(stage, share)
    }

    /// Splits `0..n` into at most one range per thread, none shorter than `least`.
    pub fn split(&self, n: usize, least: usize) -> impl ExactSizeIterator<Item = Range<usize>> + Clone + use<> {
        let parts = (n / least).clamp(1, self.threads);
        (0..parts).map(move |k| n * k / parts..n * (k + 1) / parts)
    }

    /// The length of the chunks that share `n` cheap items among the threads.
    pub fn chunk(&self, n: usize) -> usize {
        n.div_ceil(self.threads).max(1 << 15)
    }

    /// Does each job, and returns the results in order or the first job's failure.
    pub fn map<J: Send, R: Send>(
        &self,
        jobs: impl ExactSizeIterator<Item = J> + Send,
        work: impl Fn(J) -> Result<R> + Sync,
    ) -> Result<Vec<R>> {
        Ok(self.map_with(self.threads, jobs, |_| Ok(()), |(), job| work(job))?.0)
    }

    /// Does two jobs, side by side if that is `worthwhile`. The caller's thread, which reports progress, prefers the
    /// first.
    pub fn both<A: Send, B: Send>(
        &self,
        worthwhile: bool,
        first: impl Fn() -> Result<A> + Sync,
        second: impl Fn() -> Result<B> + Sync,
    ) -> Result<(A, B)> {
        if !worthwhile {
            return Ok((first()?, second()?));
        }
        let taken = [false; 2].map(AtomicBool::new);
        let results = (Mutex::new(None), Mutex::new(None));
        let work = |&mut thread: &mut usize, _| {
            match [thread, 1 - thread].into_iter().find(|&job| !taken[job].swap(true, Relaxed)) {
                Some(0) => *lock(&results.0) = Some(first()),
                _ => *lock(&results.1) = Some(second()),
            }
            Ok(())
        };
        self.map_with(2, 0..2, Ok, work)?;
        let first = lock(&results.0).take();
        let second = lock(&results.1).take();
        let (first, second) = first.zip(second).expect("each job has been done");
        Ok((first?, second?))
    }

    /// Like [`Self::map`], on at most `threads` threads that each keep a state. `state(i)` makes the state of thread
    /// `i`. The states are returned in that order, after the results.
    pub fn map_with<J: Send, R: Send, S: Send>(
        &self,
        threads: usize,
        jobs: impl ExactSizeIterator<Item = J> + Send,
        state: impl FnMut(usize) -> Result<S>,
        work: impl Fn(&mut S, J) -> Result<R> + Sync,
    ) -> Result<(Vec<R>, Vec<S>)> {
        // A job may have jobs of its own, and all together keep to the caller's count.
        let wanted = threads.min(jobs.len()).saturating_sub(1);
        let (Ok(spare) | Err(spare)) =
            self.spare.fetch_update(Relaxed, Relaxed, |spare| Some(spare.saturating_sub(wanted)));
        let mut states = memory::try_collect((0..1 + spare.min(wanted)).map(state))?;
        if let [only] = &mut states[..] {
            return Ok((memory::try_collect(jobs.map(|job| work(only, job)))?, states));
        }
        let results = Mutex::new(memory::with_capacity(jobs.len())?);
        let jobs = Mutex::new(jobs.enumerate());
        let failed = AtomicBool::new(false);
        let serve = |state: &mut S| {
            while !failed.load(Relaxed) {
                let Some((i, job)) = lock(&jobs).next() else { break };
                let result = work(state, job);
                failed.fetch_or(result.is_err(), Relaxed);
                lock(&results).push((i, result));
            }
        };
        let mut tasks = Vec::new();
        tasks.try_extend(states.iter_mut().enumerate().map(|(thread, state)| {
            let serve = &serve;
            move || {
                serve(state);
                self.spare.fetch_add(usize::from(thread > 0), Relaxed);
            }
        }))?;
        crate::runtime::threads::run_all(&mut tasks)?;
        drop(tasks);
        let mut results = results.into_inner().unwrap_or_else(PoisonError::into_inner);
        results.sort_unstable_by_key(|result| result.0);
        Ok((memory::try_collect(results.into_iter().map(|result| result.1))?, states))
    }
}
