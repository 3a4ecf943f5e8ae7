//! The tables of a complex, in the inner numbering.

use super::moved::Moved;
use crate::algebra::chain::{Chains, Edge, Face, NONE, Signed, Term};
use crate::algebra::graph::Graph;
use crate::algebra::rows::Rows;
use crate::algebra::sparse::{self, Sparse};
use crate::geometry::{Point, Shape, area_vector, difference, length};
use crate::mesh::{Names, Numbering};
use crate::runtime::error::Result;
use crate::runtime::memory;
use smallvec::SmallVec;
use std::sync::OnceLock;

/// A whole mesh, or a domain in it. Every vertex and edge lies in a face, and all cells are positive.
///
/// A *loose* face lies in no cell; a 2D mesh has only such. After gluing, an edge may end where it starts, and a face
/// or cell may have one edge or face twice.
pub(crate) struct Complex {
    pub names: Names,
    /// The caller's index of each vertex and cell.
    pub vertex_ids: Vec<u32>,
    pub cell_ids: Vec<u32>,
    pub edge_ids: Numbering,
    pub face_ids: Numbering,
    /// Tail and head.
    pub edges: Vec<[u32; 2]>,
    /// The boundary of each face, in order round it.
    pub face_edges: Rows<Signed>,
    /// The cell behind each face and the cell that its normal points into; `NONE` for the outside.
    pub face_cells: Vec<[u32; 2]>,
    /// The boundary of each cell, in the order of its shape's faces: positive where the normal points out.
    pub cell_faces: Rows<Signed>,
    /// The corners of each cell: in any order if all cells are tetrahedra, else in Gmsh's order or its mirror image.
    pub cell_vertices: Rows<u32>,
    /// The shape of each cell, or nothing if all cells of the mesh are tetrahedra.
    pub shapes: Vec<Shape>,
    /// The number of loose faces.
    pub loose: usize,
    pub(in crate::mesh) moved: Moved,
    pub(in crate::mesh) transposes: Transposes,
}

/// Tables that only some services need.
#[derive(Default)]
pub(in crate::mesh) struct Transposes {
    edge_faces: OnceLock<Rows<Signed>>,
    vertex_faces: OnceLock<Rows<Signed>>,
    vertex_cells: OnceLock<Rows<u32>>,
}

impl Complex {
    /// These vertices, and nothing on them yet.
    pub(in crate::mesh) fn of_vertices(names: &Names, vertex_ids: Vec<u32>) -> Self {
        Self {
            names: names.clone(),
            vertex_ids,
            cell_ids: Vec::new(),
            edge_ids: Numbering::own(0),
            face_ids: Numbering::own(0),
            edges: Vec::new(),
            face_edges: Rows::uniform(3, Vec::new()),
            face_cells: Vec::new(),
            cell_faces: Rows::uniform(4, Vec::new()),
            cell_vertices: Rows::uniform(4, Vec::new()),
            shapes: Vec::new(),
            loose: 0,
            moved: Moved::default(),
            transposes: Transposes::default(),
        }
    }

    /// True for a 2D complex: one with faces, but without cells.
    pub fn is_flat(&self) -> bool {
        self.loose > 0 && self.n_cells() == 0
    }

    /// True for the result of [`Self::tiling`].
    pub fn is_tiling(&self) -> bool {
        self.face_edges.width() == Some(2)
    }

    pub fn n_vertices(&self) -> usize {
        self.vertex_ids.len()
    }

    pub fn n_edges(&self) -> usize {
        self.edges.len()
    }

    pub fn n_faces(&self) -> usize {
        self.face_cells.len()
    }

    pub fn n_cells(&self) -> usize {
        self.cell_ids.len()
    }

    pub fn shape(&self, cell: u32) -> Shape {
        self.shapes.get(cell as usize).copied().unwrap_or_default()
    }

    /// The vertex that a signed edge leaves.
    #[inline]
    pub fn tail(&self, edge: Signed) -> u32 {
        self.edges[edge.index()][usize::from(edge.negative())]
    }

    /// The cell across a face of a cell, as `cell_faces` signs it, or `NONE`.
    #[inline]
    pub fn across(&self, face: Signed) -> u32 {
        self.face_cells[face.index()][usize::from(!face.negative())]
    }

    /// True for a face with fewer than two cells.
    #[inline]
    pub fn is_boundary(&self, face: u32) -> bool {
        let [back, front] = self.face_cells[face as usize];
        back.max(front) == NONE
    }

    #[inline]
    pub fn is_loose(&self, face: u32) -> bool {
        self.cell_of(face) == NONE
    }

    pub fn loose_faces(&self) -> impl Iterator<Item = u32> + Clone {
        (0..if self.loose > 0 { self.n_faces() as u32 } else { 0 }).filter(|&face| self.is_loose(face))
    }

    /// The faces with one cell, positive where the normal points out.
    pub fn boundary_faces(&self) -> impl Iterator<Item = Signed> + Clone {
        let outward = |(f, cells): (u32, &[u32; 2])| {
            ((cells[0] == NONE) != (cells[1] == NONE)).then(|| Signed::new(f, cells[0] == NONE))
        };
        (0..).zip(&self.face_cells).filter_map(outward)
    }

    /// A cell of a face: for a boundary face, the only one.
    #[inline]
    pub fn cell_of(&self, face: u32) -> u32 {
        let [back, front] = self.face_cells[face as usize];
        back.min(front)
    }

