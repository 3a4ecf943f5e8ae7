//! A coarser skeleton, and the maps between it and the finer one.
//!
//! Its nodes are *clusters*: a centre and some of its neighbours, each joined to it by an *entry* arc. Its arcs are
//! *bundles*: sets of finer arcs on which a cocycle has one value, once it is zero on all entries.

use super::Skeleton;
use crate::algebra::chain::{NONE, Signed};
use crate::algebra::graph::{GROUND, Graph, OwnedGraph};
use crate::algebra::rows::Rows;
use crate::algebra::sets::Marks;
use crate::algebra::sparse::{self, Sparse};
use crate::runtime::error::Result;
use crate::runtime::memory;
use std::sync::OnceLock;

pub(crate) struct Level {
    pub(super) graph: OwnedGraph,
    pub discs: Rows<Signed>,
    /// For each bundle, the number of its arcs in the finest skeleton. So a cocycle weighs what its pull-back does.
    pub weights: Vec<u32>,
    /// For each finer arc its bundle, or `NONE` if it is zero.
    pub(super) bundle_of: Vec<Signed>,
    /// For each bundle, the finer arc that stands for it. The two have one direction.
    pub(super) first: Vec<u32>,
    /// For each finer node, the arc from its centre to it, or `NONE` at a centre.
    pub(super) entry: Vec<Signed>,
    /// For each finer node that is a centre its cluster, or `NONE` if no bundle ends there.
    pub(super) cluster_of: Vec<u32>,
    /// The inverse of `bundle_of`.
    pub(super) members: OnceLock<Rows<Signed>>,
}

impl Level {
    pub fn graph(&self) -> Graph<'_> {
        self.graph.view()
    }

    pub(super) fn skeleton(&self) -> Skeleton<'_> {
        let graph = self.graph();
        Skeleton {
            nodes: graph.nodes(),
            arcs: graph.arcs,
            discs: &self.discs,
            absent: Marks::none(),
            ignored: Marks::none(),
        }
    }

    /// The level, if the finer arcs have these weights and not 1.
    pub(super) fn weighed_by(mut self, finer: &[u32]) -> Self {
        self.weights.fill(0);
        for (bundle, weight) in self.bundle_of.iter().zip(finer).filter(|arc| *arc.0 != Signed::NONE) {
            self.weights[bundle.index()] += weight;
        }
        self
    }

    /// The number of entry arcs.
    pub fn contracted(&self) -> usize {
        self.entry.iter().filter(|&&arc| arc != Signed::NONE).count()
    }

    /// The bundle of a finer arc, unless it is zero.
    pub fn bundle(&self, arc: u32) -> Option<Signed> {
        Some(self.bundle_of[arc as usize]).filter(|&bundle| bundle != Signed::NONE)
    }

    fn entry(&self, node: u32) -> Option<Signed> {
        self.entry.get(node as usize).copied().filter(|&arc| arc != Signed::NONE)
    }

    /// The cluster of a finer node, which may be the ground. A cluster at which no bundle ends has no number, so its
    /// centre is returned as the error.
    pub fn cluster(&self, finer: &[[u32; 2]], node: u32) -> std::result::Result<u32, u32> {
        let centre = self.entry(node).map_or(node, |arc| finer[arc.index()][usize::from(arc.negative())]);
        match self.cluster_of.get(centre as usize) {
            Some(&NONE) => Err(centre),
            cluster => Ok(cluster.copied().unwrap_or(GROUND)),
        }
    }

    /// The coarse form of a finer cycle.
    pub(super) fn project(&self, cycle: &[(u32, i64)]) -> Result<Sparse> {
        sparse::combine(cycle, |arc| self.bundle(arc).map(Signed::pair))
    }

    /// The finer form of a coarse cycle. Each bundle stands for a path from centre to centre through its first arc.
    pub(super) fn lift(&self, finer: Graph, cycle: &[(u32, i64)]) -> Result<Sparse> {
        sparse::combine(cycle, |bundle| {
            let arc = self.first[bundle as usize];
            let [tail, head] = finer.arcs[arc as usize].map(|node| self.entry(node));
            [tail, Some(Signed::new(arc, false)), head.map(|arc| arc.flipped(true))]
                .into_iter()
                .flatten()
                .map(Signed::pair)
        })
    }

    /// The finer form of a coarse cocycle.
    pub fn pull_back(&self, cocycle: &[(u32, i64)]) -> Result<Sparse> {
        let pairs = || {
            let arcs = (0..).zip(&self.bundle_of).filter(|arc| *arc.1 != Signed::NONE);
            arcs.map(|(arc, bundle)| (bundle.id(), Signed::new(arc, bundle.negative())))
        };
        let members = memory::cached(&self.members, || Rows::group(self.first.len(), pairs))?;
        sparse::combine(cocycle, |bundle| members.row(bundle).iter().map(|arc| arc.pair()))
    }

    /// The coarse form of a finer cocycle: its sum along the path of each bundle.
    pub(super) fn restrict(&self, finer: Graph, cocycle: &[(u32, i64)]) -> Result<Sparse> {
        let stands_for = |arc: Signed| {
            let bundle = self.bundle(arc.id()).filter(|bundle| self.first[bundle.index()] == arc.id())?;
            Some(bundle.flipped(arc.negative()).pair())
        };
        sparse::combine(cocycle, |arc| {
            // A bundle's path runs from centre to centre through its `first` arc. So an entry arc counts for every
            // bundle whose `first` arc touches the node that the entry leads to.
            let both_ways = [false, true].map(|back| Signed::new(arc, back)).into_iter();
            let entries = both_ways.filter(|&arc| self.entry(finer.head(arc)) == Some(arc));
            let onward = entries.flat_map(|entry| {
                finer.stars.row(finer.head(entry)).iter().map(move |arc| arc.flipped(entry.negative()))
            });
            onward.chain([Signed::new(arc, false)]).filter_map(stands_for)
        })
    }
}
