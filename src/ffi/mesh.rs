//! Making a mesh, from arrays or from a file.

use super::handles::{Handle, create, destroy};
use super::options::{first_wide_field, read_options, unused};
use super::pointers::{self, area, count, counted, optional, raw_indices, text};
use super::progress::{common_options, hss_progress};
use super::status::hss_status;
use crate::geometry::{Shape, VertexOrder};
use crate::io::MeshFile;
use crate::mesh::{Mesh, MeshOptions, Names, check_size};
use crate::ranks::DistributedMesh;
use crate::runtime::error::{Result, error, fail};
use crate::runtime::memory;
use crate::team::Team;
use std::ffi::{CStr, c_char, c_void};

/// A mesh.
pub struct hss_mesh(pub(super) Mesh, pub(super) Option<DistributedMesh>);

impl Handle for hss_mesh {
    type Inner = Mesh;
    const NAME: &'static str = "mesh";

    fn inner(&self) -> &Mesh {
        &self.0
    }

    fn team(&self) -> Team<'_> {
        self.1.as_ref().map_or(Team::ALONE, DistributedMesh::team)
    }

    fn names(&self) -> &Names {
        self.0.names()
    }
}

/// The shapes of cells. The numbers are those of Gmsh's first-order elements. A mesh of triangles and quadrilaterals is
/// 2D: its face i is its cell i, as that was listed.
#[repr(C)]
pub enum hss_cell_type {
    HSS_CELL_TRIANGLE = 2,
    HSS_CELL_QUADRILATERAL = 3,
    HSS_CELL_TETRAHEDRON = 4,
    HSS_CELL_HEXAHEDRON = 5,
    HSS_CELL_PRISM = 6,
    HSS_CELL_PYRAMID = 7,
}

pub(super) const CELL_TYPES: [(Shape, i32); 6] = [
    (Shape::Triangle, hss_cell_type::HSS_CELL_TRIANGLE as i32),
    (Shape::Quadrilateral, hss_cell_type::HSS_CELL_QUADRILATERAL as i32),
    (Shape::Tetrahedron, hss_cell_type::HSS_CELL_TETRAHEDRON as i32),
    (Shape::Hexahedron, hss_cell_type::HSS_CELL_HEXAHEDRON as i32),
    (Shape::Prism, hss_cell_type::HSS_CELL_PRISM as i32),
    (Shape::Pyramid, hss_cell_type::HSS_CELL_PYRAMID as i32),
];

/// Whose convention lists a cell's corners. With coordinates, cells that are mostly in another order are refused.
/// Without them, it also says which listing is positive.
#[repr(C)]
pub enum hss_vertex_order {
    /// Gmsh, and VTK from 9.7 on: round the first face, anticlockwise as seen from the rest of the cell, and then the
    /// same way round the opposite face.
    HSS_ORDER_GMSH = 0,
    /// VTK up to 9.6: as Gmsh, but both triangles of a prism run the other way.
    HSS_ORDER_VTK = 1,
    /// deal.II and DOLFINx: as Gmsh, but a hexahedron, a quadrilateral and a pyramid's base have x running fastest,
    /// then y, then z.
    HSS_ORDER_TENSOR = 2,
    /// PETSc's DMPlex: as Gmsh, but the first face of every solid runs the other way.
    HSS_ORDER_DMPLEX = 3,
}

