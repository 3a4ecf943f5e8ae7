//! curl a = b, within the tolerance.

use crate::common::voxels::{Split, round_curves, trefoil, voxels};
use crate::common::{Random, Vector, batch, vectors};
use crate::world::{World, seeds};
use hss::{BasisOptions, ErrorKind, PotentialOptions, Shrink};

/// The largest absolute value, or NaN if there is one, so that every bound on it fails.
pub fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().map(f64::abs).max_by(f64::total_cmp).unwrap_or(0.0)
}

pub fn round(chain: &Vector, values: &[f64]) -> f64 {
    chain.iter().map(|(&index, &k)| k as f64 * values[index as usize]).sum()
}

/// The curl of random circulations that vanish on Γ.
pub fn solenoidal(world: &World, size: f64, random: &mut Random) -> Vec<f64> {
    let value = |e| if world.gamma_edges.contains(&e) { 0.0 } else { size * (random.real() - 0.5) };
    world.incidence.curl(&(0..world.mesh.edge_count() as u32).map(value).collect::<Vec<_>>())
}

/// Solves, and checks the curl and the gauge.
pub fn potentials(
    world: &World,
    fields: &[Vec<f64>],
    options: &PotentialOptions,
    accuracy: f64,
) -> hss::Result<Vec<Vec<f64>>> {
    let mut all = vec![f64::NAN; fields.len() * world.mesh.edge_count()];
    world.tree.vector_potential(&fields.concat(), options, &mut all)?;
    let gauge = world.tree.gauge_edges().unwrap();
    let inside = world.edges();
    for (flux, a) in fields.iter().zip(all.chunks(world.mesh.edge_count())) {
        let curl = world.incidence.curl(a);
        let error = largest(world.sides.keys().map(|&f| curl[f as usize] - flux[f as usize]));
        assert!(error <= accuracy * largest(flux.iter().copied()), "curl a is off by {error}");
        assert!(gauge.iter().all(|edge| a[edge.0 as usize] == 0.0));
        assert!((0..).zip(a).all(|(e, &a)| a == 0.0 || inside.contains(&e) && !world.gamma_edges.contains(&e)));
    }
    Ok(all.chunks(world.mesh.edge_count()).map(Vec::from).collect())
}

#[test]
fn each_field_is_matched_to_rounding_at_its_own_size_for_any_threads() {
    let knotted = (World::plain(round_curves(20, Split::Tetrahedra, 0.9, &[trefoil])), Random(1));
    assert!(knotted.0.tree.stalls() > 0);
    for (world, mut random) in seeds().map(World::random).chain([knotted]) {
        let sizes = [1e-14, 1e12, 0.0, 1.0, 1e-200, 1e200, 3.0, 1e-3, 7.0];
        let fields = sizes.map(|size| solenoidal(&world, size, &mut random));
        let [one, many] =
            [1, 5].map(|n| potentials(&world, &fields, &PotentialOptions::new().threads(n), 1e-12).unwrap());
        assert_eq!(one, many);
    }
}

#[test]
fn the_gauge_edges_are_a_spanning_forest() {
    for seed in seeds() {
        let (world, _) = World::random(seed);
        let ends = |e: u32| crate::world::without(world.incidence.d1[e as usize].clone(), &world.gamma_vertices);
        let gauge = world.tree.gauge_edges().unwrap();
        assert_eq!(crate::common::algebra::rank(gauge.iter().map(|edge| ends(edge.0))), gauge.len());
        assert_eq!(crate::common::algebra::rank(world.edges().into_iter().map(ends)), gauge.len());
    }
}

#[test]
fn the_full_gauge_leaves_a_regular_curl_with_the_same_range() {
    let knotted = World::plain(round_curves(14, Split::Tetrahedra, 0.6, &[trefoil]));
    for world in seeds().map(|seed| World::random(seed).0).chain([knotted]) {
        let forest = world.tree.gauge_edges().unwrap();
        let full = world.tree.full_gauge().unwrap();
        assert!(forest.iter().all(|edge| full.binary_search(edge).is_ok()));
        assert_eq!(full.len(), forest.len() + world.tree.betti()[1]);
        let fixed: std::collections::BTreeSet<u32> = full.iter().map(|edge| edge.0).collect();
        assert!(fixed.is_subset(&world.edges()) && fixed.is_disjoint(&world.gamma_edges));
        let unknowns = world.edges().len() - world.gamma_edges.len() - fixed.len();
        let rows = world.relations().map(|rim| crate::world::without(rim, &fixed));
        assert_eq!(crate::common::algebra::rank(rows), unknowns);
    }
}

#[test]
fn circulations_round_loops_can_be_prescribed() {
    for seed in seeds() {
        let (world, mut random) = World::random(seed);
        let fields = [1.0, 2.0].map(|size| solenoidal(&world, size, &mut random));
        let default = vectors(&world.tree.loops(&BasisOptions::new()).unwrap());
        let mut own = vectors(&world.tree.loops(&BasisOptions::new().shrink(Shrink::None)).unwrap());
        own.drain(..own.len() / 2);
        let own_batch = batch(&own);
        for (loops, options) in [(default, PotentialOptions::new()), (own, PotentialOptions::new().loops(&own_batch))] {
            let wanted: Vec<f64> = (0..2 * loops.len()).map(|_| 10.0 * random.real()).collect();
            let found = potentials(&world, &fields, &options.circulations(&wanted), 1e-11).unwrap();
            let got = found.iter().flat_map(|a| loops.iter().map(|chain| round(chain, a)));
            assert!(largest(got.zip(&wanted).map(|(got, wanted)| got - wanted)) < 1e-10, "seed {seed}");
        }
    }
}

