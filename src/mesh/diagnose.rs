//! Finds the traces of volumes that were meshed apart and never joined: coincident vertices and hanging nodes.
//!
//! Such volumes meet in boundary faces, so only the boundary is searched. Two things touch if their distance is at
//! most the tolerance times the shortest edge at any of their vertices.

use super::nearby::Nearby;
use super::{Complex, Few, Mesh};
use crate::algebra::chain::{Edge, Face, Vertex};
use crate::geometry::{Point, cross, difference, dot, length, step};
use crate::runtime::error::{Result, fail};
use crate::runtime::memory::{self, Grow};
use std::array::from_fn;

/// Above the error of coordinates in single precision, and below any gap that is meant.
const DEFAULT_TOLERANCE: f64 = 1e-4;
/// With more, a sound cell's own corners could touch.
const MOST_TOLERANCE: f64 = 0.25;

/// What a vertex touches without being joined to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Defect {
    /// It lies at the place of another vertex. Of the vertices at one place, all but the first are reported.
    Coincident(Vertex),
    /// It hangs on an edge.
    OnEdge(Edge),
    /// It hangs on a face.
    OnFace(Face),
}

impl Mesh {
    /// The coincident vertices and hanging nodes, ascending and each once. They show volumes that were meshed apart
    /// and never joined. `tolerance` is a share of the shortest edge nearby, at most 0.25 and by default 10⁻⁴.
    /// Unused vertices are passed over, and volumes that overlap are not looked for.
    ///
    /// ```
    /// use hss::{Defect, Mesh, MeshOptions, Vertex};
    ///
    /// let xyz = [[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 0., 1.], [0., 0., -1.], [0., 1., 0.]];
    /// let mesh = Mesh::new(6, Some(&xyz), &[0, 1, 2, 3, 0, 1, 5, 4], &MeshOptions::new())?;
    /// assert_eq!(mesh.diagnose(None)?, [(Vertex(5), Defect::Coincident(Vertex(2)))]);
    /// # Ok::<(), hss::Error>(())
    /// ```
    pub fn diagnose(&self, tolerance: Option<f64>) -> Result<Vec<(Vertex, Defect)>> {
        let tolerance = tolerance.unwrap_or(DEFAULT_TOLERANCE);
        if !(tolerance > 0.0 && tolerance <= MOST_TOLERANCE) {
            fail!(Argument, "the tolerance is {tolerance}, and must be above 0 and at most {MOST_TOLERANCE}");
        }
        let (complex, xyz) = (self.complex(), self.needed_coordinates("the diagnosis")?);
        let boundary = Boundary::new(complex, xyz, tolerance)?;
        let mut nearby = Nearby::new(memory::collect(boundary.vertices.iter().map(|&v| (boundary.point(v), v)))?)?;
        let mut defects = memory::with_capacity(boundary.vertices.len())?;
        let mut report = |v: u32, defect| defects.push((Vertex(complex.vertex_ids[v as usize]), defect));
        let firsts = boundary.find_coincident(&mut nearby, &mut report)?;
        boundary.faces.iter().for_each(|&face| boundary.find_hanging(face, &firsts, &mut nearby, &mut report));
        defects.sort_unstable_by_key(|defect| defect.0);
        memory::copied(&defects)
    }
}

struct Boundary<'a> {
    complex: &'a Complex,
    xyz: &'a [Point],
    /// The boundary faces, and the loose faces with a free edge.
    faces: Vec<u32>,
    /// Those of the faces, in the caller's order.
    vertices: Vec<u32>,
    /// How near something must come to touch each boundary vertex; negative for the others.
    reach: Vec<f64>,
}

impl<'a> Boundary<'a> {
    fn new(complex: &'a Complex, xyz: &'a [Point], tolerance: f64) -> Result<Self> {
        let mut reach = memory::filled(complex.n_vertices(), -1.0)?;
        let mut faces = memory::collect(complex.boundary_faces().map(|face| face.id()))?;
        faces.try_extend(complex.free_edges()?.into_iter().map(|free| free.1))?;
        let corners = faces.iter().flat_map(|&face| complex.face_vertices(face));
        corners.for_each(|v| reach[v as usize] = f64::MAX);
        let mut vertices = memory::collect((0..reach.len() as u32).filter(|&v| reach[v as usize] > 0.0))?;
        vertices.sort_unstable_by_key(|&v| complex.vertex_ids[v as usize]);
        let mut this = Self { complex, xyz, faces, vertices, reach };
        for ends in &complex.edges {
            if ends.iter().any(|&v| this.reach[v as usize] > 0.0) {
                let share = tolerance * length(difference(this.point(ends[0]), this.point(ends[1])));
                ends.iter().for_each(|&v| this.reach[v as usize] = this.reach[v as usize].min(share));
            }
        }
        Ok(this)
    }

    fn point(&self, vertex: u32) -> Point {
        self.xyz[self.complex.vertex_ids[vertex as usize] as usize]
    }

    /// Takes out all but the first of the vertices at each place, and returns that first one for each vertex.
    fn find_coincident(&self, nearby: &mut Nearby, report: &mut impl FnMut(u32, Defect)) -> Result<Vec<u32>> {
        let mut firsts = memory::collect(0..self.complex.n_vertices() as u32)?;
        for &v in &self.vertices {
            if firsts[v as usize] != v {
                continue;
            }
            let (centre, reach) = (self.point(v), self.reach[v as usize]);
            let meets =
                |low: Point, high: Point| (0..3).all(|i| (low[i] - centre[i]).max(centre[i] - high[i]) <= reach);
            nearby.take(meets, |point, other| {
                let touches = other != v
                    && meets(point, point)
                    && length(difference(point, centre)) <= reach.min(self.reach[other as usize]);
                if touches {
                    firsts[other as usize] = v;
                    report(other, Defect::Coincident(Vertex(self.complex.vertex_ids[v as usize])));
                }
                touches
            });
        }
        Ok(firsts)
    }

