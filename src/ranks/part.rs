//! One rank's *part* of a domain: an ordinary tree on the chosen cells that it owns, and what it shares with others.
//!
//! The tree takes shared faces for boundary, and knows only the rank's own faces of Γ.

use super::copies::Copies;
use super::lists::Lists;
use super::mesh::DistributedMesh;
use super::pieces::{Labels, Pieces};
use super::team::Team;
use crate::algebra::chain::{Chains, Edge, Face, NONE, Signed};
use crate::algebra::sets::Marks;
use crate::algebra::sparse::{self, Sparse};
use crate::domain::Domain;
use crate::mesh::{Complex, Numbering};
use crate::runtime::culprit::{gamma, regions};
use crate::runtime::error::{Error, Result, error};
use crate::runtime::memory::{self, Grow};
use crate::tree::{Tree, TreeOptions};

/// Lists and marks are in the part's inner numbering.
pub(super) struct Part {
    pub mesh: DistributedMesh,
    pub tree: Tree,
    pub vertices: Lists,
    pub edges: Lists,
    pub faces: Lists,
    /// A vertex of Γ belongs to a rank that has it on a face of Γ.
    pub vertex_copies: Copies,
    pub edge_copies: Copies,
    pub shared_faces: Marks,
    /// The vertices and edges that lie on the Γ of any rank.
    pub gamma_vertices: Marks,
    pub gamma_edges: Marks,
}

impl Part {
    /// `chosen` is by inner cell of the local mesh. The faces of Γ that the chosen cells lack are left out.
    pub fn new(mesh: &DistributedMesh, chosen: &[bool], gamma_faces: &[Face], options: &TreeOptions) -> Result<Self> {
        let (team, whole, sharing) = (mesh.team(), mesh.local().complex(), &mesh.data.sharing);
        let has_cell = |face: Signed| whole.face_cells[face.index()].iter().any(|&c| c != NONE && chosen[c as usize]);
        let own =
            memory::collect(gamma_faces.iter().copied().filter(|f| whole.face_ids.inner(f.0).is_some_and(has_cell)))?;
        let is_inner = |face: &Signed| whole.face_cells[face.index()].iter().all(|&c| c != NONE && chosen[c as usize]);
        if let Some(face) = own.iter().filter_map(|face| whole.face_ids.inner(face.0)).find(is_inner) {
            return Err(inner_gamma(whole, face.id()));
        }
        let options = TreeOptions { regions: &[], cells: Some(chosen), gamma_faces: &own, ..options.clone() };
        let tree = Tree::unexamined(mesh.local(), &options)?;
        let (complex, local_gamma) = (tree.complex(), &tree.domain.gamma);

        let mut inner = memory::filled(mesh.local().vertex_count(), None)?;
        (0..).zip(&complex.vertex_ids).for_each(|(v, &outer)| inner[outer as usize] = Some(Signed::new(v, false)));
        let vertices = sharing.vertices.narrowed(team, |v| inner[v as usize])?;
        let edges = sharing.edges.narrowed(team, |edge| complex.edge_ids.inner(edge))?;
        let faces = sharing.faces.narrowed(team, |face| complex.face_ids.inner(face))?;
        faces
            .indices()
            .find(|&face| local_gamma.faces.has(face))
            .map_or(Ok(()), |face| Err(inner_gamma(complex, face)))?;
        Ok(Self {
            mesh: mesh.clone(),
            vertex_copies: Copies::new(team, &vertices, complex.n_vertices(), |v| local_gamma.vertices.has(v))?,
            edge_copies: Copies::new(team, &edges, complex.n_edges(), |_| false)?,
            shared_faces: Marks::new(complex.n_faces(), faces.indices())?,
            gamma_vertices: vertices.anywhere(team, complex.n_vertices(), |v| local_gamma.vertices.has(v))?,
            gamma_edges: edges.anywhere(team, complex.n_edges(), |edge| local_gamma.edges.has(edge))?,
            vertices,
            edges,
            faces,
            tree,
        })
    }