/// Options of `hss_mesh_create` and `hss_mesh_read`.
#[repr(C)]
pub struct hss_mesh_options {
    /// `sizeof(hss_mesh_options)`.
    pub struct_size: i32,
    /// 0 or 1: where every index and offset starts, in all calls on this mesh and its trees.
    pub index_base: i32,
    /// The most threads, here and by default in later calls. Zero takes `HSS_NUM_THREADS`, else `OMP_NUM_THREADS`,
    /// else the cores that the process may use.
    pub threads: i32,
    /// One of `HSS_ORDER_*`.
    pub vertex_order: i32,
    /// One of `HSS_CELL_*` for all cells, unless `cell_types` is set. The default is the tetrahedron.
    pub cell_type: i32,
    /// The entries per cell in `cells`, if more follow its corners, as for cells of higher order. They are not read.
    pub nodes_per_cell: i32,
    /// The entries per face in `faces`; by default 3.
    pub face_width: i32, // least 3
    /// Must be zero.
    pub reserved: i32,
    /// NULL, or one of `HSS_CELL_*` for each cell.
    pub cell_types: *const i32, // [n_cells]
    /// NULL, or `n_cells + 1` offsets into `cells`. Each cell's corners come first.
    pub cell_offsets: *const i64, // [n_cells + 1]
    /// NULL, or a tag for each cell, by which regions and conductors are chosen.
    pub cell_tags: *const i32, // [n_cells]
    /// The number of the host's edges.
    pub n_edges: i64,
    /// NULL, or two vertices for each edge of the mesh, in any order and orientation. All calls then use these numbers.
    pub edges: *const i32, // [n_edges][2]
    /// The number of the host's faces.
    pub n_faces: i64,
    /// NULL, or likewise `face_width` vertices for each face, padded with `index_base - 1`.
    pub faces: *const i32, // [n_faces][face_width]
    /// NULL, or a callback.
    pub progress: hss_progress,
    /// Passed to the callback.
    pub progress_data: *mut c_void,
}

first_wide_field!(hss_mesh_options, cell_types);

impl hss_mesh_options {
    /// Sets what holds for arrays and files alike.
    unsafe fn numbering(&self, options: &mut MeshOptions) -> Result<()> {
        unused(self.reserved)?;
        options.names.base = match self.index_base {
            base @ (0 | 1) => base as u32,
            other => fail!(Argument, "index_base is {other}, and must be 0 or 1"),
        };
        options.face_width = if self.face_width == 0 { 3 } else { count(self.face_width, "face_width")? };
        if self.n_edges != 0 || !self.edges.is_null() {
            options.edges = Some(unsafe { counted(self.edges.cast(), self.n_edges, "edges") }?);
        }
        if self.n_faces != 0 || !self.faces.is_null() {
            let entries = area(count(self.n_faces, "n_faces")?, options.face_width, "faces")?;
            options.faces = Some(unsafe { raw_indices(self.faces, entries, "faces") }?);
        }
        Ok(())
    }
}

fn shape_of(cell_type: i32) -> Result<Shape> {
    let known = CELL_TYPES.iter().find(|known| known.1 == cell_type);
    known.map(|known| known.0).ok_or_else(|| error!(Argument, "the cell type {cell_type} is none of HSS_CELL_*"))
}

/// Builds a mesh. `xyz` has three coordinates per vertex, or is NULL. `cells` has four vertices for each cell, in
/// any order, unless the options give cell types. Vertices may be unused. Free `*mesh` with `hss_mesh_destroy`.
// Bindings: n_vertices given, xyz[n_vertices][3] optional, cells[n_entries]
// Fortran: keywords cell_type cell_types cell_tags vertex_order edges faces threads progress ..., distribution
// Forms: cells[n_cells][nodes_per_cell], cell_offsets absent, check check_columns |
// Forms: cells[n_entries], nodes_per_cell absent, n_cells absent, check count_cells
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_create(
    n_vertices: i64,
    xyz: *const f64,
    n_cells: i64,
    cells: *const i32,
    options: *const hss_mesh_options,
    mesh: *mut *mut hss_mesh,
) -> hss_status {
    let build =
        |n_vertices, xyz: Option<&_>, cells: &_, options: &MeshOptions| Mesh::new(n_vertices, xyz, cells, options);
    unsafe { create(mesh, "mesh", || Ok(hss_mesh(with_cells(n_vertices, xyz, n_cells, cells, options, build)?, None))) }
}

