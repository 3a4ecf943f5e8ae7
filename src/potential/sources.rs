//! Looks for the sources of a field that has no exact potential, and names the worst.

use super::{Potentials, largest};
use crate::algebra::chain::Signed;
use crate::runtime::culprit::gamma;
use crate::runtime::error::{Error, Result, error, fail};
use crate::runtime::run::Run;

/// A net flux beyond this share of all flux through a closed surface is no error of sampling.
const LARGE: f64 = 0.1;
const TUBES: &str = "subtract it as a multiple of the tubes of a basis, and add those to the curl of the potential";

/// A net flux through a closed surface.
struct Leak {
    /// One of the surface's faces.
    face: u32,
    is_wall: bool,
    net: f64,
    /// The sum of the absolute fluxes.
    total: f64,
}

impl Leak {
    fn is_large(&self) -> bool {
        self.net.abs() > LARGE * self.total
    }
}

impl Potentials {
    /// Fails if a cell's source, or a flux through Γ, exceeds `tolerance` times the largest of the inner `flux`. A
    /// closed surface gathers the errors of many faces, so its source may also be that share of all flux through it.
    pub(super) fn check_sources(&self, flux: &[f64], tolerance: f64, run: &Run) -> Result<()> {
        let complex = self.complex();
        let largest = largest(flux);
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

        match self.leak(flux, tolerance, run)? {
            None => Ok(()),
            Some(leak) => {
                let fault = format!("{} has a source of {}", self.leak_name(&leak), beside(leak.net, largest));
                let advice = match self.open_current(flux, run)? {
                    Some(open) if !self.system.domain.is_periodic() => format!("{open}; if it is no current, {TUBES}"),
                    _ if leak.is_large() => self.advice_for_leaks(),
                    _ => format!("if that is an error of sampling, repair the fluxes; else {TUBES}"),
                };
                fail!(NotSolenoidal, "{fault}; {advice}")
            }
        }
    }

    /// A closed surface whose net flux exceeds `tolerance` of all flux through it, and of the largest inner `flux`.
    fn leak(&self, flux: &[f64], tolerance: f64, run: &Run) -> Result<Option<Leak>> {
        let largest = largest(flux);
        let through = |fluxes: &mut dyn Iterator<Item = f64>, face: u32, is_wall: bool| {
            let (net, total) = fluxes.fold((0.0, 0.0), |(net, total), x| (net + x, total + x.abs()));
            (f64::abs(net) > tolerance * largest.max(total)).then_some(Leak { face, is_wall, net, total })
        };
        let closed = self.closed_surfaces(run)?;
        // What comes out of the cavities leaves through the outer boundary, which is not to blame.
        let outer = worst((0..).zip(closed.walls.iter().map(|wall| self.reach(wall))), |x| x).map(|(wall, _)| wall);
        let walls = (0..).zip(closed.walls.iter()).filter(|&(wall, _)| Some(wall) != outer);
        let inward = |face: &Signed| -face.apply(flux[face.index()]);
        let walls = walls.filter_map(|(_, faces)| through(&mut faces.iter().map(inward), faces[0].id(), true));
        let term = |&(face, k): &(u32, i64)| k as f64 * flux[face as usize];
        let other =
            || closed.others.iter().find_map(|surface| through(&mut surface.iter().map(term), surface[0].0, false));
        Ok(walls.max_by(|a, b| a.net.abs().total_cmp(&b.net.abs())).or_else(other))
    }

    fn leak_name(&self, leak: &Leak) -> String {
        let domain = &self.system.domain;
        let face = self.complex().face_name(leak.face);
        match leak.is_wall {
            true if domain.is_relative() => format!("the cavity or terminal behind {face}"),
            true => format!("the cavity behind {face}"),
            false if domain.is_periodic() => format!("the closed surface through {face}"),
            false => format!("the cavity in a closed surface through {face}"),
        }
    }

    fn advice_for_leaks(&self) -> String {
        match self.system.domain.is_periodic() {
            true => format!("a mean field through a period has no periodic potential, so {TUBES}"),
            false => format!("such a net flux has no potential, so {TUBES}"),
        }
    }

    /// Says why a current has no source field, if a net part of it passes a closed surface. It is the inner `flux`
    /// times `unit`.
    pub(crate) fn net_current(&self, flux: &[f64], unit: f64, run: &Run) -> Result<Option<String>> {
        let domain = &self.system.domain;
        let Some(leak) = self.leak(flux, 1e-3, run)? else { return Ok(None) };
        let walls = match domain.is_relative() {
            true if domain.is_periodic() => format!("the periodic faces and {}", gamma()),
            true => gamma(),
            false if domain.is_periodic() => "the periodic faces".into(),
            false => return Ok(None),
        };
        Ok(Some(format!(
            "a net current of {:.3e} passes a surface through {} that {walls} close, and no source field can sum to that \
             round it; add its way back to the same field, or take the mean current as a multiple of the tubes of a basis",
            (leak.net * unit).abs(),
            self.complex().face_name(leak.face)
        )))
    }

    /// Fails if a flux through Γ exceeds `tolerance` times the largest of the inner `flux`.
    pub(super) fn check_gamma(&self, flux: &[f64], tolerance: f64) -> Result<()> {
        let complex = self.complex();
        let largest = largest(flux);
        let as_given = |face: u32| (face, complex.face_ids.outer(face).apply(flux[face as usize]));
        let leak = worst(self.system.domain.gamma.faces.iter().map(as_given), f64::abs);
        if let Some((face, leak)) = leak.filter(|leak| leak.1.abs() > tolerance * largest) {
            let gamma = gamma();
            let face = complex.face_name(face);
            let leak = beside(leak, largest);
            fail!(NotSolenoidal, "a potential that vanishes on {gamma} has no flux there, but {face} has {leak}");
        }
        Ok(())
    }

    /// The error for a `fault` of the inner `flux`, with the advice that fits.
    pub(super) fn refusal(&self, fault: String, flux: &[f64], run: &Run) -> Error {
        // A repair would remove a net flux along with the errors.
        let advice = || match (self.open_current(flux, run)?, self.leak(flux, LARGE, run)?) {
            (Some(open), leak) if leak.is_none() || !self.system.domain.is_periodic() => Ok(open),
            (_, Some(_)) => Ok(format!("{}, and repair the rest", self.advice_for_leaks())),
            (_, None) => Ok("sampled currents need a repair first".into()),
        };
        advice().map_or_else(|error| error, |advice: String| error!(NotSolenoidal, "{fault}; {advice}"))
    }

    /// A measure that is largest for the outer wall: the wall's largest x, or without coordinates its number of faces.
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
