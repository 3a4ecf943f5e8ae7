//! Refuses cells whose corners are listed in another order than the caller says. They would form a valid complex,
//! but with handles that the domain does not have.
//!
//! Such a cell is twisted: its edges are right-handed at some corners and left-handed at others. So is many a bad or
//! curved cell, or one at a merged periodic seam. But those still share their faces with their neighbours, while a
//! wrong order makes up faces that no neighbour has. Each shape is judged by itself, on a sample.

use super::order::Ordered;
use super::side::Side;
use crate::geometry::{Point, Shape, VertexOrder, cross, difference, dot, size, unit};
use crate::mesh::Few;
use crate::mesh::MeshOptions;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;

/// The most cells of each shape that are looked at.
const SAMPLE: usize = 512;

const SHAPES: [(Shape, &str); 3] =
    [(Shape::Hexahedron, "hexahedra"), (Shape::Prism, "prisms"), (Shape::Pyramid, "pyramids")];

/// `inner_sides` are both sides of each face that two cells share.
pub(super) fn check(
    cells: &Ordered,
    xyz: &[Point],
    inner_sides: impl Iterator<Item = Side>,
    options: &MeshOptions,
) -> Result<()> {
    let samples = memory::try_collect(SHAPES.iter().map(|&(shape, _)| sample(cells, shape)))?;
    let mut judge = Judge { cells, xyz, given: options.vertex_order, shared: Vec::new() };
    let is_suspect =
        |sample: &Vec<u32>| 2 * sample.iter().filter(|&&c| !judge.is_sound(c, judge.given)).count() > sample.len();
    if !samples.iter().any(is_suspect) {
        return Ok(());
    }
    judge.shared = memory::zeros(cells.cell_ids.len())?;
    inner_sides.for_each(|side| judge.shared[side.cell() as usize] |= 1 << side.slot());

    for (sample, (_, plural)) in samples.iter().zip(SHAPES) {
        let unsound = || sample.iter().copied().filter(|&c| !judge.is_sound(c, judge.given));
        let misread = |&c: &u32| VertexOrder::ALL.iter().any(|&order| judge.fits(c, order));
        let twisted = || unsound().filter(|c| misread(c) || judge.is_torn(*c));
        // Refuse if another order of corners explains more than half the sample. Otherwise over three quarters of it,
        // and more than six cells, must be twisted, which a periodic seam cannot account for.
        if 2 * unsound().filter(misread).count() <= sample.len() && 4 * twisted().count() <= 3 * sample.len().max(8) {
            continue;
        }
        let fitting = |order, cells: &[u32]| cells.iter().filter(|&&c| judge.fits(c, order)).count();
        let orders = VertexOrder::ALL
            .into_iter()
            .rev()
            .filter(|&order| order != judge.given && 4 * fitting(order, sample) > sample.len());
        let advice =
            match orders.max_by_key(|&order| samples.iter().map(|sample| fitting(order, sample)).sum::<usize>()) {
                Some(order) if options.names.file.is_some() => format!("they fit {}", order.name()),
                Some(order) => format!("set vertex_order to {}, which fits them", order.name()),
                None => "no other order that hss knows fits them either".into(),
            };
        let example = options.names.cell(twisted().map(|c| cells.cell_ids[c as usize]).min().unwrap_or_default());
        fail!(
            Mesh,
            "most {plural} are twisted, such as {example}: their corners are not in {}; {advice}",
            judge.given.name()
        );
    }
    Ok(())
}

/// Refuses polygons in space that were taken for solids, such as quadrilaterals for tetrahedra. It is for cells of
/// which no two share a face.
pub(super) fn check_flatness(cells: &Ordered, n_edges: usize, xyz: &[Point], options: &MeshOptions) -> Result<()> {
    let n_cells = cells.cell_ids.len();
    // The quadrilaterals of a curved surface are a little warped, so a looser test applies if the counts of edges and
    // vertices are as low as those of a surface.
    let is_surface = n_cells >= 9 && 3 * n_edges <= 14 * n_cells && cells.vertex_ids.len() <= 2 * n_cells;
    let is_flat = |&cell: &usize| {
        let corners = cells.cell_vertices.row(cell as u32).iter().map(|&v| xyz[cells.vertex_ids[v as usize] as usize]);
        let corners: Few<Point> = corners.collect();
        let spokes: Few<Point> = corners[1..].iter().map(|&corner| unit(difference(corner, corners[0]))).collect();
        let mut normals = spokes.windows(2).map(|pair| cross(pair[0], pair[1]));
        let lies_in =
            |normal: Point| spokes.iter().all(|&spoke| dot(normal, spoke).abs() < if is_surface { 0.2 } else { 1e-6 });
        normals.clone().any(|normal| size(normal) > 0.01) && normals.all(lies_in)
    };
    let sample = (0..n_cells).step_by(n_cells / SAMPLE + 1);
    let flat = sample.clone().filter(is_flat);
    if let Some(cell) = flat.clone().next().filter(|_| 4 * flat.count() > 3 * sample.count()) {
        fail!(
            Mesh,
            "the cells are flat, such as {}, and no two share a face; if they are triangles or quadrilaterals, give \
             that as their shape, or 2 as the dimension",
            options.names.cell(cells.cell_ids[cell])
        );
    }
    Ok(())
}

/// Cells of one shape, spread over the mesh.
fn sample(cells: &Ordered, shape: Shape) -> Result<Vec<u32>> {
    let all = (0..).zip(&cells.shapes).filter(|cell| *cell.1 == shape).map(|cell| cell.0);
    memory::collect(all.clone().step_by(all.count() / SAMPLE + 1))
}

struct Judge<'a> {
    cells: &'a Ordered,
    xyz: &'a [Point],
    given: VertexOrder,
    /// For each cell, a bit for each face that it shares with a neighbour.
    shared: Vec<u8>,
}

impl Judge<'_> {
    /// Where corner `k` of a cell is stored, if the caller's list was really in `order`.
    fn stored(&self, shape: Shape, order: VertexOrder, k: usize) -> usize {
        self.given.places(shape).iter().position(|&place| place == order.places(shape)[k]).unwrap_or(k)
    }

    /// True if the corners of a cell agree on its handedness, when read in `order`.
    fn is_sound(&self, cell: u32, order: VertexOrder) -> bool {
        self.cells.solid(cell, self.xyz, |k| self.stored(self.cells.shape(cell), order, k)).turns().agree()
    }

    /// True if a cell is sound in `order`, and in that order still has every face that it shares with a neighbour.
    fn fits(&self, cell: u32, order: VertexOrder) -> bool {
        let shape = self.cells.shape(cell);
        let set = |face: &[u8], order| face.iter().fold(0, |set, &k| set | 1 << self.stored(shape, order, k.into()));
        let is_kept = |face| shape.faces().iter().any(|other| set(other, order) == set(face, self.given));
        let mut faces = shape.faces().iter().enumerate();
        faces.all(|(slot, face)| self.shared[cell as usize] >> slot & 1 == 0 || is_kept(face))
            && self.is_sound(cell, order)
    }

    /// True if a cell is twisted by more than a dent, and has at least two faces without a neighbour.
    fn is_torn(&self, cell: u32) -> bool {
        let shape = self.cells.shape(cell);
        let turns = self.cells.solid(cell, self.xyz, |k| k).turns();
        let loose = shape.faces().len() as u32 - self.shared[cell as usize].count_ones();
        loose >= 2 && 3 * turns.right.min(turns.left) > turns.right + turns.left
    }
}
