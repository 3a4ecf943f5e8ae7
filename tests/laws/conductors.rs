//! One cut for each conductor, with a known sign.

use crate::bases::{LEVELS, matched_bases};
use crate::common::voxels::{Arrays, HOPF, SPLITS, Split, round_curves, touching_conductors, voxels};
use crate::common::{Random, Vector, batch, dot, sum, vectors};
use crate::world::World;
use hss::{BasisOptions, Chains, ErrorKind, MeshOptions, Tree, TreeKind, TreeOptions};

/// Gauss's integral by the midpoint rule, which is close to an integer for curves a cell apart.
fn linking(world: &World, a: &Vector, b: impl Fn(f64) -> [f64; 3]) -> f64 {
    let mut total = 0.0;
    for (&edge, &times) in a {
        let [p, q] = world.incidence.edges[edge as usize].map(|v| world.arrays.xyz[v as usize]);
        for (i, j) in (0..8).flat_map(|i| (0..400).map(move |j| (f64::from(i), f64::from(j)))) {
            let [from, to] = [j, j + 1.0].map(|j| b(j * std::f64::consts::TAU / 400.0));
            let r = [0, 1, 2].map(|k| p[k] + (q[k] - p[k]) * (i + 0.5) / 8.0 - (from[k] + to[k]) / 2.0);
            let [u, v] = [[0, 1, 2].map(|k| (q[k] - p[k]) / 8.0), [0, 1, 2].map(|k| to[k] - from[k])];
            let triple: f64 =
                (0..3).map(|k| r[k] * (u[(k + 1) % 3] * v[(k + 2) % 3] - u[(k + 2) % 3] * v[(k + 1) % 3])).sum();
            total += times as f64 * triple / r.iter().map(|x| x * x).sum::<f64>().powf(1.5);
        }
    }
    total / (4.0 * std::f64::consts::PI)
}

#[test]
fn the_rims_of_the_conductors_own_cuts_give_one_cut_each_on_a_hopf_link() {
    let world = World::plain(round_curves(20, Split::Tetrahedra, 1.0, &HOPF).shuffled(&mut Random(3)));
    assert_eq!(world.tree.betti(), [1, 2, 2]);
    let rim = |tag| {
        let ring = Tree::new(&world.mesh, &TreeOptions::new().regions(&[tag])).unwrap();
        vectors(&ring.cut_boundaries(&BasisOptions::new()).unwrap()).remove(0)
    };
    let given = batch(&[rim(3), rim(2)]);
    for options in [BasisOptions::new().loops(&given), BasisOptions::new().conductors(&[3, 2])] {
        let (_, loops) = matched_bases(&world, &options);
        for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let links = linking(&world, &loops[i], |t| HOPF[1 - j](t).map(|x| 10.0 + 7.5 * x));
            assert!((links.abs() - f64::from(i == j)).abs() < 0.05, "loop {i} links ring {j} {links} times");
        }
    }
}

fn ring_in_air(split: Split) -> Arrays {
    voxels([7, 7, 3], split, |[x, y, z]| i32::from(z != 1 || x.abs_diff(3).max(y.abs_diff(3)) != 2))
}

/// A loop that goes up through the hole of `ring_in_air`.
fn loop_through_hole(world: &World) -> Vector {
    world.incidence.cycle(&world.arrays.route(&[[3, 3, 0], [3, 3, 3], [0, 3, 3], [0, 3, 0], [2, 3, 0]]))
}

/// The turns that a cut's rim makes on the ring of `ring_in_air`, anticlockwise as seen from above.
fn turns(world: &World, cut: &Vector) -> f64 {
    let swept = |(edge, times): (u32, i64)| {
        let [p, q] = world.incidence.edges[edge as usize].map(|v| world.arrays.xyz[v as usize]);
        let on_ring = p[0] % 7.0 != 0.0 && p[1] % 7.0 != 0.0 && p[2] % 3.0 != 0.0;
        let [a, b] = [p[0] - 3.5, p[1] - 3.5];
        let [c, d] = [q[0] - 3.5, q[1] - 3.5];
        if on_ring { times as f64 * (a * d - b * c).atan2(a * c + b * d) } else { 0.0 }
    };
    world.incidence.rim(cut).into_iter().map(swept).sum::<f64>() / std::f64::consts::TAU
}

#[test]
fn a_loop_that_goes_up_through_a_ring_gives_a_current_that_runs_anticlockwise() {
    for split in SPLITS {
        let world = World::plain(ring_in_air(split).shuffled(&mut Random(4)));
        let cuts = vectors(&world.tree.cuts(&BasisOptions::new().loops(&batch([&loop_through_hole(&world)]))).unwrap());
        assert_eq!(turns(&world, &cuts[0]).round(), 1.0);
    }
}

#[test]
fn without_coordinates_the_first_cell_is_positive() {
    let mut arrays = ring_in_air(Split::Tetrahedra);
    for expected in [1.0, -1.0] {
        let mesh = arrays.try_mesh(false, MeshOptions::new()).unwrap();
        let world = World::new(arrays.clone(), mesh, TreeKind::Bfs2, |_| false);
        let cuts = vectors(&world.tree.cuts(&BasisOptions::new().loops(&batch([&loop_through_hole(&world)]))).unwrap());
        assert_eq!(turns(&world, &cuts[0]).round(), expected);
        arrays.cells[0].1.swap(0, 1);
    }
}

