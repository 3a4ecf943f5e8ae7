//! Smaller chains in the same class.
//!
//! A surface is a cochain on the graph of cells and faces, and a thick cut is one on the graph of vertices and
//! edges. Adding the coboundary of a node keeps its class and its boundary. The least weight that can be reached
//! in this way is the dual of a flow problem, which is solved in a band of nodes round the chain.

mod band;
mod costs;
mod flow;
mod loops;

pub use costs::Weights;
pub(crate) use costs::{Costs, FaceCosts, UnitCosts};
pub(crate) use loops::shorten_loops;

use crate::algebra::graph::Graph;
use crate::algebra::sparse::Sparse;
use crate::runtime::error::Result;
use crate::runtime::run::{Run, Stage};
use band::{Band, Rim};

/// How hard to make a chain small.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shrink {
    /// The chain as elimination gives it.
    None,
    /// As small as changes near the chain make it. For a basis, the choice of classes is improved too.
    Local,
    /// The proven least weight in the chain's class. Loops are shortened as for `Local`.
    Exact,
}

/// A band that gains less than this share of the weight is the last.
const LEAST_GAIN: f64 = 0.03;

/// One thread's workspace.
pub(crate) struct Shrinker<'a> {
    band: Band<'a>,
    costs: &'a dyn Costs,
    run: &'a Run<'a>,
    /// The nodes of a band, for each node that the chain touches.
    width: usize,
}

impl<'a> Shrinker<'a> {
    pub fn new(graph: Graph<'a>, costs: &'a dyn Costs, run: &'a Run) -> Result<Self> {
        // Cells have fewer neighbours than vertices, so a band of the same depth needs more of them.
        let width = if graph.arcs.len() < 3 * graph.nodes() { 8 } else { 4 };
        Ok(Self { band: Band::new(graph, costs)?, costs, run, width })
    }

    /// Takes and returns a tidy chain.
    pub fn shrink(&mut self, chain: Sparse, level: Shrink) -> Result<Sparse> {
        match level {
            Shrink::None => Ok(chain),
            Shrink::Local => self.locally(chain),
            Shrink::Exact => self.exactly(chain),
        }
    }

    /// Moves the band along with the chain for as long as that gains enough.
    fn locally(&mut self, mut chain: Sparse) -> Result<Sparse> {
        loop {
            let before = self.costs.weigh(&chain);
            self.band.surround(&chain, self.width)?;
            chain = self.band.minimise(chain, self.run)?;
            if self.band.is_closed() || self.costs.weigh(&chain) >= (1.0 - LEAST_GAIN) * before {
                return Ok(chain);
            }
        }
    }

    /// Widens the band until a flow within it proves the chain least in the whole graph.
    fn exactly(&mut self, chain: Sparse) -> Result<Sparse> {
        let (mut chain, mut width) = (self.locally(chain)?, self.width);
        loop {
            self.band.surround(&chain, width)?;
            if !self.band.is_closed() && self.band.problem(&chain, Rim::Open)?.is_least(self.run)? {
                return Ok(chain);
            }
            // The whole graph costs little more than a large part of it, and ends the search.
            width = if self.band.share() > 1.0 / 16.0 { usize::MAX } else { width.saturating_mul(4) };
            self.band.surround(&chain, width)?;
            let before = self.costs.weigh(&chain);
            chain = self.band.minimise(chain, self.run)?;
            // Weights are rounded relative to the chain's, so a far lighter chain deserves another look.
            if self.band.is_closed() && self.costs.weigh(&chain) >= before / 1024.0 {
                return Ok(chain);
            }
        }
    }
}

/// Shrinks each chain, on the run's threads. `share` maps the part of these that is done to that of the stage.
pub(crate) fn shrink_all(
    graph: Graph,
    costs: &dyn Costs,
    chains: Vec<Sparse>,
    level: Shrink,
    run: &Run,
    share: impl Fn(f64) -> f64 + Sync,
) -> Result<Vec<Sparse>> {
    if level == Shrink::None || chains.is_empty() {
        return Ok(chains);
    }
    let n = chains.len() as f64;
    let shrink = |shrinker: &mut Shrinker, (i, chain): (usize, Sparse)| {
        run.report(Stage::Shrink, share(i as f64 / n))?;
        shrinker.shrink(chain, level)
    };
    Ok(run.map_with(run.threads, chains.into_iter().enumerate(), |_| Shrinker::new(graph, costs, run), shrink)?.0)
}
