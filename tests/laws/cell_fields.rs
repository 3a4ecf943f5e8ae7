//! The value and the curl of an edge field in each cell.

use crate::common::voxels::{Arrays, SPLITS, Split, voxels};
use crate::common::{Incidence, Random};
use hss::{ErrorKind, Mesh, MeshOptions};

pub type Point = [f64; 3];

pub fn centre(arrays: &Arrays, vertices: &[u32]) -> Point {
    [0, 1, 2].map(|k| vertices.iter().map(|&v| arrays.xyz[v as usize][k]).sum::<f64>() / vertices.len() as f64)
}

pub fn distance(a: Point, b: Point) -> f64 {
    (0..3).map(|k| (a[k] - b[k]).powi(2)).sum::<f64>().sqrt()
}

/// The circulations of a field that is linear along each edge.
fn sampled(arrays: &Arrays, mesh: &Mesh, field: impl Fn(Point) -> Point) -> Vec<f64> {
    let along = |ends: &[u32; 2]| {
        let [from, to] = ends.map(|v| arrays.xyz[v as usize]);
        let middle = field(centre(arrays, ends));
        (0..3).map(|k| middle[k] * (to[k] - from[k])).sum()
    };
    Incidence::new(mesh).edges.iter().map(along).collect()
}

#[test]
fn rigid_motions_are_exact_on_warped_cells_of_every_shape_and_size() {
    for (split, scale) in SPLITS.into_iter().flat_map(|split| [1e-60, 1.0, 1e60].map(|scale| (split, scale))) {
        let mut random = Random(1);
        let mut arrays = voxels([3; 3], split, |_| 1).shuffled(&mut random);
        arrays.xyz.as_flattened_mut().iter_mut().for_each(|x| *x = (*x + 0.2 * random.real()) * scale);
        let mesh = arrays.host_mesh(&mut random);
        let turning = |p: Point| {
            [1.0 + (2.0 * p[2] - 3.0 * p[1]) / scale, (3.0 * p[0] - p[2]) / scale, (p[1] - 2.0 * p[0]) / scale]
        };
        let fields = [sampled(&arrays, &mesh, turning), sampled(&arrays, &mesh, |_| [4.0, 5.0, 6.0])].concat();
        let n = mesh.cell_count();
        let mut values = vec![[9.0; 3]; 2 * n];
        let mut curls = vec![[9.0; 3]; 2 * n];
        mesh.cell_fields(&fields, Some(&mut values), Some(&mut curls)).unwrap();
        for (c, cell) in arrays.cells.iter().enumerate() {
            let found = [values[c], curls[c].map(|x| x * scale), values[n + c], curls[n + c].map(|x| x * scale)];
            let exact = [turning(centre(&arrays, &cell.1)), [2.0, 4.0, 6.0], [4.0, 5.0, 6.0], [0.0; 3]];
            assert!((0..4).all(|k| distance(found[k], exact[k]) < 1e-11), "{:?}: {found:?}, {exact:?}", cell.0);
        }
    }
}

#[test]
fn on_a_box_any_linear_field_is_exact() {
    let mut arrays = voxels([2; 3], Split::Hexahedra, |_| 1).shuffled(&mut Random(2));
    arrays.xyz.iter_mut().for_each(|p| *p = [p[0] + 0.5 * p[1], 2.0 * p[1], 1e-3 * p[2]]);
    let mesh = arrays.mesh();
    let field = |p: Point| [p[0] + p[1], p[0] - 3.0 * p[2], p[2]];
    let mut values = [[0.0; 3]; 8];
    mesh.cell_fields(&sampled(&arrays, &mesh, field), Some(&mut values), None).unwrap();
    assert!(
        arrays.cells.iter().zip(values).all(|(cell, value)| distance(value, field(centre(&arrays, &cell.1))) < 1e-11)
    );
}

#[test]
fn bad_fields_and_flat_cells_are_refused() {
    let refusal = |height: Option<f64>, field: &[f64], room: usize| {
        let xyz = height.map(|z| [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0], [0.5, 0.5, z]]);
        let mesh =
            Mesh::new(5, xyz.as_ref().map(|xyz| &xyz[..]), &[0, 1, 2, 3, 0, 2, 1, 4], &MeshOptions::new()).unwrap();
        let error = mesh.cell_fields(field, None, Some(&mut vec![[0.0; 3]; room])).unwrap_err();
        (error.kind(), error.message().to_owned())
    };
    for ((kind, message), wanted, words) in [
        (refusal(None, &[1.0; 9], 2), ErrorKind::Argument, "needs a mesh with coordinates"),
        (refusal(Some(-1.0), &[1.0; 8], 2), ErrorKind::Argument, "8 circulations"),
        (refusal(Some(-1.0), &[1.0; 9], 3), ErrorKind::Argument, "room for 3 curls"),
        (refusal(Some(-1.0), &[f64::NAN; 9], 2), ErrorKind::Argument, "along edge"),
        (refusal(Some(-1.0), &[f64::MAX; 9], 2), ErrorKind::Overflow, "overflows in cell 0"),
        (refusal(Some(0.0), &[1.0; 9], 2), ErrorKind::Mesh, "cell 1 is flat"),
    ] {
        assert!(kind == wanted && message.contains(words), "{words}: {message}");
    }
}
