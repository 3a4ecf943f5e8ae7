//! Glues a mesh that sheets have opened, so that it is the same complex wherever the seam lies.
//!
//! Inside a mesh, a vertex or edge of a sheet has one copy for each set of the domain's cells that are joined through
//! faces round it. Another edge has one copy for each pair of ends. The same rules must hold across a seam.

use super::choice::Selection;
use super::seams::{Seams, glue, paired_edges, paired_ends};
use super::sheets::Sheets;
use crate::algebra::chain::Signed;
use crate::algebra::sets::{Marks, Sets};
use crate::mesh::{Gluing, Mesh, Seam};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};

pub(super) fn gluing(mesh: &Mesh, selection: &Selection, sheets: &Sheets, seams: &Seams) -> Result<Gluing> {
    let complex = mesh.complex();
    let periods = seams.gluing(mesh.original().complex())?;
    let is_inside = |seam: &Seam| seam.faces.iter().all(|&face| selection.has(complex.cell_of(face)));
    let is_sheet = |seam: &Seam| sheets.slit.binary_search(&seam.faces[0]).is_ok();
    let cells = (0..complex.n_cells() as u32).filter(|&cell| selection.has(cell));
    let used_vertices = cells.clone().flat_map(|cell| complex.cell_vertices.row(cell)).copied();
    let used_vertices = Marks::new(complex.n_vertices(), used_vertices)?;
    let used_edges = Marks::new(complex.n_edges(), cells.flat_map(|cell| complex.cell_edges(cell)))?;

    let joining = seams.faces.iter().filter(|seam| is_inside(seam) && !is_sheet(seam));
    let mut edges = memory::collect(joining.flat_map(|seam| paired_edges(complex, seam)))?;
    let mut vertices = memory::collect(edges.iter().flat_map(|&pair| paired_ends(complex, pair)))?;
    for class in periods.vertices.iter() {
        vertices.try_extend(pairs_within(class, sheets.vertices.has(class[0].id()), &used_vertices))?;
    }

    let mut ends = Sets::new(complex.n_vertices())?;
    vertices.iter().for_each(|[one, other]| _ = ends.join(one.id(), other.id()));
    // An edge that only ends on the seam may have copies too, whose ends the other side joins again.
    let periodic = Marks::new(complex.n_edges(), periods.edges.items.iter().map(|edge| edge.id()))?;
    let split = mesh.origins(1).iter().filter_map(|&edge| complex.edge_ids.inner(edge));
    let split = Marks::new(complex.n_edges(), split.map(Signed::id).filter(|&edge| !periodic.has(edge)))?;
    let split = memory::collect(split.iter().map(|edge| Signed::new(edge, false)))?;
    for class in periods.edges.iter().chain(split.chunks(1)) {
        let copies = class.iter().flat_map(|&edge| mesh.with_copies(1, edge));
        let with_ends = |edge: Signed| ([edge, edge.flipped(true)].map(|way| ends.find(complex.tail(way))), edge);
        let mut copies = memory::collect(copies.map(with_ends).enumerate())?;
        copies.sort_unstable_by_key(|&(place, (ends, _))| (ends, place));
        for alike in copies.chunk_by(|a, b| a.1.0 == b.1.0) {
            let alike = memory::collect(alike.iter().map(|copy| copy.1.1))?;
            edges.try_extend(pairs_within(&alike, sheets.edges.has(class[0].id()), &used_edges))?;
        }
    }

    let mut joined = Sets::new(complex.n_edges())?;
    edges.iter().for_each(|[one, other]| _ = joined.join(one.id(), other.id()));
    let mut fits =
        |seam: &Seam| paired_edges(complex, seam).iter().all(|[a, b]| joined.find(a.id()) == joined.find(b.id()));
    let faces = memory::collect(seams.faces.iter().copied().filter(|seam| !is_sheet(seam) && fits(seam)))?;
    glue(complex, faces, &edges, &vertices)
}

/// The pairs that join the members of a class. On a sheet, copies may be joined only through the domain's cells. So
/// there it pairs only the members that none of those cells has `used`, which then get their partner's values.
fn pairs_within(class: &[Signed], is_on_sheet: bool, used: &Marks) -> impl Iterator<Item = [Signed; 2]> {
    let first = class.iter().copied().find(|member| used.has(member.id()) || !is_on_sheet).unwrap_or(class[0]);
    let others = class.iter().filter(move |&&member| member != first && !(is_on_sheet && used.has(member.id())));
    others.map(move |&member| [first, member])
}
