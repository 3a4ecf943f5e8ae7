//! From a thick cut to the cut of faces in the same class.
//!
//! Give each cell and each face one of its vertices. A step across a face then stands for the path from the first
//! cell's vertex through the face's to the second cell's, and the cut's coefficient is the thick cut's sum along it.

use super::Domain;
use crate::algebra::chain::Signed;
use crate::algebra::rows::Rows;
use crate::algebra::sparse::{self, Sparse};
use crate::mesh::Complex;
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::Run;

/// `vertex_of` gives the vertex of each face that a cut may have.
pub(crate) fn thin_through(
    domain: &Domain,
    thick_cuts: &[Sparse],
    vertex_of: impl Fn(u32) -> Option<u32> + Sync,
    run: &Run,
) -> Result<Vec<Sparse>> {
    let complex = domain.complex();
    let crossings = Crossings::new(domain, thick_cuts)?;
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

/// Finds the cells that some thick cuts pass through.
pub(crate) struct Crossings<'a> {
    complex: &'a Complex,
    /// The faces round the thick cuts' edges.
    edge_faces: Rows<Signed>,
}

impl<'a> Crossings<'a> {
    pub fn new(domain: &'a Domain, thick_cuts: &[Sparse]) -> Result<Self> {
        let complex = domain.complex();
        Ok(Self { complex, edge_faces: complex.face_edges.transposed_at(complex.n_edges(), thick_cuts)? })
    }

    /// Visits each cell with an edge of the thick cut. `visit` gets for each corner the sum of the thick cut on the way
    /// there from the first.
    pub fn for_each_cell(&self, thick_cut: &Sparse, mut visit: impl FnMut(u32, &[i64]) -> Result<()>) -> Result<()> {
        let complex = self.complex;
        // Round an edge, each cell lies behind one face as the edge turns.
        let faces =
            thick_cut.iter().flat_map(|&(edge, k)| self.edge_faces.row(edge).iter().map(move |&face| (face, edge, k)));
        let crossed = faces.map(|(face, edge, k)| (complex.across(face), edge, k));
        let mut crossed = memory::collect(crossed.filter(|entry| (entry.0 as usize) < complex.n_cells()))?;
        crossed.sort_unstable_by_key(|entry| entry.0);
        for edges in crossed.chunk_by(|a, b| a.0 == b.0) {
            let cell = edges[0].0;
            let corners = complex.cell_vertices.row(edges[0].0).len();
            let sides = complex.cell_sides(cell);
            let mut sums = [0; 8];
            let mut known = 1u32;
            while known.count_ones() < corners as u32 {
                for &(edge, [tail, head]) in &sides {
                    if (known >> tail ^ known >> head) & 1 == 1 {
                        let (from, to, sign) = if known >> tail & 1 == 1 { (tail, head, 1) } else { (head, tail, -1) };
                        let value = edges.iter().find(|entry| entry.1 == edge).map_or(0, |entry| entry.2);
                        sums[usize::from(to)] = sparse::add_product(sums[usize::from(from)], sign, value)?;
                        known |= 1 << to;
                    }
                }
            }
            visit(cell, &sums[..corners])?;
        }
        Ok(())
    }
}
