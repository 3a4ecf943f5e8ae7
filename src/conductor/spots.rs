//! Finds the conductor and the cell in which each port lies.

use super::description::Description;
use crate::algebra::rows::Rows;
use crate::geometry::{Bounds, Patch, Point, area_vector, difference, dot, length, mean, step, unit};
use crate::mesh::{Complex, Few};
use crate::runtime::error::{Result, error};
use crate::runtime::memory;
use crate::team::{Team, common};

/// A point of a drawing may miss the flat faces of a curved wall, by up to this share of a cell's size.
pub(super) const SLACK: f64 = 0.1;
/// The share of its way into a cell by which a point is moved, so that its plane meets no vertex or centre exactly.
const NUDGE: f64 = 1e-3;

/// A cell of a conductor, or a face of one that has no thickness.
#[derive(Clone, Copy)]
pub(crate) enum Element {
    Cell(u32),
    Face(u32),
}

/// Where a port lies.
#[derive(Clone, Copy)]
pub(crate) struct Spot {
    /// The places of the port and of its conductor.
    pub port: u32,
    pub conductor: u32,
    /// Only one rank has it.
    pub element: Option<Element>,
    /// The caller's point, and one very near it and inside the element.
    pub point: Point,
    pub inside: Point,
    /// Of length 1.
    pub direction: Point,
}

impl Description<'_> {
    /// The spots of the ports, by their conductors. `cells` and `faces` are those of each conductor in `complex`.
    pub fn spots(
        &self,
        team: Team,
        complex: &Complex,
        [cells, faces]: [&Rows<u32>; 2],
        xyz: &[Point],
    ) -> Result<Vec<Spot>> {
        if self.ports.is_empty() {
            return Ok(Vec::new());
        }
        let mut by_x = memory::collect(self.ports.iter().enumerate())?;
        by_x.sort_unstable_by(|a, b| a.1.point[0].total_cmp(&b.1.point[0]));
        // For each port, minus its distance from the best element, that one's conductor, and the point inside it.
        let mut best = memory::filled(self.ports.len(), (f64::NEG_INFINITY, [0.0; 4]))?;
        let mut elements = memory::filled(self.ports.len(), None)?;
        for (place, &tag) in (0..).zip(self.tags) {
            let solid = cells.row(place).iter().map(|&cell| Element::Cell(cell));
            for element in solid.chain(faces.row(place).iter().map(|&face| Element::Face(face))) {
                let corners = element.corners(complex, xyz);
                let bounds = Bounds::round(corners.iter().copied());
                let reach = bounds.widened(SLACK);
                let near = by_x[by_x.partition_point(|port| port.1.point[0] < reach.low[0])..].iter();
                for &(k, port) in near.take_while(|port| port.1.point[0] <= reach.high[0]) {
                    if reach.meets(port.point, port.point) && port.conductor.is_none_or(|own| own == tag) {
                        let distance = element.distance(complex, xyz, port.point);
                        if distance <= SLACK * bounds.extent() && -distance > best[k].0 {
                            let [x, y, z] = nudged(port.point, &corners, distance);
                            best[k] = (-distance, [place.into(), x, y, z]);
                            elements[k] = Some(element);
                        }
                    }
                }
            }
        }
        let is_own = team.take_best(&mut best)?;
        let mut spots = memory::try_collect(self.ports.iter().enumerate().map(|(k, port)| {
            let (score, [conductor, x, y, z]) = best[k];
            if score == f64::NEG_INFINITY {
                let home = port.conductor.map_or("the conductors".into(), |tag| complex.names.conductor(tag));
                let name = complex.names.port(k as u32);
                return Err(common(error!(Argument, "{name} at {:?} lies outside {home}", port.point)));
            }
            Ok(Spot {
                port: k as u32,
                conductor: conductor as u32,
                element: elements[k].filter(|_| is_own[k]),
                point: port.point,
                inside: [x, y, z],
                direction: unit(port.direction),
            })
        }))?;
        spots.sort_unstable_by_key(|spot| (spot.conductor, spot.port));
        Ok(spots)
    }
}

/// Those of all `spots` that lie in one conductor.
pub(crate) fn spots_of(spots: &[Spot], conductor: u32) -> &[Spot] {
    let start = |conductor: u32| spots.partition_point(|spot| spot.conductor < conductor);
    &spots[start(conductor)..start(conductor + 1)]
}

impl Element {
    fn corners(self, complex: &Complex, xyz: &[Point]) -> Few<Point> {
        match self {
            Self::Cell(cell) => complex.cell_points(cell, xyz).collect(),
            Self::Face(face) => complex.face_points(face, xyz),
        }
    }

    /// For a cell, how far the point lies beyond the planes of its faces, which is negative inside.
    fn distance(self, complex: &Complex, xyz: &[Point], point: Point) -> f64 {
        let corners = self.corners(complex, xyz);
        let Self::Cell(cell) = self else { return Patch::new(corners).distance(point) };
        let beyond = |slot: usize| {
            let side = complex.side_points(cell, slot, xyz);
            let height = |x: Point| dot(unit(area_vector(&side)), difference(x, mean(&side)));
            -height(point) * height(mean(&corners)).signum()
        };
        (0..complex.cell_faces.row(cell).len()).map(beyond).fold(f64::NEG_INFINITY, f64::max)
    }
}

/// Moves a point a little towards a place inside some corners that no symmetry of the mesh singles out.
fn nudged(point: Point, corners: &[Point], distance: f64) -> Point {
    let weights = (1..=corners.len()).map(|k| (k as f64 + 0.37).sqrt());
    let total: f64 = weights.clone().sum();
    let way =
        corners.iter().zip(weights).fold([0.0; 3], |sum, (&x, weight)| step(sum, weight / total, difference(x, point)));
    step(point, NUDGE + (2.0 * distance.max(0.0) / length(way)).min(0.5), way)
}
