//! Reading a mesh back, and finding things in it.

use super::chains::{Stored, hss_chains};
use super::mesh::{CELL_TYPES, hss_mesh, name_of};
use super::pointers::{self, area, borrow, count, create, output, put, put_all, put_wanted, raw_indices, text};
use super::status::{guard, hss_status};
use crate::algebra::chain::{Cell, Chains, Edge, Face, Term, Vertex};
use crate::mesh::{Few, Mesh, listed};
use crate::runtime::error::{Result, error, fail};
use crate::runtime::memory;
use std::ffi::c_char;

/// Runs the body of a call on a mesh.
pub(super) unsafe fn on_mesh(mesh: *const hss_mesh, body: impl FnOnce(&Mesh) -> Result<()>) -> hss_status {
    guard(|| body(&unsafe { borrow(mesh, "mesh") }?.0))
}

/// Runs the body of a call on a mesh that makes a batch.
unsafe fn mesh_chains<C: Into<Stored>>(
    mesh: *const hss_mesh,
    chains: *mut *mut hss_chains,
    body: impl FnOnce(&Mesh) -> Result<C>,
) -> hss_status {
    guard(|| unsafe {
        create(chains, "the place for the result", || {
            let mesh = &borrow(mesh, "mesh")?.0;
            Ok(hss_chains::new(mesh.names(), body(mesh)?))
        })
    })
}

/// Writes `n` rows of `width` entries, padded. `what` names a row.
unsafe fn put_rows<R: ExactSizeIterator<Item = i32>>(
    (mesh, what, n): (&Mesh, &str, usize),
    (start, name): (*mut i32, &str),
    (width, padding): (i32, i32),
    row: impl Fn(u32) -> Result<R>,
) -> Result<()> {
    let width = count(width, "width")?;
    let out = unsafe { output(start, area(n, width, name)?, name) }?;
    for i in 0..n {
        let mut items = row(i as u32)?;
        if items.len() > width {
            fail!(Argument, "width is {width}, but {what} {} has {} {name}", mesh.names().nth(i), items.len());
        }
        out[i * width..][..width].fill_with(|| items.next().unwrap_or(padding));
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
    indices: (*mut i32, &str),
    signs: *mut i32,
    row: impl Fn(Cell) -> Result<R>,
) -> Result<()> {
    let (cells, names) = ((mesh, "cell", mesh.cell_count()), mesh.names());
    let numbers = |c| Ok(row(Cell(c))?.map(|term| names.number(term.index.into())));
    unsafe { put_rows(cells, indices, (width, names.base as i32 - 1), numbers) }?;
    if signs.is_null() {
        return Ok(());
    }
    unsafe { put_rows(cells, (signs, "signs"), (width, 0), |c| Ok(row(Cell(c))?.map(|term| term.coefficient))) }
}

/// Gives the number of vertices (`dimension` 0, unused ones included), edges (1), faces (2) or cells (3).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_count(mesh: *const hss_mesh, dimension: i32, count: *mut i64) -> hss_status {
    unsafe {
        on_mesh(mesh, |mesh| {
            let counts = [mesh.vertex_count(), mesh.edge_count(), mesh.face_count(), mesh.cell_count()];
            let n = counts
                .get(dimension as usize)
                .ok_or_else(|| error!(Argument, "dimension is {dimension}, not 0 to 3"))?;
            put(count, *n as i64, "count")
        })
    }
}

/// Writes two vertices for each edge.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_edges(mesh: *const hss_mesh, vertices: *mut i32) -> hss_status {
    unsafe {
        on_mesh(mesh, |mesh| {
            put_vertices((mesh, "edge", mesh.edge_count()), 2, vertices, |e| Ok(mesh.edge(Edge(e))?.into_iter()))
        })
    }
}

/// Writes `width` entries for each face: its three or four vertices, padded with `index_base - 1`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_faces(mesh: *const hss_mesh, width: i32, vertices: *mut i32) -> hss_status {
    unsafe {
        on_mesh(mesh, |mesh| put_vertices((mesh, "face", mesh.face_count()), width, vertices, |f| mesh.face(Face(f))))
    }
}

/// Writes `width` entries for each cell: its corners as they were listed, padded with `index_base - 1`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_cells(mesh: *const hss_mesh, width: i32, vertices: *mut i32) -> hss_status {
    unsafe {
        on_mesh(mesh, |mesh| put_vertices((mesh, "cell", mesh.cell_count()), width, vertices, |c| mesh.cell(Cell(c))))
    }
}

