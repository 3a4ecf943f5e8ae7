//! Turns matched faces into the tables of a complex.

use super::matching::{Found, Matched, SHORT, Side};
use super::order::Ordered;
use super::{Complex, Index, MeshOptions, Numbering};
use crate::algebra::chain::{NONE, Signed};
use crate::algebra::rows::Rows;
use crate::runtime::error::Result;
use crate::runtime::memory;
use crate::runtime::run::{Run, Stage};
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// The complex in the library's own numbering, with its index and the caller's listing of each tetrahedron.
pub(super) fn assemble(
    cells: Ordered,
    xyz: Option<&[[f64; 3]]>,
    options: &MeshOptions,
    run: &Run,
) -> Result<(Complex, Index, Vec<u8>)> {
    let (names, tets) = (&options.names, cells.shapes.is_empty());
    let found = run.map(run.split(cells.vertex_ids.len(), 1 << 12), |vertices| {
        if tets { cells.find::<true>(vertices, names) } else { cells.find::<false>(vertices, names) }
    })?;
    run.report(Stage::Mesh, 0.6)?;
    let orient = || super::orient::mirrored_cells(&cells, &found, xyz, options.vertex_order, names);
    let (mirrored, (edges, first)) = run.both(found.len() > 1, orient, || number(&cells, &found))?;

    let (n_faces, n_cells) = (first[first.len() - 1][1] as usize, mirrored.len());
    let sides = |face: &Matched| cells.shape(face.sides[0].cell()).faces()[face.sides[0].slot()].len();
    let mut face_edges = Rows::zeros(n_faces, tets.then_some(3), found.iter().flat_map(|f| &f.faces).map(sides))?;
    let mut cell_faces = Rows::zeros(n_cells, tets.then_some(4), cells.shapes.iter().map(|shape| shape.faces().len()))?;
    let mut face_cells = memory::zeros::<[u32; 2]>(n_faces)?;

    let (mut side_items, mut slot_items) =
        (std::mem::take(&mut face_edges.items), std::mem::take(&mut cell_faces.items));
    let slots = Signed::shared(&mut slot_items);
    let writer =
        Writer { cells: &cells, edges: &edges, first: &first, mirrored: &mirrored, layout: &cell_faces, slots };
    let (mut sides_left, mut cells_left) = (&mut side_items[..], &mut face_cells[..]);
    let jobs = found.into_iter().map(|found| {
        let [from, to] = [found.vertices.start, found.vertices.end].map(|v| face_edges.start(first[v][1] as usize));
        let parts = (sides_left.split_off_mut(..to - from), cells_left.split_off_mut(..found.faces.len()));
        (found, parts.0.unwrap_or_default(), parts.1.unwrap_or_default())
    });
    run.map(jobs, |(found, sides, face_cells)| {
        writer.write(&found, sides, face_cells);
        Ok(())
    })?;
    (face_edges.items, cell_faces.items) = (side_items, slot_items);

    // Twins without other neighbours close up on each other, so no face has shown them by a third cell.
    run.map(run.split(n_cells, 1 << 15), |part| {
        for c in part.start as u32..part.end as u32 {
            let faces = cell_faces.row(c);
            let across = |k: usize| face_cells[faces[k].index()][usize::from(!faces[k].negative())];
            if across(0) == across(1) && across(0) != NONE {
                cells.twins(c, across(0), names).map_or(Ok(()), Err)?;
            }
        }
        Ok(())
    })?;
    let complex = Complex {
        names: names.clone(),
        vertex_ids: cells.vertex_ids,
        cell_ids: cells.cell_ids.items,
        edge_ids: Numbering::own(edges.len()),
        face_ids: Numbering::own(n_faces),
        edges,
        face_edges,
        face_cells,
        cell_faces,
        cell_vertices: cells.cell_vertices,
        shapes: cells.shapes,
        transposes: Default::default(),
    };
    Ok((complex, Index { inner_vertex: cells.inner_vertex, first }, cells.listing))
}

type Pairs = Vec<[u32; 2]>;

/// The edges, each from the caller's lower vertex to the higher, and each vertex's first edge and face.
fn number(cells: &Ordered, found: &[Found]) -> Result<(Pairs, Pairs)> {
    let mut edges = memory::with_capacity(found.iter().map(|found| found.heads.len()).sum())?;
    let mut first = memory::with_capacity(cells.vertex_ids.len() + 1)?;
    first.push([0, 0]);
    for found in found {
        let before = first[first.len() - 1];
        for (v, ends) in (found.vertices.start as u32..).zip(&found.ends) {
            let own = cells.vertex_ids[v as usize];
            let heads = &found.heads[edges.len() - before[0] as usize..ends[0] as usize];
            let oriented =
                |&w: &u32| std::hint::select_unpredictable(own < cells.vertex_ids[w as usize], [v, w], [w, v]);
            edges.extend(heads.iter().map(oriented));
            first.push([before[0] + ends[0], before[1] + ends[1]]);
        }
    }
    Ok((edges, first))
}

