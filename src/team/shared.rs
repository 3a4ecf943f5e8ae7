//! What a rank shares of some vertices, edges or faces, and vectors of real numbers with an entry for each of those.

use super::copies::Copies;
use super::lists::Lists;
use super::steps::Team;
use crate::algebra::chain::Signed;
use crate::algebra::sets::Marks;
use crate::runtime::error::Result;

/// One rank owns each shared thing, and the others have copies. By default nothing is shared.
#[derive(Default)]
pub(crate) struct Shared {
    pub lists: Lists,
    pub copies: Copies,
    is_shared: Marks,
    is_copy: Marks,
}

impl Shared {
    /// Those of the things in `all` that both ranks `keep`, in the new numbers below `n` which that gives.
    pub fn narrowed(team: Team, all: &Lists, n: usize, keep: impl Fn(u32) -> Option<Signed>) -> Result<Self> {
        if team.is_alone() { Ok(Self::default()) } else { Self::new(team, all.narrowed(team, keep)?, n, |_| false) }
    }

    /// A rank that `claims` a thing is preferred as its owner.
    pub fn new(team: Team, lists: Lists, n: usize, claims: impl Fn(u32) -> bool) -> Result<Self> {
        let copies = Copies::new(team, &lists, n, claims)?;
        let is_shared = Marks::new(n, lists.indices())?;
        let is_copy = Marks::new(n, copies.up.indices())?;
        Ok(Self { lists, copies, is_shared, is_copy })
    }

    #[inline]
    pub fn has(&self, index: u32) -> bool {
        self.is_shared.has(index)
    }

    /// True if another rank owns it.
    pub fn is_copy(&self, index: u32) -> bool {
        self.is_copy.has(index)
    }

    pub fn on<'a>(&'a self, team: Team<'a>) -> Spread<'a> {
        Spread { team, copies: &self.copies }
    }
}

/// How a vector is spread over the ranks.
#[derive(Clone, Copy)]
pub(crate) struct Spread<'a> {
    pub team: Team<'a>,
    copies: &'a Copies,
}

impl Spread<'_> {
    /// A vector that one rank has by itself.
    pub fn alone() -> Self {
        static NONE: Copies = Copies { up: Lists::none(), down: Lists::none() };
        Self { team: Team::ALONE, copies: &NONE }
    }

    /// Replaces each shared entry by its sum over the ranks. A `directed` value changes sign with its edge or face.
    pub fn add_shared(self, vector: &mut [f64], directed: bool) -> Result<()> {
        if self.team.is_alone() {
            return Ok(());
        }
        let Copies { up, down } = self.copies;
        let turn = |entry: Signed, x: f64| if directed { entry.apply(x) } else { x };
        for (from, to, is_first) in [(up, down, true), (down, up, false)] {
            let mail = from.send(self.team, |_, entry, out| out.real(turn(entry, vector[entry.index()])))?;
            to.receive(&mail, |_, entry, letter| {
                vector[entry.index()] = turn(entry, letter.real()) + if is_first { vector[entry.index()] } else { 0.0 };
                Ok(())
            })?;
        }
        Ok(())
    }

    /// Gives each copy its owner's value, so that the ranks agree to the last bit. The values must not depend on a
    /// direction.
    pub fn follow(self, sizes: &mut [f64]) -> Result<()> {
        self.copies.up.indices().for_each(|entry| sizes[entry as usize] = 0.0);
        self.add_shared(sizes, false)
    }

    /// The sum of `term` over this rank's copies. Subtracting it from a sum over all entries counts each shared entry
    /// only on its owner.
    pub fn surplus(self, term: impl Fn(usize) -> f64) -> f64 {
        self.copies.up.indices().map(|entry| term(entry as usize)).sum()
    }

    /// The sum over all ranks of a term for each of `n` entries.
    pub fn total(self, n: usize, term: impl Fn(usize) -> f64) -> Result<f64> {
        Ok(self.team.sums([(0..n).map(&term).sum::<f64>() - self.surplus(&term)])?[0])
    }
}