/// Writes one of `HSS_CELL_*` for each cell.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_cell_types(mesh: *const hss_mesh, types: *mut i32) -> hss_status {
    unsafe {
        on_mesh(mesh, |mesh| {
            for (c, cell_type) in (0..).zip(output(types, mesh.cell_count(), "types")?) {
                let shape = mesh.cell_shape(Cell(c))?;
                *cell_type = CELL_TYPES.iter().find(|known| known.0 == shape).map_or(0, |known| known.1);
            }
            Ok(())
        })
    }
}

/// Writes a tag for each cell: the caller's, or that of its first physical volume, or zero if it has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_cell_tags(mesh: *const hss_mesh, tags: *mut i32) -> hss_status {
    unsafe { on_mesh(mesh, |mesh| put_all(tags, mesh.cell_tags()?.into_iter(), "tags")) }
}

/// Writes three coordinates for each vertex. Fails if the mesh has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_coordinates(mesh: *const hss_mesh, xyz: *mut f64) -> hss_status {
    unsafe {
        on_mesh(mesh, |mesh| put_all(xyz, mesh.needed_coordinates("this call")?.as_flattened().iter().copied(), "xyz"))
    }
}

/// For a mesh from a file, writes the file's tag of each vertex and of each cell. Either array may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_file_tags(
    mesh: *const hss_mesh,
    node_tags: *mut i64,
    element_tags: *mut i64,
) -> hss_status {
    unsafe {
        on_mesh(mesh, |mesh| {
            let file = mesh.file().ok_or_else(|| error!(Argument, "the mesh was not read from a file"))?;
            put_wanted(node_tags, file.node_tags().iter().map(|&tag| tag as i64), "node_tags")?;
            put_wanted(element_tags, file.element_tags().iter().map(|&tag| tag as i64), "element_tags")
        })
    }
}

/// Gives 1 if the mesh's file has a `$Periodic` section, which was not applied, and else 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_periodic_ignored(mesh: *const hss_mesh, ignored: *mut i32) -> hss_status {
    unsafe { on_mesh(mesh, |mesh| put(ignored, mesh.file().is_some_and(|file| file.is_periodic()).into(), "ignored")) }
}

/// Gives the tag of the file's physical group of a dimension that has this name, or else this tag in decimal.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_group_tag(
    mesh: *const hss_mesh,
    dimension: i32,
    name: *const c_char,
    tag: *mut i32,
) -> hss_status {
    unsafe {
        on_mesh(mesh, |mesh| {
            if !(0..=3).contains(&dimension) {
                fail!(Argument, "dimension is {dimension}, not 0 to 3");
            }
            put(tag, mesh.group_tag(dimension as u32, &name_of(text(name, "name")?))?, "tag")
        })
    }
}

/// Gives one chain: the edges of a physical curve (`dimension` 1), the faces of a physical surface (2), or the
/// cells with a tag (3).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_group(
    mesh: *const hss_mesh,
    dimension: i32,
    tag: i32,
    chain: *mut *mut hss_chains,
) -> hss_status {
    fn distinct<I: Into<u32>>(terms: impl IntoIterator<Item = Term<I>>) -> Result<Chains<u32>> {
        let sum =
            crate::algebra::sparse::gather(terms.into_iter().map(|term| (term.index.into(), term.coefficient.into())))?;
        Chains::from_vectors([sum])
    }
    unsafe {
        mesh_chains(mesh, chain, |mesh| match dimension {
            1 => distinct(mesh.group_edges(tag)?),
            2 => distinct(mesh.group_faces(tag)?),
            3 => distinct(mesh.group_cells(tag)?.into_iter().map(|cell| Term::new(cell, 1))),
            _ => fail!(Argument, "dimension is {dimension}, not 1 to 3"),
        })
    }
}

/// Writes `width` entries for each cell: its edges, padded with `index_base - 1`. A tetrahedron's run between the
/// corners 01, 02, 03, 12, 13 and 23. `signs` is NULL or as long, and gets 1 where the edge runs that way, else -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_cell_edges(
    mesh: *const hss_mesh,
    width: i32,
    edges: *mut i32,
    signs: *mut i32,
) -> hss_status {
    unsafe { on_mesh(mesh, |mesh| put_terms(mesh, width, (edges, "edges"), signs, |cell| mesh.cell_edges(cell))) }
}

