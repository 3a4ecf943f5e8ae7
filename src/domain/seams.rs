//! Periodic faces: which boundary faces a map of vertices glues to each other. Loose faces are glued along their free
//! edges.
//!
//! Faces are paired, and only through them edges and vertices. Merging the vertices alone would also merge the edges
//! and faces that they span, and so go wrong with fewer than three layers of cells.

use crate::algebra::chain::Signed;
use crate::algebra::rows::Rows;
use crate::algebra::sets::{Marks, Sets};
use crate::mesh::{Complex, Few, Gluing, Mesh, Seam};
use crate::runtime::error::{Result, fail};
use crate::runtime::memory::{self, Grow};

/// All indices are the whole mesh's inner ones. Of each pair, the first is the one that results will list.
#[derive(Default)]
pub(super) struct Seams {
    pub faces: Vec<Seam>,
    /// Free edges, signed so that both point the same way.
    pub edges: Vec<[Signed; 2]>,
    /// Each glued facet, and whether fields change their sign there.
    signs: Vec<(SeamSide, bool)>,
}

/// A boundary face or a free edge.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum SeamSide {
    Face(u32),
    Edge(u32),
}

/// The caller's vertices at a facet's corners, and their images.
pub(super) type Glued = [Few<u32>; 2];

impl SeamSide {
    pub fn id(self) -> u32 {
        match self {
            Self::Face(id) | Self::Edge(id) => id,
        }
    }

    /// The caller's vertices.
    pub fn corners(self, complex: &Complex) -> Few<u32> {
        match self {
            Self::Face(face) => complex.face_corner_ids(face),
            Self::Edge(edge) => complex.edges[edge as usize].iter().map(|&v| complex.vertex_ids[v as usize]).collect(),
        }
    }

    /// The facet of the same kind that runs along the caller's vertices.
    pub fn image(self, mesh: &Mesh, vertices: &[u32], free_edges: &Marks) -> Result<Option<Signed>> {
        let complex = mesh.complex();
        Ok(match self {
            Self::Face(_) => {
                mesh.find(vertices, 2)?.filter(|f| complex.is_boundary(f.id()) && !complex.is_loose(f.id()))
            }
            Self::Edge(_) => mesh.find(vertices, 1)?.filter(|edge| free_edges.has(edge.id())),
        })
    }

    /// True if gluing a face to this `image` would put both their cells on one side.
    pub fn is_mirrored(self, complex: &Complex, image: Signed) -> bool {
        let Self::Face(face) = self else { return false };
        let points_in = |face: u32| complex.face_cells[face as usize][1] == complex.cell_of(face);
        face == image.id() || points_in(face) ^ image.negative() == points_in(image.id())
    }

    pub fn name(self, complex: &Complex) -> String {
        match self {
            Self::Face(face) => complex.face_name(face),
            Self::Edge(edge) => complex.edge_name(edge),
        }
    }
}

impl Seams {
    pub fn is_empty(&self) -> bool {
        self.faces.is_empty() && self.edges.is_empty()
    }

    /// Gives a sign to the seams that `add` adds.
    pub fn with_sign(&mut self, sign: i32, add: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let [n_faces, n_edges] = [self.faces.len(), self.edges.len()];
        add(self)?;
        let faces = self.faces[n_faces..].iter().flat_map(|seam| seam.faces).map(SeamSide::Face);
        let edges = self.edges[n_edges..].as_flattened().iter().map(|edge| SeamSide::Edge(edge.id()));
        self.signs.try_extend(faces.chain(edges).map(|facet| (facet, sign < 0)))
    }

    /// The facets at which fields change their sign, ascending.
    pub fn negated(&self) -> impl Iterator<Item = SeamSide> {
        self.signs.iter().map(|entry| entry.0)
    }

    pub fn is_negated(&self, facet: SeamSide) -> bool {
        self.signs.binary_search(&(facet, true)).is_ok()
    }

    /// Glues a facet to the one that has the `images` of its corners. Results list the image if the facet `is_copy`.
    pub fn add(
        &mut self,
        mesh: &Mesh,
        facet: SeamSide,
        images: &[u32],
        is_copy: bool,
        free_edges: &Marks,
    ) -> Result<()> {
        let complex = mesh.complex();
        let is_face = matches!(facet, SeamSide::Face(_));
        let Some(other) = facet.image(mesh, images, free_edges)? else {
            fail!(
                Argument,
                "it takes {} to {}, which are no {} of the boundary; both sides must be meshed alike{}",
                facet.name(complex),
                complex.names.vertices(images.iter().copied()),
                if is_face { "face" } else { "edge" },
                if mesh.is_part() { ", and the cells on both must have been read" } else { "" }
            );
        };
        let face = match facet {
            SeamSide::Face(face) => face,
            SeamSide::Edge(edge) => {
                let own = Signed::new(edge, false);
                return self.edges.try_push(if is_copy { [other, own] } else { [own, other] });
            }
        };
        if facet.is_mirrored(complex, other) {
            let name = complex.face_name(face);
            let other = complex.face_name(other.id());
            fail!(
                Argument,
                "it takes {name} to {other} as a mirror does, with both cells on one side; only a shift or a turn can be glued"
            );
        }
        let start = complex.face_corner_ids(other.id()).iter().take_while(|&&v| v != images[0]).count();
        let seam = Seam { faces: [face, other.id()], start: start as u8, reversed: other.negative() };
        self.faces.try_push(if is_copy { seam.swapped(images.len()) } else { seam })
    }

