//! Adds entities to MSH 4.1, and adjusts the old ones where the new would change how they are read.

use super::EntityBox;
use super::edited::Edit;
use super::layout::FileLayout;
use crate::failure::{Result, fail};
use hss::scan::Cursor;

pub(super) struct NewEntity {
    pub dimension: usize,
    pub tag: i32,
    pub physical: i32,
    pub bounds: EntityBox,
}

/// meshio wants a physical tag on every entity that has elements, or on none. This one stands for no group, as it
/// does in MSH 2.
pub(super) const NO_GROUP: &[i32] = &[0];

pub(super) fn edits(layout: &FileLayout, new: &[NewEntity]) -> Result<Vec<Edit>> {
    let encoding = layout.elements().encoding;
    let mut counts = [0; 4];
    let mut records = [(); 4].map(|()| layout.encoder());
    let is_missing = layout.first("Entities").is_none();
    // A file without the section has entities all the same, and other readers want every one listed or none.
    for &(dimension, tag) in layout.entities.iter().filter(|_| is_missing) {
        let physicals = if layout.meshed.contains(&(dimension, tag)) { NO_GROUP } else { &[] };
        records[dimension].entity(dimension, tag, layout.bounds, physicals)?;
        counts[dimension] += 1;
    }
    for entity in new {
        records[entity.dimension].entity(entity.dimension, entity.tag, entity.bounds, &[entity.physical])?;
        counts[entity.dimension] += 1;
    }
    let Some(section) = layout.first("Entities") else {
        let mut section = layout.encoder();
        section.line(format_args!("$Entities"));
        section.sizes(counts)?;
        section.end_record();
        records.iter().for_each(|records| section.bytes.extend(&records.bytes));
        section.end_section("Entities");
        return Ok(vec![layout.insert_section(section.bytes, encoding.binary)]);
    };
    let mut edits = vec![layout.recount(section, encoding, |old: [u64; 4]| [0, 1, 2, 3].map(|d| old[d] + counts[d]))?];
    let listed = || layout.entity_records.iter().filter(|record| record.end <= section.body.end);
    for (dimension, records) in records.into_iter().enumerate() {
        let place = listed().rfind(|record| record.dimension <= dimension).map_or(edits[0].0.end, |record| record.end);
        edits.push(layout.insert(place, records.bytes, encoding.binary));
    }
    let meshed = || listed().filter(|record| layout.meshed.contains(&(record.dimension, record.tag)));
    if meshed().all(|record| { record.groups }.size("a count") == Ok(0)) {
        for record in meshed() {
            let mut groups = record.groups;
            let mut list = layout.encoder();
            list.size(1)?;
            list.ints(NO_GROUP);
            edits.push((next_number(&mut groups)..record.bounding.position(), list.bytes));
        }
    }
    edits.extend(keep_embedded(layout, new)?);
    Ok(edits)
}

/// Gmsh lists an embedded entity among the bounding ones, under its tag plus the largest tag of its dimension so
/// far. New entities raise that largest tag, so these numbers must rise with it.
fn keep_embedded(layout: &FileLayout, new: &[NewEntity]) -> Result<Vec<Edit>> {
    let mut edits = Vec::new();
    let mut largest = [0; 4];
    let mut largest_new = [0; 4];
    new.iter().for_each(|entity| largest_new[entity.dimension] = entity.tag.max(largest_new[entity.dimension]));
    let end = ["Entities", "PartitionedEntities"].iter().filter_map(|name| Some(layout.first(name)?.body.end)).max();
    for record in layout.entity_records.iter().filter(|record| Some(record.end) <= end) {
        largest[record.dimension] = record.tag.max(largest[record.dimension]);
        let Some(below) = record.dimension.checked_sub(1).filter(|&below| largest_new[below] > 0) else { continue };
        let mut cursor = record.bounding;
        let rise = largest_new[below] - largest[below];
        for _ in 0..cursor.size("a count")? {
            let start = next_number(&mut cursor);
            let listed = cursor.int("an entity tag")?;
            if listed.saturating_abs() > largest[below] {
                let Some(raised) = listed.checked_add(listed.signum() * rise) else {
                    fail!(Input, "no tag is left for what is embedded in entity {}; renumber the entities", record.tag)
                };
                let mut number = layout.encoder();
                number.ints(&[raised]);
                edits.push((start..cursor.position(), number.bytes));
            }
        }
    }
    Ok(edits)
}

/// Goes to where the next number starts.
pub(super) fn next_number(cursor: &mut Cursor) -> usize {
    if !cursor.encoding.binary {
        cursor.skip_space();
    }
    cursor.position()
}
