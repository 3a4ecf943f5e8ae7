//! The current in each coil, from its tag alone.

use super::circuit::Circuits;
use super::loss::{Loss, Winding};
use super::start::spread;
use crate::algebra::chain::{Chains, Edge, Face, NONE, Signed};
use crate::algebra::rows::Rows;
use crate::conductor::{Body, Direction, DirectionKind, Layout, OnlyCurrent, Places, warn_of_signs};
use crate::geometry::{Point, area_vector, dot, length};
use crate::mesh::{Complex, Mesh};
use crate::potential::PotentialOptions;
use crate::ranks::Subdomain;
use crate::runtime::culprit;
use crate::runtime::error::{Error, Result, fail};
use crate::runtime::memory::{self, Mixer};
use crate::runtime::options::{Agreed, options};
use crate::runtime::run::{Run, Stage};

/// How close the iteration must come to the current of least loss: for a massive coil, and in each round of a stranded
/// one.
const MASSIVE_TOLERANCE: f64 = 1e-4;
const STRANDED_TOLERANCE: f64 = 3e-3;
/// A stranded coil is done after this many rounds, or after one that changes its current by less than this share.
const MOST_ROUNDS: usize = 6;
const SETTLED: f64 = 0.01;

/// A conductor with one loop or two terminals, and the current through its section.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Coil {
    pub(crate) tag: i32,
    pub(crate) ampere_turns: f64,
    pub(crate) massive: bool,
    pub(crate) closed: bool,
    pub(crate) direction: Point,
}

impl Coil {
    /// A stranded coil in the cells with a tag: its density is as uniform as its section allows.
    pub fn new(tag: i32, ampere_turns: f64) -> Self {
        Self { tag, ampere_turns, massive: false, closed: false, direction: [0.0; 3] }
    }

    /// A massive coil has the current of least loss, as a solid conductor has at zero frequency.
    #[must_use]
    pub fn massive(self, massive: bool) -> Self {
        Self { massive, ..self }
    }

    /// A closed coil has no terminals, even where it reaches the mesh's boundary.
    #[must_use]
    pub fn closed(self, closed: bool) -> Self {
        Self { closed, ..self }
    }

    /// A positive current has its [`Direction`] on the side of this vector. Zero makes the largest component positive.
    #[must_use]
    pub fn direction(self, direction: [f64; 3]) -> Self {
        Self { direction, ..self }
    }
}

impl Agreed for Coil {
    fn feed(&self, mixer: &mut Mixer) {
        let Self { tag, ampere_turns, massive, closed, direction } = self;
        let all: [&dyn Agreed; 5] = [tag, ampere_turns, massive, closed, direction];
        all.iter().for_each(|field| field.feed(mixer));
    }
}

options! {
    /// Options of [`Tree::source_from_coils`](crate::Tree::source_from_coils).
    collective CoilOptions {
        /// Boundary faces through which current enters or leaves. A coil that has some of them has no other terminals.
        /// Those of the other coils are their faces on the mesh's boundary, outside Γ.
        terminal_faces: &'a [Face],
        /// The tags of a file's physical surfaces with further such faces.
        terminal_groups: &'a [i32],
    }
    optional {
        /// The sum of T wanted round each loop of the domain, which is all current through it, inside the domain and
        /// outside: one value per loop for each field. By default no current flows outside.
        circulations: &'a [f64],
        /// The loops for `circulations`, as in [`PotentialOptions::loops`]. Any others keep the default.
        loops: &'a Chains<Edge>,
    }
}

impl CoilOptions<'_> {
    /// The options of the last step, from the current to its potential.
    pub(crate) fn last_step(&self) -> PotentialOptions<'_> {
        PotentialOptions { circulations: self.circulations, loops: self.loops, ..PotentialOptions::new() }
    }
}

/// One ampere in a coil.
pub(crate) struct Current {
    /// The caller's faces that it crosses, with the flux through each.
    pub flux: Vec<(u32, f64)>,
    pub direction: Direction,
}

