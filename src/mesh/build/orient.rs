//! Orients the cells coherently, within each piece: a set of cells that are joined through faces.
//!
//! This is a union-find with signs. Each cell links to a lower cell of its piece, with a minus if the two are stored
//! with opposite handedness. Each thread joins the cells of its own vertices, and leaves the rest for the end.

use super::matching::{Matched, Matches};
use super::order::Ordered;
use super::side::Side;
use crate::algebra::chain::Signed;
use crate::mesh::Names;
use crate::runtime::error::{Error, Result, error};
use crate::runtime::memory::Grow;

/// A set of cells that are joined through faces.
pub(super) struct Piece {
    pub size: u32,
    /// The cell that the caller listed first.
    pub first: u32,
}

/// Joins the cells from `first` on, whose links are `up`. Returns the faces that this does not settle.
pub(super) fn join_own<const N: usize>(faces: &[Matched<N>], first: u32, up: &mut [Signed]) -> Result<Vec<[Side; 2]>> {
    (first..).zip(&mut *up).for_each(|(c, link)| *link = Signed::new(c, false));
    let inner = faces.iter().map(|face| face.sides).filter(|sides| sides[1] != Side::NONE);
    let mut left = Vec::new();
    // Linking each cell to some lower neighbour needs no search, and does nearly all the joining.
    for [a, b] in inner.clone().filter(|[a, b]| a.cell().min(b.cell()) >= first) {
        up[(a.cell().max(b.cell()) - first) as usize] =
            Signed::new(a.cell().min(b.cell()), a.reversed() == b.reversed());
    }
    (0..up.len()).for_each(|c| up[c] = up[up[c].index() - first as usize].flipped(up[c].negative()));
    for [a, b] in inner {
        if a.cell().min(b.cell()) < first || !join(up, first, [a, b]) {
            left.try_push([a, b])?;
        }
    }
    Ok(left)
}

/// Joins the cells across the faces that were `left`. Then `up` holds each cell's piece, with a minus if the cell is
/// oriented against the piece's lowest.
pub(super) fn pieces<const N: usize>(
    cells: &Ordered,
    found: &[Matches<N>],
    left: &[Vec<[Side; 2]>],
    up: &mut [Signed],
    names: &Names,
) -> Result<Vec<Piece>> {
    if !left.iter().flatten().all(|&sides| join(up, 0, sides)) {
        return Err(not_orientable(cells, found, up, names));
    }
    let mut pieces = Vec::new();
    for c in 0..up.len() {
        // A link points to a lower cell, which has its piece already.
        if up[c].index() == c {
            up[c] = Signed::new(pieces.len() as u32, false);
            pieces.try_push(Piece { size: 0, first: c as u32 })?;
        } else {
            up[c] = up[up[c].index()].flipped(up[c].negative());
        }
    }
    let mut start = 0;
    for run in up.chunk_by(|a, b| a.id() == b.id()) {
        let piece = &mut pieces[run[0].index()];
        let ids = &cells.cell_ids[start..][..run.len()];
        let least = ids.iter().fold(cells.cell_ids[piece.first as usize], |least, &id| least.min(id));
        piece.first = ids.iter().position(|&id| id == least).map_or(piece.first, |at| (start + at) as u32);
        piece.size += run.len() as u32;
        start += run.len();
    }
    // A cell that is listed twice has been refused already if it has a neighbour, since their face then lies in three
    // cells. Otherwise its two copies form a piece of size 2, which is looked for here.
    if pieces.iter().any(|piece| piece.size == 2) {
        for (c, piece) in (0..).zip(&*up).map(|(c, piece)| (c, &pieces[piece.index()])) {
            if piece.size == 2 && c != piece.first {
                cells.twins(c, piece.first, names).map_or(Ok(()), Err)?;
            }
        }
    }
    Ok(pieces)
}

/// Joins the cells on both sides of a face. False if they are joined already, with the other sign.
#[inline(always)]
fn join(up: &mut [Signed], first: u32, [a, b]: [Side; 2]) -> bool {
    let x = root(up, first, a.cell());
    let y = root(up, first, b.cell());
    // Coherent cells run round their common face in opposite directions.
    let clash = (a.reversed() == b.reversed()) ^ x.negative() ^ y.negative();
    if x.id() != y.id() {
        up[(x.id().max(y.id()) - first) as usize] = Signed::new(x.id().min(y.id()), clash);
    }
    x.id() != y.id() || !clash
}

/// The lowest cell of a piece so far, with a minus if `cell` is oriented against it.
#[inline(always)]
fn root(up: &mut [Signed], first: u32, cell: u32) -> Signed {
    let place = |cell: Signed| (cell.id() - first) as usize;
    let step = |up: &[Signed], cell: Signed| up[place(cell)].flipped(cell.negative());
    let mut at = step(up, Signed::new(cell, false));
    loop {
        // Two steps nearly always reach the root, so the branch is predictable.
        let above = step(up, at);
        if step(up, above) == above {
            return above;
        }
        up[place(at)] = step(up, above).flipped(at.negative());
        at = above;
    }
}

/// Joins all cells again in one pass, so that the cells named do not depend on the number of threads.
#[cold]
fn not_orientable<const N: usize>(cells: &Ordered, found: &[Matches<N>], up: &mut [Signed], names: &Names) -> Error {
    (0..).zip(&mut *up).for_each(|(c, link)| *link = Signed::new(c, false));
    let mut all = found.iter().flat_map(|found| &found.faces).map(|face| face.sides);
    let clash = all.find(|&sides| sides[1] != Side::NONE && !join(up, 0, sides)).expect("a face that clashed before");
    let [a, b] = clash.map(|side| names.cell(cells.cell_ids[side.cell() as usize]));
    error!(Mesh, "the cells cannot be oriented, so they form no solid: a twist closes between {a} and {b}")
}
