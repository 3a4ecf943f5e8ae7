//! Finds edges and faces by their vertices, and so adopts a host's own lists of them.

use super::assemble::find_edge;
use super::matching::SHORT;
use super::{Complex, Numbering};
use crate::algebra::chain::{NONE, Signed};
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;
use crate::runtime::run::Run;

/// The rows of a host's list that are prefetched together.
const AHEAD: usize = 16;

/// The index of a whole mesh. Its look-ups take the caller's vertices and give inner edges and faces.
pub(crate) struct Index {
    /// `NONE` for an unused vertex.
    pub inner_vertex: Vec<u32>,
    /// The first edge and the first face whose lowest vertex is this one or a later one.
    pub first: Vec<[u32; 2]>,
}

impl Index {
    fn vertex(&self, outer: u32) -> Option<u32> {
        self.inner_vertex.get(outer as usize).copied().filter(|&v| v != NONE)
    }

    pub fn edge(&self, complex: &Complex, from: u32, to: u32) -> Option<Signed> {
        find_edge(&complex.edges, &self.first, self.vertex(from)?, self.vertex(to)?)
    }

    /// The face that three or four vertices run round.
    pub fn face(&self, complex: &Complex, outer: &[u32]) -> Option<Signed> {
        let (n, mut vertices) = (outer.len(), [NONE; 4]);
        for (inner, &outer) in vertices.get_mut(..n).filter(|_| n >= 3)?.iter_mut().zip(outer) {
            *inner = self.vertex(outer)?;
        }
        let at = (0..n).min_by_key(|&k| vertices[k])?;
        let (v, edge_to) =
            (vertices[at], |k: usize| find_edge(&complex.edges, &self.first, vertices[at], vertices[k % n]));
        let (out, back) = (edge_to(at + 1)?, edge_to(at + n - 1)?);
        // A face's two lowest edges are those at its lowest vertex.
        let key = |f: u32| {
            let lowest_two = |[a, b]: [u32; 2], edge: &Signed| [a.min(edge.id()), b.min(a.max(edge.id()))];
            complex.face_edges.row(f).iter().fold([NONE; 2], lowest_two)
        };
        let wanted = [out.id().min(back.id()), out.id().max(back.id())];
        let (mut start, end) = (self.first[v as usize][1], self.first[v as usize + 1][1]);
        let mut above = end;
        while (end - self.first[v as usize][1]) as usize > SHORT && start < above {
            let middle = start + (above - start) / 2;
            if key(middle) < wanted { start = middle + 1 } else { above = middle }
        }
        let sorted = start == above;
        let candidates = (start..end).take_while(|&f| !sorted || key(f) == wanted);
        let is_opposite = |w: u32| (0..4).all(|k| (vertices[(at + k) % 4] == w) == (k == 2));
        let has_both =
            |&f: &u32| complex.face_edges.row(f).iter().filter(|edge| wanted.contains(&edge.id())).count() == 2;
        let face = candidates
            .filter(has_both)
            .find(|&f| complex.face_edges.row(f).len() == n && (n == 3 || complex.face_vertices(f).any(is_opposite)))?;
        Some(Signed::new(face, !complex.face_edges.row(face).contains(&out)))
    }