/// Runs `build` with the caller's number of vertices, coordinates, cells and options.
pub(super) unsafe fn with_cells<R>(
    n_vertices: i64,
    xyz: *const f64,
    n_cells: i64,
    cells: *const i32,
    options: *const hss_mesh_options,
    build: impl FnOnce(usize, Option<&[[f64; 3]]>, &[u32], &MeshOptions) -> Result<R>,
) -> Result<R> {
    unsafe {
        let given = read_options(options)?;
        let n_vertices = count(n_vertices, "n_vertices")?;
        let n_cells = count(n_cells, "n_cells")?;
        check_size(n_vertices, n_cells, n_cells.saturating_mul(4))?;
        common_options!(options: MeshOptions, given);
        given.numbering(&mut options)?;
        options.vertex_order = match given.vertex_order {
            order if order == hss_vertex_order::HSS_ORDER_GMSH as i32 => VertexOrder::Gmsh,
            order if order == hss_vertex_order::HSS_ORDER_VTK as i32 => VertexOrder::Vtk,
            order if order == hss_vertex_order::HSS_ORDER_TENSOR as i32 => VertexOrder::Tensor,
            order if order == hss_vertex_order::HSS_ORDER_DMPLEX as i32 => VertexOrder::Dmplex,
            other => fail!(Argument, "vertex_order is {other}, which is none of HSS_ORDER_*"),
        };
        options.shape = if given.cell_type == 0 { Shape::Tetrahedron } else { shape_of(given.cell_type)? };
        options.nodes_per_cell = count(given.nodes_per_cell, "nodes_per_cell")?;
        options.cell_tags = optional(given.cell_tags, n_cells, "cell_tags")?;

        let names = options.names.clone();
        let shape_at = |(c, &cell_type): (u32, &i32)| shape_of(cell_type).map_err(|error| error.about(names.cell(c)));
        let shapes = optional(given.cell_types, n_cells, "cell_types")?;
        let shapes = shapes.map(|types| memory::try_collect((0..).zip(types).map(shape_at))).transpose()?;
        let offsets = (!given.cell_offsets.is_null())
            .then(|| pointers::offsets(given.cell_offsets, n_cells, &names, "cell_offsets"));
        let offsets = offsets.transpose()?;
        let entries = match (&offsets, &shapes, options.nodes_per_cell) {
            (Some(offsets), ..) => offsets[n_cells],
            (None, Some(shapes), 0) => shapes.iter().map(|shape| shape.corners()).sum(),
            (None, None, 0) => n_cells * options.shape.corners(),
            (None, _, stride) => area(n_cells, stride, "cells")?,
        };
        options.shapes = shapes.as_deref();
        options.cell_offsets = offsets.as_deref();
        let xyz = optional(xyz.cast::<[f64; 3]>(), n_vertices, "xyz")?;
        build(n_vertices, xyz, raw_indices(cells, entries, "cells")?, &options)
    }
}

/// Reads a Gmsh file (MSH 2.2 or 4.1, ASCII or binary): the cells of `n_regions` physical volumes, each given by its
/// name or by its tag in decimal, or all cells if `n_regions` is zero. A region that is no volume may be a physical
/// surface. Beside volumes it adds its faces; surfaces alone are a 2D mesh. The file's physical groups serve as cell
/// tags, so the options that describe cells are not used. Free `*mesh` with `hss_mesh_destroy`.
// Bindings: regions[n_regions] optional
// Fortran: keywords edges faces threads progress
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_read(
    path: *const c_char,
    n_regions: i64,
    regions: *const *const c_char,
    options: *const hss_mesh_options,
    mesh: *mut *mut hss_mesh,
) -> hss_status {
    let make = || unsafe {
        let given = read_options(options)?;
        common_options!(options: MeshOptions, given);
        given.numbering(&mut options)?;
        let regions = counted(regions, n_regions, "regions")?.iter();
        let regions = memory::try_collect(regions.map(|&region| Ok(name_of(text(region, "a region")?))))?;
        let regions = memory::collect(regions.iter().map(String::as_str))?;
        let file = MeshFile::read(path_of(text(path, "path")?), &regions)?;
        Ok(hss_mesh(Mesh::from_file(file, &options)?, None))
    };
    unsafe { create(mesh, "mesh", make) }
}

/// A group's name, in UTF-8 or else in Latin-1, as files have them.
pub(super) fn name_of(name: &CStr) -> String {
    name.to_str().map_or_else(|_| name.to_bytes().iter().copied().map(char::from).collect(), String::from)
}

fn path_of(path: &CStr) -> std::path::PathBuf {
    #[cfg(unix)]
    return <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(path.to_bytes()).into();
    #[cfg(not(unix))]
    return name_of(path).into();
}

/// Frees a mesh. Its trees and chains stay valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_destroy(mesh: *mut hss_mesh) {
    unsafe { destroy(mesh) }
}
