//! Discrete vector potentials: circulations a on the edges with curl a = b, for fluxes b through the faces.
//!
//! The transposed plan sets a from the faces that are not zeroed, with a = 0 on the gauge forest and on Γ.
//! The other faces then agree exactly if b has no sources, which is checked on every face.

mod circulation;
mod repair;
mod sources;

pub use repair::RepairOptions;

use crate::chain::{Chains, Edge};
use crate::error::{Result, fail};
use crate::memory;
use crate::options::options;
use crate::plan::signed;
use crate::run::Stage;
use crate::tree::Tree;
use circulation::Prescription;

options! {
    /// Options of [`Tree::vector_potential`].
    PotentialOptions {}
    optional {
        /// The largest source that a cell may have, relative to the field's largest flux. The default is 1e-10.
        tolerance: f64,
        /// The circulation wanted round each loop: one value per loop for each field, one field after the other.
        circulations: &'a [f64],
        /// The loops for `circulations`, if they are not those of [`Tree::loops`] with default options. They
        /// must be part of a basis.
        loops: &'a Chains<Edge>,
    }
}

const DEFAULT_TOLERANCE: f64 = 1e-10;

/// The fields that share one pass over the plan.
const LANES: usize = 4;

impl Tree {
    /// Writes for each field in `flux`, of one value per face, a field of one circulation per edge whose curl it is.
    /// The circulations vanish on [`Self::gauge_edges`], on Γ and outside the tree's regions, where fluxes
    /// are not read. After a failure they are undefined.
    pub fn vector_potential(&self, flux: &[f64], options: &PotentialOptions, circulation: &mut [f64]) -> Result<()> {
        let (n_faces, n_edges) = (self.mesh().face_count(), self.mesh().edge_count());
        let n_fields = self.count_fields(flux)?;
        if circulation.len() != n_fields * n_edges {
            fail!(
                Argument,
                "there is room for {} circulations, not for {n_fields} fields of {n_edges}",
                circulation.len()
            );
        }
        let tolerance = options.tolerance.unwrap_or(DEFAULT_TOLERANCE);
        if !(tolerance >= 0.0 && tolerance.is_finite()) {
            fail!(Argument, "the tolerance {tolerance} is negative or not finite");
        }
        if n_fields == 0 {
            return Ok(());
        }
        let run = self.run(options.threads, options.progress);
        let prescription = Prescription::new(self, n_fields, options)?;
        let task = Task { tree: self, tolerance, prescription: prescription.as_ref() };
        let width = if n_fields > 2 * run.threads && crate::shrink::tune("PL", 4.0) > 1.0 { LANES } else { 1 };
        let groups = flux.chunks(width * n_faces).zip(circulation.chunks_mut(width * n_edges));
        let threads = 1 + flux.len() / (1 << 16);
        let workspace = |_| memory::zeros::<f64>(width * self.plan.positions());
        run.map_with(threads, (0..n_fields).step_by(width).zip(groups), workspace, |x, (first, (flux, out))| {
            run.report(Stage::Potential, first as f64 / n_fields as f64)?;
            if flux.len() == LANES * n_faces {
                return task.solve::<LANES>(first, flux, x, out);
            }
            let fields = flux.chunks(n_faces).zip(out.chunks_mut(n_edges));
            (first..).zip(fields).try_for_each(|(field, (flux, out))| task.solve::<1>(field, flux, x, out))
        })?;
        run.report(Stage::Potential, 1.0)
    }

    fn count_fields(&self, flux: &[f64]) -> Result<usize> {
        let n_faces = self.mesh().face_count();
        if !flux.len().is_multiple_of(n_faces) {
            fail!(Argument, "there are {} fluxes, which is no whole number of fields of {n_faces} faces", flux.len());
        }
        Ok(flux.len() / n_faces.max(1))
    }

    fn field_name(&self, field: usize) -> String {
        format!("field {}", self.mesh().names().nth(field))
    }

    /// A caller's flux through an inner face.
    #[inline(always)]
    fn flux_at(&self, flux: &[f64], face: u32) -> f64 {
        let outer = self.complex().face_ids.outer(face);
        outer.apply(flux[outer.index()])
    }
}

struct Task<'a> {
    tree: &'a Tree,
    tolerance: f64,
    prescription: Option<&'a Prescription>,
}