impl Current {
    /// From the flux through each of some inner faces.
    fn new(complex: &Complex, flux: impl Iterator<Item = (Signed, f64)>, direction: Direction) -> Result<Self> {
        let outer = |(face, x): (Signed, f64)| {
            complex.face_ids.outers(face.id()).map(move |own| (own.id(), own.apply(face.apply(x))))
        };
        Ok(Self { flux: memory::collect(flux.flat_map(outer))?, direction })
    }
}

pub(crate) fn currents(part: &Subdomain, coils: &[Coil], options: &CoilOptions, run: &Run) -> Result<Vec<Current>> {
    let domain = &part.domain;
    let complex = domain.complex();
    let xyz = domain.mesh.needed_coordinates("a coil")?;
    check_coils(&domain.mesh, coils)?;
    let cells = cells_of(part, coils)?;
    check_cells(part, coils, &cells)?;
    if domain.mesh.dimension() == 2 {
        if !options.terminal_faces.is_empty() || !options.terminal_groups.is_empty() {
            fail!(Argument, "in 2D a current runs across the mesh, and has no terminals");
        }
        return memory::try_collect(
            coils.iter().zip(cells.iter()).map(|(coil, faces)| across(complex, xyz, coil, faces)),
        );
    }
    let circuits = Circuits::new(part, &cells.items, options.terminal_faces, options.terminal_groups)?;
    let one = |places: &mut Places, coil: &Coil, cells: &[u32]| {
        let body = Body::new(part, complex, [cells, &[]], places)?;
        let (walls, current) = circuits.of(coil.closed, &body, run)?;
        let (flux, (direction, turned)) = places
            .with_faces(&body, |place| Winding { xyz, body: &body, walls: &walls, place }.shape(coil, &current, run))?;
        Current::new(complex, body.faces.iter().zip(flux).map(|(&face, x)| (Signed::new(face, turned), x)), direction)
    };
    let threads = part.threads(1 + cells.items.len() / 2048);
    let places = |_| Places::new(complex);
    let found = run.map_with(threads, coils.iter().enumerate(), places, |places, (k, coil)| {
        run.report(Stage::Source, k as f64 / coils.len() as f64)?;
        one(places, coil, cells.row(k as u32)).map_err(|error: Error| error.about(domain.names().conductor(coil.tag)))
    })?;
    run.report(Stage::Source, 1.0)?;
    Ok(found.0)
}

/// In 2D a coil is its section, and the density is uniform whether it is stranded or massive.
fn across(complex: &Complex, xyz: &[Point], coil: &Coil, faces: &[u32]) -> Result<Current> {
    let areas = memory::collect(faces.iter().map(|&face| area_vector(&complex.face_points(face, xyz))))?;
    let total: f64 = areas.iter().map(|&area| length(area)).sum();
    let largest = areas.iter().copied().max_by(|&a, &b| length(a).total_cmp(&length(b))).unwrap_or_default();
    if !total.is_normal() {
        fail!(Mesh, "the area of {} is {total}", complex.names.conductor(coil.tag));
    }
    let direction = Direction::signed(DirectionKind::Normal, largest, 0.0, coil.direction).0;
    let flux = faces
        .iter()
        .zip(areas)
        .map(|(&face, area)| (Signed::new(face, dot(area, direction.vector) < 0.0), length(area) / total));
    Current::new(complex, flux, direction)
}

/// Warns of the coils whose signs are not fixed.
pub(crate) fn warn_of_coil_signs(mesh: &Mesh, coils: &[Coil], directions: &[Direction]) -> Result<()> {
    let advice = |kind: DirectionKind| match kind {
        DirectionKind::Vanishing => {
            Some("no vector tells its two ways apart; look at J, and negate the ampere-turns if need be")
        }
        kind => kind.advice(),
    };
    warn_of_signs(mesh.names(), coils.iter().map(|coil| coil.tag).zip(directions.iter().copied()), advice)
}

