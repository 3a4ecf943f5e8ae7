//! Vectors of real numbers whose entries may be spread over ranks. It lets one iteration serve one rank and many.

use crate::runtime::error::Result;

/// Some entries are shared: one rank owns each, and others have copies. On several ranks every method but
/// [`Self::copies`] is collective, and gives all the same bits. The defaults are those of one rank.
pub(crate) trait Spread {
    /// Replaces each number by its sum over the ranks.
    fn sum(&self, _numbers: &mut [f64]) -> Result<()> {
        Ok(())
    }

    /// Replaces each number by its largest on any rank.
    fn max(&self, _numbers: &mut [f64]) -> Result<()> {
        Ok(())
    }

    /// Replaces each shared entry by its sum over the ranks. A `directed` value changes sign with its edge or face.
    fn add_shared(&self, _vector: &mut [f64], _directed: bool) -> Result<()> {
        Ok(())
    }

    /// The entries that another rank owns.
    fn copies(&self) -> &[u32] {
        &[]
    }
}

pub(crate) struct OneRank;

impl Spread for OneRank {}

impl dyn Spread + '_ {
    pub fn sums<const N: usize>(&self, mut numbers: [f64; N]) -> Result<[f64; N]> {
        self.sum(&mut numbers).map(|()| numbers)
    }

    /// What the copies add to a rank's sum of a term for each entry.
    pub fn surplus(&self, term: impl Fn(usize) -> f64) -> f64 {
        self.copies().iter().map(|&entry| term(entry as usize)).sum()
    }
}
