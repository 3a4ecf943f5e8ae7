//! The nodes of a file in its order, and the look-up of a node by its tag.
//!
//! Tags are usually dense, so those near the first one index a plain table, of at most one entry for eight bytes of the
//! file. Tags beyond that table go into a hash map.

use super::cursor::Cursor;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory::{self, Grow, Map};

/// No node, vertex or cell.
pub(super) const NONE: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct Nodes {
    pub tags: Vec<u64>,
    pub coordinates: Vec<[f64; 3]>,
    /// The node of tag `table_start + i`, or `NONE`.
    table: Vec<u32>,
    table_start: u64,
    table_limit: u64,
    scattered: Map<u64, u32>,
}

impl Nodes {
    pub fn new(file_length: usize) -> Self {
        Self { table_limit: file_length as u64 / 8, ..Self::default() }
    }

    /// Makes room for a count that has been checked against the file's length.
    pub fn reserve(&mut self, count: usize) -> Result<()> {
        if self.tags.capacity() == 0 {
            self.tags = memory::with_capacity(count)?;
            self.coordinates = memory::with_capacity(count)?;
        }
        Ok(())
    }

    #[inline(always)]
    pub fn find(&self, tag: u64) -> Option<u32> {
        let slot = usize::try_from(tag.wrapping_sub(self.table_start)).ok();
        match slot.and_then(|slot| self.table.get(slot)) {
            Some(&node) => (node != NONE).then_some(node),
            None => self.find_scattered(tag),
        }
    }

    #[inline(never)]
    fn find_scattered(&self, tag: u64) -> Option<u32> {
        self.scattered.get(&tag).copied()
    }

    /// Reads the three coordinates of a node.
    #[inline]
    pub fn read(&mut self, cursor: &mut Cursor, tag: u64) -> Result<()> {
        let mut point = [0.0; 3];
        for x in &mut point {
            *x = cursor.real("a coordinate")?;
            if !x.is_finite() {
                return Err(cursor.fault(format_args!("node {tag} has the coordinate {x}, which is not finite")));
            }
        }
        match self.find(tag) {
            None => self.add(tag, point),
            // Partitions repeat the nodes that they share.
            Some(node) if self.coordinates[node as usize] == point => Ok(()),
            Some(_) => Err(cursor.fault(format_args!("node {tag} is listed twice, with different coordinates"))),
        }
    }

    #[inline]
    fn add(&mut self, tag: u64, point: [f64; 3]) -> Result<()> {
        let node = self.tags.len() as u32;
        if node == NONE {
            fail!(Overflow, "the file has more than {NONE} nodes");
        }
        if node == 0 && tag >= self.table_limit {
            self.table_start = tag - self.table_limit / 2;
        }
        let slot = tag.wrapping_sub(self.table_start);
        if slot < self.table_limit {
            let slot = slot as usize;
            if slot >= self.table.len() {
                self.table.try_reserve(slot + 1 - self.table.len())?;
                self.table.resize(slot + 1, NONE);
            }
            self.table[slot] = node;
        } else {
            memory::entry(&mut self.scattered, tag, node)?;
        }
        self.tags.try_push(tag)?;
        self.coordinates.try_push(point)
    }
}
