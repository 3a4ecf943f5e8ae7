//! A face in space, and what lies near it.

use super::vector::{Point, cross, difference, dot, length, step};
use smallvec::SmallVec;
use std::array::from_fn;

/// A triangle or a bilinear quadrilateral. Its local coordinates are of order one, whatever the mesh's unit.
pub(crate) struct Patch {
    origin: Point,
    pub size: f64,
    corners: SmallVec<[Point; 4]>,
    low: Point,
    high: Point,
    /// Directions across the patch and its sides, each with the range that the patch covers. They keep the search
    /// narrow for a long, slanted face.
    slabs: SmallVec<[(Point, f64, f64); 5]>,
}

impl Patch {
    pub fn new(corners: impl IntoIterator<Item = Point>) -> Self {
        let mut corners: SmallVec<[Point; 4]> = corners.into_iter().collect();
        let origin = corners[0];
        let n = corners.len();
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

    /// How far a point in space is from the patch, as if that were flat.
    pub fn distance(&self, point: Point) -> f64 {
        let local = self.local(point);
        let to_sides = (0..self.corners.len()).map(|k| self.distance_to_side(k, local)).fold(f64::INFINITY, f64::min);
        let normal = self.slabs[0].0;
        self.size * if self.holds(local, f64::INFINITY) { dot(normal, local).abs() / length(normal) } else { to_sides }
    }

    pub fn local(&self, point: Point) -> Point {
        difference(point, self.origin).map(|x| x / self.size)
    }

    /// False only if the box is farther from the patch than `reach`.
    pub fn may_meet(&self, low: Point, high: Point, reach: f64) -> bool {
        if (0..3).any(|i| low[i] - self.high[i] > reach || self.low[i] - high[i] > reach) {
            return false;
        }
        let low = self.local(low.map(|x| x - reach));
        let high = self.local(high.map(|x| x + reach));
        !self.slabs.iter().any(|&(axis, from, to)| {
            let ends = |i: usize| (axis[i] * low[i], axis[i] * high[i]);
            let (least, most) = (0..3).map(ends).fold((0.0, 0.0), |sum, (a, b)| (sum.0 + a.min(b), sum.1 + a.max(b)));
            least > to || most < from
        })
    }

    pub fn distance_to_side(&self, k: usize, point: Point) -> f64 {
        let start = self.corners[k];
        let side = difference(self.corners[(k + 1) % self.corners.len()], start);
        let offset = difference(point, start);
        let along = (dot(offset, side) / dot(side, side)).clamp(0.0, 1.0);
        length(step(offset, -along, side))
    }

    /// True if the foot of the point lies inside the patch and within `reach`.
    pub fn holds(&self, point: Point, reach: f64) -> bool {
        let u = self.corners[1];
        let v = self.corners[self.corners.len() - 1];
        let is_triangle = self.corners.len() == 3;
        let twist = if is_triangle { [0.0; 3] } else { difference(difference(self.corners[2], u), v) };
        let miss = |s: f64, t: f64| step(step(step(point, -s, u), -t, v), -s * t, twist);
        let mut s = 0.5;
        let mut t = 0.5;
        // Gauss-Newton steps, of which the first is exact on a triangle.
        for _ in 0..if is_triangle { 1 } else { 12 } {
            let along_s = step(u, t, twist);
            let along_t = step(v, s, twist);
            let miss = miss(s, t);
            let normal = cross(along_s, along_t);
            s += dot(cross(miss, along_t), normal) / dot(normal, normal);
            t += dot(cross(along_s, miss), normal) / dot(normal, normal);
        }
        s.min(t) >= 0.0 && (if is_triangle { s + t } else { s.max(t) }) <= 1.0 && length(miss(s, t)) <= reach
    }
}
