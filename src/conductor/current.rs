//! The direction of each conductor, from the current that a voltage across its section drives.

use super::body::Places;
use super::collar::Collared;
use super::direction::{Direction, DirectionKind};
use super::layout::Layout;
use super::moment::Unit;
use super::spots::spots_of;
use super::{Conductors, Section};
use crate::algebra::sparse;
use crate::geometry::{Point, area_vector, length, step};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::Run;

/// A direction is needed to a per cent or so.
const TOLERANCE: f64 = 1e-5;

impl Conductors<'_> {
    /// The direction of each conductor, and the sections that must be turned round to have it. `sections` are those
    /// without a port, sorted by their conductors.
    pub fn directions(&self, sections: &[&Section], run: &Run) -> Result<(Vec<Direction>, Vec<usize>)> {
        let one = |places: &mut Places, place: u32| {
            let first = sections.partition_point(|section| section.conductor < place);
            let own = sections[first..].iter().take_while(|section| section.conductor == place).count();
            let port = spots_of(&self.spots, place).first();
            if let Some(port) = port.filter(|_| own == 0) {
                return Ok((first, (Direction::of_port(port), false)));
            }
            let kind = match (own, self.domain.mesh.coordinates()) {
                _ if port.is_some() => DirectionKind::SeveralLoops,
                (0, _) => DirectionKind::NoLoop,
                (1, Some(xyz)) => return Ok((first, self.direction(sections[first], xyz, places, run)?)),
                (1, None) => DirectionKind::NoCoordinates,
                _ => DirectionKind::SeveralLoops,
            };
            Ok((first, (Direction::without_vector(kind), false)))
        };
        let threads = self.threads();
        let places = |_| Places::new(self.whole);
        let mut directions = Vec::new();
        let mut backwards = Vec::new();
        for (section, (direction, turned)) in
            run.map_with(threads, 0..self.description.tags.len() as u32, places, one)?.0
        {
            directions.try_push(direction)?;
            backwards.try_extend(turned.then_some(section))?;
        }
        Ok((directions, backwards))
    }

    fn direction(&self, section: &Section, xyz: &[Point], places: &mut Places, run: &Run) -> Result<(Direction, bool)> {
        let wanted = self.description.directions.get(section.conductor as usize).copied().unwrap_or_default();
        if self.whole.is_flat() {
            return self.normal(section, xyz, wanted);
        }
        let shapeless = self.domain.mesh.shapeless_cells()?;
        if self.subdomain.team().any(self.cell_ids(section.conductor).any(|cell| shapeless.has(cell)))? {
            return Ok((Direction::without_vector(DirectionKind::Vanishing), false));
        }
        let collared = self.collared(self.cells.row(section.conductor), self.faces.row(section.conductor), places)?;
        let Collared { body, walls, .. } = &collared;
        let arcs = 0..body.faces.len() as u32;
        let voltage = arcs.clone().map(|arc| (arc, sparse::at(&section.faces, self.key(&collared, arc))));
        let voltage = memory::collect(voltage.filter(|term| term.1 != 0))?;
        let layout = Layout::new(collared.shapes(xyz))?;
        let conductances = layout.conductances()?;
        // The current closes in the conductor if it can. Else it leaves through the mesh's boundary, or into other
        // cells.
        let inside = |k: u32| !body.is_surface(k);
        let to_boundary = |k: u32| inside(k) || self.subdomain.ends_mesh(self.whole, body.faces[k as usize]);
        let ways: [&dyn Fn(u32) -> bool; 3] = [&inside, &to_boundary, &|_| true];
        for is_open in ways {
            let open = |k: u32| if is_open(k) && !walls.has(k) { conductances[k as usize] } else { 0.0 };
            if let Some(flux) = body.drive(&voltage, &memory::collect(arcs.clone().map(open))?, TOLERANCE, run)? {
                return layout.direction(&flux, wanted);
            }
        }
        Ok((Direction::without_vector(DirectionKind::Vanishing), false))
    }

    /// In 2D, the direction is that of the section's area.
    fn normal(&self, section: &Section, xyz: &[Point], wanted: Point) -> Result<(Direction, bool)> {
        let points = |face: u32| self.whole.face_points(face, xyz);
        let unit = Unit::round(section.faces.iter().flat_map(|term| points(term.0)), self.subdomain.team())?;
        let mut sum = [0.0; 3];
        let mut area = 0.0;
        for &(face, k) in &section.faces {
            let vector = area_vector(&unit.of(points(face)));
            sum = step(sum, k as f64, vector);
            area += length(vector);
        }
        Ok(Direction::signed(DirectionKind::Normal, sum, 0.01 * area, wanted))
    }
}
