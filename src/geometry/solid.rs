//! A cell in space: how large it is, and which way its corners turn.

use super::{Point, Shape, cross, difference, dot};

/// Three edges count as flat if they span less than this share of the box with their lengths.
const FLAT: f64 = 1e-12;

/// A cell, moved and stretched to fill the unit box, so that no product overflows or underflows.
pub(crate) struct Solid {
    shape: Shape,
    corners: [Point; 8],
    /// By how much each axis was divided.
    scale: Point,
}

/// At how many corners of a cell the edges are right-handed, and at how many left-handed.
#[derive(Clone, Copy)]
pub(crate) struct CornerHands {
    pub right: u32,
    pub left: u32,
    /// The logarithm of the volume that the edges span, in the mean over the corners and up to a constant.
    pub log_volume: f64,
}

impl CornerHands {
    /// True if the corners that are not flat all have the same handedness, and there is at least one.
    pub fn agree(self) -> bool {
        (self.right == 0) != (self.left == 0)
    }
}

impl Solid {
    /// `point` gives the corners in Gmsh's order.
    pub fn new(shape: Shape, point: impl Fn(usize) -> Point) -> Self {
        let mut corners = [[0.0; 3]; 8];
        let half = |k| point(k).map(|x| x / 2.0);
        (1..shape.corners()).for_each(|k| corners[k] = difference(half(k), half(0)));
        let scale = [0, 1, 2].map(|i| corners.iter().fold(f64::MIN_POSITIVE, |most, point| most.max(point[i].abs())));
        corners.iter_mut().for_each(|point| *point = [0, 1, 2].map(|i| point[i] / scale[i]));
        Self { shape, corners, scale }
    }

    fn edge(&self, from: usize, to: u8) -> Point {
        difference(self.corners[usize::from(to)], self.corners[from])
    }

    /// Counts the right-handed and left-handed corners, apart from a pyramid's apex. A tetrahedron's four corners
    /// always agree, so only one is counted.
    pub fn turns(&self) -> CornerHands {
        let mut right = 0u32;
        let mut left = 0;
        let mut sum = 0.0;
        for k in 0..if self.shape == Shape::Tetrahedron { 1 } else { self.shape.corners() } {
            let &[face, second, third] = self.shape.angles(k) else { continue };
            let inward = if second.next == face.previous { third.next } else { second.next };
            let [a, b, c] = [face.previous, face.next, inward].map(|to| self.edge(k, to));
            let volume = dot(cross(a, b), c);
            if volume * volume > FLAT * FLAT * dot(a, a) * dot(b, b) * dot(c, c) {
                *if volume > 0.0 { &mut right } else { &mut left } += 1;
                sum += volume.abs();
            }
        }
        let mean = (sum / f64::from((right + left).max(1))).max(f64::MIN_POSITIVE);
        CornerHands { right, left, log_volume: self.scale.iter().map(|x| x.ln()).sum::<f64>() + mean.ln() }
    }

    /// The mean logarithm of the lengths of the edges, up to a constant. In it a thin cell's short edges count as
    /// much as its long ones.
    pub fn log_length(&self) -> f64 {
        let largest = self.scale.into_iter().fold(0.0, f64::max);
        let edges = self.shape.edges().iter().map(|&[from, to]| self.edge(from.into(), to));
        let edges = edges.map(|edge| [0, 1, 2].map(|i| edge[i] * (self.scale[i] / largest)));
        let squares = edges.map(|edge| dot(edge, edge)).product::<f64>().max(f64::MIN_POSITIVE);
        largest.ln() + squares.ln() / (2 * self.shape.edges().len()) as f64
    }
}
