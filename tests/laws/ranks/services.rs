//! Bases, surfaces and potentials of the random worlds.

use super::dealt::{Rank, assemble_chains, assemble_reals, deal, play};
use crate::common::algebra::spans_lattice;
use crate::common::{Vector, dot, sum, vectors};
use crate::world::{World, seeds, without};
use hss::*;

/// Threads that wait for each other are slow, so these tests visit fewer worlds.
fn some_seeds() -> impl Iterator<Item = u64> {
    // In world 372 the source in a terminal shows on no shared edge.
    seeds().filter(|seed| seed % 7 < 3).chain([372])
}

fn on_world<R: Send>(world: &World, seed: u64, work: impl Fn(&Rank, DistributedTree) -> R + Sync) -> Vec<R> {
    play(&deal(&world.arrays, world.mesh.coordinates().is_some(), seed), &world.incidence, |rank| {
        let gamma = rank.own_faces(&world.gamma);
        work(&rank, DistributedTree::new(&rank.mesh, &TreeOptions::new().regions(&[1]).gamma_faces(&gamma)).unwrap())
    })
}

#[test]
fn bases_are_bases_on_any_partition() {
    let mut with_cuts = 0;
    for seed in some_seeds() {
        let (world, mut random) = World::random(seed);
        let loops = world.dual_bases(&BasisOptions::new()).1;
        let given = &loops[..random.below(2 * loops.len() + 1).saturating_sub(loops.len())];
        let level = random.below(4);
        let found = on_world(&world, seed, |rank, tree| {
            assert_eq!(
                (tree.betti(), tree.torsion().product::<u64>()),
                (world.tree.betti(), world.tree.torsion().product())
            );
            let given = rank.edges.restrict_all(given);
            let level = if level == 0 { Shrink::None } else { Shrink::Local };
            let basis = tree.basis(&BasisOptions::new().loops(&given).shrink(level)).unwrap();
            let thick_cuts = basis.thick_cuts().unwrap();
            let mesh = tree.mesh();
            for (jumps, cut) in basis.jumps().unwrap().iter().zip(vectors(&thick_cuts)) {
                let at: std::collections::BTreeMap<_, _> =
                    jumps.iter().map(|j| ((j.cell, j.vertex), j.value)).collect();
                for cell in
                    (0..mesh.cell_count() as u32).filter(|&c| rank.hand.arrays.cells[c as usize].2 == 1).map(Cell)
                {
                    for edge in mesh.cell_edges(cell).unwrap().map(|term| term.index) {
                        let [tail, head] = mesh.edge(edge).unwrap().map(|v| at.get(&(cell, v)).copied().unwrap_or(0));
                        assert_eq!(i64::from(head - tail), cut.get(&edge.0).copied().unwrap_or(0));
                    }
                }
            }
            (rank.edges.chains(&thick_cuts), basis.cuts().map(|cuts| rank.faces.chains(&cuts)))
        });
        let thick_cuts = assemble_chains(found.iter().map(|rank| &rank.0));
        thick_cuts.iter().for_each(|cut| world.check_thick_cut(cut));
        let periods: Vec<Vector> =
            loops.iter().map(|round| sum((0..).zip(thick_cuts.iter().map(|cut| dot(round, cut))))).collect();
        assert!(thick_cuts.len() == loops.len() && spans_lattice(periods.clone(), loops.len()));
        (0..).zip(&periods[..given.len()]).for_each(|(i, periods)| assert_eq!(*periods, sum([(i, 1)])));

        if let Err(error) = &found[0].1 {
            assert!(error.kind() == ErrorKind::Unsupported && error.message().contains("pinched"), "{error}");
            assert!(seed / 3 % 2 == 0 || !world.gamma.is_empty(), "a smooth solid is refused: {error}");
            continue;
        }
        let cuts = assemble_chains(found.iter().map(|rank| rank.1.as_ref().unwrap()));
        assert!(cuts.is_empty() || world.is_cut_basis(&cuts));
        // Without coordinates, each piece has the orientation of its first cell on the lowest rank.
        if world.mesh.coordinates().is_some() && !cuts.is_empty() {
            loops.iter().zip(&periods).for_each(|(round, periods)| assert_eq!(world.crossings(round, &cuts), *periods));
            with_cuts += 1;
        }
    }
    assert!(with_cuts >= seeds().end / 18);
}

