//! Meshes made of unit cubes.

use super::Random;
use hss::{Mesh, MeshOptions, Shape};
use std::collections::HashMap;

/// How the cubes are split into cells.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Split {
    /// Six each.
    Tetrahedra,
    Hexahedra,
    /// All four shapes.
    Mixed,
}

pub const SPLITS: [Split; 3] = [Split::Tetrahedra, Split::Hexahedra, Split::Mixed];

/// A mesh as plain arrays. Each cell has the tag of its cube.
#[derive(Clone, Default)]
pub struct Arrays {
    pub xyz: Vec<[f64; 3]>,
    pub cells: Vec<(Shape, Vec<u32>, i32)>,
}

const CUBE: [[usize; 3]; 8] = [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]];
pub const SIDES: [[usize; 4]; 6] = [[0, 1, 2, 3], [4, 7, 6, 5], [0, 4, 5, 1], [1, 5, 6, 2], [2, 6, 7, 3], [3, 7, 4, 0]];

fn places(size: [usize; 3]) -> impl Iterator<Item = [usize; 3]> {
    (0..size.iter().product()).map(move |k: usize| [k % size[0], k / size[0] % size[1], k / size[0] / size[1]])
}

/// How many corners of a cell go round its base.
fn ring(shape: Shape) -> usize {
    if shape == Shape::Prism { 3 } else { 4 }
}

/// Lists the corners of a cell with the other handedness.
pub fn mirror(shape: Shape, corners: &mut [u32]) {
    corners.chunks_exact_mut(ring(shape)).for_each(|ring| ring.swap(0, 2));
}

/// The cubes of a box whose tag is not zero.
pub fn voxels(size: [usize; 3], split: Split, mut tag: impl FnMut([usize; 3]) -> i32) -> Arrays {
    let mut arrays = Arrays::default();
    let mut numbers = HashMap::new();
    for at in places(size) {
        let tag = tag(at);
        if tag == 0 {
            continue;
        }
        let mut vertex = |halves: [usize; 3]| {
            let key = [0, 1, 2].map(|axis| 2 * at[axis] + halves[axis]);
            *numbers.entry(key).or_insert_with(|| {
                arrays.xyz.push(key.map(|x| x as f64 / 2.0));
                arrays.xyz.len() as u32 - 1
            })
        };
        let corners = CUBE.map(|corner| vertex(corner.map(|x| 2 * x)));
        // A column is of one kind, so that the triangles of its prisms meet triangles.
        let kind = (at[0] * 7 + at[1] * 5 + at[0] * at[1]) % 3;
        let centre = (split == Split::Mixed && kind == 2).then(|| vertex([1; 3]));
        let mut add = |shape, places: &[usize], apex: Option<u32>| {
            arrays.cells.push((shape, places.iter().map(|&k| corners[k]).chain(apex).collect(), tag));
        };
        match (split, kind) {
            (Split::Tetrahedra, _) => {
                [1, 2, 3, 7, 4, 5, 1].windows(2).for_each(|w| add(Shape::Tetrahedron, &[0, w[0], w[1], 6], None));
            }
            (Split::Hexahedra, _) | (_, 0) => add(Shape::Hexahedron, &[0, 1, 2, 3, 4, 5, 6, 7], None),
            (_, 1) => [[0, 1, 2, 4, 5, 6], [0, 2, 3, 4, 6, 7]].iter().for_each(|prism| add(Shape::Prism, prism, None)),
            _ => {
                SIDES[2..].iter().for_each(|base| add(Shape::Pyramid, base, centre));
                for base in [[0, 1, 2], [0, 2, 3], [4, 6, 5], [4, 7, 6]] {
                    add(Shape::Tetrahedron, &base, centre);
                }
            }
        }
    }
    arrays
}

/// Raw random cubes, full of pinches, cavities and separate pieces.
pub fn porous(side: usize, split: Split, share: f64, random: &mut Random) -> Arrays {
    voxels([side; 3], split, |at| i32::from(at == [0; 3] || random.real() < share)).shuffled(random)
}

/// A random solid whose boundary is a manifold: a lattice of nodes with some bars and plates between them.
pub fn smooth_porous(nodes: usize, split: Split, random: &mut Random) -> Arrays {
    lattice([2 * nodes - 1; 3], split, [0.85, 0.6, 0.3], |at| at, random)
}

/// Cubes at even places, with the given shares of the bars, plates and blocks that these can hold between them.
/// `wrap` finds a cube that lies beyond the box.
pub fn lattice(
    size: [usize; 3],
    split: Split,
    shares: [f64; 3],
    wrap: impl Fn([usize; 3]) -> [usize; 3],
    random: &mut Random,
) -> Arrays {
    let mut solid = HashMap::new();
    for (odd_axes, share) in [1.0].into_iter().chain(shares).enumerate() {
        for at in places(size) {
            let odd: Vec<usize> = (0..3).filter(|&axis| at[axis] % 2 == 1).collect();
            let held = |&axis: &usize| {
                [at[axis] - 1, at[axis] + 1]
                    .iter()
                    .all(|&x| solid[&wrap([0, 1, 2].map(|a| if a == axis { x } else { at[a] }))])
            };
            if odd.len() == odd_axes {
                solid.insert(at, odd.iter().all(held) && random.real() < share);
            }
        }
    }
    voxels(size, split, |at| solid[&at].into()).shuffled(random)
}

