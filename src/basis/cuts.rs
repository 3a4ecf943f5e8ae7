//! The cuts of a basis, and their rims.

use super::bound::Bounded;
use super::{Basis, pinches};
use crate::algebra::chain::NONE;
use crate::algebra::sparse::Sparse;
use crate::domain::{Domain, Service};
use crate::runtime::culprit::gamma;
use crate::runtime::error::{Result, unsupported};
use crate::runtime::memory;
use crate::runtime::run::Run;
use crate::shrink::{Effort, FaceCosts, Shrink, Terrain, refine};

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
        self.cuts_or_refusal(run)?.as_ref().map_err(Clone::clone)
    }

    pub(super) fn cuts_or_refusal(&self, run: &Run) -> Result<&Result<Bounded>> {
        let part = self.subdomain();
        part.team().cached(&self.cuts, || {
            if self.len() > 0 {
                part.check_cuts_can_pair()?;
            }
            let domain = self.domain().tiling()?;
            let is_pinched = !part.is_split() && domain.pinch()?.is_some();
            let mut cuts = match self.unpaired {
                true => unpaired_cuts(domain, self.level, run)?,
                false => part.thin(&self.choice.frame.cocycles, run)?,
            };
            if !self.unpaired
                && is_pinched
                && let Some(refusal) = pinches::mismatch(domain, &cuts, run)?
            {
                return Ok(Err(refusal));
            }
            // A cut that comes from a small thick cut has nearly the fewest faces already, so one pass is enough. With
            // the caller's weights it may be far from the lightest, and gets the full effort.
            let effort = match self.level {
                Shrink::Local if self.weights.is_empty() => Some(Effort::Once(3.0)),
                level => level.effort(),
            };
            if let Some(effort) = effort {
                cuts =
                    part.shrink_faces(cuts, (self.face_costs()?, &self.weights), [effort, Effort::Once(2.0)], run)?;
            }
            let costs = self.face_costs()?;
            let mut cuts = Bounded::new(cuts, self.bound, || Ok(domain.dual()), &costs, self.level, run)?;
            if self.level == Shrink::Local && is_pinched {
                cuts.chains = pinches::keep_off(domain, &costs, cuts.chains, run)?;
            }
            Ok(Ok(cuts))
        })
    }

    pub(super) fn inner_rims(&self, run: &Run) -> Result<Vec<Sparse>> {
        let domain = self.domain();
        domain.require(Service::RIMS)?;
        let cuts = self.inner_cuts(run)?;
        // Two surfaces with the same rim differ by a closed surface, which is harmless if it can be moved into the
        // boundary. `hidden` counts those that cannot: the domain's b₂ less the boundary's. The whole boundary of a
        // solid piece bounds that piece, so it is left out of the boundary's count.
        let (pieces, closed) = self.subdomain().solid_pieces()?;
        let hidden = self.bases.betti(run)?[2] + (pieces - closed) - domain.boundary_betti(run)?[2];
        if hidden > 0 {
            return Err(unsupported!(
                Undefined,
                "a rim does not fix its cut here, because cuts or sums of cuts close on themselves ({hidden} of {}), as \
                 across a periodic cell; ask for the cuts themselves",
                cuts.len()
            ));
        }
        memory::try_collect(cuts.iter().map(|cut| domain.complex().rim(cut)))
    }
}

/// A basis of the cuts that is found on the graph of cells, without the thick cuts. So it exists at pinches too.
fn unpaired_cuts(domain: &Domain, level: Shrink, run: &Run) -> Result<Vec<Sparse>> {
    let hierarchy = domain.dual_hierarchy(run)?;
    let frame = hierarchy.frame()?;
    if level == Shrink::None {
        return run.map(frame.cocycles.into_iter(), |cocycle| hierarchy.pull_back(cocycle));
    }
    let discs = domain.complex().hinge_faces()?;
    let costs = &FaceCosts::for_cuts(domain, &[]);
    Ok(refine(&hierarchy, Terrain { graph: domain.dual(), discs, costs }, frame, run)?.cocycles)
}
