//! The *top* of a domain: the coarse form on which Betti numbers and the classes of a basis are found.
//!
//! In a single process it is the top of the domain's own hierarchy. On several ranks it is that of the joint, which
//! rank 0 holds. The others hold an empty one, so that all run the same code.

use super::joint::{ARCS, Joint};
use super::subdomain::Subdomain;
use super::turns::shrink_edges;
use crate::algebra::sets::Marks;
use crate::algebra::sparse::Sparse;
use crate::runtime::error::Result;
use crate::runtime::memory;
use crate::runtime::run::Run;
use crate::shrink::{Counts, Terrain, UnitCosts, refine};
use crate::skeleton::{Frame, Hierarchy};

pub(crate) struct Top {
    pub hierarchy: Hierarchy,
    /// Nothing in a single process.
    pub joint: Option<Joint>,
    /// b₀ and b₁ of the whole domain, and the orders of its torsion.
    pub pieces: usize,
    pub loops: usize,
    pub torsion: Vec<i64>,
}

impl Top {
    pub fn new(part: &Subdomain, run: &Run) -> Result<Self> {
        let joint = part.is_split().then(|| Joint::new(part, run)).transpose()?;
        let hierarchy = match &joint {
            Some(joint) => Hierarchy::weighed(joint.skeleton(), Some(&joint.weights), run)?,
            None => Hierarchy::new(part.domain.skeleton(), run)?,
        };
        let nodes = part.complex().n_vertices() - part.domain.gamma.vertices.count();
        let clusters = nodes - joint.as_ref().map_or(0, |joint| joint.sewing.contracted());
        let own = [clusters as i64 - hierarchy.forest_size() as i64, hierarchy.loops() as i64];
        let [pieces, loops] = part.team().sum(own)?.map(|count| count as usize);
        let torsion = part.team().proclaim(memory::collect(hierarchy.torsion().map(|order| order as i64))?)?;
        Ok(Self { hierarchy, joint, pieces, loops, torsion })
    }

    /// Some cycles on the top, from the ranks' shares of them. Only rank 0 gets any.
    pub fn project(&self, part: &Subdomain, shares: &[Sparse]) -> Result<Vec<Sparse>> {
        let gathered = self.joint.as_ref().map(|joint| joint.gather(part, shares)).transpose()?;
        let cycles = gathered.as_deref().unwrap_or(shares).iter().filter(|_| part.team().rank() == 0);
        memory::try_collect(cycles.map(|cycle| self.hierarchy.project(cycle)))
    }

    /// Brings the cocycles of a frame from the top down to each rank's edges. With `small`, they are made light.
    pub fn on_edges(&self, part: &Subdomain, mut frame: Frame, small: bool, run: &Run) -> Result<Frame> {
        if !small || frame.cocycles.is_empty() {
            frame.cocycles = run.map(frame.cocycles.into_iter(), |cocycle| self.hierarchy.pull_back(cocycle))?;
        } else {
            let terrain = match &self.joint {
                Some(joint) => {
                    Terrain { graph: joint.graph.view(), discs: &joint.discs, costs: &Counts(&joint.weights) }
                }
                None => Terrain {
                    graph: part.domain.primal()?,
                    discs: part.domain.skeleton().discs,
                    costs: &UnitCosts(Marks::none()),
                },
            };
            frame = refine(&self.hierarchy, terrain, frame, run)?;
        }
        if let Some(joint) = &self.joint {
            let coarse = joint.scatter(part.team(), &frame.cocycles, self.loops, ARCS)?;
            let fine = run.map(coarse.iter(), |coarse| joint.sewing.pull_back(coarse))?;
            frame.cocycles = if small { shrink_edges(part, fine, run)? } else { fine };
        }
        Ok(frame)
    }
}
