//! The direction of a current: a vector that does not depend on the mesh, and so fixes the current's sign.

use crate::algebra::chain::Signed;
use crate::geometry::{Point, cross, difference, dot, length, step};
use crate::mesh::Complex;

/// A moment below this share of what the same current would give in one flat turn counts as none.
const LEAST_MOMENT: f64 = 0.01;
/// Terminals whose centres are closer than this share of their spread count as lying at one place.
const LEAST_DISTANCE: f64 = 0.05;
/// Two components within this share of each other tie, and so does a wanted vector with this cosine or less.
const NEAR: f64 = 0.1;

/// What a conductor's [`Direction`] is, or why its sign is not fixed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DirectionKind {
    /// A closed coil. The vector is that of its magnetic moment.
    Moment,
    /// The vector leads from the terminal where the current enters to the one where it leaves.
    Terminals,
    /// The vector is right for this mesh, but another may reverse it: its two largest components nearly tie with
    /// opposite signs, or it stands across the vector that was given.
    Tie,
    /// The moment vanishes, as in a figure of eight, or the terminals have one centre.
    Vanishing,
    /// The conductor has several loops.
    SeveralLoops,
    /// No loop is labelled with the conductor.
    NoLoop,
    /// The mesh has no coordinates.
    NoCoordinates,
}

impl DirectionKind {
    /// What would fix the sign; nothing if it is fixed.
    pub fn advice(self) -> Option<&'static str> {
        Some(match self {
            Self::Moment | Self::Terminals => return None,
            Self::Tie => "another mesh may reverse it; give a direction that lies near the vector or its opposite",
            Self::Vanishing => "its moment or the way between its terminals vanishes; give a loop round it",
            Self::SeveralLoops => "it has several loops; give a loop for each of its currents",
            Self::NoLoop => "it has no loop of its own; a loop that is given fixes its own sign",
            Self::NoCoordinates => "the mesh has no coordinates; give them, or a loop round it",
        })
    }
}

/// The way in which a conductor's positive current runs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Direction {
    /// What the vector is, or why the sign is not fixed.
    pub kind: DirectionKind,
    /// Of length 1, or zero if there is none.
    pub vector: [f64; 3],
}

impl Direction {
    /// True if the sign does not depend on the mesh.
    pub fn is_fixed(&self) -> bool {
        self.kind.advice().is_none()
    }

    pub(crate) fn without_vector(kind: DirectionKind) -> Self {
        Self { kind, vector: [0.0; 3] }
    }

    /// The direction of a current without sources in some cells, and true if the current must be negated to have it.
    /// `outflow` gives the flux out of a cell through one of its faces, signed as in `Complex::cell_faces`, and whether
    /// the face is a terminal. `wanted` is the caller's vector, or zero.
    pub(crate) fn of_current(
        complex: &Complex,
        xyz: &[Point],
        cells: &[u32],
        outflow: impl Fn(Signed) -> (f64, bool),
        wanted: Point,
    ) -> (Self, bool) {
        let centres = Centres::new(complex, xyz, cells);
        let (mut moment, mut turn) = ([0.0; 3], 0.0);
        // For the terminals where the current enters and where it leaves: the sums of flux × 1, × x and × |x|².
        let mut ends = [(0.0, [0.0; 3], 0.0); 2];
        for &cell in cells {
            let (centre, mut element) = (centres.of_cell(cell), [0.0; 3]);
            for &face in complex.cell_faces.row(cell) {
                let ((flux, is_terminal), place) = (outflow(face), centres.of_face(face.id()));
                element = step(element, flux, difference(place, centre));
                if is_terminal {
                    let (end, flux) = (&mut ends[usize::from(flux > 0.0)], flux.abs());
                    *end = (end.0 + flux, step(end.1, flux, place), end.2 + flux * dot(place, place));
                }
            }
            moment = step(moment, 1.0, cross(centre, element));
            turn += (dot(centre, centre) * dot(element, element)).sqrt();
        }
        let (kind, vector, least) = if ends[0].0 > 0.0 && ends[1].0 > 0.0 {
            let [from, to] = ends.map(|(flux, sum, _)| sum.map(|x| x / flux));
            let spread = ends[0].2 / ends[0].0 - dot(from, from) + ends[1].2 / ends[1].0 - dot(to, to);
            (DirectionKind::Terminals, difference(to, from), (LEAST_DISTANCE * spread.max(0.0).sqrt()).max(1e-9))
        } else {
            (DirectionKind::Moment, moment, LEAST_MOMENT * turn)
        };
        if length(vector) > least {
            Self::signed(kind, unit(vector), wanted)
        } else {
            (Self::without_vector(DirectionKind::Vanishing), false)
        }
    }

    fn signed(kind: DirectionKind, vector: Point, wanted: Point) -> (Self, bool) {
        let [low, high] = [f64::min, f64::max].map(|extreme| vector.into_iter().fold(0.0, extreme));
        let lead = if wanted == [0.0; 3] { (high + low) / high.max(-low) } else { dot(vector, unit(wanted)) };
        let kind = if lead.abs() > NEAR { kind } else { DirectionKind::Tie };
        (Self { kind, vector: vector.map(|x| if lead < 0.0 { 0.0 - x } else { x }) }, lead < 0.0)
    }
}

fn unit(vector: Point) -> Point {
    let largest = vector.into_iter().fold(0.0, |largest, x| x.abs().max(largest));
    let vector = vector.map(|x| x / largest);
    vector.map(|x| x / length(vector))
}

/// The centres of cells and faces, measured from the middle of some cells and in units of their extent.
pub(super) struct Centres<'a> {
    complex: &'a Complex,
    xyz: &'a [Point],
    origin: Point,
    unit: f64,
}

impl<'a> Centres<'a> {
    pub fn new(complex: &'a Complex, xyz: &'a [Point], cells: &[u32]) -> Self {
        let points = cells.iter().flat_map(|&cell| complex.cell_vertices.row(cell));
        let (mut low, mut high) = ([f64::MAX; 3], [f64::MIN; 3]);
        for point in points.map(|&v| xyz[complex.vertex_ids[v as usize] as usize]) {
            (0..3).for_each(|k| (low[k], high[k]) = (low[k].min(point[k]), high[k].max(point[k])));
        }
        let half = [0, 1, 2].map(|k| high[k] / 2.0 - low[k] / 2.0);
        Self { complex, xyz, origin: step(low, 1.0, half), unit: half.into_iter().fold(f64::MIN_POSITIVE, f64::max) }
    }

    pub fn of_vertex(&self, vertex: u32) -> Point {
        difference(self.xyz[self.complex.vertex_ids[vertex as usize] as usize], self.origin).map(|x| x / self.unit)
    }

    pub fn of_cell(&self, cell: u32) -> Point {
        self.mean(self.complex.cell_vertices.row(cell).iter().copied())
    }

    pub fn of_face(&self, face: u32) -> Point {
        self.mean(self.complex.face_vertices(face))
    }

    fn mean(&self, vertices: impl ExactSizeIterator<Item = u32>) -> Point {
        let share = (vertices.len() as f64).recip();
        vertices.fold([0.0; 3], |sum, v| step(sum, share, self.of_vertex(v)))
    }
}
