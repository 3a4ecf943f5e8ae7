//! Brings a basis from the top of a hierarchy down to the fine skeleton, and makes it light on the way.
//!
//! On the small levels each member is made least in the whole graph, so it cannot stay in a wrong place, such as
//! outside a ring. It then arrives on each finer level so near its minimum that one narrow band finishes it.

use super::costs::{Costs, Counts};
use super::exchange::{Exchange, pieces};
use super::{Effort, shrink_all};
use crate::algebra::chain::Signed;
use crate::algebra::graph::Graph;
use crate::algebra::rows::Rows;
use crate::algebra::sparse::Sparse;
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow, Map};
use crate::runtime::run::{Run, Stage};
use crate::skeleton::{Frame, Hierarchy};

/// A skeleton, as shrinking sees it.
#[derive(Clone, Copy)]
pub(crate) struct Terrain<'a> {
    pub graph: Graph<'a>,
    pub discs: &'a Rows<Signed>,
    /// Whole numbers.
    pub costs: &'a dyn Costs,
}

/// The frame on the fine skeleton, with small cocycles. Each owner's loops keep their span.
pub(crate) fn refine(hierarchy: &Hierarchy, fine: Terrain, frame: Frame, run: &Run) -> Result<Frame> {
    let (members, top) = (frame.cocycles.len(), hierarchy.levels.len());
    let mut basis = Exchange::new(frame)?;
    for depth in (0..=top).rev() {
        let level = depth.checked_sub(1).map(|k| &hierarchy.levels[k]);
        let counts = level.map(|level| Counts(&level.weights));
        let terrain = level.zip(counts.as_ref()).map_or(fine, |(level, costs)| Terrain {
            graph: level.graph(),
            discs: &level.discs,
            costs,
        });
        if depth < top {
            basis.frame.cocycles =
                run.map(basis.frame.cocycles.iter(), |cocycle| hierarchy.levels[depth].pull_back(cocycle))?;
        }
        let is_small = members * terrain.graph.arcs.len() <= fine.graph.arcs.len() / 16 + 20_000;
        let effort = match () {
            () if is_small => Effort::Whole,
            () if depth == top => Effort::Local,
            () => Effort::Once(8),
        };
        let rounds = if depth == 0 { 4 } else { 16 };
        let on_top = |cocycle: &Sparse| hierarchy.restrict(fine.graph, depth, cocycle);
        lighten(&mut basis, terrain, effort, rounds, on_top, run)?;
        run.report(Stage::Basis, 0.25f64.powi(depth as i32))?;
    }
    Ok(basis.finish())
}

/// Shrinks the members and offers their pieces, until nothing changes. Then it tries their differences.
fn lighten(
    basis: &mut Exchange,
    terrain: Terrain,
    effort: Effort,
    rounds: usize,
    on_top: impl Fn(&Sparse) -> Result<Sparse>,
    run: &Run,
) -> Result<()> {
    let (mut unshrunk, mut tried) = (memory::collect(0..basis.frame.cocycles.len())?, Map::default());
    for _ in 0..rounds {
        let chains = match unshrunk[..] {
            [] => basis.differences(terrain.costs, &mut tried)?,
            _ => memory::collect(unshrunk.iter().map(|&i| std::mem::take(&mut basis.frame.cocycles[i])))?,
        };
        if chains.is_empty() {
            break;
        }
        let shrunk = shrink_all(terrain.graph, terrain.costs, chains, effort, run)?;
        let discs = terrain.discs.transposed_at(terrain.graph.arcs.len(), &shrunk)?;
        let mut candidates = Vec::new();
        for pieces in run.map(shrunk.iter(), |chain| pieces(&discs, chain))? {
            // A member in one piece is no news.
            if pieces.len() > 1 || unshrunk.is_empty() {
                candidates.try_extend(pieces)?;
            }
        }
        unshrunk.iter().zip(shrunk).for_each(|(&i, chain)| basis.frame.cocycles[i] = chain);
        unshrunk = basis.offer(candidates, terrain.costs, &on_top)?;
    }
    Ok(())
}
