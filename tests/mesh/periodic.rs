//! A mesh is right-handed even where its periodic vertices are merged, or some cells are inverted.

use crate::common::Random;
use crate::common::voxels::{Arrays, SPLITS, Split, voxels};
use hss::{Cell, Mesh};
use std::collections::HashMap;

/// Which of the vertices that are merged gives its coordinates.
#[derive(Clone, Copy, Debug)]
pub enum Keep {
    Low,
    High,
    Any,
}

/// A box of cubes whose opposite sides are merged, along the first `axes` axes.
pub fn merged(block: &Arrays, size: [usize; 3], axes: usize, keep: Keep, random: &mut Random) -> Arrays {
    let key = |v: u32| {
        [0, 1, 2].map(|k| (2.0 * block.xyz[v as usize][k]) as usize % if k < axes { 2 * size[k] } else { 999 })
    };
    let mut vertices: Vec<u32> = (0..block.xyz.len() as u32).collect();
    let height = |&v: &u32| (2.0 * block.xyz[v as usize].iter().sum::<f64>()) as i64;
    match keep {
        Keep::Low => vertices.sort_by_key(|v| -height(v)),
        Keep::High => vertices.sort_by_key(height),
        Keep::Any => random.shuffle(&mut vertices),
    }
    let kept: HashMap<_, _> = vertices.into_iter().map(|v| (key(v), v)).collect();
    let mut arrays = block.clone();
    arrays.cells.iter_mut().flat_map(|cell| &mut cell.1).for_each(|v| *v = kept[&key(*v)]);
    arrays
}

/// The volume that a cell's signed faces enclose.
pub fn volume(mesh: &Mesh, cell: Cell, point: impl Fn(u32) -> [f64; 3]) -> f64 {
    let cone = |[a, b, c]: [[f64; 3]; 3]| {
        (0..3).map(|i| a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3])).sum::<f64>()
    };
    let face = |face| {
        let round: Vec<_> = mesh.face(face).unwrap().map(|v| point(v.0)).collect();
        round[1..].windows(2).map(|pair| cone([round[0], pair[0], pair[1]])).sum::<f64>()
    };
    mesh.cell_faces(cell).unwrap().map(|term| f64::from(term.coefficient) * face(term.index) / 6.0).sum()
}

/// Places the merged box by a map that keeps handedness, and also by its mirror image. Both must be right-handed.
#[track_caller]
fn check(
    block: &Arrays,
    merged: &Arrays,
    what: &str,
    mut place: impl FnMut([f64; 3]) -> [f64; 3],
    random: &mut Random,
) {
    let mut arrays = Arrays { xyz: block.xyz.iter().map(|&p| place(p)).collect(), cells: merged.cells.clone() };
    let cell = random.below(arrays.cells.len());
    let unmerged =
        |v| block.xyz[block.cells[cell].1[merged.cells[cell].1.iter().position(|&w| w == v).unwrap()] as usize];
    for sign in [1.0, -1.0] {
        assert!(sign * volume(&arrays.mesh(), Cell(cell as u32), unmerged) > 0.0, "{what}");
        arrays.xyz.iter_mut().for_each(|p| p[0] = -p[0]);
    }
}

#[test]
fn translations_keep_the_handedness() {
    let random = &mut Random(9);
    for (split, axes) in SPLITS.into_iter().flat_map(|split| [1, 2, 3].map(|axes| (split, axes))) {
        for size in [[3; 3], [3; 3], [4, 3, 5], [3, 8, 8], [12; 3]] {
            let block = voxels(size, split, |_| 1);
            for keep in [Keep::Low, Keep::High, Keep::Any] {
                let merged = merged(&block, size, axes, keep, random);
                let what = format!("{split:?} {axes} {size:?} {keep:?}");
                let mut noise = Random(random.next());
                check(&block, &merged, &what, |p| p, random);
                check(&block, &merged, &what, |p| p.map(|x| x + 0.3 * noise.real()), random);
                check(&block, &merged, &what, |[x, y, z]| [x * 1e-4, y + 0.6 * z, z], random);
                check(&block, &merged, &what, |p| p.map(|x| 2.5f64.powf(x)), random);
                check(&block, &merged, &what, |p| p.map(|x| -0.4f64.powf(x)), random);
            }
        }
    }
}

#[test]
fn rotations_keep_the_handedness() {
    let random = &mut Random(10);
    for (split, layers) in SPLITS.into_iter().flat_map(|split| [3, 4, 9].map(|layers| (split, layers))) {
        let size = [layers, 3, 3];
        let block = voxels(size, split, |_| 1);
        for (degrees, axes) in [10.0, 90.0, 120.0, 180.0, 240.0, 300.0f64].into_iter().flat_map(|d| [(d, 1), (d, 2)]) {
            for (keep, bore, pitch) in [(Keep::Low, 0.1, 0.0), (Keep::High, 20.0, 0.0), (Keep::Low, 2.0, 1.0)] {
                let sector = |[x, y, z]: [f64; 3]| {
                    let (sin, cos) = (x * degrees.to_radians() / layers as f64).sin_cos();
                    [(bore + z) * cos, (bore + z) * sin, y + pitch * x]
                };
                let what = format!("{split:?} {layers} {degrees} {axes} {keep:?} {bore}");
                check(&block, &merged(&block, size, axes, keep, random), &what, sector, random);
            }
        }
    }
}

#[test]
fn wrapping_cells_may_outnumber_and_outweigh_the_others() {
    let random = &mut Random(11);
    for split in SPLITS {
        // Two plates, of which one wraps, with a rod between them.
        let block = voxels([3, 12, 12], split, |[x, y, z]| i32::from(x != 1 || y + z == 0));
        check(&block, &merged(&block, [3, 12, 12], 1, Keep::Low, random), &format!("{split:?}"), |p| p, random);
        // Of the 25 cubes that are left 19 wrap, and 13 of those are mirrored.
        let block = voxels([3; 3], split, |at| i32::from(at != [0; 3] && at != [1; 3]));
        check(&block, &merged(&block, [3; 3], 3, Keep::Low, random), &format!("{split:?}"), |p| p, random);
    }
}

#[test]
fn inverted_cells_do_not_turn_a_mesh() {
    let random = &mut Random(12);
    for (split, side) in SPLITS.repeat(20).into_iter().zip([2, 3, 4, 7].into_iter().cycle()) {
        let block = voxels([side; 3], split, |_| 1);
        let far = [0; 3].map(|_| 1.0 + 6.0 * (random.real() - 0.5));
        check(&block, &block, &format!("{split:?} {side}"), |p| if p == [1.0; 3] { far } else { p }, random);
    }
}

#[test]
fn each_piece_has_its_own_handedness() {
    let random = &mut Random(13);
    for split in [Split::Tetrahedra, Split::Mixed] {
        let arrays = voxels([7; 3], split, |[x, y, z]| i32::from((x + y + z) % 2 == 0)).shuffled(random);
        let mesh = arrays.mesh();
        assert!((0..mesh.cell_count() as u32).all(|c| volume(&mesh, Cell(c), |v| arrays.xyz[v as usize]) > 0.0));
    }
}
