//! The random worlds that the laws are checked on, and which seed gives which.

use crate::common::Random;
use crate::common::delaunay::delaunay;
use crate::common::glued::Gluing;
use crate::common::voxels::{Arrays, SPLITS, Split, lattice, porous, smooth_porous, touching_conductors, voxels};
use crate::world::World;
use hss::{MeshOptions, TreeKind};

/// How many random worlds a test visits. `HSS_TEST_SEEDS` asks for more, or for a range such as `200..203`.
pub fn seeds() -> std::ops::Range<u64> {
    let wanted = std::env::var("HSS_TEST_SEEDS").unwrap_or("108".into());
    let (first, end) = wanted.split_once("..").unwrap_or(("0", &wanted));
    first.parse().unwrap()..end.parse().unwrap()
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    Cubes,
    /// Delaunay tetrahedra with some taken out.
    Unstructured,
    /// A box glued in one, two or three directions.
    Periodic,
    /// A box glued with a quarter or a half turn, which gives torsion.
    Twisted,
    /// The air round conductors that touch.
    Touching,
}

/// The seeds 0 to 35 give cubes, the next 72 the other families in turn, and so on.
pub fn family(seed: u64) -> Family {
    use Family::*;
    if seed % 108 < 36 { Cubes } else { [Unstructured, Periodic, Twisted, Unstructured, Touching][seed as usize % 5] }
}

pub fn lies_in_space(seed: u64) -> bool {
    gluing(seed, false).is_none()
}

/// The gluing of a world, if it has one.
fn gluing(seed: u64, smooth: bool) -> Option<Gluing> {
    let turn = seed as usize / 10;
    let (directions, quarter_turns) = match family(seed) {
        Family::Periodic => (1 + turn % 3, 0),
        Family::Twisted => ([3, 1, 3][turn % 3], 1 + turn % 2),
        _ => return None,
    };
    let period = if smooth { 4 } else { 3 + turn / 3 % 2 };
    let size = [0, 1, 2].map(|axis| if axis + directions < 3 { 5 } else { period });
    Some(Gluing { size, directions, quarter_turns })
}

/// The cells of a glued box before its vertices are merged.
fn glued_box(gluing: &Gluing, split: Split, smooth: bool, random: &mut Random) -> Arrays {
    // The usual splits do not fit across a turned side.
    let turned = gluing.quarter_turns > 0;
    let share = [0.0, 0.1, 0.3][random.below(3)];
    let first_split = if turned { Split::Hexahedra } else { split };
    let arrays = if smooth {
        let wrap = |at: [usize; 3]| gluing.wrap(at.map(|x| x as f64 + 0.5)).map(|x| x as usize);
        let shares = [[0.85, 0.6, 0.3], [1.0, 0.9, 0.8], [1.0; 3]][random.below(3)];
        lattice(gluing.size, first_split, shares, wrap, random)
    } else {
        voxels(gluing.size, first_split, |at| 1 + i32::from(at != [0; 3] && random.real() < share)).shuffled(random)
    };
    if turned && split != Split::Hexahedra { gluing.tetrahedra(&arrays) } else { arrays }
}

/// The cells of a world that lies in space. The domain has the tag 1.
fn solid(seed: u64, split: Split, smooth: bool, random: &mut Random) -> Arrays {
    match family(seed) {
        Family::Unstructured if smooth => delaunay(40, random).carved(0.55, random).shuffled(random),
        Family::Unstructured => {
            delaunay(30 + random.below(40), random).speckled(0.05 + 0.4 * random.real(), random).shuffled(random)
        }
        Family::Touching if smooth => touching_conductors(split).shuffled(random),
        Family::Touching => touching_conductors(split).speckled(0.05, random).shuffled(random),
        _ if smooth => smooth_porous(3 + random.below(2), split, random),
        _ if (seed / 6).is_multiple_of(2) => porous(4 + random.below(3), split, 0.35 + 0.5 * random.real(), random),
        _ => voxels([5; 3], split, |_| 1 + i32::from(random.real() < 0.3)).shuffled(random),
    }
}

