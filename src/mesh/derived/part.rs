//! The complex of a domain: some of a mesh's cells and faces, glued along its periodic faces.

use super::subset::Subset;
use crate::algebra::chain::{NONE, Signed};
use crate::algebra::rows::Rows;
use crate::mesh::Complex;
use crate::mesh::complex::MovedCell;
use crate::mesh::complex::padded;
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow, Map};

/// Two boundary faces that become one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Seam {
    pub faces: [u32; 2],
    /// The place in the second face of the first one's first vertex.
    pub start: u8,
    /// True if the two run round in opposite ways.
    pub reversed: bool,
}

impl Seam {
    /// The same seam from its other face, which has `n` vertices.
    pub fn swapped(self, n: usize) -> Self {
        let start = if self.reversed { self.start } else { (n as u8 - self.start) % n as u8 };
        Self { faces: [self.faces[1], self.faces[0]], start, ..self }
    }

    /// The place in the second face of vertex `k` of the first, of `n`.
    pub fn place(&self, k: usize, n: usize) -> usize {
        (usize::from(self.start) + if self.reversed { n - k } else { k }) % n
    }
}

/// The faces, edges and vertices that gluing identifies. Each row is a class, whose members are signed so that they
/// point the same way.
pub(crate) struct Gluing {
    pub seams: Vec<Seam>,
    pub edges: Rows<Signed>,
    pub vertices: Rows<Signed>,
}

impl Complex {
    /// The complex of the chosen cells and some further faces. It keeps the inner order, the corners and slots of each
    /// cell, and the caller's numbering.
    pub fn part(&self, chosen: &[bool], more_faces: &[u32], gluing: &Gluing) -> Result<Self> {
        let cells = Subset::new(chosen)?;
        let mut spanned = cells.spanned(self.n_faces(), &self.cell_faces, Signed::index)?;
        more_faces.iter().for_each(|&face| spanned[face as usize] = true);
        let pairs =
            gluing.seams.iter().flat_map(|s| [Signed::new(s.faces[0], false), Signed::new(s.faces[1], s.reversed)]);
        let faces = Subset::merged(spanned, &Rows::uniform(2, memory::collect(pairs)?))?;
        let edges = Subset::merged(faces.spanned(self.n_edges(), &self.face_edges, Signed::index)?, &gluing.edges)?;
        let mut spanned = memory::zeros(self.n_vertices())?;
        edges.kept.iter().flat_map(|&edge| self.edges[edge as usize]).for_each(|v| spanned[v as usize] = true);
        let vertices = Subset::merged(spanned, &gluing.vertices)?;
        let mut part = Self {
            cell_ids: cells.pick(|c| self.cell_ids[c])?,
            edge_ids: self.edge_ids.part(&edges.kept, &edges.merged)?,
            face_ids: self.face_ids.part(&faces.kept, &faces.merged)?,
            edges: edges.pick(|e| self.edges[e].map(|v| vertices.place(v)))?,
            face_edges: faces.rows(&self.face_edges, |edge| edges.signed(edge))?,
            face_cells: faces.pick(|f| self.face_cells[f].map(|c| cells.place(c)))?,
            cell_faces: cells.rows(&self.cell_faces, |face| faces.signed(face))?,
            cell_vertices: cells.rows(&self.cell_vertices, |v| vertices.place(v))?,
            shapes: if self.shapes.is_empty() { Vec::new() } else { cells.pick(|c| self.shapes[c])? },
            ..Self::of_vertices(&self.names, vertices.pick(|v| self.vertex_ids[v])?)
        };
        for &(old, new) in &faces.merged {
            for (side, cell) in self.face_cells[old as usize].map(|c| cells.place(c)).into_iter().enumerate() {
                let place = &mut part.face_cells[new.index()][side ^ usize::from(new.negative())];
                *place = cell.min(*place);
            }
        }
        if !more_faces.is_empty() {
            part.loose = part.face_cells.iter().filter(|&&cells| cells == [NONE; 2]).count();
        }
        if !vertices.merged.is_empty() {
            self.note_moved(&mut part, [&vertices, &faces, &cells], &gluing.seams, !more_faces.is_empty())?;
        }
        Ok(part)
    }

    fn note_moved(
        &self,
        part: &mut Self,
        [vertices, faces, cells]: [&Subset; 3],
        seams: &[Seam],
        has_more_faces: bool,
    ) -> Result<()> {
        let mut is_moved = memory::zeros::<bool>(self.n_vertices())?;
        vertices.merged.iter().for_each(|&(old, _)| is_moved[old as usize] = true);
        let mut seam_of = Map::default();
        for seam in seams.iter().filter(|seam| !faces.keeps(seam.faces[1])) {
            memory::entry(&mut seam_of, seam.faces[1], *seam)?;
        }
        // Only the faces of cells with a moved corner can have one themselves. But if there may be loose faces, all
        // faces are checked.
        let mut is_near = memory::filled(self.n_faces(), has_more_faces)?;
        for (cell, &old) in (0..).zip(&cells.kept) {
            let corners = self.cell_vertices.row(old);
            let own = self.cell_faces.row(old);
            if !corners.iter().any(|&v| is_moved[v as usize]) {
                continue;
            }
            own.iter().for_each(|face| is_near[face.index()] = true);
            let faces = padded(own.iter().enumerate().map(|(slot, face)| {
                let corners = self.face_corners(old, slot);
                let n = self.face_edges.row(face.id()).len();
                seam_of.get(&face.id()).map_or(corners, |seam| padded((0..n).map(|k| corners[seam.place(k, n)])))
            }));
            let ids = padded(corners.iter().map(|&v| self.vertex_ids[v as usize]));
            part.moved.cells.try_push(MovedCell { cell, ids, faces })?;
        }
        for (face, &old) in (0..).zip(&faces.kept).filter(|face| is_near[*face.1 as usize]) {
            if self.face_vertices(old).any(|v| is_moved[v as usize]) {
                part.moved.faces.try_push((face, padded(self.face_corner_ids(old))))?;
            }
        }
        Ok(())
    }
}
