//! Meshes whose periodic vertices the host has merged, while it kept the coordinates of one side.
//!
//! The last layer of cells then reaches back across the whole mesh. It lies on the same side of its faces as the true
//! cells beyond them, so those faces are creases that part the cells into *flaps*. A few inverted cells make creases
//! too, but their flaps are small.

use super::space::Space;
use crate::algebra::sets::{Marks, Sets};
use crate::geometry::{Bounds, difference, dot, length, mean};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};

/// A merged period has at least three layers of cells, so a cell that reaches back is at least twice as long as its
/// neighbour. The limit is below 2 to allow for uneven layers.
const FARTHER: f64 = 1.5;

/// The caller's cells in the flaps that reach back.
pub(super) fn shapeless_cells(space: Space) -> Result<Marks> {
    let mut flaps = Sets::new(space.n_cells())?;
    let mut creases = Vec::new();
    space.for_neighbours(|side, cells| {
        let [one, other] = cells.map(|cell| space.away_from(cell, side));
        if dot(one, other) > 0.99 { creases.try_push((side, cells)) } else { Ok(_ = flaps.join(cells[0], cells[1])) }
    })?;
    if creases.is_empty() {
        return Ok(Marks::default());
    }
    let flap_of = memory::collect((0..space.n_cells() as u32).map(|cell| flaps.find(cell) as usize))?;
    let mut boxes = memory::Map::default();
    for (cell, &flap) in (0..).zip(&flap_of) {
        let own = memory::entry(&mut boxes, flap, Bounds::EMPTY)?;
        *own = space.cell_corners(cell).iter().fold(*own, |own, &v| own.with(space.point(v)));
    }
    // For each flap, two counts: its creases with flaps of a similar size, and those of them at which its cell extends
    // `FARTHER` times as far from the crease as the other cell does.
    let mut votes = memory::zeros::<[u32; 2]>(space.n_cells())?;
    for (side, cells) in creases {
        let middle = mean(&space.points(&space.corners(side)));
        let reach = |cell: u32| dot(difference(middle, space.centre(cell)), space.away_from(cell, side));
        let distance = |cell: u32| length(difference(middle, space.centre(cell)));
        let extents = cells.map(|cell| boxes[&flap_of[cell as usize]].extent());
        if extents[0].min(extents[1]) < 0.5 * extents[0].max(extents[1]) {
            continue;
        }
        for [own, other] in [cells, [cells[1], cells[0]]] {
            let is_farther = reach(own) > FARTHER * reach(other) || distance(own) > FARTHER * distance(other);
            let [all, farther] = &mut votes[flap_of[own as usize]];
            *all += 1;
            *farther += u32::from(is_farther);
        }
    }
    let reaches_back = |&cell: &u32| {
        let [all, farther] = votes[flap_of[cell as usize]];
        farther >= 2 && 3 * farther > all || farther == 1 && all == 1
    };
    Marks::new(space.n_cells(), (0..space.n_cells() as u32).filter(reaches_back).map(|cell| space.cell_id(cell)))
}
