//! What has no meaning on a domain, or is given wrongly, is refused with the cause and the culprit.

use super::examples::{faces_where, grid, plan};
use super::model::Plan;
use super::samples::Motion;
use crate::common::voxels::{Split, voxels};
use hss::{
    BasisOptions, Culprit, Edge, Error, Face, Mesh, MeshOptions, PotentialOptions, Shape, Tree, TreeOptions, Vertex,
    VertexOrder,
};

#[track_caller]
fn refused<T>(outcome: hss::Result<T>, words: &str) -> Error {
    let error = outcome.err().expect("a refusal");
    assert!(error.message().contains(words), "{error}");
    error
}

#[test]
fn a_map_must_take_faces_to_faces() {
    let mut plan = plan([3, 3, 2], Split::Tetrahedra, |_| 1);
    let at = |point| Vertex(plan.arrays.at(point));
    let mesh = plan.mesh.clone();
    let glue = |pairs: &[[Vertex; 2]]| Tree::new(&mesh, &TreeOptions::new().periodic_pairs(pairs));
    let top = |to: fn(usize, usize) -> [usize; 3]| {
        (0..16).map(|k| [at([k % 4, k / 4, 2]), at(to(k % 4, k / 4))]).collect::<Vec<_>>()
    };
    let straight = top(|x, y| [x, y, 0]);
    assert_eq!(glue(&straight).unwrap().betti(), [1, 1, 0]);
    let crossed = refused(glue(&top(|x, y| [y, 3 - x, 0])), "both sides must be meshed alike");
    assert!(matches!(crossed.culprits().next(), Some(Culprit::Face(_))));
    refused(glue(&top(|x, y| [y, x, 0])), "as a mirror does");
    refused(glue(&top(|x, y| [x, y, 1])), "no face of the boundary");
    refused(glue(&[&straight[..6], &straight[7..]].concat()), "leave a gap");
    refused(glue(&[&straight[..], &[[at([1, 1, 1]), at([2, 2, 1])]]].concat()), "no whole face");
    refused(glue(&[[Vertex(0), Vertex(999)]]), "out of range");

    plan.motions = vec![Motion::Shift(0, 3.0), Motion::Shift(1, 3.0)];
    assert_eq!(glue(&plan.pairs().0).unwrap().betti(), [1, 2, 1]);
    refused(glue(&[&straight[..], &[[at([1, 1, 2]), at([2, 2, 0])]]].concat()), "a map of its own");
    plan.motions = vec![Motion::Turn];
    let off_axis: Vec<_> = plan.pairs().0.into_iter().filter(|pair| pair[0] != pair[1]).collect();
    refused(glue(&off_axis), "on an axis");
}

#[test]
fn a_flux_must_be_periodic() {
    let plan = Plan { motions: vec![Motion::Shift(2, 1.0)], ..plan([1, 1, 1], Split::Hexahedra, |_| 1) };
    let tree = plan.try_tree().unwrap();
    let mut circulation = [0.0; 12];
    for face in faces_where(&plan, |[.., z]| z != 0.5) {
        let flux: Vec<f64> = (0..6).map(|other| f64::from(other == face)).collect();
        refused(tree.vector_potential(&flux, &PotentialOptions::new(), &mut circulation), "not periodic");
    }
}

#[test]
fn a_service_without_meaning_names_another() {
    let mut plan = plan([3, 3, 3], Split::Hexahedra, |[x, y, _]| 1 + i32::from([x, y] == [1, 1]));
    refused(plan.try_tree().unwrap().basis(&BasisOptions::new()).unwrap().cut_paths(), "ask for the cuts");
    plan.insulation = faces_where(&plan, |point| point == [1.5, 1.5, 1.0]);
    refused(plan.try_tree().unwrap().cuts(&BasisOptions::new()), "ask for thick cuts");
    plan.sheets = faces_where(&plan, |point| point == [0.5, 0.5, 1.0]);
    refused(plan.try_tree(), "keep them apart");

    let mesh = grid(2, |_, _| 1).mesh();
    let tree = Tree::new(&mesh, &TreeOptions::new()).unwrap();
    refused(tree.cuts(&BasisOptions::new()), "cut paths");
    refused(tree.cut_boundaries(&BasisOptions::new()), "cut paths");
    refused(tree.boundary(), "edges with one face");
    refused(Tree::new(&mesh, &TreeOptions::new().gamma_faces(&[Face(0)])), "made of edges");
    refused(Tree::new(&mesh, &TreeOptions::new().sheet_faces(&[Face(0)])), "mesh the conductor");
    refused(Tree::new(&plan.mesh, &TreeOptions::new().gamma_edges(&[Edge(0)])), "made of faces");
}

