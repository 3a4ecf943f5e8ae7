//! Threads that stand in for ranks, and ways to deal cells out to them.

use hss::{Communicator, Parcels, Reduction};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex};
use std::time::Duration;

/// What each rank has laid on the table for each other, in one of two alternating rounds.
type Table = [Vec<Arc<Vec<Vec<u8>>>>; 2];

struct Shared {
    /// The number of arrivals in all rounds so far, and the table.
    state: Mutex<(usize, Table)>,
    changed: Condvar,
    received: Vec<AtomicUsize>,
    steps: AtomicUsize,
}

#[derive(Clone)]
pub struct Thread {
    rank: usize,
    shared: Arc<Shared>,
}

thread_local! {
    /// True while this thread is in a collective operation, whose allocations and time are not the library's.
    pub static COMMUNICATING: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
    /// The seconds of CPU time that it has spent there.
    pub static WAITED: std::cell::Cell<f64> = const { std::cell::Cell::new(0.0) };
}

/// The CPU time of this thread, in seconds.
#[allow(unsafe_code)]
pub fn cpu_time() -> f64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the place is valid.
    unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &raw mut time) };
    time.tv_sec as f64 + 1e-9 * time.tv_nsec as f64
}

impl Thread {
    /// The bytes that this rank has received from others.
    pub fn received(&self) -> usize {
        self.shared.received[self.rank].load(Relaxed)
    }

    /// The collective operations so far.
    pub fn steps(&self) -> usize {
        self.shared.steps.load(Relaxed)
    }

    /// Lays parcels on the table, waits for all, and shows each rank's to `read`, which returns the bytes that count.
    fn meet(&self, parcels: impl FnOnce() -> Vec<Vec<u8>>, mut read: impl FnMut(usize, &[Vec<u8>]) -> usize) -> bool {
        let start = cpu_time();
        let size = self.size();
        let _ = COMMUNICATING.replace(true);
        let mut state = self.shared.state.lock().unwrap();
        let round = state.0 / size;
        state.0 += 1;
        state.1[round % 2][self.rank] = Arc::new(parcels());
        if state.0.is_multiple_of(size) {
            self.shared.steps.fetch_add(1, Relaxed);
            self.shared.changed.notify_all();
        }
        let (state, wait) = self
            .shared
            .changed
            .wait_timeout_while(state, Duration::from_secs(120), |state| state.0 / size == round)
            .unwrap();
        assert!(!wait.timed_out(), "rank {} hangs", self.rank);
        let bytes: usize = state.1[round % 2]
            .iter()
            .enumerate()
            .map(|(rank, all)| read(rank, all) * usize::from(rank != self.rank))
            .sum();
        self.shared.received[self.rank].fetch_add(bytes, Relaxed);
        COMMUNICATING.set(false);
        WAITED.set(WAITED.get() + cpu_time() - start);
        true
    }
}

impl Communicator for Thread {
    fn rank(&self) -> usize {
        self.rank
    }

    fn size(&self) -> usize {
        self.shared.received.len()
    }

    /// It counts as receiving the numbers once for each doubling of the ranks.
    fn reduce(&self, how: Reduction, values: &mut [i64]) -> bool {
        let values = std::cell::Cell::from_mut(values).as_slice_of_cells();
        let own = || vec![values.iter().flat_map(|x| x.get().to_le_bytes()).collect()];
        self.meet(own, |rank, theirs| {
            assert_eq!(theirs[0].len(), 8 * values.len());
            for (value, bytes) in values.iter().zip(theirs[0].as_chunks().0).filter(|_| rank != self.rank) {
                let x = i64::from_le_bytes(*bytes);
                value.set(if how == Reduction::Sum { value.get() + x } else { value.get().max(x) });
            }
            if (rank ^ self.rank).is_power_of_two() { 8 * values.len() } else { 0 }
        })
    }

    fn announce(&self, sent: &[i32], received: &mut [i32]) -> bool {
        let own = || vec![sent.iter().flat_map(|x| x.to_le_bytes()).collect()];
        self.meet(own, |rank, theirs| (4, received[rank] = i32::from_le_bytes(theirs[0].as_chunks().0[self.rank])).0)
    }

    fn exchange(&self, sent: &[u8], to: Parcels, received: &mut [u8], from: Parcels) -> bool {
        let span =
            |all: Parcels, rank: usize| all.starts[rank] as usize..(all.starts[rank] + all.lengths[rank]) as usize;
        let own = || (0..self.size()).map(|rank| sent[span(to, rank)].to_vec()).collect();
        self.meet(own, |rank, theirs| {
            received[span(from, rank)].copy_from_slice(&theirs[self.rank]);
            theirs[self.rank].len()
        })
    }
}

/// Runs `work` on each of `size` ranks.
pub fn on_ranks<R: Send>(size: usize, work: impl Fn(Thread) -> R + Sync) -> Vec<R> {
    let state = Mutex::new((0, [0; 2].map(|_| vec![Arc::default(); size])));
    let received = (0..size).map(|_| AtomicUsize::new(0)).collect();
    let shared = Arc::new(Shared { state, changed: Condvar::new(), received, steps: AtomicUsize::new(0) });
    let work = &work;
    std::thread::scope(|scope| {
        let ranks = (0..size).map(|rank| Thread { rank, shared: Arc::clone(&shared) });
        let threads: Vec<_> = ranks.map(|thread| scope.spawn(move || work(thread))).collect();
        threads.into_iter().map(|thread| thread.join().unwrap()).collect()
    })
}

/// A rank for each point, by halving the longest side of their box again and again.
pub fn bisect(points: &[[f64; 3]], size: usize) -> Vec<usize> {
    fn split(points: &[[f64; 3]], members: &mut [usize], ranks: std::ops::Range<usize>, owners: &mut [usize]) {
        if ranks.len() == 1 || members.is_empty() {
            return members.iter().for_each(|&i| owners[i] = ranks.start);
        }
        let extreme = |axis: usize, sign: f64| members.iter().map(|&i| sign * points[i][axis]).fold(f64::MIN, f64::max);
        let [(_, axis), ..] = {
            let mut sides = [0, 1, 2].map(|axis| (extreme(axis, 1.0) + extreme(axis, -1.0), axis));
            sides.sort_by(|a, b| b.0.total_cmp(&a.0));
            sides
        };
        let half = ranks.start + ranks.len() / 2;
        let at = members.len() * (ranks.len() / 2) / ranks.len();
        members.select_nth_unstable_by(at, |&a, &b| points[a][axis].total_cmp(&points[b][axis]).then(a.cmp(&b)));
        let (low, high) = members.split_at_mut(at);
        split(points, low, ranks.start..half, owners);
        split(points, high, half..ranks.end, owners);
    }
    let mut owners = vec![0; points.len()];
    split(points, &mut (0..points.len()).collect::<Vec<_>>(), 0..size, &mut owners);
    owners
}
