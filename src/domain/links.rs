//! The seams of a file's periodic links. A link pairs the nodes of two entities, and may give the motion between them.

use super::seams::{Facet, Seams};
use crate::algebra::sets::Marks;
use crate::geometry::{Point, cross, difference, dot, length, step};
use crate::io::Link;
use crate::mesh::{Few, Mesh, Nearby, kind};
use crate::runtime::culprit;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory::{self, Map};

/// Glues the links that have one of the physical groups on either side.
pub(super) fn add(seams: &mut Seams, mesh: &Mesh, tags: &[i32]) -> Result<()> {
    if tags.is_empty() {
        return Ok(());
    }
    let complex = mesh.complex();
    let free = Marks::new(complex.n_edges(), complex.free_edges()?.iter().map(|free| free.0))?;
    let mut linker = Linker { mesh, free, nearby: None };
    tags.iter().try_for_each(|&tag| linker.glue(seams, tag))
}

struct Linker<'a> {
    mesh: &'a Mesh,
    free: Marks,
    /// The vertices, once one is looked for by its place.
    nearby: Option<Nearby>,
}

/// A link, as seen from one of its two entities.
struct Side<'a> {
    link: &'a Link,
    is_copy: bool,
    images: Map<u32, u32>,
}

impl Linker<'_> {
    fn glue(&mut self, seams: &mut Seams, tag: i32) -> Result<()> {
        let (mesh, dimension) = (self.mesh, self.mesh.dimension() - 1);
        let (group, name) = (mesh.group(dimension, tag)?, || culprit::periodic(tag));
        let mut elements = memory::collect(group.entities().iter().copied().zip(group.elements()))?;
        elements.sort_unstable();
        let (links, mut is_linked) = (mesh.file().map_or(Ok(&[][..]), |file| file.links())?, false);
        for (link, own) in
            links.iter().filter(|link| link.dimension == dimension as i32).flat_map(|link| [(link, 0), (link, 1)])
        {
            let entity = link.entities[own];
            let elements =
                &elements[elements.partition_point(|e| e.0 < entity)..elements.partition_point(|e| e.0 <= entity)];
            if !elements.is_empty() {
                let mut side = Side { link, is_copy: own == 0, images: Map::default() };
                link.pairs.iter().try_for_each(|pair| {
                    memory::entry(&mut side.images, pair[own] as u32, pair[1 - own] as u32).map(drop)
                })?;
                self.glue_side(seams, &side, elements).map_err(|error| error.about(name()))?;
                is_linked = true;
            }
        }
        if !is_linked {
            fail!(
                Argument,
                "{}: no link of the file's $Periodic has a {} of it in the cells that were read; Gmsh saves a link only if \
                 both its sides are in physical groups",
                name(),
                kind(dimension)
            );
        }
        Ok(())
    }

    fn glue_side(&mut self, seams: &mut Seams, side: &Side, elements: &[(i32, &[u32])]) -> Result<()> {
        let (mesh, complex) = (self.mesh, self.mesh.complex());
        for &(_, corners) in elements {
            let facet = match mesh.find(corners, corners.len().min(3) - 1)? {
                Some(edge) if corners.len() == 2 && self.free.has(edge.id()) => Facet::Edge(edge.id()),
                Some(face) if corners.len() > 2 && complex.is_boundary(face.id()) => Facet::Face(face.id()),
                None if mesh.is_part() => continue,
                _ => fail!(
                    Argument,
                    "its element with {} is not on the boundary",
                    mesh.names().vertices(corners.iter().copied())
                ),
            };
            match self.images(side, facet)? {
                Ok(images)
                    if images == facet.corners(complex) || matches!(facet, Facet::Face(f) if complex.is_loose(f)) => {}
                Ok(images) => seams.add(mesh, facet, &images, side.is_copy, &self.free)?,
                Err(vertex) => {
                    fail!(Argument, "{} has no partner in the cells that were read", mesh.names().vertex(vertex))
                }
            }
        }
        // No link knows of the surfaces inside a volume that is not meshed, but they end on the same faces.
        for edge in memory::collect(self.free.iter().take_while(|_| !complex.is_flat()))? {
            let Ok(images) = self.images(side, Facet::Edge(edge))? else { continue };
            if mesh.find(&images, 1)?.is_some_and(|other| self.free.has(other.id())) {
                seams.add(mesh, Facet::Edge(edge), &images, side.is_copy, &self.free)?;
            }
        }
        Ok(())
    }

    /// The partners of a facet's corners, or a corner that has none. Some files leave out the nodes on an entity's rim,
    /// so the link's motion finds what its pairs lack.
    fn images(&mut self, side: &Side, facet: Facet) -> Result<std::result::Result<Few<u32>, u32>> {
        let (xyz, mut images) = (self.mesh.needed_coordinates("gluing")?, Few::new());
        let corners = facet.corners(self.mesh.complex());
        let reach = 1e-4 * length(difference(xyz[corners[0] as usize], xyz[corners[1] as usize]));
        for &vertex in &corners {
            let mut image = side.images.get(&vertex).copied();
            if let (None, Some(place)) = (image, side.moved(xyz[vertex as usize])) {
                let nearby = match &mut self.nearby {
                    Some(nearby) => nearby,
                    none => none.insert(Nearby::new(memory::collect(xyz.iter().copied().zip(0..))?)?),
                };
                let meets =
                    |low: Point, high: Point| (0..3).all(|i| (low[i] - place[i]).max(place[i] - high[i]) <= reach);
                nearby.take(meets, |point, other| {
                    image = image.or(meets(point, point).then_some(other));
                    false
                });
            }
            let Some(image) = image else { return Ok(Err(vertex)) };
            images.push(image);
        }
        Ok(Ok(images))
    }
}

impl Side<'_> {
    /// Where the link's motion, or from the copy its inverse, takes a point.
    fn moved(&self, point: Point) -> Option<Point> {
        let matrix: &[f64; 16] = self.link.affine[..].try_into().ok()?;
        let [x, y, z, shift] = [0, 1, 2, 3].map(|column| [0, 4, 8].map(|row| matrix[row + column]));
        Some(match self.is_copy {
            true => [cross(y, z), cross(z, x), cross(x, y)]
                .map(|row| dot(row, difference(point, shift)) / dot(x, cross(y, z))),
            false => step(step(step(shift, point[0], x), point[1], y), point[2], z),
        })
    }
}
