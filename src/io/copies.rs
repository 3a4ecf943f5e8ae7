//! Finds the cells that MSH 2 lists once for each of their physical groups or ghost entities.
//!
//! Copies have their own element tags, and a negative physical tag permutes their corners, so they are matched
//! by their sets of corners. A second copy in the same group is a fault of the mesh, and is not merged.
//!
//! Gmsh writes the copies of a cell one after the other, and a first pass merges each such row. Other programs write
//! group after group, so that the copies lie far apart. Every corner of such a cell is used by rows that start in
//! different groups. A second pass sorts only the cells with such corners, to bring their copies together.

use super::contents::{Elements, Owner};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};

/// In place of a group, for a node that no row has used yet, and for one that rows of several groups use.
const UNSEEN: u64 = u64::MAX;
const SEVERAL: u64 = u64::MAX - 1;

/// One record of a cell.
#[derive(Clone, Copy)]
struct Listing<'a> {
    corners: &'a [u32],
    /// The same for any order of the corners.
    hash: u64,
    group: u64,
    cell: u32,
}

impl Listing<'_> {
    fn corner_set(&self) -> [u32; 8] {
        let mut set = [u32::MAX; 8];
        set[..self.corners.len()].copy_from_slice(self.corners);
        set.sort_unstable();
        set
    }

    #[inline]
    fn same_cell(&self, other: &Self) -> bool {
        self.hash == other.hash && (self.corners == other.corners || self.corner_set() == other.corner_set())
    }
}

/// For each record of a cell, the index of that cell's first record. `None` if no cell is listed twice.
pub(super) fn originals(cells: &Elements, node_count: usize) -> Result<Option<Vec<u32>>> {
    let mut groups = cells.runs.iter().filter_map(|run| group_of(run.owner));
    if groups.next().is_none_or(|first| groups.all(|group| group == first)) {
        return Ok(None);
    }
    let mut original = memory::collect(0..cells.runs.iter().map(|run| run.length).sum())?;
    let group_at = merge_rows(cells, node_count, &mut original)?;
    merge_scattered(cells, &group_at, &mut original)?;
    Ok(original.iter().zip(0..).any(|(&first, cell)| first != cell).then_some(original))
}

/// Merges copies that follow each other. Returns for each node the group in which its cells' rows start.
fn merge_rows(cells: &Elements, node_count: usize, original: &mut [u32]) -> Result<Vec<u64>> {
    let mut group_at = memory::filled(node_count, UNSEEN)?;
    let mut row: Vec<Listing> = Vec::new();
    for_each_listing(cells, |listing| {
        if !row.last().is_some_and(|last| last.same_cell(&listing)) {
            if row.len() > 1 {
                merge(&mut row, original);
            }
            row.clear();
            for &node in listing.corners {
                let seen = &mut group_at[node as usize];
                *seen = if *seen == UNSEEN || *seen == listing.group { listing.group } else { SEVERAL };
            }
        }
        row.try_push(listing)
    })?;
    merge(&mut row, original);
    Ok(group_at)
}

fn merge_scattered(cells: &Elements, group_at: &[u64], original: &mut [u32]) -> Result<()> {
    if !group_at.contains(&SEVERAL) {
        return Ok(());
    }
    let mut suspects = Vec::new();
    for_each_listing(cells, |listing| {
        let suspect = listing.corners.iter().all(|&node| group_at[node as usize] == SEVERAL);
        if suspect { suspects.try_push(listing) } else { Ok(()) }
    })?;
    suspects.sort_unstable_by_key(|listing| listing.hash);
    for alike in suspects.chunk_by_mut(|a, b| a.hash == b.hash) {
        if !alike.iter().all(|listing| listing.same_cell(&alike[0])) {
            alike.sort_unstable_by_key(Listing::corner_set);
        }
        alike.chunk_by_mut(Listing::same_cell).for_each(|copies| merge(copies, original));
    }
    Ok(())
}

/// Points the copies of one cell to the earliest. A second copy in the same group stays a cell of its own, so that the
/// mesh refuses it.
fn merge(copies: &mut [Listing], original: &mut [u32]) {
    let first = copies.iter().fold(u32::MAX, |first, copy| first.min(copy.cell));
    copies.sort_unstable_by_key(|copy| (copy.group, copy.cell));
    let mut last_group = UNSEEN;
    for copy in copies {
        original[copy.cell as usize] = if copy.group == last_group { copy.cell } else { first };
        last_group = copy.group;
    }
}

/// What tells the copies of a cell apart. MSH 4 makes none.
fn group_of(owner: Owner) -> Option<u64> {
    match owner {
        Owner::Physical(tag) => Some(tag.unsigned_abs().into()),
        Owner::Shared(entity) => Some(1 << 32 | u64::from(entity.cast_unsigned())),
        Owner::Entity(_) => None,
    }
}

#[inline(always)]
fn for_each_listing<'a>(cells: &'a Elements, mut visit: impl FnMut(Listing<'a>) -> Result<()>) -> Result<()> {
    for (run, numbers, all_corners) in cells.by_run() {
        let Some(group) = group_of(run.owner) else { continue };
        let each = usize::from(run.corners);
        for (k, cell) in numbers.enumerate() {
            let corners = &all_corners[k * each..][..each];
            let hash = corners.iter().fold(0, |sum, &node| memory::mix(node.into()).wrapping_add(sum));
            visit(Listing { corners, hash, group, cell: cell as u32 })?;
        }
    }
    Ok(())
}
