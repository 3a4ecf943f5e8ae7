//! The laws that results obey, checked on seeded random meshes by code that the library does not use.

#[path = "../common/mod.rs"]
mod common;

mod bases;
mod bounds;
mod cell_fields;
mod coil_refusals;
mod coils;
mod conductors;
mod culprits;
mod densities;
mod directions;
mod domains;
mod handle;
mod ports;
mod potentials;
mod ranks;
mod relative;
mod repairs;
mod samples;
mod shrinking;
mod surfaces;
mod walls;
mod world;
