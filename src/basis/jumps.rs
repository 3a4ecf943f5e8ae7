//! Jumps: whole numbers at the corners of cells, whose differences in each cell are a thick cut.

use crate::algebra::chain::{Cell, Signed, Vertex};
use crate::algebra::rows::Rows;
use crate::algebra::sparse::{self, Sparse};
use crate::domain::Domain;
use crate::mesh::{Complex, Few};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::Run;

/// What a nodal solver adds to the scalar potential at one corner of one cell, per unit of current.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Jump {
    /// The cell.
    pub cell: Cell,
    /// The corner's place among the cell's vertices, as they were listed.
    pub corner: usize,
    /// The vertex at that corner.
    pub vertex: Vertex,
    /// Not zero.
    pub value: i32,
}

/// `(vertex, cell, jump)`, without zeros.
pub(super) type Levels = Vec<(u32, u32, i64)>;

/// The jumps in the caller's numbering, ascending.
pub(super) fn outer(domain: &Domain, levels: &Levels) -> Result<Vec<Jump>> {
    let complex = domain.complex();
    let mut jumps = memory::try_collect(levels.iter().map(|&(vertex, cell, u)| {
        let (cell, vertex) = (Cell(complex.cell_ids[cell as usize]), Vertex(complex.vertex_ids[vertex as usize]));
        let corner = domain.mesh.cell(cell)?.position(|v| v == vertex).unwrap_or_default();
        Ok(Jump { cell, corner, vertex, value: sparse::narrow(u)? })
    }))?;
    jumps.sort_unstable();
    Ok(jumps)
}

/// In each cell, the least jump is zero.
pub(super) fn of_thick_cuts(domain: &Domain, thick_cuts: &[Sparse], run: &Run) -> Result<Vec<Vec<Jump>>> {
    let crossings = Crossings::new(domain, thick_cuts)?;
    run.map(thick_cuts.iter(), |thick_cut| {
        let mut all = Levels::new();
        crossings.for_each_cell(thick_cut, |cell, levels| {
            let least = levels.iter().map(|corner| corner.1).min().unwrap_or_default();
            all.try_extend(
                levels.iter().filter(|corner| corner.1 != least).map(|&(v, u)| (v, cell, u.saturating_sub(least))),
            )
        })?;
        outer(domain, &all)
    })
}

/// Finds the cells that some thick cuts pass through.
pub(super) struct Crossings<'a> {
    complex: &'a Complex,
    /// The faces round the thick cuts' edges.
    edge_faces: Rows<Signed>,
}

impl<'a> Crossings<'a> {
    pub fn new(domain: &'a Domain, thick_cuts: &[Sparse]) -> Result<Self> {
        let complex = domain.complex();
        Ok(Self { complex, edge_faces: complex.face_edges.transposed_at(complex.n_edges(), thick_cuts)? })
    }

    /// Visits each cell with an edge of the thick cut. `visit` gets each of the cell's vertices, with the sum of the
    /// thick cut on the way there from the first.
    pub fn for_each_cell(
        &self,
        thick_cut: &Sparse,
        mut visit: impl FnMut(u32, &[(u32, i64)]) -> Result<()>,
    ) -> Result<()> {
        let complex = self.complex;
        // Round an edge, each cell lies behind one face as the edge turns.
        let faces =
            thick_cut.iter().flat_map(|&(edge, k)| self.edge_faces.row(edge).iter().map(move |&face| (face, edge, k)));
        let crossed = faces.map(|(face, edge, k)| (complex.across(face), edge, k));
        let mut crossed = memory::collect(crossed.filter(|entry| (entry.0 as usize) < complex.n_cells()))?;
        crossed.sort_unstable_by_key(|entry| entry.0);
        for edges in crossed.chunk_by(|a, b| a.0 == b.0) {
            let (cell, corners) = (edges[0].0, complex.cell_vertices.row(edges[0].0));
            let mut sums: Few<(u32, i64)> = Few::from_slice(&[(corners[0], 0)]);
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
            visit(cell, &sums)?;
        }
        Ok(())
    }
}
