//! Vector potentials on several ranks.
//!
//! Each rank finds a potential of its own part. What two of them differ by on a shared edge is a flux through that
//! edge's patch. Gradients remove it from the merging patches, and a potential on the joint from the others.

use super::copies::Copies;
use super::joint::{ARCS, DISCS};
use super::seams::letters;
use super::tree::DistributedTree;
use crate::algebra::chain::Signed;
use crate::potential::PotentialOptions;
use crate::runtime::culprit::Culprit;
use crate::runtime::error::{Error, Result, fail};
use crate::runtime::memory;
use crate::runtime::run::Run;

impl DistributedTree {
    /// The potential of one of the caller's fields, on the inner edges. `workspace` has one entry per outer edge.
    pub(super) fn potential(
        &self,
        field: usize,
        flux: &[f64],
        tolerance: f64,
        workspace: &mut [f64],
        run: &Run,
    ) -> Result<Vec<f64>> {
        let (team, part, names) = (self.team(), &self.0.part, self.mesh().names());
        let complex = part.complex();
        let mut inner = self.inner_flux(flux)?;
        if let Some(face) = inner.iter().position(|x| !x.is_finite()) {
            fail!(
                Argument,
                "{}: the flux through {} is not finite",
                names.field(field),
                complex.face_name(face as u32)
            );
        }
        let largest = inner.iter().fold(0.0, |largest, x| x.abs().max(largest));
        let mut sizes = [largest, complex.boundary_faces().map(|face| inner[face.index()].abs()).sum()];
        team.max_reals(&mut sizes)?;
        let differences = Copies::new(team, &part.faces, inner.len(), |_| false)?.follow_reals(team, &mut inner)?;
        if let Some(&(face, by)) = differences.iter().find(|change| change.1.abs() > tolerance * sizes[0]) {
            fail!(
                Argument,
                "{}: another rank's flux through {} differs by {by:.3e}",
                names.field(field),
                complex.face_name(face)
            );
        }

        workspace.fill(0.0);
        if largest > 0.0 {
            let options =
                PotentialOptions::new().tolerance((tolerance * sizes[0] / largest).min(1e100)).threads(run.threads);
            part.tree.vector_potential(flux, &options, workspace).map_err(|error| {
                let rename =
                    |culprit, name: &str| if culprit == Culprit::Field(0) { names.field(field) } else { name.into() };
                if error.ends_the_call() { error } else { Error::new(error.kind(), error.message_with(rename)) }
            })?;
        }
        let edges = (0..complex.n_edges() as u32).map(|edge| complex.edge_ids.outer(edge));
        let mut potential = memory::collect(edges.map(|edge| edge.apply(workspace[edge.index()])))?;
        self.fit(&mut potential)?;

        part.edge_copies.follow_reals(team, &mut potential)?;
        part.gamma_edges.iter().for_each(|edge| potential[edge as usize] = 0.0);

        // A source that no rank could see may now show on any face. A closed surface gathers the errors of many faces,
        // as the boundary of a part does.
        let curl = |rim: &[Signed]| rim.iter().map(|edge| edge.apply(potential[edge.index()])).sum::<f64>();
        let misses = (0..).zip(complex.face_edges.iter().zip(&inner).map(|(rim, flux)| (curl(rim) - flux).abs()));
        let worst = misses.max_by(|a, b| a.1.total_cmp(&b.1));
        if let Some((face, miss)) = worst.filter(|worst| worst.1 > tolerance.max(1e-14) * sizes[0].max(sizes[1])) {
            fail!(
                NotSolenoidal,
                "{}: a cavity or terminal has a source of {miss:.3e}, in a closed surface that crosses ranks at {}",
                names.field(field),
                complex.face_name(face)
            );
        }
        Ok(potential)
    }

    /// Adds a cocycle to each part's potential, so that they agree on shared edges if any can.
    fn fit(&self, potential: &mut [f64]) -> Result<()> {
        let (team, part, joint, system) = (self.team(), &self.0.part, &self.0.joint, self.system()?);
        let (arcs, mut owners) = (part.domain().skeleton().arcs, memory::copied(potential)?);
        let lack = |owners: &[f64], own: &[f64], edge: Signed| edge.apply(owners[edge.index()] - own[edge.index()]);
        part.edge_copies.follow_reals(team, &mut owners)?;
        let mut levels = memory::zeros::<f64>(part.complex().n_vertices())?;
        for &edge in &joint.seams.merges {
            let [tail, head] = [edge, edge.flipped(true)].map(|edge| part.complex().tail(edge) as usize);
            levels[head] = levels[tail] + lack(&owners, potential, edge);
        }
        let level = |node: u32| levels.get(node as usize).copied().unwrap_or(0.0);
        potential.iter_mut().zip(arcs).for_each(|(x, &[tail, head])| *x += level(head) - level(tail));

        owners.copy_from_slice(potential);
        part.edge_copies.follow_reals(team, &mut owners)?;
        let mail = team.send([0], |_, out| {
            joint.seams.patch_edges().rev().for_each(|edge| out.real(lack(&owners, potential, edge)))
        })?;
        let mut flux = memory::zeros::<f64>(joint.discs.len())?;
        for (rank, mut letter) in mail.letters() {
            flux[joint.range(rank, DISCS)].iter_mut().rev().for_each(|flux| *flux = letter.real());
        }
        let all = system.potential(&flux)?;
        let mail =
            team.send(joint.ranks(), |rank, out| all[joint.range(rank, ARCS)].iter().for_each(|&x| out.real(x)))?;
        let mut letter = mail.from(0);
        let coarse = memory::collect((0..joint.seams.arcs()).map(|_| letter.real()))?;
        for (edge, x) in (0..).zip(potential) {
            *x += letters(joint.seams.word(arcs, Signed::new(edge, false)))
                .map(|arc| arc.apply(coarse[arc.index()]))
                .sum::<f64>();
        }
        Ok(())
    }
}
