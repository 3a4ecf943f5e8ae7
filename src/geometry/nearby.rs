//! A balanced tree of boxes round points, from which a search takes points out.
//!
//! It is split at medians, so its depth is logarithmic however the points are graded. A point that has been taken
//! costs nothing more, so heaps of equal points stay cheap.

use super::vector::Point;
use crate::runtime::error::Result;
use crate::runtime::memory;

const LEAF: usize = 8;

#[derive(Clone, Copy, Default)]
struct BoxNode {
    low: Point,
    high: Point,
    /// The points not yet taken. A leaf keeps them at its front.
    left: usize,
}

pub(crate) struct Nearby {
    /// Node `k` has the children `2k` and `2k + 1`, with half of its points each.
    nodes: Vec<BoxNode>,
    points: Vec<(Point, u32)>,
}

impl Nearby {
    pub fn new(mut points: Vec<(Point, u32)>) -> Result<Self> {
        let mut nodes = memory::filled(2 * points.len().div_ceil(LEAF).next_power_of_two(), BoxNode::default())?;
        build(&mut nodes, 1, &mut points);
        Ok(Self { nodes, points })
    }

    /// Offers `take` the points in all boxes that `meets` accepts by their lowest and highest corners, and removes
    /// those for which it returns true.
    pub fn take(&mut self, meets: impl Fn(Point, Point) -> bool, mut take: impl FnMut(Point, u32) -> bool) {
        search(&mut self.nodes, 1, &mut self.points, &meets, &mut take);
    }

    /// Shows `visit` the points in all boxes that `meets` accepts, if it accepts the points too.
    pub fn visit(&mut self, meets: impl Fn(Point, Point) -> bool, mut visit: impl FnMut(Point, u32)) {
        self.take(&meets, |point, number| {
            if meets(point, point) {
                visit(point, number);
            }
            false
        });
    }
}

fn build(nodes: &mut [BoxNode], k: usize, points: &mut [(Point, u32)]) {
    let mut low = [f64::MAX; 3];
    let mut high = [f64::MIN; 3];
    for (point, _) in &*points {
        (0..3).for_each(|i| (low[i], high[i]) = (low[i].min(point[i]), high[i].max(point[i])));
    }
    nodes[k] = BoxNode { low, high, left: points.len() };
    if points.len() > LEAF {
        let axis = (1..3).fold(0, |best, i| if high[i] - low[i] > high[best] - low[best] { i } else { best });
        let half = points.len() / 2;
        points.select_nth_unstable_by(half, |a, b| a.0[axis].total_cmp(&b.0[axis]));
        build(nodes, 2 * k, &mut points[..half]);
        build(nodes, 2 * k + 1, &mut points[half..]);
    }
}

fn search(
    nodes: &mut [BoxNode],
    k: usize,
    points: &mut [(Point, u32)],
    meets: &impl Fn(Point, Point) -> bool,
    take: &mut impl FnMut(Point, u32) -> bool,
) {
    if nodes[k].left == 0 || !meets(nodes[k].low, nodes[k].high) {
        return;
    }
    if points.len() > LEAF {
        let (first, second) = points.split_at_mut(points.len() / 2);
        search(nodes, 2 * k, first, meets, take);
        search(nodes, 2 * k + 1, second, meets, take);
        nodes[k].left = nodes[2 * k].left + nodes[2 * k + 1].left;
        return;
    }
    for i in (0..nodes[k].left).rev() {
        if take(points[i].0, points[i].1) {
            nodes[k].left -= 1;
            points.swap(i, nodes[k].left);
        }
    }
}