/// The edge from `from` to `to`, among those of the lower of the two.
#[inline(always)]
pub(super) fn find_edge(edges: &[[u32; 2]], first: &[[u32; 2]], from: u32, to: u32) -> Option<Signed> {
    let (low, high) = (from.min(to), from.max(to));
    let start = first[low as usize][0];
    let own = &edges[start as usize..first[low as usize + 1][0] as usize];
    let head = |edge: &[u32; 2]| edge[0] ^ edge[1] ^ low;
    let at = if own.len() > SHORT {
        own.binary_search_by_key(&high, head).ok()?
    } else {
        own.iter().position(|edge| head(edge) == high)?
    };
    Some(Signed::new(start + at as u32, own[at][0] != from))
}

struct Writer<'a> {
    cells: &'a Ordered,
    edges: &'a [[u32; 2]],
    first: &'a [[u32; 2]],
    mirrored: &'a [bool],
    layout: &'a Rows<Signed>,
    /// The items of `layout`. Each is written once, by the thread that has its face.
    slots: &'a [AtomicU32],
}

impl Writer<'_> {
    fn write(&self, found: &Found, mut sides: &mut [Signed], face_cells: &mut [[u32; 2]]) {
        let [first_edge, first_face] = self.first[found.vertices.start];
        let edge = |from, to| find_edge(self.edges, self.first, from, to).unwrap_or(Signed::NONE);
        for v in found.vertices.start as u32..found.vertices.end as u32 {
            for f in self.first[v as usize][1]..self.first[v as usize + 1][1] {
                let face = &found.faces[(f - first_face) as usize];
                let [b, c] = face.edges.map(|e| found.heads[e as usize]);
                let [out, back] = face.edges.map(|e| first_edge + e);
                let out = Signed::new(out, self.edges[out as usize][0] != v);
                let back = Signed::new(back, self.edges[back as usize][0] == v);
                let across = if self.cells.shapes.is_empty() { NONE } else { self.cells.opposite(face.sides[0], v) };
                let reversed = if across == NONE {
                    let edges = [out, edge(b, c), back];
                    put(edges, triangle_start(edges), &mut sides)
                } else {
                    let start = quadrilateral_start([v, b, across, c].map(|v| self.cells.vertex_ids[v as usize]));
                    put([out, edge(b, across), edge(across, c), back], start, &mut sides)
                };
                let mut both = [NONE; 2];
                for side in face.sides.into_iter().filter(|&side| side != Side::NONE) {
                    let inward = side.reversed() ^ reversed ^ self.mirrored[side.cell() as usize];
                    both[usize::from(inward)] = side.cell();
                    let slot = self.layout.start(side.cell() as usize) + side.slot();
                    self.slots[slot].store(Signed::new(f, inward).0, Relaxed);
                }
                face_cells[(f - first_face) as usize] = both;
            }
        }
    }
}

/// A face is listed from the caller's lowest vertex towards the lower of its neighbours. This is the edge to start
/// with, and whether to go backwards.
type Start = (usize, bool);

/// Each edge runs from the caller's lower vertex, so the signs tell the order of the vertices.
#[inline(always)]
fn triangle_start(edges: [Signed; 3]) -> Start {
    let [a, b, c] = edges.map(|edge| usize::from(edge.negative()));
    const NEVER: Start = (0, false);
    [NEVER, (1, false), (2, false), (1, true), (0, false), (0, true), (2, true), NEVER][a | b << 1 | c << 2]
}

fn quadrilateral_start(ids: [u32; 4]) -> Start {
    let lowest = (0..4).min_by_key(|&k| ids[k]).unwrap_or_default();
    let backwards = ids[(lowest + 1) % 4] > ids[(lowest + 3) % 4];
    (if backwards { (lowest + 3) % 4 } else { lowest }, backwards)
}

/// Stores a face's edges at the front of `sides`, and returns whether they are stored backwards.
#[inline(always)]
fn put<const N: usize>(edges: [Signed; N], (start, backwards): Start, sides: &mut &mut [Signed]) -> bool {
    let (round, step) = ([edges; 3], 1 - 2 * isize::from(backwards));
    for (k, side) in sides.split_off_mut(..N).unwrap_or_default().iter_mut().enumerate() {
        *side = round.as_flattened()[(N + start).wrapping_add_signed(k as isize * step)].flipped(backwards);
    }
    backwards
}
