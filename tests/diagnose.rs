//! The diagnosis finds exactly the vertices that touch something without being joined to it.

mod common;

use common::Random;
use common::voxels::{Arrays, SPLITS, Split, porous, voxels};
use hss::{Defect, ErrorKind, Mesh, MeshOptions, Shape, Vertex};
use std::collections::BTreeSet;

type Point = [f64; 3];

fn moved(mut arrays: Arrays, to: impl Fn(Point) -> Point) -> Arrays {
    arrays.xyz.iter_mut().for_each(|point| *point = to(*point));
    arrays
}

fn apart(mut first: Arrays, second: Arrays) -> Arrays {
    let shift = first.xyz.len() as u32;
    first.xyz.extend(second.xyz);
    let shifted = |corners: Vec<u32>| corners.iter().map(|v| v + shift).collect();
    first.cells.extend(second.cells.into_iter().map(|(shape, corners, tag)| (shape, shifted(corners), tag)));
    first
}

fn slanted([x, y, z]: Point) -> Point {
    [(2.0 * x + 2.0 * y - z) / 3.0 + 0.1, (2.0 * y + 2.0 * z - x) / 3.0 - 0.7, (2.0 * z + 2.0 * x - y) / 3.0]
}

/// A block below z = 0 and one with a third of its cell size, `gap` above it.
fn coarse_and_fine(coarse: Split, fine: Split, gap: f64) -> Arrays {
    let below = moved(voxels([2, 2, 1], coarse, |_| 1), |[x, y, z]| [x, y, z - 1.0]);
    apart(below, moved(voxels([6, 6, 1], fine, |_| 2), |[x, y, z]| [x / 3.0, y / 3.0, z / 3.0 + gap]))
}

/// The numbers of coincident vertices, and of those on edges and on faces.
fn counts(defects: &[(Vertex, Defect)]) -> [usize; 3] {
    let count = |is: fn(&Defect) -> bool| defects.iter().filter(|defect| is(&defect.1)).count();
    [
        count(|d| matches!(d, Defect::Coincident(_))),
        count(|d| matches!(d, Defect::OnEdge(_))),
        count(|d| matches!(d, Defect::OnFace(_))),
    ]
}

#[test]
fn conforming_meshes_have_no_defects_however_graded_or_flat() {
    let mut random = Random(1);
    let maps: [fn(Point) -> Point; 3] = [slanted, |p| p.map(|x| 5f64.powf(x)), |[x, y, z]| slanted([x, y, 1e-7 * z])];
    for (split, map) in SPLITS.into_iter().flat_map(|split| maps.map(|map| (split, map))) {
        assert_eq!(moved(porous(7, split, 0.6, &mut random), map).mesh().diagnose(None).unwrap(), []);
    }
}

#[test]
fn each_defect_names_what_the_vertex_touches_in_the_hosts_numbers() {
    let mut random = Random(2);
    for (coarse, expected) in [(Split::Hexahedra, [9, 24, 16]), (Split::Tetrahedra, [9, 32, 8])] {
        for fine in SPLITS {
            let arrays = coarse_and_fine(coarse, fine, 0.0).shuffled(&mut random);
            let mesh = arrays.host_mesh(&mut random);
            let defects = mesh.diagnose(None).unwrap();
            assert_eq!(counts(&defects), expected);
            assert!(defects.is_sorted_by(|a, b| a.0 < b.0));
            for (vertex, defect) in defects {
                let corners: Vec<Vertex> = match defect {
                    Defect::Coincident(other) => vec![Some(other).filter(|&other| other < vertex).unwrap()],
                    Defect::OnEdge(edge) => mesh.edge(edge).unwrap().to_vec(),
                    Defect::OnFace(face) => mesh.face(face).unwrap().collect(),
                    _ => unreachable!(),
                };
                assert!(!corners.contains(&vertex));
                for axis in 0..3 {
                    let beyond =
                        corners.iter().map(|c| arrays.xyz[c.0 as usize][axis] - arrays.xyz[vertex.0 as usize][axis]);
                    assert!(beyond.clone().any(|x| x <= 0.0) && beyond.clone().any(|x| x >= 0.0));
                }
            }
        }
    }
}

