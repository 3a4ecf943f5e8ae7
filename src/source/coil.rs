//! What a caller says of a coil, and what it is told.

use crate::algebra::chain::{Chains, Edge, Face};
use crate::conductor::{Direction, DirectionKind, Port, Spot, warn_of_signs};
use crate::geometry::Point;
use crate::mesh::Mesh;
use crate::potential::PotentialOptions;
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Mixer};
use crate::runtime::options::{Agreed, options};

/// A conductor, and the current through its section. Each of its pieces has one loop or two terminals, unless it has
/// [ports](CoilOptions::ports).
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
        /// Pairs of a further tag and the tag of a coil. All tags that are joined so make one coil.
        joined: &'a [[i32; 2]],
        /// Ports of the coils. Each carries its own [current](Port::current) times its coil's ampere-turns, and what
        /// they leave free is settled by least loss.
        ports: &'a [Port],
        /// The conductivity of each tag of a coil, or of none; the default is 1. It steers a massive coil's current.
        conductivities: &'a [(i32, f64)],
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

/// What the call for a source field finds out about a coil.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CoilReport {
    /// The way in which a positive current runs. Of several pieces it is the first's, unless another's is not fixed.
    pub direction: Direction,
    /// The loss at one ampere-turn: the resistance of a massive coil, or of a stranded one as a single turn that fills
    /// its section. In 2D it is per length.
    pub resistance: f64,
    /// The places of the coil's ports in [`CoilOptions::ports`], ascending.
    pub ports: Vec<usize>,
    /// The resistance matrix R between those ports, row by row. Currents I through them have the loss Iᵀ R I.
    pub port_resistances: Vec<f64>,
}

impl CoilReport {
    /// Before any current is known.
    pub(super) fn new(spots: &[Spot]) -> Result<Self> {
        Ok(Self {
            direction: spots.first().map_or(Direction::without_vector(DirectionKind::NoLoop), Direction::of_port),
            resistance: 0.0,
            ports: memory::collect(spots.iter().map(|spot| spot.port as usize))?,
            port_resistances: memory::zeros(spots.len() * spots.len())?,
        })
    }
}

/// Warns of the coils whose signs are not fixed.
pub(crate) fn warn_of_coil_signs(mesh: &Mesh, coils: &[Coil], reports: &[CoilReport]) -> Result<()> {
    let advice = |kind: DirectionKind| match kind {
        DirectionKind::Vanishing => Some(
            "no vector tells its two ways apart; look at J, and negate the ampere-turns if need be, or give a port",
        ),
        kind => kind.advice(),
    };
    warn_of_signs(
        mesh.names(),
        coils.iter().map(|coil| coil.tag).zip(reports.iter().map(|report| report.direction)),
        advice,
    )
}
