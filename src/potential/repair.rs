//! Makes sampled fluxes solenoidal by the least change.

use super::circuit::Network;
use super::{Potentials, largest};
use crate::algebra::chain::Cell;
use crate::algebra::sets::Marks;
use crate::algebra::sparse;
use crate::runtime::culprit::regions;
use crate::runtime::error::{Error, Result, fail};
use crate::runtime::memory::{self, Grow};
use crate::runtime::options::options;
use crate::runtime::run::{Run, Stage};

/// What a repair keeps as near as it can.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fit {
    /// The fluxes: the least Σ change².
    #[default]
    Flux,
    /// The current density: the least Σ change² / area. It spares the small faces of a graded mesh, and needs
    /// coordinates.
    Density,
}

options! {
    /// Options of [`Tree::repair_flux`](crate::Tree::repair_flux). With neither cells nor regions, the current may flow
    /// in the whole domain.
    RepairOptions {
        /// Cells in which the current may flow.
        cells: &'a [Cell],
        /// The tags of further such cells.
        regions: &'a [i32],
        /// How the change is measured.
        fit: Fit,
    }
    optional {}
}

impl Potentials {
    pub fn repair_all(&self, flux: &mut [f64], options: &RepairOptions, run: &Run) -> Result<Vec<f64>> {
        let n_fields = self.count_fields(flux)?;
        let chosen = self.chosen_cells(options.cells, options.regions)?;
        let areas = if options.fit == Fit::Density { self.areas()? } else { Vec::new() };
        let weight = |face: u32| areas.get(face as usize).copied().unwrap_or(1.0);
        let repair = |flux: &mut [f64]| {
            let given = self.inner_flux(flux)?;
            let is_open = |face: u32| {
                // No cell lies beyond a wall. Flux may cross one where it does already, and any face of a 2D mesh.
                let is_terminal = given[face as usize] != 0.0 || self.mesh().dimension() == 2;
                let side = |cell: u32| chosen.get(cell as usize).copied().unwrap_or(is_terminal);
                self.domain().cells_at(face).into_iter().all(side) && !self.domain().insulation.has(face)
            };
            let repaired = self.nearest(&given, |face| if is_open(face) { weight(face) } else { 0.0 }, run)?;
            self.export_flux(&repaired, flux);
            Ok(relative_change(&given, &repaired, weight))
        };
        let fields = flux.chunks_mut(self.mesh().face_count().max(1));
        let changes = run.map(fields.enumerate(), |(field, flux)| {
            run.report(Stage::Repair, field as f64 / n_fields as f64)?;
            repair(flux).map_err(|error: Error| error.about(self.field_name(field)))
        })?;
        run.report(Stage::Repair, 1.0)?;
        Ok(changes)
    }

    /// The fluxes that have a potential and differ from `flux` by the least Σ change² / conductance, both by inner
    /// face. A face of zero conductance gets no flux.
    pub(crate) fn nearest(&self, flux: &[f64], conductance: impl Fn(u32) -> f64, run: &Run) -> Result<Vec<f64>> {
        if self.subdomain().is_split() {
            return Network::across(self.subdomain(), conductance)?.nearest(flux, run);
        }
        let closed = self.closed_surfaces(run)?;
        // Shut the faces that lead into dead ends, unless the network is to use `curls`, which need all faces open.
        let ways =
            if closed.curls.is_empty() { closed.through_ways(|face| conductance(face) > 0.0)? } else { Vec::new() };
        let conductance = |face: u32| if ways.get(face as usize) == Some(&false) { 0.0 } else { conductance(face) };
        Network::new(closed, conductance)?.nearest(flux, run)
    }

    /// By inner cell, whether the caller named it or its tag. Naming none chooses all.
    pub(crate) fn chosen_cells(&self, cells: &[Cell], tags: &[i32]) -> Result<Vec<bool>> {
        let part = self.subdomain();
        let mesh = self.mesh();
        let own = memory::collect(self.domain().cell_ids())?;
        if tags.is_empty() && !part.team().any(!cells.is_empty())? {
            return memory::filled(own.len(), true);
        }
        let listed = mesh.names().checked("cell", cells, mesh.cell_count())?;
        let mut named = part.sharing().cells.listed_anywhere(part.team(), mesh.cell_count(), listed)?;
        let ids = memory::collect(mesh.outer_cells())?;
        named.try_extend(part.cells_with_tags(tags, false)?.items.iter().map(|&cell| ids[cell as usize]))?;
        let inside = Marks::new(mesh.cell_count(), own.iter().copied())?;
        if let Some(&cell) = named.iter().find(|&&cell| !inside.has(cell) && !part.is_ghost(cell)) {
            fail!(Argument, "{} lies outside {}", mesh.names().cell(cell), regions());
        }
        let named = Marks::new(mesh.cell_count(), named.into_iter())?;
        memory::collect(own.into_iter().map(|cell| named.has(cell)))
    }

    /// The areas of the inner faces, relative to the largest. None is quite zero.
    pub(crate) fn areas(&self) -> Result<Vec<f64>> {
        let complex = self.complex();
        let xyz = self.mesh().needed_coordinates("a fit of the density")?;
        let mut areas = memory::collect((0..complex.n_faces() as u32).map(|face| complex.area(face, xyz)))?;
        if let Some(face) = areas.iter().position(|area| !area.is_finite()) {
            fail!(Overflow, "the area of {} overflows", complex.face_name(face as u32));
        }
        let team = self.subdomain().team();
        self.subdomain().faces.on(team).follow(&mut areas)?;
        let unit = sparse::power_of_two(team.largest(largest(&areas))?);
        areas.iter_mut().for_each(|area| *area = f64::max(*area / unit, 1e-30));
        Ok(areas)
    }
}

/// The norm of the change over the norm of the `old` fluxes, where each square is divided by its face's weight.
fn relative_change(old: &[f64], new: &[f64], weight: impl Fn(u32) -> f64) -> f64 {
    let unit = sparse::power_of_two(largest(old));
    let mut change = 0.0;
    let mut size = 0.0;
    for (face, (old, new)) in (0..).zip(old.iter().zip(new)).filter(|(_, fluxes)| *fluxes != (&0.0, &0.0)) {
        change += (new / unit - old / unit).powi(2) / weight(face);
        size += (old / unit).powi(2) / weight(face);
    }
    if size > 0.0 { f64::sqrt(change / size) } else { 0.0 }
}
