//! Where the sections and records of a file lie, and edits of its bytes that leave the rest as it is.

use super::Bounds;
use super::encoder::Encoder;
use crate::failure::Result;
use hss::scan::{self, Cursor, Element, Encoding, Listener, Section, Version};
use std::borrow::Cow;
use std::collections::BTreeSet;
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
        edits.sort_by_key(|edit| edit.0.start);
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

/// Where things are in a file, and which tags are taken.
#[derive(Default)]
pub(super) struct Layout<'a> {
    bytes: &'a [u8],
    sections: Vec<Section<'a>>,
    /// The dimension of each entity's record, and the place where it ends.
    pub entity_ends: Vec<(usize, usize)>,
    pub entities: BTreeSet<(usize, i32)>,
    last_entity: Option<(usize, i32)>,
    pub largest_element: u64,
    pub bounds: Bounds,
}

impl<'a> Listener<'a> for Layout<'a> {
    fn section(&mut self, section: Section<'a>) {
        self.sections.push(section);
    }

    fn entity(&mut self, dimension: usize, tag: i32, _: &[i32], end: usize) {
        self.entities.insert((dimension, tag));
        self.entity_ends.push((dimension, end));
    }

    fn node_block(&mut self, dimension: usize, entity: i32, _: bool) {
        self.entities.insert((dimension, entity));
    }

    fn element(&mut self, element: Element<'a>) {
        let entity = (element.dimension, element.entity);
        if self.last_entity.replace(entity) != Some(entity) {
            self.entities.insert(entity);
        }
        self.largest_element = self.largest_element.max(element.tag);
    }

    fn nodes(&mut self, _: &[u64], coordinates: &[[f64; 3]]) {
        coordinates.iter().for_each(|&point| self.bounds.add(point));
    }
}

impl<'a> Layout<'a> {
    pub fn read(bytes: &'a [u8]) -> Result<Self> {
        let mut layout = Self { bytes, ..Self::default() };
        scan::parse(bytes, &[], &mut layout)?;
        Ok(layout)
    }

    pub fn version(&self) -> Version {
        self.elements().version.expect("the reader refuses elements before the format")
    }

    pub fn elements(&self) -> &Section<'a> {
        self.first("Elements").expect("the reader refuses a file without elements")
    }

    pub fn first(&self, name: &str) -> Option<&Section<'a>> {
        self.sections.iter().find(|section| section.name == name.as_bytes())
    }

    /// Gmsh repeats the mesh before each view that it appends, and on reading counts every group once for each
    /// repeat. That would multiply the results, so the repeats go.
    pub fn remove_repeats(&self) -> Vec<Edit> {
        let mut edits = Vec::new();
        for name in ["MeshFormat", "PhysicalNames", "Entities", "PartitionedEntities", "Nodes", "Elements"] {
            let mut named = self.sections.iter().filter(|section| section.name == name.as_bytes());
            let first = named.next().map(|section| &self.bytes[section.body.clone()]);
            let repeats = named.filter(|section| Some(&self.bytes[section.body.clone()]) == first);
            edits.extend(repeats.map(|section| (section.whole.clone(), Vec::new())));
        }
        edits
    }

    /// Replaces the number of the version.
    pub fn set_version(&self, version: &str) -> Edit {
        let start = self.first("MeshFormat").expect("the reader refuses a file without it").body.start;
        let mut cursor = Cursor::new(&self.bytes[start..]);
        cursor.word();
        (start..start + cursor.position(), version.into())
    }

    pub fn encoder(&self) -> Encoder {
        Encoder::new(self.elements().encoding, self.version() == Version::Msh41)
    }

    /// Changes the `N` numbers that open a section.
    pub fn recount<const N: usize>(
        &self,
        section: &Section,
        encoding: Encoding,
        change: impl FnOnce([u64; N]) -> [u64; N],
    ) -> Result<Edit> {
        let (mut cursor, mut counts) = (Cursor::new(&self.bytes[section.body.start..]), [0; N]);
        cursor.encoding = encoding;
        for count in &mut counts {
            *count = cursor.size("a count")?;
        }
        let mut head = Encoder::new(encoding, self.version() == Version::Msh41);
        head.sizes(change(counts))?;
        Ok((section.body.start..section.body.start + cursor.position(), head.bytes))
    }

    /// Puts records behind the one that ends at `place`.
    pub fn insert(&self, mut place: usize, mut records: Vec<u8>, binary: bool) -> Edit {
        if !binary {
            // The old line's end then serves the last new line.
            place = self.bytes[..place].trim_ascii_end().len();
            let last = records.len().min(1);
            records.rotate_right(last);
            records = self.with_line_ends(records);
        }
        (place..place, records)
    }

    /// Puts a new section before the first that holds a part of the mesh.
    pub fn insert_section(&self, section: Vec<u8>, binary: bool) -> Edit {
        let is_mesh = |name: &[u8]| name.ends_with(b"Entities") || name.ends_with(b"Nodes");
        let next = self.sections.iter().find(|section| is_mesh(section.name)).unwrap_or(self.elements());
        let place = next.whole.start;
        (place..place, if binary { section } else { self.with_line_ends(section) })
    }

    fn with_line_ends(&self, text: Vec<u8>) -> Vec<u8> {
        let end: &[u8] = match self.bytes[..self.elements().body.start] {
            [.., b'\r', b'\n'] => b"\r\n",
            [.., b'\r'] => b"\r",
            _ => return text,
        };
        text.split(|&byte| byte == b'\n').collect::<Vec<_>>().join(end)
    }
}
