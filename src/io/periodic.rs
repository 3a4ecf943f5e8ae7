//! `$Periodic`. In MSH 2 it is text even in a binary file, and an affine map follows a keyword instead of a count.

use super::cursor::{Cursor, Encoding, Version};
use super::nodes::{NONE, Nodes};
use crate::runtime::error::{Result, fail};
use crate::runtime::memory::{self, Grow};

/// An entity whose mesh is a copy of another's.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
pub struct PeriodicLink {
    pub dimension: i32,
    /// The copy, and then its source.
    pub entities: [i32; 2],
    /// The map from the source to the copy, if the file gives it.
    pub affine: Vec<f64>,
    /// Node tags, in the order of `entities`.
    pub pairs: Vec<[u64; 2]>,
}

/// The links of a file. If their section is damaged, the error is kept, and returned only when the links are asked for.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct PeriodicLinks {
    links: Vec<PeriodicLink>,
    fault: Option<String>,
    pub is_msh2: bool,
}

impl PeriodicLinks {
    pub(super) fn read(&mut self, cursor: Cursor, version: Option<Version>) -> Result<()> {
        self.is_msh2 = version != Some(Version::Msh41);
        match read_links(cursor, version) {
            Ok(links) => self.links.try_extend(links)?,
            Err(error) if error.ends_the_call() => return Err(error),
            Err(error) => self.fault = Some(error.message().into()),
        }
        Ok(())
    }

    /// Replaces the node tags of the pairs by vertices, and drops a pair with a node that was not read. `vertex` has
    /// the vertex of each node, or `NONE`.
    pub(super) fn renumber(&mut self, nodes: &Nodes, vertex: &[u32]) {
        for link in &mut self.links {
            link.pairs.retain_mut(|pair| {
                *pair = pair.map(|tag| nodes.find(tag).map_or(NONE, |node| vertex[node as usize]).into());
                !pair.contains(&NONE.into())
            });
        }
    }

    pub fn all(&self) -> Result<&[PeriodicLink]> {
        match &self.fault {
            Some(fault) => fail!(Io, "{fault}"),
            None => Ok(&self.links),
        }
    }
}

/// Reads the body of the section.
#[doc(hidden)]
pub fn read_links(mut cursor: Cursor, version: Option<Version>) -> Result<Vec<PeriodicLink>> {
    let is_msh4 = version == Some(Version::Msh41);
    if !is_msh4 {
        cursor.encoding = Encoding::default();
    }
    let mut links = Vec::new();
    for _ in 0..cursor.count(4, "periodic links")? {
        let dimension = cursor.int("a dimension")?;
        let entities = [cursor.int("an entity tag")?, cursor.int("an entity tag")?];
        let length = if is_msh4 { cursor.count(1, "entries of an affine map")? } else { affine_length(&mut cursor) };
        let affine = memory::try_collect((0..length).map(|_| cursor.real("an entry of an affine map")))?;
        let pairs = 0..cursor.count(2, "pairs of nodes")?;
        let pairs = memory::try_collect(pairs.map(|_| Ok([cursor.size("a node tag")?, cursor.size("a node tag")?])))?;
        links.try_push(PeriodicLink { dimension, entities, affine, pairs })?;
    }
    Ok(links)
}

/// In MSH 2, reads the keyword `Affine` if it comes next, and gives the number of entries that follow it.
fn affine_length(cursor: &mut Cursor) -> usize {
    let mut ahead = *cursor;
    if ahead.word() != b"Affine" {
        return 0;
    }
    *cursor = ahead;
    16
}
