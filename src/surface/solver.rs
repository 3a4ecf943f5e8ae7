//! One thread's share of a batch.

use super::SolveOptions;
use crate::algebra::chain::{Chains, Edge, Face, Term};
use crate::algebra::sparse;
use crate::plan::{Core, LANES, LaneSet, Lanes};
use crate::runtime::error::{Error, ErrorKind, Result};
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::Run;
use crate::seifert::{Lent, System};
use crate::shrink::{Effort, FaceCosts, Shrink, Shrinker};
use std::ops::Range;

/// How a batch is replayed.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ReplayPath {
    /// In lanes while the surfaces overlap, else sparsely.
    #[default]
    Automatic,
    Sparse,
    Lanes(LaneSet),
}

crate::runtime::options::agreed!(ReplayPath);

/// Lanes are faster where a face that one surface of a group has is in this many of them, on average.
fn overlap_needed(set: LaneSet) -> usize {
    if set == LaneSet::Portable { 6 } else { 2 }
}

pub(super) struct Solver<'a> {
    system: &'a System,
    options: &'a SolveOptions<'a>,
    costs: &'a FaceCosts<'a>,
    replay: Lent<'a>,
    lanes: Option<Lanes>,
    /// The widest SIMD instructions that the processor has. They are looked up on first use.
    widest: Option<LaneSet>,
    /// The lanes for the next group, if it is to use any.
    lane_set: Option<LaneSet>,
    shrinker: Option<(Shrinker<'a>, Effort)>,
    /// A sample of the faces in the current group's surfaces.
    sample: Vec<u32>,
    pub surfaces: Chains<Face>,
    pub failures: Vec<(usize, Error)>,
}

impl<'a> Solver<'a> {
    pub fn new(
        system: &'a System,
        options: &'a SolveOptions,
        level: Shrink,
        costs: &'a FaceCosts,
        run: &'a Run,
    ) -> Result<Self> {
        let shrinker = (level != Shrink::None).then(|| Shrinker::new(system.domain.dual(), run)).transpose()?;
        Ok(Self {
            system,
            options,
            costs,
            replay: system.replay()?,
            lanes: None,
            widest: None,
            lane_set: if let ReplayPath::Lanes(set) = options.replay_path { Some(set) } else { None },
            shrinker: shrinker.zip(level.effort()),
            sample: Vec::new(),
            surfaces: Chains::new(),
            failures: Vec::new(),
        })
    }

    /// Adds a surface for each cycle in the range: an empty one, and a failure, for a cycle that has none.
    pub fn solve(&mut self, cycles: &Chains<Edge>, range: Range<usize>) -> Result<()> {
        for start in range.clone().step_by(LANES) {
            let group = start..range.end.min(start + LANES);
            self.look_ahead(cycles, group.clone());
            let settled = match self.lane_set {
                Some(set) => self.replay_in_lanes(cycles, group.clone(), set)?,
                None => [false; LANES],
            };
            for (lane, i) in group.enumerate() {
                let plain = match &mut self.lanes {
                    Some(lanes) if settled[lane] => {
                        std::mem::swap(&mut lanes.solutions[lane], &mut self.replay.solution);
                        Ok(true)
                    }
                    _ => self.replay_sparsely(&cycles[i]),
                };
                if let Err(error) = plain.and_then(|plain| self.finish(plain)) {
                    let error = self.diagnose(&cycles[i], error);
                    if error.ends_the_call() {
                        return Err(error);
                    }
                    self.failures.try_push((i, error))?;
                    self.surfaces.push(&[])?;
                }
            }
            self.choose_path();
        }
        Ok(())
    }

    /// The first steps of a cycle lie anywhere in the plan, so those of a whole group are fetched at once.
    fn look_ahead(&self, cycles: &Chains<Edge>, group: Range<usize>) {
        let plan = &self.system.plan;
        let edge_ids = &self.system.domain.complex().edge_ids;
        let edges = group.flat_map(|i| cycles[i].iter().take(256)).filter_map(|term| edge_ids.inner(term.index.0));
        edges.for_each(|edge| self.replay.prefetch(plan, edge.id()));
    }

