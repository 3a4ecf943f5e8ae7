//! The least bound on the coefficients that a class allows, and a chain within it.
//!
//! A class has a member with all |coefficients| ≤ m exactly when no loop of L arcs has a sum beyond m L. Give a step
//! along an arc the length m − coefficient. Bellman and Ford's search for shortest paths then finds either the levels
//! of the nodes whose coboundary flattens the chain, or such a loop. Then m rises to what that loop needs.

use super::costs::{Cost, Costs, Limited};
use super::{Effort, Shrinker};
use crate::algebra::chain::Signed;
use crate::algebra::graph::{GROUND, Graph};
use crate::algebra::sparse::{self, Sparse};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::Run;
use std::collections::VecDeque;

pub(crate) struct Flat {
    pub chain: Sparse,
    /// The bound that was wanted, or the least above it that the class allows.
    pub bound: i64,
    /// In the second case, the arcs of a loop that rules out any lower one, in order.
    pub proof: Vec<Signed>,
}

/// Flattens each chain that exceeds `wanted`, and shrinks it again under its bound.
pub(crate) fn flatten_all<'a>(
    graph: Graph<'a>,
    costs: &dyn Costs,
    chains: Vec<Sparse>,
    wanted: i64,
    effort: Option<Effort>,
    run: &'a Run,
) -> Result<Vec<Flat>> {
    let flatten = |workspace: &mut Option<(LevelSearch, Shrinker<'a>)>, chain: Sparse| {
        if sparse::largest(&chain) <= wanted {
            return Ok(Flat { chain, bound: wanted, proof: Vec::new() });
        }
        let (search, shrinker) = match workspace {
            Some(workspace) => workspace,
            none => none.insert((LevelSearch::new(graph.nodes(), graph.arcs)?, Shrinker::new(graph, run)?)),
        };
        let mut flat = search.flatten(graph, costs, chain, wanted, run)?;
        if let Some(effort) = effort {
            flat.chain = shrinker.shrink(flat.chain, &Limited { costs, bound: flat.bound, avoided: &[] }, effort)?;
        }
        Ok(flat)
    };
    Ok(run.map_with(run.threads, chains.into_iter(), |_| Ok(None), flatten)?.0)
}

/// The state of a node. The ground comes after the others.
#[derive(Clone, Copy)]
struct NodeState {
    level: i64,
    /// The arc along which the level last fell.
    entry: Signed,
    queued: bool,
    /// The walk that came by here in the last search for a loop.
    seen: u64,
}

const UNTOUCHED: NodeState = NodeState { level: 0, entry: Signed::NONE, queued: false, seen: 0 };

struct LevelSearch {
    nodes: Vec<NodeState>,
    ground_star: Vec<Signed>,
    /// The chain, by arc.
    values: Vec<i64>,
    /// The nodes whose level has fallen.
    touched: Vec<u32>,
    walks: u64,
}

impl LevelSearch {
    fn new(nodes: usize, arcs: &[[u32; 2]]) -> Result<Self> {
        let ends = (0..)
            .zip(arcs)
            .flat_map(|(arc, ends)| [false, true].map(|head| (ends[usize::from(head)], Signed::new(arc, head))));
        let ground_star = memory::collect(ends.filter(|end| end.0 == GROUND).map(|end| end.1))?;
        let nodes = memory::filled(nodes + 1, UNTOUCHED)?;
        let values = memory::zeros(arcs.len())?;
        Ok(Self { nodes, ground_star, values, touched: Vec::new(), walks: 0 })
    }