    pub fn team(&self) -> Team<'_> {
        self.mesh.team()
    }

    pub fn domain(&self) -> &Domain {
        &self.tree.domain
    }

    pub fn complex(&self) -> &Complex {
        self.tree.complex()
    }

    pub fn global(&self, vertex: u32) -> i64 {
        self.mesh.data.global[self.complex().vertex_ids[vertex as usize] as usize]
    }

    /// True for a face on the boundary of the whole domain, outside Γ.
    pub fn is_wall(&self, face: u32) -> bool {
        self.domain().is_wall(face) && !self.shared_faces.has(face)
    }

    /// The shared faces that a lower rank has too.
    pub fn copied_faces(&self) -> Result<Marks> {
        let lower = self.faces.entries().filter(|entry| entry.0 < self.team().rank());
        Marks::new(self.complex().n_faces(), lower.map(|entry| entry.1.id()))
    }

    /// The patches that some faces of all ranks form where they meet at `joining` edges. The labels are by edge.
    pub fn patches(&self, faces: impl Iterator<Item = u32>, joining: impl Fn(u32) -> bool) -> Result<(Labels, Pieces)> {
        let (complex, mut pairs) = (self.complex(), Vec::new());
        for face in faces {
            let edges = complex.face_edges.row(face).iter().map(|edge| edge.id()).filter(|&edge| joining(edge));
            pairs.try_extend(edges.clone().zip(edges.cycle().skip(1)).map(<[u32; 2]>::from))?;
        }
        let used = Marks::new(complex.n_edges(), pairs.iter().map(|pair| pair[0]))?;
        let labels = Labels::new(complex.n_edges(), |edge| used.has(edge), pairs.into_iter())?;
        let pieces = Pieces::new(self.team(), &self.edges, labels.count, |edge| labels.of[edge as usize])?;
        Ok((labels, pieces))
    }

    /// Inner chains that agree between the parts, on all edges of the local mesh and in the caller's numbering.
    pub fn outer_edges(&self, chains: &[Sparse]) -> Result<Vec<Sparse>> {
        self.mesh.data.sharing.edges.unite(self.team(), &outer(&self.complex().edge_ids, chains)?)
    }

    /// Likewise for faces.
    pub fn outer_faces(&self, chains: &[Sparse]) -> Result<Vec<Sparse>> {
        self.mesh.data.sharing.faces.unite(self.team(), &outer(&self.complex().face_ids, chains)?)
    }

    /// This rank's *share* of chains that agree between the ranks and are in the caller's numbering: their terms on the
    /// inner edges that it owns. The ranks' shares add up to the chains, as far as those lie in the domain.
    pub fn shares(&self, chains: &[Sparse]) -> Result<Vec<Sparse>> {
        let inner =
            |chain: &Sparse| sparse::combine(chain, |edge| self.complex().edge_ids.inner(edge).map(Signed::pair));
        self.edge_copies.owned(memory::try_collect(chains.iter().map(inner))?)
    }

    /// For each share of a chain, this rank's vertices outside Γ at which the whole chain ends.
    pub fn ends(&self, shares: &[Sparse]) -> Result<Vec<Sparse>> {
        let ends = memory::try_collect(shares.iter().map(|share| self.complex().ends(share)))?;
        let mut ends = self.vertices.add(self.team(), &ends)?;
        ends.iter_mut().for_each(|ends| ends.retain(|end| !self.gamma_vertices.has(end.0)));
        Ok(ends)
    }

    /// The shares of the caller's cycles, and what is wrong with any. An edge that several ranks list counts once.
    pub fn cycles(&self, cycles: &Chains<Edge>) -> Result<(Vec<Sparse>, Vec<Option<Error>>)> {
        let (whole, mut faults) = (self.mesh.local().complex(), memory::filled(cycles.len(), None)?);
        let mut given = memory::with_capacity(cycles.len())?;
        for (cycle, fault) in cycles.iter().zip(&mut faults) {
            given.push(match whole.inner_edges(cycle) {
                Err(error) if !error.ends_the_call() => (Sparse::new(), *fault = Some(error)).0,
                cycle => cycle?,
            });
        }
        let given = self.mesh.data.sharing.edges.unite(self.team(), &outer(&whole.edge_ids, &given)?)?;
        let shares = self.shares(&given)?;
        let (ends, inside) = (self.ends(&shares)?, self.outer_edges(&shares)?);
        let name = |edge: u32| whole.edge_name(whole.edge_ids.inner(edge).map_or(0, Signed::id));
        for (i, fault) in faults.iter_mut().enumerate().filter(|fault| fault.1.is_none()) {
            *fault = if let Some(pair) = given[i].windows(2).find(|pair| pair[0].0 == pair[1].0) {
                Some(error!(
                    Argument,
                    "ranks give {} the coefficients {} and {}",
                    name(pair[0].0),
                    pair[0].1,
                    pair[1].1
                ))
            } else if let Some(term) = given[i].iter().find(|term| sparse::at(&inside[i], term.0) == 0) {
                Some(error!(Argument, "{} lies outside {}", name(term.0), regions()))
            } else {
                ends[i].first().map(|&(vertex, excess)| {
                    let vertex = self.complex().vertex_name(vertex);
                    error!(NotACycle, "the chain is not a cycle: its boundary has the coefficient {excess} at {vertex}")
                })
            };
        }
        Ok((shares, faults))
    }
}

/// Inner chains in the caller's numbering, tidy.
pub(super) fn outer(ids: &Numbering, chains: &[Sparse]) -> Result<Vec<Sparse>> {
    memory::try_collect(chains.iter().map(|chain| sparse::combine(chain, |index| [ids.outer(index).pair()])))
}

fn inner_gamma(complex: &Complex, face: u32) -> Error {
    let face = complex.face_name(face);
    error!(
        Unsupported,
        "{}: {face} is not on the boundary, and inner faces are not available on several ranks",
        gamma()
    )
}
