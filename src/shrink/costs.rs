//! What each arc weighs.

use crate::algebra::sets::Marks;
use crate::domain::Domain;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;

/// What a face weighs. A chain weighs the sum of |coefficient| × weight. For the cut paths of a 2D domain, read edge
/// for face and length for area.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub enum Weights<'a> {
    /// Every face weighs 1.
    #[default]
    Unit,
    /// A face weighs its area. The mesh must have coordinates.
    Area,
    /// One finite figure for each face, none negative.
    Given(&'a [f64]),
}

impl crate::runtime::options::Agreed for Weights<'_> {}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Cost {
    /// The arc is not part of the problem: a chain never has it, and may end there.
    Absent,
    /// The arc's coefficient must not change.
    Frozen,
    Weight(f64),
}

pub(crate) trait Costs: Sync {
    fn cost(&self, arc: u32) -> Cost;

    /// True if every weight is a whole number below 2³².
    fn is_whole(&self) -> bool;

    /// The largest absolute value that a coefficient may take.
    fn bound(&self) -> i64 {
        i64::MAX
    }

    fn weigh(&self, chain: &[(u32, i64)]) -> f64 {
        let weight = |arc| if let Cost::Weight(weight) = self.cost(arc) { weight } else { 0.0 };
        chain.iter().map(|&(arc, value)| weight(arc) * value.abs() as f64).sum()
    }
}

/// Each arc weighs 1, apart from the marked ones, which are absent.
pub(crate) struct UnitCosts<'a>(pub &'a Marks);

impl Costs for UnitCosts<'_> {
    fn cost(&self, arc: u32) -> Cost {
        if self.0.has(arc) { Cost::Absent } else { Cost::Weight(1.0) }
    }

    fn is_whole(&self) -> bool {
        true
    }
}

/// Each arc weighs the number of finer arcs that it stands for.
pub(crate) struct Counts<'a>(pub &'a [u32]);

impl Costs for Counts<'_> {
    fn cost(&self, arc: u32) -> Cost {
        Cost::Weight(self.0[arc as usize].into())
    }

    fn is_whole(&self) -> bool {
        true
    }
}

/// Other costs, except that some arcs are free.
pub(super) struct Waived<'a> {
    pub costs: &'a dyn Costs,
    pub free: &'a Marks,
}

impl Costs for Waived<'_> {
    fn cost(&self, arc: u32) -> Cost {
        match self.costs.cost(arc) {
            Cost::Weight(_) if self.free.has(arc) => Cost::Weight(0.0),
            cost => cost,
        }
    }

    fn is_whole(&self) -> bool {
        self.costs.is_whole()
    }
}

/// Other costs, with a bound on the coefficients and with arcs to keep off.
pub(crate) struct Limited<'a> {
    pub costs: &'a dyn Costs,
    pub bound: i64,
    /// Ascending.
    pub avoided: &'a [u32],
}

impl Costs for Limited<'_> {
    fn cost(&self, arc: u32) -> Cost {
        /// The extra weight of an avoided arc. It is far more than a detour round the arc weighs.
        const PENALTY: f64 = 1024.0;
        match self.costs.cost(arc) {
            Cost::Weight(weight) if self.avoided.binary_search(&arc).is_ok() => Cost::Weight(weight + PENALTY),
            cost => cost,
        }
    }

    fn is_whole(&self) -> bool {
        self.costs.is_whole()
    }

    fn bound(&self) -> i64 {
        self.bound
    }
}

pub(crate) struct FaceCosts<'a> {
    domain: &'a Domain,
    /// From [`inner_weights`].
    weights: &'a [f64],
    /// What the boundary faces outside and inside Γ cost, if not their weight.
    on_wall: Option<Cost>,
    on_gamma: Cost,
}

impl<'a> FaceCosts<'a> {
    /// A surface keeps its boundary outside Γ.
    pub fn for_surfaces(domain: &'a Domain, weights: &'a [f64], internal: bool) -> Self {
        Self { domain, weights, on_wall: internal.then_some(Cost::Frozen), on_gamma: Cost::Absent }
    }

    /// A cut's rim slides along the boundary outside Γ.
    pub fn for_cuts(domain: &'a Domain, weights: &'a [f64]) -> Self {
        Self { domain, weights, on_wall: Some(Cost::Absent), on_gamma: Cost::Frozen }
    }
}

impl Costs for FaceCosts<'_> {
    #[inline]
    fn cost(&self, face: u32) -> Cost {
        let weight = Cost::Weight(self.weights.get(face as usize).copied().unwrap_or(1.0));
        match self.domain.complex().is_boundary(face) {
            false => weight,
            true if self.domain.gamma.faces.has(face) => self.on_gamma,
            true => self.on_wall.unwrap_or(weight),
        }
    }

    fn is_whole(&self) -> bool {
        self.weights.is_empty()
    }
}

/// The weight of each inner face, scaled to at most 2; nothing if all are 1.
pub(crate) fn inner_weights(domain: &Domain, weights: Weights) -> Result<Vec<f64>> {
    let complex = domain.complex();
    let faces = 0..domain.complex().n_faces() as u32;
    let mut inner = match weights {
        Weights::Unit => return Ok(Vec::new()),
        Weights::Area => {
            let xyz = domain.mesh.needed_coordinates("weighing faces by area")?;
            memory::collect(faces.map(|face| complex.area(face, xyz)))?
        }
        Weights::Given(given) => {
            let (dimension, what) = if complex.is_tiling() { (1, "edges") } else { (2, "faces") };
            let count = complex.face_ids.count - domain.copies(dimension);
            if given.len() != count {
                fail!(Argument, "there are {} weights for {count} {what}", given.len());
            }
            memory::collect(
                faces.map(|face| given[domain.given(dimension, complex.face_ids.outer(face).id()) as usize]),
            )?
        }
    };
    if let Some(face) = inner.iter().position(|weight| !(weight.is_finite() && *weight >= 0.0)) {
        fail!(Argument, "the weight of {} is {}", complex.face_name(face as u32), inner[face]);
    }
    let unit = crate::algebra::sparse::power_of_two(inner.iter().copied().fold(0.0, f64::max));
    inner.iter_mut().for_each(|weight| *weight /= unit);
    Ok(inner)
}
