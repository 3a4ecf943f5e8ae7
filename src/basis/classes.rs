//! The homology class of a cycle, measured from the loops of a basis.

use super::Basis;
use crate::algebra::chain::{Chains, Edge, Term};
use crate::algebra::sparse::{self, Pairing, Sparse};
use crate::domain::Service;
use crate::mesh::list;
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};

impl Basis {
    /// The class of each cycle in H₁, as multiples of [`Self::loops`]: a term's index is the number of a loop. Indices
    /// from b₁ on stand for the groups of [`Tree::torsion`](crate::Tree::torsion), and give what is left when those
    /// multiples are taken away. A cycle has a surface exactly if its class has no terms.
    pub fn classes(&self, cycles: &Chains<Edge>) -> Result<Chains<u32>> {
        self.domain().require(Service::CLASSES)?;
        let meter = Meter::new(self)?;
        let names = self.domain().names();
        let class = |i: usize| meter.class(&cycles[i]).map_err(|error| error.about(names.cycle(i)));
        Chains::from_vectors(memory::try_collect((0..cycles.len()).map(class))?)
    }

    /// A class in words.
    pub(crate) fn describe_class(&self, cycle: &[Term<Edge>]) -> Result<String> {
        let meter = Meter::new(self)?;
        let names = self.domain().names();
        let terms = meter.class(cycle)?.into_iter().map(|(i, times)| match (i as usize).checked_sub(self.len()) {
            None => format!("{times} x loop {}", names.number(i)),
            Some(k) => format!("{times} in a torsion group of order {}", meter.orders[k]),
        });
        Ok(list(terms))
    }
}

struct Meter<'a> {
    basis: &'a Basis,
    thick_cuts: Pairing,
    /// For each group of the torsion: its order, and the cochain on the top of the hierarchy that measures it.
    orders: Vec<i64>,
    cochains: Pairing,
    /// What those measure on each loop; nothing without torsion.
    of_loops: Vec<Sparse>,
}

impl<'a> Meter<'a> {
    fn new(basis: &'a Basis) -> Result<Self> {
        let hierarchy = &basis.choice.top.hierarchy;
        let mut meter = Self {
            basis,
            thick_cuts: Pairing::new(&basis.choice.frame.cocycles)?,
            orders: memory::collect(hierarchy.torsion().map(|order| order as i64))?,
            cochains: Pairing::new(&hierarchy.torsion_cochains()?)?,
            of_loops: Vec::new(),
        };
        if !meter.orders.is_empty() {
            meter.of_loops =
                memory::try_collect(basis.inner_loops(&basis.run())?.iter().map(|round| meter.torsion(round)))?;
        }
        Ok(meter)
    }

    fn torsion(&self, cycle: &Sparse) -> Result<Sparse> {
        self.cochains.with(&self.basis.choice.top.hierarchy.project(cycle)?)
    }

    fn class(&self, cycle: &[Term<Edge>]) -> Result<Sparse> {
        let cycle = self.basis.domain().inner_cycle(cycle)?;
        let mut class = self.thick_cuts.with(&cycle)?;
        if !self.orders.is_empty() {
            let of_loops = sparse::combine(&class, |i| self.of_loops[i as usize].iter().copied())?;
            let left = sparse::add(&self.torsion(&cycle)?, -1, &of_loops)?.into_iter();
            let residues = left.map(|(k, x)| (self.basis.len() as u32 + k, x.rem_euclid(self.orders[k as usize])));
            class.try_extend(residues.filter(|term| term.1 != 0))?;
        }
        Ok(class)
    }
}
