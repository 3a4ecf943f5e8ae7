//! The tree's calls on an antiperiodic domain. Each is the same call on the twofold domain, with odd fields.

use super::Tree;
use crate::algebra::chain::{Cell, Chains, Edge};
use crate::basis::{BasisOptions, OddBasis};
use crate::domain::{Service, twin_faces, twins};
use crate::potential::{OddGauge, PotentialOptions};
use crate::runtime::counted::Counted;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::Run;
use crate::runtime::warning::{WarningKind, warn};
use crate::source::{Coil, CoilFields, CoilOptions, CoilReport, Density, DensityOptions};
use std::sync::OnceLock;

pub(super) struct Twofold {
    pub tree: Tree,
    pub gauge: OnceLock<OddGauge>,
}

/// An antiperiodic tree, and that of its twofold domain.
#[derive(Clone, Copy)]
pub(super) struct Sector<'a> {
    own: &'a Tree,
    pub twofold: &'a Tree,
    gauge: &'a OnceLock<OddGauge>,
}

impl<'a> Sector<'a> {
    pub fn new(own: &'a Tree, twofold: &'a Counted<Twofold>) -> Self {
        Self { own, twofold: &twofold.tree, gauge: &twofold.gauge }
    }

    fn gauge(self) -> Result<&'a OddGauge> {
        memory::cached(self.gauge, || OddGauge::new(&self.twofold.domain))
    }

    pub fn basis(self, options: &BasisOptions, run: &Run) -> Result<OddBasis> {
        OddBasis::new(&self.twofold.bases, self.own.find_betti()?[1], options, run)
    }

    pub fn gauge_edges(self, is_full: bool) -> Result<Vec<Edge>> {
        let mut edges = memory::collect(self.gauge()?.edges())?;
        if is_full {
            let basis = self.basis(&BasisOptions::new(), &self.own.run(0, None))?;
            edges.try_extend(self.gauge()?.completion(&self.twofold.domain, &basis.fields)?)?;
        }
        let mut edges = self.twofold.outer_edges(edges.into_iter())?;
        edges.iter_mut().for_each(|edge| edge.0 %= self.own.mesh().edge_count() as u32);
        edges.sort_unstable();
        edges.dedup();
        Ok(edges)
    }

    pub fn vector_potential(self, flux: &[f64], options: &PotentialOptions, circulation: &mut [f64]) -> Result<()> {
        let mesh = self.own.mesh();
        if flux.len() * mesh.edge_count() != circulation.len() * mesh.face_count()
            || !flux.len().is_multiple_of(mesh.face_count())
        {
            let [faces, edges] = [mesh.face_count(), mesh.edge_count()];
            let given = format!("{} fluxes and room for {} circulations", flux.len(), circulation.len());
            fail!(Argument, "there are {given}, which are not as many fields of {faces} faces and {edges} edges");
        }
        let mut both = memory::zeros(2 * circulation.len())?;
        let plain = PotentialOptions { loops: None, circulations: None, ..options.clone() };
        self.twofold.vector_potential(&odd(flux, mesh.face_count())?, &plain, &mut both)?;
        self.fold(&both, options, circulation)
    }

    pub fn nodal_potential(self, flux: &[f64], tolerance: Option<f64>, values: &mut [f64]) -> Result<()> {
        let mut both = memory::zeros(2 * values.len())?;
        self.twofold.nodal_potential(&odd(flux, flux.len())?, tolerance, &mut both)?;
        let (first, second) = both.split_at(values.len());
        values.iter_mut().zip(first.iter().zip(second)).for_each(|(value, (own, twin))| *value = (own - twin) / 2.0);
        Ok(())
    }

    pub fn source_from_coils(
        self,
        coils: &[Coil],
        options: &CoilOptions,
        circulation: &mut [f64],
        mut flux: Option<&mut [f64]>,
    ) -> Result<Vec<CoilReport>> {
        CoilFields::new(self.own.subdomain(), coils, circulation, flux.as_deref_mut())?;
        let terminal_faces = &twin_faces(self.own.mesh(), options.terminal_faces, options.terminal_groups)?;
        let plain = CoilOptions { terminal_faces, terminal_groups: &[], ..options.clone() };
        self.source(&options.last_step(), circulation, flux, |both, flux| {
            self.twofold.source_with_resistances(coils, &plain, both, flux)
        })
    }

    pub fn source_from_density(
        self,
        density: Density,
        options: &DensityOptions,
        circulation: &mut [f64],
        flux: &mut [f64],
    ) -> Result<f64> {
        let mesh = self.own.mesh();
        let n = mesh.cell_count();
        if let Density::PerCell(all) = density
            && all.len() != n
        {
            fail!(Argument, "there are {} densities for {n} cells", all.len());
        }
        let shift = mesh.shift_of_twin();
        let in_first = |cell: u32, point| match density {
            Density::PerCell(all) => all[cell as usize],
            Density::Function(at) => at(Cell(cell), point),
        };
        let at = |Cell(cell), [x, y, z]: [f64; 3]| match cell.checked_sub(n as u32) {
            None => in_first(cell, [x, y, z]),
            Some(cell) => in_first(cell, [x - shift, y, z]).map(|j| -j),
        };
        let chosen = self.own.potentials(&self.own.run(0, None))?.chosen_cells(options.cells, options.regions)?;
        let cells = self.own.domain.cell_ids().zip(chosen).filter(|cell| cell.1).flat_map(|cell| twins(cell.0, n));
        let plain = DensityOptions { cells: &memory::collect(cells.map(Cell))?, regions: &[], ..options.clone() };
        self.source(&options.last_step(), circulation, Some(flux), |both, flux| {
            self.twofold.source_from_density(Density::Function(&at), &plain, both, flux)
        })
    }

    /// Lends `find` the arrays of the twofold domain, and writes the caller's from them.
    fn source<R>(
        self,
        wanted: &PotentialOptions,
        circulation: &mut [f64],
        flux: Option<&mut [f64]>,
        find: impl FnOnce(&mut [f64], Option<&mut [f64]>) -> Result<R>,
    ) -> Result<R> {
        let mut both = memory::zeros(2 * circulation.len())?;
        let mut fluxes = flux.as_ref().map(|flux| memory::zeros::<f64>(2 * flux.len())).transpose()?;
        let found = find(&mut both, fluxes.as_deref_mut())?;
        self.fold(&both, wanted, circulation)?;
        let n = self.own.mesh().face_count();
        for (flux, both) in flux.unwrap_or_default().chunks_mut(n).zip(fluxes.unwrap_or_default().chunks(2 * n)) {
            (0..n).for_each(|face| flux[face] = (both[face] - both[face + n]) / 2.0);
        }
        let n_loops = self.own.find_betti()?[1];
        let n_free = n_loops - wanted.circulations.and(wanted.loops).map_or(0, Chains::len);
        if n_free > 0 {
            warn(WarningKind::Circulation, || {
                format!(
                    "the source field has an arbitrary circulation round {n_free} of the domain's {n_loops} loops, \
                     since antiperiodic faces have no default for it; its curl is right, but as a part of H it needs \
                     loops with their circulations, or the fields of a basis as unknowns"
                )
            })?;
        }
        Ok(found)
    }

    /// Writes the odd part of each field of the twofold domain, with the `wanted` circulations and in the gauge.
    fn fold(self, fields: &[f64], wanted: &PotentialOptions, folded: &mut [f64]) -> Result<()> {
        let n = self.own.mesh().edge_count();
        let ids = &self.twofold.complex().edge_ids;
        let circulations = wanted.circulations.unwrap_or_default();
        let basis = match wanted.loops.filter(|_| wanted.circulations.is_some()) {
            Some(loops) => Some(self.basis(&BasisOptions::new().loops(loops), &self.own.run(wanted.threads, None))?),
            None if circulations.is_empty() => None,
            None => return self.own.domain.require(Service::BARE_CIRCULATIONS),
        };
        let n_loops = basis.as_ref().map_or(0, |basis| basis.given.len());
        if circulations.len() != n_loops * (folded.len() / n) || !circulations.iter().all(|x| x.is_finite()) {
            fail!(Argument, "the {} circulations must be finite, and {n_loops} for each field", circulations.len());
        }
        for (k, (both, folded)) in fields.chunks(2 * n).zip(folded.chunks_mut(n)).enumerate() {
            let outers = (0..self.twofold.complex().n_edges() as u32).map(|edge| ids.outer(edge));
            let odd_part = outers.map(|edge| edge.apply(both[edge.index()] - both[(edge.index() + n) % (2 * n)]) / 2.0);
            let mut field = memory::collect(odd_part)?;
            for (i, basis) in basis.iter().flat_map(|basis| (0..n_loops).map(move |i| (i, basis))) {
                let twice: f64 = basis.given[i].iter().map(|&(edge, k)| k as f64 * field[edge as usize]).sum();
                let missing = (circulations[k * n_loops + i] - twice / 2.0) * basis.scales[i];
                basis.fields[i].iter().for_each(|&(edge, k)| field[edge as usize] += missing * k as f64);
            }
            self.gauge()?.impose(&self.twofold.domain, &mut field)?;
            for (edge, value) in (0..).zip(folded) {
                *value = ids.inner(edge).map_or(0.0, |inner| inner.apply(field[inner.index()]) + 0.0);
            }
        }
        Ok(())
    }
}

/// Each field of `n` values, and then its negative.
fn odd(fields: &[f64], n: usize) -> Result<Vec<f64>> {
    memory::collect(fields.chunks(n.max(1)).flat_map(|field| field.iter().copied().chain(field.iter().map(|x| -x))))
}
