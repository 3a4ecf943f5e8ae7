//! One quick pass over the facets, which tells where a closer look is needed. On a sound mesh that is almost nowhere.

use super::space::{Space, TOLERANCE};
use crate::algebra::rows::Rows;
use crate::algebra::sets::Marks;
use crate::geometry::{Point, cross, difference, dot, scaled, size};
use crate::runtime::error::Result;
use crate::runtime::memory;

/// A direction of length 1 along which no two vertices of a grid line up.
const SLANT: Point = [0.538_516_480_713_450_4, 0.663_324_958_071_08, 0.519_615_242_270_663_2];

pub(super) struct Survey {
    /// The vertices of the facets.
    pub vertices: Vec<u32>,
    /// Those at which two facets may face each other.
    pub sharp: Marks,
    /// True if two of them may lie at one place.
    pub has_twins: bool,
    /// The greatest of their [`height`]s.
    pub top: f64,
}

pub(super) fn height(point: Point) -> f64 {
    dot(point, SLANT)
}

pub(super) fn survey(space: Space) -> Result<Survey> {
    let complex = space.complex;
    // For each vertex: the length of a side at it, and the half axes that the normals round it lean towards.
    let mut lengths = memory::zeros::<f64>(complex.n_vertices())?;
    let mut leanings = memory::zeros::<u8>(complex.n_vertices())?;
    let mut note = |vertices: &[u32], length: f64, leaning: u8| {
        for &vertex in vertices {
            lengths[vertex as usize] = length;
            leanings[vertex as usize] |= leaning | IS_SEEN;
        }
    };
    complex.boundary_faces().for_each(|face| {
        let edges = complex.face_edges.row(face.id());
        // A triangle repeats its first corner as the fourth.
        let corners = [0, 1, 2, if edges.len() == 4 { 3 } else { 0 }].map(|k| complex.tail(edges[k]));
        let one = difference(space.point(corners[2]), space.point(corners[0]));
        let other = difference(space.point(corners[3]), space.point(corners[1]));
        let length = size(one).max(size(other));
        note(&corners, length, leaning(cross(scaled(one, face.apply(length.recip())), scaled(other, length.recip()))));
    });
    // In 2D the facets are edges. In 3D, an insulating sheet has a crack if its free edges touch.
    for (edge, cell) in complex.free_edges()? {
        let ends = complex.edges[edge as usize];
        let length = size(difference(space.point(ends[0]), space.point(ends[1])));
        note(&ends, length, if complex.is_flat() { leaning(space.away_from(cell, edge)) } else { 0 });
    }
    let vertices = memory::collect((0..).zip(&leanings).filter(|vertex| *vertex.1 != 0).map(|vertex| vertex.0))?;
    let heights = memory::collect(vertices.iter().map(|&v| height(space.point(v))))?;
    let top = heights.iter().copied().fold(f64::MIN, f64::max);
    let is_sharp = |&v: &u32| leanings[v as usize] & leanings[v as usize] >> 3 & 7 != 0;
    Ok(Survey {
        sharp: Marks::new(complex.n_vertices(), vertices.iter().copied().filter(is_sharp))?,
        has_twins: has_twins(space, &sorted(&vertices, &heights, top)?, &lengths),
        top,
        vertices,
    })
}

const IS_SEEN: u8 = 1 << 6;

/// Bit `k` is set if a vector leans towards +`k`, and bit `k + 3` if towards −`k`. Of two vectors within 25° of
/// being opposite, one has a bit whose counterpart the other has.
#[inline]
fn leaning(normal: Point) -> u8 {
    let least = 0.38 * dot(normal, normal).sqrt();
    (0..3).fold(0, |bits, k| bits | u8::from(normal[k] > least) << k | u8::from(normal[k] < -least) << (k + 3))
}

/// The vertices after their heights, ascending. They are dealt into bands of equal height first, which leaves little to
/// sort.
fn sorted(vertices: &[u32], heights: &[f64], top: f64) -> Result<Vec<(f64, u32)>> {
    let n_bands = 1 + vertices.len() / 4;
    let bottom = heights.iter().copied().fold(top, f64::min);
    let per_height = n_bands as f64 / (top - bottom);
    let band = |height: f64| (((height - bottom) * per_height) as usize).min(n_bands - 1) as u32;
    let mut bands = Rows::group(n_bands, || (0..).zip(heights).map(|(k, &height)| (band(height), k)))?;
    for band in 0..n_bands as u32 {
        bands.row_mut(band).sort_unstable_by(|&a: &u32, &b| heights[a as usize].total_cmp(&heights[b as usize]));
    }
    memory::collect(bands.items.iter().map(|&k| (heights[k as usize], vertices[k as usize])))
}

/// Compares the `sorted` vertices that come close in height.
fn has_twins(space: Space, sorted: &[(f64, u32)], lengths: &[f64]) -> bool {
    // A side is at most 2√3 times as long as the length that stands for it.
    let reach = |v: u32| 4.0 * TOLERANCE * lengths[v as usize];
    sorted.iter().enumerate().any(|(k, &(height, v))| {
        let mut near = sorted[k + 1..].iter().take_while(|other| other.0 - height <= reach(v));
        near.any(|&(_, w)| size(difference(space.point(v), space.point(w))) <= reach(v).min(reach(w)))
    })
}
