//! Reports on surfaces whose shape is known.

mod common;

use common::voxels::{Arrays, SPLITS, Split, smooth_porous, voxels};
use common::{Random, batch, vector};
use hss::{ErrorKind, Face, Mesh, MeshOptions, SolveOptions, SurfaceReport, Term, Tree, TreeOptions, Vertex};

fn whole_boundary(mesh: &Mesh) -> Vec<Term<Face>> {
    mesh.boundary().unwrap().iter().flatten().copied().collect()
}

/// The report on unit squares of a box, each given by its least corner, its normal's axis and a coefficient.
fn squares(all: &[([usize; 3], usize, i32)]) -> SurfaceReport {
    let arrays: Arrays = voxels([3; 3], Split::Hexahedra, |_| 1);
    let mesh = arrays.mesh();
    let term = |&(corner, normal, times): &([usize; 3], usize, i32)| {
        let vertices = [[0, 0], [1, 0], [1, 1], [0, 1]].map(|[u, v]| {
            let mut point = corner;
            point[(normal + 1) % 3] += u;
            point[(normal + 2) % 3] += v;
            Vertex(arrays.at(point))
        });
        let face = mesh.find_face(&vertices).unwrap();
        Term::new(face.index, times * face.coefficient)
    };
    mesh.report(&all.iter().map(term).collect::<Vec<_>>()).unwrap()
}

fn shape(report: SurfaceReport) -> (usize, Option<usize>) {
    assert_eq!(report.self_intersecting, report.genus.is_none());
    (report.pieces, report.genus)
}

#[test]
fn the_genus_of_a_boundary_is_the_number_of_handles() {
    let random = &mut Random(1);
    let mut handles = 0;
    for split in SPLITS.repeat(4) {
        let mesh = smooth_porous(4, split, random).host_mesh(random);
        let [pieces, genus, cavities] = Tree::new(&mesh, &TreeOptions::new()).unwrap().betti();
        let mut surface = whole_boundary(&mesh);
        assert_eq!(shape(mesh.report(&surface).unwrap()), (pieces + cavities, Some(genus)));
        surface.swap_remove(random.below(surface.len()));
        assert_eq!(shape(mesh.report(&surface).unwrap()), (pieces + cavities, Some(genus)), "with a hole");
        handles += genus;
    }
    assert!(handles > 50);
}

#[test]
fn discs_and_rings_have_no_genus() {
    let ring: Vec<_> = (0..9).filter(|&i| i != 4).map(|i| ([i % 3, i / 3, 1], 2, -1)).collect();
    assert_eq!(shape(squares(&ring)), (1, Some(0)));
    assert_eq!(shape(squares(&[([0, 0, 1], 2, 1), ([2, 0, 1], 2, -1)])), (2, Some(0)));
    assert_eq!(shape(squares(&[])), (0, Some(0)));
}

#[test]
fn each_way_to_intersect_itself_is_found() {
    let first = ([0, 0, 1], 2, 1);
    assert_eq!(shape(squares(&[first, ([1, 0, 1], 2, 1)])), (1, Some(0)));
    assert_eq!(shape(squares(&[first, ([1, 0, 1], 2, -1)])), (1, None), "sheets that share an edge of their rims");
    assert_eq!(shape(squares(&[first, ([1, 0, 1], 2, 1), ([1, 0, 1], 0, 1)])), (1, None), "three at an edge");
    assert_eq!(shape(squares(&[first, ([1, 1, 1], 2, 1)])), (2, None), "two fans");
    assert_eq!(shape(squares(&[first, first])), (1, None), "covered twice");
    let cubes = voxels([2; 3], Split::Tetrahedra, |[x, y, z]| i32::from(x == y && y == z)).mesh();
    assert_eq!(shape(cubes.report(&whole_boundary(&cubes)).unwrap()), (2, None), "two closed fans");
}

#[test]
fn terms_are_added_up_before_they_are_measured() {
    let report = squares(&[([0, 0, 1], 2, -5), ([0, 0, 1], 2, 2), ([2, 2, 2], 0, 1), ([1, 1, 1], 1, 0)]);
    assert_eq!((report.faces, report.area, report.largest_coefficient), (2, Some(4.0), 3));
    for split in SPLITS {
        let mesh = voxels([3, 2, 1], split, |_| 1).mesh();
        assert_eq!(mesh.report(&whole_boundary(&mesh)).unwrap().area, Some(22.0));
    }
    let bare = Mesh::new(4, None, &[0, 1, 2, 3], &MeshOptions::new()).unwrap();
    assert_eq!(bare.report(&whole_boundary(&bare)).unwrap().area, None);
    assert_eq!(bare.report(&[Term::new(Face(4), 1)]).unwrap_err().kind(), ErrorKind::Argument);
    assert_eq!(bare.report(&[Term::new(Face(0), i32::MAX); 2]).unwrap_err().kind(), ErrorKind::Overflow);
}

#[test]
fn the_least_surface_of_the_toy_cube_is_a_disc() {
    let arrays = voxels([2; 3], Split::Tetrahedra, |_| 1);
    let mesh = arrays.mesh();
    let ring = arrays.route(&[[0, 0, 1], [2, 0, 1], [2, 2, 1], [0, 2, 1], [0, 0, 1]]);
    let cycle = batch([&vector(&mesh.path(&ring.into_iter().map(Vertex).collect::<Vec<_>>()).unwrap())]);
    let least = SolveOptions::new().shrink(hss::Shrink::Exact);
    let report = mesh.report(&Tree::new(&mesh, &TreeOptions::new()).unwrap().surfaces(&cycle, &least).unwrap()[0]);
    assert_eq!(report.map(|report| (report.faces, report.area, shape(report))), Ok((8, Some(4.0), (1, Some(0)))));
}
