//! The nodes and elements of MSH 2.0 to 2.2. Each element carries its own physical tag.

use super::contents::{Contents, Owner, read_physical, skip_element};
use super::cursor::{Cursor, excerpt};
use super::element::ElementType;
use super::listener::{ElementRecord, Listener};
use crate::runtime::error::Result;

/// `$Nodes`, or `$ParametricNodes`, where each node also has its entity and its place on it.
pub(super) fn read_nodes<'a>(
    cursor: &mut Cursor<'a>,
    contents: &mut Contents,
    listener: &mut impl Listener<'a>,
    parametric: bool,
) -> Result<()> {
    let count = read_count(cursor, 4, "nodes")?;
    contents.nodes.reserve(count)?;
    for _ in 0..count {
        let tag = cursor.size("a node tag")?;
        let start = cursor.position();
        contents.nodes.read(cursor, tag)?;
        if parametric {
            let dimension = cursor.int("the dimension of an entity")?;
            listener.node_block(dimension.clamp(0, 3) as usize, cursor.int("an entity tag")?, true);
            for _ in 0..if dimension < 3 { dimension } else { 0 } {
                cursor.real("a parametric coordinate")?;
            }
        }
        if !cursor.ends_record() {
            return Err(cursor.fault_at(start, format_args!("node {tag} has too many or too few coordinates")));
        }
    }
    Ok(())
}

/// `$Elements`. From version 2.2 on, an element's tags list its partitions.
pub(super) fn read_elements<'a>(
    cursor: &mut Cursor<'a>,
    contents: &mut Contents,
    listener: &mut impl Listener<'a>,
    lists_partitions: bool,
) -> Result<()> {
    let mut left = read_count(cursor, 2, "elements")?;
    contents.reserve(cursor, left)?;
    while left > 0 {
        // Binary elements come in blocks that share their type and their number of tags.
        let block = if cursor.encoding.binary { Some(read_block(cursor, left)?) } else { None };
        let length = block.map_or(left, |block| block.length);
        for _ in 0..length {
            let tag = cursor.size("an element tag")?;
            let (kind, tag_count) = match block {
                Some(block) => (block.kind, block.tags),
                None => (ElementType::read(cursor)?, cursor.size("a number of tags")?),
            };
            let tags = read_tags(cursor, tag_count, lists_partitions)?;
            let nodes = *cursor;
            match tags.owner() {
                Some(owner) => contents.read_element(cursor, tag, kind, owner, tags.entity)?,
                None => skip_element(cursor, tag, kind)?,
            }
            listener.element(ElementRecord {
                entity: tags.entity,
                model_entity: tags.entity,
                physical: tags.physical,
                tag_count,
                partitioned: tags.owned || tags.ghost,
                ghost: tags.owner().is_none(),
                ..kind.record(tag, nodes)
            });
        }
        left -= length;
    }
    Ok(())
}

#[derive(Clone, Copy)]
struct BinaryBlock {
    kind: &'static ElementType,
    length: usize,
    tags: u64,
}

#[inline(always)]
fn read_block(cursor: &mut Cursor, left: usize) -> Result<BinaryBlock> {
    let kind = ElementType::read(cursor)?;
    let length = cursor.size("a number of elements")?;
    if length > left as u64 {
        return Err(cursor.fault(format_args!("a block has {length} elements, but only {left} more are announced")));
    }
    Ok(BinaryBlock { kind, length: length as usize, tags: cursor.size("a number of tags")? })
}

struct ElementTags {
    physical: i32,
    entity: i32,
    /// Whether some partition owns the element, and whether one has it as a ghost.
    owned: bool,
    ghost: bool,
}

impl ElementTags {
    /// `None` for an element that this file holds only as a ghost, and that is therefore skipped.
    #[inline(always)]
    fn owner(&self) -> Option<Owner> {
        match (self.ghost, self.owned) {
            (true, false) => None,
            (true, true) if self.physical == 0 => Some(Owner::Shared(self.entity)),
            _ => Some(Owner::Physical(self.physical)),
        }
    }
}

/// Reads an element's tags: physical, elementary, the number of partitions, and those, negative where the
/// element is a ghost.
#[inline(always)]
fn read_tags(cursor: &mut Cursor, tags: u64, lists_partitions: bool) -> Result<ElementTags> {
    let physical = if tags > 0 { read_physical(cursor)? } else { 0 };
    let mut entity = 0;
    let mut partitions = 0;
    let mut owned = false;
    let mut ghost = false;
    for k in 1..tags {
        let value = cursor.int("one of an element's tags")?;
        if k == 1 {
            entity = value;
        } else if k == 2 && tags > 3 && lists_partitions {
            partitions = u64::try_from(value).unwrap_or(0);
        } else if (3..3 + partitions).contains(&k) {
            owned |= value >= 0;
            ghost |= value < 0;
        }
    }
    Ok(ElementTags { physical, entity, owned, ghost })
}

/// The count that opens a section is a line of text, in binary files too.
fn read_count(cursor: &mut Cursor, numbers: usize, items: &str) -> Result<usize> {
    let count = cursor.text_size("a count")?;
    match cursor.rest_of_line() {
        [] => cursor.check_count(count, numbers, items),
        more => Err(cursor.fault(format_args!("in MSH 2 the count stands alone, but {} follows", excerpt(more)))),
    }
}
