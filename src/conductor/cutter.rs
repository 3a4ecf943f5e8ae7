//! The section of a body that a port stands for.
//!
//! A port on a terminal stands for that terminal. Any other stands for the piece of its plane that lies in the body and
//! holds its point. The section then has the arcs that cross this piece, on their way from centre to centre.

use super::layout::Shapes;
use super::spots::{Element, SLACK, Spot};
use crate::algebra::chain::Signed;
use crate::algebra::graph::GROUND;
use crate::algebra::sets::{Labels, Marks};
use crate::algebra::sparse::{self, Sparse};
use crate::geometry::{Bounds, Patch, Point, area_vector, difference, dot, length, mean, unit};
use crate::mesh::Few;
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow, Map};
use crate::team::Pieces;

/// A direction with a smaller cosine than this to a terminal's normal runs along the terminal.
const GRAZING: f64 = 0.1;

/// Cuts one body.
pub(crate) struct Cutter<'a> {
    shapes: Shapes<'a>,
    walls: &'a Marks,
    /// The body's edges on which a section may end.
    ends: Marks,
    /// Each face of a terminal, with the number of that terminal on all ranks; and how many there are.
    terminal_faces: Vec<(u32, usize)>,
    n_terminals: usize,
}

impl<'a> Cutter<'a> {
    /// `walls` and `open` are as for [`Body::sections`](super::Body::sections).
    pub fn new(shapes: Shapes<'a>, walls: &'a Marks, open: impl Fn(u32) -> bool) -> Result<Self> {
        let body = shapes.body;
        let shared = &body.shared_edges.lists;
        let n_edges = body.edges.len() as u32;
        let anywhere = |own: Vec<u32>| -> Result<Marks> {
            Marks::new(body.edges.len(), shared.listed_anywhere(body.team(), body.edges.len(), own)?.into_iter())
        };
        let rims = walls.iter().flat_map(|face| body.face_edges.row(face)).map(|edge| edge.id());
        let on_walls = anywhere(memory::collect(rims)?)?;
        let ends = anywhere(memory::collect((0..n_edges).filter(|&edge| on_walls.has(edge) || open(edge)))?)?;

        // A terminal is a set of faces that are joined through edges off the walls. The labels cover both.
        let is_terminal = |&face: &u32| {
            let has_cell = (shapes.node_at(face) as usize) < body.cells.len();
            body.is_surface(face) && !walls.has(face) && (has_cell || body.complex.is_flat())
        };
        let faces = memory::collect((0..body.faces.len() as u32).filter(is_terminal))?;
        let joints = (n_edges..).zip(&faces).flat_map(|(member, &face)| {
            body.face_edges
                .row(face)
                .iter()
                .filter(|edge| !on_walls.has(edge.id()))
                .map(move |edge| [member, edge.id()])
        });
        let is_joint = Marks::new(body.edges.len(), joints.clone().map(|pair| pair[1]))?;
        let labels = Labels::new(body.edges.len() + faces.len(), |k| k >= n_edges || is_joint.has(k), joints)?;
        let terminals = Pieces::new(body.team(), shared, labels.count, |edge| labels.of[edge as usize])?;
        let numbers = labels.of[body.edges.len()..].iter().map(|&label| terminals.of(label));
        let terminal_faces = memory::collect(faces.iter().copied().zip(numbers))?;
        Ok(Self { shapes, walls, ends, terminal_faces, n_terminals: terminals.count })
    }

    /// The section, on the body's arcs and pointing along the port. Nothing if the plane ends inside a terminal, as
    /// where the port's direction runs across the current.
    pub fn section(&self, spot: &Spot) -> Result<Option<Sparse>> {
        let body = self.shapes.body;
        let section = match self.terminal(spot)? {
            Some(terminal) => terminal,
            None if body.complex.is_flat() => return Ok(None),
            None => self.plane(spot)?,
        };
        let rim =
            sparse::combine(&body.share(&section)?, |face| body.face_edges.row(face).iter().map(|edge| edge.pair()))?;
        let rim = body.shared_edges.lists.add(body.team(), memory::collect([rim])?)?;
        let ends_inside = body.team().any(rim[0].iter().any(|term| !self.ends.has(term.0)))?;
        Ok((!ends_inside).then_some(section))
    }

    /// The middle and the inward normal of the largest face of each of the first terminals.
    pub fn terminal_ports(&self, most: usize) -> Result<Vec<[Point; 2]>> {
        let mut best = memory::filled(self.n_terminals.min(most), (-1.0, [0.0; 6]))?;
        for &(face, terminal) in self.terminal_faces.iter().filter(|face| face.1 < most) {
            let points = self.points(face);
            let area = length(area_vector(&points));
            if area > best[terminal].0 {
                let [[x, y, z], [u, v, w]] = [mean(&points), self.inwards(face)];
                best[terminal] = (area, [x, y, z, u, v, w]);
            }
        }
        self.shapes.body.team().take_best(&mut best)?;
        memory::collect(best.into_iter().map(|(_, [x, y, z, u, v, w])| [[x, y, z], [u, v, w]]))
    }

