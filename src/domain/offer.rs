//! What each kind of domain offers. Every limit that follows from the kind alone stands here, and `scripts/limits.py`
//! makes the manual's tables from them. A service asks [`Domain::require`], and has no case of its own for what it lacks.

use super::Domain;
use crate::geometry::Shape;
use crate::runtime::culprit::{gamma, regions};
use crate::runtime::error::{Error, Reason, Result};
use crate::team::common;
use DomainKind::*;

/// Something that not every domain has: the words that messages use for it, and its limits. The first that applies counts.
#[derive(Clone, Copy)]
pub(crate) struct Service(&'static str, &'static [Limit]);

impl Service {
    pub(crate) const CUTS: Self = Self("a cut of faces", &[NOT_WHOLE, ONLY_PATHS, NO_CELL_TO_CUT]);
    pub(crate) const CUT_PATHS: Self = Self("a cut that is a path", &[NOT_WHOLE, ONLY_FACES, NO_MANIFOLD]);
    pub(crate) const RIMS: Self =
        Self("the rim of a cut", &[NOT_WHOLE, RANKS, ONLY_PATHS, NO_CELL_TO_CUT, RIM_FIXES_NOTHING]);
    pub(crate) const JUMPS: Self = Self("a jump", &[NOT_WHOLE, NO_CORNERS, NO_MANIFOLD]);
    pub(crate) const OWN_CUTS: Self = Self("thickening your own cut", &[NOT_WHOLE, RANKS, ONLY_PATHS, NO_CELL_TO_CUT]);
    pub(crate) const LOOPS: Self = Self("a loop of a basis", &[NOT_WHOLE, RANKS]);
    pub(crate) const SURFACES: Self = Self("a surface", &[SIGNS]);
    pub(crate) const CLASSES: Self = Self("the class of a cycle", &[NOT_WHOLE, RANKS]);
    pub(crate) const BOTTLENECKS: Self = Self("a bottleneck", &[NOT_WHOLE, RANKS]);
    pub(crate) const CAVITIES: Self = Self("a tube or closed surface", &[NOT_WHOLE, RANKS]);
    pub(crate) const EXACT_SHRINKING: Self = Self("exact shrinking", &[RANKS]);
    pub(crate) const BOUNDS: Self = Self("a bound on the coefficients", &[NOT_WHOLE, RANKS]);
    pub(crate) const UNPAIRED_CUTS: Self = Self("a basis of unpaired cuts", &[NOT_WHOLE, RANKS]);
    pub(crate) const GAUGES: Self = Self("a gauge", &[RANKS]);
    pub(crate) const FREE_FIELDS: Self = Self("a free field", &[RANKS, SIGNS]);
    pub(crate) const REPAIR: Self = Self("the repair of fluxes", &[RANKS, SIGNS]);
    pub(crate) const POTENTIAL_FROM_WALL: Self = Self("a potential from the wall", &[RANKS, NO_WALL, SIGNS]);
    pub(crate) const NODAL_POTENTIAL: Self = Self("a nodal potential", &[RANKS]);
    pub(crate) const BARE_CIRCULATIONS: Self = Self("a circulation without its loop", &[RANKS, SIGNS]);
    pub(crate) const BOUNDARY: Self = Self("the tree's boundary", &[RANKS, NO_BOUNDARY_FACES]);
    pub(crate) const DIAGNOSIS: Self = Self("the tree's diagnosis", &[RANKS]);
    pub(crate) const ZERO_FACES: Self = Self("the count of stalls or list of zero faces", &[RANKS, SIGNS]);
    pub(crate) const OWN_TREE: Self = Self("a tree from your own zero faces", &[RANKS, NO_CELL_TO_JOIN, SIGNS]);
    pub(crate) const INTERNAL_SURFACES: Self = Self("an internal surface", PAPER);
    pub(crate) const CORNERS: Self = Self("a corner", PAPER);
    pub(crate) const DUAL_GRAPH: Self = Self("the complete dual graph", PAPER);
    pub(crate) const SUBDIVISION: Self = Self("subdivision", &[NO_SOLID, NOT_IN_SPACE, SHAPES, PINCH]);
    pub(crate) const CONDUCTING_SHEETS: Self = Self("a conducting sheet", &[RANKS, NO_SHEETS, SIGNS]);
    pub(crate) const INSULATING_SHEETS: Self = Self("an insulating sheet", &[RANKS]);
    pub(crate) const PERIODIC_FACES: Self = Self("a periodic face", &[RANKS]);
    pub(crate) const INNER_GAMMA: Self = Self("an inner face in gamma", &[RANKS]);
    pub(crate) const FLAT_CELLS: Self = Self("a 2D cell", &[RANKS]);

    /// A C function that ranks lack.
    pub fn function(name: &'static str) -> Self {
        Self(name, &[RANKS])
    }

    /// The refusal on a kind of domain that lacks the service, for a domain that is still being built.
    pub fn refusal(self, kind: DomainKind) -> Error {
        self.1.iter().find(|limit| limit.0 == kind).unwrap_or(&RANKS).refusal(self, "")
    }
}

/// A domain may be of several kinds.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum DomainKind {
    /// Spread over ranks
    Spread,
    /// 3D
    Solid,
    /// 2D, or a thin wall
    Flat,
    /// A thin wall in a 3D mesh
    ThinWall,
    /// 2D with a T-joint, or with only one side
    Untiled,
    /// With faces in no cell: insulation, or 2D
    Loose,
    /// With conducting sheets or periodic faces
    OpenedOrGlued,
    /// With antiperiodic faces
    Antiperiodic,
    /// With cells other than tetrahedra
    OtherShapes,
    /// With Γ
    Relative,
    /// With a pinched boundary
    Pinched,
}