#[test]
fn vertices_do_not_tell_the_sides_of_a_narrow_sheet_apart() {
    let mut plan = plan([4, 3, 2], Split::Hexahedra, |_| 1);
    plan.sheets = faces_where(&plan, |[x, y, z]| z == 1.0 && y == 1.5 && (1.0..3.0).contains(&x));
    let tree = plan.try_tree().unwrap();
    let at = |point| Vertex(plan.arrays.at(point));
    assert_eq!([0, 1, 2].map(|dimension| tree.mesh().origins(dimension).len()), [0, 1, 2]);
    refused(tree.mesh().find_edge(at([2, 1, 1]), at([2, 2, 1])), "take it from a cell");
    assert_eq!(tree.mesh().find_edge(at([1, 1, 1]), at([2, 1, 1])), plan.mesh.find_edge(at([1, 1, 1]), at([2, 1, 1])));
}

#[test]
fn a_declared_crack_is_no_defect() {
    let mut arrays = voxels([2, 2, 2], Split::Hexahedra, |_| 1);
    let middle = arrays.at([1, 1, 1]);
    arrays.xyz.push([1.0; 3]);
    arrays.cells[4..].iter_mut().flat_map(|cell| &mut cell.1).filter(|v| **v == middle).for_each(|v| *v = 27);
    let mut plan = Plan::new(arrays.clone(), arrays.mesh());
    assert_eq!(plan.try_tree().unwrap().diagnose(None).unwrap().len(), 1);
    plan.sheets = faces_where(&plan, |[.., z]| z == 1.0)[..1].to_vec();
    let tree = plan.try_tree().unwrap();
    assert_eq!((tree.diagnose(None).unwrap(), tree.betti()), (vec![], [1, 0, 1]));
}

#[test]
fn a_flat_mesh_is_checked_like_a_solid_one() {
    let mut arrays = grid(3, |_, _| 1);
    let quads = MeshOptions::new().shape(Shape::Quadrilateral);
    refused(Mesh::new(4, None, &[0, 1, 2, 3, 1, 0, 3, 2], &quads), "cell 1 is the same cell as cell 0");
    refused(
        Mesh::new(4, None, &[0, 1, 2, 3, 0, 1, 2], &MeshOptions::new().shapes(&[Shape::Tetrahedron, Shape::Triangle])),
        "all solid or all 2D",
    );
    arrays.cells.iter_mut().for_each(|cell| cell.1.swap(2, 3));
    refused(arrays.try_mesh(true, MeshOptions::new()), "HSS_ORDER_TENSOR");
    let mesh = arrays.try_mesh(true, MeshOptions::new().vertex_order(VertexOrder::Tensor)).unwrap();
    assert_eq!(mesh.cell(hss::Cell(4)).unwrap().map(|v| v.0).collect::<Vec<_>>(), arrays.cells[4].1);
    assert_eq!(Tree::new(&mesh, &TreeOptions::new()).unwrap().betti(), [1, 0, 0]);

    let mut apart = grid(2, |_, _| 1);
    apart.xyz.push(apart.xyz[1]);
    apart.cells[0].1[1] = 9;
    assert_eq!(apart.mesh().diagnose(None).unwrap(), [(Vertex(9), hss::Defect::Coincident(Vertex(1)))]);
}
