//! Cuts a file's contents down to the cells of the chosen regions and to their corners, in the file's order.

use super::MeshFile;
use super::contents::Contents;
use super::copies;
use super::group::{self, Group};
use super::nodes::NONE;
use crate::runtime::error::{Error, Result, error, fail};
use crate::runtime::memory;
use std::fmt::Write;
use std::mem::take;

pub(super) fn select(mut contents: Contents, regions: &[&str]) -> Result<MeshFile> {
    if contents.shapes.is_empty() {
        return Err(no_cells(&contents));
    }
    let mut groups = group::list(&contents)?;
    let original = copies::originals(&contents.elements[3], contents.nodes.tags.len())?;
    group::add_cells(&mut groups, &contents, original.as_deref())?;

    let chosen = match original {
        _ if !regions.is_empty() => Some(cells_in(regions, &groups, contents.shapes.len())?),
        Some(original) => Some(memory::collect(original.iter().zip(0..).map(|(&first, cell)| first == cell))?),
        None => None,
    };
    let mut corners = take(&mut contents.elements[3].corners);
    let (mut shapes, mut element_tags) = (take(&mut contents.shapes), take(&mut contents.cell_tags));
    if let Some(chosen) = chosen {
        let (mut from, mut to) = (0, 0);
        for (shape, &keep) in shapes.iter().zip(&chosen) {
            if keep {
                corners.copy_within(from..from + shape.corners(), to);
                to += shape.corners();
            }
            from += shape.corners();
        }
        corners.truncate(to);
        keep(&mut shapes, &chosen);
        keep(&mut element_tags, &chosen);
        let number = new_numbers(&chosen)?;
        groups.iter_mut().for_each(|group| group.renumber_cells(&number));
    }

    let (mut node_tags, mut coordinates) = (take(&mut contents.nodes.tags), take(&mut contents.nodes.coordinates));
    let mut used = memory::zeros(node_tags.len())?;
    corners.iter().for_each(|&node| used[node as usize] = true);
    let vertex = new_numbers(&used)?;
    if used.contains(&false) {
        corners.iter_mut().for_each(|corner| *corner = vertex[*corner as usize]);
        keep(&mut node_tags, &used);
        keep(&mut coordinates, &used);
    }
    group::add_elements(&mut groups, &contents, &vertex)?;

    Ok(MeshFile {
        coordinates: fitted(coordinates)?,
        node_tags: fitted(node_tags)?,
        shapes: fitted(shapes)?,
        corners: fitted(corners)?,
        element_tags: fitted(element_tags)?,
        groups,
        periodic: contents.periodic,
    })
}

/// Marks the cells that lie in any of the regions.
fn cells_in(regions: &[&str], groups: &[Group], cell_count: usize) -> Result<Vec<bool>> {
    let volumes = &groups[groups.partition_point(|group| group.dimension() < 3)..];
    let mut chosen = memory::zeros(cell_count)?;
    for &region in regions {
        let by_name = volumes.iter().any(|volume| is_named(volume, region));
        let meant = |volume: &&Group| if by_name { is_named(volume, region) } else { is_tagged(volume, region) };
        if !volumes.iter().any(|volume| meant(&volume)) {
            return Err(unknown_region(region, groups, volumes));
        }
        if volumes.iter().filter(meant).all(|volume| volume.cells().is_empty()) {
            fail!(
                Argument,
                "the physical volume {region:?} has no cells in this file (Mesh.SaveAll drops all physical tags from MSH 2)"
            );
        }
        volumes.iter().filter(meant).flat_map(Group::cells).for_each(|&cell| chosen[cell as usize] = true);
    }
    Ok(chosen)
}

fn is_named(group: &Group, region: &str) -> bool {
    !group.name().is_empty() && [region, region.trim_ascii_end()].contains(&group.name())
}

fn is_tagged(group: &Group, region: &str) -> bool {
    region.parse() == Ok(group.tag())
}

/// Counts the kept items off, and gives the others `NONE`.
fn new_numbers(kept: &[bool]) -> Result<Vec<u32>> {
    let mut count = 0;
    memory::collect(kept.iter().map(|&keep| {
        count += u32::from(keep);
        if keep { count - 1 } else { NONE }
    }))
}

fn keep<T>(items: &mut Vec<T>, kept: &[bool]) {
    let mut kept = kept.iter();
    items.retain(|_| kept.next() == Some(&true));
}

/// Gives back the room of a large mesh of which little was kept. `shrink_to_fit` could abort.
fn fitted<T: Copy>(items: Vec<T>) -> Result<Vec<T>> {
    if items.len() < items.capacity() / 2 { memory::copied(&items) } else { Ok(items) }
}

#[cold]
fn unknown_region(region: &str, groups: &[Group], volumes: &[Group]) -> Error {
    const MOST_LISTED: usize = 100;
    let mut message = format!("there is no physical volume {region:?}");
    if let Some(other) = groups.iter().rfind(|group| is_named(group, region) || is_tagged(group, region)) {
        let kind = ["point", "curve", "surface", "volume"][other.dimension() as usize];
        let _ = write!(message, ", only a physical {kind}");
    }
    message += if volumes.is_empty() { "; the file has none, so give no region" } else { "; the file has " };
    for (k, volume) in volumes.iter().take(MOST_LISTED).enumerate() {
        let _ = write!(message, "{}{}", if k > 0 { ", " } else { "" }, volume.tag());
        if !volume.name().is_empty() {
            // Gmsh's own names are no longer than this.
            let _ = write!(message, " {:?}", volume.name().chars().take(128).collect::<String>());
        }
    }
    if volumes.len() > MOST_LISTED {
        let _ = write!(message, " and {} more", volumes.len() - MOST_LISTED);
    }
    Error::new(crate::runtime::error::ErrorKind::Argument, message)
}

#[cold]
fn no_cells(contents: &Contents) -> Error {
    let found = match contents.elements.iter().rposition(|elements| !elements.runs.is_empty()) {
        Some(2) => "it is a surface mesh",
        Some(1) => "it is a mesh of curves",
        Some(_) => "it holds only points",
        None => "it holds no elements at all",
    };
    error!(
        Io,
        "the file has no volume cells, {found}; mesh the model with `gmsh -3`, and if it has physical groups, \
         give it a Physical Volume, since Gmsh then saves only the groups"
    )
}
