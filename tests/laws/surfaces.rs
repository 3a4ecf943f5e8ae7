//! ∂S = γ, Betti numbers and classes.

use crate::common::voxels::{SPLITS, Split, round_curves, trefoil, voxels};
use crate::common::{Random, Vector, batch, sum, times, vectors};
use crate::world::{World, seeds};
use hss::{
    BasisOptions, Chains, Edge, ErrorKind, LaneSet, ReplayPath, SolveOptions, Term, Tree, TreeKind, TreeOptions,
};

fn boundaries(world: &World, n: usize, faces: usize, random: &mut Random) -> Vec<Vector> {
    (0..n).map(|_| world.incidence.rim(&world.random_surface(random.below(faces), random))).collect()
}

fn paths() -> impl Iterator<Item = ReplayPath> {
    [ReplayPath::Sparse, ReplayPath::Automatic].into_iter().chain(LaneSet::available().map(ReplayPath::Lanes))
}

#[test]
fn betti_numbers_are_those_of_the_boundary_maps() {
    for seed in seeds() {
        let (world, _) = World::random(seed);
        assert_eq!(world.tree.betti(), world.betti(), "seed {seed}");
    }
}

#[test]
fn every_boundary_gets_a_surface_that_avoids_the_zero_faces() {
    for seed in seeds() {
        let (world, mut random) = World::random(seed);
        let zero = world.tree.zero_faces().unwrap();
        for surface in world.surfaces(&boundaries(&world, 20, 40, &mut random), &SolveOptions::new()) {
            assert!(zero.iter().all(|face| !surface.contains_key(&face.0)), "seed {seed}");
        }
    }
}

#[test]
fn a_cycle_has_the_class_that_it_was_made_with_and_a_surface_only_if_that_is_zero() {
    for seed in seeds() {
        let (world, mut random) = World::random(seed);
        let loops = vectors(&world.tree.loops(&BasisOptions::new()).unwrap());
        if loops.is_empty() {
            continue;
        }
        let classes: Vec<_> =
            (0..8).map(|n| sum((0..n / 2).map(|_| (random.below(loops.len()) as u32, 2 - n)))).collect();
        let noise = boundaries(&world, 8, 20, &mut random);
        let cycles: Vec<_> =
            classes.iter().zip(noise).map(|(class, rim)| sum(times(&loops, class).into_iter().chain(rim))).collect();
        let found = vectors(&world.tree.classes(&batch(&cycles), &BasisOptions::new()).unwrap());
        assert_eq!(found, classes, "seed {seed}");
        let (surfaces, failures) = world.tree.surfaces_or_failures(&batch(&cycles), &SolveOptions::new()).unwrap();
        let expected: Vec<_> =
            (0..8).filter(|&i| !classes[i].is_empty()).map(|i| (i, ErrorKind::NotABoundary)).collect();
        assert_eq!(failures, expected, "seed {seed}");
        assert!(failures.iter().all(|failure| surfaces[failure.0].is_empty()));
    }
}

#[test]
fn a_knotted_cavity_stalls_elimination_and_is_solved_all_the_same() {
    for split in SPLITS {
        let mut random = Random(1);
        let arrays = round_curves(20, split, 0.9, &[trefoil]).shuffled(&mut random);
        for kind in [TreeKind::Bfs1, TreeKind::Bfs2] {
            let world = World::new(arrays.clone(), arrays.mesh(), kind, |_| false);
            assert_eq!(world.tree.betti(), [1, 1, 1]);
            assert!(world.tree.stalls() > 0, "{split:?} {kind:?}");
            let cycles = boundaries(&world, 17, 3000, &mut random);
            let all: Vec<_> =
                paths().map(|path| world.surfaces(&cycles, &SolveOptions::new().replay_path(path))).collect();
            assert!(all.iter().all(|surfaces| *surfaces == all[0]));
        }
    }
}

