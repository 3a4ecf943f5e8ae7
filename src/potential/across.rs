//! A vector potential on several ranks: each solves on its own cells, and the joint fits the results together.

use super::sweep::Task;
use super::{Potentials, as_slots, largest};
use crate::algebra::chain::Signed;
use crate::ranks::Joint;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;
use crate::runtime::run::Run;

impl Potentials {
    /// Writes the potential of one of the caller's fields.
    pub(super) fn solve_across(
        &self,
        joint: &Joint,
        (field, flux): (usize, &[f64]),
        tolerance: f64,
        out: &mut [f64],
        run: &Run,
    ) -> Result<()> {
        let part = self.subdomain();
        let complex = part.complex();
        let name = || self.field_name(field);
        let mut inner = self.inner_flux(flux).map_err(|error| error.about(name()))?;
        let own_size = largest(&inner);
        let size = part.team().largest(own_size)?;
        let through_boundary =
            part.team().largest(complex.boundary_faces().map(|face| inner[face.index()].abs()).sum())?;
        let differences = part.faces.copies.follow_reals(part.team(), &mut inner)?;
        if let Some(&(face, by)) = differences.iter().find(|change| change.1.abs() > tolerance * size) {
            fail!(Argument, "{}: another rank's flux through {} differs by {by:.3e}", name(), complex.face_name(face));
        }

        out.fill(0.0);
        if own_size > 0.0 {
            let mut workspace = memory::zeros(self.system.plan.positions())?;
            let task = Task::new(self, (tolerance * size / own_size).min(1e100), run)?;
            task.solve::<1>(field, flux, &mut workspace, as_slots(out))?;
        }
        let edges = (0..complex.n_edges() as u32).map(|edge| complex.edge_ids.outer(edge));
        let mut potential = memory::collect(edges.clone().map(|edge| edge.apply(out[edge.index()])))?;
        joint.fit(part, &mut potential)?;

        // No rank can check a closed surface that crosses ranks, so a source inside one shows only now, as a wrong curl
        // on some face. Such a surface sums the errors of many faces, so the tolerance also scales with the flux
        // through a subdomain's boundary.
        let curl = |rim: &[Signed]| rim.iter().map(|edge| edge.apply(potential[edge.index()])).sum::<f64>();
        let misses = (0..).zip(complex.face_edges.iter().zip(&inner).map(|(rim, flux)| (curl(rim) - flux).abs()));
        let worst = misses.max_by(|a, b| a.1.total_cmp(&b.1));
        if let Some((face, miss)) = worst.filter(|worst| worst.1 > tolerance.max(1e-14) * size.max(through_boundary)) {
            fail!(
                NotSolenoidal,
                "{}: a cavity or terminal has a source of {miss:.3e}, in a closed surface that crosses ranks at {}",
                name(),
                complex.face_name(face)
            );
        }
        edges.zip(potential).for_each(|(edge, x)| out[edge.index()] = edge.apply(x) + 0.0);
        part.complete_edges(out)
    }
}
