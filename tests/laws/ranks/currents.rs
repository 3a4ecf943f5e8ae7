//! Conductors and sources on several ranks, beside what one rank finds.

use super::dealt::{Rank, assemble_chains, assemble_reals, deal, play};
use crate::common::voxels::{Arrays, SPLITS, Split, touching_conductors, voxels};
use crate::common::{Incidence, Random, dot, vectors};
use crate::world::World;
use crate::{conductors, directions};
use hss::*;
use std::collections::BTreeSet;

/// A ring or an eighth of one (2) that lies on the floor.
fn on_the_floor(side: usize, split: Split) -> Arrays {
    let middle = if side == 7 { 3 } else { 0 };
    voxels([side, side, 3], split, |[x, y, z]| 1 + i32::from(z == 0 && x.abs_diff(middle).max(y.abs_diff(middle)) == 2))
}

#[test]
fn conductors_get_the_labels_directions_and_currents_of_one_rank() {
    for seed in 0..14 {
        let split = SPLITS[seed as usize % 3];
        let (arrays, tags, has_floor): (_, &[i32], _) = match seed % 7 {
            0 | 5 => (conductors::workshop(split), &[2, 3, 4, 5], false),
            1 | 6 => (directions::coils(split), &[4, 2, 3], false),
            2 => (touching_conductors(split), &[6, 3], false),
            3 => (on_the_floor(7, split), &[2], true),
            _ => (on_the_floor(4, split), &[2], true),
        };
        let arrays = arrays.shuffled(&mut Random(seed));
        let world = World::new(arrays.clone(), arrays.mesh(), TreeKind::Bfs2, |centre| has_floor && centre[2] == 0.0);
        let wanted = vec![[0.1, -0.2, if seed % 2 == 0 { 1.0 } else { -1.0 }]; tags.len()];
        let options = BasisOptions::new().conductors(tags).directions(&wanted);
        let serial = world.tree.basis(&options);
        let found = play(&deal(&arrays, true, seed), &world.incidence, |rank| {
            let gamma = rank.own_faces(&world.gamma);
            let tree = DistributedTree::new(&rank.mesh, &TreeOptions::new().regions(&[1]).gamma_faces(&gamma)).unwrap();
            let (basis, serial) = match (tree.basis(&options), &serial) {
                (Ok(basis), Ok(serial)) => (basis, serial),
                (Err(error), Err(_)) if error.message().contains("gamma stops at conductor 2") => return Vec::new(),
                other => panic!("{other:?}"),
            };
            assert_eq!(basis.labels(), serial.labels());
            for (one, other) in basis.directions().iter().zip(serial.directions()) {
                assert!(
                    one.kind == other.kind && (0..3).all(|k| (one.vector[k] - other.vector[k]).abs() < 0.02),
                    "{one:?} {other:?}"
                );
            }
            rank.edges.chains(&basis.thick_cuts().unwrap())
        });
        let (Ok(serial), thick_cuts) = (serial, assemble_chains(&found)) else { continue };
        thick_cuts.iter().for_each(|cut| world.check_thick_cut(cut));
        // A loop round a conductor meets only that conductor's thick cuts, and with the same sign if that is fixed.
        for (i, round) in vectors(&serial.loops().unwrap()).iter().enumerate() {
            let Some(label) = serial.labels()[i] else { continue };
            assert!(
                thick_cuts
                    .iter()
                    .zip(serial.labels())
                    .all(|(cut, &other)| other == Some(label) || dot(cut, round) == 0)
            );
            assert!(!serial.directions()[label].is_fixed() || dot(&thick_cuts[i], round) == 1);
        }
    }
}

/// The root mean square of the difference of two fields, over that of the second.
fn difference(one: &[f64], other: &[f64]) -> f64 {
    (one.iter().zip(other).map(|(a, b)| (a - b).powi(2)).sum::<f64>() / other.iter().map(|b| b * b).sum::<f64>()).sqrt()
}

/// A thick ring (2) round the z axis, and a bar along z from floor to ceiling (3).
pub fn ring_and_bar(split: Split, seed: u64) -> Arrays {
    let tag = |[x, y, z]: [usize; 3]| match x.abs_diff(4).max(y.abs_diff(4)) {
        2 | 3 if z == 1 || z == 2 => 2,
        _ if (9..11).contains(&x) && (3..5).contains(&y) => 3,
        _ => 1,
    };
    voxels([12, 9, 4], split, tag).shuffled(&mut Random(seed))
}

