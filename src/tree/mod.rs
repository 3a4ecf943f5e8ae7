//! The tree: a domain, the faces set to zero on it, and the plan that solves ∂S = γ for the others.

mod custom;
mod domain;
mod gauge;

pub(crate) use domain::{Domain, Marks};
pub(crate) use gauge::Gauge;

use crate::algebra::chain::{Chains, Edge, Face, Signed};
use crate::algebra::rows::Rows;
use crate::algebra::sets::Sets;
use crate::algebra::sparse::Sparse;
use crate::mesh::{Complex, Mesh};
use crate::plan::{Core, Plan, Replay};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};
use crate::runtime::options::options;
use crate::runtime::run::{Progress, Run, Stage, lock};
use std::ops::{Deref, DerefMut};
use std::sync::{Mutex, OnceLock};

/// How the dual spanning tree is grown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TreeKind {
    /// Breadth first from one cell, with one plug for each component of the boundary.
    Bfs1,
    /// Breadth first from all boundary cells at once. Surfaces are smaller as a rule, and keep off the boundary.
    #[default]
    Bfs2,
}

options! {
    /// Options of [`Tree::new`].
    TreeOptions {
        /// How the tree is grown.
        kind: TreeKind,
        /// The tags of the cells to build on; none means all. Indices stay those of the whole mesh.
        regions: &'a [i32],
        /// Boundary faces of the set Γ, to which all results are then relative.
        gamma_faces: &'a [Face],
        /// The tags of a file's physical surfaces that belong to Γ.
        gamma_groups: &'a [i32],
    }
    optional {}
}

/// A Seifert dual spanning tree of a domain, with its elimination recorded. All services start from it.
/// Any number of threads may use one at the same time.
pub struct Tree {
    pub(crate) domain: Domain,
    /// By inner face: true where the tree sets surfaces to zero.
    pub(crate) zero: Vec<bool>,
    pub(crate) plan: Plan,
    pub(crate) core: Core,
    /// The leftover edges of a spanning forest, relative to Γ. The other leftover edges are coordinates for cycles.
    pub(crate) forest: Marks,
    pub(crate) bases: crate::basis::Cache,
    /// For each face that no step of the plan solves for: the face, then the positions of its edges.
    pub(crate) checks: OnceLock<Rows<Signed>>,
    missed_cycles: OnceLock<Vec<Sparse>>,
    betti: [usize; 3],
    threads: usize,
    idle_replays: Mutex<Vec<Replay>>,
}

impl Tree {
    /// Builds the tree and its plan.
    pub fn new(mesh: &Mesh, options: &TreeOptions) -> Result<Self> {
        let run = Run::new(options.threads, || mesh.threads(), options.progress);
        run.report(Stage::Tree, 0.0)?;
        let domain = Domain::new(mesh, options)?;
        let gauge = Gauge::new(&domain, options.kind)?;
        Self::with_gauge(domain, gauge, &run)
    }

    /// The zero faces may be too few, but a surface must exist that avoids them.
    pub(crate) fn with_gauge(domain: Domain, gauge: Gauge, run: &Run) -> Result<Self> {
        run.report(Stage::Tree, 0.35)?;
        let (complex, gamma) = (domain.complex(), &domain.gamma);
        let mut known = gauge.zero;
        let zeros = known.iter().filter(|&&zero| zero).count();
        gamma.faces.iter().for_each(|face| known[face as usize] = true);
        let plan = Plan::new(&complex.face_edges, complex.n_edges(), &known, |edge| gamma.edges.has(edge))?;
        gamma.faces.iter().for_each(|face| known[face as usize] = false);
        run.report(Stage::Tree, 0.9)?;

        let ground = complex.n_vertices() as u32;
        let (mut pieces, mut n_forest) = (Sets::new(complex.n_vertices() + 1)?, 0);
        let joins = plan.leftover.iter().copied().filter(|&edge| {
            let [tail, head] = complex.edges[edge as usize].map(|v| domain.node(v).min(ground));
            pieces.join(tail, head)
        });
        let forest = Marks::new(complex.n_edges(), joins.inspect(|_| n_forest += 1))?;
        let mut replay = Replay::new(&plan)?;
        let core = Core::new(&plan, &complex.face_edges, &mut replay, |edge| !forest.has(edge))?;
        let betti = [
            complex.n_vertices() - gamma.vertices.iter().count() - n_forest,
            plan.leftover.len() - n_forest - core.smith.rank(),
            zeros + core.smith.free.len() + gauge.closed_pieces - complex.n_cells(),
        ];
        run.report(Stage::Tree, 1.0)?;
        let (idle_replays, threads) = (Mutex::new(memory::collect([replay])?), run.threads);
        let (bases, checks, missed_cycles) = Default::default();
        Ok(Self { domain, zero: known, plan, core, forest, bases, checks, missed_cycles, betti, threads, idle_replays })
    }

