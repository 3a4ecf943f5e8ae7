//! The domain of a tree: the chosen cells Ω of a mesh, and the set Γ of boundary faces that results are relative to.

mod gamma;
mod skeletons;

use crate::algebra::chain::Signed;
use crate::algebra::chain::{Edge, Face, Term};
use crate::algebra::rows::Rows;
use crate::algebra::sparse::Sparse;
use crate::mesh::{Complex, Mesh, Names};
use crate::runtime::culprit::gamma;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;
use gamma::Gamma;
use std::sync::OnceLock;

/// What the caller chose, in its own numbering.
pub(crate) struct Choice<'a> {
    pub regions: &'a [i32],
    pub gamma_faces: &'a [Face],
    pub gamma_groups: &'a [i32],
}

pub(crate) struct Domain {
    pub mesh: Mesh,
    /// The chosen cells, unless they are all.
    part: Option<Complex>,
    pub gamma: Gamma,
    /// The edges with Γ as the ground; nothing without Γ.
    grounded_edges: Vec<[u32; 2]>,
    stars: OnceLock<Rows<Signed>>,
    pinch: OnceLock<Option<String>>,
}

impl Domain {
    pub fn new(mesh: &Mesh, choice: &Choice) -> Result<Self> {
        let mut part = None;
        if !choice.regions.is_empty() {
            let chosen = mesh.tagged(choice.regions)?;
            part = chosen.contains(&false).then(|| mesh.complex().part(&chosen)).transpose()?;
        }
        let gamma = Gamma::new(mesh, part.as_ref().unwrap_or(mesh.complex()), choice)?;
        let (grounded_edges, stars, pinch) = Default::default();
        let mut domain = Self { mesh: mesh.clone(), part, gamma, grounded_edges, stars, pinch };
        if domain.is_relative() {
            domain.grounded_edges =
                memory::collect(domain.complex().edges.iter().map(|ends| ends.map(|v| domain.node(v))))?;
        }
        Ok(domain)
    }

    #[inline]
    pub fn complex(&self) -> &Complex {
        self.part.as_ref().unwrap_or(self.mesh.complex())
    }

    pub fn names(&self) -> &Names {
        self.mesh.names()
    }

    /// The components of the boundary outside Γ, pointing out.
    pub fn shells(&self) -> Result<Rows<Signed>> {
        self.complex().shells(|face| !self.gamma.faces.has(face))
    }

    /// True if a pass over the domain is worth a thread of its own.
    pub fn is_large(&self) -> bool {
        self.complex().n_faces() > 1 << 15
    }

    pub fn is_relative(&self) -> bool {
        !self.gamma.faces.is_empty()
    }

    /// True for a boundary face outside Γ.
    #[inline]
    pub fn is_wall(&self, face: u32) -> bool {
        self.complex().is_boundary(face) && !self.gamma.faces.has(face)
    }

    /// The name of an edge or vertex where the boundary, or the rim of Γ, is no manifold.
    pub fn pinch(&self) -> Result<Option<&str>> {
        Ok(memory::cached(&self.pinch, || self.complex().pinch(|face| self.gamma.faces.has(face)))?.as_deref())
    }

    /// A caller's cycle in the inner numbering. Fails unless it is closed, or ends only on Γ.
    pub fn inner_cycle(&self, cycle: &[Term<Edge>]) -> Result<Sparse> {
        let (complex, chain) = (self.complex(), self.complex().inner_edges(cycle)?);
        let ends = complex.ends(&chain)?.into_iter().filter(|end| !self.gamma.vertices.has(end.0));
        if let Some((vertex, excess)) = ends.min_by_key(|end| complex.vertex_ids[end.0 as usize]) {
            let (vertex, remark) = (
                complex.vertex_name(vertex),
                if self.is_relative() { format!(", which is not on {}", gamma()) } else { String::new() },
            );
            fail!(NotACycle, "the chain is not a cycle: its boundary has the coefficient {excess} at {vertex}{remark}");
        }
        Ok(chain)
    }

    /// Fails unless the domain is one that the paper's theory covers.
    pub fn check_paper_domain(&self, subject: &str) -> Result<()> {
        let complex = self.complex();
        if let Some(cell) = complex.shapes.iter().position(|&shape| shape != crate::geometry::Shape::Tetrahedron) {
            let (name, shape) = (complex.cell_name(cell as u32), complex.shapes[cell]);
            fail!(Unsupported, "{subject} is defined for tetrahedra only, and {name} is a {shape:?}");
        }
        if self.is_relative() {
            fail!(Unsupported, "{subject} is not defined relative to {}", gamma());
        }
        if let Some(pinch) = self.pinch()? {
            fail!(Unsupported, "{subject} needs a manifold boundary, and this one is pinched at {pinch}");
        }
        Ok(())
    }
}
