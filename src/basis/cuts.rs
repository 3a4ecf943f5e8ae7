//! The cuts of a basis, and their rims.

use super::bound::Bounded;
use super::{Basis, pinches, thin};
use crate::algebra::chain::NONE;
use crate::algebra::sparse::Sparse;
use crate::domain::Domain;
use crate::runtime::culprit::gamma;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;
use crate::runtime::run::Run;
use crate::shrink::{Effort, FaceCosts, Shrink, Terrain, refine, shrink_all};

impl Basis {
    pub(crate) fn inner_cuts(&self, run: &Run) -> Result<&[Sparse]> {
        let domain = self.domain().tiling()?;
        let complex = domain.complex();
        let cuts = self.bounded_cuts(run)?.within_bound("", "faces", &complex.names, |face| {
            match complex.dual().tail(face) {
                NONE => gamma(),
                cell => complex.cell_name(cell),
            }
        })?;
        for (i, cut) in cuts.iter().enumerate() {
            domain.check_off_films(cut).map_err(|error| error.about(complex.names.cut(i)))?;
        }
        Ok(cuts)
    }

    pub(super) fn face_costs(&self) -> Result<FaceCosts<'_>> {
        Ok(FaceCosts::for_cuts(self.domain().tiling()?, &self.weights))
    }

    pub(super) fn bounded_cuts(&self, run: &Run) -> Result<&Bounded> {
        memory::cached(&self.cuts, || {
            let (domain, costs) = (self.domain().tiling()?, self.face_costs()?);
            domain.check_cuts()?;
            let mut cuts =
                if self.unpaired { unpaired_cuts(domain, self.level, run)? } else { self.paired_cuts(domain, run)? };
            // The image of a small thick cut is near the least number of faces, but not the least of other weights.
            let effort = match self.level {
                Shrink::Local if self.weights.is_empty() => Some(Effort::Once(3.0)),
                level => level.effort(),
            };
            if let Some(effort) = effort {
                cuts = shrink_all(domain.dual(), &costs, cuts, effort, run)?;
            }
            let mut cuts = Bounded::new(cuts, self.bound, || Ok(domain.dual()), &costs, self.level, run)?;
            if self.level == Shrink::Local && domain.pinch()?.is_some() {
                cuts.chains = pinches::keep_off(domain, &costs, cuts.chains, run)?;
            }
            Ok(cuts)
        })
    }

    fn paired_cuts(&self, domain: &Domain, run: &Run) -> Result<Vec<Sparse>> {
        let cuts = thin::thin_all(domain, &self.choice.frame.cocycles, run)?;
        pinches::check_basis(domain, &cuts, run)?;
        Ok(cuts)
    }

    pub(super) fn inner_rims(&self, run: &Run) -> Result<Vec<Sparse>> {
        let domain = self.domain();
        domain.check_cuts()?;
        if domain.is_relative() {
            fail!(Unsupported, "relative to {} a rim does not fix its cut; ask for the cuts themselves", gamma());
        }
        let cuts = self.inner_cuts(run)?;
        // Two surfaces with one rim differ by a closed one. That is harmless if it can be moved into the boundary.
        // The boundary's own closed surfaces give all those, but the wall of each solid piece bounds.
        let (pieces, closed) = domain.solid_pieces()?;
        let hidden = self.bases.betti(run)?[2] + (pieces - closed) - domain.boundary_betti(run)?[2];
        if hidden > 0 {
            fail!(
                Unsupported,
                "a rim does not fix its cut here, because cuts or sums of cuts close on themselves ({hidden} of {}), as \
                 across a periodic cell; ask for the cuts themselves",
                cuts.len()
            );
        }
        memory::try_collect(cuts.iter().map(|cut| domain.complex().rim(cut)))
    }
}

/// A basis of the cuts that owes nothing to the thick cuts, and so needs no manifold.
fn unpaired_cuts(domain: &Domain, level: Shrink, run: &Run) -> Result<Vec<Sparse>> {
    let hierarchy = domain.dual_hierarchy(run)?;
    let frame = hierarchy.frame()?;
    if level == Shrink::None {
        return run.map(frame.cocycles.into_iter(), |cocycle| hierarchy.pull_back(cocycle));
    }
    let (discs, costs) = (domain.complex().hinge_faces()?, &FaceCosts::for_cuts(domain, &[]));
    Ok(refine(&hierarchy, Terrain { graph: domain.dual(), discs, costs }, frame, run)?.cocycles)
}
