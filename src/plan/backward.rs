//! The transposed replay, on real numbers: finds values on the rows whose sums over the columns are given.

use super::Plan;

impl Plan {
    /// Sets `x` at each step's position, from the last to the first, so that the step's column sums to
    /// `target(column)`. The values at leftover positions are taken as they are. Each lane is one problem.
    #[inline]
    pub fn backward<const L: usize>(&self, x: &mut [[f64; L]], target: impl Fn(u32) -> [f64; L]) {
        for position in (0..self.n_steps).rev() {
            let step = self.steps.row(position as u32);
            let mut sum = target(step[0].id()).map(|value| step[0].apply(value));
            for other in &step[1..] {
                let value = x[other.index()];
                (0..L).for_each(|lane| sum[lane] += other.apply(value[lane]));
            }
            x[position] = sum;
        }
    }

    /// The positions that [`Self::backward`] does not set.
    pub fn free_positions(&self) -> std::ops::Range<usize> {
        self.n_steps..self.positions()
    }
}
