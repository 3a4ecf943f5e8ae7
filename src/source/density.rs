//! The current without sources that is nearest to a sampled density.

use super::sample::Sample;
use crate::algebra::chain::{Cell, Chains, Edge, NONE};
use crate::algebra::sets::Sets;
use crate::algebra::sparse;
use crate::domain::Domain;
use crate::potential::{PotentialOptions, Potentials, largest};
use crate::runtime::culprit::gamma;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;
use crate::runtime::options::options;
use crate::runtime::run::Run;

options! {
    /// Options of [`Tree::source_from_density`](crate::Tree::source_from_density). With neither cells nor regions, the density is read in the whole domain.
    DensityOptions {
        /// Cells in which the density is read. It is zero in the others.
        cells: &'a [Cell],
        /// The tags of further such cells.
        regions: &'a [i32],
    }
    optional {
        /// The largest relative change that the repair may make in any one conductor. The default is 0.5, and 1 accepts all.
        largest_change: f64,
        /// The sum of T wanted round each loop of the domain, which is all current through it, inside the domain and
        /// outside: one value per loop for each field. By default no current flows outside.
        circulations: &'a [f64],
        /// The loops for `circulations`, as in [`PotentialOptions::loops`]. Any others keep the default.
        loops: &'a Chains<Edge>,
    }
}

impl DensityOptions<'_> {
    /// The options of the last step, from the current to its potential.
    pub(crate) fn last_step(&self) -> PotentialOptions<'_> {
        PotentialOptions { circulations: self.circulations, loops: self.loops, ..PotentialOptions::new() }
    }
}

const DEFAULT_LARGEST_CHANGE: f64 = 0.5;
/// A conductor with less than this share of the whole field's norm may be lost.
const NEGLIGIBLE: f64 = 1e-3;

impl DensityOptions<'_> {
    pub(crate) fn checked_largest_change(&self) -> Result<f64> {
        let most = self.largest_change.unwrap_or(DEFAULT_LARGEST_CHANGE);
        if most.is_nan() || most < 0.0 {
            fail!(Argument, "the largest change is {most}, and must be a positive number");
        }
        Ok(most)
    }
}

impl Sample {
    /// The repaired fluxes by inner face, and their relative change. A conductor is a connected set of cells that carry
    /// current. Each is judged by itself, so that a large one cannot hide the loss of a small one.
    pub fn repaired(&self, domain: &Domain, service: &Potentials, most: f64, run: &Run) -> Result<(Vec<f64>, f64)> {
        let (complex, given, areas) = (domain.complex(), &self.flux, service.areas()?);
        let conducts = |face: u32| {
            let side = |cell: u32| self.carries.get(cell as usize).copied().unwrap_or(given[face as usize] != 0.0);
            complex.face_cells[face as usize].into_iter().all(side) && !domain.insulation.has(face)
        };
        let repaired = service.nearest(given, |face| if conducts(face) { areas[face as usize] } else { 0.0 }, run)?;

        // A face of a 2D mesh is its own cell.
        let cells_at =
            |face: usize| if domain.mesh.dimension() == 2 { [face as u32, NONE] } else { complex.face_cells[face] };
        let carriers =
            |face: usize| cells_at(face).into_iter().filter(|&cell| cell != NONE && self.carries[cell as usize]);
        let mut pieces = Sets::new(self.carries.len())?;
        let inner = (0..).zip(&complex.face_cells).filter(|(face, cells)| !cells.contains(&NONE) && conducts(*face));
        inner.for_each(|(_, &[back, front])| _ = pieces.join(back, front));
        let piece =
            memory::collect((0..complex.n_faces()).map(|face| carriers(face).next().map_or(NONE, |c| pieces.find(c))))?;

        // The squared norms of the change and of the given field. A face stands for its share of each carrying cell.
        let unit = sparse::power_of_two(largest(given));
        let squares = |face: usize| {
            let weight = carriers(face).count() as f64 / areas[face];
            [repaired[face] - given[face], given[face]].map(|x| (x / unit).powi(2) * weight)
        };
        let mut norms = memory::filled(self.carries.len(), [0.0; 2])?;
        for (face, &piece) in piece.iter().enumerate().filter(|face| *face.1 != NONE) {
            let (sum, more) = (&mut norms[piece as usize], squares(face));
            *sum = [sum[0] + more[0], sum[1] + more[1]];
        }
        let (change, spoilt) = judge_change(&norms, most);
        let Some((worst, refusal)) = spoilt.map(|(worst, refusal)| (worst as u32, refusal)) else {
            return Ok((repaired, change));
        };

        let own = memory::collect(given.iter().zip(&piece).map(|(&x, &piece)| if piece == worst { x } else { 0.0 }))?;
        let faces = (0..own.len()).filter(|&face| piece[face] == worst);
        let face = faces.max_by(|&a, &b| squares(a)[0].total_cmp(&squares(b)[0])).unwrap_or_default() as u32;
        let place = match lost_in_gamma(domain, &own) {
            Some(place) => Some(place),
            None => service.open_current(&own, run)?,
        };
        let place = place.or(service.net_current(given, 1.0, run)?).unwrap_or_else(|| {
            let face = complex.face_name(face);
            format!("it has sources or leaves its cells, most of all at {face}, or the mesh is too coarse for it")
        });
        fail!(NotSolenoidal, "{refusal}: {place}");
    }
}

/// From each conductor's squared norms of the change and of the given field: the relative change of all, and the worst
/// conductor that changes by more than `most`, with the start of its refusal.
pub(crate) fn judge_change(norms: &[[f64; 2]], most: f64) -> (f64, Option<(usize, String)>) {
    let all = norms.iter().fold([0.0; 2], |sum, more| [sum[0] + more[0], sum[1] + more[1]]);
    let change = |[change, size]: [f64; 2]| if size > 0.0 { f64::sqrt(change / size).min(1.0) } else { 0.0 };
    let spoilt = (0..).zip(norms).filter(|(_, norms)| change(**norms) > most && norms[1] > NEGLIGIBLE.powi(2) * all[1]);
    let refusal = |(worst, &norms): (usize, &[f64; 2])| {
        let [needed, allowed] = [change(norms), most].map(|share| 100.0 * share);
        (
            worst,
            format!("the density would have to change by {needed:.0} %, where largest_change allows {allowed:.0} %"),
        )
    };
    (change(all), spoilt.max_by(|a, b| a.1[0].total_cmp(&b.1[0])).map(refusal))
}

/// Says how much current enters Γ, if that is not small beside what a face carries.
fn lost_in_gamma(domain: &Domain, flux: &[f64]) -> Option<String> {
    let complex = domain.complex();
    let faces = complex.boundary_faces().filter(|face| domain.gamma.faces.has(face.id()));
    let outflows = faces.map(|face| (face.id(), face.apply(flux[face.index()])));
    let [out, back] = [1.0, -1.0].map(|sign| outflows.clone().map(|(_, x)| f64::max(sign * x, 0.0)).sum::<f64>());
    let (face, _) =
        outflows.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())).filter(|_| out.max(back) >= 0.5 * largest(flux))?;
    let (current, face) = (out.max(back), complex.face_name(face));
    Some(format!("a current of {current:.3e} crosses {}, as at {face}, where a source field has no curl", gamma()))
}
