//! A *frame*: a basis of cocycles, with the loops dual to it.
//!
//! With the arcs of a spanning forest set to zero, the cocycles are the kernel of a system that the engine solves.
//! Each arc at which it stalls closes a loop in the forest.

use super::Level;
use crate::algebra::chain::Signed;
use crate::algebra::graph::{Forest, Graph};
use crate::algebra::rows::Rows;
use crate::algebra::sets::Sets;
use crate::algebra::sparse::{self, Sparse};
use crate::plan::{Core, Matrix, Plan, Replay};
use crate::runtime::error::Result;
use crate::runtime::memory;

/// Cocycle i sums to 1 round loop i and to 0 round the others.
pub(crate) struct Frame {
    /// Tidy. They start on the top of a hierarchy, and end on its fine skeleton.
    pub cocycles: Vec<Sparse>,
    /// Each loop as a combination of `generators`. Written out they can be far larger than all else.
    pub loops: Vec<Sparse>,
    /// Cycles on the top.
    pub generators: Vec<Sparse>,
    /// An owner for each of the first loops. A change of basis may mix such a loop only with its owner's others.
    pub owners: Vec<u32>,
}

impl Frame {
    /// Loop `i`, on the arcs of the top.
    pub fn written_loop(&self, i: usize) -> Result<Sparse> {
        sparse::combine(&self.loops[i], |generator| self.generators[generator as usize].iter().copied())
    }
}

/// A level's system, eliminated: an unknown for each arc outside the forest, and an equation for each disc.
pub(super) struct Kernel {
    forest: Forest,
    /// The discs of each arc.
    columns: Rows<Signed>,
    plan: Plan,
    core: Core,
}

impl Kernel {
    pub fn new(level: &Level) -> Result<Self> {
        let graph = level.graph();
        // The heaviest arcs go into the forest, so that the cocycles start light.
        let mut arcs = memory::collect(0..graph.arcs.len() as u32)?;
        arcs.sort_unstable_by_key(|&arc| (std::cmp::Reverse(level.weights[arc as usize]), arc));
        let mut pieces = Sets::new(graph.nodes() + 1)?;
        let mut in_forest = memory::zeros::<bool>(arcs.len())?;
        for arc in arcs {
            let [tail, head] = graph.arcs[arc as usize].map(|node| node.min(graph.nodes() as u32));
            in_forest[arc as usize] = pieces.join(tail, head);
        }
        let columns = level.discs.transposed(graph.arcs.len())?;
        let plan = Plan::new(&columns, level.discs.len(), &in_forest, |_| false)?;
        let core = Core::new(&plan, &columns, &mut Replay::new(&plan)?, |_| true)?;
        Ok(Self { forest: graph.forest(|arc| in_forest[arc as usize])?, columns, plan, core })
    }

    pub fn rank(&self) -> usize {
        self.core.smith.free.len()
    }

    pub fn forest_size(&self) -> usize {
        self.forest.steps().count()
    }

    pub fn torsion(&self) -> impl Iterator<Item = u64> {
        self.core.smith.torsion().map(|(_, order)| order.unsigned_abs())
    }

    pub fn torsion_cochains(&self) -> Result<Vec<Sparse>> {
        let columns = self.core.smith.torsion().map(|(column, _)| column);
        self.core.solutions(&self.plan, &self.columns, &mut Replay::new(&self.plan)?, columns)
    }

    pub fn frame(&self, graph: Graph) -> Result<Frame> {
        let Self { forest, columns, plan, core } = self;
        let generators = memory::try_collect(core.smith.free.iter().map(|&free| {
            let mut cycle = Sparse::new();
            for (symbol, k) in core.smith.kernel_dual(free)? {
                cycle = sparse::add(&cycle, k, &forest.cycle(graph, plan.symbols[symbol as usize])?)?;
            }
            Ok(cycle)
        }))?;
        let loops = Matrix::identity(generators.len())?.into_rows();
        Ok(Frame {
            cocycles: core.kernel(plan, columns, &mut Replay::new(plan)?)?,
            loops,
            generators,
            owners: Vec::new(),
        })
    }
}
