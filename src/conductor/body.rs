//! Some cells of a complex as a skeleton of their own, made in time proportional to their number.

use crate::algebra::chain::Signed;
use crate::algebra::graph::{GROUND, OwnedGraph};
use crate::algebra::rows::Rows;
use crate::algebra::sets::{Labels, Marks};
use crate::algebra::sparse::{self, Sparse};
use crate::mesh::{Complex, Numbering};
use crate::network;
use crate::ranks::{DistributedMesh, Subdomain};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow, Map};
use crate::runtime::run::Run;
use crate::shrink::{Terrain, UnitCosts, refine};
use crate::skeleton::{Hierarchy, Skeleton};
use crate::team::{Lists, Pieces, Shared, Team};

/// No current flows if balancing leaves less than this share of the initial power: the rest is the iteration's error.
const NO_CURRENT: f64 = 1e-12;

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

/// One rank's cells of a conductor.
pub(crate) struct Body<'a> {
    pub subdomain: &'a Subdomain,
    pub complex: &'a Complex,
    /// The complex's index of each node, arc and disc.
    pub cells: Vec<u32>,
    pub faces: Vec<u32>,
    pub edges: Vec<u32>,
    /// All outside the body is the ground.
    pub graph: OwnedGraph,
    /// The edges of each face, by their places here.
    pub face_edges: Rows<Signed>,
    /// The faces and edges that the body has on other ranks too, by their places here.
    pub shared_faces: Shared,
    pub shared_edges: Shared,
}

/// The one current of a body. Both chains are on the faces, by their places in the body.
pub(crate) struct OnlyCurrent {
    pub section: Sparse,
    /// It leads from cell to cell, and sums to 1 through the section. Several ranks have none.
    pub path: Option<Sparse>,
}

impl<'a> Body<'a> {
    /// The body of some cells, and of `faces` that need lie in none of them. After a failure the workspace must be
    /// dropped.
    pub fn new(
        subdomain: &'a Subdomain,
        complex: &'a Complex,
        [cells, faces]: [&[u32]; 2],
        Places(places): &mut Places,
    ) -> Result<Self> {
        let cells = number(cells.iter().copied(), &mut places[0])?;
        let of_cells = cells.iter().flat_map(|&c| complex.cell_faces.row(c)).map(|f| f.id());
        let faces = number(of_cells.chain(faces.iter().copied()), &mut places[1])?;
        let mut face_edges = complex.face_edges.picked(&faces)?;
        let edges = number(face_edges.items.iter().map(|edge| edge.id()), &mut places[2])?;
        face_edges.items.iter_mut().for_each(|edge| *edge = Signed::new(places[2][edge.index()] - 1, edge.negative()));
        let node = |cell: u32| places[0].get(cell as usize).map_or(GROUND, |place| place.wrapping_sub(1));
        let arcs = memory::collect(faces.iter().map(|&face| complex.face_cells[face as usize].map(node)))?;
        let shared = |all: &Lists, ids: &Numbering, places: &[u32], count: usize| {
            let place = |inner: Signed| Some(Signed::new(places[inner.index()].checked_sub(1)?, inner.negative()));
            Shared::narrowed(subdomain.team(), all, count, |outer| ids.inner(outer).and_then(place))
        };
        let shared_faces = shared(&subdomain.sharing().faces, &complex.face_ids, &places[1], faces.len())?;
        let shared_edges = shared(&subdomain.sharing().edges, &complex.edge_ids, &places[2], edges.len())?;
        for (members, places) in [&cells, &faces, &edges].into_iter().zip(places) {
            members.iter().for_each(|&i| places[i as usize] = 0);
        }
        let graph = OwnedGraph::new(cells.len(), arcs)?;
        Ok(Self { subdomain, complex, cells, faces, edges, graph, face_edges, shared_faces, shared_edges })
    }

