//! From thick cuts to cuts, cell by cell as on one rank. Both cells of a shared face add their step to it.

use super::part::Part;
use super::turns::shrink_faces;
use crate::algebra::sparse::Sparse;
use crate::basis::thin_through;
use crate::runtime::error::Result;
use crate::runtime::run::Run;
use crate::shrink::{Effort, FaceCosts};

/// With `weights`, which are empty if all are 1, the cuts are shrunk.
pub(super) fn thin(part: &Part, thick_cuts: &[Sparse], weights: Option<&[f64]>, run: &Run) -> Result<Vec<Sparse>> {
    let vertex_of = |face: u32| match part.complex().face_vertices(face) {
        vertices if part.shared_faces.has(face) => vertices.min_by_key(|&vertex| part.global(vertex)),
        vertices => vertices.min().filter(|_| !part.is_wall(face)),
    };
    let cuts = part.faces.add(part.team(), &thin_through(part.domain(), thick_cuts, vertex_of, run)?)?;
    let Some(weights) = weights else { return Ok(cuts) };
    let efforts = [if weights.is_empty() { Effort::Once(3.0) } else { Effort::Local }, Effort::Once(2.0)];
    shrink_faces(part, cuts, (FaceCosts::for_cuts(part.domain(), weights), weights), efforts, run)
}
