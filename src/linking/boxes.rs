//! A balanced tree of rectangles round the images of a curve's segments, to find those that may cross another's.
//!
//! Each rectangle is turned the way its segments run, so long slanted segments side by side stay apart. It is
//! padded by more than all rounding errors, so no pair whose exact images meet is missed.

use super::Point;
use super::view::View;
use crate::error::Result;
use crate::memory;

type Image = [f64; 2];

#[derive(Clone, Copy)]
struct Stroke {
    middle: Image,
    half: Image,
    padding: f64,
    segment: usize,
}

#[derive(Clone, Copy)]
struct Rectangle {
    centre: Image,
    /// The unit vector along the first side.
    axis: Image,
    half_sides: [f64; 2],
}

pub(super) struct Boxes {
    /// In pre-order. A node with `n` segments gives the first `n / 2` to its first child.
    nodes: Vec<Rectangle>,
    /// The segment of each leaf.
    segments: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Node {
    index: usize,
    first_leaf: usize,
    leaves: usize,
}

impl Node {
    fn children(self) -> [Self; 2] {
        let (Self { index, first_leaf, leaves }, left) = (self, self.leaves / 2);
        [
            Self { index: index + 1, first_leaf, leaves: left },
            Self { index: index + 2 * left, first_leaf: first_leaf + left, leaves: leaves - left },
        ]
    }
}

impl Boxes {
    /// `blur` is added to the padding.
    pub fn new(view: &View, segments: impl Iterator<Item = [Point; 2]>, blur: f64) -> Result<Self> {
        let mut strokes = memory::collect(segments.enumerate().map(|(segment, ends)| {
            let [(a, error_a), (b, error_b)] = ends.map(|p| view.image(p));
            Stroke {
                middle: [0.5 * (a[0] + b[0]), 0.5 * (a[1] + b[1])],
                half: [0.5 * (b[0] - a[0]), 0.5 * (b[1] - a[1])],
                padding: error_a.max(error_b) + blur,
                segment,
            }
        }))?;
        let mut nodes = memory::with_capacity(2 * strokes.len())?;
        if !strokes.is_empty() {
            build(&mut strokes, &mut nodes);
        }
        Ok(Self { nodes, segments: memory::collect(strokes.iter().map(|stroke| stroke.segment))? })
    }

    /// Visits, once each, the pairs of segments whose images may meet.
    pub fn near_pairs(&self, other: &Self, visit: &mut impl FnMut(usize, usize) -> Result<()>) -> Result<()> {
        let [a, b] = [self, other].map(|tree| Node { index: 0, first_leaf: 0, leaves: tree.segments.len() });
        if a.leaves == 0 || b.leaves == 0 { Ok(()) } else { self.descend(a, other, b, visit) }
    }

    /// The depth is at most that of both trees together, which is logarithmic.
    fn descend(
        &self,
        a: Node,
        other: &Self,
        b: Node,
        visit: &mut impl FnMut(usize, usize) -> Result<()>,
    ) -> Result<()> {
        let (ours, theirs) = (&self.nodes[a.index], &other.nodes[b.index]);
        if ours.has_side_towards(theirs) || theirs.has_side_towards(ours) {
            Ok(())
        } else if a.leaves == 1 && b.leaves == 1 {
            visit(self.segments[a.first_leaf], other.segments[b.first_leaf])
        } else if b.leaves == 1 || (a.leaves > 1 && ours.area() >= theirs.area()) {
            a.children().into_iter().try_for_each(|child| self.descend(child, other, b, visit))
        } else {
            b.children().into_iter().try_for_each(|child| self.descend(a, other, child, visit))
        }
    }
}

impl Rectangle {
    fn area(&self) -> f64 {
        self.half_sides[0] * self.half_sides[1]
    }

    /// True if the line through one of our sides separates the two.
    fn has_side_towards(&self, other: &Self) -> bool {
        let offset = in_frame(self.axis, [other.centre[0] - self.centre[0], other.centre[1] - self.centre[1]]);
        let [cos, sin] = in_frame(self.axis, other.axis).map(f64::abs);
        let [length, width] = other.half_sides;
        offset[0].abs() > self.half_sides[0] + cos * length + sin * width
            || offset[1].abs() > self.half_sides[1] + sin * length + cos * width
    }
}

fn in_frame([cos, sin]: Image, [x, y]: Image) -> Image {
    [cos * x + sin * y, cos * y - sin * x]
}

/// Halves the strokes at each level, so the depth is logarithmic.
fn build(strokes: &mut [Stroke], nodes: &mut Vec<Rectangle>) {
    let axis = main_direction(strokes);
    let (mut low, mut high, mut padding) = ([f64::MAX; 2], [f64::MIN; 2], 0.0);
    let mut travel = [0.0; 2];
    for stroke in &*strokes {
        let (middle, half) = (in_frame(axis, stroke.middle), in_frame(axis, stroke.half).map(f64::abs));
        for i in 0..2 {
            low[i] = lesser(low[i], middle[i] - half[i]);
            high[i] = greater(high[i], middle[i] + half[i]);
            travel[i] += half[i] + stroke.padding;
        }
        padding = greater(padding, stroke.padding);
    }
    let sides = [high[0] - low[0], high[1] - low[1]];
    let centre = in_frame([axis[0], -axis[1]], [0.5 * (low[0] + high[0]), 0.5 * (low[1] + high[1])]);
    nodes.push(Rectangle { centre, axis, half_sides: sides.map(|side| 0.5 * side + padding) });
    if strokes.len() > 1 {
        // Cut the side along which more strokes fit: a path is cut across, a bundle of long strokes lengthwise.
        let [x, y] = if sides[0] / travel[0] >= sides[1] / travel[1] { axis } else { [-axis[1], axis[0]] };
        let place = |stroke: &Stroke| x * stroke.middle[0] + y * stroke.middle[1];
        let left = strokes.len() / 2;
        strokes.select_nth_unstable_by(left, |a, b| place(a).total_cmp(&place(b)));
        let (first, second) = strokes.split_at_mut(left);
        build(first, nodes);
        build(second, nodes);
    }
}

/// A unit vector near the mean of the strokes' lines, in which long strokes count most.
fn main_direction(strokes: &[Stroke]) -> Image {
    // Squaring as complex numbers doubles angles, which makes opposite strokes agree.
    let longest = strokes.iter().fold(f64::MIN_POSITIVE, |most, s| greater(most, s.half[0].abs() + s.half[1].abs()));
    let shrink = 1.0 / longest;
    let (re, im) = strokes.iter().fold((0.0, 0.0), |(re, im), stroke| {
        let [x, y] = stroke.half.map(|v| v * shrink);
        (re + x * x - y * y, im + 2.0 * x * y)
    });
    let modulus = f64::sqrt(re * re + im * im);
    if modulus < 1e-30 {
        return [1.0, 0.0];
    }
    let [x, y] = if re >= 0.0 { [modulus + re, im] } else { [im, modulus - re] };
    let length = f64::sqrt(x * x + y * y);
    [x / length, y / length]
}

// One instruction each, unlike `f64::min` and `f64::max`, which look for NaN.
fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
