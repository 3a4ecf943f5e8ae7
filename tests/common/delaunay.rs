//! Unstructured meshes of tetrahedra: the Delaunay triangulation of random points in a box.

use super::Random;
use super::voxels::{Arrays, Split, voxels};
use hss::Shape;
use std::collections::BTreeSet;

/// Points have whole coordinates up to this, so that every determinant below is exact.
const SIDE: f64 = 256.0;

/// Six times the signed volume of a tetrahedron.
pub fn volume([origin, a, b, c]: [[f64; 3]; 4]) -> f64 {
    let [a, b, c] = [a, b, c].map(|point| [0, 1, 2].map(|k| point[k] - origin[k]));
    (0..3).map(|i| c[i] * (a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])).sum()
}

/// True if the point is strictly inside the sphere through the corners.
fn in_sphere(corners: [[f64; 3]; 4], point: [f64; 3]) -> bool {
    let lifted = |i: usize| {
        let mut others = corners;
        others[i] = point;
        volume(others) * (0..3).map(|k| (corners[i][k] - point[k]).powi(2)).sum::<f64>()
    };
    (0..4).map(lifted).sum::<f64>() * volume(corners) > 0.0
}

/// A box filled with cells of the tag 1, by the method of Bowyer and Watson. Many points lie on its sides.
pub fn delaunay(points: usize, random: &mut Random) -> Arrays {
    let Arrays { mut xyz, mut cells } = voxels([1; 3], Split::Tetrahedra, |_| 1);
    xyz.iter_mut().for_each(|corner| *corner = corner.map(|x| x * SIDE));
    for _ in 0..points {
        let point = [(); 3].map(|()| ((1.2 * random.real() - 0.1) * SIDE).round().clamp(0.0, SIDE));
        xyz.push(point);
        let placed = |corners: &[u32]| [0, 1, 2, 3].map(|k| xyz[corners[k] as usize]);
        let mut hollow = BTreeSet::new();
        for (_, corners, _) in cells.extract_if(.., |cell| in_sphere(placed(&cell.1), point)) {
            for apex in &corners {
                let face: BTreeSet<u32> = corners.iter().copied().filter(|v| v != apex).collect();
                if !hollow.remove(&face) {
                    hollow.insert(face);
                }
            }
        }
        let cones = hollow.into_iter().map(|face| Vec::from_iter(face.into_iter().chain([xyz.len() as u32 - 1])));
        cells.extend(cones.filter(|cone| volume(placed(cone)) != 0.0).map(|cone| (Shape::Tetrahedron, cone, 1)));
    }
    Arrays { xyz, cells }
}

impl Arrays {
    /// Moves random cells from the tag 1 to the tag 2, which leaves the others full of pinches.
    pub fn speckled(mut self, share: f64, random: &mut Random) -> Self {
        self.cells[1..].iter_mut().filter(|cell| cell.2 == 1 && random.real() < share).for_each(|cell| cell.2 = 2);
        self
    }

    /// Gives the tag 2 to the surroundings of random vertices of a mesh of tetrahedra. The edges that lead away from
    /// them are halved first, so the two parts meet in a level set, and both have a manifold boundary.
    pub fn carved(mut self, share: f64, random: &mut Random) -> Self {
        let mut level: Vec<i32> =
            (0..self.xyz.len()).map(|v| if v > 0 && random.real() < share { -1 } else { 1 }).collect();
        let pairs = self.cells.iter().flat_map(|cell| (0..16).map(|k| [cell.1[k / 4], cell.1[k % 4]]));
        let crossing: BTreeSet<[u32; 2]> = pairs.filter(|&[a, b]| level[a as usize] < level[b as usize]).collect();
        for ends in crossing {
            let middle = self.xyz.len() as u32;
            let [p, q] = ends.map(|v| self.xyz[v as usize]);
            self.xyz.push([0, 1, 2].map(|k| (p[k] + q[k]) / 2.0));
            level.push(0);
            let split: Vec<_> = self.cells.extract_if(.., |cell| ends.iter().all(|v| cell.1.contains(v))).collect();
            for ((shape, corners, tag), end) in split.iter().flat_map(|cell| ends.map(|end| (cell, end))) {
                self.cells.push((*shape, corners.iter().map(|&v| if v == end { middle } else { v }).collect(), *tag));
            }
        }
        self.cells.iter_mut().for_each(|cell| cell.2 = 1 + i32::from(cell.1.iter().any(|&v| level[v as usize] < 0)));
        self
    }
}
