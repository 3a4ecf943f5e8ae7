//! The repair of fields that have sources.

use crate::common::Random;
use crate::common::voxels::{SPLITS, Split, voxels};
use crate::potentials::{largest, potentials, round, solenoidal};
use crate::world::{World, seeds};
use hss::{Cell, Culprit, Fit, PotentialOptions, RepairOptions, TreeKind};

#[test]
fn a_repair_is_the_nearest_solenoidal_field() {
    for (seed, fit) in seeds().flat_map(|seed| [(seed, Fit::Flux), (seed, Fit::Density)]) {
        let (world, mut random) = World::random(seed);
        let options = RepairOptions::new().fit(fit);
        let area = |f: usize| world.area(f).iter().map(|x| x * x).sum::<f64>().sqrt();
        let weight = |f: usize| if fit == Fit::Density { area(f) } else { 1.0 };
        if world.sides.keys().any(|&f| weight(f as usize) < 1e-6)
            || fit == Fit::Density && world.mesh.coordinates().is_none()
        {
            continue;
        }
        let inside = |f: usize| world.sides.contains_key(&(f as u32));
        let sampled: Vec<f64> =
            (0..world.mesh.face_count()).map(|f| if inside(f) { 1e7 * random.real() } else { 0.0 }).collect();
        let mut flux = sampled.clone();
        let change = world.tree.repair_flux(&mut flux, &options).unwrap()[0];
        potentials(&world, &[flux.clone()], &PotentialOptions::new(), 1e-11).unwrap();
        // The correction is at right angles to every curl.
        let correction: Vec<f64> = flux.iter().zip(&sampled).map(|(new, old)| new - old).collect();
        let mut along = vec![0.0; world.mesh.edge_count()];
        for &f in world.sides.keys() {
            world
                .rim(&[(f, 1)].into())
                .iter()
                .for_each(|(&e, &k)| along[e as usize] += k as f64 * correction[f as usize] / weight(f as usize));
        }
        assert!(largest(along) < 10.0, "seed {seed}");
        let norm = |values: &[f64]| {
            world.sides.keys().map(|&f| values[f as usize].powi(2) / weight(f as usize)).sum::<f64>().sqrt()
        };
        assert!((change - norm(&correction) / norm(&sampled)).abs() < 1e-12);
        let again = world.tree.repair_flux(&mut flux, &options).unwrap()[0];
        assert!(again < 1e-11, "seed {seed}: {again} after {change}");
    }
}

#[test]
fn a_repair_keeps_the_current_in_the_conductor_and_lets_it_through_terminals() {
    for split in SPLITS {
        let arrays = voxels([4, 4, 6], split, |_| 1);
        let mut random = Random(6);
        let in_bar = |v: &u32| arrays.xyz[*v as usize][..2].iter().all(|x| (1.0..=3.0).contains(x));
        let bar: Vec<Cell> =
            (0..).zip(&arrays.cells).filter(|cell| cell.1.1.iter().all(in_bar)).map(|c| Cell(c.0)).collect();
        let world = World::plain(arrays.clone());
        // A unit density along z, sampled with noise that spills into the air.
        let upward = |(f, face): (usize, &Vec<u32>)| if face.iter().all(in_bar) { world.area(f)[2] } else { 0.0 };
        let exact = world.incidence.faces.iter().enumerate().map(upward);
        let mut flux: Vec<f64> = exact.map(|x| x + 0.02 * (random.real() - 0.5)).collect();
        let change = world.tree.repair_flux(&mut flux, &RepairOptions::new().cells(&bar)).unwrap()[0];
        assert!(0.005 < change && change < 0.1, "{change}");
        let touches_air = |sides: &[Option<u32>; 2]| sides.iter().flatten().any(|&c| !bar.contains(&Cell(c)));
        assert!(world.sides.iter().all(|(&f, sides)| !touches_air(sides) || flux[f as usize] == 0.0));
        let a = potentials(&world, &[flux], &PotentialOptions::new(), 1e-13).unwrap().remove(0);
        let current = round(&world.incidence.cycle(&arrays.route(&[[0, 0, 2], [4, 4, 2], [0, 1, 2]])), &a);
        assert!((current - 4.0).abs() < 0.02, "{current}");
    }
}

