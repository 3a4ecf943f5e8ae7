//! The direction of each conductor, from the current that a voltage across its section drives.

use super::body::{Body, Places};
use super::collar::Collared;
use super::direction::{Direction, DirectionKind};
use super::moment::{Moments, Unit};
use super::{Conductors, Section};
use crate::algebra::chain::Signed;
use crate::algebra::graph::GROUND;
use crate::algebra::sparse;
use crate::geometry::{Point, area_vector, difference, length, mean, step};
use crate::network;
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::Run;

/// A direction is needed to a per cent or so.
const TOLERANCE: f64 = 1e-5;
/// That of a collar, as a share of its conductor's extent.
const THICKNESS: f64 = 0.01;

/// A body in space.
struct Layout {
    /// Of each node.
    centres: Vec<Point>,
    /// For each arc its middle as seen from either end, which differ on a periodic face, and its area.
    gates: Vec<[Point; 2]>,
    areas: Vec<f64>,
}

impl Conductors<'_> {
    /// The direction of each conductor, and the sections that must be turned round to have it. `sections` are sorted by
    /// their conductors.
    pub fn directions(&self, sections: &[&Section], run: &Run) -> Result<(Vec<Direction>, Vec<usize>)> {
        let one = |places: &mut Places, place: u32| {
            let first = sections.partition_point(|section| section.conductor < place);
            let own = sections[first..].iter().take_while(|section| section.conductor == place).count();
            let kind = match (own, self.domain.mesh.coordinates()) {
                (0, _) => DirectionKind::NoLoop,
                (1, Some(xyz)) => return Ok((first, self.direction(sections[first], xyz, places, run)?)),
                (1, None) => DirectionKind::NoCoordinates,
                _ => DirectionKind::SeveralLoops,
            };
            Ok((first, (Direction::without_vector(kind), false)))
        };
        let (threads, places) = (self.threads(), |_| Places::new(self.whole));
        let (mut directions, mut backwards) = (Vec::new(), Vec::new());
        for (section, (direction, turned)) in run.map_with(threads, 0..self.tags.len() as u32, places, one)?.0 {
            directions.try_push(direction)?;
            backwards.try_extend(turned.then_some(section))?;
        }
        Ok((directions, backwards))
    }

    fn direction(&self, section: &Section, xyz: &[Point], places: &mut Places, run: &Run) -> Result<(Direction, bool)> {
        let wanted = self.wanted.get(section.conductor as usize).copied().unwrap_or_default();
        let shapeless = self.domain.mesh.shapeless_cells()?;
        if !self.whole.is_flat() && self.cell_ids(section.conductor).any(|cell| shapeless.has(cell)) {
            return Ok((Direction::without_vector(DirectionKind::Vanishing), false));
        }
        if self.whole.is_flat() {
            return Ok(self.normal(section, xyz, wanted));
        }
        let collared = self.collared(self.cells.row(section.conductor), self.faces.row(section.conductor), places)?;
        let (body, walls, arcs) = (&collared.body, &collared.walls, 0..collared.body.faces.len() as u32);
        let voltage = memory::collect(arcs.clone().map(|arc| sparse::at(&section.faces, self.key(&collared, arc))))?;
        // The current closes in the conductor if it can. Else it leaves through the mesh's boundary, or into other cells.
        let inside = |k: u32| !body.is_surface(k) && !walls.has(k);
        let to_boundary = |k: u32| inside(k) || !walls.has(k) && self.whole.is_boundary(body.faces[k as usize]);
        let ways: [&dyn Fn(u32) -> bool; 3] = [&inside, &to_boundary, &|k| !walls.has(k)];
        for conducts in ways {
            if !drives_current(body, &voltage, conducts)? {
                continue;
            }
            let (graph, Layout { centres, gates, areas }) = (body.graph.view(), self.layout(&collared, xyz)?);
            let conductance = memory::collect(arcs.map(|k| {
                let ends = graph.arcs[k as usize].into_iter().zip(gates[k as usize]);
                let way: f64 =
                    ends.filter_map(|(node, gate)| Some(length(difference(*centres.get(node as usize)?, gate)))).sum();
                // Flat cells must neither cut the current off nor short it.
                if conducts(k) {
                    areas[k as usize].max(1e-24) / if way == 0.0 { THICKNESS } else { way.max(1e-12) }
                } else {
                    0.0
                }
            }))?;
            let mut flux = memory::collect(conductance.iter().zip(&voltage).map(|(g, &v)| g * v as f64))?;
            network::balance(graph, &conductance, &mut flux, TOLERANCE, run)?;
            let mut moments = Moments::default();
            for (&centre, star) in centres.iter().zip(graph.stars.iter()) {
                moments.add(
                    centre,
                    star.iter().map(|arc| {
                        let both = gates[arc.index()];
                        (
                            both[usize::from(arc.negative())],
                            arc.apply(flux[arc.index()]),
                            body.is_surface(arc.id()) || length(difference(both[0], both[1])) > 1e-9,
                        )
                    }),
                );
            }
            return Ok(moments.direction(wanted));
        }
        Ok((Direction::without_vector(DirectionKind::Vanishing), false))
    }

    /// In 2D, the direction is that of the section's area.
    fn normal(&self, section: &Section, xyz: &[Point], wanted: Point) -> (Direction, bool) {
        let points = |face: u32| self.whole.face_points(face, xyz);
        let (unit, mut sum, mut area) =
            (Unit::round(section.faces.iter().flat_map(|term| points(term.0))), [0.0; 3], 0.0);
        for &(face, k) in &section.faces {
            let vector = area_vector(&unit.of(points(face)));
            (sum, area) = (step(sum, k as f64, vector), area + length(vector));
        }
        Direction::signed(DirectionKind::Normal, sum, 0.01 * area, wanted)
    }

    fn layout(&self, collared: &Collared, xyz: &[Point]) -> Result<Layout> {
        let (Collared { body, collars, strips, .. }, whole, air) = (collared, self.whole, self.domain.complex());
        let on_collars = collars.iter().flat_map(|&(cell, _)| air.cell_points(cell, xyz));
        let unit = Unit::round(body.cells.iter().flat_map(|&cell| whole.cell_points(cell, xyz)).chain(on_collars));
        let (graph, mut centres) = (body.graph.view(), memory::with_capacity(body.graph.view().nodes())?);
        let (mut gates, mut areas) = (memory::zeros::<[Point; 2]>(graph.arcs.len())?, memory::zeros(graph.arcs.len())?);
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
                let (end, face) = (usize::from(arc.negative()), Signed::new(body.faces[arc.index()], arc.negative()));
                let points = match (body.cells.get(node), arc.index().checked_sub(collared.n_faces())) {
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
        Ok(Layout { centres, gates, areas })
    }
}

/// True if the voltage does not sum to zero round some loop of conducting faces.
fn drives_current(body: &Body, voltage: &[i64], conducts: &dyn Fn(u32) -> bool) -> Result<bool> {
    let graph = body.graph.view();
    let mut levels = memory::zeros::<i64>(graph.nodes())?;
    let at = |levels: &[i64], node: u32| if node == GROUND { 0 } else { levels[node as usize] };
    for (arc, node) in graph.forest(conducts)?.steps() {
        levels[node as usize] = sparse::add_product(at(&levels, graph.tail(arc)), arc.sign(), voltage[arc.index()])?;
    }
    let rise = |[tail, head]: [u32; 2]| at(&levels, head).wrapping_sub(at(&levels, tail));
    Ok((0..).zip(graph.arcs).any(|(arc, &ends)| conducts(arc) && rise(ends) != voltage[arc as usize]))
}
