//! Cuts, thick cuts and loops are integer bases that belong together.

use crate::common::voxels::{SPLITS, Split, round_curves, trefoil, voxels};
use crate::common::{Random, Vector, batch, dot, sum, times, vectors};
use crate::handle::check_jumps;
use crate::world::{World, seeds};
use hss::{BasisOptions, ErrorKind, Shrink, SolveOptions};

pub const LEVELS: [Shrink; 3] = [Shrink::None, Shrink::Local, Shrink::Exact];

/// Seeds whose worlds have a manifold boundary, and a Γ without pinches.
pub fn smooth_seeds() -> impl Iterator<Item = u64> {
    // In world 202 single cells reach from Γ to Γ.
    seeds().chain([202]).filter(|seed| seed / 3 % 2 == 1 && seed / 12 % 3 != 2)
}

/// Checks all three bases against each other, and returns the cuts and the loops.
pub fn matched_bases(world: &World, options: &BasisOptions) -> (Vec<Vector>, Vec<Vector>) {
    let loops = world.dual_bases(options).1;
    let cuts = vectors(&world.tree.cuts(options).unwrap());
    // A cut has a boundary face only where one cell reaches from Γ to Γ, so that no inner face parts them.
    for face in cuts.iter().flat_map(Vector::keys).filter(|face| world.sides[face].contains(&None)) {
        let cell = world.sides[face].into_iter().max().flatten().unwrap();
        let corners = &world.incidence.faces;
        let is_apart = |other: &u32| corners[*other as usize].iter().all(|v| !corners[*face as usize].contains(v));
        assert!(world.gamma.contains(face) && world.d3()[&cell].keys().any(|f| world.gamma.contains(f) && is_apart(f)));
    }
    assert_eq!(cuts.len(), loops.len());
    for (i, round) in (0..).zip(&loops).take(12) {
        assert_eq!(world.crossings(round, &cuts), sum([(i, 1)]));
    }
    (cuts, loops)
}

#[test]
fn thick_cuts_and_loops_are_dual_on_any_mesh() {
    for seed in seeds() {
        let (world, _) = World::random(seed);
        LEVELS.iter().for_each(|&level| drop(world.dual_bases(&BasisOptions::new().shrink(level))));
    }
}

#[test]
fn cuts_are_a_basis_that_each_loop_crosses_once_along_the_normal() {
    for seed in smooth_seeds() {
        let (world, _) = World::random(seed);
        for level in LEVELS {
            assert!(world.is_cut_basis(&matched_bases(&world, &BasisOptions::new().shrink(level)).0), "seed {seed}");
        }
    }
}

#[test]
fn the_check_refuses_twice_a_basis() {
    let world = World::plain(voxels([5, 3, 1], Split::Tetrahedra, |[x, y, _]| i32::from(x % 2 == 0 || y != 1)));
    let cuts = vectors(&world.tree.cuts(&BasisOptions::new()).unwrap());
    let mixed = |rows: [[i64; 2]; 2]| world.is_cut_basis(&rows.map(|row| times(&cuts, &sum((0..).zip(row)))));
    assert!(mixed([[1, 0], [0, 1]]) && mixed([[2, 1], [1, 1]]));
    assert!(!mixed([[2, 0], [0, 2]]) && !mixed([[1, 1], [1, -1]]) && !mixed([[1, 0], [1, 0]]));
}

#[test]
fn at_pinches_cuts_are_a_basis_or_the_pinch_is_named() {
    let mut outcomes = [0; 2];
    for seed in seeds() {
        let (world, _) = World::random(seed);
        for level in LEVELS {
            let options = BasisOptions::new().shrink(level);
            assert!(
                world.is_cut_basis(&vectors(&world.tree.cuts(&options.clone().unpaired(true)).unwrap())),
                "seed {seed}"
            );
            match world.tree.cuts(&options) {
                Ok(cuts) => {
                    assert!(cuts.len() == world.tree.betti()[1] && world.is_cut_basis(&vectors(&cuts)), "seed {seed}")
                }
                Err(error) => {
                    assert!(error.kind() == ErrorKind::Unsupported && error.message().contains("vert"), "{error}")
                }
            }
            outcomes[usize::from(world.tree.cuts(&options).is_ok())] += 1;
        }
    }
    assert!(outcomes[0] > 0 && outcomes[1] > 0);
}

#[test]
fn rings_that_touch_still_have_their_cuts() {
    let ring = |[x, y]: [usize; 2], from: usize| x.abs_diff(from + 1).max(y.abs_diff(from + 1)) == 1;
    for (split, rise) in SPLITS.into_iter().flat_map(|split| [(split, 0), (split, 1)]) {
        let air = |[x, y, z]: [usize; 3]| !(ring([x, y], 1) && z == 1 || ring([x, y], 4) && z == 1 + rise);
        let world = World::plain(voxels([8, 8, 4], split, |at| air(at).into()));
        assert_eq!(world.tree.betti(), [1, 2, 2]);
        assert!(world.is_cut_basis(&vectors(&world.tree.cuts(&BasisOptions::new()).unwrap())));
    }
}