    /// A host's order is random here, so each look-up is a chain of cache misses. This takes each link of the
    /// chain for several rows at once.
    fn prefetch<'a>(&self, complex: &Complex, dimension: usize, rows: impl Iterator<Item = &'a [u32]>) {
        let inner =
            |v: &u32| self.inner_vertex.get(v.wrapping_sub(complex.names.base) as usize).copied().unwrap_or(NONE);
        let mut lowest = [NONE; AHEAD];
        lowest.iter_mut().zip(rows).for_each(|(lowest, row)| *lowest = row.iter().map(inner).fold(NONE, u32::min));
        for first in lowest.map(|v| self.first.get(v as usize).copied()).into_iter().flatten() {
            (0..2).for_each(|line| memory::prefetch(&complex.edges, first[0] as usize + 8 * line));
            if dimension == 2 {
                let start = complex.face_edges.start(first[1] as usize);
                (0..4).for_each(|line| memory::prefetch(&complex.face_edges.items, start + 16 * line));
            }
        }
    }

    /// The numbering of a host's list of edges (`dimension` 1) or faces, with `width` entries each.
    pub fn adopt(
        &self,
        complex: &Complex,
        dimension: usize,
        list: &[u32],
        width: usize,
        run: &Run,
    ) -> Result<Numbering> {
        let (what, count) = if dimension == 1 { ("edge", complex.n_edges()) } else { ("face", complex.n_faces()) };
        let names = &complex.names;
        if width <= dimension || !list.len().is_multiple_of(width) {
            fail!(Argument, "the list of {what}s has {} entries, which is no whole number of {width} each", list.len());
        }
        let vertices = |i: usize| listed(&list[i * width..][..width], dimension + 1, names.base);
        let mut inner = memory::zeros::<Signed>(list.len() / width)?;
        let chunk = run.chunk(inner.len());
        run.map(inner.chunks_mut(chunk).enumerate(), |(k, part)| {
            for (i, inner) in (k * chunk..).zip(part) {
                if i % AHEAD == 0 {
                    self.prefetch(complex, dimension, list[i * width..].chunks(width).skip(AHEAD).take(AHEAD));
                }
                let mut few = [NONE; 5];
                let n = few.iter_mut().zip(vertices(i)).map(|(slot, v)| *slot = v).count();
                let found =
                    if dimension == 1 { self.edge(complex, few[0], few[1]) } else { self.face(complex, &few[..n]) };
                *inner = found.unwrap_or(Signed::NONE);
            }
            Ok(())
        })?;

        let mut outer = memory::filled(count, Signed::NONE)?;
        for (i, found) in inner.iter().enumerate() {
            inner.get(i + AHEAD).inspect(|ahead| memory::prefetch(&outer, ahead.index()));
            let name = || format!("{what} {} of the host's list ({})", names.nth(i), names.vertices(vertices(i)));
            let Some(slot) = outer.get_mut(found.index()).filter(|_| *found != Signed::NONE) else {
                let n = self.inner_vertex.len();
                if let Some(v) = vertices(i).find(|&v| v as usize >= n) {
                    return Err(names.out_of_range("vertex", v, n, (0..inner.len()).flat_map(vertices)).about(name()));
                }
                fail!(Argument, "{} is no {what} of any cell", name());
            };
            if *slot != Signed::NONE {
                fail!(Argument, "{} repeats {what} {}", name(), names.number(slot.id()));
            }
            *slot = Signed::new(i as u32, found.negative());
        }
        if let Some(missing) = outer.iter().position(|&slot| slot == Signed::NONE) {
            let corners = if dimension == 1 {
                names.vertices(complex.edges[missing].iter().map(|&v| complex.vertex_ids[v as usize]))
            } else {
                names.vertices(complex.face_vertices(missing as u32).map(|v| complex.vertex_ids[v as usize]))
            };
            fail!(
                Argument,
                "the host's list has {} of the {count} {what}s; it lacks the one with {corners}",
                inner.len()
            );
        }
        Ok(Numbering::new(outer, inner))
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

/// For each inner face, the place among its vertices of the one that the host's list has first.
pub(super) fn face_starts(complex: &Complex, list: &[u32], width: usize, run: &Run) -> Result<Vec<u8>> {
    let (mut starts, chunk) = (memory::zeros(complex.n_faces())?, run.chunk(complex.n_faces()));
    let row = |face: usize| complex.face_ids.outer(face.min(complex.n_faces() - 1) as u32).index() * width;
    run.map(starts.chunks_mut(chunk).enumerate(), |(k, part)| {
        for (face, start) in (k * chunk..).zip(part) {
            memory::prefetch(list, row(face + AHEAD));
            let first = list[row(face)] - complex.names.base;
            let place = complex.face_vertices(face as u32).position(|v| complex.vertex_ids[v as usize] == first);
            *start = place.unwrap_or(0) as u8;
        }
        Ok(())
    })?;
    Ok(starts)
}

/// The vertices in one row of a caller's list, counted from zero. Padding may follow the first `least`.
pub(crate) fn listed(row: &[u32], least: usize, base: u32) -> impl ExactSizeIterator<Item = u32> + Clone {
    let used = row.iter().rposition(|v| v.wrapping_sub(base) != NONE).map_or(0, |last| last + 1);
    row[..used.max(least).min(row.len())].iter().map(move |v| v.wrapping_sub(base))
}
