//! The caller's fields of real numbers on several ranks, and the call for their vector potentials.

use super::copies::Copies;
use super::team::{common, unsupported};
use super::tree::DistributedTree;
use crate::basis::BasisOptions;
use crate::potential::{DEFAULT_TOLERANCE, PotentialOptions};
use crate::runtime::error::{Result, error, fail};
use crate::runtime::memory;
use crate::runtime::run::Stage;
use crate::shrink::Shrink;

impl DistributedTree {
    /// As [`Tree::vector_potential`](crate::Tree::vector_potential), but in no particular gauge. All ranks give the
    /// same number of fields, and each the flux through the faces of its own cells. Circulations need their loops.
    pub fn vector_potential(&self, flux: &[f64], options: &PotentialOptions, circulation: &mut [f64]) -> Result<()> {
        self.team().together(|| {
            let (n_faces, n_edges) = (self.mesh().face_count(), self.mesh().edge_count());
            let n_fields = self.count_fields(flux.len(), n_faces, "fluxes")?;
            self.count_fields(circulation.len(), n_edges, "circulations").and_then(|n| match n == n_fields {
                true => Ok(()),
                false => {
                    Err(common(error!(Argument, "there is room for {n} fields of circulations, not for {n_fields}")))
                }
            })?;
            let (tolerance, wanted) = (options.tolerance.unwrap_or(DEFAULT_TOLERANCE), options.circulations);
            let bits = memory::collect(wanted.into_iter().flatten().chain([&tolerance]).map(|x| x.to_bits()))?;
            self.team()
                .same("tolerance and circulations", (bits, wanted.is_some(), options.loops.map(|loops| loops.len())))?;
            if !(tolerance >= 0.0 && tolerance.is_finite()) {
                fail!(Argument, "the tolerance {tolerance} is negative or not finite");
            }
            let prescription = match (wanted, options.loops) {
                (Some(_), None) => return Err(unsupported("a circulation without its loop")),
                (None, Some(loops)) if !loops.is_empty() => {
                    fail!(Argument, "loops are given without their circulations")
                }
                (Some(wanted), Some(loops))
                    if wanted.len() != n_fields * loops.len() || !wanted.iter().all(|x| x.is_finite()) =>
                {
                    fail!(
                        Argument,
                        "there must be a finite circulation for each of {n_fields} fields and {} loops",
                        loops.len()
                    )
                }
                (Some(wanted), Some(loops)) => {
                    let basis = self.basis(&BasisOptions::new().loops(loops).shrink(Shrink::None))?;
                    Some((wanted, self.0.part.cycles(loops)?.0, basis))
                }
                (None, _) => None,
            };
            let run = self.run(options.threads, options.progress);
            for field in 0..n_fields {
                run.report(Stage::Potential, field as f64 / n_fields as f64)?;
                let out = &mut circulation[field * n_edges..][..n_edges];
                let mut inner = self.potential(field, &flux[field * n_faces..][..n_faces], tolerance, out, &run)?;
                if let Some((wanted, loops, basis)) = &prescription {
                    let sums =
                        loops.iter().map(|share| share.iter().map(|&(edge, k)| k as f64 * inner[edge as usize]).sum());
                    let mut sums = memory::collect(sums)?;
                    self.team().sum_reals(&mut sums)?;
                    for ((wanted, sum), cut) in wanted[field * loops.len()..].iter().zip(sums).zip(&basis.thick_cuts) {
                        cut.iter().for_each(|&(edge, k)| inner[edge as usize] += k as f64 * (wanted - sum));
                    }
                }
                if !inner.iter().all(|x| x.is_finite()) {
                    fail!(Overflow, "{}: a circulation overflows", self.mesh().names().field(field));
                }
                self.export(&inner, 1, out)?;
            }
            run.report(Stage::Potential, 1.0)
        })
    }

    /// The number of fields in an array, which the ranks that have cells must agree on.
    pub(super) fn count_fields(&self, entries: usize, length: usize, what: &str) -> Result<usize> {
        let n = self.team().max([(entries / length.max(1)) as i64])?[0] as usize;
        if entries != n * length {
            fail!(Argument, "there are {entries} {what}, where {n} fields have {length} each");
        }
        Ok(n)
    }

    /// A caller's fluxes, by the part's inner faces.
    pub(super) fn inner_flux(&self, flux: &[f64]) -> Result<Vec<f64>> {
        let complex = self.0.part.complex();
        let faces = (0..complex.n_faces() as u32).map(|face| complex.face_ids.outer(face));
        memory::collect(faces.map(|face| face.apply(flux[face.index()])))
    }

    /// Writes a field on the part's edges (`dimension` 1) or faces into the caller's array. What lies outside the part
    /// gets its value from another rank, or zero.
    pub(super) fn export(&self, inner: &[f64], dimension: usize, out: &mut [f64]) -> Result<()> {
        let (complex, sharing) = (self.0.part.complex(), &self.0.part.mesh.data.sharing);
        let (ids, shared) =
            if dimension == 1 { (&complex.edge_ids, &sharing.edges) } else { (&complex.face_ids, &sharing.faces) };
        (0..).zip(&mut *out).for_each(|(i, x)| *x = ids.inner(i).map_or(0.0, |i| i.apply(inner[i.index()])));
        Copies::new(self.team(), shared, out.len(), |i| ids.inner(i).is_some())?.follow_reals(self.team(), out)?;
        // Adding zero turns a negative zero into the plain one.
        out.iter_mut().for_each(|x| *x += 0.0);
        Ok(())
    }
}
