//! What a host asks of a mesh, all in its own numbering.

use super::{Complex, Few, Mesh};
use crate::algebra::chain::{Cell, Chains, Edge, Face, Signed, Term, Vertex};
use crate::algebra::sparse;
use crate::geometry::Shape;
use crate::runtime::error::{Result, error};
use crate::runtime::memory;

impl Mesh {
    /// The two vertices of an edge.
    pub fn edge(&self, edge: Edge) -> Result<[Vertex; 2]> {
        let complex = self.complex();
        let inner = complex.edge_ids.inner(edge.0).ok_or_else(|| self.beyond("edge", edge.0, self.edge_count()))?;
        Ok([inner, inner.flipped(true)].map(|edge| Vertex(complex.vertex_ids[complex.tail(edge) as usize])))
    }

    /// The three or four vertices of a face, in order round it.
    pub fn face(&self, face: Face) -> Result<impl ExactSizeIterator<Item = Vertex> + Clone> {
        let complex = self.complex();
        let inner = complex.face_ids.inner(face.0).ok_or_else(|| self.beyond("face", face.0, self.face_count()))?;
        let edges = complex.face_edges.row(inner.id());
        let start = self.0.face_starts.get(face.0 as usize).map_or(0, |&start| usize::from(start));
        let step = if inner.negative() { edges.len() - 1 } else { 1 };
        let vertex = move |k: usize| complex.tail(edges[(start + k * step) % edges.len()]);
        Ok((0..edges.len()).map(move |k| Vertex(complex.vertex_ids[vertex(k) as usize])))
    }

    /// The corners of a cell, as they were listed.
    pub fn cell(&self, cell: Cell) -> Result<impl ExactSizeIterator<Item = Vertex> + Clone> {
        Ok(self.corners(cell)?.1.into_iter().map(Vertex))
    }

    /// The shape of a cell.
    pub fn cell_shape(&self, cell: Cell) -> Result<Shape> {
        let complex = self.complex();
        let inner = self.inner_cell(cell)?;
        Ok(if complex.is_flat() { Shape::polygon(complex.face_edges.row(inner).len()) } else { complex.shape(inner) })
    }

    /// The edges of a cell. Each joins two places in [`Self::cell`], and is positive if it runs from the earlier to
    /// the later. They ascend by these pairs of places, so with corners in Gmsh's order they are [`Shape::edges`].
    pub fn cell_edges(&self, cell: Cell) -> Result<impl ExactSizeIterator<Item = Term<Edge>> + Clone> {
        let (shape, corners) = self.corners(cell)?;
        let places = shape.edges().iter().map(|edge| edge.map(|k| self.0.order.places(shape)[usize::from(k)]));
        let mut pairs: Few<_> = places.map(|[a, b]| [a.min(b), a.max(b)]).collect();
        pairs.sort_unstable();
        let complex = self.complex();
        let inner = self.inner_cell(cell)?;
        let own: Few<u32> = match complex.is_flat() {
            true => complex.face_edges.row(inner).iter().map(|edge| edge.id()).collect(),
            false => complex.cell_edges(inner).collect(),
        };
        let ends: Few<[u32; 2]> =
            own.iter().map(|&e| complex.edges[e as usize].map(|v| complex.vertex_ids[v as usize])).collect();
        Ok(pairs.into_iter().map(move |pair| {
            let [from, to] = pair.map(|k| corners[usize::from(k)]);
            let k = ends.iter().take_while(|&&ends| ends != [from, to] && ends != [to, from]).count();
            complex.edge_ids.term(Signed::new(own[k], ends[k][0] != from))
        }))
    }

    /// The faces of a cell, positive if their normals point out of it. They are [`Shape::faces`], once the corners of
    /// each quadrilateral run round it as in Gmsh's order.
    pub fn cell_faces(&self, cell: Cell) -> Result<impl ExactSizeIterator<Item = Term<Face>> + Clone> {
        let complex = self.complex();
        let inner = self.inner_cell(cell)?;
        // A tetrahedron's faces lie opposite its corners, so they are permuted alike.
        let faces = match complex.is_flat() {
            true => complex.face_ids.inner(cell.0).into_iter().collect(),
            false => self.unsorted(inner, complex.cell_faces.row(inner)),
        };
        Ok(faces.into_iter().map(|face| complex.face_ids.term(face)))
    }

    /// The edge between two vertices, positive if it runs from the first to the second.
    pub fn find_edge(&self, from: Vertex, to: Vertex) -> Result<Term<Edge>> {
        Ok(self.complex().edge_ids.term(self.inner_edge(from.0, to.0)?))
    }

