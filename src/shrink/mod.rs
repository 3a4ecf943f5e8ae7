//! Smaller chains in the same class.
//!
//! A surface is a cochain on the graph of cells and faces, and a thick cut is one on the graph of vertices and
//! edges. Adding the coboundary of a node keeps its class and its boundary. The least weight that can be reached
//! in this way is the dual of a flow problem, which is solved in a band of nodes round the chain.

mod band;
mod costs;
mod exchange;
mod flatten;
mod flow;
mod loops;
mod refine;

pub use costs::Weights;
pub(crate) use costs::{Cost, Costs, Counts, FaceCosts, Limited, UnitCosts, inner_weights};
pub(crate) use flatten::{Flat, flatten_all};
pub(crate) use loops::shorten_loops;
pub(crate) use refine::{Terrain, refine};

use crate::algebra::graph::Graph;
use crate::algebra::sparse::Sparse;
use crate::runtime::error::Result;
use crate::runtime::run::Run;
use band::{Band, Rim};

/// How hard to make a chain small.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shrink {
    /// The chain as elimination gives it.
    None,
    /// As small as changes near the chain make it. For a basis, the choice of classes is improved too.
    Local,
    /// The proven least weight in the chain's class. Cuts keep off Γ, and are least only among those that do.
    /// Loops are shortened as for `Local`.
    Exact,
}

crate::runtime::options::agreed!(Shrink);

/// How far to look for a smaller chain.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Effort {
    /// In one band, for a chain that is near its minimum. It has this many nodes for each that the chain touches.
    Once(f64),
    /// In a band that follows the chain.
    Local,
    /// In the whole graph at once, which must be small.
    Whole,
    /// As far as the proof of the least weight takes.
    Exact,
}

impl Shrink {
    /// For a chain that may be far from its minimum.
    pub(crate) fn effort(self) -> Option<Effort> {
        match self {
            Self::None => None,
            Self::Local => Some(Effort::Local),
            Self::Exact => Some(Effort::Exact),
        }
    }
}

/// Local shrinking stops once a pass lowers the chain's weight by less than this share.
const LEAST_GAIN: f64 = 0.03;

/// One thread's workspace.
pub(crate) struct Shrinker<'a> {
    band: Band<'a>,
    run: &'a Run<'a>,
    /// The nodes of a band, for each node that the chain touches.
    width: f64,
}

impl<'a> Shrinker<'a> {
    pub fn new(graph: Graph<'a>, run: &'a Run) -> Result<Self> {
        // Cells have fewer neighbours than vertices, so a band of the same depth needs more of them.
        let width = if graph.arcs.len() < 3 * graph.nodes() { 8.0 } else { 4.0 };
        Ok(Self { band: Band::new(graph)?, run, width })
    }

    /// Takes and returns a tidy chain.
    pub fn shrink(&mut self, chain: Sparse, costs: &dyn Costs, effort: Effort) -> Result<Sparse> {
        match effort {
            Effort::Once(width) => self.within(chain, costs, width),
            Effort::Local => self.locally(chain, costs),
            Effort::Whole => self.within(chain, costs, f64::INFINITY),
            Effort::Exact => self.exactly(chain, costs),
        }
    }

    fn within(&mut self, chain: Sparse, costs: &dyn Costs, width: f64) -> Result<Sparse> {
        self.band.surround(&chain, width)?;
        self.band.minimise(chain, costs, self.run)
    }

    /// Moves the band along with the chain for as long as that gains enough.
    fn locally(&mut self, mut chain: Sparse, costs: &dyn Costs) -> Result<Sparse> {
        loop {
            let before = costs.weigh(&chain);
            chain = self.within(chain, costs, self.width)?;
            if self.band.is_closed() || costs.weigh(&chain) >= (1.0 - LEAST_GAIN) * before {
                return Ok(chain);
            }
        }
    }

    /// Widens the band until a flow within it proves the chain least in the whole graph.
    fn exactly(&mut self, chain: Sparse, costs: &dyn Costs) -> Result<Sparse> {
        let mut chain = self.locally(chain, costs)?;
        let mut width = self.width;
        loop {
            self.band.surround(&chain, width)?;
            if !self.band.is_closed() && self.band.problem(&chain, costs, Rim::Open)?.is_least(self.run)? {
                return Ok(chain);
            }
            // The whole graph costs little more than a large part of it, and ends the search.
            width = if self.band.share() > 1.0 / 16.0 { f64::INFINITY } else { 4.0 * width };
            let before = costs.weigh(&chain);
            chain = self.within(chain, costs, width)?;
            // Weights are rounded relative to the chain's, so a far lighter chain deserves another look.
            if self.band.is_closed() && costs.weigh(&chain) >= before / 1024.0 {
                return Ok(chain);
            }
        }
    }
}

/// Shrinks each chain, on the run's threads.
pub(crate) fn shrink_all(
    graph: Graph,
    costs: &dyn Costs,
    chains: Vec<Sparse>,
    effort: Effort,
    run: &Run,
) -> Result<Vec<Sparse>> {
    let shrink = |shrinker: &mut Shrinker, chain: Sparse| shrinker.shrink(chain, costs, effort);
    let threads = 1 + chains.iter().map(Vec::len).sum::<usize>() / 256;
    Ok(run.map_with(threads, chains.into_iter(), |_| Shrinker::new(graph, run), shrink)?.0)
}