/// Air (1) round a wire of core (3) and cladding (4) from floor to ceiling, and round two stacked rings (5, 6).
pub fn touching_conductors(split: Split) -> Arrays {
    voxels([9, 5, 4], split, |[x, y, z]| match [2, 6].map(|middle| x.abs_diff(middle).max(y.abs_diff(2))) {
        [0, _] => 3,
        [1, _] => 4,
        [_, 1] if z == 1 || z == 2 => 4 + z as i32,
        _ => 1,
    })
}

/// A box of cubes with the tag 1, in which those near curve i have the tag i + 2. Curves lie within ±1.
pub fn round_curves(side: usize, split: Split, radius: f64, curves: &[fn(f64) -> [f64; 3]]) -> Arrays {
    let samples =
        |curve: &fn(f64) -> [f64; 3]| (0..400).map(|k| curve(f64::from(k) * std::f64::consts::TAU / 400.0)).collect();
    let samples: Vec<Vec<[f64; 3]>> = curves.iter().map(samples).collect();
    let middle = side as f64 / 2.0 - 0.5;
    let scale = side as f64 / 2.0 - radius - 1.5;
    voxels([side; 3], split, |at| {
        let near = |point: &[f64; 3]| (0..3).all(|k| (middle + scale * point[k] - at[k] as f64).abs() <= radius);
        samples.iter().position(|curve| curve.iter().any(near)).map_or(1, |i| i as i32 + 2)
    })
}

pub fn trefoil(t: f64) -> [f64; 3] {
    let r = (2.0 + (3.0 * t).cos()) / 3.0;
    [r * (2.0 * t).cos(), r * (2.0 * t).sin(), (3.0 * t).sin() * 0.6]
}

pub const HOPF: [fn(f64) -> [f64; 3]; 2] =
    [|t| [0.66 * t.cos() - 0.33, 0.66 * t.sin(), 0.0], |t| [0.66 * t.cos() + 0.33, 0.0, 0.66 * t.sin()]];

impl Arrays {
    /// Renumbers vertices and cells, turns or mirrors cells, and adds an unused vertex.
    pub fn shuffled(mut self, random: &mut Random) -> Self {
        self.xyz.push([-1.0; 3]);
        let mut numbers: Vec<u32> = (0..self.xyz.len() as u32).collect();
        random.shuffle(&mut numbers);
        self.xyz.clone().into_iter().zip(&numbers).for_each(|(point, &v)| self.xyz[v as usize] = point);
        random.shuffle(&mut self.cells);
        for (shape, corners, _) in &mut self.cells {
            corners.iter_mut().for_each(|v| *v = numbers[*v as usize]);
            let mirrored = random.below(2) == 1;
            let turn = random.below(ring(*shape));
            corners.chunks_exact_mut(ring(*shape)).for_each(|ring| ring.rotate_left(turn));
            if mirrored {
                mirror(*shape, corners);
            }
        }
        self
    }

    /// Keeps the cells with a tag.
    pub fn only(mut self, tag: i32) -> Self {
        self.cells.retain(|cell| cell.2 == tag);
        self
    }

    pub fn flat(&self) -> Vec<u32> {
        self.cells.iter().flat_map(|cell| cell.1.clone()).collect()
    }

    pub fn try_mesh(&self, coordinates: bool, options: MeshOptions) -> hss::Result<Mesh> {
        let (shapes, tags): (Vec<_>, Vec<_>) = self.cells.iter().map(|cell| (cell.0, cell.2)).unzip();
        Mesh::new(
            self.xyz.len(),
            coordinates.then_some(&self.xyz),
            &self.flat(),
            &options.shapes(&shapes).cell_tags(&tags),
        )
    }

    pub fn mesh(&self) -> Mesh {
        self.try_mesh(true, MeshOptions::new()).unwrap()
    }

    /// A mesh in a host's numbering: edges and faces in random order and orientation.
    pub fn host_mesh(&self, random: &mut Random) -> Mesh {
        let super::Incidence { mut edges, mut faces, .. } = super::Incidence::new(&self.mesh());
        random.shuffle(&mut edges);
        random.shuffle(&mut faces);
        edges.iter_mut().for_each(|edge| random.shuffle(edge));
        for face in &mut faces {
            face.rotate_left(random.below(3));
            if random.below(2) == 1 {
                face.reverse();
            }
            face.resize(4, u32::MAX);
        }
        self.try_mesh(true, MeshOptions::new().edges(&edges).faces(&faces.concat()).face_width(4)).unwrap()
    }

    /// The vertex at a point.
    pub fn at(&self, point: [usize; 3]) -> u32 {
        self.xyz.iter().position(|&p| p == point.map(|x| x as f64)).expect("a vertex at the point") as u32
    }

    /// The vertices of a path along the axes through the given corners.
    pub fn route(&self, corners: &[[usize; 3]]) -> Vec<u32> {
        let mut at = corners[0];
        let mut route = vec![self.at(corners[0])];
        for corner in corners {
            while let Some(axis) = (0..3).find(|&axis| at[axis] != corner[axis]) {
                at[axis] = if at[axis] < corner[axis] { at[axis] + 1 } else { at[axis] - 1 };
                route.push(self.at(at));
            }
        }
        route
    }
}
