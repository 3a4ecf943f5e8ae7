//! Writes the nodes and elements of MSH 2 as MSH 4.1, where groups belong to entities and not to elements.
//!
//! The copies of a cell become one cell in several groups. An old entity whose elements differ in their groups is
//! split, and its first part keeps the tag. A node goes to the entity of least dimension that uses it.
//! Each entity gets one block, unless the file has a view: meshio matches its rows by place, so the order must stay.

use super::EntityBox;
use super::encoder::Encoder;
use super::entities::NO_GROUP;
use super::layout::FileLayout;
use super::records::Records;
use super::views::Change;
use crate::failure::{Result, fail};
use crate::names::dimension;
use hss::MeshFile;
use std::collections::{BTreeMap, HashMap, HashSet};

#[derive(Default)]
struct Entity {
    physicals: Vec<i32>,
    /// Places in the file's list of elements.
    elements: Vec<usize>,
    bounds: EntityBox,
}

/// The dimension and tag of an entity.
type EntityKey = (usize, i32);
type Entities = BTreeMap<EntityKey, Entity>;

pub(super) fn write(out: &mut Encoder, records: &Records, file: &MeshFile, layout: &FileLayout) -> Result<Change> {
    let mut change = Change::default();
    let mut entities = gather(records, file, layout.largest_entity(), &mut change.removed)?;
    let owners = place_nodes(records, &mut entities);
    let has_groups = entities.values().any(|entity| !entity.physicals.is_empty());
    out.line(format_args!("$Entities"));
    out.sizes((0..4).map(|dimension| entities.keys().filter(|key| key.0 == dimension).count() as u64))?;
    out.end_record();
    for (&(dimension, tag), entity) in &entities {
        let physicals = if has_groups && entity.physicals.is_empty() { NO_GROUP } else { &entity.physicals };
        out.entity(dimension, tag, entity.bounds, physicals)?;
    }
    out.end_section("Entities");
    write_nodes(out, records, &entities, owners, layout.first("NodeData").is_some())?;
    write_elements(out, records, &entities, layout.first("ElementData").is_some())?;
    Ok(change)
}

/// New entities count on from `fresh`. `merged` gets the tags of the copies that go.
fn gather(records: &Records, file: &MeshFile, mut fresh: i32, merged: &mut Vec<u64>) -> Result<Entities> {
    // The reader has merged the copies, and kept the first of each in the order of the file.
    let mut memberships: Vec<(u32, i32)> =
        file.groups().iter().flat_map(|group| group.cells().iter().map(|&cell| (cell, group.tag()))).collect();
    memberships.sort_unstable();
    let mut memberships = memberships.into_iter().peekable();
    let mut cells = (0..).zip(file.element_tags()).peekable();

    let mut parts: BTreeMap<(usize, i32, Vec<i32>), Vec<usize>> = BTreeMap::new();
    for (place, element) in records.elements.iter().enumerate() {
        let mut physicals = Vec::new();
        if element.dimension < dimension(file) as usize {
            physicals.extend(Some(element.physical).filter(|&physical| physical != 0));
        } else if let Some((cell, _)) = cells.next_if(|cell| *cell.1 == element.tag) {
            physicals.extend(std::iter::from_fn(|| Some(memberships.next_if(|member| member.0 == cell)?.1)));
        } else {
            merged.push(element.tag);
            continue;
        }
        parts.entry((element.dimension, element.entity, physicals)).or_default().push(place);
    }
    let mut seen = HashSet::new();
    if let Some(twice) =
        parts.values().flatten().map(|&place| records.elements[place].tag).find(|&tag| !seen.insert(tag))
    {
        fail!(Input, "two elements have the tag {twice}, which MSH 4.1 does not allow; renumber the mesh");
    }
    merged.retain(|tag| !seen.contains(tag));

    let mut entities = Entities::new();
    for ((dimension, mut tag, physicals), elements) in parts {
        // A point entity is one point.
        for elements in elements.chunks(if dimension == 0 { 1 } else { usize::MAX }) {
            if tag <= 0 || entities.contains_key(&(dimension, tag)) {
                let Some(next) = fresh.checked_add(1) else {
                    fail!(Input, "no tag is left above that of entity {fresh}")
                };
                fresh = next;
                tag = next;
            }
            let entity = Entity { physicals: physicals.clone(), elements: elements.to_vec(), ..Entity::default() };
            entities.insert((dimension, tag), entity);
        }
    }
    Ok(entities)
}

