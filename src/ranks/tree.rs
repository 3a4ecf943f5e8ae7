//! A domain that is spread over ranks, and its Betti numbers.

use super::joint::Joint;
use super::mesh::DistributedMesh;
use super::part::Part;
use super::pieces::{Labels, Pieces};
use super::system::System;
use super::team::{Reduction, Team, common, unsupported};
use crate::algebra::chain::{Face, NONE};
use crate::algebra::sets::Marks;
use crate::mesh::Mesh;
use crate::runtime::counted::Counted;
use crate::runtime::culprit::gamma;
use crate::runtime::error::{Result, error};
use crate::runtime::memory;
use crate::runtime::run::{Progress, Run};
use crate::tree::TreeOptions;
use std::sync::OnceLock;

/// As a [`Tree`](crate::Tree), on a [`DistributedMesh`]. Results are in each rank's own numbering, and agree on all
/// edges, faces and cells that ranks share, ghosts included.
#[derive(Clone)]
pub struct DistributedTree(pub(super) Counted<Data>);

pub(super) struct Data {
    pub part: Part,
    pub joint: Joint,
    /// All faces of Γ that the local mesh has, in the domain or not. Ascending.
    pub gamma: Vec<Face>,
    betti: [usize; 3],
    torsion: Vec<i64>,
    threads: usize,
    system: OnceLock<System>,
}

impl DistributedTree {
    /// Chooses the domain, and finds its Betti numbers. All ranks give the same regions. A face belongs to Γ if any
    /// rank lists it.
    pub fn new(mesh: &DistributedMesh, options: &TreeOptions) -> Result<Self> {
        mesh.team().together(|| Counted::new(Data::new(mesh, options)?).map(Self))
    }

    /// This rank's mesh. It is not collective.
    pub fn mesh(&self) -> &Mesh {
        self.0.part.mesh.local()
    }

    /// As [`Tree::betti`](crate::Tree::betti), of the whole domain. It is not collective.
    pub fn betti(&self) -> [usize; 3] {
        self.0.betti
    }

    /// As [`Tree::torsion`](crate::Tree::torsion), of the whole domain. It is not collective.
    pub fn torsion(&self) -> impl Iterator<Item = u64> {
        self.0.torsion.iter().map(|&order| order as u64)
    }

    pub(crate) fn distributed_mesh(&self) -> &DistributedMesh {
        &self.0.part.mesh
    }

    pub(crate) fn team(&self) -> Team<'_> {
        self.0.part.team()
    }

    pub(super) fn run<'a>(&self, threads: usize, progress: Option<Progress<'a>>) -> Run<'a> {
        Run::new(threads, || self.0.threads, progress)
    }

    pub(super) fn system(&self) -> Result<&System> {
        self.team().cached(&self.0.system, || System::new(&self.0.joint))
    }
}

impl Data {
    fn new(mesh: &DistributedMesh, options: &TreeOptions) -> Result<Self> {
        let (team, local) = (mesh.team(), mesh.local());
        team.same("regions", options.regions)?;
        for (count, what) in [
            (options.sheet_faces.len() + options.sheet_groups.len(), "a conducting sheet"),
            (options.region_faces.len() + options.region_groups.len(), "an insulating sheet"),
            (options.periodic_pairs.len() + options.periodic_groups.len(), "a periodic face"),
        ] {
            (count > 0).then(|| unsupported(what)).map_or(Ok(()), Err)?;
        }
        let run = Run::new(options.threads, || local.threads(), options.progress);
        let chosen = match options.regions {
            [] => memory::collect(local.complex().cell_ids.iter().map(|&cell| !mesh.data.ghosts.has(cell)))?,
            tags => memory::collect(mesh.tagged(tags)?.into_iter().map(|place| place != NONE))?,
        };
        let faces = named_anywhere(mesh, options.gamma_faces).map_err(|error| error.about(gamma()))?;
        let part = Part::new(mesh, &chosen, &faces, options)?;
        if team.max([!faces.is_empty(), part.domain().is_relative()].map(i64::from))? == [1, 0] {
            return Err(common(error!(Argument, "{}: all faces lie outside the regions", gamma())));
        }
        check_conforming(&part)?;
        let joint = Joint::new(&part, &run)?;
        let torsion =
            team.proclaim(memory::collect(joint.hierarchy.torsion().map(|order| order as i64))?.iter().copied())?;
        let (betti, system) = (betti(&part, &joint)?, OnceLock::new());
        Ok(Self { part, joint, gamma: faces, betti, torsion, threads: run.threads, system })
    }
}

/// Fails if this rank's own cells have hanging nodes or crossed diagonals between them.
fn check_conforming(part: &Part) -> Result<()> {
    let whole = part.mesh.local().complex();
    let is_on_wall = |face: u32| {
        part.complex().face_ids.inner(whole.face_ids.outer(face).id()).is_some_and(|own| part.is_wall(own.id()))
    };
    part.domain().misfit_among(|sides| sides.iter().all(|side| is_on_wall(side.face)))?.map_or(Ok(()), Err)
}

/// The faces of the local mesh that some rank has named, ascending.
pub(super) fn named_anywhere(mesh: &DistributedMesh, faces: &[Face]) -> Result<Vec<Face>> {
    let (n, indices) = (mesh.local().face_count(), faces.iter().map(|face| face.0));
    if let Some(face) = indices.clone().find(|&face| face as usize >= n) {
        return Err(mesh.local().names().out_of_range("face", face, n, indices));
    }
    let own = Marks::new(n, indices.clone())?;
    memory::collect(mesh.data.sharing.faces.anywhere(mesh.team(), n, |face| own.has(face))?.iter().map(Face))
}

/// The joint gives b₀ and b₁, and Euler's number then b₂.
fn betti(part: &Part, joint: &Joint) -> Result<[usize; 3]> {
    let (team, complex, own_gamma) = (part.team(), part.complex(), &part.domain().gamma);
    let labels = Labels::of_cells(complex, |_| true)?;
    let piece_at = |face: u32| labels.of[complex.cell_of(face) as usize];
    let pieces = Pieces::new(team, &part.faces, labels.count, piece_at)?;
    let walls = complex.boundary_faces().filter(|face| part.is_wall(face.id())).map(|face| (piece_at(face.id()), 1));
    let b3 = pieces.reduce(team, Reduction::Max, walls)?.iter().filter(|&&walled| walled == 0).count() as i64;

    let owned = |all: usize, gamma: &Marks, copies: &mut dyn Iterator<Item = u32>| {
        (all - gamma.count() - copies.filter(|&index| !gamma.has(index)).count()) as i64
    };
    let mut copied_faces = part.faces.entries().filter(|entry| entry.0 < team.rank()).map(|entry| entry.1.id());
    let euler = owned(complex.n_vertices(), &part.gamma_vertices, &mut part.vertex_copies.up.indices())
        - owned(complex.n_edges(), &part.gamma_edges, &mut part.edge_copies.up.indices())
        + owned(complex.n_faces(), &own_gamma.faces, &mut copied_faces)
        - complex.n_cells() as i64;
    let clusters = (complex.n_vertices() - own_gamma.vertices.count() - joint.seams.contracted()) as i64;
    let [b0, b1, euler] =
        team.sum([clusters - joint.hierarchy.forest_size() as i64, joint.hierarchy.loops() as i64, euler])?;
    Ok([b0, b1, euler + b1 + b3 - b0].map(|b| b as usize))
}

impl std::fmt::Debug for DistributedTree {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("DistributedTree").field("betti", &self.betti()).finish()
    }
}
