//! Changes a basis so that its first loops are chosen ones.

use super::Frame;
use crate::algebra::sparse::{self, Pairing, Sparse};
use crate::plan::Matrix;
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};

/// Why a loop cannot join those before it.
pub(crate) enum Dependence {
    /// Its class is this combination of theirs; with no terms, it is zero or pure torsion.
    Dependent(Sparse),
    /// Up to those, its class is this multiple of another.
    Multiple(i64),
}

/// A basis in the making. Each chosen loop takes one slot, and the other slots complete the basis.
pub(crate) struct Adaptation<'a> {
    start: &'a Frame,
    start_pairing: Pairing,
    /// Each slot's cocycle in terms of the starting frame's, and its loop in terms of the generators.
    cocycles: Matrix,
    loops: Vec<Sparse>,
    generators: Vec<Sparse>,
    /// The slots that have been taken, in order, and for each slot its place in that list.
    taken: Vec<u32>,
    place: Vec<Option<u32>>,
}

impl<'a> Adaptation<'a> {
    pub fn new(start: &'a Frame) -> Result<Self> {
        Ok(Self {
            start,
            start_pairing: Pairing::new(&start.cocycles)?,
            cocycles: Matrix::identity(start.cocycles.len())?,
            loops: sparse::copy_all(&start.loops)?,
            generators: sparse::copy_all(&start.generators)?,
            taken: Vec::new(),
            place: memory::filled(start.cocycles.len(), None)?,
        })
    }

    /// Makes a cycle the next loop. If it cannot be, the basis is still a basis with the earlier loops.
    pub fn take(&mut self, cycle: Sparse) -> Result<Option<Dependence>> {
        let class = self.cocycles.times(&self.start_pairing.with(&cycle)?)?;
        let mut open = memory::collect(class.iter().copied().filter(|term| self.place[term.0 as usize].is_none()))?;
        // Euclid's algorithm on the open slots, until one of them has the coordinate ±1.
        let (slot, sign) = loop {
            let least = open.iter().min_by_key(|term| (term.1.abs(), self.cocycles.row(term.0).len()));
            let Some(&(slot, pivot)) = least else {
                let earlier = class.iter().filter_map(|&(slot, k)| Some((self.place[slot as usize]?, k)));
                return Ok(Some(Dependence::Dependent(sparse::gather(earlier)?)));
            };
            if pivot.abs() == 1 {
                break (slot, pivot);
            }
            if open.len() == 1 {
                return Ok(Some(Dependence::Multiple(pivot.abs())));
            }
            for (other, k) in open.iter_mut().filter(|term| term.0 != slot) {
                self.cocycles.add_row(*other, -(*k / pivot), slot)?;
                self.loops[slot as usize] =
                    sparse::add(&self.loops[slot as usize], *k / pivot, &self.loops[*other as usize])?;
                *k %= pivot;
            }
            open.retain(|term| term.1 != 0);
        };
        if sign < 0 {
            self.cocycles.negate_row(slot);
        }
        let closed = class.iter().filter(|term| self.place[term.0 as usize].is_some());
        for &(other, k) in open.iter().chain(closed).filter(|term| term.0 != slot) {
            self.cocycles.add_row(other, -k, slot)?;
        }
        self.loops[slot as usize] = memory::copied(&[(self.generators.len() as u32, 1)])?;
        self.generators.try_push(cycle)?;
        self.place[slot as usize] = Some(self.taken.len() as u32);
        self.taken.try_push(slot)?;
        Ok(None)
    }

    /// The frame. `chosen` lists the loops that were taken, in the order wanted. Each entry is a loop's place in
    /// `taken`, and its owner.
    pub fn finish(mut self, chosen: &[(u32, u32)]) -> Result<Frame> {
        let open = (0..self.place.len() as u32).filter(|&slot| self.place[slot as usize].is_none());
        let order = memory::collect(chosen.iter().map(|&(turn, _)| self.taken[turn as usize]).chain(open))?;
        let member = |i: u32| self.start.cocycles[i as usize].iter().copied();
        let cocycles = memory::try_collect(order.iter().map(|&slot| sparse::combine(self.cocycles.row(slot), member)))?;
        let loops = memory::collect(order.iter().map(|&slot| std::mem::take(&mut self.loops[slot as usize])))?;
        Ok(Frame {
            cocycles,
            loops,
            generators: self.generators,
            owners: memory::collect(chosen.iter().map(|chosen| chosen.1))?,
        })
    }
}
