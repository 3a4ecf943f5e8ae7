//! Writes the user's Gmsh file again, with the results as physical groups or as views.
//!
//! `append` changes counts and adds records, and leaves all else byte for byte. If another version is
//! wanted, `convert` first makes a file of that version. Both learn the file from the library's reader.

mod append;
mod convert;
mod edited;
mod encoder;
mod entities;
mod layout;
mod open;
mod periodic;
mod records;
mod sides;
mod to_msh2;
mod to_msh4;
mod views;

pub use edited::Edited;

use crate::arguments::MshVersion;
use crate::failure::Result;
use crate::model::Model;
use crate::results::{CellField, Generator};
use crate::session::Session;
use hss::scan::Version;
use layout::FileLayout;
use std::borrow::Cow;

/// With `is_opened`, the mesh is opened along the model's sheets first.
pub fn add_groups<'a>(
    model: &'a Model,
    generators: &[Generator],
    tags: &[i32],
    is_opened: bool,
    version: Option<MshVersion>,
    session: &Session,
) -> Result<Edited<'a>> {
    let input = if is_opened { Cow::Owned(open::opened(model)?) } else { Cow::Borrowed(&model.bytes[..]) };
    rewrite((input, false), model, generators, tags, version, session)
}

/// The views are added first, so that a conversion treats them like the file's own.
pub fn add_views<'a>(
    model: &'a Model,
    fields: &[CellField],
    version: Option<MshVersion>,
    session: &Session,
) -> Result<Edited<'a>> {
    let sections = views::sections(&FileLayout::read(&model.bytes)?, model.file().element_tags(), fields)?;
    rewrite((Cow::Owned([&model.bytes[..], &sections].concat()), true), model, &[], &[], version, session)
}

/// `input` is the model's file, perhaps opened or with new views.
fn rewrite<'a>(
    (input, has_new_views): (Cow<'a, [u8]>, bool),
    model: &Model,
    generators: &[Generator],
    tags: &[i32],
    version: Option<MshVersion>,
    session: &Session,
) -> Result<Edited<'a>> {
    let layout = FileLayout::read(&input)?;
    let own = if layout.version() == Version::Msh41 { MshVersion::Four } else { MshVersion::Two };
    // Beside new elements that have both tags, meshio wants both on the old ones too.
    let lacks_tags = own == MshVersion::Two && !generators.is_empty() && layout.tag_counts.values().any(|&n| n < 2);
    let version = version.unwrap_or(own);
    let edit = |output: &FileLayout| -> Result<_> {
        let mut edits = append::edits(output, model, generators, tags)?;
        let meshio_reads_input = own == MshVersion::Four || layout.tag_counts.len() == 1 || has_new_views;
        if version == MshVersion::Four {
            edits.extend(views::hide_from_meshio(output, false));
        } else if meshio_reads_input && (output.tag_counts.len() > 1 || !generators.is_empty()) {
            let remarks = views::hide_from_meshio(output, true);
            if !remarks.is_empty() {
                session.warn("$ElementData is marked so that meshio passes it over; it can read it only from MSH 4.1");
            }
            edits.extend(remarks);
        }
        Ok(edits)
    };
    let (edits, bytes) = if version != own || lacks_tags {
        let converted = convert::convert(&layout, version, session)?;
        (edit(&FileLayout::read(&converted)?)?, Cow::Owned(converted))
    } else {
        (edit(&layout)?, input)
    };
    Ok(Edited::new(bytes, edits))
}

/// The lines of `$PhysicalNames` for the groups that a file has.
fn name_lines(file: &hss::MeshFile) -> String {
    let named = file.groups().iter().filter(|group| !group.name().is_empty());
    named.map(|group| format!("{} {} \"{}\"\n", group.dimension(), group.tag(), group.name())).collect()
}

/// The least and the greatest of each coordinate.
#[derive(Clone, Copy, Default)]
struct EntityBox(Option<[[f64; 3]; 2]>);

impl EntityBox {
    fn add(&mut self, point: [f64; 3]) {
        let [low, high] = self.0.get_or_insert([point; 2]);
        (0..3).for_each(|i| (low[i], high[i]) = (low[i].min(point[i]), high[i].max(point[i])));
    }
}
