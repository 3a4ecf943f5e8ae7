//! Points and vectors in space.

use std::array::from_fn;

pub(crate) type Point = [f64; 3];

/// `a − b`.
#[inline]
pub(crate) fn difference(a: Point, b: Point) -> Point {
    from_fn(|i| a[i] - b[i])
}

/// `from + times × direction`.
#[inline]
pub(crate) fn step(from: Point, times: f64, direction: Point) -> Point {
    from_fn(|i| from[i] + times * direction[i])
}

#[inline]
pub(crate) fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

#[inline]
pub(crate) fn cross(a: Point, b: Point) -> Point {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/// The length, without overflow or underflow in the squares.
#[inline]
pub(crate) fn length(a: Point) -> f64 {
    a[0].hypot(a[1]).hypot(a[2])
}
