//! The circulations of a source field round the domain's own loops, which its curl does not determine.
//!
//! Each is the current through the loop, and that includes any current outside the domain. By default there is none. So
//! a loop gets the current through its *cone*, the triangles from one apex to its edges, as Ampère's law has it. A loop
//! that ends on Γ or runs through a period is first [closed](closure) in space. A current with terminals is first
//! [closed](wall) on the wall.
//!
//! Where there is no one way to do that, a *freedom* remains: a vector with a whole number for each loop, any multiple
//! of which may be added to the circulations.

mod closure;
mod cone;
mod symmetry;
mod wall;

use crate::algebra::chain::{Chains, Edge};
use crate::algebra::sparse::{self, Pairing, Sparse};
use crate::domain::Domain;
use crate::plan::{Matrix, Smith};
use crate::potential::{PotentialOptions, Potentials, Prescription, largest};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::{Run, lock};
use crate::runtime::warning::{WarningKind, warn};
use closure::Closure;
use std::sync::Mutex;
use wall::Wall;

/// A current below this share of the largest through a face is rounding.
const ROUNDING: f64 = 1e-11;
/// One below this share is not worth a warning.
const NEGLIGIBLE: f64 = 1e-6;

/// Sets the circulations of one call's source fields.
pub(crate) struct Outside<'a> {
    service: &'a Potentials,
    prescription: Prescription<'a>,
    /// The caller's circulations round the first `n_given` loops, field by field.
    given: &'a [f64],
    n_given: usize,
    /// Nothing if no loop is left to the default, or if the domain's place in space decides none.
    closure: Option<Closure<'a>>,
    wall: Wall<'a>,
    doubts: Mutex<Doubts>,
}

/// What the currents so far have made ambiguous.
struct Doubts {
    /// For each component of the wall, whether a current crosses it.
    shells: Vec<bool>,
    /// For each of the closure's forks, whether a current passes between its two ways.
    forks: Vec<bool>,
}

impl<'a> Outside<'a> {
    /// Nothing if the domain has no loops.
    pub fn new(
        service: &'a Potentials,
        n_fields: usize,
        options: &'a PotentialOptions,
        run: &Run,
    ) -> Result<Option<Self>> {
        // The antiperiodic tree settles the circulations of its twofold domain.
        if service.domain().half.is_some() {
            return Ok(None);
        }
        let (given, n_given) = service.checked_circulations(options, n_fields)?.unwrap_or_default();
        if n_given == 0 && service.b1()? == 0 {
            return Ok(None);
        }
        let prescription = match options.loops {
            None if n_given > 0 => service.prescription(None, run)?,
            loops if service.subdomain().is_split() => {
                service.prescription(Some(loops.unwrap_or(&Chains::new())), run)?
            }
            loops => service.full_prescription(loops, run)?,
        };
        Self::with(service, prescription, given, n_given).map(Some)
    }

    fn with(service: &'a Potentials, prescription: Prescription<'a>, given: &'a [f64], n_given: usize) -> Result<Self> {
        let domain = service.domain();
        let closure =
            if n_given < prescription.loops.len() { Closure::new(domain, &prescription.loops)? } else { None };
        let wall = Wall::new(domain)?;
        let n_forks = closure.as_ref().map_or(0, |closure| closure.forks.len());
        let doubts = Mutex::new(Doubts { shells: memory::zeros(wall.shells.len())?, forks: memory::zeros(n_forks)? });
        Ok(Self { service, prescription, given, n_given, closure, wall, doubts })
    }

    /// Sets the circulations of one of the caller's fields, whose curl is `flux` times `unit`.
    pub fn settle(&self, field: usize, flux: &[f64], unit: f64, circulation: &mut [f64]) -> Result<()> {
        let mut wanted = self.by_default(flux)?;
        wanted.iter_mut().for_each(|x| *x *= unit);
        wanted.try_extend((wanted.len()..self.n_given).map(|_| 0.0))?;
        wanted[..self.n_given].copy_from_slice(&self.given[field * self.n_given..][..self.n_given]);
        let noise = if self.n_given == 0 && !wanted.is_empty() { ROUNDING * largest(flux) * unit.abs() } else { 0.0 };
        self.prescription.impose(field, &wanted, noise, circulation)
    }

    /// The default circulation round each loop, for a caller's field of fluxes; or nothing if there is no default.
    fn by_default(&self, flux: &[f64]) -> Result<Vec<f64>> {
        let Some(closure) = &self.closure else { return Ok(Vec::new()) };
        let flux = self.service.inner_flux(flux)?;
        let least = NEGLIGIBLE * largest(&flux);
        let way_back = self.wall.way_back(&flux)?;
        let mut current = memory::collect((0..).zip(flux).filter(|face| face.1 != 0.0))?;
        let through = self.through(closure, &mut current, &way_back)?;

        let mut doubts = lock(&self.doubts);
        let crossed = self.wall.shells.iter().map(|shell| {
            shell.iter().any(|face| {
                current.binary_search_by_key(&face.id(), |own| own.0).is_ok_and(|k| current[k].1.abs() > least)
            })
        });
        doubts.shells.iter_mut().zip(crossed).for_each(|(known, is_crossed)| *known |= is_crossed);
        let between = closure.forks.iter().map(|fork| through.sum(&fork.between).abs() > least);
        doubts.forks.iter_mut().zip(between).for_each(|(known, passes)| *known |= passes);
        Ok(through.loops)
    }