#[test]
fn coils_have_their_whole_current_and_the_density_of_one_rank() {
    for seed in 0..6 {
        let arrays = ring_and_bar(SPLITS[seed as usize % 3], seed);
        let mesh = arrays.mesh();
        let coils = [Coil::new(2, 7.0).massive(seed % 2 == 0), Coil::new(3, -3.0)];
        let incidence = Incidence::new(&mesh);
        let n_fields = 1 + seed as usize / 3;
        let on_ends =
            |face: &Vec<u32>| [0.0, 4.0].iter().any(|&z| face.iter().all(|&v| arrays.xyz[v as usize][2] == z));
        let ends: BTreeSet<u32> =
            (0..).zip(&incidence.faces).filter(|face| seed % 4 == 1 && on_ends(face.1)).map(|face| face.0).collect();
        let mut field = vec![0.0; n_fields * mesh.edge_count()];
        let mut expected = vec![0.0; n_fields * mesh.face_count()];
        let tree = Tree::new(&mesh, &TreeOptions::new()).unwrap();
        tree.source_from_coils(&coils, &CoilOptions::new(), &mut field, Some(&mut expected)).unwrap();

        let found = play(&deal(&arrays, true, seed), &incidence, |rank| {
            let tree = DistributedTree::new(&rank.mesh, &TreeOptions::new()).unwrap();
            let terminals = rank.own_faces(&ends);
            let n_edges = rank.edges.0.len();
            let n_faces = rank.faces.0.len();
            let mut field = vec![9.0; n_fields * n_edges];
            let mut flux = vec![9.0; n_fields * n_faces];
            let closed = tree
                .source_from_coils(&[Coil::new(3, 1.0).closed(true)], &CoilOptions::new(), &mut field[..n_edges], None)
                .unwrap_err();
            assert!(
                closed.kind() == ErrorKind::Argument && closed.message().starts_with("conductor 3: no current"),
                "{closed}"
            );
            let options = CoilOptions::new().terminal_faces(&terminals);
            let directions = tree.source_from_coils(&coils, &options, &mut field, Some(&mut flux)).unwrap();
            assert!(directions.iter().all(|direction| direction.is_fixed() && direction.vector[2] > 0.99));
            let fields = (0..n_fields).map(|k| rank.edges.reals(&field[k * n_edges..]));
            (
                fields.collect::<Vec<_>>(),
                (0..n_fields).map(|k| rank.faces.reals(&flux[k * n_faces..])).collect::<Vec<_>>(),
            )
        });
        let fields = assemble_reals(found.iter().map(|rank| &rank.0));
        let fluxes = assemble_reals(found.iter().map(|rank| &rank.1));
        for ((field, flux), expected) in fields.iter().zip(&fluxes).zip(expected.chunks(mesh.face_count())) {
            assert!(incidence.curl(field).iter().zip(flux).all(|(curl, flux)| (curl - flux).abs() < 1e-12));
            assert!(difference(flux, expected) < 0.02, "{}", difference(flux, expected));
            for cell in (0..).zip(&arrays.cells).filter(|cell| cell.1.2 == 1).map(|cell| Cell(cell.0)) {
                assert!(mesh.cell_faces(cell).unwrap().all(|face| flux[face.index.0 as usize] == 0.0));
            }
        }
        let up_the_hole = arrays.route(&[[4, 4, 0], [4, 4, 4], [0, 4, 4], [0, 4, 0], [3, 4, 0]]);
        let round_the_bar = arrays.route(&[[8, 2, 0], [12, 6, 0], [8, 3, 0]]);
        for ((route, field), current) in
            [(up_the_hole, &fields[0]), (round_the_bar, &fields[n_fields - 1])].into_iter().zip([7.0, -3.0])
        {
            let sum: f64 = incidence.cycle(&route).iter().map(|(&edge, &k)| k as f64 * field[edge as usize]).sum();
            assert!((sum - current).abs() < 1e-12, "{sum}");
        }
    }
}

