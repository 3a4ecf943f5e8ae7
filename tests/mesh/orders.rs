//! Corners in each host's order give the same mesh, and corners in another order than the one stated are refused.

use crate::common::voxels::{Arrays, SPLITS, Split, porous, voxels};
use crate::common::{Incidence, Random, vector};
use crate::periodic::{Keep, merged};
use hss::Shape::{Hexahedron, Prism, Pyramid, Tetrahedron};
use hss::VertexOrder::{Dmplex, Gmsh, Tensor, Vtk};
use hss::{BasisOptions, Cell, ErrorKind, Mesh, MeshOptions, Shape, Tree, TreeOptions, VertexOrder};

const ORDERS: [VertexOrder; 4] = [Gmsh, Vtk, Tensor, Dmplex];

/// The host's positive reference cell, as the digits x, y and z of each corner.
fn reference(order: VertexOrder, shape: Shape) -> Vec<&'static str> {
    let corners = match (order, shape) {
        (Dmplex, Tetrahedron) => "000 010 100 001",
        (_, Tetrahedron) => "000 100 010 001",
        (Tensor, Hexahedron) => "000 100 010 110 001 101 011 111",
        (Dmplex, Hexahedron) => "000 010 110 100 001 101 111 011",
        (_, Hexahedron) => "000 100 110 010 001 101 111 011",
        (Vtk, Prism) => "000 010 100 001 011 101",
        (Dmplex, Prism) => "000 010 100 001 101 011",
        (_, Prism) => "000 100 010 001 101 011",
        (Tensor, Pyramid) => "000 100 010 110 001",
        (Dmplex, Pyramid) => "000 010 110 100 001",
        _ => "000 100 110 010 001",
    };
    corners.split(' ').collect()
}

/// The same cells, as a host with that order lists them.
fn listed_in(order: VertexOrder, arrays: &Arrays) -> Arrays {
    let mut arrays = arrays.clone();
    for (shape, corners, _) in &mut arrays.cells {
        let in_gmsh = |corner| reference(Gmsh, *shape).iter().position(|&other| other == corner).unwrap();
        *corners = reference(order, *shape).into_iter().map(|corner| corners[in_gmsh(corner)]).collect();
    }
    arrays
}

fn read_as(order: VertexOrder, arrays: &Arrays, coordinates: bool) -> hss::Result<Mesh> {
    arrays.try_mesh(coordinates, MeshOptions::new().vertex_order(order))
}

/// The edges and the faces of a shape, as the manual lists them.
fn documented(order: VertexOrder, shape: Shape) -> [Vec<Vec<usize>>; 2] {
    let row = |name: String| include_str!("../../docs/meshes.md").lines().find(|line| line.starts_with(&name));
    let host = if order == Dmplex { "DMPlex".into() } else { format!("{order:?}").to_lowercase() };
    let row = row(format!("| {shape:?}, {host} |")).or(row(format!("| {shape:?} |"))).unwrap();
    let places = |item: &str| item.bytes().map(|digit| usize::from(digit - b'0')).collect();
    [3, 4].map(|column| row.split('|').nth(column).unwrap().split_whitespace().map(places).collect())
}