#[test]
fn the_surfaces_of_the_cut_boundaries_are_a_basis() {
    let knotted = World::plain(round_curves(20, Split::Hexahedra, 0.9, &[trefoil]));
    assert_eq!(knotted.tree.betti(), [1, 1, 1]);
    let worlds = smooth_seeds().map(|seed| (World::random(seed).0, crate::samples::lies_in_space(seed)));
    for (world, lies_in_space) in worlds.filter(|world| world.0.gamma.is_empty()).chain([(knotted, true)]) {
        match world.tree.cut_boundaries(&BasisOptions::new()) {
            Ok(rims) => assert!(world.is_cut_basis(&world.surfaces(&vectors(&rims), &SolveOptions::new()))),
            Err(error) => assert!(!lies_in_space && error.kind() == ErrorKind::Unsupported, "{error}"),
        }
    }
}

#[test]
fn a_domain_without_handles_has_an_empty_basis() {
    let world = World::plain(voxels([3; 3], Split::Mixed, |at| (at != [1; 3]).into()));
    assert_eq!(world.tree.betti(), [1, 0, 1]);
    assert_eq!(matched_bases(&world, &BasisOptions::new()), (vec![], vec![]));
}

/// A random basis of loops, from row operations on the library's.
fn other_loops(world: &World, random: &mut Random) -> Vec<Vector> {
    let mut loops = vectors(&world.tree.loops(&BasisOptions::new().shrink(Shrink::None)).unwrap());
    for _ in 0..2 * loops.len() {
        let i = random.below(loops.len()) as u32;
        let j = random.below(loops.len()) as u32;
        loops[i as usize] = times(&loops, &sum([(i, 1), (j, if i == j { -2 } else { random.below(5) as i64 - 2 })]));
    }
    loops
}

#[test]
fn the_callers_loops_come_first_and_are_completed() {
    for seed in seeds() {
        let (world, mut random) = World::random(seed);
        let all = other_loops(&world, &mut random);
        for (level, given) in LEVELS.into_iter().zip([&all[..all.len() / 2], &all[..all.len().min(1)], &all[..]]) {
            let chains = batch(given);
            let options = BasisOptions::new().shrink(level).loops(&chains);
            let smooth = smooth_seeds().any(|smooth| smooth == seed);
            let loops = if smooth { matched_bases(&world, &options).1 } else { world.dual_bases(&options).1 };
            assert_eq!(&loops[..given.len()], given, "seed {seed}");
        }
    }
}

#[test]
fn loops_that_fit_no_basis_are_refused_with_the_reason() {
    let world = World::plain(voxels([5, 3, 1], Split::Hexahedra, |[x, y, _]| i32::from(x % 2 == 0 || y != 1)));
    let loops = vectors(&world.tree.loops(&BasisOptions::new()).unwrap());
    let refusal = |rows: &[[i64; 2]]| {
        let given: Vec<_> = rows.iter().map(|&row| times(&loops, &sum((0..).zip(row)))).collect();
        world
            .tree
            .cuts(&BasisOptions::new().loops(&batch(&given)))
            .err()
            .map(|error| error.to_string())
            .unwrap_or_default()
    };
    assert_eq!(refusal(&[[2, 3], [3, 5]]), "");
    for (rows, culprit, reason) in [
        (&[[0, 0]][..], "loop 0", "encircles nothing"),
        (&[[4, 6]], "loop 0", "goes 2 times round"),
        (&[[1, 1], [1, -2]], "loop 1", "goes 3 times round"),
        (&[[1, 0], [0, 1], [2, -1]], "loop 2", "[2 x loop 0, -1 x loop 1]"),
    ] {
        let message = refusal(rows);
        assert!(message.starts_with(culprit) && message.contains(reason), "{message}");
    }
}

#[test]
fn any_cut_thickens_and_its_jumps_differ_by_the_thick_cut() {
    for seed in smooth_seeds() {
        let (world, mut random) = World::random(seed);
        let (mut parts, loops) = matched_bases(&world, &BasisOptions::new());
        // Sums of cuts and of cells' boundaries meet themselves, and hold boundary faces.
        parts.extend(world.d3().into_values());
        let recipe = sum((0..parts.len() as u32).map(|i| (i, random.below(5) as i64 - 2)));
        let cuts = batch([&times(&parts, &recipe)]);
        let thick = vectors(&world.tree.thicken(&cuts).unwrap()).remove(0);
        world.check_thick_cut(&thick);
        assert!((0..).zip(&loops).all(|(i, round)| dot(round, &thick) == recipe.get(&i).copied().unwrap_or(0)));

        check_jumps(&world, &world.tree.jumps(&cuts).unwrap()[0], &thick);
    }
}

#[test]
fn at_pinches_a_cut_thickens_rightly_or_the_pinch_is_named() {
    let mut outcomes = [0; 2];
    for seed in seeds().filter(|seed| seed / 3 % 2 == 0) {
        let (world, _) = World::random(seed);
        for cut in vectors(&world.tree.cuts(&BasisOptions::new().unpaired(true)).unwrap()).iter().take(10) {
            let thick = world.tree.thicken(&batch([cut]));
            outcomes[usize::from(thick.is_ok())] += 1;
            match thick {
                Ok(thick) => world.check_thick_cut(&vectors(&thick)[0]),
                Err(error) => {
                    assert!(error.kind() == ErrorKind::Unsupported && error.message().contains("vert"), "{error}")
                }
            }
        }
    }
    assert!(outcomes[0] > 0 && outcomes[1] > 0);
}
