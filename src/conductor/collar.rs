//! Gives sheets a thickness, so that they have sections as other conductors do.
//!
//! A sheet's face stands for two faces of the domain, one on each side. A *collar* is a thin cell between a face and
//! one of those. Two collars meet in a *strip*, which stands on an edge of the domain and reaches down to that edge's
//! origin. A section across a tape is then a row of strips, and its rim runs over the top and back along the bottom.
//! The faces of a solid conductor get collars too where they touch a sheet.

use super::Conductors;
use super::body::{Body, Places};
use super::layout::Shapes;
use crate::algebra::chain::{NONE, Signed};
use crate::algebra::graph::{GROUND, OwnedGraph};
use crate::algebra::rows::Rows;
use crate::algebra::sets::Marks;
use crate::geometry::Point;
use crate::mesh::Few;
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow, Map};

/// A body with its collars, which follow its cells as nodes. The strips follow its faces as arcs, and count as part of
/// the face of one of their collars.
pub(super) struct Collared<'a> {
    pub body: Body<'a>,
    /// For each collar, the cell of the domain that it lies on, and the slot there.
    pub collars: Vec<(u32, usize)>,
    /// For each strip, its edge of the domain, and that edge's place in the face of the collar at either end.
    pub strips: Vec<(u32, [u8; 2])>,
    /// The arcs that no current crosses, and the edges of the body on which a section may end besides.
    pub walls: Marks,
    pub open: Marks,
    /// An edge at which Γ stops, although the mesh's boundary runs on across the body.
    pub gap: Option<u32>,
}

impl Collared<'_> {
    pub fn shapes<'a>(&'a self, xyz: &'a [Point]) -> Shapes<'a> {
        Shapes { body: &self.body, collars: &self.collars, strips: &self.strips, xyz }
    }

    /// The number of arcs that are faces.
    pub fn n_faces(&self) -> usize {
        self.body.faces.len() - self.strips.len()
    }
}

/// One side of a collar.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct CollarSide {
    /// The edge of the domain, as the collar's face there runs when it points at the conductor.
    edge: Signed,
    origin: Signed,
    collar: u32,
    /// The body's face under the collar, and the place of the edge in it.
    face: u32,
    place: u8,
}

impl<'a> Conductors<'a> {
    pub(super) fn collared(&self, cells: &[u32], faces: &[u32], places: &mut Places) -> Result<Collared<'a>> {
        let body = Body::new(self.subdomain, self.whole, [cells, faces], places)?;
        let (mut walls, gap) = self.walls(&body)?;
        let mut open = Vec::new();
        for (place, &edge) in (0..).zip(&body.edges) {
            // In 2D the current runs across the mesh, so a section is not closed in by the mesh's boundary.
            let ends_mesh = self.whole.is_flat() && self.whole.edge_faces()?.row(edge).len() == 1;
            open.try_extend((ends_mesh || self.edge_in_air(edge).is_some()).then_some(place))?;
        }
        let mut this = Collared {
            body,
            collars: Vec::new(),
            strips: Vec::new(),
            walls: Marks::default(),
            open: Marks::default(),
            gap,
        };
        if this.body.faces.iter().any(|&face| self.face_is_at_sheet(face)) {
            walls.sort_unstable();
            self.add_collars(&mut this, &walls, &mut open)?;
        }
        this.walls = Marks::new(this.body.faces.len(), walls.into_iter())?;
        this.open = Marks::new(this.body.edges.len(), open.into_iter())?;
        Ok(this)
    }

    fn add_collars(
        &self,
        Collared { body, collars, strips, .. }: &mut Collared,
        walls: &[u32],
        open: &mut Vec<u32>,
    ) -> Result<()> {
        let air = self.domain.complex();
        let gamma = &self.domain.gamma;
        let mut arcs = memory::copied(body.graph.view().arcs)?;
        let mut sides = Vec::new();
        for (k, &face) in
            (0..).zip(&body.faces).filter(|(k, face)| self.face_is_at_sheet(**face) && walls.binary_search(k).is_err())
        {
            for (end, cell) in
                self.whole.face_cells[face as usize].into_iter().enumerate().filter(|end| self.is_air(end.1))
            {
                let collar = (body.cells.len() + collars.len()) as u32;
                let slot = self.whole.slot(cell, Signed::new(face, end == 1));
                let cell = self.in_air[cell as usize];
                let side = air.cell_faces.row(cell)[slot];
                arcs[k as usize][end] = collar;
                collars.try_push((cell, slot))?;
                for (place, edge) in (0..).zip(air.face_edges.row(side.id())) {
                    let origin = self.origin(edge.id());
                    let edge = edge.flipped(side.negative());
                    sides.try_extend(self.edge_is_at_sheet(origin.id()).then_some(CollarSide {
                        edge,
                        origin,
                        collar,
                        face,
                        place,
                    }))?;
                }
            }
        }
        sides.sort_unstable();

        // A strip is bounded by its edge's origin, and by a short edge at each end that lies on a sheet.
        let mut rows = Rows::empty(None, arcs.len())?;
        let mut of_edges = Map::default();
        let mut of_vertices = Map::default();
        body.face_edges.iter().try_for_each(|row| rows.push(row.iter().copied()))?;
        (0..).zip(&body.edges).try_for_each(|(place, &edge)| memory::entry(&mut of_edges, edge, place).map(drop))?;
        for round in sides.chunk_by(|a, b| a.edge.id() == b.edge.id()) {
            let edge = round[0].edge.id();
            let origin = round[0].origin;
            let below = Signed::new(of_edges[&origin.id()], !origin.negative());
            if gamma.edges.has(edge) {
                open.try_push(below.id())?;
                continue;
            }
            let mut row = Few::from_slice(&[below]);
            for is_tail in [true, false] {
                let vertex = air.tail(Signed::new(edge, !is_tail));
                if self.on_sheet.has(self.whole.tail(origin.flipped(!is_tail))) && !gamma.vertices.has(vertex) {
                    let place = *memory::entry(&mut of_vertices, vertex, body.edges.len() as u32)?;
                    body.edges.try_extend((place as usize == body.edges.len()).then_some(NONE))?;
                    row.push(Signed::new(place, is_tail));
                }
            }
            let (along, against) = round.split_at(round.partition_point(|side| !side.edge.negative()));
            for ends in (0..along.len().max(against.len())).map(|k| [along.get(k), against.get(k)]) {
                arcs.try_push(ends.map(|side| side.map_or(GROUND, |side| side.collar)))?;
                strips.try_push((edge, ends.map(|side| side.map_or(0, |side| side.place))))?;
                body.faces.try_extend(ends[0].or(ends[1]).map(|side| side.face))?;
                rows.push(row.iter().copied())?;
            }
        }
        body.graph = OwnedGraph::new(body.cells.len() + collars.len(), arcs)?;
        body.face_edges = rows;
        Ok(())
    }

    /// The edge of the whole mesh that one of the domain comes from, signed as that runs.
    fn origin(&self, edge: u32) -> Signed {
        let outer = self.domain.complex().edge_ids.outer(edge);
        let origin = self.whole.edge_ids.inner(self.domain.given(1, outer.id()));
        origin.expect("the whole mesh has every edge").flipped(outer.negative())
    }
}
