//! The reference cells: their corners, edges and faces.

/// The shape of a cell. A cell of higher order has the shape of its corners.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shape {
    /// Four corners.
    #[default]
    Tetrahedron,
    /// Eight corners: a quadrilateral, then the one opposite in the same order.
    Hexahedron,
    /// Six corners: a triangle, then the one opposite in the same order.
    Prism,
    /// Five corners: the base, then the apex.
    Pyramid,
}

impl Shape {
    /// The number of corners.
    pub fn corners(self) -> usize {
        match self {
            Self::Tetrahedron => 4,
            Self::Hexahedron => 8,
            Self::Prism => 6,
            Self::Pyramid => 5,
        }
    }

    /// The corners of each edge, in the order of `Mesh::cell_edges`.
    #[rustfmt::skip]
    pub fn edges(self) -> &'static [[u8; 2]] {
        match self {
            Self::Tetrahedron => &[[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]],
            Self::Hexahedron =>
                &[[0, 1], [0, 3], [0, 4], [1, 2], [1, 5], [2, 3], [2, 6], [3, 7], [4, 5], [4, 7], [5, 6], [6, 7]],
            Self::Prism => &[[0, 1], [0, 2], [0, 3], [1, 2], [1, 4], [2, 5], [3, 4], [3, 5], [4, 5]],
            Self::Pyramid => &[[0, 1], [0, 3], [0, 4], [1, 2], [1, 4], [2, 3], [2, 4], [3, 4]],
        }
    }

    /// The corners of each face, in the order of `Mesh::cell_faces`. They run anticlockwise as seen from
    /// outside a cell that is positive in Gmsh's order.
    pub fn faces(self) -> &'static [&'static [u8]] {
        match self {
            Self::Tetrahedron => &[&[1, 2, 3], &[0, 3, 2], &[0, 1, 3], &[0, 2, 1]],
            Self::Hexahedron => {
                &[&[0, 3, 2, 1], &[0, 1, 5, 4], &[0, 4, 7, 3], &[1, 2, 6, 5], &[2, 3, 7, 6], &[4, 5, 6, 7]]
            }
            Self::Prism => &[&[0, 2, 1], &[3, 4, 5], &[0, 1, 4, 3], &[0, 3, 5, 2], &[1, 2, 5, 4]],
            Self::Pyramid => &[&[0, 1, 4], &[0, 4, 3], &[1, 2, 4], &[2, 3, 4], &[0, 3, 2, 1]],
        }
    }
}
