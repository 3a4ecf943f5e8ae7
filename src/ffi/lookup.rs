//! Finding things in a mesh: edges, faces and paths by their vertices, and the boundary.

use super::chains::{chains_from, hss_chains};
use super::handles::on;
use super::mesh::hss_mesh;
use super::overlap::copying;
use super::pointers::{self, area, count, put_all, put_wanted, raw_indices};
use super::status::hss_status;
use crate::algebra::chain::{Chains, Edge, Term, Vertex};
use crate::mesh::{Few, Mesh, listed};
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;

/// Looks up each row of `width` vertices, of which `least` are no padding.
unsafe fn find_all<I: Into<u32>>(
    mesh: &Mesh,
    (n, width, least): (i64, usize, usize),
    vertices: *const i32,
    (found, signs): (*mut i32, *mut i32),
    find: impl Fn(&[Vertex]) -> Result<Term<I>>,
) -> Result<()> {
    let n = count(n, "n")?;
    let names = mesh.names();
    if width < least {
        fail!(Argument, "width is {width}, and must be at least {least}");
    }
    let terms = copying(|| {
        let rows = unsafe { raw_indices(vertices, area(n, width, "vertices")?, "vertices") }?.chunks(width);
        memory::try_collect(rows.enumerate().map(|(i, row)| {
            let term = find(&listed(row, least, names.base).take(5).map(Vertex).collect::<Few<_>>());
            term.map(|term| (term.index.into(), term.coefficient))
                .map_err(|error| error.about(format_args!("row {}", names.nth(i))))
        }))
    })?;
    unsafe { put_all(found, terms.iter().map(|term| names.number(term.0)), "the array for the result") }?;
    unsafe { put_wanted(signs, terms.iter().map(|term| term.1), "signs") }
}

/// Finds `n` edges, each by two `vertices`. `edges` has `n` entries. `signs` is NULL or as long, and gets 1 where the
/// edge runs from the first vertex to the second, else -1.
// Bindings: vertices[n][2], edges[n], signs[n]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_find_edges(
    mesh: *const hss_mesh,
    n: i64,
    vertices: *const i32,
    edges: *mut i32,
    signs: *mut i32,
) -> hss_status {
    unsafe { on(mesh, |mesh| find_all(mesh, (n, 2, 2), vertices, (edges, signs), |v| mesh.find_edge(v[0], v[1]))) }
}

/// Finds `n` faces, each by `width` `vertices` in order round it, padded with `index_base - 1`. `faces` has `n`
/// entries. `signs` is NULL or as long, and gets 1 where the face runs the same way round, else -1.
// Bindings: width least 3, vertices[n][width], faces[n], signs[n]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_find_faces(
    mesh: *const hss_mesh,
    n: i64,
    width: i32,
    vertices: *const i32,
    faces: *mut i32,
    signs: *mut i32,
) -> hss_status {
    unsafe {
        on(mesh, |mesh| find_all(mesh, (n, count(width, "width")?, 3), vertices, (faces, signs), |v| mesh.find_face(v)))
    }
}

/// Gives the boundary faces, pointing out, with one chain for each connected component of the boundary.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_boundary(mesh: *const hss_mesh, components: *mut *mut hss_chains) -> hss_status {
    unsafe { chains_from(mesh, components, Mesh::boundary) }
}

unsafe fn walk_all(
    mesh: &Mesh,
    n_paths: i64,
    offsets: *const i64,
    vertices: *const i32,
    walk: impl Fn(&Mesh, &[Vertex]) -> Result<Vec<Term<Edge>>>,
) -> Result<Chains<Edge>> {
    let n = count(n_paths, "n_paths")?;
    let names = mesh.names();
    let offsets = unsafe { pointers::offsets(offsets, n, names, "offsets") }?;
    let vertices: Vec<Vertex> = unsafe { pointers::indices(vertices, offsets[n] as i64, names.base, "vertices") }?;
    let mut chains = Chains::new();
    for (i, row) in offsets.windows(2).enumerate() {
        let chain = walk(mesh, &vertices[row[0]..row[1]]);
        chains.push(&chain.map_err(|error| error.about(format_args!("path {}", names.nth(i))))?)?;
    }
    Ok(chains)
}

/// Gives the cycle of each closed path. Path i visits the `vertices` from `offsets[i]` up to `offsets[i + 1]` and
/// returns to the first, which it may repeat. `offsets` has `n_paths + 1` entries.
// Bindings: offsets[n_paths + 1], vertices[offsets]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_cycles(
    mesh: *const hss_mesh,
    n_paths: i64,
    offsets: *const i64,
    vertices: *const i32,
    cycles: *mut *mut hss_chains,
) -> hss_status {
    unsafe { chains_from(mesh, cycles, |mesh| walk_all(mesh, n_paths, offsets, vertices, Mesh::cycle)) }
}

/// As `hss_mesh_cycles`, for paths that do not return, such as those between two terminals.
// Bindings: offsets[n_paths + 1], vertices[offsets]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_paths(
    mesh: *const hss_mesh,
    n_paths: i64,
    offsets: *const i64,
    vertices: *const i32,
    paths: *mut *mut hss_chains,
) -> hss_status {
    unsafe { chains_from(mesh, paths, |mesh| walk_all(mesh, n_paths, offsets, vertices, Mesh::path)) }
}
