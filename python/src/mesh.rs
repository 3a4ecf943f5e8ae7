//! Meshes, and their look-ups in bulk.

use crate::arrays::{Array, Csr, chains, collect, of_edges, of_faces, split};
use crate::call::{Result, call, choose, name};
use hss::{Cell, Chains, Curve, Edge, Face, MeshFile, MeshOptions, Shape, Vertex, VertexOrder};
use pyo3::prelude::*;

#[pyclass(frozen, module = "hss._native")]
pub struct Mesh(pub hss::Mesh);

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Input {
    vertex_count: usize,
    points: Option<Array<f64>>,
    cells: Array<u32>,
    /// The number of corners of all cells, or of each.
    corners: Array<u8>,
    dimension: Option<u32>,
    tags: Option<Array<i32>>,
    vertex_order: String,
    edges: Option<Array<u32>>,
    faces: Option<Array<u32>>,
    face_width: usize,
    threads: usize,
}

/// Faces, area, largest coefficient, pieces, whether it meets itself, and genus.
type ReportRow = (usize, Option<f64>, i32, usize, bool, Option<usize>);

#[pymethods]
impl Mesh {
    #[new]
    fn new(py: Python<'_>, input: Input) -> PyResult<Self> {
        use VertexOrder::{Dmplex, Gmsh, Tensor, Vtk};
        call(py, || {
            let orders = [("gmsh", Gmsh), ("vtk", Vtk), ("tensor", Tensor), ("dmplex", Dmplex)];
            let order = choose("vertex_order", &input.vertex_order, &orders)?;
            let shapes = input.corners.map(|corners| match corners {
                3 => Shape::Triangle,
                4 if input.dimension == Some(2) => Shape::Quadrilateral,
                4 => Shape::Tetrahedron,
                5 => Shape::Pyramid,
                6 => Shape::Prism,
                _ => Shape::Hexahedron,
            })?;
            let mut options =
                MeshOptions::new().vertex_order(order).face_width(input.face_width).threads(input.threads);
            options = if let [shape] = shapes[..] { options.shape(shape) } else { options.shapes(&shapes) };
            options = input.tags.iter().fold(options, |options, tags| options.cell_tags(tags));
            options = input.edges.iter().fold(options, |options, edges| options.edges(edges.rows()));
            options = input.faces.iter().fold(options, |options, faces| options.faces(faces));
            let points = input.points.as_ref().map(Array::rows);
            Ok(Self(hss::Mesh::new(input.vertex_count, points, &input.cells, &options)?))
        })
    }

    #[staticmethod]
    fn read(py: Python<'_>, path: std::path::PathBuf, regions: Vec<String>, threads: usize) -> PyResult<Self> {
        let regions: Vec<_> = regions.iter().map(String::as_str).collect();
        let options = || MeshOptions::new().threads(threads);
        call(py, || Ok(Self(hss::Mesh::from_file(MeshFile::read(path, &regions)?, &options())?)))
    }

    fn counts(&self) -> [usize; 4] {
        [self.0.vertex_count(), self.0.edge_count(), self.0.face_count(), self.0.cell_count()]
    }

    fn dimension(&self) -> u32 {
        self.0.dimension()
    }

    fn points(&self) -> PyResult<Option<Array<f64>>> {
        Ok(self.0.coordinates().map(|xyz| Array::of(xyz.as_flattened().iter().copied())).transpose()?)
    }

    /// One of the tables, and its width. Signed entries are twice the index, plus one if negative.
    fn table(&self, py: Python<'_>, which: &str) -> PyResult<(Array<i64>, usize)> {
        let mesh = &self.0;
        let [_, edges, faces, cells] = self.counts();
        let plain = |vertex: Vertex| i64::from(vertex.0);
        call(py, || match which {
            "edges" => padded(edges, |i| Ok(mesh.edge(Edge(i))?.into_iter().map(plain))),
            "faces" => padded(faces, |i| Ok(mesh.face(Face(i))?.map(plain))),
            "cells" => padded(cells, |i| Ok(mesh.cell(Cell(i))?.map(plain))),
            "cell_edges" => padded(cells, |i| Ok(mesh.cell_edges(Cell(i))?.map(|e| signed(e.index.0, e.coefficient)))),
            _ => padded(cells, |i| Ok(mesh.cell_faces(Cell(i))?.map(|f| signed(f.index.0, f.coefficient)))),
        })
    }

    fn origins(&self, dimension: u32) -> PyResult<Array<u32>> {
        Ok(Array::of(self.0.origins(dimension).iter().copied())?)
    }

    /// The signed edge or face of each row of vertices.
    fn find(&self, py: Python<'_>, dimension: u32, vertices: Array<u32>, starts: Array<i64>) -> PyResult<Array<i64>> {
        let find = |row: &[Vertex]| match dimension {
            1 => self.0.find_edge(row[0], row[1]).map(|edge| signed(edge.index.0, edge.coefficient)),
            _ => self.0.find_face(row).map(|face| signed(face.index.0, face.coefficient)),
        };
        call(py, || collect(split(&vertices.map(Vertex)?, &starts).map(|row| Ok(find(row)?))).map(Array))
    }

