//! Swaps members of a basis for lighter cocycles.
//!
//! A shrunk cocycle often falls into pieces that are cocycles themselves, and one that runs along another is often
//! the sum of that one and something smaller. Such candidates replace heavier members of the basis. One is taken
//! only for a member in which its coordinate is ±1, so the basis stays one over the integers.

use super::Costs;
use crate::algebra::chain::Signed;
use crate::algebra::rows::Rows;
use crate::algebra::sets::Sets;
use crate::algebra::sparse::{self, Pairing, Sparse};
use crate::plan::Matrix;
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow, Map};
use crate::skeleton::Frame;

/// The difference of two members is tried only if they overlap in at least this share of the lighter one's weight.
const LEAST_OVERLAP: f64 = 0.1;

/// The parts of a chain that share no disc. `discs` lists the discs of each arc.
pub(super) fn pieces(discs: &Rows<Signed>, chain: &Sparse) -> Result<Vec<Sparse>> {
    let mut sets = Sets::new(chain.len())?;
    let mut first_at = Map::default();
    first_at.try_reserve(3 * chain.len())?;
    for (k, term) in (0..).zip(chain) {
        for disc in discs.row(term.0) {
            sets.join(k, *memory::entry(&mut first_at, disc.id(), k)?);
        }
    }
    let mut sorted = memory::collect((0..).zip(chain).map(|(k, &term)| (sets.find(k), term)))?;
    sorted.sort_unstable();
    memory::try_collect(sorted.chunk_by(|a, b| a.0 == b.0).map(|piece| {
        let sign = piece[0].1.1.signum();
        memory::collect(piece.iter().map(|&(_, (arc, value))| (arc, sign * value)))
    }))
}

/// A frame whose members are being swapped.
pub(super) struct Exchange {
    pub frame: Frame,
    generators: Pairing,
    /// The frame's loops, as a matrix for row operations. `finish` moves them back into the frame.
    loops: Matrix,
}

impl Exchange {
    pub fn new(mut frame: Frame) -> Result<Self> {
        let loops = Matrix::new(std::mem::take(&mut frame.loops), frame.generators.len())?;
        Ok(Self { generators: Pairing::new(&frame.generators)?, loops, frame })
    }

    pub fn finish(self) -> Frame {
        Frame { loops: self.loops.into_rows(), ..self.frame }
    }

    /// Takes each candidate, the lightest first, in place of the heaviest member that it can replace. `on_top` gives a
    /// candidate's form on the top of the hierarchy. Returns the members that were replaced, ascending.
    pub fn offer(
        &mut self,
        candidates: Vec<Sparse>,
        costs: &dyn Costs,
        on_top: impl Fn(&Sparse) -> Result<Sparse>,
    ) -> Result<Vec<usize>> {
        let mut candidates = memory::collect(candidates.into_iter().map(|chain| (costs.weigh(&chain) as u64, chain)))?;
        candidates.sort_unstable();
        candidates.dedup();
        let mut weights = self.weights(costs)?;
        let mut replaced = Vec::new();
        for (weight, mut chain) in candidates {
            let coordinates = self.loops.times(&self.generators.with(&on_top(&chain)?)?)?;
            let Some((slot, sign)) = self.slot_for(&coordinates, &weights).filter(|s| weights[s.0 as usize] > weight)
            else {
                continue;
            };
            for &(other, k) in coordinates.iter().filter(|term| term.0 != slot) {
                self.loops.add_row(other, -k * sign, slot)?;
            }
            chain.iter_mut().for_each(|term| term.1 *= sign);
            self.frame.cocycles[slot as usize] = chain;
            weights[slot as usize] = weight;
            replaced.try_push(slot as usize)?;
        }
        replaced.sort_unstable();
        replaced.dedup();
        Ok(replaced)
    }

    fn weights(&self, costs: &dyn Costs) -> Result<Vec<u64>> {
        memory::collect(self.frame.cocycles.iter().map(|chain| costs.weigh(chain) as u64))
    }

    /// The heaviest member that a candidate with these `coordinates` may replace, and its coordinate, which is ±1. An
    /// exchange adds multiples of that member's loop to the loops of the other members in `coordinates`. So if any of
    /// them has an owner, all that have one must have the same, and the replaced member must be among those.
    fn slot_for(&self, coordinates: &Sparse, weights: &[u64]) -> Option<(u32, i64)> {
        let owner = |slot: u32| self.frame.owners.get(slot as usize);
        let first_owner = coordinates.iter().find_map(|term| owner(term.0));
        if coordinates.iter().any(|term| owner(term.0).is_some() && owner(term.0) != first_owner) {
            return None;
        }
        let fitting = coordinates.iter().filter(|term| term.1.abs() == 1 && owner(term.0) == first_owner);
        fitting.max_by_key(|term| weights[term.0 as usize]).copied()
    }

    /// For each member that shares much of a lighter one, with one sign, the difference of the two.
    pub fn differences(&self, costs: &dyn Costs, tried: &mut Map<[u64; 4], bool>) -> Result<Vec<Sparse>> {
        let members = &self.frame.cocycles;
        let pairing = Pairing::new(members)?;
        let mut differences = Vec::new();
        let weights = self.weights(costs)?;
        for (i, member) in members.iter().enumerate() {
            let shared = member.iter().flat_map(|&(arc, a)| {
                let weight = costs.weigh(&[(arc, 1)]) as i64;
                pairing.at(arc).map(move |(j, b)| (j, a.signum() * b.signum() * a.abs().min(b.abs()) * weight))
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
