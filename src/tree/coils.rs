//! The tree's call for the source fields of coils.

use super::Tree;
use crate::conductor::Direction;
use crate::potential::PotentialOptions;
use crate::runtime::error::Result;
use crate::runtime::memory;
use crate::source::{self, Coil, CoilFields, CoilOptions};

impl Tree {
    /// Writes the source field T of coils, which must lie in the tree's regions, and returns the direction of a
    /// positive current in each. `circulation` has room for one field of a value per edge for each coil, or for a
    /// single field, which gets their sum. `flux` gets as many fields of a value per face: the curl of T, which is the
    /// current. It is zero outside the coils, and has their ampere-turns through each section.
    ///
    /// T is the [`Self::vector_potential`] of the current. After a failure both arrays are undefined.
    pub fn source_from_coils(
        &self,
        coils: &[Coil],
        options: &CoilOptions,
        circulation: &mut [f64],
        flux: Option<&mut [f64]>,
    ) -> Result<Vec<Direction>> {
        let run = self.run(options.threads, options.progress);
        let fields = CoilFields::new(&self.domain, coils, circulation, flux)?;
        // One coil leaves a thread free for the elimination.
        let side_by_side = coils.len() == 1 && self.domain.is_large() && self.system.get().is_none();
        let find = || source::currents(&self.domain, coils, options, &run);
        let currents = run.both(side_by_side, find, || self.system_in(&run))?.0;
        let potential = |flux: &[f64], circulation: &mut [f64]| {
            run.poll()?;
            self.vector_potential(flux, &PotentialOptions::new().threads(1), circulation)
        };
        fields.write(&currents, potential, &run)?;
        let directions = memory::collect(currents.iter().map(|current| current.direction))?;
        source::warn_of_coil_signs(self.mesh(), coils, &directions)?;
        Ok(directions)
    }
}
