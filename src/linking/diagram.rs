//! The linking number of two projected curves: the signed count of the places where the first passes over the second.
//!
//! Every decision is an exact sign. Points that were rounded carry a bound on their error, and two curves are
//! counted only if they stay apart under every such error, so the count is also that of the unrounded curves.

use super::curve::{Curve, Segment};
use super::exact::{area, turn, volume};
use super::hulls::Hulls;
use super::view::{View, rounding};
use crate::geometry::{Point, cross, difference, dot};
use crate::runtime::error::{Error, Result, fail, unsupported};

/// A curve as seen in a view. Only diagrams of the same view can be linked.
pub(crate) struct Diagram<'a> {
    view: &'a View,
    segments: &'a [Segment],
    hulls: Hulls,
    blur: f64,
}

impl<'a> Diagram<'a> {
    pub fn new(view: &'a View, curve: &'a Curve) -> Result<Self> {
        let blur = view.scaled_blur(curve.blur);
        Ok(Self { view, segments: &curve.segments, hulls: Hulls::new(view, curve.ends(), blur)?, blur })
    }

    pub fn link(&self, other: &Self) -> Result<i64> {
        let eye = self.view.eye();
        let blur = self.blur + other.blur;
        let mut sum = 0i128;
        self.hulls.near_pairs(&other.hulls, &mut |i, j| {
            let ours = &self.segments[i];
            let theirs = &other.segments[j];
            let [a, b] = ours.ends;
            let [c, d] = theirs.ends;
            if blur > 0.0 && !stay_apart([a, b, c, d].map(|p| self.view.scaled(p)), blur) {
                return Err(unsupported!(
                    Cells,
                    "near {c:?} the mesh touches itself, or has a cell so flat that rounded barycentres could change \
                     a linking number"
                ));
            }
            let twist = volume(a, b, c, d);
            if twist == 0 && coplanar_segments_meet(a, b, c, d) {
                let [p, q] = ours.names;
                let [r, s] = theirs.names;
                fail!(
                    Argument,
                    "the curves touch, so they have no linking number: the first one's segment between points {p} \
                     and {q} meets the second one's between points {r} and {s}"
                );
            }
            if twist != 0 && passes_over([a, b, c, d], eye, twist) {
                let term = i128::from(twist) * i128::from(ours.weight) * i128::from(theirs.weight);
                sum = sum.checked_add(term).ok_or(Error::OVERFLOW)?;
            }
            Ok(())
        })?;
        sum.try_into().map_err(|_| Error::OVERFLOW)
    }
}

/// True if the images of two skew segments cross with ab nearer to the viewer. The crossing's sign is then `twist`.
fn passes_over([a, b, c, d]: [Point; 4], eye: Point, twist: i32) -> bool {
    turn(a, b, d, eye) == twist
        && turn(a, b, c, eye) == -twist
        && turn(c, d, a, eye) == twist
        && turn(c, d, b, eye) == -twist
}

/// Two segments in one plane meet if their projections on all three coordinate planes do, because at least one of these
/// projections is one-to-one on that plane.
fn coplanar_segments_meet(a: Point, b: Point, c: Point, d: Point) -> bool {
    (0..3).all(|i| a[i].min(b[i]) <= c[i].max(d[i]) && c[i].min(d[i]) <= a[i].max(b[i]))
        && (0..3).all(|i| area(a, b, c, i) * area(a, b, d, i) <= 0 && area(c, d, a, i) * area(c, d, b, i) <= 0)
}

/// True if some slab thicker than `blur` lies between ab and cd. Its normal is guessed; only the gap must be right.
fn stay_apart(points @ [a, b, c, d]: [Point; 4], blur: f64) -> bool {
    let margin = blur + points.into_iter().map(rounding).sum::<f64>();
    let separates = |normal: Point| {
        let size = normal.iter().fold(f64::MIN_POSITIVE, |most, x| x.abs().max(most));
        let [a, b, c, d] = points.map(|p| dot(p, normal.map(|x| x / size)));
        a.min(b) - c.max(d) > margin || c.min(d) - a.max(b) > margin
    };
    separates(cross(difference(b, a), difference(d, c)))
        || [(a, c, d), (b, c, d), (c, a, b), (d, a, b)].into_iter().any(|(p, from, to)| {
            let offset = difference(p, from);
            let along = difference(to, from);
            let square = dot(along, along).max(f64::MIN_POSITIVE);
            let foot = dot(offset, along).clamp(0.0, square) / square;
            separates(difference(offset, along.map(|x| foot * x)))
        })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linking::linking_number;
    use crate::runtime::memory::mix;

    /// The usual oblique view hardly ever gives a tie. So this looks along the lines of a grid, where ties are common.
    #[test]
    fn ties_are_broken_alike_for_all_pairs() {
        let mut linked = 0;
        for seed in 0..4000 {
            let point = |k: u64| [0, 1, 2].map(|i| (mix(mix(seed) + 3 * k + i) % 7) as f64);
            let [first, second] = [0, 5].map(|k| Curve::polygon(&[0, 1, 2, 3, 4].map(|i| point(k + i))).unwrap());
            let Ok(expected) = linking_number(&first, &second) else { continue };
            for eye in [[0.0, 0.0, 1.0], [-1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [1.0, -1.0, 1.0]] {
                let pairs = first.segments.iter().flat_map(|a| second.segments.iter().map(move |b| (a, b)));
                let crossings = pairs.map(|(ours, theirs)| {
                    let [a, b] = ours.ends;
                    let [c, d] = theirs.ends;
                    let twist = volume(a, b, c, d);
                    i64::from(twist * i32::from(passes_over([a, b, c, d], eye, twist))) * ours.weight * theirs.weight
                });
                assert_eq!(crossings.sum::<i64>(), expected);
            }
            linked += usize::from(expected != 0);
        }
        assert!(linked > 100, "{linked}");
    }
}