impl World {
    /// Seeds run through the families, splits, pinched and smooth solids, regions, host numberings, trees and
    /// kinds of Γ. A test that fails shows the seeds that it visited.
    pub fn random(seed: u64) -> (Self, Random) {
        let mut random = Random(seed);
        let split = SPLITS[seed as usize % 3];
        let smooth = seed / 3 % 2 == 1;
        let gluing = gluing(seed, smooth);
        let coordinates = gluing.is_none() || (seed / 5).is_multiple_of(2);
        println!("seed {seed}: {:?}, {split:?}, smooth {smooth}, coordinates {coordinates}, {gluing:?}", family(seed));
        let mut unwrapped = match &gluing {
            Some(gluing) => glued_box(gluing, split, smooth, &mut random),
            None => solid(seed, split, smooth, &mut random),
        };
        if random.below(4) == 0 {
            unwrapped = unwrapped.only(1);
        }
        if !coordinates {
            unwrapped = unwrapped.with_positive_first_cells();
        }
        let arrays = gluing.map_or_else(|| unwrapped.clone(), |gluing| gluing.merge(&unwrapped));
        let mesh = match random.below(3) {
            0 if coordinates => arrays.host_mesh(&mut random),
            _ => arrays.try_mesh(coordinates, MeshOptions::new()).unwrap(),
        };
        let far = unwrapped.xyz.iter().fold(0.0, |far, point| point[0].max(far));
        // Where the ends along x are glued, or meet other sides after a turn, they would make a Γ with pinches.
        let has_ends = gluing.is_none_or(|gluing| gluing.directions < 3 && gluing.quarter_turns != 1);
        let kind = [TreeKind::Bfs1, TreeKind::Bfs2][random.below(2)];
        let world = Self::glued(arrays, &unwrapped, mesh, kind, |centre| match seed / 12 % 3 {
            0 => false,
            1 => !has_ends || centre[0] == 0.0 || centre[0] == far,
            _ => random.real() < 0.2,
        });
        (world, random)
    }
}

#[test]
fn the_box_is_filled_once_and_glued_boxes_have_their_known_homology() {
    let filled = World::plain(delaunay(60, &mut Random(1)));
    let size =
        |corners: &[u32]| crate::common::delaunay::volume([0, 1, 2, 3].map(|k| filled.arrays.xyz[corners[k] as usize]));
    assert_eq!(filled.arrays.cells.iter().map(|cell| size(&cell.1).abs()).sum::<f64>(), 6.0 * 256f64.powi(3));
    assert_eq!(filled.betti(), [1, 0, 0]);
    for (size, directions, quarter_turns, betti, torsion) in [
        ([5, 5, 3], 1, 1, [1, 1, 0], &[][..]),
        ([2, 3, 3], 2, 0, [1, 2, 1], &[]),
        ([3; 3], 3, 0, [1, 3, 3], &[]),
        ([3; 3], 3, 1, [1, 1, 1], &[2]),
        ([3; 3], 3, 2, [1, 1, 1], &[2, 2]),
    ] {
        let gluing = Gluing { size, directions, quarter_turns };
        let cubes = voxels(size, Split::Hexahedra, |_| 1).shuffled(&mut Random(2));
        for unwrapped in [gluing.tetrahedra(&cubes), cubes] {
            let arrays = gluing.merge(&unwrapped);
            let mesh = arrays.try_mesh(false, MeshOptions::new()).unwrap();
            let world = World::glued(arrays, &unwrapped, mesh, TreeKind::Bfs2, |_| false);
            assert_eq!([world.betti(), world.tree.betti()], [betti; 2], "{gluing:?}");
            assert_eq!(Vec::from_iter(world.tree.torsion()), torsion, "{gluing:?}");
            assert!(world.d3().values().all(|cell| world.incidence.rim(cell).is_empty()));
        }
    }
}
