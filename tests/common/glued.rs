//! Boxes whose opposite sides are glued by merging their vertices, as periodic solvers do.

use super::delaunay::volume;
use super::voxels::{Arrays, SIDES, mirror};
use hss::Shape;
use std::collections::BTreeMap;

/// How the sides of a box of unit cubes are glued.
#[derive(Clone, Copy, Debug)]
pub struct Gluing {
    /// At least 3 along a glued axis, or else different edges would get the same vertices.
    pub size: [usize; 3],
    /// Glues z; y and z; or all three axes.
    pub directions: usize,
    /// The top is turned about the line x = y = 2.5 before it meets the bottom.
    pub quarter_turns: usize,
}

impl Gluing {
    /// The first place in the box that is the same as this one.
    pub fn wrap(&self, mut point: [f64; 3]) -> [f64; 3] {
        if point[2] >= self.size[2] as f64 {
            (0..self.quarter_turns).for_each(|_| point = [5.0 - point[1], point[0], point[2]]);
        }
        (3 - self.directions..3).for_each(|k| point[k] = point[k].rem_euclid(self.size[k] as f64));
        point
    }

    /// The same cells on merged vertices, which lie where [`Self::wrap`] puts them.
    pub fn merge(&self, unwrapped: &Arrays) -> Arrays {
        let xyz: Vec<_> = unwrapped.xyz.iter().map(|&point| self.wrap(point)).collect();
        let mut cells = unwrapped.cells.clone();
        let mut kept = BTreeMap::new();
        for vertex in cells.iter_mut().flat_map(|cell| &mut cell.1) {
            *vertex = *kept.entry(xyz[*vertex as usize].map(|x| (2.0 * x) as i64)).or_insert(*vertex);
        }
        Arrays { xyz, cells }
    }

    /// Splits hexahedra into tetrahedra that fit across the glued sides, however these are turned: each face and
    /// each cell is split from its lowest merged vertex.
    pub fn tetrahedra(&self, unwrapped: &Arrays) -> Arrays {
        let mut cells = Vec::new();
        for ((_, corners, tag), (_, merged, _)) in unwrapped.cells.iter().zip(self.merge(unwrapped).cells) {
            let apex = (0..8).min_by_key(|&k| merged[k]).unwrap();
            for mut side in SIDES.into_iter().filter(|side| !side.contains(&apex)) {
                let lowest = (0..4).min_by_key(|&k| merged[side[k]]).unwrap();
                side.rotate_left(lowest);
                let cones = [1, 2].map(|k| [side[0], side[k], side[k + 1], apex].map(|place| corners[place]));
                cells.extend(cones.map(|cone| (Shape::Tetrahedron, cone.into(), *tag)));
            }
        }
        Arrays { xyz: unwrapped.xyz.clone(), cells }
    }
}

impl Arrays {
    /// Makes every cell positive that shares no face with an earlier one. A mesh without coordinates takes its
    /// handedness from the first cell of each piece, and then has that of space.
    pub fn with_positive_first_cells(mut self) -> Self {
        for c in 0..self.cells.len() {
            let (earlier, [(shape, corners, _), ..]) = self.cells.split_at_mut(c) else { unreachable!() };
            let apex = if matches!(shape, Shape::Tetrahedron | Shape::Prism) { 3 } else { 4 };
            let is_first = earlier.iter().all(|cell| cell.1.iter().filter(|v| corners.contains(v)).count() < 3);
            if is_first && volume([0, 1, 2, apex].map(|k| self.xyz[corners[k] as usize])) < 0.0 {
                mirror(*shape, corners);
            }
        }
        self
    }
}
