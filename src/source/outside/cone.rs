//! The current through the triangles between one apex and some segments.
//!
//! The current runs from the centre of each cell to those of its faces, so it never meets an edge of the mesh. The apex
//! lies in no special place, and signs are exact, so each crossing counts once.

use crate::algebra::chain::{NONE, Signed};
use crate::domain::Domain;
use crate::geometry::{Nearby, Patch, Point, area_vector, difference, dot, length, mean, step};
use crate::linking::volume;
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};

pub(super) struct Cones<'a> {
    pub domain: &'a Domain,
    pub xyz: &'a [Point],
    pub apex: Point,
    /// For a 2D mesh, the normal of its plane. The current runs along it.
    pub normal: Option<Point>,
    pub segments: Vec<[Point; 2]>,
}

/// A part of the current: from behind a face through its centre to before it.
struct Strand {
    way: [Point; 3],
    current: f64,
}

impl Cones<'_> {
    /// For each segment, how much of a current through inner faces passes its triangle.
    pub fn currents(&self, flux: &[(u32, f64)]) -> Result<Vec<f64>> {
        let strands = self.strands(flux)?;
        let half_lengths =
            strands.iter().flat_map(|Strand { way, .. }| [0, 2].map(|k| length(difference(way[k], way[1]))));
        let reach = half_lengths.fold(0.0, f64::max);
        let mut nearby = Nearby::new(memory::collect(strands.iter().map(|strand| strand.way[1]).zip(0..))?)?;
        memory::collect(self.segments.iter().map(|&[from, to]| {
            let triangle = [self.apex, from, to];
            let patch = Patch::new(triangle);
            let mut sum = 0.0;
            nearby.visit(
                |low, high| patch.may_meet(low, high, reach),
                |_, k| {
                    let Strand { way, current } = &strands[k as usize];
                    sum += current * f64::from(crossing(triangle, way[0], way[1]) + crossing(triangle, way[1], way[2]));
                },
            );
            sum
        }))
    }

    fn strands(&self, flux: &[(u32, f64)]) -> Result<Vec<Strand>> {
        let complex = self.domain.complex();
        let centre = |cell: u32| {
            let share = (complex.cell_vertices.row(cell).len() as f64).recip();
            complex.cell_points(cell, self.xyz).fold([0.0; 3], |sum, point| step(sum, share, point))
        };
        let mut strands = memory::with_capacity(flux.len())?;
        for &(face, current) in flux {
            let corners = complex.face_points(face, self.xyz);
            let middle = mean(&corners);
            let cells = complex.face_cells[face as usize];
            if let Some(normal) = self.normal {
                let height = length(difference(corners[1], corners[0])) * dot(area_vector(&corners), normal).signum();
                strands.try_push(Strand { way: [-height, 0.0, height].map(|t| step(middle, t, normal)), current })?;
            } else if complex.face_ids.partners_of(face).next().is_none() {
                let [behind, before] = cells.map(|cell| if cell == NONE { middle } else { centre(cell) });
                strands.try_push(Strand { way: [behind, middle, before], current })?;
            } else {
                // A periodic face lies in another place for each of its cells.
                for (side, cell) in cells.into_iter().enumerate().filter(|side| side.1 != NONE) {
                    let signed = Signed::new(face, side == 1);
                    let middle = mean(&complex.side_points(cell, complex.slot(cell, signed), self.xyz));
                    strands.try_push(Strand { way: [centre(cell), middle, middle], current: signed.apply(current) })?;
                }
            }
        }
        Ok(strands)
    }
}

/// 1 if the way from one point to another passes a triangle along its normal, −1 if against it, and else 0.
fn crossing([a, b, c]: [Point; 3], from: Point, to: Point) -> i32 {
    let sense = i32::from(volume(a, b, c, to) > 0) - i32::from(volume(a, b, c, from) > 0);
    let is_inside = || [[a, b], [b, c], [c, a]].into_iter().all(|[tail, head]| volume(from, tail, head, to) == sense);
    if sense != 0 && is_inside() { sense } else { 0 }
}
