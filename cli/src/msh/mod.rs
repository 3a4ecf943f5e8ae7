//! Writes the user's Gmsh file again, with the results as physical groups.
//!
//! `append` changes counts and adds records, and leaves all else byte for byte. If another version is
//! wanted, `convert` first makes a file of that version. Both learn the file from the library's reader.

mod append;
mod convert;
mod encoder;
mod layout;
mod periodic;
mod records;
mod to_msh2;
mod to_msh4;

pub use layout::Edited;

use crate::arguments::MshVersion;
use crate::failure::Result;
use crate::model::Model;
use crate::results::Generator;
use crate::session::Session;
use hss::scan::Version;
use layout::Layout;
use std::borrow::Cow;

pub fn add_groups<'a>(
    model: &'a Model,
    generators: &[Generator],
    tags: &[i32],
    version: Option<MshVersion>,
    session: &Session,
) -> Result<Edited<'a>> {
    let layout = Layout::read(&model.bytes)?;
    let own = if layout.version() == Version::Msh41 { MshVersion::Four } else { MshVersion::Two };
    let (bytes, edits) = match version.filter(|&version| version != own) {
        None => (Cow::Borrowed(&model.bytes[..]), append::edits(&layout, model, generators, tags)?),
        Some(version) => {
            let converted = convert::convert(&model.bytes, version, session)?;
            let edits = append::edits(&Layout::read(&converted)?, model, generators, tags)?;
            (Cow::Owned(converted), edits)
        }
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
struct Bounds(Option<[[f64; 3]; 2]>);

impl Bounds {
    fn add(&mut self, point: [f64; 3]) {
        let [low, high] = self.0.get_or_insert([point; 2]);
        (0..3).for_each(|i| (low[i], high[i]) = (low[i].min(point[i]), high[i].max(point[i])));
    }
}
