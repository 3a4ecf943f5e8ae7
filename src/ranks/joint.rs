//! The *joint* skeleton: all ranks' coarse skeletons with their stitches and patches, on rank 0.
//!
//! It is one more coarse form of the domain, so bases are found on it as on any. Its size grows with the number of
//! ranks and handles, and with the cells of one part, but not with those of the whole. On the other ranks it is empty.

use super::plan::JointPlan;
use super::sewing::Sewing;
use super::subdomain::Subdomain;
use crate::algebra::chain::{NONE, Signed};
use crate::algebra::graph::{GROUND, OwnedGraph};
use crate::algebra::rows::Rows;
use crate::algebra::sets::Marks;
use crate::algebra::sparse::{self, Sparse};
use crate::runtime::error::{Error, Result};
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::Run;
use crate::skeleton::Skeleton;
use crate::team::{Mail, Team};
use std::sync::OnceLock;

/// The joint has up to this many bundles, or this share of the edges of an average part if that is more. A finer joint
/// gives lighter classes where there are many handles, and costs rank 0 some 25 bytes for each bundle.
const BUNDLES: f64 = 12_000.0;
const SHARE: f64 = 0.125;

pub(crate) struct Joint {
    pub(super) sewing: Sewing,
    pub graph: OwnedGraph,
    pub discs: Rows<Signed>,
    pub weights: Vec<u32>,
    /// Where each rank's nodes, arcs and discs start, and where the last end.
    starts: Vec<[u32; 3]>,
    plan: OnceLock<JointPlan>,
}

pub(super) const ARCS: usize = 1;
pub(super) const DISCS: usize = 2;

impl Joint {
    pub fn new(part: &Subdomain, run: &Run) -> Result<Self> {
        let team = part.team();
        let own = part.complex().n_edges() as f64;
        let all = team.sum([own as i64])?[0] as f64;
        let bundles = BUNDLES.max(SHARE * all / f64::from(team.size()));
        let sewing = Sewing::new(part, (bundles * own / all) as usize, run)?;
        let mail = team.send([0], |_, out| sewing.write(team.rank(), out))?;
        let (starts, arcs, weights, discs) = read(&mail)?;
        let graph = OwnedGraph::new(starts[starts.len() - 1][0] as usize, arcs)?;
        Ok(Self { sewing, graph, discs, weights, starts, plan: OnceLock::new() })
    }

    pub fn skeleton(&self) -> Skeleton<'_> {
        let graph = self.graph.view();
        Skeleton {
            nodes: graph.nodes(),
            arcs: graph.arcs,
            discs: &self.discs,
            absent: Marks::none(),
            ignored: Marks::none(),
        }
    }

    pub(super) fn plan(&self, team: Team) -> Result<&JointPlan> {
        team.cached(&self.plan, || JointPlan::new(self.graph.view(), &self.discs))
    }

    /// The joint's arcs or discs that are a rank's.
    pub fn range(&self, rank: u32, kind: usize) -> std::ops::Range<usize> {
        self.starts[rank as usize][kind] as usize..self.starts[rank as usize + 1][kind] as usize
    }

    /// The ranks that have a part in this joint: all of them on rank 0, and none on the other ranks, whose joint is
    /// empty.
    pub fn ranks(&self) -> std::ops::Range<u32> {
        0..self.starts.len() as u32 - 1
    }

    /// Cycles on the joint's arcs, from the ranks' shares of them.
    pub fn gather(&self, part: &Subdomain, shares: &[Sparse]) -> Result<Vec<Sparse>> {
        let arcs = part.domain.skeleton().arcs;
        let coarse = memory::try_collect(shares.iter().map(|share| self.sewing.project(arcs, share)))?;
        let mail = part.team().send([0], |_, out| {
            (0..).zip(&coarse).for_each(|(i, chain)| chain.iter().for_each(|&(arc, k)| out.term(i, arc, k)));
        })?;
        mail.chains(shares.len(), |rank, arc, k| (self.starts[rank as usize][ARCS] + arc, k))
    }

    /// Each rank's terms of rank 0's `n` chains on the joint's arcs or discs, tidy.
    pub fn scatter(&self, team: Team, chains: &[Sparse], n: usize, kind: usize) -> Result<Vec<Sparse>> {
        let mut terms = Vec::new();
        for (i, chain) in (0..).zip(chains) {
            terms.try_extend(chain.iter().map(|&(index, value)| {
                let rank = self.starts.partition_point(|start| start[kind] <= index) - 1;
                (rank as u32, (i, index - self.starts[rank][kind], value))
            }))?;
        }
        let chains = team.deal_terms(terms)?.chains(n, |_, index, value| (index, value))?;
        memory::try_collect(chains.into_iter().map(sparse::tidy))
    }
}

/// The starts, arcs, weights and discs in the letters of [`Sewing::write`].
#[allow(clippy::type_complexity)]
fn read(mail: &Mail) -> Result<(Vec<[u32; 3]>, Vec<[u32; 2]>, Vec<u32>, Rows<Signed>)> {
    let mut starts = memory::zeros::<[u32; 3]>(1)?;
    for (rank, mut letter) in mail.letters() {
        let next = starts[rank as usize].map(|start| start.saturating_add(letter.index()));
        starts.try_push(Some(next).filter(|next| next.iter().all(|&n| n < 1 << 30)).ok_or(Error::OVERFLOW)?)?;
    }
    let [_, n_arcs, n_discs] = starts[starts.len() - 1].map(|n| n as usize);
    let mut arcs = memory::with_capacity(n_arcs)?;
    let mut weights = memory::with_capacity(n_arcs)?;
    let mut discs = Rows::empty(None, n_discs)?;
    let mut disc = Vec::new();
    for (rank, mut letter) in mail.letters() {
        let [_, n_arcs, n_discs] = letter.indices();
        let node = |rank: u32, node: u32| if node == GROUND { GROUND } else { starts[rank as usize][0] + node };
        for _ in 0..n_arcs {
            let [owner, tail, head, weight] = letter.indices();
            arcs.push([node(owner, tail), node(rank, head)]);
            weights.push(weight);
        }
        for _ in 0..n_discs {
            for is_own in [true, false] {
                let Some(start) = starts.get(if is_own { rank } else { letter.index() } as usize) else { break };
                let arcs = std::iter::from_fn(|| Some(letter.index()).filter(|&arc| arc != NONE));
                disc.try_extend(arcs.map(|arc| Signed(arc + 2 * start[ARCS])))?;
            }
            discs.push(disc.drain(..))?;
        }
    }
    Ok((starts, arcs, weights, discs))
}
