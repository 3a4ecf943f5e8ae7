//! The mesh of a file in one form for every version of the format. An element's corners are indices into `Nodes`.

use super::cursor::Cursor;
use super::element::ElementType;
use super::nodes::{NONE, Nodes};
use super::periodic::PeriodicLinks;
use crate::geometry::Shape;
use crate::runtime::error::{Error, Result, fail};
use crate::runtime::memory::{self, Grow, Map};
use std::ops::Range;

#[derive(Default)]
pub(super) struct Contents {
    pub file_length: usize,
    pub nodes: Nodes,
    /// The elements of each dimension.
    pub elements: [Elements; 4],
    /// The shape of each volume element.
    pub shapes: Vec<Shape>,
    /// The signed physical tags of each entity, by dimension and tag.
    pub entities: Map<(usize, i32), Vec<i32>>,
    /// For each partition's share of an entity, by dimension and tag, the tag of that entity.
    pub parents: Map<(usize, i32), i32>,
    /// The entities that hold copies of other partitions' cells.
    pub ghosts: Map<i32, ()>,
    /// The names by dimension and physical tag. MSH 2.0 gives no dimension.
    pub names: Map<(Option<usize>, i32), String>,
    /// `None` if the file has no `$Periodic` section.
    pub links: Option<PeriodicLinks>,
}

#[derive(Default)]
pub(super) struct Elements {
    pub corners: Vec<u32>,
    /// The tag of each element. It is kept only for surfaces and volumes.
    pub tags: Vec<u64>,
    /// The elements in their order, split into runs that are not empty.
    pub runs: Vec<ElementRun>,
}

/// Consecutive elements that have the same groups and the same number of corners.
pub(super) struct ElementRun {
    pub owner: Owner,
    /// The model's entity, by which periodic links name curves and surfaces. Zero for volumes.
    pub entity: i32,
    pub corners: u8,
    pub length: u32,
}

/// What decides the groups of an element.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Owner {
    /// MSH 2: one signed physical tag, or zero for none.
    Physical(i32),
    /// MSH 2: the entity of a cell that is in no group, and that other partitions hold as a ghost. Gmsh may list such a
    /// cell again under another entity, so the entity tells its copies apart.
    Shared(i32),
    /// MSH 4: the tag of an entity.
    Entity(i32),
}

impl Elements {
    /// Each run with the numbers of its elements and with their corners.
    pub fn by_run(&self) -> impl Iterator<Item = (&ElementRun, Range<usize>, &[u32])> {
        let mut first = 0;
        let mut rest = &self.corners[..];
        self.runs.iter().map(move |run| {
            let length = run.length as usize;
            let corners;
            (corners, rest) = rest.split_at(length * usize::from(run.corners));
            first += length;
            (run, first - length..first, corners)
        })
    }
}

impl Contents {
    pub fn new(file_length: usize) -> Self {
        Self { file_length, nodes: Nodes::new(file_length), ..Self::default() }
    }

    /// The signed physical tags of an owner's elements.
    pub fn physicals<'a>(&'a self, dimension: usize, owner: &'a Owner) -> &'a [i32] {
        match owner {
            Owner::Physical(0) | Owner::Shared(_) => &[],
            Owner::Physical(tag) => std::slice::from_ref(tag),
            Owner::Entity(tag) => self.entities.get(&(dimension, *tag)).map_or(&[], Vec::as_slice),
        }
    }

    /// Makes room for `count` elements as if all were tetrahedra, but for no more than the file can hold.
    pub fn reserve(&mut self, cursor: &Cursor, count: usize) -> Result<()> {
        if self.shapes.capacity() == 0 {
            let count = count.min(cursor.rest().len() / 20);
            self.shapes = memory::with_capacity(count)?;
            self.elements[3].tags = memory::with_capacity(count)?;
            self.elements[3].corners = memory::with_capacity(4 * count)?;
        }
        Ok(())
    }

    /// Reads the nodes that end the record of an element, and keeps its corners.
    #[inline(always)]
    pub fn read_element(
        &mut self,
        cursor: &mut Cursor,
        tag: u64,
        kind: &ElementType,
        owner: Owner,
        entity: i32,
    ) -> Result<()> {
        let start = cursor.position();
        let elements = &mut self.elements[kind.dimension];
        for k in 0..count_nodes(cursor, kind)? {
            let node_tag = cursor.size("a node tag")?;
            let Some(node) = self.nodes.find(node_tag) else {
                return Err(cursor.fault(format_args!("element {tag} has node {node_tag}, which is not in $Nodes")));
            };
            if k < kind.corners {
                elements.corners.try_push(node)?;
            }
        }
        if !cursor.ends_record() {
            return Err(wrong_length(cursor, start, tag, kind));
        }
        let corners = kind.corners as u8;
        let entity = if kind.dimension < 3 { entity } else { 0 };
        match elements.runs.last_mut() {
            Some(run) if (run.owner, run.entity, run.corners) == (owner, entity, corners) && run.length < u32::MAX => {
                run.length += 1
            }
            _ => elements.runs.try_push(ElementRun { owner, entity, corners, length: 1 })?,
        }
        if kind.dimension >= 2 {
            if elements.tags.len() == NONE as usize {
                fail!(Overflow, "the file has more than {NONE} cells");
            }
            elements.tags.try_push(tag)?;
        }
        if let Some(shape) = kind.shape {
            self.shapes.try_push(shape)?;
        }
        Ok(())
    }
}

/// Passes over the nodes that end the record of an element.
pub(super) fn skip_element(cursor: &mut Cursor, tag: u64, kind: &ElementType) -> Result<()> {
    let start = cursor.position();
    for _ in 0..count_nodes(cursor, kind)? {
        cursor.size("a node tag")?;
    }
    if cursor.ends_record() { Ok(()) } else { Err(wrong_length(cursor, start, tag, kind)) }
}

#[inline(always)]
fn count_nodes(cursor: &mut Cursor, kind: &ElementType) -> Result<usize> {
    if kind.nodes > 0 {
        return Ok(kind.nodes);
    }
    let count = cursor.size("a polygon's number of nodes")?;
    cursor.check_count(count, 1, "nodes of a polygon")
}

#[cold]
fn wrong_length(cursor: &Cursor, start: usize, tag: u64, kind: &ElementType) -> Error {
    let ElementType { number, nodes, .. } = kind;
    cursor.fault_at(start, format_args!("element {tag} does not have the {nodes} nodes of its type {number}"))
}

/// Reads a physical tag, whose sign is an orientation.
#[inline(always)]
pub(super) fn read_physical(cursor: &mut Cursor) -> Result<i32> {
    match cursor.int("a physical tag")? {
        i32::MIN => Err(cursor.fault(format_args!("the physical tag {} is out of range", i32::MIN))),
        tag => Ok(tag),
    }
}
