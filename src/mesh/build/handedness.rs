//! Decides which of a piece's two coherent orientations is the positive one.
//!
//! Without coordinates, the piece's first cell is positive as the caller listed it. With them the piece is made
//! right-handed, but its cells need not agree on what that is. Some may be inverted. And if a host merges periodic
//! vertices, the cells at the seam reach back across the whole mesh and are mirrored. These cancel the volume, and
//! they may be the majority. But such a cell is larger than the true cell beside it, and nearly every vertex has a
//! true cell. So each vertex votes as its smallest cell does.
//!
//! No one measure of size is safe: lengths mislead in a sheared mesh, and volumes among slivers or in a sector near
//! half a turn. So there are three polls, by length, by volume and of the cells themselves, and their margins are
//! added.

use super::order::Ordered;
use super::orient::Piece;
use crate::algebra::chain::Signed;
use crate::geometry::{Point, Shape, VertexOrder};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Map};

/// In a large piece only a sample of the vertices votes: those of about this many cells.
const SAMPLE: u32 = 256;

/// For each cell, true if its stored corners are in negative order. `piece_of` has a minus where a cell is oriented
/// against its piece.
pub(super) fn mirrored_cells(
    cells: &Ordered,
    pieces: &[Piece],
    piece_of: &[Signed],
    xyz: Option<&[Point]>,
    order: VertexOrder,
) -> Result<Vec<bool>> {
    let votes = xyz.map(|xyz| votes(cells, pieces, piece_of, xyz)).transpose()?.unwrap_or_default();
    let left_handed = memory::collect(pieces.iter().enumerate().map(|(p, &Piece { first, .. })| {
        let resorted = cells.listing.get(first as usize).is_some_and(|&places| is_odd(places));
        let as_listed = piece_of[first as usize].negative() ^ order.mirrors(cells.shape(first)) ^ resorted;
        votes.get(p).filter(|&&votes| votes != 0.0).map_or(as_listed, |&votes| votes < 0.0)
    }))?;
    memory::collect(piece_of.iter().map(|piece| piece.negative() ^ left_handed[piece.index()]))
}

/// For each piece, a number that is positive if it is right-handed, and zero if the coordinates do not tell.
fn votes(cells: &Ordered, pieces: &[Piece], piece_of: &[Signed], xyz: &[Point]) -> Result<Vec<f64>> {
    let limits = memory::collect(pieces.iter().map(|piece| u32::MAX / (piece.size / SAMPLE).max(1)))?;
    // For each piece, the sum and the number of the votes of its cells, and then of its vertices.
    let mut polls = memory::zeros::<[[i32; 2]; 2]>(pieces.len())?;
    let mut smallest = Map::default();
    let mut cast = |piece: u32, poll: usize, vote: i32| {
        let [sum, number] = &mut polls[piece as usize][poll];
        *sum += vote;
        *number += 1;
    };
    for ((c, piece), corners) in (0..).zip(piece_of).zip(cells.cell_vertices.iter()) {
        let is_voter = |v: &&u32| v.wrapping_mul(0x9E37_79B9) <= limits[piece.index()];
        if !corners.iter().fold(false, |any, v| any | is_voter(&v)) {
            continue;
        }
        let solid = cells.solid(c, xyz, |k| k);
        let turns = solid.turns();
        let vote = turns.right.cmp(&turns.left) as i32 * piece.sign() as i32;
        if vote == 0 {
            continue;
        }
        cast(piece.id(), 0, vote);
        let own = [(solid.log_length(), vote), (turns.log_volume, vote)];
        for &v in corners.iter().filter(is_voter) {
            for (best, own) in memory::entry(&mut smallest, (piece.id(), v), own)?.iter_mut().zip(own) {
                *best = if own.0 < best.0 { own } else { *best };
            }
        }
    }
    smallest.iter().for_each(|(&(piece, _), [by_length, by_volume])| cast(piece, 1, by_length.1 + by_volume.1));
    let margin = |&[sum, number]: &[i32; 2]| f64::from(sum) / f64::from(number.max(1));
    memory::collect(polls.iter().map(|polls| polls.iter().map(margin).sum()))
}

/// True if four places of two bits each are an odd permutation.
fn is_odd(places: u8) -> bool {
    let place = |k: u8| places >> (2 * k) & 3;
    Shape::Tetrahedron.edges().iter().filter(|&&[i, j]| place(i) > place(j)).count() % 2 == 1
}
