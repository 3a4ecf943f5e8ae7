//! Directed graphs with a ground node, and their spanning forests.
//!
//! Vertices and edges form one such graph, and cells and faces another. The ground stands for whatever a
//! problem is relative to.

use crate::algebra::chain::{NONE, Signed};
use crate::algebra::rows::Rows;
use crate::algebra::sparse::{self, Sparse};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};

/// The ground node. It has no row in `Graph::stars`.
pub(crate) const GROUND: u32 = NONE;

#[derive(Clone, Copy)]
pub(crate) struct Graph<'a> {
    /// Tail and head.
    pub arcs: &'a [[u32; 2]],
    /// The arcs at each node, positive where they leave it.
    pub stars: &'a Rows<Signed>,
}

/// A graph that is not already in a complex's tables.
pub(crate) struct OwnedGraph {
    arcs: Vec<[u32; 2]>,
    stars: Rows<Signed>,
}

/// The arcs at each node, positive where they leave it.
pub(crate) fn stars(nodes: usize, arcs: &[[u32; 2]]) -> Result<Rows<Signed>> {
    let ends = |(a, &[tail, head]): (u32, &[u32; 2])| [(tail, Signed::new(a, false)), (head, Signed::new(a, true))];
    Rows::group(nodes, || (0..).zip(arcs).flat_map(ends).filter(|end| end.0 != GROUND))
}

impl OwnedGraph {
    pub fn new(nodes: usize, arcs: Vec<[u32; 2]>) -> Result<Self> {
        Ok(Self { stars: stars(nodes, &arcs)?, arcs })
    }

    pub fn view(&self) -> Graph<'_> {
        Graph { arcs: &self.arcs, stars: &self.stars }
    }
}

impl Graph<'_> {
    pub fn nodes(&self) -> usize {
        self.stars.len()
    }

    /// The node that a signed arc leads to.
    #[inline(always)]
    pub fn head(&self, arc: Signed) -> u32 {
        self.arcs[arc.index()][usize::from(!arc.negative())]
    }

    #[inline(always)]
    pub fn tail(&self, arc: Signed) -> u32 {
        self.arcs[arc.index()][usize::from(arc.negative())]
    }

    /// True for an arc that ends where it starts.
    pub fn is_loop(&self, arc: u32) -> bool {
        self.arcs[arc as usize][0] == self.arcs[arc as usize][1]
    }

    /// A breadth-first forest of the usable arcs: first from the ground, then from the lowest node left.
    pub fn forest(&self, usable: impl Fn(u32) -> bool) -> Result<Forest> {
        let mut forest = Forest::new(self.nodes())?;
        for (a, &[tail, head]) in (0..).zip(self.arcs) {
            if (tail == GROUND) != (head == GROUND) && usable(a) {
                forest.reach(tail.min(head), Signed::new(a, head == GROUND), 1);
            }
        }
        let mut next = 0;
        let mut unreached = 0..self.nodes() as u32;
        loop {
            while let Some(&node) = forest.order.get(next) {
                next += 1;
                for &arc in self.stars.row(node) {
                    if self.head(arc) != GROUND && usable(arc.id()) {
                        forest.reach(self.head(arc), arc, forest.depth[node as usize] + 1);
                    }
                }
            }
            let Some(root) = unreached.find(|&node| forest.depth[node as usize] == NONE) else { return Ok(forest) };
            forest.reach(root, Signed::NONE, 0);
        }
    }
}

pub(crate) struct Forest {
    /// Every node, after its parent.
    pub order: Vec<u32>,
    /// The arc from each node's parent to it; `Signed::NONE` at a root.
    pub entry: Vec<Signed>,
    depth: Vec<u32>,
}

impl Forest {
    fn new(nodes: usize) -> Result<Self> {
        let entry = memory::filled(nodes, Signed::NONE)?;
        let depth = memory::filled(nodes, NONE)?;
        Ok(Self { order: memory::with_capacity(nodes)?, entry, depth })
    }

    #[inline(always)]
    fn reach(&mut self, node: u32, entry: Signed, depth: u32) {
        if self.depth[node as usize] == NONE {
            self.entry[node as usize] = entry;
            self.depth[node as usize] = depth;
            self.order.push(node);
        }
    }

    pub fn depth(&self, node: u32) -> u32 {
        self.depth.get(node as usize).copied().unwrap_or(0)
    }

    /// The forest's arcs, each with the node that it leads to, parents first.
    pub fn steps(&self) -> impl DoubleEndedIterator<Item = (Signed, u32)> {
        self.order.iter().map(|&node| (self.entry[node as usize], node)).filter(|step| step.0 != Signed::NONE)
    }

    /// The cycle that an arc closes. Both its ends must lie in one tree.
    pub fn cycle(&self, graph: Graph, arc: u32) -> Result<Sparse> {
        let mut terms = memory::copied(&[(arc, 1)])?;
        let [mut tail, mut head] = graph.arcs[arc as usize];
        while tail != head {
            let (end, sign) = if self.depth(tail) >= self.depth(head) { (&mut tail, 1) } else { (&mut head, -1) };
            let entry = self.entry[*end as usize];
            terms.try_push((entry.id(), sign * entry.sign()))?;
            *end = graph.tail(entry);
        }
        sparse::tidy(terms)
    }
}
