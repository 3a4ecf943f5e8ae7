//! Corners: the boundary edges that lie in one cell only. No face inside the domain holds such an edge, and they
//! are all that can keep a bounding cycle from having a surface without boundary faces.

use crate::algebra::chain::{Cell, Edge, Face, Term};
use crate::domain::Service;
use crate::runtime::error::Result;
use crate::runtime::memory::Grow;
use crate::tree::Tree;

/// The corners of a domain, each list in ascending order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Corners {
    /// The edges that lie in only one cell.
    pub edges: Vec<Edge>,
    /// The two boundary faces at each of those edges.
    pub faces: Vec<Face>,
    /// The cell at each of those edges.
    pub cells: Vec<Cell>,
}

impl Tree {
    /// The corner edges, faces and cells of the tree's domain.
    ///
    /// Fails with [`Unsupported`](crate::ErrorKind::Unsupported) unless the domain is made of tetrahedra, has a
    /// manifold boundary and has no Γ.
    pub fn corners(&self) -> Result<Corners> {
        self.domain.require(Service::CORNERS)?;
        let complex = self.complex();
        let mut corners = Corners::default();
        for (edge, faces) in (0..).zip(complex.edge_faces()?.iter()).filter(|(_, faces)| faces.len() == 2) {
            corners.edges.try_push(Edge(complex.edge_ids.outer(edge).id()))?;
            corners.faces.try_extend(faces.iter().map(|face| Face(complex.face_ids.outer(face.id()).id())))?;
            corners.cells.try_push(Cell(complex.cell_ids[complex.cell_of(faces[0].id()) as usize]))?;
        }
        Ok(Corners { edges: as_set(corners.edges), faces: as_set(corners.faces), cells: as_set(corners.cells) })
    }

    /// The least corner edge in a chain, or `None` if the chain is corner-free. A cycle that bounds has a surface
    /// without boundary faces exactly if it is corner-free. Fails like [`Self::corners`].
    pub fn corner_edge(&self, chain: &[Term<Edge>]) -> Result<Option<Edge>> {
        self.domain.require(Service::CORNERS)?;
        let complex = self.complex();
        let edge_faces = complex.edge_faces()?;
        let corners = complex.inner_edges(chain)?.into_iter().filter(|&(edge, _)| edge_faces.row(edge).len() == 2);
        Ok(corners.map(|(edge, _)| Edge(complex.edge_ids.outer(edge).id())).min())
    }
}

fn as_set<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items.dedup();
    items
}
