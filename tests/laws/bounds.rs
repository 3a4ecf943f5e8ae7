//! A bound on the coefficients is met, or a loop proves that it cannot be.

use crate::bases::{LEVELS, smooth_seeds};
use crate::common::voxels::{Split, voxels};
use crate::common::{Vector, batch, dot, sum, times, vectors, weight};
use crate::world::World;
use hss::{BasisOptions, Bound, Culprit, ErrorKind, Shrink};

fn largest(chain: &Vector) -> i64 {
    chain.values().map(|x| x.abs()).max().unwrap_or(0)
}

/// Loops whose dual basis has large coefficients: loop 1 less 40 times loop 0 leaves 40 for thick cut 0 round loop 1.
fn sheared_loops(world: &World) -> Vec<Vector> {
    let loops = vectors(&world.tree.loops(&BasisOptions::new()).unwrap());
    vec![loops[0].clone(), times(&loops, &sum([(0, -40), (1, 1)]))]
}

#[test]
fn the_least_bound_is_met_and_proven() {
    let mut flattened = 0;
    for (world, _) in smooth_seeds().map(World::random).filter(|world| world.0.tree.betti()[1] > 1) {
        let loops = batch(&sheared_loops(&world));
        let free = BasisOptions::new().loops(&loops).shrink(LEVELS[flattened % 3]);
        let bounded = free.clone().largest_coefficient(Bound::Least);
        let before = world.tree.basis(&free).unwrap();
        let after = world.tree.basis(&bounded).unwrap();

        let thick_cuts = world.dual_bases(&bounded).0;
        let (least, proofs) = before.thick_cut_bottlenecks().unwrap();
        for ((thick_cut, &least), proof) in thick_cuts.iter().zip(&least).zip(vectors(&proofs)) {
            assert_eq!(largest(thick_cut), least.into());
            assert!(world.incidence.ends(&proof).keys().all(|v| world.gamma_vertices.contains(v)));
            assert!(least == 1 || dot(thick_cut, &proof) > i64::from(least - 1) * weight(&proof));
        }
        flattened += usize::from(largest(&thick_cuts[0]) < largest(&vectors(&before.thick_cuts().unwrap())[0]));

        let cuts = vectors(&after.cuts().unwrap());
        let (least, proofs) = before.cut_bottlenecks().unwrap();
        assert!(world.homologous(&cuts[0], &vectors(&before.cuts().unwrap())[0], |face| !world.is_wall(face)));
        for ((cut, &least), proof) in cuts.iter().zip(&least).zip(vectors(&proofs)) {
            assert_eq!(largest(cut), least.into());
            // A loop of cells leaves each cell as often as it enters. Cuts keep off Γ, so faces there do not count.
            assert!(world.d3().values().all(|cell| dot(cell, &proof) == 0) && proof.keys().all(|&f| !world.is_wall(f)));
            let length = proof.keys().filter(|f| !world.gamma.contains(f) || cut.contains_key(f)).count() as i64;
            assert!(least == 1 || dot(cut, &proof) > i64::from(least - 1) * length);
        }
    }
    assert!(flattened > 5);
}

#[test]
fn a_bound_that_cannot_be_met_is_refused_and_another_costs_little_support() {
    // Round each hole of this plate run four edges, and eight cells.
    let world = World::plain(voxels([5, 3, 1], Split::Hexahedra, |[x, y, _]| i32::from(x % 2 == 0 || y != 1)));
    let loops = batch(&sheared_loops(&world));
    let basis = |bound, level| {
        world.tree.basis(&BasisOptions::new().loops(&loops).shrink(level).largest_coefficient(bound)).unwrap()
    };
    let strict = basis(Bound::AtMost(4), Shrink::Local);
    for (error, least) in [(strict.thick_cuts().unwrap_err(), 10), (strict.cuts().unwrap_err(), 5)] {
        assert!(
            error.kind() == ErrorKind::Unsupported && error.message().contains(&format!("possible is {least},")),
            "{error}"
        );
        assert!(error.culprits().next() == Some(Culprit::Cut(0)) && error.culprits().count() > 4);
    }
    assert_eq!(strict.loops().unwrap().len(), 2);

    // Spread over the bars round one hole, a cut weighs no more than in one place.
    let least = weight(&vectors(&basis(Bound::None, Shrink::Exact).cuts().unwrap())[0]);
    let [loose, tight] =
        [20, 6].map(|bound| vectors(&basis(Bound::AtMost(bound), Shrink::Exact).cuts().unwrap()).remove(0));
    assert!(largest(&loose) <= 20 && largest(&tight) <= 6);
    assert!(weight(&loose) == least && weight(&tight) <= least + 4, "{} for {least}", weight(&tight));
    let zero = world.tree.basis(&BasisOptions::new().largest_coefficient(Bound::AtMost(0)));
    assert_eq!(zero.unwrap_err().kind(), ErrorKind::Argument);
}
