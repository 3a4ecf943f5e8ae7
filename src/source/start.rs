//! A first guess at the current of a coil, from a network with a resistor on each face.

use crate::algebra::sets::Marks;
use crate::algebra::sparse::Sparse;
use crate::conductor::Body;
use crate::network;
use crate::runtime::error::Result;
use crate::runtime::memory;
use crate::runtime::run::Run;

/// The fluxes of a unit current are multiples of this. Their sums are then exact, and so is its potential.
const QUANTUM: f64 = 1.0 / (1u64 << 46) as f64;
/// For a network of equal resistors.
const TOLERANCE: f64 = 1e-4;

pub(super) fn rounded(x: f64) -> f64 {
    (x / QUANTUM).round_ties_even() * QUANTUM
}

/// Spreads the unit current along `path` over the body. The result has exactly no sources, and exactly one unit through
/// the `section`.
pub(super) fn spread(
    body: &Body,
    walls: &Marks,
    [path, section]: &[Sparse; 2],
    resistances: &[f64],
    run: &Run,
) -> Result<Vec<f64>> {
    let graph = body.graph.view();
    let total = |flux: &[f64]| section.iter().map(|&(face, k)| k as f64 * flux[face as usize]).sum::<f64>();
    let conductances =
        memory::collect((0..).zip(resistances).map(|(k, r)| if walls.has(k) { 0.0 } else { r.recip() }))?;
    let mut flux = memory::zeros::<f64>(conductances.len())?;
    section.iter().for_each(|&(face, k)| flux[face as usize] += k as f64 * conductances[face as usize]);
    // The smallest faces hardly count in the loss, so on a graded mesh their density needs a smaller error.
    let conducting = || conductances.iter().copied().filter(|&g| g > 0.0);
    let grading = conducting().fold(f64::MAX, f64::min) / conducting().fold(0.0, f64::max);
    network::balance(graph, &conductances, &mut flux, TOLERANCE * grading.sqrt(), run)?;

    let scale = total(&flux).recip();
    flux.iter_mut().for_each(|x| *x = rounded(*x * scale));
    // What sources are left drain along a forest, and what then lacks of the total takes the path.
    for (entry, cell) in graph.forest(|face| !walls.has(face))?.steps().rev() {
        let source: f64 = graph.stars.row(cell).iter().map(|face| face.apply(flux[face.index()])).sum();
        flux[entry.index()] += entry.apply(source);
    }
    let lack = 1.0 - total(&flux);
    path.iter().for_each(|&(face, k)| flux[face as usize] += k as f64 * lack);
    Ok(flux)
}
