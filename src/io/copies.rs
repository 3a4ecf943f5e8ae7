//! Finds the cells that MSH 2 lists once for each of their physical groups.
//!
//! Copies have their own element tags, and a negative physical tag permutes their corners, so they are matched
//! by their sets of corners. A second copy in the same group is a fault of the mesh, and is not merged.

use super::contents::{Elements, Owner};
use crate::error::Result;
use crate::memory::{self, Grow};

/// A cell that may have copies.
struct Candidate<'a> {
    corners: &'a [u32],
    /// The same for any order of the corners.
    hash: u64,
    group: u32,
    cell: u32,
}

impl Candidate<'_> {
    fn corner_set(&self) -> [u32; 8] {
        let mut set = [u32::MAX; 8];
        set[..self.corners.len()].copy_from_slice(self.corners);
        set.sort_unstable();
        set
    }
}

/// For each listed cell, its first listing; or nothing, if all are different cells.
pub(super) fn originals(cells: &Elements, node_count: usize) -> Result<Option<Vec<u32>>> {
    let mut candidates = candidates(cells, node_count)?;
    if candidates.is_empty() {
        return Ok(None);
    }
    let count: u32 = cells.runs.iter().map(|run| run.length).sum();
    let mut original = memory::collect(0..count)?;
    let mut merged = false;
    candidates.sort_unstable_by_key(|candidate| candidate.hash);
    for alike in candidates.chunk_by_mut(|a, b| a.hash == b.hash).filter(|alike| alike.len() > 1) {
        alike.sort_unstable_by_key(|candidate| (candidate.corner_set(), candidate.group, candidate.cell));
        for copies in alike.chunk_by(|a, b| a.corner_set() == b.corner_set()) {
            let first = copies.iter().fold(u32::MAX, |first, copy| first.min(copy.cell));
            for in_group in copies.chunk_by(|a, b| a.group == b.group) {
                original[in_group[0].cell as usize] = first;
                merged |= in_group[0].cell != first;
            }
        }
    }
    Ok(merged.then_some(original))
}

/// The cells whose corners all lie in several groups. Where the groups do not overlap, these are few.
fn candidates(cells: &Elements, node_count: usize) -> Result<Vec<Candidate<'_>>> {
    const UNSEEN: u32 = u32::MAX;
    const SEVERAL: u32 = u32::MAX - 1;
    let runs = || {
        cells.by_run().filter_map(|(run, numbers, corners)| match run.owner {
            Owner::Physical(tag) => Some((tag.unsigned_abs(), numbers, corners, usize::from(run.corners))),
            Owner::Entity(_) => None,
        })
    };
    let mut candidates = Vec::new();
    let first_group = runs().next().map(|run| run.0);
    if runs().all(|run| Some(run.0) == first_group) {
        return Ok(candidates);
    }
    let mut group_at = memory::filled(node_count, UNSEEN)?;
    for (group, _, corners, _) in runs() {
        for &node in corners {
            let seen = &mut group_at[node as usize];
            *seen = if *seen == UNSEEN || *seen == group { group } else { SEVERAL };
        }
    }
    for (group, numbers, corners, each) in runs() {
        for (cell, corners) in numbers.zip(corners.chunks_exact(each)) {
            if corners.iter().all(|&node| group_at[node as usize] == SEVERAL) {
                let hash = corners.iter().fold(0, |sum, &node| memory::mix(node.into()).wrapping_add(sum));
                candidates.try_push(Candidate { corners, hash, group, cell: cell as u32 })?;
            }
        }
    }
    Ok(candidates)
}
