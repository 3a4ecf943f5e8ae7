//! A first guess at the current of a coil, from a network with a resistor on each face.

use crate::algebra::sets::Marks;
use crate::conductor::{Body, OnlyCurrent};
use crate::runtime::error::{Result, error};
use crate::runtime::memory;
use crate::runtime::run::Run;
use crate::team::common;

/// The fluxes of a unit current are multiples of this. Their sums are then exact, and so is its potential.
const QUANTUM: f64 = 1.0 / (1u64 << 46) as f64;
/// The iteration's tolerance if all resistors are equal. `spread` tightens it where they differ.
const TOLERANCE: f64 = 1e-4;

pub(super) fn rounded(x: f64) -> f64 {
    (x / QUANTUM).round_ties_even() * QUANTUM
}

/// The conductance of each face, from the `resistances` of this rank's cells.
pub(super) fn conductances(body: &Body, walls: &Marks, resistances: &[f64]) -> Result<Vec<f64>> {
    let mut conductances = memory::copied(resistances)?;
    body.shared_faces.on(body.team()).add_shared(&mut conductances, false)?;
    (0..).zip(&mut conductances).for_each(|(face, x)| *x = if walls.has(face) { 0.0 } else { x.recip() });
    Ok(conductances)
}

/// A unit current through the section of a body, spread over its faces. It has no sources: exactly none if the
/// current has a path, and else none but rounding.
pub(super) fn spread(
    body: &Body,
    walls: &Marks,
    current: &OnlyCurrent,
    conductances: &[f64],
    run: &Run,
) -> Result<Vec<f64>> {
    // The smallest faces hardly count in the loss, so on a graded mesh their density needs a smaller error.
    let conducting = || conductances.iter().copied().filter(|&g| g > 0.0);
    let grading = conducting().fold(f64::MAX, f64::min) / conducting().fold(0.0, f64::max);
    let Some(mut flux) = body.drive(&current.section, conductances, TOLERANCE * grading.sqrt(), run)? else {
        return Err(common(error!(Argument, "no current can flow in it: its cells are flat, or meet only in a pinch")));
    };

    let scale = body.through(&current.section, &flux)?.recip();
    flux.iter_mut().for_each(|x| *x *= scale);
    let Some(path) = &current.path else { return Ok(flux) };

    // The iteration and the rounding leave small sources. From the leaves of a spanning forest inwards, each cell hands
    // its source on to its parent. That changes the current through the section a little, which a multiple of the
    // path then brings back to 1.
    flux.iter_mut().for_each(|x| *x = rounded(*x));
    let graph = body.graph.view();
    for (entry, cell) in graph.forest(|face| !walls.has(face))?.steps().rev() {
        let source: f64 = graph.stars.row(cell).iter().map(|face| face.apply(flux[face.index()])).sum();
        flux[entry.index()] += entry.apply(source);
    }
    let missing = 1.0 - body.through(&current.section, &flux)?;
    path.iter().for_each(|&(face, k)| flux[face as usize] += k as f64 * missing);
    Ok(flux)
}