    /// What passes through the cones, of a `current` through faces together with one along the wall. The latter is
    /// given by the circulations of a field on the wall's edges, which is the field's jump to the outside.
    fn through(&self, closure: &Closure, current: &mut Vec<(u32, f64)>, on_wall: &[(u32, f64)]) -> Result<Through> {
        let complex = self.service.domain().complex();
        let own = current.len();
        for &(edge, value) in on_wall {
            current.try_extend(complex.edge_faces()?.row(edge).iter().map(|face| (face.id(), face.apply(value))))?;
        }
        let segments = closure.cones.currents(current)?;
        current.truncate(own);
        let mut through = Through { segments, loops: Vec::new() };
        let jump = |&(edge, k): &(u32, i64)| {
            on_wall.binary_search_by_key(&edge, |own| own.0).map_or(0.0, |at| k as f64 * on_wall[at].1)
        };
        let loops = closure.polygons.iter().zip(&self.prescription.loops);
        through.loops =
            memory::collect(loops.map(|(polygon, round)| through.sum(polygon) - round.iter().map(jump).sum::<f64>()))?;
        Ok(through)
    }

    /// A basis of the freedoms that leave the given circulations as they are.
    fn freedoms(&self, run: &Run) -> Result<Vec<Sparse>> {
        let n_loops = self.service.b1()?;
        let Some(closure) = &self.closure else {
            let mut each_loop = Matrix::identity(n_loops)?.into_rows();
            each_loop.drain(..self.n_given);
            return Ok(each_loop);
        };
        let doubts = lock(&self.doubts);
        let mut all = sparse::copy_all(&closure.freedoms)?;
        for (fork, _) in closure.forks.iter().zip(&doubts.forks).filter(|fork| *fork.1) {
            all.try_push(memory::copied(&fork.freedom)?)?;
        }
        // A way back may wind round each handle of its wall.
        for winding in self.wall.windings(&doubts.shells, run)? {
            run.poll()?;
            let winding = memory::collect(winding.into_iter().map(|(edge, k)| (edge, k as f64)))?;
            let through = self.through(closure, &mut Vec::new(), &winding)?;
            all.try_push(sparse::gather((0..).zip(through.loops.iter().map(|x| x.round() as i64)))?)?;
        }
        let on_loop = Pairing::new(&all)?;
        let fixed = memory::try_collect((0..self.n_given as u32).map(|i| memory::collect(on_loop.at(i))))?;
        let fixed = Smith::new(fixed, all.len())?;
        let combination =
            |&free: &u32| sparse::combine(&fixed.kernel_vector(free)?, |i| all[i as usize].iter().copied());
        let mut left = memory::try_collect(fixed.free.iter().map(combination))?;
        let mut is_independent = Smith::new(sparse::copy_all(&left)?, n_loops)?.independent_rows()?.into_iter();
        left.retain(|_| is_independent.next() == Some(true));
        Ok(left)
    }

    /// Warns if the fields that have been settled have freedoms.
    pub fn warn(&self, run: &Run) -> Result<()> {
        let n_free = self.freedoms(run)?.len();
        let reason = match &self.closure {
            _ if n_free == 0 => return Ok(()),
            None if self.service.subdomain().is_split() => "several ranks have no default for it",
            None => "the mesh does not show where its loops lie in space",
            Some(_) if lock(&self.doubts).shells.contains(&true) => "the way back between the terminals is not known",
            Some(_) => "the field along a period or between parts of gamma is not known",
        };
        let n_loops = self.service.b1()?;
        warn(WarningKind::Circulation, || {
            format!(
                "the source field has an arbitrary circulation round {n_free} of the domain's {n_loops} loops, since \
                 {reason}; its curl is right, but as a part of H it needs loops with their circulations, or the free \
                 fields as unknowns"
            )
        })
    }
}

/// The current through the cone on each segment, and the circulation round each loop that follows.
struct Through {
    segments: Vec<f64>,
    loops: Vec<f64>,
}

impl Through {
    fn sum(&self, polygon: &Sparse) -> f64 {
        polygon.iter().map(|&(segment, k)| k as f64 * self.segments[segment as usize]).sum()
    }
}

/// The fields without curl whose share in the source fields of these currents neither the default nor `loops` fix.
pub(crate) fn free_fields(
    service: &Potentials,
    flux: &[f64],
    loops: Option<&Chains<Edge>>,
    run: &Run,
) -> Result<Chains<Edge>> {
    let domain: &Domain = service.domain();
    service.count_fields(flux)?;
    let outside = Outside::with(service, service.full_prescription(loops, run)?, &[], loops.map_or(0, Chains::len))?;
    for (field, flux) in flux.chunks(domain.mesh.face_count().max(1)).enumerate() {
        outside.by_default(flux).map_err(|error| error.about(domain.names().field(field)))?;
    }
    let field =
        |freedom: &Sparse| sparse::combine(freedom, |i| outside.prescription.thick_cuts[i as usize].iter().copied());
    domain.complex().outer_edge_fields(&memory::try_collect(outside.freedoms(run)?.iter().map(field))?)
}
