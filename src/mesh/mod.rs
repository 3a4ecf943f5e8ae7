//! The mesh: an oriented cell complex made from plain arrays, and the caller's numbering of it.

mod assemble;
mod complex;
mod diagnose;
mod groups;
mod index;
mod input;
mod lookup;
mod matching;
mod names;
mod nearby;
mod numbering;
mod order;
mod orient;
mod pinch;
mod shells;

pub(crate) use complex::{Complex, Few};
pub use diagnose::Defect;
pub(crate) use index::{Index, listed};
pub(crate) use input::check_size;
pub use input::{MeshOptions, VertexOrder};
pub(crate) use names::{Names, list};
pub(crate) use numbering::Numbering;

use crate::runtime::error::Result;
use crate::runtime::memory;
use crate::runtime::run::{Run, Stage, default_threads};
use std::sync::{Arc, OnceLock};

/// A conforming mesh of tetrahedra, hexahedra, prisms and pyramids. It never changes, and clones share it.
#[derive(Clone)]
pub struct Mesh(Arc<Data>);

struct Data {
    complex: Complex,
    index: Index,
    xyz: Option<Vec<[f64; 3]>>,
    /// In the caller's order.
    cell_tags: Option<Vec<i32>>,
    /// Where the caller listed the corners of each sorted tetrahedron.
    listing: Vec<u8>,
    /// For each inner face, the place among its vertices of the one that the host's list has first.
    face_starts: Vec<u8>,
    /// The inner index of each of the caller's cells.
    inner_cells: OnceLock<Vec<u32>>,
    threads: usize,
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

    /// The indices in `cells` start at `base`, which for a file is not the caller's base.
    fn build(
        n_vertices: usize,
        xyz: Option<&[[f64; 3]]>,
        cells: &[u32],
        base: u32,
        options: &MeshOptions,
    ) -> Result<Self> {
        let run = Run::new(options.threads, default_threads, options.progress);
        run.report(Stage::Mesh, 0.0)?;
        let cells = input::Cells::new(n_vertices, cells, base, options)?;
        let xyz = xyz.map(|xyz| input::checked_coordinates(n_vertices, xyz, &options.names)).transpose()?;
        let ordered = order::Ordered::new(n_vertices, &cells, &run)?;
        run.report(Stage::Mesh, 0.3)?;
        let (mut complex, index, listing) = assemble::assemble(ordered, xyz.as_deref(), options, &run)?;
        if let Some(edges) = options.edges {
            complex.edge_ids = index.adopt(&complex, 1, edges.as_flattened(), 2, &run)?;
        }
        let mut face_starts = Vec::new();
        if let Some(faces) = options.faces {
            let width = if options.face_width == 0 { 3 } else { options.face_width };
            complex.face_ids = index.adopt(&complex, 2, faces, width, &run)?;
            face_starts = index::face_starts(&complex, faces, width, &run)?;
        }
        if !complex.shapes.is_empty() {
            index.check_quadrilaterals(&complex)?;
        }
        let cell_tags = options.cell_tags.map(memory::copied).transpose()?;
        run.report(Stage::Mesh, 1.0)?;
        let (inner_cells, threads) = (OnceLock::new(), run.threads);
        Ok(Self(Arc::new(Data { complex, index, xyz, cell_tags, listing, face_starts, inner_cells, threads })))
    }

    /// The number of vertices, unused ones included.
    pub fn vertex_count(&self) -> usize {
        self.0.index.inner_vertex.len()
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
        self.complex().n_cells()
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

    pub(crate) fn complex(&self) -> &Complex {
        &self.0.complex
    }

    pub(crate) fn index(&self) -> &Index {
        &self.0.index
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