#[test]
fn cells_are_described_in_the_callers_order() {
    let random = &mut Random(6);
    for (split, order) in SPLITS.into_iter().flat_map(|split| ORDERS.map(|order| (split, order))) {
        let plain = porous(5, split, 0.8, random);
        let arrays = listed_in(order, &plain);
        let mesh = read_as(order, &arrays, true).unwrap();
        let incidence = Incidence::new(&mesh);
        let betti = |mesh: &Mesh| Tree::new(mesh, &TreeOptions::new()).unwrap().betti();
        assert_eq!(betti(&mesh), betti(&plain.mesh()));
        for (cell, (shape, corners, _)) in (0..).map(Cell).zip(&arrays.cells) {
            assert!(mesh.cell(cell).unwrap().map(|v| v.0).eq(corners.iter().copied()));
            let [edges, faces] = documented(order, *shape);
            let at = |places: &Vec<usize>| places.iter().map(|&k| corners[k]).collect::<Vec<_>>();
            let found = mesh.cell_edges(cell).unwrap().map(|term| vector(&[term]));
            assert!(found.eq(edges.iter().map(|edge| incidence.path(&at(edge)))), "{order:?} {shape:?}");
            let found =
                mesh.cell_faces(cell).unwrap().map(|term| incidence.rim(&vector(&[term])).into_keys().collect());
            let sides = |face| incidence.cycle(&at(face)).into_keys().collect::<Vec<_>>();
            assert_eq!(found.collect::<Vec<Vec<_>>>(), faces.iter().map(sides).collect::<Vec<_>>());
        }
    }
}

#[test]
fn jumps_name_the_callers_corners() {
    for order in ORDERS {
        let arrays = listed_in(order, &voxels([5, 5, 2], Split::Mixed, |at| i32::from(at[..2] != [2, 2])));
        let tree = Tree::new(&read_as(order, &arrays, true).unwrap(), &TreeOptions::new()).unwrap();
        let jumps = tree.jumps(&tree.cuts(&BasisOptions::new()).unwrap()).unwrap().concat();
        assert!(!jumps.is_empty());
        assert!(jumps.iter().all(|jump| arrays.cells[jump.cell.0 as usize].1[jump.corner] == jump.vertex.0));
    }
}

#[test]
fn each_hosts_reference_cell_is_positive_without_coordinates() {
    for (order, shape) in
        ORDERS.into_iter().flat_map(|order| [Tetrahedron, Hexahedron, Prism, Pyramid].map(|s| (order, s)))
    {
        let point = |digits: &str| [0, 1, 2].map(|k| f64::from(digits.as_bytes()[k] - b'0'));
        let xyz = reference(order, shape).into_iter().map(point).collect();
        let cell = Arrays { xyz, cells: vec![(shape, (0..shape.corners() as u32).collect(), 1)] };
        for coordinates in [false, true] {
            let mesh = read_as(order, &cell, coordinates).unwrap();
            assert!(crate::periodic::volume(&mesh, Cell(0), |v| cell.xyz[v as usize]) > 0.1, "{order:?} {shape:?}");
        }
    }
}

/// The mesh is refused, and the order that the message advises gives the right faces.
fn check_advice(real: VertexOrder, stated: VertexOrder, plain: &Arrays) {
    let arrays = listed_in(real, plain);
    let error = read_as(stated, &arrays, true).expect_err(&format!("{real:?} as {stated:?}"));
    assert_eq!(error.kind(), ErrorKind::Mesh);
    let advice = error.message().split_once("set vertex_order").unwrap_or_else(|| panic!("{error}")).1;
    let advised = ORDERS.into_iter().find(|order| advice.contains(&format!("HSS_ORDER_{order:?}").to_uppercase()));
    assert_eq!(read_as(advised.unwrap(), &arrays, true).unwrap().face_count(), plain.mesh().face_count());
}

fn jittered(mut arrays: Arrays, by: f64, random: &mut Random) -> Arrays {
    arrays.xyz.as_flattened_mut().iter_mut().for_each(|x| *x += by * (random.real() - 0.5));
    arrays
}

#[test]
fn another_order_is_refused_and_named() {
    let random = &mut Random(7);
    let pairs = [(Tensor, Gmsh), (Dmplex, Gmsh), (Gmsh, Tensor), (Dmplex, Tensor), (Vtk, Dmplex), (Tensor, Dmplex)];
    for ((real, stated), split) in pairs.into_iter().flat_map(|pair| [(pair, Split::Hexahedra), (pair, Split::Mixed)]) {
        for size in [[1; 3], [4; 3], [7, 5, 1], [14; 3]] {
            let mut block = jittered(voxels(size, split, |_| 1), 0.2, random).shuffled(random);
            check_advice(real, stated, &block);
            block.xyz.iter_mut().for_each(|p| *p = [p[0] * 1e200, p[1] * 1e194, p[2] * 1e200]);
            check_advice(real, stated, &block);
        }
        for keep in [Keep::Low, Keep::High] {
            check_advice(real, stated, &merged(&voxels([3; 3], split, |_| 1), [3; 3], 3, keep, random));
        }
    }
}

