//! The direction of a current: a vector that does not depend on the mesh, and so fixes the current's sign.

use super::spots::Spot;
use crate::geometry::{Point, dot, length, unit};
use crate::mesh::Names;
use crate::runtime::error::Result;
use crate::runtime::warning::{WarningKind, warn};

/// Two components within this share of each other tie, and so does a wanted vector with this cosine or less.
const NEAR: f64 = 0.1;
/// The `lead` in `Direction::signed` is the margin by which one sign wins. One below this may be an error of the mesh
/// or of the iteration, so it must not decide a sign.
const NOISE: f64 = 0.02;

/// What a conductor's [`Direction`] is, or why its sign is not fixed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DirectionKind {
    /// The vector is the magnetic moment: of a closed coil, or of an open one whose given direction stands across the
    /// way between its terminals.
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
    /// The conductor's ports fix its currents. The vector is the direction of the first.
    Port,
}

impl DirectionKind {
    /// What would fix the sign; nothing if it is fixed.
    pub fn advice(self) -> Option<&'static str> {
        Some(match self {
            Self::Moment | Self::Terminals | Self::Normal | Self::Port => return None,
            Self::Tie => "another mesh may reverse it; give a direction that lies near the vector or its opposite",
            Self::Vanishing => "its moment or the way between its terminals vanishes; give a loop round it, or a port",
            Self::SeveralLoops => "it has several loops; give a loop for each of its currents, or a port",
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

    pub(crate) fn of_port(spot: &Spot) -> Self {
        Self { kind: DirectionKind::Port, vector: spot.direction }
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
        let largest = high.max(-low);
        let lead = if wanted == [0.0; 3] { (high + low) / largest } else { dot(vector, unit(wanted)) };
        let kind = if lead.abs() > NEAR { kind } else { DirectionKind::Tie };
        // At an exact tie the first of the largest components is made positive.
        let first_large = || vector.into_iter().find(|x| x.abs() >= (1.0 - NOISE) * largest).unwrap_or_default();
        let is_turned = if lead.abs() > NOISE { lead < 0.0 } else { first_large() < 0.0 };
        (Self { kind, vector: vector.map(|x| if is_turned { 0.0 - x } else { x }) }, is_turned)
    }
}

/// Warns of the conductors whose signs are not fixed: once for each reason, with the first conductor that has it.
pub(crate) fn warn_of_signs(
    names: &Names,
    conductors: impl Iterator<Item = (i32, Direction)> + Clone,
    advice: impl Fn(DirectionKind) -> Option<&'static str>,
) -> Result<()> {
    use DirectionKind::{NoCoordinates, SeveralLoops, Tie, Vanishing};
    for kind in [Tie, Vanishing, SeveralLoops, NoCoordinates] {
        let mut unfixed = conductors.clone().filter(|conductor| conductor.1.kind == kind);
        let Some(((tag, direction), advice)) = unfixed.next().zip(advice(kind)) else { continue };
        warn(WarningKind::Sign, || {
            let others = match unfixed.count() {
                0 => String::new(),
                count => format!(" and {count} more"),
            };
            let [x, y, z] = direction.vector.map(|x| (100.0 * x).round() / 100.0 + 0.0);
            let taken = if kind == Tie { format!(", whose direction is now ({x}, {y}, {z})") } else { String::new() };
            format!("nothing fixes the sign of the current in {}{taken}{others}: {advice}", names.conductor(tag))
        })?;
    }
    Ok(())
}
