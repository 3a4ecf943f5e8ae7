//! The tree's calls for fields of real numbers.

use super::Tree;
use crate::algebra::chain::Edge;
use crate::potential::{PotentialOptions, Potentials, RepairOptions};
use crate::runtime::error::Result;
use crate::runtime::memory;
use crate::runtime::run::Run;
use std::mem::MaybeUninit;

impl Tree {
    /// Writes for each field in `flux`, of one value per face, a field of one circulation per edge whose curl it is.
    /// The circulations vanish on [`Self::gauge_edges`], on Γ and outside the tree's regions, where fluxes
    /// are not read. On every face the curl is within [`PotentialOptions::tolerance`] of the flux, or the field is refused.
    /// After a failure the circulations are undefined.
    #[allow(unsafe_code)]
    pub fn vector_potential(&self, flux: &[f64], options: &PotentialOptions, circulation: &mut [f64]) -> Result<()> {
        // SAFETY: the types have one layout, and only numbers are written.
        let slots = unsafe { &mut *(std::ptr::from_mut(circulation) as *mut [MaybeUninit<f64>]) };
        self.write_vector_potential(flux, options, slots)
    }

    /// [`Self::vector_potential`] into memory that need not be initialised.
    pub(crate) fn write_vector_potential(
        &self,
        flux: &[f64],
        options: &PotentialOptions,
        circulation: &mut [MaybeUninit<f64>],
    ) -> Result<()> {
        let run = self.run(options.threads, options.progress);
        self.potentials(&run)?.solve(flux, options, circulation, &run)
    }

    /// Changes each field of fluxes, by the least sum of squares, into one that [`Self::vector_potential`] accepts.
    /// Flux remains only between the chosen cells, and through those of their boundary faces outside Γ that have
    /// some, such as terminals. Returns for each field the norm of the change over the norm of the field,
    /// both as [`RepairOptions::fit`] measures them.
    pub fn repair_flux(&self, flux: &mut [f64], options: &RepairOptions) -> Result<Vec<f64>> {
        let run = self.run(options.threads, options.progress);
        self.potentials(&run)?.repair_all(flux, options, &run)
    }

    /// The edges of the spanning forest on which vector potentials vanish, ascending. With Γ, the forest
    /// takes all of Γ as one vertex.
    pub fn gauge_edges(&self) -> Result<Vec<Edge>> {
        let outer = |edge| Edge(self.complex().edge_ids.outer(edge).id());
        let mut edges = memory::collect(self.system()?.forest.iter().map(outer))?;
        edges.sort_unstable();
        Ok(edges)
    }

    fn potentials(&self, run: &Run) -> Result<&Potentials> {
        memory::cached(&self.potentials, || Ok(Potentials::new(self.system_in(run)?, &self.bases)))
    }
}
