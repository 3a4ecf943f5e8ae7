//! One quick pass over the facets, which tells where a closer look is needed. On a sound mesh that is almost nowhere.

use super::space::{Facet, Space, TOLERANCE, normal};
use crate::algebra::sets::Marks;
use crate::geometry::{Point, difference, dot, size};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};

/// A direction of length 1 along which no two vertices of a grid line up.
const SLANT: Point = [0.538_516_480_713_450_4, 0.663_324_958_071_08, 0.519_615_242_270_663_2];

pub(super) struct Survey {
    /// The vertices of the facets.
    pub vertices: Vec<u32>,
    /// Those at which two facets may face each other.
    pub sharp: Marks,
    /// True if two of them may lie at one place.
    pub has_twins: bool,
    /// True if the highest vertex along `SLANT` is on no facet. That is impossible unless cells overlap, as they do
    /// where periodic vertices were merged.
    pub misses_an_end: bool,
}

pub(super) fn survey(space: Space, facets: &[Facet]) -> Result<Survey> {
    let complex = space.complex;
    // For each vertex: the length of a side at it, and the half axes that the normals round it lean towards.
    let mut lengths = memory::zeros::<f64>(complex.n_vertices())?;
    let mut leanings = memory::zeros::<u8>(complex.n_vertices())?;
    let mut vertices = Vec::new();
    let mut note = |vertex: u32, length: f64, leaning: u8| {
        if leanings[vertex as usize] == 0 {
            lengths[vertex as usize] = length;
            vertices.try_push(vertex)?;
        }
        leanings[vertex as usize] |= leaning | IS_SEEN;
        Ok::<(), crate::runtime::error::Error>(())
    };
    for facet in facets {
        let corners = space.corners(facet.side.id());
        let mut points = [[0.0; 3]; 4];
        points.iter_mut().zip(&corners).for_each(|(point, &v)| *point = space.point(v));
        let outwards = match corners.len() {
            2 => space.away_from(facet.cell, facet.side.id()),
            n => normal(&points[..n]).map(|x| facet.side.apply(x)),
        };
        let length = size(difference(points[1], points[0])).max(size(difference(points[corners.len() - 1], points[1])));
        corners.iter().try_for_each(|&v| note(v, length, leaning(outwards)))?;
    }
    // An insulating sheet has a crack if its free edges touch.
    for (edge, _) in if complex.is_flat() { Vec::new() } else { complex.free_edges()? } {
        let ends = complex.edges[edge as usize];
        let length = size(difference(space.point(ends[0]), space.point(ends[1])));
        ends.iter().try_for_each(|&v| note(v, length, 0))?;
    }
    let is_sharp = |&v: &u32| leanings[v as usize] & leanings[v as usize] >> 3 & 7 != 0;
    let height = |v: u32| dot(space.point(v), SLANT);
    let top = vertices.iter().fold(f64::MIN, |top, &v| top.max(height(v)));
    Ok(Survey {
        sharp: Marks::new(complex.n_vertices(), vertices.iter().copied().filter(is_sharp))?,
        has_twins: has_twins(space, &vertices, &lengths)?,
        misses_an_end: (0..complex.n_vertices() as u32).any(|v| height(v) > top),
        vertices,
    })
}

const IS_SEEN: u8 = 1 << 6;

/// Bit `k` is set if a unit vector leans towards +`k`, and bit `k + 3` if towards −`k`. Of two vectors within 25° of
/// being opposite, one has a bit whose counterpart the other has.
#[inline]
fn leaning(normal: Point) -> u8 {
    (0..3).fold(0, |bits, k| bits | u8::from(normal[k] > 0.38) << k | u8::from(normal[k] < -0.38) << (k + 3))
}

/// Sorts the vertices along one direction, and compares those that come close in it.
fn has_twins(space: Space, vertices: &[u32], lengths: &[f64]) -> Result<bool> {
    let mut sorted = memory::collect(vertices.iter().map(|&v| (dot(space.point(v), SLANT), v)))?;
    sorted.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    // A side is at most 2√3 times as long as the estimate in `lengths`, hence the factor 4.
    let reach = |v: u32| 4.0 * TOLERANCE * lengths[v as usize];
    Ok(sorted.iter().enumerate().any(|(k, &(height, v))| {
        let mut near = sorted[k + 1..].iter().take_while(|other| other.0 - height <= reach(v));
        near.any(|&(_, w)| size(difference(space.point(v), space.point(w))) <= reach(v).min(reach(w)))
    }))
}
