//! Surfaces for cycles that cross ranks.
//!
//! Rank 0 finds discs of the joint that a cycle bounds. Each patch among them hands a multiple of its edge from a rank
//! to the edge's owner, and the merging patches hand over what closes each rank's share. Every rank is then left with a
//! cycle that bounds in its own part, and solves for it alone.

use super::joint::DISCS;
use super::part::outer;
use super::team::{Reduction, common, unsupported};
use super::tree::DistributedTree;
use super::turns::shrink_faces;
use crate::algebra::chain::{Chains, Edge, Face, NONE, Signed};
use crate::algebra::sparse::{self, Sparse};
use crate::plan::Replay;
use crate::runtime::error::{Error, ErrorKind, Result};
use crate::runtime::memory::{self, Grow, Map};
use crate::shrink::{Effort, FaceCosts, Shrink, inner_weights};
use crate::surface::{Failures, SolveOptions};

/// The ways in which one cycle can fail. Where ranks see different ones, the last counts.
const FAULTS: [ErrorKind; 4] =
    [ErrorKind::NotABoundary, ErrorKind::NotACycle, ErrorKind::Overflow, ErrorKind::Argument];

impl DistributedTree {
    /// As [`Tree::surfaces`](crate::Tree::surfaces). Every rank gives the same number of cycles, each with the edges
    /// that it knows of. An edge that several ranks list counts once, and must have one coefficient.
    pub fn surfaces(&self, cycles: &Chains<Edge>, options: &SolveOptions) -> Result<Chains<Face>> {
        Ok(self.team().together(|| self.solve(cycles, options, true))?.0)
    }

    /// As [`Self::surfaces`], but a cycle that fails gets an empty surface and an entry in every rank's list.
    pub fn surfaces_or_failures(
        &self,
        cycles: &Chains<Edge>,
        options: &SolveOptions,
    ) -> Result<(Chains<Face>, Failures)> {
        self.team().together(|| self.solve(cycles, options, false))
    }

    fn solve(&self, cycles: &Chains<Edge>, options: &SolveOptions, stop: bool) -> Result<(Chains<Face>, Failures)> {
        let (team, part, joint, level) =
            (self.team(), &self.0.part, &self.0.joint, options.shrink.unwrap_or(Shrink::None));
        team.same("number of cycles and options", (cycles.len(), level as u8, stop))?;
        if options.internal || level == Shrink::Exact {
            return Err(unsupported(if options.internal { "an internal surface" } else { "exact shrinking" }));
        }
        let (run, weights) =
            (self.run(options.threads, options.progress), inner_weights(part.domain(), options.weights)?);
        let (mut shares, mut errors) = part.cycles(cycles)?;
        let (system, mut discs) = (self.system()?, memory::with_capacity(cycles.len())?);
        let mut replay = Replay::new(&system.plan)?;
        for (cycle, error) in joint.gather(part, &shares)?.iter().zip(&mut errors) {
            let surface = system.surface(cycle, &mut replay).and_then(|surface| {
                surface.ok_or(Error::fixed(ErrorKind::NotABoundary, "it bounds no surface in the domain"))
            });
            discs.push(match surface {
                Err(fault) if !fault.ends_the_call() => (Sparse::new(), error.get_or_insert(fault)).0,
                surface => surface?,
            });
        }
        let rank_of =
            |error: &Option<Error>| FAULTS.iter().position(|&kind| Some(kind) == error.as_ref().map(Error::kind));
        let mut worst = memory::collect(errors.iter().map(|error| rank_of(error).map_or(-1, |k| k as i64)))?;
        team.reduce(Reduction::Max, &mut worst)?;
        let failures =
            memory::collect(worst.iter().enumerate().filter_map(|(i, &k)| Some((i, *FAULTS.get(k as usize)?))))?;
        if let Some(&(i, kind)) = failures.first().filter(|_| stop)
            && let Some(error) = errors[i].take().filter(|error| error.kind() == kind)
        {
            let error = error.about(self.mesh().names().cycle(i));
            return Err(if kind == ErrorKind::NotABoundary { common(error) } else { error });
        }
        failures.iter().for_each(|&(i, _)| (shares[i], discs[i]) = Default::default());

        let patches = |discs: &Sparse| sparse::combine(discs, |disc| joint.seams.patch_edge(disc).map(Signed::pair));
        let moved = memory::try_collect(joint.scatter(team, &discs, cycles.len(), DISCS)?.iter().map(patches))?;
        let shares = part.edge_copies.hand_over(team, shares, &moved)?;
        let moved = self.closing(&shares)?;
        let own =
            Chains::from_vectors(outer(&part.complex().edge_ids, &part.edge_copies.hand_over(team, shares, &moved)?)?)?;
        let local = SolveOptions { threads: run.threads, progress: options.progress, ..SolveOptions::new() };
        let own = part.tree.surfaces(&own, &local)?;
        let mut surfaces =
            part.faces.add(team, &memory::try_collect(own.iter().map(|s| part.complex().inner_faces(s)))?)?;
        if level == Shrink::Local {
            let costs = (FaceCosts::for_surfaces(part.domain(), &weights, false), &weights[..]);
            surfaces = shrink_faces(part, surfaces, costs, [Effort::Local; 2], &run)?;
        }
        Ok((Chains::from_vectors(part.outer_faces(&surfaces)?)?, failures))
    }

    /// For each share, the chain on the merging edges that has the same ends at the copies of vertices.
    fn closing(&self, shares: &[Sparse]) -> Result<Vec<Sparse>> {
        let (complex, merges) = (self.0.part.complex(), &self.0.joint.seams.merges);
        let mut entry_of = memory::filled(complex.n_vertices(), NONE)?;
        (0..).zip(merges).for_each(|(k, edge)| entry_of[complex.tail(edge.flipped(true)) as usize] = k);
        memory::try_collect(shares.iter().map(|share| {
            // Ends are swept towards the roots, the latest entry first.
            let (mut excess, mut due, mut chain) = (Map::default(), std::collections::BinaryHeap::new(), Sparse::new());
            let mut arriving = complex.ends(share)?;
            loop {
                for (entry, k) in arriving.drain(..).map(|(v, k)| (entry_of[v as usize], k)).filter(|end| end.0 != NONE)
                {
                    let sum = memory::entry(&mut excess, entry, 0)?;
                    *sum = sparse::add_product(*sum, 1, k)?;
                    due.try_reserve(1)?;
                    due.push(entry);
                }
                let Some(entry) = due.pop() else { return sparse::tidy(chain) };
                if let Some(k) = excess.remove(&entry).filter(|&k| k != 0) {
                    let edge = merges[entry as usize];
                    chain.try_push((edge.id(), edge.sign() * k))?;
                    arriving.try_push((complex.tail(edge), k))?;
                }
            }
        }))
    }
}
