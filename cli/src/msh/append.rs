//! Adds groups to a file by editing its bytes. Each result gets a name, an entity, and c copies of each edge or face
//! that has the coefficient c.

use super::edited::Edit;
use super::entities::{self, NewEntity};
use super::layout::FileLayout;
use super::views::{self, Change};
use super::{EntityBox, name_lines};
use crate::failure::{Result, fail};
use crate::model::Model;
use crate::results::{Element, Generator};
use hss::scan::{Encoding, Version};
use std::collections::HashSet;

/// Gmsh reads no longer names.
const LONGEST_NAME: usize = 127;

struct NewGroup<'a> {
    generator: &'a Generator,
    dimension: usize,
    physical: i32,
    entity: i32,
}

pub(super) fn edits(layout: &FileLayout, model: &Model, generators: &[Generator], tags: &[i32]) -> Result<Vec<Edit>> {
    if generators.is_empty() {
        return Ok(Vec::new());
    }
    let mut entity = layout.largest_entity();
    let mut groups = Vec::new();
    for (generator, &physical) in generators.iter().zip(tags) {
        let Some(next) = entity.checked_add(1) else { fail!(Input, "no tag is left above that of entity {entity}") };
        entity = next;
        groups.push(NewGroup { generator, dimension: generator.dimension, physical, entity });
    }
    let mut edits = layout.remove_repeats();
    edits.extend(add_names(layout, model, &groups)?);
    if layout.version() == Version::Msh41 {
        let new: Vec<_> = groups.iter().map(|group| new_entity(model, group)).collect();
        edits.extend(entities::edits(layout, &new)?);
    }
    edits.extend(add_elements(layout, model, &groups)?);
    Ok(edits)
}

fn add_names(layout: &FileLayout, model: &Model, groups: &[NewGroup]) -> Result<Vec<Edit>> {
    let taken: HashSet<&str> = model.file().groups().iter().map(|group| group.name()).collect();
    let mut lines = String::new();
    for &NewGroup { generator, dimension, physical, .. } in groups {
        let mut name = generator.name().replace('"', "'").replace(char::is_control, " ");
        let suffix = format!(" #{physical}");
        // meshio takes a backslash before the closing quote for an escape.
        while name.len() + suffix.len() > LONGEST_NAME || name.ends_with('\\') {
            name.pop();
        }
        // Gmsh drops a name that it has seen before, as it would have in a file that hss wrote.
        if taken.contains(name.as_str()) {
            name += &suffix;
        }
        lines += &format!("{dimension} {physical} \"{name}\"\n");
    }
    let is_old = layout.version() == Version::Msh20;
    if let Some(section) = layout.first("PhysicalNames").filter(|_| !is_old) {
        let head = layout.recount(section, Encoding::default(), |[count]| [count + groups.len() as u64])?;
        return Ok(vec![head, layout.insert(section.body.end, lines.into(), false)]);
    }
    lines.insert_str(0, &name_lines(model.file()));
    let names = format!("$PhysicalNames\n{}\n{lines}$EndPhysicalNames\n", lines.lines().count());
    let mut edits = vec![layout.insert_section(names.into(), false)];
    // MSH 2.0 gives a name no dimension, and today's readers lose it. That is all that 2.1 changed.
    if is_old {
        edits.push(layout.set_version("2.1"));
        edits.extend(layout.first("PhysicalNames").map(|section| (section.whole.clone(), Vec::new())));
    }
    Ok(edits)
}

fn new_entity(model: &Model, group: &NewGroup) -> NewEntity {
    let mut bounds = EntityBox::default();
    let corners = group.generator.pieces.iter().flat_map(Element::corners);
    corners.for_each(|corner| bounds.add(model.point(*corner)));
    NewEntity { dimension: group.dimension, tag: group.entity, physical: group.physical, bounds }
}

fn add_elements(layout: &FileLayout, model: &Model, groups: &[NewGroup]) -> Result<Vec<Edit>> {
    let is_msh4 = layout.version() == Version::Msh41;
    let mut records = layout.encoder();
    let mut blocks = 0;
    let pieces = groups.iter().flat_map(|group| &group.generator.pieces);
    let added: u64 = pieces.map(|piece| u64::from(piece.coefficient)).sum();
    let mut tag = layout.largest_element;
    if tag.checked_add(added).is_none() {
        fail!(Input, "no tags are left above that of element {tag}; renumber the mesh");
    }
    for group in groups {
        // Gmsh's line, triangle and quadrilateral have the types 1 to 3.
        for kind in 1..=3 {
            let pieces = group.generator.pieces.iter().filter(|piece| piece.corners().len() as i32 == kind + 1);
            let length: u64 = pieces.clone().map(|piece| u64::from(piece.coefficient)).sum();
            if is_msh4 && length > 0 {
                records.block(group.dimension, group.entity, kind, length)?;
                blocks += 1;
            }
            // In a binary file, meshio wants as many tags as the other elements of the type have.
            let mut tags = vec![group.physical, group.entity];
            if layout.elements().encoding.binary {
                tags.resize(layout.tag_counts.get(&kind).map_or(2, |&count| count.max(2) as usize), 0);
            }
            for piece in pieces.flat_map(|piece| std::iter::repeat_n(piece, piece.coefficient as usize)) {
                let nodes = piece.corners().iter().map(|&corner| model.opened_node(corner));
                tag += 1;
                match is_msh4 {
                    true => records.element4(tag, nodes)?,
                    false => records.element2(tag, kind, &tags, nodes)?,
                }
            }
        }
    }
    let mut edits = Vec::from(layout.append(layout.elements(), records, [blocks, added, tag])?);
    let added = (layout.largest_element..tag).map(|before| (before + 1, None)).collect();
    let change = Change { added, ..Change::default() };
    for section in &layout.sections {
        edits.extend(views::edits(layout, section, &change)?);
    }
    Ok(edits)
}
