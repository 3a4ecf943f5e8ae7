//! The current of one coil, piece by piece.

use super::circuit::{Circuit, Circuits, no_current, several_currents};
use super::coil::{Coil, CoilReport};
use super::loss::{Loss, Winding};
use super::ports::{MOST_PROPOSALS, PortCurrents};
use super::start::{conductances, spread};
use crate::algebra::chain::Signed;
use crate::algebra::rows::Rows;
use crate::algebra::sets::Marks;
use crate::conductor::{Body, Cutter, Direction, DirectionKind, Element, Layout, Places, Port, Shapes, Spot};
use crate::geometry::{Point, area_vector, dot, length};
use crate::ranks::Subdomain;
use crate::runtime::error::{Result, error, fail};
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::Run;
use crate::team::{Reduction, common};

/// One ampere-turn in a coil.
pub(crate) struct Current {
    /// The caller's faces that it crosses, with the flux through each.
    pub flux: Vec<(u32, f64)>,
    pub report: CoilReport,
    /// A sheet crosses no face, and is left to [`Films`](super::Films).
    pub is_sheet: bool,
}

pub(super) struct Job<'a> {
    pub part: &'a Subdomain,
    pub xyz: &'a [Point],
    pub coil: &'a Coil,
    /// Its cells in the domain, ascending; in 2D these are faces.
    pub cells: &'a [u32],
    /// All ports of the call, and where this coil's lie.
    pub ports: &'a [Port],
    pub spots: &'a [Spot],
    /// That of a cell, and the largest in the coil.
    pub conductivity: &'a dyn Fn(u32) -> f64,
    pub best: f64,
    /// It lies in both copies of a twofold domain. Its ports' currents are then found halved, with opposite twins.
    pub is_twofold: bool,
    pub current: Current,
}

