//! Chains and fields on their way between the caller's mesh and the ranks' subdomains.
//!
//! A rank's *share* of a chain is its terms on the inner edges that it owns. The shares add up to the chain.

use super::subdomain::Subdomain;
use crate::algebra::chain::{Chains, Edge, Face, Signed};
use crate::algebra::sets::Marks;
use crate::algebra::sparse::{self, Sparse};
use crate::domain::{Choice, Domain, thin_through};
use crate::mesh::{Complex, Numbering};
use crate::runtime::culprit::regions;
use crate::runtime::error::{Error, Result, error};
use crate::runtime::memory;
use crate::runtime::run::Run;
use crate::team::{Copies, Lists};

impl Subdomain {
    /// Inner fields on the edges, which agree between the ranks, on the caller's mesh.
    pub fn outer_edge_fields(&self, fields: &[Sparse]) -> Result<Chains<Edge>> {
        match self.is_split() {
            true => Chains::from_vectors(self.on_all_edges(fields)?),
            false => self.complex().outer_edge_fields(fields),
        }
    }

    /// Likewise for chains of faces.
    pub fn outer_faces(&self, chains: &[Sparse]) -> Result<Chains<Face>> {
        match self.is_split() {
            true => Chains::from_vectors(
                self.sharing().faces.unite(self.team(), &outer(&self.complex().face_ids, chains)?)?,
            ),
            false => self.complex().outer_faces(chains),
        }
    }

    fn on_all_edges(&self, chains: &[Sparse]) -> Result<Vec<Sparse>> {
        self.sharing().edges.unite(self.team(), &outer(&self.complex().edge_ids, chains)?)
    }

    /// Completes a caller's field on the edges: where only other ranks have an edge in the domain, it gets their value.
    pub fn complete_edges(&self, field: &mut [f64]) -> Result<()> {
        self.complete(&self.sharing().edges, &self.complex().edge_ids, field)
    }

    /// Likewise on the faces.
    pub fn complete_faces(&self, field: &mut [f64]) -> Result<()> {
        self.complete(&self.sharing().faces, &self.complex().face_ids, field)
    }

    fn complete(&self, shared: &Lists, ids: &Numbering, field: &mut [f64]) -> Result<()> {
        let owners = Copies::new(self.team(), shared, field.len(), |index| ids.inner(index).is_some())?;
        // Adding zero turns a negative zero into the plain one.
        owners.follow_reals(self.team(), field)?.iter().for_each(|change| field[change.0 as usize] += 0.0);
        Ok(())
    }

    /// The sums of the ranks' chains on the edges of `whole`, which has all cells of the local mesh.
    pub fn add_on_mesh(&self, whole: &Complex, chains: Vec<Sparse>) -> Result<Vec<Sparse>> {
        if !self.is_split() {
            return Ok(chains);
        }
        inner(&whole.edge_ids, &self.sharing().edges.add(self.team(), outer(&whole.edge_ids, &chains)?)?)
    }

    /// For each share of a chain, this rank's vertices outside Γ at which the whole chain ends.
    pub fn ends(&self, shares: &[Sparse]) -> Result<Vec<Sparse>> {
        let ends = memory::try_collect(shares.iter().map(|share| self.complex().ends(share)))?;
        let mut ends = self.vertices.lists.add(self.team(), ends)?;
        ends.iter_mut().for_each(|ends| ends.retain(|end| !self.is_gamma_vertex(end.0)));
        Ok(ends)
    }

    /// The shares of the caller's cycles, and what is wrong with any. An edge that several ranks list counts once.
    pub fn cycles(&self, cycles: &Chains<Edge>) -> Result<(Vec<Sparse>, Vec<Option<Error>>)> {
        let whole = self.domain.mesh.complex();
        let mut faults = memory::filled(cycles.len(), None)?;
        let mut given = memory::with_capacity(cycles.len())?;
        for (cycle, fault) in cycles.iter().zip(&mut faults) {
            given.push(match if self.is_split() { whole.inner_edges(cycle) } else { self.domain.inner_cycle(cycle) } {
                Err(error) if !error.ends_the_call() => {
                    *fault = Some(error);
                    Sparse::new()
                }
                cycle => cycle?,
            });
        }
        if !self.is_split() {
            return Ok((given, faults));
        }
        let given = self.sharing().edges.unite(self.team(), &outer(&whole.edge_ids, &given)?)?;
        let shares = self.edges.copies.owned(inner(&self.complex().edge_ids, &given)?)?;
        let ends = self.ends(&shares)?;
        let inside = self.on_all_edges(&shares)?;
        let name = |edge: u32| whole.edge_name(whole.edge_ids.inner(edge).map_or(0, Signed::id));
        for (i, fault) in faults.iter_mut().enumerate().filter(|fault| fault.1.is_none()) {
            *fault = if let Some(&[(edge, one), (_, other)]) = given[i].windows(2).find(|pair| pair[0].0 == pair[1].0) {
                Some(error!(Argument, "ranks give {} the coefficients {one} and {other}", name(edge)))
            } else if let Some(term) = given[i].iter().find(|term| sparse::at(&inside[i], term.0) == 0) {
                Some(error!(Argument, "{} lies outside {}", name(term.0), regions()))
            } else {
                ends[i].first().map(|&(vertex, excess)| self.domain.open_end(vertex, excess))
            };
        }
        Ok((shares, faults))
    }

    /// The cuts of some thick cuts, in 2D on the tiling. At a face between two ranks, each computes its own cell's term
    /// of the coefficient, and the two are added.
    pub fn thin(&self, thick_cuts: &[Sparse], run: &Run) -> Result<Vec<Sparse>> {
        let tiling = self.domain.tiling()?;
        let vertex_of = |face: u32| match tiling.complex().face_vertices(face) {
            vertices if self.faces.has(face) => vertices.min_by_key(|&vertex| self.global(vertex)),
            vertices => vertices.min().filter(|_| !tiling.is_wall(face)),
        };
        self.faces.lists.add(self.team(), thin_through(tiling, thick_cuts, vertex_of, run)?)
    }

    /// Lends `work` a domain that has the ghosts of the domain's cells as well, and some thick cuts on it.
    pub fn with_ghosts<R>(
        &self,
        thick_cuts: &[Sparse],
        work: impl FnOnce(&Domain, &[Sparse]) -> Result<R>,
    ) -> Result<R> {
        if !self.is_split() {
            return work(&self.domain, thick_cuts);
        }
        let mesh = &self.domain.mesh;
        let own = memory::collect(self.domain.cell_ids())?;
        let seen = self.sharing().cells.listed_anywhere(self.team(), mesh.cell_count(), own)?;
        let seen = Marks::new(mesh.cell_count(), seen.into_iter())?;
        let chosen = memory::collect(mesh.outer_cells().map(|cell| seen.has(cell)))?;
        let domain = Domain::new(mesh, &Choice { cells: Some(&chosen), ..Choice::default() })?;
        work(&domain, &inner(&domain.complex().edge_ids, &self.on_all_edges(thick_cuts)?)?)
    }
}

/// Inner chains in the caller's numbering, tidy.
pub(super) fn outer(ids: &Numbering, chains: &[Sparse]) -> Result<Vec<Sparse>> {
    memory::try_collect(chains.iter().map(|chain| sparse::combine(chain, |index| [ids.outer(index).pair()])))
}

/// The caller's chains in the inner numbering, as far as it reaches.
fn inner(ids: &Numbering, chains: &[Sparse]) -> Result<Vec<Sparse>> {
    memory::try_collect(chains.iter().map(|chain| sparse::combine(chain, |index| ids.inner(index).map(Signed::pair))))
}
