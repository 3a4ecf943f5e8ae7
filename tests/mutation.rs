//! Seeded damage to valid arrays and files. Whatever is still accepted as a mesh goes through all services.

mod common;
#[path = "mutation/decode.rs"]
mod decode;
#[path = "mutation/services.rs"]
mod services;

use common::Random;
use common::voxels::{Arrays, SPLITS, porous};
use hss::{Mesh, MeshFile, MeshOptions, Shape};
use services::{allowed, exercise};

fn damage(arrays: &mut Arrays, random: &mut Random) {
    let c = random.below(arrays.cells.len());
    let n = arrays.xyz.len();
    let [a, b] = [0; 2].map(|_| random.below(n) as u32);
    let other = arrays.cells[random.below(arrays.cells.len())].clone();
    let corners = &mut arrays.cells[c].1;
    let [i, j] = [0; 2].map(|_| random.below(corners.len()));
    let glue = |arrays: &mut Arrays, from: u32, to: u32| {
        arrays.cells.iter_mut().flat_map(|cell| &mut cell.1).filter(|v| **v == from).for_each(|v| *v = to);
    };
    match random.below(9) {
        0 => corners[i] = [a, a, a, n as u32, u32::MAX][random.below(5)],
        1 => corners.swap(i, j),
        2 => arrays.cells.push(other),
        3 => arrays.xyz[a as usize][i % 3] = [0.0, -1e300, f64::MAX, 1e-320, f64::NAN][random.below(5)],
        4 => glue(arrays, a, b),
        // Gluing whole faces makes handles, twists and solids that fit in no space.
        5 | 6 => corners.clone().into_iter().zip(other.1).take(3 + i % 2).for_each(|(a, b)| glue(arrays, a, b)),
        7 => arrays.cells.push((Shape::Tetrahedron, vec![other.1[0], other.1[1], [other.1[2], b][i % 2], a], 1)),
        _ => arrays.cells[c].2 = 2,
    }
}

/// Names the round that a panic came from.
struct Round(u64);

impl Drop for Round {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("in round {}", self.0);
        }
    }
}

#[test]
fn no_damage_to_arrays_breaks_a_service() {
    const ROUNDS: u64 = 3000;
    let mut accepted = 0;
    for round in (0..ROUNDS).map(Round) {
        let random = &mut Random(round.0);
        let mut arrays = porous(2 + random.below(3), SPLITS[random.below(3)], 0.4 + random.real() / 2.0, random);
        (0..=random.below(4)).for_each(|_| damage(&mut arrays, random));
        if let Some(mesh) = allowed(arrays.try_mesh(random.below(2) == 0, MeshOptions::new())) {
            exercise(&if random.below(4) == 0 { arrays.host_mesh_or(mesh, random) } else { mesh }, [1, 2], random);
            accepted += 1;
        }
    }
    assert!((ROUNDS / 10..ROUNDS * 9 / 10).contains(&accepted), "{accepted} accepted");
}

impl Arrays {
    /// The mesh in a host's numbering, which needs finite coordinates.
    fn host_mesh_or(&self, mesh: Mesh, random: &mut Random) -> Mesh {
        if mesh.coordinates().is_some() { self.host_mesh(random) } else { mesh }
    }
}

#[test]
fn no_damage_to_files_breaks_a_service() {
    let mut accepted = 0;
    for name in ["22-text", "22-binary", "41-text", "41-partitioned-binary"] {
        let original = std::fs::read(format!("{}/tests/data/msh/{name}.msh", env!("CARGO_MANIFEST_DIR"))).unwrap();
        for round in (0..1500).map(Round) {
            let random = &mut Random(round.0);
            let mut bytes = original.clone();
            // Small changes to digits and to the low bytes of tags leave many files readable.
            let places: Vec<_> =
                (0..bytes.len()).filter(|&k| matches!(bytes[k], b'0'..=b'9' | 1..=9 | 11..=31)).collect();
            for _ in 0..=random.below(3) {
                let byte = &mut bytes[places[random.below(places.len())]];
                *byte = if byte.is_ascii_digit() { b'0' + random.below(10) as u8 } else { random.below(24) as u8 };
            }
            let read = MeshFile::parse(&bytes, &[]).and_then(|file| Mesh::from_file(file, &MeshOptions::new()));
            let Some(mesh) = allowed(read) else { continue };
            exercise(&mesh, [2, 1], random);
            allowed(mesh.group_edges(5));
            allowed(hss::Tree::new(&mesh, &hss::TreeOptions::new().gamma_groups(&[1, 4])));
            accepted += 1;
        }
    }
    assert!((500..5500).contains(&accepted), "{accepted} accepted");
}

#[test]
fn no_heap_of_cells_breaks_a_service() {
    for round in (0..20_000).map(Round) {
        let random = &mut Random(round.0);
        let mut bytes: Vec<u8> = (0..8 + random.below(40)).map(|_| random.next() as u8).collect();
        // Cells among few vertices share edges and faces. Distinct corners get them past the first check.
        let mut vertices: Vec<u8> = (0..5 + random.below(5) as u8).collect();
        bytes[1] &= !2;
        bytes[0] = vertices.len() as u8;
        for cell in bytes[3..].chunks_exact_mut(5) {
            random.shuffle(&mut vertices);
            cell[1..].copy_from_slice(&vertices[..4]);
        }
        decode::run(&bytes);
    }
}
