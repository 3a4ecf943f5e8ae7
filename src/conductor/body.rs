//! Some cells of a complex as a skeleton of their own, made in time proportional to their number.

use crate::algebra::chain::Signed;
use crate::algebra::graph::{GROUND, OwnedGraph};
use crate::algebra::rows::Rows;
use crate::algebra::sets::Marks;
use crate::algebra::sparse::Sparse;
use crate::mesh::Complex;
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::Run;
use crate::shrink::{Terrain, UnitCosts, refine};
use crate::skeleton::{Hierarchy, Skeleton};

/// A workspace for making bodies: one more than the place of each cell, face and edge, or zero.
pub(crate) struct Places([Vec<u32>; 3]);

impl Places {
    pub fn new(complex: &Complex) -> Result<Self> {
        Ok(Self([
            memory::zeros(complex.n_cells())?,
            memory::zeros(complex.n_faces())?,
            memory::zeros(complex.n_edges())?,
        ]))
    }

    /// Lends `work` the map from a face of the complex to its place in the body.
    pub fn with_faces<R>(&mut self, body: &Body, work: impl FnOnce(&dyn Fn(u32) -> u32) -> R) -> R {
        (1..).zip(&body.faces).for_each(|(place, &face)| self.0[1][face as usize] = place);
        let result = work(&|face| self.0[1][face as usize] - 1);
        body.faces.iter().for_each(|&face| self.0[1][face as usize] = 0);
        result
    }
}

pub(crate) struct Body {
    /// The complex's index of each node, arc and disc.
    pub cells: Vec<u32>,
    pub faces: Vec<u32>,
    pub edges: Vec<u32>,
    /// All outside the body is the ground.
    pub graph: OwnedGraph,
    /// The edges of each face, by their places here.
    pub face_edges: Rows<Signed>,
}

impl Body {
    /// After a failure the workspace must be dropped.
    pub fn new(complex: &Complex, cells: &[u32], places: &mut Places) -> Result<Self> {
        Self::with_faces(complex, cells, &[], places)
    }

    /// The body of some cells, and of `faces` that need lie in none of them.
    pub fn with_faces(complex: &Complex, cells: &[u32], faces: &[u32], Places(places): &mut Places) -> Result<Self> {
        let cells = number(cells.iter().copied(), &mut places[0])?;
        let of_cells = cells.iter().flat_map(|&c| complex.cell_faces.row(c)).map(|f| f.id());
        let faces = number(of_cells.chain(faces.iter().copied()), &mut places[1])?;
        let mut face_edges = complex.face_edges.picked(&faces)?;
        let edges = number(face_edges.items.iter().map(|edge| edge.id()), &mut places[2])?;
        face_edges.items.iter_mut().for_each(|edge| *edge = Signed::new(places[2][edge.index()] - 1, edge.negative()));
        let node = |cell: u32| places[0].get(cell as usize).map_or(GROUND, |place| place.wrapping_sub(1));
        let arcs = memory::collect(faces.iter().map(|&face| complex.face_cells[face as usize].map(node)))?;
        for (members, places) in [&cells, &faces, &edges].into_iter().zip(places) {
            members.iter().for_each(|&i| places[i as usize] = 0);
        }
        Ok(Self { graph: OwnedGraph::new(cells.len(), arcs)?, cells, faces, edges, face_edges })
    }

    /// All of a complex, in its own numbering.
    pub fn whole(complex: &Complex) -> Result<Self> {
        let all = |n: usize| memory::collect(0..n as u32);
        let (cells, faces, edges) = (all(complex.n_cells())?, all(complex.n_faces())?, all(complex.n_edges())?);
        let graph = OwnedGraph::new(cells.len(), memory::copied(&complex.face_cells)?)?;
        Ok(Self { face_edges: complex.face_edges.picked(&faces)?, cells, faces, edges, graph })
    }

    /// True for a face, by its place here, with the body on one side only.
    pub fn is_surface(&self, face: u32) -> bool {
        self.graph.view().arcs[face as usize].contains(&GROUND)
    }

    /// A basis of the cross-sections: the chains of faces, by their places here, that end only on the `walls` and on
    /// the `open` edges. Each has one current through it. With `small`, they are made small.
    pub fn sections(&self, walls: &Marks, open: impl Fn(u32) -> bool, small: bool, run: &Run) -> Result<Vec<Sparse>> {
        let (graph, (hierarchy, discs, ignored)) = (self.graph.view(), self.hierarchy(walls, open, run)?);
        let frame = hierarchy.frame()?;
        if !small {
            return memory::try_collect(frame.cocycles.into_iter().map(|section| hierarchy.pull_back(section)));
        }
        // A section may end anywhere along an ignored edge, so those do not hold its pieces together.
        let discs = &discs.picked(&memory::collect((0..discs.len() as u32).filter(|&edge| !ignored.has(edge)))?)?;
        Ok(refine(&hierarchy, Terrain { graph, discs, costs: &UnitCosts(walls) }, frame, run)?.cocycles)
    }

    /// The number of independent currents that cross no wall. If there is just one, also two chains of faces, by their
    /// places here: a path that carries a unit of it from cell to cell, and a section through which that path sums to 1.
    pub fn only_current(&self, walls: &Marks, run: &Run) -> Result<std::result::Result<[Sparse; 2], usize>> {
        let hierarchy = self.hierarchy(walls, |_| false, run)?.0;
        Ok(match hierarchy.loops() {
            1 => {
                let mut frame = hierarchy.frame()?;
                let path = hierarchy.lift(self.graph.view(), frame.written_loop(0)?)?;
                Ok([path, hierarchy.pull_back(frame.cocycles.swap_remove(0))?])
            }
            count => Err(count),
        })
    }

    /// The hierarchy whose cocycles are the sections, the faces round each edge, and the edges that it ignores.
    fn hierarchy(
        &self,
        walls: &Marks,
        open: impl Fn(u32) -> bool,
        run: &Run,
    ) -> Result<(Hierarchy, Rows<Signed>, Marks)> {
        let rims = walls.iter().flat_map(|face| self.face_edges.row(face)).map(|edge| edge.id());
        let ignored =
            Marks::new(self.edges.len(), rims.chain((0..self.edges.len() as u32).filter(|&edge| open(edge))))?;
        let (graph, discs) = (self.graph.view(), self.face_edges.transposed(self.edges.len())?);
        let skeleton =
            Skeleton { nodes: graph.nodes(), arcs: graph.arcs, discs: &discs, absent: walls, ignored: &ignored };
        Ok((Hierarchy::new(skeleton, run)?, discs, ignored))
    }
}

/// The distinct items in the order in which they come. Each gets one more than its place.
fn number(items: impl Iterator<Item = u32>, places: &mut [u32]) -> Result<Vec<u32>> {
    let mut distinct = Vec::new();
    for item in items {
        if places[item as usize] == 0 {
            distinct.try_push(item)?;
            places[item as usize] = distinct.len() as u32;
        }
    }
    Ok(distinct)
}
