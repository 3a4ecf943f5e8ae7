//! Discrete vector potentials: circulations a on the edges with curl a = b, for fluxes b through the faces.
//!
//! The transposed plan sets a from the faces that are not zeroed, with a = 0 on the gauge forest and on Γ.
//! The other faces then agree exactly if b has no sources, which is checked on every face.

mod circulation;
mod repair;
mod sources;
mod sweep;

pub use repair::RepairOptions;

use crate::algebra::chain::{Chains, Edge, Signed};
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;
use crate::runtime::options::options;

use crate::algebra::rows::Rows;
use crate::basis::Bases;
use crate::mesh::{Complex, Mesh};
use crate::runtime::counted::Counted;
use crate::runtime::run::{Run, Stage};
use crate::seifert::System;
use circulation::Prescription;
use std::mem::MaybeUninit;
use std::sync::OnceLock;
use sweep::{LANES, Task};

options! {
    /// Options of [`Tree::vector_potential`](crate::Tree::vector_potential).
    PotentialOptions {}
    optional {
        /// The largest source that a cell may have, relative to the field's largest flux. The default is 1e-10.
        tolerance: f64,
        /// The circulation wanted round each loop: one value per loop for each field, one field after the other.
        circulations: &'a [f64],
        /// The loops for `circulations`, if they are not those of [`Tree::loops`](crate::Tree::loops) with default options. They
        /// must be part of a basis.
        loops: &'a Chains<Edge>,
    }
}

const DEFAULT_TOLERANCE: f64 = 1e-10;

pub(crate) struct Potentials {
    system: Counted<System>,
    bases: Counted<Bases>,
    /// For each face that no step of the plan solves for: the face, then the positions of its edges.
    checks: OnceLock<Rows<Signed>>,
}

impl Potentials {
    pub fn new(system: &Counted<System>, bases: &Counted<Bases>) -> Self {
        Self { system: Counted::clone(system), bases: Counted::clone(bases), checks: OnceLock::new() }
    }

    fn mesh(&self) -> &Mesh {
        &self.system.domain.mesh
    }

    #[inline]
    fn complex(&self) -> &Complex {
        self.system.domain.complex()
    }

    pub fn solve(
        &self,
        flux: &[f64],
        options: &PotentialOptions,
        circulation: &mut [MaybeUninit<f64>],
        run: &Run,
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
        let prescription = Prescription::new(self, n_fields, options, run)?;
        let task = Task::new(self, tolerance, prescription.as_ref())?;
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
