//! Writes the nodes and elements of MSH 2 as MSH 4.1, where groups belong to entities and not to elements.
//!
//! The copies of a cell become one cell in several groups. An old entity whose elements differ in their groups is
//! split, and its first part keeps the tag. A node goes to the entity of least dimension that uses it.

use super::Bounds;
use super::encoder::Encoder;
use super::records::{Record, Records};
use crate::failure::{Result, fail};
use hss::MeshFile;
use std::collections::{BTreeMap, HashMap, HashSet};

#[derive(Default)]
struct Entity<'a> {
    physicals: Vec<i32>,
    elements: Vec<&'a Record>,
    /// Places in the file's list of nodes.
    nodes: Vec<usize>,
    bounds: Bounds,
}

/// By dimension and tag.
type Entities<'a> = BTreeMap<(usize, i32), Entity<'a>>;

pub fn write(out: &mut Encoder, records: &Records, file: &MeshFile) -> Result<()> {
    let mut entities = gather(records, file)?;
    place_nodes(records, &mut entities);
    out.line(format_args!("$Entities"));
    out.sizes((0..4).map(|dimension| entities.keys().filter(|key| key.0 == dimension).count() as u64))?;
    out.end_record();
    for (&(dimension, tag), entity) in &entities {
        out.entity(dimension, tag, entity.bounds, &entity.physicals)?;
    }
    out.end_section("Entities");
    write_nodes(out, records, &entities)?;
    write_elements(out, records, &entities)
}

fn gather<'a>(records: &'a Records, file: &MeshFile) -> Result<Entities<'a>> {
    // The reader has merged the copies, and kept the first of each in the order of the file.
    let mut memberships: Vec<(u32, i32)> =
        file.groups().iter().flat_map(|group| group.cells().iter().map(|&cell| (cell, group.tag()))).collect();
    memberships.sort_unstable();
    let (mut memberships, mut cells) = (memberships.into_iter().peekable(), (0..).zip(file.element_tags()).peekable());

    let mut parts: BTreeMap<(usize, i32, Vec<i32>), Vec<&Record>> = BTreeMap::new();
    for element in &records.elements {
        let mut physicals = Vec::new();
        if element.dimension < 3 {
            physicals.extend(Some(element.physical).filter(|&physical| physical != 0));
        } else if let Some((cell, _)) = cells.next_if(|cell| *cell.1 == element.tag) {
            physicals.extend(std::iter::from_fn(|| Some(memberships.next_if(|member| member.0 == cell)?.1)));
        } else {
            continue;
        }
        parts.entry((element.dimension, element.entity, physicals)).or_default().push(element);
    }
    let mut seen = HashSet::new();
    if let Some(twice) = parts.values().flatten().find(|element| !seen.insert(element.tag)) {
        fail!(Input, "two elements have the tag {}, which MSH 4.1 does not allow; renumber the mesh", twice.tag);
    }

    let (mut entities, mut fresh) = (Entities::new(), parts.keys().fold(0, |largest, key| key.1.max(largest)));
    for ((dimension, mut tag, physicals), elements) in parts {
        // A point entity is one point.
        for elements in elements.chunks(if dimension == 0 { 1 } else { usize::MAX }) {
            if tag <= 0 || entities.contains_key(&(dimension, tag)) {
                let Some(next) = fresh.checked_add(1) else {
                    fail!(Input, "no tag is left above that of entity {fresh}")
                };
                (fresh, tag) = (next, next);
            }
            let entity = Entity { physicals: physicals.clone(), elements: elements.to_vec(), ..Entity::default() };
            entities.insert((dimension, tag), entity);
        }
    }
    Ok(entities)
}

fn place_nodes(records: &Records, entities: &mut Entities) {
    let place_of: HashMap<u64, usize> = records.node_tags.iter().copied().zip(0..).collect();
    let mut placed = vec![false; records.node_tags.len()];
    for entity in entities.values_mut() {
        for node in entity.elements.iter().flat_map(|element| records.nodes_of(element)).map(|tag| place_of[tag]) {
            entity.bounds.add(records.coordinates[node]);
            if !std::mem::replace(&mut placed[node], true) {
                entity.nodes.push(node);
            }
        }
    }
    if let Some(volume) = entities.values_mut().last() {
        volume.nodes.extend((0..placed.len()).filter(|&node| !placed[node]));
    }
    entities.values_mut().for_each(|entity| entity.nodes.sort_unstable());
}

fn write_head(out: &mut Encoder, name: &str, blocks: usize, tags: impl Iterator<Item = u64>) -> Result<()> {
    let (count, least, greatest) = tags.fold((0, u64::MAX, 0), |all, tag| (all.0 + 1, tag.min(all.1), tag.max(all.2)));
    out.line(format_args!("${name}"));
    out.sizes([blocks as u64, count, least, greatest])?;
    out.end_record();
    Ok(())
}

fn write_nodes(out: &mut Encoder, records: &Records, entities: &Entities) -> Result<()> {
    write_head(out, "Nodes", entities.len(), records.node_tags.iter().copied())?;
    for (&(dimension, tag), entity) in entities {
        out.block(dimension, tag, 0, entity.nodes.len() as u64)?;
        for &node in &entity.nodes {
            out.size(records.node_tags[node])?;
            out.end_record();
        }
        for &node in &entity.nodes {
            out.reals(&records.coordinates[node]);
            out.end_record();
        }
    }
    out.end_section("Nodes");
    Ok(())
}

fn write_elements(out: &mut Encoder, records: &Records, entities: &Entities) -> Result<()> {
    let mut blocks: BTreeMap<(usize, i32, i32), Vec<&Record>> = BTreeMap::new();
    for (&(dimension, tag), entity) in entities {
        entity
            .elements
            .iter()
            .for_each(|&element| blocks.entry((dimension, tag, element.kind)).or_default().push(element));
    }
    write_head(out, "Elements", blocks.len(), blocks.values().flatten().map(|element| element.tag))?;
    for ((dimension, tag, kind), elements) in blocks {
        out.block(dimension, tag, kind, elements.len() as u64)?;
        elements.iter().try_for_each(|element| out.element4(element.tag, records.nodes_of(element).iter().copied()))?;
    }
    out.end_section("Elements");
    Ok(())
}
