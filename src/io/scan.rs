//! What the `hss` command needs of the reader to write a file back: a listener that is told of each record.
//!
//! **None of this is part of the stable interface.** The library's own listener does nothing, and compiles to nothing.

pub use super::cursor::{Cursor, Encoding, Version};
pub use super::load::load;
pub use super::periodic::{Link, read_links};

use super::{MeshFile, sections, select};
use crate::runtime::error::Result;
use std::ops::Range;

/// A section that has been read or passed over.
#[derive(Clone)]
pub struct Section<'a> {
    pub name: &'a [u8],
    /// From the line that opens it to the end of the line that closes it.
    pub whole: Range<usize>,
    /// From behind the line that opens it to the end of what was read.
    pub body: Range<usize>,
    /// `None` before `$MeshFormat`.
    pub version: Option<Version>,
    pub encoding: Encoding,
}

impl<'a> Section<'a> {
    /// Stands at the start of the body, in the bytes of the file.
    pub fn cursor(&self, bytes: &'a [u8]) -> Cursor<'a> {
        let mut cursor = Cursor::new(&bytes[..self.whole.end]);
        cursor.advance(self.body.start - cursor.position());
        (cursor.section, cursor.encoding) = (self.name, self.encoding);
        cursor
    }
}

/// The record of an entity of MSH 4.
pub struct Entity<'a> {
    pub dimension: usize,
    pub tag: i32,
    /// Stands before the count of its physical tags.
    pub groups: Cursor<'a>,
    /// Stands before the count of the entities that bound it. A point has no such count.
    pub bounding: Cursor<'a>,
    pub end: usize,
}

/// The record of an element.
pub struct Element<'a> {
    pub tag: u64,
    /// Gmsh's number of its type.
    pub kind: i32,
    pub dimension: usize,
    pub entity: i32,
    /// The same, unless `entity` is a partition's share of this one. Periodic links name the model's entities.
    pub model_entity: i32,
    /// The signed physical tag of MSH 2, or zero.
    pub physical: i32,
    /// How many tags it has in MSH 2, counting the physical one and the entity.
    pub tag_count: u64,
    /// MSH 2 lists partitions with it.
    pub partitioned: bool,
    /// It is a copy of another partition's element.
    pub ghost: bool,
    /// Zero for a polygon.
    pub node_count: usize,
    /// How many of its first nodes are corners.
    pub corners: usize,
    /// Stands before its nodes, which have been checked.
    pub nodes: Cursor<'a>,
}

/// Is told of the parts of a file, each once it has been read.
pub trait Listener<'a> {
    fn section(&mut self, _section: Section<'a>) {}

    /// An entity of MSH 4 with its signed physical tags.
    fn entity(&mut self, _entity: Entity<'a>, _physicals: &[i32]) {}

    /// A block of nodes of MSH 4, or a parametric node of MSH 2.
    fn node_block(&mut self, _dimension: usize, _entity: i32, _parametric: bool) {}

    /// An `$Elements` section that repeats the first is not told of again.
    fn element(&mut self, _element: Element<'a>) {}

    /// All nodes, each once, at the end of the file.
    fn nodes(&mut self, _tags: &[u64], _coordinates: &[[f64; 3]]) {}
}

impl Listener<'_> for () {}

/// As [`MeshFile::parse`], with a listener. `choice` has the names of the regions, and those of conductors whose cells
/// are to be read beside them. Without it, the cells of the highest dimension are taken, whatever the model.
pub fn parse<'a>(bytes: &'a [u8], choice: Option<[&[&str]; 2]>, listener: &mut impl Listener<'a>) -> Result<MeshFile> {
    let contents = sections::read(bytes, listener)?;
    listener.nodes(&contents.nodes.tags, &contents.nodes.coordinates);
    select::select(contents, choice)
}
