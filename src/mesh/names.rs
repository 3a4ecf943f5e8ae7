//! How messages name things: in the caller's index base, and by the file's own tags where there is a file.

use crate::io::{Group, MeshFile};
use crate::runtime::counted::Counted;
use crate::runtime::culprit::Culprit;
use crate::runtime::error::Result;
use crate::runtime::error::{Error, error};
use crate::runtime::memory;

#[derive(Clone, Default)]
pub(crate) struct Names {
    /// 0, or 1 for C and Fortran callers who count from one.
    pub base: u32,
    pub file: Option<Counted<MeshFile>>,
    /// True for a caller who knows only the file's tags, and never sees an index.
    pub tags_only: bool,
    /// In an opened mesh: the number of the first new vertex, and the origin of each, by which it is named.
    pub copies: Option<Counted<(u32, Vec<u32>)>>,
    /// In a doubled mesh: the vertices, edges, faces and cells of one copy.
    pub halves: Option<[u32; 4]>,
}

impl Names {
    /// An index as the caller writes it. One that was below the base has wrapped round, and is restored.
    pub fn number(&self, index: u32) -> i32 {
        index.wrapping_add(self.base) as i32
    }

    /// A position in a batch or list, as the caller counts it.
    pub fn nth(&self, position: usize) -> usize {
        position + self.base as usize
    }

    fn in_first_copy(&self, dimension: usize, index: u32) -> u32 {
        self.halves.map_or(index, |counts| index % counts[dimension])
    }

    fn origin(&self, vertex: u32) -> u32 {
        let vertex = self.in_first_copy(0, vertex);
        let origin = |(first, origins): &(u32, Vec<u32>)| origins.get(vertex.checked_sub(*first)? as usize).copied();
        self.copies.as_deref().and_then(origin).unwrap_or(vertex)
    }

    pub fn vertex(&self, vertex: u32) -> String {
        let vertex = self.origin(vertex);
        Culprit::Vertex(vertex).named(self.tagged("vertex", vertex, "node", MeshFile::node_tags))
    }

    pub fn cell(&self, cell: u32) -> String {
        let cell = self.in_first_copy(3, cell);
        Culprit::Cell(cell).named(self.tagged("cell", cell, "element", MeshFile::element_tags))
    }

    pub fn edge(&self, edge: u32, vertices: impl Iterator<Item = u32> + Clone) -> String {
        let edge = self.in_first_copy(1, edge);
        Culprit::Edge(edge).named(self.spanned("edge", edge, vertices))
    }

    pub fn face(&self, face: u32, vertices: impl Iterator<Item = u32> + Clone) -> String {
        let face = self.in_first_copy(2, face);
        Culprit::Face(face).named(self.spanned("face", face, vertices))
    }

    /// With the name of its physical group, if it has one. A sheet may be known by minus its tag.
    pub fn conductor(&self, tag: i32) -> String {
        let groups = self.file.as_deref().map_or(&[][..], MeshFile::groups).iter();
        let fitting = groups.filter(|group| group.dimension() >= 2 && group.tag().unsigned_abs() == tag.unsigned_abs());
        let group = fitting.max_by_key(|group| (group.dimension() == 3) == (tag > 0));
        Culprit::Conductor(tag).named(match group.map(Group::name) {
            None | Some("") => format!("conductor {tag}"),
            Some(name) => format!("conductor {tag} {name:?}"),
        })
    }

    pub fn cycle(&self, place: usize) -> String {
        Culprit::Cycle(place as u32).named(format_args!("cycle {}", self.nth(place)))
    }

    pub fn basis_loop(&self, place: usize) -> String {
        Culprit::Loop(place as u32).named(format_args!("loop {}", self.nth(place)))
    }

    pub fn port(&self, place: u32) -> String {
        Culprit::Port(place).named(format_args!("port {}", self.nth(place as usize)))
    }

    pub fn cut(&self, place: usize) -> String {
        Culprit::Cut(place as u32).named(format_args!("cut {}", self.nth(place)))
    }

    pub fn field(&self, place: usize) -> String {
        Culprit::Field(place as u32).named(format_args!("field {}", self.nth(place)))
    }

    /// Such as "vertices 3, 7".
    pub fn vertices(&self, vertices: impl Iterator<Item = u32> + Clone) -> String {
        let vertices = vertices.map(|v| self.origin(v));
        let own = list(vertices.clone().map(|v| self.number(v)));
        match &self.file {
            Some(file) => {
                let tags = list(vertices.filter_map(|v| file.node_tags().get(v as usize)));
                if self.tags_only {
                    format!("nodes {tags}")
                } else {
                    format!("vertices {own}; nodes {tags} in the file")
                }
            }
            None => format!("vertices {own}"),
        }
    }

    fn spanned(&self, what: &str, index: u32, vertices: impl Iterator<Item = u32> + Clone) -> String {
        match self.tags_only {
            true => format!("the {what} with {}", self.vertices(vertices)),
            false => format!("{what} {} ({})", self.number(index), self.vertices(vertices)),
        }
    }

    fn tagged(&self, what: &str, index: u32, in_file: &str, tags: fn(&MeshFile) -> &[u64]) -> String {
        match self.file.as_deref().and_then(|file| tags(file).get(index as usize)) {
            Some(tag) if self.tags_only => format!("{in_file} {tag}"),
            Some(tag) => format!("{what} {} ({in_file} {tag} in the file)", self.number(index)),
            None => format!("{what} {}", self.number(index)),
        }
    }

    /// The caller's `listed` indices, if all are below `count`.
    pub fn checked<I: Copy + Into<u32>>(&self, what: &str, listed: &[I], count: usize) -> Result<Vec<u32>> {
        let indices = listed.iter().map(|&index| index.into());
        match indices.clone().find(|&index| index as usize >= count) {
            Some(index) => Err(self.out_of_range(what, index, count, indices)),
            None => memory::collect(indices),
        }
    }

    /// The error for an index that is not below `count`. `all` are the indices that came with it; if the other
    /// base would put them all in range, the message says so.
    #[cold]
    pub fn out_of_range(&self, what: &str, index: u32, count: usize, mut all: impl Iterator<Item = u32>) -> Error {
        let other = 1 - self.base;
        let fits = |i: u32| (i.wrapping_add(self.base).wrapping_sub(other) as usize) < count;
        let hint = if fits(index) && all.all(fits) {
            format!("; the indices would fit if counted from {other}, so check index_base")
        } else {
            String::new()
        };
        let first = self.base;
        let last = count as i64 - 1 + i64::from(self.base);
        error!(Argument, "{what} {} is out of range ({first} to {last}){hint}", self.number(index))
    }
}

/// The first few items, separated by commas.
pub(crate) fn list<T: std::fmt::Display>(mut items: impl Iterator<Item = T>) -> String {
    let shown: Vec<String> = items.by_ref().take(20).map(|item| item.to_string()).collect();
    shown.join(", ") + if items.next().is_some() { ", ..." } else { "" }
}
