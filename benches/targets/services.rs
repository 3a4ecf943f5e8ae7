//! What surfaces and potentials take on half a million cells, and on each path of the replay.

use crate::common::{Cells, cycles, fluxes};
use crate::measure::{print_time, seconds};
use hss::{LaneSet, MeshOptions, PotentialOptions, ReplayPath, SolveOptions};

const MESH: &str = "cube-480k";

pub fn times() {
    let (cells, options) = (Cells::zoo(MESH), SolveOptions::new());
    let tree = cells.set_up();
    let (one, small, large) =
        (cycles::small(tree.mesh(), 1), cycles::small(tree.mesh(), 20_000), cycles::scattered(tree.mesh(), 512));
    print_time(&format!("The mesh, of {} cells", cells.count()), seconds(|| cells.mesh(&MeshOptions::new())));
    print_time("From cells to the first surface", seconds(|| cells.set_up().surfaces(&one, &options).unwrap()));
    print_time("Then surfaces for 20,000 small cycles", seconds(|| tree.surfaces(&small, &options).unwrap()));
    print_time("Surfaces for 512 large cycles", seconds(|| tree.surfaces(&large, &options).unwrap()));
    for n in [1, 16] {
        let (flux, mut circulation) = (fluxes(tree.mesh(), n), vec![0.0; n * tree.mesh().edge_count()]);
        let time = seconds(|| tree.vector_potential(&flux, &PotentialOptions::new(), &mut circulation).unwrap());
        print_time(&format!("Vector potentials, {n} in a call"), time);
    }
}

pub fn lanes() {
    let tree = Cells::zoo(MESH).set_up();
    let batches =
        [("scattered", cycles::scattered(tree.mesh(), 512)), ("overlapping", cycles::overlapping(tree.mesh(), 512))];
    for (name, cycles) in batches {
        let lanes = LaneSet::available().map(ReplayPath::Lanes);
        for path in [ReplayPath::Automatic, ReplayPath::Sparse].into_iter().chain(lanes) {
            let options = SolveOptions::new().replay_path(path);
            print_time(
                &format!("512 {name} surfaces, {path:?}"),
                seconds(|| tree.surfaces(&cycles, &options).unwrap()),
            );
        }
    }
}
