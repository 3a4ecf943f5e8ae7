//! The complex of some of a mesh's cells, such as those of a tree's regions.

use super::Complex;
use super::order::front;
use crate::algebra::chain::{NONE, Signed};
use crate::algebra::rows::Rows;
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Zeroed};

impl Complex {
    /// The complex of the chosen cells. It keeps the inner order and the caller's numbering.
    pub fn part(&self, chosen: &[bool]) -> Result<Self> {
        let cells = Subset::new(chosen)?;
        let faces = cells.spanned(self.n_faces(), &self.cell_faces, Signed::index)?;
        let edges = faces.spanned(self.n_edges(), &self.face_edges, Signed::index)?;
        let vertices = cells.spanned(self.n_vertices(), &self.cell_vertices, |v| v as usize)?;
        Ok(Self {
            names: self.names.clone(),
            vertex_ids: vertices.pick(|v| self.vertex_ids[v])?,
            cell_ids: cells.pick(|c| self.cell_ids[c])?,
            edge_ids: self.edge_ids.part(&edges.kept)?,
            face_ids: self.face_ids.part(&faces.kept)?,
            edges: edges.pick(|e| self.edges[e].map(|v| vertices.place(v)))?,
            face_edges: faces.rows(&self.face_edges, |edge| edges.signed(edge))?,
            face_cells: faces.pick(|f| self.face_cells[f].map(|c| cells.place(c)))?,
            cell_faces: cells.rows(&self.cell_faces, |face| faces.signed(face))?,
            cell_vertices: cells.rows(&self.cell_vertices, |v| vertices.place(v))?,
            shapes: if self.shapes.is_empty() { Vec::new() } else { cells.pick(|c| self.shapes[c])? },
            transposes: Default::default(),
        })
    }
}

/// Some of the numbers below a bound, renumbered in their order.
struct Subset {
    kept: Vec<u32>,
    /// The place of each number in `kept`, or `NONE`.
    places: Vec<u32>,
}

impl Subset {
    fn new(chosen: &[bool]) -> Result<Self> {
        let mut kept = memory::with_capacity(chosen.iter().filter(|&&chosen| chosen).count())?;
        let mut places = memory::with_capacity(chosen.len())?;
        for run in chosen.chunk_by(|a, b| a == b) {
            let (first, next, n) = (places.len() as u32, kept.len() as u32, run.len() as u32);
            if run[0] {
                kept.extend(first..first + n);
                places.extend(next..next + n);
            } else {
                places.resize(places.len() + run.len(), NONE);
            }
        }
        Ok(Self { kept, places })
    }

    /// The items of the kept rows, where a run of consecutive rows is one slice. Regions are compact in the inner
    /// order, so runs are long.
    fn runs<'a, T: Copy>(&'a self, all: &'a Rows<T>) -> impl Iterator<Item = &'a [T]> {
        let runs = self.kept.chunk_by(|&a, &b| a + 1 == b);
        runs.map(|run| &all.items[all.start(run[0] as usize)..all.start(run[0] as usize + run.len())])
    }

    /// Those of `n` numbers that occur in the kept rows.
    fn spanned<T: Copy>(&self, n: usize, all: &Rows<T>, number: impl Fn(T) -> usize) -> Result<Self> {
        let mut chosen = memory::zeros(n)?;
        self.runs(all).for_each(|run| run.iter().for_each(|&item| chosen[number(item)] = true));
        Self::new(&chosen)
    }

    fn place(&self, i: u32) -> u32 {
        self.places.get(i as usize).copied().unwrap_or(NONE)
    }

    fn signed(&self, old: Signed) -> Signed {
        Signed::new(self.places[old.index()], old.negative())
    }

    fn pick<T>(&self, item: impl Fn(usize) -> T) -> Result<Vec<T>> {
        memory::collect(self.kept.iter().map(|&i| item(i as usize)))
    }

    fn rows<T: Zeroed>(&self, all: &Rows<T>, renumber: impl Fn(T) -> T) -> Result<Rows<T>> {
        let mut rows = Rows::zeros(self.kept.len(), all.width(), self.kept.iter().map(|&i| all.row(i).len()))?;
        let mut left = &mut rows.items[..];
        for run in self.runs(all) {
            front(&mut left, run.len()).iter_mut().zip(run).for_each(|(new, &old)| *new = renumber(old));
        }
        Ok(rows)
    }
}