#[test]
fn the_tolerance_follows_the_local_size() {
    for scale in [1e-90, 1e-6, 1.0, 1e90] {
        let mesh =
            |gap| moved(coarse_and_fine(Split::Hexahedra, Split::Tetrahedra, gap), |p| slanted(p).map(|x| x * scale));
        assert_eq!(counts(&mesh(3e-5).mesh().diagnose(None).unwrap()), [9, 24, 16]);
        assert_eq!(counts(&mesh(4e-5).mesh().diagnose(None).unwrap()), [0; 3]);
        assert_eq!(counts(&mesh(4e-5).mesh().diagnose(Some(1e-3)).unwrap()), [9, 24, 16]);
    }
    let block = |gap| coarse_and_fine(Split::Hexahedra, Split::Hexahedra, gap);
    let both = apart(moved(block(0.01), |p| p.map(|x| x * 1e-6)), moved(block(1e-5), |p| p.map(|x| (x + 2.0) * 1e6)));
    assert_eq!(counts(&both.mesh().diagnose(None).unwrap()), [9, 24, 16]);
}

#[test]
fn nodes_hang_on_warped_quadrilaterals() {
    let warp = |[x, y, z]: Point| slanted([x + 0.2 * x * y, y, z + 0.3 * x * y]);
    let mesh = |gap| moved(coarse_and_fine(Split::Hexahedra, Split::Hexahedra, gap), warp).mesh();
    assert_eq!(counts(&mesh(0.0).diagnose(None).unwrap()), [9, 24, 16]);
    assert_eq!(counts(&mesh(0.01).diagnose(None).unwrap()), [0; 3]);
}

#[test]
fn all_but_one_of_the_copies_of_a_vertex_are_coincident() {
    let mut random = Random(3);
    for split in SPLITS {
        let joined = porous(5, split, 0.7, &mut random);
        let used: BTreeSet<u32> = joined.flat().into_iter().collect();
        let mut loose = Arrays { xyz: joined.xyz.clone(), cells: joined.cells.clone() };
        for corner in loose.cells.iter_mut().flat_map(|cell| &mut cell.1) {
            loose.xyz.push(joined.xyz[*corner as usize].map(|x| x + 1e-6 * random.real()));
            *corner = loose.xyz.len() as u32 - 1;
        }
        assert_eq!(counts(&loose.mesh().diagnose(None).unwrap()), [joined.flat().len() - used.len(), 0, 0]);
    }
}

/// A search that compared all pairs would not get through these.
#[test]
fn fans_and_heaps_of_cells_are_diagnosed() {
    const N: u32 = 50_000;
    let ring =
        (0..N).map(|k| (f64::from(k) / f64::from(N) * std::f64::consts::TAU).sin_cos()).map(|(y, x)| [x, y, 0.0]);
    let xyz = ring.chain([[0.0, 0.0, 1.0], [0.0, 0.0, -1.0]]).map(slanted).collect();
    let cells = (0..N).map(|k| (Shape::Tetrahedron, vec![k, (k + 1) % N, N, N + 1], 1)).collect();
    assert_eq!(Arrays { xyz, cells }.mesh().diagnose(None).unwrap(), []);

    let xyz = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]].repeat(N as usize);
    let cells = (0..N).map(|k| (Shape::Tetrahedron, (4 * k..4 * k + 4).collect(), 1)).collect();
    assert_eq!(counts(&Arrays { xyz, cells }.mesh().diagnose(None).unwrap()), [4 * N as usize - 4, 0, 0]);
}

#[test]
fn bad_arguments_are_named() {
    let bare = Mesh::new(4, None, &[0, 1, 2, 3], &MeshOptions::new()).unwrap();
    assert!(bare.diagnose(None).unwrap_err().message().contains("coordinates"));
    for tolerance in [0.0, -1.0, 0.3, f64::NAN] {
        let error = voxels([1; 3], Split::Hexahedra, |_| 1).mesh().diagnose(Some(tolerance)).unwrap_err();
        assert_eq!((error.kind(), error.message().contains("tolerance")), (ErrorKind::Argument, true));
    }
    assert_eq!(Mesh::new(0, Some(&[]), &[], &MeshOptions::new()).unwrap().diagnose(None).unwrap(), []);
}
