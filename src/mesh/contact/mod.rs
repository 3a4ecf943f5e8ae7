//! Where cells touch without being joined, as the coordinates tell it.
//!
//! Such cells meet in the boundary. A quick survey of the boundary runs for every tree, and only what it finds
//! suspect is looked at closely. A *facet* is a boundary face, or in 2D an edge with one cell.

mod diagnose;
mod folds;
mod merged;
mod misfits;
mod pieces;
mod space;
mod survey;

pub use diagnose::Defect;
pub(crate) use misfits::{Flaw, Misfit};
pub(crate) use pieces::Intrusion;
pub(crate) use space::{Facet, Space};

use super::Mesh;
use crate::algebra::sets::Marks;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;
use std::sync::OnceLock;

/// What the survey of a mesh has found, in its inner numbering.
#[derive(Default)]
pub(crate) struct Contacts {
    pub misfits: Vec<Misfit>,
    pub intrusions: Vec<Intrusion>,
    /// False if [`Mesh::diagnose`] is not worth its time.
    pub may_touch: bool,
    /// True if the host may have merged periodic vertices, whatever the `top` says.
    may_be_merged: bool,
    /// The height of the highest facet.
    top: f64,
    shapeless: OnceLock<Marks>,
}

impl Mesh {
    /// The mesh as it was given, in space; nothing without coordinates.
    pub(crate) fn space(&self) -> Option<Space<'_>> {
        let mesh = self.original();
        Some(Space { complex: mesh.complex(), xyz: mesh.coordinates()?, pieces: mesh.0.pieces })
    }

    /// The contacts of the mesh as it was given. Without coordinates there are none.
    pub(crate) fn contacts(&self) -> Result<&Contacts> {
        memory::cached(&self.original().0.contacts, || {
            let Some(space) = self.space() else { return Ok(Contacts::default()) };
            let survey = survey::survey(space)?;
            let folds = folds::find(space, &survey.sharp)?;
            let misfits = misfits::find(space, &folds.folds)?;
            let intrusions = pieces::intrusions(space, &survey.vertices)?;
            Ok(Contacts {
                may_touch: survey.has_twins || !intrusions.is_empty() || folds.folds.iter().any(|fold| fold.touches),
                may_be_merged: folds.has_doubled || space.complex.is_flat(),
                top: survey.top,
                misfits,
                intrusions,
                shapeless: OnceLock::new(),
            })
        })
    }

    /// The caller's cells that reach back across the mesh, because the host has merged periodic vertices.
    pub(crate) fn shapeless_cells(&self) -> Result<&Marks> {
        let contacts = self.contacts()?;
        let Some(space) = self.space() else { return Ok(Marks::none()) };
        memory::cached(&contacts.shapeless, || {
            // Where cells lie side by side in space, the highest vertex is on a facet.
            let mut heights = (0..space.complex.n_vertices() as u32).map(|v| survey::height(space.point(v)));
            match contacts.may_be_merged || heights.any(|height| height > contacts.top) {
                true => merged::shapeless_cells(space),
                false => Ok(Marks::default()),
            }
        })
    }

    /// Fails if one of the caller's cells is [shapeless](Self::shapeless_cells).
    pub(crate) fn check_shapes(&self, mut cells: impl Iterator<Item = u32>) -> Result<()> {
        let shapeless = self.shapeless_cells()?;
        if !shapeless.is_empty()
            && let Some(cell) = cells.find(|&cell| shapeless.has(cell))
        {
            fail!(
                Mesh,
                "{} reaches back across the mesh, as where periodic vertices have been merged, so it has no true shape; \
                 keep the vertices of the two sides apart, and give them as periodic pairs",
                self.names().cell(cell)
            );
        }
        Ok(())
    }
}
