//! An owner for each shared thing. The other ranks have *copies* of it.

use super::lists::{Lists, merged};
use super::steps::Team;
use crate::algebra::sparse::Sparse;
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};

#[derive(Default)]
pub(crate) struct Copies {
    /// This rank's copies, by their owners.
    pub up: Lists,
    /// What it owns, by the ranks that have copies.
    pub down: Lists,
}

impl Copies {
    /// Of `n` things, each goes to the lowest rank that `claims` it, or else to the lowest that has it.
    pub fn new(team: Team, shared: &Lists, n: usize, claims: impl Fn(u32) -> bool) -> Result<Self> {
        if team.is_alone() {
            return Ok(Self::default());
        }
        let bid = |rank: u32, claims: bool| (team.size() - rank) | u32::from(claims) << 31;
        let own = |index: u32| bid(team.rank(), claims(index));
        let mut best = memory::zeros::<u32>(n)?;
        let mail = shared.send(team, |_, entry, out| out.index(claims(entry.id()).into()))?;
        shared.receive(&mail, |rank, entry, letter| {
            best[entry.index()] = best[entry.index()].max(own(entry.id())).max(bid(rank, letter.index() == 1));
            Ok(())
        })?;
        let owner = |index: usize| team.size() - (best[index] & u32::MAX >> 1);
        Ok(Self {
            up: Lists::from_entries(shared.entries().filter(|&(rank, entry)| owner(entry.index()) == rank))?,
            down: Lists::from_entries(shared.entries().filter(|(_, entry)| owner(entry.index()) == team.rank()))?,
        })
    }

    /// The chains without their terms on copies. If the ranks agreed on the shared terms, each term is then on one rank
    /// only, so the results add up to the whole chains.
    pub fn owned(&self, mut chains: Vec<Sparse>) -> Result<Vec<Sparse>> {
        let find = self.up.finder()?;
        chains.iter_mut().for_each(|chain| chain.retain(|term| find(term.0).is_empty()));
        Ok(chains)
    }

    /// The chains with the owners' terms on all copies, tidy.
    pub fn follow(&self, team: Team, chains: Vec<Sparse>) -> Result<Vec<Sparse>> {
        let owned = self.owned(chains)?;
        merged(self.down.pass(team, &self.up, &owned)?, &owned)
    }

    /// The sums of all ranks' chains, tidy.
    pub fn add(&self, team: Team, chains: &[Sparse]) -> Result<Vec<Sparse>> {
        self.follow(team, merged(self.up.pass(team, &self.down, chains)?, chains)?)
    }

    /// Moves the terms of `moved`, which lie on copies, from this rank's chains to the owners'.
    pub fn hand_over(&self, team: Team, mut chains: Vec<Sparse>, moved: &[Sparse]) -> Result<Vec<Sparse>> {
        for (chain, moved) in chains.iter_mut().zip(moved) {
            chain.try_extend(moved.iter().map(|&(index, value)| (index, -value)))?;
        }
        merged(chains, &self.up.pass(team, &self.down, moved)?)
    }

    /// Gives each copy its owner's value. Returns by how much each was changed.
    pub fn follow_reals(&self, team: Team, values: &mut [f64]) -> Result<Vec<(u32, f64)>> {
        let mail = self.down.send(team, |_, e, out| out.real(e.apply(values[e.index()])))?;
        let mut changes = Vec::new();
        self.up.receive(&mail, |_, entry, letter| {
            let new = entry.apply(letter.real());
            changes.try_push((entry.id(), new - std::mem::replace(&mut values[entry.index()], new)))
        })?;
        Ok(changes)
    }
}
