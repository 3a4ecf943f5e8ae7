//! A file as its old bytes and the edits of them.

use std::borrow::Cow;
use std::io::{self, Write};
use std::ops::Range;

/// Some bytes of a file, and those that take their place.
pub type Edit = (Range<usize>, Vec<u8>);

/// A file with its edits.
pub struct Edited<'a> {
    bytes: Cow<'a, [u8]>,
    edits: Vec<Edit>,
}

impl<'a> Edited<'a> {
    pub(super) fn new(bytes: Cow<'a, [u8]>, mut edits: Vec<Edit>) -> Self {
        edits.sort_by_key(|edit| (edit.0.start, edit.0.end));
        Self { bytes, edits }
    }

    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let mut done = 0;
        for (old, new) in &self.edits {
            out.write_all(&self.bytes[done..old.start])?;
            out.write_all(new)?;
            done = old.end;
        }
        out.write_all(&self.bytes[done..])
    }
}
