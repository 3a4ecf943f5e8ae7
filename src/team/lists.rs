//! What a rank shares with each neighbour.
//!
//! Two ranks list what they share in one order, so a place in the list names it for both. An entry is negative where
//! the rank's own edge or face runs against the direction that both have agreed on.

use super::mail::{Mail, Reader, Writer};
use super::steps::Team;
use crate::algebra::chain::Signed;
use crate::algebra::sets::Marks;
use crate::algebra::sparse::{self, Sparse};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};
use std::sync::OnceLock;

/// An index, a rank whose list has it, and its place in that list with the entry's sign.
pub(crate) type Place = (u32, u32, Signed);

#[derive(Default)]
pub(crate) struct Lists {
    /// By ascending rank. None is empty.
    lists: Vec<(u32, Vec<Signed>)>,
    places: OnceLock<Vec<Place>>,
}

impl Lists {
    pub const fn none() -> Self {
        Self { lists: Vec::new(), places: OnceLock::new() }
    }

    /// Adds an entry at the end of a rank's list.
    pub fn push(&mut self, rank: u32, entry: Signed) -> Result<()> {
        let at = self.lists.binary_search_by_key(&rank, |list| list.0).or_else(|at| -> Result<usize> {
            self.lists.try_reserve(1)?;
            self.lists.insert(at, (rank, Vec::new()));
            Ok(at)
        })?;
        self.lists[at].1.try_push(entry)
    }

    pub fn from_entries(entries: impl IntoIterator<Item = (u32, Signed)>) -> Result<Self> {
        let mut lists = Self::default();
        entries.into_iter().try_for_each(|(rank, entry)| lists.push(rank, entry))?;
        Ok(lists)
    }

    pub fn ranks(&self) -> impl Iterator<Item = u32> + Clone {
        self.lists.iter().map(|list| list.0)
    }

    pub fn list(&self, rank: u32) -> &[Signed] {
        self.lists.binary_search_by_key(&rank, |list| list.0).map_or(&[], |at| &self.lists[at].1)
    }

    /// Each entry with its rank.
    pub fn entries(&self) -> impl Iterator<Item = (u32, Signed)> + Clone {
        self.lists.iter().flat_map(|(rank, list)| list.iter().map(|&entry| (*rank, entry)))
    }

    /// The index of each entry. Those in several lists repeat.
    pub fn indices(&self) -> impl Iterator<Item = u32> + Clone {
        self.entries().map(|entry| entry.1.id())
    }

    /// All places, sorted.
    fn places(&self) -> Result<&[Place]> {
        let sorted = || {
            let mut places = memory::with_capacity(self.lists.iter().map(|list| list.1.len()).sum())?;
            for (rank, list) in &self.lists {
                places.extend((0..).zip(list).map(|(k, entry)| (entry.id(), *rank, Signed::new(k, entry.negative()))));
            }
            places.sort_unstable();
            Ok(places)
        };
        Ok(memory::cached(&self.places, sorted)?)
    }

