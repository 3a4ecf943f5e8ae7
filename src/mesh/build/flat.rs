//! 2D meshes. Their cells are the faces of a complex without cells, in the caller's numbering and orientation.

use super::cells::GivenCells;
use super::loose;
use crate::algebra::chain::Signed;
use crate::algebra::rows::Rows;
use crate::geometry::{Point, Shape, VertexOrder, cross, difference, dot, length};
use crate::mesh::{Complex, Few, Index, MeshOptions, Numbering};
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;

/// The most quadrilaterals that are looked at for their order of corners.
const SAMPLE: usize = 512;

/// The complex with its index, and for each cell the place of its first vertex among the inner face's.
pub(super) fn assemble(
    cells: &GivenCells,
    (vertex_ids, inner_vertex): (Vec<u32>, Vec<u32>),
    xyz: Option<&[Point]>,
    options: &MeshOptions,
) -> Result<(Complex, Index, Vec<u8>)> {
    let names = &options.names;
    if options.faces.is_some() {
        fail!(Argument, "the faces of a 2D mesh are its cells, so it takes no list of faces");
    }
    xyz.map_or(Ok(()), |xyz| check_order(cells, xyz, options))?;
    let mut faces = Rows::empty(cells.only_shape().map(Shape::corners), cells.len)?;
    (0..cells.len).try_for_each(|c| faces.push(cells.corners::<false>(c).map(|v| inner_vertex[v as usize])))?;
    let mut complex = Complex::of_vertices(names, vertex_ids);
    let mut index = Index { inner_vertex, first: Vec::new() };
    let found = loose::add_faces(&mut complex, &mut index, &faces)?;

    let mut outer = memory::filled(complex.n_faces(), Signed::NONE)?;
    for (cell, &(face, _)) in (0..).zip(&found) {
        let earlier = std::mem::replace(&mut outer[face.index()], Signed::new(cell, face.negative()));
        if earlier != Signed::NONE {
            fail!(Mesh, "{} is the same cell as {}", names.cell(cell), names.cell(earlier.id()));
        }
    }
    complex.face_ids = Numbering::new(outer, memory::collect(found.iter().map(|face| face.0))?);
    Ok((complex, index, memory::collect(found.iter().map(|face| face.1))?))
}

/// Refuses quadrilaterals that mostly cross themselves. They would form a valid complex, but one full of holes.
fn check_order(cells: &GivenCells, xyz: &[Point], options: &MeshOptions) -> Result<()> {
    let all = (0..cells.len).filter(|&c| cells.shape(c) == Shape::Quadrilateral);
    let sample = all.clone().step_by(all.count() / SAMPLE + 1);
    let is_crossed = |&c: &usize| {
        let points: Few<Point> = cells.corners::<false>(c).map(|v| xyz[v as usize]).collect();
        let sides = [0, 1, 2, 3].map(|k| difference(points[(k + 1) % 4], points[k])).map(|d| d.map(|x| x / length(d)));
        let turns = [0, 1, 2, 3].map(|k| cross(sides[k], sides[(k + 1) % 4]));
        // A concave quadrilateral turns the opposite way at one corner. One that crosses itself does so at two.
        dot(turns[0], turns[2]) < 0.0 && dot(turns[1], turns[3]) < 0.0
    };
    let crossed = sample.clone().filter(is_crossed);
    if let Some(first) = crossed.clone().next().filter(|_| 4 * crossed.count() > 3 * sample.count()) {
        let given = options.vertex_order;
        let other = if given == VertexOrder::Tensor { VertexOrder::Gmsh } else { VertexOrder::Tensor };
        let example = options.names.cell(first as u32);
        let given = given.name();
        let other = other.name();
        fail!(
            Mesh,
            "most quadrilaterals cross themselves, such as {example}: their corners are not in {given}; try {other}"
        );
    }
    Ok(())
}
