//! From the fluxes through the boundary and the cuts to fluxes through all faces, which have a potential.

use super::closed::ClosedSurfaces;
use super::interior::Interior;
use super::sources::worst;
use super::{PotentialOptions, Potentials, largest};
use crate::algebra::chain::Signed;
use crate::algebra::graph::{GROUND, OwnedGraph};
use crate::algebra::sets::Sets;
use crate::algebra::sparse::{self, Sparse};
use crate::network;
use crate::runtime::culprit::gamma;
use crate::runtime::error::{Error, Result, fail};
use crate::runtime::memory;
use crate::runtime::run::{Run, Stage};
use crate::team::Spread;

/// A miss below this share of all flux is rounding.
const ROUNDING: f64 = 1e-13;

impl Potentials {
    /// Takes and returns the caller's fields. `cuts` are inner.
    pub fn extend_inwards(
        &self,
        cuts: &[Sparse],
        flux: &[f64],
        cut_fluxes: &[f64],
        options: &PotentialOptions,
        run: &Run,
    ) -> Result<Vec<f64>> {
        let complex = self.complex();
        let n_fields = self.count_fields(flux)?;
        let tolerance = options.checked_tolerance()?;
        if cut_fluxes.len() != n_fields * cuts.len() {
            fail!(
                Argument,
                "there are {} fluxes through cuts for {n_fields} fields and {} cuts",
                cut_fluxes.len(),
                cuts.len()
            );
        }
        run.report(Stage::Potential, 0.0)?;
        let closed = self.closed_surfaces(run)?;
        let walls = self.wall_graph(closed)?;
        let interior = Interior::new(complex, memory::collect(cuts.iter().chain(&closed.others))?)?;
        let extend = |given: &[f64], wanted: &[f64], whole: &mut [f64]| {
            if let Some(cut) = wanted.iter().position(|x| !x.is_finite()) {
                fail!(Argument, "the flux through {} is {}", self.mesh().names().cut(cut), wanted[cut]);
            }
            let boundary = complex.boundary_faces().map(|face| complex.face_ids.outer(face.id()).index());
            boundary.for_each(|face| whole[face] = given[face]);
            let mut flux = self.inner_flux(whole)?;
            self.check_gamma(&flux, tolerance)?;
            self.system.domain.gamma.faces.iter().for_each(|face| flux[face as usize] = 0.0);

            let unit = sparse::power_of_two(largest(&flux).max(largest(wanted)));
            let wanted = memory::collect(wanted.iter().map(|x| x / unit))?;
            flux.iter_mut().for_each(|x| *x /= unit);
            self.balance_walls(closed, &walls, &mut flux, tolerance, unit, run)?;
            let total: f64 = flux.iter().chain(&wanted).map(|x| x.abs()).sum();
            let allowed = f64::max(tolerance * largest(&flux).max(largest(&wanted)), ROUNDING * total);
            let miss = interior.fill(&wanted, &mut flux)?;
            if miss > allowed {
                fail!(
                    NotSolenoidal,
                    "no potential has all these fluxes, which are out by {:.3e}: {} ties those through the cuts and the \
                     parts of the boundary to each other",
                    miss * unit,
                    if self.system.domain.is_relative() { gamma() } else { "a pinch or a closed cut".into() }
                );
            }
            flux.iter_mut().for_each(|x| *x *= unit);
            if flux.iter().any(|x| x.is_infinite()) {
                fail!(Overflow, "the fluxes are so large that their sums overflow");
            }
            self.export_flux(&flux, whole);
            Ok(())
        };
        let mut extended = memory::zeros(flux.len())?;
        let n_faces = self.mesh().face_count().max(1);
        run.map(flux.chunks(n_faces).zip(extended.chunks_mut(n_faces)).enumerate(), |(field, (given, whole))| {
            let wanted = &cut_fluxes[field * cuts.len()..][..cuts.len()];
            extend(given, wanted, whole).map_err(|error: Error| error.about(self.field_name(field)))
        })?;
        Ok(extended)
    }

    /// Its nodes are the walls and then the pieces of cells. Each face of a wall is an arc that leads out to that wall.
    fn wall_graph(&self, closed: &ClosedSurfaces) -> Result<OwnedGraph> {
        let complex = self.complex();
        let n_walls = closed.walls.len() as u32;
        let mut pieces = Sets::new(closed.walls.len() + complex.n_cells())?;
        let inner = closed.sides.iter().filter(|sides| sides.iter().all(|node| (n_walls..GROUND).contains(node)));
        inner.for_each(|&[back, front]| _ = pieces.join(back, front));
        let mut numbers = memory::filled(closed.walls.len() + complex.n_cells(), GROUND)?;
        let mut nodes = n_walls;
        let faces = (0..).zip(closed.walls.iter()).flat_map(|(wall, faces)| faces.iter().map(move |face| (wall, face)));
        let arcs = memory::collect(faces.map(|(wall, face)| {
            let number = &mut numbers[pieces.find(n_walls + complex.cell_of(face.id())) as usize];
            if *number == GROUND {
                *number = nodes;
                nodes += 1;
            }
            [*number, wall]
        }))?;
        OwnedGraph::new(nodes as usize, arcs)
    }

    /// Takes the net flux off each wall and each piece, in proportion to each face's own, or refuses it.
    fn balance_walls(
        &self,
        closed: &ClosedSurfaces,
        graph: &OwnedGraph,
        flux: &mut [f64],
        tolerance: f64,
        unit: f64,
        run: &Run,
    ) -> Result<()> {
        let graph = graph.view();
        let faces = &closed.walls.items;
        let most = largest(flux);
        let mut flows = memory::collect(faces.iter().map(|face| face.apply(flux[face.index()])))?;
        let sums = |star: &[Signed]| {
            star.iter().map(|arc| flows[arc.index()]).fold([0.0; 2], |[net, all], x| [net + x, all + x.abs()])
        };
        let excess = |(node, [net, all]): (u32, [f64; 2])| {
            (net.abs() > tolerance.max(ROUNDING) * all.max(most)).then_some((node, net))
        };
        let leaking = (0..).zip(graph.stars.iter().map(sums)).filter_map(excess);
        let wall = worst(leaking.clone().filter(|leak| (leak.0 as usize) < closed.walls.len()), f64::abs);
        if let Some((node, net)) = wall.or_else(|| worst(leaking, f64::abs)) {
            let star = graph.stars.row(node);
            let arc = worst(star.iter().map(|arc| (arc.id(), flows[arc.index()])), f64::abs).unwrap_or_default().0;
            fail!(
                NotSolenoidal,
                "a net flux of {:.3e} leaves through the component of the boundary that has {}, so no potential exists; \
                 it is {:.1e} of all flux through that component, and the tolerance is {tolerance:.1e}",
                net * unit,
                self.complex().face_name(faces[arc as usize].id()),
                net.abs() / sums(star)[1]
            );
        }
        network::balance(
            graph,
            &[],
            &memory::collect(flows.iter().map(|x| x.abs()))?,
            &mut flows,
            0.0,
            Spread::alone(),
            run,
        )?;
        faces.iter().zip(flows).for_each(|(face, flow)| flux[face.index()] = face.apply(flow));
        Ok(())
    }
}
