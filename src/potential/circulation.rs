//! Prescribed circulations: adds to a potential the multiples of thick cuts that give them, in the same gauge.

use super::{PotentialOptions, Potentials};
use crate::algebra::chain::{Chains, Edge};
use crate::algebra::graph::Forest;
use crate::algebra::sparse::{self, Pairing, Sparse};
use crate::basis::{Basis, BasisOptions};
use crate::domain::Service;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::Run;
use crate::shrink::{Shrink, shorten_loops};

impl Potentials {
    /// The circulations, if there are any, and the number of their loops.
    pub fn checked_circulations<'a>(
        &self,
        options: &PotentialOptions<'a>,
        n_fields: usize,
    ) -> Result<Option<(&'a [f64], usize)>> {
        let names = self.mesh().names();
        let Some(wanted) = options.circulations else {
            if options.loops.is_some_and(|loops| !loops.is_empty()) {
                fail!(Argument, "loops are given without their circulations");
            }
            return Ok(None);
        };
        let n_loops = match options.loops {
            Some(loops) => loops.len(),
            None => self.domain().require(Service::BARE_CIRCULATIONS).and_then(|()| self.b1())?,
        };
        if wanted.len() != n_fields * n_loops {
            fail!(Argument, "there are {} circulations for {n_fields} fields and {n_loops} loops", wanted.len());
        }
        if let Some(i) = wanted.iter().position(|x| !x.is_finite()) {
            let field = names.field(i / n_loops);
            fail!(Argument, "{field}: the circulation round {} is {}", names.basis_loop(i % n_loops), wanted[i]);
        }
        Ok(Some((wanted, n_loops)))
    }
}

/// Loops, and the thick cuts that change a potential's circulation round one of them each.
pub(crate) struct Prescription<'a> {
    service: &'a Potentials,
    pub loops: Vec<Sparse>,
    pub thick_cuts: Vec<Sparse>,
    /// Several ranks keep no gauge.
    gauge: Option<Forest>,
}

impl Potentials {
    /// For the caller's loops, or else those of the default basis.
    pub fn prescription(&self, loops: Option<&Chains<Edge>>, run: &Run) -> Result<Prescription<'_>> {
        match loops {
            None => self.on_basis(&BasisOptions::new(), false, run),
            Some(loops) => self.on_basis(&BasisOptions::new().loops(loops).shrink(Shrink::None), true, run),
        }
    }

    /// For b₁ loops, of which the caller's come first. The others are then short, so that each goes round one hole, and
    /// not round those of the caller's loops as well.
    pub fn full_prescription(&self, given: Option<&Chains<Edge>>, run: &Run) -> Result<Prescription<'_>> {
        let n_given = given.map_or(0, Chains::len);
        let options = given.map_or_else(BasisOptions::new, |loops| BasisOptions::new().loops(loops));
        if n_given == 0 || n_given >= self.bases.top(run)?.loops {
            return self.on_basis(&options.shrink(Shrink::None), false, run);
        }
        let mut this = self.on_basis(&options, false, run)?;
        let (own_cuts, other_cuts) = this.thick_cuts.split_at_mut(n_given);
        let known = |i: usize| memory::copied(&this.loops[n_given + i]);
        let short = shorten_loops(self.system.domain.primal()?, other_cuts, 0, known, run)?;
        let pairing = Pairing::new(&short)?;
        for cut in own_cuts {
            let excess = sparse::combine(&pairing.with(cut)?, |i| other_cuts[i as usize].iter().copied())?;
            *cut = sparse::add(cut, -1, &excess)?;
        }
        this.loops.truncate(n_given);
        this.loops.try_extend(short)?;
        Ok(this)
    }

    fn on_basis(&self, options: &BasisOptions, only_given: bool, run: &Run) -> Result<Prescription<'_>> {
        let basis = Basis::new(&self.bases, options, run)?;
        let loops = sparse::copy_all(if only_given { basis.given_loops() } else { basis.inner_loops(run)? })?;
        let gauge = || self.system.domain.primal()?.forest(|edge| self.system.forest.has(edge));
        Ok(Prescription {
            service: self,
            thick_cuts: sparse::copy_all(&basis.inner_thick_cuts(run)?[..loops.len()])?,
            loops,
            gauge: (!self.subdomain().is_split()).then(gauge).transpose()?,
        })
    }
}

impl Prescription<'_> {
    /// Gives one of the caller's fields of circulations the `wanted` sums round the first loops. A sum that is within
    /// `noise` is left as it is.
    pub fn impose(&self, field: usize, wanted: &[f64], noise: f64, circulation: &mut [f64]) -> Result<()> {
        let system = &self.service.system;
        let graph = system.domain.primal()?;
        let edge_ids = &system.domain.complex().edge_ids;
        let along = |edge: u32| edge_ids.outer(edge).apply(circulation[edge_ids.outer(edge).index()]);
        let sum = |round: &Sparse| round.iter().map(|&(edge, k)| k as f64 * along(edge)).sum::<f64>();
        let mut lacking = memory::collect(self.loops.iter().take(wanted.len()).map(sum))?;
        self.service.subdomain().team().sum_reals(&mut lacking)?;
        lacking.iter_mut().zip(wanted).for_each(|(sum, wanted)| *sum = wanted - *sum);
        if lacking.iter().all(|lack| lack.abs() <= noise) {
            return Ok(());
        }
        let mut added = memory::zeros::<f64>(graph.arcs.len())?;
        for (cut, lack) in self.thick_cuts.iter().zip(lacking) {
            cut.iter().for_each(|&(edge, k)| added[edge as usize] += k as f64 * lack);
        }
        // Subtract a gradient from `added`, so that the potential stays zero on the gauge forest.
        let mut level = memory::zeros::<f64>(graph.nodes())?;
        let at = |level: &[f64], node: u32| level.get(node as usize).copied().unwrap_or(0.0);
        for (arc, node) in self.gauge.iter().flat_map(Forest::steps) {
            level[node as usize] = at(&level, graph.tail(arc)) + arc.apply(added[arc.index()]);
        }
        for (edge, &[tail, head]) in
            (0..).zip(graph.arcs).filter(|(edge, _)| self.gauge.is_none() || !system.forest.has(*edge))
        {
            let change = added[edge as usize] - (at(&level, head) - at(&level, tail));
            for outer in edge_ids.outers(edge) {
                let value = &mut circulation[outer.index()];
                *value += outer.apply(change);
                if !value.is_finite() {
                    let field = self.service.field_name(field);
                    fail!(Overflow, "{field}: the prescribed circulations are so large that they overflow");
                }
            }
        }
        self.service.subdomain().complete_edges(circulation)
    }
}
