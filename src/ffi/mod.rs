//! The C interface: pointers and statuses over the safe Rust interface. No mathematics lives here.
//!
//! Every exported function is `unsafe` for the same reason, which the header states once: each pointer must be NULL
//! or valid for the length that its comment gives, and each handle must be alive.
#![allow(unsafe_code, non_camel_case_types, clippy::missing_safety_doc)]

mod basis;
mod basis_options;
mod chains;
mod coil;
mod conductors;
mod cuts;
mod density;
mod diagnose;
mod float;
mod groups;
mod handles;
mod linking;
mod lookup;
mod mesh;
mod options;
mod overlap;
mod paper;
mod pointers;
mod potential;
mod progress;
mod ranks;
mod repair;
mod report;
mod status;
mod subdivision;
mod surface;
mod tables;
mod tree;

use std::ffi::c_char;

/// The first part of this header's version.
#[allow(dead_code)]
pub const HSS_VERSION_MAJOR: i32 = 0;
/// The second part of this header's version.
#[allow(dead_code)]
pub const HSS_VERSION_MINOR: i32 = 2;
/// The third part of this header's version.
#[allow(dead_code)]
pub const HSS_VERSION_PATCH: i32 = 0;

/// The version of the linked library, such as "1.2.3". The string lives as long as the library.
#[unsafe(no_mangle)]
pub extern "C" fn hss_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

#[test]
fn the_header_has_the_version_of_the_crate() {
    assert_eq!(format!("{HSS_VERSION_MAJOR}.{HSS_VERSION_MINOR}.{HSS_VERSION_PATCH}"), env!("CARGO_PKG_VERSION"));
}
