//! Surfaces for cycles that cross ranks.
//!
//! Rank 0 finds discs of the joint that a cycle bounds. For each patch among them, a multiple of its edge moves from
//! one rank's share of the cycle to that of the edge's owner. Terms on the edges in `Sewing::merges` then move
//! likewise, to close each share. Every rank is then left with a cycle that bounds in its own part, and solves for it
//! alone.

use super::chains::outer;
use super::joint::{DISCS, Joint};
use super::subdomain::Subdomain;
use crate::algebra::chain::{Chains, Edge, NONE, Signed};
use crate::algebra::sparse::{self, Sparse};
use crate::plan::Replay;
use crate::runtime::error::{Error, ErrorKind, Result};
use crate::runtime::memory::{self, Grow, Map};
use crate::team::{Reduction, common};

/// The ways in which one cycle can fail. Where ranks see different ones, the last counts.
const FAULTS: [ErrorKind; 4] =
    [ErrorKind::NotABoundary, ErrorKind::NotACycle, ErrorKind::Overflow, ErrorKind::Argument];

impl Joint {
    /// For each of the caller's cycles, one that bounds in this rank's part; their surfaces add up to the cycle's. A
    /// cycle that has no surface gives an empty one and an entry in the list, or with `stop` it fails the call.
    #[allow(clippy::type_complexity)]
    pub fn deal_cycles(
        &self,
        part: &Subdomain,
        cycles: &Chains<Edge>,
        stop: bool,
    ) -> Result<(Chains<Edge>, Vec<(usize, Error)>)> {
        let team = part.team();
        let (mut shares, mut errors) = part.cycles(cycles)?;
        let system = self.plan(team)?;
        let mut discs = memory::with_capacity(cycles.len())?;
        let mut replay = Replay::new(&system.plan)?;
        for (cycle, error) in self.gather(part, &shares)?.iter().zip(&mut errors) {
            let surface = system.surface(cycle, &mut replay).and_then(|surface| {
                surface.ok_or(Error::fixed(ErrorKind::NotABoundary, "it bounds no surface in the domain"))
            });
            discs.push(match surface {
                Err(fault) if !fault.ends_the_call() => (Sparse::new(), error.get_or_insert(fault)).0,
                surface => surface?,
            });
        }
        let rank_of =
            |error: &Option<Error>| FAULTS.iter().position(|&kind| Some(kind) == error.as_ref().map(Error::kind));
        let mut worst = memory::collect(errors.iter().map(|error| rank_of(error).map_or(-1, |k| k as i64)))?;
        team.reduce(Reduction::Max, &mut worst)?;
        let failures =
            memory::collect(worst.iter().enumerate().filter_map(|(i, &k)| Some((i, *FAULTS.get(k as usize)?))))?;
        if let Some(&(i, kind)) = failures.first().filter(|_| stop)
            && let Some(error) = errors[i].take().filter(|error| error.kind() == kind)
        {
            let error = error.about(part.domain.names().cycle(i));
            return Err(if kind == ErrorKind::NotABoundary { common(error) } else { error });
        }
        failures.iter().for_each(|&(i, _)| (shares[i], discs[i]) = Default::default());

        let patches = |discs: &Sparse| sparse::combine(discs, |disc| self.sewing.patch_edge(disc).map(Signed::pair));
        let moved = memory::try_collect(self.scatter(team, &discs, cycles.len(), DISCS)?.iter().map(patches))?;
        let shares = part.edges.copies.hand_over(team, shares, &moved)?;
        let moved = self.closing(part, &shares)?;
        let own = outer(&part.complex().edge_ids, &part.edges.copies.hand_over(team, shares, &moved)?)?;
        let failures = failures.into_iter().map(|(i, kind)| (i, Error::fixed(kind, "it has no surface")));
        Ok((Chains::from_vectors(own)?, memory::collect(failures)?))
    }

    /// For each share, the chain on the merging edges that has the same ends at the copies of vertices.
    fn closing(&self, part: &Subdomain, shares: &[Sparse]) -> Result<Vec<Sparse>> {
        let complex = part.complex();
        let merges = &self.sewing.merges;
        let mut entry_of = memory::filled(complex.n_vertices(), NONE)?;
        (0..).zip(merges).for_each(|(k, edge)| entry_of[complex.tail(edge.flipped(true)) as usize] = k);
        memory::try_collect(shares.iter().map(|share| {
            // Move the share's ends along the forest of `merges` to its roots. Later edges go first, so children come
            // before parents.
            let mut excess = Map::default();
            let mut due = std::collections::BinaryHeap::new();
            let mut chain = Sparse::new();
            let mut arriving = complex.ends(share)?;
            loop {
                for (entry, k) in arriving.drain(..).map(|(v, k)| (entry_of[v as usize], k)).filter(|end| end.0 != NONE)
                {
                    let sum = memory::entry(&mut excess, entry, 0)?;
                    *sum = sparse::add_product(*sum, 1, k)?;
                    due.try_reserve(1)?;
                    due.push(entry);
                }
                let Some(entry) = due.pop() else { return sparse::tidy(chain) };
                if let Some(k) = excess.remove(&entry).filter(|&k| k != 0) {
                    let edge = merges[entry as usize];
                    chain.try_push((edge.id(), edge.sign() * k))?;
                    arriving.try_push((complex.tail(edge), k))?;
                }
            }
        }))
    }
}
