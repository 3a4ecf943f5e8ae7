//! The transposed replay, on real numbers: finds values on the rows whose sums over the columns are given.

use super::Plan;
use crate::algebra::chain::Signed;
use crate::runtime::memory;

/// Each lane times a sign.
#[inline(always)]
pub(crate) fn signed<const L: usize>(sign: Signed, mut values: [f64; L]) -> [f64; L] {
    let sign = [1.0, -1.0][usize::from(sign.negative())];
    values.iter_mut().for_each(|value| *value *= sign);
    values
}

impl Plan {
    /// Sets `x` at each step's position, from the last to the first, so that the step's column sums to
    /// `target(column)`. The values at leftover positions are taken as they are. Each lane is one problem. `announce`
    /// is called with each column some steps before its target is needed, so that the caller can prefetch it.
    #[inline(always)]
    pub fn backward<const L: usize>(
        &self,
        x: &mut [[f64; L]],
        target: impl Fn(u32) -> [f64; L],
        announce: impl Fn(u32),
    ) {
        match self.steps.width() {
            Some(3) => self.backward_over::<3, L>(x, target, announce),
            _ => self.backward_over::<0, L>(x, target, announce),
        }
    }

    #[inline(always)]
    fn backward_over<const W: usize, const L: usize>(
        &self,
        x: &mut [[f64; L]],
        target: impl Fn(u32) -> [f64; L],
        announce: impl Fn(u32),
    ) {
        for position in (0..self.n_steps).rev() {
            let later = self.steps.row_of::<W>(position.saturating_sub(24) as u32);
            announce(later[0].id());
            later[1..].iter().for_each(|other| memory::prefetch(x, other.index()));
            let step = self.steps.row_of::<W>(position as u32);
            let mut sum = signed(step[0], target(step[0].id()));
            for &other in &step[1..] {
                let value = signed(other, x[other.index()]);
                (0..L).for_each(|lane| sum[lane] += value[lane]);
            }
            x[position] = sum;
        }
    }

    /// The positions that [`Self::backward`] does not set.
    pub fn free_positions(&self) -> std::ops::Range<usize> {
        self.n_steps..self.positions()
    }
}
