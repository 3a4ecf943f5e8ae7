//! The corners of cells and faces. A *corner* is a place in a cell's row of vertices, and a *slot* one in its row of
//! faces.
//!
//! Gluing merges vertices that lie far apart, and may merge two of one cell. Whatever walks through a cell, or needs to
//! know where it lies in space, must therefore go by corners, through the functions here.

use crate::algebra::chain::Signed;
use crate::geometry::Point;
use crate::mesh::{Complex, Few};

/// Up to `N` items, and zeros after them.
pub(in crate::mesh) fn padded<T: Copy + Default, const N: usize>(items: impl IntoIterator<Item = T>) -> [T; N] {
    let mut row = [T::default(); N];
    row.iter_mut().zip(items).for_each(|(place, item)| *place = item);
    row
}

impl Complex {
    /// For the face in a slot of a cell, the corner at which each of the face's edges starts.
    #[inline]
    pub fn face_corners(&self, cell: u32, slot: usize) -> [u8; 4] {
        if let Some(moved) = self.moved.cell(cell) {
            return moved.faces[slot];
        }
        let vertices = self.cell_vertices.row(cell);
        let face = self.cell_faces.row(cell)[slot];
        padded(self.face_vertices(face.id()).map(|v| vertices.iter().take_while(|&&corner| corner != v).count() as u8))
    }

    /// The slot in which a cell has a face with this sign.
    #[inline]
    pub fn slot(&self, cell: u32, face: Signed) -> usize {
        self.cell_faces.row(cell).iter().take_while(|&&own| own != face).count()
    }

    /// The edges of a cell, each once and with the corners at its tail and its head.
    pub fn cell_sides(&self, cell: u32) -> Few<(u32, [u8; 2])> {
        let mut sides = Few::new();
        for (slot, face) in self.cell_faces.row(cell).iter().enumerate() {
            let edges = self.face_edges.row(face.id());
            let corners = self.face_corners(cell, slot);
            // A closed surface runs along each of its edges once in each direction.
            for (k, edge) in edges.iter().enumerate().filter(|(_, edge)| edge.negative() == face.negative()) {
                let from = corners[k];
                let to = corners[if k + 1 < edges.len() { k + 1 } else { 0 }];
                sides.push((edge.id(), if edge.negative() { [to, from] } else { [from, to] }));
            }
        }
        sides
    }

    /// The caller's vertex at a corner of a cell.
    #[inline]
    pub fn corner_id(&self, cell: u32, corner: usize) -> u32 {
        let unmoved = || self.vertex_ids[self.cell_vertices.row(cell)[corner] as usize];
        self.moved.cell(cell).map_or_else(unmoved, |moved| moved.ids[corner])
    }

    /// Where the corners of a cell lie, given the caller's coordinates.
    pub fn cell_points(&self, cell: u32, xyz: &[Point]) -> impl Iterator<Item = Point> {
        (0..self.cell_vertices.row(cell).len()).map(move |corner| xyz[self.corner_id(cell, corner) as usize])
    }

    /// Where the face in a slot of a cell has the corners at which its edges start, as that cell sees it.
    pub fn side_points(&self, cell: u32, slot: usize, xyz: &[Point]) -> Few<Point> {
        let n = self.face_edges.row(self.cell_faces.row(cell)[slot].id()).len();
        self.face_corners(cell, slot)[..n].iter().map(|&k| xyz[self.corner_id(cell, k.into()) as usize]).collect()
    }

    /// The caller's vertices at which the edges of a face start.
    #[inline]
    pub fn face_corner_ids(&self, face: u32) -> Few<u32> {
        match self.moved.face(face) {
            Some(ids) => Few::from_slice(&ids[..self.face_edges.row(face).len()]),
            None => self.face_vertices(face).map(|v| self.vertex_ids[v as usize]).collect(),
        }
    }

    /// Where those lie, given the caller's coordinates.
    #[inline]
    pub fn face_points(&self, face: u32, xyz: &[Point]) -> Few<Point> {
        self.face_corner_ids(face).iter().map(|&id| xyz[id as usize]).collect()
    }
}
