//! The cells, faces and edges that tags and physical groups stand for.

use super::{Few, Mesh, list};
use crate::algebra::chain::{Cell, Edge, Face, Term, Vertex};
use crate::algebra::rows::Rows;
use crate::io::{Group, MeshFile};
use crate::runtime::error::{Result, error, fail};
use crate::runtime::memory::{self, Grow};

impl Mesh {
    /// The tag of the file's physical group of a dimension that has this name, or else this tag in decimal. If several
    /// groups share the name, it is a tag that stands for them all; see [`MeshFile::group_named`].
    pub fn group_tag(&self, dimension: u32, name: &str) -> Result<i32> {
        let group = self.file().and_then(|file| file.group_named(dimension, name));
        group.map(Group::tag).ok_or_else(|| self.unknown_group(dimension, format!("\"{name}\"")))
    }

    /// The cells with a tag, ascending.
    pub fn group_cells(&self, tag: i32) -> Result<Vec<Cell>> {
        let Some(tags) = &self.0.cell_tags else {
            let mut cells = memory::collect(self.group(self.dimension(), tag)?.cells().iter().map(|&c| Cell(c)))?;
            cells.sort_unstable();
            return Ok(cells);
        };
        let cells = memory::collect((0..).zip(tags).filter(|cell| *cell.1 == tag).map(|cell| Cell(cell.0)))?;
        if cells.is_empty() {
            let mut known = memory::copied(tags)?;
            known.sort_unstable();
            known.dedup();
            fail!(Argument, "no cell has the tag {tag}; the tags are {}", list(known.iter()));
        }
        Ok(cells)
    }

    /// The faces of a file's physical surface, signed as the file lists them. Those with a vertex outside the
    /// cells that were read are left out.
    pub fn group_faces(&self, tag: i32) -> Result<Vec<Term<Face>>> {
        if self.dimension() == 2 {
            return memory::collect(self.group_cells(tag)?.into_iter().map(|cell| Term::new(Face(cell.0), 1)));
        }
        self.group_terms(2, tag, self.is_part(), |corners| self.original().find_face(corners))
    }

    /// The chain of a file's physical curve, which must lie wholly in the cells that were read.
    pub fn group_edges(&self, tag: i32) -> Result<Vec<Term<Edge>>> {
        if let outside @ 1.. = self.group(1, tag)?.left_out() {
            fail!(Argument, "physical curve {tag} has {outside} elements outside the cells that were read");
        }
        let complex = self.complex();
        let edges = self.group_terms(1, tag, false, |ends| self.find_line(ends))?;
        for edge in edges.iter().filter_map(|term| complex.edge_ids.inner(term.index.0)) {
            if self.with_copies(1, edge).count() > 1 {
                let edge = complex.edge_name(edge.id());
                fail!(Argument, "physical curve {tag} runs along a sheet at {edge}, and does not tell on which side");
            }
        }
        Ok(edges)
    }

    /// The edges of a file's physical curve, as far as it lies in the cells that were read.
    pub(crate) fn group_edges_within(&self, tag: i32) -> Result<Vec<Term<Edge>>> {
        self.group_terms(1, tag, self.is_part(), |ends| self.find_line(ends))
    }

    fn find_line(&self, ends: &[Vertex]) -> Result<Term<Edge>> {
        self.original().find_edge(ends[0], ends[ends.len() - 1])
    }

    fn group_terms<I>(
        &self,
        dimension: u32,
        tag: i32,
        may_miss: bool,
        find: impl Fn(&[Vertex]) -> Result<Term<I>>,
    ) -> Result<Vec<Term<I>>> {
        let mut terms = Vec::new();
        for element in self.group(dimension, tag)?.elements() {
            match find(&element.iter().map(|&v| Vertex(v)).collect::<Few<_>>()) {
                Ok(term) => terms.try_push(term)?,
                // A face of a cell that was not read can have all its vertices in cells that were.
                Err(_) if may_miss => {}
                Err(error) => return Err(error.about(format_args!("physical {} {tag}", kind(dimension)))),
            }
        }
        Ok(terms)
    }

