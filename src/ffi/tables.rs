//! Reading a mesh back: its counts, and the tables of its edges, faces and cells.

use super::handles::on;
use super::mesh::{CELL_TYPES, hss_mesh};
use super::pointers::{area, count, output, put, put_all, write};
use super::status::hss_status;
use crate::algebra::chain::{Cell, Edge, Face, Term, Vertex};
use crate::mesh::Mesh;
use crate::runtime::error::{Result, error, fail};

/// Writes `n` rows of `width` entries, padded. `what` names a row.
unsafe fn put_rows<R: ExactSizeIterator<Item = i32>>(
    (mesh, what, n): (&Mesh, &str, usize),
    (start, name): (*mut i32, &'static str),
    (width, padding): (i32, i32),
    row: impl Fn(u32) -> Result<R>,
) -> Result<()> {
    let width = count(width, "width")?;
    let out = unsafe { output(start, area(n, width, name)?, name) }?;
    for i in 0..n {
        let items = row(i as u32)?;
        if items.len() > width {
            fail!(Argument, "width is {width}, but {what} {} has {} {name}", mesh.names().nth(i), items.len());
        }
        write(&mut out[i * width..][..width], items.chain(std::iter::repeat(padding)));
    }
    Ok(())
}

/// Writes the vertices of each edge, face or cell.
unsafe fn put_vertices<R: ExactSizeIterator<Item = Vertex>>(
    rows: (&Mesh, &str, usize),
    width: i32,
    vertices: *mut i32,
    row: impl Fn(u32) -> Result<R>,
) -> Result<()> {
    let names = rows.0.names();
    unsafe {
        put_rows(rows, (vertices, "vertices"), (width, names.base as i32 - 1), |i| {
            Ok(row(i)?.map(|v| names.number(v.0)))
        })
    }
}

/// Writes the edges or faces of each cell, and their signs if they are wanted.
unsafe fn put_terms<I: Into<u32>, R: ExactSizeIterator<Item = Term<I>>>(
    mesh: &Mesh,
    width: i32,
    indices: (*mut i32, &'static str),
    signs: *mut i32,
    row: impl Fn(Cell) -> Result<R>,
) -> Result<()> {
    let cells = (mesh, "cell", mesh.cell_count());
    let names = mesh.names();
    let numbers = |c| Ok(row(Cell(c))?.map(|term| names.number(term.index.into())));
    unsafe { put_rows(cells, indices, (width, names.base as i32 - 1), numbers) }?;
    if signs.is_null() {
        return Ok(());
    }
    unsafe { put_rows(cells, (signs, "signs"), (width, 0), |c| Ok(row(Cell(c))?.map(|term| term.coefficient))) }
}

/// Gives the number of vertices (`dimension` 0, unused ones included), edges (1), faces (2) or cells (3).
// Bindings: count[1]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_count(mesh: *const hss_mesh, dimension: i32, count: *mut i64) -> hss_status {
    unsafe {
        on(mesh, |mesh| {
            let counts = [mesh.vertex_count(), mesh.edge_count(), mesh.face_count(), mesh.cell_count()];
            let n = counts
                .get(dimension as usize)
                .ok_or_else(|| error!(Argument, "dimension is {dimension}, not 0 to 3"))?;
            put(count, *n as i64, "count")
        })
    }
}

/// Gives 3, or 2 for a mesh of triangles and quadrilaterals.
// Bindings: dimension[1]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_dimension(mesh: *const hss_mesh, dimension: *mut i32) -> hss_status {
    unsafe { on(mesh, |mesh| put(dimension, mesh.dimension() as i32, "dimension")) }
}

/// Writes for each vertex (`dimension` 0), edge (1) or face (2) of a mesh from `hss_tree_mesh` its number in the mesh
/// before it was opened. A copy points the same way as its origin.
// Bindings: origins[entities]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_origins(mesh: *const hss_mesh, dimension: i32, origins: *mut i32) -> hss_status {
    unsafe {
        on(mesh, |mesh| {
            let counts = [mesh.vertex_count(), mesh.edge_count(), mesh.face_count()];
            let n = counts
                .get(dimension as usize)
                .ok_or_else(|| error!(Argument, "dimension is {dimension}, not 0 to 2"))?;
            put_all(origins, (0..*n as u32).map(|i| mesh.names().number(mesh.origin(dimension as u32, i))), "origins")
        })
    }
}

