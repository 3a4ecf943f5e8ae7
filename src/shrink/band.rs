//! The nodes near a chain, and the flow problem on them.

use super::costs::{Cost, Costs};
use super::flow::{BandArc, Problem};
use crate::algebra::graph::{GROUND, Graph};
use crate::algebra::sparse::{self, Sparse};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::Run;

/// A band is sized as if the chain touched at least this many nodes. A smaller one would save little time, and miss
/// lighter chains nearby.
const FEWEST_NODES: usize = 16;

/// What becomes of the arcs that leave the band.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rim {
    /// They lead to the ground: the chain changes only inside the band, so an answer is a real chain.
    Grounded,
    /// They are dropped: an answer is a lower bound, and its flow is a flow in the whole graph.
    Open,
}

pub(super) struct Band<'a> {
    graph: Graph<'a>,
    /// Ascending, which keeps the mesh's locality.
    nodes: Vec<u32>,
    /// For each node of the graph, one more than its place in `nodes`, or zero. So the ground's place is zero.
    places: Vec<u32>,
    closed: bool,
}

impl<'a> Band<'a> {
    pub fn new(graph: Graph<'a>) -> Result<Self> {
        Ok(Self { graph, nodes: Vec::new(), places: memory::zeros(graph.nodes())?, closed: false })
    }

    /// True if no arc leaves the band but for the ground.
    pub fn is_closed(&self) -> bool {
        self.closed
    }

    /// The band's share of the graph's nodes.
    pub fn share(&self) -> f64 {
        self.nodes.len() as f64 / self.graph.nodes() as f64
    }

    /// Takes the nearest nodes: `width` for each node that the chain touches.
    pub fn surround(&mut self, chain: &Sparse, width: f64) -> Result<()> {
        self.nodes.drain(..).for_each(|node| self.places[node as usize] = 0);
        chain.iter().flat_map(|term| self.graph.arcs[term.0 as usize]).try_for_each(|node| self.take(node))?;
        let wanted = (self.nodes.len().max(FEWEST_NODES) as f64 * width) as usize;
        let graph = self.graph;
        let mut next = 0;
        while next < self.nodes.len() && self.nodes.len() < wanted {
            if let Some(&far) = self.nodes.get(next + 16) {
                memory::prefetch(&graph.stars.items, graph.stars.start(far as usize));
                graph.stars.row(self.nodes[next + 8]).iter().for_each(|arc| memory::prefetch(graph.arcs, arc.index()));
            }
            graph.stars.row(self.nodes[next]).iter().try_for_each(|&arc| self.take(graph.head(arc)))?;
            next += 1;
        }
        self.closed = next == self.nodes.len();
        self.nodes.sort_unstable();
        (1..).zip(&self.nodes).for_each(|(place, &node)| self.places[node as usize] = place);
        Ok(())
    }

    #[inline(always)]
    fn take(&mut self, node: u32) -> Result<()> {
        if node != GROUND && self.places[node as usize] == 0 {
            self.nodes.try_push(node)?;
            self.places[node as usize] = 1;
        }
        Ok(())
    }

    /// The lightest chain that differs from this one only at the band's nodes.
    pub fn minimise(&self, mut chain: Sparse, costs: &dyn Costs, run: &Run) -> Result<Sparse> {
        let mut problem = self.problem(&chain, costs, Rim::Grounded)?;
        problem.minimise(run)?;
        let kept = |arc: u32| self.graph.is_loop(arc) || costs.cost(arc) == Cost::Frozen;
        chain.retain(|term| kept(term.0));
        chain.try_extend(problem.chain())?;
        sparse::tidy(chain)
    }

    pub fn problem(&self, chain: &Sparse, costs: &dyn Costs, rim: Rim) -> Result<Problem> {
        let capacity = Self::capacities(chain, costs);
        let place = |node: u32| self.places.get(node as usize).copied().unwrap_or(0);
        let mut arcs = memory::with_capacity(self.nodes.iter().map(|&node| self.graph.stars.row(node).len()).sum())?;
        let mut touched = memory::zeros::<bool>(self.nodes.len() + 1)?;
        chain.iter().flat_map(|term| self.graph.arcs[term.0 as usize]).for_each(|n| touched[place(n) as usize] = true);
        for (from, &node) in (1..).zip(&self.nodes) {
            for &arc in self.graph.stars.row(node) {
                let head = self.graph.head(arc);
                let id = arc.id();
                let to = place(head);
                if to >= from || (to == 0 && head != GROUND && rim == Rim::Open) {
                    continue;
                }
                let cost = costs.cost(id);
                let has_value = touched[from as usize] && touched[to as usize] && cost != Cost::Frozen;
                let value = if has_value { arc.sign() * sparse::at(chain, id) } else { 0 };
                arcs.extend(capacity(cost).map(|capacity| BandArc { ends: [from, to], source: arc, capacity, value }));
            }
        }
        Problem::new(self.nodes.len() + 1, arcs, costs.bound())
    }

    /// Weights as integers, on a scale where the chain weighs about 2⁵⁹ unless they are whole already. An arc that
    /// outweighs the whole chain is never used, so its exact weight does not matter.
    fn capacities(chain: &Sparse, costs: &dyn Costs) -> impl Fn(Cost) -> Option<i64> + use<> {
        const HEAVY: i64 = 1 << 61;
        let total = costs.weigh(chain);
        let is_whole = costs.is_whole();
        let unit = sparse::power_of_two(total);
        move |cost| match cost {
            Cost::Absent => None,
            Cost::Frozen => Some(HEAVY),
            Cost::Weight(weight) if is_whole => Some(weight as i64),
            Cost::Weight(weight) => Some(((weight / unit * (1u64 << 59) as f64).round() as i64).clamp(1, HEAVY)),
        }
    }
}
