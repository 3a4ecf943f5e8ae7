//! The entities, nodes and elements of MSH 4.1. Elements come in blocks, and take their groups from the
//! block's entity.

use super::contents::{Contents, Owner, read_physical, skip_element};
use super::cursor::Cursor;
use super::element::ElementType;
use super::listener::{ElementRecord, EntityRecord, Listener};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};

/// `$Entities` or `$PartitionedEntities`.
pub(super) fn read_entities<'a>(
    cursor: &mut Cursor<'a>,
    contents: &mut Contents,
    listener: &mut impl Listener<'a>,
    partitioned: bool,
) -> Result<()> {
    if partitioned {
        cursor.size("the number of partitions")?;
        for _ in 0..cursor.count(2, "ghost entities")? {
            memory::entry(&mut contents.ghosts, cursor.int("an entity tag")?, ())?;
            cursor.int("a partition")?;
        }
    }
    let mut counts = [0; 4];
    for count in &mut counts {
        *count = cursor.count(5, "entities")?;
    }
    for (dimension, count) in counts.into_iter().enumerate() {
        for _ in 0..count {
            read_entity(cursor, contents, listener, dimension, partitioned)?;
        }
    }
    Ok(())
}

fn read_entity<'a>(
    cursor: &mut Cursor<'a>,
    contents: &mut Contents,
    listener: &mut impl Listener<'a>,
    dimension: usize,
    partitioned: bool,
) -> Result<()> {
    let tag = cursor.int("an entity tag")?;
    let start = cursor.position();
    let mut inherited: &[i32] = &[];
    if partitioned {
        let parent = (cursor.int("a dimension")? as usize, cursor.int("an entity tag")?);
        skip_list(cursor, "partitions")?;
        // Some versions of Gmsh give the wall between two partitions the physical tags of the volume that it
        // cuts. Those are no surface groups.
        if parent.0 != dimension {
            inherited = contents.entities.get(&parent).map_or(&[], Vec::as_slice);
        } else {
            memory::entry(&mut contents.parents, (dimension, tag), parent.1)?;
        }
    }
    for _ in 0..if dimension == 0 { 3 } else { 6 } {
        cursor.real("a coordinate")?;
    }
    let mut physicals = Vec::new();
    let groups = *cursor;
    for _ in 0..cursor.count(1, "physical tags")? {
        let physical = read_physical(cursor)?;
        if physical != 0 && inherited.binary_search(&physical).is_err() {
            physicals.try_push(physical)?;
        }
    }
    physicals.sort_unstable();
    let bounding = *cursor;
    if dimension > 0 {
        skip_list(cursor, "bounding entities")?;
    }
    if !cursor.ends_record() {
        return Err(cursor.fault_at(start, format_args!("entity {tag} has too many or too few numbers")));
    }
    listener.entity(EntityRecord { dimension, tag, groups, bounding, end: cursor.position() }, &physicals);
    *memory::entry(&mut contents.entities, (dimension, tag), Vec::new())? = physicals;
    Ok(())
}

pub(super) fn read_nodes<'a>(
    cursor: &mut Cursor<'a>,
    contents: &mut Contents,
    listener: &mut impl Listener<'a>,
) -> Result<()> {
    let (blocks, announced) = read_head(cursor, 4, "nodes")?;
    contents.nodes.reserve(announced)?;
    let mut found = 0;
    let mut tags = Vec::new();
    for _ in 0..blocks {
        let dimension = read_dimension(cursor)?;
        let entity = cursor.int("an entity tag")?;
        let parameters = match cursor.int("0 or 1 for parametric")? {
            0 => 0,
            1 => dimension,
            other => return Err(cursor.fault(format_args!("expected 0 or 1 for parametric, found {other}"))),
        };
        tags.clear();
        for _ in 0..cursor.count(4, "nodes")? {
            tags.try_push(cursor.size("a node tag")?)?;
        }
        for &tag in &tags {
            contents.nodes.read(cursor, tag)?;
            for _ in 0..parameters {
                cursor.real("a parametric coordinate")?;
            }
            if !cursor.ends_record() {
                return Err(cursor.fault(format_args!("node {tag} has too many or too few coordinates")));
            }
        }
        listener.node_block(dimension, entity, parameters > 0);
        found += tags.len();
    }
    // Gmsh announces too many if an entity was drawn on the nodes of others. A node that is really missing is noticed
    // by the elements that use it.
    check_total(cursor, announced.min(found), found, "nodes")
}

pub(super) fn read_elements<'a>(
    cursor: &mut Cursor<'a>,
    contents: &mut Contents,
    listener: &mut impl Listener<'a>,
) -> Result<()> {
    let (blocks, announced) = read_head(cursor, 2, "elements")?;
    contents.reserve(cursor, announced)?;
    let mut found = 0;
    for _ in 0..blocks {
        let dimension = read_dimension(cursor)?;
        let entity = cursor.int("an entity tag")?;
        let kind = ElementType::read(cursor)?;
        if kind.dimension != dimension {
            let number = kind.number;
            return Err(cursor.fault(format_args!(
                "entity {entity} has dimension {dimension}, but its elements of type {number} do not"
            )));
        }
        // Ghost entities have no record. Their tags are unique only among the entities of the cells' dimension.
        let ghosts = contents.ghosts.contains_key(&entity) && !contents.entities.contains_key(&(dimension, entity));
        let model_entity = contents.parents.get(&(dimension, entity)).copied().unwrap_or(entity);
        let count = cursor.count(1 + kind.nodes, "elements")?;
        for _ in 0..count {
            let tag = cursor.size("an element tag")?;
            let nodes = *cursor;
            if ghosts {
                skip_element(cursor, tag, kind)?;
            } else {
                contents.read_element(cursor, tag, kind, Owner::Entity(entity), model_entity)?;
            }
            listener.element(ElementRecord { entity, model_entity, ghost: ghosts, ..kind.record(tag, nodes) });
        }
        found += count;
    }
    check_total(cursor, announced, found, "elements")
}

/// The numbers of blocks and of items in a section.
fn read_head(cursor: &mut Cursor, numbers: usize, items: &str) -> Result<(usize, usize)> {
    let counts = (cursor.count(4, "blocks")?, cursor.count(numbers, items)?);
    cursor.size("the least tag")?;
    cursor.size("the greatest tag")?;
    Ok(counts)
}

fn check_total(cursor: &Cursor, announced: usize, found: usize, items: &str) -> Result<()> {
    if announced != found {
        return Err(cursor.fault(format_args!("{announced} {items} are announced, but the blocks hold {found}")));
    }
    Ok(())
}

fn read_dimension(cursor: &mut Cursor) -> Result<usize> {
    match cursor.int("a dimension")? {
        dimension @ 0..=3 => Ok(dimension as usize),
        other => Err(cursor.fault(format_args!("expected a dimension from 0 to 3, found {other}"))),
    }
}

fn skip_list(cursor: &mut Cursor, items: &str) -> Result<()> {
    (0..cursor.count(1, items)?).try_for_each(|_| cursor.int("a tag").map(drop))
}
