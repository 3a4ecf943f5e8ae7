//! Criterion times the main jobs: `cargo bench [-- word]`. The meshes are shuffled grids of half a million tetrahedra,
//! and each is made only if a job that needs it is chosen.

#[path = "../common/mod.rs"]
mod common;
mod linking;

use common::{Cells, cycles, fluxes, shapes};
use criterion::{Criterion, criterion_group, criterion_main};
use hss::*;
use std::cell::LazyCell;
use std::ops::Deref;
use std::time::Duration;

const CELLS: usize = 500_000;

fn unit_cube() -> Cells {
    let mut cells = shapes::grid(CELLS);
    let side = cells.xyz.iter().flatten().copied().fold(0.0, f64::max);
    cells.xyz.iter_mut().flatten().for_each(|x| *x /= side);
    cells
}

fn from_cells(criterion: &mut Criterion) {
    let cells = LazyCell::new(|| shapes::ring_in_a_box(CELLS));
    criterion.bench_function("cells to/mesh", |timer| {
        let cells = &*cells;
        timer.iter(|| cells.mesh(&MeshOptions::new()));
    });
    criterion.bench_function("cells to/first surface", |timer| {
        let cycle = cycles::small(&cells.mesh(&MeshOptions::new()), 1);
        timer.iter(|| cells.set_up().surfaces(&cycle, &SolveOptions::new()).unwrap());
    });
    for (name, part) in [("cuts", Part::Cuts), ("thick cuts", Part::ThickCuts)] {
        criterion.bench_function(&format!("cells to/{name}"), |timer| {
            let cells = &*cells;
            timer.iter(|| cells.set_up().basis(&BasisOptions::new().parts(&[part])).unwrap());
        });
    }
}

fn source_field(criterion: &mut Criterion) {
    const COIL: i32 = 2;
    let in_ring = |[x, y, z]: [f64; 3]| (x.hypot(y) - 13.0).hypot(z) < 4.0;
    let model =
        LazyCell::new(|| shapes::tagged([44; 3], |at| if in_ring(at.map(|x| x as f64 - 21.5)) { COIL } else { 1 }));
    criterion.bench_function("cells to/source field", |timer| {
        let (cells, tags) = &*model;
        timer.iter(|| common::source(&cells.mesh(&MeshOptions::new().cell_tags(tags)), Coil::new(COIL, 1.0)));
    });
}

fn surfaces(criterion: &mut Criterion) {
    let tree = LazyCell::new(|| unit_cube().set_up());
    let small = LazyCell::new(|| cycles::small(tree.mesh(), 20_000));
    let scattered = LazyCell::new(|| cycles::scattered(tree.mesh(), 512));
    let overlapping = LazyCell::new(|| cycles::overlapping(tree.mesh(), 512));
    let mut time = |name: &str, cycles: &dyn Deref<Target = Chains<Edge>>, path: ReplayPath| {
        criterion.bench_function(name, |timer| {
            let cycles: &Chains<Edge> = cycles;
            let options = SolveOptions::new().replay_path(path);
            timer.iter(|| tree.surfaces(cycles, &options).unwrap());
        });
    };
    time("surfaces/20000 small", &small, ReplayPath::Automatic);
    time("surfaces/512 scattered", &scattered, ReplayPath::Automatic);
    time("surfaces/512 overlapping", &overlapping, ReplayPath::Automatic);
    for path in LaneSet::available().map(ReplayPath::Lanes).chain([ReplayPath::Sparse]) {
        time(&format!("surfaces/512 scattered, {path:?}"), &scattered, path);
        time(&format!("surfaces/512 overlapping, {path:?}"), &overlapping, path);
    }
}

fn potentials(criterion: &mut Criterion) {
    let tree = LazyCell::new(|| unit_cube().set_up());
    for n in [1, 16] {
        let flux = LazyCell::new(|| fluxes(tree.mesh(), n));
        criterion.bench_function(&format!("potentials/{n} in a call"), |timer| {
            let flux = &*flux;
            let mut circulation = vec![0.0; n * tree.mesh().edge_count()];
            timer.iter(|| tree.vector_potential(flux, &PotentialOptions::new(), &mut circulation).unwrap());
        });
    }
}

criterion_group! {
    name = jobs;
    // A job takes up to half a second, so the usual hundred samples would be too many.
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_secs(1));
    targets = from_cells, source_field, surfaces, potentials, linking::pairs
}
criterion_main!(jobs);
