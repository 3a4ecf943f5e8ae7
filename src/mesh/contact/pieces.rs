//! Pieces of a mesh that touch or overlap, although they share no face.

use super::space::{Space, TOLERANCE};
use crate::algebra::sets::Sets;
use crate::geometry::{Bounds, Nearby, Point};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};

/// With more pieces than this, comparing their boxes would cost more than it saves.
const MOST_PIECES: usize = 4096;

/// A vertex that lies in or on a cell that is not joined to it.
#[derive(Clone, Copy)]
pub(crate) struct Intrusion {
    pub vertex: u32,
    pub cell: u32,
}

/// The intrusions of boundary `vertices` between parts of the mesh that share no vertex. The vertices of the largest
/// part are not tested, but its cells may hold those of the others.
pub(super) fn intrusions(space: Space, vertices: &[u32]) -> Result<Vec<Intrusion>> {
    let complex = space.complex;
    if space.pieces == 1 {
        return Ok(Vec::new());
    }
    let mut parts = Sets::new(complex.n_vertices())?;
    complex.edges.iter().for_each(|&[tail, head]| _ = parts.join(tail, head));
    let part_of = memory::collect((0..complex.n_vertices() as u32).map(|v| parts.find(v)))?;
    let mut places = memory::Map::default();
    let mut boxes = Vec::new();
    for &v in vertices {
        let place = *memory::entry(&mut places, part_of[v as usize], boxes.len())?;
        boxes.try_extend((place == boxes.len()).then_some(Bounds::EMPTY))?;
        boxes[place] = boxes[place].with(space.point(v));
    }
    boxes.iter_mut().for_each(|own| *own = own.widened(TOLERANCE));
    let largest = (0..boxes.len()).max_by(|&a, &b| boxes[a].extent().total_cmp(&boxes[b].extent()));
    let meets_another = |k: usize| {
        let mut others = boxes.iter().enumerate().filter(|other| other.0 != k);
        boxes.len() > MOST_PIECES || others.any(|(_, other)| other.meets(boxes[k].low, boxes[k].high))
    };
    let is_suspect = memory::collect((0..boxes.len()).map(|k| Some(k) != largest && meets_another(k)))?;
    let suspects = vertices.iter().filter(|&&v| is_suspect[places[&part_of[v as usize]]]);
    let suspects = memory::collect(suspects.map(|&v| (space.point(v), v)))?;
    let is_foreign = |vertex: u32, cell: u32| part_of[vertex as usize] != part_of[space.cell_corners(cell)[0] as usize];
    let found = space.cells_holding(suspects, is_foreign)?;
    memory::collect(found.into_iter().map(|(vertex, cell)| Intrusion { vertex, cell }))
}

impl Space<'_> {
    /// For each cell, the least cell that it is joined to through faces, or in 2D edges. Nothing if all are joined.
    pub fn pieces(&self) -> Result<Option<Vec<u32>>> {
        if self.pieces == 1 {
            return Ok(None);
        }
        let mut pieces = Sets::new(self.n_cells())?;
        self.for_neighbours(|_, [one, other]| Ok(_ = pieces.join(one, other)))?;
        let pieces = memory::collect((0..self.n_cells() as u32).map(|cell| pieces.find(cell)))?;
        Ok(pieces.iter().any(|&piece| piece != 0).then_some(pieces))
    }

    /// The number of each of the `points` that some cell holds, with the first such cell that `counts` for it.
    pub fn cells_holding(
        &self,
        points: Vec<(Point, u32)>,
        counts: impl Fn(u32, u32) -> bool,
    ) -> Result<Vec<(u32, u32)>> {
        let mut found = memory::with_capacity(points.len())?;
        let n_cells = if points.is_empty() { 0 } else { self.n_cells() as u32 };
        let mut nearby = Nearby::new(points)?;
        for cell in 0..n_cells {
            let bounds = Bounds::round(self.cell_corners(cell).iter().map(|&v| self.point(v))).widened(TOLERANCE);
            nearby.take(
                |low, high| bounds.meets(low, high),
                |point, number| {
                    let is_held = bounds.meets(point, point) && counts(number, cell) && self.holds(cell, point);
                    found.extend(is_held.then_some((number, cell)));
                    is_held
                },
            );
        }
        Ok(found)
    }
}
