//! Reads any bytes as a call of `hss_mesh_create`, and takes the mesh through all services. The fuzzer runs this.

use super::services::{allowed, exercise};
use crate::common::Random;
use hss::{Mesh, MeshOptions, Shape};
use std::ffi::c_void;
use std::ptr::{null, null_mut};

/// The first fields of `hss_mesh_options`, which is all that a shorter struct needs.
#[repr(C)]
struct Options {
    struct_size: i32,
    index_base: i32,
    threads: i32,
    vertex_order: i32,
    cell_type: i32,
    nodes_per_cell: i32,
    face_width: i32,
    reserved: i32,
    cell_types: *const i32,
}

#[allow(unsafe_code)]
unsafe extern "C" {
    fn hss_mesh_create(
        n_vertices: i64,
        xyz: *const [f64; 3],
        n_cells: i64,
        cells: *const u32,
        options: *const Options,
        mesh: *mut *mut c_void,
    ) -> i32;
    fn hss_mesh_destroy(mesh: *mut c_void);
}

const SHAPES: [Shape; 4] = [Shape::Tetrahedron, Shape::Hexahedron, Shape::Prism, Shape::Pyramid];

/// Three bytes give the vertex count, the flags and the services' seed. Each cell is then a byte for its shape and
/// tag, and a byte for each corner.
pub fn run(bytes: &[u8]) {
    let &[n_vertices, flags, seed, ref rest @ ..] = bytes else { return };
    let n = usize::from(n_vertices);
    let base = u32::from(flags & 1);
    let random = &mut Random(seed.into());
    let mut rest = rest;
    let mut types = vec![];
    let mut shapes = vec![];
    let mut tags = vec![];
    let mut cells = vec![];
    while let [head, tail @ ..] = rest {
        let kind = usize::from(if flags & 2 == 0 { 0 } else { head % 4 });
        let Some((corners, after)) = tail.split_at_checked(SHAPES[kind].corners()) else { break };
        cells.extend(corners.iter().map(|&v| u32::from(v) % (n as u32 + 1)));
        types.push(4 + kind as i32);
        shapes.push(SHAPES[kind]);
        tags.push(1 + i32::from(head >> 7));
        rest = after;
    }
    let xyz: Option<Vec<_>> =
        (flags & 4 != 0).then(|| (0..n).map(|_| [0; 3].map(|_| random.below(4) as f64)).collect());
    let mesh =
        allowed(Mesh::new(n, xyz.as_deref(), &cells, &MeshOptions::new().threads(1).shapes(&shapes).cell_tags(&tags)));

    let options = Options {
        struct_size: size_of::<Options>() as i32,
        index_base: base as i32,
        threads: 1,
        vertex_order: i32::from(flags >> 3 & 1),
        cell_type: 0,
        nodes_per_cell: 0,
        face_width: 0,
        reserved: 0,
        cell_types: types.as_ptr(),
    };
    cells.iter_mut().for_each(|v| *v += base);
    let points = xyz.as_ref().map_or(null(), Vec::as_ptr);
    let mut handle = null_mut();
    // SAFETY: each array has the length that the header asks for.
    #[allow(unsafe_code)]
    let status = unsafe {
        let status = hss_mesh_create(n as i64, points, types.len() as i64, cells.as_ptr(), &options, &mut handle);
        hss_mesh_destroy(handle);
        status
    };
    assert!(if mesh.is_some() { status == 0 } else { matches!(status, 1 | 2) }, "status {status}");
    mesh.inspect(|mesh| exercise(mesh, [1, 2], random));
}
