//! The passes that find and check the potentials of a few fields, one in each SIMD lane.

use super::Potentials;
use crate::algebra::chain::Signed;
use crate::algebra::rows::Rows;
use crate::mesh::Numbering;
use crate::plan::signed;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;
use crate::runtime::run::Run;
use crate::seifert::System;
use std::mem::MaybeUninit;

/// The fields that share one pass over the plan.
pub(super) const LANES: usize = 4;

pub(super) struct Task<'a> {
    pub service: &'a Potentials,
    checks: &'a Rows<Signed>,
    pub tolerance: f64,
    pub run: &'a Run<'a>,
}

impl<'a> Task<'a> {
    pub fn new(service: &'a Potentials, tolerance: f64, run: &'a Run<'a>) -> Result<Self> {
        let edges = &service.complex().face_edges;
        let position = &service.system.plan.position;
        let checks = memory::cached(&service.checks, || {
            let mut checks = Rows::empty(edges.width().map(|width| width + 1), service.complex().n_cells() + 64)?;
            let zero = (0..).zip(&service.system.zero).filter(|face| *face.1).map(|face| face.0);
            // The symbols come first.
            for face in
                service.system.plan.symbols.iter().copied().chain(zero).chain(service.system.domain.gamma.faces.iter())
            {
                let positions = edges.row(face).iter().map(|edge| Signed::new(position[edge.index()], edge.negative()));
                checks.push(std::iter::once(Signed::new(face, false)).chain(positions))?;
            }
            Ok(checks)
        })?;
        Ok(Self { service, checks, tolerance, run })
    }

    /// [`Self::solve`] for a full set of lanes. Wider instructions round alike, so the result is the same.
    #[allow(unsafe_code)]
    pub fn solve_in_lanes(
        &self,
        first: usize,
        flux: &[f64],
        workspace: &mut [f64],
        out: &mut [MaybeUninit<f64>],
    ) -> Result<()> {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            #[target_feature(enable = "avx2")]
            fn wide(
                task: &Task,
                first: usize,
                flux: &[f64],
                workspace: &mut [f64],
                out: &mut [MaybeUninit<f64>],
            ) -> Result<()> {
                task.solve::<LANES>(first, flux, workspace, out)
            }
            // SAFETY: the processor has the feature.
            return unsafe { wide(self, first, flux, workspace, out) };
        }
        self.solve::<LANES>(first, flux, workspace, out)
    }

    /// Solves `L` fields, of which the first has the number `first`.
    #[inline(always)]
    pub fn solve<const L: usize>(
        &self,
        first: usize,
        flux: &[f64],
        workspace: &mut [f64],
        out: &mut [MaybeUninit<f64>],
    ) -> Result<()> {
        let service = self.service;
        let plan = &self.service.system.plan;
        let n_faces = flux.len() / L;
        let fields = Fields::<L> {
            face_ids: &service.complex().face_ids,
            flux: std::array::from_fn(|lane| &flux[lane * n_faces..][..n_faces]),
        };
        let x = &mut workspace.as_chunks_mut::<L>().0[..plan.positions()];
        self.sweep(&fields, x)?;

        let [largest, worst, poison] = match self.checks.width() {
            Some(4) => fields.survey::<4>(self.checks, x),
            _ => fields.survey::<0>(self.checks, x),
        };
        for lane in 0..L {
            // A cell has at most six faces, so smaller misses also prove that no source is too large.
            if poison[lane] != 0.0 || 6.0 * worst[lane] > self.tolerance * largest[lane] {
                let settled = self.settle(fields.flux[lane], worst[lane], x, lane);
                settled.map_err(|error| error.about(service.field_name(first + lane)))?;
            }
            self.check_partners(fields.flux[lane], x, lane)
                .map_err(|error| error.about(service.field_name(first + lane)))?;
        }
        let more_poison = self.write(x, out);
        if let Some(lane) = (0..L).find(|&lane| poison[lane] + more_poison[lane] != 0.0) {
            let field = service.field_name(first + lane);
            service.inner_flux(fields.flux[lane]).map_err(|error| error.about(&field))?;
            fail!(Overflow, "{field}: the fluxes are so large that a circulation overflows");
        }
        Ok(())
    }

    /// The circulations, by their positions in the plan, for fluxes by inner face. Nothing is checked.
    pub fn inner_potential(&self, flux: &[f64]) -> Result<Vec<[f64; 1]>> {
        let mut x = memory::zeros(self.service.system.plan.positions())?;
        self.sweep(&Fields { face_ids: &Numbering::own(flux.len()), flux: [flux] }, &mut x)?;
        Ok(x)
    }

    /// Sets the circulations from the faces that the plan solves for.
    #[inline(always)]
    fn sweep<const L: usize>(&self, fields: &Fields<L>, x: &mut [[f64; L]]) -> Result<()> {
        let plan = &self.service.system.plan;
        x[plan.free_positions()].fill([0.0; L]);
        for again in [false, true].into_iter().filter(|&again| !again || !self.service.system.core.rows.is_empty()) {
            if again {
                self.settle_symbols(fields, x)?;
            }
            plan.backward(
                x,
                #[inline(always)]
                |face| fields.at(face),
                #[inline(always)]
                |face| fields.prefetch(face),
            );
        }
        Ok(())
    }

    /// Sets the leftover edges so that the next sweep meets the symbols' faces too.
    fn settle_symbols<const L: usize>(&self, fields: &Fields<L>, x: &mut [[f64; L]]) -> Result<()> {
        let System { plan, core, .. } = &*self.service.system;
        let misses = memory::collect(self.checks.iter().take(plan.symbols.len()).map(|check| fields.miss(check, x).1))?;
        for lane in 0..L {
            let values = core.smith.solve_transposed(&mut memory::collect(misses.iter().map(|miss| miss[lane]))?)?;
            for (&edge, value) in core.rows.iter().zip(values) {
                x[plan.position[edge as usize] as usize][lane] = value;
            }
        }
        Ok(())
    }

    /// Writes the circulations in the caller's numbering. Returns sums that are zero unless one is not finite.
    #[inline(always)]
    fn write<const L: usize>(&self, x: &[[f64; L]], mut rest: &mut [MaybeUninit<f64>]) -> [f64; L] {
        let edge_ids = &self.service.complex().edge_ids;
        let position = &self.service.system.plan.position;
        let mut out: [&mut [MaybeUninit<f64>]; L] =
            std::array::from_fn(|_| rest.split_off_mut(..edge_ids.count).unwrap_or_default());
        let mut poison = [0.0; L];
        for edge in 0..edge_ids.count {
            edge_ids.inner(edge as u32 + 32).inspect(|ahead| memory::prefetch(x, position[ahead.index()] as usize));
            let values = edge_ids.inner(edge as u32).map_or([0.0; L], |e| signed(e, x[position[e.index()] as usize]));
            (0..L).for_each(|lane| poison[lane] += 0.0 * values[lane]);
            // Adding zero turns a negative zero into the plain one.
            out.iter_mut().zip(values).for_each(|(field, value)| field[edge] = MaybeUninit::new(value + 0.0));
        }
        poison
    }
}

