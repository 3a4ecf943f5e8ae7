//! Shrinking keeps the class, and the exact level is the least.

use crate::bases::smooth_seeds;
use crate::common::voxels::{Split, round_curves, trefoil, voxels};
use crate::common::{Random, Vector, batch, vectors, weight};
use crate::world::{World, seeds};
use hss::{BasisOptions, Shrink, SolveOptions, Weights};
use std::collections::{BTreeMap, VecDeque};

fn weigh(chain: &Vector, weights: &[i64]) -> i64 {
    chain.iter().map(|(&f, x)| x.abs() * weights[f as usize]).sum()
}

/// True if some balanced flow between the cells stays within the weights, and fills every face of the chain in
/// its direction. By the duality of linear programmes, the chain is then the least in its class.
fn has_certificate(world: &World, chain: &Vector, weights: &[i64], counts: impl Fn(u32) -> bool) -> bool {
    let mut excess = BTreeMap::<Option<u32>, i64>::new();
    let mut exits = BTreeMap::<Option<u32>, Vec<_>>::new();
    for (&face, &[back, front]) in world.sides.iter().filter(|face| counts(*face.0)) {
        for (from, to, sign) in [(back, front, 1), (front, back, -1)] {
            match chain.get(&face) {
                Some(x) => *excess.entry(to).or_default() += sign * x.signum() * weights[face as usize],
                None => exits.entry(from).or_default().push((to, face as usize, sign)),
            }
        }
    }
    let mut flow = vec![0; weights.len()];
    while let Some((&source, _)) = excess.iter().find(|node| *node.1 > 0) {
        let mut way = BTreeMap::from([(source, None)]);
        let mut queue = VecDeque::from([source]);
        let sink = loop {
            let Some(node) = queue.pop_front() else { return false };
            if excess.get(&node).is_some_and(|&x| x < 0) {
                break node;
            }
            for &(to, face, sign) in exits.get(&node).into_iter().flatten() {
                if sign * flow[face] < weights[face] && !way.contains_key(&to) {
                    way.insert(to, Some((node, face, sign)));
                    queue.push_back(to);
                }
            }
        };
        std::iter::successors(way[&sink], |step| way[&step.0]).for_each(|(_, face, sign)| flow[face] += sign);
        *excess.get_mut(&source).unwrap() -= 1;
        *excess.get_mut(&sink).unwrap() += 1;
    }
    true
}

/// Whole weights, and the same on a scale that no power of two makes whole.
fn random_weights(world: &World, most: usize, random: &mut Random) -> (Vec<i64>, Vec<f64>) {
    let whole: Vec<i64> = (0..world.mesh.face_count()).map(|_| random.below(most + 1) as i64).collect();
    let real = whole.iter().map(|&w| w as f64 * 1.1e-7).collect();
    (whole, real)
}

#[test]
fn a_shrunk_surface_keeps_its_class_and_the_exact_one_is_least() {
    let mut gains = 0;
    for seed in seeds() {
        let (world, mut random) = World::random(seed);
        let cycles: Vec<_> = [2, 30].map(|faces| world.incidence.rim(&world.random_surface(faces, &mut random))).into();
        let (whole, real) = random_weights(&world, 5, &mut random);
        let counts = |face| !world.gamma.contains(&face);
        for (whole, weights) in [(vec![1; whole.len()], Weights::Unit), (whole, Weights::Given(&real))] {
            let solve = |level| world.surfaces(&cycles, &SolveOptions::new().shrink(level).weights(weights));
            for ((plain, local), exact) in
                solve(Shrink::None).iter().zip(&solve(Shrink::Local)).zip(&solve(Shrink::Exact))
            {
                assert!(
                    world.homologous(plain, local, counts) && world.homologous(plain, exact, counts),
                    "seed {seed}"
                );
                assert!(weigh(plain, &whole) >= weigh(local, &whole) && weigh(local, &whole) >= weigh(exact, &whole));
                assert!(has_certificate(&world, exact, &whole, counts), "seed {seed}");
                if weigh(plain, &whole) > weigh(exact, &whole) {
                    assert!(!has_certificate(&world, plain, &whole, counts));
                    gains += 1;
                }
            }
        }
    }
    assert!(gains > 10);
}

