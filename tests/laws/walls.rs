//! A potential from the fluxes through the boundary and the cuts.

use crate::common::vectors;
use crate::common::voxels::{Split, voxels};
use crate::potentials::{largest, round, solenoidal};
use crate::world::{World, seeds};
use hss::{Basis, BasisOptions, Culprit, ErrorKind, PotentialOptions, TreeKind};

/// The curl of the potential.
fn from_wall(world: &World, basis: &Basis, flux: &[f64], cuts: &[f64], tolerance: f64) -> hss::Result<Vec<f64>> {
    let mut a = vec![f64::NAN; world.mesh.edge_count()];
    world.tree.potential_from_wall(basis, flux, cuts, &PotentialOptions::new().tolerance(tolerance), &mut a)?;
    assert!(world.gamma_edges.iter().all(|&e| a[e as usize] == 0.0));
    Ok(world.incidence.curl(&a))
}

#[test]
fn the_fluxes_through_the_wall_and_the_cuts_are_met() {
    let mut free = 0;
    for seed in seeds() {
        let (world, mut random) = World::random(seed);
        let paired = world.tree.basis(&BasisOptions::new()).ok().filter(|basis| basis.cuts().is_ok());
        let cuts_are_free = paired.is_some() && world.gamma.is_empty() && crate::samples::lies_in_space(seed);
        let basis = paired.unwrap_or_else(|| world.tree.basis(&BasisOptions::new().unpaired(true)).unwrap());
        let cuts = vectors(&basis.cuts().unwrap());
        let size = [1.0, 1e-200, 1e200][random.below(3)];
        let field = solenoidal(&world, size, &mut random);
        let mut wanted: Vec<f64> = cuts.iter().map(|cut| round(cut, &field)).collect();
        // Through a closed cut the flux is zero, and a field may have nothing else to measure rounding by.
        wanted.iter_mut().filter(|x| x.abs() < 1e-13 * size).for_each(|x| *x = 0.0);
        if cuts_are_free {
            wanted.iter_mut().for_each(|x| *x = size * 10.0 * random.real());
            free += cuts.len();
        }
        let on_wall = |f: &u32| world.sides.get(f).is_some_and(|sides| sides.contains(&None));
        let given: Vec<f64> = (0..).zip(&field).map(|(f, &x)| if on_wall(&f) { x } else { f64::NAN }).collect();
        let curl = from_wall(&world, &basis, &given, &wanted, 1e-10).unwrap();
        let misses = world.sides.keys().filter(|f| on_wall(f)).map(|&f| curl[f as usize] - field[f as usize]);
        assert!(largest(misses.chain(cuts.iter().zip(&wanted).map(|(cut, x)| round(cut, &curl) - x))) < 1e-11 * size);
    }
    assert!(free > 0);
}

#[test]
fn a_net_flux_through_a_component_is_refused_or_spread() {
    let world = World::plain(voxels([5; 3], Split::Mixed, |at| (at != [2; 3]).into()));
    let basis = world.tree.basis(&BasisOptions::new()).unwrap();
    // What leaves the cavity also leaves the box, so the whole boundary has no net flux.
    let field = |leak: f64| {
        world.fluxes(|[x, y, z]| {
            [1.0, 0.0, if z > 2.9 && (x - 2.5).abs() < 0.5 && (y - 2.5).abs() < 0.5 { leak } else { 0.0 }]
        })
    };
    let error = from_wall(&world, &basis, &field(0.25), &[], 1e-10).unwrap_err();
    assert!(error.kind() == ErrorKind::NotSolenoidal && error.message().contains("2.500e-1 leaves through"), "{error}");
    assert!(matches!(error.culprits().collect::<Vec<_>>()[..], [Culprit::Field(0), Culprit::Face(_)]));
    let flux = field(1e-5);
    let walls = world.sides.keys().filter(|&&f| world.is_wall(f)).map(|&f| f as usize);
    let curl = from_wall(&world, &basis, &flux, &[], 1e-4).unwrap();
    assert!(walls.into_iter().all(|f| (curl[f] - flux[f]).abs() <= 1e-4 * flux[f].abs() + 1e-13));
}

#[test]
fn fluxes_that_gamma_forbids_and_a_foreign_basis_are_refused() {
    let arrays = voxels([2, 2, 4], Split::Hexahedra, |_| 1);
    let bar = World::new(arrays.clone(), arrays.mesh(), TreeKind::Bfs2, |[_, _, z]| z == 0.0 || z == 4.0);
    let basis = bar.tree.basis(&BasisOptions::new()).unwrap();
    let none = vec![0.0; bar.mesh.face_count()];
    let refusal = |world: &World, flux: &[f64], cuts: &[f64], words: &str| {
        let error = from_wall(world, &basis, flux, cuts, 1e-10).unwrap_err();
        assert!(error.message().contains(words), "{error}");
    };
    refusal(&bar, &none, &[1.0], "gamma ties those through the cuts");
    refusal(&bar, &bar.fluxes(|_| [0.0, 0.0, 1.0]), &[0.0], "vanishes on gamma has no flux there");
    refusal(&bar, &none, &[f64::NAN], "the flux through cut 0 is NaN");
    refusal(&bar, &none, &[], "0 fluxes through cuts for 1 fields and 1 cuts");
    refusal(&World::plain(arrays), &none, &[0.0], "another tree");
}
