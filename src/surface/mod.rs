//! Seifert surfaces: for each cycle γ of a batch, the 2-chain S with ∂S = γ that avoids the tree's zero faces.

mod internal;
mod report;
mod solver;

pub use report::SurfaceReport;
pub use solver::ReplayPath;

use crate::algebra::chain::{Chains, Edge, Face};
use crate::domain::{Domain, Service};
use crate::plan::LANES;
use crate::ranks::{Joint, Subdomain};
use crate::runtime::error::{Error, ErrorKind, Result};
use crate::runtime::memory::{self, Grow};
use crate::runtime::options::options;
use crate::runtime::run::{Run, Stage};
use crate::seifert::System;
use crate::shrink::{Effort, FaceCosts, Shrink, Weights, inner_weights};
use solver::Solver;

options! {
    /// Options of [`Tree::surfaces`](crate::Tree::surfaces).
    collective SolveOptions {
        /// What a face weighs when surfaces are shrunk.
        weights: Weights<'a>,
        /// Asks for surfaces without boundary faces. A cycle through a corner edge has none. Only for
        /// tetrahedra with a manifold boundary, and without Γ.
        internal: bool,
        /// Forces one way of replaying, for tests and benchmarks. All give the same result.
        #[doc(hidden)]
        replay_path: ReplayPath,
    }
    optional {
        /// How hard to make each surface small. The default is [`Shrink::None`].
        shrink: Shrink,
    }
}

/// The cycles of a batch that have no surface: the place of each, ascending, and the kind of its failure.
pub type Failures = Vec<(usize, ErrorKind)>;

pub(crate) type Errors = Vec<(usize, Error)>;

impl SolveOptions<'_> {
    /// Fails unless the domain offers what these ask for.
    pub(crate) fn require(&self, domain: &Domain) -> Result<()> {
        let asked = [
            (self.internal, Service::INTERNAL_SURFACES),
            (self.shrink == Some(Shrink::Exact), Service::EXACT_SHRINKING),
        ];
        asked.into_iter().filter(|wish| wish.0).try_for_each(|wish| domain.require(wish.1))
    }
}

/// As [`solve`] on several ranks. Each solves for the cycles that the joint deals it, and all shrink the sums together.
pub(crate) fn solve_across(
    system: &System,
    (part, joint): (&Subdomain, &Joint),
    cycles: &Chains<Edge>,
    options: &SolveOptions,
    stop: bool,
    run: &Run,
) -> Result<(Chains<Face>, Errors)> {
    let weights = inner_weights(&part.domain, options.weights)?;
    let (own, failures) = joint.deal_cycles(part, cycles, stop)?;
    let (own, faults) = solve(system, &own, &SolveOptions::new(), true, run)?;
    if let Some((i, fault)) = faults.into_iter().next() {
        return Err(fault.about(part.domain.names().cycle(i)));
    }
    let own = memory::try_collect(own.iter().map(|surface| part.complex().inner_faces(surface)))?;
    let mut surfaces = part.faces.lists.add(part.team(), own)?;
    if options.shrink == Some(Shrink::Local) {
        let costs = (FaceCosts::for_surfaces(&part.domain, &weights, false), &weights[..]);
        surfaces = part.shrink_faces(surfaces, costs, [Effort::Local; 2], run)?;
    }
    Ok((part.outer_faces(&surfaces)?, failures))
}

/// A surface for each cycle: an empty one, and an error, for a cycle that has none. With `stop`, the cycles after the
/// first such may be left out.
pub(crate) fn solve(
    system: &System,
    cycles: &Chains<Edge>,
    options: &SolveOptions,
    stop: bool,
    run: &Run,
) -> Result<(Chains<Face>, Errors)> {
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
    let level = options.shrink.unwrap_or(Shrink::None);
    let weights = inner_weights(&system.domain, options.weights)?;
    let costs = FaceCosts::for_surfaces(&system.domain, &weights, options.internal);
    // Without shrinking a cycle is cheap. So a job takes many cycles, to make the queue's lock negligible, and threads
    // are started only for a large batch.
    let (size, threads) = match level {
        Shrink::None => (LANES * (cycles.len() / 1024).clamp(1, 16), 1 + cycles.term_count() / 1024),
        _ => (1, usize::MAX),
    };
    let jobs = (0..cycles.len()).step_by(size).map(|start| start..cycles.len().min(start + size));
    let first_failure = AtomicUsize::new(usize::MAX);
    let new_solver = |id| Ok((id, Solver::new(system, options, level, &costs, run)?));
    let (order, solvers) = run.map_with(threads, jobs, new_solver, |(id, solver), range| {
        if stop && first_failure.load(Relaxed) < range.start {
            return Ok((*id, 0));
        }
        run.report(Stage::Surfaces, range.start as f64 / cycles.len() as f64)?;
        solver.solve(cycles, range.clone())?;
        solver.failures.first().inspect(|failure| _ = first_failure.fetch_min(failure.0, Relaxed));
        Ok((*id, range.len()))
    })?;
    run.report(Stage::Surfaces, 1.0)?;
    let mut parts = memory::with_capacity(solvers.len())?;
    let mut failures = Vec::new();
    for (_, solver) in solvers {
        parts.push(solver.surfaces);
        failures.try_extend(solver.failures)?;
    }
    failures.sort_unstable_by_key(|failure| failure.0);
    Ok((Chains::interleave(parts, order.into_iter())?, failures))
}
