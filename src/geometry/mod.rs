//! The shapes of cells, and vectors in space.

mod polyhedron;
mod shape;
mod solid;
mod vector;
mod vertex_order;

pub(crate) use polyhedron::Polyhedron;
pub use shape::Shape;
pub(crate) use solid::Solid;
pub(crate) use vector::{Point, area_vector, cross, difference, dot, length, mean, scaled, step};
pub use vertex_order::VertexOrder;
