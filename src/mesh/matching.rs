//! Finds the edges, and the cells on both sides of each face.
//!
//! Each edge and face is found at its lowest vertex, among the cells round that vertex, so there is no global
//! table or sort. Ranges of vertices are independent, and their results are simply put end to end.

use super::Names;
use super::order::Ordered;
use crate::algebra::chain::NONE;
use crate::algebra::rows::Rows;
use crate::runtime::error::{Error, Result, error};
use crate::runtime::memory;
use std::ops::Range;

/// A vertex with more edges or faces than this has them sorted, so that look-ups can bisect.
pub(super) const SHORT: usize = 48;

/// A face as one of its cells sees it.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Side(u32);

impl Side {
    pub const NONE: Self = Self(NONE);

    fn new(cell: u32, slot: usize, reversed: bool) -> Self {
        Self(cell << 4 | (slot as u32) << 1 | u32::from(reversed))
    }

    pub fn cell(self) -> u32 {
        self.0 >> 4
    }

    /// The place among the faces of the cell's shape.
    pub fn slot(self) -> usize {
        (self.0 >> 1 & 7) as usize
    }

    /// True if the shape runs round the face against the face's own direction.
    pub fn reversed(self) -> bool {
        self.0 & 1 == 1
    }
}

/// A face that runs out of its lowest vertex along the first edge, and comes back along the second.
#[derive(Clone, Copy)]
pub(super) struct Matched {
    /// Ascending, and counted within the range of vertices.
    pub edges: [u32; 2],
    pub sides: [Side; 2],
}

/// What a range of vertices found.
pub(super) struct Found {
    pub vertices: Range<usize>,
    /// The higher vertex of each edge.
    pub heads: Vec<u32>,
    pub faces: Vec<Matched>,
    /// For each vertex, where its edges and faces end.
    pub ends: Vec<[u32; 2]>,
}

impl Ordered {
    /// The vertex of a quadrilateral that lies opposite `vertex`; `NONE` for a triangle.
    pub fn opposite(&self, side: Side, vertex: u32) -> u32 {
        let (corners, face) = (self.cell_vertices.row(side.cell()), self.shape(side.cell()).faces()[side.slot()]);
        let at = face.iter().position(|&k| corners[k as usize] == vertex);
        at.filter(|_| face.len() == 4).map_or(NONE, |at| corners[face[(at + 2) % 4] as usize])
    }

    /// `TETS` says that all cells are sorted tetrahedra, whose corners need no comparing.
    pub fn find<const TETS: bool>(&self, vertices: Range<usize>, names: &Names) -> Result<Found> {
        let stars = self.stars::<TETS>(&vertices)?;
        let own_cells = self.cell_ids.start(vertices.end) - self.cell_ids.start(vertices.start);
        let mut finder = Finder::<TETS> {
            cells: self,
            heads: memory::with_capacity(own_cells * 3 / 2)?,
            faces: memory::with_capacity(own_cells * 9 / 4)?,
            edge_to: memory::zeros(self.vertex_ids.len())?,
            table: Vec::new(),
        };
        let mut ends = memory::with_capacity(vertices.len())?;
        for (v, star) in vertices.clone().zip(stars.iter()) {
            finder.edges_at(v as u32, star)?;
            finder.faces_at(v as u32, star, names)?;
            ends.push([finder.heads.len() as u32, finder.faces.len() as u32]);
        }
        Ok(Found { vertices, heads: finder.heads, faces: finder.faces, ends })
    }

    #[inline(always)]
    fn corners<const TETS: bool>(&self, cell: u32) -> &[u32] {
        if TETS { self.cell_vertices.row_of::<4>(cell) } else { self.cell_vertices.row(cell) }
    }

    /// The corners at each vertex, as `cell << 3 | corner`.
    fn stars<const TETS: bool>(&self, vertices: &Range<usize>) -> Result<Rows<u32>> {
        let (first, n) = (vertices.start as u32, vertices.len() as u32);
        let corners = |cell: u32| {
            let all = self.corners::<TETS>(cell);
            // The highest corner of a cell is the lowest of nothing.
            (cell << 3..).zip(if TETS { &all[..3] } else { all }).map(|(corner, v)| (v.wrapping_sub(first), corner))
        };
        let cells = 0..self.cell_ids.start(vertices.end) as u32;
        Rows::group(vertices.len(), || cells.clone().flat_map(corners).filter(|corner| corner.0 < n))
    }

    /// The error for two cells with the same corners, if these are such.
    pub fn twins(&self, a: u32, b: u32, names: &Names) -> Option<Error> {
        let (first, second) = (self.cell_vertices.row(a), self.cell_vertices.row(b));
        let (a, b) = (self.cell_ids.items[a as usize], self.cell_ids.items[b as usize]);
        (first.len() == second.len() && first.iter().all(|v| second.contains(v)))
            .then(|| error!(Mesh, "{} is the same cell as {}", names.cell(a.max(b)), names.cell(a.min(b))))
    }

    #[cold]
    fn crowded(&self, sides: [Side; 3], names: &Names) -> Error {
        let [a, b, c] = sides.map(Side::cell);
        [(a, b), (a, c), (b, c)].into_iter().find_map(|(x, y)| self.twins(x, y, names)).unwrap_or_else(|| {
            let face = self.shape(a).faces()[sides[0].slot()].iter();
            let face = names.vertices(face.map(|&k| self.vertex_ids[self.cell_vertices.row(a)[k as usize] as usize]));
            let [a, b, c] = [a, b, c].map(|cell| names.cell(self.cell_ids.items[cell as usize]));
            error!(Mesh, "a face ({face}) lies in three cells: {a}, {b} and {c}")
        })
    }
}

