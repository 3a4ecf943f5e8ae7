//! Fluxes through the inner faces that leave no source in any cell, and have given sums over some surfaces.
//!
//! The surfaces part the cells into a few *rooms*. One small integer system gives the fluxes through the surfaces'
//! faces, so that each surface has its sum and each room balances. A spanning tree of each room then carries the rest.

use crate::algebra::chain::{NONE, Signed};
use crate::algebra::graph::Forest;
use crate::algebra::sets::Marks;
use crate::algebra::sparse::{self, Sparse};
use crate::mesh::Complex;
use crate::plan::Smith;
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};

pub(super) struct Interior<'a> {
    complex: &'a Complex,
    surfaces: Vec<&'a Sparse>,
    /// The inner faces of the surfaces, ascending.
    doors: Vec<u32>,
    forest: Forest,
    /// For each cell, the place of its room's equation.
    rooms: Vec<u32>,
    /// A row for each door. A column for each surface, and then for each room.
    system: Smith,
}

impl<'a> Interior<'a> {
    pub fn new(complex: &'a Complex, surfaces: Vec<&'a Sparse>) -> Result<Self> {
        let faces = surfaces.iter().flat_map(|surface| surface.iter().map(|term| term.0));
        let is_door = Marks::new(complex.n_faces(), faces.filter(|&face| !complex.is_boundary(face)))?;
        let graph = complex.dual();
        let doors = memory::collect(is_door.iter())?;
        let forest = graph.forest(|face| !complex.is_boundary(face) && !is_door.has(face))?;
        let mut rooms = memory::filled(complex.n_cells(), NONE)?;
        let mut columns = surfaces.len() as u32;
        for &cell in &forest.order {
            // A forest lists one tree after the other.
            columns += u32::from(forest.entry[cell as usize] == Signed::NONE);
            rooms[cell as usize] = columns - 1;
        }
        let sides = |&door: &u32| complex.face_cells[door as usize].map(|cell| rooms[cell as usize]);
        let mut rows =
            memory::try_collect(doors.iter().map(|door| memory::collect(sides(door).into_iter().zip([1, -1]))))?;
        for (column, surface) in (0..).zip(&surfaces) {
            for &(face, k) in surface.iter() {
                doors.binary_search(&face).map_or(Ok(()), |row| rows[row].try_push((column, k)))?;
            }
        }
        let system = Smith::new(memory::try_collect(rows.into_iter().map(sparse::tidy))?, columns as usize)?;
        Ok(Self { complex, surfaces, doors, forest, rooms, system })
    }

    /// Fills in `flux`, which is zero on the inner faces. The first surfaces get the `wanted` sums and the others zero.
    /// Returns the largest miss, which is more than rounding only if there is no solution.
    pub fn fill(&self, wanted: &[f64], flux: &mut [f64]) -> Result<f64> {
        let mut lacking = self.lacking(wanted, flux)?;
        let found = self.system.solve_transposed(&mut lacking)?;
        self.doors.iter().zip(found).for_each(|(&door, value)| flux[door as usize] = value);
        for (entry, cell) in self.forest.steps().rev() {
            let faces = self.complex.cell_faces.row(cell).iter();
            flux[entry.index()] = entry.apply(faces.map(|face| face.apply(flux[face.index()])).sum());
        }
        Ok(super::largest(&self.lacking(wanted, flux)?))
    }

    /// By how much each equation falls short.
    fn lacking(&self, wanted: &[f64], flux: &[f64]) -> Result<Vec<f64>> {
        let mut lacking = memory::zeros::<f64>(self.system.rank() + self.system.free.len())?;
        lacking[..wanted.len()].copy_from_slice(wanted);
        for (lack, surface) in lacking.iter_mut().zip(&self.surfaces) {
            *lack -= surface.iter().map(|&(face, k)| k as f64 * flux[face as usize]).sum::<f64>();
        }
        for (&room, faces) in self.rooms.iter().zip(self.complex.cell_faces.iter()) {
            lacking[room as usize] -= faces.iter().map(|face| face.apply(flux[face.index()])).sum::<f64>();
        }
        Ok(lacking)
    }
}
