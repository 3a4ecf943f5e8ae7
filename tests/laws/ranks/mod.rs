//! The laws on several ranks, checked on the assembled results. Threads stand in for the ranks.

mod alone;
mod currents;
mod dealt;
mod failures;
mod ports;
mod services;
