//! The shapes of cells, and vectors in space.

mod shape;
mod vector;

pub use shape::Shape;
pub(crate) use vector::{Point, cross, difference, dot, length, step};
