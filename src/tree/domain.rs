//! The domain of a tree: the chosen cells Ω of a mesh, and the set Γ of boundary faces that results are relative to.

use super::TreeOptions;
use crate::algebra::graph::{GROUND, Graph, OwnedGraph};
use crate::algebra::sparse::Sparse;
use crate::mesh::{Complex, Mesh};
use crate::runtime::culprit::gamma;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory::{self, Grow};
use std::sync::OnceLock;

/// A set of indices. The empty set takes no memory.
#[derive(Default)]
pub(crate) struct Marks(Vec<bool>);

impl Marks {
    pub fn new(n: usize, members: impl Iterator<Item = u32>) -> Result<Self> {
        let mut members = members.peekable();
        let mut marks = memory::zeros(if members.peek().is_some() { n } else { 0 })?;
        members.for_each(|i| marks[i as usize] = true);
        Ok(Self(marks))
    }

    #[inline(always)]
    pub fn has(&self, i: u32) -> bool {
        self.0.get(i as usize).is_some_and(|&mark| mark)
    }

    pub fn iter(&self) -> impl Iterator<Item = u32> {
        (0..self.0.len() as u32).filter(|&i| self.has(i))
    }
}

/// Γ, with the edges and vertices of its faces.
pub(crate) struct Gamma {
    pub faces: Marks,
    pub edges: Marks,
    pub vertices: Marks,
    /// The faces that the caller named outside the regions, in the whole mesh's inner numbering.
    pub elsewhere: Vec<u32>,
}

pub(crate) struct Domain {
    pub mesh: Mesh,
    /// The chosen cells, unless they are all.
    part: Option<Complex>,
    pub gamma: Gamma,
    primal: OnceLock<OwnedGraph>,
    pinch: OnceLock<Option<String>>,
}

impl Domain {
    pub fn new(mesh: &Mesh, options: &TreeOptions) -> Result<Self> {
        let mut part = None;
        if !options.regions.is_empty() {
            let chosen = mesh.tagged(options.regions)?;
            part = chosen.contains(&false).then(|| mesh.complex().part(&chosen)).transpose()?;
        }
        let gamma = Gamma::new(mesh, part.as_ref().unwrap_or(mesh.complex()), options)?;
        Ok(Self { mesh: mesh.clone(), part, gamma, primal: OnceLock::new(), pinch: OnceLock::new() })
    }

    #[inline]
    pub fn complex(&self) -> &Complex {
        self.part.as_ref().unwrap_or(self.mesh.complex())
    }

    pub fn is_relative(&self) -> bool {
        !self.gamma.faces.0.is_empty()
    }

    /// True for a boundary face outside Γ.
    #[inline]
    pub fn is_wall(&self, face: u32) -> bool {
        self.complex().is_boundary(face) && !self.gamma.faces.has(face)
    }

    /// The node of a vertex in the graph of vertices and edges.
    #[inline]
    pub fn node(&self, vertex: u32) -> u32 {
        if self.gamma.vertices.has(vertex) { GROUND } else { vertex }
    }

    /// The graph of vertices and edges, with Γ as its ground.
    pub fn primal(&self) -> Result<Graph<'_>> {
        let complex = self.complex();
        let arcs = || memory::collect(complex.edges.iter().map(|ends| ends.map(|v| self.node(v))));
        Ok(memory::cached(&self.primal, || OwnedGraph::new(complex.n_vertices(), arcs()?))?.view())
    }

    /// The graph of cells and faces, with the outside as its ground.
    pub fn dual(&self) -> Graph<'_> {
        self.complex().dual()
    }

    /// The name of an edge or vertex where the boundary, or the rim of Γ, is no manifold.
    pub fn pinch(&self) -> Result<Option<&str>> {
        Ok(memory::cached(&self.pinch, || self.complex().pinch(|face| self.gamma.faces.has(face)))?.as_deref())
    }

    /// Fails unless the 1-chain is closed, or ends only on Γ.
    pub fn check_cycle(&self, chain: &Sparse) -> Result<()> {
        let complex = self.complex();
        let ends = complex.ends(chain)?.into_iter().filter(|end| !self.gamma.vertices.has(end.0));
        if let Some((vertex, excess)) = ends.min_by_key(|end| complex.vertex_ids[end.0 as usize]) {
            let (vertex, remark) = (
                complex.vertex_name(vertex),
                if self.is_relative() { format!(", which is not on {}", gamma()) } else { String::new() },
            );
            fail!(NotACycle, "the chain is not a cycle: its boundary has the coefficient {excess} at {vertex}{remark}");
        }
        Ok(())
    }
}

impl Gamma {
    fn new(mesh: &Mesh, complex: &Complex, options: &TreeOptions) -> Result<Self> {
        let (mut faces, mut elsewhere) = (Vec::new(), Vec::new());
        let mut named = memory::copied(options.gamma_faces)?;
        for &tag in options.gamma_groups {
            let group = mesh.group_faces(tag)?;
            if !group.iter().any(|face| complex.face_ids.inner(face.index.0).is_some()) {
                fail!(Argument, "{}: physical surface {tag} has no face in the domain", gamma());
            }
            named.try_extend(group.iter().map(|face| face.index))?;
        }
        for face in &named {
            let whole = &mesh.complex().face_ids;
            match (complex.face_ids.inner(face.0), whole.inner(face.0)) {
                (Some(inner), _) if complex.is_boundary(inner.id()) => faces.try_push(inner.id())?,
                (Some(inner), _) => {
                    fail!(Argument, "{}: {} is not on the boundary", gamma(), complex.face_name(inner.id()))
                }
                // A symmetry plane cuts the conductors as well as the air.
                (None, Some(outside)) => elsewhere.try_push(outside.id())?,
                (None, None) => {
                    return Err(whole.refusal(face.0, "face", mesh.names(), named.iter().map(|f| f.0)).about(gamma()));
                }
            }
        }
        if let ([], [outside, ..]) = (&faces[..], &elsewhere[..]) {
            fail!(
                Argument,
                "{}: all faces lie outside the regions, such as {}",
                gamma(),
                mesh.complex().face_name(*outside)
            );
        }
        let edges = faces.iter().flat_map(|&face| complex.face_edges.row(face));
        Ok(Self {
            edges: Marks::new(complex.n_edges(), edges.clone().map(|edge| edge.id()))?,
            vertices: Marks::new(complex.n_vertices(), edges.map(|&edge| complex.tail(edge)))?,
            faces: Marks::new(complex.n_faces(), faces.iter().copied())?,
            elsewhere,
        })
    }
}