    /// Leaves the surface in the replay's solution. True if the symbols were not needed.
    fn replay_sparsely(&mut self, cycle: &[Term<Edge>]) -> Result<bool> {
        const NOT_A_BOUNDARY: Error = Error::fixed(ErrorKind::NotABoundary, "it bounds no surface in the domain");
        let System { plan, core, .. } = self.system;
        self.load(cycle)?;
        self.replay.run(plan)?;
        if self.replay.leftover.is_empty() {
            return Ok(true);
        }
        let symbols = core.smith.solve(&core.restrict(&self.replay.leftover)?)?;
        let symbols = symbols.filter(|symbols| !symbols.is_empty()).ok_or(NOT_A_BOUNDARY)?;
        self.load(cycle)?;
        Core::replay_with(plan, &self.system.domain.complex().face_edges, &mut self.replay, &symbols)?;
        // Nothing left over is the proof that every edge's equation holds.
        if self.replay.leftover.is_empty() { Ok(false) } else { Err(NOT_A_BOUNDARY) }
    }

    /// Adds a caller's chain to the replay.
    #[inline]
    fn load(&mut self, chain: &[Term<Edge>]) -> Result<()> {
        let complex = self.system.domain.complex();
        let plan = &self.system.plan;
        let replay = &mut *self.replay;
        let added = complex.edge_ids.import_each(chain, "edge", &complex.names, |edge, x| replay.add(plan, edge, x));
        added.inspect_err(|_| replay.discard())
    }

    fn replay_in_lanes(&mut self, cycles: &Chains<Edge>, group: Range<usize>, set: LaneSet) -> Result<[bool; LANES]> {
        let plan = &self.system.plan;
        let complex = self.system.domain.complex();
        let lanes = match &mut self.lanes {
            Some(lanes) => lanes,
            none => none.insert(Lanes::new(plan)?),
        };
        for (lane, i) in group.enumerate() {
            for term in &cycles[i] {
                match complex.edge_ids.inner(term.index.0) {
                    Some(edge) => lanes.add(plan, lane, edge.id(), edge.sign() * i64::from(term.coefficient))?,
                    None => lanes.spoil(lane),
                }
            }
        }
        lanes.run(plan, set)
    }

    /// Stores the surface that the replay holds. `plain` says that lanes could have found it.
    fn finish(&mut self, plain: bool) -> Result<()> {
        let complex = self.system.domain.complex();
        let found = &self.replay.solution;
        if plain && found.len() >= 256 {
            self.sample.try_extend(found.iter().map(|term| term.0).filter(|face| face % 64 == 0))?;
        }
        if !self.options.internal && self.shrinker.is_none() {
            return complex.face_ids.export(found, &mut self.surfaces);
        }
        let mut surface = sparse::tidy(memory::copied(found)?)?;
        if self.options.internal {
            surface = super::internal::push_inside(complex, surface)?;
        }
        if let Some((shrinker, effort)) = &mut self.shrinker {
            surface = shrinker.shrink(surface, self.costs, *effort)?;
        }
        complex.face_ids.export(&surface, &mut self.surfaces)
    }

    /// Cycles are not checked beforehand, because a chain that is not closed fails in the replay anyway. After a
    /// failure, this checks whether that was the cause, and returns the better error.
    #[cold]
    fn diagnose(&self, cycle: &[Term<Edge>], error: Error) -> Error {
        if !matches!(error.kind(), ErrorKind::NotABoundary | ErrorKind::Overflow) {
            return error;
        }
        self.system.domain.inner_cycle(cycle).err().unwrap_or(error)
    }

    /// Chooses lanes or the sparse replay for the next group of cycles, by how much the last group's surfaces
    /// overlapped.
    fn choose_path(&mut self) {
        if self.options.replay_path == ReplayPath::Automatic {
            let terms = self.sample.len();
            self.sample.sort_unstable();
            self.sample.dedup();
            self.widest = self.widest.or_else(|| LaneSet::available().last());
            self.lane_set = self.widest.filter(|&set| terms > 0 && terms >= overlap_needed(set) * self.sample.len());
        }
        self.sample.clear();
    }
}
