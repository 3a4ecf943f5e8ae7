//! A body in space, as a network: where its nodes and arcs lie, how well they conduct, and which way a current runs.

use super::body::Body;
use super::direction::Direction;
use super::moment::{Moments, Unit};
use crate::algebra::chain::Signed;
use crate::algebra::graph::GROUND;
use crate::geometry::{Point, area_vector, difference, length, mean};
use crate::mesh::Few;
use crate::runtime::error::Result;
use crate::runtime::memory;

/// The thickness of a collar, as a share of its conductor's extent.
const THICKNESS: f64 = 0.01;

/// The points of a body's nodes and arcs.
#[derive(Clone, Copy)]
pub(crate) struct Shapes<'a> {
    pub body: &'a Body<'a>,
    /// As in [`Collared`](super::collar::Collared).
    pub collars: &'a [(u32, usize)],
    pub strips: &'a [(u32, [u8; 2])],
    pub xyz: &'a [Point],
}

impl<'a> Shapes<'a> {
    /// Of a body without collars.
    pub fn plain(body: &'a Body, xyz: &'a [Point]) -> Self {
        Self { body, collars: &[], strips: &[], xyz }
    }

    pub fn corners(&self, node: u32) -> Few<Point> {
        match self.body.cells.get(node as usize) {
            Some(&cell) => self.body.complex.cell_points(cell, self.xyz).collect(),
            None => {
                let (cell, slot) = self.collars[node as usize - self.body.cells.len()];
                self.body.subdomain.complex().side_points(cell, slot, self.xyz)
            }
        }
    }

    /// The corners of an arc that leaves a node, as that node sees them. A strip has two.
    pub fn side(&self, node: u32, arc: Signed) -> Few<Point> {
        let Self { body, strips, xyz, .. } = *self;
        let face = Signed::new(body.faces[arc.index()], arc.negative());
        match (body.cells.get(node as usize), arc.index().checked_sub(body.faces.len() - strips.len())) {
            (Some(&cell), _) => body.complex.side_points(cell, body.complex.slot(cell, face), xyz),
            (None, None) => self.corners(node),
            (None, Some(strip)) => {
                let corners = self.corners(node);
                let first = usize::from(strips[strip].1[usize::from(arc.negative())]);
                (0..2).map(|k| corners[(first + k) % corners.len()]).collect()
            }
        }
    }

    /// A node at one end of an arc, or the ground if it has none.
    pub fn node_at(&self, arc: u32) -> u32 {
        let [tail, head] = self.body.graph.view().arcs[arc as usize];
        tail.min(head)
    }
}

pub(crate) struct Layout<'a> {
    body: &'a Body<'a>,
    /// Of each node.
    centres: Vec<Point>,
    /// For each arc its middle as seen from either end, which differ on a periodic face, and its area.
    gates: Vec<[Point; 2]>,
    areas: Vec<f64>,
}

impl<'a> Layout<'a> {
    pub fn new(shapes: Shapes<'a>) -> Result<Self> {
        let body = shapes.body;
        let graph = body.graph.view();
        let unit = Unit::round((0..graph.nodes() as u32).flat_map(|node| shapes.corners(node)), body.team())?;
        let mut centres = memory::with_capacity(graph.nodes())?;
        let mut gates = memory::zeros::<[Point; 2]>(graph.arcs.len())?;
        let mut areas = memory::zeros(graph.arcs.len())?;
        for (node, star) in (0..).zip(graph.stars.iter()) {
            centres.push(mean(&unit.of(shapes.corners(node))));
            for &arc in star {
                let end = usize::from(arc.negative());
                let points = unit.of(shapes.side(node, arc));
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
