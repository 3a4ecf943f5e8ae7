//! The tree's call for the source field of a current density.

use super::Tree;
use crate::potential::PotentialOptions;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;
use crate::source::{Density, DensityOptions, Outside, Sample};

impl Tree {
    /// Writes the source field T of a current density J, with one value per edge, and returns the relative change that
    /// made J free of sources. `flux` gets the curl of T, with one value per face.
    ///
    /// J is integrated over the faces, and repaired with [`Fit::Density`](crate::Fit::Density). The current stays in
    /// the cells where J is not zero, and crosses the boundary outside Γ where J does. If a conductor's current has to
    /// change by more than [`DensityOptions::largest_change`], the call fails and says where it went. Both arrays are
    /// then undefined.
    pub fn source_from_density(
        &self,
        density: Density,
        options: &DensityOptions,
        circulation: &mut [f64],
        flux: Option<&mut [f64]>,
    ) -> Result<f64> {
        self.team().agree(options)?;
        let n_edges = self.mesh().edge_count();
        let n_faces = self.mesh().face_count();
        if circulation.len() != n_edges {
            fail!(Argument, "there is room for {} circulations, not for {n_edges}", circulation.len());
        }
        let mut own = memory::zeros(if flux.is_none() { n_faces } else { 0 })?;
        let flux = flux.unwrap_or(&mut own);
        if flux.len() != n_faces {
            fail!(Argument, "there is room for {} fluxes, not for {n_faces}", flux.len());
        }
        if let Some(sector) = self.sector() {
            return sector.source_from_density(density, options, circulation, flux);
        }
        let run = self.run(options.threads, options.progress);
        let most = options.checked_largest_change()?;
        let service = self.potentials(&run)?;
        let sample =
            Sample::new(self.subdomain(), density, service.chosen_cells(options.cells, options.regions)?, &run)?;
        let (repaired, change) = sample.repaired(service, most, &run)?;
        flux.fill(0.0);
        service.export_flux(&repaired, flux);
        self.subdomain().complete_faces(flux)?;
        service.solve_into(flux, &PotentialOptions::new(), circulation, &run)?;
        if let Some(outside) = Outside::new(service, 1, &options.last_step(), &run)? {
            outside.settle(0, flux, 1.0, circulation)?;
            outside.warn(&run)?;
        }
        Ok(change)
    }
}
