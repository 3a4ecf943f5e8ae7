//! The cavities of a domain: its closed surfaces, and the tubes of flux that are dual to them.
//!
//! Take the cells as nodes, the outside as the ground, the faces as arcs and the edges as discs. The cocycles of that
//! skeleton are the closed surfaces, and its loops are the tubes. So they are found like thick cuts and their loops.

use crate::algebra::graph::{GROUND, OwnedGraph};
use crate::algebra::sparse::Sparse;
use crate::domain::Domain;
use crate::runtime::error::Result;
use crate::runtime::memory;
use crate::runtime::run::Run;
use crate::shrink::{Effort, Shrink, Terrain, UnitCosts, refine, shorten_loops, shrink_all};
use crate::skeleton::{Hierarchy, Skeleton};

/// b₂ tubes, and the closed surfaces that are dual to them.
#[derive(Default)]
pub(super) struct Cavities {
    pub tubes: Vec<Sparse>,
    pub surfaces: Vec<Sparse>,
}

impl Cavities {
    pub fn new(domain: &Domain, level: Shrink, run: &Run) -> Result<Self> {
        let complex = domain.complex();
        let gamma = &domain.gamma;
        // No tube may leave through Γ.
        let arcs = (0..)
            .zip(&complex.face_cells)
            .map(|(face, &cells)| if gamma.faces.has(face) { [GROUND; 2] } else { cells });
        let owned = OwnedGraph::new(complex.n_cells(), memory::collect(arcs)?)?;
        let graph = owned.view();
        let discs = complex.edge_faces()?;
        let costs = &UnitCosts(&gamma.faces);
        let skeleton =
            Skeleton { nodes: graph.nodes(), arcs: graph.arcs, discs, absent: &gamma.faces, ignored: &gamma.edges };
        let hierarchy = Hierarchy::new(skeleton, run)?;
        let mut frame = hierarchy.frame()?;
        if level != Shrink::None {
            frame = refine(&hierarchy, Terrain { graph, discs, costs }, frame, run)?;
        }
        let surfaces = std::mem::take(&mut frame.cocycles);
        let lifted = |i: usize| hierarchy.lift(graph, frame.written_loop(i)?);
        Ok(match level {
            Shrink::None => Self {
                tubes: run.map(0..surfaces.len(), lifted)?,
                surfaces: run.map(surfaces.into_iter(), |surface| hierarchy.pull_back(surface))?,
            },
            _ => Self {
                tubes: shorten_loops(graph, &surfaces, 0, lifted, run)?,
                surfaces: if level == Shrink::Exact {
                    shrink_all(graph, costs, surfaces, Effort::Exact, run)?
                } else {
                    surfaces
                },
            },
        })
    }
}