/// The fields in the lanes.
struct Fields<'a, const L: usize> {
    face_ids: &'a Numbering,
    flux: [&'a [f64]; L],
}

impl<const L: usize> Fields<'_, L> {
    #[inline(always)]
    fn at(&self, face: u32) -> [f64; L] {
        let outer = self.face_ids.outer(face);
        let mut values = [0.0; L];
        (0..L).for_each(|lane| values[lane] = self.flux[lane][outer.index()]);
        signed(outer, values)
    }

    #[inline(always)]
    fn prefetch(&self, face: u32) {
        let outer = self.face_ids.outer(face).index();
        self.flux.iter().for_each(|flux| memory::prefetch(flux, outer));
    }

    /// The flux through the face of a check, and by how much the curl of `x` falls short of it.
    #[inline(always)]
    fn miss(&self, check: &[Signed], x: &[[f64; L]]) -> ([f64; L], [f64; L]) {
        let wanted = self.at(check[0].id());
        let mut miss = wanted;
        for &position in &check[1..] {
            let value = signed(position, x[position.index()]);
            (0..L).for_each(|lane| miss[lane] -= value[lane]);
        }
        (wanted, miss)
    }

    /// Over all checks: the largest flux, the largest miss, and a sum that is zero unless a miss is not finite.
    #[inline(always)]
    fn survey<const W: usize>(&self, checks: &Rows<Signed>, x: &[[f64; L]]) -> [[f64; L]; 3] {
        let [mut largest, mut worst, mut poison] = [[0.0; L]; 3];
        let n = checks.len() as u32;
        let max = |a: f64, b: f64| if a > b { a } else { b };
        for k in 0..n {
            checks.row_of::<W>((k + 16).min(n - 1))[1..].iter().for_each(|ahead| memory::prefetch(x, ahead.index()));
            let (wanted, missed) = self.miss(checks.row_of::<W>(k), x);
            (0..L).for_each(|lane| largest[lane] = max(largest[lane], wanted[lane].abs()));
            (0..L).for_each(|lane| worst[lane] = max(worst[lane], missed[lane].abs()));
            (0..L).for_each(|lane| poison[lane] += 0.0 * missed[lane]);
        }
        [largest, worst, poison]
    }
}
