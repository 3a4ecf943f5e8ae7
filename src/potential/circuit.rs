//! The network that fluxes flow in: its nodes are cells and walls, and its arcs the faces that conduct.

use super::closed::ClosedSurfaces;
use super::largest;
use crate::algebra::chain::NONE;
use crate::algebra::graph::{GROUND, OwnedGraph};
use crate::algebra::sparse::{self, Sparse};
use crate::network;
use crate::ranks::Subdomain;
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::Run;
use crate::team::{Pieces, Spread};

/// The error that a repair may leave in the weakest arc, relative to the change.
const TOLERANCE: f64 = 1e-9;
/// If a repair leaves less than this share of a field, the rest is rounding and the result is zero.
const NOISE: f64 = 1e-14;

pub(super) struct Network<'a> {
    /// The face of each arc, ascending.
    pub faces: Vec<u32>,
    /// The number that [`ClosedSurfaces::sides`] gives each node, ascending.
    pub nodes: Vec<u32>,
    pub graph: OwnedGraph,
    /// The largest is about one.
    pub conductance: Vec<f64>,
    /// The other closed surfaces, as far as they lie on the arcs.
    sections: Vec<Sparse>,
    /// [`ClosedSurfaces::curls`] on the arcs, unless a face is shut.
    curls: Vec<Sparse>,
    arcs: Spread<'a>,
}

impl<'a> Network<'a> {
    /// `conductance` is asked for each face outside Γ. It must be finite, and zero shuts the face.
    pub fn new(closed: &ClosedSurfaces, conductance: impl Fn(u32) -> f64) -> Result<Self> {
        let mut faces = Vec::new();
        let mut weights = Vec::new();
        let mut end = 0;
        for (face, &[back, front]) in (0..).zip(&closed.sides).filter(|face| !face.1.contains(&GROUND)) {
            let weight = conductance(face);
            if weight > 0.0 {
                faces.try_push(face)?;
                weights.try_push(weight)?;
                end = end.max(back.max(front) as usize + 1);
            }
        }
        let unit = sparse::power_of_two(largest(&weights));
        weights.iter_mut().for_each(|weight| *weight = f64::max(*weight / unit, 1e-30));

        let sides = faces.iter().map(|&face| closed.sides[face as usize]);
        let mut places = memory::zeros::<u32>(end)?;
        sides.clone().flatten().for_each(|node| places[node as usize] = 1);
        let nodes = memory::collect((0..end as u32).filter(|&node| places[node as usize] != 0))?;
        (0..).zip(&nodes).for_each(|(place, &node)| places[node as usize] = place);
        let arcs = memory::collect(sides.map(|sides| sides.map(|node| places[node as usize])))?;

        let on_arcs = |&(face, k): &(u32, i64)| Some((faces.binary_search(&face).ok()? as u32, k));
        let restricted = |chains: &[Sparse]| -> Result<Vec<Sparse>> {
            let mut chains =
                memory::try_collect(chains.iter().map(|chain| memory::collect(chain.iter().filter_map(on_arcs))))?;
            chains.retain(|chain: &Sparse| !chain.is_empty());
            Ok(chains)
        };
        let all_open = faces.len() == closed.sides.iter().filter(|sides| !sides.contains(&GROUND)).count();
        let sections = restricted(&closed.others)?;
        let curls = restricted(if all_open { &closed.curls } else { &[] })?;
        Ok(Self {
            graph: OwnedGraph::new(nodes.len(), arcs)?,
            faces,
            nodes,
            conductance: weights,
            sections,
            curls,
            arcs: Spread::alone(),
        })
    }

    /// One rank's part of the network on several. Its nodes are the cells and its arcs all faces, so the walls become
    /// sections. Other closed surfaces are not found.
    pub fn across(part: &'a Subdomain, conductance: impl Fn(u32) -> f64) -> Result<Self> {
        let complex = part.complex();
        let faces = memory::collect(0..complex.n_faces() as u32)?;
        // A face whose rim lies on Γ is a closed surface by itself.
        let is_sealed = |face: u32| complex.face_edges.row(face).iter().all(|edge| part.is_gamma_edge(edge.id()));
        let conductance =
            memory::collect(faces.iter().map(|&face| if is_sealed(face) { 0.0 } else { conductance(face) }))?;
        let outward = complex.boundary_faces().filter(|face| part.is_wall(face.id()));
        let (labels, walls) = Pieces::of_patches(
            part.team(),
            &part.edges.lists,
            (&complex.face_edges, complex.n_edges()),
            outward.clone().map(|face| face.id()),
            |edge| !part.is_gamma_edge(edge),
        )?;
        let mut sections = memory::filled(walls.count, Sparse::new())?;
        for face in outward.filter(|face| conductance[face.index()] > 0.0) {
            let label = complex.face_edges.row(face.id()).iter().map(|edge| labels.of[edge.index()]).min();
            sections[walls.of(label.unwrap_or(NONE))].try_push(face.pair())?;
        }
        let graph = OwnedGraph::new(complex.n_cells(), memory::copied(&complex.face_cells)?)?;
        Ok(Self {
            faces,
            nodes: Vec::new(),
            graph,
            conductance,
            sections,
            curls: Vec::new(),
            arcs: part.faces.on(part.team()),
        })
    }

