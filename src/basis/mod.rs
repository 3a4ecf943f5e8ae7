//! Bases: cuts, thick cuts and loops that belong together.
//!
//! The thick cuts come first, with their loops, since they exist on every domain and their graph is the smaller one.
//! The cuts are their images on the faces. So one choice of basis serves all three.

mod bound;
mod choice;
mod classes;
mod cuts;
mod handle;
mod jumps;
mod options;
mod pinches;
mod thicken;
mod thin;

pub use handle::Basis;
pub use jumps::Jump;
pub use options::{BasisOptions, Bound, Part};
pub(crate) use thicken::{jumps_of_cuts, thicken};

use crate::domain::Domain;
use crate::runtime::error::Result;
use crate::runtime::run::Run;
use crate::skeleton::{Frame, Hierarchy};
use std::sync::{Arc, OnceLock};

/// What all bases of a domain share.
pub(crate) struct Bases {
    domain: Arc<Domain>,
    hierarchy: Hierarchy,
    pub betti: [usize; 3],
    /// The small basis for default options, and the one without shrinking.
    light: OnceLock<Arc<Frame>>,
    plain: OnceLock<Arc<Frame>>,
}

impl Bases {
    /// Makes the domain's skeleton coarse, which gives the Betti numbers.
    pub fn new(domain: &Arc<Domain>, run: &Run) -> Result<Self> {
        let (hierarchy, (_, b3)) =
            run.both(domain.is_large(), || Hierarchy::new(domain.skeleton(), run), || domain.solid_pieces())?;
        let b0 = domain.complex().n_vertices() - domain.gamma.vertices.count() - hierarchy.forest_size();
        let b2 = domain.euler() + (hierarchy.loops() + b3) as i64 - b0 as i64;
        let betti = [b0, hierarchy.loops(), b2 as usize];
        Ok(Self { domain: Arc::clone(domain), hierarchy, betti, light: OnceLock::new(), plain: OnceLock::new() })
    }

    pub fn torsion(&self) -> impl Iterator<Item = u64> {
        self.hierarchy.torsion()
    }
}