    /// The mesh that the tree was built on.
    pub fn mesh(&self) -> &Mesh {
        &self.domain.mesh
    }

    /// The Betti numbers of the domain, relative to Γ: its pieces, handles and cavities.
    pub fn betti(&self) -> [usize; 3] {
        self.betti
    }

    /// The orders of the cyclic groups that make up the torsion of H₁(Ω,Γ). A domain in space has none without Γ.
    pub fn torsion(&self) -> impl Iterator<Item = u64> {
        self.core.smith.torsion().map(|(_, order)| order.unsigned_abs())
    }

    /// How often elimination found no edge with a single unknown face.
    pub fn stalls(&self) -> usize {
        self.plan.symbols.len()
    }

    /// The faces that the tree sets to zero, ascending.
    pub fn zero_faces(&self) -> Result<Vec<Face>> {
        let faces = (0..).zip(&self.zero).filter(|face| *face.1);
        let mut faces = memory::collect(faces.map(|(face, _)| Face(self.complex().face_ids.outer(face).id())))?;
        faces.sort_unstable();
        Ok(faces)
    }

    /// The edges of the spanning forest on which vector potentials vanish, ascending. With Γ, the forest
    /// takes all of Γ as one vertex.
    pub fn gauge_edges(&self) -> Result<Vec<Edge>> {
        let mut edges = memory::collect(self.forest.iter().map(|edge| Edge(self.complex().edge_ids.outer(edge).id())))?;
        edges.sort_unstable();
        Ok(edges)
    }

    /// As [`Mesh::boundary`], for the tree's regions.
    pub fn boundary(&self) -> Result<Chains<Face>> {
        self.complex().outer_shells()
    }

    #[inline]
    pub(crate) fn complex(&self) -> &Complex {
        self.domain.complex()
    }

    pub(crate) fn run<'a>(&self, threads: usize, progress: Option<Progress<'a>>) -> Run<'a> {
        Run::new(threads, || self.threads, progress)
    }

    /// The 2-cycles that avoid the zero faces. There are some only at pinches, or with Γ.
    pub(crate) fn missed_cycles(&self) -> Result<&[Sparse]> {
        let find = || self.core.kernel(&self.plan, &self.complex().face_edges, &mut *self.replay()?);
        Ok(memory::cached(&self.missed_cycles, find)?)
    }

    /// A clean workspace, which goes back to the tree when it is dropped.
    pub(crate) fn replay(&self) -> Result<Lent<'_>> {
        let idle = lock(&self.idle_replays).pop();
        Ok(Lent { replay: Some(idle.map_or_else(|| Replay::new(&self.plan), Ok)?), home: &self.idle_replays })
    }
}

impl std::fmt::Debug for Tree {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Tree").field("betti", &self.betti).field("stalls", &self.stalls()).finish()
    }
}

pub(crate) struct Lent<'a> {
    /// Taken only by `drop`.
    replay: Option<Replay>,
    home: &'a Mutex<Vec<Replay>>,
}

impl Deref for Lent<'_> {
    type Target = Replay;

    fn deref(&self) -> &Replay {
        self.replay.as_ref().expect("lent until dropped")
    }
}

impl DerefMut for Lent<'_> {
    fn deref_mut(&mut self) -> &mut Replay {
        self.replay.as_mut().expect("lent until dropped")
    }
}

impl Drop for Lent<'_> {
    fn drop(&mut self) {
        // After a panic the workspace may be dirty. Without memory to keep it, it is simply freed.
        if let Some(replay) = self.replay.take().filter(|_| !std::thread::panicking()) {
            let _ = lock(self.home).try_push(replay);
        }
    }
}
