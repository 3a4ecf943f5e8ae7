//! Looks for the sources of a field that has no exact potential, and names the worst.

use super::Potentials;
use crate::algebra::chain::Signed;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;

const ADVICE: &str = "sampled currents need a repair first";

impl Potentials {
    /// The largest flux in the domain. Fails if one is not finite.
    pub(super) fn largest_flux(&self, flux: &[f64]) -> Result<f64> {
        (0..self.complex().n_faces() as u32).try_fold(0.0, |largest: f64, face| {
            let given = flux[self.complex().face_ids.outer(face).index()];
            if !given.is_finite() {
                fail!(Argument, "the flux through {} is {given}", self.complex().face_name(face));
            }
            Ok(largest.max(given.abs()))
        })
    }

    /// Fails if a cell's source, or a flux through Γ, exceeds `tolerance` times the largest flux. A closed surface
    /// gathers the errors of many faces, so its source may also be that share of all flux through it.
    pub(super) fn check_sources(&self, flux: &[f64], tolerance: f64) -> Result<()> {
        let (complex, largest) = (self.complex(), self.largest_flux(flux)?);
        let size = |source: f64| format!("{source:.3e}, which is {:.1e} of the largest flux", source.abs() / largest);
        let outward = |face: &Signed| face.apply(self.flux_at(flux, face.id()));
        let excessive = |sources: &mut dyn Iterator<Item = (u32, f64)>| {
            sources.filter(|source| source.1.abs() > tolerance * largest).max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))
        };
        let cells = complex.cell_faces.iter().map(|faces| faces.iter().map(outward).sum());
        if let Some((cell, source)) = excessive(&mut (0..).zip(cells)) {
            fail!(NotSolenoidal, "{} has a source of {}; {ADVICE}", complex.cell_name(cell), size(source));
        }
        let given = |face: u32| (face, flux[complex.face_ids.outer(face).index()]);
        if let Some((face, leak)) = excessive(&mut self.system.domain.gamma.faces.iter().map(given)) {
            let face = complex.face_name(face);
            fail!(NotSolenoidal, "a potential that vanishes on gamma has no flux there, but {face} has {}", size(leak));
        }

        let net = |fluxes: &mut dyn Iterator<Item = f64>| {
            let (sum, total) = fluxes.fold((0.0, 0.0), |(sum, total), x| (sum + x, total + x.abs()));
            (f64::abs(sum) > tolerance * largest.max(total)).then_some(sum)
        };
        let shells = self.system.domain.shells()?;
        let sources = shells.iter().filter_map(|shell| Some((shell, -net(&mut shell.iter().map(outward))?)));
        let mut sources = memory::collect(sources)?;
        // What comes out of the cavities leaves through the outer boundary, which is not to blame.
        let outer = (0..sources.len()).max_by(|&a, &b| self.reach(sources[a].0).total_cmp(&self.reach(sources[b].0)));
        if let Some(outer) = outer.filter(|_| sources.len() > 1) {
            sources.remove(outer);
        }
        if let Some((shell, source)) = sources.iter().max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())) {
            let face = complex.face_name(shell[0].id());
            let what = if self.system.domain.is_relative() { "cavity or terminal" } else { "cavity" };
            fail!(NotSolenoidal, "the {what} behind {face} has a source of {}; {ADVICE}", size(*source));
        }
        for cycle in self.system.missed_cycles()? {
            if let Some(source) = net(&mut cycle.iter().map(|&(face, k)| k as f64 * self.flux_at(flux, face))) {
                let face = complex.face_name(cycle[0].0);
                fail!(
                    NotSolenoidal,
                    "the cavity in a closed surface through {face} has a source of {}; {ADVICE}",
                    size(source)
                );
            }
        }
        Ok(())
    }

    /// How far out a component of the boundary reaches; without coordinates its size must do.
    fn reach(&self, shell: &[Signed]) -> f64 {
        let complex = self.complex();
        self.mesh().coordinates().map_or(shell.len() as f64, |xyz| {
            let vertices = shell.iter().flat_map(|face| complex.face_vertices(face.id()));
            vertices.map(|v| xyz[complex.vertex_ids[v as usize] as usize][0]).fold(f64::MIN, f64::max)
        })
    }
}
