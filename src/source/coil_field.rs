//! From the currents of coils to their source fields.

use super::circuit::crossing;
use super::coil::Coil;
use super::job::Current;
use super::outside::Outside;
use crate::mesh::list;
use crate::potential::{PotentialOptions, Potentials};
use crate::ranks::Subdomain;
use crate::runtime::error::{Error, ErrorKind, Result, error, fail};
use crate::runtime::memory;
use crate::runtime::run::Run;

/// The caller's arrays: one field for each coil, or one for all.
pub(crate) struct CoilFields<'a> {
    part: &'a Subdomain,
    coils: &'a [Coil],
    circulation: &'a mut [f64],
    flux: Option<&'a mut [f64]>,
    n_fields: usize,
}

impl<'a> CoilFields<'a> {
    pub fn new(
        part: &'a Subdomain,
        coils: &'a [Coil],
        circulation: &'a mut [f64],
        flux: Option<&'a mut [f64]>,
    ) -> Result<Self> {
        let n_edges = part.domain.mesh.edge_count();
        let n_faces = part.domain.mesh.face_count();
        let room = circulation.len();
        // The array's size tells whether the caller wants one field or one per coil. On a rank without edges both sizes
        // are zero, so the ranks decide together.
        let n_fields = if part.team().any(room != coils.len() * n_edges)? { 1 } else { coils.len() };
        if room != n_fields * n_edges {
            fail!(Argument, "there is room for {room} circulations, not for 1 or {} fields of {n_edges}", coils.len());
        }
        if let Some(flux) = flux.as_ref().filter(|flux| flux.len() != n_fields * n_faces) {
            fail!(Argument, "there is room for {} fluxes, not for {n_fields} fields of {n_faces}", flux.len());
        }
        Ok(Self { part, coils, circulation, flux, n_fields })
    }

    pub fn count(&self) -> usize {
        self.n_fields
    }

    pub fn write(self, currents: &[Current], service: &Potentials, outside: Option<&Outside>, run: &Run) -> Result<()> {
        let Self { part, coils, mut circulation, mut flux, n_fields } = self;
        let domain = &part.domain;
        let n_faces = domain.mesh.face_count();
        let jobs = (0..n_fields).map(|field| {
            let circulation = circulation.split_off_mut(..domain.mesh.edge_count()).unwrap_or_default();
            (field, circulation, flux.as_mut().and_then(|flux| flux.split_off_mut(..n_faces)))
        });
        let threads = part.threads(1 + n_fields * n_faces / (1 << 16));
        run.map_with(
            threads,
            jobs,
            |_| memory::zeros::<f64>(n_faces),
            |sum, (field, circulation, flux)| {
                let range = if n_fields == 1 { 0..coils.len() } else { field..field + 1 };
                let members = || coils[range.clone()].iter().zip(&currents[range.clone()]);
                // Solve in units of the largest ampere-turns, and scale afterwards. A single coil is then solved for
                // one ampere, whose fluxes add up without rounding.
                let largest = members()
                    .map(|(coil, _)| coil)
                    .max_by(|a, b| a.ampere_turns.abs().total_cmp(&b.ampere_turns.abs()));
                let unit = largest.map_or(0.0, |coil| coil.ampere_turns);
                for (coil, current) in members().filter(|_| unit != 0.0) {
                    current.flux.iter().for_each(|&(face, x)| sum[face as usize] += x * (coil.ampere_turns / unit));
                }
                run.poll()?;
                let alone = Run::new(1, || 1, None);
                if let Err(error) = service.solve_into(sum, &PotentialOptions::new(), circulation, &alone) {
                    return Err(blame(service, error, members(), (sum, unit), &alone)?);
                }
                circulation.iter_mut().for_each(|x| *x = *x * unit + 0.0);
                if let Some(coil) = largest.filter(|_| circulation.iter().any(|x| x.is_infinite())) {
                    fail!(Overflow, "the source field of {} overflows", domain.names().conductor(coil.tag));
                }
                outside.map_or(Ok(()), |outside| outside.settle(field, sum, unit, circulation))?;
                if let Some(flux) = flux {
                    flux.iter_mut().zip(&*sum).for_each(|(flux, x)| *flux = x * unit + 0.0);
                    part.complete_faces(flux)?;
                }
                members().flat_map(|(_, current)| &current.flux).for_each(|&(face, _)| sum[face as usize] = 0.0);
                Ok(())
            },
        )?;
        Ok(())
    }
}

/// Says why coils have no potential. Their current is `flux` times `unit`.
fn blame<'a>(
    service: &Potentials,
    error: Error,
    members: impl Iterator<Item = (&'a Coil, &'a Current)> + Clone,
    (flux, unit): (&[f64], f64),
    run: &Run,
) -> Result<Error> {
    let domain = service.domain();
    if error.kind() == ErrorKind::NotSolenoidal {
        if service.subdomain().is_split() {
            return Ok(error.and("a coil's terminals must lie on one component of the boundary"));
        }
        for (coil, current) in members.clone() {
            if let Some(refusal) = crossing(domain, coil.tag, &current.flux)? {
                return Ok(refusal);
            }
        }
        if let Some(reason) = service.net_current(&service.inner_flux(flux)?, unit, run)? {
            let coils = list(members.map(|(coil, _)| domain.names().conductor(coil.tag)));
            return Ok(error!(NotSolenoidal, "{coils}: {reason}"));
        }
    }
    Ok(error.about("the coils have no source field"))
}
