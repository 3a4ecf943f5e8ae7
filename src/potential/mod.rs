//! Discrete vector potentials: circulations a on the edges with curl a = b, for fluxes b through the faces.
//!
//! The transposed plan sets a from the faces that are not zeroed, with a = 0 on the gauge forest and on Γ.
//! The other faces then agree exactly if b has no sources, which is checked on every face.

mod circulation;
mod repair;
mod sources;
mod sweep;

pub use repair::RepairOptions;

use crate::algebra::chain::{Chains, Edge};
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;
use crate::runtime::options::options;

use crate::runtime::run::Stage;
use crate::tree::Tree;
use circulation::Prescription;
use std::mem::MaybeUninit;
use sweep::{LANES, Task};

options! {
    /// Options of [`Tree::vector_potential`].
    PotentialOptions {}
    optional {
        /// The largest source that a cell may have, relative to the field's largest flux. The default is 1e-10.
        tolerance: f64,
        /// The circulation wanted round each loop: one value per loop for each field, one field after the other.
        circulations: &'a [f64],
        /// The loops for `circulations`, if they are not those of [`Tree::loops`] with default options. They
        /// must be part of a basis.
        loops: &'a Chains<Edge>,
    }
}

const DEFAULT_TOLERANCE: f64 = 1e-10;

impl Tree {
    /// Writes for each field in `flux`, of one value per face, a field of one circulation per edge whose curl it is.
    /// The circulations vanish on [`Self::gauge_edges`], on Γ and outside the tree's regions, where fluxes
    /// are not read. After a failure they are undefined.
    #[allow(unsafe_code)]
    pub fn vector_potential(&self, flux: &[f64], options: &PotentialOptions, circulation: &mut [f64]) -> Result<()> {
        // SAFETY: the types have one layout, and only numbers are written.
        let slots = unsafe { &mut *(std::ptr::from_mut(circulation) as *mut [MaybeUninit<f64>]) };
        self.write_vector_potential(flux, options, slots)
    }

    /// [`Self::vector_potential`] into memory that need not be initialised.
    pub(crate) fn write_vector_potential(
        &self,
        flux: &[f64],
        options: &PotentialOptions,
        circulation: &mut [MaybeUninit<f64>],
    ) -> Result<()> {
        let (n_faces, n_edges) = (self.mesh().face_count(), self.mesh().edge_count());
        let n_fields = self.count_fields(flux)?;
        if circulation.len() != n_fields * n_edges {
            fail!(
                Argument,
                "there is room for {} circulations, not for {n_fields} fields of {n_edges}",
                circulation.len()
            );
        }
        let tolerance = options.tolerance.unwrap_or(DEFAULT_TOLERANCE);
        if !(tolerance >= 0.0 && tolerance.is_finite()) {
            fail!(Argument, "the tolerance {tolerance} is negative or not finite");
        }
        if n_fields == 0 {
            return Ok(());
        }
        let run = self.run(options.threads, options.progress);
        let prescription = Prescription::new(self, n_fields, options)?;
        let task = Task::new(self, tolerance, prescription.as_ref())?;
        let width = if n_fields > 2 * run.threads { LANES } else { 1 };
        let groups = flux.chunks(width * n_faces).zip(circulation.chunks_mut(width * n_edges));
        let threads = 1 + flux.len() / (1 << 16);
        let workspace = |_| memory::zeros::<f64>(width * self.plan.positions());
        run.map_with(threads, (0..n_fields).step_by(width).zip(groups), workspace, |x, (first, (flux, out))| {
            run.report(Stage::Potential, first as f64 / n_fields as f64)?;
            if flux.len() == LANES * n_faces {
                return task.solve_in_lanes(first, flux, x, out);
            }
            let fields = flux.chunks(n_faces).zip(out.chunks_mut(n_edges));
            (first..).zip(fields).try_for_each(|(field, (flux, out))| task.solve::<1>(field, flux, x, out))
        })?;
        run.report(Stage::Potential, 1.0)
    }

    fn count_fields(&self, flux: &[f64]) -> Result<usize> {
        let n_faces = self.mesh().face_count();
        if !flux.len().is_multiple_of(n_faces) {
            fail!(Argument, "there are {} fluxes, which is no whole number of fields of {n_faces} faces", flux.len());
        }
        Ok(flux.len() / n_faces.max(1))
    }

    fn field_name(&self, field: usize) -> String {
        self.mesh().names().field(field)
    }

    /// A caller's flux through an inner face.
    #[inline(always)]
    fn flux_at(&self, flux: &[f64], face: u32) -> f64 {
        let outer = self.complex().face_ids.outer(face);
        outer.apply(flux[outer.index()])
    }
}