/// Writes two vertices for each edge.
// Bindings: vertices[edges][2]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_edges(mesh: *const hss_mesh, vertices: *mut i32) -> hss_status {
    unsafe {
        on(mesh, |mesh| {
            put_vertices((mesh, "edge", mesh.edge_count()), 2, vertices, |e| Ok(mesh.edge(Edge(e))?.into_iter()))
        })
    }
}

/// Writes `width` entries for each face: its three or four vertices, padded with `index_base - 1`.
// Bindings: width fits 3 4 3 4 4 4, vertices[faces][width]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_faces(mesh: *const hss_mesh, width: i32, vertices: *mut i32) -> hss_status {
    unsafe { on(mesh, |mesh| put_vertices((mesh, "face", mesh.face_count()), width, vertices, |f| mesh.face(Face(f)))) }
}

/// Writes `width` entries for each cell: its corners as they were listed, padded with `index_base - 1`.
// Bindings: width fits 3 4 4 8 6 5, vertices[cells][width]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_cells(mesh: *const hss_mesh, width: i32, vertices: *mut i32) -> hss_status {
    unsafe { on(mesh, |mesh| put_vertices((mesh, "cell", mesh.cell_count()), width, vertices, |c| mesh.cell(Cell(c)))) }
}

/// Writes one of `HSS_CELL_*` for each cell.
// Bindings: types[cells]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_cell_types(mesh: *const hss_mesh, types: *mut i32) -> hss_status {
    unsafe {
        on(mesh, |mesh| {
            for (c, cell_type) in (0..).zip(output(types, mesh.cell_count(), "types")?) {
                let shape = mesh.cell_shape(Cell(c))?;
                cell_type.write(CELL_TYPES.iter().find(|known| known.0 == shape).map_or(0, |known| known.1));
            }
            Ok(())
        })
    }
}

/// Writes a tag for each cell: the caller's, or that of its first physical volume, or zero if it has none.
// Bindings: tags[cells]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_cell_tags(mesh: *const hss_mesh, tags: *mut i32) -> hss_status {
    unsafe { on(mesh, |mesh| put_all(tags, mesh.cell_tags()?.into_iter(), "tags")) }
}

/// Writes three coordinates for each vertex. Fails if the mesh has none.
// Bindings: xyz[vertices][3]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_coordinates(mesh: *const hss_mesh, xyz: *mut f64) -> hss_status {
    unsafe {
        on(mesh, |mesh| put_all(xyz, mesh.needed_coordinates("this call")?.as_flattened().iter().copied(), "xyz"))
    }
}

/// Writes `width` entries for each cell: its edges, padded with `index_base - 1`. A tetrahedron's run between the
/// corners 01, 02, 03, 12, 13 and 23. `signs` is NULL or as long, and gets 1 where the edge runs that way, else -1.
// Bindings: width fits 3 4 6 12 9 8, edges[cells][width], signs[cells][width]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_cell_edges(
    mesh: *const hss_mesh,
    width: i32,
    edges: *mut i32,
    signs: *mut i32,
) -> hss_status {
    unsafe { on(mesh, |mesh| put_terms(mesh, width, (edges, "edges"), signs, |cell| mesh.cell_edges(cell))) }
}

/// Writes `width` entries for each cell: its faces, padded with `index_base - 1`. A tetrahedron's face k lies
/// opposite its corner k. `signs` is NULL or as long, and gets 1 where the normal points out of the cell, else -1.
// Bindings: width fits 1 1 4 6 5 5, faces[cells][width], signs[cells][width]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_cell_faces(
    mesh: *const hss_mesh,
    width: i32,
    faces: *mut i32,
    signs: *mut i32,
) -> hss_status {
    unsafe { on(mesh, |mesh| put_terms(mesh, width, (faces, "faces"), signs, |cell| mesh.cell_faces(cell))) }
}
