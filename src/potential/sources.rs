//! Looks for the sources of a field that has no exact potential, and names the worst.

use super::{Potentials, largest};
use crate::algebra::chain::Signed;
use crate::runtime::culprit::gamma;
use crate::runtime::error::{Error, Result, error, fail};
use crate::runtime::run::Run;

impl Potentials {
    /// Fails if a cell's source, or a flux through Γ, exceeds `tolerance` times the largest of the inner `flux`. A
    /// closed surface gathers the errors of many faces, so its source may also be that share of all flux through it.
    pub(super) fn check_sources(&self, flux: &[f64], tolerance: f64, run: &Run) -> Result<()> {
        let (complex, domain, largest) = (self.complex(), &self.system.domain, largest(flux));
        let refuse = |what: String, source: f64| {
            Err(self.refusal(format!("{what} has a source of {}", beside(source, largest)), flux, run))
        };
        let outward = |face: &Signed| face.apply(flux[face.index()]);
        let excessive = |sources: &mut dyn Iterator<Item = (u32, f64)>| {
            worst(sources.filter(|source| source.1.abs() > tolerance * largest), f64::abs)
        };
        let cells = complex.cell_faces.iter().map(|faces| faces.iter().map(outward).sum());
        if let Some((cell, source)) = excessive(&mut (0..).zip(cells)) {
            return refuse(complex.cell_name(cell), source);
        }
        self.check_gamma(flux, tolerance)?;

        let net = |fluxes: &mut dyn Iterator<Item = f64>| {
            let (sum, total) = fluxes.fold((0.0, 0.0), |(sum, total), x| (sum + x, total + x.abs()));
            (f64::abs(sum) > tolerance * largest.max(total)).then_some(sum)
        };
        let closed = self.closed_surfaces(run)?;
        let leaking = (0..).zip(closed.walls.iter());
        let leaking = leaking.filter_map(|(wall, faces)| Some((wall, -net(&mut faces.iter().map(outward))?)));
        // What comes out of the cavities leaves through the outer boundary, which is not to blame.
        let outer = worst((0..).zip(closed.walls.iter().map(|wall| self.reach(wall))), |x| x).map(|(wall, _)| wall);
        if let Some((wall, source)) = worst(leaking.filter(|&(wall, _)| Some(wall) != outer), f64::abs) {
            let what = if domain.is_relative() { "cavity or terminal" } else { "cavity" };
            return refuse(format!("the {what} behind {}", complex.face_name(closed.walls.row(wall)[0].id())), source);
        }
        for surface in &closed.others {
            if let Some(source) = net(&mut surface.iter().map(|&(face, k)| k as f64 * flux[face as usize])) {
                let face = complex.face_name(surface[0].0);
                return refuse(format!("the cavity in a closed surface through {face}"), source);
            }
        }
        Ok(())
    }

    /// Fails if a flux through Γ exceeds `tolerance` times the largest of the inner `flux`.
    pub(super) fn check_gamma(&self, flux: &[f64], tolerance: f64) -> Result<()> {
        let (complex, largest) = (self.complex(), largest(flux));
        let as_given = |face: u32| (face, complex.face_ids.outer(face).apply(flux[face as usize]));
        let leak = worst(self.system.domain.gamma.faces.iter().map(as_given), f64::abs);
        if let Some((face, leak)) = leak.filter(|leak| leak.1.abs() > tolerance * largest) {
            let (gamma, face, leak) = (gamma(), complex.face_name(face), beside(leak, largest));
            fail!(NotSolenoidal, "a potential that vanishes on {gamma} has no flux there, but {face} has {leak}");
        }
        Ok(())
    }

    /// The error for a `fault` of the inner `flux`, with the advice that fits.
    pub(super) fn refusal(&self, fault: String, flux: &[f64], run: &Run) -> Error {
        match self.open_current(flux, run) {
            Ok(open) => {
                error!(NotSolenoidal, "{fault}; {}", open.as_deref().unwrap_or("sampled currents need a repair first"))
            }
            Err(error) => error,
        }
    }

    /// How far out a wall reaches; without coordinates its size must do.
    fn reach(&self, wall: &[Signed]) -> f64 {
        let complex = self.complex();
        self.mesh().coordinates().map_or(wall.len() as f64, |xyz| {
            let vertices = wall.iter().flat_map(|face| complex.face_vertices(face.id()));
            vertices.map(|v| xyz[complex.vertex_ids[v as usize] as usize][0]).fold(f64::MIN, f64::max)
        })
    }
}

/// The entry of the largest `size`.
pub(super) fn worst(entries: impl Iterator<Item = (u32, f64)>, size: fn(f64) -> f64) -> Option<(u32, f64)> {
    entries.max_by(|a, b| size(a.1).total_cmp(&size(b.1)))
}

/// A flux for a message.
pub(super) fn beside(flux: f64, largest: f64) -> String {
    format!("{flux:.3e}, which is {:.1e} of the largest flux", flux.abs() / largest)
}
