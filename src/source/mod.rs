//! Source fields: circulations T on the edges whose curl is a current.

mod cells;
mod circuit;
mod coil;
mod coil_field;
mod density;
mod loss;
mod sample;

pub(crate) use coil::currents;
pub use coil::{Coil, CoilOptions};
pub(crate) use coil_field::CoilFields;
pub use density::DensityOptions;
pub use sample::Density;
pub(crate) use sample::Sample;
