//! Physical groups, and how they are gathered from a file's contents.

use super::contents::Contents;
use super::nodes::NONE;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory::{self, Grow, Map};

/// A physical group of a [`MeshFile`](super::MeshFile), cut down to the chosen cells.
/// Groups of different dimensions may have the same tag.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Group {
    dimension: u32,
    tag: i32,
    name: String,
    cells: Vec<u32>,
    corners: Vec<u32>,
    /// How many of `corners` each element has.
    sizes: Vec<u8>,
    /// The entity of each element.
    entities: Vec<i32>,
    left_out: usize,
}

impl Group {
    /// 0 for points, 1 for curves, 2 for surfaces and 3 for volumes.
    pub fn dimension(&self) -> u32 {
        self.dimension
    }

    /// The physical tag, without a sign.
    pub fn tag(&self) -> i32 {
        self.tag
    }

    /// The name, or an empty string. A name that is not UTF-8 in the file is taken as Latin-1.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The chosen cells of a volume, or of a surface in a 2D mesh, in rising order. Other groups have none.
    pub fn cells(&self) -> &[u32] {
        &self.cells
    }

    /// The corner vertices of each point, line, triangle or quadrilateral, in the order and orientation of the
    /// file, and reversed where the physical tag is negative. Repeats are kept. A group of cells has none.
    pub fn elements(&self) -> impl Iterator<Item = &[u32]> {
        let mut rest = &self.corners[..];
        self.sizes.iter().map(move |&size| {
            let corners;
            (corners, rest) = rest.split_at(size.into());
            corners
        })
    }

    /// How many of the group's members are missing here: elements with a corner outside the chosen cells or,
    /// for a volume, cells that were not chosen.
    pub fn left_out(&self) -> usize {
        self.left_out
    }

    /// How many members it has in the file.
    pub(crate) fn size(&self) -> usize {
        self.cells.len() + self.sizes.len() + self.left_out
    }

    /// The entity of each element.
    pub(crate) fn entities(&self) -> &[i32] {
        &self.entities
    }

    /// Gives the cells their new numbers, which keep their order, and drops those that have none.
    pub(super) fn renumber_cells(&mut self, number: &[u32]) {
        let before = self.cells.len();
        self.cells.retain_mut(|cell| {
            *cell = number[*cell as usize];
            *cell != NONE
        });
        self.left_out += before - self.cells.len();
    }

    fn add_element(&mut self, nodes: &[u32], vertex: &[u32], reversed: bool, entity: i32) -> Result<()> {
        if nodes.is_empty() || nodes.iter().any(|&node| vertex[node as usize] == NONE) {
            self.left_out += 1;
            return Ok(());
        }
        let start = self.corners.len();
        self.corners.try_extend(nodes.iter().map(|&node| vertex[node as usize]))?;
        if reversed {
            // A face keeps its first corner, as it does when Gmsh reverses it for MSH 2.
            self.corners[start + usize::from(nodes.len() > 2)..].reverse();
        }
        self.entities.try_push(entity)?;
        self.sizes.try_push(nodes.len() as u8)
    }
}

/// Every group that a name, an entity or an element mentions, in order and still empty.
pub(super) fn list(contents: &Contents) -> Result<Vec<Group>> {
    check_overlap(contents)?;
    let mut keys = Map::default();
    let mut note = |dimension: usize, tag: i32| memory::entry(&mut keys, (dimension, tag.abs()), ()).map(drop);
    for &(dimension, tag) in contents.names.keys() {
        dimension.map_or(Ok(()), |dimension| note(dimension, tag))?;
    }
    for (&(dimension, _), physicals) in &contents.entities {
        physicals.iter().try_for_each(|&tag| note(dimension, tag))?;
    }
    for (dimension, elements) in contents.elements.iter().enumerate() {
        for run in &elements.runs {
            contents.physicals(dimension, &run.owner).iter().try_for_each(|&tag| note(dimension, tag))?;
        }
    }
    let mut groups = memory::try_collect(keys.into_keys().map(|(dimension, tag)| {
        let given = contents.names.get(&(Some(dimension), tag)).or_else(|| contents.names.get(&(None, tag)));
        let mut name = String::new();
        if let Some(given) = given {
            name.try_reserve_exact(given.len())?;
            name.push_str(given);
        }
        let dimension = dimension as u32;
        let (cells, corners, sizes, entities) = Default::default();
        Ok(Group { dimension, tag, name, cells, corners, sizes, entities, left_out: 0 })
    }))?;
    groups.sort_unstable_by_key(|group| (group.dimension, group.tag));
    Ok(groups)
}

/// An entity with n elements and n groups takes room for n in MSH 4, but for n² here.
fn check_overlap(contents: &Contents) -> Result<()> {
    let mut members = 0usize;
    for (dimension, elements) in contents.elements.iter().enumerate() {
        for run in &elements.runs {
            let groups = contents.physicals(dimension, &run.owner).len();
            members = members.saturating_add(groups.saturating_mul(run.length as usize));
        }
    }
    let most = contents.file_length.saturating_mul(4);
    if members > most {
        fail!(
            Io,
            "the physical groups overlap too much: they have {members} members in all, and the limit for a file of this size is {most}"
        );
    }
    Ok(())
}

/// Puts each listed cell, or the original of which it is a copy, into its groups.
pub(super) fn add_cells(
    groups: &mut [Group],
    contents: &Contents,
    dimension: usize,
    original: Option<&[u32]>,
) -> Result<()> {
    for (run, numbers, _) in contents.elements[dimension].by_run() {
        for &tag in contents.physicals(dimension, &run.owner) {
            let cells = &mut find(groups, dimension as u32, tag)?.cells;
            match original {
                Some(original) => cells.try_extend(original[numbers.clone()].iter().copied())?,
                None => cells.try_extend(numbers.start as u32..numbers.end as u32)?,
            }
        }
    }
    for group in groups {
        group.cells.sort_unstable();
        group.cells.dedup();
    }
    Ok(())
}

/// Puts the elements below the cells' dimension into their groups. `vertex` gives each node's vertex, or `NONE`.
pub(super) fn add_elements(groups: &mut [Group], contents: &Contents, below: usize, vertex: &[u32]) -> Result<()> {
    for (dimension, elements) in contents.elements[..below].iter().enumerate() {
        for (run, numbers, corners) in elements.by_run() {
            let each = usize::from(run.corners);
            for &tag in contents.physicals(dimension, &run.owner) {
                let group = find(groups, dimension as u32, tag)?;
                for k in 0..numbers.len() {
                    group.add_element(&corners[k * each..][..each], vertex, tag < 0, run.entity)?;
                }
            }
        }
    }
    Ok(())
}

fn find(groups: &mut [Group], dimension: u32, tag: i32) -> Result<&mut Group> {
    match groups.binary_search_by_key(&(dimension, tag.abs()), |group| (group.dimension, group.tag)) {
        Ok(found) => Ok(&mut groups[found]),
        Err(_) => fail!(Internal, "physical group {tag} of dimension {dimension} was not listed"),
    }
}