/// Bounds the entities, and returns the entity of each node.
fn place_nodes(records: &Records, entities: &mut Entities) -> Vec<EntityKey> {
    let place_of: HashMap<u64, usize> = records.node_tags.iter().copied().zip(0..).collect();
    let mut owners = vec![*entities.keys().last().expect("the reader needs cells"); records.node_tags.len()];
    for (&key, entity) in entities {
        let nodes = entity.elements.iter().flat_map(|&element| records.nodes_of(&records.elements[element]));
        for node in nodes.map(|tag| place_of[tag]) {
            entity.bounds.add(records.coordinates[node]);
            owners[node] = key.min(owners[node]);
        }
    }
    owners
}

fn write_head(out: &mut Encoder, name: &str, blocks: usize, tags: impl Iterator<Item = u64>) -> Result<()> {
    let (count, least, greatest) = tags.fold((0, u64::MAX, 0), |all, tag| (all.0 + 1, tag.min(all.1), tag.max(all.2)));
    out.line(format_args!("${name}"));
    out.sizes([blocks as u64, count, least, greatest])?;
    out.end_record();
    Ok(())
}

fn write_nodes(
    out: &mut Encoder,
    records: &Records,
    entities: &Entities,
    owners: Vec<EntityKey>,
    in_order: bool,
) -> Result<()> {
    let mut nodes: Vec<(EntityKey, usize)> = owners.into_iter().zip(0..).collect();
    if !in_order {
        nodes.sort_unstable();
    }
    let mut blocks: Vec<_> = nodes.chunk_by(|a, b| a.0 == b.0).map(|block| (block[0].0, block)).collect();
    // As in Gmsh's own files, an entity without nodes has an empty block.
    let with_nodes: HashSet<EntityKey> = blocks.iter().map(|block| block.0).collect();
    blocks.extend(entities.keys().filter(|key| !with_nodes.contains(key)).map(|&key| (key, &[][..])));
    write_head(out, "Nodes", blocks.len(), records.node_tags.iter().copied())?;
    for ((dimension, tag), block) in blocks {
        out.block(dimension, tag, 0, block.len() as u64)?;
        for &(_, node) in block {
            out.size(records.node_tags[node])?;
            out.end_record();
        }
        for &(_, node) in block {
            out.reals(&records.coordinates[node]);
            out.end_record();
        }
    }
    out.end_section("Nodes");
    Ok(())
}

fn write_elements(out: &mut Encoder, records: &Records, entities: &Entities, in_order: bool) -> Result<()> {
    let owned = entities.iter().flat_map(|(&key, entity)| entity.elements.iter().map(move |&place| (key, place)));
    let mut elements: Vec<_> = owned.map(|(key, place)| ((key, records.elements[place].kind), place)).collect();
    elements.sort_unstable_by_key(|&(block, place)| ((!in_order).then_some(block), place));
    let blocks = elements.chunk_by(|a, b| a.0 == b.0);
    write_head(out, "Elements", blocks.clone().count(), elements.iter().map(|e| records.elements[e.1].tag))?;
    for block in blocks {
        let ((dimension, tag), kind) = block[0].0;
        out.block(dimension, tag, kind, block.len() as u64)?;
        for element in block.iter().map(|&(_, place)| &records.elements[place]) {
            out.element4(element.tag, records.nodes_of(element).iter().copied())?;
        }
    }
    out.end_section("Elements");
    Ok(())
}
