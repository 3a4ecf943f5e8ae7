//! Handles the fields whose potentials fail the quick check after a sweep: accepts, improves or refuses them.
//!
//! After a sweep, the curl's error on a zero face is the sum of the sources in all cells behind it in the tree. So
//! small sources and rounding add up there. Repairing the difference between flux and curl spreads the error over all
//! faces.

use super::largest;
use super::sources::{beside, worst};
use super::sweep::Task;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;

impl Task<'_> {
    /// Fails unless the curl of one lane of `x` meets the caller's `flux` on the partners of periodic faces too.
    pub fn check_partners<const L: usize>(&self, flux: &[f64], x: &[[f64; L]], lane: usize) -> Result<()> {
        let complex = self.service.complex();
        let position = &self.service.system.plan.position;
        let mut most = None;
        for &(face, partner) in complex.face_ids.partners() {
            let own = complex.face_ids.outer(face);
            let given = partner.apply(flux[partner.index()]);
            let round = complex.face_edges.row(face).iter().map(|e| e.apply(x[position[e.index()] as usize][lane]));
            let (lack, noise) =
                round.fold((given, 0.0), |(lack, noise), a| (lack - a, noise + 2.0 * f64::EPSILON * a.abs()));
            // Where only one of the two has a cell in the regions, the other is not read.
            if lack.abs() <= noise || complex.is_boundary(face) {
                continue;
            }
            let largest = match most {
                Some(largest) => largest,
                None => *most.insert(largest(&self.service.inner_flux(flux)?)),
            };
            if lack.is_nan() || lack.abs() > self.tolerance * largest + noise {
                let name = complex.face_name(face);
                let number = complex.names.number(partner.id());
                let own = own.apply(flux[own.index()]);
                fail!(
                    NotSolenoidal,
                    "the flux is not periodic: {name} has {own:e}, but its partner, face {number}, has {given:e} that way"
                );
            }
        }
        Ok(())
    }

    /// One lane of `x` holds the circulations for the caller's `flux`, whose curl is off by up to `miss`.
    #[cold]
    pub fn settle<const L: usize>(&self, flux: &[f64], miss: f64, x: &mut [[f64; L]], lane: usize) -> Result<()> {
        let service = self.service;
        let flux = self.service.inner_flux(flux)?;
        service.check_sources(&flux, self.tolerance, self.run)?;
        let complex = service.complex();
        let position = &service.system.plan.position;
        let largest = largest(&flux);
        // The caller reports an overflow.
        if miss <= self.tolerance * largest || x.iter().any(|x| !x[lane].is_finite()) {
            return Ok(());
        }
        // What the curl lacks on a face, and how much of that may be the rounding of its own circulations.
        let lack = |x: &[[f64; L]], face: u32| {
            let round = complex.face_edges.row(face).iter().map(|e| e.apply(x[position[e.index()] as usize][lane]));
            round.fold((flux[face as usize], 0.0), |(lack, noise), a| (lack - a, noise + 2.0 * f64::EPSILON * a.abs()))
        };
        let faces = 0..complex.n_faces() as u32;
        let lacking = memory::collect(faces.clone().map(|face| lack(x, face).0))?;
        let more = self.inner_potential(&service.nearest(&lacking, |_| 1.0, self.run)?)?;
        x.iter_mut().zip(more).for_each(|(x, [more])| x[lane] += more);

        let misses = faces.map(|face| (face, lack(x, face)));
        let misses = misses.filter(|(_, (miss, noise))| miss.abs() > self.tolerance * largest + noise);
        worst(misses.map(|(face, (miss, _))| (face, miss)), f64::abs).map_or(Ok(()), |(face, miss)| {
            let face = complex.face_name(face);
            let miss = beside(miss.abs(), largest);
            let fault = format!("small sources add up, so that the nearest curl misses {face} by {miss}");
            Err(service.refusal(fault, &flux, self.run))
        })
    }
}
