//! Fits the ranks' vector potentials together.
//!
//! Each rank finds a potential of its own part. What two of them differ by on a shared edge is a flux through that
//! edge's patch. On the edges in `Sewing::merges`, adding a gradient removes that difference. On the others, adding a
//! potential that is found on the joint does.

use super::joint::{ARCS, DISCS, Joint};
use super::sewing::letters;
use super::subdomain::Subdomain;
use crate::algebra::chain::Signed;
use crate::runtime::error::Result;
use crate::runtime::memory;

impl Joint {
    /// Adds a cocycle to each part's potential, so that they agree on shared edges. The curl stays the same, provided
    /// that the whole flux has a potential.
    pub fn fit(&self, part: &Subdomain, potential: &mut [f64]) -> Result<()> {
        let team = part.team();
        let arcs = part.domain.skeleton().arcs;
        let mut owners = memory::copied(potential)?;
        let lack = |owners: &[f64], own: &[f64], edge: Signed| edge.apply(owners[edge.index()] - own[edge.index()]);
        part.edges.copies.follow_reals(team, &mut owners)?;
        let mut levels = memory::zeros::<f64>(part.complex().n_vertices())?;
        for &edge in &self.sewing.merges {
            let [tail, head] = [edge, edge.flipped(true)].map(|edge| part.complex().tail(edge) as usize);
            levels[head] = levels[tail] + lack(&owners, potential, edge);
        }
        let level = |node: u32| levels.get(node as usize).copied().unwrap_or(0.0);
        potential.iter_mut().zip(arcs).for_each(|(x, &[tail, head])| *x += level(head) - level(tail));

        owners.copy_from_slice(potential);
        part.edges.copies.follow_reals(team, &mut owners)?;
        let mail = team.send([0], |_, out| {
            self.sewing.patch_edges().rev().for_each(|edge| out.real(lack(&owners, potential, edge)))
        })?;
        let mut flux = memory::zeros::<f64>(self.discs.len())?;
        for (rank, mut letter) in mail.letters() {
            flux[self.range(rank, DISCS)].iter_mut().rev().for_each(|flux| *flux = letter.real());
        }
        let all = self.plan(team)?.potential(&flux)?;
        let mail =
            team.send(self.ranks(), |rank, out| all[self.range(rank, ARCS)].iter().for_each(|&x| out.real(x)))?;
        let mut letter = mail.from(0);
        let coarse = memory::collect((0..self.sewing.arcs()).map(|_| letter.real()))?;
        for (edge, x) in (0..).zip(&mut *potential) {
            *x += letters(self.sewing.word(arcs, Signed::new(edge, false)))
                .map(|arc| arc.apply(coarse[arc.index()]))
                .sum::<f64>();
        }
        part.edges.copies.follow_reals(team, potential)?;
        (0..).zip(potential).filter(|edge| part.is_gamma_edge(edge.0)).for_each(|edge| *edge.1 = 0.0);
        Ok(())
    }
}
