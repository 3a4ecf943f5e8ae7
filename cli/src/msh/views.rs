//! Writes `$ElementData`, and keeps each that has a row for every element complete and in step, since meshio matches
//! rows to elements by their places and not by their tags.

use super::edited::Edit;
use super::encoder::Encoder;
use super::layout::FileLayout;
use crate::failure::Result;
use crate::results::CellField;
use hss::scan::{Encoding, FileSection};
use std::collections::HashMap;
use std::ops::Range;

/// How the elements and nodes of a file change.
#[derive(Default)]
pub(super) struct Change {
    /// The tags of those that go, in rising order.
    pub removed: Vec<u64>,
    /// The tags of those that come at the end, each with the tag of the element that it is a copy of, if any.
    pub added: Vec<(u64, Option<u64>)>,
    /// Likewise for nodes.
    pub added_nodes: Vec<(u64, Option<u64>)>,
}

struct PostView {
    encoding: Encoding,
    /// Where the number of rows stands.
    count: Range<usize>,
    components: usize,
    /// The tag of each row, and where the row starts and ends.
    rows: Vec<(u64, Range<usize>)>,
    values: Vec<f64>,
}

/// A view for each field, to go behind the file. `cells` are the tags of their cells; other elements get zeros.
pub(super) fn sections(layout: &FileLayout, cells: &[u64], fields: &[CellField]) -> Result<Vec<u8>> {
    let encoding = Encoding { wide: false, ..layout.sections.last().unwrap_or(layout.elements()).encoding };
    let mut new = Encoder::new(encoding, true);
    let places = cells.iter().zip(0..).collect::<HashMap<_, usize>>();
    if !matches!(layout.bytes.last(), Some(b'\n' | b'\r')) {
        new.line(format_args!(""));
    }
    for CellField { name, values } in fields {
        // The name, the time, and then the time step and the numbers of components and of rows.
        new.line(format_args!("$ElementData\n1\n\"{name}\"\n1\n0\n3\n0\n3\n{}", layout.element_tags.len()));
        for tag in &layout.element_tags {
            new.size(*tag)?;
            new.reals(&places.get(tag).map_or([0.0; 3], |&cell| values[cell]));
            new.end_record();
        }
        new.end_section("ElementData");
    }
    Ok(if encoding.binary { new.bytes } else { layout.with_line_ends(new.bytes) })
}

/// The edits of one section. One that is incomplete or cannot be understood stays as it is.
pub(super) fn edits(layout: &FileLayout, section: &FileSection, change: &Change) -> Result<Vec<Edit>> {
    let (view, removed, added) = match section.name {
        b"NodeData" if !change.added_nodes.is_empty() => {
            (read_rows(layout, section, layout.node_count), &[][..], &change.added_nodes)
        }
        _ => (read(layout, section), &change.removed[..], &change.added),
    };
    let Some(PostView { encoding, count, components, rows, values }) = view else { return Ok(Vec::new()) };

    let removed = rows.iter().filter(|row| removed.binary_search(&row.0).is_ok());
    let mut edits: Vec<Edit> = removed.map(|row| (row.1.clone(), Vec::new())).collect();
    edits.push((count, (rows.len() - edits.len() + added.len()).to_string().into()));
    let values_of: HashMap<u64, &[f64]> = rows.iter().map(|row| row.0).zip(values.chunks(components)).collect();
    let mut new = Encoder::new(encoding, true);
    let unknown = vec![f64::NAN; components];
    for (tag, original) in added {
        new.size(*tag)?;
        new.reals(original.and_then(|original| values_of.get(&original).copied()).unwrap_or(&unknown));
        new.end_record();
    }
    edits.extend(rows.last().map(|last| layout.insert(last.1.end, new.bytes, encoding.binary)));
    Ok(edits)
}

/// Gmsh ignores words behind the name of a section, and meshio then passes the section over. That is the only way
/// to let meshio read MSH 2 that has a view on elements of several types.
const REMARK: &str = " (not for meshio)";

/// The edits that put [`REMARK`] on the complete views, or take it off.
pub(super) fn hide_from_meshio(layout: &FileLayout, hide: bool) -> Vec<Edit> {
    let mut edits = Vec::new();
    for section in layout.sections.iter().filter(|section| read(layout, section).is_some()) {
        for line_end in [section.body.start, section.whole.end] {
            let before = layout.bytes[..line_end].trim_ascii_end();
            match (hide, before.strip_suffix(REMARK.as_bytes())) {
                (true, None) => edits.push((before.len()..before.len(), REMARK.into())),
                (false, Some(bare)) => edits.push((bare.len()..before.len(), Vec::new())),
                _ => {}
            }
        }
    }
    edits
}

/// A view that has as many rows as the file has elements.
fn read(layout: &FileLayout, section: &FileSection) -> Option<PostView> {
    read_rows(layout, Some(section).filter(|section| section.name == b"ElementData")?, layout.element_tags.len())
}

/// A view that has `length` rows.
fn read_rows(layout: &FileLayout, section: &FileSection, length: usize) -> Option<PostView> {
    // The tags of a view have four bytes in every version.
    let mut cursor = layout.cursor(section);
    let encoding = Encoding { wide: false, ..section.encoding };
    // Lists of strings, reals and integers come first, as text. The integers start with the time step.
    for _ in 0..2 {
        let length = cursor.text_size("a count").ok()?;
        (0..length).try_for_each(|_| cursor.line().first().map(drop))?;
    }
    let more = cursor.text_size("a count").ok()?.checked_sub(3)?;
    cursor.word();
    let components = cursor.text_size("a count").ok().filter(|&components| components > 0)?;
    cursor.skip_space();
    let start = cursor.position();
    cursor.text_size("a count").ok().filter(|&rows| rows == length as u64)?;
    let count = start..cursor.position();
    let mut rows = Vec::new();
    let mut values = Vec::new();
    (0..more).try_for_each(|_| cursor.text_int("an integer").ok().map(drop))?;
    cursor.encoding = encoding;
    if encoding.binary {
        cursor.rest_of_line();
    }
    for _ in 0..length {
        let start = cursor.position();
        let tag = cursor.size("an element tag").ok()?;
        (0..components).try_for_each(|_| cursor.real("a value").ok().map(|value| values.push(value)))?;
        rows.push((tag, start..cursor.position()));
    }
    Some(PostView { encoding, count, components: components as usize, rows, values })
}
