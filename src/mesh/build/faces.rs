//! Writes the matched faces into the tables of a complex.

use super::matching::Matches;
use super::order::Ordered;
use super::side::Side;
use crate::algebra::chain::{NONE, Signed};
use crate::algebra::rows::Rows;
use crate::mesh::index::{find_edge, lowest_place};
use crate::runtime::error::Result;
use crate::runtime::memory;
use crate::runtime::memory::front;
use std::hint::select_unpredictable;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

pub(super) struct FaceWriter<'a> {
    pub cells: &'a Ordered,
    pub edges: &'a [[u32; 2]],
    /// Each vertex's first edge and face.
    pub first: &'a [[u32; 2]],
    /// For each cell, true if its stored corners are in negative order.
    pub mirrored: &'a [bool],
    /// The rows of `cell_faces`, without their items.
    pub layout: &'a Rows<Signed>,
    /// The items of `cell_faces`. Each is written once, by the thread that has its face.
    pub slots: &'a [AtomicU32],
}

impl FaceWriter<'_> {
    /// Fills the parts of `face_edges` and `face_cells` that belong to a range of vertices.
    pub fn write<const N: usize>(
        &self,
        found: &Matches<N>,
        mut face_edges: &mut [Signed],
        face_cells: &mut [[u32; 2]],
    ) -> Result<()> {
        let edges = self.edges;
        let first = self.first;
        let ids = &self.cells.vertex_ids[..];
        let mut edge_to = memory::zeros::<Signed>(ids.len())?;
        let first_face = first[found.vertices.start][1];
        for v in found.vertices.start as u32..found.vertices.end as u32 {
            let own = first[v as usize];
            let next = first[v as usize + 1];
            for (e, &[tail, head]) in (own[0]..).zip(&edges[own[0] as usize..next[0] as usize]) {
                edge_to[(tail ^ head ^ v) as usize] = Signed::new(e, tail != v);
            }
            for f in own[1]..next[1] {
                let i = (f - first_face) as usize;
                let face = &found.faces[i];
                let both = &mut face_cells[i];
                if let Some([near, .., far]) = found.faces.get(i + 12..i + 24) {
                    memory::prefetch(first, far.vertices[0] as usize);
                    memory::prefetch(edges, first[near.vertices[0] as usize][0] as usize);
                }
                let b = face.vertices[0];
                let c = face.vertices[1];
                let opposite = face.vertices.get(2).copied().unwrap_or(NONE);
                let out = edge_to[b as usize];
                let back = edge_to[c as usize].flipped(true);
                let reversed = if opposite == NONE {
                    let round = [out, self.edge(b, c), back];
                    put(round, triangle_layout(round), &mut face_edges)
                } else {
                    let layout = quadrilateral_layout([v, b, opposite, c].map(|v| ids[v as usize]));
                    put([out, self.edge(b, opposite), self.edge(opposite, c), back], layout, &mut face_edges)
                };
                let [one, other] = face.sides;
                let inward = one.reversed() ^ reversed ^ self.mirrored[one.cell() as usize];
                let slot = |side: Side| {
                    &self.slots[side.slot()
                        + if N == 2 { 4 * side.cell() as usize } else { self.layout.start(side.cell() as usize) }]
                };
                slot(one).store(Signed::new(f, inward).0, Relaxed);
                let mut across = NONE;
                if other != Side::NONE {
                    slot(other).store(Signed::new(f, !inward).0, Relaxed);
                    across = other.cell();
                }
                *both = [
                    select_unpredictable(inward, across, one.cell()),
                    select_unpredictable(inward, one.cell(), across),
                ];
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn edge(&self, from: u32, to: u32) -> Signed {
        find_edge(self.edges, self.first, from, to).unwrap_or(Signed::NONE)
    }
}

/// A face is stored from the caller's lowest vertex towards the lower of its neighbours. This is the order of its
/// edges then, and whether that reverses it.
type EdgeOrder<const N: usize> = ([u8; N], bool);

/// Each edge runs from the caller's lower vertex to the higher, so the three signs tell the order of the vertices.
#[inline(always)]
fn triangle_layout(edges: [Signed; 3]) -> EdgeOrder<3> {
    const KEPT: EdgeOrder<3> = ([0, 1, 2], false);
    // The three signs are never all alike.
    static BY_SIGNS: [EdgeOrder<3>; 8] = [
        KEPT,
        ([1, 2, 0], false),
        ([2, 0, 1], false),
        ([1, 0, 2], true),
        KEPT,
        ([0, 2, 1], true),
        ([2, 1, 0], true),
        KEPT,
    ];
    let sign = |k: usize| usize::from(edges[k].negative()) << k;
    BY_SIGNS[sign(0) | sign(1) | sign(2)]
}

/// `ids` are the caller's indices of the edges' tails.
#[inline(always)]
fn quadrilateral_layout(ids: [u32; 4]) -> EdgeOrder<4> {
    let lowest = lowest_place(ids);
    let reversed = ids[(lowest + 1) % 4] > ids[(lowest + 3) % 4];
    (std::array::from_fn(|k| select_unpredictable(reversed, lowest + 3 - k, lowest + k) as u8 % 4), reversed)
}

/// Stores a face's edges at the front of `items`, and returns whether it is reversed.
#[inline(always)]
fn put<const N: usize>(edges: [Signed; N], (places, reversed): EdgeOrder<N>, items: &mut &mut [Signed]) -> bool {
    let row = front(items, N);
    (0..N).for_each(|k| row[k] = edges[usize::from(places[k])].flipped(reversed));
    reversed
}
