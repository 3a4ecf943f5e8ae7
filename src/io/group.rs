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
    /// For the union of the groups that share a name, their tags.
    united: Vec<i32>,
}

impl Group {
    fn new(dimension: u32, tag: i32, given_name: &str) -> Result<Self> {
        let mut name = String::new();
        name.try_reserve_exact(given_name.len())?;
        name.push_str(given_name);
        Ok(Self {
            dimension,
            tag,
            name,
            cells: Vec::new(),
            corners: Vec::new(),
            sizes: Vec::new(),
            entities: Vec::new(),
            left_out: 0,
            united: Vec::new(),
        })
    }

    /// 0 for points, 1 for curves, 2 for surfaces and 3 for volumes.
    pub fn dimension(&self) -> u32 {
        self.dimension
    }

    /// The physical tag, without a sign.
    pub fn tag(&self) -> i32 {
        self.tag
    }

    /// The group's tags in the file: its own or, for a [union](super::MeshFile::group_named), those of its parts.
    pub fn file_tags(&self) -> &[i32] {
        if self.united.is_empty() { std::slice::from_ref(&self.tag) } else { &self.united }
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
        Group::new(dimension as u32, tag, given.map_or("", String::as_str))
    }))?;
    groups.sort_unstable_by_key(|group| (group.dimension, group.tag));
    Ok(groups)
}

/// The union of each set of groups that share a dimension and a name. Their tags count down from the greatest
/// that is free, far from any that a user might give by mistake.
pub(super) fn unions(groups: &[Group]) -> Result<Vec<Group>> {
    let mut named = memory::collect(groups.iter().filter(|group| !group.name.is_empty()))?;
    named.sort_unstable_by_key(|group| (group.dimension, &group.name, group.tag));
    let free = (1..=i32::MAX).rev().filter(|&tag| (0..4).all(|dimension| place(groups, dimension, tag).is_none()));
    let shared = named.chunk_by(|a, b| (a.dimension, &a.name) == (b.dimension, &b.name)).filter(|same| same.len() > 1);
    memory::try_collect(shared.zip(free).map(|(parts, tag)| union(parts, tag)))
}

/// A member that lies in several of the parts counts once.
fn union(parts: &[&Group], tag: i32) -> Result<Group> {
    let mut union = Group::new(parts[0].dimension, tag, &parts[0].name)?;
    let mut first_part = Map::default();
    for part in parts {
        union.united.try_push(part.tag)?;
        union.left_out += part.left_out;
        union.cells.try_extend(part.cells.iter().copied())?;
        for (corners, &entity) in part.elements().zip(&part.entities) {
            let mut key = [NONE; 4];
            key[..corners.len()].copy_from_slice(corners);
            key.sort_unstable();
            if *memory::entry(&mut first_part, key, part.tag)? == part.tag {
                union.corners.try_extend(corners.iter().copied())?;
                union.sizes.try_push(corners.len() as u8)?;
                union.entities.try_push(entity)?;
            }
        }
    }
    union.cells.sort_unstable();
    union.cells.dedup();
    Ok(union)
}

/// Refuses a small file that would need huge memory. MSH 4 states an entity's groups once, but each group here gets its
/// own list of the entity's elements.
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

/// Where a group stands among the ordered `groups`.
pub(super) fn place(groups: &[Group], dimension: u32, tag: i32) -> Option<usize> {
    groups.binary_search_by_key(&(dimension, tag), |group| (group.dimension, group.tag)).ok()
}

fn find(groups: &mut [Group], dimension: u32, tag: i32) -> Result<&mut Group> {
    match place(groups, dimension, tag.abs()) {
        Some(found) => Ok(&mut groups[found]),
        None => fail!(Internal, "physical group {tag} of dimension {dimension} was not listed"),
    }
}
