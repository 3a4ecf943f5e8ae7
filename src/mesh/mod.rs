//! The mesh.

mod shape;

pub use shape::Shape;
