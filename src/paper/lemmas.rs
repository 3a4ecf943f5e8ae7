//! The paper's lemmas as tests of the constructions that no call returns: coils, dual cycles and both retractions.

use super::drawing::Drawing;
use super::graph::{DualArc, DualGraph, DualNode, Spanning};
use crate::algebra::chain::Signed;
use crate::algebra::sparse::{self, Sparse};
use crate::geometry::{Point, cross, difference, dot};
use crate::linking::{Curve, linking_number};
use crate::runtime::memory::mix;
use crate::{Mesh, MeshOptions, Tree, TreeKind, TreeOptions};

/// A ring of eight voxels, and a second layer on part of it, so that there are inner and concave edges.
fn ring() -> Mesh {
    let xyz: Vec<Point> = (0..48).map(|v| [v % 4, v / 4 % 4, v / 16].map(f64::from)).collect();
    let paths = [[1, 5], [1, 17], [4, 5], [4, 20], [16, 17], [16, 20]];
    let voxels = [0, 1, 2, 4, 6, 8, 9, 10, 16, 17];
    let cells: Vec<u32> =
        voxels.iter().flat_map(|v| paths.map(|[a, b]| [*v, v + a, v + b, v + 21])).flatten().collect();
    Mesh::new(48, Some(&xyz), &cells, &MeshOptions::new()).unwrap()
}

fn for_both_trees(check: impl Fn(&Tree, Drawing, &Spanning)) {
    for kind in [TreeKind::Bfs1, TreeKind::Bfs2] {
        let tree = Tree::new(&ring(), &TreeOptions::new().kind(kind)).unwrap();
        let graph = DualGraph::new(tree.complex()).unwrap();
        let spanning = Spanning::new(graph, &tree.system().unwrap().zero).unwrap();
        check(&tree, Drawing { graph, xyz: tree.mesh().coordinates().unwrap() }, &spanning);
    }
}

fn some_boundary(drawing: Drawing) -> Sparse {
    let complex = drawing.graph.complex;
    let surface: Sparse = (0..complex.n_faces() as u32).map(|face| (face, (mix(face.into()) % 7) as i64 - 3)).collect();
    complex.rim(&surface).unwrap()
}

fn coil(graph: DualGraph, edge: u32) -> Vec<DualArc> {
    let along_boundary = graph.is_boundary_edge(edge).then_some(DualArc::Edge(Signed::new(edge, false)));
    graph.coil(edge).iter().map(|&face| DualArc::Face(face)).chain(along_boundary).collect()
}

/// lk(ξ, R₋(ξ′)). R₋ moves each crossing of a boundary edge a little along the sum of the two outward normals.
fn link_pushed_out(drawing: Drawing, cycle: &[(u32, i64)], arcs: &[DualArc]) -> i64 {
    let graph = drawing.graph;
    let complex = drawing.graph.complex;
    let bend = |edge: Signed, middle: Point| {
        let walls = graph.coil(edge.id()).iter().filter(|face| complex.is_boundary(face.id()));
        walls.fold(middle, |point, face| {
            let [a, b, c] = drawing.face(face.id());
            let normal = cross(difference(b, a), difference(c, a));
            let outward = graph.head(DualArc::Face(Signed::new(face.id(), false))) == DualNode::Boundary(face.id());
            let step = if outward { 0.1 } else { -0.1 } / dot(normal, normal).sqrt();
            std::array::from_fn(|i| point[i] + step * normal[i])
        })
    };
    let ends = |edge: u32| complex.edges[edge as usize].map(|v| complex.vertex_ids[v as usize]);
    let segments: Vec<_> = cycle.iter().map(|&(edge, weight)| (ends(edge), weight as i32)).collect();
    linking_number(&Curve::chain(drawing.xyz, &segments).unwrap(), &drawing.dual_through(arcs, bend).unwrap()).unwrap()
}

fn all_arcs(graph: DualGraph) -> impl Iterator<Item = DualArc> {
    let edges = (0..graph.complex.n_edges() as u32).filter(move |&edge| graph.is_boundary_edge(edge));
    let faces = (0..graph.complex.n_faces() as u32).map(|face| DualArc::Face(Signed::new(face, false)));
    faces.chain(edges.map(|edge| DualArc::Edge(Signed::new(edge, false))))
}

#[test]
fn coils_and_dual_cycles_are_closed() {
    for_both_trees(|_, Drawing { graph, .. }, spanning| {
        let coils = (0..graph.complex.n_edges() as u32).map(|edge| coil(graph, edge));
        for arcs in coils.chain(all_arcs(graph).map(|arc| spanning.cycle(graph, arc).unwrap())) {
            for node in arcs.iter().map(|&arc| graph.head(arc)) {
                assert_eq!(arcs.iter().filter(|&&arc| graph.head(arc) == node).count(), 1);
                assert_eq!(arcs.iter().filter(|&&arc| graph.tail(arc) == node).count(), 1);
            }
        }
        assert_eq!(spanning.handles.len(), 2);
    });
}

#[test]
fn either_retraction_gives_the_same_linking_number() {
    for_both_trees(|_, drawing, spanning| {
        let cycle = some_boundary(drawing);
        let pushed_in = drawing.pushed_in(&cycle).unwrap();
        for arcs in all_arcs(drawing.graph).map(|arc| spanning.cycle(drawing.graph, arc).unwrap()) {
            let inside = linking_number(&pushed_in, &drawing.dual(&arcs).unwrap()).unwrap();
            assert_eq!(inside, link_pushed_out(drawing, &cycle, &arcs));
        }
    });
}

#[test]
fn faces_outside_the_tree_and_their_dual_cycles_are_dual() {
    for_both_trees(|tree, drawing, spanning| {
        let free = || {
            (0..tree.system().unwrap().zero.len() as u32).filter(|&face| !tree.system().unwrap().zero[face as usize])
        };
        for g in free() {
            let arcs = spanning.cycle(drawing.graph, DualArc::Face(Signed::new(g, false))).unwrap();
            for f in free() {
                assert_eq!(link_pushed_out(drawing, &tree.complex().rim(&[(f, 1)]).unwrap(), &arcs), (f == g).into());
            }
        }
    });
}

#[test]
fn a_coil_measures_its_edge() {
    for_both_trees(|tree, drawing, _| {
        let cycle = some_boundary(drawing);
        for edge in 0..tree.complex().n_edges() as u32 {
            assert_eq!(link_pushed_out(drawing, &cycle, &coil(drawing.graph, edge)), sparse::at(&cycle, edge));
        }
    });
}

#[test]
fn a_boundary_links_no_loop_on_the_boundary() {
    for_both_trees(|_, drawing, spanning| {
        let cycle = some_boundary(drawing);
        for arc in all_arcs(drawing.graph).filter(|arc| matches!(arc, DualArc::Edge(_))) {
            assert_eq!(link_pushed_out(drawing, &cycle, &spanning.cycle(drawing.graph, arc).unwrap()), 0);
        }
    });
}
