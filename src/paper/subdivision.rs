//! The barycentric subdivision, and the chain maps into it, which commute with taking boundaries.

use super::drawing::barycentre;
use crate::algebra::chain::{Cell, Chains, Edge, Face, Term, Vertex};
use crate::algebra::sparse;
use crate::domain::{Choice, Domain, Service};
use crate::geometry::Point;
use crate::geometry::Shape;
use crate::mesh::{Few, Mesh, MeshOptions, Names, check_size};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};

/// A mesh with each tetrahedron cut into 24. It has no corner edges, so every cycle that bounds in it has a
/// surface without boundary faces.
///
/// Its vertices are those of the coarse mesh, then the barycentres of the edges, of the faces and of the cells,
/// each in the coarse order. Cell `c` becomes cells `24 c` to `24 c + 23`, which keep its tag and handedness.
#[derive(Clone, Debug)]
pub struct Subdivision {
    coarse: Mesh,
    fine: Mesh,
}

impl Subdivision {
    /// Fails with [`Unsupported`](crate::ErrorKind::Unsupported) unless the mesh is made of tetrahedra and has a
    /// manifold boundary.
    pub fn new(coarse: &Mesh) -> Result<Self> {
        Domain::new(coarse, &Choice::default())?.require(Service::SUBDIVISION)?;
        let n_cells = coarse.cell_count();
        let base = coarse.names().base;
        let n_vertices = first_barycentre(coarse, 3) + n_cells;
        check_size(n_vertices, n_cells.saturating_mul(24), n_cells.saturating_mul(96))?;
        let mut cells = memory::with_capacity(96 * n_cells)?;
        for cell in (0..n_cells as u32).map(Cell) {
            split(coarse, cell, |corners| cells.extend(corners.map(|v| v.0 + base)))?;
        }
        let xyz = coarse.coordinates().map(|xyz| barycentres(coarse, xyz)).transpose()?;
        let tags = coarse.cell_tags()?;
        let tags = memory::collect((0..24 * n_cells).map(|cell| tags[cell / 24]))?;
        let mut options = MeshOptions::new().threads(coarse.threads());
        options.names = Names { base, ..Names::default() };
        options.cell_tags = Some(&tags[..]);
        Ok(Self { coarse: coarse.clone(), fine: Mesh::new(n_vertices, xyz.as_deref(), &cells, &options)? })
    }

    /// The fine mesh.
    pub fn mesh(&self) -> &Mesh {
        &self.fine
    }

    /// Chains of coarse edges as chains of their halves.
    pub fn carry_edges(&self, chains: &Chains<Edge>) -> Result<Chains<Edge>> {
        self.carry(chains, |edge| {
            let [from, to] = self.coarse.edge(edge)?;
            let middle = centre(&self.coarse, 1, edge.0);
            [(from, middle), (middle, to)].into_iter().map(|(from, to)| self.fine.find_edge(from, to)).collect()
        })
    }

    /// Chains of coarse faces as chains of their sixths.
    pub fn carry_faces(&self, chains: &Chains<Face>) -> Result<Chains<Face>> {
        self.carry(chains, |face| {
            let corners: Few<_> = self.coarse.face(face)?.collect();
            let mut parts = Few::new();
            for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
                let middle = centre(&self.coarse, 1, self.coarse.find_edge(from, to)?.index.0);
                for [a, b] in [[from, middle], [middle, to]] {
                    parts.push(self.fine.find_face(&[a, b, centre(&self.coarse, 2, face.0)])?);
                }
            }
            Ok(parts)
        })
    }

    fn carry<I>(&self, chains: &Chains<I>, parts: impl Fn(I) -> Result<Few<Term<I>>>) -> Result<Chains<I>>
    where
        I: Copy + From<u32> + Into<u32>,
    {
        let carry_one = |chain: &[Term<I>]| {
            let mut terms = Vec::new();
            for (index, value) in sparse::gather(chain.iter().map(|term| (term.index.into(), term.coefficient.into())))?
            {
                let value = sparse::narrow(value)?;
                terms.try_extend(parts(index.into())?.iter().map(|p| Term::new(p.index, p.coefficient * value)))?;
            }
            Ok(terms)
        };
        let mut carried = Chains::new();
        for (i, chain) in chains.iter().enumerate() {
            let blame =
                |error: crate::runtime::error::Error| error.about(format_args!("chain {}", self.coarse.names().nth(i)));
            carried.push(&carry_one(chain).map_err(blame)?)?;
        }
        Ok(carried)
    }
}

fn first_barycentre(coarse: &Mesh, dimension: usize) -> usize {
    [coarse.vertex_count(), coarse.edge_count(), coarse.face_count()][..dimension].iter().sum()
}

/// The fine vertex in the middle of a coarse edge, face or cell.
fn centre(coarse: &Mesh, dimension: usize, index: u32) -> Vertex {
    Vertex(first_barycentre(coarse, dimension) as u32 + index)
}

/// Gives one tetrahedron for each order of the cell's corners: the first corner, and the middles of the edge, the
/// face and the cell that they span in turn.
fn split(coarse: &Mesh, cell: Cell, mut take: impl FnMut([Vertex; 4])) -> Result<()> {
    let corners: Few<_> = coarse.cell(cell)?.collect();
    let faces: Few<_> = coarse.cell_faces(cell)?.collect();
    let inside = centre(coarse, 3, cell.0);
    for (face, round) in faces.iter().zip(Shape::Tetrahedron.faces()) {
        let on_face = centre(coarse, 2, face.index.0);
        for k in 0..3 {
            let [from, to] = [k, (k + 1) % 3].map(|k| corners[usize::from(round[k])]);
            let on_edge = centre(coarse, 1, coarse.find_edge(from, to)?.index.0);
            take([on_edge, from, on_face, inside]);
            take([to, on_edge, on_face, inside]);
        }
    }
    Ok(())
}

fn barycentres(coarse: &Mesh, xyz: &[Point]) -> Result<Vec<Point>> {
    let mean =
        |corners: &mut dyn Iterator<Item = Vertex>| barycentre(&corners.map(|v| xyz[v.0 as usize]).collect::<Few<_>>());
    let mut all = memory::with_capacity(first_barycentre(coarse, 3) + coarse.cell_count())?;
    all.extend_from_slice(xyz);
    for edge in 0..coarse.edge_count() as u32 {
        all.push(mean(&mut coarse.edge(Edge(edge))?.into_iter()));
    }
    for face in 0..coarse.face_count() as u32 {
        all.push(mean(&mut coarse.face(Face(face))?));
    }
    for cell in 0..coarse.cell_count() as u32 {
        all.push(mean(&mut coarse.cell(Cell(cell))?));
    }
    Ok(all)
}