    /// Gives the places of an index, by ascending rank.
    pub fn finder<'a>(&'a self) -> Result<impl Fn(u32) -> &'a [Place] + Copy + 'a> {
        let places = self.places()?;
        Ok(move |index: u32| {
            let rest = &places[places.partition_point(|place| place.0 < index)..];
            &rest[..rest.iter().take_while(|place| place.0 == index).count()]
        })
    }

    /// Writes something for each entry to its rank.
    pub fn send(&self, team: Team, mut write: impl FnMut(u32, Signed, &mut Writer)) -> Result<Mail> {
        team.send(self.ranks(), |rank, out| self.list(rank).iter().for_each(|&entry| write(rank, entry, out)))
    }

    /// Reads what [`Self::send`] wrote on the other ranks.
    pub fn receive(&self, mail: &Mail, mut read: impl FnMut(u32, Signed, &mut Reader) -> Result<()>) -> Result<()> {
        self.lists.iter().try_for_each(|(rank, list)| {
            let mut letter = mail.from(*rank);
            list.iter().try_for_each(|&entry| read(*rank, entry, &mut letter))
        })
    }

    /// Sends the chains' terms that these lists have, and returns those that arrive through the lists `to`, not tidy.
    pub fn pass(&self, team: Team, to: &Self, chains: &[Sparse]) -> Result<Vec<Sparse>> {
        self.pass_with(team, to, chains, Signed::sign)
    }

    fn pass_with(&self, team: Team, to: &Self, chains: &[Sparse], sign: fn(Signed) -> i64) -> Result<Vec<Sparse>> {
        let mut terms = Vec::new();
        for (i, chain) in (0..).zip(chains).filter(|chain| !chain.1.is_empty() && !self.lists.is_empty()) {
            let find = self.finder()?;
            for &(index, value) in chain {
                terms.try_extend(find(index).iter().map(|&(_, rank, k)| (rank, (i, k.id(), sign(k) * value))))?;
            }
        }
        team.deal_terms(terms)?.chains(chains.len(), |rank, k, value| {
            let entry = to.list(rank)[k as usize];
            (entry.id(), sign(entry) * value)
        })
    }

    /// The sums of all ranks' tidy chains.
    pub fn add(&self, team: Team, chains: Vec<Sparse>) -> Result<Vec<Sparse>> {
        if team.is_alone() { Ok(chains) } else { merged(self.pass(team, self, &chains)?, &chains) }
    }

    /// For all that is shared, the sum over its ranks of a number that has no direction. Tidy.
    pub fn count(&self, team: Team, value: impl Fn(u32) -> i64) -> Result<Sparse> {
        let mut own = memory::collect(self.indices().map(|index| (index, value(index))).filter(|term| term.1 != 0))?;
        own.sort_unstable();
        own.dedup();
        let own = [own];
        Ok(merged(self.pass_with(team, self, &own, |_| 1)?, &own)?.remove(0))
    }

    /// Those of `n` things that are shared, and `marked` on any of their ranks.
    pub fn marked_anywhere(&self, team: Team, n: usize, marked: impl Fn(u32) -> bool) -> Result<Marks> {
        Marks::new(n, self.count(team, |index| marked(index).into())?.iter().map(|term| term.0))
    }

    /// The indices that this rank lists, followed by the shared ones that only other ranks list. All are below `n`.
    pub fn listed_anywhere(&self, team: Team, n: usize, mut own: Vec<u32>) -> Result<Vec<u32>> {
        let is_own = Marks::new(n, own.iter().copied().filter(|_| !self.lists.is_empty()))?;
        let all = self.count(team, |index| is_own.has(index).into())?;
        own.try_extend(all.iter().map(|term| term.0).filter(|&index| !is_own.has(index)))?;
        Ok(own)
    }

    /// Each chain with the terms that other ranks have, sorted. An index repeats where they disagree.
    pub fn unite(&self, team: Team, chains: &[Sparse]) -> Result<Vec<Sparse>> {
        let mut all = self.pass(team, self, chains)?;
        for (all, own) in all.iter_mut().zip(chains) {
            all.try_extend(own.iter().copied())?;
            all.sort_unstable();
            all.dedup();
        }
        Ok(all)
    }

    /// The lists of what both ranks keep, in the new numbers that `keep` gives.
    pub fn narrowed(&self, team: Team, keep: impl Fn(u32) -> Option<Signed>) -> Result<Self> {
        let mail = self.send(team, |_, e, out| out.index(keep(e.id()).is_some().into()))?;
        let mut kept = Self::default();
        self.receive(&mail, |rank, entry, letter| match (letter.index(), keep(entry.id())) {
            (1, Some(new)) => kept.push(rank, new.flipped(entry.negative())),
            _ => Ok(()),
        })?;
        Ok(kept)
    }
}

/// The tidy sums of two batches.
pub(super) fn merged(mut chains: Vec<Sparse>, more: &[Sparse]) -> Result<Vec<Sparse>> {
    for (chain, more) in chains.iter_mut().zip(more) {
        chain.try_extend(more.iter().copied())?;
        *chain = sparse::tidy(std::mem::take(chain))?;
    }
    Ok(chains)
}
