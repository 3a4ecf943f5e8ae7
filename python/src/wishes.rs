//! Generated from src/basis/options.rs with `make header`.
#![allow(clippy::needless_question_mark, clippy::redundant_closure)]

use crate::arrays::{Array, Csr};
use crate::call::{Result, choose};
use hss::BasisOptions;
use pyo3::prelude::*;

/// The options of a basis, as `Tree.basis` passes them.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Wishes {
    weights: Option<crate::tree::Weighing>,
    conductors: Option<Array<i32>>,
    directions: Option<Array<f64>>,
    joined: Option<Array<i32>>,
    ports: Option<Vec<crate::fields::GivenPort>>,
    largest_coefficient: Option<crate::tree::BoundWish>,
    unpaired: Option<bool>,
    shrink: Option<String>,
    loops: Option<Csr>,
    parts: Option<Vec<String>>,
}

impl Wishes {
    /// Runs `body` with these options.
    pub fn with_options<R>(&self, body: impl FnOnce(&BasisOptions) -> Result<R>) -> Result<R> {
        let mut options = BasisOptions::new();
        let weights = self.weights.as_ref().map(|given| Result::Ok(given.weights()?)).transpose()?;
        if let Some(made) = &weights { options = options.weights(*made); }
        let conductors = self.conductors.as_ref().map(|given| Result::Ok(given)).transpose()?;
        if let Some(made) = &conductors { options = options.conductors(made); }
        let directions = self.directions.as_ref().map(|given| Result::Ok(given.rows())).transpose()?;
        if let Some(made) = &directions { options = options.directions(made); }
        let joined = self.joined.as_ref().map(|given| Result::Ok(given.rows())).transpose()?;
        if let Some(made) = &joined { options = options.joined(made); }
        let ports = self.ports.as_ref().map(|given| Result::Ok(crate::fields::ports(given)?)).transpose()?;
        if let Some(made) = &ports { options = options.ports(made); }
        let largest_coefficient = self.largest_coefficient.as_ref().map(|given| Result::Ok(given.bound())).transpose()?;
        if let Some(made) = &largest_coefficient { options = options.largest_coefficient(*made); }
        let unpaired = self.unpaired.as_ref().map(|given| Result::Ok(*given)).transpose()?;
        if let Some(made) = &unpaired { options = options.unpaired(*made); }
        let shrink = self.shrink.as_ref().map(|given| Result::Ok(choose("shrink", given, &[("none", hss::Shrink::None), ("local", hss::Shrink::Local), ("exact", hss::Shrink::Exact)])?)).transpose()?;
        if let Some(made) = &shrink { options = options.shrink(*made); }
        let loops = self.loops.as_ref().map(|given| Result::Ok(crate::arrays::chains(given, hss::Edge)?)).transpose()?;
        if let Some(made) = &loops { options = options.loops(made); }
        let parts = self.parts.as_ref().map(|given| Result::Ok(crate::arrays::collect(given.iter().map(|word| choose("one of parts", word, &[("cuts", hss::Part::Cuts), ("thick_cuts", hss::Part::ThickCuts), ("loops", hss::Part::Loops)])))?)).transpose()?;
        if let Some(made) = &parts { options = options.parts(made); }
        body(&options)
    }
}
