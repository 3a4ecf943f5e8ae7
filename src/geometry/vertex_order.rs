//! The orders in which hosts list a cell's corners. Inside the library they are in Gmsh's.

use super::Shape;

/// Whose convention lists a cell's corners. It also says which listing is positive, and so fixes the handedness of
/// a mesh without coordinates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum VertexOrder {
    /// Corners run round the first face, anticlockwise as seen from the rest of the cell, and then the same way round
    /// the opposite face. VTK lists cells so from 9.7 on.
    #[default]
    Gmsh,
    /// That of VTK up to 9.6: as Gmsh's, but both triangles of a prism run the other way.
    Vtk,
    /// That of deal.II and DOLFINx: as Gmsh's, but a hexahedron, a quadrilateral and a pyramid's base are listed with x
    /// running fastest, then y, then z.
    Tensor,
    /// That of PETSc's DMPlex: as Gmsh's, but the first face of every solid runs the other way.
    Dmplex,
}

impl VertexOrder {
    pub(crate) const ALL: [Self; 4] = [Self::Gmsh, Self::Vtk, Self::Tensor, Self::Dmplex];

    /// For each corner in Gmsh's order, its place in this one.
    #[inline(always)]
    pub(crate) fn places(self, shape: Shape) -> &'static [u8] {
        match (self, shape) {
            (Self::Tensor, Shape::Hexahedron) => &[0, 1, 3, 2, 4, 5, 7, 6],
            (Self::Tensor, Shape::Quadrilateral) => &[0, 1, 3, 2],
            (Self::Tensor, Shape::Pyramid) => &[0, 1, 3, 2, 4],
            (Self::Dmplex, Shape::Hexahedron) => &[0, 3, 2, 1, 4, 5, 6, 7],
            (Self::Dmplex, Shape::Prism) => &[0, 2, 1, 3, 4, 5],
            _ => &[0, 1, 2, 3, 4, 5, 6, 7][..shape.corners()],
        }
    }

    /// True if a positive cell, taken at [`Self::places`], is the mirror image of Gmsh's.
    pub(crate) fn mirrors(self, shape: Shape) -> bool {
        matches!((self, shape), (Self::Vtk, Shape::Prism) | (Self::Dmplex, Shape::Tetrahedron | Shape::Pyramid))
    }

    /// How a message names it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Gmsh => "the order of Gmsh (HSS_ORDER_GMSH)",
            Self::Vtk => "the order of older VTK (HSS_ORDER_VTK)",
            Self::Tensor => "the order of deal.II and DOLFINx (HSS_ORDER_TENSOR)",
            Self::Dmplex => "the order of DMPlex (HSS_ORDER_DMPLEX)",
        }
    }
}
