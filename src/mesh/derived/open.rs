//! Opens a complex along some inner faces.
//!
//! Each of those faces gets a copy. Each of their vertices and edges gets one for every further set of cells that still
//! join round it. Doubling the vertices alone would not do: a sheet one cell wide splits edges, but no vertex.

use crate::algebra::chain::{NONE, Signed};
use crate::algebra::sets::{Marks, Sets};
use crate::geometry::Shape;
use crate::mesh::Complex;
use crate::runtime::error::{Error, Result};
use crate::runtime::memory::{self, Grow, Map};

/// The origins of the vertices, edges and faces that opening appends. The first of each keeps its index.
pub(crate) type Origins = [Vec<u32>; 3];

/// Where to open.
pub(crate) struct Slit<'a> {
    pub faces: &'a [u32],
    /// Vertices and edges that are split like those of the faces, because they are glued to such later.
    pub further: [&'a Marks; 2],
    /// The cells that take part. The others keep their vertices, and join nothing.
    pub cells: &'a dyn Fn(u32) -> bool,
    /// Vertices that stay whole, and with them the edges between two such.
    pub whole: &'a Marks,
    /// If the copies are to get numbers of their own, that of the first new vertex. Else they share their origins'.
    pub first_new_vertex: Option<u32>,
}

/// A cell has at most 8 corners and 12 edges.
const PLACES: u32 = 20;

struct Opener<'a> {
    old: &'a Complex,
    new: Complex,
    copies: Origins,
    /// What may be split.
    faces: Marks,
    edges: Marks,
    vertices: Marks,
    /// The cells with such a vertex: first those that take part. And the place of each cell in that list.
    near: Vec<u32>,
    taking_part: usize,
    places: Vec<u32>,
    /// The corners and edges of the near cells, joined through the faces that stay closed.
    sets: Sets,
}

impl Complex {
    /// The opened complex. Cells keep their indices, corners and slots. A loose face may touch the slit only
    /// where that stays whole.
    pub fn opened(&self, slit: &Slit) -> Result<(Self, Origins)> {
        let mut opener = Opener::new(self, slit)?;
        opener.join();
        opener.split_vertices(slit.whole)?;
        let edges = opener.split_edges()?;
        opener.split_faces(&edges)?;
        let Opener { mut new, copies, .. } = opener;
        for (k, &origin) in (0..).zip(&copies[0]) {
            new.vertex_ids
                .try_push(slit.first_new_vertex.map_or(self.vertex_ids[origin as usize], |first| first + k))?;
        }
        new.edge_ids.add_copies(&copies[1], slit.first_new_vertex.is_some())?;
        new.face_ids.add_copies(&copies[2], slit.first_new_vertex.is_some())?;
        for (copy, &origin) in (self.n_faces() as u32..).zip(&copies[2]) {
            new.moved.faces.try_extend(self.moved.face(origin).map(|ids| (copy, ids)))?;
        }
        Ok((new, copies))
    }

    fn copied(&self) -> Result<Self> {
        Ok(Self {
            cell_ids: memory::copied(&self.cell_ids)?,
            edge_ids: self.edge_ids.copied()?,
            face_ids: self.face_ids.copied()?,
            edges: memory::copied(&self.edges)?,
            face_edges: self.face_edges.copied()?,
            face_cells: memory::copied(&self.face_cells)?,
            cell_faces: self.cell_faces.copied()?,
            cell_vertices: self.cell_vertices.copied()?,
            shapes: memory::copied(&self.shapes)?,
            loose: self.loose,
            moved: self.moved.copied()?,
            ..Self::of_vertices(&self.names, memory::copied(&self.vertex_ids)?)
        })
    }
}

impl<'a> Opener<'a> {
    fn new(old: &'a Complex, slit: &Slit) -> Result<Self> {
        let rims = slit.faces.iter().flat_map(|&face| old.face_edges.row(face));
        let vertices =
            Marks::new(old.n_vertices(), rims.clone().map(|&edge| old.tail(edge)).chain(slit.further[0].iter()))?;
        let edges = rims.map(|edge| edge.id()).chain(slit.further[1].iter());
        let edges = edges.filter(|&e| !old.edges[e as usize].iter().all(|&v| slit.whole.has(v)));
        let touches = |&cell: &u32| old.cell_vertices.row(cell).iter().any(|&v| vertices.has(v));
        let mut near = memory::collect((0..old.n_cells() as u32).filter(touches))?;
        near.sort_unstable_by_key(|&cell| (!(slit.cells)(cell), cell));
        let mut places = memory::filled(old.n_cells(), NONE)?;
        (0..).zip(&near).for_each(|(place, &cell)| places[cell as usize] = place);
        Ok(Self {
            old,
            new: old.copied()?,
            copies: Default::default(),
            faces: Marks::new(old.n_faces(), slit.faces.iter().copied())?,
            edges: Marks::new(old.n_edges(), edges)?,
            vertices,
            taking_part: near.partition_point(|&cell| (slit.cells)(cell)),
            sets: Sets::new(
                near.len().checked_mul(PLACES as usize).filter(|&n| n < NONE as usize).ok_or(Error::OVERFLOW)?,
            )?,
            near,
            places,
        })
    }

    fn takes_part(&self, cell: u32) -> bool {
        self.places.get(cell as usize).is_some_and(|&place| (place as usize) < self.taking_part)
    }