/// A ring (2), a ball (3), a plate with three holes (4), a bar from floor to ceiling (5), and a ring that is not meshed.
pub fn workshop(split: Split) -> Arrays {
    let frame = |x: usize, y: usize| x.abs_diff(2).max(y.abs_diff(2)) == 1;
    voxels([13, 9, 5], split, |[x, y, z]| match z {
        _ if (x, y) == (11, 6) => 5,
        2 if frame(x, y) => 2,
        2 if (x, y) == (6, 2) => 3,
        2 if (1..8).contains(&x) && (5..8).contains(&y) && (x % 2 == 1 || y != 6) => 4,
        2 if x >= 8 && frame(x - 8, y) => 0,
        _ => 1,
    })
}

#[test]
fn each_cut_is_labelled_with_the_conductor_that_its_loop_encircles() {
    for (split, level) in SPLITS.into_iter().zip(LEVELS) {
        let mut random = Random(5);
        let arrays = workshop(split).shuffled(&mut random);
        let world = World::new(arrays.clone(), arrays.host_mesh(&mut random), TreeKind::Bfs2, |_| false);
        let tags = [2, 3, 4, 5];
        let options = BasisOptions::new().conductors(&tags).shrink(level);
        let (cuts, labels) = world.tree.conductor_cuts(&options).unwrap();
        assert_eq!(labels, [Some(0), Some(2), Some(2), Some(2), Some(3), None]);
        let (same_cuts, loops) = matched_bases(&world, &options);
        assert_eq!(vectors(&cuts), same_cuts);
        // A loop bounds once its own conductor is filled in, and no other's does.
        for (place, &tag) in tags.iter().enumerate() {
            let filled = Tree::new(&world.mesh, &TreeOptions::new().regions(&[1, tag])).unwrap();
            let classes = filled.classes(&batch(&loops), &BasisOptions::new()).unwrap();
            assert!(classes.iter().zip(&labels).all(|(class, &label)| class.is_empty() == (label == Some(place))));
        }
    }
}

#[test]
fn labelling_keeps_a_plates_cuts_in_its_holes() {
    let world = World::plain(workshop(Split::Hexahedra));
    let cuts: Chains<_> = world.tree.cuts(&BasisOptions::new().conductors(&[4])).unwrap();
    assert_eq!([0, 1, 2].map(|i| cuts[i].len()), [1; 3]);
}

#[test]
fn a_loop_round_the_bar_meets_only_the_bars_thick_cut() {
    let world = World::plain(workshop(Split::Tetrahedra));
    let round = world.incidence.cycle(&world.arrays.route(&[[10, 5, 1], [13, 8, 1], [10, 6, 1]]));
    let thick_cuts = vectors(&world.tree.thick_cuts(&BasisOptions::new().conductors(&[5, 2, 4])).unwrap());
    assert_eq!(sum((0..).zip(thick_cuts.iter().map(|cut| dot(cut, &round).abs()))), sum([(0, 1)]));
    let overlap = world.tree.cuts(&BasisOptions::new().conductors(&[1])).unwrap_err();
    assert!(overlap.kind() == ErrorKind::Argument && overlap.message().contains("overlaps"));
}

#[test]
fn conductors_that_touch_are_labelled() {
    for (split, level) in SPLITS.into_iter().zip(LEVELS) {
        let world = World::plain(touching_conductors(split).shuffled(&mut Random(9)));
        let options = BasisOptions::new().conductors(&[3, 4, 5, 6]).shrink(level);
        let labels = world.tree.conductor_cuts(&options).unwrap().1;
        assert!(matches!(labels[..], [Some(0 | 1), Some(2 | 3)]), "{labels:?}");
        // A loop bounds once its own pair of conductors is filled in, and the other does not.
        let loops = batch(&matched_bases(&world, &options).1);
        for (place, regions) in [[1, 3, 4], [1, 5, 6]].iter().enumerate() {
            let filled = Tree::new(&world.mesh, &TreeOptions::new().regions(regions)).unwrap();
            let classes = filled.classes(&loops, &BasisOptions::new()).unwrap();
            assert!(classes[place].is_empty() && !classes[1 - place].is_empty());
        }
    }
}

#[test]
fn a_wire_is_labelled_through_cells_that_are_neither_air_nor_conductor() {
    let world = World::plain(crate::common::voxels::touching_conductors(Split::Mixed).shuffled(&mut Random(6)));
    for (tags, labels) in [(&[3][..], [Some(0), None]), (&[4], [Some(0), None]), (&[6, 3], [Some(0), Some(1)])] {
        let basis = world.tree.basis(&BasisOptions::new().conductors(tags)).unwrap();
        assert_eq!(basis.labels(), labels);
        let round_the_wire = world.incidence.cycle(&world.arrays.route(&[[0, 0, 0], [4, 5, 0], [0, 1, 0]]));
        assert_eq!(dot(&vectors(&basis.thick_cuts().unwrap())[tags.len() - 1], &round_the_wire), 1);
    }
}

#[test]
fn a_half_ring_is_labelled_or_refused_when_gamma_covers_only_the_air() {
    let on_the_floor =
        |arrays: Arrays| World::new(arrays.clone(), arrays.mesh(), TreeKind::Bfs2, |centre| centre[2] == 0.0);
    let options = BasisOptions::new().conductors(&[2]);
    let half =
        voxels([7, 7, 3], Split::Mixed, |[x, y, z]| 1 + i32::from(z == 0 && x.abs_diff(3).max(y.abs_diff(3)) == 2));
    assert_eq!(on_the_floor(half).tree.conductor_cuts(&options).unwrap().1, [Some(0)]);

    // Here the ring's face on the floor runs on into its terminals.
    let eighth = voxels([4, 4, 3], Split::Mixed, |[x, y, z]| 1 + i32::from(z == 0 && x.max(y) == 2));
    let error = on_the_floor(eighth).tree.conductor_cuts(&options).unwrap_err();
    assert!(
        error.kind() == ErrorKind::Argument && error.message().starts_with("gamma stops at conductor 2"),
        "{error}"
    );
}
