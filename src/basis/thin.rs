//! From a thick cut to the cut of faces in the same class.
//!
//! Give each cell and each face one of its vertices. A step across a face then stands for the path from the first
//! cell's vertex through the face's to the second cell's, and the cut's coefficient is the thick cut's sum along it.

use super::jumps::Crossings;
use crate::algebra::sparse::{self, Sparse};
use crate::domain::Domain;
use crate::runtime::error::Result;
use crate::runtime::memory::Grow;
use crate::runtime::run::Run;

pub(super) fn thin_all(domain: &Domain, thick_cuts: &[Sparse], run: &Run) -> Result<Vec<Sparse>> {
    let (complex, crossings) = (domain.complex(), Crossings::new(domain, thick_cuts)?);
    run.map(thick_cuts.iter(), |thick_cut| {
        let mut terms = Sparse::new();
        crossings.for_each_cell(thick_cut, |cell, levels| {
            let faces = complex.cell_faces.row(cell).iter();
            let level_of = |face: u32| {
                let vertex = complex.face_vertices(face).min();
                levels.iter().find(|corner| Some(corner.0) == vertex).map_or(0, |corner| corner.1)
            };
            // Starting from Γ keeps the cut off it.
            let on_gamma = faces.clone().find(|face| domain.gamma.faces.has(face.id())).map(|face| level_of(face.id()));
            let own = on_gamma.or(levels.iter().min().map(|corner| corner.1)).unwrap_or_default();
            for face in faces.filter(|face| !domain.is_wall(face.id())) {
                let sum = sparse::add_product(level_of(face.id()), -1, own)?;
                terms.try_extend((sum != 0).then(|| (face.id(), face.sign() * sum)))?;
            }
            Ok(())
        })?;
        sparse::tidy(terms)
    })
}
