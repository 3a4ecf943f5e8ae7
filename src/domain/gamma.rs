//! The set Γ of faces that results are relative to.

use super::Choice;
use crate::algebra::sets::Marks;
use crate::mesh::{Complex, Mesh};
use crate::runtime::culprit::gamma;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory::{self, Grow};

/// Γ, with the edges and vertices of its faces.
pub(crate) struct Gamma {
    pub faces: Marks,
    pub edges: Marks,
    pub vertices: Marks,
    /// The faces that the caller named outside the regions, in the whole mesh's inner numbering.
    pub elsewhere: Vec<u32>,
}

impl Gamma {
    pub(super) fn new(mesh: &Mesh, complex: &Complex, choice: &Choice) -> Result<Self> {
        let (mut faces, mut elsewhere) = (Vec::new(), Vec::new());
        let mut named = memory::copied(choice.gamma_faces)?;
        for &tag in choice.gamma_groups {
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
