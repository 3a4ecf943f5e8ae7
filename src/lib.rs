//! Homological Seifert surfaces, cuts and discrete vector potentials on finite-element meshes.

mod basis;
mod chain;
mod error;
mod ffi;
mod graph;
mod io;
mod linking;
mod memory;
mod mesh;
mod options;
mod paper;
mod plan;
mod potential;
mod rows;
mod run;
mod sets;
mod shrink;
mod sparse;
mod surface;
mod threads;
mod tree;

pub use basis::{BasisOptions, Jump};
pub use chain::{Cell, Chains, Edge, Face, Term, Vertex};
pub use error::{Error, ErrorKind, Result};
pub use io::{Group, MeshFile};
pub use linking::{Curve, linking_matrix, linking_number};
pub use mesh::{Defect, Mesh, MeshOptions, Shape, VertexOrder};
pub use paper::{Corners, DualTree, Elimination, Subdivision};
pub use potential::{PotentialOptions, RepairOptions};
pub use run::{Progress, Stage};
pub use shrink::{Shrink, Weights};
pub use surface::{Failures, SolveOptions, SurfaceReport};
pub use tree::{Tree, TreeKind, TreeOptions};

#[doc(hidden)]
pub use {plan::LaneSet, surface::ReplayPath};

/// For the `hss` command only: not part of the stable interface.
#[doc(hidden)]
pub use io::scan;