impl Task<'_> {
    /// Solves `L` fields, of which the first has the number `first`.
    fn solve<const L: usize>(&self, first: usize, flux: &[f64], workspace: &mut [f64], out: &mut [f64]) -> Result<()> {
        let (tree, plan, complex) = (self.tree, &self.tree.plan, self.tree.complex());
        let (n_faces, n_edges) = (flux.len() / L, out.len() / L);
        let fields = Fields::<L> { tree, flux: std::array::from_fn(|lane| &flux[lane * n_faces..][..n_faces]) };
        let x = &mut workspace.as_chunks_mut::<L>().0[..plan.positions()];
        x[plan.free_positions()].fill([0.0; L]);
        fields.sweep(x);
        if !tree.core.rows.is_empty() {
            let misses = memory::collect(plan.symbols.iter().map(|&face| fields.miss::<0>(x, face).1))?;
            for lane in 0..L {
                let values = tree.core.smith.solve_transposed(&mut memory::collect(misses.iter().map(|m| m[lane]))?)?;
                for (&edge, value) in tree.core.rows.iter().zip(values) {
                    x[plan.position[edge as usize] as usize][lane] = value;
                }
            }
            fields.sweep(x);
        }

        let [largest, worst, poison] =
            if complex.face_edges.width() == Some(3) { fields.survey::<3>(x) } else { fields.survey::<0>(x) };
        for lane in 0..L {
            // A cell has at most six faces, so smaller misses prove that no source is too large.
            if poison[lane] != 0.0 || 6.0 * worst[lane] > self.tolerance * largest[lane] {
                let checked = tree.check_sources(fields.flux[lane], self.tolerance);
                checked.map_err(|error| error.about(tree.field_name(first + lane)))?;
            }
            if poison[lane] != 0.0 {
                fail!(
                    Overflow,
                    "{}: the fluxes are so large that a circulation overflows",
                    tree.field_name(first + lane)
                );
            }
            if let Some(prescription) = self.prescription {
                prescription.impose(tree, first + lane, x, lane)?;
            }
        }
        let mut rest = out;
        let mut out: [&mut [f64]; L] = std::array::from_fn(|_| rest.split_off_mut(..n_edges).unwrap_or_default());
        for edge in 0..n_edges {
            let inner = complex.edge_ids.inner(edge as u32);
            let values = inner.map_or([0.0; L], |e| signed(e, x[plan.position[e.index()] as usize]));
            // Adding zero turns a negative zero into the plain one.
            (0..L).for_each(|lane| out[lane][edge] = values[lane] + 0.0);
        }
        Ok(())
    }
}

/// The fields in the lanes.
struct Fields<'a, const L: usize> {
    tree: &'a Tree,
    flux: [&'a [f64]; L],
}

impl<const L: usize> Fields<'_, L> {
    #[inline(always)]
    fn at(&self, face: u32) -> [f64; L] {
        let (outer, mut values) = (self.tree.complex().face_ids.outer(face), [0.0; L]);
        (0..L).for_each(|lane| values[lane] = self.flux[lane][outer.index()]);
        signed(outer, values)
    }

    fn sweep(&self, x: &mut [[f64; L]]) {
        self.tree.plan.backward(
            x,
            #[inline(always)]
            |face| self.at(face),
        );
    }

    /// The flux through a face, and by how much the curl of `x` falls short of it.
    #[inline(always)]
    fn miss<const W: usize>(&self, x: &[[f64; L]], face: u32) -> ([f64; L], [f64; L]) {
        let wanted = self.at(face);
        let mut miss = wanted;
        for &edge in self.tree.complex().face_edges.row_of::<W>(face) {
            let value = signed(edge, x[self.tree.plan.position[edge.index()] as usize]);
            (0..L).for_each(|lane| miss[lane] -= value[lane]);
        }
        (wanted, miss)
    }

    /// The largest flux, the largest miss, and a sum that is zero unless something is not finite.
    fn survey<const W: usize>(&self, x: &[[f64; L]]) -> [[f64; L]; 3] {
        let [mut largest, mut worst, mut poison] = [[0.0; L]; 3];
        let max = |a: f64, b: f64| if a > b { a } else { b };
        for face in 0..self.tree.complex().n_faces() as u32 {
            let (wanted, missed) = self.miss::<W>(x, face);
            (0..L).for_each(|lane| largest[lane] = max(largest[lane], wanted[lane].abs()));
            (0..L).for_each(|lane| worst[lane] = max(worst[lane], missed[lane].abs()));
            (0..L).for_each(|lane| poison[lane] += 0.0 * missed[lane]);
        }
        [largest, worst, poison]
    }
}
