//! Source fields: circulations T on the edges whose curl is a current.

mod cells;
mod circuit;
mod coil;
mod coil_field;
mod loss;

pub(crate) use coil::currents;
pub use coil::{Coil, CoilOptions};
pub(crate) use coil_field::CoilFields;
