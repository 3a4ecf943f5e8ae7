//! Jumps: whole numbers at the corners of cells, whose differences in each cell are a thick cut.

use crate::algebra::chain::{Cell, Vertex};
use crate::algebra::sparse::{self, Sparse};
use crate::domain::{Crossings, Domain};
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
        let vertex = complex.corner_id(cell, corner.into());
        let cell = Cell(complex.cell_ids[cell as usize]);
        let corner = domain.mesh.cell(cell)?.position(|v| v.0 == vertex).unwrap_or_default();
        Ok(Jump { cell, corner, vertex: Vertex(domain.mesh.origin(0, vertex)), value: sparse::narrow(u)? })
    }))?;
    jumps.sort_unstable();
    Ok(jumps)
}

/// In each cell, the least jump is zero.
pub(super) fn of_thick_cuts(domain: &Domain, thick_cuts: &[Sparse], run: &Run) -> Result<Vec<Vec<Jump>>> {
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
