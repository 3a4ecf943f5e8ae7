//! The mesh's look-ups agree with the cells as they were given, in the library's numbering and in a host's.

mod common;
#[path = "mesh/orders.rs"]
mod orders;
#[path = "mesh/periodic.rs"]
mod periodic;

use common::voxels::{Arrays, SPLITS, Split, porous, voxels};
use common::{Incidence, Random, sum, vector, vectors};
use hss::{Cell, Edge, ErrorKind, Face, Mesh, MeshOptions, Shape, Term, Tree, TreeOptions, Vertex};
use std::collections::BTreeSet;

fn picked(corners: &[u32], places: &[u8]) -> Vec<u32> {
    places.iter().map(|&k| corners[usize::from(k)]).collect()
}

fn set(vertices: &[u32]) -> BTreeSet<u32> {
    vertices.iter().copied().collect()
}

fn vertices(numbers: &[u32]) -> Vec<Vertex> {
    numbers.iter().copied().map(Vertex).collect()
}

fn check_look_ups(arrays: &Arrays, mesh: &Mesh) {
    let incidence = Incidence::new(mesh);
    let mut edges = BTreeSet::new();
    let mut faces = BTreeSet::new();
    let mut sides = Vec::new();
    for (cell, (shape, corners, _)) in (0..).map(Cell).zip(&arrays.cells) {
        assert_eq!(mesh.cell_shape(cell), Ok(*shape));
        assert!(mesh.cell(cell).unwrap().eq(vertices(corners)));
        assert_eq!(mesh.cell_edges(cell).unwrap().len(), shape.edges().len());
        for (term, places) in mesh.cell_edges(cell).unwrap().zip(shape.edges()) {
            assert_eq!(vector(&[term]), incidence.path(&picked(corners, places)));
            edges.insert(set(&picked(corners, places)));
        }
        let own: Vec<_> = mesh.cell_faces(cell).unwrap().collect();
        assert!(own.len() == shape.faces().len() && incidence.rim(&vector(&own)).is_empty());
        for (term, places) in own.iter().zip(shape.faces()) {
            assert_eq!(set(&incidence.faces[term.index.0 as usize]), set(&picked(corners, places)));
            faces.insert(set(&picked(corners, places)));
        }
        sides.extend(vector(&own));
    }
    assert_eq!((mesh.edge_count(), mesh.face_count()), (edges.len(), faces.len()));
    let shells = vectors(&mesh.boundary().unwrap());
    assert!(shells.iter().all(|shell| incidence.rim(shell).is_empty()));
    assert_eq!(sum(sides), sum(shells.into_iter().flatten()));

    for (edge, &[a, b]) in (0..).map(Edge).zip(&incidence.edges) {
        assert_eq!(mesh.find_edge(Vertex(a), Vertex(b)), Ok(Term::new(edge, 1)));
        assert_eq!(mesh.find_edge(Vertex(b), Vertex(a)), Ok(Term::new(edge, -1)));
    }
    for (face, round) in (0..).map(Face).zip(&incidence.faces) {
        let mut round = vertices(round);
        assert_eq!(vector(&mesh.cycle(&round).unwrap()), incidence.d2[face.0 as usize]);
        for sign in [1, -1] {
            for _ in 0..round.len() {
                assert_eq!(mesh.find_face(&round), Ok(Term::new(face, sign)));
                round.rotate_left(1);
            }
            round.reverse();
        }
    }
}

#[test]
fn look_ups_agree_with_the_cells() {
    let random = &mut Random(1);
    for split in SPLITS.repeat(4) {
        let arrays = porous(5, split, 0.7, random);
        check_look_ups(&arrays, &arrays.mesh());
        check_look_ups(&arrays, &arrays.host_mesh(random));
    }
}

#[test]
fn nothing_is_found_that_is_not_there() {
    let random = &mut Random(2);
    for split in SPLITS {
        let arrays = porous(2, split, 0.9, random);
        let mesh = arrays.host_mesh(random);
        let incidence = Incidence::new(&mesh);
        let n = arrays.xyz.len() + 1;
        for _ in 0..20_000 {
            // A walk along edges comes near to being a face far more often than random vertices do.
            let mut walk = incidence.faces[random.below(mesh.face_count())].clone();
            match random.below(4) {
                0 => walk.swap(0, 1),
                1 => walk.truncate(random.below(4)),
                2 => walk.push(random.below(n) as u32),
                _ => walk[random.below(3)] = random.below(n) as u32,
            }
            let is_round = |face: &Vec<u32>| {
                let twice = face.repeat(2);
                let matches = |turn: &[u32]| turn == walk || turn.iter().rev().eq(&walk);
                twice.windows(face.len()).any(matches)
            };
            assert_eq!(mesh.find_face(&vertices(&walk)).is_ok(), incidence.faces.iter().any(is_round), "{walk:?}");
            let [a, b] = [0; 2].map(|_| random.below(n) as u32);
            let exists = incidence.edges.contains(&[a, b]) || incidence.edges.contains(&[b, a]);
            assert_eq!(mesh.find_edge(Vertex(a), Vertex(b)).is_ok(), exists);
        }
        assert!(mesh.edge(Edge(mesh.edge_count() as u32)).is_err() && mesh.face(Face(u32::MAX)).is_err());
        assert!(mesh.cell(Cell(mesh.cell_count() as u32)).is_err());
    }
}

