//! Skeletons: all that loops and thick cuts need to know of a domain.
//!
//! A skeleton has *nodes*, *arcs* between them, and *discs* that are bounded by arcs. A *cocycle* gives each arc a
//! number, and sums to zero round every disc. Vertices, edges and faces are a skeleton whose cocycles are the thick
//! cuts. Cells, faces and edges are one whose cocycles are the cuts.
//!
//! A skeleton is made coarser, level by level, without changing its cocycles. Only the last level is eliminated.

mod adapt;
mod coarsen;
mod frame;
mod level;

pub(crate) use adapt::{Adaptation, Dependence};
pub(crate) use frame::Frame;
pub(crate) use level::Level;

use crate::algebra::chain::Signed;
use crate::algebra::graph::Graph;
use crate::algebra::rows::Rows;
use crate::algebra::sets::Marks;
use crate::algebra::sparse::Sparse;
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::Run;
use frame::Kernel;

/// A level with no more arcs than this is the last.
const FEW_ARCS: usize = 1000;

#[derive(Clone, Copy)]
pub(crate) struct Skeleton<'a> {
    pub nodes: usize,
    /// Tail and head. Either may be the ground, and they may be equal.
    pub arcs: &'a [[u32; 2]],
    /// The arcs round each disc. One may occur several times.
    pub discs: &'a Rows<Signed>,
    /// Arcs that no cocycle has and no loop takes.
    pub absent: &'a Marks,
    /// Discs round which a cocycle need not sum to zero.
    pub ignored: &'a Marks,
}

/// One level or more, until one has no more than `few_arcs` or they stop getting smaller.
pub(crate) fn levels(fine: Skeleton, weights: Option<&[u32]>, few_arcs: usize, run: &Run) -> Result<Vec<Level>> {
    let mut levels = Vec::new();
    let mut top = coarsen::coarsen(fine)?;
    if let Some(weights) = weights {
        top = top.weighed_by(weights);
    }
    while top.weights.len() > few_arcs {
        run.poll()?;
        let next = coarsen::coarsen(top.skeleton())?;
        // Stop if a level hardly shrinks. Each handle needs an arc, so with many handles `few_arcs` is out of reach.
        if 4 * next.weights.len() > 3 * top.weights.len() {
            break;
        }
        let next = next.weighed_by(&top.weights);
        levels.try_push(std::mem::replace(&mut top, next))?;
    }
    levels.try_push(top)?;
    Ok(levels)
}

/// The coarser forms of a skeleton, which is called the *fine* one. The last level is the *top*.
pub(crate) struct Hierarchy {
    /// There is at least one.
    pub levels: Vec<Level>,
    kernel: Kernel,
}

impl Hierarchy {
    pub fn new(fine: Skeleton, run: &Run) -> Result<Self> {
        Self::weighed(fine, None, run)
    }

    /// As [`Self::new`], where each fine arc may stand for several of a still finer skeleton.
    pub fn weighed(fine: Skeleton, weights: Option<&[u32]>, run: &Run) -> Result<Self> {
        let levels = levels(fine, weights, FEW_ARCS, run)?;
        Ok(Self { kernel: Kernel::new(&levels[levels.len() - 1])?, levels })
    }

    fn top(&self) -> &Level {
        &self.levels[self.levels.len() - 1]
    }

    /// The number of independent loops: the first Betti number.
    pub fn loops(&self) -> usize {
        self.kernel.rank()
    }

    /// The number of arcs in a spanning forest of the fine skeleton.
    pub fn forest_size(&self) -> usize {
        self.levels.iter().map(Level::contracted).sum::<usize>() + self.kernel.forest_size()
    }

    /// The orders of the cyclic groups in the torsion of the first homology.
    pub fn torsion(&self) -> impl Iterator<Item = u64> {
        self.kernel.torsion()
    }

    /// For each such group a cochain on the top, whose sum round a cycle, modulo the order, is the cycle's part in it.
    pub fn torsion_cochains(&self) -> Result<Vec<Sparse>> {
        self.kernel.torsion_cochains()
    }

    /// Some basis on the top.
    pub fn frame(&self) -> Result<Frame> {
        self.kernel.frame(self.top().graph())
    }

    /// A fine cycle as one on the top, in the same class.
    pub fn project(&self, cycle: &[(u32, i64)]) -> Result<Sparse> {
        self.levels.iter().try_fold(memory::copied(cycle)?, |cycle, level| level.project(&cycle))
    }

    /// A cycle on the top as a fine one, in the same class.
    pub fn lift(&self, fine: Graph, cycle: Sparse) -> Result<Sparse> {
        (0..self.levels.len()).rev().try_fold(cycle, |cycle, k| self.levels[k].lift(self.finer(k, fine), &cycle))
    }

    /// A cocycle on the top as a fine one, in the same class.
    pub fn pull_back(&self, cocycle: Sparse) -> Result<Sparse> {
        self.levels.iter().rev().try_fold(cocycle, |cocycle, level| level.pull_back(&cocycle))
    }

    /// A cocycle on the skeleton just finer than level `k`, as one on the top in the same class.
    pub fn restrict(&self, fine: Graph, k: usize, cocycle: &[(u32, i64)]) -> Result<Sparse> {
        let step = |cocycle: Sparse, k: usize| self.levels[k].restrict(self.finer(k, fine), &cocycle);
        (k..self.levels.len()).try_fold(memory::copied(cocycle)?, step)
    }

    fn finer<'a>(&'a self, k: usize, fine: Graph<'a>) -> Graph<'a> {
        k.checked_sub(1).map_or(fine, |k| self.levels[k].graph())
    }
}
