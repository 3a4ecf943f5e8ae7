//! The cavities of a domain: its closed surfaces, and the tubes of flux that are dual to them.
//!
//! Take the cells as nodes, the outside as the ground, the faces as arcs and the edges as discs. The cocycles of that
//! skeleton are the closed surfaces, and its loops are the tubes. So they are found like thick cuts and their loops.

use super::Basis;
use crate::algebra::chain::{Chains, Face};
use crate::algebra::graph::{GROUND, OwnedGraph};
use crate::algebra::sparse::Sparse;
use crate::runtime::error::Result;
use crate::runtime::memory;
use crate::shrink::{Effort, Shrink, Terrain, UnitCosts, refine, shorten_loops, shrink_all};
use crate::skeleton::{Hierarchy, Skeleton};

#[derive(Default)]
pub(super) struct Cavities {
    tubes: Vec<Sparse>,
    surfaces: Vec<Sparse>,
}

impl Basis {
    /// A basis of H²(Ω,Γ) over the integers: b₂ fields of flux that have no source in any cell and vanish on Γ, but
    /// have no vector potential. As a rule each is a thin tube from a cavity to the outside.
    pub fn tubes(&self) -> Result<Chains<Face>> {
        self.domain().complex().face_ids.export_fields(&self.cavities()?.tubes)
    }

    /// A basis of H₂(Ω,Γ), apart from torsion: surfaces that are closed or end on Γ. The flux of tube i through
    /// surface i is 1, and through the others 0.
    pub fn closed_surfaces(&self) -> Result<Chains<Face>> {
        self.domain().complex().outer_faces(&self.cavities()?.surfaces)
    }

    fn cavities(&self) -> Result<&Cavities> {
        memory::cached(&self.cavities, || {
            let (complex, gamma, run) = (self.domain().complex(), &self.domain().gamma, &self.run());
            if self.bases.betti(run)?[2] == 0 {
                return Ok(Cavities::default());
            }
            // No tube may leave through Γ.
            let arcs = (0..)
                .zip(&complex.face_cells)
                .map(|(face, &cells)| if gamma.faces.has(face) { [GROUND; 2] } else { cells });
            let owned = OwnedGraph::new(complex.n_cells(), memory::collect(arcs)?)?;
            let (graph, discs, costs) = (owned.view(), complex.edge_faces()?, &UnitCosts(&gamma.faces));
            let skeleton =
                Skeleton { nodes: graph.nodes(), arcs: graph.arcs, discs, absent: &gamma.faces, ignored: &gamma.edges };
            let hierarchy = Hierarchy::new(skeleton, run)?;
            let mut frame = hierarchy.frame()?;
            if self.level != Shrink::None {
                frame = refine(&hierarchy, Terrain { graph, discs, costs }, frame, run)?;
            }
            let surfaces = std::mem::take(&mut frame.cocycles);
            let lifted = |i: usize| hierarchy.lift(graph, frame.written_loop(i)?);
            Ok(match self.level {
                Shrink::None => Cavities {
                    tubes: run.map(0..surfaces.len(), lifted)?,
                    surfaces: run.map(surfaces.into_iter(), |surface| hierarchy.pull_back(surface))?,
                },
                level => Cavities {
                    tubes: shorten_loops(graph, &surfaces, 0, lifted, run)?,
                    surfaces: if level == Shrink::Exact {
                        shrink_all(graph, costs, surfaces, Effort::Exact, run)?
                    } else {
                        surfaces
                    },
                },
            })
        })
    }
}
