//! The graphs and skeletons of a domain.

use super::Domain;
use crate::algebra::chain::NONE;
use crate::algebra::graph::{self, GROUND, Graph};
use crate::algebra::sets::{Marks, Sets};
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
        let (complex, gamma) = (self.complex(), &self.gamma);
        let outside = |all: usize, marks: &Marks| (all - marks.count()) as i64;
        outside(complex.n_vertices(), &gamma.vertices) - outside(complex.n_edges(), &gamma.edges)
            + outside(complex.n_faces(), &gamma.faces)
            - complex.n_cells() as i64
    }

    /// The number of sets of cells that are joined through faces: all, and those with no boundary outside Γ.
    pub fn solid_pieces(&self) -> Result<(usize, usize)> {
        let complex = self.complex();
        let (mut pieces, mut all) = (Sets::new(complex.n_cells())?, complex.n_cells());
        let mut walled = memory::zeros::<bool>(all)?;
        for (face, &[back, front]) in (0..).zip(&complex.face_cells) {
            if back.max(front) != NONE {
                all -= usize::from(pieces.join(back, front));
            } else if back != front && self.is_wall(face) {
                walled[back.min(front) as usize] = true;
            }
        }
        let mut closed = all;
        for cell in 0..walled.len() {
            // A set is named by its least cell, which has had its turn.
            if std::mem::take(&mut walled[cell]) {
                closed -= usize::from(!std::mem::replace(&mut walled[pieces.find(cell as u32) as usize], true));
            }
        }
        Ok((all, closed))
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
        let (b0, b1) = (vertices - hierarchy.forest_size(), hierarchy.loops());
        Ok([b0, b1, vertices + discs.len() + b1 - edges.count() - b0])
    }
}