/// `n` cells round the edge 0, 1. As prisms, they stand on a fan of triangles.
fn round_an_edge(n: u32, shape: Shape) -> Arrays {
    let rim = |z: f64| {
        (0..n)
            .map(move |k| (f64::from(k) * std::f64::consts::TAU / f64::from(n)).sin_cos())
            .map(move |(y, x)| [x, y, z])
    };
    let cell = |k: u32| {
        let a = 2 + k;
        let b = 2 + (k + 1) % n;
        (shape, if shape == Shape::Prism { vec![0, a, b, 1, a + n, b + n] } else { vec![0, 1, a, b] }, 1)
    };
    let xyz = [[0.0; 3], [0.0, 0.0, 1.0]].into_iter().chain(rim(0.0)).chain(rim(1.0)).collect();
    Arrays { xyz, cells: (0..n).map(cell).collect() }
}

/// The cone over a square grid, in pyramids or in tetrahedra.
fn round_a_vertex(side: u32, shape: Shape) -> Arrays {
    let mut arrays = Arrays { xyz: vec![[0.0, 0.0, 1.0]], cells: Vec::new() };
    arrays.xyz.extend((0..side * side).map(|k| [f64::from(k % side), f64::from(k / side), 0.0]));
    for a in (0..side * (side - 1)).filter(|k| k % side != side - 1).map(|k| k + 1) {
        let [b, c, d] = [a + 1, a + side + 1, a + side];
        let cells =
            if shape == Shape::Pyramid { vec![vec![a, b, c, d, 0]] } else { vec![vec![a, b, c, 0], vec![a, c, d, 0]] };
        arrays.cells.extend(cells.into_iter().map(|corners| (shape, corners, 1)));
    }
    arrays
}

#[test]
fn any_number_of_cells_may_meet() {
    let random = &mut Random(3);
    let fans = [3, 70, 300, 5000].map(|n| [Shape::Tetrahedron, Shape::Prism].map(|shape| round_an_edge(n, shape)));
    let cones = [2, 9, 20, 50].map(|n| [Shape::Tetrahedron, Shape::Pyramid].map(|shape| round_a_vertex(n, shape)));
    for arrays in fans.into_iter().chain(cones).flatten() {
        for arrays in [arrays.clone(), arrays.shuffled(random)] {
            let mesh = arrays.host_mesh(random);
            check_look_ups(&arrays, &mesh);
            assert_eq!(Tree::new(&mesh, &TreeOptions::new()).unwrap().betti(), [1, 0, 0]);
        }
    }
}

#[test]
fn a_repeated_cell_is_found_among_many_that_meet() {
    for mut arrays in [round_an_edge(5000, Shape::Tetrahedron), round_a_vertex(50, Shape::Pyramid)] {
        arrays.cells.push(arrays.cells[1234].clone());
        let error = arrays.try_mesh(true, MeshOptions::new()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Mesh);
        assert!(
            [1234, arrays.cells.len() - 1].iter().all(|c| error.message().contains(&format!("cell {c}"))),
            "{error}"
        );
    }
}

#[test]
fn the_numbering_does_not_depend_on_the_threads() {
    for split in [Split::Tetrahedra, Split::Mixed] {
        let arrays = voxels([30; 3], split, |_| 1).shuffled(&mut Random(4));
        let lists = |threads| {
            let mesh = arrays.try_mesh(true, MeshOptions::new().threads(threads)).unwrap();
            let edges = (0..mesh.edge_count() as u32).flat_map(|e| mesh.edge(Edge(e)).unwrap());
            let faces = (0..mesh.face_count() as u32).flat_map(|f| mesh.face(Face(f)).unwrap());
            (edges.chain(faces).collect::<Vec<_>>(), mesh.boundary().unwrap())
        };
        assert!(lists(1) == lists(2) && lists(1) == lists(7));
    }
}

#[test]
fn a_hosts_list_must_be_whole_and_free_of_repeats() {
    let random = &mut Random(5);
    for split in SPLITS.repeat(10) {
        let arrays = porous(3, split, 0.8, random);
        let Incidence { edges, faces, .. } = Incidence::new(&arrays.host_mesh(random));
        let edges = edges.iter().map(|edge| edge.to_vec()).collect();
        for (what, list) in [("edge", edges), ("face", faces)] {
            let with = |list: &[Vec<u32>]| {
                let padded = |row: &Vec<u32>| row.iter().copied().chain([u32::MAX]).take(4).collect::<Vec<_>>();
                let pairs = list.concat();
                let rows = list.iter().flat_map(padded).collect::<Vec<_>>();
                let options = MeshOptions::new().face_width(4);
                arrays.try_mesh(
                    false,
                    if what == "edge" { options.edges(pairs.as_chunks().0) } else { options.faces(&rows) },
                )
            };
            let Incidence { edges, faces, .. } = Incidence::new(&with(&list).unwrap());
            assert!(if what == "edge" { edges.concat() == list.concat() } else { faces == list });

            let i = random.below(list.len());
            let mut short = list.clone();
            let mut long = list.clone();
            let lost = short.remove(i);
            long.push(lost.iter().rev().copied().collect());
            let lacks = with(&short).unwrap_err();
            let repeats = with(&long).unwrap_err();
            assert_eq!([lacks.kind(), repeats.kind()], [ErrorKind::Argument; 2]);
            let named = lacks.message().rsplit_once("vertices ").unwrap().1.split(", ").map(|v| v.parse().unwrap());
            assert_eq!(named.collect::<BTreeSet<u32>>(), set(&lost));
            assert!(repeats.message().ends_with(&format!("repeats {what} {i}")), "{repeats}");
        }
    }
}