    /// Drops repeats, and fails if a face has two partners.
    pub fn tidy(&mut self, complex: &Complex) -> Result<()> {
        if self.signs.iter().any(|entry| entry.1) {
            self.signs.sort_unstable();
            if let Some(pair) = self.signs.windows(2).find(|pair| pair[0].0 == pair[1].0 && pair[0].1 != pair[1].1) {
                fail!(Argument, "{} is both periodic and antiperiodic", pair[0].0.name(complex));
            }
        }
        self.signs.retain(|entry| entry.1);
        let either_way = |seam: &Seam| seam.swapped(complex.face_edges.row(seam.faces[0]).len()).min(*seam);
        self.faces.sort_unstable_by_key(|seam| (either_way(seam), *seam));
        self.faces.dedup_by_key(|seam| either_way(seam));
        let mut all = memory::collect(self.faces.iter().flat_map(|seam| seam.faces))?;
        all.sort_unstable();
        match all.windows(2).find(|pair| pair[0] == pair[1]) {
            Some(pair) => fail!(Argument, "the periodic maps glue {} in two ways", complex.face_name(pair[0])),
            None => Ok(()),
        }
    }

    /// The faces, edges and vertices that the seams identify, in a complex that has not been opened.
    pub fn gluing(&self, complex: &Complex) -> Result<Gluing> {
        let mut edges = memory::copied(&self.edges)?;
        for seam in &self.faces {
            edges.try_extend(paired_edges(complex, seam).iter().copied())?;
        }
        let vertices = memory::collect(edges.iter().flat_map(|&pair| paired_ends(complex, pair)))?;
        glue(complex, memory::copied(&self.faces)?, &edges, &vertices)
    }
}

/// The edges of a seam's first face, each with its partner, signed so that both point the same way.
pub(super) fn paired_edges(complex: &Complex, seam: &Seam) -> Few<[Signed; 2]> {
    let [own, other] = seam.faces.map(|face| complex.face_edges.row(face));
    let partner = |k: usize| other[seam.place((k + usize::from(seam.reversed)) % own.len(), own.len())];
    (0..own.len()).map(|k| [own[k], partner(k).flipped(seam.reversed)]).collect()
}

/// The tails and the heads of two edges.
pub(super) fn paired_ends(complex: &Complex, edges: [Signed; 2]) -> [[Signed; 2]; 2] {
    [false, true].map(|back| edges.map(|edge| Signed::new(complex.tail(edge.flipped(back)), false)))
}

/// The gluing that joins these faces, and these pairs of edges and of vertices.
pub(super) fn glue(
    complex: &Complex,
    seams: Vec<Seam>,
    edges: &[[Signed; 2]],
    vertices: &[[Signed; 2]],
) -> Result<Gluing> {
    match (classes(complex.n_edges(), edges)?, classes(complex.n_vertices(), vertices)?) {
        (Ok(edges), Ok(vertices)) => Ok(Gluing { seams, edges, vertices }),
        (Err(edge), _) | (_, Err(edge)) => fail!(
            Argument,
            "the periodic maps turn {} round; an axis must run along edges or through vertices",
            complex.edge_name(edge)
        ),
    }
}

/// The classes of signed indices that the pairs join. Each starts with a member that is second in no pair, if it has
/// one. If the pairs join an index to its own negative, that index is returned as the error.
fn classes(n: usize, pairs: &[[Signed; 2]]) -> Result<std::result::Result<Rows<Signed>, u32>> {
    let mut sets = Sets::new(if pairs.is_empty() { 0 } else { 2 * n })?;
    for &[a, b] in pairs {
        sets.join(a.0, b.0);
        sets.join(a.0 ^ 1, b.0 ^ 1);
    }
    let mut members = Vec::new();
    let copies = Marks::new(n, pairs.iter().map(|pair| pair[1].id()))?;
    for member in pairs.as_flattened().iter().map(|member| Signed::new(member.id(), false)) {
        let first = Signed(sets.find(member.0));
        if first.0 == sets.find(member.0 ^ 1) {
            return Ok(Err(member.id()));
        }
        members.try_push((first.id(), copies.has(member.id()), member.flipped(first.negative())))?;
    }
    members.sort_unstable();
    members.dedup();
    let mut rows = Rows::empty(None, 0)?;
    members.chunk_by(|a, b| a.0 == b.0).try_for_each(|class| rows.push(class.iter().map(|member| member.2)))?;
    Ok(Ok(rows))
}
