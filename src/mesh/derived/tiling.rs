//! A 2D complex as a *tiling*: a complex whose cells are the triangles and quadrilaterals, and whose faces are the
//! edges.
//!
//! Each face of a tiling runs along its edge and back. So it has the edge's two vertices, and all that walks from cell
//! to cell in 3D works unchanged. A face's normal points to the left of its edge.

use crate::algebra::chain::{NONE, Signed};
use crate::algebra::rows::Rows;
use crate::algebra::sets::Sets;
use crate::geometry::{Point, Shape, area_vector};
use crate::mesh::Complex;
use crate::mesh::complex::MovedCell;
use crate::mesh::complex::padded;
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};

/// An edge which shows that a 2D complex is no oriented manifold.
#[derive(Clone, Copy)]
pub(crate) enum Untiled {
    Joint(u32),
    OneSided(u32),
}

impl Untiled {
    pub fn describe(self, complex: &Complex) -> String {
        match self {
            Self::Joint(edge) => format!("three or more faces meet at {}", complex.edge_name(edge)),
            Self::OneSided(edge) => {
                format!("the surface has only one side, as a walk through {} shows", complex.edge_name(edge))
            }
        }
    }
}

impl Complex {
    /// The tiling of a 2D complex, with the same indices, if that is an oriented manifold along its edges.
    pub fn tiling(&self, xyz: Option<&[Point]>) -> Result<std::result::Result<Self, Untiled>> {
        let flipped = match self.orientation(xyz)? {
            Ok(flipped) => flipped,
            Err(flaw) => return Ok(Err(flaw)),
        };
        let faces = 0..self.n_faces() as u32;
        let mut cell_faces = self.face_edges.copied()?;
        let mut face_cells = memory::filled(self.n_edges(), [NONE; 2])?;
        let mut cell_vertices = Rows::empty(self.face_edges.width(), self.n_faces())?;
        for cell in faces.clone() {
            cell_vertices.push(self.face_vertices(cell))?;
            for edge in cell_faces.row_mut(cell) {
                *edge = edge.flipped(!flipped[cell as usize]);
                face_cells[edge.index()][usize::from(edge.negative())] = cell;
            }
        }
        let there_and_back = (0..2 * self.n_edges() as u32).map(Signed);
        let mut tiling = Self {
            cell_ids: memory::collect(faces.clone().map(|face| self.face_ids.outer(face).id()))?,
            edge_ids: self.edge_ids.copied()?,
            face_ids: self.edge_ids.copied()?,
            edges: memory::copied(&self.edges)?,
            face_edges: Rows::uniform(2, memory::collect(there_and_back)?),
            face_cells,
            cell_faces,
            cell_vertices,
            shapes: memory::collect(self.face_edges.iter().map(|edges| Shape::polygon(edges.len())))?,
            ..Self::of_vertices(&self.names, memory::copied(&self.vertex_ids)?)
        };
        for &(cell, ids) in &self.moved.faces {
            let edges = self.face_edges.row(cell);
            let ends = |k: usize| [k, (k + 1) % edges.len()].map(|k| k as u8);
            let ends = (0..edges.len()).map(|k| if edges[k].negative() { [ends(k)[1], ends(k)[0]] } else { ends(k) });
            let moved = edges
                .iter()
                .zip(ends.clone())
                .map(|(edge, ends)| (edge.id(), padded(ends.map(|k| ids[usize::from(k)]))));
            tiling.moved.faces.try_extend(moved)?;
            tiling.moved.cells.try_push(MovedCell { cell, ids: padded(ids), faces: padded(ends.map(padded)) })?;
        }
        tiling.moved.faces.sort_unstable();
        Ok(Ok(tiling))
    }

    /// For each face, true if it runs against its piece. A piece runs as its first cell is listed, but anticlockwise as
    /// seen from +z if that cell lies level.
    fn orientation(&self, xyz: Option<&[Point]>) -> Result<std::result::Result<Vec<bool>, Untiled>> {
        let mut beside = memory::filled(self.n_edges(), [Signed::NONE; 2])?;
        for (face, edges) in (0..).zip(self.face_edges.iter()) {
            for edge in edges {
                match beside[edge.index()].iter_mut().find(|side| **side == Signed::NONE) {
                    Some(side) => *side = Signed::new(face, edge.negative()),
                    None => return Ok(Err(Untiled::Joint(edge.id()))),
                }
            }
        }
        let mut flipped = memory::zeros::<bool>(self.n_faces())?;
        let mut seen = memory::zeros::<bool>(self.n_faces())?;
        let mut piece = memory::with_capacity(self.n_faces())?;
        for start in 0..self.n_faces() {
            if std::mem::replace(&mut seen[start], true) {
                continue;
            }
            let mut next = 0;
            piece.clear();
            piece.push(start as u32);
            while let Some(&face) = piece.get(next) {
                next += 1;
                for edge in self.face_edges.row(face) {
                    let [a, b] = beside[edge.index()];
                    let other = if a.id() == face { b } else { a };
                    let wanted = flipped[face as usize] ^ (a.negative() == b.negative());
                    if other != Signed::NONE && !std::mem::replace(&mut seen[other.index()], true) {
                        flipped[other.index()] = wanted;
                        piece.push(other.id());
                    } else if other != Signed::NONE && flipped[other.index()] != wanted {
                        return Ok(Err(Untiled::OneSided(edge.id())));
                    }
                }
            }
            let first = piece.iter().copied().min_by_key(|&face| self.face_ids.outer(face)).unwrap_or_default();
            let level = xyz
                .map(|xyz| self.face_points(first, xyz))
                .filter(|points| points.iter().all(|p| p[2] == points[0][2]));
            let against = level.map_or(self.face_ids.outer(first).negative(), |points| area_vector(&points)[2] < 0.0);
            if flipped[first as usize] != against {
                piece.iter().for_each(|&face| flipped[face as usize] ^= true);
            }
        }
        Ok(Ok(flipped))
    }

    /// A vertex round which the cells of a tiling form more than one fan.
    pub(in crate::mesh) fn tiling_pinch(&self) -> Result<Option<u32>> {
        // Each face has two ends, and each corner of a cell joins two of those.
        let mut fans = Sets::new(2 * self.n_faces())?;
        for cell in 0..self.n_cells() as u32 {
            let mut at_corner = [NONE; 4];
            for (slot, face) in self.cell_faces.row(cell).iter().enumerate() {
                for (end, corner) in (2 * face.id()..).zip(&self.face_corners(cell, slot)[..2]) {
                    let other = std::mem::replace(&mut at_corner[usize::from(*corner)], end);
                    fans.join(end, if other == NONE { end } else { other });
                }
            }
        }
        let mut has_fan = memory::zeros::<bool>(self.n_vertices())?;
        let mut firsts =
            (0..).zip(&self.face_edges.items).filter(|&(end, _)| fans.find(end) == end).map(|end| self.tail(*end.1));
        Ok(firsts.find(|&v| std::mem::replace(&mut has_fan[v as usize], true)))
    }
}
