//! A *body*: the cells of a conductor, on all ranks.
//!
//! Its cross-sections are its cuts, relative to the *terminals* through which current may leave it. So a body is one
//! more domain, with those faces as its Γ.

use super::cuts::thin;
use super::joint::Joint;
use super::mesh::DistributedMesh;
use super::part::Part;
use super::shared::Shared;
use super::turns::shrink_edges;
use crate::algebra::chain::Face;
use crate::algebra::sparse::Sparse;
use crate::algebra::spread::Spread;
use crate::conductor::Unit;
use crate::geometry::{Point, area_vector, difference, length, mean};
use crate::network;
use crate::runtime::error::Result;
use crate::runtime::memory;
use crate::runtime::run::Run;
use crate::tree::TreeOptions;

/// What is left of the power of a voltage is only the error of the iteration if it is less than this share.
const NO_CURRENT: f64 = 1e-12;

pub(super) struct Body(pub Part);

impl Body {
    /// `chosen` is by inner cell of the local mesh. `is_terminal` is asked for each face of the body's surface, by the
    /// caller's index.
    pub fn new(mesh: &DistributedMesh, chosen: &[bool], is_terminal: impl Fn(u32) -> bool, run: &Run) -> Result<Self> {
        let options = TreeOptions::new().threads(run.threads);
        let closed = Part::new(mesh, chosen, &[], &options)?;
        let surface = closed.complex().boundary_faces().filter(|face| closed.is_wall(face.id()));
        let surface = surface.map(|face| closed.complex().face_ids.outer(face.id()).id());
        let terminals = memory::collect(surface.filter(|&face| is_terminal(face)).map(Face))?;
        let is_open = mesh.team().any(!terminals.is_empty())?;
        Ok(Self(if is_open { Part::new(mesh, chosen, &terminals, &options)? } else { closed }))
    }

    pub fn is_terminal(&self, face: u32) -> bool {
        self.0.domain().gamma.faces.has(face)
    }

    pub fn faces(&self) -> Result<Shared<'_>> {
        Shared::new(self.0.team(), &self.0.faces, self.0.complex().n_faces())
    }

    /// A basis of the sections, on the inner faces. With `small`, they are made small.
    pub fn sections(&self, small: bool, run: &Run) -> Result<Vec<Sparse>> {
        let (part, joint) = (&self.0, Joint::new(&self.0, run)?);
        let thick_cuts = joint.pull_back(part.team(), joint.hierarchy.frame()?, small, run)?;
        let thick_cuts = if small { shrink_edges(part, thick_cuts, run)? } else { thick_cuts };
        thin(part, &thick_cuts, small.then_some(&[]), run)
    }

    /// The unit current that a voltage across a section drives, free of sources to rounding; nothing if none flows.
    /// It may leave through the terminals that are `open`.
    pub fn current(
        &self,
        section: &Sparse,
        open: impl Fn(u32) -> bool,
        xyz: &[Point],
        run: &Run,
    ) -> Result<Option<Vec<f64>>> {
        let (part, complex, faces) = (&self.0, self.0.complex(), self.faces()?);
        let (cells, n) = (0..complex.n_cells() as u32, complex.n_faces());
        let unit = Unit::round_all(cells.clone().flat_map(|cell| complex.cell_points(cell, xyz)), &faces)?;
        // Each cell adds the resistance from its centre to the face's. Flat cells must not short the current.
        let mut conductance = memory::zeros::<f64>(n)?;
        for cell in cells {
            let centre = mean(&unit.of(complex.cell_points(cell, xyz)));
            for face in complex.cell_faces.row(cell) {
                let corners = unit.of(complex.face_points(face.id(), xyz));
                conductance[face.index()] +=
                    length(difference(mean(&corners), centre)).max(1e-12) / length(area_vector(&corners)).max(1e-24);
            }
        }
        faces.add_shared(&mut conductance, false)?;
        let conducts = |face: u32| if self.is_terminal(face) { open(face) } else { !part.is_wall(face) };
        (0..).zip(&mut conductance).for_each(|(face, x)| *x = if conducts(face) { x.recip() } else { 0.0 });

        let mut voltage = memory::zeros::<f64>(n)?;
        section.iter().for_each(|&(face, k)| voltage[face as usize] = k as f64);
        let mut flux = memory::collect(conductance.iter().zip(&voltage).map(|(g, v)| g * v))?;
        let most = faces.total(n, |face| flux[face] * voltage[face])?;
        network::balance_with(complex.dual(), &[], &conductance, &mut flux, 0.0, &faces, run)?;
        if faces.total(n, |face| flux[face].powi(2) / conductance[face].max(f64::MIN_POSITIVE))? <= NO_CURRENT * most {
            return Ok(None);
        }
        // The current is a small remainder of the first flux, so it needs a rounding of its own.
        network::balance_with(complex.dual(), &[], &conductance, &mut flux, 0.0, &faces, run)?;
        let total = faces.total(n, |face| flux[face] * voltage[face])?;
        flux.iter_mut().for_each(|flux| *flux /= total);
        Ok(Some(flux))
    }
}
