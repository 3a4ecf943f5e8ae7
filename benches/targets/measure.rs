//! Times, peaks of memory, and the rows of the table.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;
use std::sync::atomic::{AtomicBool, AtomicIsize, Ordering::Relaxed};
use std::time::Instant;

/// Counting is off while times are taken.
static COUNTING: AtomicBool = AtomicBool::new(false);
static HELD: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);

struct Counting;

fn count(change: isize) {
    if COUNTING.load(Relaxed) {
        PEAK.fetch_max(HELD.fetch_add(change, Relaxed) + change, Relaxed);
    }
}

// SAFETY: each call is passed on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        unsafe { System.realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// The most bytes that `work` has allocated at one time, touched or not.
pub fn peak<R>(work: impl FnOnce() -> R) -> f64 {
    HELD.store(0, Relaxed);
    PEAK.store(0, Relaxed);
    COUNTING.store(true, Relaxed);
    black_box(work());
    COUNTING.store(false, Relaxed);
    PEAK.load(Relaxed) as f64
}

/// The least seconds of up to five runs, and the last result. No run starts after two seconds.
pub fn timed<R>(mut work: impl FnMut() -> R) -> (f64, R) {
    let first = Instant::now();
    let mut best = f64::INFINITY;
    let mut runs = 0;
    loop {
        let start = Instant::now();
        let result = black_box(work());
        best = best.min(start.elapsed().as_secs_f64());
        runs += 1;
        if runs == 5 || first.elapsed().as_secs() >= 2 {
            return (best, result);
        }
    }
}

pub fn seconds<R>(work: impl FnMut() -> R) -> f64 {
    timed(work).0
}

#[derive(Clone, Copy)]
pub enum Target {
    AtLeast(f64),
    AtMost(f64),
    None,
}

/// Three digits, or a whole number.
fn rounded(x: f64) -> String {
    let decimals = if x.fract() == 0.0 { 0.0 } else { (2.0 - x.log10().floor()).max(0.0) };
    format!("{x:.*}", decimals as usize)
}

pub fn print_head() {
    println!("| Work | Measured | From | Target | Met |\n|---|---|---|---|---|");
}

pub fn print_row(work: &str, value: f64, from: &str, target: Target) {
    let verdict = |met| if met { "yes" } else { "NO" };
    let (target, met) = match target {
        Target::AtLeast(least) => (format!("at least {least}"), verdict(value >= least)),
        Target::AtMost(most) => (format!("at most {most}"), verdict(value <= most)),
        Target::None => (String::new(), ""),
    };
    println!("| {work} | {} | {from} | {target} | {met} |", rounded(value));
}

/// A row for one figure over another, both in `unit`.
pub fn print_ratio(work: &str, [above, below]: [f64; 2], unit: &str, target: Target) {
    print_row(work, above / below, &format!("{} / {} {unit}", rounded(above), rounded(below)), target);
}
