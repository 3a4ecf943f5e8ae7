//! What every call needs, whatever it computes: errors, allocation that can fail, threads and options.

pub(crate) mod cores;
pub(crate) mod counted;
pub(crate) mod culprit;
pub(crate) mod error;
mod hints;
mod map;
pub(crate) mod memory;
pub(crate) mod options;
pub(crate) mod panics;
pub(crate) mod run;
pub(crate) mod threads;
pub(crate) mod warning;