    pub fn face_vertices(&self, face: u32) -> impl ExactSizeIterator<Item = u32> + Clone {
        self.face_edges.row(face).iter().map(|&edge| self.tail(edge))
    }

    /// The edges of a cell, each once and in no set order.
    pub fn cell_edges(&self, cell: u32) -> impl Iterator<Item = u32> + Clone {
        // A closed surface runs along each of its edges once in each direction.
        self.cell_faces.row(cell).iter().flat_map(|face| {
            self.face_edges
                .row(face.id())
                .iter()
                .filter(|edge| edge.negative() == face.negative())
                .map(|edge| edge.id())
        })
    }

    /// The area of a face, given the caller's coordinates. In a [tiling](Self::tiling) it is a length.
    pub fn area(&self, face: u32, xyz: &[Point]) -> f64 {
        match self.face_points(face, xyz)[..] {
            [tail, head] => length(difference(head, tail)),
            ref corners => length(area_vector(corners)),
        }
    }

    /// The graph of cells and faces, with the outside as its ground. An arc runs along its face's normal.
    pub fn dual(&self) -> Graph<'_> {
        Graph { arcs: &self.face_cells, stars: &self.cell_faces }
    }

    /// The faces round each edge, with the edge's sign in their boundaries.
    pub fn edge_faces(&self) -> Result<&Rows<Signed>> {
        memory::cached(&self.transposes.edge_faces, || self.face_edges.transposed(self.n_edges()))
    }

    /// Where a face meets others: its edges, or in a tiling its two vertices.
    pub fn hinges(&self, face: u32) -> impl Iterator<Item = Signed> + Clone {
        let is_tiling = self.is_tiling();
        self.face_edges
            .row(face)
            .iter()
            .map(move |&edge| if is_tiling { Signed::new(self.tail(edge), edge.negative()) } else { edge })
    }

    /// The faces round each hinge, signed likewise.
    pub fn hinge_faces(&self) -> Result<&Rows<Signed>> {
        if !self.is_tiling() {
            return self.edge_faces();
        }
        let pairs = |face: u32| self.hinges(face).map(move |hinge| (hinge.id(), Signed::new(face, hinge.negative())));
        memory::cached(&self.transposes.vertex_faces, || {
            Rows::group(self.n_vertices(), || (0..self.n_faces() as u32).flat_map(pairs))
        })
    }

    /// The cells round each vertex, ascending. One that has it at several corners repeats.
    pub fn vertex_cells(&self) -> Result<&Rows<u32>> {
        let corners = || (0..).zip(self.cell_vertices.iter()).flat_map(|(c, row)| row.iter().map(move |&v| (v, c)));
        memory::cached(&self.transposes.vertex_cells, || Rows::group(self.n_vertices(), corners))
    }

    /// The boundary of a 2-chain.
    pub fn rim(&self, surface: &[(u32, i64)]) -> Result<Sparse> {
        sparse::combine(surface, |f| self.face_edges.row(f).iter().map(|edge| (edge.id(), edge.sign())))
    }

    /// The boundary of a 1-chain.
    pub fn ends(&self, path: &[(u32, i64)]) -> Result<Sparse> {
        sparse::combine(path, |e| self.edges[e as usize].into_iter().zip([-1, 1]))
    }

    /// A caller's 1-chain in the inner numbering, tidy.
    pub fn inner_edges(&self, chain: &[Term<Edge>]) -> Result<Sparse> {
        self.edge_ids.import(chain, "edge", &self.names)
    }

    /// A caller's 2-chain in the inner numbering, tidy.
    pub fn inner_faces(&self, chain: &[Term<Face>]) -> Result<Sparse> {
        self.face_ids.import(chain, "face", &self.names)
    }

    /// Inner 1-chains in the caller's numbering.
    pub fn outer_edges(&self, chains: &[Sparse]) -> Result<Chains<Edge>> {
        self.edge_ids.export_all(chains)
    }

    /// Inner fields on the edges in the caller's numbering, where partners have equal values.
    pub fn outer_edge_fields(&self, fields: &[Sparse]) -> Result<Chains<Edge>> {
        self.edge_ids.export_fields(fields)
    }

    /// Inner 2-chains in the caller's numbering.
    pub fn outer_faces(&self, chains: &[Sparse]) -> Result<Chains<Face>> {
        self.face_ids.export_all(chains)
    }

    pub fn vertex_name(&self, vertex: u32) -> String {
        self.names.vertex(self.vertex_ids[vertex as usize])
    }

    pub fn edge_name(&self, edge: u32) -> String {
        let outer = self.edge_ids.outer(edge);
        let ends = [false, true].map(|head| self.tail(Signed::new(edge, outer.negative() ^ head)));
        self.names.edge(outer.id(), ends.into_iter().map(|v| self.vertex_ids[v as usize]))
    }

    pub fn face_name(&self, face: u32) -> String {
        self.names.face(self.face_ids.outer(face).id(), self.face_corner_ids(face).into_iter())
    }

    pub fn cell_name(&self, cell: u32) -> String {
        self.names.cell(self.cell_ids[cell as usize])
    }
}

/// A face's or cell's few vertices, edges or faces.
pub(crate) type Few<T> = SmallVec<[T; 12]>;
