//! Walls whose two sides share their corners, but not their faces. Nobody means such a wall to be open: it is left by
//! a refinement, or by cells that split a quadrilateral in different ways.

use super::folds::{Fold, neighbours};
use super::space::{Facet, Space, TOLERANCE};
use crate::geometry::{cross, difference, dot, length, unit};
use crate::mesh::complex::Few;
use crate::runtime::error::Result;
use crate::runtime::memory::Grow;

/// On a curved wall, a half of an edge leaves it at an angle whose sine is below this.
const CURVED: f64 = 0.3;

/// A facet that another one covers in part.
#[derive(Clone, Copy)]
pub(crate) struct Misfit {
    pub facet: Facet,
    pub other: Facet,
    /// A vertex of the other facet that this one lacks.
    pub vertex: u32,
    pub flaw: Flaw,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Flaw {
    /// The vertex hangs on the facet's edge between these two.
    OnEdge([u32; 2]),
    /// It hangs inside the facet.
    OnFace,
    /// An edge at the vertex crosses the facet's edge between these two.
    Crosses([u32; 2]),
}

/// `folds` are sorted.
pub(super) fn find(space: Space, folds: &[Fold]) -> Result<Vec<Misfit>> {
    let mut misfits = Vec::new();
    for own in folds.chunk_by(|a, b| a.facet == b.facet) {
        let before = misfits.len();
        split_sides(space, own, &mut misfits)?;
        if misfits.len() == before && !space.complex.is_flat() && is_covered(space, own) {
            misfits.try_extend(split_face(space, own).or_else(|| crossed(space, own, folds)))?;
        }
    }
    Ok(misfits)
}

/// A shorter edge that runs along a side of a facet from one of its ends.
#[derive(Clone, Copy)]
struct PartialEdge {
    fold: Fold,
    /// Its other end.
    vertex: u32,
    /// Its length over the side's.
    share: f64,
    is_straight: bool,
}

impl PartialEdge {
    /// True if it is about a half, a quarter or a smaller such part of its side.
    fn is_dyadic(&self) -> bool {
        (self.share.log2() - self.share.log2().round()).abs() < 0.15
    }
}

/// The half of a side that starts at `from`, if there is one.
fn half(space: Space, own: &[Fold], from: u32, to: u32) -> Option<PartialEdge> {
    let side = difference(space.point(to), space.point(from));
    let corners = space.cell_corners(own[0].facet.cell);
    let edges = own
        .iter()
        .filter(|fold| fold.vertex == from)
        .flat_map(|&fold| neighbours(&space.corners(fold.other.side.id()), from).map(|vertex| (fold, vertex)));
    let halves = edges.filter(|edge| !corners.contains(&edge.1)).filter_map(|(fold, vertex)| {
        let edge = difference(space.point(vertex), space.point(from));
        let sine = length(cross(unit(edge), unit(side)));
        let share = length(edge) / length(side);
        let is_straight = sine <= 10.0 * TOLERANCE && fold.touches;
        let fits =
            dot(unit(edge), unit(side)) > 0.0 && sine <= CURVED && share < if is_straight { 0.999 } else { 0.75 };
        fits.then_some((sine, PartialEdge { fold, vertex, share, is_straight }))
    });
    halves.min_by(|a, b| a.0.total_cmp(&b.0)).map(|found| found.1)
}

/// Adds the sides of a facet that are split on the other side of the wall.
fn split_sides(space: Space, own: &[Fold], misfits: &mut Vec<Misfit>) -> Result<()> {
    let facet = own[0].facet;
    let corners = space.corners(facet.side.id());
    let sides = (0..if corners.len() == 2 { 1 } else { corners.len() }).filter_map(|k| {
        let ends = [corners[k], corners[(k + 1) % corners.len()]];
        Some((ends, [half(space, own, ends[0], ends[1])?, half(space, own, ends[1], ends[0])?]))
    });
    // An intended narrow slit may have one halved side by chance. So a curved wall counts only if it looks refined:
    // three or more sides are halved, or two opposite ones, each at a different vertex.
    let halved: Few<_> = sides.clone().filter(|side| side.1.iter().all(PartialEdge::is_dyadic)).collect();
    let is_own = |k: usize| {
        halved[..k].iter().all(|side| side.1.iter().all(|a| halved[k].1.iter().all(|b| a.vertex != b.vertex)))
    };
    let is_split_once = |[one, other]: [[u32; 2]; 2]| one.iter().all(|end| !other.contains(end));
    let is_curved_wall = (0..halved.len()).all(is_own)
        && (halved.len() >= 3 || halved.len() == 2 && is_split_once([halved[0].0, halved[1].0]));
    for (ends, [first, second]) in sides {
        let is_bisected = first.vertex == second.vertex && (first.share - second.share).abs() < 0.005;
        let is_curved_edge = corners.len() == 2 && (is_bisected || first.fold.touches && second.fold.touches);
        if first.is_straight && second.is_straight || is_curved_wall || is_curved_edge {
            let misfit = |half: PartialEdge| Misfit {
                facet,
                other: half.fold.other,
                vertex: half.vertex,
                flaw: Flaw::OnEdge(ends),
            };
            misfits.try_extend([first, second].map(misfit))?;
        }
    }
    Ok(())
}

/// True if a facet touches another at each of its corners.
fn is_covered(space: Space, own: &[Fold]) -> bool {
    let touches_at = |&v: &u32| own.iter().any(|fold| fold.vertex == v && fold.touches);
    own.first().is_some_and(|first| space.corners(first.facet.side.id()).iter().all(touches_at))
}

/// The misfit of a facet that has a smaller one inside it at each corner.
fn split_face(space: Space, own: &[Fold]) -> Option<Misfit> {
    let facet = own[0].facet;
    let corners = space.corners(facet.side.id());
    let inside_at = |corner: u32| {
        own.iter().filter(|fold| fold.vertex == corner && fold.touches).find_map(|fold| {
            let theirs = space.corners(fold.other.side.id());
            let vertex = *theirs.iter().find(|v| !corners.contains(v))?;
            let is_inside = theirs.iter().all(|&v| space.holds(facet.cell, space.point(v)));
            is_inside.then_some(Misfit { facet, other: fold.other, vertex, flaw: Flaw::OnFace })
        })
    };
    corners.iter().try_fold(None, |_, &corner| inside_at(corner).map(Some))?
}

/// The misfit of a covered facet with a covered one that reaches beyond it.
fn crossed(space: Space, own: &[Fold], all: &[Fold]) -> Option<Misfit> {
    let facet = own[0].facet;
    let corners = space.corners(facet.side.id());
    own.iter().filter(|fold| fold.touches).find_map(|fold| {
        let start = all.partition_point(|other| other.facet < fold.other);
        let theirs = &all[start..all.partition_point(|other| other.facet <= fold.other)];
        let shared = space.corners(fold.other.side.id());
        // Its edge from the shared vertex leaves this facet through the side opposite.
        let vertex = neighbours(&shared, fold.vertex).into_iter().find(|v| !corners.contains(v))?;
        let ends = neighbours(&corners, fold.vertex);
        let [way, left, right] =
            [vertex, ends[0], ends[1]].map(|v| unit(difference(space.point(v), space.point(fold.vertex))));
        let is_between = dot(cross(left, way), cross(way, right)) > TOLERANCE * TOLERANCE;
        let misfit = Misfit { facet, other: fold.other, vertex, flaw: Flaw::Crosses(ends) };
        (is_between && is_covered(space, theirs)).then_some(misfit)
    })
}