struct Finder<'a, const TETS: bool> {
    cells: &'a Ordered,
    heads: Vec<u32>,
    faces: Vec<Matched>,
    /// One more than the latest edge to each vertex. Entries from earlier vertices are too low to count,
    /// so nothing is ever cleared.
    edge_to: Vec<u32>,
    /// One more than a face's index, hashed by its edges, and likewise never cleared.
    table: Vec<u32>,
}

impl<const TETS: bool> Finder<'_, TETS> {
    fn edges_at(&mut self, v: u32, star: &[u32]) -> Result<()> {
        let first = self.heads.len();
        self.heads.try_reserve(4 * star.len() + 1)?;
        self.heads.resize(first + 4 * star.len() + 1, 0);
        let (heads, edge_to, mut end) = (&mut self.heads[..], &mut self.edge_to[..], first as u32);
        // Whether an edge is new cannot be foreseen, so both cases run the same instructions.
        let mut see = |w: u32| {
            let (known, fresh) = (edge_to[w as usize], edge_to[w as usize] as usize <= first);
            heads[end as usize] = w;
            end += u32::from(fresh);
            edge_to[w as usize] = std::hint::select_unpredictable(fresh, end, known);
        };
        for &corner in star {
            let (cell, k) = (corner >> 3, corner as u8 & 7);
            let corners = self.cells.corners::<TETS>(cell);
            if TETS {
                // Seeing the last vertex again is cheaper than a loop of unforeseeable length.
                (1..4).for_each(|step| see(corners[(k + step).min(3) as usize]));
            } else {
                let edges = self.cells.shape(cell).edges().iter().filter(|edge| edge.contains(&k));
                edges.map(|&[a, b]| corners[(a ^ b ^ k) as usize]).filter(|&w| w > v).for_each(&mut see);
            }
        }
        self.heads.truncate(end as usize);
        if self.heads.len() - first > SHORT {
            self.heads[first..].sort_unstable();
            (first..self.heads.len()).for_each(|e| self.edge_to[self.heads[e] as usize] = e as u32 + 1);
        }
        Ok(())
    }

    fn faces_at(&mut self, v: u32, star: &[u32], names: &Names) -> Result<()> {
        let (cells, first) = (self.cells, self.faces.len());
        self.faces.try_reserve(4 * star.len())?;
        let size = (8 * star.len()).next_power_of_two().max(2048);
        if self.table.len() < size {
            self.table = memory::zeros(size)?;
        }
        let shift = 64 - size.trailing_zeros();
        let mut see = std::convert::identity(
            #[inline(always)]
            |cell, slot, next, previous| {
                self.face(v, first, shift, cell, slot, [next, previous]).map_err(|sides| cells.crowded(sides, names))
            },
        );
        for &corner in star {
            let (cell, k) = (corner >> 3, corner as u8 & 7);
            match (cells.corners::<TETS>(cell), k) {
                (&[_, b, c, d], 0) if TETS => {
                    see(cell, 1, d, c)?;
                    see(cell, 2, b, d)?;
                    see(cell, 3, c, b)?;
                }
                (&[_, _, c, d], 1) if TETS => see(cell, 0, c, d)?,
                _ if TETS => {}
                (corners, _) => {
                    for (slot, face) in cells.shape(cell).faces().iter().enumerate() {
                        let vertex = |at: usize| corners[face[at % face.len()] as usize];
                        let Some(at) = face.iter().position(|&corner| corner == k) else { continue };
                        if face.iter().all(|&corner| corners[corner as usize] >= v) {
                            see(cell, slot, vertex(at + 1), vertex(at + face.len() - 1))?;
                        }
                    }
                }
            }
        }
        if self.faces.len() - first > SHORT {
            self.faces[first..].sort_unstable_by_key(|face| (face.edges, face.sides[0].0));
        }
        Ok(())
    }

    /// Records one side of the face at `v` with the given two neighbours of `v`. Fails on a third side.
    #[inline(always)]
    fn face(
        &mut self,
        v: u32,
        first: usize,
        shift: u32,
        cell: u32,
        slot: usize,
        neighbours: [u32; 2],
    ) -> std::result::Result<(), [Side; 3]> {
        let [out, back] = neighbours.map(|w| self.edge_to[w as usize] - 1);
        let (edges, side) = ([out.min(back), out.max(back)], Side::new(cell, slot, out > back));
        let mut at = (memory::mix(u64::from(edges[0]) << 32 | u64::from(edges[1])) >> shift) as usize;
        while self.table[at] as usize > first {
            let face = &mut self.faces[self.table[at] as usize - 1];
            if face.edges == edges && (TETS || self.cells.opposite(face.sides[0], v) == self.cells.opposite(side, v)) {
                if face.sides[1] != Side::NONE {
                    return Err([face.sides[0], face.sides[1], side]);
                }
                face.sides[1] = side;
                return Ok(());
            }
            at = (at + 1) & (u64::MAX >> shift) as usize;
        }
        self.faces.push(Matched { edges, sides: [side, Side::NONE] });
        self.table[at] = self.faces.len() as u32;
        Ok(())
    }
}
