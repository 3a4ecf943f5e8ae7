//! Sparse replay: pushes a right-hand side through only those steps that it reaches.

use super::Plan;
use crate::chain::Signed;
use crate::error::Result;
use crate::memory::{self, Grow};
use crate::sparse::{self, Sparse};

/// The workspace of a replay. Between replays it is all zero, so a replay costs nothing in the size of the mesh.
pub(crate) struct Replay {
    /// By position. Values are checked to fit 32 bits as they pivot, so their sums cannot overflow 64.
    residual: Vec<i64>,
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
        Ok(Self { residual: memory::zeros(n)?, touched, solution: Vec::new(), leftover: Vec::new() })
    }

    /// Adds to the right-hand side of a row. The value must fit 32 bits.
    #[inline(always)]
    pub fn add(&mut self, plan: &Plan, row: u32, value: i64) {
        self.add_at(plan.position[row as usize] as usize, value);
    }

    /// Adds a multiple of a column.
    pub fn add_column(&mut self, plan: &Plan, rows: &[Signed], times: i64) {
        rows.iter().for_each(|row| self.add(plan, row.id(), row.sign() * times));
    }

    #[inline(always)]
    fn add_at(&mut self, position: usize, value: i64) {
        self.residual[position] += value;
        self.touched[0][position >> 6] |= 1 << (position & 63);
        self.touched[1][position >> 12] |= 1 << (position >> 6 & 63);
        self.touched[2][position >> 18] |= 1 << (position >> 12 & 63);
    }

    /// Solves for what was added, with all symbols zero. The workspace is clean afterwards, also after a failure.
    pub fn run(&mut self, plan: &Plan) -> Result<()> {
        self.solution.clear();
        self.leftover.clear();
        let outcome = match plan.steps.width() {
            Some(3) => {
                self.visit(|this, position, x| this.step(plan, position, x, |p| &plan.steps.items[3 * p..][..3]))
            }
            _ => self.visit(|this, position, x| this.step(plan, position, x, |p| plan.steps.row(p as u32))),
        };
        outcome.inspect_err(|_| self.discard())
    }

    /// Forgets what was added.
    pub fn discard(&mut self) {
        // This visitor never fails.
        let _ = self.visit(|_, _, _| Ok(()));
    }

    #[inline(always)]
    fn step<'p>(&mut self, plan: &Plan, position: usize, x: i64, step: impl Fn(usize) -> &'p [Signed]) -> Result<()> {
        if position >= plan.n_steps {
            return plan.leftover.get(position - plan.n_steps).map_or(Ok(()), |&row| self.leftover.try_push((row, x)));
        }
        sparse::narrow(x)?;
        let step = step(position);
        for other in &step[1..] {
            memory::prefetch(&plan.steps.items, 3 * other.index());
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
                        let x = std::mem::take(&mut self.residual[position]);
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
