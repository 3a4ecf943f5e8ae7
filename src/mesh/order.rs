//! The inner order of vertices and cells: neighbours in the mesh become neighbours in memory.
//!
//! Meshers number almost at random, and every later pass is bound by cache misses. The order depends on the
//! cells alone, so results are the same with or without coordinates, and when the mesh moves.

use super::input::Cells;
use crate::algebra::chain::NONE;
use crate::algebra::rows::Rows;
use crate::geometry::Shape;
use crate::runtime::error::Result;
use crate::runtime::memory;
use crate::runtime::run::Run;

/// The vertices per cluster.
const CLUSTER: usize = 1024;

/// How many cells ahead their data is fetched.
const AHEAD: usize = 16;

/// The cells in the inner order, which is by their lowest inner vertex.
pub(super) struct Ordered {
    /// The caller's index of each inner vertex. Unused vertices have no inner index.
    pub vertex_ids: Vec<u32>,
    /// The inverse of `vertex_ids`, with `NONE` for unused vertices.
    pub inner_vertex: Vec<u32>,
    /// By lowest vertex, the caller's indices of the cells.
    pub cell_ids: Rows<u32>,
    /// Inner vertices. If all cells are tetrahedra they are sorted, else in the caller's order.
    pub cell_vertices: Rows<u32>,
    /// For sorted tetrahedra, two bits per vertex: the place where the caller listed it.
    pub listing: Vec<u8>,
    /// The shape of each cell, or nothing if all are tetrahedra.
    pub shapes: Vec<Shape>,
}

impl Ordered {
    pub fn new(n_vertices: usize, cells: &Cells, run: &Run) -> Result<Self> {
        let (vertex_ids, inner_vertex) = cluster(&some_neighbours(n_vertices, cells)?)?;
        let inner = |c: usize| cells.corners(c).map(|v| inner_vertex[v as usize]);
        let chunk = run.chunk(cells.len);
        let mut lowest = memory::zeros::<u32>(cells.len)?;
        run.map(lowest.chunks_mut(chunk).enumerate(), |(k, part)| {
            for (c, lowest) in (k * chunk..).zip(part) {
                cells.prefetch_at_corners(c + AHEAD, &inner_vertex);
                *lowest = inner(c).fold(NONE, u32::min);
            }
            Ok(())
        })?;
        let cell_ids = Rows::scattered(vertex_ids.len(), &lowest)?;
        drop(lowest);

        let (ids, mut listing, mut shapes) = (&cell_ids.items, Vec::new(), Vec::new());
        let mut cell_vertices;
        if cells.only_shape() == Some(Shape::Tetrahedron) {
            cell_vertices = Rows::uniform(4, memory::zeros(4 * cells.len)?);
            listing = memory::zeros(cells.len)?;
            let parts = ids.chunks(chunk).zip(cell_vertices.items.chunks_mut(4 * chunk)).zip(listing.chunks_mut(chunk));
            run.map(parts, |((ids, vertices), listing)| {
                for (i, (vertices, listing)) in vertices.as_chunks_mut().0.iter_mut().zip(listing).enumerate() {
                    ids.get(i + 2 * AHEAD).inspect(|&&ahead| cells.prefetch(ahead as usize));
                    ids.get(i + AHEAD).inspect(|&&ahead| cells.prefetch_at_corners(ahead as usize, &inner_vertex));
                    let listed = cells.listed(ids[i] as usize);
                    (*vertices, *listing) =
                        sorted([0, 1, 2, 3].map(|k| inner_vertex[(listed[k] - cells.base) as usize]));
                }
                Ok(())
            })?;
        } else {
            shapes = memory::collect(ids.iter().map(|&c| cells.shape(c as usize)))?;
            cell_vertices = Rows::empty(cells.only_shape().map(Shape::corners), cells.len)?;
            ids.iter().try_for_each(|&c| cell_vertices.push(inner(c as usize)))?;
        }
        Ok(Self { vertex_ids, inner_vertex, cell_ids, cell_vertices, listing, shapes })
    }

    pub fn shape(&self, cell: u32) -> Shape {
        self.shapes.get(cell as usize).copied().unwrap_or_default()
    }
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

/// Up to eight neighbours of each vertex, plus one, and zero for none. A used vertex has at least one.
fn some_neighbours(n_vertices: usize, cells: &Cells) -> Result<Vec<[u32; 8]>> {
    let mut neighbours = memory::zeros::<[u32; 8]>(n_vertices)?;
    for c in 0..cells.len {
        cells.prefetch_at_corners(c + AHEAD, &neighbours);
        let listed = cells.listed(c);
        let mut from = listed[listed.len() - 1] - cells.base;
        for to in cells.corners(c) {
            neighbours[from as usize][(to.wrapping_mul(0x9E37_79B9) >> 29) as usize] = to + 1;
            from = to;
        }
    }
    Ok(neighbours)
}

/// Grows small clusters breadth first, each from the rim of an earlier one. Returns the order and its inverse.
fn cluster(neighbours: &[[u32; 8]]) -> Result<(Vec<u32>, Vec<u32>)> {
    const ON_RIM: u32 = NONE - 1;

    let mut place = memory::filled(neighbours.len(), NONE)?;
    let mut order = memory::with_capacity::<u32>(neighbours.len())?;
    let mut rim = memory::with_capacity::<u32>(neighbours.len())?;
    let (mut next_on_rim, mut unreached) = (0, 0..neighbours.len());
    loop {
        let seed = match rim.get(next_on_rim) {
            Some(&seed) => {
                next_on_rim += 1;
                seed
            }
            None => match unreached.find(|&v| place[v] == NONE && neighbours[v] != [0; 8]) {
                Some(seed) => seed as u32,
                None => return Ok((order, place)),
            },
        };
        if place[seed as usize] < ON_RIM {
            continue;
        }
        let (mut next, full) = (order.len(), order.len() + CLUSTER);
        place[seed as usize] = next as u32;
        order.push(seed);
        while let Some(&v) = order.get(next) {
            next += 1;
            if let Some(&ahead) = order.get(next + 4) {
                neighbours[ahead as usize].iter().for_each(|&w| memory::prefetch(&place, w as usize));
            }
            for w in neighbours[v as usize].iter().filter_map(|w| w.checked_sub(1)) {
                let place = &mut place[w as usize];
                if *place >= ON_RIM && order.len() < full {
                    memory::prefetch(neighbours, w as usize);
                    *place = order.len() as u32;
                    order.push(w);
                } else if *place == NONE {
                    *place = ON_RIM;
                    rim.push(w);
                }
            }
        }
    }
}