#[test]
fn all_paths_and_thread_counts_give_the_same_terms_and_failures() {
    let mut overflows = 0;
    for seed in seeds().step_by(5) {
        let (world, mut random) = World::random(seed);
        let mut cycles = boundaries(&world, 150, 300, &mut random);
        let some_edge = *world.edges().difference(&world.gamma_edges).next().unwrap();
        cycles[3] = sum([(some_edge, 1)]);
        cycles[40] = sum([(u32::MAX, 1)]);
        for cycle in &mut cycles[70..90] {
            let scale = i64::from(i32::MAX)
                / cycle.values().fold(1, |most, x| x.abs().max(most))
                / (1 + random.below(4) as i64);
            cycle.values_mut().for_each(|x| *x *= scale);
        }
        let solve = |path, threads| {
            world
                .tree
                .surfaces_or_failures(&batch(&cycles), &SolveOptions::new().replay_path(path).threads(threads))
                .unwrap()
        };
        let (surfaces, failures) = solve(ReplayPath::Sparse, 1);
        assert!(failures.contains(&(40, ErrorKind::Argument)));
        overflows += failures.iter().filter(|failure| failure.1 == ErrorKind::Overflow).count();
        for (i, surface) in vectors(&surfaces).iter().enumerate().filter(|(i, _)| failures.iter().all(|f| f.0 != *i)) {
            assert_eq!(world.rim(surface), crate::world::without(cycles[i].clone(), &world.gamma_edges));
        }
        for (path, threads) in paths().flat_map(|path| [(path, 1), (path, 3)]) {
            assert!(solve(path, threads) == (surfaces.clone(), failures.clone()), "seed {seed}: {path:?} on {threads}");
        }
    }
    assert!(overflows > 0);
}

#[test]
fn set_up_does_not_depend_on_threads_or_coordinates() {
    for split in [Split::Tetrahedra, Split::Mixed] {
        let mut random = Random(2);
        let arrays = voxels([24; 3], split, |_| i32::from(random.real() < 0.97)).shuffled(&mut random);
        let describe = |threads, coordinates| {
            let mesh = arrays.try_mesh(coordinates, hss::MeshOptions::new().threads(threads)).unwrap();
            let tree = Tree::new(&mesh, &TreeOptions::new()).unwrap();
            let faces: Vec<_> = (0..mesh.face_count() as u32).flat_map(|f| mesh.face(hss::Face(f)).unwrap()).collect();
            (
                faces,
                tree.zero_faces().unwrap(),
                tree.gauge_edges().unwrap(),
                tree.thick_cuts(&BasisOptions::new()).unwrap(),
            )
        };
        let first = describe(1, true);
        assert!(first == describe(3, true) && first == describe(2, false));
    }
}

#[test]
fn terms_may_repeat_and_sums_never_wrap() {
    let world = World::plain(voxels([2; 3], Split::Tetrahedra, |_| 1));
    let free = (0..).find(|f| !world.tree.zero_faces().unwrap().contains(&hss::Face(*f))).unwrap();
    let solve = |multiples: &[i32]| {
        let rim = &world.incidence.d2[free as usize];
        let terms =
            multiples.iter().flat_map(|&k| rim.iter().map(move |(&e, &sign)| Term::new(Edge(e), k * sign as i32)));
        let cycles = Chains::from_chains([terms.collect::<Vec<_>>()]).unwrap();
        world
            .tree
            .surfaces(&cycles, &SolveOptions::new())
            .map(|surfaces| vectors(&surfaces).remove(0))
            .map_err(|e| e.kind())
    };
    assert_eq!(solve(&[i32::MAX, 0, -i32::MAX, i32::MAX]), Ok(sum([(free, i32::MAX.into())])));
    assert_eq!(solve(&[i32::MAX, 1]), Err(ErrorKind::Overflow));
    assert_eq!(solve(&[i32::MAX, i32::MAX, 2]), Err(ErrorKind::Overflow));
    assert_eq!(solve(&[5, -5]), Ok(Vector::new()));
}
