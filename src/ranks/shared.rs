//! The edges or faces of a part, as the entries of a vector that is spread over the ranks.

use super::copies::Copies;
use super::lists::Lists;
use super::team::Team;
use crate::algebra::chain::Signed;
use crate::algebra::spread::Spread;
use crate::runtime::error::Result;
use crate::runtime::memory;

pub(super) struct Shared<'a> {
    team: Team<'a>,
    owners: Copies,
    copies: Vec<u32>,
}

impl<'a> Shared<'a> {
    pub fn new(team: Team<'a>, lists: &Lists, entries: usize) -> Result<Self> {
        let owners = Copies::new(team, lists, entries, |_| false)?;
        Ok(Self { team, copies: memory::collect(owners.up.indices())?, owners })
    }

    /// Makes numbers without a direction agree to the last bit.
    pub fn follow(&self, sizes: &mut [f64]) -> Result<()> {
        self.copies.iter().for_each(|&entry| sizes[entry as usize] = 0.0);
        self.add_shared(sizes, false)
    }

    /// The sum over all ranks of a term for each of `n` entries.
    pub fn total(&self, n: usize, term: impl Fn(usize) -> f64) -> Result<f64> {
        let spread: &dyn Spread = self;
        Ok(spread.sums([(0..n).map(&term).sum::<f64>() - spread.surplus(&term)])?[0])
    }
}

impl Spread for Shared<'_> {
    fn sum(&self, numbers: &mut [f64]) -> Result<()> {
        self.team.sum_reals(numbers)
    }

    fn max(&self, numbers: &mut [f64]) -> Result<()> {
        self.team.max_reals(numbers)
    }

    fn add_shared(&self, vector: &mut [f64], directed: bool) -> Result<()> {
        let (Copies { up, down }, turn) =
            (&self.owners, |entry: Signed, x: f64| if directed { entry.apply(x) } else { x });
        for (from, to, is_first) in [(up, down, true), (down, up, false)] {
            let mail = from.send(self.team, |_, entry, out| out.real(turn(entry, vector[entry.index()])))?;
            to.receive(&mail, |_, entry, letter| {
                vector[entry.index()] = turn(entry, letter.real()) + if is_first { vector[entry.index()] } else { 0.0 };
                Ok(())
            })?;
        }
        Ok(())
    }

    fn copies(&self) -> &[u32] {
        &self.copies
    }
}