    /// The flows on the arcs, scaled so that their squares stay in range, and their unit.
    pub fn flows(&self, flux: &[f64]) -> Result<(Vec<f64>, f64)> {
        let mut flows = memory::collect(
            self.faces.iter().zip(&self.conductance).map(|(&face, &g)| if g > 0.0 { flux[face as usize] } else { 0.0 }),
        )?;
        let unit = sparse::power_of_two(self.arcs.team.largest(largest(&flows))?);
        flows.iter_mut().for_each(|flow| *flow /= unit);
        Ok((flows, unit))
    }

    /// The fluxes that have a potential, are zero on the shut faces, and differ from `flux` by the least
    /// Σ change² / conductance. Both are by inner face.
    pub fn nearest(&self, flux: &[f64], run: &Run) -> Result<Vec<f64>> {
        let (mut flows, unit) = self.flows(flux)?;
        // A last sweep removes the sources that the iteration leaves at the nodes of one rank. It cannot mend the sums
        // over sections, nor reach across ranks, so then the iteration must go on until only rounding is left.
        let team = self.arcs.team;
        let weakest = self.conductance.iter().fold(1.0, |least: f64, &g| least.min(g));
        let tolerance = if self.sections.is_empty() && team.is_alone() { TOLERANCE * weakest } else { 0.0 };
        let given = team.largest(largest(&flows))?;
        let mut before = f64::INFINITY;
        let mut now = given;
        // The iteration's error is relative to the flows that it starts from. If it removes nearly all of them, that
        // error is large beside what is left, so it runs again on that.
        while now < 1e-2 * before {
            before = now;
            if now <= NOISE * given {
                return memory::zeros(flux.len());
            }
            if self.curls.is_empty() {
                network::balance(
                    self.graph.view(),
                    &self.sections,
                    &self.conductance,
                    &mut flows,
                    tolerance,
                    self.arcs,
                    run,
                )?;
            } else {
                self.keep_curls(&mut flows, TOLERANCE * weakest, run)?;
            }
            now = team.largest(largest(&flows))?;
        }
        if team.is_alone() {
            self.sweep(&mut flows)?;
        }
        let mut nearest = memory::zeros(flux.len())?;
        self.faces.iter().zip(flows).for_each(|(&face, flow)| nearest[face as usize] = flow * unit);
        Ok(nearest)
    }

    /// Replaces `flows` by the nearest sum of `curls`. This serves where many sections would slow the usual balance
    /// down: most cells are then near Γ, and this converges quickly. It calls the same solver, on the voltage drops,
    /// with the curls as sections and no nodes.
    fn keep_curls(&self, flows: &mut [f64], tolerance: f64, run: &Run) -> Result<()> {
        let no_nodes = OwnedGraph::new(0, memory::filled(flows.len(), [GROUND; 2])?)?;
        let resistance = memory::collect(self.conductance.iter().map(|g| g.recip()))?;
        let mut drops = memory::collect(flows.iter().zip(&resistance).map(|(flow, r)| flow * r))?;
        network::balance(no_nodes.view(), &self.curls, &resistance, &mut drops, tolerance, self.arcs, run)?;
        flows.iter_mut().zip(drops).zip(&resistance).for_each(|((flow, drop), r)| *flow -= drop / r);
        Ok(())
    }

    /// Sweeps what sources are left along a spanning forest to its roots, where they cancel. The walls come first among
    /// the nodes, so they are the roots where they can be.
    fn sweep(&self, flows: &mut [f64]) -> Result<()> {
        let graph = self.graph.view();
        for (entry, node) in graph.forest(|_| true)?.steps().rev() {
            let others = graph.stars.row(node).iter().filter(|arc| arc.id() != entry.id());
            flows[entry.index()] = entry.apply(others.map(|arc| arc.apply(flows[arc.index()])).sum());
        }
        Ok(())
    }
}
