//! What a caller can ask of a basis.

use crate::algebra::chain::{Chains, Edge};
use crate::conductor::{Description, Direction, DirectionKind, Port, warn_of_signs};
use crate::domain::{Domain, Service};
use crate::mesh::Names;
use crate::runtime::error::Result;
use crate::runtime::options::options;
use crate::shrink::{Shrink, Weights};

/// How large the coefficients of cuts and thick cuts may be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Bound {
    /// As the smallest chains have them.
    #[default]
    None,
    /// At most this in absolute value. Where a class does not allow that, its cuts or thick cuts are refused.
    AtMost(u32),
    /// In each cut and thick cut, the least that its class allows.
    Least,
}

crate::runtime::options::agreed!(Bound);

/// A part of a basis that takes time of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Part {
    /// The cuts, and with them their rims.
    Cuts,
    /// The thick cuts, and with them the jumps.
    ThickCuts,
    /// The loops.
    Loops,
}

crate::runtime::options::agreed!(Part);

options! {
    /// Options of [`Tree::basis`](crate::Tree::basis).
    collective BasisOptions {
        /// What a face weighs when cuts are shrunk. The choice of basis does not depend on it.
        weights: Weights<'a>,
        /// The tags of conductors that are meshed beside the tree's regions, or of its sheets. After the caller's own
        /// loops come those round each conductor in turn.
        conductors: &'a [i32],
        /// For each conductor, a vector that its [`Direction`](crate::Direction) is to follow. With zero, or with no
        /// vectors at all, the direction's largest component is positive.
        directions: &'a [[f64; 3]],
        /// Pairs of a further tag and a tag among the conductors. All tags that are joined so make one conductor.
        joined: &'a [[i32; 2]],
        /// Ports of the conductors. The loop round each follows the caller's own loops, so that its thick cut carries 1
        /// through that port and 0 through the others.
        ports: &'a [Port],
        /// Bounds the coefficients of cuts and thick cuts. The choice of basis does not depend on it.
        largest_coefficient: Bound,
        /// For cuts alone: any basis of H₂(Ω,∂Ω), without regard to loops. Only at pinches can there be no other.
        unpaired: bool,
    }
    optional {
        /// How hard to make the basis small. The default is [`Shrink::Local`].
        shrink: Shrink,
        /// The first loops of the basis, such as one round each conductor. Fewer than b₁ are completed.
        loops: &'a Chains<Edge>,
        /// The parts to compute at once; by default all. Another is computed when it is first asked for, which cannot
        /// be cancelled.
        parts: &'a [Part],
    }
}

impl BasisOptions<'_> {
    pub(crate) fn level(&self) -> Shrink {
        self.shrink.unwrap_or(Shrink::Local)
    }

    pub(super) fn description(&self) -> Description<'_> {
        Description { tags: self.conductors, joined: self.joined, directions: self.directions, ports: self.ports }
    }

    /// Fails unless the domain offers what these ask for.
    pub(crate) fn require(&self, domain: &Domain) -> Result<()> {
        let asked = [
            (self.level() == Shrink::Exact, Service::EXACT_SHRINKING),
            (self.largest_coefficient != Bound::None, Service::BOUNDS),
            (self.unpaired, Service::UNPAIRED_CUTS),
        ];
        asked.into_iter().filter(|wish| wish.0).try_for_each(|wish| domain.require(wish.1))
    }

    /// Warns of the conductors whose `directions` fix no sign.
    pub(crate) fn warn_of_signs(&self, names: &Names, directions: &[Direction]) -> Result<()> {
        let conductors = self.conductors.iter().copied().zip(directions.iter().copied());
        warn_of_signs(names, conductors, DirectionKind::advice)
    }

    pub(super) fn chooses_loops(&self) -> bool {
        self.loops.is_some_and(|loops| !loops.is_empty()) || !self.conductors.is_empty()
    }
}
