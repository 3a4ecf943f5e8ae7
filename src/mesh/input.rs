//! The caller's description of a mesh, and the checks that need no topology.

use super::Names;
use crate::geometry::{Shape, VertexOrder};
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;
use crate::runtime::options::options;

options! {
    /// Options of [`Mesh::new`](super::Mesh::new).
    MeshOptions {
        /// The shape of every cell, unless `shapes` gives one each. The default is the tetrahedron.
        shape: Shape,
        /// Whose convention lists the corners.
        vertex_order: VertexOrder,
        /// The entries per cell, if more follow its corners, as for cells of higher order. They are not read.
        nodes_per_cell: usize,
        /// The entries per face in `faces`; three unless set. Shorter faces are padded with `u32::MAX`.
        face_width: usize,
    }
    optional {
        /// The shape of each cell.
        shapes: &'a [Shape],
        /// Where each cell starts in the array of cells, and where the last ends. Its corners come first.
        cell_offsets: &'a [usize],
        /// A tag for each cell, by which regions and conductors are chosen.
        cell_tags: &'a [i32],
        /// The host's own edges, in any order and orientation. All inputs and results then use these numbers.
        edges: &'a [[u32; 2]],
        /// The host's own faces, likewise.
        faces: &'a [u32],
    }
    private {
        names: Names,
    }
}

impl MeshOptions<'_> {
    /// For the `hss` command only: messages name nodes and elements by the file's tags alone.
    #[doc(hidden)]
    #[must_use]
    pub fn named_by_file_tags(mut self) -> Self {
        self.names.tags_only = true;
        self
    }
}

/// The most corners in all cells together, which is 2²⁸ tetrahedra. Every index and its sign then fit 32 bits.
const MOST_CORNERS: usize = 1 << 30;

/// Fails if a mesh with these counts cannot be indexed.
pub(crate) fn check_size(vertices: usize, cells: usize, corners: usize) -> Result<()> {
    if vertices > i32::MAX as usize {
        fail!(Overflow, "the mesh is too large for 32-bit indices: {vertices} vertices, of at most {}", i32::MAX);
    }
    if corners >= MOST_CORNERS {
        fail!(
            Overflow,
            "the mesh is too large for 32-bit indices: its {cells} cells must have fewer than {MOST_CORNERS} corners"
        );
    }
    Ok(())
}

/// A copy of the coordinates, which must be finite.
pub(super) fn checked_coordinates(n_vertices: usize, xyz: &[[f64; 3]], names: &Names) -> Result<Vec<[f64; 3]>> {
    if xyz.len() != n_vertices {
        fail!(Argument, "there are {} points for {n_vertices} vertices", xyz.len());
    }
    if let Some(v) = xyz.iter().position(|point| !point.iter().all(|x| x.is_finite())) {
        fail!(Argument, "{} has a coordinate that is not finite: {:?}", names.vertex(v as u32), xyz[v]);
    }
    memory::copied(xyz)
}
