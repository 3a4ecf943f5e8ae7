//! The mesh: an oriented cell complex made from plain arrays, and the caller's numbering of it.
//!
//! `build/` makes the complex, `complex/` is its tables, `derived/` makes further complexes from one, and `contact/`
//! looks for cells that touch without being joined. The files beside them serve the public `Mesh`.

mod build;
mod complex;
mod contact;
mod derived;
mod doubled;
mod file;
mod groups;
mod index;
mod input;
mod lookup;
mod names;
mod opened;
mod scan;

pub(crate) use build::listed;
pub(crate) use complex::{Complex, Few, Numbering};
pub use contact::Defect;
pub(crate) use contact::{Facet, Flaw, Misfit, Space};
pub(crate) use derived::{Gluing, Seam, Slit, Untiled};
pub(crate) use groups::kind;
use index::Index;
pub use input::MeshOptions;
pub(crate) use input::check_size;
pub(crate) use names::{Names, list};

use crate::geometry::VertexOrder;
use crate::runtime::counted::Counted;
use crate::runtime::error::Result;
use std::sync::OnceLock;

/// A conforming mesh of tetrahedra, hexahedra, prisms and pyramids, or one of triangles and quadrilaterals. It never
/// changes, and clones share it.
#[derive(Clone)]
pub struct Mesh(Counted<MeshData>);

struct MeshData {
    complex: Complex,
    /// Empty in an opened mesh, which uses that of its original.
    index: Index,
    n_vertices: usize,
    xyz: Option<Vec<[f64; 3]>>,
    /// In the caller's order.
    cell_tags: Option<Vec<i32>>,
    /// Whose convention the caller listed the corners in.
    order: VertexOrder,
    /// Where the caller listed the corners of each sorted tetrahedron.
    listing: Vec<u8>,
    /// For each face of a host's list, the place of its first vertex among the inner face's.
    face_starts: Vec<u8>,
    /// The inner index of each of the caller's cells.
    inner_cells: OnceLock<Vec<u32>>,
    /// In 3D, the number of sets of cells that are joined through faces. In 2D it is not counted, and zero.
    pieces: usize,
    contacts: OnceLock<contact::Contacts>,
    threads: usize,
    opening: Option<opened::Opening>,
}

impl Mesh {
    /// Builds a mesh from the vertices of its cells: four each, unless the options give other shapes.
    /// Cells may come in any order and orientation, and vertices may be unused.
    ///
    /// ```
    /// use hss::{Mesh, MeshOptions};
    ///
    /// let mesh = Mesh::new(5, None, &[0, 1, 2, 3, 1, 2, 3, 4], &MeshOptions::new())?;
    /// assert_eq!((mesh.edge_count(), mesh.face_count()), (9, 7));
    /// # Ok::<(), hss::Error>(())
    /// ```
    pub fn new(n_vertices: usize, xyz: Option<&[[f64; 3]]>, cells: &[u32], options: &MeshOptions) -> Result<Self> {
        Self::build(n_vertices, xyz, cells, options.names.base, options)
    }

    /// The number of vertices, unused ones included.
    pub fn vertex_count(&self) -> usize {
        self.0.n_vertices
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.complex().n_edges()
    }

    /// The number of faces.
    pub fn face_count(&self) -> usize {
        self.complex().n_faces()
    }

    /// The number of cells.
    pub fn cell_count(&self) -> usize {
        if self.dimension() == 2 { self.face_count() } else { self.complex().n_cells() }
    }

    /// 3, or 2 for a mesh of triangles and quadrilaterals. There face i is cell i, as it was listed.
    pub fn dimension(&self) -> u32 {
        if self.complex().is_flat() { 2 } else { 3 }
    }

    /// The place of each vertex, if the mesh has coordinates.
    pub fn coordinates(&self) -> Option<&[[f64; 3]]> {
        self.0.xyz.as_deref()
    }

    /// The coordinates, which `purpose` cannot do without.
    pub(crate) fn needed_coordinates(&self, purpose: &str) -> Result<&[[f64; 3]]> {
        self.coordinates()
            .ok_or_else(|| crate::runtime::error::error!(Argument, "{purpose} needs a mesh with coordinates"))
    }

    /// Gives whole pieces of a new mesh the other orientation. `turned` is asked for each inner cell.
    pub(crate) fn turn(&mut self, turned: impl Fn(u32) -> bool) {
        let complex = &mut self.0.sole().expect("the mesh is new").complex;
        for cell in (0..complex.n_cells()).filter(|&cell| turned(cell as u32)) {
            let faces = complex.cell_faces.start(cell)..complex.cell_faces.start(cell + 1);
            complex.cell_faces.items[faces].iter_mut().for_each(|face| *face = face.flipped(true));
        }
        complex.face_cells.iter_mut().filter(|cells| turned(cells[0].min(cells[1]))).for_each(|cells| cells.reverse());
    }

    pub(crate) fn complex(&self) -> &Complex {
        &self.0.complex
    }

    pub(crate) fn names(&self) -> &Names {
        &self.0.complex.names
    }

    pub(crate) fn threads(&self) -> usize {
        self.0.threads
    }
}

impl std::fmt::Debug for Mesh {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Mesh").field("vertices", &self.vertex_count()).field("cells", &self.cell_count()).finish()
    }
}
