//! The fields that describe conductors, which the options of a basis and of coils have alike.

use super::pointers::{count, input, optional};
use crate::conductor::Port;
use crate::runtime::error::Result;
use crate::runtime::memory;

pub(super) unsafe fn read_joined<'a>(n_joined: i64, joined: *const i32) -> Result<&'a [[i32; 2]]> {
    unsafe { input(joined.cast(), count(n_joined, "n_joined")?, "joined") }
}

pub(super) unsafe fn read_ports(
    n_ports: i64,
    ports: *const f64,
    conductors: *const i32,
    currents: *const f64,
) -> Result<Vec<Port>> {
    let n = count(n_ports, "n_ports")?;
    let ports: &[[[f64; 3]; 2]] = unsafe { input(ports.cast(), n, "ports") }?;
    let conductors = unsafe { optional(conductors, n, "port_conductors") }?;
    let currents = unsafe { optional(currents, n, "port_currents") }?;
    memory::collect(ports.iter().enumerate().map(|(k, &[point, direction])| Port {
        conductor: conductors.map(|tags| tags[k]),
        current: currents.map_or(1.0, |currents| currents[k]),
        ..Port::new(point, direction)
    }))
}
