//! A balanced tree of trapezoids round the images of a curve's segments, to find those that may cross another's.
//!
//! Each trapezoid is turned the way its segments run and narrows as they converge, so long segments side by side stay
//! apart. It is padded by more than all rounding errors, so no pair whose exact images meet is missed.

use super::view::View;
use crate::geometry::Point;
use crate::runtime::error::Result;
use crate::runtime::memory;

type Image = [f64; 2];

#[derive(Clone, Copy)]
struct Stroke {
    middle: Image,
    half: Image,
    padding: f64,
    segment: usize,
}

/// In the frame of `axis`, the points (s, t) with s between the `ends` and t between the two `sides`.
#[derive(Clone, Copy)]
struct Trapezoid {
    axis: Image,
    ends: [f64; 2],
    sides: [Line; 2],
}

#[derive(Clone, Copy)]
struct Line {
    slope: f64,
    offset: f64,
}

impl Line {
    fn at(self, s: f64) -> f64 {
        self.offset + self.slope * s
    }
}

pub(super) struct Hulls {
    /// In pre-order. A node with `n` segments gives the first `n / 2` to its first child.
    nodes: Vec<Trapezoid>,
    /// The segment of each leaf.
    segments: Vec<usize>,
}

#[derive(Clone, Copy)]
struct HullNode {
    index: usize,
    first_leaf: usize,
    leaves: usize,
}

impl HullNode {
    fn children(self) -> [Self; 2] {
        let Self { index, first_leaf, leaves } = self;
        let left = self.leaves / 2;
        [
            Self { index: index + 1, first_leaf, leaves: left },
            Self { index: index + 2 * left, first_leaf: first_leaf + left, leaves: leaves - left },
        ]
    }
}

impl Hulls {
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
        let [a, b] = [self, other].map(|tree| HullNode { index: 0, first_leaf: 0, leaves: tree.segments.len() });
        if a.leaves == 0 || b.leaves == 0 { Ok(()) } else { self.descend(a, other, b, visit) }
    }

    /// The depth is at most that of both trees together, which is logarithmic.
    fn descend(
        &self,
        a: HullNode,
        other: &Self,
        b: HullNode,
        visit: &mut impl FnMut(usize, usize) -> Result<()>,
    ) -> Result<()> {
        let ours = &self.nodes[a.index];
        let theirs = &other.nodes[b.index];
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

impl Trapezoid {
    fn area(&self) -> f64 {
        let middle = 0.5 * (self.ends[0] + self.ends[1]);
        (self.ends[1] - self.ends[0]) * (self.sides[1].at(middle) - self.sides[0].at(middle))
    }

    /// True if the line through one of our four sides separates the two.
    fn has_side_towards(&self, other: &Self) -> bool {
        let turn = in_frame(other.axis, self.axis);
        let mut outside = [true; 4];
        for end in other.ends {
            for side in other.sides {
                let [s, t] = in_frame(turn, [end, side.at(end)]);
                outside[0] &= s < self.ends[0];
                outside[1] &= s > self.ends[1];
                outside[2] &= t < self.sides[0].at(s);
                outside[3] &= t > self.sides[1].at(s);
            }
        }
        outside.contains(&true)
    }
}

fn in_frame([cos, sin]: Image, [x, y]: Image) -> Image {
    [cos * x + sin * y, cos * y - sin * x]
}

/// Halves the strokes at each level, so the depth is logarithmic.
fn build(strokes: &mut [Stroke], nodes: &mut Vec<Trapezoid>) {
    let axis = main_direction(strokes);
    let mut low = [f64::MAX; 2];
    let mut high = [f64::MIN; 2];
    let mut travel = [0.0; 2];
    let mut padding = 0.0;
    for stroke in &*strokes {
        let middle = in_frame(axis, stroke.middle);
        let half = in_frame(axis, stroke.half).map(f64::abs);
        for i in 0..2 {
            low[i] = lesser(low[i], middle[i] - half[i]);
            high[i] = greater(high[i], middle[i] + half[i]);
            travel[i] += half[i] + stroke.padding;
        }
        padding = greater(padding, stroke.padding);
    }
    let size = [high[0] - low[0], high[1] - low[1]];
    // Short strokes are told apart well enough by their places along the axis, so a rectangle will do for them.
    let long = strokes.len() > 1 && travel[0] > 0.5 * size[0] + 0.01 * size[0] * strokes.len() as f64;
    let sides = [(-1.0, low[1]), (1.0, high[1])].map(|(sign, offset)| {
        let level = Line { slope: 0.0, offset };
        let side = if long { leaning(strokes, axis, 0.5 * (low[0] + high[0]), sign, level) } else { level };
        Line { offset: side.offset + 2.0 * sign * padding, ..side }
    });
    nodes.push(Trapezoid { axis, ends: [low[0] - padding, high[0] + padding], sides });
    if strokes.len() > 1 {
        // Split the strokes along the direction in which they overlap less: a path is cut across, a bundle of long
        // strokes lengthwise.
        let [x, y] = if size[0] / travel[0] >= size[1] / travel[1] { axis } else { [-axis[1], axis[0]] };
        let place = |stroke: &Stroke| x * stroke.middle[0] + y * stroke.middle[1];
        let left = strokes.len() / 2;
        strokes.select_nth_unstable_by(left, |a, b| place(a).total_cmp(&place(b)));
        let (first, second) = strokes.split_at_mut(left);
        build(first, nodes);
        build(second, nodes);
    }
}

/// A line with all strokes below it (`sign` 1) or above it (−1), and at `middle` no further out than `level`. It tries
/// the slope between the outermost point on each side of `middle`, and falls back on `level`.
fn leaning(strokes: &[Stroke], axis: Image, middle: f64, sign: f64, level: Line) -> Line {
    let points = || {
        strokes.iter().flat_map(|stroke| {
            let [s, t] = in_frame(axis, stroke.middle);
            let [ds, dt] = in_frame(axis, stroke.half);
            [[s - ds, sign * (t - dt)], [s + ds, sign * (t + dt)]]
        })
    };
    let mut outermost = [[middle, -1e300]; 2];
    points().for_each(|point| {
        let best = &mut outermost[usize::from(point[0] > middle)];
        if point[1] > best[1] {
            *best = point;
        }
    });
    let [run, rise] = [0, 1].map(|i| outermost[1][i] - outermost[0][i]);
    // The padding covers the rounding errors only for slopes below 1, so a steeper line is not used.
    if rise.abs() >= run {
        return level;
    }
    let slope = rise / run;
    let offset = points().fold(f64::MIN, |most, [s, t]| greater(most, t - slope * s));
    if offset + slope * middle < sign * level.offset {
        Line { slope: sign * slope, offset: sign * offset }
    } else {
        level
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
