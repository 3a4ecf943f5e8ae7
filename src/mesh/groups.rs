//! Meshes from files, and the cells, faces and edges that tags stand for.

use super::{Mesh, MeshOptions, Names, list};
use crate::algebra::chain::{Cell, Edge, Face, Term, Vertex};
use crate::algebra::rows::Rows;
use crate::io::{Group, MeshFile};
use crate::runtime::counted::Counted;
use crate::runtime::error::{Result, error, fail};
use crate::runtime::memory::{self, Grow};
use std::path::Path;

impl Mesh {
    /// Reads a Gmsh file: all its volume cells, or those of the physical volumes with the given names or tags.
    pub fn read(path: impl AsRef<Path>, regions: &[&str]) -> Result<Self> {
        Self::from_file(MeshFile::read(path, regions)?, &MeshOptions::new())
    }

    /// The mesh of a file that has been read. Its physical volumes serve as cell tags. Of the options, those
    /// that describe cells are not used.
    pub fn from_file(file: MeshFile, options: &MeshOptions) -> Result<Self> {
        let file = Counted::new(file)?;
        let options = MeshOptions {
            shapes: Some(file.shapes()),
            names: Names { file: Some(Counted::clone(&file)), ..options.names },
            edges: options.edges,
            faces: options.faces,
            face_width: options.face_width,
            threads: options.threads,
            progress: options.progress,
            ..MeshOptions::new()
        };
        Self::build(file.coordinates().len(), Some(file.coordinates()), file.corners(), 0, &options)
    }

    /// The file that the mesh came from, with its own tags and its physical groups.
    pub fn file(&self) -> Option<&MeshFile> {
        self.names().file.as_deref()
    }

    /// The tag of the file's physical group of a dimension that has this name, or else this tag in decimal.
    pub fn group_tag(&self, dimension: u32, name: &str) -> Result<i32> {
        let by_name = self.groups(dimension).find(|group| group.name() == name && !name.is_empty());
        let group = by_name.or_else(|| self.groups(dimension).find(|group| name.trim().parse() == Ok(group.tag())));
        group.map(Group::tag).ok_or_else(|| self.unknown_group(dimension, format!("\"{name}\"")))
    }

    /// The cells with a tag, ascending.
    pub fn group_cells(&self, tag: i32) -> Result<Vec<Cell>> {
        let Some(tags) = &self.0.cell_tags else {
            let mut cells = memory::collect(self.group(3, tag)?.cells().iter().map(|&c| Cell(c)))?;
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
        self.group_terms(2, tag, |corners| self.find_face(corners))
    }

    /// The chain of a file's physical curve, which must lie wholly in the cells that were read.
    pub fn group_edges(&self, tag: i32) -> Result<Vec<Term<Edge>>> {
        if let outside @ 1.. = self.group(1, tag)?.left_out() {
            fail!(Argument, "physical curve {tag} has {outside} elements outside the cells that were read");
        }
        self.group_terms(1, tag, |ends| self.find_edge(ends[0], ends[ends.len() - 1]))
    }

    fn group_terms<I>(
        &self,
        dimension: u32,
        tag: i32,
        find: impl Fn(&[Vertex]) -> Result<Term<I>>,
    ) -> Result<Vec<Term<I>>> {
        let is_part = self.groups(3).any(|group| group.left_out() > 0);
        let mut terms = Vec::new();
        for element in self.group(dimension, tag)?.elements() {
            match find(&element.iter().map(|&v| Vertex(v)).collect::<super::Few<_>>()) {
                Ok(term) => terms.try_push(term)?,
                // A face of a cell that was not read can have all its vertices in cells that were.
                Err(_) if is_part && dimension == 2 => {}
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
        let mut pairs = Vec::new();
        if let Some(all) = self.0.cell_tags.as_ref().filter(|_| !tags.is_empty()) {
            let mut sorted = memory::collect(tags.iter().copied().zip(0..))?;
            sorted.sort_unstable();
            for (cell, tag) in (0..).zip(self.complex().cell_ids.iter().map(|&c| all[c as usize])) {
                let places = sorted[sorted.partition_point(|known| known.0 < tag)..].iter();
                places.take_while(|known| known.0 == tag).try_for_each(|known| pairs.try_push((known.1, cell)))?;
            }
        } else {
            for (place, &tag) in (0..).zip(tags) {
                let start = pairs.len();
                self.group(3, tag)?
                    .cells()
                    .iter()
                    .try_for_each(|&c| pairs.try_push((place, self.inner_cell(Cell(c))?)))?;
                pairs[start..].sort_unstable();
            }
        }
        let cells = Rows::group(tags.len(), || pairs.iter().copied())?;
        if let Some((&tag, _)) = tags.iter().zip(cells.iter()).find(|(_, cells)| cells.is_empty()) {
            self.group_cells(tag)?;
            fail!(Argument, "physical volume {tag} has none of the cells that were read");
        }
        Ok(cells)
    }

    /// For each cell, the caller's tag or the tag of its first physical volume; zero if it has none.
    pub(crate) fn cell_tags(&self) -> Result<Vec<i32>> {
        let Some(tags) = &self.0.cell_tags else {
            let mut tags = memory::zeros(self.cell_count())?;
            for group in self.groups(3).rev() {
                group.cells().iter().for_each(|&c| tags[c as usize] = group.tag());
            }
            return Ok(tags);
        };
        memory::copied(tags)
    }

    fn groups(&self, dimension: u32) -> impl DoubleEndedIterator<Item = &Group> {
        self.file().map_or(&[][..], MeshFile::groups).iter().filter(move |group| group.dimension() == dimension)
    }

    fn group(&self, dimension: u32, tag: i32) -> Result<&Group> {
        self.groups(dimension).find(|group| group.tag() == tag).ok_or_else(|| self.unknown_group(dimension, tag))
    }

    #[cold]
    fn unknown_group(&self, dimension: u32, wanted: impl std::fmt::Display) -> crate::runtime::error::Error {
        let kind = kind(dimension);
        if self.file().is_none() {
            let tags = if dimension == 3 { ", and has no such cell tag" } else { "" };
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

fn kind(dimension: u32) -> &'static str {
    ["point", "curve", "surface", "volume"].get(dimension as usize).unwrap_or(&"group")
}
