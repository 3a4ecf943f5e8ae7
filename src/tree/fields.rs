//! The tree's calls for fields of real numbers.

use super::Tree;
use crate::algebra::chain::{Chains, Edge};
use crate::basis::Basis;
use crate::domain::Service;
use crate::potential::{self, PotentialOptions, Potentials, RepairOptions};
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;
use crate::runtime::run::Run;
use crate::source;
use std::mem::MaybeUninit;

impl Tree {
    /// Writes for each field in `flux`, of one value per face, a field of one circulation per edge whose curl it is.
    /// The circulations vanish on [`Self::gauge_edges`], on Γ and outside the tree's regions, where fluxes
    /// are not read. On every face the curl is within [`PotentialOptions::tolerance`] of the flux, or the field is
    /// refused. After a failure the circulations are undefined.
    pub fn vector_potential(&self, flux: &[f64], options: &PotentialOptions, circulation: &mut [f64]) -> Result<()> {
        if let Some(sector) = self.sector() {
            return sector.vector_potential(flux, options, circulation);
        }
        self.team().agree(options)?;
        let run = self.run(options.threads, options.progress);
        self.potentials(&run)?.solve_into(flux, options, circulation, &run)
    }

    /// [`Self::vector_potential`] into memory that need not be initialised.
    pub(crate) fn write_vector_potential(
        &self,
        flux: &[f64],
        options: &PotentialOptions,
        circulation: &mut [MaybeUninit<f64>],
    ) -> Result<()> {
        if self.sector().is_some() {
            let mut found = memory::zeros(circulation.len())?;
            self.vector_potential(flux, options, &mut found)?;
            circulation.iter_mut().zip(found).for_each(|(slot, value)| _ = slot.write(value));
            return Ok(());
        }
        self.team().agree(options)?;
        let run = self.run(options.threads, options.progress);
        self.potentials(&run)?.solve(flux, options, circulation, &run)
    }

    /// Changes each field of fluxes, by the least sum of squares, into one that [`Self::vector_potential`] accepts.
    /// Flux remains only between the chosen cells, and through those of their boundary faces outside Γ that have
    /// some, such as terminals. Returns for each field the norm of the change over the norm of the field,
    /// both as [`RepairOptions::fit`] measures them.
    pub fn repair_flux(&self, flux: &mut [f64], options: &RepairOptions) -> Result<Vec<f64>> {
        self.domain.require(Service::REPAIR)?;
        let run = self.run(options.threads, options.progress);
        self.potentials(&run)?.repair_all(flux, options, &run)
    }

    /// Writes for each field a potential with given fluxes through the boundary and through the cuts of `basis`, which
    /// must be this tree's. `flux` has one value per face, of which only those on the boundary are read, and
    /// `cut_fluxes` one per cut. Inside, the curl is some field without sources: the potential is for boundary values.
    ///
    /// A net flux through a component of the boundary is refused if it exceeds [`PotentialOptions::tolerance`] of all
    /// flux through that component. A smaller one is spread over the component's faces that have flux.
    pub fn potential_from_wall(
        &self,
        basis: &Basis,
        flux: &[f64],
        cut_fluxes: &[f64],
        options: &PotentialOptions,
        circulation: &mut [f64],
    ) -> Result<()> {
        self.domain.require(Service::POTENTIAL_FROM_WALL)?;
        if !std::ptr::eq(basis.domain(), &*self.domain) {
            fail!(Argument, "the basis belongs to another tree");
        }
        let run = self.run(options.threads, options.progress);
        let flux = self.potentials(&run)?.extend_inwards(basis.inner_cuts(&run)?, flux, cut_fluxes, options, &run)?;
        self.vector_potential(&flux, options, circulation)
    }

    /// Writes a value for each vertex, which rises along each edge by that edge's `flux`. In 2D this is A_z, if the
    /// flux of B crosses each edge from left to right as seen from +z. In 3D it is a scalar potential of circulations.
    ///
    /// It is zero on Γ, at one vertex of each other piece, and outside the tree's regions, where fluxes are not read.
    /// Each difference is within `tolerance` of the largest flux, by default 1e-10, or the field is refused.
    pub fn nodal_potential(&self, flux: &[f64], tolerance: Option<f64>, values: &mut [f64]) -> Result<()> {
        self.check_conforming()?;
        let mesh = self.mesh();
        if flux.len() != mesh.edge_count() {
            fail!(Argument, "there are {} fluxes for {} edges", flux.len(), mesh.edge_count());
        } else if values.len() != mesh.vertex_count() {
            fail!(Argument, "there is room for {} values, not for {} vertices", values.len(), mesh.vertex_count());
        }
        match self.sector() {
            Some(sector) => sector.nodal_potential(flux, tolerance, values),
            None => potential::nodal_potential(&self.domain, flux, tolerance, values),
        }
    }

    /// The fields without curl whose share in a source field is arbitrary, because neither the default nor the
    /// [`PotentialOptions::loops`] fix it. `flux` has the current of one field or more, as the calls for source fields
    /// give it. A solver may take their coefficients as unknowns. There are some exactly if that call warns of them.
    pub fn free_fields(&self, flux: &[f64], options: &PotentialOptions) -> Result<Chains<Edge>> {
        self.domain.require(Service::FREE_FIELDS)?;
        let run = self.run(options.threads, options.progress);
        source::free_fields(self.potentials(&run)?, flux, options.loops, &run)
    }

    /// The edges of the spanning forest on which vector potentials vanish, ascending. With Γ, the forest
    /// takes all of Γ as one vertex. If b₁ is not zero this is too little for a gauge: see [`Self::full_gauge`].
    pub fn gauge_edges(&self) -> Result<Vec<Edge>> {
        self.sector().map_or_else(|| self.outer_edges(self.system()?.forest.iter()), |sector| sector.gauge_edges(false))
    }

    /// [`Self::gauge_edges`] and b₁ further edges, ascending. The only field without curl that vanishes on them and on
    /// Γ is zero, so a curl-curl matrix without them is regular; and every curl has a potential that vanishes there.
    pub fn full_gauge(&self) -> Result<Vec<Edge>> {
        self.sector().map_or_else(|| self.outer_edges(self.system()?.full_gauge()?), |sector| sector.gauge_edges(true))
    }

    pub(super) fn outer_edges(&self, edges: impl Iterator<Item = u32>) -> Result<Vec<Edge>> {
        self.domain.require(Service::GAUGES)?;
        self.check_conforming()?;
        let mut edges =
            memory::collect(edges.flat_map(|edge| self.complex().edge_ids.outers(edge)).map(|edge| Edge(edge.id())))?;
        edges.sort_unstable();
        Ok(edges)
    }

    pub(super) fn potentials(&self, run: &Run) -> Result<&Potentials> {
        self.check_conforming()?;
        memory::cached(&self.potentials, || Ok(Potentials::new(self.system_in(run)?, &self.bases)))
    }
}
