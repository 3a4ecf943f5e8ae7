//! Where the sections and records of a file lie, and edits of its bytes that leave the rest as it is.

use super::EntityBox;
use super::edited::Edit;
use super::encoder::Encoder;
use crate::failure::Result;
use hss::scan::{self, Cursor, ElementRecord, Encoding, EntityRecord, FileSection, Listener, PeriodicLink, Version};
use std::collections::{BTreeMap, BTreeSet};

/// Where things are in a file, and which tags are taken.
#[derive(Default)]
pub(super) struct FileLayout<'a> {
    pub bytes: &'a [u8],
    pub sections: Vec<FileSection<'a>>,
    pub entity_records: Vec<EntityRecord<'a>>,
    /// The dimension and tag of each entity that has a record, nodes or elements.
    pub entities: BTreeSet<(usize, i32)>,
    /// Those that have elements.
    pub meshed: BTreeSet<(usize, i32)>,
    /// In MSH 2, how many tags the elements of each type have at least.
    pub tag_counts: BTreeMap<i32, u64>,
    /// What the last element added to the three above.
    last_element: Option<((usize, i32), i32, u64)>,
    /// In the order of the file.
    pub element_tags: Vec<u64>,
    pub largest_element: u64,
    pub node_count: usize,
    pub bounds: EntityBox,
}

impl<'a> Listener<'a> for FileLayout<'a> {
    fn section(&mut self, section: FileSection<'a>) {
        self.sections.push(section);
    }

    fn entity(&mut self, entity: EntityRecord<'a>, _: &[i32]) {
        self.entities.insert((entity.dimension, entity.tag));
        self.entity_records.push(entity);
    }

    fn node_block(&mut self, dimension: usize, entity: i32, _: bool) {
        self.entities.insert((dimension, entity));
    }

    fn element(&mut self, element: ElementRecord<'a>) {
        let entity = (element.dimension, element.entity);
        let kind = element.kind;
        let tag_count = element.tag_count;
        if self.last_element.replace((entity, kind, tag_count)) != Some((entity, kind, tag_count)) {
            self.entities.insert(entity);
            self.meshed.insert(entity);
            self.tag_counts.entry(kind).and_modify(|least| *least = tag_count.min(*least)).or_insert(tag_count);
        }
        self.element_tags.push(element.tag);
        self.largest_element = self.largest_element.max(element.tag);
    }

    fn nodes(&mut self, _: &[u64], coordinates: &[[f64; 3]]) {
        self.node_count = coordinates.len();
        coordinates.iter().for_each(|&point| self.bounds.add(point));
    }
}

impl<'a> FileLayout<'a> {
    pub fn read(bytes: &'a [u8]) -> Result<Self> {
        let mut layout = Self { bytes, ..Self::default() };
        scan::parse(bytes, None, &mut layout)?;
        Ok(layout)
    }

    pub fn version(&self) -> Version {
        self.elements().version.expect("the reader refuses elements before the format")
    }

    pub fn elements(&self) -> &FileSection<'a> {
        self.first("Elements").expect("the reader refuses a file without elements")
    }

    pub fn first(&self, name: &str) -> Option<&FileSection<'a>> {
        self.sections.iter().find(|section| section.name == name.as_bytes())
    }

    pub fn cursor(&self, section: &FileSection<'a>) -> Cursor<'a> {
        section.cursor(self.bytes)
    }

    pub fn links(&self, section: &FileSection<'a>) -> Result<Vec<PeriodicLink>> {
        Ok(scan::read_links(self.cursor(section), section.version)?)
    }

    /// The largest tag of an entity of any dimension. Periodic links may name entities that were not saved.
    pub fn largest_entity(&self) -> i32 {
        let periodic = self.sections.iter().filter(|section| section.name == b"Periodic");
        let linked =
            periodic.flat_map(|section| self.links(section).unwrap_or_default()).flat_map(|link| link.entities);
        self.entities.iter().map(|entity| entity.1).chain(linked).fold(0, i32::max)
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
        section: &FileSection,
        encoding: Encoding,
        change: impl FnOnce([u64; N]) -> [u64; N],
    ) -> Result<Edit> {
        let mut cursor = Cursor::new(&self.bytes[section.body.start..]);
        let mut counts = [0; N];
        cursor.encoding = encoding;
        for count in &mut counts {
            *count = cursor.size("a count")?;
        }
        let mut head = Encoder::new(encoding, self.version() == Version::Msh41);
        head.sizes(change(counts))?;
        Ok((section.body.start..section.body.start + cursor.position(), head.bytes))
    }

    /// Appends nodes or elements to a section. The records end with the tag `last`, and in MSH 4 make up some `blocks`.
    pub fn append(
        &self,
        section: &FileSection,
        records: Encoder,
        [blocks, added, last]: [u64; 3],
    ) -> Result<[Edit; 2]> {
        let head = match self.version() {
            Version::Msh41 => self.recount(section, section.encoding, |[old, count, least, _]| {
                [old + blocks, count + added, least, last]
            }),
            _ => self.recount(section, Encoding::default(), |[count]| [count + added]),
        };
        Ok([head?, self.insert(section.body.end, records.bytes, section.encoding.binary)])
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

    pub fn with_line_ends(&self, text: Vec<u8>) -> Vec<u8> {
        let end: &[u8] = match self.bytes[..self.elements().body.start] {
            [.., b'\r', b'\n'] => b"\r\n",
            [.., b'\r'] => b"\r",
            _ => return text,
        };
        text.split(|&byte| byte == b'\n').collect::<Vec<_>>().join(end)
    }
}
