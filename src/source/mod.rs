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

pub(crate) use circuit::no_single_current;
pub use coil::{Coil, CoilOptions};
pub(crate) use coil::{check_coils, currents, warn_of_coil_signs};
pub(crate) use coil_field::CoilFields;
pub use density::DensityOptions;
pub(crate) use density::judge_change;
pub(crate) use loss::Winding;
pub(crate) use outside::{Outside, free_fields, warn_of_freedoms};
pub use sample::Density;
pub(crate) use sample::Sample;
