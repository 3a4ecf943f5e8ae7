//! What kind of surface a 2-chain is. The cost depends on the chain alone, not on the mesh.
//!
//! Faces of a mesh meet only in edges and vertices, so whether a chain intersects itself is a matter of counting.

use crate::algebra::chain::{Face, Signed, Term};
use crate::algebra::sets::Sets;
use crate::algebra::sparse;
use crate::mesh::{Complex, Mesh};
use crate::runtime::error::{Error, Result};
use crate::runtime::memory::{self, Grow};

/// The result of [`Mesh::report`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SurfaceReport {
    /// The number of faces whose coefficient is not zero.
    pub faces: usize,
    /// The area, with each face counted as often as the surface covers it. `None` without coordinates.
    pub area: Option<f64>,
    /// The largest absolute value of a coefficient.
    pub largest_coefficient: i32,
    /// The number of sets of faces that are joined through edges.
    pub pieces: usize,
    /// False exactly if the chain is an embedded, oriented surface: it covers no face twice, an edge has at most
    /// two of its faces and they agree in orientation, and its faces at a vertex form one fan.
    pub self_intersecting: bool,
    /// The sum of the pieces' genera. `None` if the surface intersects itself.
    pub genus: Option<usize>,
}

impl Mesh {
    /// Describes a chain of faces: a Seifert surface, a cut or any other.
    pub fn report(&self, surface: &[Term<Face>]) -> Result<SurfaceReport> {
        let complex = self.complex();
        let surface = complex.inner_faces(surface)?;
        let largest_coefficient = sparse::narrow(surface.iter().map(|term| term.1.abs()).max().unwrap_or(0))?;
        let gluing = SurfaceCounts::new(complex, &surface)?;
        let self_intersecting = largest_coefficient > 1 || gluing.branched || gluing.fans != gluing.vertices;
        // The Euler number of each piece is 2 − 2 genus − rims.
        let genus = || (2 * gluing.pieces + gluing.edges - gluing.vertices - surface.len() - gluing.rims) / 2;
        let weighted_area = |xyz| surface.iter().fold(0.0, |sum, &(f, k)| sum + k.abs() as f64 * complex.area(f, xyz));
        Ok(SurfaceReport {
            faces: surface.len(),
            area: self.coordinates().map(weighted_area),
            largest_coefficient,
            pieces: gluing.pieces,
            self_intersecting,
            genus: (!self_intersecting).then(genus),
        })
    }
}

/// An edge of one face of the surface, directed as the surface runs. Its number also names the corner at its tail.
#[derive(Clone, Copy)]
struct DirectedEdge {
    edge: Signed,
    face: u32,
    corner: u32,
    next_corner: u32,
}

/// The counts that result from gluing the faces along their common edges.
struct SurfaceCounts {
    vertices: usize,
    edges: usize,
    pieces: usize,
    /// True if some edge has more than two faces, or two that disagree. The rest then means nothing.
    branched: bool,
    /// The sets of corners that are joined round a vertex.
    fans: usize,
    /// The closed curves of the boundary.
    rims: usize,
}

impl SurfaceCounts {
    fn new(complex: &Complex, surface: &[(u32, i64)]) -> Result<Self> {
        let mut sides = sides(complex, surface)?;
        sides.sort_unstable_by_key(|side| side.edge);
        let mut pieces = Sets::new(surface.len())?;
        let mut fans = Sets::new(sides.len())?;
        let mut counts =
            Self { vertices: 0, edges: 0, pieces: surface.len(), branched: false, fans: sides.len(), rims: 0 };
        let mut free = Vec::new();
        for at_edge in sides.chunk_by(|a, b| a.edge.id() == b.edge.id()) {
            counts.edges += 1;
            counts.pieces -= at_edge.iter().filter(|side| pieces.join(side.face, at_edge[0].face)).count();
            match *at_edge {
                [side] => free.try_push(side)?,
                [a, b] if a.edge != b.edge => {
                    counts.fans -= usize::from(fans.join(a.corner, b.next_corner));
                    counts.fans -= usize::from(fans.join(b.corner, a.next_corner));
                }
                _ => counts.branched = true,
            }
        }
        counts.rims = free.iter().filter(|side| !fans.join(side.corner, side.next_corner)).count();
        sides.sort_unstable_by_key(|side| complex.tail(side.edge));
        counts.vertices = sides.chunk_by(|a, b| complex.tail(a.edge) == complex.tail(b.edge)).count();
        Ok(counts)
    }
}

fn sides(complex: &Complex, surface: &[(u32, i64)]) -> Result<Vec<DirectedEdge>> {
    let mut sides = memory::with_capacity(3 * surface.len())?;
    for (face, &(index, value)) in (0..).zip(surface) {
        let edges = complex.face_edges.row(index);
        let end = u32::try_from(sides.len() + edges.len()).map_err(|_| Error::OVERFLOW)?;
        let first = sides.len() as u32;
        let n = end - sides.len() as u32;
        let step = if value < 0 { n - 1 } else { 1 };
        sides.try_extend((0..n).zip(edges).map(|(k, edge)| DirectedEdge {
            edge: edge.flipped(value < 0),
            face,
            corner: first + k,
            next_corner: first + (k + step) % n,
        }))?;
    }
    Ok(sides)
}
