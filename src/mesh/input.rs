//! The caller's description of a mesh, and the checks that need no topology.

use super::Names;
use crate::geometry::Shape;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;
use crate::runtime::options::options;

/// Whose convention lists a cell's corners. The two differ in which way round a positive prism is listed,
/// which matters only for the handedness of a mesh without coordinates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum VertexOrder {
    /// A prism's first triangle runs anticlockwise as seen from its second.
    #[default]
    Gmsh,
    /// A prism's first triangle runs clockwise as seen from its second.
    Vtk,
}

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

/// The most corners in all cells together: 2²⁸ tetrahedra. Every index and its sign then fit 32 bits.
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

/// The caller's array of cells, whose indices start at `base`.
pub(super) struct Cells<'a> {
    nodes: &'a [u32],
    pub base: u32,
    pub len: usize,
    shape: Shape,
    shapes: Option<&'a [Shape]>,
    /// The entries per cell, or zero if `offsets` gives them.
    stride: usize,
    offsets: std::borrow::Cow<'a, [usize]>,
}

impl<'a> Cells<'a> {
    /// Checks the layout, and that each cell has distinct corners among `n_vertices`.
    pub fn new(n_vertices: usize, nodes: &'a [u32], base: u32, options: &MeshOptions<'a>) -> Result<Self> {
        let cells = Self::lay_out(nodes, base, options)?;
        let names = &options.names;
        let mut corners = 0;
        for c in 0..cells.len {
            let (start, end) = (cells.start(c), cells.start(c + 1));
            let needed = cells.shape(c).corners();
            corners += needed;
            if end < start.saturating_add(needed) || end > nodes.len() {
                let (cell, from, to) = (names.cell(c as u32), names.nth(start), names.nth(end));
                let fault = match () {
                    () if end < start => "the offsets decrease".into(),
                    () if end > nodes.len() => format!("the array has {} entries", nodes.len()),
                    () => format!("a {:?} has {needed} corners", cells.shape(c)),
                };
                fail!(Argument, "{cell} runs from offset {from} to {to}, but {fault}");
            }
        }
        check_size(n_vertices, cells.len, corners)?;
        cells.check_corners(n_vertices, names)?;
        Ok(cells)
    }

    fn lay_out(nodes: &'a [u32], base: u32, options: &MeshOptions<'a>) -> Result<Self> {
        let (mut stride, mut offsets) = (0, std::borrow::Cow::Borrowed(&[][..]));
        match (options.cell_offsets, options.shapes, options.nodes_per_cell) {
            (Some([]), ..) => fail!(Argument, "cell_offsets is empty; it needs one entry more than there are cells"),
            (Some(given), _, 0) => offsets = given.into(),
            (Some(_), ..) => fail!(Argument, "both cell_offsets and nodes_per_cell are set; give one of them"),
            (None, Some(shapes), 0) => {
                let ends = shapes.iter().scan(0, |end, shape| {
                    *end += shape.corners();
                    Some(*end)
                });
                offsets = memory::collect(std::iter::once(0).chain(ends))?.into();
            }
            (None, None, 0) => stride = options.shape.corners(),
            (None, _, given) => stride = given,
        }
        let len = nodes.len().checked_div(stride).unwrap_or_else(|| offsets.len() - 1);
        let cells = Self { nodes, base, len, shape: options.shape, shapes: None, stride, offsets };
        if options.cell_offsets.is_none() && cells.start(len) != nodes.len() {
            fail!(
                Argument,
                "the array of cells has {} entries, but {len} cells have {}",
                nodes.len(),
                cells.start(len)
            );
        }
        for (what, given) in [("shapes", options.shapes.map(<[_]>::len)), ("tags", options.cell_tags.map(<[_]>::len))] {
            if let Some(given) = given.filter(|&given| given != len) {
                fail!(Argument, "there are {given} {what} for {len} cells");
            }
        }
        Ok(match options.shapes {
            Some(shapes @ [first, ..]) if shapes.iter().all(|shape| shape == first) => Self { shape: *first, ..cells },
            shapes => Self { shapes, ..cells },
        })
    }

    fn check_corners(&self, n_vertices: usize, names: &Names) -> Result<()> {
        let inside = |v: u32| (v.wrapping_sub(self.base) as usize) < n_vertices;
        for c in 0..self.len {
            let listed = self.listed(c);
            if let &[a, b, c, d] = listed {
                let distinct = (a != b) & (a != c) & (a != d) & (b != c) & (b != d) & (c != d);
                if distinct & inside(a) & inside(b) & inside(c) & inside(d) {
                    continue;
                }
            }
            if let Some(v) = self.corners(c).find(|&v| v as usize >= n_vertices) {
                let all = (0..self.len).flat_map(|c| self.corners(c));
                return Err(names.out_of_range("vertex", v, n_vertices, all).about(names.cell(c as u32)));
            }
            if let Some(k) = (1..listed.len()).find(|&k| listed[..k].contains(&listed[k])) {
                fail!(Mesh, "{} repeats {}", names.cell(c as u32), names.vertex(listed[k] - self.base));
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn start(&self, c: usize) -> usize {
        if self.stride == 0 { self.offsets[c] } else { c * self.stride }
    }

    /// The shape of all cells, if they have one.
    pub fn only_shape(&self) -> Option<Shape> {
        self.shapes.is_none().then_some(self.shape)
    }

    #[inline(always)]
    pub fn shape(&self, c: usize) -> Shape {
        self.shapes.map_or(self.shape, |shapes| shapes[c])
    }

    /// The corners as the caller wrote them, counted from `base`.
    #[inline(always)]
    pub fn listed(&self, c: usize) -> &[u32] {
        &self.nodes[self.start(c)..][..self.shape(c).corners()]
    }

    /// The corners, counted from zero.
    #[inline(always)]
    pub fn corners(&self, c: usize) -> impl ExactSizeIterator<Item = u32> + Clone {
        self.listed(c).iter().map(|v| v.wrapping_sub(self.base))
    }

    /// Fetches what a table by vertex holds for the corners of a cell, if there is that cell.
    #[inline(always)]
    pub fn prefetch_at_corners<T>(&self, c: usize, table: &[T]) {
        if c < self.len {
            self.nodes[self.start(c)..][..4].iter().for_each(|&v| memory::prefetch(table, (v - self.base) as usize));
        }
    }

    #[inline(always)]
    pub fn prefetch(&self, c: usize) {
        memory::prefetch(self.nodes, self.start(c));
    }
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
