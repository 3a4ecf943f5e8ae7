//! The cells in the inner order, which is by their lowest inner vertex.

use super::cells::GivenCells;
use crate::algebra::chain::{NONE, Signed};
use crate::algebra::rows::Rows;
use crate::geometry::{Point, Shape, Solid};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, front};
use crate::runtime::run::Run;
use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

/// How many cells ahead their data is prefetched.
const AHEAD: usize = 16;

pub(super) struct Ordered {
    /// The caller's index of each inner vertex. Unused vertices have no inner index.
    pub vertex_ids: Vec<u32>,
    /// The inverse of `vertex_ids`, with `NONE` for unused vertices.
    pub inner_vertex: Vec<u32>,
    /// The caller's index of each cell.
    pub cell_ids: Vec<u32>,
    /// For each vertex, and one past the last, the number of cells whose lowest vertex is below it.
    first_cells: Vec<u32>,
    /// Inner vertices. If all cells are tetrahedra they ascend, else they are in Gmsh's order.
    pub cell_vertices: Rows<u32>,
    /// For sorted tetrahedra, two bits per vertex: the place where the caller listed it.
    pub listing: Vec<u8>,
    /// The shape of each cell, or nothing if all are tetrahedra.
    pub shapes: Vec<Shape>,
}

impl Ordered {
    /// `TETS` says that all cells are tetrahedra.
    pub fn new<const TETS: bool>(
        cells: &GivenCells,
        vertex_ids: Vec<u32>,
        inner_vertex: Vec<u32>,
        run: &Run,
    ) -> Result<Self> {
        let (cell_ids, first_cells) = by_lowest_vertex::<TETS>(cells, &inner_vertex, vertex_ids.len(), run)?;
        let shapes =
            memory::collect(cell_ids.iter().take(if TETS { 0 } else { cells.len }).map(|&c| cells.shape(c as usize)))?;
        let width = cells.only_shape().map(Shape::corners);
        let mut cell_vertices = Rows::zeros(cells.len, width, shapes.iter().map(|shape| shape.corners()))?;
        let mut items = std::mem::take(&mut cell_vertices.items);
        let mut listing = memory::zeros(cells.len - shapes.len())?;
        let mut items_left = &mut items[..];
        let mut listing_left = &mut listing[..];
        let jobs = run.split(cells.len, 1 << 15).map(|part| {
            let corners = cell_vertices.start(part.end) - cell_vertices.start(part.start);
            (front(&mut items_left, corners), front(&mut listing_left, part.len()), &cell_ids[part])
        });
        run.map(jobs, |(mut items, listing, ids)| {
            for (i, &id) in ids.iter().enumerate() {
                ids.get(i + 2 * AHEAD).inspect(|&&c| cells.prefetch(c as usize));
                ids.get(i + AHEAD).inspect(|&&c| cells.prefetch_at_corners::<TETS, _>(c as usize, &inner_vertex));
                let mut inner = cells.corners::<TETS>(id as usize).map(|v| inner_vertex[v as usize]);
                if TETS {
                    (items.as_chunks_mut().0[i], listing[i]) =
                        sorted(std::array::from_fn(|_| inner.next().unwrap_or(NONE)));
                } else {
                    front(&mut items, inner.len()).iter_mut().zip(inner).for_each(|(item, v)| *item = v);
                }
            }
            Ok(())
        })?;
        cell_vertices.items = items;
        Ok(Self { vertex_ids, inner_vertex, cell_ids, first_cells, cell_vertices, listing, shapes })
    }

    #[inline(always)]
    pub fn shape(&self, cell: u32) -> Shape {
        self.shapes.get(cell as usize).copied().unwrap_or_default()
    }

    /// The cells whose lowest vertex is one of these.
    #[inline(always)]
    pub fn cells_from(&self, vertices: Range<usize>) -> Range<u32> {
        self.first_cells[vertices.start]..self.first_cells[vertices.end]
    }

    /// A cell in space, whose corner `k` is the stored one at `place(k)`.
    pub fn solid(&self, cell: u32, xyz: &[Point], place: impl Fn(usize) -> usize) -> Solid {
        let corners = self.cell_vertices.row(cell);
        Solid::new(self.shape(cell), |k| xyz[self.vertex_ids[corners[place(k)] as usize] as usize])
    }
}

/// A stable counting sort. Returns the cells, and where those of each vertex start.
fn by_lowest_vertex<const TETS: bool>(
    cells: &GivenCells,
    inner_vertex: &[u32],
    n_inner: usize,
    run: &Run,
) -> Result<(Vec<u32>, Vec<u32>)> {
    let mut shares = run.map(cells.shares(run), |share| {
        let lowest = memory::collect(share.clone().map(|c| {
            cells.prefetch_at_corners::<TETS, _>(c + AHEAD, inner_vertex);
            cells.corners::<TETS>(c).fold(NONE, |lowest, v| lowest.min(inner_vertex[v as usize]))
        }))?;
        let mut counts = memory::zeros::<u32>(n_inner)?;
        lowest.iter().for_each(|&v| counts[v as usize] += 1);
        Ok((share.start, lowest, counts))
    })?;
    // Turn the counts into offsets: where each thread writes its first cell with that lowest vertex.
    let mut starts = memory::zeros(n_inner + 1)?;
    let mut total = 0;
    for (v, end) in starts[1..].iter_mut().enumerate() {
        shares.iter_mut().for_each(|(.., counts)| total += std::mem::replace(&mut counts[v], total));
        *end = total;
    }
    let mut ids = memory::zeros::<Signed>(cells.len)?;
    let slots = Signed::shared(&mut ids);
    run.map(shares.into_iter(), |(first, lowest, mut next)| {
        for (i, &v) in lowest.iter().enumerate() {
            if let Some(&far) = lowest.get(i + 2 * AHEAD) {
                memory::prefetch(&next, far as usize);
                memory::prefetch(slots, next[lowest[i + AHEAD] as usize] as usize);
            }
            slots[next[v as usize] as usize].store((first + i) as u32, Relaxed);
            next[v as usize] += 1;
        }
        Ok(())
    })?;
    Ok((memory::collect(ids.iter().map(|id| id.0))?, starts))
}

/// Four vertices in ascending order, and the places that they came from.
#[inline(always)]
fn sorted(vertices: [u32; 4]) -> ([u32; 4], u8) {
    let mut keys = [0, 1, 2, 3].map(|k| u64::from(vertices[k]) << 2 | k as u64);
    for (i, j) in [(0, 1), (2, 3), (0, 2), (1, 3), (1, 2)] {
        (keys[i], keys[j]) = (keys[i].min(keys[j]), keys[i].max(keys[j]));
    }
    (keys.map(|key| (key >> 2) as u32), (0..4).fold(0, |places, k| places | (keys[k] as u8 & 3) << (2 * k)))
}
