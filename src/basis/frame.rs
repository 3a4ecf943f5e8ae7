//! A basis of cocycles on a graph, with the cycles dual to it.
//!
//! The graph's arcs bound *discs*: faces for the graph of edges, and edges for the graph of faces. A cocycle sums to
//! zero round every disc. With the arcs of a spanning forest set to zero, the cocycles are the kernel of a system
//! that the engine solves, and the arc of each symbol closes a cycle in the forest.

use crate::algebra::chain::Signed;
use crate::algebra::graph::Graph;
use crate::algebra::rows::Rows;
use crate::algebra::sparse::{self, Sparse};
use crate::plan::{Core, Plan, Replay};
use crate::runtime::error::Result;
use crate::runtime::memory;

/// A graph and its discs.
#[derive(Clone, Copy)]
pub(crate) struct Skeleton<'a> {
    pub graph: Graph<'a>,
    /// For each arc, the discs that it bounds.
    pub discs: &'a Rows<Signed>,
    pub n_discs: usize,
}

/// Cocycle i sums to 1 round loop i and to 0 round the others.
#[derive(Default)]
pub(crate) struct Frame {
    /// Tidy. On the graph of edges these are the thick cuts.
    pub cocycles: Vec<Sparse>,
    /// Each loop as a combination of `generators`. Written out they can be far larger than all else.
    pub loops: Vec<Sparse>,
    pub generators: Vec<Sparse>,
    /// How many of the first loops are the caller's own.
    pub given: usize,
    /// For the next loops, the place of the conductor that each encircles.
    pub conductors: Vec<u32>,
}

impl Frame {
    /// A basis of the cocycles on the usable arcs, which need not sum to zero round ignored discs.
    pub fn new(skeleton: Skeleton, usable: impl Fn(u32) -> bool, ignored: impl Fn(u32) -> bool) -> Result<Self> {
        let Skeleton { graph, discs, n_discs } = skeleton;
        let forest = graph.forest(&usable)?;
        let mut known = memory::collect((0..graph.arcs.len() as u32).map(|arc| !usable(arc)))?;
        forest.steps().for_each(|(arc, _)| known[arc.index()] = true);
        let plan = Plan::new(discs, n_discs, &known, ignored)?;
        let mut replay = Replay::new(&plan)?;
        let core = Core::new(&plan, discs, &mut replay, |_| true)?;
        let generators = memory::try_collect(core.smith.free.iter().map(|&free| {
            let mut cycle = Sparse::new();
            for (symbol, k) in core.smith.kernel_dual(free)? {
                cycle = sparse::add(&cycle, k, &forest.cycle(graph, plan.symbols[symbol as usize])?)?;
            }
            Ok(cycle)
        }))?;
        let loops = crate::plan::Matrix::identity(generators.len())?.into_rows();
        Ok(Self {
            cocycles: core.kernel(&plan, discs, &mut replay)?,
            loops,
            generators,
            given: 0,
            conductors: Vec::new(),
        })
    }

    pub fn copy(&self) -> Result<Self> {
        let [cocycles, loops, generators] =
            [&self.cocycles, &self.loops, &self.generators].map(|all| sparse::copy_all(all));
        let conductors = memory::copied(&self.conductors)?;
        Ok(Self { cocycles: cocycles?, loops: loops?, generators: generators?, given: self.given, conductors })
    }

    /// Loop `i`, on the arcs.
    pub fn written_loop(&self, i: usize) -> Result<Sparse> {
        sparse::combine(&self.loops[i], |generator| self.generators[generator as usize].iter().copied())
    }
}