    pub fn team(&self) -> Team<'a> {
        self.subdomain.team()
    }

    /// The mesh, if it is spread over several ranks.
    fn split_mesh(&self) -> Option<&DistributedMesh> {
        self.subdomain.mesh.as_ref().filter(|_| self.subdomain.is_split())
    }

    /// True for a face, by its place here, with the body on one side only.
    pub fn is_surface(&self, face: u32) -> bool {
        self.graph.view().arcs[face as usize].contains(&GROUND) && !self.shared_faces.has(face)
    }

    /// This rank's cells of each of the body's connected pieces.
    pub fn pieces(&self) -> Result<Rows<u32>> {
        let arcs = self.graph.view().arcs;
        let labels = Labels::new(self.cells.len(), |_| true, arcs.iter().copied())?;
        let piece_at = |face: u32| labels.of[arcs[face as usize][0].min(arcs[face as usize][1]) as usize];
        let pieces = Pieces::new(self.team(), &self.shared_faces.lists, labels.count, piece_at)?;
        Rows::group(pieces.count, || {
            labels.of.iter().map(|&label| pieces.of(label) as u32).zip(self.cells.iter().copied())
        })
    }

    /// In a twofold domain, a section less as much of its twin as lies in the body. A voltage across that drives an
    /// odd current.
    pub fn less_twin(&self, section: Sparse) -> Result<Sparse> {
        if self.subdomain.domain.half.is_none() {
            return Ok(section);
        }
        let twins = sparse::combine(&section, |place| [self.complex.face_ids.twin(self.faces[place as usize]).pair()])?;
        let in_body = (0..).zip(&self.faces).map(|(place, &face)| (place, -sparse::at(&twins, face)));
        sparse::gather(section.iter().copied().chain(in_body.filter(|term| term.1 != 0)))
    }

    /// The terms of a section on the faces that this rank owns.
    pub fn share(&self, section: &Sparse) -> Result<Sparse> {
        memory::collect(section.iter().copied().filter(|term| !self.shared_faces.is_copy(term.0)))
    }

    /// The sum of a flux over a section, on all ranks.
    pub fn through(&self, section: &Sparse, flux: &[f64]) -> Result<f64> {
        Ok(self.team().sums([self.share(section)?.iter().map(|&(face, k)| k as f64 * flux[face as usize]).sum()])?[0])
    }

    /// A basis of the cross-sections: the chains of faces, by their places here, that end only on the `walls` and on
    /// the `open` edges. Each has one current through it. With `small`, they are made small.
    pub fn sections(&self, walls: &Marks, open: impl Fn(u32) -> bool, small: bool, run: &Run) -> Result<Vec<Sparse>> {
        if let Some(mesh) = self.split_mesh() {
            return self.sections_across(mesh, walls, small, run);
        }
        let graph = self.graph.view();
        let (hierarchy, discs, ignored) = self.hierarchy(walls, open, run)?;
        let frame = hierarchy.frame()?;
        if !small {
            return memory::try_collect(frame.cocycles.into_iter().map(|section| hierarchy.pull_back(section)));
        }
        // A section may end anywhere along an ignored edge, so those do not hold its pieces together.
        let discs = &discs.picked(&memory::collect((0..discs.len() as u32).filter(|&edge| !ignored.has(edge)))?)?;
        Ok(refine(&hierarchy, Terrain { graph, discs, costs: &UnitCosts(walls) }, frame, run)?.cocycles)
    }

    /// [`Self::sections`] from the joint of the ranks' parts.
    fn sections_across(&self, mesh: &DistributedMesh, walls: &Marks, small: bool, run: &Run) -> Result<Vec<Sparse>> {
        let outer = |place: u32| self.complex.face_ids.outer(self.faces[place as usize]);
        let cells = self.cells.iter().map(|&cell| self.complex.cell_ids[cell as usize]);
        let cells = Marks::new(mesh.local().cell_count(), cells)?;
        let mut terminals = Vec::new();
        let mut places = Map::default();
        for place in 0..self.faces.len() as u32 {
            terminals.try_extend((self.is_surface(place) && !walls.has(place)).then(|| outer(place).id()))?;
            memory::entry(&mut places, outer(place).id(), Signed::new(place, outer(place).negative()))?;
        }
        let on_places = |section: &Sparse| sparse::combine(section, |face| [places[&face].pair()]);
        memory::try_collect(mesh.sections(&cells, &terminals, small, run)?.iter().map(on_places))
    }

    /// The current that crosses no wall, or else the number of independent ones.
    pub fn only_current(&self, walls: &Marks, run: &Run) -> Result<std::result::Result<OnlyCurrent, usize>> {
        if let Some(mesh) = self.split_mesh() {
            let sections = <[Sparse; 1]>::try_from(self.sections_across(mesh, walls, false, run)?);
            return Ok(sections.map(|[section]| OnlyCurrent { section, path: None }).map_err(|all| all.len()));
        }
        let hierarchy = self.hierarchy(walls, |_| false, run)?.0;
        Ok(match hierarchy.loops() {
            1 => {
                let mut frame = hierarchy.frame()?;
                let path = Some(hierarchy.lift(self.graph.view(), frame.written_loop(0)?)?);
                Ok(OnlyCurrent { section: hierarchy.pull_back(frame.cocycles.swap_remove(0))?, path })
            }
            count => Err(count),
        })
    }

    /// The flux through each face that a voltage across a section drives, to within `tolerance`; nothing if none flows.
    pub fn drive(&self, section: &Sparse, conductance: &[f64], tolerance: f64, run: &Run) -> Result<Option<Vec<f64>>> {
        let faces = self.shared_faces.on(self.team());
        let balance = |flux: &mut [f64], tolerance| {
            network::balance(self.graph.view(), &[], conductance, flux, tolerance, faces, run)
        };
        let mut flux = memory::zeros::<f64>(conductance.len())?;
        section.iter().for_each(|&(face, k)| flux[face as usize] += k as f64 * conductance[face as usize]);
        if self.team().is_alone() {
            let flows = self.has_loop_through(section, |face| conductance[face as usize] > 0.0)?;
            if !flows || tolerance > 0.0 {
                return flows.then(|| balance(&mut flux, tolerance).map(|()| flux)).transpose();
            }
        }
        // The iteration goes on until only rounding is left. That also tells whether a current flows where no rank sees
        // whole loops.
        let power = |flux: &[f64]| {
            faces.total(flux.len(), |face| flux[face].powi(2) / conductance[face].max(f64::MIN_POSITIVE))
        };
        let most = power(&flux)?;
        balance(&mut flux, 0.0)?;
        if power(&flux)? <= NO_CURRENT * most {
            return Ok(None);
        }
        // The current may be far smaller than the initial flux, whose rounding errors it still has. Balancing again
        // removes them.
        balance(&mut flux, 0.0).map(|()| Some(flux))
    }

    /// True if a section does not sum to zero round some loop of conducting faces.
    fn has_loop_through(&self, section: &Sparse, conducts: impl Fn(u32) -> bool) -> Result<bool> {
        let graph = self.graph.view();
        let mut voltage = memory::zeros::<i64>(graph.arcs.len())?;
        section.iter().for_each(|&(face, k)| voltage[face as usize] = k);
        let mut levels = memory::zeros::<i64>(graph.nodes())?;
        let at = |levels: &[i64], node: u32| if node == GROUND { 0 } else { levels[node as usize] };
        for (arc, node) in graph.forest(&conducts)?.steps() {
            levels[node as usize] =
                sparse::add_product(at(&levels, graph.tail(arc)), arc.sign(), voltage[arc.index()])?;
        }
        let rise = |[tail, head]: [u32; 2]| at(&levels, head).wrapping_sub(at(&levels, tail));
        Ok((0..).zip(graph.arcs).any(|(arc, &ends)| conducts(arc) && rise(ends) != voltage[arc as usize]))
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
        let graph = self.graph.view();
        let discs = self.face_edges.transposed(self.edges.len())?;
        let skeleton =
            Skeleton { nodes: graph.nodes(), arcs: graph.arcs, discs: &discs, absent: walls, ignored: &ignored };
        Ok((Hierarchy::new(skeleton, run)?, discs, ignored))
    }
}

/// The distinct items in the order in which they come. For each, `places` gets its place in that list plus one.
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
