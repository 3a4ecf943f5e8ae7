//! Complexes that are made from another: a glued part of it, one opened along faces, and the tiling of a 2D one.

mod open;
mod part;
mod subset;
mod tiling;

pub(crate) use open::Slit;
pub(crate) use part::{Gluing, Seam};
pub(crate) use tiling::Untiled;
