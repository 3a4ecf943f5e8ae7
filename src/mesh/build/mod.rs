//! From the caller's arrays to a mesh: orders the cells, matches their faces, orients them and writes the tables.

mod assemble;
mod cells;
mod clusters;
mod faces;
mod flat;
mod handedness;
mod host;
mod loose;
mod matching;
mod order;
mod orient;
mod side;
mod twist;

pub(crate) use host::listed;

use crate::geometry::Shape;
use crate::mesh::{Complex, Mesh, MeshData, MeshOptions, input};
use crate::runtime::counted::Counted;
use crate::runtime::error::Result;
use crate::runtime::memory;
use crate::runtime::run::{Run, Stage, default_threads};
use std::sync::OnceLock;

impl Mesh {
    /// The indices in `cells` start at `base`, which for a file is not the caller's base.
    pub(super) fn build(
        n_vertices: usize,
        xyz: Option<&[[f64; 3]]>,
        cells: &[u32],
        base: u32,
        options: &MeshOptions,
    ) -> Result<Self> {
        let run = Run::new(options.threads, default_threads, options.progress);
        run.report(Stage::Mesh, 0.0)?;
        let cells = cells::GivenCells::new(n_vertices, cells, base, options)?;
        let names = &options.names;
        let tets = cells.only_shape() == Some(Shape::Tetrahedron);
        let neighbours = if tets { clusters::some_neighbours::<true> } else { clusters::some_neighbours::<false> };
        let neighbours = neighbours(&cells, names, &run)?;
        let copy = || {
            let xyz = xyz.map(|xyz| input::checked_coordinates(n_vertices, xyz, names)).transpose()?;
            Ok((xyz, options.cell_tags.map(memory::copied).transpose()?))
        };
        let ((vertex_ids, inner_vertex), (xyz, cell_tags)) =
            run.both(n_vertices > 1 << 15, || clusters::cluster(&neighbours), copy)?;
        drop(neighbours);
        let (mut complex, mut index, listing, mut face_starts);
        let mut pieces = 0;
        if cells.dimension(names)? == 2 {
            (complex, index, face_starts) =
                flat::assemble(&cells, (vertex_ids, inner_vertex), xyz.as_deref(), options)?;
            listing = Vec::new();
        } else {
            let order = if tets { order::Ordered::new::<true> } else { order::Ordered::new::<false> };
            let ordered = order(&cells, vertex_ids, inner_vertex, &run)?;
            run.report(Stage::Mesh, 0.3)?;
            let assemble = if tets { assemble::assemble::<2> } else { assemble::assemble::<3> };
            (complex, index, listing, pieces) = assemble(ordered, xyz.as_deref(), options, &run)?;
            loose::add_chosen_surfaces(&mut complex, &mut index)?;
            face_starts = Vec::new();
        }
        let adopt = |complex: &Complex, dimension, entries, width| {
            host::List { complex, index: &index, dimension, entries, width }.adopt(&run)
        };
        if let Some(edges) = options.edges {
            complex.edge_ids = adopt(&complex, 1, edges.as_flattened(), 2)?.0;
        }
        if let Some(faces) = options.faces {
            let width = if options.face_width == 0 { 3 } else { options.face_width };
            (complex.face_ids, face_starts) = adopt(&complex, 2, faces, width)?;
        }
        if !tets {
            index.check_quadrilaterals(&complex)?;
        }
        run.report(Stage::Mesh, 1.0)?;
        let order = options.vertex_order;
        let inner_cells = OnceLock::new();
        let threads = run.threads;
        Ok(Self(Counted::new(MeshData {
            complex,
            index,
            n_vertices,
            xyz,
            cell_tags,
            order,
            listing,
            face_starts,
            inner_cells,
            pieces,
            contacts: OnceLock::new(),
            threads,
            opening: None,
        })?))
    }
}
