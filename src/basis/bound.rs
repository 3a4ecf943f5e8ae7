//! Cuts or thick cuts under the caller's bound on their coefficients.

use super::Bound;
use crate::algebra::chain::Signed;
use crate::algebra::graph::Graph;
use crate::algebra::sparse::{self, Sparse};
use crate::mesh::{Names, list};
use crate::runtime::error::{Result, unsupported};
use crate::runtime::memory;
use crate::runtime::run::Run;
use crate::shrink::{Costs, Flat, Shrink, flatten_all};

pub(super) struct Bounded {
    /// Each within the bound, or else within the least that its class allows.
    pub chains: Vec<Sparse>,
    /// The first chain that misses the caller's bound.
    miss: Option<Miss>,
}

struct Miss {
    chain: usize,
    bound: u32,
    least: i64,
    proof: Vec<Signed>,
}

impl Bounded {
    pub fn new<'a>(
        chains: Vec<Sparse>,
        bound: Bound,
        graph: impl FnOnce() -> Result<Graph<'a>>,
        costs: &dyn Costs,
        level: Shrink,
        run: &Run,
    ) -> Result<Self> {
        let wanted = match bound {
            Bound::None => return Ok(Self { chains, miss: None }),
            Bound::AtMost(wanted) => wanted,
            Bound::Least => 1,
        };
        let mut flat = flatten_all(graph()?, costs, chains, wanted.into(), level.effort(), run)?;
        let missed = flat.iter().position(|flat| bound != Bound::Least && flat.bound > wanted.into());
        let miss = missed.map(|chain| Miss {
            chain,
            bound: wanted,
            least: flat[chain].bound,
            proof: std::mem::take(&mut flat[chain].proof),
        });
        Ok(Self { chains: memory::collect(flat.into_iter().map(|flat| flat.chain))?, miss })
    }

    /// The chains, unless one misses the bound. `stop` names the place that a step of the proof starts from.
    pub fn within_bound(
        &self,
        kind: &str,
        steps: &str,
        names: &Names,
        stop: impl Fn(Signed) -> String,
    ) -> Result<&[Sparse]> {
        let Some(Miss { chain, bound, least, proof }) = &self.miss else { return Ok(&self.chains) };
        let sum: i64 = proof.iter().map(|arc| arc.sign() * sparse::at(&self.chains[*chain], arc.id())).sum();
        Err(unsupported!(
            Bound,
            "{kind}{} cannot have coefficients within {bound}: the least possible is {least}, because it sums to {sum} \
             round a loop of {} {steps}; refine the mesh along {}",
            names.cut(*chain),
            proof.len(),
            list(proof.iter().map(|&arc| stop(arc)))
        ))
    }

    /// For each chain, the least bound that its class allows and the loop that proves it.
    pub fn bottlenecks(&self, graph: Graph, costs: &dyn Costs, run: &Run) -> Result<(Vec<u32>, Vec<Sparse>)> {
        let flat = flatten_all(graph, costs, sparse::copy_all(&self.chains)?, 1, None, run)?;
        let proof = |flat: &Flat| sparse::gather(flat.proof.iter().map(|arc| arc.pair()));
        let least = memory::try_collect(flat.iter().map(|flat| Ok(sparse::narrow(flat.bound)? as u32)))?;
        Ok((least, memory::try_collect(flat.iter().map(proof))?))
    }
}
