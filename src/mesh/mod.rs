//! The mesh: an oriented cell complex made from plain arrays, and the caller's numbering of it.

mod assemble;
mod cells;
mod clusters;
mod complex;
mod contact;
mod corners;
mod faces;
mod file;
mod flat;
mod groups;
mod handedness;
mod host;
mod index;
mod input;
mod lookup;
mod loose;
mod matching;
mod moved;
mod names;
mod numbering;
mod open;
mod opened;
mod order;
mod orient;
mod part;
mod pinch;
mod scan;
mod shells;
mod side;
mod subset;
mod tiling;
mod twist;

pub(crate) use complex::{Complex, Few};
pub use contact::Defect;
pub(crate) use contact::{Facet, Flaw, Misfit, Space};
pub(crate) use groups::kind;
pub(crate) use host::listed;
use index::Index;
pub use input::MeshOptions;
pub(crate) use input::check_size;
pub(crate) use names::{Names, list};
pub(crate) use numbering::Numbering;
pub(crate) use open::Slit;
pub(crate) use part::{Gluing, Seam};
pub(crate) use tiling::Untiled;

use crate::geometry::{Shape, VertexOrder};
use crate::runtime::counted::Counted;
use crate::runtime::error::Result;
use crate::runtime::memory;
use crate::runtime::run::{Run, Stage, default_threads};
use std::sync::OnceLock;

/// A conforming mesh of tetrahedra, hexahedra, prisms and pyramids, or one of triangles and quadrilaterals. It never
/// changes, and clones share it.
#[derive(Clone)]
pub struct Mesh(Counted<Data>);

struct Data {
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
        let cells = cells::Cells::new(n_vertices, cells, base, options)?;
        let names = &options.names;
        let tets = cells.only_shape() == Some(Shape::Tetrahedron);
        let neighbours = if tets { clusters::some_neighbours::<true> } else { clusters::some_neighbours::<false> };
        let neighbours = neighbours(&cells, names, &run)?;
        let copy = || {
            let xyz = xyz.map(|xyz| input::checked_coordinates(n_vertices, xyz, names)).transpose()?;
            Ok((xyz, options.cell_tags.map(memory::copied).transpose()?))
        };
        let ((vertex_ids, inner_vertex), (xyz, cell_tags)) =
            run.both(n_vertices > 1 << 15, || clusters::cluster(&neighbours), copy)?;
        drop(neighbours);
        let (mut complex, mut index, listing, mut face_starts);
        let mut pieces = 0;
        if cells.dimension(names)? == 2 {
            (complex, index, face_starts) =
                flat::assemble(&cells, (vertex_ids, inner_vertex), xyz.as_deref(), options)?;
            listing = Vec::new();
        } else {
            let order = if tets { order::Ordered::new::<true> } else { order::Ordered::new::<false> };
            let ordered = order(&cells, vertex_ids, inner_vertex, &run)?;
            run.report(Stage::Mesh, 0.3)?;
            let assemble = if tets { assemble::assemble::<2> } else { assemble::assemble::<3> };
            (complex, index, listing, pieces) = assemble(ordered, xyz.as_deref(), options, &run)?;
            file::add_chosen_surfaces(&mut complex, &mut index)?;
            face_starts = Vec::new();
        }
        let adopt = |complex: &Complex, dimension, entries, width| {
            host::List { complex, index: &index, dimension, entries, width }.adopt(&run)
        };
        if let Some(edges) = options.edges {
            complex.edge_ids = adopt(&complex, 1, edges.as_flattened(), 2)?.0;
        }
        if let Some(faces) = options.faces {
            let width = if options.face_width == 0 { 3 } else { options.face_width };
            (complex.face_ids, face_starts) = adopt(&complex, 2, faces, width)?;
        }
        if !tets {
            index.check_quadrilaterals(&complex)?;
        }
        run.report(Stage::Mesh, 1.0)?;
        let order = options.vertex_order;
        let inner_cells = OnceLock::new();
        let threads = run.threads;
        Ok(Self(Counted::new(Data {
            complex,
            index,
            n_vertices,
            xyz,
            cell_tags,
            order,
            listing,
            face_starts,
            inner_cells,
            pieces,
            contacts: OnceLock::new(),
            threads,
            opening: None,
        })?))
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