    fn flatten(&mut self, graph: Graph, costs: &dyn Costs, chain: Sparse, wanted: i64, run: &Run) -> Result<Flat> {
        chain.iter().for_each(|&(arc, value)| self.values[arc as usize] = value);
        let mut bound = wanted;
        let mut proof = Vec::new();
        while let Some(found) = self.relax(graph, costs, &chain, bound, run)? {
            let sum: i64 = found.iter().map(|arc| arc.sign() * self.values[arc.index()]).sum();
            let length = found.iter().filter(|arc| !self.is_frozen(costs, arc.id())).count();
            bound = (sum as u64).div_ceil(length as u64) as i64;
            proof = found;
        }
        chain.iter().for_each(|&(arc, _)| self.values[arc as usize] = 0);
        let mut terms = chain;
        for &node in &self.touched {
            let star = self.star(graph, node).iter().filter(|arc| costs.cost(arc.id()) != Cost::Absent);
            terms.try_extend(star.map(|arc| (arc.id(), -arc.sign() * self.nodes[node as usize].level)))?;
        }
        Ok(Flat { chain: sparse::tidy(terms)?, bound, proof })
    }

    /// A frozen arc stays zero. One that has a value must obey the bound like any other.
    fn is_frozen(&self, costs: &dyn Costs, arc: u32) -> bool {
        self.values[arc as usize] == 0 && costs.cost(arc) == Cost::Frozen
    }

    fn star<'a>(&'a self, graph: Graph<'a>, node: u32) -> &'a [Signed] {
        if node as usize == graph.nodes() { &self.ground_star } else { graph.stars.row(node) }
    }

    /// Lowers levels until every arc is within the bound, or returns a loop that forbids it.
    fn relax(
        &mut self,
        graph: Graph,
        costs: &dyn Costs,
        chain: &Sparse,
        bound: i64,
        run: &Run,
    ) -> Result<Option<Vec<Signed>>> {
        self.touched.drain(..).for_each(|node| self.nodes[node as usize] = UNTOUCHED);
        let place = |node: u32| node.min(graph.nodes() as u32);
        let steep = chain.iter().filter(|term| term.1.abs() > bound);
        let mut tails = memory::collect(steep.map(|&(arc, value)| place(graph.tail(Signed::new(arc, value < 0)))))?;
        tails.sort_unstable();
        tails.dedup();
        let mut queue = VecDeque::from(tails);
        let mut falls = 0;
        while let Some(node) = queue.pop_front() {
            self.nodes[node as usize].queued = false;
            for k in 0..self.star(graph, node).len() {
                let arc = self.star(graph, node)[k];
                let length =
                    if self.is_frozen(costs, arc.id()) { 0 } else { bound - arc.sign() * self.values[arc.index()] };
                let next = place(graph.head(arc));
                let level = self.nodes[node as usize].level + length;
                let state = &mut self.nodes[next as usize];
                if level >= state.level || costs.cost(arc.id()) == Cost::Absent {
                    continue;
                }
                if state.entry == Signed::NONE {
                    self.touched.try_push(next)?;
                }
                state.level = level;
                state.entry = arc;
                falls += 1;
                if !std::mem::replace(&mut state.queued, true) {
                    queue.try_reserve(1)?;
                    queue.push_back(next);
                }
            }
            // A search for a loop visits every touched node. So it waits until the levels have fallen that many times,
            // and at most doubles the work.
            if falls >= self.touched.len() {
                falls = 0;
                run.poll()?;
                if let Some(found) = self.loop_of_entries(|arc| place(graph.tail(arc)) as usize)? {
                    return Ok(Some(found));
                }
            }
        }
        Ok(None)
    }

    /// Looks for a loop among the nodes' `entry` arcs. Any such loop has a negative length, and so proves the bound too
    /// low.
    fn loop_of_entries(&mut self, tail: impl Fn(Signed) -> usize) -> Result<Option<Vec<Signed>>> {
        let before = self.walks;
        for &start in &self.touched {
            self.walks += 1;
            let mut at = start as usize;
            while self.nodes[at].entry != Signed::NONE && self.nodes[at].seen <= before {
                self.nodes[at].seen = self.walks;
                at = tail(self.nodes[at].entry);
            }
            if self.nodes[at].seen == self.walks {
                let back = |&arc: &Signed| (tail(arc) != at).then(|| self.nodes[tail(arc)].entry);
                let mut arcs = memory::collect(std::iter::successors(Some(self.nodes[at].entry), back))?;
                arcs.reverse();
                return Ok(Some(arcs));
            }
        }
        Ok(None)
    }
}
