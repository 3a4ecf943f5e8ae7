//! The time of each service on the zoo: `cargo bench --bench services -- FILTER`. Only the meshes that the filter
//! needs are loaded.

mod common;

use common::{Cells, cycles, fluxes, host_lists, zoo_file};
use criterion::{Criterion, SamplingMode};
use hss::{BasisOptions, LaneSet, MeshFile, MeshOptions, PotentialOptions, ReplayPath, Shrink, SolveOptions};
use std::cell::LazyCell;
use std::time::Duration;

/// Times `work` on an input that is made first, and only if the filter lets the benchmark run.
fn time<I, R>(
    criterion: &mut Criterion,
    name: &str,
    input: &LazyCell<I, impl FnOnce() -> I>,
    mut work: impl FnMut(&I) -> R,
) {
    let (group, name) = name.split_once('/').expect("a group and a name");
    criterion.benchmark_group(group).sampling_mode(SamplingMode::Flat).bench_function(name, |bencher| {
        let input = LazyCell::force(input);
        bencher.iter(|| work(input));
    });
}

fn set_up(criterion: &mut Criterion) {
    for name in ["shell-small", "trefoil-air", "lattice", "shell-1850k"] {
        let (file, cells) = (LazyCell::new(|| zoo_file(name)), LazyCell::new(|| Cells::zoo(name)));
        let lists = LazyCell::new(|| host_lists(cells.set_up().mesh()));
        time(criterion, &format!("reading/{name}"), &file, |file| MeshFile::read(file, &[]).unwrap());
        time(criterion, &format!("set-up/{name}"), &cells, Cells::set_up);
        time(criterion, &format!("set-up/{name}, host's lists"), &lists, |(edges, faces)| {
            cells.set_up_with(&MeshOptions::new().edges(edges).faces(faces))
        });
    }
}

fn batches_and_potentials(criterion: &mut Criterion) {
    let tree = LazyCell::new(|| Cells::zoo("cube-480k").set_up());
    let batches: [(_, fn(&_, _) -> _, _); 3] = [
        ("small", cycles::small, 20_000),
        ("scattered", cycles::scattered, 512),
        ("overlapping", cycles::overlapping, 512),
    ];
    for (name, make, n) in batches {
        let cycles = LazyCell::new(|| make(tree.mesh(), n));
        let lanes = LaneSet::available().map(ReplayPath::Lanes);
        for path in [ReplayPath::Automatic, ReplayPath::Sparse].into_iter().chain(lanes) {
            let options = SolveOptions::new().replay_path(path);
            time(criterion, &format!("surfaces/{n} {name}, {path:?}"), &cycles, |all| {
                tree.surfaces(all, &options).unwrap()
            });
        }
    }
    for n in [1, 16] {
        let (flux, mut circulation) = (LazyCell::new(|| fluxes(tree.mesh(), n)), Vec::new());
        time(criterion, &format!("potentials/{n}"), &flux, |flux| {
            circulation.resize(n * tree.mesh().edge_count(), 0.0);
            tree.vector_potential(flux, &PotentialOptions::new(), &mut circulation).unwrap();
        });
    }
}

/// A tree keeps its basis, so each run starts from the cells.
fn bases(criterion: &mut Criterion) {
    for name in ["trefoil-air", "knots27-air", "plate400", "plate400-air", "lattice"] {
        let cells = LazyCell::new(|| Cells::zoo(name));
        for level in [Shrink::None, Shrink::Local] {
            let options = BasisOptions::new().shrink(level);
            time(criterion, &format!("cuts/{name}, {level:?}"), &cells, |cells| cells.set_up().cuts(&options).unwrap());
            time(criterion, &format!("thick cuts/{name}, {level:?}"), &cells, |cells| {
                cells.set_up().thick_cuts(&options).unwrap()
            });
        }
    }
}

fn main() {
    let brief = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(300));
    let criterion = &mut brief.measurement_time(Duration::from_secs(2)).configure_from_args();
    set_up(criterion);
    batches_and_potentials(criterion);
    bases(criterion);
}
