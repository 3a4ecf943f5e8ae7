//! The current without sources that is nearest to a sampled density.

use super::sample::Sample;
use crate::algebra::chain::{Cell, Chains, Edge, NONE};
use crate::algebra::sets::Labels;
use crate::algebra::sparse;
use crate::domain::Domain;
use crate::potential::{PotentialOptions, Potentials, largest};
use crate::runtime::culprit::gamma;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;
use crate::runtime::options::options;
use crate::runtime::run::Run;
use crate::team::Pieces;

options! {
    /// Options of [`Tree::source_from_density`](crate::Tree::source_from_density). With neither cells nor regions, the
    /// density is read in the whole domain.
    collective DensityOptions {
        /// Cells in which the density is read. It is zero in the others.
        cells: &'a [Cell],
        /// The tags of further such cells.
        regions: &'a [i32],
    }
    optional {
        /// The largest relative change that the repair may make in any one conductor. The default is 0.5, and 1 accepts
        /// all.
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
    pub fn repaired(&self, service: &Potentials, most: f64, run: &Run) -> Result<(Vec<f64>, f64)> {
        let part = service.subdomain();
        let domain = &part.domain;
        let complex = domain.complex();
        let given = &self.flux;
        let areas = service.areas()?;
        let conducts = |face: u32| {
            let side = |cell: u32| self.carries.get(cell as usize).copied().unwrap_or(given[face as usize] != 0.0);
            match part.faces.has(face) {
                true => sparse::at(&self.shared_sides, face) == 2,
                false => complex.face_cells[face as usize].into_iter().all(side) && !domain.insulation.has(face),
            }
        };
        let repaired = service.nearest(given, |face| if conducts(face) { areas[face as usize] } else { 0.0 }, run)?;

        let joints = (0..).zip(&complex.face_cells).filter(|face| conducts(face.0)).map(|face| *face.1);
        let labels = Labels::new(self.carries.len(), |cell| self.carries[cell as usize], joints)?;
        let pieces = Pieces::new(part.team(), &part.faces.lists, labels.count, |face| {
            labels.of[complex.cell_of(face) as usize]
        })?;
        let carriers = |face: usize| {
            domain.cells_at(face as u32).into_iter().filter(|&cell| cell != NONE && self.carries[cell as usize])
        };
        let piece = |face: usize| carriers(face).next().map(|cell| pieces.of(labels.of[cell as usize]));

        // The squared norms of the change and of the given field. A face stands for its share of each carrying cell.
        let unit = sparse::power_of_two(part.team().largest(largest(given))?);
        let squares = |face: usize| {
            let weight = carriers(face).count() as f64 / areas[face];
            [repaired[face] - given[face], given[face]].map(|x| (x / unit).powi(2) * weight)
        };
        let mut norms = memory::filled(pieces.count, [0.0; 2])?;
        for (face, piece) in (0..given.len()).filter_map(|face| Some((face, piece(face)?))) {
            norms[piece].iter_mut().zip(squares(face)).for_each(|(sum, more)| *sum += more);
        }
        part.team().sum_reals(norms.as_flattened_mut())?;
        let (change, spoilt) = judge_change(&norms, most);
        let Some((worst, refusal)) = spoilt else { return Ok((repaired, change)) };

        let faces = (0..given.len()).filter(|&face| piece(face) == Some(worst));
        let face = faces.max_by(|&a, &b| squares(a)[0].total_cmp(&squares(b)[0]));
        part.team().leave_to_largest(face.map_or(-1.0, |face| squares(face)[0]))?;
        let own =
            memory::collect((0..given.len()).map(|face| if piece(face) == Some(worst) { given[face] } else { 0.0 }))?;
        let cause = cause(service, &own, given, run)?.unwrap_or_else(|| {
            let face = complex.face_name(face.unwrap_or_default() as u32);
            format!("it has sources or leaves its cells, most of all at {face}, or the mesh is too coarse for it")
        });
        fail!(NotSolenoidal, "{refusal}: {cause}");
    }
}

/// Says where one conductor's `own` current goes, or `all` current, if there is a plain answer. That takes a view of
/// the whole domain.
fn cause(service: &Potentials, own: &[f64], all: &[f64], run: &Run) -> Result<Option<String>> {
    if service.subdomain().is_split() {
        return Ok(None);
    }
    let place = match lost_in_gamma(service.domain(), own) {
        Some(place) => Some(place),
        None => service.open_current(own, run)?,
    };
    Ok(place.or(service.net_current(all, 1.0, run)?))
}

/// From each conductor's squared norms of the change and of the given field: the relative change of all, and the worst
/// conductor that changes by more than `most`, with the start of its refusal.
fn judge_change(norms: &[[f64; 2]], most: f64) -> (f64, Option<(usize, String)>) {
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
    let current = out.max(back);
    let face = complex.face_name(face);
    Some(format!("a current of {current:.3e} crosses {}, as at {face}, where a source field has no curl", gamma()))
}
