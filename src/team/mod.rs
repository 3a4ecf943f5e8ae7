//! Sums, minima and agreement over the ranks, and what neighbouring ranks share.
//!
//! Services are written once, against a [`Team`]. A single process is a team of one: its sums are its own numbers, and
//! it shares nothing, so each step here returns at once.

mod copies;
mod lists;
mod mail;
mod pieces;
mod shared;
mod steps;

pub(crate) use copies::Copies;
pub(crate) use lists::Lists;
pub(crate) use mail::{Mail, Writer};
pub(crate) use pieces::Pieces;
pub(crate) use shared::{Shared, Spread};
pub use steps::{Communicator, Parcels, Reduction};
pub(crate) use steps::{Team, common};
