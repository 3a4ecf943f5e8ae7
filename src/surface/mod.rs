//! Seifert surfaces: for each cycle γ of a batch, the 2-chain S with ∂S = γ that avoids the tree's zero faces.

mod internal;
mod report;
mod solver;

pub use report::SurfaceReport;
pub use solver::ReplayPath;

use crate::algebra::chain::{Chains, Edge, Face};
use crate::plan::LANES;
use crate::runtime::error::{Error, ErrorKind, Result};
use crate::runtime::memory::{self, Grow};
use crate::runtime::options::options;
use crate::runtime::run::{Run, Stage};
use crate::seifert::System;
use crate::shrink::{FaceCosts, Shrink, Weights, inner_weights};
use solver::Solver;

options! {
    /// Options of [`Tree::surfaces`](crate::Tree::surfaces).
    SolveOptions {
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
    if options.internal {
        system.domain.check_paper_domain("an internal surface")?;
    }
    let level = options.shrink.unwrap_or(Shrink::None);
    let weights = inner_weights(&system.domain, options.weights)?;
    let costs = FaceCosts::for_surfaces(&system.domain, &weights, options.internal);
    // A job is long enough to hide its lock, and a thread must have enough to do to be worth starting.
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
    let (mut parts, mut failures) = (memory::with_capacity(solvers.len())?, Vec::new());
    for (_, solver) in solvers {
        parts.push(solver.surfaces);
        failures.try_extend(solver.failures)?;
    }
    failures.sort_unstable_by_key(|failure| failure.0);
    Ok((Chains::interleave(parts, order.into_iter())?, failures))
}
