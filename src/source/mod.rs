//! Source fields: circulations T on the edges whose curl is a current.

mod cells;
mod circuit;
mod coil;
mod coil_field;
mod currents;
mod density;
mod film_loss;
mod films;
mod job;
mod loss;
mod materials;
mod outside;
mod ports;
mod sample;
mod start;

pub(crate) use coil::warn_of_coil_signs;
pub use coil::{Coil, CoilOptions, CoilReport};
pub(crate) use coil_field::CoilFields;
pub(crate) use currents::currents;
pub use density::DensityOptions;
pub(crate) use films::Films;
pub(crate) use outside::{Outside, free_fields};
pub use sample::Density;
pub(crate) use sample::Sample;
