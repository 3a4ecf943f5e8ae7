//! Currents in a network of resistors.

use crate::algebra::graph::Graph;
use crate::runtime::error::Result;
use crate::runtime::memory;
use crate::runtime::run::Run;

/// Changes `flow` by the least Σ change² / conductance so that no node but the ground has a source. An arc of zero
/// conductance keeps its flow. It stops once the sources have fallen to about `tolerance` of what they were.
pub(crate) fn balance(graph: Graph, conductance: &[f64], flow: &mut [f64], tolerance: f64, run: &Run) -> Result<()> {
    let diagonal = graph.stars.iter().map(|star| star.iter().map(|arc| conductance[arc.index()]).sum::<f64>());
    let scale = memory::collect(diagonal.map(|sum| if sum > 0.0 { sum.recip() } else { 0.0 }))?;
    let (mut sources, mut direction) = (memory::zeros::<f64>(scale.len())?, memory::zeros::<f64>(scale.len())?);
    let (mut enough, mut last) = (None, f64::INFINITY);
    for _ in 0..2 * scale.len() + 100 {
        for (source, star) in sources.iter_mut().zip(graph.stars.iter()) {
            *source = star.iter().map(|arc| arc.apply(flow[arc.index()])).sum();
        }
        let norm: f64 = sources.iter().zip(&scale).map(|(source, scale)| source * source * scale).sum();
        if norm <= *enough.get_or_insert(tolerance * tolerance * norm) {
            break;
        }
        direction.iter_mut().zip(&sources).zip(&scale).for_each(|((p, r), s)| *p = r * s + norm / last * *p);
        let at = |node: u32| direction.get(node as usize).copied().unwrap_or(0.0);
        let drops = graph.arcs.iter().zip(conductance).map(|(&[tail, head], g)| (at(tail) - at(head), g));
        let power: f64 = drops.clone().map(|(drop, g)| g * drop * drop).sum();
        flow.iter_mut().zip(drops).for_each(|(flow, (drop, g))| *flow -= norm / power * g * drop);
        last = norm;
        run.poll()?;
    }
    Ok(())
}
