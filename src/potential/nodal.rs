//! Values on the vertices from their differences along the edges. In 2D that is A_z from the flux through each edge.

use super::checked_tolerance;
use crate::algebra::chain::{Edge, Signed};
use crate::domain::{Domain, Service};
use crate::runtime::culprit::gamma;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;

pub(crate) fn nodal_potential(domain: &Domain, flux: &[f64], tolerance: Option<f64>, values: &mut [f64]) -> Result<()> {
    domain.require(Service::NODAL_POTENTIAL)?;
    let mesh = &domain.mesh;
    let complex = domain.complex();
    let tolerance = checked_tolerance(tolerance)?;
    // Periodic partners are one edge of the domain.
    let edges =
        || (0..complex.n_edges() as u32).flat_map(|edge| complex.edge_ids.outers(edge).map(move |own| (edge, own)));
    let along = |own: Signed| own.apply(flux[own.index()]);
    if let Some((edge, own)) = edges().find(|edge| !along(edge.1).is_finite()) {
        fail!(Argument, "the flux through {} is {}", complex.edge_name(edge), flux[own.index()]);
    }
    let largest = edges().fold(0.0, |largest, edge| along(edge.1).abs().max(largest));

    // Each level has a bound on its rounding error. Γ is the ground, and has neither.
    let graph = domain.primal()?;
    let mut levels = memory::filled(graph.nodes(), [0.0; 2])?;
    let at = |levels: &[[f64; 2]], node: u32| levels.get(node as usize).copied().unwrap_or_default();
    for (arc, node) in graph.forest(|_| true)?.steps() {
        let [before, rounding] = at(&levels, graph.tail(arc));
        let level = before + arc.apply(along(complex.edge_ids.outer(arc.id())));
        levels[node as usize] = [level, rounding + f64::EPSILON * level.abs()];
    }

    values.fill(0.0);
    for (edge, own) in edges() {
        let [tail, head] = graph.arcs[edge as usize].map(|node| at(&levels, node));
        let excess = (head[0] - tail[0] - along(own)).abs();
        if !excess.is_finite() || excess > tolerance * largest + tail[1] + head[1] {
            fail!(
                NotSolenoidal,
                "the fluxes sum to {excess:.3e} round a loop through {}, so no potential exists; a cell has a source, \
                 or flux leaves a hole, crosses {1}, or passes between two parts of {1}",
                complex.edge_name(edge),
                gamma()
            );
        }
        let [first, second] = mesh.edge(Edge(own.id()))?.map(|vertex| vertex.0 as usize);
        [values[first], values[second]] = if own.negative() { [head[0], tail[0]] } else { [tail[0], head[0]] };
    }
    Ok(())
}
