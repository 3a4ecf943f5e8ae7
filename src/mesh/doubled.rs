//! Two copies of a mesh side by side, on which antiperiodic fields become periodic.

use super::{Mesh, MeshOptions, Names};
use crate::algebra::chain::{Cell, Edge, Face, NONE};
use crate::geometry::{Bounds, Point};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};

impl Mesh {
    /// How far along x the second copy lies from the first.
    pub(crate) fn shift_of_twin(&self) -> f64 {
        let xyz = self.coordinates().unwrap_or_default();
        let used = self.complex().vertex_ids.iter().filter_map(|&v| xyz.get(v as usize).copied());
        2.0 * Bounds::round(used).extent()
    }

    /// Vertex, edge, face or cell i of this mesh has the *twin* i + n, where n is the count of its kind. Messages name
    /// both as i.
    pub(crate) fn doubled(&self) -> Result<Self> {
        let counts = [self.vertex_count(), self.edge_count(), self.face_count(), self.cell_count()].map(|n| n as u32);
        super::check_size(
            2 * self.vertex_count(),
            2 * self.cell_count(),
            2 * self.complex().cell_vertices.items.len(),
        )?;
        let mut cells = Vec::new();
        let mut shapes = Vec::new();
        let mut edges = Vec::new();
        let mut faces = Vec::new();
        for first in [0, counts[0]] {
            for cell in (0..counts[3]).map(Cell) {
                cells.try_extend(self.cell(cell)?.map(|v| first + v.0))?;
                shapes.try_push(self.cell_shape(cell)?)?;
            }
            for edge in (0..counts[1]).map(Edge) {
                edges.try_push(self.edge(edge)?.map(|v| first + v.0))?;
            }
            for face in (0..counts[2]).map(Face).take_while(|_| self.dimension() == 3) {
                faces.try_extend(self.face(face)?.map(|v| first + v.0).chain([NONE]).take(4))?;
            }
        }
        let shift = self.shift_of_twin();
        let both =
            |xyz: &[Point]| memory::collect(xyz.iter().copied().chain(xyz.iter().map(|&[x, y, z]| [x + shift, y, z])));
        let xyz = self.coordinates().map(both).transpose()?;
        let options =
            MeshOptions::new().shapes(&shapes).vertex_order(self.0.order).edges(&edges).threads(self.threads());
        let options = if self.dimension() == 3 { options.faces(&faces).face_width(4) } else { options };
        let mut mesh = Self::new(2 * self.vertex_count(), xyz.as_deref(), &cells, &options)?;
        mesh.0.sole().expect("the mesh is new").complex.names = Names { halves: Some(counts), ..self.names().clone() };
        Ok(mesh)
    }
}
