//! Solves a small network exactly, by taking out one node after the other.
//!
//! Only positive numbers are added, so nothing cancels. The last node of a piece without ground is left with exactly no
//! conductance, and gets the voltage zero.

use super::laplacian::Laplacian;
use super::{dot, inverse};
use crate::runtime::error::Result;
use crate::runtime::memory;

/// Row i has node i's conductances to the later nodes and, last, to the ground. At i it has one over their sum.
pub(super) struct Dense(Vec<f64>);

impl Dense {
    pub fn new(network: &Laplacian) -> Result<Self> {
        let n = network.nodes();
        let width = network.nodes() + 1;
        let mut rows = memory::zeros::<f64>(n * width)?;
        network.iter().for_each(|(low, high, weight)| rows[low * width + high] = weight);
        rows.chunks_mut(width).zip(&network.ground).for_each(|(row, &ground)| row[n] = ground);
        for i in 0..n {
            let (row, later) = rows[i * width..].split_at_mut(width);
            row[i] = inverse(row[i + 1..].iter().sum());
            for (j, other) in (i + 1..).zip(later.chunks_mut(width)).filter(|(j, _)| row[*j] != 0.0) {
                let share = row[j] * row[i];
                other[j + 1..].iter_mut().zip(&row[j + 1..]).for_each(|(weight, more)| *weight += share * more);
            }
        }
        Ok(Self(rows))
    }

    pub fn solve(&self, sources: &[f64], x: &mut [f64]) {
        let n = x.len();
        let rows = self.0.chunks(x.len() + 1).enumerate();
        x.copy_from_slice(sources);
        for (i, row) in rows.clone() {
            let voltage = x[i] * row[i];
            x[i + 1..].iter_mut().zip(&row[i + 1..]).for_each(|(source, weight)| *source += weight * voltage);
        }
        for (i, row) in rows.rev() {
            x[i] = row[i] * (x[i] + dot(&row[i + 1..n], &x[i + 1..]));
        }
    }
}
