//! Orients the cells coherently, and fixes each piece's handedness.
//!
//! A piece here is a set of cells joined through faces. With coordinates it is right-handed, so that single
//! inverted cells do no harm. Without them its first cell, as the caller listed it, is positive.

use super::matching::{Found, Side};
use super::order::Ordered;
use super::{Names, VertexOrder};
use crate::algebra::chain::Signed;
use crate::geometry::{Shape, cross, difference, dot};
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;

/// For each cell, true if its stored order of corners is negative.
pub(super) fn mirrored_cells(
    cells: &Ordered,
    found: &[Found],
    xyz: Option<&[[f64; 3]]>,
    order: VertexOrder,
    names: &Names,
) -> Result<Vec<bool>> {
    let mut up = memory::collect((0..cells.cell_ids.items.len() as u32).map(|c| Signed::new(c, false)))?;
    for &[a, b] in found.iter().flat_map(|found| &found.faces).map(|face| &face.sides) {
        if b == Side::NONE {
            continue;
        }
        let (x, y) = (root(&mut up, a.cell()), root(&mut up, b.cell()));
        // Coherent cells run round their common face in opposite directions.
        let clash = (a.reversed() == b.reversed()) ^ x.negative() ^ y.negative();
        if x.id() != y.id() {
            up[x.index().max(y.index())] = Signed::new(x.id().min(y.id()), clash);
        } else if clash {
            let [a, b] = [a, b].map(|side| names.cell(cells.cell_ids.items[side.cell() as usize]));
            fail!(Mesh, "the cells cannot be oriented, so they form no solid: a twist closes between {a} and {b}");
        }
    }
    // Every link points to a lower cell, so one pass makes it point to the number of the piece.
    let mut pieces = 0;
    for c in 0..up.len() {
        let is_root = up[c].index() == c;
        up[c] = if is_root { Signed::new(pieces, false) } else { up[up[c].index()].flipped(up[c].negative()) };
        pieces += u32::from(is_root);
    }
    let left_handed = left_handed(cells, &up, pieces as usize, xyz, order)?;
    memory::collect(up.iter().map(|piece| piece.negative() ^ left_handed[piece.index()]))
}

/// The lowest cell of a piece so far, negative if `cell` is oriented against it.
#[inline(always)]
fn root(up: &mut [Signed], cell: u32) -> Signed {
    let mut at = Signed::new(cell, false);
    loop {
        let parent = up[at.index()];
        let above = up[parent.index()].flipped(parent.negative());
        if above.id() == parent.id() {
            return parent.flipped(at.negative());
        }
        up[at.index()] = above;
        at = above.flipped(at.negative());
    }
}

fn left_handed(
    cells: &Ordered,
    piece_of: &[Signed],
    pieces: usize,
    xyz: Option<&[[f64; 3]]>,
    order: VertexOrder,
) -> Result<Vec<bool>> {
    #[derive(Clone, Copy)]
    struct Piece {
        /// The caller's index and the inner index.
        first: (u32, u32),
        size: u32,
        volume: f64,
    }
    let mut all = memory::filled(pieces, Piece { first: (u32::MAX, 0), size: 0, volume: 0.0 })?;
    let unit = xyz.map_or(1.0, |xyz| length_unit(cells, xyz));
    for ((c, piece), &id) in (0..).zip(piece_of).zip(&cells.cell_ids.items) {
        let sums = &mut all[piece.index()];
        sums.first = sums.first.min((id, c));
        // A sample of a large piece settles the sign.
        if let Some(xyz) = xyz.filter(|_| sums.size < 1024 || sums.size.is_multiple_of(128)) {
            sums.volume += piece.sign() as f64 * volume(cells, c, xyz, unit);
        }
        sums.size += 1;
    }
    memory::collect(all.iter().map(|piece| {
        let first = piece.first.1;
        let vtk_prism = order == VertexOrder::Vtk && cells.shape(first) == Shape::Prism;
        let resorted = cells.listing.get(first as usize).is_some_and(|&places| is_odd(places));
        let flat = piece.volume == 0.0 || piece.volume.is_nan();
        if flat { piece_of[first as usize].negative() ^ vtk_prism ^ resorted } else { piece.volume < 0.0 }
    }))
}

/// True if four places of two bits each are an odd permutation.
fn is_odd(places: u8) -> bool {
    let place = |k: u8| places >> (2 * k) & 3;
    Shape::Tetrahedron.edges().iter().filter(|&&[i, j]| place(i) > place(j)).count() % 2 == 1
}

/// The size of one cell. In this unit volumes neither overflow nor vanish.
fn length_unit(cells: &Ordered, xyz: &[[f64; 3]]) -> f64 {
    let mut points = cells.cell_vertices.items.iter().take(4).map(|&v| xyz[cells.vertex_ids[v as usize] as usize]);
    let origin = points.next().unwrap_or_default();
    let size = points.flat_map(|point| [0, 1, 2].map(|k| (point[k] - origin[k]).abs())).fold(0.0, f64::max);
    if size.is_normal() { size } else { 1.0 }
}

/// Six times the signed volume.
fn volume(cells: &Ordered, cell: u32, xyz: &[[f64; 3]], unit: f64) -> f64 {
    let point = |k: u8| xyz[cells.vertex_ids[cells.cell_vertices.row(cell)[k as usize] as usize] as usize];
    let cone = |triangle: [u8; 3]| {
        let [a, b, c] = triangle.map(|k| difference(point(k), point(0)).map(|x| x / unit));
        dot(a, cross(b, c))
    };
    let fan = |face: &[u8]| face[1..].windows(2).map(|pair| cone([face[0], pair[0], pair[1]])).sum::<f64>();
    cells.shape(cell).faces().iter().map(|face| fan(face)).sum()
}
