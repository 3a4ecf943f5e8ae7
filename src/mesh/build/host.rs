//! Adopts a host's own list of edges or faces as the caller's numbering.

use crate::algebra::chain::{NONE, Signed};
use crate::algebra::rows::Rows;
use crate::mesh::index::find_edge;
use crate::mesh::{Complex, Index, Numbering};
use crate::runtime::error::{Error, Result, error, fail};
use crate::runtime::memory;
use crate::runtime::memory::front;
use crate::runtime::run::Run;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// A host's order is random here, and each look-up would miss the cache several times. So its rows are first sorted
/// into blocks of this many lowest vertices, whose edges and faces fit the cache.
const BLOCK: u32 = 512;

/// A host's list of edges or faces.
pub(super) struct List<'a> {
    pub complex: &'a Complex,
    pub index: &'a Index,
    /// 1 for edges, 2 for faces.
    pub dimension: usize,
    pub entries: &'a [u32],
    /// The entries per row.
    pub width: usize,
}

impl List<'_> {
    /// The host's numbering. For each of its faces, also the place of its first vertex among the inner face's.
    pub fn adopt(&self, run: &Run) -> Result<(Numbering, Vec<u8>)> {
        let what = self.what();
        let entries = self.entries.len();
        let width = self.width;
        if width <= self.dimension || !entries.is_multiple_of(width) {
            fail!(Argument, "the list of {what}s has {entries} entries, which is no whole number of {width} each");
        }
        let rows = entries / width;
        let (count, with_starts) =
            if self.dimension == 1 { (self.complex.n_edges(), 0) } else { (self.complex.n_faces(), rows) };
        let mut inner = memory::zeros::<Signed>(rows)?;
        let mut starts = memory::zeros(with_starts)?;
        let mut outer = memory::filled(count, Signed::NONE)?;
        let slots = Signed::shared(&mut outer);
        let mut starts_left = &mut starts[..];
        let chunk = run.chunk(rows);
        let jobs =
            inner.chunks_mut(chunk).enumerate().map(|(k, part)| (k * chunk, front(&mut starts_left, part.len()), part));
        run.map(jobs, |(first, starts, inner)| match width {
            2 => self.look_up::<3>(first, inner, starts, slots),
            3 => self.look_up::<4>(first, inner, starts, slots),
            _ => self.look_up::<5>(first, inner, starts, slots),
        })?;
        // If the list has the right length and names every edge or face, none of its rows can be wrong or repeated.
        if rows != count || outer.contains(&Signed::NONE) {
            return Err(self.refusal(&inner, &mut outer));
        }
        Ok((Numbering::new(outer, inner), starts))
    }

    fn what(&self) -> &'static str {
        if self.dimension == 1 { "edge" } else { "face" }
    }

    /// The vertices of a row, counted from zero.
    fn row(&self, i: usize) -> impl ExactSizeIterator<Item = u32> + Clone {
        listed(&self.entries[i * self.width..][..self.width], self.dimension + 1, self.complex.names.base)
    }

    /// Looks up the rows from `first` on, and writes both directions of the numbering. A row that is not found gets
    /// `Signed::NONE`. It is kept as `N` numbers: its place, and then its inner vertices, padded with `NONE`.
    fn look_up<const N: usize>(
        &self,
        first: usize,
        inner: &mut [Signed],
        starts: &mut [u8],
        outer: &[AtomicU32],
    ) -> Result<()> {
        let complex = self.complex;
        let index = self.index;
        let base = self.complex.names.base;
        let last_block = complex.n_vertices() as u32 / BLOCK;
        let rows = || (0..).zip(self.entries[first * self.width..].chunks_exact(self.width).take(inner.len()));
        let entry = |(i, listed): (u32, &[u32])| {
            let mut row = [i; N];
            (1..N).for_each(|k| row[k] = index.vertex(listed[k - 1].wrapping_sub(base)));
            // What follows the last vertex must be padding.
            let rest = if N == 5 { &listed[if row[N - 1] == NONE { 3 } else { 4 }..] } else { &[] };
            if rest.iter().any(|v| v.wrapping_sub(base) != NONE) {
                row[1] = NONE;
            }
            (row[1..].iter().fold(last_block, |block, v| block.min(v / BLOCK)), row)
        };
        let blocks = Rows::group(last_block as usize + 1, || rows().map(entry))?;
        for (k, row) in blocks.items.iter().enumerate() {
            blocks.items.get(k + 16).inspect(|ahead| memory::prefetch(inner, ahead[0] as usize));
            let found = match row[1..] {
                [a, b] => find_edge(&complex.edges, &index.first, a, b).map(|edge| (edge, 0)),
                [a, b, c] | [a, b, c, NONE] => index.find_face(complex, [a, b, c]),
                [a, b, c, d] => index.find_face(complex, [a, b, c, d]),
                _ => None,
            };
            let i = row[0] as usize;
            let (found, start) = found.unwrap_or((Signed::NONE, 0));
            inner[i] = found;
            if N > 3 {
                starts[i] = start;
            }
            let own = Signed::new((first + i) as u32, found.negative());
            outer.get(found.index()).inspect(|slot| slot.store(own.0, Relaxed));
        }
        Ok(())
    }

    /// Names the first row that is wrong or repeated, or else something that the list lacks.
    #[cold]
    fn refusal(&self, inner: &[Signed], outer: &mut [Signed]) -> Error {
        let what = self.what();
        let complex = self.complex;
        let names = &self.complex.names;
        outer.fill(Signed::NONE);
        for (i, found) in inner.iter().enumerate() {
            let name = || format!("{what} {} of the host's list ({})", names.nth(i), names.vertices(self.row(i)));
            let Some(slot) = outer.get_mut(found.index()) else {
                let n = self.index.inner_vertex.len();
                let Some(v) = self.row(i).find(|&v| v as usize >= n) else {
                    return error!(Argument, "{} is no {what} of any cell", name());
                };
                return names.out_of_range("vertex", v, n, (0..inner.len()).flat_map(|i| self.row(i))).about(name());
            };
            if *slot != Signed::NONE {
                return error!(Argument, "{} repeats {what} {}", name(), names.number(slot.id()));
            }
            *slot = Signed::new(i as u32, false);
        }
        let missing = outer.iter().position(|&slot| slot == Signed::NONE).unwrap_or_default();
        let corners = if self.dimension == 1 {
            names.vertices(complex.edges[missing].iter().map(|&v| complex.vertex_ids[v as usize]))
        } else {
            names.vertices(complex.face_vertices(missing as u32).map(|v| complex.vertex_ids[v as usize]))
        };
        error!(
            Argument,
            "the host's list has {} of the {} {what}s; it lacks the one with {corners}",
            inner.len(),
            outer.len()
        )
    }
}

/// The vertices in one row of a caller's list, counted from zero. Padding may follow the first `least`.
pub(crate) fn listed(row: &[u32], least: usize, base: u32) -> impl ExactSizeIterator<Item = u32> + Clone {
    let used = row.iter().rposition(|v| v.wrapping_sub(base) != NONE).map_or(0, |last| last + 1);
    row[..used.max(least).min(row.len())].iter().map(move |v| v.wrapping_sub(base))
}
