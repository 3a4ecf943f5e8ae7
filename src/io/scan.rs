//! What the `hss` command needs of the reader to write a file back: a listener that is told of each record.
//!
//! **None of this is part of the stable interface.** The library's own listener does nothing, and compiles to nothing.

pub use super::cursor::{Cursor, Encoding, Version};
pub use super::listener::{ElementRecord, EntityRecord, FileSection, Listener};
pub use super::load::load;
pub use super::periodic::{PeriodicLink, read_links};

use super::{MeshFile, sections, select};
use crate::runtime::error::Result;

/// As [`MeshFile::parse`], with a listener. `choice` has the names of the regions, and those of conductors whose cells
/// are to be read beside them. Without it, the cells of the highest dimension are taken, whatever the model.
pub fn parse<'a>(bytes: &'a [u8], choice: Option<[&[&str]; 2]>, listener: &mut impl Listener<'a>) -> Result<MeshFile> {
    let contents = sections::read(bytes, listener)?;
    listener.nodes(&contents.nodes.tags, &contents.nodes.coordinates);
    select::select(contents, choice)
}
