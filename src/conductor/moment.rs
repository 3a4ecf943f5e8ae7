//! The magnetic moment of a current, or the way between its terminals.

use super::direction::{Direction, DirectionKind};
use crate::geometry::{Point, cross, difference, dot, step};
use crate::mesh::Few;
use crate::runtime::error::Result;
use crate::team::Team;

/// A moment below this share of what the same current would give in one flat turn counts as none.
const LEAST_MOMENT: f64 = 0.01;
/// Terminals whose centres are closer than this share of their spread count as lying at one place.
const LEAST_DISTANCE: f64 = 0.05;

/// Sums over a current without sources.
#[derive(Default)]
pub(super) struct Moments {
    moment: Point,
    /// What the moment would be in one flat turn.
    turn: f64,
    /// For the terminals where the current enters and where it leaves: the sums of flux × 1, × x and × |x|².
    ends: [(f64, Point, f64); 2],
}

impl Moments {
    /// Adds a cell. `gates` gives for each of its faces the centre, the flux out through it, and whether it is a
    /// terminal.
    pub fn add(&mut self, centre: Point, gates: impl Iterator<Item = (Point, f64, bool)>) {
        let mut element = [0.0; 3];
        for (place, flux, is_terminal) in gates {
            element = step(element, flux, difference(place, centre));
            if is_terminal {
                let end = &mut self.ends[usize::from(flux > 0.0)];
                let flux = flux.abs();
                *end = (end.0 + flux, step(end.1, flux, place), end.2 + flux * dot(place, place));
            }
        }
        self.moment = step(self.moment, 1.0, cross(centre, element));
        self.turn += (dot(centre, centre) * dot(element, element)).sqrt();
    }

    /// As [`Direction::signed`], for the cells of all ranks.
    pub fn direction(mut self, wanted: Point, team: Team) -> Result<(Direction, bool)> {
        team.sum_reals(&mut self.moment)?;
        [self.turn] = team.sums([self.turn])?;
        for (flux, first, second) in &mut self.ends {
            team.sum_reals(first)?;
            [*flux, *second] = team.sums([*flux, *second])?;
        }
        Ok(self.own_direction(wanted))
    }

    fn own_direction(&self, wanted: Point) -> (Direction, bool) {
        let by_moment = |moment| Direction::signed(DirectionKind::Moment, moment, LEAST_MOMENT * self.turn, wanted);
        let ends = self.ends;
        if !(ends[0].0 > 0.0 && ends[1].0 > 0.0) {
            return by_moment(self.moment);
        }
        let [from, to] = ends.map(|(flux, sum, _)| sum.map(|x| x / flux));
        let spread = ends[0].2 / ends[0].0 - dot(from, from) + ends[1].2 / ends[1].0 - dot(to, to);
        let least = (LEAST_DISTANCE * spread.max(0.0).sqrt()).max(1e-9);
        let by_way = Direction::signed(DirectionKind::Terminals, difference(to, from), least, wanted);
        if by_way.0.is_fixed() || wanted == [0.0; 3] {
            return by_way;
        }
        // The caller's vector is nearly perpendicular to the line between the terminals. So compare it with the
        // magnetic moment instead, after closing the coil by a straight line from one terminal to the other.
        let closed = by_moment(step(self.moment, ends[0].0, cross(to, from)));
        if closed.0.is_fixed() { closed } else { by_way }
    }
}

/// Measures from the middle of some points, and in units of their extent.
pub(super) struct Unit {
    origin: Point,
    extent: f64,
}

impl Unit {
    /// Round the points of all ranks.
    pub fn round(points: impl Iterator<Item = Point>, team: Team) -> Result<Self> {
        let mut reach = reach(points);
        team.max_reals(reach.as_flattened_mut())?;
        let [down, high] = reach;
        let low = down.map(|x| -x);
        let half = [0, 1, 2].map(|k| high[k] / 2.0 - low[k] / 2.0);
        Ok(Self { origin: step(low, 1.0, half), extent: half.into_iter().fold(f64::MIN_POSITIVE, f64::max) })
    }

    pub fn of(&self, points: impl IntoIterator<Item = Point>) -> Few<Point> {
        points.into_iter().map(|point| difference(point, self.origin).map(|x| x / self.extent)).collect()
    }
}

/// The largest of −x and of x, in each coordinate.
fn reach(points: impl Iterator<Item = Point>) -> [Point; 2] {
    let further =
        |[down, up]: [Point; 2], x: Point| [[0, 1, 2].map(|k| down[k].max(-x[k])), [0, 1, 2].map(|k| up[k].max(x[k]))];
    points.fold([[f64::MIN; 3]; 2], further)
}
