//! Sparse replay: pushes a right-hand side through only those steps that it reaches.

use super::Plan;
use crate::algebra::chain::Signed;
use crate::algebra::sparse::Sparse;
use crate::runtime::error::{Error, Result};
use crate::runtime::memory::{self, Grow};

/// The workspace of a replay. Between replays it is all zero, so a replay costs nothing in the size of the mesh.
pub(crate) struct Replay {
    /// The residual at each position. It has 32 bits rather than 64, to halve the cache misses.
    residuals: Vec<i32>,
    /// Set once a residual has overflowed.
    overflowed: bool,
    /// A bitmap of the touched positions, in three levels. Each higher level has a bit for each word of the one below.
    touched: [Vec<u64>; 3],

    /// The last replay's columns and their values, in the order of the plan.
    pub solution: Sparse,
    /// What the last replay left on leftover rows, tidy.
    pub leftover: Sparse,
}

impl Replay {
    pub fn new(plan: &Plan) -> Result<Self> {
        let n = plan.positions();
        let touched = [memory::zeros((n >> 6) + 1)?, memory::zeros((n >> 12) + 1)?, memory::zeros((n >> 18) + 1)?];
        Ok(Self {
            residuals: memory::zeros(n)?,
            overflowed: false,
            touched,
            solution: Vec::new(),
            leftover: Vec::new(),
        })
    }

    /// Fetches what adding to a row and its step will need.
    #[inline(always)]
    pub fn prefetch(&self, plan: &Plan, row: u32) {
        let position = plan.position[row as usize] as usize;
        plan.prefetch(position);
        memory::prefetch(&self.residuals, position);
    }

    /// Adds to the right-hand side of a row.
    #[inline(always)]
    pub fn add(&mut self, plan: &Plan, row: u32, value: i64) {
        let at = plan.position[row as usize] as usize;
        let sum = i64::from(self.residuals[at]).saturating_add(value);
        self.residuals[at] = sum as i32;
        self.overflowed |= (sum != i64::from(sum as i32)) & (at != plan.positions() - 1);
        (0..3).for_each(|level| self.touched[level][at >> (6 * level + 6)] |= 1 << (at >> (6 * level) & 63));
    }

    /// Adds a multiple of a column.
    pub fn add_column(&mut self, plan: &Plan, rows: &[Signed], times: i64) {
        rows.iter().for_each(|row| self.add(plan, row.id(), row.sign() * times));
    }

    /// Solves for what was added, with all symbols zero. The workspace is clean afterwards, also after a failure.
    pub fn run(&mut self, plan: &Plan) -> Result<()> {
        self.solution.clear();
        self.leftover.clear();
        let outcome = if plan.steps.width() == Some(3) { self.run_over::<3>(plan) } else { self.run_over::<0>(plan) };
        let outcome = outcome.and(if self.overflowed { Err(Error::OVERFLOW) } else { Ok(()) });
        outcome.inspect_err(|_| self.discard())
    }

    /// Forgets what was added.
    #[cold]
    pub fn discard(&mut self) {
        let ones = |word: usize, bits: u64| (0..64).filter(move |k| bits >> k & 1 == 1).map(move |k| word << 6 | k);
        let [low, middle, top] = &mut self.touched;
        for m in top.iter_mut().enumerate().flat_map(|(t, bits)| ones(t, std::mem::take(bits))) {
            for l in ones(m, std::mem::take(&mut middle[m])) {
                ones(l, std::mem::take(&mut low[l])).for_each(|position| self.residuals[position] = 0);
            }
        }
        self.overflowed = false;
    }

    fn run_over<const W: usize>(&mut self, plan: &Plan) -> Result<()> {
        let [low, middle, top] = self.touched.each_mut().map(|bits| &mut bits[..]);
        let residuals = &mut self.residuals[..];
        let ignored = plan.positions() - 1;
        let mut overflowed = false;
        let lowest = |word: usize, bits: u64| word << 6 | bits.trailing_zeros() as usize;
        for t in 0..top.len() {
            while top[t] != 0 {
                let m = lowest(t, top[t]);
                // One loop walks both lower levels of the bitmap. An inner loop over a word's bits would end in a
                // mispredicted branch.
                while let words @ 1.. = middle[m] {
                    let l = lowest(m, words);
                    let position = lowest(l, low[l]);
                    low[l] &= low[l].wrapping_sub(1);
                    middle[m] = words & (words - u64::from(low[l] == 0));
                    let x = std::mem::take(&mut residuals[position]);
                    if x == 0 {
                        continue;
                    }
                    if let Some(k) = position.checked_sub(plan.n_steps) {
                        plan.leftover.get(k).map_or(Ok(()), |&row| self.leftover.try_push((row, x.into())))?;
                        continue;
                    }
                    overflowed |= x == i32::MIN;
                    let step = plan.steps.row_of::<W>(position as u32);
                    for other in &step[1..] {
                        let at = other.index();
                        memory::prefetch(&plan.steps.items, W * at);
                        let (sum, over) = residuals[at].overflowing_add(x.wrapping_mul(other.sign() as i32));
                        residuals[at] = sum;
                        if over {
                            overflowed |= at != ignored;
                        }
                        low[at >> 6] |= 1 << (at & 63);
                        middle[at >> 12] |= 1 << (at >> 6 & 63);
                        top[at >> 18] |= 1 << (at >> 12 & 63);
                    }
                    self.solution.try_push((step[0].id(), step[0].sign() * i64::from(x)))?;
                }
                top[t] &= !(1 << (m & 63));
            }
        }
        self.overflowed |= overflowed;
        Ok(())
    }
}
