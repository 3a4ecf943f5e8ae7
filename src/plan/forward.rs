//! Sparse replay: pushes a right-hand side through only those steps that it reaches.

use super::Plan;
use crate::chain::Signed;
use crate::error::{Error, Result};
use crate::memory::{self, Grow};
use crate::sparse::{self, Sparse};

const NEAR: usize = 4096;
const VACANT: (usize, i64) = (usize::MAX, 0);

/// The workspace of a replay. Between replays it is empty, so a replay costs nothing in the size of the mesh.
pub(crate) struct Replay {
    /// The residuals of live positions, as `(position, value)` by the low bits of the position. Few are live at a
    /// time, so these stay in the cache. Values must fit 32 bits as they pivot, so their sums cannot overflow 64.
    near: Box<[(usize, i64); NEAR]>,
    /// By position, the residuals that found their place in `near` taken.
    far: Vec<i64>,
    /// A bit for each position that was touched, a bit for each word of those, and so once more.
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
        let near = memory::filled(NEAR, VACANT)?.try_into().map_err(|_| Error::MEMORY)?;
        Ok(Self { near, far: memory::zeros(n)?, touched, solution: Vec::new(), leftover: Vec::new() })
    }

    /// Adds to the right-hand side of a row. The value must fit 32 bits.
    #[inline(always)]
    pub fn add(&mut self, plan: &Plan, row: u32, value: i64) {
        let position = plan.position[row as usize] as usize;
        plan.prefetch(position);
        self.add_at(position, value);
    }

    /// Adds a multiple of a column.
    pub fn add_column(&mut self, plan: &Plan, rows: &[Signed], times: i64) {
        rows.iter().for_each(|row| self.add(plan, row.id(), row.sign() * times));
    }

    #[inline(always)]
    fn add_at(&mut self, position: usize, value: i64) {
        let (slot, is_live) =
            (&mut self.near[position % NEAR], self.touched[0][position >> 6] >> (position & 63) & 1 == 1);
        if slot.0 == std::hint::select_unpredictable(is_live, position, VACANT.0) {
            *slot = (position, slot.1 + value);
        } else {
            self.far[position] += value;
        }
        self.touched[0][position >> 6] |= 1 << (position & 63);
        self.touched[1][position >> 12] |= 1 << (position >> 6 & 63);
        self.touched[2][position >> 18] |= 1 << (position >> 12 & 63);
    }

    /// Solves for what was added, with all symbols zero. The workspace is clean afterwards, also after a failure.
    pub fn run(&mut self, plan: &Plan) -> Result<()> {
        self.solution.clear();
        self.leftover.clear();
        let outcome = match plan.steps.width() {
            Some(3) => self.visit(|this, position, x| this.step::<3>(plan, position, x)),
            _ => self.visit(|this, position, x| this.step::<0>(plan, position, x)),
        };
        outcome.inspect_err(|_| self.discard())
    }

    /// Forgets what was added.
    pub fn discard(&mut self) {
        // This visitor never fails.
        let _ = self.visit(|_, _, _| Ok(()));
    }

    #[inline(always)]
    fn step<const W: usize>(&mut self, plan: &Plan, position: usize, x: i64) -> Result<()> {
        if position >= plan.n_steps {
            return plan.leftover.get(position - plan.n_steps).map_or(Ok(()), |&row| self.leftover.try_push((row, x)));
        }
        sparse::narrow(x)?;
        let step = plan.steps.row_of::<W>(position as u32);
        for other in &step[1..] {
            memory::prefetch(&plan.steps.items, W * other.index());
            self.add_at(other.index(), other.sign() * x);
        }
        self.solution.try_push((step[0].id(), step[0].sign() * x))
    }

    /// Takes each residual that is not zero, by ascending position. The visitor may add at later positions.
    #[inline(always)]
    fn visit(&mut self, mut visitor: impl FnMut(&mut Self, usize, i64) -> Result<()>) -> Result<()> {
        let lowest = |word: usize, bits: u64| word << 6 | bits.trailing_zeros() as usize;
        for top in 0..self.touched[2].len() {
            while self.touched[2][top] != 0 {
                let middle = lowest(top, self.touched[2][top]);
                while self.touched[1][middle] != 0 {
                    let low = lowest(middle, self.touched[1][middle]);
                    while let bits @ 1.. = self.touched[0][low] {
                        self.touched[0][low] = bits & (bits - 1);
                        let position = lowest(low, bits);
                        let x = match &mut self.near[position % NEAR] {
                            slot if slot.0 == position => std::mem::replace(slot, VACANT).1,
                            _ => std::mem::take(&mut self.far[position]),
                        };
                        if x != 0 {
                            visitor(self, position, x)?;
                        }
                    }
                    self.touched[1][middle] &= !(1 << (low & 63));
                }
                self.touched[2][top] &= !(1 << (middle & 63));
            }
        }
        Ok(())
    }
}
