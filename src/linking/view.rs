//! The direction in which curves are projected, and rounded images that only serve to rule pairs out.
//!
//! The direction is oblique, so that the lines and planes of a grid do not fall on each other, and it is stretched
//! with the axes, so that the unit of each does not matter. No result depends on it.

use crate::geometry::Point;

/// The direction of view after scaling is (`SLANT[0]`, `SLANT[1]`, 1).
const SLANT: [f64; 2] = [0.371_903_648_217_5, 0.583_120_947_736_1];

pub(crate) struct View {
    origin: Point,
    /// Powers of two near the reciprocal of a segment's mean extent along each axis.
    scale: Point,
}

impl View {
    /// A view for curves in the region of these segments.
    pub fn new(segments: impl Iterator<Item = [Point; 2]>) -> Self {
        let mut low = [f64::MAX; 3];
        let mut high = [f64::MIN; 3];
        let mut travel = [0.0; 3];
        let mut count = 0.0;
        for [a, b] in segments {
            count += 1.0;
            for i in 0..3 {
                low[i] = low[i].min(a[i]).min(b[i]);
                high[i] = high[i].max(a[i]).max(b[i]);
                travel[i] += ((0.5 * a[i] - 0.5 * b[i]).abs() - travel[i]) / count;
            }
        }
        // Moving the nearest corner of the bounding box to zero never makes a coordinate larger.
        let origin = std::array::from_fn(|i| low[i].max(0.0).min(high[i]));
        let scale = std::array::from_fn(|i| {
            let reach = 0.5 * high[i] - 0.5 * low[i];
            let unit = travel[i].max(reach * 1e-60).clamp(1e-300, 1e300);
            1.0 / f64::from_bits(unit.to_bits() & (0x7FF << 52))
        });
        Self { origin, scale }
    }

    /// The exact direction towards the viewer.
    pub(super) fn eye(&self) -> Point {
        [SLANT[0] / self.scale[0], SLANT[1] / self.scale[1], 1.0 / self.scale[2]]
    }

    /// The point in units in which nothing overflows.
    pub(super) fn scaled(&self, p: Point) -> Point {
        std::array::from_fn(|i| (p[i] - self.origin[i]) * self.scale[i])
    }

    /// A bound, in scaled units, on how far `blur` moves a point or its image.
    pub(super) fn scaled_blur(&self, blur: Point) -> f64 {
        2.0 * (0..3).map(|i| blur[i] * self.scale[i]).sum::<f64>()
    }

    /// The image of a point, and its [`rounding`].
    pub(super) fn image(&self, p: Point) -> ([f64; 2], f64) {
        let [x, y, z] = self.scaled(p);
        ([x - SLANT[0] * z, y - SLANT[1] * z], rounding([x, y, z]))
    }
}

/// A generous bound on the error of the few sums and products, with factors up to one, made from a scaled point.
pub(super) fn rounding([x, y, z]: Point) -> f64 {
    256.0 * f64::EPSILON * (x.abs() + y.abs() + z.abs()) + f64::MIN_POSITIVE
}
