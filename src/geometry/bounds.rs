//! Boxes along the axes.

use super::vector::{Point, difference, size};
use std::array::from_fn;

/// The least box round some points.
#[derive(Clone, Copy)]
pub(crate) struct Bounds {
    pub low: Point,
    pub high: Point,
}

impl Bounds {
    pub const EMPTY: Self = Self { low: [f64::MAX; 3], high: [f64::MIN; 3] };

    pub fn round(points: impl IntoIterator<Item = Point>) -> Self {
        points.into_iter().fold(Self::EMPTY, Self::with)
    }

    #[inline]
    pub fn with(self, point: Point) -> Self {
        Self { low: from_fn(|i| self.low[i].min(point[i])), high: from_fn(|i| self.high[i].max(point[i])) }
    }

    /// The longest side.
    pub fn extent(&self) -> f64 {
        if self.low[0] > self.high[0] { 0.0 } else { size(difference(self.high, self.low)) }
    }

    /// Wider on each side by a share of its extent.
    pub fn widened(&self, share: f64) -> Self {
        let margin = share * self.extent();
        Self { low: self.low.map(|x| x - margin), high: self.high.map(|x| x + margin) }
    }

    /// True if it touches the box between two corners.
    #[inline]
    pub fn meets(&self, low: Point, high: Point) -> bool {
        (0..3).all(|i| low[i] <= self.high[i] && self.low[i] <= high[i])
    }
}
