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
    /// Three corners. A mesh of triangles and quadrilaterals is 2D: its cells are its faces.
    Triangle,
    /// Four corners, in order round it.
    Quadrilateral,
}

impl Shape {
    /// The number of corners.
    pub fn corners(self) -> usize {
        match self {
            Self::Triangle => 3,
            Self::Tetrahedron | Self::Quadrilateral => 4,
            Self::Hexahedron => 8,
            Self::Prism => 6,
            Self::Pyramid => 5,
        }
    }

    /// 2 for the triangle and the quadrilateral, else 3.
    pub fn dimension(self) -> u32 {
        if matches!(self, Self::Triangle | Self::Quadrilateral) { 2 } else { 3 }
    }

    /// The 2D shape with three or four corners.
    pub(crate) fn polygon(corners: usize) -> Self {
        if corners == 3 { Self::Triangle } else { Self::Quadrilateral }
    }

    /// The corners of each edge in Gmsh's order, as `Mesh::cell_edges` gives them.
    #[rustfmt::skip]
    pub fn edges(self) -> &'static [[u8; 2]] {
        match self {
            Self::Tetrahedron => &[[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]],
            Self::Hexahedron =>
                &[[0, 1], [0, 3], [0, 4], [1, 2], [1, 5], [2, 3], [2, 6], [3, 7], [4, 5], [4, 7], [5, 6], [6, 7]],
            Self::Prism => &[[0, 1], [0, 2], [0, 3], [1, 2], [1, 4], [2, 5], [3, 4], [3, 5], [4, 5]],
            Self::Pyramid => &[[0, 1], [0, 3], [0, 4], [1, 2], [1, 4], [2, 3], [2, 4], [3, 4]],
            Self::Triangle => &[[0, 1], [0, 2], [1, 2]],
            Self::Quadrilateral => &[[0, 1], [0, 3], [1, 2], [2, 3]],
        }
    }

    /// The corners of each face in Gmsh's order, as `Mesh::cell_faces` gives them. They run anticlockwise as seen
    /// from outside a positive cell.
    pub const fn faces(self) -> &'static [&'static [u8]] {
        match self {
            Self::Tetrahedron => &[&[1, 2, 3], &[0, 3, 2], &[0, 1, 3], &[0, 2, 1]],
            Self::Hexahedron => {
                &[&[0, 3, 2, 1], &[0, 1, 5, 4], &[0, 4, 7, 3], &[1, 2, 6, 5], &[2, 3, 7, 6], &[4, 5, 6, 7]]
            }
            Self::Prism => &[&[0, 2, 1], &[3, 4, 5], &[0, 1, 4, 3], &[0, 3, 5, 2], &[1, 2, 5, 4]],
            Self::Pyramid => &[&[0, 1, 4], &[0, 4, 3], &[1, 2, 4], &[2, 3, 4], &[0, 3, 2, 1]],
            Self::Triangle => &[&[0, 1, 2]],
            Self::Quadrilateral => &[&[0, 1, 2, 3]],
        }
    }

    /// For each corner of a solid, the faces that meet there: three, or four at a pyramid's apex.
    #[inline(always)]
    pub(crate) fn angles(self, corner: usize) -> &'static [Angle] {
        static TABLES: [[([Angle; 4], usize); 8]; 4] =
            [angles(Shape::Tetrahedron), angles(Shape::Hexahedron), angles(Shape::Prism), angles(Shape::Pyramid)];
        let (angles, count) = &TABLES[self as usize][corner];
        &angles[..*count]
    }
}

/// A face as seen from one of its corners. Each edge at the corner leads to `next` in exactly one of its angles.
#[derive(Clone, Copy)]
pub(crate) struct Angle {
    /// The place of the face in [`Shape::faces`].
    pub face: u8,
    /// The corners that follow round the face. In a triangle `opposite` equals `previous`.
    pub next: u8,
    pub opposite: u8,
    pub previous: u8,
}

const fn angles(shape: Shape) -> [([Angle; 4], usize); 8] {
    let mut table = [([Angle { face: 0, next: 0, opposite: 0, previous: 0 }; 4], 0); 8];
    let mut i = 0;
    while i < 4 * shape.faces().len() {
        let face = shape.faces()[i / 4];
        let k = i % 4;
        if k < face.len() {
            let n = face.len();
            let (angles, count) = &mut table[face[k] as usize];
            let next = face[(k + 1) % n];
            let opposite = face[(k + 2) % n];
            let previous = face[(k + n - 1) % n];
            angles[*count] = Angle { face: (i / 4) as u8, next, opposite, previous };
            *count += 1;
        }
        i += 1;
    }
    table
}
