//! The sides of a face, and the errors for a face with too many.

use super::order::Ordered;
use crate::algebra::chain::NONE;
use crate::mesh::Names;
use crate::runtime::error::{Error, error};

/// A face as one of its cells sees it.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Side(u32);

impl Side {
    pub const NONE: Self = Self(NONE);

    pub fn new(cell: u32, slot: usize, reversed: bool) -> Self {
        Self(cell << 4 | (slot as u32) << 1 | u32::from(reversed))
    }

    pub fn cell(self) -> u32 {
        self.0 >> 4
    }

    /// The place among the faces of the cell's shape.
    pub fn slot(self) -> usize {
        (self.0 >> 1 & 7) as usize
    }

    /// True if the shape runs round the face against the face's own direction.
    pub fn reversed(self) -> bool {
        self.0 & 1 == 1
    }
}

impl Ordered {
    /// The error for two cells with the same corners, if these are such.
    pub fn twins(&self, a: u32, b: u32, names: &Names) -> Option<Error> {
        let first = self.cell_vertices.row(a);
        let second = self.cell_vertices.row(b);
        let a = self.cell_ids[a as usize];
        let b = self.cell_ids[b as usize];
        (first.len() == second.len() && first.iter().all(|v| second.contains(v)))
            .then(|| error!(Mesh, "{} is the same cell as {}", names.cell(a.max(b)), names.cell(a.min(b))))
    }

    #[cold]
    pub fn crowded(&self, sides: [Side; 3], names: &Names) -> Error {
        let [a, b, c] = sides.map(Side::cell);
        [(a, b), (a, c), (b, c)].into_iter().find_map(|(x, y)| self.twins(x, y, names)).unwrap_or_else(|| {
            let face = self.shape(a).faces()[sides[0].slot()].iter();
            let face = names.vertices(face.map(|&k| self.vertex_ids[self.cell_vertices.row(a)[k as usize] as usize]));
            let [a, b, c] = [a, b, c].map(|cell| names.cell(self.cell_ids[cell as usize]));
            error!(Mesh, "a face ({face}) lies in three cells: {a}, {b} and {c}")
        })
    }
}