/// A kind of domain that lacks something, and the message. In that, `{service}` stands for what was asked for, and
/// `{example}` for a place that shows the kind.
struct Limit(DomainKind, &'static str);

const RANKS: Limit = Limit(Spread, "{service} is not available on a mesh that is spread over ranks");
const SIGNS: Limit = Limit(Antiperiodic, "{service} is not available with antiperiodic faces");
const NOT_WHOLE: Limit = Limit(
    Antiperiodic,
    "{service} is not available with antiperiodic faces, where a basis may need halves; ask it for its fields",
);
const ONLY_FACES: Limit = Limit(Solid, "only in 2D are cuts paths; ask for the cuts");
const ONLY_PATHS: Limit =
    Limit(Flat, "in 2D a cut is a path of edges, and has no faces or rim; ask a basis for its cut paths or its jumps");
const NO_SHEETS: Limit = Limit(Flat, "a 2D domain has no sheets; mesh the conductor, and leave it out of {regions}");
const NO_BOUNDARY_FACES: Limit =
    Limit(Flat, "a 2D domain has no boundary faces; its boundary is the edges with one face");
const NO_CORNERS: Limit =
    Limit(ThinWall, "jumps lie at the corners of cells, and {regions} have none; ask for thick cuts");
const NO_MANIFOLD: Limit = Limit(Untiled, "cuts and jumps need an oriented manifold: {example}; ask for thick cuts");
const NO_CELL_TO_CUT: Limit = Limit(
    Loose,
    "cuts of faces have no meaning beside an insulating sheet, such as {example}, since no cell is there to cut; ask \
     for thick cuts",
);
const NO_WALL: Limit =
    Limit(Loose, "{example} has no cell, so no wall fixes its flux; give all fluxes, and ask for a vector potential");
const NO_CELL_TO_JOIN: Limit = Limit(Loose, "such trees join cells, and {example} lies in none");
const RIM_FIXES_NOTHING: Limit =
    Limit(Relative, "relative to {gamma} a rim does not fix its cut; ask for the cuts themselves");

/// The paper's theory covers tetrahedra in space, with a manifold boundary and no Γ.
const PAPER: &[Limit] = &[RANKS, NO_SOLID, NOT_IN_SPACE, SHAPES, GAMMA, PINCH];
const NOT_IN_SPACE: Limit = Limit(
    OpenedOrGlued,
    "{service} is defined for tetrahedra in space only, not with surfaces, sheets or periodic faces",
);
const NO_SOLID: Limit = Limit(Loose, NOT_IN_SPACE.1);
const SHAPES: Limit = Limit(OtherShapes, "{service} is defined for tetrahedra only, and {example}");
const GAMMA: Limit = Limit(Relative, "{service} is not defined relative to {gamma}");
const PINCH: Limit = Limit(Pinched, "{service} needs a manifold boundary, and this one is pinched at {example}");

impl Limit {
    #[cold]
    fn refusal(&self, service: Service, example: &str) -> Error {
        let reason = match self.0 {
            Spread | Antiperiodic => Reason::NotBuilt,
            Pinched => Reason::Pinch,
            _ => Reason::Undefined,
        };
        let message = self.1.replace("{gamma}", &gamma()).replace("{regions}", &regions());
        Error::unsupported(reason, message.replace("{service}", service.0).replace("{example}", example))
    }
}

impl Domain {
    pub fn offers(&self, service: Service) -> Result<bool> {
        Ok(self.limit(service)?.is_none())
    }

    /// Fails unless the domain [offers](Self::offers) the service.
    pub fn require(&self, service: Service) -> Result<()> {
        match self.limit(service)? {
            None => Ok(()),
            Some(limit) => Err(common(limit.refusal(service, &self.example(limit.0)?))),
        }
    }

    fn limit(&self, service: Service) -> Result<Option<&'static Limit>> {
        for limit in service.1 {
            if self.is(limit.0)? {
                return Ok(Some(limit));
            }
        }
        Ok(None)
    }

    fn is(&self, kind: DomainKind) -> Result<bool> {
        let complex = self.complex();
        Ok(match kind {
            Spread => self.is_spread,
            Solid => !complex.is_flat(),
            Flat => complex.is_flat(),
            ThinWall => complex.is_flat() && self.mesh.dimension() == 3,
            Untiled => self.tiled()?.is_err(),
            Loose => complex.loose > 0,
            OpenedOrGlued => self.is_periodic() || self.mesh.is_opened(),
            Antiperiodic => self.is_antiperiodic(),
            OtherShapes => self.other_shape().is_some(),
            Relative => self.is_relative(),
            Pinched => self.pinch()?.is_some(),
        })
    }

    fn example(&self, kind: DomainKind) -> Result<String> {
        let complex = self.complex();
        let example = match kind {
            Untiled => self.tiled()?.err().map(|flaw| flaw.describe(complex)),
            Loose => complex.loose_faces().next().map(|face| complex.face_name(face)),
            OtherShapes => {
                self.other_shape().map(|cell| format!("{} is a {:?}", complex.cell_name(cell), complex.shape(cell)))
            }
            Pinched => self.pinch()?.map(String::from),
            _ => None,
        };
        Ok(example.unwrap_or_default())
    }

    fn other_shape(&self) -> Option<u32> {
        self.complex().shapes.iter().position(|&shape| shape != Shape::Tetrahedron).map(|cell| cell as u32)
    }
}