#[test]
fn cycles_that_cross_ranks_get_surfaces_exactly_if_they_bound() {
    for seed in some_seeds() {
        let (world, mut random) = World::random(seed);
        let mut cycles: Vec<Vector> = [0, 1, 5, 200].map(|n| world.rim(&world.random_surface(n, &mut random))).into();
        for round in vectors(&world.tree.loops(&BasisOptions::new()).unwrap()).into_iter().take(2) {
            cycles.push(sum(round.into_iter().chain(cycles[2].clone())));
        }
        cycles.push(sum([(*world.edges().first().unwrap(), 1)]));
        let expected = world.tree.surfaces_or_failures(&crate::common::batch(&cycles), &SolveOptions::new()).unwrap().1;
        let options = SolveOptions::new().shrink(if seed % 4 == 1 { Shrink::Local } else { Shrink::None });
        let found = on_world(&world, seed, |rank, tree| {
            let own = rank.edges.restrict_all(&cycles);
            let (surfaces, failures) = tree.surfaces_or_failures(&own, &options).unwrap();
            assert_eq!(failures, expected);
            assert_eq!(
                tree.surfaces(&own, &options).err().map(|error| error.kind()),
                expected.first().map(|first| first.1)
            );
            rank.faces.chains(&surfaces)
        });
        for (i, (surface, cycle)) in assemble_chains(&found).iter().zip(cycles).enumerate() {
            let cycle = if expected.iter().any(|failure| failure.0 == i) { Vector::new() } else { cycle };
            assert_eq!(world.rim(surface), without(cycle, &world.gamma_edges));
            assert!(surface.keys().all(|face| world.sides.contains_key(face) && !world.gamma.contains(face)));
        }
    }
}

#[test]
fn potentials_have_the_flux_and_the_circulations_or_are_refused_as_on_one_rank() {
    let mut refused = 0;
    for seed in some_seeds() {
        let (world, mut random) = World::random(seed);
        let edges = world.edges();
        let n_edges = world.mesh.edge_count();
        let is_free = |edge: u32| edges.contains(&edge) && !world.gamma_edges.contains(&edge);
        let field: Vec<f64> = (0..n_edges as u32).map(|edge| if is_free(edge) { random.real() } else { 0.0 }).collect();
        let flux = world.incidence.curl(&field);
        let loops = vectors(&world.tree.loops(&BasisOptions::new()).unwrap());
        let wanted: Vec<f64> = (0..2 * loops.len()).map(|_| random.real()).collect();

        // A tube of flux from one wall to another, which may be a cavity's.
        let mut tube = flux.clone();
        let walls = Vec::from_iter(world.sides.keys().copied().filter(|&f| world.is_wall(f)));
        if !walls.is_empty() {
            let d3 = world.d3();
            let mut face = walls[random.below(walls.len())];
            let mut cell = world.sides[&face].into_iter().max().unwrap();
            tube[face as usize] -= d3[&cell.unwrap()][&face] as f64;
            while let Some(now) = cell {
                let exits = Vec::from_iter(d3[&now].keys().copied().filter(|face| !world.gamma.contains(face)));
                face = exits[random.below(exits.len())];
                tube[face as usize] += d3[&now][&face] as f64;
                cell = world.sides[&face].into_iter().find(|&other| other != cell).unwrap();
            }
        }
        let expected =
            world.tree.vector_potential(&tube, &PotentialOptions::new(), &mut vec![0.0; n_edges]).map_err(|e| e.kind());
        refused += u64::from(expected.is_err());

        let found = on_world(&world, seed, |rank, tree| {
            let own = rank.faces.restrict_reals(&flux);
            let n = rank.edges.0.len();
            let both = Vec::from_iter(own.iter().copied().chain(own.iter().map(|x| -3.0 * x)));
            let mut out = vec![f64::NAN; 2 * n];
            let outcome =
                tree.vector_potential(&rank.faces.restrict_reals(&tube), &PotentialOptions::new(), &mut out[..n]);
            assert_eq!(outcome.map_err(|error| error.kind()), expected);
            let loops = rank.edges.restrict_all(&loops);
            tree.vector_potential(&both, &PotentialOptions::new().loops(&loops).circulations(&wanted), &mut out)
                .unwrap();
            vec![rank.edges.reals(&out[..n]), rank.edges.reals(&out[n..])]
        });
        for (k, (potential, factor)) in assemble_reals(&found).iter().zip([1.0, -3.0]).enumerate() {
            let curl = world.incidence.curl(potential);
            assert!(world.sides.keys().all(|&f| (curl[f as usize] - factor * flux[f as usize]).abs() < 1e-10));
            assert!((0..n_edges).all(|edge| is_free(edge as u32) || potential[edge] == 0.0));
            for (round, wanted) in loops.iter().zip(&wanted[k * loops.len()..]) {
                assert!(
                    (round.iter().map(|(&e, &k)| k as f64 * potential[e as usize]).sum::<f64>() - wanted).abs() < 1e-9
                );
            }
        }
    }
    assert!(refused >= seeds().end / 50);
}
