//! Signed indices, sparse integer vectors and graphs. Nothing here knows of meshes.

pub(crate) mod chain;
pub(crate) mod graph;
pub(crate) mod rows;
pub(crate) mod sets;
pub(crate) mod sparse;
