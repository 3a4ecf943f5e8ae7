//! Writes the matched faces into the tables of a complex.

use super::index::find_edge;
use super::matching::Found;
use super::order::{Ordered, front};
use super::side::Side;
use crate::algebra::chain::{NONE, Signed};
use crate::algebra::rows::Rows;
use crate::runtime::error::Result;
use crate::runtime::memory;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

pub(super) struct Writer<'a> {
    pub cells: &'a Ordered,
    pub edges: &'a [[u32; 2]],
    /// Each vertex's first edge and face.
    pub first: &'a [[u32; 2]],
    /// For each cell, true if its stored corners are in negative order.
    pub mirrored: &'a [bool],
    /// The rows of `cell_faces`, without their items.
    pub layout: &'a Rows<Signed>,
    /// Those items. Each is written once, by the thread that has its face.
    pub slots: &'a [AtomicU32],
}

impl Writer<'_> {
    /// Fills the parts of `face_edges` and `face_cells` that belong to a range of vertices.
    pub fn write<const N: usize>(
        &self,
        found: &Found<N>,
        mut face_edges: &mut [Signed],
        face_cells: &mut [[u32; 2]],
    ) -> Result<()> {
        let (edges, first, ids) = (self.edges, self.first, &self.cells.vertex_ids[..]);
        let edge = |from, to| find_edge(edges, first, from, to).unwrap_or(Signed::NONE);
        let mut edge_to = memory::zeros::<Signed>(ids.len())?;
        let mut faces = found.faces.iter().zip(face_cells);
        for v in found.vertices.start as u32..found.vertices.end as u32 {
            let (own, next) = (first[v as usize], first[v as usize + 1]);
            for (e, &[tail, head]) in (own[0]..).zip(&edges[own[0] as usize..next[0] as usize]) {
                edge_to[(tail ^ head ^ v) as usize] = Signed::new(e, tail != v);
            }
            for (f, (face, both)) in (own[1]..next[1]).zip(&mut faces) {
                let (b, c, opposite) =
                    (face.vertices[0], face.vertices[1], face.vertices.get(2).copied().unwrap_or(NONE));
                let (out, back) = (edge_to[b as usize], edge_to[c as usize].flipped(true));
                let reversed = if opposite == NONE {
                    let round = [out, edge(b, c), back];
                    put(round, triangle_start(round), &mut face_edges)
                } else {
                    let start = quadrilateral_start([v, b, opposite, c].map(|v| ids[v as usize]));
                    put([out, edge(b, opposite), edge(opposite, c), back], start, &mut face_edges)
                };
                *both = [NONE; 2];
                for side in face.sides.into_iter().filter(|&side| side != Side::NONE) {
                    let cell = side.cell() as usize;
                    let inward = side.reversed() ^ reversed ^ self.mirrored[cell];
                    both[usize::from(inward)] = side.cell();
                    let row = if N == 2 { 4 * cell } else { self.layout.start(cell) };
                    self.slots[row + side.slot()].store(Signed::new(f, inward).0, Relaxed);
                }
            }
        }
        Ok(())
    }
}

/// A face is listed from the caller's lowest vertex towards the lower of its neighbours. This is the edge to start
/// with, and whether to go backwards.
type Start = (usize, bool);

/// Each edge runs from the caller's lower vertex to the higher, so the three signs tell the order of the vertices.
#[inline(always)]
fn triangle_start(edges: [Signed; 3]) -> Start {
    let [a, b, c] = edges.map(|edge| usize::from(edge.negative()));
    const NEVER: Start = (0, false);
    [NEVER, (1, false), (2, false), (1, true), (0, false), (0, true), (2, true), NEVER][a | b << 1 | c << 2]
}

fn quadrilateral_start(ids: [u32; 4]) -> Start {
    let lowest = (0..4).min_by_key(|&k| ids[k]).unwrap_or_default();
    let backwards = ids[(lowest + 1) % 4] > ids[(lowest + 3) % 4];
    (if backwards { (lowest + 3) % 4 } else { lowest }, backwards)
}

/// Stores a face's edges at the front of `sides`, and returns whether they are stored backwards.
#[inline(always)]
fn put<const N: usize>(edges: [Signed; N], (start, backwards): Start, sides: &mut &mut [Signed]) -> bool {
    let (round, step) = ([edges; 3], 1 - 2 * isize::from(backwards));
    for (k, side) in front(sides, N).iter_mut().enumerate() {
        *side = round.as_flattened()[(N + start).wrapping_add_signed(k as isize * step)].flipped(backwards);
    }
    backwards
}