#[test]
fn a_density_is_repaired_as_on_one_rank() {
    let density = |_, [x, y, z]: [f64; 3]| if x < 8.5 { [4.5 - y, x - 4.5, 0.1] } else { [0.0, 0.0, 1.0 + 0.1 * z] };
    for seed in 0..6 {
        let arrays = ring_and_bar(SPLITS[seed as usize % 3], seed);
        let incidence = Incidence::new(&arrays.mesh());
        let gamma: BTreeSet<u32> = (0..)
            .zip(&incidence.faces)
            .filter(|(_, face)| seed % 2 == 1 && face.iter().all(|&v| arrays.xyz[v as usize][1] == 0.0))
            .map(|face| face.0)
            .collect();
        let mesh = arrays.mesh();
        let options = DensityOptions::new().regions(&[2, 3]);
        let tree = Tree::new(&mesh, &TreeOptions::new().gamma_faces(&Vec::from_iter(gamma.iter().copied().map(Face))))
            .unwrap();
        let mut field = vec![0.0; mesh.edge_count()];
        let mut expected = vec![0.0; mesh.face_count()];
        let change =
            tree.source_from_density(Density::Function(&density), &options, &mut field, Some(&mut expected)).unwrap();

        let found = play(&deal(&arrays, true, seed), &incidence, |rank| {
            let tree =
                DistributedTree::new(&rank.mesh, &TreeOptions::new().gamma_faces(&rank.own_faces(&gamma))).unwrap();
            let mut field = vec![9.0; rank.edges.0.len()];
            let mut flux = vec![9.0; rank.faces.0.len()];
            let open = vec![[1.0, 0.0, 0.0]; tree.mesh().cell_count()];
            let error = tree.source_from_density(Density::PerCell(&open), &options, &mut field, None).unwrap_err();
            assert!(
                error.kind() == ErrorKind::NotSolenoidal && error.message().contains("would have to change"),
                "{error}"
            );
            let own =
                tree.source_from_density(Density::Function(&density), &options, &mut field, Some(&mut flux)).unwrap();
            assert!((own - change).abs() < 1e-7 && change > 0.01);
            vec![rank.edges.reals(&field), rank.faces.reals(&flux)]
        });
        let [field, flux] = &assemble_reals(&found)[..] else { unreachable!() };
        assert!(difference(flux, &expected) < 1e-7 && difference(&incidence.curl(field), flux) < 1e-12);
    }
}

#[test]
fn source_fields_take_circulations_and_warn_without_them() {
    for seed in 0..3 {
        let arrays = voxels([5, 5, 3], SPLITS[seed as usize], |[x, y, z]| match x.abs_diff(2).max(y.abs_diff(2)) {
            0 => 0,
            distance => 1 + i32::from(distance == 1 && z == 1),
        });
        let incidence = Incidence::new(&arrays.mesh());
        let hole = incidence.path(&arrays.route(&[[2, 2, 0], [3, 3, 0], [2, 3, 0], [2, 2, 0]]));
        let found = play(&deal(&arrays, true, seed), &incidence, |rank| {
            let tree = DistributedTree::new(&rank.mesh, &TreeOptions::new()).unwrap();
            let loops = rank.edges.restrict_all(std::slice::from_ref(&hole));
            let mut field = vec![0.0; tree.mesh().edge_count()];
            let mut warnings = |options: CoilOptions| {
                with_warnings(|| tree.source_from_coils(&[Coil::new(2, 3.0)], &options, &mut field, None).unwrap()).1
            };
            assert_eq!(warnings(CoilOptions::new())[0].kind(), WarningKind::Circulation);
            assert_eq!(warnings(CoilOptions::new().loops(&loops).circulations(&[7.0])), []);
            vec![rank.edges.reals(&field)]
        });
        let field = &assemble_reals(&found)[0];
        assert!((hole.iter().map(|(&edge, &k)| k as f64 * field[edge as usize]).sum::<f64>() - 7.0).abs() < 1e-12);
    }
}

#[test]
fn a_node_that_hangs_within_a_rank_fails_all() {
    let mut arrays = voxels([3, 1, 1], Split::Hexahedra, |[x, ..]| i32::from(x != 1));
    let mut fine = voxels([2, 2, 2], Split::Hexahedra, |_| 1);
    let mut number = |[x, y, z]: [f64; 3]| {
        let point = [1.0 + x / 2.0, y / 2.0, z / 2.0];
        arrays.xyz.iter().position(|&known| known == point).unwrap_or_else(|| {
            arrays.xyz.push(point);
            arrays.xyz.len() - 1
        }) as u32
    };
    fine.cells.iter_mut().flat_map(|cell| &mut cell.1).for_each(|v| *v = number(fine.xyz[*v as usize]));
    arrays.cells.extend(fine.cells);
    let refusals = (0..8).flat_map(|seed| {
        let build = |rank: Rank| DistributedTree::new(&rank.mesh, &TreeOptions::new()).err();
        let found = play(&deal(&arrays, true, seed), &Incidence::new(&arrays.mesh()), build);
        assert!(found.iter().all(|own| *own == found[0]));
        found[0].clone()
    });
    assert!(refusals.inspect(|refusal| assert!(refusal.message().contains("hangs"))).count() > 0);
}
