//! Brings a basis from the top of a hierarchy down to the fine skeleton, and makes it light on the way.
//!
//! On the small levels each member is made least in the whole graph, so it cannot stay in a wrong place, such as
//! outside a ring. It then arrives on each finer level so near its minimum that one narrow band finishes it.

use super::costs::{Costs, Counts, Waived};
use super::exchange::{Exchange, pieces};
use super::{Effort, Shrinker, shrink_all};
use crate::algebra::chain::Signed;
use crate::algebra::graph::Graph;
use crate::algebra::rows::Rows;
use crate::algebra::sets::Marks;
use crate::algebra::sparse::{self, Sparse};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow, Map};
use crate::runtime::run::{Run, Stage};
use crate::skeleton::{Frame, Hierarchy};

/// A level on which the members have fewer terms than this, on average, is too coarse to tell light from heavy.
const FEWEST_TERMS: usize = 8;

/// A bound on the rounds of shrinking and swapping. Later ones touch few members, and gain little.
const MANY_ROUNDS: usize = 16;

/// The most searches of a whole level for lighter members.
const ISOLATIONS: usize = 4;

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
    let members = frame.cocycles.len();
    let top = hierarchy.levels.len();
    if members == 0 {
        return Ok(frame);
    }
    // `is_near` says that the members have been shrunk on a coarser level, and so are near their minima.
    let mut basis = Exchange::new(frame)?;
    let mut is_near = false;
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
        let on_top = |cocycle: &Sparse| hierarchy.restrict(fine.graph, depth, cocycle);
        let arcs = terrain.graph.arcs.len();
        let terms = basis.frame.cocycles.iter().map(Vec::len).sum::<usize>();
        let affords = |flows: usize| flows.saturating_mul(arcs) <= fine.graph.arcs.len() / 16 + 20_000;
        let (effort, rounds) = match (depth, is_near) {
            _ if affords(members) => (Effort::Whole, MANY_ROUNDS),
            (1.., _) if terms < FEWEST_TERMS * members => continue,
            (0, false) => (Effort::Local, MANY_ROUNDS),
            (0, true) => (Effort::Once(1.75), 4),
            _ => (Effort::Once(2.0), 6),
        };
        let mut step = Step { basis: &mut basis, terrain, effort, on_top: &on_top, run };
        step.lighten(memory::collect(0..members)?, rounds)?;
        if members > 1 && affords(members * members) {
            step.untwist()?;
        }
        if depth > 0 || affords(1) {
            step.isolate(if affords(1) { 1.5 } else { 4.0 })?;
        }
        is_near = true;
        run.report(Stage::Basis, 0.25f64.powi(depth as i32))?;
    }
    Ok(basis.finish())
}

/// The work on one level.
struct Step<'a> {
    basis: &'a mut Exchange,
    terrain: Terrain<'a>,
    effort: Effort,
    on_top: &'a dyn Fn(&Sparse) -> Result<Sparse>,
    run: &'a Run<'a>,
}

impl Step<'_> {
    /// Shrinks some members and offers their pieces, until nothing changes. Then it tries the members' differences.
    fn lighten(&mut self, mut unshrunk: Vec<usize>, rounds: usize) -> Result<()> {
        let Terrain { graph, costs, .. } = self.terrain;
        let mut tried = Map::default();
        for _ in 0..rounds {
            let chains = match unshrunk[..] {
                [] => self.basis.differences(costs, &mut tried)?,
                _ => memory::collect(unshrunk.iter().map(|&i| std::mem::take(&mut self.basis.frame.cocycles[i])))?,
            };
            if chains.is_empty() {
                break;
            }
            let shrunk = shrink_all(graph, costs, chains, self.effort, self.run)?;
            // A member that is still in one piece is in the basis already, so it gives no candidate. A shrunk
            // difference of members always does. A basis of one member needs no candidates.
            let candidates = match self.basis.frame.cocycles.len() {
                1 => Vec::new(),
                _ => self.pieces(&shrunk, if unshrunk.is_empty() { 1 } else { 2 })?,
            };
            unshrunk.iter().zip(shrunk).for_each(|(&i, chain)| self.basis.frame.cocycles[i] = chain);
            unshrunk = self.basis.offer(candidates, costs, self.on_top)?;
        }
        Ok(())
    }

    /// Tries the sum and the difference of every two members. In a hollow ring the long cut may spiral round the ring,
    /// and adding or subtracting the short cut undoes that. The two cross but hardly overlap, so
    /// `Exchange::differences` would not try them.
    fn untwist(&mut self) -> Result<()> {
        let Terrain { graph, costs, .. } = self.terrain;
        for _ in 0..ISOLATIONS {
            let members = &self.basis.frame.cocycles;
            let mut sums = Vec::new();
            for (i, member) in members.iter().enumerate() {
                for other in &members[..i] {
                    sums.try_extend([sparse::add(member, 1, other)?, sparse::add(member, -1, other)?])?;
                }
            }
            let shrunk = shrink_all(graph, costs, sums, Effort::Whole, self.run)?;
            if self.basis.offer(self.pieces(&shrunk, 1)?, costs, self.on_top)?.is_empty() {
                break;
            }
        }
        Ok(())
    }

    /// Searches the whole level for replacements of the members that weigh `times` the median or more. For a plate with
    /// holes, the basis may hold a large cut round the outside in place of the small cut in one hole. Shrinking the
    /// heavy members while the light members' arcs cost nothing finds that small cut.
    fn isolate(&mut self, times: f64) -> Result<()> {
        let Terrain { graph, costs, .. } = self.terrain;
        for _ in 0..ISOLATIONS {
            let members = &self.basis.frame.cocycles;
            let mut weights = memory::collect(members.iter().map(|member| costs.weigh(member)))?;
            let median = *weights.select_nth_unstable_by((members.len() - 1) / 2, f64::total_cmp).1;
            let is_heavy = |member: &&Sparse| costs.weigh(member) >= times * median;
            let heavy = sparse::gather(members.iter().filter(is_heavy).flatten().copied())?;
            if heavy.is_empty() {
                break;
            }
            let light = members.iter().filter(|member| !is_heavy(member)).flatten().map(|term| term.0);
            let free = &Marks::new(graph.arcs.len(), light)?;
            let least = Shrinker::new(graph, self.run)?.shrink(heavy, &Waived { costs, free }, Effort::Whole)?;
            let replaced = self.basis.offer(self.pieces(&[least], 1)?, costs, self.on_top)?;
            if replaced.is_empty() {
                break;
            }
            self.lighten(replaced, 2)?;
        }
        Ok(())
    }

    /// The pieces of each chain that has at least `fewest`.
    fn pieces(&self, chains: &[Sparse], fewest: usize) -> Result<Vec<Sparse>> {
        let discs = self.terrain.discs.transposed_at(self.terrain.graph.arcs.len(), chains)?;
        let all = self.run.map(chains.iter(), |chain| pieces(&discs, chain))?;
        memory::collect(all.into_iter().filter(|pieces| pieces.len() >= fewest).flatten())
    }
}
