//! Pinches: the edges and vertices where the boundary is no manifold.

use super::Complex;
use crate::algebra::chain::NONE;
use crate::algebra::rows::Rows;
use crate::algebra::sets::Sets;
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};

impl Complex {
    /// The name of an edge or vertex where the complex is no manifold with boundary, if there is one.
    /// A vertex also counts where the boundary round it passes in and out of `marked` faces more than once.
    pub fn pinch(&self, marked: impl Fn(u32) -> bool) -> Result<Option<String>> {
        // Each side of a boundary face stands for the corner at its tail, as the outward face runs.
        let mut sides = Vec::new();
        let mut next = Vec::new();
        for face in self.boundary_faces() {
            let (edges, first) = (self.face_edges.row(face.id()), sides.len());
            let step = if face.negative() { edges.len() - 1 } else { 1 };
            sides.try_extend(edges.iter().map(|edge| (edge.flipped(face.negative()), marked(face.id()))))?;
            next.try_extend((0..edges.len()).map(|k| (first + (k + step) % edges.len()) as u32))?;
        }
        let at_edge = Rows::<u32>::group(self.n_edges(), || sides.iter().map(|side| side.0.id()).zip(0..))?;
        let (mut fans, mut changes) = (Sets::new(sides.len())?, memory::zeros::<u32>(self.n_vertices())?);
        for (edge, along) in (0..).zip(at_edge.iter()) {
            match *along {
                [] => {}
                [a, b] => {
                    fans.join(a, next[b as usize]);
                    fans.join(b, next[a as usize]);
                    let change = u32::from(sides[a as usize].1 != sides[b as usize].1);
                    self.edges[edge as usize].iter().for_each(|&v| changes[v as usize] += change);
                }
                _ => return Ok(Some(self.edge_name(edge))),
            }
        }
        let mut fan_at = memory::filled(self.n_vertices(), NONE)?;
        for (corner, &(edge, _)) in (0..).zip(&sides) {
            let (v, fan) = (self.tail(edge), fans.find(corner));
            let known = std::mem::replace(&mut fan_at[v as usize], fan);
            if (known != NONE && known != fan) || changes[v as usize] > 2 {
                return Ok(Some(self.vertex_name(v)));
            }
        }
        self.inner_pinch(&fan_at)
    }

    /// Finds a vertex whose link is neither a disc nor a sphere by its Euler number. Cells that fit into space
    /// have none once the boundary is a manifold, but the caller's arrays need not fit.
    fn inner_pinch(&self, fan_at: &[u32]) -> Result<Option<String>> {
        let mut euler = memory::zeros::<i32>(self.n_vertices())?;
        self.edges.as_flattened().iter().chain(&self.cell_vertices.items).for_each(|&v| euler[v as usize] += 1);
        self.face_edges.items.iter().for_each(|&edge| euler[self.tail(edge) as usize] -= 1);
        let odd = (0..self.n_vertices()).find(|&v| euler[v] != if fan_at[v] == NONE { 2 } else { 1 });
        Ok(odd.map(|v| self.vertex_name(v as u32)))
    }
}
