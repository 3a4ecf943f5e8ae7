//! Cuts on a domain whose boundary is pinched.

use super::thicken::Thickened;
use crate::algebra::sparse::{self, Pairing, Sparse};
use crate::domain::Domain;
use crate::plan::Smith;
use crate::runtime::error::{Error, Result, unsupported};
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::Run;
use crate::shrink::{Costs, Effort, Limited, Shrinker};

/// How often a cut is moved. Each move may bring it to another pinch.
const MOVES: usize = 12;

/// On a manifold the thick cuts always give a basis of the cuts. At a pinch a loop can close where no cut
/// crosses it, or slip out of a cut, so there this is checked. Returns the refusal if they give none.
pub(super) fn mismatch(domain: &Domain, cuts: &[Sparse], run: &Run) -> Result<Option<Error>> {
    let Some(pinch) = domain.pinch()? else { return Ok(None) };
    let hierarchy = domain.dual_hierarchy(run)?;
    let spans = || -> Result<bool> {
        let pairing = Pairing::new(&hierarchy.frame()?.generators)?;
        let classes = cuts.iter().map(|cut| pairing.with(&hierarchy.restrict(domain.dual(), 0, cut)?));
        let form = Smith::new(memory::try_collect(classes)?, cuts.len())?;
        Ok(form.rank() == cuts.len() && form.torsion().next().is_none())
    };
    if cuts.len() != hierarchy.loops() || !spans()? {
        return Ok(Some(unsupported!(
            Pinch,
            "cuts do not pair with loops here, because the boundary is pinched, for instance at {pinch}: there are \
             {} cuts and {} loops; use thick cuts, or ask for unpaired cuts",
            hierarchy.loops(),
            cuts.len(),
        )));
    }
    Ok(None)
}

/// Moves each cut off the pinches at which it has no jumps. One that cannot leave them stays as it is.
pub(super) fn keep_off(domain: &Domain, costs: &dyn Costs, cuts: Vec<Sparse>, run: &Run) -> Result<Vec<Sparse>> {
    let complex = domain.complex();
    let vertex_cells = complex.vertex_cells()?;
    let keep_off = |shrinker: &mut Shrinker, cut: Sparse| {
        let mut moved = memory::copied(&cut)?;
        let mut pinches = Vec::new();
        let mut avoided = Vec::new();
        for _ in 0..MOVES {
            let Thickened { bad_vertices: mut bad, bad_edges, .. } = Thickened::new(domain, &moved)?;
            bad.try_extend(bad_edges.into_iter().flat_map(|edge| complex.edges[edge as usize]))?;
            if bad.is_empty() {
                return Ok(moved);
            }
            if bad.iter().any(|vertex| pinches.binary_search(vertex).is_ok()) {
                break;
            }
            for &vertex in &bad {
                let faces = vertex_cells.row(vertex).iter().flat_map(|&cell| complex.cell_faces.row(cell));
                avoided.try_extend(faces.map(|f| f.id()).filter(|&f| complex.face_vertices(f).any(|v| v == vertex)))?;
            }
            pinches.try_extend(bad)?;
            pinches.sort_unstable();
            avoided.sort_unstable();
            let limited = Limited { costs, bound: sparse::largest(&cut), avoided: &avoided };
            moved = shrinker.shrink(moved, &limited, Effort::Local)?;
        }
        Ok(cut)
    };
    Ok(run.map_with(run.threads, cuts.into_iter(), |_| Shrinker::new(domain.dual(), run), keep_off)?.0)
}
