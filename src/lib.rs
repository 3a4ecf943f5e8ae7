//! Homological Seifert surfaces, cuts and discrete vector potentials on finite-element meshes.
//!
//! Build a [`Mesh`] from arrays or a Gmsh file, and a [`Tree`] on it. Every service is a method of the tree:
//!
//! | Wanted | Method |
//! |---|---|
//! | A surface for each cycle | [`Tree::surfaces`] |
//! | Cuts, thick cuts, loops and jumps that belong together | [`Tree::basis`] |
//! | A cut of your own as a solver needs it | [`Tree::thicken`], [`Tree::jumps`] |
//! | The source field of a current | [`Tree::source_from_coils`], [`Tree::source_from_density`] |
//! | Circulations with a given curl | [`Tree::vector_potential`], [`Tree::repair_flux`] |
//!
//! Integer results are exact, and fields are right to rounding or to a stated tolerance. All are in the caller's
//! numbering, and the same for any number of threads. Bad input gives an [`Error`] that names the culprit.
//! A result that is doubtful comes with a [`Warning`], which [`with_warnings`] hears.
//!
//! ```
//! use hss::{BasisOptions, Mesh, MeshOptions, Shape, Tree, TreeOptions};
//!
//! // A ring of three prisms.
//! let cells = [0, 1, 2, 3, 4, 5, 3, 4, 5, 6, 7, 8, 6, 7, 8, 0, 1, 2];
//! let mesh = Mesh::new(9, None, &cells, &MeshOptions::new().shape(Shape::Prism))?;
//! let tree = Tree::new(&mesh, &TreeOptions::new())?;
//! assert_eq!(tree.betti(), [1, 1, 0]);
//!
//! // One triangle cuts it, and its loop has three edges.
//! let basis = tree.basis(&BasisOptions::new())?;
//! assert_eq!([basis.cuts()?[0].len(), basis.loops()?[0].len()], [1, 3]);
//! # Ok::<(), hss::Error>(())
//! ```

mod algebra;
mod basis;
mod conductor;
mod domain;
mod ffi;
mod geometry;
mod io;
mod linking;
mod mesh;
mod network;
mod paper;
mod plan;
mod potential;
mod ranks;
mod runtime;
mod seifert;
mod shrink;
mod skeleton;
mod source;
mod surface;
mod team;
mod tree;

pub use algebra::chain::{Cell, Chains, Edge, Face, Term, Vertex};
pub use basis::{Basis, BasisOptions, Bound, Jump, Part};
pub use conductor::{Direction, DirectionKind, Port};
pub use geometry::{Shape, VertexOrder};
pub use io::{Group, MeshFile};
pub use linking::{Curve, linking_matrix, linking_number};
pub use mesh::{Defect, Mesh, MeshOptions};
pub use paper::{Corners, DualTree, Elimination, Subdivision};
pub use potential::{Fit, PotentialOptions, RepairOptions};
pub use ranks::DistributedMesh;
pub use runtime::culprit::Culprit;
pub use runtime::error::{Error, ErrorKind, Reason, Result};
pub use runtime::run::{Progress, Stage};
pub use runtime::warning::{Warning, WarningKind, with_warnings};
pub use seifert::TreeKind;
pub use shrink::{Shrink, Weights};
pub use source::{Coil, CoilOptions, CoilReport, Density, DensityOptions};
pub use surface::{Failures, SolveOptions, SurfaceReport};
pub use team::{Communicator, Parcels, Reduction};
pub use tree::{DistributedBasis, DistributedTree, Tree, TreeOptions};

#[doc(hidden)]
pub use {plan::LaneSet, surface::ReplayPath};

/// For the `hss` command only: not part of the stable interface.
#[doc(hidden)]
pub use io::scan;

/// For the Python package only: not part of the stable interface.
#[doc(hidden)]
pub use runtime::run::replace_default_progress;
