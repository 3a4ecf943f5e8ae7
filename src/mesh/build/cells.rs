//! Reads the caller's array of cells, whatever its layout, index base and order of corners.

use crate::geometry::{Shape, VertexOrder};
use crate::mesh::{MeshOptions, Names, check_size};
use crate::runtime::error::{Error, Result, error, fail};
use crate::runtime::memory;
use crate::runtime::run::Run;
use std::ops::Range;

/// The caller's array of cells, whose indices start at `base`.
pub(super) struct GivenCells<'a> {
    nodes: &'a [u32],
    base: u32,
    pub len: usize,
    pub n_vertices: usize,
    order: VertexOrder,
    shape: Shape,
    shapes: Option<&'a [Shape]>,
    /// The entries per cell, or zero if `offsets` gives them.
    stride: usize,
    offsets: std::borrow::Cow<'a, [usize]>,
}

impl<'a> GivenCells<'a> {
    /// Checks the layout. The corners are checked when they are first read, by [`Self::checked`].
    pub fn new(n_vertices: usize, nodes: &'a [u32], base: u32, options: &MeshOptions<'a>) -> Result<Self> {
        let cells = Self::lay_out(n_vertices, nodes, base, options)?;
        let names = &options.names;
        // Where all cells are laid out alike, the first stands for the others.
        let alike = if cells.stride != 0 && cells.shapes.is_none() { cells.len.max(1) } else { 1 };
        let mut corners = 0;
        for c in (0..cells.len).step_by(alike) {
            let start = cells.start(c);
            let end = cells.start(c + 1);
            let needed = cells.shape(c).corners();
            corners += needed * alike;
            if end < start.saturating_add(needed) || end > nodes.len() {
                let cell = names.cell(c as u32);
                let from = names.nth(start);
                let to = names.nth(end);
                let fault = match () {
                    () if end < start => "the offsets decrease".into(),
                    () if end > nodes.len() => format!("the array has {} entries", nodes.len()),
                    () => format!("a {:?} has {needed} corners", cells.shape(c)),
                };
                fail!(Argument, "{cell} runs from offset {from} to {to}, but {fault}");
            }
        }
        check_size(n_vertices, cells.len, corners)?;
        Ok(cells)
    }

    fn lay_out(n_vertices: usize, nodes: &'a [u32], base: u32, options: &MeshOptions<'a>) -> Result<Self> {
        let mut stride = 0;
        let mut offsets = std::borrow::Cow::Borrowed(&[][..]);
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
        let order = options.vertex_order;
        let shape = options.shape;
        let cells = Self { nodes, base, len, n_vertices, order, shape, shapes: None, stride, offsets };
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

    /// Hands the corners of a cell to `take`, if they are distinct and in range.
    #[inline(always)]
    pub fn checked<const TETS: bool>(&self, c: usize, names: &Names, take: impl FnOnce(&[u32])) -> Result<()> {
        let mut corners = [0; 8];
        let n = self.corners::<TETS>(c).len();
        corners.iter_mut().zip(self.corners::<TETS>(c)).for_each(|(corner, v)| *corner = v);
        let sound = |k: usize| {
            corners[..k].iter().fold((corners[k] as usize) < self.n_vertices, |ok, &v| ok & (v != corners[k]))
        };
        if !(0..n).fold(true, |ok, k| ok & sound(k)) {
            return Err(self.refusal(c, names));
        }
        take(&corners[..n]);
        Ok(())
    }

    #[cold]
    fn refusal(&self, c: usize, names: &Names) -> Error {
        let corners = |c| self.corners::<false>(c);
        if let Some(v) = corners(c).find(|&v| v as usize >= self.n_vertices) {
            let all = (0..self.len).flat_map(corners);
            return names.out_of_range("vertex", v, self.n_vertices, all).about(names.cell(c as u32));
        }
        let repeated = corners(c).find(|&v| corners(c).filter(|&w| w == v).count() > 1);
        error!(Mesh, "{} repeats {}", names.cell(c as u32), names.vertex(repeated.unwrap_or_default()))
    }

    #[inline(always)]
    fn start(&self, c: usize) -> usize {
        if self.stride == 0 { self.offsets[c] } else { c * self.stride }
    }

    /// Splits the cells among threads that each keep a table by vertex. More than four would cost too much memory.
    pub fn shares(&self, run: &Run) -> impl ExactSizeIterator<Item = Range<usize>> + Clone + use<> {
        run.split(self.len, (self.len / 4).max(self.n_vertices / 4).max(1 << 15))
    }

    /// The dimension of the cells, which must all have one.
    pub fn dimension(&self, names: &Names) -> Result<u32> {
        let Some(shapes @ [first, ..]) = self.shapes else { return Ok(self.shape.dimension()) };
        if let Some(c) = shapes.iter().position(|shape| shape.dimension() != first.dimension()) {
            fail!(
                Argument,
                "{} is a {first:?} and {} a {:?}, but cells must be all solid or all 2D; surfaces in a solid mesh are \
                 given to the tree, as faces",
                names.cell(0),
                names.cell(c as u32),
                shapes[c]
            );
        }
        Ok(first.dimension())
    }

    /// The shape of all cells, if they have one.
    pub fn only_shape(&self) -> Option<Shape> {
        self.shapes.is_none().then_some(self.shape)
    }

    #[inline(always)]
    pub fn shape(&self, c: usize) -> Shape {
        self.shapes.map_or(self.shape, |shapes| shapes[c])
    }

    /// The corners in Gmsh's order and counted from zero. `TETS` says that all cells are tetrahedra.
    #[inline(always)]
    pub fn corners<const TETS: bool>(&self, c: usize) -> impl ExactSizeIterator<Item = u32> + Clone {
        let shape = if TETS { Shape::Tetrahedron } else { self.shape(c) };
        let listed = &self.nodes[self.start(c)..][..shape.corners()];
        let base = self.base;
        self.order.places(shape).iter().map(move |&place| listed[usize::from(place)].wrapping_sub(base))
    }

    /// Prefetches what a table by vertex holds for the corners of a cell, if there is that cell.
    #[inline(always)]
    pub fn prefetch_at_corners<const TETS: bool, T>(&self, c: usize, table: &[T]) {
        if c < self.len {
            let listed = &self.nodes[self.start(c)..][..if TETS { 4 } else { self.shape(c).corners() }];
            listed.iter().for_each(|&v| memory::prefetch(table, v.wrapping_sub(self.base) as usize));
        }
    }

    #[inline(always)]
    pub fn prefetch(&self, c: usize) {
        memory::prefetch(self.nodes, self.start(c));
    }
}