fn check_coils(mesh: &Mesh, coils: &[Coil]) -> Result<()> {
    for coil in coils {
        if !coil.ampere_turns.is_finite() {
            fail!(Argument, "{} has {} ampere-turns", mesh.names().conductor(coil.tag), coil.ampere_turns);
        }
        if !coil.direction.iter().all(|x| x.is_finite()) {
            fail!(
                Argument,
                "the direction of {} is not finite: {:?}",
                mesh.names().conductor(coil.tag),
                coil.direction
            );
        }
    }
    Ok(())
}

impl Winding<'_> {
    /// The unit current of a coil through each face of its body; its direction, and true if it must be negated to have
    /// it.
    fn shape(&self, coil: &Coil, current: &OnlyCurrent, run: &Run) -> Result<(Vec<f64>, (Direction, bool))> {
        let Self { xyz, body, walls, .. } = *self;
        let mut loss = Loss::new(self)?;
        let mut flux = spread(body, walls, current, &loss.resistances, run)?;
        // The direction is that of the network's current, as for a basis, so that both choose one sign at a tie.
        let direction = Layout::new(body, &[], &[], xyz)?.direction(&flux, coil.direction)?;
        loss.minimise(&mut flux, if coil.massive { MASSIVE_TOLERANCE } else { STRANDED_TOLERANCE }, run)?;
        for _ in 0..if coil.massive { 0 } else { MOST_ROUNDS } {
            loss.resist_crowding(&flux)?;
            if loss.minimise(&mut flux, STRANDED_TOLERANCE, run)? < SETTLED {
                break;
            }
        }
        Ok((flux, direction))
    }
}

/// Fails unless the `cells` of the coils have true shapes, and are joined to those round them.
fn check_cells(part: &Subdomain, coils: &[Coil], cells: &Rows<u32>) -> Result<()> {
    let domain = &part.domain;
    let complex = domain.complex();
    let outer =
        |&cell: &u32| complex.cell_ids.get(cell as usize).copied().unwrap_or_else(|| complex.face_ids.outer(cell).id());
    for (coil, cells) in coils.iter().zip(cells.iter()) {
        let shapes = domain.mesh.check_shapes(cells.iter().map(outer));
        shapes.map_err(|error| error.about(domain.names().conductor(coil.tag)))?;
    }
    part.check_joined(cells.items.iter().map(outer), |cell| {
        let owner = cells.iter().position(|own| own.iter().map(outer).any(|own| own == cell));
        domain.names().conductor(coils[owner.unwrap_or_default()].tag)
    })
}

/// The domain's cells of each coil.
fn cells_of(part: &Subdomain, coils: &[Coil]) -> Result<Rows<u32>> {
    let domain = &part.domain;
    let mut cells = part.cells_with_tags(&memory::collect(coils.iter().map(|coil| coil.tag))?, false)?;
    if std::ptr::eq(domain.mesh.complex(), domain.complex()) {
        return Ok(cells);
    }
    let ids = memory::collect(domain.mesh.outer_cells())?;
    let mut inner = memory::filled(domain.mesh.cell_count(), NONE)?;
    (0..).zip(domain.cell_ids()).for_each(|(cell, outer)| inner[outer as usize] = cell);
    let in_domain = |cell: u32| inner[ids[cell as usize] as usize];
    for (coil, cells) in coils.iter().zip(cells.iter()) {
        if let Some(&cell) = cells.iter().find(|&&cell| in_domain(cell) == NONE) {
            let coil = domain.names().conductor(coil.tag);
            let cell = domain.names().cell(ids[cell as usize]);
            let regions = culprit::regions();
            fail!(Argument, "{coil} has {cell} outside {regions}, which must hold the coils as well as the air");
        }
    }
    cells.items.iter_mut().for_each(|cell| *cell = in_domain(*cell));
    Ok(cells)
}
