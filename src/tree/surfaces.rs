//! The tree's calls for surfaces.

use super::Tree;
use crate::algebra::chain::{Chains, Edge, Face, Term};
use crate::domain::Service;
use crate::runtime::error::{Error, ErrorKind, Result};
use crate::runtime::memory;
use crate::runtime::run::Stage;
use crate::surface::{self, Errors, Failures, SolveOptions};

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
            Some((i, error)) => Err(self.explain(&cycles[i], error).about(self.domain.names().cycle(i))),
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

    fn solve(&self, cycles: &Chains<Edge>, options: &SolveOptions, stop: bool) -> Result<(Chains<Face>, Errors)> {
        self.domain.require(Service::SURFACES)?;
        options.require(&self.domain)?;
        self.team().agree(options)?;
        self.team().same("number of cycles", (cycles.len(), stop))?;
        let run = self.run(options.threads, options.progress);
        run.report(Stage::Surfaces, 0.0)?;
        let system = self.system_in(&run)?;
        match self.bases.joint(&run)? {
            None => surface::solve(system, cycles, options, stop, &run),
            Some(joint) => surface::solve_across(system, (self.subdomain(), joint), cycles, options, stop, &run),
        }
    }

    /// Adds the class to the message for a cycle that bounds nothing. That needs a basis, so it is left until now.
    fn explain(&self, cycle: &[Term<Edge>], error: Error) -> Error {
        if error.kind() != ErrorKind::NotABoundary {
            return error;
        }
        self.describe_class(cycle).map_or_else(|other| other, |class| error.and(class))
    }
}
