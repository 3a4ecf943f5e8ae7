//! Finds the order of elimination.
//!
//! Any order gives the same solutions, so this one is chosen for the cache: it does all that can be done in one block
//! of neighbouring rows before it moves to another. That speeds up this pass and every replay.

use crate::algebra::chain::{NONE, Signed};
use crate::algebra::rows::Rows;
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};

pub(super) struct Peeled {
    /// As in the plan, but with rows in place of positions.
    pub steps: Rows<Signed>,
    /// The step that each row pivots, or `NONE`.
    pub position: Vec<u32>,
    pub symbols: Vec<u32>,
}

/// `W` is the width of `columns`, or zero.
pub(super) fn peel<const W: usize>(
    columns: &Rows<Signed>,
    n_rows: usize,
    known: &[bool],
    ignored: impl Fn(u32) -> bool,
) -> Result<Peeled> {
    let (open, unknown) = count::<W>(columns, n_rows, known, ignored)?;
    let mut peel = Peel::<W> {
        columns,
        ready: Ready::new(&open)?,
        open,
        known: memory::copied(known)?,
        n_steps: 0,
        done: Peeled {
            steps: Rows::empty(columns.width(), unknown)?,
            position: memory::filled(n_rows, NONE)?,
            symbols: Vec::new(),
        },
    };
    let mut wave = [0; 4096];
    peel.drain(&mut wave)?;
    let mut candidates = 0..known.len() as u32;
    while peel.n_steps as usize + peel.done.symbols.len() < unknown {
        let Some(symbol) = candidates.find(|&column| !peel.known[column as usize]) else { break };
        peel.done.symbols.try_push(symbol)?;
        peel.settle(symbol);
        peel.drain(&mut wave)?;
    }
    Ok(peel.done)
}

/// For each row, the number of its unknown columns in the low half, and the sum of their signed indices in the high
/// half. When one column is left, that sum is the column. Also returns the number of unknown columns.
fn count<const W: usize>(
    columns: &Rows<Signed>,
    n_rows: usize,
    known: &[bool],
    ignored: impl Fn(u32) -> bool,
) -> Result<(Vec<u64>, usize)> {
    // A row becomes a pivot when its count is 1. An ignored row starts at 2, so that its count never gets that low.
    let mut open = memory::collect((0..n_rows as u32).map(|row| 2 * u64::from(ignored(row))))?;
    let mut unknown = 0;
    for (first, chunk) in (0u32..).step_by(64).zip(known.chunks(64)) {
        // Known and unknown columns alternate unforeseeably, so a mask takes the place of a branch.
        let mut bits = (0..).zip(chunk).fold(0u64, |bits, (k, &known)| bits | u64::from(!known) << k);
        unknown += bits.count_ones() as usize;
        while bits != 0 {
            let column = first + bits.trailing_zeros();
            bits &= bits - 1;
            for &row in columns.row_of::<W>(column) {
                open[row.index()] = open[row.index()].wrapping_add(entry(column, row));
            }
        }
    }
    Ok((open, unknown))
}

#[inline(always)]
fn entry(column: u32, row: Signed) -> u64 {
    u64::from(Signed::new(column, row.negative()).0) << 32 | 1
}

/// The rows that have come down to one unknown column, in blocks of 64 words.
struct Ready {
    rows: Vec<u64>,
    /// For each block, its words that have a row.
    words: Vec<u64>,
    /// A stack of the blocks that have rows. One stays marked while it is worked on.
    blocks: Vec<u32>,
    queued: Vec<bool>,
}

impl Ready {
    fn new(open: &[u64]) -> Result<Self> {
        let mask =
            |bits: &mut dyn Iterator<Item = bool>| (0..).zip(bits).fold(0, |mask, (k, bit)| mask | u64::from(bit) << k);
        let single = |rows: &[u64]| (0..).zip(rows).fold(0, |mask, (k, &row)| mask | u64::from(row as u32 == 1) << k);
        let rows = memory::collect(open.chunks(64).map(single))?;
        let words = memory::collect(rows.chunks(64).map(|words| mask(&mut words.iter().map(|&word| word != 0))))?;
        Ok(Self {
            blocks: memory::collect(0..words.len() as u32)?,
            queued: memory::filled(words.len(), true)?,
            rows,
            words,
        })
    }

    #[inline(always)]
    fn add_if(&mut self, row: usize, ready: bool) {
        self.rows[row >> 6] |= u64::from(ready) << (row & 63);
        self.words[row >> 12] |= u64::from(ready) << (row >> 6 & 63);
        if ready & !self.queued[row >> 12] {
            self.queued[row >> 12] = true;
            self.blocks.push(row as u32 >> 12);
        }
    }
}

struct Peel<'a, const W: usize> {
    columns: &'a Rows<Signed>,
    open: Vec<u64>,
    known: Vec<bool>,
    ready: Ready,
    n_steps: u32,
    done: Peeled,
}

impl<const W: usize> Peel<'_, W> {
    fn drain(&mut self, wave: &mut [u32; 4096]) -> Result<()> {
        while let Some(block) = self.ready.blocks.pop() {
            // A *wave* is all rows of the block that are ready now. Their columns are prefetched before any of them
            // pivots, so that the cache misses overlap.
            while let mut words @ 1.. = std::mem::take(&mut self.ready.words[block as usize]) {
                let mut n = 0;
                while words != 0 {
                    let word = block << 6 | words.trailing_zeros();
                    let mut rows = std::mem::take(&mut self.ready.rows[word as usize]);
                    words &= words - 1;
                    while rows != 0 {
                        wave[n] = word << 6 | rows.trailing_zeros();
                        let column = (self.open[wave[n] as usize] >> 33) as usize;
                        memory::prefetch(&self.columns.items, if W == 0 { 0 } else { column * W });
                        n += 1;
                        rows = rows & (rows - 1);
                    }
                }
                wave[..n].iter().try_for_each(|&row| self.pivot(row))?;
            }
            self.ready.queued[block as usize] = false;
        }
        Ok(())
    }

    #[inline(always)]
    fn pivot(&mut self, row: u32) -> Result<()> {
        let open = self.open[row as usize];
        if open as u32 != 1 {
            return Ok(());
        }
        let column = Signed((open >> 32) as u32);
        let rows = self.columns.row_of::<W>(column.id());
        // A step lists its column and then the column's other rows. To drop the pivot row without a branch, `rows[0]`
        // is written in its place.
        let other =
            |r: &Signed| std::hint::select_unpredictable(r.id() == row, rows[0], *r).flipped(!column.negative());
        self.done.steps.push(std::iter::once(column).chain(rows[1..].iter().map(other)))?;
        self.done.position[row as usize] = self.n_steps;
        self.n_steps += 1;
        self.settle(column.id());
        Ok(())
    }

    #[inline(always)]
    fn settle(&mut self, column: u32) {
        self.known[column as usize] = true;
        for &row in self.columns.row_of::<W>(column) {
            let open = &mut self.open[row.index()];
            *open = open.wrapping_sub(entry(column, row));
            self.ready.add_if(row.index(), *open as u32 == 1);
        }
    }
}
