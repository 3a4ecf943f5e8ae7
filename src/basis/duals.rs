//! Fields that are made dual to loops over the rationals, by elimination without fractions.

use crate::algebra::sparse::{self, Sparse};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};

/// Field i sums to zero round each loop that is taken, except loop i.
pub(crate) struct Duals {
    pub fields: Vec<Sparse>,
    pub loops: Vec<Sparse>,
}

impl Duals {
    pub fn new(fields: Vec<Sparse>) -> Self {
        Self { fields, loops: Vec::new() }
    }

    /// False, and nothing changes, if the fields cannot tell this loop from a sum of the earlier ones.
    pub fn take(&mut self, round: &[(u32, i64)]) -> Result<bool> {
        let next = self.loops.len();
        let mut sums = memory::try_collect(self.fields.iter().map(|field| sum_round(round, field)))?;
        let candidates = (next..sums.len()).filter(|&i| sums[i] != 0);
        let Some(best) = candidates.min_by_key(|&i| (sums[i].abs(), self.fields[i].len())) else { return Ok(false) };
        self.fields.swap(next, best);
        sums.swap(next, best);
        for i in (0..sums.len()).filter(|&i| i != next && sums[i] != 0) {
            let scaled = sparse::add(&[], sums[next], &self.fields[i])?;
            self.fields[i] = reduced(sparse::add(&scaled, -sums[i], &self.fields[next])?);
        }
        self.loops.try_push(memory::copied(round)?).map(|()| true)
    }
}

pub(super) fn sum_round(round: &[(u32, i64)], field: &[(u32, i64)]) -> Result<i64> {
    round.iter().try_fold(0, |sum, &(edge, k)| sparse::add_product(sum, k, sparse::at(field, edge)))
}

/// Divided by the common factor of its coefficients.
pub(super) fn reduced(mut field: Sparse) -> Sparse {
    let mut factor = 0;
    for mut other in field.iter().map(|term| term.1.abs()) {
        while other != 0 {
            (factor, other) = (other, factor % other);
        }
    }
    field.iter_mut().for_each(|term| term.1 /= factor);
    field
}
