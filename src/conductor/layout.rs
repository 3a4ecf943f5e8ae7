//! A body in space, as a network: where its nodes and arcs lie, how well they conduct, and which way a current runs.

use super::body::Body;
use super::direction::Direction;
use super::moment::{Moments, Unit};
use crate::algebra::chain::Signed;
use crate::algebra::graph::GROUND;
use crate::geometry::{Point, area_vector, difference, length, mean};
use crate::runtime::error::Result;
use crate::runtime::memory;

/// The thickness of a collar, as a share of its conductor's extent.
const THICKNESS: f64 = 0.01;

pub(crate) struct Layout<'a> {
    body: &'a Body<'a>,
    /// Of each node.
    centres: Vec<Point>,
    /// For each arc its middle as seen from either end, which differ on a periodic face, and its area.
    gates: Vec<[Point; 2]>,
    areas: Vec<f64>,
}

impl<'a> Layout<'a> {
    /// `collars` and `strips` are as in [`Collared`](super::collar::Collared), and empty for a plain body.
    pub fn new(body: &'a Body, collars: &[(u32, usize)], strips: &[(u32, [u8; 2])], xyz: &[Point]) -> Result<Self> {
        let whole = body.complex;
        let air = body.subdomain.complex();
        let on_collars = collars.iter().flat_map(|&(cell, _)| air.cell_points(cell, xyz));
        let unit = Unit::round(
            body.cells.iter().flat_map(|&cell| whole.cell_points(cell, xyz)).chain(on_collars),
            body.team(),
        )?;
        let graph = body.graph.view();
        let mut centres = memory::with_capacity(body.graph.view().nodes())?;
        let mut gates = memory::zeros::<[Point; 2]>(graph.arcs.len())?;
        let mut areas = memory::zeros(graph.arcs.len())?;
        for (node, star) in graph.stars.iter().enumerate() {
            let corners = match body.cells.get(node) {
                Some(&cell) => unit.of(whole.cell_points(cell, xyz)),
                None => {
                    let (cell, slot) = collars[node - body.cells.len()];
                    unit.of(air.side_points(cell, slot, xyz))
                }
            };
            centres.push(mean(&corners));
            for arc in star {
                let end = usize::from(arc.negative());
                let face = Signed::new(body.faces[arc.index()], arc.negative());
                let points = match (body.cells.get(node), arc.index().checked_sub(graph.arcs.len() - strips.len())) {
                    (Some(&cell), _) => unit.of(whole.side_points(cell, whole.slot(cell, face), xyz)),
                    (None, None) => corners.clone(),
                    (None, Some(strip)) => {
                        (0..2).map(|k| corners[(usize::from(strips[strip].1[end]) + k) % corners.len()]).collect()
                    }
                };
                gates[arc.index()][end] = mean(&points);
                areas[arc.index()] = match points[..] {
                    [a, b] => THICKNESS * length(difference(a, b)),
                    _ => length(area_vector(&points)),
                };
            }
        }
        Ok(Self { body, centres, gates, areas })
    }

    /// For each arc, its area divided by the length of the path between its nodes' centres. Both have a lower limit, so
    /// that a flat cell gives neither a zero nor an infinite conductance.
    pub(super) fn conductances(&self) -> Result<Vec<f64>> {
        let body = self.body;
        let way = |(ends, gates): (&[u32; 2], &[Point; 2])| {
            let halves = ends.iter().zip(gates);
            halves.filter_map(|(&node, &gate)| Some(length(difference(*self.centres.get(node as usize)?, gate)))).sum()
        };
        let mut ways: Vec<f64> = memory::collect(body.graph.view().arcs.iter().zip(&self.gates).map(way))?;
        let mut areas = memory::copied(&self.areas)?;
        let faces = body.shared_faces.on(body.team());
        faces.add_shared(&mut ways, false)?;
        faces.follow(&mut areas)?;
        let conductance =
            |(area, way): (f64, f64)| area.max(1e-24) / if way == 0.0 { THICKNESS } else { way.max(1e-12) };
        memory::collect(areas.into_iter().zip(ways).map(conductance))
    }

    /// As [`Direction::signed`], for a flux without sources through each arc. A periodic face counts as a terminal.
    pub fn direction(&self, flux: &[f64], wanted: Point) -> Result<(Direction, bool)> {
        let graph = self.body.graph.view();
        let gate = |arc: &Signed| {
            let both = self.gates[arc.index()];
            let is_periodic = !graph.arcs[arc.index()].contains(&GROUND) && length(difference(both[0], both[1])) > 1e-9;
            let is_terminal = is_periodic || self.body.is_surface(arc.id());
            (both[usize::from(arc.negative())], arc.apply(flux[arc.index()]), is_terminal)
        };
        let mut moments = Moments::default();
        for (&centre, star) in self.centres.iter().zip(graph.stars.iter()) {
            moments.add(centre, star.iter().map(gate));
        }
        moments.direction(wanted, self.body.team())
    }
}
