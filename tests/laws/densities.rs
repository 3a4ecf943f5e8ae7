//! The source field of a current density.

use crate::common::Random;
use crate::common::voxels::{Arrays, SPLITS, Split, voxels};
use crate::potentials::{largest, round};
use crate::samples::lies_in_space;
use crate::world::{World, seeds};
use hss::{Cell, Culprit, Density, DensityOptions, ErrorKind, RepairOptions, TreeKind};

/// T, its curl and the change.
fn source(world: &World, density: Density, options: &DensityOptions) -> hss::Result<(Vec<f64>, Vec<f64>, f64)> {
    let mut t = vec![f64::NAN; world.mesh.edge_count()];
    let mut flux = vec![f64::NAN; world.mesh.face_count()];
    let change = world.tree.source_from_density(density, options, &mut t, Some(&mut flux))?;
    let curl = world.incidence.curl(&t);
    let misses = world.sides.keys().map(|&f| curl[f as usize] - flux[f as usize]);
    assert!(largest(misses) <= 1e-11 * largest(flux.clone()));
    Ok((t, flux, change))
}

fn centres(arrays: &Arrays) -> impl Iterator<Item = [f64; 3]> {
    let mean = |corners: &[u32], k: usize| {
        corners.iter().map(|&v| arrays.xyz[v as usize][k]).sum::<f64>() / corners.len() as f64
    };
    arrays.cells.iter().map(move |cell| [0, 1, 2].map(|k| mean(&cell.1, k)))
}

#[test]
fn a_density_without_sources_is_kept() {
    for (world, _) in seeds().filter(|&seed| lies_in_space(seed)).map(World::random).filter(|w| w.0.gamma.is_empty()) {
        let linear = |[x, y, z]: [f64; 3]| [1.0 + x - 2.0 * y, 3.0 * z - 2.0 * y, 0.5 + x + z];
        let uniform = vec![[1.0, -2.0, 0.3]; world.mesh.cell_count()];
        for (density, exact) in [
            (Density::Function(&|_, at| linear(at)), world.fluxes(linear)),
            (Density::PerCell(&uniform), world.fluxes(|_| uniform[0])),
        ] {
            let (_, flux, change) = source(&world, density, &DensityOptions::new()).unwrap();
            let misses = world.sides.keys().map(|&f| flux[f as usize] - exact[f as usize]);
            assert!(change < 1e-9 && largest(misses) < 1e-9 * largest(exact.clone()), "{change}");
        }
        let quadratic = |_, [x, y, z]: [f64; 3]| [x * x + y * z, -2.0 * x * y + z * z, x * y];
        assert!(source(&world, Density::Function(&quadratic), &DensityOptions::new()).unwrap().2 < 1e-9);
    }
}

#[test]
fn a_ring_of_cubes_keeps_its_current_and_the_air_gets_none() {
    for split in SPLITS {
        let world = World::plain(voxels([16, 16, 4], split, |_| 1));
        let in_ring = |[x, y, z]: [f64; 3]| {
            (4.0..7.0).contains(&(x.floor() - 7.5).hypot(y.floor() - 7.5)) && (1.0..3.0).contains(&z)
        };
        let ring: Vec<Cell> = (0..).zip(centres(&world.arrays)).filter(|c| in_ring(c.1)).map(|c| Cell(c.0)).collect();
        let around = |_, [x, y, _]: [f64; 3]| [8.0 - y, x - 8.0, 0.0].map(|j| j / (x - 8.0).hypot(y - 8.0));
        let per_cell: Vec<_> =
            centres(&world.arrays).map(|at| if in_ring(at) { around(Cell(0), at) } else { [0.0; 3] }).collect();
        for (density, options) in [
            (Density::Function(&around), DensityOptions::new().cells(&ring)),
            (Density::PerCell(&per_cell), DensityOptions::new()),
        ] {
            let (t, flux, change) = source(&world, density, &options).unwrap();
            let touches_air =
                |sides: &[Option<u32>; 2]| sides.iter().flatten().any(|&c| ring.binary_search(&Cell(c)).is_err());
            assert!(world.sides.iter().all(|(&f, sides)| !touches_air(sides) || flux[f as usize] == 0.0));
            let path = world.arrays.route(&[[8, 8, 0], [8, 8, 4], [16, 8, 4], [16, 8, 0], [9, 8, 0]]);
            let current = round(&world.incidence.cycle(&path), &t);
            assert!((current / 6.0 - 1.0).abs() < 0.25 && change > 0.1, "{current} A, changed by {change}");
        }
    }
}

#[test]
fn the_small_cells_of_a_graded_mesh_keep_their_density() {
    let mut arrays = voxels([12; 3], Split::Tetrahedra, |_| 1);
    arrays.xyz.iter_mut().flatten().for_each(|x| *x = (2.5f64.powf(*x) - 1.0) / 2.5f64.powi(12));
    let world = World::plain(arrays);
    let mut random = Random(1);
    let exact = world.fluxes(|_| [1.0; 3]);
    let error = |flux: &[f64]| {
        largest((0..flux.len()).map(|f| (flux[f] - exact[f]) / world.area(f).iter().map(|x| x * x).sum::<f64>().sqrt()))
    };
    let mut noisy = |x: &f64| x * (1.0 + 0.02 * (random.real() - 0.5));
    let per_cell: Vec<_> = world.arrays.cells.iter().map(|_| [1.0; 3].each_ref().map(&mut noisy)).collect();
    let fitted = source(&world, Density::PerCell(&per_cell), &DensityOptions::new()).unwrap().1;
    let mut plain: Vec<f64> = exact.iter().map(noisy).collect();
    world.tree.repair_flux(&mut plain, &RepairOptions::new()).unwrap();
    assert!(error(&fitted) < 0.1 && error(&plain) > 1.0, "{} and {}", error(&fitted), error(&plain));
}

#[test]
fn a_current_that_is_lost_is_refused_with_its_place_even_beside_a_larger_one() {
    for split in SPLITS {
        let arrays = voxels([7, 3, 8], split, |_| 1);
        let bars = |_, [x, y, z]: [f64; 3]| {
            let near = |middle: f64| (x - middle).abs() <= 0.5 && (y - 1.5).abs() <= 0.5;
            [0.0, 0.0, if near(1.5) { 50.0 } else { f64::from(near(5.5) && (2.0..=6.0).contains(&z)) }]
        };
        let world = World::plain(arrays.clone());
        let error = source(&world, Density::Function(&bars), &DensityOptions::new()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::NotSolenoidal);
        assert!(
            error.message().contains("by 100 %") && error.message().contains("current of 1.000e0 starts"),
            "{error}"
        );
        assert!(matches!(error.culprits().collect::<Vec<_>>()[..], [Culprit::Cell(_), Culprit::Cell(_)]));
        assert!(source(&world, Density::Function(&bars), &DensityOptions::new().largest_change(1.0)).unwrap().2 < 0.05);

        let closed = World::new(arrays.clone(), arrays.mesh(), TreeKind::Bfs2, |[_, _, z]| z == 8.0);
        let error = source(&closed, Density::Function(&bars), &DensityOptions::new()).unwrap_err();
        assert!(error.message().contains("a current of 5.000e1 crosses gamma"), "{error}");
    }
}
