//! Discrete vector potentials: circulations a on the edges with curl a = b, for fluxes b through the faces.
//!
//! The transposed plan sets a from the faces that are not zeroed, with a = 0 on the gauge forest and on Γ.
//! The other faces then agree exactly if b has no sources, which is checked on every face.

mod across;
mod circuit;
mod circulation;
mod closed;
mod ends;
mod interior;
mod nodal;
mod odd_gauge;
mod repair;
mod settle;
mod sources;
mod sweep;
mod wall;

pub(crate) use circulation::Prescription;
pub(crate) use nodal::nodal_potential;
pub(crate) use odd_gauge::OddGauge;
pub use repair::{Fit, RepairOptions};

use crate::algebra::chain::{Chains, Edge, Signed};
use crate::ranks::Subdomain;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;
use crate::runtime::options::options;

use crate::algebra::rows::Rows;
use crate::basis::Bases;
use crate::domain::Domain;
use crate::mesh::{Complex, Mesh};
use crate::runtime::counted::Counted;
use crate::runtime::run::{Run, Stage};
use crate::seifert::System;
use closed::ClosedSurfaces;
use std::mem::MaybeUninit;
use std::sync::OnceLock;
use sweep::{LANES, Task};

options! {
    /// Options of [`Tree::vector_potential`](crate::Tree::vector_potential).
    collective PotentialOptions {}
    optional {
        /// How far the curl may be from the flux on any face, and the largest source that a cell may have, both
        /// relative to the field's largest flux. The rounding of a face's own circulations does not count. The default
        /// is 1e-10.
        tolerance: f64,
        /// The circulation wanted round each loop: one value per loop for each field, one field after the other.
        circulations: &'a [f64],
        /// The loops for `circulations`, if they are not those of [`Tree::loops`](crate::Tree::loops) with default
        /// options. They must be part of a basis.
        loops: &'a Chains<Edge>,
    }
}

const DEFAULT_TOLERANCE: f64 = 1e-10;

impl PotentialOptions<'_> {
    fn checked_tolerance(&self) -> Result<f64> {
        checked_tolerance(self.tolerance)
    }
}

fn checked_tolerance(given: Option<f64>) -> Result<f64> {
    let tolerance = given.unwrap_or(DEFAULT_TOLERANCE);
    if !(tolerance >= 0.0 && tolerance.is_finite()) {
        fail!(Argument, "the tolerance {tolerance} is negative or not finite");
    }
    Ok(tolerance)
}

pub(crate) struct Potentials {
    system: Counted<System>,
    bases: Counted<Bases>,
    /// For each face that no step of the plan solves for: the face, then the positions of its edges.
    checks: OnceLock<Rows<Signed>>,
    closed: OnceLock<ClosedSurfaces>,
}

impl Potentials {
    pub fn new(system: &Counted<System>, bases: &Counted<Bases>) -> Self {
        Self {
            system: Counted::clone(system),
            bases: Counted::clone(bases),
            checks: OnceLock::new(),
            closed: OnceLock::new(),
        }
    }

    fn mesh(&self) -> &Mesh {
        &self.system.domain.mesh
    }

    #[inline]
    fn complex(&self) -> &Complex {
        self.system.domain.complex()
    }

    /// [`Self::solve`] into memory that is initialised.
    pub fn solve_into(
        &self,
        flux: &[f64],
        options: &PotentialOptions,
        circulation: &mut [f64],
        run: &Run,
    ) -> Result<()> {
        self.solve(flux, options, as_slots(circulation), run)
    }

    #[allow(unsafe_code)]
    pub fn solve(
        &self,
        flux: &[f64],
        options: &PotentialOptions,
        circulation: &mut [MaybeUninit<f64>],
        run: &Run,
    ) -> Result<()> {
        let n_faces = self.mesh().face_count();
        let n_edges = self.mesh().edge_count();
        let n_fields = self.count_fields(flux)?;
        if circulation.len() != n_fields * n_edges {
            fail!(
                Argument,
                "there is room for {} circulations, not for {n_fields} fields of {n_edges}",
                circulation.len()
            );
        }
        let tolerance = options.checked_tolerance()?;
        if n_fields == 0 {
            return Ok(());
        }
        let wanted = self.checked_circulations(options, n_fields)?;
        let prescription = wanted.map(|_| self.prescription(options.loops, run)).transpose()?;
        let joint = self.bases.joint(run)?;
        match joint {
            None => self.sweep_all(flux, tolerance, circulation, run)?,
            Some(_) => circulation.fill(MaybeUninit::new(0.0)),
        }
        // SAFETY: every entry has been written, and the types have one layout.
        let mut rest = unsafe { &mut *(std::ptr::from_mut(circulation) as *mut [f64]) };
        let fields = (0..n_fields).map(|k| (k, rest.split_off_mut(..n_edges).unwrap_or_default()));
        let threads = self.subdomain().threads(if wanted.is_some() { run.threads } else { 1 });
        run.map_with(
            threads,
            fields,
            |_| Ok(()),
            |(), (k, field)| {
                if let Some(joint) = joint {
                    run.report(Stage::Potential, k as f64 / n_fields as f64)?;
                    self.solve_across(joint, (k, &flux[k * n_faces..][..n_faces]), tolerance, field, run)?;
                }
                let Some(((wanted, n_loops), prescription)) = wanted.zip(prescription.as_ref()) else { return Ok(()) };
                prescription.impose(k, &wanted[k * n_loops..][..n_loops], 0.0, field)
            },
        )?;
        run.report(Stage::Potential, 1.0)
    }

