//! Finds the edges, and the cells on both sides of each face.
//!
//! Each edge and face is found at its lowest vertex, among the cells round that vertex, so there is no global
//! table or sort. Ranges of vertices are independent, and their results are simply put end to end.
//!
//! The code is compiled twice. With `N` = 2 all cells are tetrahedra with ascending corners, and `N` = 3 serves any
//! shapes.

use super::order::Ordered;
use super::side::Side;
use crate::algebra::chain::NONE;
use crate::algebra::rows::Rows;
use crate::mesh::Names;
use crate::mesh::index::SHORT;
use crate::runtime::error::Result;
use crate::runtime::memory;
use std::hint::select_unpredictable;
use std::ops::Range;

/// A face, as found at its lowest vertex.
#[derive(Clone, Copy)]
pub(super) struct Matched<const N: usize> {
    /// The two neighbours of that vertex, ascending. With `N` = 3 the opposite vertex follows, or `NONE` in a triangle.
    /// The face runs from its lowest vertex towards the first.
    pub vertices: [u32; N],
    pub sides: [Side; 2],
}

/// What a range of vertices found.
pub(super) struct Matches<const N: usize> {
    pub vertices: Range<usize>,
    /// The higher vertex of each edge.
    pub heads: Vec<u32>,
    pub faces: Vec<Matched<N>>,
    /// For each vertex, where its edges and faces end.
    pub ends: Vec<[u32; 2]>,
}

impl Ordered {
    pub fn find<const N: usize>(&self, vertices: Range<usize>, names: &Names) -> Result<Matches<N>> {
        let stars = self.stars::<N>(&vertices)?;
        let own = self.cells_from(vertices.clone());
        // These guesses suit a solid mesh of any shape. The lists grow if need be.
        let corners = self.cell_vertices.start(own.end as usize) - self.cell_vertices.start(own.start as usize);
        let heads = memory::with_capacity(corners / 2)?;
        let faces = memory::with_capacity(corners * 5 / 8)?;
        let mut found =
            Matches { vertices: vertices.clone(), heads, faces, ends: memory::with_capacity(vertices.len())? };
        let mut seen_from = memory::zeros(self.vertex_ids.len())?;
        let mut table = Vec::new();
        let mut heads = Vec::new();
        let mut faces = Vec::new();
        let n = vertices.len() as u32;
        for (i, v) in (0..).zip(vertices) {
            let own = self.cells_from(v..v + 1);
            let star = stars.row(if N == 2 { 2 * i } else { i });
            let last_edges = if N == 2 { stars.row(2 * i + 1) } else { &[] };
            if i + 2 < n {
                let ahead = stars.row(if N == 2 { 2 * i + 4 } else { i + 2 });
                let items = &self.cell_vertices.items;
                let start = |&entry: &u32| {
                    if N == 2 { 4 * entry as usize } else { self.cell_vertices.start(entry as usize >> 3) }
                };
                ahead.iter().for_each(|entry| memory::prefetch(items, start(entry)));
            }
            let room = 4 * (own.len() + star.len() + last_edges.len());
            if heads.len() < room {
                let size = (2 * room).next_power_of_two();
                let blank = Matched { vertices: [NONE; N], sides: [Side::NONE; 2] };
                heads = memory::zeros(size)?;
                faces = memory::filled(size, blank)?;
                table = memory::zeros(size.max(4096))?;
            }
            let seen_from = &mut seen_from[..];
            let heads = &mut heads[..];
            let faces = &mut faces[..];
            let table = &mut table[..];
            let v = v as u32;
            let first = found.faces.len() as u32 + 1;
            let mut at = AtVertex { v, seen_from, heads, n_heads: 0, faces, n_faces: 0, table, first };
            let outcome = if N == 2 { at.tetrahedra(self, own, star, last_edges) } else { at.any_cells(self, star) };
            outcome.map_err(|sides| self.crowded(sides, names))?;
            let heads = &mut at.heads[..at.n_heads];
            let faces = &mut at.faces[..at.n_faces as usize];
            if heads.len() > SHORT {
                heads.sort_unstable();
            }
            if faces.len() > SHORT {
                faces.sort_unstable_by_key(|face| face.vertices);
            }
            found.heads.try_reserve(heads.len())?;
            found.faces.try_reserve(faces.len())?;
            found.heads.extend_from_slice(heads);
            found.faces.extend_from_slice(faces);
            found.ends.push([found.heads.len() as u32, found.faces.len() as u32]);
        }
        Ok(found)
    }

