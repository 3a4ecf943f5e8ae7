//! Ways back along the wall, for a current that enters and leaves the domain.
//!
//! A current on the wall is written as a field on the wall's edges: what crosses each edge from face to face.

use crate::algebra::chain::Signed;
use crate::algebra::graph::OwnedGraph;
use crate::algebra::rows::Rows;
use crate::algebra::sets::Marks;
use crate::algebra::sparse::Sparse;
use crate::domain::Domain;
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::Run;
use crate::skeleton::{Hierarchy, Skeleton};

pub(super) struct Wall<'a> {
    domain: &'a Domain,
    /// The components of the boundary outside Γ, pointing out.
    pub shells: Rows<Signed>,
}

impl<'a> Wall<'a> {
    pub fn new(domain: &'a Domain) -> Result<Self> {
        Ok(Self { domain, shells: domain.shells()? })
    }

    /// A field on the wall's edges, ascending, whose curl cancels the inner `flux` on the wall's faces.
    pub fn way_back(&self, flux: &[f64]) -> Result<Vec<(u32, f64)>> {
        let complex = self.domain.complex();
        let is_terminal = |face: &Signed| flux[face.index()] != 0.0;
        let crossed = self.shells.iter().filter(|shell| shell.iter().any(is_terminal));
        let mut faces = memory::collect(crossed.flatten().copied())?;
        // The forest then grows from a terminal, so that the way back is short.
        faces.sort_unstable_by_key(|face| (!is_terminal(face), *face));
        let sides = (0..).zip(&faces).flat_map(|(place, face)| {
            complex.face_edges.row(face.id()).iter().map(move |edge| (edge.flipped(face.negative()), place))
        });
        let mut sides: Vec<(Signed, u32)> =
            memory::collect(sides.filter(|side| !self.domain.gamma.edges.has(side.0.id())))?;
        sides.sort_unstable();
        // An arc leads from the face that runs along an edge to the one that runs against it.
        let pairs =
            sides.chunk_by(|a, b| a.0.id() == b.0.id()).filter(|round| round.len() == 2 && round[0].0 != round[1].0);
        let edges = memory::collect(pairs.clone().map(|round| round[0].0.id()))?;
        let graph = OwnedGraph::new(faces.len(), memory::collect(pairs.map(|round| [round[0].1, round[1].1]))?)?;
        let graph = graph.view();

        let mut surplus = memory::collect(faces.iter().map(|face| face.apply(flux[face.index()])))?;
        let mut field = Vec::new();
        for (entry, face) in graph.forest(|_| true)?.steps().rev() {
            let own = surplus[face as usize];
            surplus[graph.tail(entry) as usize] += own;
            field.try_extend((own != 0.0).then_some((edges[entry.index()], entry.apply(own))))?;
        }
        field.sort_unstable_by_key(|term| term.0);
        Ok(field)
    }

    /// A basis of the closed currents on the `chosen` shells that go round their handles or along their periods.
    pub fn windings(&self, chosen: &[bool], run: &Run) -> Result<Vec<Sparse>> {
        let complex = self.domain.complex();
        let faces = self.shells.iter().zip(chosen).filter(|shell| *shell.1).flat_map(|shell| shell.0);
        let faces = memory::collect(faces.map(|face| face.id()))?;
        if faces.is_empty() {
            return Ok(Vec::new());
        }
        let discs = &complex.face_edges.picked(&faces)?;
        let on_wall = Marks::new(complex.n_edges(), discs.items.iter().map(|edge| edge.id()))?;
        let is_absent = |&edge: &u32| !on_wall.has(edge) || self.domain.gamma.edges.has(edge);
        let absent = &Marks::new(complex.n_edges(), (0..complex.n_edges() as u32).filter(is_absent))?;
        let hierarchy = Hierarchy::new(Skeleton { discs, absent, ..self.domain.skeleton() }, run)?;
        memory::try_collect(hierarchy.frame()?.cocycles.into_iter().map(|winding| hierarchy.pull_back(winding)))
    }
}
