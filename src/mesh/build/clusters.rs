//! The inner order of vertices: neighbours in the mesh become neighbours in memory.
//!
//! Meshers number almost at random, and every later pass would wait for cache misses. The order depends on the
//! cells alone, so results are the same with or without coordinates, and when the mesh moves.

use super::cells::GivenCells;
use crate::algebra::chain::NONE;
use crate::mesh::Names;
use crate::runtime::error::Result;
use crate::runtime::memory;
use crate::runtime::run::Run;
use std::hint::select_unpredictable;

/// The vertices per cluster.
const CLUSTER: usize = 1024;

/// Some neighbours of a vertex, each plus one, at places given by a hash. Zero is an empty place.
type Neighbours = [u32; 8];

/// Checks the corners of all cells, and samples the neighbours of each vertex. A used vertex gets at least one.
pub(super) fn some_neighbours<const TETS: bool>(
    cells: &GivenCells,
    names: &Names,
    run: &Run,
) -> Result<Vec<Neighbours>> {
    let mut tables = run.map(cells.shares(run), |share| {
        let mut table = memory::zeros::<Neighbours>(cells.n_vertices)?;
        for c in share {
            cells.prefetch_at_corners::<TETS, _>(c + 16, &table);
            cells.checked::<TETS>(c, names, |corners| {
                let mut from = corners[corners.len() - 1];
                for &to in corners {
                    table[from as usize][(to.wrapping_mul(0x9E37_79B9) >> 29) as usize] = to + 1;
                    from = to;
                }
            })?;
        }
        Ok(table)
    })?;
    // A later cell overwrites an earlier one, as it does on one thread.
    let mut table = tables.pop().unwrap_or_default();
    for earlier in tables.iter().rev() {
        let pairs = table.as_flattened_mut().iter_mut().zip(earlier.as_flattened());
        pairs.for_each(|(late, &early)| *late = if *late == 0 { early } else { *late });
    }
    Ok(table)
}

/// Grows small clusters breadth first, each from the rim of an earlier one. Returns the used vertices in that
/// order, and the place of each vertex in it or `NONE`.
pub(super) fn cluster(neighbours: &[Neighbours]) -> Result<(Vec<u32>, Vec<u32>)> {
    const ON_RIM: u32 = NONE - 1;

    let n = neighbours.len();
    let mut places = memory::filled(n, NONE)?;
    let mut order = memory::zeros(n + 1)?;
    let mut rim = memory::zeros(n + 1)?;
    let mut placed = 0;
    let mut on_rim = 0;
    let mut next_on_rim = 0;
    let mut unreached = 0..n;
    loop {
        let seed = if next_on_rim < on_rim {
            next_on_rim += 1;
            rim[next_on_rim - 1]
        } else if let Some(v) = unreached.find(|&v| places[v] == NONE && neighbours[v] != [0; 8]) {
            v as u32
        } else {
            order.truncate(placed);
            return Ok((order, places));
        };
        if places[seed as usize] < ON_RIM {
            continue;
        }
        let mut next = placed;
        let full = placed + CLUSTER;
        places[seed as usize] = placed as u32;
        order[placed] = seed;
        placed += 1;
        while next < placed {
            let [v, near, far] = [0, 4, 12].map(|ahead| order[(next + ahead).min(placed - 1)]);
            memory::prefetch(neighbours, far as usize);
            neighbours[near as usize].iter().for_each(|&w| memory::prefetch(&places, w as usize));
            next += 1;
            // Branches would be mispredicted here. So each neighbour is written past the end of both `order` and `rim`,
            // and a list grows only if the neighbour belongs in it.
            let all = neighbours[v as usize].map(|w| select_unpredictable(w == 0, v, w.wrapping_sub(1)));
            for (w, place) in all.map(|w| (w, places[w as usize])) {
                let joins = (place >= ON_RIM) & (placed < full);
                let waits = (place == NONE) & !joins;
                order[placed] = w;
                rim[on_rim] = w;
                places[w as usize] = select_unpredictable(joins, placed as u32, place.min(ON_RIM));
                placed += usize::from(joins);
                on_rim += usize::from(waits);
            }
        }
    }
}
