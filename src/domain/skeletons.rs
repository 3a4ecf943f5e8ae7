//! The graphs and skeletons of a domain.

use super::Domain;
use crate::algebra::graph::{self, GROUND, Graph};
use crate::algebra::sets::Marks;
use crate::runtime::error::Result;
use crate::runtime::memory;
use crate::runtime::run::Run;
use crate::skeleton::{Hierarchy, Skeleton};

impl Domain {
    /// The node of a vertex in the graph of vertices and edges.
    #[inline]
    pub fn node(&self, vertex: u32) -> u32 {
        if self.gamma.vertices.has(vertex) { GROUND } else { vertex }
    }

    /// The vertices, edges and faces, with Γ as the ground.
    pub fn skeleton(&self) -> Skeleton<'_> {
        let complex = self.complex();
        Skeleton {
            nodes: complex.n_vertices(),
            arcs: if self.is_relative() { &self.grounded_edges } else { &complex.edges },
            discs: &complex.face_edges,
            absent: &self.gamma.edges,
            ignored: Marks::none(),
        }
    }

    /// The graph of [`Self::skeleton`].
    pub fn primal(&self) -> Result<Graph<'_>> {
        let Skeleton { nodes, arcs, .. } = self.skeleton();
        Ok(Graph { arcs, stars: memory::cached(&self.stars, || graph::stars(nodes, arcs))? })
    }

    /// The graph of cells and faces, with the outside as its ground.
    pub fn dual(&self) -> Graph<'_> {
        self.complex().dual()
    }

    /// The hierarchy of the cells, faces and edges, whose cocycles are the cuts.
    pub fn dual_hierarchy(&self, run: &Run) -> Result<Hierarchy> {
        let complex = self.complex();
        let walls = Marks::new(complex.n_faces(), (0..complex.n_faces() as u32).filter(|&face| self.is_wall(face)))?;
        let discs = complex.hinge_faces()?;
        let ignored =
            &Marks::new(discs.len(), walls.iter().flat_map(|face| complex.hinges(face)).map(|hinge| hinge.id()))?;
        Hierarchy::new(
            Skeleton { nodes: complex.n_cells(), arcs: &complex.face_cells, discs, absent: &walls, ignored },
            run,
        )
    }

    /// The Euler number, relative to Γ.
    pub fn euler(&self) -> i64 {
        let complex = self.complex();
        let gamma = &self.gamma;
        let outside = |all: usize, marks: &Marks| (all - marks.count()) as i64;
        outside(complex.n_vertices(), &gamma.vertices) - outside(complex.n_edges(), &gamma.edges)
            + outside(complex.n_faces(), &gamma.faces)
            - complex.n_cells() as i64
    }

    /// The Betti numbers of the boundary, Γ included.
    pub fn boundary_betti(&self, run: &Run) -> Result<[usize; 3]> {
        let complex = self.complex();
        let discs = memory::collect(complex.boundary_faces().map(|face| face.id()))?;
        let discs = complex.face_edges.picked(&discs)?;
        let edges = Marks::new(complex.n_edges(), discs.items.iter().map(|edge| edge.id()))?;
        let absent = &Marks::new(complex.n_edges(), (0..complex.n_edges() as u32).filter(|&edge| !edges.has(edge)))?;
        let vertices = Marks::new(complex.n_vertices(), discs.items.iter().map(|&edge| complex.tail(edge)))?.count();
        let skeleton = Skeleton {
            nodes: complex.n_vertices(),
            arcs: &complex.edges,
            discs: &discs,
            absent,
            ignored: Marks::none(),
        };
        let hierarchy = Hierarchy::new(skeleton, run)?;
        let b0 = vertices - hierarchy.forest_size();
        let b1 = hierarchy.loops();
        Ok([b0, b1, vertices + discs.len() + b1 - edges.count() - b0])
    }
}
