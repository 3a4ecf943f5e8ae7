//! Folds: two facets of different cells that share a vertex and face each other.

use super::space::{Facet, Space, normal};
use crate::algebra::rows::Rows;
use crate::algebra::sets::Marks;
use crate::geometry::{Point, difference, dot, size, step, unit};
use crate::runtime::error::Result;
use crate::runtime::memory::Grow;

/// Two normals with a cosine below this face each other.
const OPPOSITE: f64 = -0.9;
/// At a vertex with more facets than this, such as the pole of a sphere, each is compared with this many others.
const MOST_FACETS: usize = 256;

/// A fold as one of its two facets sees it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Fold {
    pub facet: Facet,
    pub vertex: u32,
    pub other: Facet,
    /// True if the two cells touch or overlap beside the vertex.
    pub touches: bool,
}

pub(super) struct Folds {
    /// Sorted. Each fold is listed for both its facets.
    pub folds: Vec<Fold>,
    /// True if the boundary doubles back with both cells on one side, so that one of them is inside out.
    pub has_doubled: bool,
}

/// A facet at one of its corners.
struct Wedge {
    facet: Facet,
    /// Points out, as the complex is oriented.
    normal: Point,
    /// A point on the facet half way between its two sides, and the length of the shorter side.
    middle: Point,
    length: f64,
    /// The cosine of half the angle between those sides.
    opening: f64,
}

impl Wedge {
    fn new(space: Space, facet: Facet, vertex: u32) -> Self {
        let corners = space.corners(facet.side.id());
        let sides = neighbours(&corners, vertex).map(|v| difference(space.point(v), space.point(vertex)));
        let middle = unit(step(unit(sides[0]), 1.0, unit(sides[1])));
        let normal = match corners.len() {
            2 => space.away_from(facet.cell, facet.side.id()),
            _ => normal(&space.points(&corners)).map(|x| facet.side.apply(x)),
        };
        Self { facet, normal, middle, length: size(sides[0]).min(size(sides[1])), opening: dot(middle, unit(sides[0])) }
    }

    /// True if the middle of the other lies between this one's sides, roughly.
    fn covers(&self, other: &Self) -> bool {
        dot(self.middle, other.middle) > OPPOSITE.abs() * self.opening
    }
}

/// The corners before and after a vertex of a facet. On an edge they are the same.
pub(super) fn neighbours(corners: &[u32], vertex: u32) -> [u32; 2] {
    let at = corners.iter().take_while(|&&v| v != vertex).count();
    [corners.len() - 1, 1].map(|ahead| corners[(at + ahead) % corners.len()])
}

/// The folds at the `sharp` vertices.
pub(super) fn find(space: Space, sharp: &Marks) -> Result<Folds> {
    let mut found = Folds { folds: Vec::new(), has_doubled: false };
    if sharp.is_empty() {
        return Ok(found);
    }
    let facets = space.facets()?;
    let mut corners = Vec::new();
    for (k, facet) in (0..).zip(&facets) {
        match space.complex.is_flat() {
            true => corners.try_extend(space.complex.edges[facet.side.index()].map(|v| (v, k)))?,
            false => corners
                .try_extend(space.complex.face_vertices(facet.side.id()).filter(|&v| sharp.has(v)).map(|v| (v, k)))?,
        }
    }
    let facets_at = Rows::group(space.complex.n_vertices(), || corners.iter().copied())?;
    let mut wedges = Vec::new();
    for vertex in sharp.iter() {
        wedges.clear();
        wedges
            .try_extend(facets_at.row(vertex).iter().map(|&k: &u32| Wedge::new(space, facets[k as usize], vertex)))?;
        for (k, one) in wedges.iter().enumerate() {
            for other in wedges[k + 1..].iter().take(MOST_FACETS) {
                if dot(one.normal, other.normal) < OPPOSITE && (one.covers(other) || other.covers(one)) {
                    found.add(space, vertex, [one, other])?;
                }
            }
        }
    }
    found.folds.sort_unstable();
    Ok(found)
}

impl Folds {
    fn add(&mut self, space: Space, vertex: u32, [one, other]: [&Wedge; 2]) -> Result<()> {
        if one.facet.cell == other.facet.cell {
            return Ok(());
        }
        let [own, theirs] = [one.facet, other.facet].map(|facet| space.away_from(facet.cell, facet.side.id()));
        if dot(own, theirs) > 0.0 {
            self.has_doubled = true;
            return Ok(());
        }
        // A short way from the vertex, the middle of one facet lies in the other's cell if they touch.
        let way = 0.25 * one.length.min(other.length) * one.opening.min(other.opening);
        let enters = |from: &Wedge, to: &Wedge| space.holds(to.facet.cell, step(space.point(vertex), way, from.middle));
        let touches = enters(one, other) || enters(other, one);
        let fold = |from: &Wedge, to: &Wedge| Fold { facet: from.facet, vertex, other: to.facet, touches };
        self.folds.try_extend([fold(one, other), fold(other, one)])
    }
}
