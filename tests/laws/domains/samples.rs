//! Random domains of each kind, and mixtures of them.

use super::model::Plan;
use crate::common::voxels::{Arrays, SPLITS, porous, voxels};
use crate::common::{Incidence, Random};
use hss::{Mesh, MeshOptions, Shape};

pub type Point = [f64; 3];

/// A periodic map: the side where one coordinate has a value, and where its points go.
#[derive(Clone, Copy, Debug)]
pub enum Motion {
    /// From the far side along an axis, of this length, back to the near one.
    Shift(usize, f64),
    /// A quarter turn about the z axis, from x = 0 to y = 0.
    Turn,
}

impl Motion {
    pub fn of(self, mut point: Point) -> Option<Point> {
        match self {
            Self::Shift(axis, length) => (std::mem::take(&mut point[axis]) == length).then_some(point),
            Self::Turn => (point[0] == 0.0).then_some([point[1], 0.0, point[2]]),
        }
    }
}

fn motions(kind: usize, size: &mut [usize; 3], axes: usize) -> Vec<Motion> {
    if kind >= 4 {
        size[1] = size[0];
    }
    let shift = |axis: usize| Motion::Shift(axis, size[axis] as f64);
    match kind {
        0..=3 => (0..axes).rev().take(kind).map(shift).collect(),
        _ => [Motion::Turn].into_iter().chain((kind == 5 && axes == 3).then(|| shift(2))).collect(),
    }
}

/// Air (1) and a conductor (2) in a box, with any of: sheets, insulation, periodic faces, and Γ inside or outside.
pub fn solid(seed: u64) -> (Plan, Random) {
    let mut random = Random(seed);
    let mut size = [0; 3].map(|_| 1 + random.below(4));
    let motions = motions(if seed.is_multiple_of(3) { 0 } else { random.below(6) }, &mut size, 3);
    let share = [1.0, 0.9, 0.7][random.below(3)];
    let tag = |at| 1 + i32::from(at != [0; 3] && random.real() > share);
    let arrays = voxels(size, SPLITS[seed as usize / 3 % 3], tag).shuffled(&mut random);
    let mesh = if random.below(2) == 0 { arrays.mesh() } else { arrays.host_mesh(&mut random) };
    let faces = Incidence::new(&mesh).faces;
    let mut plan = Plan { motions, ..Plan::new(arrays, mesh) };
    let air: Vec<usize> = (0..faces.len() as u32).map(|face| plan.air_cells_at(face)).collect();
    let mut pick = |wanted: &dyn Fn(usize) -> bool, one_in: usize, share: f64| -> Vec<u32> {
        let share = if random.below(one_in) == 0 { share * random.real() } else { 0.0 };
        (0..faces.len()).filter(|&face| wanted(face) && random.real() < share).map(|face| face as u32).collect()
    };
    plan.sheets = pick(&|face| air[face] == 2, 2, 0.5);
    if !plan.sheets.is_empty() {
        plan.sheets.extend(pick(&|face| air[face] == 1, 2, 0.2));
    }
    // A periodic face carries a sheet to its partner, so insulation keeps off both.
    let on_sheets: Vec<Point> = plan.sheets.iter().flat_map(|&face| plan.points(&faces[face as usize])).collect();
    let is_apart = |p: Point| {
        on_sheets.iter().all(|&q| p != q && plan.motions.iter().all(|m| m.of(p) != Some(q) && m.of(q) != Some(p)))
    };
    let insulation = pick(&|face| air[face] == 0 && plan.points(&faces[face]).into_iter().all(is_apart), 2, 1.0);
    plan.insulation = insulation;
    plan.gamma = [pick(&|face| air[face] == 1, 4, 0.4), pick(&|face| air[face] == 2, 4, 0.2)].concat();
    println!("seed {seed}: {size:?}, {plan}");
    (plan, random)
}

/// Triangles and quadrilaterals: a plane, the skin of a solid, or walls that meet in T-joints.
pub fn flat(seed: u64) -> (Plan, Random) {
    let mut random = Random(seed);
    let split = SPLITS[seed as usize / 4 % 3];
    let mut size = [1 + random.below(6), 1 + random.below(6), 1];
    let motions = if seed % 4 < 2 { motions(random.below(5), &mut size, 2) } else { Vec::new() };
    let solid = if seed % 4 < 2 {
        voxels(size, split, |_| 1).shuffled(&mut random)
    } else {
        porous(3, split, 0.7, &mut random)
    };
    let whole = Plan::new(solid.clone(), solid.mesh());
    let mut arrays = Arrays { xyz: solid.xyz, cells: Vec::new() };
    let share = [1.0, 0.85, 0.7][random.below(3)];
    for (face, mut corners) in (0..).zip(Incidence::new(&whole.mesh).faces) {
        let wanted = match seed % 4 {
            2 => whole.air_cells_at(face) == 1,
            3 => random.real() < 0.5,
            _ => whole.points(&corners).iter().all(|point| point[2] == 0.0),
        };
        if random.below(2) == 1 {
            corners.reverse();
        }
        let shape = if corners.len() == 3 { Shape::Triangle } else { Shape::Quadrilateral };
        let is_air = random.real() < share;
        arrays.cells.extend(wanted.then_some((shape, corners, if is_air || arrays.cells.is_empty() { 1 } else { 2 })));
    }
    random.shuffle(&mut arrays.cells);
    let mut edges = Incidence::new(&arrays.mesh()).edges;
    random.shuffle(&mut edges);
    edges.iter_mut().for_each(|edge| random.shuffle(edge));
    let options = if random.below(2) == 0 { MeshOptions::new().edges(&edges) } else { MeshOptions::new() };
    let mesh: Mesh = arrays.try_mesh(true, options).unwrap();
    let mut plan = Plan { motions, ..Plan::new(arrays, mesh) };
    let share = if random.below(3) == 0 { 0.2 } else { 0.0 };
    let first = plan.arrays.cells.iter().enumerate().filter(|cell| cell.1.2 == 1);
    let edges = first.flat_map(|(cell, _)| plan.mesh.cell_edges(hss::Cell(cell as u32)).unwrap().take(1));
    plan.gamma = edges.filter(|_| random.real() < share).map(|edge| edge.index.0).collect();
    println!("seed {seed}: 2D, {plan}");
    (plan, random)
}
