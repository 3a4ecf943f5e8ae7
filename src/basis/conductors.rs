//! The loops round a meshed conductor: the rims of its own cuts.

use super::frame::{Frame, Skeleton};
use crate::algebra::sparse::{self, Sparse};
use crate::runtime::error::{Result, fail};
use crate::runtime::memory::Grow;
use crate::tree::{Domain, Marks};

/// Cycles of the domain that bound cross-sections of the cells with this tag, and between them bound all.
/// A cross-section may end on the domain and on Γ, but not on the conductor's other boundary, such as a terminal.
pub(super) fn rims(domain: &Domain, tag: i32) -> Result<Vec<Sparse>> {
    let (whole, air) = (domain.mesh.complex(), domain.complex());
    let conductor = whole.part(&domain.mesh.tagged(&[tag])?)?;
    let face_in_air = |face: u32| air.face_ids.inner(conductor.face_ids.outer(face).id());
    let edge_in_air = |edge: u32| {
        let outer = conductor.edge_ids.outer(edge);
        air.edge_ids.inner(outer.id()).map(|inner| inner.flipped(outer.negative()))
    };
    for (cell, faces) in (0..).zip(conductor.cell_faces.iter()) {
        let cells = face_in_air(faces[0].id()).map_or([u32::MAX; 2], |face| air.face_cells[face.index()]);
        if cells.iter().any(|&c| air.cell_ids.get(c as usize) == Some(&conductor.cell_ids[cell as usize])) {
            fail!(Argument, "conductor {tag} overlaps the tree's regions in {}", conductor.cell_name(cell));
        }
    }
    let on_gamma =
        domain.gamma.elsewhere.iter().filter_map(|&face| conductor.face_ids.inner(whole.face_ids.outer(face).id()));
    let gamma_faces = Marks::new(conductor.n_faces(), on_gamma.map(|face| face.id()))?;
    let edges = gamma_faces.iter().flat_map(|face| conductor.face_edges.row(face)).map(|edge| edge.id());
    let gamma_edges = Marks::new(conductor.n_edges(), edges)?;

    let skeleton = Skeleton { graph: conductor.dual(), discs: &conductor.face_edges, n_discs: conductor.n_edges() };
    let usable = |face| face_in_air(face).is_none() && !gamma_faces.has(face);
    let sections = Frame::new(skeleton, usable, |edge| edge_in_air(edge).is_some() || gamma_edges.has(edge))?;
    let mut rims = Vec::new();
    for section in &sections.cocycles {
        let in_air = conductor
            .rim(section)?
            .into_iter()
            .filter_map(|(edge, k)| edge_in_air(edge).map(|e| (e.id(), e.sign() * k)));
        let rim = sparse::gather(in_air.filter(|term| !domain.gamma.edges.has(term.0)))?;
        // Where Γ covers a face of the conductor but none of the domain beside it, a rim ends in the open.
        if air.ends(&rim)?.iter().all(|end| domain.gamma.vertices.has(end.0)) {
            rims.try_push(rim)?;
        }
    }
    Ok(rims)
}
