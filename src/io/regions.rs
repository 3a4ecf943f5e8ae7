//! What the names of regions mean in a file: physical volumes, or else physical surfaces.

use super::contents::Contents;
use super::group::Group;
use crate::runtime::error::{Error, ErrorKind, Result, error, fail};
use crate::runtime::memory::{self, Grow};
use std::fmt::Write;

const KINDS: [&str; 4] = ["point", "curve", "surface", "volume"];

pub(super) struct Regions<'a> {
    /// That of the cells: 3, or 2 if only surfaces are named or the file has nothing else.
    pub dimension: usize,
    /// Each name that stands for cells.
    names: Vec<&'a str>,
    /// The tags of the surfaces that are named beside volumes, ascending.
    pub surfaces: Vec<i32>,
}

impl<'a> Regions<'a> {
    /// All cells of the highest dimension, whatever the model.
    pub fn everything(contents: &Contents) -> Self {
        Self { dimension: if contents.shapes.is_empty() { 2 } else { 3 }, names: Vec::new(), surfaces: Vec::new() }
    }

    /// If some `regions` are named, the cells of the `conductors` are read too. Otherwise all cells are read anyway.
    pub fn new(regions: &[&'a str], conductors: &[&'a str], groups: &[Group], contents: &Contents) -> Result<Self> {
        let is = |dimension: usize, name: &str| meant(groups, dimension, name).next().is_some();
        let has_volumes = !contents.shapes.is_empty();
        // A file that lists volumes but has no volume cells was saved wrongly. It is a 2D mesh only if surfaces are
        // asked for.
        let is_solid_model =
            contents.entities.keys().any(|entity| entity.0 == 3) || groups.iter().any(|g| g.dimension() == 3);
        let only_surfaces = !regions.is_empty() && regions.iter().all(|name| !is(3, name) && is(2, name));
        let dimension = if only_surfaces || !has_volumes && !is_solid_model { 2 } else { 3 };
        if contents.elements[dimension].runs.is_empty() {
            return Err(no_cells(contents));
        }
        let mut this = Self { dimension, names: Vec::new(), surfaces: Vec::new() };
        for &name in regions {
            if is(dimension, name) {
                this.names.try_push(name)?;
            } else if dimension == 3 && is(2, name) {
                this.surfaces.try_extend(meant(groups, 2, name).map(Group::tag))?;
            } else {
                return Err(unknown_region(name, groups, dimension));
            }
        }
        this.names.try_extend(conductors.iter().copied().filter(|name| !regions.is_empty() && is(dimension, name)))?;
        this.surfaces.sort_unstable();
        Ok(this)
    }

    /// Marks the cells that lie in any of the regions, unless all are wanted.
    pub fn cells(&self, groups: &[Group], count: usize) -> Result<Option<Vec<bool>>> {
        if self.names.is_empty() {
            return Ok(None);
        }
        let mut chosen = memory::zeros(count)?;
        for &name in &self.names {
            let mut cells = meant(groups, self.dimension, name).flat_map(Group::cells).peekable();
            if cells.peek().is_none() {
                fail!(
                    Argument,
                    "the physical {} {name:?} has no cells in this file (Mesh.SaveAll drops all physical tags from MSH 2)",
                    KINDS[self.dimension]
                );
            }
            cells.for_each(|&cell| chosen[cell as usize] = true);
        }
        Ok(Some(chosen))
    }

    /// Fails unless each surface beside the volumes has been read whole.
    pub fn check_surfaces(&self, groups: &[Group]) -> Result<()> {
        let mut chosen = groups.iter().filter(|g| g.dimension() == 2 && self.surfaces.binary_search(&g.tag()).is_ok());
        match chosen.find(|group| group.left_out() > 0 || group.elements().next().is_none()) {
            Some(group) => fail!(Argument, "physical surface {} is empty, or holds polygons", group.tag()),
            None => Ok(()),
        }
    }
}

/// The groups of a dimension with this name or, failing that, with this tag.
fn meant<'a>(groups: &'a [Group], dimension: usize, name: &'a str) -> impl Iterator<Item = &'a Group> {
    let all = groups.iter().filter(move |group| group.dimension() as usize == dimension);
    let by_name = all.clone().any(|group| is_named(group, name));
    all.filter(move |group| if by_name { is_named(group, name) } else { name.parse() == Ok(group.tag()) })
}

fn is_named(group: &Group, name: &str) -> bool {
    !group.name().is_empty() && [name, name.trim_ascii_end()].contains(&group.name())
}

#[cold]
fn unknown_region(region: &str, groups: &[Group], dimension: usize) -> Error {
    const MOST_LISTED: usize = 100;
    let mut message = format!("there is no physical {} {region:?}", KINDS[dimension]);
    if let Some(other) = (0..4).rfind(|&other| meant(groups, other, region).next().is_some()) {
        let _ = write!(message, ", only a physical {}", KINDS[other]);
    }
    let known = groups.iter().filter(|group| group.dimension() as usize == dimension);
    let count = known.clone().count();
    message += if count == 0 { "; the file has none, so give no region" } else { "; the file has " };
    for (k, group) in known.take(MOST_LISTED).enumerate() {
        let _ = write!(message, "{}{}", if k > 0 { ", " } else { "" }, group.tag());
        if !group.name().is_empty() {
            // Gmsh's own names are no longer than this.
            let _ = write!(message, " {:?}", group.name().chars().take(128).collect::<String>());
        }
    }
    if count > MOST_LISTED {
        let _ = write!(message, " and {} more", count - MOST_LISTED);
    }
    Error::new(ErrorKind::Argument, message)
}

#[cold]
fn no_cells(contents: &Contents) -> Error {
    let (found, other_way) = match contents.elements[..3].iter().rposition(|elements| !elements.runs.is_empty()) {
        _ if !contents.shapes.is_empty() => return error!(Argument, "the regions are surfaces without elements"),
        Some(2) => ("it is a surface mesh of a solid model", "; for the surfaces themselves, name them as regions"),
        Some(1) => ("it is a mesh of curves", ""),
        Some(_) => ("it holds only points", ""),
        None => ("it holds no elements at all", ""),
    };
    error!(
        Io,
        "the file has no volume cells, {found}; mesh the model with `gmsh -3`, and if it has physical groups, \
         give it a Physical Volume, since Gmsh then saves only the groups{other_way}"
    )
}
