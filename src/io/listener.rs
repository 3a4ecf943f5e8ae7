//! The records of a file as the reader meets them, and the listener that it tells of each.
//!
//! They are public only through `scan`, which is no part of the stable interface.

use super::cursor::{Cursor, Encoding, Version};
use std::ops::Range;

/// A section that has been read or passed over.
#[derive(Clone)]
pub struct FileSection<'a> {
    pub name: &'a [u8],
    /// From the line that opens it to the end of the line that closes it.
    pub whole: Range<usize>,
    /// From behind the line that opens it to the end of what was read.
    pub body: Range<usize>,
    /// `None` before `$MeshFormat`.
    pub version: Option<Version>,
    pub encoding: Encoding,
}

impl<'a> FileSection<'a> {
    /// A cursor at the start of the section's body. `bytes` is the whole file.
    pub fn cursor(&self, bytes: &'a [u8]) -> Cursor<'a> {
        let mut cursor = Cursor::new(&bytes[..self.whole.end]);
        cursor.advance(self.body.start - cursor.position());
        cursor.section = self.name;
        cursor.encoding = self.encoding;
        cursor
    }
}

/// The record of an entity of MSH 4.
pub struct EntityRecord<'a> {
    pub dimension: usize,
    pub tag: i32,
    /// A cursor before the count of its physical tags.
    pub groups: Cursor<'a>,
    /// A cursor before the count of the entities that bound it. A point has no such count.
    pub bounding: Cursor<'a>,
    pub end: usize,
}

/// The record of an element.
pub struct ElementRecord<'a> {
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
    /// A cursor before its nodes, which have been checked.
    pub nodes: Cursor<'a>,
}

/// Is told of the parts of a file, each once it has been read.
pub trait Listener<'a> {
    fn section(&mut self, _section: FileSection<'a>) {}

    /// An entity of MSH 4 with its signed physical tags.
    fn entity(&mut self, _entity: EntityRecord<'a>, _physicals: &[i32]) {}

    /// A block of nodes of MSH 4, or a parametric node of MSH 2.
    fn node_block(&mut self, _dimension: usize, _entity: i32, _parametric: bool) {}

    /// Each element. An `$Elements` section that only repeats the first is skipped.
    fn element(&mut self, _element: ElementRecord<'a>) {}

    /// All nodes, each once, at the end of the file.
    fn nodes(&mut self, _tags: &[u64], _coordinates: &[[f64; 3]]) {}
}

impl Listener<'_> for () {}
