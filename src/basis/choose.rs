//! Chooses a light basis.
//!
//! A shrunk cocycle often falls into pieces that are cocycles themselves, and one that runs along another is often
//! the sum of that one and something smaller. Such candidates replace heavier members of the basis. One is taken
//! only for a member in which its coordinate is ±1, so the basis stays one over the integers.

use super::frame::{Frame, Skeleton};
use crate::algebra::sets::Sets;
use crate::algebra::sparse::{self, Pairing, Sparse};
use crate::plan::Matrix;
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow, Map};
use crate::runtime::run::Run;
use crate::shrink::{Costs, Shrink, shrink_all};

/// A bound on the rounds. Later ones touch few members, and gain little.
const ROUNDS: i32 = 16;

/// The share of a lighter member that another must have for their difference to be tried.
const LEAST_OVERLAP: f64 = 0.1;

/// Makes the frame's cocycles small. The caller's loops keep their classes, and each conductor's their span.
pub(super) fn lighten(frame: &mut Frame, skeleton: Skeleton, costs: &dyn Costs, run: &Run) -> Result<()> {
    let mut basis = Exchange {
        generators: Pairing::new(&frame.generators)?,
        loops: Matrix::new(std::mem::take(&mut frame.loops), frame.generators.len())?,
        settled: memory::zeros(frame.cocycles.len())?,
        frame,
    };
    basis.offer(pieces(skeleton, &basis.frame.cocycles, run)?)?;
    let mut tried = Map::default();
    for round in 0..ROUNDS {
        let unsettled = memory::collect((0..basis.settled.len()).filter(|&i| !basis.settled[i]))?;
        let chains = match unsettled[..] {
            [] => basis.differences(&mut tried)?,
            _ => memory::collect(unsettled.iter().map(|&i| std::mem::take(&mut basis.frame.cocycles[i])))?,
        };
        if chains.is_empty() {
            break;
        }
        let share = |part: f64| 0.5 - (1.0 - part / 2.0) * 0.5f64.powi(round + 1);
        let shrunk = shrink_all(skeleton.graph, costs, chains, Shrink::Local, run, share)?;
        let candidates = pieces(skeleton, &shrunk, run)?;
        for (i, chain) in unsettled.into_iter().zip(shrunk) {
            (basis.frame.cocycles[i], basis.settled[i]) = (chain, true);
        }
        basis.offer(candidates)?;
    }
    basis.frame.loops = basis.loops.into_rows();
    Ok(())
}

/// The parts of the chains that share no disc.
fn pieces(skeleton: Skeleton, chains: &[Sparse], run: &Run) -> Result<Vec<Sparse>> {
    let split = |chain: &Sparse| {
        let (mut sets, mut first_at) = (Sets::new(chain.len())?, Map::default());
        for (k, term) in (0..).zip(chain) {
            for disc in skeleton.discs.row(term.0) {
                sets.join(k, *memory::entry(&mut first_at, disc.id(), k)?);
            }
        }
        let mut sorted = memory::collect((0..).zip(chain).map(|(k, &term)| (sets.find(k), term)))?;
        sorted.sort_unstable();
        memory::try_collect(sorted.chunk_by(|a, b| a.0 == b.0).map(|piece| {
            let sign = piece[0].1.1.signum();
            memory::collect(piece.iter().map(|&(_, (arc, value))| (arc, sign * value)))
        }))
    };
    memory::collect(run.map(chains.iter(), split)?.into_iter().flatten())
}

struct Exchange<'a> {
    frame: &'a mut Frame,
    generators: Pairing,
    /// Stands in for the frame's loops.
    loops: Matrix,
    /// True for a member that has been shrunk.
    settled: Vec<bool>,
}

impl Exchange<'_> {
    /// Takes each candidate, the lightest first, in place of the heaviest member that it can replace.
    fn offer(&mut self, candidates: Vec<Sparse>) -> Result<()> {
        let mut candidates = memory::collect(candidates.into_iter().map(|chain| (sparse::weight(&chain), chain)))?;
        candidates.sort_unstable();
        candidates.dedup();
        let mut weights = memory::collect(self.frame.cocycles.iter().map(|chain| sparse::weight(chain)))?;
        for (weight, mut chain) in candidates {
            let coordinates = self.loops.times(&self.generators.with(&chain)?)?;
            let Some((slot, sign)) = self.slot_for(&coordinates, &weights).filter(|s| weights[s.0 as usize] > weight)
            else {
                continue;
            };
            for &(other, k) in coordinates.iter().filter(|term| term.0 != slot) {
                self.loops.add_row(other, -k * sign, slot)?;
            }
            chain.iter_mut().for_each(|term| term.1 *= sign);
            let slot = slot as usize;
            (self.frame.cocycles[slot], weights[slot], self.settled[slot]) = (chain, weight, false);
        }
        Ok(())
    }

    /// An exchange adds multiples of the replaced member's loop to the loops of the other coordinates. So if any of
    /// those are the caller's or a conductor's, all such must be of one owner, and the member one of them.
    fn slot_for(&self, coordinates: &Sparse, weights: &[u64]) -> Option<(u32, i64)> {
        let given = self.frame.given;
        let owner = |slot: u32| match (slot as usize).checked_sub(given) {
            None => Some(slot as usize),
            Some(k) => self.frame.conductors.get(k).map(|&conductor| given + conductor as usize),
        };
        let first_owner = coordinates.iter().find_map(|term| owner(term.0));
        if coordinates.iter().any(|term| owner(term.0).is_some() && owner(term.0) != first_owner) {
            return None;
        }
        let fitting = coordinates.iter().filter(|term| term.1.abs() == 1 && owner(term.0) == first_owner);
        fitting.max_by_key(|term| weights[term.0 as usize]).copied()
    }

    /// For each member that shares much of a lighter one, with one sign, the difference of the two.
    fn differences(&self, tried: &mut Map<[u64; 4], bool>) -> Result<Vec<Sparse>> {
        let members = &self.frame.cocycles;
        let (pairing, mut differences) = (Pairing::new(members)?, Vec::new());
        let weights = memory::collect(members.iter().map(|chain| sparse::weight(chain)))?;

        for (i, member) in members.iter().enumerate() {
            let shared = member.iter().flat_map(|&(arc, a)| {
                pairing.at(arc).map(move |(j, b)| (j, a.signum() * b.signum() * a.abs().min(b.abs())))
            });
            let key = |j: u32| [i as u64, j.into(), weights[i], weights[j as usize]];
            let best = sparse::gather(shared)?.into_iter().filter(|&(j, shared)| {
                let lighter = (weights[j as usize], j as usize) < (weights[i], i);
                lighter
                    && shared.abs() as f64 >= LEAST_OVERLAP * weights[j as usize] as f64
                    && !tried.contains_key(&key(j))
            });
            if let Some((j, shared)) = best.max_by_key(|&(j, shared)| 2 * shared.abs() - weights[j as usize] as i64) {
                memory::entry(tried, key(j), true)?;
                differences.try_push(sparse::add(member, -shared.signum(), &members[j as usize])?)?;
            }
        }
        Ok(differences)
    }
}