/// Writes `width` entries for each cell: its faces, padded with `index_base - 1`. A tetrahedron's face k lies
/// opposite its corner k. `signs` is NULL or as long, and gets 1 where the normal points out of the cell, else -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_cell_faces(
    mesh: *const hss_mesh,
    width: i32,
    faces: *mut i32,
    signs: *mut i32,
) -> hss_status {
    unsafe { on_mesh(mesh, |mesh| put_terms(mesh, width, (faces, "faces"), signs, |cell| mesh.cell_faces(cell))) }
}

/// Looks up each row of `width` vertices, of which `least` are no padding.
unsafe fn find_all<I: Into<u32>>(
    mesh: &Mesh,
    (n, width, least): (i64, usize, usize),
    vertices: *const i32,
    (found, signs): (*mut i32, *mut i32),
    find: impl Fn(&[Vertex]) -> Result<Term<I>>,
) -> Result<()> {
    let (n, names) = (count(n, "n")?, mesh.names());
    if width < least {
        fail!(Argument, "width is {width}, and must be at least {least}");
    }
    let rows = unsafe { raw_indices(vertices, area(n, width, "vertices")?, "vertices") }?.chunks(width);
    let terms = memory::try_collect(rows.enumerate().map(|(i, row)| {
        let term = find(&listed(row, least, names.base).take(5).map(Vertex).collect::<Few<_>>());
        term.map(|term| (term.index.into(), term.coefficient))
            .map_err(|error| error.about(format_args!("row {}", names.nth(i))))
    }))?;
    unsafe { put_all(found, terms.iter().map(|term| names.number(term.0)), "the array for the result") }?;
    unsafe { put_wanted(signs, terms.iter().map(|term| term.1), "signs") }
}

/// Finds `n` edges, each by two `vertices`. `edges` has `n` entries. `signs` is NULL or as long, and gets 1 where the
/// edge runs from the first vertex to the second, else -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_find_edges(
    mesh: *const hss_mesh,
    n: i64,
    vertices: *const i32,
    edges: *mut i32,
    signs: *mut i32,
) -> hss_status {
    unsafe { on_mesh(mesh, |mesh| find_all(mesh, (n, 2, 2), vertices, (edges, signs), |v| mesh.find_edge(v[0], v[1]))) }
}

/// Finds `n` faces, each by `width` `vertices` in order round it, padded with `index_base - 1`. `faces` has `n`
/// entries. `signs` is NULL or as long, and gets 1 where the face runs the same way round, else -1.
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
        on_mesh(mesh, |mesh| {
            find_all(mesh, (n, count(width, "width")?, 3), vertices, (faces, signs), |v| mesh.find_face(v))
        })
    }
}

/// Gives the boundary faces, pointing out, with one chain for each connected component of the boundary.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_boundary(mesh: *const hss_mesh, components: *mut *mut hss_chains) -> hss_status {
    unsafe { mesh_chains(mesh, components, Mesh::boundary) }
}

unsafe fn walk_all(
    mesh: &Mesh,
    n_paths: i64,
    offsets: *const i64,
    vertices: *const i32,
    walk: impl Fn(&Mesh, &[Vertex]) -> Result<Vec<Term<Edge>>>,
) -> Result<Chains<Edge>> {
    let (n, names) = (count(n_paths, "n_paths")?, mesh.names());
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
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_cycles(
    mesh: *const hss_mesh,
    n_paths: i64,
    offsets: *const i64,
    vertices: *const i32,
    cycles: *mut *mut hss_chains,
) -> hss_status {
    unsafe { mesh_chains(mesh, cycles, |mesh| walk_all(mesh, n_paths, offsets, vertices, Mesh::cycle)) }
}

/// As `hss_mesh_cycles`, for paths that do not return, such as those between two terminals.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_paths(
    mesh: *const hss_mesh,
    n_paths: i64,
    offsets: *const i64,
    vertices: *const i32,
    paths: *mut *mut hss_chains,
) -> hss_status {
    unsafe { mesh_chains(mesh, paths, |mesh| walk_all(mesh, n_paths, offsets, vertices, Mesh::path)) }
}
