//! The caller's fields of real numbers on several ranks, and the call for their vector potentials.

use super::copies::Copies;
use super::team::{common, unsupported};
use super::tree::DistributedTree;
use crate::algebra::chain::Chains;
use crate::algebra::sparse::Sparse;
use crate::basis::BasisOptions;
use crate::potential::PotentialOptions;
use crate::runtime::error::{Result, error, fail};
use crate::runtime::memory;
use crate::runtime::run::Stage;
use crate::shrink::Shrink;
use crate::source::warn_of_freedoms;

/// The circulations that a caller wants round its loops.
pub(super) struct Circulations<'a> {
    tree: &'a DistributedTree,
    wanted: &'a [f64],
    /// This rank's share of each loop, and the thick cuts of a basis that starts with them.
    loops: Vec<Sparse>,
    thick_cuts: Vec<Sparse>,
}

impl<'a> Circulations<'a> {
    pub fn new(tree: &'a DistributedTree, n_fields: usize, options: &'a PotentialOptions) -> Result<Self> {
        let bits = memory::collect(options.circulations.into_iter().flatten().map(|x| x.to_bits()))?;
        tree.team().same("circulations", (bits, options.circulations.is_some(), options.loops.map(Chains::len)))?;
        let no_loops = || Err(unsupported("a circulation without its loop"));
        let mut this = Self { tree, wanted: &[], loops: Vec::new(), thick_cuts: Vec::new() };
        if let Some(((wanted, _), loops)) =
            options.checked_circulations(n_fields, no_loops, tree.mesh().names())?.zip(options.loops)
        {
            this.wanted = wanted;
            this.thick_cuts = tree.basis(&BasisOptions::new().loops(loops).shrink(Shrink::None))?.thick_cuts;
            this.loops = tree.0.part.cycles(loops)?.0;
        }
        Ok(this)
    }

    /// Gives them to one field, by inner edge.
    pub fn impose(&self, field: usize, inner: &mut [f64]) -> Result<()> {
        let sum = |share: &Sparse| share.iter().map(|&(edge, k)| k as f64 * inner[edge as usize]).sum();
        let mut sums = memory::collect(self.loops.iter().map(sum))?;
        if !sums.is_empty() {
            self.tree.team().sum_reals(&mut sums)?;
        }
        for ((wanted, sum), cut) in self.wanted[field * sums.len()..].iter().zip(sums).zip(&self.thick_cuts) {
            cut.iter().for_each(|&(edge, k)| inner[edge as usize] += k as f64 * (wanted - sum));
        }
        if !inner.iter().all(|x| x.is_finite()) {
            fail!(Overflow, "{}: a circulation overflows", self.tree.mesh().names().field(field));
        }
        Ok(())
    }

    /// Warns of the loops round which a source field has no circulation given.
    pub fn warn_of_others(&self) -> Result<()> {
        match self.tree.betti()[1] {
            b1 if b1 > self.loops.len() => {
                warn_of_freedoms(b1 - self.loops.len(), b1, "several ranks have no default for it")
            }
            _ => Ok(()),
        }
    }
}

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
            self.team().same("tolerance", options.tolerance.map(f64::to_bits))?;
            let tolerance = options.checked_tolerance()?;
            let circulations = Circulations::new(self, n_fields, options)?;
            let run = self.run(options.threads, options.progress);
            for field in 0..n_fields {
                run.report(Stage::Potential, field as f64 / n_fields as f64)?;
                let out = &mut circulation[field * n_edges..][..n_edges];
                let mut inner = self.potential(field, &flux[field * n_faces..][..n_faces], tolerance, out, &run)?;
                circulations.impose(field, &mut inner)?;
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
