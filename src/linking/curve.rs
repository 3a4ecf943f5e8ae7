//! Closed curves in space, as sums of weighted segments.
//!
//! A curve's segments are distinct, have a length and a weight, and balance at every point.

use crate::algebra::chain::{Edge, Term};
use crate::geometry::Point;
use crate::mesh::Mesh;
use crate::runtime::error::{Error, Result, fail};
use crate::runtime::memory::{self, Grow};

/// A closed polygon, or any closed sum of segments with integer weights. It may meet itself.
#[derive(Clone, Debug)]
pub struct Curve {
    pub(super) segments: Vec<Segment>,
    /// How far, along each axis, rounding may have moved a point.
    pub(super) blur: Point,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Segment {
    pub ends: [Point; 2],
    /// The caller's numbers of the ends, for messages.
    pub names: [u32; 2],
    pub weight: i64,
}

impl Curve {
    /// The polygon through the points in order and back to the first, which may also be repeated at the end.
    pub fn polygon(points: &[Point]) -> Result<Self> {
        Self::polygon_named_from(points, 0)
    }

    /// The sum of segments, each given as `([from, to], weight)` with indices into `points`. Segments may repeat,
    /// cancel and come in any order, and points with equal coordinates are the same point.
    ///
    /// Fails with [`NotACycle`](crate::runtime::error::ErrorKind::NotACycle) if the sum is not closed.
    pub fn chain(points: &[Point], segments: &[([u32; 2], i32)]) -> Result<Self> {
        let mut all = memory::with_capacity(segments.len())?;
        for (i, &(names, weight)) in segments.iter().enumerate() {
            if let Some(point) = names.into_iter().find(|&point| point as usize >= points.len()) {
                fail!(Argument, "segment {i} has point {point}, but there are {} points", points.len());
            }
            all.push(Segment { ends: names.map(|point| points[point as usize]), names, weight: weight.into() });
        }
        Self::from_segments(all)
    }

    pub(crate) fn polygon_named_from(points: &[Point], first: usize) -> Result<Self> {
        if first + points.len() > u32::MAX as usize {
            fail!(Overflow, "a polygon of {} points is too large for the index type", points.len());
        }
        let segments = memory::collect((0..points.len()).map(|i| {
            let ends = [i, if i + 1 == points.len() { 0 } else { i + 1 }];
            Segment { ends: ends.map(|i| points[i]), names: ends.map(|i| (first + i) as u32), weight: 1 }
        }))?;
        Self::merged(segments)
    }

    pub(crate) fn from_segments(segments: Vec<Segment>) -> Result<Self> {
        let curve = Self::merged(segments)?;
        let mut ends = memory::with_capacity(2 * curve.segments.len())?;
        for Segment { ends: [from, to], names, weight } in &curve.segments {
            ends.try_extend([(key(*from), names[0], -weight), (key(*to), names[1], *weight)])?;
        }
        ends.sort_unstable();
        for at_point in ends.chunk_by(|a, b| a.0 == b.0) {
            let excess: i128 = at_point.iter().map(|end| i128::from(end.2)).sum();
            if excess != 0 {
                fail!(NotACycle, "the chain is not closed: its boundary has {excess} times point {}", at_point[0].1);
            }
        }
        Ok(curve)
    }

    /// Segments that are closed by construction, and whose points are within `blur` of where they should be.
    pub(crate) fn rounded(segments: Vec<Segment>, blur: Point) -> Self {
        Self { segments, blur }
    }

    /// Adds up equal segments, so that what cancels cannot be said to touch another curve.
    fn merged(mut segments: Vec<Segment>) -> Result<Self> {
        for segment in &mut segments {
            if let Some(end) = segment.ends.iter().position(|p| !p.iter().all(|x| x.is_finite())) {
                fail!(Argument, "point {} has a coordinate that is not finite", segment.names[end]);
            }
            if key(segment.ends[0]) > key(segment.ends[1]) {
                segment.ends.reverse();
                segment.names.reverse();
                segment.weight = -segment.weight;
            }
        }
        segments.sort_unstable_by_key(|segment| segment.ends.map(key));
        for equal in segments.chunk_by_mut(|a, b| a.ends == b.ends) {
            let sum: i128 = equal.iter_mut().map(|segment| i128::from(std::mem::take(&mut segment.weight))).sum();
            equal[0].weight = i64::try_from(sum).ok().filter(|&sum| sum != i64::MIN).ok_or(Error::OVERFLOW)?;
        }
        segments.retain(|segment| segment.weight != 0 && segment.ends[0] != segment.ends[1]);
        Ok(Self { segments, blur: [0.0; 3] })
    }

    pub(super) fn ends(&self) -> impl Iterator<Item = [Point; 2]> {
        self.segments.iter().map(|segment| segment.ends)
    }
}

impl Mesh {
    /// A cycle of edges as a curve in space, whose points are the vertices. The mesh must have coordinates.
    pub fn curve(&self, cycle: &[Term<Edge>]) -> Result<Curve> {
        let complex = self.complex();
        let xyz = self.needed_coordinates("a curve")?;
        Curve::from_segments(memory::collect(complex.inner_edges(cycle)?.into_iter().map(|(edge, weight)| {
            let ends = complex.edges[edge as usize].map(|v| complex.vertex_ids[v as usize]);
            Segment { ends: ends.map(|v| xyz[v as usize]), names: ends.map(|v| v + complex.names.base), weight }
        }))?)
    }
}

/// Equal for equal points: adding zero turns −0 into 0.
fn key(p: Point) -> [u64; 3] {
    p.map(|x| (x + 0.0).to_bits())
}
