//! Cells and facets in space, alike for 2D and 3D.

use crate::algebra::chain::Signed;
use crate::geometry::{Patch, Point, area_vector, cross, difference, dot, mean, scaled, size, step, unit};
use crate::mesh::complex::{Complex, Few};
use crate::runtime::error::Result;
use crate::runtime::memory;

/// Two things touch within this share of the edges nearby. It is above the error of coordinates in single precision,
/// and below any gap that is meant.
pub(super) const TOLERANCE: f64 = 1e-4;

/// A mesh that has been neither opened nor glued, with its coordinates.
#[derive(Clone, Copy)]
pub(crate) struct Space<'a> {
    pub complex: &'a Complex,
    pub(in crate::mesh) xyz: &'a [Point],
    /// In 3D, the number of sets of cells that are joined through faces.
    pub(in crate::mesh) pieces: usize,
}

/// A boundary face, or in 2D an edge with one cell. The cells of a 2D mesh are its faces.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Facet {
    /// In 3D, signed so that it points out.
    pub side: Signed,
    pub cell: u32,
}

impl Space<'_> {
    #[inline]
    pub fn point(&self, vertex: u32) -> Point {
        self.xyz[self.complex.vertex_ids[vertex as usize] as usize]
    }

    pub fn points(&self, vertices: &[u32]) -> Few<Point> {
        vertices.iter().map(|&v| self.point(v)).collect()
    }

    pub fn n_cells(&self) -> usize {
        if self.complex.is_flat() { self.complex.n_faces() } else { self.complex.n_cells() }
    }

    /// The caller's index of a cell.
    pub fn cell_id(&self, cell: u32) -> u32 {
        let complex = self.complex;
        if complex.is_flat() { complex.face_ids.outer(cell).id() } else { complex.cell_ids[cell as usize] }
    }

    pub fn cell_name(&self, cell: u32) -> String {
        self.complex.names.cell(self.cell_id(cell))
    }

    pub fn cell_corners(&self, cell: u32) -> Few<u32> {
        match self.complex.is_flat() {
            true => self.complex.face_vertices(cell).collect(),
            false => Few::from_slice(self.complex.cell_vertices.row(cell)),
        }
    }

    pub fn centre(&self, cell: u32) -> Point {
        mean(&self.points(&self.cell_corners(cell)))
    }

    pub fn facets(&self) -> Result<Vec<Facet>> {
        let complex = self.complex;
        if complex.is_flat() {
            let facet = |(edge, cell)| Facet { side: Signed::new(edge, false), cell };
            return memory::collect(complex.free_edges()?.into_iter().map(facet));
        }
        memory::collect(complex.boundary_faces().map(|side| Facet { side, cell: complex.cell_of(side.id()) }))
    }

    /// The vertices of a face, or in 2D of an edge, in order.
    #[inline]
    pub fn corners(&self, side: u32) -> Few<u32> {
        match self.complex.is_flat() {
            true => Few::from_slice(&self.complex.edges[side as usize]),
            false => self.complex.face_vertices(side).collect(),
        }
    }

    /// Calls `join` with each face, or in 2D edge, that lies between two cells, and with those.
    pub fn for_neighbours(&self, mut join: impl FnMut(u32, [u32; 2]) -> Result<()>) -> Result<()> {
        let complex = self.complex;
        if !complex.is_flat() {
            let mut inner = (0..).zip(&complex.face_cells).filter(|(face, _)| !complex.is_boundary(*face));
            return inner.try_for_each(|(face, &cells)| join(face, cells));
        }
        for (edge, faces) in (0..).zip(complex.edge_faces()?.iter()) {
            faces.windows(2).try_for_each(|pair| join(edge, [pair[0].id(), pair[1].id()]))?;
        }
        Ok(())
    }

    /// The unit normal of a side of a cell that points away from the cell's centre.
    pub fn away_from(&self, cell: u32, side: u32) -> Point {
        let corners = self.points(&self.corners(side));
        let outwards = difference(mean(&corners), self.centre(cell));
        if let [tail, head] = corners[..] {
            let along = unit(difference(head, tail));
            return unit(step(outwards, -dot(outwards, along), along));
        }
        let normal = normal(&corners);
        scaled(normal, dot(normal, outwards).signum())
    }

    /// True if a point lies in a cell or touches it. A warped face counts as flat, and a flat cell holds nothing.
    pub fn holds(&self, cell: u32, point: Point) -> bool {
        let corners = self.points(&self.cell_corners(cell));
        if self.complex.is_flat() {
            let patch = Patch::new(corners.iter().copied());
            let point = patch.local(point);
            let is_on_side = |k: usize| patch.distance_to_side(k, point) <= TOLERANCE * self.thickness(&corners);
            return patch.holds(point, TOLERANCE) || (0..corners.len()).any(is_on_side);
        }
        let centre = mean(&corners);
        self.complex.cell_faces.row(cell).iter().all(|face| {
            let corners = self.points(&self.corners(face.id()));
            let normal = normal(&corners);
            let depth = dot(normal, difference(mean(&corners), centre));
            // `depth` is only a quarter to a half of the cell's height, hence the factor 4 on the tolerance.
            dot(normal, difference(point, centre)) / depth <= 1.0 + 4.0 * TOLERANCE
        })
    }

    /// The width of a polygon over its length, roughly.
    fn thickness(&self, corners: &[Point]) -> f64 {
        let length = corners.iter().fold(0.0, |most: f64, &corner| most.max(size(difference(corner, corners[0]))));
        let corners: Few<Point> = corners.iter().map(|&x| scaled(difference(x, corners[0]), length.recip())).collect();
        size(area_vector(&corners))
    }
}

/// The unit normal of a triangle or quadrilateral of any size.
#[inline]
pub(super) fn normal(corners: &[Point]) -> Point {
    let diagonal = |k: usize| difference(corners[(k + 2) % corners.len()], corners[k]);
    let [a, b] = [diagonal(0), diagonal(1)].map(|side| scaled(side, size(side).recip()));
    unit(cross(a, b))
}
