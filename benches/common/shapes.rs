//! Meshes of any size, in shapes that are hard in different ways. All are numbered at random.

use super::{Cells, Random};
use std::f64::consts::TAU;

fn shuffled(xyz: Vec<[f64; 3]>, cells: impl Iterator<Item = [usize; 4]>) -> Cells {
    let random = &mut Random(1);
    let mut numbers = (0..xyz.len() as u32).collect::<Vec<_>>();
    random.shuffle(&mut numbers);
    let mut cells: Vec<[u32; 4]> = cells.map(|cell| cell.map(|v| numbers[v])).collect();
    random.shuffle(&mut cells);
    let mut moved = xyz.clone();
    numbers.iter().zip(xyz).for_each(|(&v, point)| moved[v as usize] = point);
    Cells { xyz: moved, corners: cells.into_flattened() }
}

/// A box of about `n` cells.
pub fn grid(n: usize) -> Cells {
    let side = (n as f64 / 6.0).cbrt().round() as usize;
    let layers = n / (6 * side * side);
    let row = side + 1;
    let xyz = (0..row * row * (layers + 1)).map(|v| [v % row, v / row % row, v / row / row].map(|x| x as f64));
    let cubes = (0..row * row * layers).filter(|v| v % row < side && v / row % row < side);
    let steps = [[1, row], [1, row * row], [row, 1], [row, row * row], [row * row, 1], [row * row, row]];
    shuffled(xyz.collect(), cubes.flat_map(|v| steps.map(|[a, b]| [v, v + a, v + a + b, v + 1 + row + row * row])))
}

/// A box of about `n` cells, without those near a trefoil knot.
pub fn grid_round_a_knot(n: usize) -> Cells {
    let Cells { xyz, corners } = grid(n + n / 50);
    let side = (n as f64 / 6.0).cbrt();
    let at = |k: i32| super::checks::voxels::trefoil(TAU * f64::from(k) / 300.0).map(|x| side * (0.5 + 0.35 * x));
    let knot: Vec<[f64; 3]> = (0..300).map(at).collect();
    let is_near =
        |p: &[f64; 3]| knot.iter().any(|q| (0..3).map(|k| (p[k] - q[k]).powi(2)).sum::<f64>() < (0.035 * side).powi(2));
    let inside: Vec<bool> = xyz.iter().map(is_near).collect();
    // The cells of one cube have the same first corner.
    Cells { xyz, corners: corners.chunks(4).filter(|cell| !inside[cell[0] as usize]).flatten().copied().collect() }
}

pub fn round_an_edge(n: usize) -> Cells {
    let rim = (0..n).map(|k| (TAU * k as f64 / n as f64).sin_cos()).map(|(y, x)| [x, y, 0.0]);
    shuffled(rim.chain([[0.0, 0.0, -1.0], [0.0, 0.0, 1.0]]).collect(), (0..n).map(|k| [k, (k + 1) % n, n, n + 1]))
}

/// The cone over a square of triangles.
pub fn round_a_vertex(n: usize) -> Cells {
    let row = (n / 2).isqrt() + 1;
    let apex = row * row;
    let base = (0..row * row).map(|v| [(v % row) as f64, (v / row) as f64, 0.0]);
    let squares = (0..apex - row).filter(|v| v % row < row - 1);
    let cells = squares.flat_map(|v| [1, row].map(|step| [v, v + step, v + row + 1, apex]));
    shuffled(base.chain([[0.0, 0.0, row as f64]]).collect(), cells)
}

/// A helix on which any four vertices in a row are a regular tetrahedron.
fn helix(n: usize) -> Vec<[f64; 3]> {
    let turn = (-2.0f64 / 3.0).acos();
    (0..n).map(|k| k as f64).map(|k| [0.52 * (k * turn).cos(), 0.52 * (k * turn).sin(), 0.316 * k]).collect()
}

pub fn chain(n: usize) -> Cells {
    shuffled(helix(n + 3), (0..n).map(|k| [k, k + 1, k + 2, k + 3]))
}

pub fn pieces(n: usize) -> Cells {
    shuffled(helix(4 * n), (0..n).map(|k| [0, 1, 2, 3].map(|corner| 4 * k + corner)))
}

/// Separate rings of twelve cells each, so that the basis grows with the mesh.
pub fn rings(n: usize) -> Cells {
    let point = |v: usize| {
        let (sin, cos) = (TAU * (v / 3 % 4) as f64 / 4.0).sin_cos();
        let [radius, z] = [[1.0, 0.0], [2.0, 0.0], [1.0, 1.0]][v % 3];
        [radius * cos, radius * sin, z + 2.0 * (v / 12) as f64]
    };
    let n = n / 12 * 12;
    shuffled((0..n).map(point).collect(), (0..n).map(|k| [0, 1, 2, 3].map(|step| k / 12 * 12 + (k + step) % 12)))
}

/// A box with half of its cells left, which is pinched everywhere.
pub fn foam(n: usize) -> Cells {
    let mut cells = grid(2 * n);
    cells.corners.truncate(cells.count() / 2 * 4);
    cells
}

/// The cubes of a box whose tag is not zero, as six tetrahedra each, and the tag of each cell.
pub fn tagged(size: [usize; 3], tag: impl Fn([usize; 3]) -> i32) -> (Cells, Vec<i32>) {
    let row = size[0] + 1;
    let layer = (size[0] + 1) * (size[1] + 1);
    let at = |v: usize| [v % row, v % layer / row, v / layer];
    let xyz = (0..layer * (size[2] + 1)).map(|v| at(v).map(|x| x as f64)).collect();
    let cubes = (0..layer * size[2]).filter(|&v| at(v)[0] < size[0] && at(v)[1] < size[1] && tag(at(v)) != 0);
    let steps = [[1, row], [1, layer], [row, 1], [row, layer], [layer, 1], [layer, row]];
    let cells = shuffled(xyz, cubes.flat_map(|v| steps.map(|[a, b]| [v, v + a, v + a + b, v + 1 + row + layer])));
    let tags = cells.corners.chunks(4).map(|cell| tag(cells.xyz[cell[0] as usize].map(|x| x as usize))).collect();
    (cells, tags)
}

/// The air in a box of about `n` cells round a ring.
pub fn ring_in_a_box(n: usize) -> Cells {
    let side = (n as f64 / 6.0 / 0.98).cbrt().round() as usize;
    let is_air = |[x, y, z]: [f64; 3]| (x.hypot(y) - 0.3).hypot(z) > 0.06;
    tagged([side; 3], |at| is_air(at.map(|x| (x as f64 + 0.5) / side as f64 - 0.5)).into()).0
}
