//! What a glued complex remembers of the corners that gluing has moved to another vertex.

use crate::runtime::error::Result;
use crate::runtime::memory;

/// The cells and faces with a corner that gluing has moved. Both lists ascend.
#[derive(Default)]
pub(in crate::mesh) struct Moved {
    pub cells: Vec<MovedCell>,
    /// With the caller's vertices at its corners.
    pub faces: Vec<(u32, [u32; 4])>,
}

#[derive(Clone, Copy)]
pub(in crate::mesh) struct MovedCell {
    pub cell: u32,
    /// The caller's vertices at its corners.
    pub ids: [u32; 8],
    /// [`Complex::face_corners`](crate::mesh::Complex::face_corners) for each slot.
    pub faces: [[u8; 4]; 6],
}

impl Moved {
    pub fn copied(&self) -> Result<Self> {
        Ok(Self { cells: memory::copied(&self.cells)?, faces: memory::copied(&self.faces)? })
    }

    #[inline]
    pub fn cell(&self, cell: u32) -> Option<&MovedCell> {
        self.cells.binary_search_by_key(&cell, |moved| moved.cell).ok().map(|k| &self.cells[k])
    }

    #[inline]
    pub fn face(&self, face: u32) -> Option<[u32; 4]> {
        self.faces.binary_search_by_key(&face, |moved| moved.0).ok().map(|k| self.faces[k].1)
    }
}
