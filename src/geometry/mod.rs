//! The shapes of cells, and vectors in space.

mod bounds;
mod nearby;
mod patch;
mod polyhedron;
mod shape;
mod solid;
mod vector;
mod vertex_order;

pub(crate) use bounds::Bounds;
pub(crate) use nearby::Nearby;
pub(crate) use patch::Patch;
pub(crate) use polyhedron::Polyhedron;
pub use shape::Shape;
pub(crate) use solid::Solid;
pub(crate) use vector::{Point, area_vector, cross, difference, dot, length, mean, scaled, size, step, unit};
pub use vertex_order::VertexOrder;