#[test]
fn a_field_that_is_all_sources_is_repaired_to_zero_and_accepted() {
    for seed in seeds() {
        let (world, mut random) = World::random(seed);
        let voltages: Vec<f64> = world.arrays.cells.iter().map(|_| random.real()).collect();
        let mut flux = vec![0.0; world.mesh.face_count()];
        for (&f, sides) in &world.sides {
            if let [Some(back), Some(front)] = *sides {
                flux[f as usize] = voltages[back as usize] - voltages[front as usize];
            }
        }
        world.tree.repair_flux(&mut flux, &RepairOptions::new()).unwrap();
        assert!(largest(flux.clone()) < 1e-12, "seed {seed}");
        potentials(&world, &[flux], &PotentialOptions::new(), 1e-10).unwrap();
    }
}

#[test]
fn a_pinched_foam_with_many_closed_surfaces_gets_the_nearest_curl() {
    let random = &mut Random(4);
    let arrays = voxels([9; 3], Split::Hexahedra, |_| (random.real() < 0.7).into());
    for share in [0.3, 1.0] {
        let world = World::new(arrays.clone(), arrays.mesh(), TreeKind::Bfs2, |_| random.real() < share);
        let sampled: Vec<f64> = (0..world.mesh.face_count()).map(|_| random.real()).collect();
        let mut flux = sampled.clone();
        world.tree.repair_flux(&mut flux, &RepairOptions::new()).unwrap();
        potentials(&world, &[flux.clone()], &PotentialOptions::new(), 1e-11).unwrap();
        let curl = solenoidal(&world, 1.0, random);
        let overlap: f64 = (0..flux.len()).map(|f| (flux[f] - sampled[f]) * curl[f]).sum();
        assert!(overlap.abs() < 1e-6, "{overlap}");
    }
}

#[test]
fn a_long_wire_gets_its_mean_current() {
    let world = World::plain(voxels([1, 1, 2000], Split::Hexahedra, |_| 1));
    let mut random = Random(2);
    let up = world.fluxes(|_| [0.0, 0.0, 1.0]);
    let mut flux: Vec<f64> = up.iter().map(|x| x * (1.0 + random.real())).collect();
    let mean = flux.iter().map(|x| x.abs()).sum::<f64>() / 2001.0;
    world.tree.repair_flux(&mut flux, &RepairOptions::new()).unwrap();
    assert!(largest(flux.iter().zip(up).map(|(x, up)| x - mean * up)) < 1e-9);
}

#[test]
fn an_open_current_is_named_with_its_ends_and_its_size() {
    for split in SPLITS {
        let world = World::plain(voxels([4, 4, 9], split, |_| 1));
        let mut random = Random(3);
        let in_bar = |[x, y, z]: [f64; 3]| (x - 2.0).abs() < 1.0 && (y - 2.0).abs() < 1.0 && (2.0..=7.0).contains(&z);
        let flux = world.fluxes(|at| [0.0, 0.0, if in_bar(at) { 0.75 } else { 0.0 }]);
        let error = potentials(&world, &[flux], &PotentialOptions::new(), 0.0).unwrap_err();
        assert!(error.message().contains("a current of 3.000e0 starts in cell"), "{error}");
        let [.., Culprit::Cell(start), Culprit::Cell(end)] = error.culprits().collect::<Vec<_>>()[..] else { panic!() };
        let height = |cell: u32| world.arrays.xyz[world.arrays.cells[cell as usize].1[0] as usize][2];
        assert!(height(start) <= 3.0 && height(end) >= 6.0, "{error}");

        let noisy = world.fluxes(|_| [0.0, 0.0, 1.0]).iter().map(|x| x * (1.0 + 0.1 * random.real())).collect();
        let error = potentials(&world, &[noisy], &PotentialOptions::new(), 0.0).unwrap_err();
        assert!(error.message().ends_with("need a repair first"), "{error}");
    }
}
