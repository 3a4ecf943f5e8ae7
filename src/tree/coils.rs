//! The tree's call for the source fields of coils.

use super::Tree;
use crate::conductor::Direction;
use crate::runtime::error::Result;
use crate::runtime::memory;
use crate::runtime::options::Agreed;
use crate::source::{self, Coil, CoilFields, CoilOptions, CoilReport, Films, Outside};

impl Tree {
    /// Writes the source field T of coils, which must lie in the tree's regions, and returns the direction of a
    /// positive current in each. `circulation` has room for one field of a value per edge for each coil, or for a
    /// single field, which gets their sum. `flux` gets as many fields of a value per face: the curl of T, which is the
    /// current. It is zero outside the coils, and has their ampere-turns through each section.
    ///
    /// T is the [`Self::vector_potential`] of the current. Where the domain has loops, it is that of a model with no
    /// current outside the domain, unless [`CoilOptions::circulations`] says otherwise. After a failure both arrays are
    /// undefined.
    pub fn source_from_coils(
        &self,
        coils: &[Coil],
        options: &CoilOptions,
        circulation: &mut [f64],
        flux: Option<&mut [f64]>,
    ) -> Result<Vec<Direction>> {
        memory::collect(
            self.source_with_resistances(coils, options, circulation, flux)?.iter().map(|coil| coil.direction),
        )
    }

    /// As [`Self::source_from_coils`], but returns each coil's resistances with its direction.
    pub fn source_with_resistances(
        &self,
        coils: &[Coil],
        options: &CoilOptions,
        circulation: &mut [f64],
        flux: Option<&mut [f64]>,
    ) -> Result<Vec<CoilReport>> {
        self.check_conforming()?;
        if let Some(sector) = self.sector() {
            return sector.source_from_coils(coils, options, circulation, flux);
        }
        self.team().agree(options)?;
        self.team().same("coils", coils.fingerprint("coils"))?;
        let run = self.run(options.threads, options.progress);
        let fields = CoilFields::new(self.subdomain(), coils, &mut *circulation, flux)?;
        // A single coil's current uses one thread, so another can run the elimination at the same time.
        let side_by_side = coils.len() == 1 && self.subdomain().is_large() && self.system.get().is_none();
        let find = || source::currents(self.subdomain(), coils, options, &run);
        let (mut currents, service) = run.both(side_by_side, find, || self.potentials(&run))?;
        let films = Films::new(&self.bases, coils, options, &mut currents, &run)?;
        let last_step = options.last_step();
        let outside = Outside::new(service, fields.count(), &last_step, &run)?;
        fields.write(&currents, service, outside.as_ref(), &run)?;
        match films {
            // They have warned of the loops that remain open.
            Some(films) => films.add_to(coils, circulation, &run)?,
            None => outside.map_or(Ok(()), |outside| outside.warn(&run))?,
        }
        let reports = memory::collect(currents.into_iter().map(|current| current.report))?;
        source::warn_of_coil_signs(self.mesh(), coils, &reports)?;
        Ok(reports)
    }
}
