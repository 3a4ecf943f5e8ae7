//! Homological Seifert surfaces, cuts and discrete vector potentials on finite-element meshes.
#![allow(dead_code, unused_imports, unused_macros)]

mod chain;
mod error;
mod io;
mod linking;
mod memory;
mod mesh;

pub use chain::{Cell, Chains, Edge, Face, Term, Vertex};
pub use error::{Error, ErrorKind, Result};
pub use io::{Group, MeshFile};
pub use linking::{Curve, linking_matrix, linking_number};
pub use mesh::Shape;