impl Job<'_> {
    /// In 3D. Without ports, the current passes through each piece that can carry one.
    pub fn along(&mut self, circuits: &Circuits, places: &mut Places, run: &Run) -> Result<()> {
        let part = self.part;
        let whole = Body::new(part, part.complex(), [self.cells, &[]], places)?;
        let named = circuits.has_named(self.coil.closed, &whole)?;
        let as_one = || Rows::group(1, || self.cells.iter().map(|&cell| (0, cell)));
        let cells = if self.is_twofold { as_one() } else { whole.pieces() }?;
        let mut whole = (cells.len() == 1).then_some(whole);
        let pieces = memory::try_collect(cells.iter().map(|cells| {
            let body = whole.take().map_or_else(|| Body::new(part, part.complex(), [cells, &[]], places), Ok)?;
            circuits.of(self.coil.closed, named, body, run)
        }))?;
        if pieces.iter().all(|piece| piece.count() == 0) {
            let mut faces = pieces.iter().flat_map(|piece| &piece.body.faces);
            return Err(common(no_current(
                named,
                part.team().any(faces.any(|&face| part.domain.gamma.faces.has(face)))?,
            )));
        }
        if self.spots.is_empty() && pieces.iter().any(|piece| piece.count() > 1) {
            let mut ports = Vec::new();
            for piece in &pieces {
                if let count @ 1.. = piece.count().min(MOST_PROPOSALS - ports.len()) {
                    ports.try_extend(self.on_piece(piece, places, |_, shapes, network| {
                        PortCurrents::new(shapes, &piece.walls, network)?.propose(count, run)
                    })?)?;
                }
            }
            let has_terminals = pieces.iter().any(|piece| piece.has_terminals);
            return Err(common(several_currents(pieces.iter().map(Circuit::count).sum(), has_terminals, &ports)));
        }

        let piece_of = |spot: &Spot| match spot.element {
            Some(Element::Cell(cell)) => cells.iter().position(|cells| cells.binary_search(&cell).is_ok()),
            _ => None,
        };
        let mut homes = memory::collect(self.spots.iter().map(|spot| piece_of(spot).map_or(-1, |k| k as i64)))?;
        part.team().reduce(Reduction::Max, &mut homes)?;
        for (k, piece) in (0..).zip(&pieces) {
            let own = memory::collect((0..homes.len()).filter(|&i| homes[i] == k))?;
            if self.spots.is_empty() {
                self.through_piece(piece, places, run)?;
            } else if !own.is_empty() {
                self.through_ports(piece, &own, places, run)?;
            }
        }
        Ok(())
    }

    /// Lends `work` the loss, the shapes and the network's conductances of a piece.
    fn on_piece<R>(
        &self,
        Circuit { body, walls, .. }: &Circuit,
        places: &mut Places,
        work: impl FnOnce(&mut Loss, Shapes, &[f64]) -> Result<R>,
    ) -> Result<R> {
        places.with_faces(body, |place| {
            let resistivity = &|cell: u32| self.best / (self.conductivity)(cell);
            let mut loss =
                Loss::new(&Winding { xyz: self.xyz, body, walls, place, resistivity, is_massive: self.coil.massive })?;
            let network = conductances(body, walls, &loss.resistances)?;
            work(&mut loss, Shapes::plain(body, self.xyz), &network)
        })
    }

    /// Adds the one current of a piece, if it has one.
    fn through_piece(&mut self, piece: &Circuit, places: &mut Places, run: &Run) -> Result<()> {
        let Ok(current) = &piece.current else { return Ok(()) };
        let (resistance, flux, (direction, turned)) = self.on_piece(piece, places, |loss, shapes, network| {
            let mut flux = spread(&piece.body, &piece.walls, current, network, run)?;
            // The direction is that of the network's current, as for a basis, so that both choose one sign at a tie.
            let direction = Layout::new(shapes)?.direction(&flux, self.coil.direction)?;
            loss.shape(&mut flux, run)?;
            Ok((loss.resistance(&flux, &flux)?, flux, direction))
        })?;
        let report = &mut self.current.report;
        if report.direction.kind == DirectionKind::NoLoop || report.direction.is_fixed() && !direction.is_fixed() {
            report.direction = direction;
        }
        report.resistance += resistance / self.best;
        self.add(piece.body.faces.iter().zip(flux).map(|(&face, x)| (Signed::new(face, turned), x)))
    }

    /// Adds the currents of the ports of a piece, which are given by their places among the coil's.
    fn through_ports(&mut self, piece: &Circuit, own: &[usize], places: &mut Places, run: &Run) -> Result<()> {
        let (fluxes, resistances) = self.on_piece(piece, places, |loss, shapes, network| {
            let mut ports = PortCurrents::new(shapes, &piece.walls, network)?;
            for spot in own.iter().map(|&i| &self.spots[i]) {
                if let Some(flaw) = ports.add(spot, run)? {
                    return Err(common(error!(Argument, "{} {flaw}", self.part.domain.names().port(spot.port))));
                }
            }
            for flux in &mut ports.fluxes {
                if piece.count() > own.len() {
                    loss.settle_branches(flux, &ports.sections, network, run)?;
                }
                loss.shape(flux, run)?;
            }
            let pairs = ports.fluxes.iter().flat_map(|one| ports.fluxes.iter().map(move |other| (one, other)));
            let resistances = memory::try_collect(pairs.map(|(one, other)| loss.resistance(one, other)))?;
            Ok((ports.fluxes, resistances))
        })?;
        for (pair, resistance) in resistances.into_iter().enumerate() {
            self.add_resistance([own[pair / own.len()], own[pair % own.len()]], resistance / self.best);
        }
        let currents = memory::collect(own.iter().map(|&i| self.port_current(i)))?;
        let sum = |place: usize| fluxes.iter().zip(&currents).map(|(flux, current)| current * flux[place]).sum();
        self.add(piece.body.faces.iter().enumerate().map(|(place, &face)| (Signed::new(face, false), sum(place))))
    }

    /// In 2D a coil is its section. The density is uniform, or in a massive coil goes as the conductivity. A port
    /// stands for the piece that it lies in.
    pub fn across(&mut self, places: &mut Places) -> Result<()> {
        let complex = self.part.complex();
        let area = |face: u32| area_vector(&complex.face_points(face, self.xyz));
        if self.spots.is_empty() {
            let largest = self.cells.iter().map(|&face| area(face)).max_by(|&a, &b| length(a).total_cmp(&length(b)));
            let direction =
                Direction::signed(DirectionKind::Normal, largest.unwrap_or_default(), 0.0, self.coil.direction).0;
            let faces = memory::collect(
                self.cells.iter().map(|&face| Signed::new(face, dot(area(face), direction.vector) < 0.0)),
            )?;
            self.current.report.direction = direction;
            self.current.report.resistance = self.through_faces(&faces, 1.0)?;
            return Ok(());
        }
        let body = Body::new(self.part, complex, [&[], self.cells], places)?;
        let cutter = Cutter::new(Shapes::plain(&body, self.xyz), Marks::none(), |_| true)?;
        let mut first_faces = Vec::new();
        for (i, spot) in self.spots.iter().enumerate() {
            let name = || complex.names.port(spot.port);
            let Some(section) = cutter.section(spot)? else {
                fail!(Argument, "{} runs along its section; in 2D a current runs across the mesh", name());
            };
            let section = body.less_twin(section)?;
            if section.is_empty() {
                fail!(Argument, "{} can carry no current, since its piece joins two antiperiodic sides", name());
            } else if first_faces.contains(&section[0].0) {
                fail!(Argument, "{} depends on a port before it, which lies in the same piece; leave it out", name());
            }
            first_faces.try_push(section[0].0)?;
            let faces =
                memory::collect(section.iter().map(|&(place, k)| Signed::new(body.faces[place as usize], k < 0)))?;
            let resistance = self.through_faces(&faces, self.port_current(i))?;
            self.add_resistance([i, i], resistance);
        }
        Ok(())
    }

    /// Adds a current through some faces of a 2D mesh, and returns their resistance per length.
    fn through_faces(&mut self, faces: &[Signed], current: f64) -> Result<f64> {
        let area = |face: &Signed| length(area_vector(&self.part.complex().face_points(face.id(), self.xyz)));
        let areas = memory::collect(faces.iter().map(area))?;
        let conductivities = memory::collect(faces.iter().map(|face| (self.conductivity)(face.id())))?;
        let steering = |k: usize| if self.coil.massive { conductivities[k] / self.best } else { 1.0 };
        let shares = memory::collect((0..faces.len()).map(|k| areas[k] * steering(k)))?;
        let total: f64 = shares.iter().sum();
        if !total.is_normal() {
            fail!(Mesh, "its area is {total}");
        }
        self.add(faces.iter().zip(&shares).map(|(&face, share)| (face, share / total * current)))?;
        let loss = |k: usize| (shares[k] / total).powi(2) / (conductivities[k] * areas[k]);
        Ok((0..faces.len()).filter(|&k| areas[k] > 0.0).map(loss).sum())
    }

    fn port_current(&self, i: usize) -> f64 {
        self.ports[self.spots[i].port as usize].current
    }

    fn add_resistance(&mut self, [i, j]: [usize; 2], resistance: f64) {
        let resistance = if self.is_twofold { 2.0 * resistance } else { resistance };
        self.current.report.resistance += self.port_current(i) * resistance * self.port_current(j);
        self.current.report.port_resistances[i * self.spots.len() + j] = resistance;
    }

    /// Adds the flux through each of some inner faces, and in a twofold domain the opposite through their twins.
    fn add(&mut self, flux: impl Iterator<Item = (Signed, f64)>) -> Result<()> {
        let ids = &self.part.complex().face_ids;
        let outer =
            |(face, x): (Signed, f64)| ids.outers(face.id()).map(move |own| (own.id(), own.apply(face.apply(x))));
        let start = self.current.flux.len();
        self.current.flux.try_extend(flux.flat_map(outer))?;
        for k in (start..self.current.flux.len()).take_while(|_| self.part.domain.half.is_some()) {
            let (face, x) = self.current.flux[k];
            self.current.flux.try_push((((face as usize + ids.count / 2) % ids.count) as u32, -x))?;
        }
        Ok(())
    }
}
