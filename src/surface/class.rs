//! The homology class of a cycle.

use crate::algebra::chain::{Chains, Edge, Term};
use crate::algebra::sparse::{self, Pairing, Sparse};
use crate::basis::BasisOptions;
use crate::mesh::{Numbering, list};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};
use crate::shrink::Shrink;
use crate::tree::Tree;

impl Tree {
    /// The class of each cycle in H₁, as multiples of the loops that [`Self::loops`] gives for equal options:
    /// a term's index is the number of a loop. Indices from b₁ on stand for the groups of [`Self::torsion`].
    /// A cycle has a surface exactly if its class has no terms.
    pub fn classes(&self, cycles: &Chains<Edge>, options: &BasisOptions) -> Result<Chains<u32>> {
        let thick_cuts = self.with_frame(options, |frame, _| Pairing::new(&frame.cocycles))?;
        let (mut classes, unchanged) = (Chains::new(), Numbering::own(0));
        for (i, cycle) in cycles.iter().enumerate() {
            let class = self.class(cycle, &thick_cuts).and_then(|class| unchanged.export(&class, &mut classes));
            class.map_err(|error| error.about(self.cycle_name(i)))?;
        }
        Ok(classes)
    }

    fn class(&self, cycle: &[Term<Edge>], thick_cuts: &Pairing) -> Result<Sparse> {
        let mut class = thick_cuts.with(&self.inner_cycle(cycle)?)?;
        if self.torsion().next().is_some() {
            let mut replay = self.replay()?;
            self.load(&mut replay, cycle)?;
            replay.run(&self.plan)?;
            let reduced = self.core.smith.reduced(&self.core.restrict(&replay.leftover)?)?;
            let residues = self.core.smith.torsion().map(|(row, order)| sparse::at(&reduced, row).rem_euclid(order));
            class.try_extend((self.betti()[1] as u32..).zip(residues).filter(|term| term.1 != 0))?;
        }
        Ok(class)
    }

    pub(super) fn describe_class(&self, cycle: &[Term<Edge>]) -> Result<String> {
        let plain = BasisOptions::new().shrink(Shrink::None);
        let class = self.class(cycle, &self.with_frame(&plain, |frame, _| Pairing::new(&frame.cocycles))?)?;
        let (names, orders) = (self.mesh().names(), memory::collect(self.torsion())?);
        let terms = class.iter().map(|&(i, times)| match (i as usize).checked_sub(self.betti()[1]) {
            None => format!("{times} x loop {}", names.number(i)),
            Some(k) => format!("{times} in a torsion group of order {}", orders[k]),
        });
        Ok(format!("its class is [{}], in the basis of loops without shrinking", list(terms)))
    }
}