    fn paths(&self, py: Python<'_>, closed: bool, vertices: Array<u32>, starts: Array<i64>) -> PyResult<Csr> {
        let walk = if closed { hss::Mesh::cycle } else { hss::Mesh::path };
        call(py, || {
            let paths = collect(split(&vertices.map(Vertex)?, &starts).map(|row| Ok(walk(&self.0, row)?)))?;
            of_edges(Chains::from_chains(paths))
        })
    }

    fn boundary(&self, py: Python<'_>) -> PyResult<Csr> {
        call(py, || of_faces(self.0.boundary()))
    }

    fn diagnose(&self, py: Python<'_>, tolerance: Option<f64>) -> PyResult<Vec<(u32, String)>> {
        call(py, || defects(self.0.diagnose(tolerance)))
    }

    fn report(&self, py: Python<'_>, surfaces: Csr) -> PyResult<Vec<ReportRow>> {
        let plain =
            |r: hss::SurfaceReport| (r.faces, r.area, r.largest_coefficient, r.pieces, r.self_intersecting, r.genus);
        call(py, || collect(chains(&surfaces, Face)?.iter().map(|surface| Ok(plain(self.0.report(surface)?)))))
    }

    fn linking_matrix(&self, py: Python<'_>, cycles: Csr) -> PyResult<Array<i64>> {
        call(py, || link(chains(&cycles, Edge)?.iter().map(|cycle| self.0.curve(cycle))))
    }

    fn cell_fields(&self, py: Python<'_>, circulation: Array<f64>, fields: usize) -> PyResult<[Array<f64>; 2]> {
        call(py, || {
            let len = 3 * fields * self.0.cell_count();
            let mut values = Array::zeros(len)?;
            let mut curls = Array::zeros(len)?;
            self.0.cell_fields(&circulation, Some(values.0.as_chunks_mut().0), Some(curls.0.as_chunks_mut().0))?;
            Ok([values, curls])
        })
    }

    /// The tags of a file's nodes and elements.
    fn file_tags(&self) -> PyResult<Option<[Array<u64>; 2]>> {
        let Some(file) = self.0.file() else { return Ok(None) };
        Ok(Some([Array::of(file.node_tags().iter().copied())?, Array::of(file.element_tags().iter().copied())?]))
    }

    /// The dimension, tag and name of a file's groups.
    fn groups(&self) -> Vec<(u32, i32, &str)> {
        let groups = self.0.file().map_or(&[][..], MeshFile::groups);
        groups.iter().map(|group| (group.dimension(), group.tag(), group.name())).collect()
    }

    fn group_tag(&self, py: Python<'_>, dimension: u32, name: &str) -> PyResult<i32> {
        call(py, || Ok(self.0.group_tag(dimension, name)?))
    }

    fn group_cells(&self, py: Python<'_>, tag: i32) -> PyResult<Array<u32>> {
        call(py, || Array::of(self.0.group_cells(tag)?.iter().map(|cell| cell.0)))
    }

    fn group_chain(&self, py: Python<'_>, dimension: u32, tag: i32) -> PyResult<Csr> {
        call(py, || match dimension {
            1 => of_edges(Chains::from_chains([self.0.group_edges(tag)?])),
            _ => of_faces(Chains::from_chains([self.0.group_faces(tag)?])),
        })
    }
}

#[pyfunction]
pub fn linking_matrix(py: Python<'_>, polygons: Vec<Array<f64>>) -> PyResult<Array<i64>> {
    call(py, || link(polygons.iter().map(|points| Curve::polygon(points.rows()))))
}

fn link(curves: impl Iterator<Item = hss::Result<Curve>>) -> Result<Array<i64>> {
    Ok(Array(hss::linking_matrix(&collect(curves.map(|curve| Ok(curve?)))?)?))
}

pub fn defects(found: hss::Result<Vec<(Vertex, hss::Defect)>>) -> Result<Vec<(u32, String)>> {
    collect(found?.into_iter().map(|(vertex, defect)| Ok((vertex.0, name(defect)))))
}

fn signed(index: u32, sign: i32) -> i64 {
    2 * i64::from(index) + i64::from(sign < 0)
}

/// The rows, each filled with −1 to the width of the longest, and that width.
fn padded<R: ExactSizeIterator<Item = i64>>(
    count: usize,
    row: impl Fn(u32) -> hss::Result<R>,
) -> Result<(Array<i64>, usize)> {
    let width = (0..count as u32).try_fold(1, |width, i| row(i).map(|row| row.len().max(width)))?;
    let mut table = Array::of(std::iter::repeat_n(-1, count * width))?;
    for (i, slots) in (0..).zip(table.0.chunks_mut(width)) {
        slots.iter_mut().zip(row(i)?).for_each(|(slot, entry)| *slot = entry);
    }
    Ok((table, width))
}