#[test]
fn a_source_is_refused_by_name_unless_the_tolerance_allows_it() {
    let world = World::plain(voxels([5; 3], Split::Hexahedra, |at| (at != [2; 3]).into()));
    let refusal = |flux: &[f64], options: &PotentialOptions| {
        potentials(&world, &[vec![0.0; flux.len()], flux.into()], options, 1e-5)
    };
    let clean = solenoidal(&world, 1e-9, &mut Random(1));
    let (&face, sides) = world.sides.iter().find(|face| face.1[1].is_none()).unwrap();
    let mut flux = clean.clone();
    flux[face as usize] += 1e-16;
    let error = refusal(&flux, &PotentialOptions::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NotSolenoidal);
    assert!(error.message().starts_with(&format!("field 1: cell {} has a source of", sides[0].unwrap())), "{error}");
    refusal(&flux, &PotentialOptions::new().tolerance(1e-6)).unwrap();

    // A thread of flux from the cavity to the outside has no source in any cell.
    let mut flux = clean.clone();
    for z in 3..6 {
        let corners = [[2, 2, z], [3, 2, z], [3, 3, z], [2, 3, z]].map(|point| hss::Vertex(world.arrays.at(point)));
        let upwards = world.mesh.find_face(&corners).unwrap();
        flux[upwards.index.0 as usize] += 0.25 * f64::from(upwards.coefficient);
    }
    let message = refusal(&flux, &PotentialOptions::new()).unwrap_err().to_string();
    let named: usize = message.split("behind face ").nth(1).unwrap().split(' ').next().unwrap().parse().unwrap();
    let on_cavity = |&v: &u32| world.arrays.xyz[v as usize].iter().all(|x| (2.0..=3.0).contains(x));
    assert!(world.incidence.faces[named].iter().all(on_cavity) && message.contains("source of 2.5"), "{message}");

    for bad in [f64::NAN, f64::NEG_INFINITY] {
        for face in world.tree.zero_faces().unwrap()[..1].iter().map(|face| face.0).chain([7, 8, 9]) {
            let mut flux = clean.clone();
            flux[face as usize] = bad;
            let error = refusal(&flux, &PotentialOptions::new()).unwrap_err();
            assert!(
                error.kind() == ErrorKind::Argument
                    && error.message().contains(&format!("1: the flux through face {face} "))
            );
        }
    }
}

#[test]
fn a_field_is_accepted_only_if_its_potential_is_right() {
    let mut refused = 0;
    for seed in seeds() {
        let (world, mut random) = World::random(seed);
        // A thick cut of the graph of cells has no source in any cell, but may have one in a cavity or a pinch.
        let mut flux = vec![0.0; world.mesh.face_count()];
        let d3 = world.d3();
        let mut at = None;
        let faces = world.sides.keys().copied().collect::<Vec<_>>();
        for _ in 0..100_000 {
            let choice: Vec<u32> =
                at.map_or_else(|| vec![faces[random.below(faces.len())]], |c| d3[&c].keys().copied().collect());
            let face = choice[random.below(choice.len())];
            let Some(side) = world.sides[&face].iter().position(|&cell| cell == at) else { continue };
            flux[face as usize] += [1.0, -1.0][side];
            at = world.sides[&face][1 - side];
            if at.is_none() {
                break;
            }
        }
        let outcome = potentials(&world, &[flux], &PotentialOptions::new(), 1e-12);
        refused += usize::from(outcome.is_err_and(|error| error.kind() == ErrorKind::NotSolenoidal));
    }
    assert!(refused > 0);
}

#[test]
fn a_nan_anywhere_fails_a_bound_on_the_largest() {
    for values in [[f64::NAN, 1.0, 2.0], [1.0, -f64::NAN, 2.0], [1.0, 2.0, f64::NAN]] {
        assert!(largest(values).is_nan());
    }
}

#[test]
fn what_is_accepted_is_within_the_tolerance_on_every_face() {
    let mut outcomes = [0; 2];
    for seed in seeds() {
        let (world, mut random) = World::random(seed);
        let clean = solenoidal(&world, 1.0, &mut random);
        for noise in [1e-6, 3e-5, 1e-4, 1e-3] {
            let flux = clean.iter().map(|x| x + noise * (random.real() - 0.5)).collect();
            let outcome = potentials(&world, &[flux], &PotentialOptions::new().tolerance(1e-4), 1e-4);
            assert!(outcome.as_ref().map_or_else(|e| e.kind() == ErrorKind::NotSolenoidal && noise > 1e-6, |_| true));
            outcomes[usize::from(outcome.is_ok())] += 1;
        }
    }
    assert!(outcomes[0] > 0 && outcomes[1] > 0);
}

#[test]
fn small_sources_of_one_sign_are_spread_or_refused() {
    let world = World::plain(voxels([12; 3], Split::Hexahedra, |_| 1));
    let options = PotentialOptions::new().tolerance(1e-4);
    // Each cell has the source 2e-5. The second field's sources cancel between the halves of the box.
    let field = |size: fn(f64) -> f64| world.fluxes(|[_, _, z]| [1.0, 0.0, 2e-5 * size(z)]);
    potentials(&world, &[field(|z| z % 2.0)], &options, 1e-4).unwrap();
    potentials(&world, &[field(|z| (z - 6.0).abs())], &options, 1e-4).unwrap();
    let error = potentials(&world, &[field(|z| 4.0 * z)], &options, 1e-4).unwrap_err();
    assert!(error.message().contains("small sources add up"), "{error}");
}
