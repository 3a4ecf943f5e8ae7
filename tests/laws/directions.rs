//! A conductor's current has a stated direction, whatever the mesh.

use crate::bases::matched_bases;
use crate::common::voxels::{Arrays, SPLITS, Split, voxels};
use crate::common::{Random, batch, dot, vectors};
use crate::world::World;
use hss::{BasisOptions, DirectionKind, ErrorKind, MeshOptions, TreeKind};

/// A square ring (2) round the z axis, a bar along z from floor to ceiling (3), and a figure of eight (4).
pub fn coils(split: Split) -> Arrays {
    let ring = |x: usize, y: usize| x.abs_diff(2).max(y.abs_diff(2)) == 1;
    // The eight's two strands pass each other on different levels.
    let eight =
        [[9, 3, 1], [9, 1, 1], [11, 1, 1], [11, 5, 1], [13, 5, 1], [13, 3, 1], [13, 3, 3], [9, 3, 3], [9, 3, 1]];
    let on_eight = |at: [usize; 3]| {
        eight.windows(2).any(|w| (0..3).all(|k| w[0][k].min(w[1][k]) <= at[k] && at[k] <= w[0][k].max(w[1][k])))
    };
    voxels([15, 7, 5], split, |[x, y, z]| match () {
        () if z == 2 && ring(x, y) => 2,
        () if (x, y) == (6, 2) => 3,
        () if on_eight([x, y, z]) => 4,
        () => 1,
    })
}

/// The currents of thick cuts 0 and 1: anticlockwise round the ring, and up the bar.
fn currents(world: &World, options: &BasisOptions) -> [i64; 2] {
    let thick_cuts = vectors(&world.tree.basis(options).unwrap().thick_cuts().unwrap());
    let up_the_hole = world.arrays.route(&[[2, 2, 0], [2, 2, 5], [0, 2, 5], [0, 2, 0], [1, 2, 0]]);
    let round_the_bar = world.arrays.route(&[[5, 1, 0], [8, 4, 0], [5, 2, 0]]);
    [0, 1].map(|i| dot(&thick_cuts[i], &world.incidence.cycle([&up_the_hole, &round_the_bar][i])))
}

#[test]
fn currents_follow_the_moment_or_the_terminals_on_every_numbering() {
    for seed in 0..6 {
        let world = World::plain(coils(SPLITS[seed as usize % 3]).shuffled(&mut Random(seed)));
        let options = BasisOptions::new().conductors(&[2, 3]);
        assert_eq!(currents(&world, &options), [1, 1]);
        let basis = world.tree.basis(&options).unwrap();
        assert_eq!(
            basis.directions().iter().map(|d| d.kind).collect::<Vec<_>>(),
            [DirectionKind::Moment, DirectionKind::Terminals]
        );
        assert!(basis.directions().iter().all(|direction| direction.is_fixed() && direction.vector[2] > 0.99));

        let turned = options.directions(&[[0.3, 0.0, -1.0], [0.0; 3]]);
        assert_eq!(currents(&world, &turned), [-1, 1]);
        assert!(world.tree.basis(&turned).unwrap().directions()[0].vector[2] < -0.99);
        matched_bases(&world, &turned);
    }
}

#[test]
fn the_callers_loops_never_turn() {
    let world = World::plain(coils(Split::Hexahedra));
    let down =
        batch([&world.incidence.cycle(&world.arrays.route(&[[2, 2, 5], [2, 2, 0], [0, 2, 0], [0, 2, 5], [1, 2, 5]]))]);
    let options = BasisOptions::new().loops(&down).conductors(&[2, 3]);
    assert_eq!(currents(&world, &options), [-1, 1]);
    assert_eq!(world.tree.basis(&options).unwrap().directions()[0].kind, DirectionKind::NoLoop);
}

#[test]
fn a_sign_that_is_not_fixed_is_reported() {
    let kind = |world: &World, tag: i32, wanted: [f64; 3]| {
        let basis = world.tree.basis(&BasisOptions::new().conductors(&[tag]).directions(&[wanted]))?;
        assert_eq!(basis.directions()[0].is_fixed(), basis.directions()[0].kind.advice().is_none());
        Ok::<_, hss::Error>(basis.directions()[0].kind)
    };
    // Squeezed flat, the two lobes of the eight cancel.
    let mut arrays = coils(Split::Hexahedra);
    arrays.xyz.iter_mut().for_each(|point| point[2] /= 1000.0);
    let flat = World::plain(arrays);
    assert_eq!(kind(&flat, 4, [0.0; 3]), Ok(DirectionKind::Vanishing));
    assert_eq!(kind(&flat, 2, [1.0, 0.0, 0.0]), Ok(DirectionKind::Tie));
    assert_eq!(kind(&flat, 2, [f64::NAN; 3]).unwrap_err().kind(), ErrorKind::Argument);

    for (slope, expected) in [(1.0, DirectionKind::Tie), (-1.0, DirectionKind::Moment)] {
        let mut arrays = coils(Split::Tetrahedra);
        arrays.xyz.iter_mut().for_each(|point| point[2] += slope * point[0]);
        let tilted = World::plain(arrays);
        assert_eq!(kind(&tilted, 2, [0.0; 3]), Ok(expected));
        assert_eq!(kind(&tilted, 2, [0.0, 0.0, 1.0]), Ok(DirectionKind::Moment));
    }

    let plate = |[x, y, z]: [usize; 3]| 1 + i32::from(z == 1 && x % 6 != 0 && y % 4 != 0 && (x % 2 == 1 || y != 2));
    assert_eq!(
        kind(&World::plain(voxels([7, 5, 3], Split::Mixed, plate)), 2, [0.0; 3]),
        Ok(DirectionKind::SeveralLoops)
    );
    let arrays = coils(Split::Hexahedra);
    let bare =
        World::new(arrays.clone(), arrays.try_mesh(false, MeshOptions::new()).unwrap(), TreeKind::Bfs2, |_| false);
    assert_eq!(kind(&bare, 2, [0.0; 3]), Ok(DirectionKind::NoCoordinates));
    assert_eq!(kind(&bare, 2, [1.0; 3]).unwrap_err().kind(), ErrorKind::Argument);
}
