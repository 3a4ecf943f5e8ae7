//! The direction of a current: a vector that does not depend on the mesh, and so fixes the current's sign.

use crate::geometry::{Point, dot, length};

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
    /// In 2D the current runs across the mesh. The vector is the normal that it follows.
    Normal,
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
            Self::Moment | Self::Terminals | Self::Normal => return None,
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

    /// The direction of a current with this `vector`, and true if the current must be negated to have it. `wanted` is
    /// the caller's vector, or zero. A vector of length `least` or less counts as none.
    pub(crate) fn signed(kind: DirectionKind, vector: Point, least: f64, wanted: Point) -> (Self, bool) {
        if length(vector) <= least || length(vector).is_nan() {
            return (Self::without_vector(DirectionKind::Vanishing), false);
        }
        let vector = unit(vector);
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
