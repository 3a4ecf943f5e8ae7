//! The oriented cell complex that all algorithms work on, and the map from its inner numbering to the caller's.

mod corners;
mod moved;
mod numbering;
mod pinch;
mod shells;
mod tables;

pub(super) use corners::padded;
pub(super) use moved::MovedCell;
pub(crate) use numbering::Numbering;
pub(crate) use tables::{Complex, Few};