#[test]
fn one_twisted_shape_among_many_tetrahedra_is_refused() {
    for (shape, real) in [(Hexahedron, Tensor), (Hexahedron, Dmplex), (Pyramid, Tensor), (Prism, Dmplex)] {
        let mut arrays = voxels([6; 3], Split::Mixed, |_| 1);
        arrays.cells.retain(|cell| cell.0 == shape || cell.0 == Tetrahedron);
        let far = voxels([12; 3], Split::Tetrahedra, |_| 1);
        let first = arrays.xyz.len() as u32;
        arrays.xyz.extend(far.xyz.iter().map(|p| [p[0] + 9.0, p[1], p[2]]));
        arrays.cells.extend(far.cells.iter().map(|cell| (cell.0, cell.1.iter().map(|v| v + first).collect(), 1)));
        check_advice(real, Gmsh, &arrays);
    }
}

#[test]
fn an_unknown_order_is_refused_too() {
    let mut arrays = voxels([4; 3], Split::Hexahedra, |_| 1);
    arrays.cells.iter_mut().for_each(|cell| cell.1 = [0, 4, 1, 5, 2, 6, 3, 7].map(|k| cell.1[k]).to_vec());
    let error = arrays.try_mesh(true, MeshOptions::new()).unwrap_err();
    assert!(error.message().contains("most hexahedra are twisted") && error.message().contains("no other"), "{error}");
}

#[test]
fn bad_cells_in_the_right_order_are_taken() {
    let random = &mut Random(8);
    for split in [Split::Hexahedra, Split::Mixed] {
        let block = voxels([6; 3], split, |_| 1).shuffled(random);
        let moved = |to: &dyn Fn([f64; 3]) -> [f64; 3]| Arrays {
            xyz: block.xyz.iter().map(|&p| to(p)).collect(),
            ..block.clone()
        };
        let flat = moved(&|[x, y, _]| [x, y, 0.0]);
        let point = moved(&|_| [1.0; 3]);
        let wedges = moved(&|[x, y, z]| [x, y - (y % 2.0) * (x % 2.0), z]);
        let darts = moved(&|[x, y, z]| [x + 0.7 * (x % 2.0) * (y % 2.0), y + 0.7 * (x % 2.0) * (y % 2.0), z]);
        let wrung = moved(&|[x, y, z]| [x * z.cos() - y * z.sin(), x * z.sin() + y * z.cos(), z / 100.0]);
        let coiled = moved(&|[x, y, z]| [(1.0 + y / 1e3) * (2.0 * x).cos(), (1.0 + y / 1e3) * (2.0 * x).sin(), z + x]);
        for (k, arrays) in
            [flat, point, wedges, darts, wrung, coiled, jittered(block.clone(), 2.0, random)].iter().enumerate()
        {
            let faces = read_as(Gmsh, arrays, true).map(|mesh| mesh.face_count());
            assert_eq!(faces, Ok(block.mesh().face_count()), "{split:?} {k}");
        }
    }
    // The only pyramid has a crossed base, but its neighbour confirms how it is listed.
    let xyz = vec![[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [1.0, 1.0, 0.0], [0.5, 0.5, 1.0], [2.0; 3]];
    let cells = vec![(Pyramid, vec![0, 1, 2, 3, 4], 1), (Tetrahedron, vec![1, 2, 4, 5], 1)];
    assert_eq!(Arrays { xyz, cells }.mesh().face_count(), 8);
}
