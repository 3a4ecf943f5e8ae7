//! Jumps: whole numbers at the corners of cells, whose differences in each cell are a thick cut.

use crate::algebra::chain::{Cell, Signed, Vertex};
use crate::algebra::rows::Rows;
use crate::algebra::sparse::{self, Sparse};
use crate::domain::Domain;
use crate::mesh::Complex;
use crate::runtime::culprit;
use crate::runtime::error::{Result, fail};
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
    /// The vertex at that corner, in the mesh as it was before any sheets opened it.
    pub vertex: Vertex,
    /// Not zero.
    pub value: i32,
}

/// `(cell, corner, jump)`, without zeros.
pub(super) type Levels = Vec<(u32, u8, i64)>;

/// The jumps in the caller's numbering, ascending.
pub(super) fn outer(domain: &Domain, levels: &Levels) -> Result<Vec<Jump>> {
    let complex = domain.complex();
    let mut jumps = memory::try_collect(levels.iter().map(|&(cell, corner, u)| {
        let (vertex, cell) = (complex.corner_id(cell, corner.into()), Cell(complex.cell_ids[cell as usize]));
        let corner = domain.mesh.cell(cell)?.position(|v| v.0 == vertex).unwrap_or_default();
        Ok(Jump { cell, corner, vertex: Vertex(domain.mesh.origin(0, vertex)), value: sparse::narrow(u)? })
    }))?;
    jumps.sort_unstable();
    Ok(jumps)
}

/// In each cell, the least jump is zero.
pub(crate) fn of_thick_cuts(domain: &Domain, thick_cuts: &[Sparse], run: &Run) -> Result<Vec<Vec<Jump>>> {
    if domain.complex().is_flat() && domain.mesh.dimension() == 3 {
        fail!(
            Unsupported,
            "jumps lie at the corners of cells, and {} have none; ask for thick cuts",
            culprit::regions()
        );
    }
    let domain = domain.tiling()?;
    let crossings = Crossings::new(domain, thick_cuts)?;
    run.map(thick_cuts.iter(), |thick_cut| {
        let mut all = Levels::new();
        crossings.for_each_cell(thick_cut, |cell, levels| {
            let least = levels.iter().copied().min().unwrap_or_default();
            let raised = (0..).zip(levels).filter(|corner| *corner.1 != least);
            all.try_extend(raised.map(|(corner, u)| (cell, corner, u.saturating_sub(least))))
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
            let (cell, corners) = (edges[0].0, complex.cell_vertices.row(edges[0].0).len());
            let (sides, mut sums, mut known) = (complex.cell_sides(cell), [0; 8], 1u32);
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