#[test]
fn exact_cuts_are_least_in_the_classes_of_the_local_ones() {
    let knotted = (World::plain(round_curves(20, Split::Hexahedra, 0.9, &[trefoil])), Random(1));
    for (world, mut random) in smooth_seeds().map(World::random).chain([knotted]) {
        let (whole, real) = random_weights(&world, 3, &mut random);
        let local = vectors(&world.tree.cuts(&BasisOptions::new()).unwrap());
        for (mut whole, weights) in [(vec![1; whole.len()], Weights::Unit), (whole, Weights::Given(&real))] {
            // Cuts keep off Γ at any price.
            world.gamma.iter().for_each(|&face| whole[face as usize] = 1 << 20);
            let exact = vectors(&world.tree.cuts(&BasisOptions::new().shrink(Shrink::Exact).weights(weights)).unwrap());
            for (local, exact) in local.iter().zip(&exact).take(6) {
                assert!(world.homologous(local, exact, |face| !world.is_wall(face)));
                // A cut that cannot keep off Γ is least only among those with the same faces there.
                let is_on_gamma = exact.keys().any(|face| world.gamma.contains(face));
                assert!(is_on_gamma || has_certificate(&world, exact, &whole, |face| !world.is_wall(face)));
            }
        }
    }
}

#[test]
fn the_exact_surface_matches_brute_force() {
    let world = World::plain(voxels([3, 2, 1], Split::Hexahedra, |_| 1));
    let cells: Vec<Vector> = world.d3().into_values().collect();
    for seed in 0..10 {
        let mut random = Random(seed);
        let mut start = world.random_surface(8, &mut random);
        start.values_mut().for_each(|x| *x = x.signum());
        let (whole, real) = random_weights(&world, 9, &mut random);
        let least = (0..5i64.pow(6)).map(|code| {
            let mut chain = vec![0; whole.len()];
            let added = (0..)
                .zip(&cells)
                .flat_map(|(k, cell)| cell.iter().map(move |(&f, x)| (f, x * (code / 5i64.pow(k) % 5 - 2))));
            added.chain(start.clone()).for_each(|(f, x)| chain[f as usize] += x);
            chain.iter().zip(&whole).map(|(x, weight)| x.abs() * weight).sum::<i64>()
        });
        let options = SolveOptions::new().shrink(Shrink::Exact).weights(Weights::Given(&real));
        assert_eq!(Some(weigh(&world.surfaces(&[world.rim(&start)], &options)[0], &whole)), least.min());
    }
}

#[test]
fn an_internal_surface_stays_internal_and_huge_coefficients_shrink_at_once() {
    let world = World::plain(voxels([4; 3], Split::Tetrahedra, |_| 1));
    let on_floor = world.incidence.cycle(&world.arrays.route(&[[1, 1, 0], [3, 3, 0], [1, 2, 0]]));
    let huge: Vector = on_floor.iter().map(|(&e, x)| (e, x * 100_000_000)).collect();
    let exact = SolveOptions::new().shrink(Shrink::Exact);
    let flat = world.surfaces(&[on_floor.clone(), huge], &exact);
    assert_eq!([weight(&flat[0]), weight(&flat[1])], [8, 800_000_000]);
    let dome = world.surfaces(&[on_floor], &exact.internal(true)).remove(0);
    let weights: Vec<i64> =
        (0..world.mesh.face_count() as u32).map(|f| if world.is_wall(f) { 1 << 20 } else { 1 }).collect();
    assert!(dome.keys().all(|&face| !world.is_wall(face)) && has_certificate(&world, &dome, &weights, |_| true));
}

#[test]
fn a_lattice_is_cut_across_its_bars_and_a_plate_in_its_holes() {
    let bars = |at: [usize; 3]| i32::from(at.iter().filter(|&&x| x % 4 < 2).count() >= 2);
    let lattice = World::plain(voxels([14; 3], Split::Tetrahedra, bars).shuffled(&mut Random(7)));
    let cuts = lattice.tree.cuts(&BasisOptions::new()).unwrap();
    assert!(cuts.len() == 81 && cuts.term_count() <= 9 * 81, "{}", cuts.term_count());

    let air = |[x, y, z]: [usize; 3]| z != 3 || x.max(y) > 13 || x.min(y) < 2 || x % 3 == 0 && y % 3 == 0;
    let plate = World::plain(voxels([16, 16, 7], Split::Hexahedra, |at| air(at).into()).shuffled(&mut Random(8)));
    assert_eq!(
        vectors(&plate.tree.cuts(&BasisOptions::new()).unwrap()).iter().map(weight).collect::<Vec<_>>(),
        [1; 16]
    );
}

#[test]
fn shrinking_does_not_depend_on_threads() {
    for seed in seeds().step_by(4) {
        let results = [1, 4].map(|threads| {
            let (world, mut random) = World::random(seed);
            let options = BasisOptions::new().threads(threads).shrink(Shrink::Exact);
            let cycles: Vec<_> = (0..9).map(|_| world.incidence.rim(&world.random_surface(9, &mut random))).collect();
            let surfaces =
                world.tree.surfaces(&batch(&cycles), &SolveOptions::new().threads(threads).shrink(Shrink::Local));
            (world.tree.cuts(&options), world.tree.thick_cuts(&options), world.tree.loops(&options), surfaces)
        });
        assert_eq!(results[0], results[1]);
    }
}
