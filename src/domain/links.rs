//! The seams of a file's periodic links. A link pairs the nodes of two entities, and may give the motion between them.

use super::Domain;
use super::seams::{SeamSide, Seams};
use crate::algebra::sets::Marks;
use crate::geometry::{Nearby, Point, cross, difference, dot, length, step};
use crate::io::{Group, MeshFile, PeriodicLink};
use crate::mesh::{Few, Mesh, kind};
use crate::runtime::culprit;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory::{self, Grow, Map};
use crate::runtime::warning::{WarningKind, warn};

/// Glues the links that have one of the physical groups on either side.
pub(super) fn add(seams: &mut Seams, mesh: &Mesh, tags: &[i32]) -> Result<()> {
    if tags.is_empty() {
        return Ok(());
    }
    let complex = mesh.complex();
    let free = Marks::new(complex.n_edges(), complex.free_edges()?.iter().map(|free| free.0))?;
    let mut linker = LinkGluer { mesh, free, nearby: None, grouped: Map::default() };
    tags.iter().try_for_each(|&tag| linker.glue(seams, tag))
}

impl Domain {
    /// Warns if the mesh's file has periodic links, and nothing is glued.
    pub fn warn_of_links(&self) -> Result<()> {
        if !self.seams.is_empty() || !self.mesh.file().is_some_and(MeshFile::is_periodic) {
            return Ok(());
        }
        warn(WarningKind::Periodic, || {
            let option = if self.names().tags_only { "--periodic" } else { "periodic_groups" };
            format!("$Periodic is not applied without {option}: results are those of the mesh as it lies in space")
        })
    }
}

struct LinkGluer<'a> {
    mesh: &'a Mesh,
    free: Marks,
    /// The vertices, once one is looked for by its place.
    nearby: Option<Nearby>,
    /// The facets that are in some physical group, once a lost link is looked for.
    grouped: Map<u32, ()>,
}

/// A link, as seen from one of its two entities.
struct LinkSide<'a> {
    link: &'a PeriodicLink,
    is_copy: bool,
    images: Map<u32, u32>,
}

