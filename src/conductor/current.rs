//! The direction of each conductor, from the current that a voltage across its section drives.

use super::body::{Body, Places};
use super::direction::{Centres, Direction, DirectionKind};
use super::{Conductors, Section};
use crate::algebra::chain::Signed;
use crate::algebra::graph::GROUND;
use crate::algebra::sparse;
use crate::geometry::{Point, cross, difference, length};
use crate::mesh::Few;
use crate::network;
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::Run;

/// A direction is needed to a per cent or so.
const TOLERANCE: f64 = 1e-5;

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
        let (threads, places) = (1 + self.cells.items.len() / 2048, |_| Places::new(self.whole));
        let (mut directions, mut backwards) = (Vec::new(), Vec::new());
        for (section, (direction, turned)) in run.map_with(threads, 0..self.tags.len() as u32, places, one)?.0 {
            directions.try_push(direction)?;
            backwards.try_extend(turned.then_some(section))?;
        }
        Ok((directions, backwards))
    }

    fn direction(&self, section: &Section, xyz: &[Point], places: &mut Places, run: &Run) -> Result<(Direction, bool)> {
        let body = Body::new(self.whole, self.cells.row(section.conductor), places)?;
        let voltage = memory::collect(body.faces.iter().map(|&face| sparse::at(&section.faces, face)))?;
        // The current closes in the conductor if it can. Else it leaves through the mesh's boundary, or into other cells.
        let walls = self.walls(&body)?.faces;
        let inside = |k: u32| !body.is_surface(k);
        let to_boundary = |k: u32| inside(k) || !walls.has(k) && self.whole.is_boundary(body.faces[k as usize]);
        let ways: [&dyn Fn(u32) -> bool; 3] = [&inside, &to_boundary, &|k| !walls.has(k)];
        for conducts in ways {
            if !drives_current(&body, &voltage, conducts)? {
                continue;
            }
            let conductance = conductances(&body, &Centres::new(self.whole, xyz, &body.cells), conducts, self)?;
            let mut flux = memory::collect(conductance.iter().zip(&voltage).map(|(g, &v)| g * v as f64))?;
            network::balance(body.graph.view(), &conductance, &mut flux, TOLERANCE, run)?;
            let wanted = self.wanted.get(section.conductor as usize).copied().unwrap_or_default();
            return places.with_faces(&body, |place| {
                let outflow =
                    |face: Signed| (face.apply(flux[place(face.id()) as usize]), body.is_surface(place(face.id())));
                Ok(Direction::of_current(self.whole, xyz, &body.cells, outflow, wanted))
            });
        }
        Ok((Direction::without_vector(DirectionKind::Vanishing), false))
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

/// For each face, its area over the length of the way from cell to cell through its centre.
fn conductances(body: &Body, centres: &Centres, conducts: &dyn Fn(u32) -> bool, all: &Conductors) -> Result<Vec<f64>> {
    let cells = memory::collect(body.cells.iter().map(|&cell| centres.of_cell(cell)))?;
    memory::collect((0..).zip(&body.faces).map(|(k, &face)| {
        if !conducts(k) {
            return 0.0;
        }
        let corners: Few<Point> = all.whole.face_vertices(face).map(|v| centres.of_vertex(v)).collect();
        let area =
            length(cross(difference(corners[2], corners[0]), difference(corners[3 % corners.len()], corners[1])));
        let (middle, ends) = (centres.of_face(face), body.graph.view().arcs[k as usize].into_iter());
        let way: f64 =
            ends.filter_map(|cell| cells.get(cell as usize)).map(|&cell| length(difference(cell, middle))).sum();
        // Flat cells must neither cut the current off nor short it.
        area.max(1e-24) / way.max(1e-12)
    }))
}
