//! Opens a file's mesh along the model's sheets, by editing its bytes.
//!
//! The cells at a sheet get their new nodes. A smaller element follows a cell that it lies in, and one of the sheet itself
//! is written once for each side. Views and periodic links get the new nodes too.

use super::edited::{Edit, Edited};
use super::layout::FileLayout;
use super::sides::{Sides, Touching};
use super::views::{self, Change};
use super::{entities, periodic};
use crate::failure::{Result, fail};
use crate::model::Model;
use hss::scan::Version;

pub(super) fn opened(model: &Model) -> Result<Vec<u8>> {
    let layout = FileLayout::read(&model.bytes)?;
    let sides = Sides::read(model)?;
    let mut edits = layout.remove_repeats();
    let mut change = Change::default();
    let is_msh4 = layout.version() == Version::Msh41;
    let mut copies = layout.encoder();
    let mut last = layout.largest_element;
    let mut blocks = 0;
    let mut doubled = Vec::new();
    for element in &sides.elements {
        let images = sides.images(element);
        edits.extend(renamed(&layout, element, &images[0])?);
        doubled
            .extend(images.into_iter().skip(1).filter(|_| element.record.dimension == 2).map(|nodes| (element, nodes)));
    }
    for block in doubled.chunk_by(|a, b| (a.0.record.entity, a.0.record.kind) == (b.0.record.entity, b.0.record.kind)) {
        if is_msh4 {
            copies.block(2, block[0].0.record.entity, block[0].0.record.kind, block.len() as u64)?;
            blocks += 1;
        }
        for (Touching { record, .. }, nodes) in block {
            last = last.saturating_add(1);
            change.added.push((last, Some(record.tag)));
            let mut tags = vec![record.physical, record.entity];
            tags.resize(if layout.elements().encoding.binary { record.tag_count as usize } else { 2 }, 0);
            match is_msh4 {
                true => copies.element4(last, nodes.iter().copied())?,
                false => copies.element2(last, record.kind, &tags, nodes.iter().copied())?,
            }
        }
    }
    edits.extend(layout.append(layout.elements(), copies, [blocks, change.added.len() as u64, last])?);
    edits.extend(add_nodes(&layout, &sides)?);
    change.added_nodes = sides.new_nodes.iter().map(|&(tag, origin)| (tag, Some(origin))).collect();
    for section in &layout.sections {
        edits.extend(views::edits(&layout, section, &change)?);
        if let Some(mut links) = (section.name == b"Periodic").then(|| layout.links(section).ok()).flatten() {
            let mut out = layout.encoder();
            sides.follow(&mut links);
            periodic::write(&mut out, &links, is_msh4)?;
            edits.push((
                section.whole.clone(),
                if section.encoding.binary { out.bytes } else { layout.with_line_ends(out.bytes) },
            ));
        }
    }
    let mut bytes = Vec::new();
    Edited::new(model.bytes[..].into(), edits).write(&mut bytes).expect("writing to memory does not fail");
    Ok(bytes)
}

/// The edits that give an element these nodes.
fn renamed(layout: &FileLayout, element: &Touching, nodes: &[u64]) -> Result<Vec<Edit>> {
    let mut cursor = element.record.nodes;
    let mut edits = Vec::new();
    for &new in nodes {
        let start = entities::next_number(&mut cursor);
        if cursor.size("a node")? != new {
            let mut number = layout.encoder();
            number.size(new)?;
            edits.push((start..cursor.position(), number.bytes));
        }
    }
    Ok(edits)
}

/// In MSH 4 the new nodes go to the entity of a cell at a sheet.
fn add_nodes(layout: &FileLayout, sides: &Sides) -> Result<Vec<Edit>> {
    let cell = sides.elements.iter().find(|element| element.record.dimension == 3);
    let (Some(cell), Some(&(last, _))) = (cell, sides.new_nodes.last()) else { return Ok(Vec::new()) };
    let section = layout.first("Nodes").or(layout.first("ParametricNodes")).expect("cells have nodes");
    if last == u64::MAX {
        fail!(Input, "no tags are left for the new nodes; renumber the mesh");
    }
    let mut out = layout.encoder();
    let is_msh4 = layout.version() == Version::Msh41;
    let count = sides.new_nodes.len() as u64;
    if is_msh4 {
        out.block(3, cell.record.entity, 0, count)?;
        sides.new_nodes.iter().try_for_each(|node| out.size(node.0).map(|()| out.end_record()))?;
    }
    for &(tag, origin) in &sides.new_nodes {
        out.sizes((!is_msh4).then_some(tag))?;
        out.reals(&sides.points[&origin]);
        out.ints(&[3, cell.record.entity][..if section.name == b"Nodes" { 0 } else { 2 }]);
        out.end_record();
    }
    Ok(layout.append(section, out, [1, count, last])?.into())
}
