//! Source fields: circulations T on the edges whose curl is a current.

mod cells;
mod circuit;
mod coil;
mod coil_field;
mod density;
mod loss;
mod outside;
mod sample;
mod start;

pub use coil::{Coil, CoilOptions};
pub(crate) use coil::{currents, warn_of_coil_signs};
pub(crate) use coil_field::CoilFields;
pub use density::DensityOptions;
pub(crate) use outside::{Outside, free_fields};
pub use sample::Density;
pub(crate) use sample::Sample;
