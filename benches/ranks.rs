//! What each rank needs for the default thick cuts: `make bench-mpi [FILTER=word]`. Threads stand in for the ranks, so
//! CPU time, memory and bytes are counted for each, whatever the number of cores. The words choose among `SECTIONS`, or
//! name meshes of the zoo.
#![allow(unsafe_code)]

mod common;

use common::ranks::{COMMUNICATING, WAITED, bisect, cpu_time, on_ranks};
use common::{Cells, shapes};
use hss::*;
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

type Section = fn(&[&str]);

const SECTIONS: [(&str, Section); 3] = [("support", support), ("bytes", bytes), ("large", large)];
const ZOO: [&str; 8] =
    ["trefoil-air", "hopf-air", "borromean-air", "knots27-air", "winding40-air", "plate400", "plate400-air", "lattice"];

thread_local! {
    /// The bytes that this thread holds, and the most that it has held.
    static HELD: Cell<[isize; 2]> = const { Cell::new([0; 2]) };
}

struct Counting;

fn count(change: isize) {
    if !COMMUNICATING.get() {
        let [held, peak] = HELD.get();
        HELD.set([held + change, peak.max(held + change)]);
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

/// The result of some work on this thread, its seconds outside communication, and its peak of memory in MB.
fn measured<R>(work: impl FnOnce() -> R) -> (R, f64, f64) {
    HELD.set([0; 2]);
    let start = cpu_time() - WAITED.get();
    let result = work();
    (result, cpu_time() - WAITED.get() - start, HELD.get()[1] as f64 / 1e6)
}

/// From the arrays to the thick cuts on one rank, without MPI: their edges, the seconds and the memory.
fn serial(cells: &Cells) -> (usize, f64, f64) {
    measured(|| {
        let tree = cells.set_up_with(&MeshOptions::new().threads(1));
        tree.thick_cuts(&BasisOptions::new()).unwrap().term_count()
    })
}

/// The same on compact parts. Each figure but the support is that of the worst rank.
struct Spread {
    support: usize,
    seconds: f64,
    memory: f64,
    /// What a rank has received, and the least size of one's cells, coordinates and global numbers, in kB.
    received: f64,
    own: f64,
    steps: usize,
}

fn spread(cells: &Cells, size: usize) -> Spread {
    let tets = cells.corners.as_chunks::<4>().0;
    let centre = |tet: &[u32; 4]| [0, 1, 2].map(|k| tet.iter().map(|&v| cells.xyz[v as usize][k]).sum());
    let mut hands = vec![Vec::new(); size];
    bisect(&tets.iter().map(centre).collect::<Vec<_>>(), size)
        .into_iter()
        .zip(tets)
        .for_each(|(rank, tet)| hands[rank].extend(tet));
    let ranks = on_ranks(size, |thread| {
        let mut vertices: Vec<u32> = hands[thread.rank()].clone();
        vertices.sort_unstable();
        vertices.dedup();
        let corners: Vec<u32> =
            hands[thread.rank()].iter().map(|v| vertices.binary_search(v).unwrap() as u32).collect();
        let (global, xyz): (Vec<i64>, Vec<_>) = vertices.iter().map(|&v| (i64::from(v), cells.xyz[v as usize])).unzip();
        let ((mesh, cuts), seconds, memory) = measured(|| {
            let mesh =
                DistributedMesh::new(Box::new(thread.clone()), &global, Some(&xyz), &corners, &[], &MeshOptions::new());
            let mesh = mesh.unwrap();
            let options = BasisOptions::new();
            let cuts = DistributedTree::new(&mesh, &TreeOptions::new()).unwrap().basis(&options).unwrap().thick_cuts();
            (mesh, cuts.unwrap())
        });
        let ends = |edge| mesh.local().edge(edge).unwrap().map(|v| vertices[v.0 as usize]);
        let terms = cuts.iter().enumerate().flat_map(|(i, cut)| cut.iter().map(move |term| (i, ends(term.index))));
        let own = (4 * corners.len() + 32 * global.len()) as f64 / 1e3;
        (terms.collect::<Vec<_>>(), [seconds, memory, thread.received() as f64 / 1e3, -own], thread.steps())
    });
    let [seconds, memory, received, own] =
        [0, 1, 2, 3].map(|k| ranks.iter().map(|rank| rank.1[k]).fold(f64::MIN, f64::max));
    let support = ranks.iter().flat_map(|rank| &rank.0).collect::<std::collections::HashSet<_>>().len();
    Spread { support, seconds, memory, received, own: -own, steps: ranks[0].2 }
}

fn support(chosen: &[&str]) {
    println!("| Mesh | Serial edges | 2 ranks | 8 ranks | 64 ranks | CPU time on 8 |\n|---|--:|--:|--:|--:|--:|");
    for name in if chosen.is_empty() { &ZOO } else { chosen } {
        let cells = Cells::zoo(name);
        let (edges, seconds, _) = serial(&cells);
        let runs = [2, 8, 64].map(|size| spread(&cells, size));
        let [two, eight, many] = runs.each_ref().map(|run| run.support as f64 / edges as f64);
        println!("| {name} | {edges} | {two:.2} | {eight:.2} | {many:.2} | {:.2} |", runs[1].seconds / seconds);
    }
}

fn bytes(_: &[&str]) {
    println!("| Mesh | Ranks | Received, kB | Own mesh, kB | Collective operations |\n|---|--:|--:|--:|--:|");
    let grids = [8, 16, 32, 64].map(|size| ("Air round a knot, on a grid", size));
    for (name, size) in grids.into_iter().chain([("trefoil-air", 0), ("knots27-air", 0)]) {
        let cells = if size == 0 { Cells::zoo(name) } else { shapes::grid_round_a_knot(30_000 * size) };
        let size = (cells.count() + 15_000) / 30_000;
        let Spread { received, own, steps, .. } = spread(&cells, size);
        println!("| {name} | {size} | {received:.0} | {own:.0} | {steps} |");
    }
}

fn large(_: &[&str]) {
    let cells = shapes::grid_round_a_knot(5_000_000);
    let (edges, seconds, memory) = serial(&cells);
    let run = spread(&cells, 8);
    println!("| {} cells | Serial | Worst of 8 ranks | Ratio |\n|---|--:|--:|--:|", cells.count());
    println!("| Peak memory, MB | {memory:.0} | {:.0} | {:.2} |", run.memory, run.memory / memory);
    println!("| CPU time, s | {seconds:.2} | {:.2} | {:.2} |", run.seconds, run.seconds / seconds);
    println!("| Edges, on all ranks | {edges} | {} | {:.2} |", run.support, run.support as f64 / edges as f64);
    println!("| Received, kB | | {:.0} | |", run.received);
}

fn main() {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let meshes: Vec<&str> =
        words.iter().map(String::as_str).filter(|word| SECTIONS.iter().all(|s| s.0 != *word)).collect();
    for (name, section) in SECTIONS {
        if words.is_empty() || words.iter().any(|word| word == name) || name == "support" && !meshes.is_empty() {
            section(&meshes);
            println!();
        }
    }
}
