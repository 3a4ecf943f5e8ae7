//! Seifert surfaces: for each cycle γ of a batch, the 2-chain S with ∂S = γ that avoids the tree's zero faces.

mod class;
mod internal;
mod report;
mod solver;

pub use report::SurfaceReport;
pub use solver::ReplayPath;

use crate::algebra::chain::{Chains, Edge, Face, Term};
use crate::plan::LANES;
use crate::runtime::error::{Error, ErrorKind, Result};
use crate::runtime::memory::{self, Grow};
use crate::runtime::options::options;
use crate::runtime::run::Stage;
use crate::shrink::{FaceCosts, Shrink, Weights};
use crate::tree::Tree;
use solver::Solver;

options! {
    /// Options of [`Tree::surfaces`].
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

type Errors = Vec<(usize, Error)>;

impl Tree {
    /// A surface for each cycle. With Γ, a cycle may end on Γ, and the surface's boundary equals it outside Γ.
    /// The first cycle that has no surface fails the call.
    ///
    /// ```
    /// use hss::{Chains, Mesh, MeshOptions, SolveOptions, Tree, TreeOptions, Vertex};
    ///
    /// let mesh = Mesh::new(5, None, &[0, 1, 2, 3, 1, 2, 3, 4], &MeshOptions::new())?;
    /// let tree = Tree::new(&mesh, &TreeOptions::new())?;
    /// let corners = [1, 2, 3].map(Vertex);
    /// let surfaces = tree.surfaces(&Chains::from_chains([mesh.cycle(&corners)?])?, &SolveOptions::new())?;
    /// assert_eq!(surfaces[0], [mesh.find_face(&corners)?]);
    /// # Ok::<(), hss::Error>(())
    /// ```
    pub fn surfaces(&self, cycles: &Chains<Edge>, options: &SolveOptions) -> Result<Chains<Face>> {
        let (surfaces, failures) = self.solve(cycles, options, true)?;
        match failures.into_iter().next() {
            None => Ok(surfaces),
            Some((i, error)) => Err(self.explain(&cycles[i], error).about(self.cycle_name(i))),
        }
    }

    /// As [`Self::surfaces`], but a cycle that fails gets an empty surface and an entry in the list.
    pub fn surfaces_or_failures(
        &self,
        cycles: &Chains<Edge>,
        options: &SolveOptions,
    ) -> Result<(Chains<Face>, Failures)> {
        let (surfaces, failures) = self.solve(cycles, options, false)?;
        Ok((surfaces, memory::collect(failures.iter().map(|(i, error)| (*i, error.kind())))?))
    }

    pub(crate) fn cycle_name(&self, i: usize) -> String {
        self.mesh().names().cycle(i)
    }

    fn solve(&self, cycles: &Chains<Edge>, options: &SolveOptions, stop: bool) -> Result<(Chains<Face>, Errors)> {
        use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
        if options.internal {
            self.check_paper_domain("an internal surface")?;
        }
        let run = self.run(options.threads, options.progress);
        let level = options.shrink.unwrap_or(Shrink::None);
        let costs = FaceCosts::for_surfaces(&self.domain, options.weights, options.internal)?;
        // A job is long enough to hide its lock, and a thread must have enough to do to be worth starting.
        let (size, threads) = match level {
            Shrink::None => (LANES * (cycles.len() / 1024).clamp(1, 16), 1 + cycles.term_count() / 1024),
            _ => (1, usize::MAX),
        };
        let jobs = (0..cycles.len()).step_by(size).map(|start| start..cycles.len().min(start + size));
        let first_failure = AtomicUsize::new(usize::MAX);
        let new_solver = |id| Ok((id, Solver::new(self, options, level, &costs, &run)?));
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

    /// Adds the class to the message for a cycle that bounds nothing. That needs a basis, so it is left until now.
    fn explain(&self, cycle: &[Term<Edge>], error: Error) -> Error {
        if error.kind() != ErrorKind::NotABoundary {
            return error;
        }
        self.describe_class(cycle).map_or_else(|other| other, |class| error.and(class))
    }
}
