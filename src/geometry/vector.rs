//! Points and vectors in space.

pub(crate) type Point = [f64; 3];

/// `a − b`.
#[inline]
pub(crate) fn difference(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

/// `from + times × direction`.
#[inline]
pub(crate) fn step(from: Point, times: f64, direction: Point) -> Point {
    [from[0] + times * direction[0], from[1] + times * direction[1], from[2] + times * direction[2]]
}

#[inline]
pub(crate) fn scaled(a: Point, times: f64) -> Point {
    [a[0] * times, a[1] * times, a[2] * times]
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

/// The largest absolute component: a length up to a factor of √3, and far quicker.
#[inline]
pub(crate) fn size(a: Point) -> f64 {
    a[0].abs().max(a[1].abs()).max(a[2].abs())
}

/// The vector of length 1 along `a`. For the zero vector it is NaN.
#[inline]
pub(crate) fn unit(a: Point) -> Point {
    let a = a.map(|x| x / size(a));
    scaled(a, dot(a, a).sqrt().recip())
}

/// The mean of some points.
pub(crate) fn mean(points: &[Point]) -> Point {
    points.iter().fold([0.0; 3], |sum, &point| step(sum, (points.len() as f64).recip(), point))
}

/// The normal of a triangle or quadrilateral, as long as its area. A warped one gets the area of its largest projection
/// on a plane.
pub(crate) fn area_vector(corners: &[Point]) -> Point {
    let [a, b] = [0, 1].map(|k| difference(corners[(k + 2) % corners.len()], corners[k]));
    cross(a, b).map(|x| x / 2.0)
}
