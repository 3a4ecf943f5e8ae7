//! Cuts a file's contents down to the cells of the chosen regions and to their corners, in the file's order.

use super::MeshFile;
use super::contents::{Contents, ElementRun, Elements};
use super::nodes::NONE;
use super::regions::Regions;
use super::{copies, group};
use crate::geometry::Shape;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;
use std::mem::take;

/// `choice` has the names of the regions, and then those of the conductors. `None` takes all cells of the highest
/// dimension.
pub(super) fn select(mut contents: Contents, choice: Option<[&[&str]; 2]>) -> Result<MeshFile> {
    let mut groups = group::list(&contents)?;
    let regions = match choice {
        Some([regions, conductors]) => Regions::new(regions, conductors, &groups, &contents)?,
        None => Regions::everything(&contents),
    };
    let dimension = regions.dimension;
    let elements = &contents.elements[regions.dimension];
    let mut shapes = if dimension == 3 { take(&mut contents.shapes) } else { polygons(elements)? };
    let original = copies::originals(elements, contents.nodes.tags.len())?;
    group::add_cells(&mut groups, &contents, dimension, original.as_deref())?;

    let is_first = |cell: usize| original.as_ref().is_none_or(|original| original[cell] == cell as u32);
    let chosen = match regions.cells(&groups, shapes.len())? {
        None if original.is_some() => Some(memory::collect((0..shapes.len()).map(is_first))?),
        chosen => chosen,
    };
    let is_part = chosen.as_ref().is_some_and(|chosen| (0..shapes.len()).any(|cell| is_first(cell) && !chosen[cell]));
    let mut corners = take(&mut contents.elements[dimension].corners);
    let mut element_tags = take(&mut contents.elements[dimension].tags);
    if let Some(chosen) = chosen {
        let mut from = 0;
        let mut to = 0;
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

    let mut node_tags = take(&mut contents.nodes.tags);
    let mut coordinates = take(&mut contents.nodes.coordinates);
    let mut used = memory::zeros(node_tags.len())?;
    corners.iter().for_each(|&node| used[node as usize] = true);
    for (run, _, corners) in contents.elements[..dimension].iter().skip(2).flat_map(Elements::by_run) {
        if contents.physicals(2, &run.owner).iter().any(|tag| regions.surfaces.binary_search(&tag.abs()).is_ok()) {
            corners.iter().for_each(|&node| used[node as usize] = true);
        }
    }
    let vertex = new_numbers(&used)?;
    if used.contains(&false) {
        corners.iter_mut().for_each(|corner| *corner = vertex[*corner as usize]);
        keep(&mut node_tags, &used);
        keep(&mut coordinates, &used);
    }
    group::add_elements(&mut groups, &contents, dimension, &vertex)?;
    regions.check_surfaces(&groups)?;
    contents.links.iter_mut().for_each(|links| links.renumber(&contents.nodes, &vertex));

    Ok(MeshFile {
        coordinates: fitted(coordinates)?,
        node_tags: fitted(node_tags)?,
        shapes: fitted(shapes)?,
        corners: fitted(corners)?,
        element_tags: fitted(element_tags)?,
        unions: group::unions(&groups)?,
        groups,
        surfaces: regions.surfaces,
        is_part,
        links: contents.links,
    })
}

/// The shapes of the surface elements.
fn polygons(elements: &Elements) -> Result<Vec<Shape>> {
    if let Some((_, numbers, _)) = elements.by_run().find(|(run, ..)| run.corners == 0) {
        fail!(
            Io,
            "element {} is a polygon or has no corners; mesh with triangles and quadrilaterals",
            elements.tags[numbers.start]
        );
    }
    let shapes = |run: &ElementRun| std::iter::repeat_n(Shape::polygon(run.corners.into()), run.length as usize);
    memory::collect(elements.runs.iter().flat_map(shapes))
}

/// Numbers the kept items from zero, and gives the others `NONE`.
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

/// Frees the spare capacity of a vector that is less than half full. It copies, since `shrink_to_fit` could abort.
fn fitted<T: Copy>(items: Vec<T>) -> Result<Vec<T>> {
    if items.len() < items.capacity() / 2 { memory::copied(&items) } else { Ok(items) }
}
