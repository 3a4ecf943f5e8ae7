//! Algorithm 1 as the paper writes it: sweeps over the equations of one cycle, with nothing kept between cycles.
//!
//! It is slow on purpose and shares no code with the plan, so each is a check on the other.

use super::graph::DualGraph;
use crate::algebra::chain::Signed;
use crate::algebra::sparse::{Sparse, add_product};
use crate::runtime::error::Result;
use crate::runtime::memory;

/// The surface that is zero on the `zero` faces, and the number of stalls. `formula` gives the coefficient of one
/// face. If the cycle bounds nothing, the result has some other boundary.
pub(super) fn eliminate(
    graph: DualGraph,
    zero: &[bool],
    cycle: &[(u32, i64)],
    mut formula: impl FnMut(u32) -> Result<i64>,
) -> Result<(Sparse, usize)> {
    let mut wanted = memory::zeros::<i64>(graph.complex.n_edges())?;
    cycle.iter().for_each(|&(edge, value)| wanted[edge as usize] = value);
    let mut values = memory::zeros::<i64>(zero.len())?;
    let mut known = memory::copied(zero)?;
    let mut open = memory::collect(0..wanted.len() as u32)?;
    let mut unknown = known.iter().filter(|&&known| !known).count();
    let mut stalls = 0;
    while unknown > 0 {
        let before = unknown;
        let mut kept = 0;
        for i in 0..open.len() {
            let edge = open[i];
            let faces = graph.coil(open[i]);
            let mut missing = faces.iter().filter(|face| !known[face.index()]);
            match (missing.next(), missing.next()) {
                (None, _) => {}
                (Some(last), None) => {
                    let take = |rest, face: &Signed| add_product(rest, -face.sign(), values[face.index()]);
                    values[last.index()] = last.sign() * faces.iter().try_fold(wanted[edge as usize], take)?;
                    known[last.index()] = true;
                    unknown -= 1;
                }
                _ => {
                    open[kept] = edge;
                    kept += 1;
                }
            }
        }
        open.truncate(kept);
        if let Some(face) = (unknown == before).then(|| known.iter().position(|&known| !known)).flatten() {
            values[face] = add_product(0, 1, formula(face as u32)?)?;
            known[face] = true;
            unknown -= 1;
            stalls += 1;
        }
    }
    Ok((memory::collect((0..).zip(values).filter(|term| term.1 != 0))?, stalls))
}
