//! The engine: eliminates a sparse system with entries ±1 once, and replays the elimination.
//!
//! The system has a column for each unknown and a row for each equation; for surfaces these are faces and edges.
//! The engine does not know where they came from. A *step* takes a row with one unknown column left. Rows are
//! numbered by *position*: the step that they pivot, and after those the *leftover* rows. So a step changes only
//! later positions. Where no step is possible a column becomes a *symbol*, and the *core* settles the symbols.

mod backward;
mod core;
mod forward;
mod lanes;
mod matrix;
mod peel;
mod smith;

pub(crate) use self::core::Core;
pub(crate) use backward::signed;
pub(crate) use forward::Replay;
pub use lanes::LaneSet;
pub(crate) use lanes::{LANES, Lanes};
pub(crate) use matrix::Matrix;
pub(crate) use smith::Smith;

use crate::algebra::chain::{NONE, Signed};
use crate::algebra::rows::Rows;
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};

pub(crate) struct Plan {
    /// For each step its column, signed as the pivot is. Then the positions of the column's other rows, each with
    /// the sign by which the residual at the pivot is added there.
    steps: Rows<Signed>,
    n_steps: usize,
    /// The position of each row. Ignored rows share the last one.
    pub position: Vec<u32>,
    /// The rows that never pivot and are not ignored, in the order of their positions.
    pub leftover: Vec<u32>,
    /// The column chosen at each stall.
    pub symbols: Vec<u32>,
}

impl Plan {
    /// Eliminates the columns that are not `known` to be zero. The equations of `ignored` rows need not hold.
    pub fn new(columns: &Rows<Signed>, n_rows: usize, known: &[bool], ignored: impl Fn(u32) -> bool) -> Result<Self> {
        let peel::Peeled { mut steps, mut position, symbols } = match columns.width() {
            Some(3) => peel::peel::<3>(columns, n_rows, known, &ignored),
            _ => peel::peel::<0>(columns, n_rows, known, &ignored),
        }?;
        let n_steps = steps.len();
        let mut leftover = Vec::new();
        for (row, position) in (0..).zip(&mut position).filter(|(row, position)| **position == NONE && !ignored(*row)) {
            *position = (n_steps + leftover.len()) as u32;
            leftover.try_push(row)?;
        }
        let last = (n_steps + leftover.len()) as u32;
        position.iter_mut().for_each(|position| *position = last.min(*position));
        let place = |row: &mut Signed| *row = Signed::new(position[row.index()], row.negative());
        for step in 0..n_steps {
            let others = steps.start(step) + 1..steps.start(step + 1);
            match &mut steps.items[others] {
                [a, b] => [a, b].into_iter().for_each(place),
                rows => rows.iter_mut().for_each(place),
            }
        }
        Ok(Self { steps, n_steps, position, leftover, symbols })
    }

    /// Asks for a step to be brought into the cache.
    #[inline(always)]
    pub fn prefetch(&self, position: usize) {
        memory::prefetch(&self.steps.items, position * self.steps.width().unwrap_or(0));
    }

    /// The number of positions, the one for ignored rows included.
    pub fn positions(&self) -> usize {
        self.n_steps + self.leftover.len() + 1
    }
}
