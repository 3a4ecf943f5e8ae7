//! Terminals, symmetry planes and torsion.

use crate::bases::{LEVELS, matched_bases};
use crate::common::algebra::{rank, rank_modulo};
use crate::common::voxels::{Arrays, SPLITS, Split, voxels};
use crate::common::{batch, dot, sum, times, vectors, weight};
use crate::world::{World, seeds};
use hss::{BasisOptions, ErrorKind, Shrink, SolveOptions, TreeKind};

fn relative(arrays: Arrays, in_gamma: impl FnMut([f64; 3]) -> bool) -> World {
    let mesh = arrays.mesh();
    World::new(arrays, mesh, TreeKind::Bfs2, in_gamma)
}

#[test]
fn a_bar_between_two_terminals_has_its_cross_section_as_cut() {
    for split in SPLITS {
        let world = relative(voxels([2, 3, 5], split, |_| 1), |centre| centre[2] == 0.0 || centre[2] == 5.0);
        assert_eq!(world.tree.betti(), [0, 1, 0]);
        LEVELS.iter().for_each(|&level| drop(matched_bases(&world, &BasisOptions::new().shrink(level))));
        let upwards = world.incidence.path(&world.arrays.route(&[[1, 1, 0], [1, 1, 5]]));
        let error = world.tree.surfaces(&batch([&upwards]), &SolveOptions::new()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::NotABoundary);
        let (cuts, loops) = matched_bases(&world, &BasisOptions::new().shrink(Shrink::Exact));
        assert_eq!(weight(&loops[0]), 5);
        assert!(split == Split::Mixed || weight(&cuts[0]) == if split == Split::Hexahedra { 6 } else { 12 });
        let arch = world.incidence.path(&world.arrays.route(&[[0, 1, 0], [0, 1, 3], [2, 1, 0]]));
        world.surfaces(&[arch], &SolveOptions::new());
    }
}

#[test]
fn a_quarter_of_a_coil_keeps_its_cut_and_its_current_bounds_on_the_planes() {
    for split in SPLITS {
        let quarter = || voxels([4, 4, 3], split, |[x, y, z]| 1 + i32::from(z == 1 && x.max(y) == 2));
        // The field of a ring is parallel to the planes through its axis, so the air's loop needs no Γ.
        let air = World::plain(quarter());
        let (cuts, labels) = air.tree.conductor_cuts(&BasisOptions::new().conductors(&[2])).unwrap();
        assert!(labels == [Some(0)] && air.is_cut_basis(&vectors(&cuts)));

        let mut whole = quarter();
        whole.cells.iter_mut().for_each(|cell| cell.2 = 1);
        let world = relative(whole, |centre| centre[0] == 0.0 || centre[1] == 0.0);
        assert_eq!(world.tree.betti(), [0, 0, 0]);
        let current = world.incidence.path(&world.arrays.route(&[[2, 0, 1], [2, 2, 1], [0, 2, 1]]));
        let disc = world.surfaces(&[current], &SolveOptions::new().shrink(Shrink::Exact).weights(hss::Weights::Area));
        assert!(
            disc[0]
                .keys()
                .flat_map(|&f| &world.incidence.faces[f as usize])
                .all(|&v| world.arrays.xyz[v as usize][2] == 1.0)
        );
    }
}

#[test]
fn a_ring_with_a_band_that_winds_twice_has_torsion() {
    let ring = voxels([15, 15, 3], Split::Hexahedra, |[x, y, _]| i32::from(x.abs_diff(7).max(y.abs_diff(7)) > 4));
    // The band goes once round the cross-section in two laps.
    let world = relative(ring, |[x, y, z]| {
        let x = x - 7.5;
        let y = y - 7.5;
        (2.0 * (z - 1.5).atan2(x.abs().max(y.abs()) - 6.0) - y.atan2(x)).cos() > 0.0
    });
    assert_eq!((world.tree.betti(), world.tree.torsion().collect()), ([0, 0, 0], vec![2]));
    let lap = world.incidence.cycle(&world.arrays.route(&[[1, 1, 1], [14, 14, 1], [1, 2, 1]]));
    let error = world.tree.surfaces(&batch([&lap]), &SolveOptions::new()).unwrap_err();
    assert!(error.kind() == ErrorKind::NotABoundary && error.message().contains("order 2"), "{error}");
    assert_eq!(vectors(&world.tree.classes(&batch([&lap]), &BasisOptions::new()).unwrap()), [sum([(0, 1)])]);
    world.surfaces(&[times(&[lap], &sum([(0, 2)]))], &SolveOptions::new());
}

#[test]
fn torsion_is_what_ranks_lose_modulo_a_prime() {
    for seed in seeds() {
        let (world, _) = World::random(seed);
        for prime in [2, 3] {
            let lost = rank(world.relations()) - rank_modulo(world.relations(), prime);
            assert_eq!(world.tree.torsion().filter(|order| order % prime as u64 == 0).count(), lost, "seed {seed}");
        }
    }
}

#[test]
fn a_path_must_end_on_gamma() {
    let world = relative(voxels([1, 1, 3], Split::Tetrahedra, |_| 1), |centre| centre[2] == 0.0 || centre[2] == 3.0);
    let [short, long] = [2, 3].map(|top| world.incidence.path(&world.arrays.route(&[[0, 0, 0], [0, 0, top]])));
    let error = world.tree.surfaces(&batch([&short]), &SolveOptions::new()).unwrap_err();
    assert!(
        error.kind() == ErrorKind::NotACycle
            && error.message().contains(&format!("vertex {},", world.arrays.at([0, 0, 2])))
    );
    assert_eq!(dot(&long, &world.dual_bases(&BasisOptions::new()).0[0]).abs(), 1);
}