    /// What each vertex of a range must know of the cells round it. In general that is one row, with each corner
    /// there as `cell << 3 | corner`.
    ///
    /// Sorted tetrahedra need less. Those whose first corner it is are known from the order of the cells, and no edge
    /// or face is found at a fourth corner. So a vertex gets two rows: the cells whose second corner it is, and the
    /// fourth corners of those whose third it is.
    fn stars<const N: usize>(&self, vertices: &Range<usize>) -> Result<Rows<u32>> {
        let first = vertices.start as u32;
        let n = vertices.len() as u32;
        let cells = self.cells_from(0..vertices.end);
        if N == 2 {
            let entries = |(cell, &[_, b, c, d]): (u32, &[u32; 4])| {
                [(b.wrapping_sub(first).wrapping_mul(2), cell), (c.wrapping_sub(first).wrapping_mul(2) + 1, d)]
            };
            let all = || cells.clone().zip(self.cell_vertices.items.as_chunks().0).flat_map(entries);
            return Rows::group(2 * n as usize, || all().filter(|entry| entry.0 < 2 * n));
        }
        let entries = |cell: u32| self.cell_vertices.row(cell).iter().map(|v| v.wrapping_sub(first)).zip(cell << 3..);
        Rows::group(n as usize, || cells.clone().flat_map(entries).filter(|entry| entry.0 < n))
    }
}

/// Fails with the three sides of a face that lies in more than two cells.
type Crowded = std::result::Result<(), [Side; 3]>;

/// The edges and faces of one vertex so far. Whether the next is new cannot be predicted, so it is always written past
/// the end of the list, and the list grows only if it was new.
struct AtVertex<'a, const N: usize> {
    v: u32,
    /// For each vertex, one more than the latest vertex that saw an edge to it.
    seen_from: &'a mut [u32],
    heads: &'a mut [u32],
    n_heads: usize,
    faces: &'a mut [Matched<N>],
    n_faces: u32,
    /// A hash table of faces, numbered from one within the range of vertices. Those below `first` belong to earlier
    /// vertices and count as empty places, so it is never cleared.
    table: &'a mut [u32],
    first: u32,
}

impl<const N: usize> AtVertex<'_, N> {
    #[inline(always)]
    fn tetrahedra(&mut self, cells: &Ordered, own: Range<u32>, second: &[u32], last_edges: &[u32]) -> Crowded {
        let corners = cells.cell_vertices.items.as_chunks::<4>().0;
        for cell in own {
            let [_, b, c, d] = corners[cell as usize];
            self.edges([b, c, d].into_iter());
            self.face([c, d, NONE], Side::new(cell, 1, true))?;
            self.face([b, d, NONE], Side::new(cell, 2, false))?;
            self.face([b, c, NONE], Side::new(cell, 3, true))?;
        }
        for &cell in second {
            let [_, _, c, d] = corners[cell as usize];
            self.edges([c, d].into_iter());
            self.face([c, d, NONE], Side::new(cell, 0, false))?;
        }
        last_edges.chunks(32).for_each(|heads| self.edges(heads.iter().copied()));
        Ok(())
    }

    #[inline(always)]
    fn any_cells(&mut self, cells: &Ordered, star: &[u32]) -> Crowded {
        for &corner in star {
            let cell = corner >> 3;
            let corners = cells.cell_vertices.row(corner >> 3);
            let angles = cells.shape(cell).angles(corner as usize & 7);
            let vertex = |k: u8| corners[usize::from(k)];
            self.edges(angles.iter().map(|angle| vertex(angle.next)));
            for angle in angles {
                let next = vertex(angle.next);
                let opposite = vertex(angle.opposite);
                let previous = vertex(angle.previous);
                if next.min(opposite).min(previous) > self.v {
                    let vertices =
                        [next.min(previous), next.max(previous), if opposite == previous { NONE } else { opposite }];
                    self.face(vertices, Side::new(cell, angle.face.into(), next > previous))?;
                }
            }
        }
        Ok(())
    }

    /// Records the edges to up to 32 vertices, where these are the higher end.
    #[inline(always)]
    fn edges(&mut self, ends: impl Iterator<Item = u32> + Clone) {
        let mut new = 0u32;
        for (k, w) in ends.clone().enumerate() {
            let is_new = std::mem::replace(&mut self.seen_from[w as usize], self.v + 1) != self.v + 1;
            new |= u32::from(is_new & (N == 2 || w > self.v)) << k;
        }
        for (k, w) in ends.enumerate() {
            self.heads[self.n_heads] = w;
            self.n_heads += (new >> k & 1) as usize;
        }
    }

    /// Records one side of a face.
    #[inline(always)]
    fn face(&mut self, vertices: [u32; 3], side: Side) -> Crowded {
        let hash = (u64::from(vertices[0]) << 32 | u64::from(vertices[1])).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let vertices = std::array::from_fn(|k| vertices[k]);
        let mut at = (hash >> (self.table.len() as u64 - 1).leading_zeros()) as usize;
        self.faces[self.n_faces as usize] = Matched { vertices, sides: [side, Side::NONE] };
        loop {
            let place = self.table[at].wrapping_sub(self.first).min(self.n_faces);
            let face = &mut self.faces[place as usize];
            let is_new = place == self.n_faces;
            if face.vertices == vertices {
                if face.sides[1] != Side::NONE {
                    return Err([face.sides[0], face.sides[1], side]);
                }
                face.sides[1] = select_unpredictable(is_new, Side::NONE, side);
                self.table[at] = self.first + place;
                self.n_faces += u32::from(is_new);
                return Ok(());
            }
            at = (at + 1) & (self.table.len() - 1);
        }
    }
}
