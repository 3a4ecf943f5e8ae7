//! How the parts of a mesh that is spread over ranks are matched, sewn and joined.
//!
//! The services work on a [`Subdomain`], which in a single process is the whole domain. On several ranks, each makes
//! the skeleton of its part coarse. Rank 0 gathers those into the [joint], on which it settles what concerns all: Betti
//! numbers, the classes of a basis, and how the parts' potentials and surfaces fit together. [Turns](turns) then shrink
//! what crosses ranks.

mod chains;
mod fit;
mod joint;
mod mesh;
mod pinch;
mod plan;
mod sections;
mod sewing;
mod sharing;
mod subdomain;
mod surfaces;
mod top;
mod turns;

pub(crate) use joint::Joint;
pub use mesh::DistributedMesh;
pub(crate) use subdomain::Subdomain;
pub(crate) use top::Top;
