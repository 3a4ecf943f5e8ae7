//! Meshes that are spread over ranks, none of which holds the whole.
//!
//! Each rank runs the serial services on its own [part](part), and makes its skeleton coarse. Rank 0 gathers those into
//! the [joint], on which the serial code settles what concerns all: Betti numbers, the classes of a basis, and how the
//! parts' potentials and surfaces fit together. [Turns](turns) then shrink what crosses ranks.

mod basis;
mod body;
mod coils;
mod conductors;
mod copies;
mod cuts;
mod density;
mod directions;
mod fields;
mod joint;
mod lists;
mod mail;
mod mesh;
mod part;
mod pieces;
mod pinch;
mod potential;
mod seams;
mod sections;
mod shared;
mod sharing;
mod surfaces;
mod system;
mod team;
mod tree;
mod turns;

pub use basis::DistributedBasis;
pub use mesh::DistributedMesh;
pub use team::{Communicator, Parcels, Reduction};
pub(crate) use team::{Team, unsupported};
pub use tree::DistributedTree;
