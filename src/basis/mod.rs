//! Bases: cuts, thick cuts and loops that belong together.
//!
//! The thick cuts come first, with their loops, since they exist on every domain and their graph is the smaller one.
//! The cuts are their images on the faces. So one choice of basis serves all three.

mod bound;
mod cavities;
mod choice;
mod classes;
mod cuts;
mod duals;
mod handle;
mod jumps;
mod odd;
mod options;
mod pinches;
mod thicken;

pub(crate) use duals::Duals;
pub use handle::Basis;
pub use jumps::Jump;
pub(crate) use odd::OddBasis;
pub use options::{BasisOptions, Bound, Part};
pub(crate) use thicken::{jumps_of_cuts, thicken};

use crate::ranks::{Joint, Subdomain, Top};
use crate::runtime::counted::Counted;
use crate::runtime::error::Result;
use crate::runtime::run::Run;
use crate::skeleton::Frame;
use std::sync::OnceLock;

/// What all bases of a domain share. Each part is made on first use.
pub(crate) struct Bases {
    pub subdomain: Subdomain,
    top: OnceLock<Counted<Top>>,
    betti: OnceLock<[usize; 3]>,
    /// The small basis for default options, and the one without shrinking.
    light: OnceLock<Counted<Frame>>,
    plain: OnceLock<Counted<Frame>>,
}

impl Bases {
    pub fn new(subdomain: Subdomain) -> Self {
        Self { subdomain, top: OnceLock::new(), betti: OnceLock::new(), light: OnceLock::new(), plain: OnceLock::new() }
    }

    /// The coarser forms of the domain's skeleton.
    pub fn top(&self, run: &Run) -> Result<&Counted<Top>> {
        self.subdomain.team().cached(&self.top, || Top::new(&self.subdomain, run).and_then(Counted::new))
    }

    /// The joint of the ranks' coarse skeletons. A single process has none, and returns without building its `Top`.
    pub fn joint(&self, run: &Run) -> Result<Option<&Joint>> {
        if self.subdomain.is_split() { Ok(self.top(run)?.joint.as_ref()) } else { Ok(None) }
    }

    /// The skeleton gives b₀ and b₁, and Euler's number then b₂.
    pub fn betti(&self, run: &Run) -> Result<[usize; 3]> {
        let part = &self.subdomain;
        let count = || {
            let (top, (_, b3)) = run.both(part.is_large(), || self.top(run), || part.solid_pieces())?;
            let [euler] = part.team().sum([part.euler()])?;
            Ok([top.pieces, top.loops, (euler + (top.loops + b3) as i64 - top.pieces as i64) as usize])
        };
        part.team().cached(&self.betti, count).copied()
    }
}