    /// Takes out the vertices that hang on a face or on one of its edges.
    fn find_hanging(&self, face: u32, firsts: &[u32], nearby: &mut Nearby, report: &mut impl FnMut(u32, Defect)) {
        let complex = self.complex;
        let reach = complex.face_vertices(face).fold(f64::MAX, |least, v| least.min(self.reach[v as usize]));
        let patch = Patch::new(complex.face_vertices(face).map(|v| self.point(v)).collect());
        // A flat cell's last corner is near the face, but joined to it.
        let own: Few<u32> = match complex.is_loose(face) {
            true => complex.face_vertices(face).collect(),
            false => Few::from_slice(complex.cell_vertices.row(complex.cell_of(face))),
        };
        let meets = |low, high| patch.may_meet(low, high, reach);
        nearby.take(meets, |point, v| {
            if own.iter().any(|&corner| firsts[corner as usize] == v) || !meets(point, point) {
                return false;
            }
            let (point, reach) = (patch.local(point), reach.min(self.reach[v as usize]) / patch.size);
            let mut sides = complex.face_edges.row(face).iter().enumerate();
            let defect = match sides.find(|&(k, _)| patch.distance_to_side(k, point) <= reach) {
                Some((_, edge)) => Defect::OnEdge(Edge(complex.edge_ids.outer(edge.id()).id())),
                None if patch.holds(point, reach) => Defect::OnFace(Face(complex.face_ids.outer(face).id())),
                None => return false,
            };
            report(v, defect);
            true
        });
    }
}

/// A triangle or a bilinear quadrilateral. Its local coordinates are of order one, whatever the mesh's unit.
struct Patch {
    origin: Point,
    size: f64,
    corners: Few<Point>,
    low: Point,
    high: Point,
    /// Directions across the patch and its sides, each with the range that the patch covers. They keep the search
    /// narrow for a long, slanted face.
    slabs: Few<(Point, f64, f64)>,
}

impl Patch {
    fn new(mut corners: Few<Point>) -> Self {
        let (origin, n) = (corners[0], corners.len());
        let low: Point = from_fn(|i| corners.iter().fold(f64::MAX, |least, p| least.min(p[i])));
        let high: Point = from_fn(|i| corners.iter().fold(f64::MIN, |most, p| most.max(p[i])));
        let size = (0..3).fold(f64::MIN_POSITIVE, |most, i| most.max(high[i] - low[i]));
        corners.iter_mut().for_each(|p| *p = difference(*p, origin).map(|x| x / size));
        let normal = cross(corners[2], difference(corners[3 % n], corners[1]));
        let across = (0..n).map(|k| cross(normal, difference(corners[(k + 1) % n], corners[k])));
        let slab = |axis: Point| {
            let heights = corners.iter().map(|&p| dot(axis, p));
            (axis, heights.clone().fold(0.0, f64::min), heights.fold(0.0, f64::max))
        };
        let slabs = std::iter::once(normal).chain(across).map(slab).collect();
        Self { origin, size, corners, low, high, slabs }
    }

    fn local(&self, point: Point) -> Point {
        difference(point, self.origin).map(|x| x / self.size)
    }

    /// False only if the box is farther from the patch than `reach`.
    fn may_meet(&self, low: Point, high: Point, reach: f64) -> bool {
        if (0..3).any(|i| low[i] - self.high[i] > reach || self.low[i] - high[i] > reach) {
            return false;
        }
        let (low, high) = (self.local(low.map(|x| x - reach)), self.local(high.map(|x| x + reach)));
        !self.slabs.iter().any(|&(axis, from, to)| {
            let ends = |i: usize| (axis[i] * low[i], axis[i] * high[i]);
            let (least, most) = (0..3).map(ends).fold((0.0, 0.0), |sum, (a, b)| (sum.0 + a.min(b), sum.1 + a.max(b)));
            least > to || most < from
        })
    }

    fn distance_to_side(&self, k: usize, point: Point) -> f64 {
        let start = self.corners[k];
        let (side, offset) = (difference(self.corners[(k + 1) % self.corners.len()], start), difference(point, start));
        let along = (dot(offset, side) / dot(side, side)).clamp(0.0, 1.0);
        length(step(offset, -along, side))
    }

    /// True if the foot of the point lies inside the patch and within `reach`.
    fn holds(&self, point: Point, reach: f64) -> bool {
        let (u, v) = (self.corners[1], self.corners[self.corners.len() - 1]);
        let is_triangle = self.corners.len() == 3;
        let twist = if is_triangle { [0.0; 3] } else { difference(difference(self.corners[2], u), v) };
        let miss = |s: f64, t: f64| step(step(step(point, -s, u), -t, v), -s * t, twist);
        let (mut s, mut t) = (0.5, 0.5);
        // Gauss-Newton steps, of which the first is exact on a triangle.
        for _ in 0..if is_triangle { 1 } else { 12 } {
            let (along_s, along_t, miss) = (step(u, t, twist), step(v, s, twist), miss(s, t));
            let normal = cross(along_s, along_t);
            s += dot(cross(miss, along_t), normal) / dot(normal, normal);
            t += dot(cross(along_s, miss), normal) / dot(normal, normal);
        }
        s.min(t) >= 0.0 && (if is_triangle { s + t } else { s.max(t) }) <= 1.0 && length(miss(s, t)) <= reach
    }
}
