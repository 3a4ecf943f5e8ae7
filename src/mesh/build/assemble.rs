//! From the ordered cells to the complex: matches faces, orients the cells and writes the tables.

use super::faces::FaceWriter;
use super::matching::{Matched, Matches};
use super::order::Ordered;
use super::side::Side;
use super::{handedness, orient, twist};
use crate::algebra::chain::{NONE, Signed};
use crate::algebra::rows::Rows;
use crate::geometry::{Point, Shape};
use crate::mesh::{Complex, Index, MeshOptions, Numbering};
use crate::runtime::error::Result;
use crate::runtime::memory;
use crate::runtime::memory::front;
use crate::runtime::run::{Run, Stage, lock};
use std::sync::Mutex;

/// The complex in the library's own numbering, with its index, the caller's listing of each tetrahedron and the
/// number of its pieces. `N` is 2 if all cells are tetrahedra, and else 3.
pub(super) fn assemble<const N: usize>(
    cells: Ordered,
    xyz: Option<&[Point]>,
    options: &MeshOptions,
    run: &Run,
) -> Result<(Complex, Index, Vec<u8>, usize)> {
    let names = &options.names;
    let n_cells = cells.cell_ids.len();
    let mut links = memory::zeros::<Signed>(n_cells)?;
    let mut links_left = &mut links[..];
    let jobs = run.split(cells.vertex_ids.len(), 1 << 12).map(|vertices| {
        let own = cells.cells_from(vertices.clone());
        (vertices, own.start, front(&mut links_left, own.len()))
    });
    let mut parts = run.map(jobs, |(vertices, first_cell, links)| {
        let found = cells.find::<N>(vertices, names)?;
        Ok((orient::join_own(&found.faces, first_cell, links)?, found))
    })?;
    let left = memory::collect(parts.iter_mut().map(|part| std::mem::take(&mut part.0)))?;
    let found = memory::collect(parts.into_iter().map(|part| part.1))?;
    run.report(Stage::Mesh, 0.6)?;

    let faces = || found.iter().flat_map(|found| &found.faces);
    if let Some(xyz) = xyz.filter(|_| N == 3) {
        twist::check(
            &cells,
            xyz,
            faces().filter(|face| face.sides[1] != Side::NONE).flat_map(|face| face.sides),
            options,
        )?;
    }
    let links = Mutex::new(links);
    let orient = || {
        let mut links = std::mem::take(&mut *lock(&links));
        let pieces = orient::pieces(&cells, &found, &left, &mut links, names)?;
        Ok((handedness::mirrored_cells(&cells, &pieces, &links, xyz, options.vertex_order)?, pieces.len()))
    };
    let ((mirrored, n_pieces), (edges, first)) = run.both(found.len() > 1, orient, || number(&cells, &found))?;

    let n_faces = first[first.len() - 1][1] as usize;
    if let Some(xyz) = xyz.filter(|_| n_pieces == n_cells) {
        twist::check_flatness(&cells, edges.len(), xyz, options)?;
    }
    let only_shape = cells.cell_vertices.width().map(|_| cells.shape(0));
    let face_width = only_shape
        .filter(|shape| matches!(shape, Shape::Tetrahedron | Shape::Hexahedron))
        .map(|shape| shape.faces()[0].len());
    let length = |face: &Matched<N>| if face.vertices[N - 1] == NONE { 3 } else { 4 };
    let mut face_edges = Rows::zeros(n_faces, face_width, faces().map(length))?;
    let lengths = cells.shapes.iter().map(|shape| shape.faces().len());
    let mut cell_faces = Rows::zeros(n_cells, only_shape.map(|shape| shape.faces().len()), lengths)?;
    let mut face_cells = memory::zeros::<[u32; 2]>(n_faces)?;

    let mut edge_items = std::mem::take(&mut face_edges.items);
    let mut face_items = std::mem::take(&mut cell_faces.items);
    let slots = Signed::shared(&mut face_items);
    let writer =
        FaceWriter { cells: &cells, edges: &edges, first: &first, mirrored: &mirrored, layout: &cell_faces, slots };
    let mut edges_left = &mut edge_items[..];
    let mut cells_left = &mut face_cells[..];
    let jobs = found.into_iter().map(|found| {
        let [from, to] = [found.vertices.start, found.vertices.end].map(|v| face_edges.start(first[v][1] as usize));
        (front(&mut edges_left, to - from), front(&mut cells_left, found.faces.len()), found)
    });
    run.map(jobs, |(face_edges, face_cells, found)| writer.write(&found, face_edges, face_cells))?;
    face_edges.items = edge_items;
    cell_faces.items = face_items;

    let complex = Complex {
        cell_ids: cells.cell_ids,
        edge_ids: Numbering::own(edges.len()),
        face_ids: Numbering::own(n_faces),
        edges,
        face_edges,
        face_cells,
        cell_faces,
        cell_vertices: cells.cell_vertices,
        shapes: cells.shapes,
        ..Complex::of_vertices(names, cells.vertex_ids)
    };
    Ok((complex, Index { inner_vertex: cells.inner_vertex, first }, cells.listing, n_pieces))
}

type Pairs = Vec<[u32; 2]>;

/// The edges, each from the caller's lower vertex to the higher, and each vertex's first edge and face.
fn number<const N: usize>(cells: &Ordered, found: &[Matches<N>]) -> Result<(Pairs, Pairs)> {
    let mut edges = memory::with_capacity(found.iter().map(|found| found.heads.len()).sum())?;
    let mut first = memory::with_capacity(cells.vertex_ids.len() + 1)?;
    first.push([0, 0]);
    for found in found {
        let before = first[first.len() - 1];
        for (v, ends) in (found.vertices.start as u32..).zip(&found.ends) {
            let own = cells.vertex_ids[v as usize];
            let heads = &found.heads[edges.len() - before[0] as usize..ends[0] as usize];
            let oriented =
                |&w: &u32| std::hint::select_unpredictable(own < cells.vertex_ids[w as usize], [v, w], [w, v]);
            edges.extend(heads.iter().map(oriented));
            first.push([before[0] + ends[0], before[1] + ends[1]]);
        }
    }
    Ok((edges, first))
}
