//! The currents of a coil's ports, and ports to propose for a coil that needs some.

use crate::algebra::rows::Rows;
use crate::algebra::sets::Marks;
use crate::algebra::sparse::Sparse;
use crate::conductor::{Cutter, Description, Port, Shapes, Spot};
use crate::geometry::{Bounds, Point, difference, length, mean, step, unit};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::Run;

/// A port depends on those before it if they leave it less than this share of the current that it drives by itself.
const DEPENDENT: f64 = 1e-10;
/// A message proposes at most this many ports.
pub(super) const MOST_PROPOSALS: usize = 8;

/// Currents in the network of a body: each is 1 through its own port and 0 through the others, at the least loss.
pub(super) struct PortCurrents<'a> {
    shapes: Shapes<'a>,
    walls: &'a Marks,
    cutter: Cutter<'a>,
    conductances: &'a [f64],
    pub sections: Vec<Sparse>,
    pub fluxes: Vec<Vec<f64>>,
}

impl<'a> PortCurrents<'a> {
    pub fn new(shapes: Shapes<'a>, walls: &'a Marks, conductances: &'a [f64]) -> Result<Self> {
        let cutter = Cutter::new(shapes, walls, |_| false)?;
        Ok(Self { shapes, walls, cutter, conductances, sections: Vec::new(), fluxes: Vec::new() })
    }

    /// Adds a port, or else says why not.
    pub fn add(&mut self, spot: &Spot, run: &Run) -> Result<Option<&'static str>> {
        let body = self.shapes.body;
        let Some(section) = self.cutter.section(spot)? else {
            return Ok(Some(
                "has no section, since its plane runs into a terminal; its direction must be the current's",
            ));
        };
        let section = body.less_twin(section)?;
        let Some(mut flux) = body.drive(&section, self.conductances, 0.0, run)? else {
            return Ok(Some("can carry no current; its direction may run along its section, or it lies in a dead end"));
        };
        let subtract =
            |flux: &mut [f64], times: f64, other: &[f64]| flux.iter_mut().zip(other).for_each(|(x, y)| *x -= times * y);
        let alone = body.through(&section, &flux)?;
        for (section, other) in self.sections.iter().zip(&self.fluxes) {
            let through_other = body.through(section, &flux)?;
            subtract(&mut flux, through_other, other);
        }
        let own = body.through(&section, &flux)?;
        if own <= DEPENDENT * alone {
            return Ok(Some("depends on the ports before it, which fix its current already; leave it out"));
        }
        flux.iter_mut().for_each(|x| *x /= own);
        for other in &mut self.fluxes {
            let through_new = body.through(&section, other)?;
            subtract(other, through_new, &flux);
        }
        self.sections.try_push(section)?;
        self.fluxes.try_push(flux)?;
        Ok(None)
    }

    /// Up to `count` ports that the body accepts together, in round numbers. Terminals come first.
    pub fn propose(mut self, count: usize, run: &Run) -> Result<Vec<[Point; 2]>> {
        let Shapes { body, xyz, .. } = self.shapes;
        let mut candidates = self.cutter.terminal_ports(count)?;
        for section in body.sections(self.walls, |_| false, true, run)?.iter().take(MOST_PROPOSALS) {
            candidates.try_extend(self.near(section, run)?)?;
        }
        let sizes = body.cells.iter().map(|&cell| Bounds::round(body.complex.cell_points(cell, xyz)).extent());
        let smallest = -body.team().largest(-sizes.fold(f64::MAX, f64::min))?;
        let digits = (2.0 - smallest.log10().floor()).clamp(0.0, 300.0) as usize;
        let round = |x: Point, digits: usize| x.map(|x| format!("{x:.digits$}").parse().unwrap_or(x) + 0.0);
        let ports = memory::collect(candidates.iter().map(|&[x, way]| Port::new(round(x, digits), round(way, 2))))?;

        let rows = |members: &[u32]| Rows::group(1, || members.iter().map(|&member| (0, member)));
        let description = Description { tags: &[0], joined: &[], directions: &[], ports: &ports };
        let mut proposed = Vec::new();
        for spot in description.spots(body.team(), body.complex, [&rows(&body.cells)?, &rows(&[])?], xyz)? {
            if proposed.len() < count && self.add(&spot, run)?.is_none() {
                proposed.try_push([spot.point, ports[spot.port as usize].direction])?;
            }
        }
        Ok(proposed)
    }

    /// The centres of a few cells, with the direction in each of the current that a voltage across `section` drives:
    /// the cell with most current at the section, and in each of three parts of the body in case that plane will not
    /// do.
    fn near(&self, section: &Sparse, run: &Run) -> Result<Vec<[Point; 2]>> {
        let body = self.shapes.body;
        let Some(flux) = body.drive(section, self.conductances, 1e-3, run)? else { return Ok(Vec::new()) };
        let offer = |node: u32| {
            let centre = mean(&self.shapes.corners(node));
            let way = body.graph.view().stars.row(node).iter().fold([0.0; 3], |sum, &arc| {
                step(sum, arc.apply(flux[arc.index()]), difference(mean(&self.shapes.side(node, arc)), centre))
            });
            let [[x, y, z], [u, v, w]] = [centre, unit(way)];
            (length(way), [x, y, z, u, v, w])
        };
        let best = |nodes: &mut dyn Iterator<Item = u32>| {
            nodes.map(offer).fold((0.0, [0.0; 6]), |a, b| if b.0 > a.0 { b } else { a })
        };
        let n = body.cells.len() as u32;
        let at_section = best(&mut section.iter().map(|term| self.shapes.node_at(term.0)));
        let mut offers = [at_section, best(&mut (0..n / 4)), best(&mut (n / 4..n / 2)), best(&mut (n / 2..n))];
        body.team().take_best(&mut offers)?;
        memory::collect(
            offers.into_iter().filter(|offer| offer.0 > 0.0).map(|(_, [x, y, z, u, v, w])| [[x, y, z], [u, v, w]]),
        )
    }
}
