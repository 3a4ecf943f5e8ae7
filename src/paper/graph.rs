//! The complete dual graph, its coils, and the cycles that a Seifert tree closes in it.
//!
//! The graph has a node in each cell and on each boundary face. It has an arc across each face, and one along the
//! boundary across each boundary edge. The complex must be a manifold.

use crate::algebra::chain::{NONE, Signed};
use crate::algebra::rows::Rows;
use crate::algebra::sets::Sets;
use crate::mesh::Complex;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory::{self, Grow};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum DualNode {
    Cell(u32),
    Boundary(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum DualArc {
    /// D(f), which runs along the face's normal. At a boundary face it is a plug.
    Face(Signed),
    /// D∂(e), which runs from the edge's left to its right as seen from outside.
    Edge(Signed),
}

impl DualArc {
    fn reversed(self) -> Self {
        match self {
            Self::Face(face) => Self::Face(face.flipped(true)),
            Self::Edge(edge) => Self::Edge(edge.flipped(true)),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct DualGraph<'a> {
    pub complex: &'a Complex,
    edge_faces: &'a Rows<Signed>,
}

impl<'a> DualGraph<'a> {
    pub fn new(complex: &'a Complex) -> Result<Self> {
        Ok(Self { complex, edge_faces: complex.edge_faces()? })
    }

    /// The faces that an edge's coil crosses, signed as it crosses them, which is also the edge's sign in their
    /// boundaries. The coil turns round the edge by the right-hand rule, and D∂ closes it at a boundary edge.
    #[inline]
    pub fn coil(&self, edge: u32) -> &'a [Signed] {
        self.edge_faces.row(edge)
    }

    pub fn is_boundary_edge(&self, edge: u32) -> bool {
        self.coil(edge).iter().any(|face| self.complex.is_boundary(face.id()))
    }

    /// The node where an arc ends.
    pub fn head(&self, arc: DualArc) -> DualNode {
        match arc {
            DualArc::Face(face) => match self.complex.across(face) {
                NONE => DualNode::Boundary(face.id()),
                cell => DualNode::Cell(cell),
            },
            DualArc::Edge(edge) => {
                // The arc ends at the boundary face through which the edge's coil enters the domain.
                let enters = |face: &&Signed| self.complex.across(face.flipped(!edge.negative())) == NONE;
                DualNode::Boundary(self.coil(edge.id()).iter().find(enters).map_or(NONE, |face| face.id()))
            }
        }
    }

    pub fn tail(&self, arc: DualArc) -> DualNode {
        self.head(arc.reversed())
    }

    /// The arcs that leave a node.
    fn arcs(&self, node: DualNode) -> [DualArc; 4] {
        match node {
            DualNode::Cell(cell) => std::array::from_fn(|k| DualArc::Face(self.complex.cell_faces.row(cell)[k])),
            DualNode::Boundary(face) => {
                let inward = self.complex.face_cells[face as usize][0] == NONE;
                let along = |k: usize| DualArc::Edge(self.complex.face_edges.row(face)[k].flipped(inward));
                [along(0), along(1), along(2), DualArc::Face(Signed::new(face, !inward))]
            }
        }
    }

    fn slot(&self, node: DualNode) -> usize {
        match node {
            DualNode::Cell(cell) => cell as usize,
            DualNode::Boundary(face) => self.complex.n_cells() + face as usize,
        }
    }
}

/// A Seifert tree with its part on the boundary, rooted once in each piece of the domain.
pub(super) struct Spanning {
    /// For each node, its depth and the arc to its parent.
    up: Vec<Option<(u32, DualArc)>>,
    /// The 2g boundary edges whose dual cycles are a basis of the boundary's first homology group.
    pub handles: Vec<Signed>,
}

impl Spanning {
    /// Adds a breadth-first tree of each boundary component to the arcs across the `zero` faces.
    pub fn new(graph: DualGraph, zero: &[bool]) -> Result<Self> {
        let complex = graph.complex;
        let boundary = complex.boundary_faces().map(|face| DualNode::Boundary(face.id()));
        let mut crossed = memory::zeros::<bool>(complex.n_edges())?;
        let on_boundary = search(graph, boundary.clone(), |arc| matches!(arc, DualArc::Edge(_)))?;
        for &(depth, arc) in on_boundary.iter().flatten() {
            if let (1.., DualArc::Edge(edge)) = (depth, arc) {
                crossed[edge.index()] = true;
            }
        }
        drop(on_boundary);
        let up = search(graph, boundary.chain((0..complex.n_cells() as u32).map(DualNode::Cell)), |arc| match arc {
            DualArc::Face(face) => zero[face.index()],
            DualArc::Edge(edge) => crossed[edge.index()],
        })?;

        // Take away the boundary edges that the dual tree crosses, and a spanning tree of the vertices among the rest.
        // The 2g edges that remain are the handles.
        let mut joined = Sets::new(complex.n_vertices())?;
        let mut handles = Vec::new();
        for (edge, &[from, to]) in (0..).zip(&complex.edges) {
            if !crossed[edge as usize] && graph.is_boundary_edge(edge) && !joined.join(from, to) {
                handles.try_push(Signed::new(edge, false))?;
            }
        }
        Ok(Self { up, handles })
    }

    /// σ(arc): the arc and the way back through the tree, in no order. It is empty for an arc of the tree.
    pub fn cycle(&self, graph: DualGraph, arc: DualArc) -> Result<Vec<DualArc>> {
        let up = |node| self.up[graph.slot(node)].unwrap_or((0, arc));
        let mut ahead = graph.head(arc);
        let mut behind = graph.tail(arc);
        let mut arcs = Vec::new();
        arcs.try_push(arc)?;
        while ahead != behind {
            let (depth_ahead, forwards) = up(ahead);
            let (depth_behind, backwards) = up(behind);
            if depth_ahead == 0 && depth_behind == 0 {
                fail!(Internal, "the tree does not span the dual graph; this is a fault in hss");
            } else if depth_ahead >= depth_behind {
                arcs.try_push(forwards)?;
                ahead = graph.head(forwards);
            } else {
                arcs.try_push(backwards.reversed())?;
                behind = graph.head(backwards);
            }
        }
        if arcs == [arc, arc.reversed()] {
            arcs.clear();
        }
        Ok(arcs)
    }
}

/// Breadth-first trees over the allowed arcs, from each root that no earlier tree has reached. A root has depth
/// zero, and its arc means nothing.
fn search(
    graph: DualGraph,
    roots: impl Iterator<Item = DualNode>,
    allowed: impl Fn(DualArc) -> bool,
) -> Result<Vec<Option<(u32, DualArc)>>> {
    let mut up = memory::filled(graph.complex.n_cells() + graph.complex.n_faces(), None)?;
    let mut level = Vec::new();
    let mut next = Vec::new();
    for root in roots {
        if up[graph.slot(root)].is_none() {
            up[graph.slot(root)] = Some((0, DualArc::Face(Signed::NONE)));
            level.try_push(root)?;
        }
        let mut depth = 0;
        while !level.is_empty() {
            depth += 1;
            for arc in level.drain(..).flat_map(|node| graph.arcs(node)).filter(|&arc| allowed(arc)) {
                let node = graph.head(arc);
                if let slot @ None = &mut up[graph.slot(node)] {
                    *slot = Some((depth, arc.reversed()));
                    next.try_push(node)?;
                }
            }
            std::mem::swap(&mut level, &mut next);
        }
    }
    Ok(up)
}