    /// The face that three or four vertices run round, positive if it has their direction.
    pub fn find_face(&self, vertices: &[Vertex]) -> Result<Term<Face>> {
        let few: Few<u32> = vertices.iter().take(5).map(|v| v.0).collect();
        let face = self.find(&few, 2)?.ok_or_else(|| self.absent("face", &few))?;
        Ok(self.complex().face_ids.term(face))
    }

    /// The chain of the edges along a path of vertices. A vertex may follow itself.
    pub fn path(&self, vertices: &[Vertex]) -> Result<Vec<Term<Edge>>> {
        // The first vertex steps to itself, so that it is checked even if it is alone.
        self.walk(vertices.iter().take(1).chain(vertices).zip(vertices))
    }

    /// The cycle of a closed path: as [`Self::path`], and back from the last vertex to the first.
    pub fn cycle(&self, vertices: &[Vertex]) -> Result<Vec<Term<Edge>>> {
        self.walk(vertices.iter().zip(vertices.iter().cycle().skip(1)))
    }

    /// The boundary faces, pointing out, with one chain for each connected component of the boundary.
    pub fn boundary(&self) -> Result<Chains<Face>> {
        self.complex().outer_shells()
    }

    fn walk<'a>(&self, steps: impl Iterator<Item = (&'a Vertex, &'a Vertex)>) -> Result<Vec<Term<Edge>>> {
        let moves = steps.filter(|(from, to)| from != to || from.0 as usize >= self.vertex_count());
        let edges = moves.map(|(&from, &to)| self.find_edge(from, to).map(|e| (e.index.0, e.coefficient.into())));
        let sum = sparse::tidy(memory::try_collect(edges)?)?;
        memory::try_collect(sum.into_iter().map(|(edge, x)| Ok(Term::new(Edge(edge), sparse::narrow(x)?))))
    }

    fn inner_edge(&self, from: u32, to: u32) -> Result<Signed> {
        self.find(&[from, to], 1)?.ok_or_else(|| self.absent("edge", &[from, to]))
    }

    pub(crate) fn outer_cells(&self) -> impl Iterator<Item = u32> {
        self.cells_of(self.complex())
    }

    /// The caller's index of each cell of a complex in this mesh. The cells of a 2D mesh are its faces.
    pub(crate) fn cells_of<'a>(&self, complex: &'a Complex) -> impl Iterator<Item = u32> + use<'a> {
        let faces = if self.dimension() == 2 { complex.n_faces() as u32 } else { 0 };
        complex.cell_ids.iter().copied().chain((0..faces).map(|face| complex.face_ids.outer(face).id()))
    }

    pub(crate) fn inner_cell(&self, cell: Cell) -> Result<u32> {
        let inner_cells = memory::cached(&self.0.inner_cells, || {
            let mut inner = memory::zeros(self.cell_count())?;
            (0..).zip(self.outer_cells()).for_each(|(c, outer)| inner[outer as usize] = c);
            Ok(inner)
        })?;
        inner_cells.get(cell.0 as usize).copied().ok_or_else(|| self.beyond("cell", cell.0, self.cell_count()))
    }

    fn corners(&self, cell: Cell) -> Result<(Shape, Few<u32>)> {
        let complex = self.complex();
        let inner = self.inner_cell(cell)?;
        let (shape, stored): (_, Few<u32>) = match complex.is_flat() {
            true => (self.cell_shape(cell)?, self.face(Face(cell.0))?.map(|v| v.0).collect()),
            false => {
                let stored = self.unsorted(inner, complex.cell_vertices.row(inner));
                (complex.shape(inner), stored.iter().map(|&v| complex.vertex_ids[v as usize]).collect())
            }
        };
        let mut corners = stored.clone();
        for (&place, v) in self.0.order.places(shape).iter().zip(stored) {
            corners[usize::from(place)] = v;
        }
        Ok((shape, corners))
    }

    /// Undoes the sorting of a tetrahedron's corners.
    fn unsorted<T: Copy>(&self, cell: u32, stored: &[T]) -> Few<T> {
        let mut items = Few::from_slice(stored);
        if let Some(places) = self.0.listing.get(cell as usize) {
            (0..4).for_each(|k| items[usize::from(places >> (2 * k) & 3)] = stored[k]);
        }
        items
    }

    fn beyond(&self, what: &str, index: u32, count: usize) -> crate::runtime::error::Error {
        self.names().out_of_range(what, index, count, std::iter::empty())
    }

    #[cold]
    fn absent(&self, what: &str, vertices: &[u32]) -> crate::runtime::error::Error {
        match vertices.iter().find(|&&v| v as usize >= self.vertex_count()) {
            Some(&v) => self.names().out_of_range("vertex", v, self.vertex_count(), vertices.iter().copied()),
            None => error!(Argument, "the mesh has no {what} with {}", self.names().vertices(vertices.iter().copied())),
        }
    }
}
