//! Sparse replay: pushes a right-hand side through only those steps that it reaches.

use super::Plan;
use super::residuals::Residuals;
use crate::chain::Signed;
use crate::error::Result;
use crate::memory::{self, Grow};
use crate::sparse::{self, Sparse};

/// The workspace of a replay. Between replays it is empty, so a replay costs nothing in the size of the mesh.
pub(crate) struct Replay {
    /// Values must fit 32 bits as they are added or pivot, so their sums cannot overflow 64.
    residuals: Residuals,
    /// The last replay's columns and their values, in the order of the plan.
    pub solution: Sparse,
    /// What the last replay left on leftover rows, tidy.
    pub leftover: Sparse,
}

impl Replay {
    pub fn new(plan: &Plan) -> Result<Self> {
        Ok(Self { residuals: Residuals::new(plan.positions())?, solution: Vec::new(), leftover: Vec::new() })
    }

    /// Adds to the right-hand side of a row. After a failure, what was added must be discarded.
    #[inline(always)]
    pub fn add(&mut self, plan: &Plan, row: u32, value: i64) -> Result<()> {
        let position = plan.position[row as usize];
        plan.prefetch(position as usize);
        self.residuals.reserve(1)?;
        self.residuals.add(position, value);
        Ok(())
    }

    /// Adds a multiple of a column. A failure discards all that was added.
    pub fn add_column(&mut self, plan: &Plan, rows: &[Signed], times: i64) -> Result<()> {
        let added = sparse::narrow(times)
            .and_then(|_| rows.iter().try_for_each(|row| self.add(plan, row.id(), row.sign() * times)));
        added.inspect_err(|_| self.discard())
    }

    /// Solves for what was added, with all symbols zero. The workspace is clean afterwards, also after a failure.
    pub fn run(&mut self, plan: &Plan) -> Result<()> {
        self.solution.clear();
        self.leftover.clear();
        let outcome = if plan.steps.width() == Some(3) { self.run_over::<3>(plan) } else { self.run_over::<0>(plan) };
        outcome.inspect_err(|_| self.discard())
    }

    /// Forgets what was added.
    #[cold]
    pub fn discard(&mut self) {
        // This visitor never fails.
        let _ = self.residuals.drain(|_, _, _| Ok(()));
    }

    fn run_over<const W: usize>(&mut self, plan: &Plan) -> Result<()> {
        self.residuals.drain(|residuals, position, x| {
            if let Some(k) = (position as usize).checked_sub(plan.n_steps) {
                return plan.leftover.get(k).map_or(Ok(()), |&row| self.leftover.try_push((row, x)));
            }
            sparse::narrow(x)?;
            let step = plan.steps.row_of::<W>(position);
            residuals.reserve(step.len())?;
            for other in &step[1..] {
                memory::prefetch(&plan.steps.items, W * other.index());
                residuals.add(other.id(), other.sign() * x);
            }
            self.solution.try_push((step[0].id(), step[0].sign() * x))
        })
    }
}
