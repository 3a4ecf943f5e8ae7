//! From a thick cut to the cut of faces in the same class.
//!
//! Give each cell and each face one of its vertices. A step across a face then stands for the path from the first
//! cell's vertex through the face's to the second cell's, and the cut's coefficient is the thick cut's sum along it.

use super::frame::{Frame, Skeleton};
use crate::algebra::sparse::{self, Pairing, Sparse};
use crate::mesh::Few;
use crate::plan::Smith;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory::{self, Grow};
use crate::tree::{Domain, Marks};

pub(super) fn thin(domain: &Domain, thick_cut: &Sparse) -> Result<Sparse> {
    let (complex, edge_faces) = (domain.complex(), domain.complex().edge_faces()?);
    // Round an edge, each cell lies behind one face as the edge turns.
    let faces = thick_cut.iter().flat_map(|&(edge, k)| edge_faces.row(edge).iter().map(move |&face| (face, edge, k)));
    let crossed = faces.map(|(face, edge, k)| (complex.across(face), edge, k));
    let mut crossed = memory::collect(crossed.filter(|entry| (entry.0 as usize) < complex.n_cells()))?;
    crossed.sort_unstable();
    let mut terms = Sparse::new();
    for edges in crossed.chunk_by(|a, b| a.0 == b.0) {
        let cell = edges[0].0;
        let (corners, faces) = (complex.cell_vertices.row(cell), complex.cell_faces.row(cell));
        let vertex_of = |face: u32| complex.face_vertices(face).min().unwrap_or_default();
        // Starting from Γ keeps the cut off it.
        let on_gamma = faces.iter().find(|face| domain.gamma.faces.has(face.id())).map(|face| vertex_of(face.id()));
        let own = on_gamma.or(corners.iter().copied().min()).unwrap_or_default();
        let mut sums: Few<(u32, i64)> = Few::from_slice(&[(own, 0)]);
        let sum_at =
            |sums: &[(u32, i64)], vertex: u32| sums.iter().find(|known| known.0 == vertex).map(|known| known.1);
        while sums.len() < corners.len() {
            for edge in complex.cell_edges(cell) {
                let [tail, head] = complex.edges[edge as usize];
                let value = edges.iter().find(|entry| entry.1 == edge).map_or(0, |entry| entry.2);
                match (sum_at(&sums, tail), sum_at(&sums, head)) {
                    (Some(sum), None) => sums.push((head, sparse::add_product(sum, 1, value)?)),
                    (None, Some(sum)) => sums.push((tail, sparse::add_product(sum, -1, value)?)),
                    _ => {}
                }
            }
        }
        for face in faces.iter().filter(|face| !domain.is_wall(face.id())) {
            terms.try_extend(
                sum_at(&sums, vertex_of(face.id())).filter(|&sum| sum != 0).map(|sum| (face.id(), face.sign() * sum)),
            )?;
        }
    }
    sparse::tidy(terms)
}

/// The graph of cells and faces, whose cocycles are the cuts.
pub(super) fn dual_skeleton(domain: &Domain) -> Skeleton<'_> {
    Skeleton { graph: domain.dual(), discs: &domain.complex().face_edges, n_discs: domain.complex().n_edges() }
}

/// A basis of the cuts that owes nothing to the thick cuts, and so needs no manifold.
pub(super) fn direct_cuts(domain: &Domain) -> Result<Frame> {
    let complex = domain.complex();
    let walls = complex.boundary_faces().filter(|face| domain.is_wall(face.id()));
    let on_wall =
        Marks::new(complex.n_edges(), walls.flat_map(|face| complex.face_edges.row(face.id())).map(|e| e.id()))?;
    Frame::new(dual_skeleton(domain), |face| !domain.is_wall(face), |edge| on_wall.has(edge))
}

/// On a manifold the thick cuts always give a basis of the cuts. At a pinch a loop can close where no cut
/// crosses it, or slip out of a cut, so there this is checked.
pub(super) fn check_basis(domain: &Domain, cuts: &[Sparse]) -> Result<()> {
    let Some(pinch) = domain.pinch()? else { return Ok(()) };
    let loops = direct_cuts(domain)?.generators;
    let pairing = Pairing::new(&loops)?;
    let form = Smith::new(memory::try_collect(cuts.iter().map(|cut| pairing.with(cut)))?, loops.len())?;
    if cuts.len() != loops.len() || form.rank() != cuts.len() || form.torsion().next().is_some() {
        fail!(
            Unsupported,
            "cuts do not pair with loops here, because the boundary is pinched, for instance at {pinch}: there are \
             {} cuts and {} loops; use thick cuts, or ask for unpaired cuts",
            loops.len(),
            cuts.len(),
        );
    }
    Ok(())
}
