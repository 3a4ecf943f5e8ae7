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
mod smith;

pub(crate) use self::core::Core;
pub(crate) use forward::Replay;
pub use lanes::LaneSet;
pub(crate) use lanes::{LANES, Lanes};
pub(crate) use matrix::Matrix;
pub(crate) use smith::Smith;

use crate::chain::{NONE, Signed};
use crate::error::Result;
use crate::memory::{self, Grow};
use crate::rows::Rows;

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
        let mut peel = Peel::new(columns, n_rows, known, &ignored)?;
        peel.run()?;
        let Peel { mut steps, mut position, symbols, .. } = peel;
        let n_steps = steps.len();
        let mut leftover = Vec::new();
        for (row, position) in (0..).zip(&mut position).filter(|(row, position)| **position == NONE && !ignored(*row)) {
            *position = (n_steps + leftover.len()) as u32;
            leftover.try_push(row)?;
        }
        let last = (n_steps + leftover.len()) as u32;
        position.iter_mut().for_each(|position| *position = last.min(*position));
        for step in 0..n_steps {
            let others = steps.start(step) + 1..steps.start(step + 1);
            steps.items[others].iter_mut().for_each(|row| *row = Signed::new(position[row.index()], row.negative()));
        }
        Ok(Self { steps, n_steps, position, leftover, symbols })
    }

    /// The number of positions, the one for ignored rows included.
    pub fn positions(&self) -> usize {
        self.n_steps + self.leftover.len() + 1
    }
}

/// The unknown columns of a row: how many, and the XOR of their signed indices. When one is left, that is it.
#[derive(Clone, Copy)]
struct Open {
    count: u32,
    columns: u32,
}

struct Peel<'a> {
    columns: &'a Rows<Signed>,
    open: Vec<Open>,
    known: Vec<bool>,
    /// Rows behind `scanned` that have come down to one unknown.
    ready: Vec<u32>,
    scanned: u32,
    /// As in [`Plan`], but with rows in place of positions.
    steps: Rows<Signed>,
    position: Vec<u32>,
    symbols: Vec<u32>,
}

impl<'a> Peel<'a> {
    fn new(columns: &'a Rows<Signed>, n_rows: usize, known: &[bool], ignored: impl Fn(u32) -> bool) -> Result<Self> {
        // Two unknowns that never go keep an ignored row from pivoting.
        let mut open =
            memory::collect((0..n_rows as u32).map(|r| Open { count: 2 * u32::from(ignored(r)), columns: 0 }))?;
        let mut unknown = 0;
        for ((column, rows), &known) in (0..).zip(columns.iter()).zip(known) {
            // Known and unknown columns alternate unforeseeably, so both take the same path.
            let (one, mask) = (u32::from(!known), u32::from(known).wrapping_sub(1));
            unknown += one as usize;
            for row in rows {
                let open = &mut open[row.index()];
                open.count += one;
                open.columns ^= Signed::new(column, row.negative()).0 & mask;
            }
        }
        Ok(Self {
            columns,
            open,
            known: memory::copied(known)?,
            ready: memory::with_capacity(n_rows)?,
            scanned: 0,
            steps: Rows::empty(columns.width(), unknown)?,
            position: memory::filled(n_rows, NONE)?,
            symbols: Vec::new(),
        })
    }

    /// Scans the rows in order and follows up at once what a step frees behind the scan. Neighbouring steps are
    /// then neighbours in the mesh, which speeds up this pass and every replay.
    fn run(&mut self) -> Result<()> {
        let mut n_steps = 0;
        for row in 0..self.open.len() as u32 {
            self.scanned = row + 1;
            if self.open[row as usize].count == 1 {
                self.ready.push(row);
                self.drain(&mut n_steps)?;
            }
        }
        for column in 0..self.known.len() as u32 {
            if !self.known[column as usize] {
                self.symbols.try_push(column)?;
                self.settle(column);
                self.drain(&mut n_steps)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn drain(&mut self, n_steps: &mut u32) -> Result<()> {
        let mut next = 0;
        while let Some(&row) = self.ready.get(next) {
            next += 1;
            let open = self.open[row as usize];
            if open.count != 1 {
                continue;
            }
            let (column, rows) = (Signed(open.columns), self.columns.row(open.columns >> 1));
            // The column takes the first place, and the first row the pivot's place.
            let other = |k: usize| rows[if rows[k].id() == row { 0 } else { k }].flipped(!column.negative());
            self.steps.push((0..rows.len()).map(|k| if k == 0 { column } else { other(k) }))?;
            self.position[row as usize] = *n_steps;
            *n_steps += 1;
            self.settle(column.id());
        }
        self.ready.clear();
        Ok(())
    }

    #[inline(always)]
    fn settle(&mut self, column: u32) {
        self.known[column as usize] = true;
        for row in self.columns.row(column) {
            let open = &mut self.open[row.index()];
            open.count -= 1;
            open.columns ^= Signed::new(column, row.negative()).0;
            if open.count == 1 && row.id() < self.scanned {
                memory::prefetch(&self.columns.items, self.columns.start((open.columns >> 1) as usize));
                self.ready.push(row.id());
            }
        }
    }
}
