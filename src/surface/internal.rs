//! Surfaces without boundary faces.

use crate::algebra::sparse::{self, Sparse};
use crate::mesh::Complex;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;

/// Adds the boundaries of cells until no cell has its first boundary face in the surface. Any other boundary face
/// of a tetrahedron shares with that one an edge that lies in no third face, so it is gone too unless the
/// surface's boundary runs along that corner edge.
pub(super) fn push_inside(complex: &Complex, surface: Sparse) -> Result<Sparse> {
    let plug = |cell: u32| complex.cell_faces.row(cell).iter().find(|face| complex.is_boundary(face.id()));
    let excess = surface.iter().filter_map(|&(face, value)| {
        let cell = complex.cell_of(face);
        plug(cell).filter(|plug| plug.id() == face).map(|plug| (cell, plug.sign() * value))
    });
    let boundaries = |cell| complex.cell_faces.row(cell).iter().map(|face| (face.id(), face.sign()));
    let inside = sparse::add(&surface, -1, &sparse::combine(&memory::collect(excess)?, boundaries)?)?;
    if let Some(&(face, _)) = inside.iter().find(|term| complex.is_boundary(term.0)) {
        let plug_edges = plug(complex.cell_of(face)).map_or(&[][..], |plug| complex.face_edges.row(plug.id()));
        let shared = complex.face_edges.row(face).iter().find(|edge| plug_edges.iter().any(|e| e.id() == edge.id()));
        let corner = shared.map_or_else(|| complex.face_name(face), |edge| complex.edge_name(edge.id()));
        fail!(NotInternal, "it has no internal surface, because it runs along the corner {corner}");
    }
    Ok(inside)
}