    /// The terminal on which a port lies, unless the port runs along it. In 2D each piece of the body is one.
    fn terminal(&self, spot: &Spot) -> Result<Option<Sparse>> {
        let body = self.shapes.body;
        let mut best = [(f64::NEG_INFINITY, [0.0; 2])];
        for &(face, terminal) in &self.terminal_faces {
            let points = self.points(face);
            let bounds = Bounds::round(points.iter().copied());
            if bounds.widened(SLACK).meets(spot.point, spot.point) {
                let distance = Patch::new(points).distance(spot.point);
                let cosine = dot(self.inwards(face), spot.direction);
                if distance <= SLACK * bounds.extent() && cosine.abs() > GRAZING && -distance > best[0].0 {
                    best[0] = (-distance, [terminal as f64, cosine.signum()]);
                }
            }
        }
        body.team().take_best(&mut best)?;
        let [(score, [terminal, sign])] = best;
        let coefficient = |face: u32| match body.graph.view().arcs[face as usize] {
            [GROUND, GROUND] => dot(self.inwards(face), spot.direction).signum() as i64,
            [GROUND, _] => sign as i64,
            _ => -sign as i64,
        };
        let faces = self.terminal_faces.iter().filter(|face| face.1 == terminal as usize);
        (score > f64::NEG_INFINITY)
            .then(|| memory::collect(faces.map(|&(face, _)| (face, coefficient(face)))))
            .transpose()
    }

    /// Walks from the port's element through all faces that its plane cuts.
    fn plane(&self, spot: &Spot) -> Result<Sparse> {
        let body = self.shapes.body;
        let graph = body.graph.view();
        let is_ahead = |point: Point| dot(difference(point, spot.inside), spot.direction) > 0.0;
        let start = spot.element.and_then(|element| match element {
            Element::Cell(cell) => body.cells.binary_search(&cell).ok().map(|node| node as u32),
            Element::Face(face) => {
                body.faces.iter().position(|&own| own == face).map(|arc| self.shapes.node_at(arc as u32))
            }
        });
        let mut waiting = memory::collect(start.filter(|&node| node != GROUND))?;
        let mut seen = Map::default();
        let mut reached = Map::default();
        let mut terms = Sparse::new();
        loop {
            while let Some(node) = waiting.pop() {
                if std::mem::replace(memory::entry(&mut seen, node, false)?, true) {
                    continue;
                }
                let centre = i64::from(is_ahead(mean(&self.shapes.corners(node))));
                for &arc in graph.stars.row(node).iter().filter(|arc| !self.walls.has(arc.id())) {
                    let side = self.shapes.side(node, arc);
                    // Each end of an arc adds its own half, from the centre to the middle of the face.
                    terms.try_push((arc.id(), arc.sign() * (i64::from(is_ahead(mean(&side))) - centre)))?;
                    if side.iter().any(|&corner| is_ahead(corner) != is_ahead(side[0])) {
                        memory::entry(&mut reached, arc.id(), ())?;
                        waiting.try_extend(Some(graph.head(arc)).filter(|&next| next != GROUND))?;
                    }
                }
            }
            let shared = &body.shared_faces.lists;
            let handed = shared.count(body.team(), |face| reached.contains_key(&face).into())?;
            waiting.try_extend(
                handed.iter().map(|term| self.shapes.node_at(term.0)).filter(|node| !seen.contains_key(node)),
            )?;
            if !body.team().any(!waiting.is_empty())? {
                return Ok(shared.add(body.team(), memory::collect([sparse::tidy(terms)?])?)?.remove(0));
            }
        }
    }

    fn points(&self, face: u32) -> Few<Point> {
        let body = self.shapes.body;
        match body.graph.view().arcs[face as usize] {
            [GROUND, GROUND] => body.complex.face_points(body.faces[face as usize], self.shapes.xyz),
            [tail, _] => self.shapes.side(self.shapes.node_at(face), Signed::new(face, tail == GROUND)),
        }
    }

    /// The unit normal of a terminal's face that points into its cell; in 2D, that of the face itself.
    fn inwards(&self, face: u32) -> Point {
        let points = self.points(face);
        let normal = unit(area_vector(&points));
        let sign = match self.shapes.node_at(face) {
            GROUND => 1.0,
            node => dot(normal, difference(mean(&self.shapes.corners(node)), mean(&points))).signum(),
        };
        normal.map(|x| sign * x)
    }
}
