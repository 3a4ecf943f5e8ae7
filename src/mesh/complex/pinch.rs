//! Pinches: the edges and vertices where the boundary is no manifold.

use crate::algebra::chain::NONE;
use crate::algebra::sets::Sets;
use crate::geometry::Shape;
use crate::mesh::Complex;
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};

impl Complex {
    /// The name of an edge or vertex where the complex is no manifold with boundary, if there is one.
    /// A vertex also counts where the boundary round it passes in and out of `marked` faces more than once.
    pub fn pinch(&self, marked: impl Fn(u32) -> bool) -> Result<Option<String>> {
        if self.is_tiling() {
            return Ok(self.tiling_pinch()?.map(|v| self.vertex_name(v)));
        }
        // The corners of the boundary faces. Each is stored as the edge that leaves it, as the outward face runs.
        let mut corners = Vec::new();
        let mut next = Vec::new();
        for face in self.boundary_faces() {
            let edges = self.face_edges.row(face.id());
            let first = corners.len();
            let is_marked = marked(face.id());
            let step = if face.negative() { edges.len() - 1 } else { 1 };
            corners.try_extend(edges.iter().map(|edge| (edge.flipped(face.negative()), is_marked)))?;
            next.try_extend(
                (step..step + edges.len()).map(|k| (first + if k < edges.len() { k } else { k - edges.len() }) as u32),
            )?;
        }
        // A manifold runs along each edge once in each direction. The corners that meet across edges form fans, and
        // it has one fan round each vertex.
        let mut fans = Sets::new(corners.len())?;
        let mut changes = memory::zeros::<u32>(self.n_vertices())?;
        let mut seen = memory::zeros::<u32>(self.n_edges())?;
        let mut pinched = NONE;
        for (a, &(edge, is_marked)) in (0..).zip(&corners) {
            // For each edge: zero, then one more than the first corner along it, then `NONE` after the second.
            match std::mem::replace(&mut seen[edge.index()], NONE) {
                0 => seen[edge.index()] = a + 1,
                NONE => pinched = pinched.min(edge.id()),
                other => {
                    let b = other as usize - 1;
                    fans.join(a, next[b]);
                    fans.join(b as u32, next[a as usize]);
                    if is_marked != corners[b].1 {
                        self.edges[edge.index()].iter().for_each(|&v| changes[v as usize] += 1);
                    }
                }
            }
        }
        if pinched != NONE {
            return Ok(Some(self.edge_name(pinched)));
        }
        let mut boundary_angles = memory::zeros::<i32>(self.n_vertices())?;
        let mut fan_at = memory::filled(self.n_vertices(), NONE)?;
        for (corner, &(edge, _)) in (0..).zip(&corners) {
            let v = self.tail(edge);
            let fan = fans.find(corner);
            boundary_angles[v as usize] += 1;
            let known = std::mem::replace(&mut fan_at[v as usize], fan);
            if (known != NONE && known != fan) || changes[v as usize] > 2 {
                return Ok(Some(self.vertex_name(v)));
            }
        }
        Ok(self.inner_pinch(boundary_angles, &fan_at).map(|v| self.vertex_name(v)))
    }

    /// Finds a vertex round which the cells form neither a ball nor, on the boundary, half a ball. Cells that fit into
    /// space have none once the boundary is a manifold, but the caller's cells may form a complex that cannot lie in
    /// space.
    ///
    /// At a vertex, edges − faces + cells must be 2, or 1 on the boundary. The faces need no counting: each cell has
    /// three there, or four at an apex, and that counts all faces twice except those on the boundary. `sums` starts as
    /// the number of these, and ends as −2 (edges − faces + cells).
    fn inner_pinch(&self, mut sums: Vec<i32>, fan_at: &[u32]) -> Option<u32> {
        self.edges.as_flattened().iter().for_each(|&v| sums[v as usize] -= 2);
        self.cell_vertices.items.iter().for_each(|&v| sums[v as usize] += 1);
        for (cell, _) in (0..).zip(&self.shapes).filter(|cell| *cell.1 == Shape::Pyramid) {
            sums[self.cell_vertices.row(cell)[4] as usize] += 1;
        }
        (0..)
            .zip(sums.iter().zip(fan_at))
            .find(|&(_, (&sum, &fan))| sum != if fan == NONE { -4 } else { -2 })
            .map(|odd| odd.0)
    }
}