    /// The members of `sets` for the vertex and the edge at each place of a cell's face.
    fn members(&self, cell: u32, slot: usize) -> impl Iterator<Item = [u32; 2]> + use<> {
        let corners = self.old.face_corners(cell, slot);
        let first = PLACES * self.places[cell as usize];
        let n = self.old.face_edges.row(self.old.cell_faces.row(cell)[slot].id()).len();
        let shape = self.old.shape(cell);
        (0..n).map(move |k| {
            [first + u32::from(corners[k]), first + edge_place(shape, [corners[k], corners[(k + 1) % n]])]
        })
    }

    fn join(&mut self) {
        for place in 0..self.taking_part {
            let cell = self.near[place];
            for (slot, &face) in self.old.cell_faces.row(cell).iter().enumerate() {
                let other = self.old.across(face);
                if !face.negative() && !self.faces.has(face.id()) && self.takes_part(other) {
                    let beyond = self.members(other, self.old.slot(other, face.flipped(true)));
                    for (own, other) in self.members(cell, slot).zip(beyond) {
                        (0..2).for_each(|k| _ = self.sets.join(own[k], other[k]));
                    }
                }
            }
        }
    }

    fn split_vertices(&mut self, whole: &Marks) -> Result<()> {
        let mut is_used = memory::zeros::<bool>(self.old.n_vertices())?;
        let mut of_set = Map::default();
        for (place, &cell) in (0..).zip(&self.near[..self.taking_part]) {
            for (corner, v) in (0..).zip(self.new.cell_vertices.row_mut(cell)) {
                if self.vertices.has(*v) && !whole.has(*v) {
                    let copy = memory::entry(&mut of_set, self.sets.find(PLACES * place + corner), NONE)?;
                    if *copy == NONE {
                        *copy = copy_of(*v, &mut is_used, &mut self.copies[0])?;
                    }
                    *v = *copy;
                }
            }
        }
        Ok(())
    }

    /// Returns the new edge for each member of `sets` that is an edge at the slit.
    fn split_edges(&mut self) -> Result<Vec<u32>> {
        let old = self.old;
        let mut of_member = memory::filled(self.near.len() * PLACES as usize, NONE)?;
        let mut is_used = memory::zeros::<bool>(old.n_edges())?;
        let mut known = Map::default();
        for (place, &cell) in self.near.iter().enumerate() {
            for (edge, corners) in old.cell_sides(cell) {
                if !old.edges[edge as usize].iter().any(|&v| self.vertices.has(v)) {
                    continue;
                }
                let member = PLACES * place as u32 + edge_place(old.shape(cell), corners);
                let ends = corners.map(|k| self.new.cell_vertices.row(cell)[usize::from(k)]);
                let set = if self.edges.has(edge) && place < self.taking_part { self.sets.find(member) } else { NONE };
                let mut copy = *memory::entry(&mut known, (edge, ends[0], ends[1], set), NONE)?;
                if copy == NONE {
                    copy = copy_of(edge, &mut is_used, &mut self.copies[1])?;
                    put(&mut self.new.edges, copy, ends)?;
                    *memory::entry(&mut known, (edge, ends[0], ends[1], set), copy)? = copy;
                    // Cells outside `Slit::cells` look an edge up without a set. They get the first copy that has the
                    // same ends.
                    memory::entry(&mut known, (edge, ends[0], ends[1], NONE), copy)?;
                }
                of_member[member as usize] = copy;
            }
        }
        Ok(of_member)
    }

    /// A face is split if it is to be opened, or if its two cells no longer have the same edges in it.
    fn split_faces(&mut self, of_member: &[u32]) -> Result<()> {
        let old = self.old;
        let mut is_used = memory::zeros::<bool>(self.old.n_faces())?;
        for &cell in &self.near {
            for (slot, &face) in old.cell_faces.row(cell).iter().enumerate() {
                let renamed = |(edge, [_, member]): (&Signed, [u32; 2])| match of_member[member as usize] {
                    NONE => *edge,
                    copy => Signed::new(copy, edge.negative()),
                };
                let row: crate::mesh::Few<Signed> =
                    old.face_edges.row(face.id()).iter().zip(self.members(cell, slot)).map(renamed).collect();
                if !std::mem::replace(&mut is_used[face.index()], true) {
                    self.new.face_edges.row_mut(face.id()).copy_from_slice(&row);
                } else if self.faces.has(face.id()) || self.new.face_edges.row(face.id()) != &row[..] {
                    let side = usize::from(face.negative());
                    let mut cells = [NONE; 2];
                    std::mem::swap(&mut cells[side], &mut self.new.face_cells[face.index()][side]);
                    self.new.cell_faces.row_mut(cell)[slot] = Signed::new(self.new.n_faces() as u32, face.negative());
                    self.new.face_cells.try_push(cells)?;
                    self.new.face_edges.push(row)?;
                    self.copies[2].try_push(face.id())?;
                }
            }
        }
        Ok(())
    }
}

/// The place among a cell's members of the edge between two corners.
fn edge_place(shape: Shape, [a, b]: [u8; 2]) -> u32 {
    8 + shape.edges().iter().take_while(|&&edge| edge != [a.min(b), a.max(b)]).count() as u32
}

/// The index of a further copy: the origin's own at first, and then new ones.
fn copy_of(origin: u32, is_used: &mut [bool], origins: &mut Vec<u32>) -> Result<u32> {
    if !std::mem::replace(&mut is_used[origin as usize], true) {
        return Ok(origin);
    }
    origins.try_push(origin)?;
    Ok((is_used.len() + origins.len() - 1) as u32)
}

/// Sets an item, or appends it.
fn put<T>(items: &mut Vec<T>, i: u32, item: T) -> Result<()> {
    match items.get_mut(i as usize) {
        Some(place) => *place = item,
        None => items.try_push(item)?,
    }
    Ok(())
}
