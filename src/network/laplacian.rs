//! The matrix of a network, as a list of links.
//!
//! Every pass is one loop over the links. That is quicker than a loop for each node, whose length cannot be foreseen.

use crate::algebra::graph::GROUND;
use crate::runtime::error::Result;
use crate::runtime::memory;

/// All the conductance between two nodes, of which `low` has the lower number.
#[derive(Clone, Copy, Default)]
pub(super) struct Resistor {
    pub low: u32,
    pub high: u32,
    pub weight: f64,
}

pub(super) struct Laplacian {
    /// Sorted by their low ends.
    pub links: Vec<Resistor>,
    /// The conductance from each node to the ground.
    pub ground: Vec<f64>,
}

impl Laplacian {
    /// From any arcs with their conductances, and from further conductances between a node and the ground.
    pub fn new(
        nodes: usize,
        arcs: impl Iterator<Item = ([u32; 2], f64)> + Clone,
        grounded: impl Iterator<Item = (u32, f64)>,
    ) -> Result<Self> {
        let arcs = arcs.filter(|&([a, b], weight)| a != b && weight > 0.0);
        let arcs = arcs.map(|([a, b], weight)| Resistor { low: a.min(b), high: a.max(b), weight });
        let mut ground = memory::zeros::<f64>(nodes)?;
        let mut places = memory::zeros::<u32>(nodes + 1)?;
        grounded.filter(|end| end.0 != GROUND).for_each(|(node, weight)| ground[node as usize] += weight);
        arcs.clone().for_each(|link| match link.high {
            GROUND => ground[link.low as usize] += link.weight,
            _ => places[link.low as usize + 1] += 1,
        });
        (0..nodes).for_each(|node| places[node + 1] += places[node]);
        let mut links = memory::filled(places[nodes] as usize, Resistor::default())?;
        arcs.filter(|link| link.high != GROUND).for_each(|link| {
            links[places[link.low as usize] as usize] = link;
            places[link.low as usize] += 1;
        });

        // Parallel links become one. `places` now tells where the last link to each high end was put.
        places.fill(u32::MAX);
        let mut kept = 0;
        for i in 0..links.len() {
            let link = links[i];
            match links.get_mut(places[link.high as usize] as usize) {
                Some(same) if same.low == link.low => same.weight += link.weight,
                _ => (links[kept], places[link.high as usize], kept) = (link, kept as u32, kept + 1),
            }
        }
        links.truncate(kept);
        Ok(Self { links, ground })
    }

    /// The network in which each group is one node. A group may be the ground.
    pub fn contracted(&self, groups: &[u32], count: usize) -> Result<Self> {
        let arcs = self.links.iter().map(|link| ([link.low, link.high].map(|node| groups[node as usize]), link.weight));
        Self::new(count, arcs, groups.iter().copied().zip(self.ground.iter().copied()))
    }

    pub fn nodes(&self) -> usize {
        self.ground.len()
    }

    /// What a pass costs.
    pub fn size(&self) -> usize {
        self.nodes() + self.links.len()
    }

    /// Each link's ends as indices, and its weight.
    #[inline(always)]
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (usize, usize, f64)> {
        self.links.iter().map(|link| (link.low as usize, link.high as usize, link.weight))
    }

    /// All the conductance at each node.
    pub fn diagonal(&self) -> Result<Vec<f64>> {
        let mut diagonal = memory::copied(&self.ground)?;
        for (low, high, weight) in self.iter() {
            diagonal[low] += weight;
            diagonal[high] += weight;
        }
        Ok(diagonal)
    }

    /// The current that the voltages drive out of each node.
    pub fn times(&self, voltages: &[f64], sources: &mut [f64]) {
        sources.iter_mut().zip(voltages).zip(&self.ground).for_each(|((source, x), g)| *source = g * x);
        for (low, high, weight) in self.iter() {
            let current = weight * (voltages[low] - voltages[high]);
            sources[low] += current;
            sources[high] -= current;
        }
    }
}
