//! Cycles of the mesh and of its dual graph as curves in space.
//!
//! Barycentres are rounded, so each curve carries a bound on that error. Linking then either gives the number of
//! the unrounded curves or fails.

use super::graph::{DualArc, DualGraph, DualNode};
use crate::algebra::chain::Signed;
use crate::geometry::Point;
use crate::linking::{Curve, Segment, View, volume};
use crate::runtime::error::{Result, unsupported};
use crate::runtime::memory::Grow;

#[derive(Clone, Copy)]
pub(super) struct Drawing<'a> {
    pub graph: DualGraph<'a>,
    /// In the caller's order.
    pub xyz: &'a [Point],
}

impl Drawing<'_> {
    /// The view for all curves in this mesh. Fails if a cell is flat or inside out, since linking numbers then
    /// say nothing about the complex.
    pub fn view(&self) -> Result<View> {
        let complex = self.graph.complex;
        for (cell, faces) in (0..).zip(complex.cell_faces.iter()) {
            let [a, b, c] = self.face(faces[0].id());
            let apex = self.point(complex.cell_vertices.row(cell)[0]);
            if i64::from(volume(a, b, c, apex)) != -faces[0].sign() {
                let cell = complex.cell_name(cell);
                return Err(unsupported!(
                    Cells,
                    "{cell} is flat or inside out, so linking numbers do not describe this mesh"
                ));
            }
        }
        Ok(View::new((0..complex.n_edges() as u32).map(|edge| self.edge(edge))))
    }

    /// R₊: the cycle with each boundary edge bent into one of its cells, where it misses the whole dual graph.
    pub fn pushed_in(&self, cycle: &[(u32, i64)]) -> Result<Curve> {
        let mut pen = Pen::default();
        for &(edge, weight) in cycle {
            let [from, to] = self.edge(edge);
            pen.note(&[from, to]);
            if self.graph.is_boundary_edge(edge) {
                let centre = pen.mean(&self.cell(self.graph.complex.cell_of(self.graph.coil(edge)[0].id())));
                let bend = pen.mean(&[from, to, centre]);
                pen.draw(&[from, bend, to], weight)?;
            } else {
                pen.draw(&[from, to], weight)?;
            }
        }
        Ok(pen.finish())
    }

    /// A cycle of the dual graph, through the barycentres.
    pub fn dual(&self, arcs: &[DualArc]) -> Result<Curve> {
        self.dual_through(arcs, |_, middle| middle)
    }

    /// `bend` may move the point where an arc crosses a boundary edge; moving it outwards is the retraction R₋.
    pub fn dual_through(&self, arcs: &[DualArc], bend: impl Fn(Signed, Point) -> Point) -> Result<Curve> {
        let mut pen = Pen::default();
        for &arc in arcs {
            let [from, to] = [self.graph.tail(arc), self.graph.head(arc)].map(|node| match node {
                DualNode::Cell(cell) => pen.mean(&self.cell(cell)),
                DualNode::Boundary(face) => pen.mean(&self.face(face)),
            });
            let middle = match arc {
                DualArc::Face(face) => pen.mean(&self.face(face.id())),
                DualArc::Edge(edge) => bend(edge, pen.mean(&self.edge(edge.id()))),
            };
            pen.draw(&[from, middle, to], 1)?;
        }
        Ok(pen.finish())
    }

    fn point(&self, vertex: u32) -> Point {
        self.xyz[self.graph.complex.vertex_ids[vertex as usize] as usize]
    }

    pub fn edge(&self, edge: u32) -> [Point; 2] {
        self.graph.complex.edges[edge as usize].map(|v| self.point(v))
    }

    pub fn face(&self, face: u32) -> [Point; 3] {
        let complex = self.graph.complex;
        std::array::from_fn(|k| self.point(complex.tail(complex.face_edges.row(face)[k])))
    }

    fn cell(&self, cell: u32) -> [Point; 4] {
        std::array::from_fn(|k| self.point(self.graph.complex.cell_vertices.row(cell)[k]))
    }
}

/// The mean of a few points. It cannot overflow.
pub(super) fn barycentre(points: &[Point]) -> Point {
    let n = points.len() as f64;
    std::array::from_fn(|i| points.iter().map(|p| p[i] / n).sum::<f64>().clamp(f64::MIN, f64::MAX))
}

#[derive(Default)]
struct Pen {
    segments: Vec<Segment>,
    /// The largest coordinate on each axis that went into a point.
    size: Point,
}

impl Pen {
    fn note(&mut self, points: &[Point]) {
        self.size = std::array::from_fn(|i| points.iter().fold(self.size[i], |most, p| most.max(p[i].abs())));
    }

    fn mean(&mut self, points: &[Point]) -> Point {
        self.note(points);
        barycentre(points)
    }

    fn draw(&mut self, path: &[Point], weight: i64) -> Result<()> {
        let steps = path.windows(2).filter(|step| step[0] != step[1]);
        self.segments.try_extend(steps.map(|step| Segment { ends: [step[0], step[1]], names: [0; 2], weight }))
    }

    /// A mean of means is off by less than four roundings of the largest coordinate, or of the least normal `f64` if
    /// that is larger.
    fn finish(self) -> Curve {
        Curve::rounded(self.segments, self.size.map(|size| 4.0 * f64::EPSILON * size.max(f64::MIN_POSITIVE)))
    }
}
