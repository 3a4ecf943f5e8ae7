//! Bases: cuts, thick cuts and loops that belong together.
//!
//! The thick cuts come first, with their loops, since they exist on every domain and their graph is the smaller one.
//! The cuts are their images on the faces. So one choice of basis serves all three.

mod bound;
mod cavities;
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
pub(crate) use {choice::refusal, jumps::of_thick_cuts, thin::thin_through};

use crate::domain::Domain;
use crate::runtime::counted::Counted;
use crate::runtime::error::Result;
use crate::runtime::memory;
use crate::runtime::run::Run;
use crate::skeleton::{Frame, Hierarchy};
use std::sync::OnceLock;

/// What all bases of a domain share. Each part is made on first use.
pub(crate) struct Bases {
    domain: Counted<Domain>,
    hierarchy: OnceLock<Counted<Hierarchy>>,
    betti: OnceLock<[usize; 3]>,
    /// The small basis for default options, and the one without shrinking.
    light: OnceLock<Counted<Frame>>,
    plain: OnceLock<Counted<Frame>>,
}

impl Bases {
    pub fn new(domain: &Counted<Domain>) -> Self {
        let (hierarchy, betti, light, plain) = Default::default();
        Self { domain: Counted::clone(domain), hierarchy, betti, light, plain }
    }

    /// The coarser forms of the domain's skeleton.
    pub fn hierarchy(&self, run: &Run) -> Result<&Counted<Hierarchy>> {
        memory::cached(&self.hierarchy, || Hierarchy::new(self.domain.skeleton(), run).and_then(Counted::new))
    }

    /// The skeleton gives b₀ and b₁, and Euler's number then b₂.
    pub fn betti(&self, run: &Run) -> Result<[usize; 3]> {
        let count = || {
            let domain = &self.domain;
            let (hierarchy, (_, b3)) = run.both(domain.is_large(), || self.hierarchy(run), || domain.solid_pieces())?;
            let b0 = domain.complex().n_vertices() - domain.gamma.vertices.count() - hierarchy.forest_size();
            Ok([b0, hierarchy.loops(), (domain.euler() + (hierarchy.loops() + b3) as i64 - b0 as i64) as usize])
        };
        memory::cached(&self.betti, count).copied()
    }
}
