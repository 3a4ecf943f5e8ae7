//! Finds edges and faces by their vertices. Both are numbered by their lowest vertex, so a search is short.

use super::Complex;
use super::scan::position;
use crate::algebra::chain::{NONE, Signed};
use crate::runtime::error::{Result, fail};
use std::ops::Range;

/// A vertex with more edges or faces than this has them sorted, so that look-ups can bisect. Edges are sorted by
/// their other end, and faces by the vertex's two neighbours in them.
pub(super) const SHORT: usize = 64;

/// The index of a whole mesh. Its look-ups give inner edges and faces.
pub(crate) struct Index {
    /// The inner index of each of the caller's vertices; `NONE` for an unused one.
    pub inner_vertex: Vec<u32>,
    /// For each inner vertex, and one past the last, the number of edges and of faces whose lowest vertex is below it.
    pub first: Vec<[u32; 2]>,
}

impl Index {
    /// `NONE` for a vertex that is unused or out of range.
    #[inline(always)]
    pub(super) fn vertex(&self, outer: u32) -> u32 {
        self.inner_vertex.get(outer as usize).copied().unwrap_or(NONE)
    }

    /// The edge between two of the caller's vertices.
    pub fn edge(&self, complex: &Complex, from: u32, to: u32) -> Option<Signed> {
        find_edge(&complex.edges, &self.first, self.vertex(from), self.vertex(to))
    }

    /// The face that three or four of the caller's vertices run round.
    pub fn face(&self, complex: &Complex, outer: &[u32]) -> Option<Signed> {
        let found = match *outer {
            [a, b, c] => self.find_face(complex, [a, b, c].map(|v| self.vertex(v))),
            [a, b, c, d] => self.find_face(complex, [a, b, c, d].map(|v| self.vertex(v))),
            _ => None,
        };
        found.map(|found| found.0)
    }

    /// The face that inner vertices run round, and the place of the first among the face's own vertices.
    #[inline(always)]
    pub(super) fn find_face<const N: usize>(&self, complex: &Complex, vertices: [u32; N]) -> Option<(Signed, u8)> {
        // Among the faces of the lowest vertex, look for the edge between the two vertices that follow it.
        let at = lowest_place(vertices);
        let lowest = vertices[at];
        let next = vertices[(at + 1) % N];
        let after = vertices[(at + 2) % N];
        let edge = find_edge(&complex.edges, &self.first, next, after).filter(|_| lowest < next.min(after))?;
        let rows = &complex.face_edges;
        let mut faces = self.first[lowest as usize][1]..self.first[lowest as usize + 1][1];
        if faces.len() > SHORT {
            faces = between(complex, faces, lowest, [next, vertices[(at + N - 1) % N]]);
        }
        let mut items = rows.start(faces.start as usize)..rows.start(faces.end as usize);
        loop {
            let item = position::<48, _>(&rows.items, items.clone(), Signed::id, edge.id())?;
            items.start = item + 1;
            let face = if rows.width() == Some(N) {
                (item / N) as u32
            } else {
                faces.clone().find(|&f| rows.start(f as usize + 1) > item)?
            };
            let row = rows.row(face);
            let place = item - rows.start(face as usize);
            let reversed = rows.items[item] != edge;
            let start = (place + std::hint::select_unpredictable(reversed, at + 2, 2 * N - 1 - at)) % N;
            let is_there = |k: usize| complex.tail(row[(start + if reversed { N - k } else { k }) % N]) == vertices[k];
            // A vertex and an edge fix a triangle, but not a quadrilateral.
            if row.len() == N && (N == 3 || is_there((at + 3) % N) && is_there(at)) {
                return Some((Signed::new(face, reversed), start as u8));
            }
        }
    }

    /// Refuses a quadrilateral that meets two triangles: the slit between them would count as a cavity.
    pub fn check_quadrilaterals(&self, complex: &Complex) -> Result<()> {
        for face in complex.boundary_faces() {
            let &[a, b, c, d] = complex.face_edges.row(face.id()) else { continue };
            let diagonal = |from, to| find_edge(&complex.edges, &self.first, complex.tail(from), complex.tail(to));
            if let Some(edge) = diagonal(a, c).or_else(|| diagonal(b, d)) {
                fail!(
                    Mesh,
                    "the mesh does not conform: {} is a diagonal of {} of {}; a quadrilateral must meet a \
                     quadrilateral, for instance a pyramid's",
                    complex.edge_name(edge.id()),
                    complex.face_name(face.id()),
                    complex.cell_name(complex.cell_of(face.id())),
                );
            }
        }
        Ok(())
    }
}

/// The place of the lowest of up to four vertices, found without a branch.
#[inline(always)]
pub(super) fn lowest_place<const N: usize>(vertices: [u32; N]) -> usize {
    (0..N).fold(u64::MAX, |least, k| least.min(u64::from(vertices[k]) << 2 | k as u64)) as usize & 3
}

/// The edge from one inner vertex to another. Either may be `NONE`.
#[inline(always)]
pub(super) fn find_edge(edges: &[[u32; 2]], first: &[[u32; 2]], from: u32, to: u32) -> Option<Signed> {
    let low = from.min(to);
    let high = from.max(to);
    let mut own = first.get(low as usize).filter(|_| low != high)?[0] as usize..first[low as usize + 1][0] as usize;
    if own.len() > SHORT {
        own.start += edges[own.clone()].binary_search_by_key(&high, |edge| edge[0] ^ edge[1] ^ low).ok()?;
    }
    let end = position::<32, _>(edges.as_flattened(), 2 * own.start..2 * own.end, |v| v, high)?;
    Some(Signed::new(end as u32 / 2, (end % 2 == 0) == (from == low)))
}

/// Those of the sorted faces of vertex `v` in which it has these two neighbours.
#[cold]
fn between(complex: &Complex, faces: Range<u32>, v: u32, [a, b]: [u32; 2]) -> Range<u32> {
    let neighbours = |face: u32| {
        let edges = complex.face_edges.row(face).iter().map(|edge| complex.edges[edge.index()]);
        let others = edges.filter(|ends| ends.contains(&v)).map(|[tail, head]| tail ^ head ^ v);
        others.fold([NONE, 0], |[low, high], w| [low.min(w), high.max(w)])
    };
    let wanted = [a.min(b), a.max(b)];
    let mut start = faces.start;
    let mut end = faces.end;
    while start < end {
        let middle = start + (end - start) / 2;
        if neighbours(middle) < wanted { start = middle + 1 } else { end = middle }
    }
    start..(start..faces.end).find(|&face| neighbours(face) != wanted).unwrap_or(faces.end)
}