    /// For each inner cell, true if it has one of the tags.
    pub(crate) fn tagged(&self, tags: &[i32]) -> Result<Vec<bool>> {
        let mut chosen = memory::zeros::<bool>(self.cell_count())?;
        self.cells_with_tags(tags)?.items.iter().for_each(|&cell| chosen[cell as usize] = true);
        Ok(chosen)
    }

    /// The inner cells with each of the tags, ascending. However many tags there are, this takes one pass.
    pub(crate) fn cells_with_tags(&self, tags: &[i32]) -> Result<Rows<u32>> {
        self.cells_with_tags_unless(tags, |_| false)
    }

    /// Likewise, but an `excused` tag need have no cells.
    pub(crate) fn cells_with_tags_unless(&self, tags: &[i32], excused: impl Fn(i32) -> bool) -> Result<Rows<u32>> {
        let mut pairs = Vec::new();
        if let Some(all) = self.0.cell_tags.as_ref().filter(|_| !tags.is_empty()) {
            let mut sorted = memory::collect(tags.iter().copied().zip(0..))?;
            sorted.sort_unstable();
            for (cell, tag) in (0..).zip(self.outer_cells().map(|c| all[c as usize])) {
                let places = sorted[sorted.partition_point(|known| known.0 < tag)..].iter();
                places.take_while(|known| known.0 == tag).try_for_each(|known| pairs.try_push((known.1, cell)))?;
            }
        } else {
            for (place, &tag) in (0..).zip(tags) {
                let start = pairs.len();
                let cells = self.group(self.dimension(), tag).map_or(&[][..], Group::cells);
                cells.iter().try_for_each(|&c| pairs.try_push((place, self.inner_cell(Cell(c))?)))?;
                pairs[start..].sort_unstable();
            }
        }
        let cells = Rows::group(tags.len(), || pairs.iter().copied())?;
        if let Some((&tag, _)) = tags.iter().zip(cells.iter()).find(|(tag, cells)| cells.is_empty() && !excused(**tag))
        {
            self.group_cells(tag)?;
            fail!(Argument, "physical {} {tag} has none of the cells that were read", kind(self.dimension()));
        }
        Ok(cells)
    }

    /// For each cell, the caller's tag or the tag of its first physical volume; zero if it has none.
    pub(crate) fn cell_tags(&self) -> Result<Vec<i32>> {
        let Some(tags) = &self.0.cell_tags else {
            let mut tags = memory::zeros(self.cell_count())?;
            for group in self.groups(self.dimension()).rev() {
                group.cells().iter().for_each(|&c| tags[c as usize] = group.tag());
            }
            return Ok(tags);
        };
        memory::copied(tags)
    }

    fn groups(&self, dimension: u32) -> impl DoubleEndedIterator<Item = &Group> {
        self.file().map_or(&[][..], MeshFile::groups).iter().filter(move |group| group.dimension() == dimension)
    }

    pub(crate) fn group(&self, dimension: u32, tag: i32) -> Result<&Group> {
        self.file().and_then(|file| file.group(dimension, tag)).ok_or_else(|| self.unknown_group(dimension, tag))
    }

    #[cold]
    fn unknown_group(&self, dimension: u32, wanted: impl std::fmt::Display) -> crate::runtime::error::Error {
        let kind = kind(dimension);
        if self.file().is_none() {
            let tags = if dimension == self.dimension() { ", and has no such cell tag" } else { "" };
            return error!(Argument, "there is no physical {kind} {wanted}: the mesh was not read from a file{tags}");
        }
        let known = list(self.groups(dimension).map(|group| match group.name() {
            "" => group.tag().to_string(),
            name => format!("{} \"{name}\"", group.tag()),
        }));
        error!(
            Argument,
            "there is no physical {kind} {wanted}; the file has {}",
            if known.is_empty() { "none" } else { &known }
        )
    }
}

pub(crate) fn kind(dimension: u32) -> &'static str {
    ["point", "curve", "surface", "volume"].get(dimension as usize).unwrap_or(&"group")
}