    /// Writes the potentials of all fields, on one rank.
    fn sweep_all(&self, flux: &[f64], tolerance: f64, circulation: &mut [MaybeUninit<f64>], run: &Run) -> Result<()> {
        let n_faces = self.mesh().face_count();
        let n_edges = self.mesh().edge_count();
        let n_fields = flux.len() / n_faces;
        let task = Task::new(self, tolerance, run)?;
        let width = if n_fields > 2 * run.threads { LANES } else { 1 };
        let groups = flux.chunks(width * n_faces).zip(circulation.chunks_mut(width * n_edges));
        let threads = 1 + flux.len() / (1 << 16);
        let workspace = |_| memory::zeros::<f64>(width * self.system.plan.positions());
        run.map_with(threads, (0..n_fields).step_by(width).zip(groups), workspace, |x, (first, (flux, out))| {
            run.report(Stage::Potential, first as f64 / n_fields as f64)?;
            if flux.len() == LANES * n_faces {
                return task.solve_in_lanes(first, flux, x, out);
            }
            let fields = flux.chunks(n_faces).zip(out.chunks_mut(n_edges));
            (first..).zip(fields).try_for_each(|(field, (flux, out))| task.solve::<1>(field, flux, x, out))
        })?;
        Ok(())
    }

    /// The first Betti number. On one rank it follows from the elimination, so that a domain without loops needs no
    /// hierarchy.
    pub fn b1(&self) -> Result<usize> {
        match self.subdomain().is_split() {
            true => Ok(self.bases.top(&Run::new(1, || 1, None))?.loops),
            false => Ok(self.system.full_gauge()?.count() - self.system.forest.count()),
        }
    }

    pub fn domain(&self) -> &Domain {
        &self.system.domain
    }

    pub fn subdomain(&self) -> &Subdomain {
        &self.bases.subdomain
    }

    /// The number of fields in `flux`. All ranks that have faces must give the same number.
    pub fn count_fields(&self, flux: &[f64]) -> Result<usize> {
        let n_faces = self.mesh().face_count();
        let n_fields = self.subdomain().team().max([(flux.len() / n_faces.max(1)) as i64])?[0] as usize;
        if !flux.len().is_multiple_of(n_faces) {
            fail!(Argument, "there are {} fluxes, which is no whole number of fields of {n_faces} faces", flux.len());
        } else if flux.len() != n_fields * n_faces {
            fail!(Argument, "there are {} fluxes, where {n_fields} fields have {n_faces} each", flux.len());
        }
        Ok(n_fields)
    }

    fn field_name(&self, field: usize) -> String {
        self.mesh().names().field(field)
    }

    /// The closed surfaces of this rank's own cells, without regard to the other ranks.
    fn closed_surfaces(&self, run: &Run) -> Result<&ClosedSurfaces> {
        memory::cached(&self.closed, || {
            let domain = &self.system.domain;
            let own = self.subdomain().is_split().then(|| Bases::new(Subdomain::whole(Counted::clone(domain))));
            ClosedSurfaces::new(domain, own.as_ref().unwrap_or(&self.bases).betti(run)?[2], run)
        })
    }

    /// A caller's fluxes, by inner face. Fails if one is not finite.
    pub fn inner_flux(&self, flux: &[f64]) -> Result<Vec<f64>> {
        let complex = self.complex();
        let outer = (0..complex.n_faces() as u32).map(|face| complex.face_ids.outer(face));
        let inner = memory::collect(outer.map(|face| face.apply(flux[face.index()])))?;
        if let Some(face) = inner.iter().position(|flux| !flux.is_finite()).map(|face| face as u32) {
            let given = flux[complex.face_ids.outer(face).index()];
            fail!(Argument, "the flux through {} is {given}", complex.face_name(face));
        }
        Ok(inner)
    }

    /// Writes fluxes by inner face into a caller's array.
    pub(crate) fn export_flux(&self, inner: &[f64], flux: &mut [f64]) {
        for (face, &value) in (0..).zip(inner) {
            // Adding zero turns a negative zero into the plain one.
            self.complex().face_ids.outers(face).for_each(|outer| flux[outer.index()] = outer.apply(value) + 0.0);
        }
    }
}

/// Views `values` as uninitialised slots, for a solver that only writes initialised numbers to them.
#[allow(unsafe_code)]
fn as_slots(values: &mut [f64]) -> &mut [MaybeUninit<f64>] {
    // SAFETY: the types have one layout, and the solvers of this module leave every slot initialised.
    unsafe { &mut *(std::ptr::from_mut(values) as *mut [MaybeUninit<f64>]) }
}

/// The largest absolute value of finite numbers.
pub(crate) fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, x| if x.abs() > most { x.abs() } else { most })
}
