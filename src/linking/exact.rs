//! Exact signs of determinants, for all finite coordinates.
//!
//! The adaptive predicates of `robust` are exact while no product leaves the range of `f64`. Beyond that range
//! the determinant is summed in a fixed-point number wide enough for any product of three `f64`.

use crate::geometry::Point;

/// The sign of det(b − a, c − a, d − a), which is positive for a right-handed tetrahedron.
pub(crate) fn volume(a: Point, b: Point, c: Point, d: Point) -> i32 {
    if [a, b, c, d].as_flattened().iter().all(moderate) {
        let [a, b, c, d] = [a, b, c, d].map(|[x, y, z]| robust::Coord3D { x, y, z });
        return -sign(robust::orient3d(a, b, c, d));
    }
    sum_of_determinants(&[[b, c, d], [c, a, d], [a, b, d], [b, a, c]])
}

/// The sign of one component of (b − a) × (c − a).
pub(super) fn area(a: Point, b: Point, c: Point, axis: usize) -> i32 {
    if [a, b, c].as_flattened().iter().all(moderate) {
        let [a, b, c] = [a, b, c].map(|p| robust::Coord { x: p[(axis + 1) % 3], y: p[(axis + 2) % 3] });
        return sign(robust::orient2d(a, b, c));
    }
    let mut unit = [0.0; 3];
    unit[axis] = 1.0;
    sum_of_determinants(&[[a, b, unit], [b, c, unit], [c, a, unit]])
}

/// The sign of det(b − a, c − a, eye + (ε, ε², ε³)) as ε → 0. The tie-break is a true direction of view, the same
/// for all triples, so the answers fit together. It is zero only for three points on a line.
pub(super) fn turn(a: Point, b: Point, c: Point, eye: Point) -> i32 {
    if [a, b, c, eye].as_flattened().iter().all(moderate) {
        let mut value = 0.0;
        let mut size = 0.0;
        for (i, j, k) in [(0, 1, 2), (1, 2, 0), (2, 0, 1)] {
            let left = (b[j] - a[j]) * (c[k] - a[k]);
            let right = (b[k] - a[k]) * (c[j] - a[j]);
            value += eye[i] * (left - right);
            size += eye[i].abs() * (left.abs() + right.abs());
        }
        if value.abs() > 8.0 * f64::EPSILON * size {
            return sign(value);
        }
    }
    match sum_of_determinants(&[[a, b, eye], [b, c, eye], [c, a, eye]]) {
        0 => (0..3).map(|axis| area(a, b, c, axis)).find(|&side| side != 0).unwrap_or(0),
        side => side,
    }
}

/// True if products of three such numbers, and their rounding errors, neither overflow nor underflow.
fn moderate(x: &f64) -> bool {
    *x == 0.0 || (1e-60..1e60).contains(&x.abs())
}

fn sign(x: f64) -> i32 {
    i32::from(x > 0.0) - i32::from(x < 0.0)
}

fn sum_of_determinants(matrices: &[[Point; 3]]) -> i32 {
    let mut sum = WideSum([0; DIGITS]);
    for [p, q, r] in matrices {
        for (i, j, k) in [(0, 1, 2), (1, 2, 0), (2, 0, 1)] {
            sum.add_product([p[i], q[j], r[k]]);
            sum.add_product([-p[i], q[k], r[j]]);
        }
    }
    sum.sign()
}

/// The digits of a `WideSum`: enough for the sum of three exponents of up to 2046, and for the three further digits
/// that `add_product` writes to.
const DIGITS: usize = 3 * 2046 / 32 + 4;

/// A number in base 2³² whose carries are put off until the end.
struct WideSum([i128; DIGITS]);

impl WideSum {
    fn add_product(&mut self, factors: [f64; 3]) {
        let [(x, ex), (y, ey), (z, ez)] = factors.map(mantissa_and_exponent);
        let digit = (ex + ey + ez) / 32;
        let shift = (ex + ey + ez) % 32;
        let pair = x * y;
        let third = z << shift;
        // The pair has 106 bits and the third factor 84, so they are multiplied in parts.
        for (i, part) in [pair & 0xFFFF_FFFF, (pair >> 32) & 0xFFFF_FFFF].into_iter().enumerate() {
            self.0[digit + i] += part * third;
        }
        let top = pair >> 64;
        self.0[digit + 2] += top * (third & 0xFFFF_FFFF);
        self.0[digit + 3] += top * (third >> 32);
    }

    fn sign(&self) -> i32 {
        let mut carry = 0;
        let mut rest = 0;
        for digit in self.0 {
            rest |= (carry + digit) & 0xFFFF_FFFF;
            carry = (carry + digit) >> 32;
        }
        if carry == 0 { i32::from(rest != 0) } else { carry.signum() as i32 }
    }
}

/// `x` is the mantissa times two to the exponent, up to a factor that is the same for all numbers.
fn mantissa_and_exponent(x: f64) -> (i128, usize) {
    let exponent = (x.to_bits() >> 52 & 0x7FF) as usize;
    let mantissa = i128::from(x.to_bits() & ((1 << 52) - 1)) | i128::from(exponent > 0) << 52;
    (if x < 0.0 { -mantissa } else { mantissa }, exponent.max(1))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::memory::mix;

    /// Scaling an axis by a power of two changes no sign, but takes the wide sum instead of `robust`.
    #[test]
    fn the_wide_sum_agrees_with_the_adaptive_predicates() {
        let mut seen = [0; 3];
        for seed in 0..20_000 {
            let number = |i: usize| (mix(mix(seed) + i as u64) % 5) as f64 * 0.1 - 0.2;
            let points: [Point; 4] = std::array::from_fn(|p| std::array::from_fn(|i| number(3 * p + i)));
            let scale = [[1023, 1023, 1023], [-960, 1000, 3], [-960, -960, -960]][seed as usize % 3];
            let [a, b, c, d] = points;
            let [p, q, r, s] = points.map(|p| std::array::from_fn(|i| p[i] * 2f64.powi(scale[i])));
            assert_eq!(volume(p, q, r, s), volume(a, b, c, d));
            assert_eq!(area(p, q, r, 1), area(a, b, c, 1));
            assert_eq!(turn(p, q, r, s), turn(a, b, c, d));
            seen[(volume(a, b, c, d) + 1) as usize] += 1;
        }
        assert!(seen.iter().all(|&count| count > 100));
    }

    #[test]
    fn the_largest_and_the_least_numbers_mix() {
        let huge = f64::MAX;
        let tiny = 5e-324;
        assert_eq!(volume([-huge; 3], [huge, -huge, -huge], [-huge, huge, -huge], [huge; 3]), 1);
        assert_eq!(volume([0.0; 3], [huge, 0.0, 0.0], [0.0, huge, 0.0], [huge, huge, -tiny]), -1);
    }

    #[test]
    fn a_triangle_seen_edge_on_has_a_side() {
        let a = [0.0; 3];
        let b = [1.0, 0.0, 0.0];
        let c = [0.0, 0.0, 1.0];
        let eye = [0.0, 0.0, 1.0];
        assert_eq!([turn(a, b, c, eye), turn(b, c, a, eye), turn(b, a, c, eye)], [-1, -1, 1]);
    }
}