impl LinkGluer<'_> {
    fn glue(&mut self, seams: &mut Seams, tag: i32) -> Result<()> {
        let mesh = self.mesh;
        let dimension = mesh.dimension() - 1;
        let group = mesh.group(dimension, tag)?;
        let name = || culprit::periodic(tag);
        let mut elements = memory::collect(group.entities().iter().copied().zip(group.elements()))?;
        elements.sort_unstable();
        let links = mesh.file().map_or(Ok(&[][..]), MeshFile::links)?;
        let sides = || links.iter().flat_map(|link| [(link, 0), (link, 1)]);
        let mut is_linked = false;
        let mut unlinked = None;
        for elements in elements.chunk_by(|a, b| a.0 == b.0) {
            let entity = elements[0].0;
            let is_own = |&(link, own): &(&PeriodicLink, usize)| {
                link.dimension == dimension as i32 && link.entities[own] == entity
            };
            let mut found = memory::try_collect(sides().filter(is_own).map(|(link, own)| LinkSide::new(link, own)))?;
            if found.is_empty() && mesh.file().is_some_and(MeshFile::may_lack_links) {
                found.try_extend(self.lost_side(links, elements)?)?;
            }
            for side in &found {
                self.glue_side(seams, side, elements).map_err(|error| error.about(name()))?;
                is_linked = true;
            }
            if found.is_empty() && !self.facets(elements)?.is_empty() {
                unlinked.get_or_insert(entity);
            }
        }
        const CURE: &str = "MSH 2 has a link only if both its sides are in physical groups";
        let kind = kind(dimension);
        if !is_linked {
            fail!(
                Argument,
                "{}: no link of the file's $Periodic has a {kind} of it in the cells that were read; {CURE}",
                name()
            );
        }
        if let Some(entity) = unlinked {
            warn(WarningKind::Periodic, || {
                let name = name();
                format!("{name}: its {kind} {entity} is in no link of the file's $Periodic, and is not glued; {CURE}")
            })?;
        }
        Ok(())
    }

    /// The facet with these corners. Nothing if the mesh has none, or if it is not on the boundary.
    fn facet(&self, corners: &[u32]) -> Result<Option<SeamSide>> {
        Ok(match self.mesh.find(corners, corners.len().min(3) - 1)? {
            Some(edge) if corners.len() == 2 && self.free.has(edge.id()) => Some(SeamSide::Edge(edge.id())),
            Some(face) if corners.len() > 2 && self.mesh.complex().is_boundary(face.id()) => {
                Some(SeamSide::Face(face.id()))
            }
            _ => None,
        })
    }

    fn facets(&self, elements: &[(i32, &[u32])]) -> Result<Vec<SeamSide>> {
        memory::try_collect(elements.iter().filter_map(|element| self.facet(element.1).transpose()))
    }

    /// Stands in for the link that MSH 2 drops if an entity's partner is in no physical group: the motion of another
    /// link, if it takes all the entity's facets to facets that are in no group.
    fn lost_side<'a>(&mut self, links: &'a [PeriodicLink], elements: &[(i32, &[u32])]) -> Result<Option<LinkSide<'a>>> {
        let facets = self.facets(elements)?;
        if facets.is_empty() {
            return Ok(None);
        }
        if self.grouped.is_empty() {
            let groups = self.mesh.file().map_or(&[][..], MeshFile::groups).iter();
            let dimension = self.mesh.dimension() - 1;
            for corners in groups.filter(|group| group.dimension() == dimension).flat_map(Group::elements) {
                if let Some(facet) = self.facet(corners)? {
                    memory::entry(&mut self.grouped, facet.id(), ())?;
                }
            }
        }
        'sides: for (link, is_copy) in links.iter().flat_map(|link| [(link, true), (link, false)]) {
            let side = LinkSide { link, is_copy, images: Map::default() };
            for &facet in &facets {
                let Ok(images) = self.images(&side, facet)? else { continue 'sides };
                if self.facet(&images)?.is_none_or(|image| self.grouped.contains_key(&image.id())) {
                    continue 'sides;
                }
            }
            return Ok(Some(side));
        }
        Ok(None)
    }

    fn glue_side(&mut self, seams: &mut Seams, side: &LinkSide, elements: &[(i32, &[u32])]) -> Result<()> {
        let mesh = self.mesh;
        let complex = self.mesh.complex();
        for &(_, corners) in elements {
            let facet = match self.facet(corners)? {
                Some(facet) => facet,
                None if mesh.is_part() && mesh.find(corners, corners.len().min(3) - 1)?.is_none() => continue,
                None => fail!(
                    Argument,
                    "its element with {} is not on the boundary",
                    mesh.names().vertices(corners.iter().copied())
                ),
            };
            match self.images(side, facet)? {
                Ok(images)
                    if images == facet.corners(complex)
                        || matches!(facet, SeamSide::Face(f) if complex.is_loose(f)) => {}
                Ok(images) => seams.add(mesh, facet, &images, side.is_copy, &self.free)?,
                Err(vertex) => {
                    fail!(Argument, "{} has no partner in the cells that were read", mesh.names().vertex(vertex))
                }
            }
        }
        // No link knows of the surfaces inside a volume that is not meshed, but they end on the same faces.
        for edge in memory::collect(self.free.iter().take_while(|_| !complex.is_flat()))? {
            let Ok(images) = self.images(side, SeamSide::Edge(edge))? else { continue };
            if mesh.find(&images, 1)?.is_some_and(|other| self.free.has(other.id())) {
                seams.add(mesh, SeamSide::Edge(edge), &images, side.is_copy, &self.free)?;
            }
        }
        Ok(())
    }

    /// The partners of a facet's corners, or a corner that has none. Some files leave out the nodes on an entity's rim,
    /// so the link's motion finds what its pairs lack.
    fn images(&mut self, side: &LinkSide, facet: SeamSide) -> Result<std::result::Result<Few<u32>, u32>> {
        let xyz = self.mesh.needed_coordinates("gluing")?;
        let mut images = Few::new();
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

impl<'a> LinkSide<'a> {
    /// `own` is 0 for the link's copy, and 1 for its source.
    fn new(link: &'a PeriodicLink, own: usize) -> Result<Self> {
        let mut images = Map::default();
        for pair in &link.pairs {
            memory::entry(&mut images, pair[own] as u32, pair[1 - own] as u32)?;
        }
        Ok(Self { link, is_copy: own == 0, images })
    }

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
