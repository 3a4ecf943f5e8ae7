//! From a thick cut to the cut of faces in the same class.
//!
//! Give each cell and each face one of its vertices. A step across a face then stands for the path from the first
//! cell's vertex through the face's to the second cell's, and the cut's coefficient is the thick cut's sum along it.

use super::jumps::Crossings;
use crate::algebra::chain::Signed;
use crate::algebra::sparse::{self, Sparse};
use crate::domain::Domain;
use crate::runtime::error::Result;
use crate::runtime::memory::Grow;
use crate::runtime::run::Run;

pub(super) fn thin_all(domain: &Domain, thick_cuts: &[Sparse], run: &Run) -> Result<Vec<Sparse>> {
    let least = |face: u32| domain.complex().face_vertices(face).min().filter(|_| !domain.is_wall(face));
    thin_through(domain, thick_cuts, least, run)
}

/// `vertex_of` gives the vertex of each face that a cut may have.
pub(crate) fn thin_through(
    domain: &Domain,
    thick_cuts: &[Sparse],
    vertex_of: impl Fn(u32) -> Option<u32> + Sync,
    run: &Run,
) -> Result<Vec<Sparse>> {
    let (complex, crossings) = (domain.complex(), Crossings::new(domain, thick_cuts)?);
    run.map(thick_cuts.iter(), |thick_cut| {
        let mut terms = Sparse::new();
        crossings.for_each_cell(thick_cut, |cell, levels| {
            let faces = complex.cell_faces.row(cell).iter().enumerate();
            let level_of = |(slot, face): (usize, &Signed)| {
                let vertex = vertex_of(face.id())?;
                let place = complex.face_vertices(face.id()).position(|v| v == vertex)?;
                Some(levels[usize::from(complex.face_corners(cell, slot)[place])])
            };
            // Starting from Γ keeps the cut off it.
            let on_gamma = faces.clone().find(|face| domain.gamma.faces.has(face.1.id())).and_then(level_of);
            let lowest = || complex.cell_vertices.row(cell).iter().zip(levels).min().map(|corner| *corner.1);
            let own = on_gamma.or_else(lowest).unwrap_or_default();
            for (face, level) in faces.filter_map(|face| Some((face.1, level_of(face)?))) {
                let sum = sparse::add_product(level, -1, own)?;
                terms.try_extend((sum != 0).then(|| (face.id(), face.sign() * sum)))?;
            }
            Ok(())
        })?;
        sparse::tidy(terms)
    })
}
