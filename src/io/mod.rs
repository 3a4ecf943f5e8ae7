//! Gmsh's mesh files, MSH 2 and 4.1, as text or binary.
//!
//! `sections` walks a file and gathers its `Contents`; `select` cuts those down to the chosen regions.
//! Memory and time grow with the size of the file. A huge count or tag in a damaged file cannot inflate them.

mod contents;
mod copies;
mod cursor;
mod element;
mod foreign;
mod group;
#[doc(hidden)]
mod listener;
mod load;
mod msh2;
mod msh4;
mod nodes;
mod periodic;
mod regions;
#[doc(hidden)]
pub mod scan;
mod sections;
mod select;

use crate::geometry::Shape;
use crate::runtime::error::Result;
use std::path::Path;

pub use group::Group;
pub(crate) use periodic::PeriodicLink;

/// The cells of a Gmsh file, or of some of its physical groups, with their vertices and the file's
/// physical groups.
///
/// Vertices and cells are numbered from zero, in the order of the file. A cell of higher order is taken by
/// its corners.
///
/// ```
/// let text = b"$MeshFormat\n2.2 0 8\n$EndMeshFormat
/// $Nodes\n4\n10 0 0 0\n20 1 0 0\n30 0 1 0\n40 0 0 1\n$EndNodes
/// $Elements\n1\n7 4 2 5 1 10 20 30 40\n$EndElements\n";
/// let file = hss::MeshFile::parse(text, &["5"])?;
/// assert_eq!(file.corners(), [0, 1, 2, 3]);
/// assert_eq!(file.node_tags(), [10, 20, 30, 40]);
/// # Ok::<(), hss::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct MeshFile {
    coordinates: Vec<[f64; 3]>,
    node_tags: Vec<u64>,
    shapes: Vec<Shape>,
    corners: Vec<u32>,
    element_tags: Vec<u64>,
    groups: Vec<Group>,
    /// One for each name that several groups share.
    unions: Vec<Group>,
    /// The tags of the surfaces that were read beside volumes, ascending.
    surfaces: Vec<i32>,
    is_part: bool,
    links: Option<periodic::PeriodicLinks>,
}

impl MeshFile {
    /// Reads the cells that lie in any of the `regions`, or every cell if none is given. A region is the name or,
    /// failing that, the tag in decimal of a physical volume, or else of a physical surface. Surfaces beside volumes
    /// add their faces to the mesh. Surfaces alone are a 2D mesh, as is a file without volumes.
    ///
    /// # Errors
    /// [`Argument`](crate::ErrorKind::Argument) for a region that is unknown or has no cells, and
    /// [`Io`](crate::runtime::error::ErrorKind::Io) for a file that is missing, damaged, of another format or without
    /// cells.
    pub fn read(path: impl AsRef<Path>, regions: &[&str]) -> Result<Self> {
        let path = path.as_ref();
        // The bytes are freed before the selection allocates.
        let contents = load::load(path).and_then(|bytes| sections::read(&bytes, &mut ()));
        contents
            .and_then(|contents| select::select(contents, Some([regions, &[]])))
            .map_err(|error| error.about(path.display()))
    }

    /// Like [`read`](Self::read), for a file that is in memory.
    pub fn parse(bytes: &[u8], regions: &[&str]) -> Result<Self> {
        scan::parse(bytes, Some([regions, &[]]), &mut ())
    }

    /// The position of each vertex. The vertices are the nodes that are corners of chosen cells.
    pub fn coordinates(&self) -> &[[f64; 3]] {
        &self.coordinates
    }

    /// The file's tag of each vertex.
    pub fn node_tags(&self) -> &[u64] {
        &self.node_tags
    }

    /// The shape of each cell.
    pub fn shapes(&self) -> &[Shape] {
        &self.shapes
    }

    /// The corner vertices of all cells, one cell after another, each in Gmsh's order.
    pub fn corners(&self) -> &[u32] {
        &self.corners
    }

    /// The file's tag of each cell. A cell that is listed once for each of its groups has its first tag.
    pub fn element_tags(&self) -> &[u64] {
        &self.element_tags
    }

    /// Every physical group of the file, ordered by dimension and then by tag.
    pub fn groups(&self) -> &[Group] {
        &self.groups
    }

    /// The group of a dimension with this tag, which may be that of a union.
    pub fn group(&self, dimension: u32, tag: i32) -> Option<&Group> {
        let own = group::place(&self.groups, dimension, tag).map(|place| &self.groups[place]);
        own.or_else(|| self.unions.iter().find(|union| union.dimension() == dimension && union.tag() == tag))
    }

    /// The group of a dimension that has this name, or else this tag in decimal. A name that several groups share means
    /// their union. It has a tag that the file does not use, and is not among [`groups`](Self::groups).
    pub fn group_named(&self, dimension: u32, name: &str) -> Option<&Group> {
        let mut all = self.unions.iter().chain(&self.groups);
        let named = all.find(|group| group.dimension() == dimension && group.name() == name && !name.is_empty());
        named.or_else(|| self.group(dimension, name.trim().parse().ok()?))
    }

    /// Whether the file has a `$Periodic` section. Periodic nodes stay apart, unless a tree is asked to glue them.
    pub fn is_periodic(&self) -> bool {
        self.links.is_some()
    }

    /// The links of `$Periodic`. Their pairs are of vertices, not of node tags.
    pub(crate) fn links(&self) -> Result<&[PeriodicLink]> {
        self.links.as_ref().map_or(Ok(&[]), periodic::PeriodicLinks::all)
    }

    /// True for MSH 2, in which Gmsh saves a periodic link only if both its sides are in physical groups.
    pub(crate) fn may_lack_links(&self) -> bool {
        self.links.as_ref().is_some_and(|links| links.is_msh2)
    }

    pub(crate) fn chosen_surfaces(&self) -> impl Iterator<Item = &Group> {
        self.groups.iter().filter(|group| group.dimension() == 2 && self.surfaces.binary_search(&group.tag()).is_ok())
    }

    /// True if the file has cells that were not read.
    pub(crate) fn is_part(&self) -> bool {
        self.is_part
    }
}
