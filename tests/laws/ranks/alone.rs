//! A team of one rank is a single process: every result is the same, to the last bit.

use super::currents::ring_and_bar;
use crate::common::ranks::on_ranks;
use crate::common::voxels::{Arrays, SPLITS, touching_conductors};
use crate::common::{Random, batch, vectors};
use crate::world::{World, seeds};
use crate::{conductors, directions};
use hss::*;

/// Runs `compare` on the two trees of some arrays.
fn on_both(arrays: &Arrays, options: &TreeOptions, compare: impl Fn(&Tree, &DistributedTree) + Sync) {
    let (shapes, tags): (Vec<_>, Vec<_>) = arrays.cells.iter().map(|cell| (cell.0, cell.2)).unzip();
    let mesh_options = MeshOptions::new().shapes(&shapes).cell_tags(&tags);
    let mesh = Mesh::new(arrays.xyz.len(), Some(&arrays.xyz), &arrays.flat(), &mesh_options).unwrap();
    let global = Vec::from_iter((0..arrays.xyz.len() as i64).map(|v| -7 * v));
    on_ranks(1, |thread| {
        let spread =
            DistributedMesh::new(Box::new(thread), &global, Some(&arrays.xyz), &arrays.flat(), &[], &mesh_options);
        compare(&Tree::new(&mesh, options).unwrap(), &DistributedTree::new(&spread.unwrap(), options).unwrap());
    });
}

fn assert_same_bases(serial: &Tree, spread: &DistributedTree, options: &BasisOptions) {
    let one = serial.basis(options).unwrap();
    let other = spread.basis(options).unwrap();
    assert_eq!((one.labels(), one.directions()), (other.labels(), other.directions()));
    assert_eq!(one.thick_cuts().unwrap(), other.thick_cuts().unwrap());
    assert_eq!(one.jumps().unwrap(), other.jumps().unwrap());
    assert_eq!(one.cuts().map_err(|error| error.reason()), other.cuts().map_err(|error| error.reason()));
}

#[test]
fn bases_surfaces_and_potentials_are_those_of_one_process() {
    for seed in seeds().step_by(3) {
        let (world, mut random) = World::random(seed);
        let walls = Tree::new(&world.arrays.mesh(), &TreeOptions::new().regions(&[1])).unwrap().boundary().unwrap();
        let share = [0.0, 0.3][random.below(2)];
        let gamma = Vec::from_iter(walls.iter().flatten().map(|term| term.index).filter(|_| random.real() < share));
        on_both(&world.arrays, &TreeOptions::new().regions(&[1]).gamma_faces(&gamma), |serial, spread| {
            assert_eq!(serial.betti(), spread.betti());
            assert!(serial.torsion().eq(spread.torsion()));
            let loops = serial.loops(&BasisOptions::new()).unwrap();
            let some_loops = batch(&vectors(&loops)[loops.len() / 2..]);
            for shrink in [Shrink::None, Shrink::Local] {
                assert_same_bases(serial, spread, &BasisOptions::new().shrink(shrink).weights(Weights::Area));
                assert_same_bases(serial, spread, &BasisOptions::new().shrink(shrink).loops(&some_loops));
            }

            let incidence = crate::common::Incidence::new(serial.mesh());
            let cycles = batch(incidence.d2.iter().step_by(17).chain(&vectors(&loops)));
            let options = SolveOptions::new().shrink(Shrink::Local);
            assert_eq!(serial.surfaces_or_failures(&cycles, &options), spread.surfaces_or_failures(&cycles, &options));

            let random = &mut Random(seed);
            let mut field = Vec::from_iter(incidence.edges.iter().map(|_| random.real()));
            gamma
                .iter()
                .flat_map(|face| incidence.d2[face.0 as usize].keys())
                .for_each(|&edge| field[edge as usize] = 0.0);
            let wanted = Vec::from_iter(loops.iter().map(|_| random.real()));
            let options = PotentialOptions::new().loops(&loops).circulations(&wanted);
            let [mut one, mut other] = [0; 2].map(|_| vec![f64::NAN; field.len()]);
            serial.vector_potential(&incidence.curl(&field), &options, &mut one).unwrap();
            spread.vector_potential(&incidence.curl(&field), &options, &mut other).unwrap();
            assert_eq!(one, other);
        });
    }
}

#[test]
fn conductors_and_sources_are_those_of_one_process() {
    for (seed, split) in (0..).zip(SPLITS) {
        let models: [(_, &[i32]); 3] = [
            (conductors::workshop(split), &[2, 3, 4, 5]),
            (directions::coils(split), &[4, 2, 3]),
            (touching_conductors(split), &[6, 3]),
        ];
        for (arrays, tags) in models {
            on_both(&arrays.shuffled(&mut Random(seed)), &TreeOptions::new().regions(&[1]), |serial, spread| {
                assert_same_bases(serial, spread, &BasisOptions::new().conductors(tags));
            });
        }
        // A channel through the air gives the domain a loop, and so T a default.
        let mut arrays = ring_and_bar(split, seed);
        let xyz = arrays.xyz.clone();
        arrays
            .cells
            .retain(|cell| !cell.1.iter().all(|&v| xyz[v as usize][..2].iter().all(|x| (4.0..=5.0).contains(x))));
        on_both(&arrays, &TreeOptions::new(), |serial, spread| {
            assert_eq!(serial.betti()[1], 1);
            let fields = || (vec![f64::NAN; serial.mesh().edge_count()], vec![f64::NAN; serial.mesh().face_count()]);
            let mut one = fields();
            let mut other = fields();
            let coils = [Coil::new(2, 7.0).massive(seed == 1), Coil::new(3, -3.0)];
            assert_eq!(
                with_warnings(|| serial
                    .source_from_coils(&coils, &CoilOptions::new(), &mut one.0, Some(&mut one.1))
                    .unwrap()),
                with_warnings(|| spread
                    .source_from_coils(&coils, &CoilOptions::new(), &mut other.0, Some(&mut other.1))
                    .unwrap())
            );
            assert_eq!(one, other);
            let density = Density::Function(&|_, [x, y, _]| [4.5 - y, x - 4.5, 0.1]);
            let options = DensityOptions::new().regions(&[2]);
            assert_eq!(
                serial.source_from_density(density, &options, &mut one.0, Some(&mut one.1)).unwrap(),
                spread.source_from_density(density, &options, &mut other.0, Some(&mut other.1)).unwrap()
            );
            assert_eq!(one, other);
        });
    }
}
