//! Domains that are opened along sheets, glued, hold faces without cells, or are 2D.

mod examples;
mod laws;
mod model;
mod refusals;
mod samples;
