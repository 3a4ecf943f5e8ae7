//! A mesh that is spread over ranks.

use super::sharing::Sharing;
use crate::algebra::chain::NONE;
use crate::algebra::rows::Rows;
use crate::algebra::sets::{Labels, Marks};
use crate::algebra::sparse::{self, Sparse};
use crate::domain::{DomainKind, Service};
use crate::mesh::{Mesh, MeshOptions};
use crate::runtime::counted::Counted;
use crate::runtime::error::{Result, error, fail};
use crate::runtime::memory;
use crate::team::{Communicator, Pieces, Reduction, Team, common};
use std::sync::OnceLock;

/// One rank's share of a mesh. Making it is collective, and so is each call on its trees and bases unless it says
/// otherwise: all ranks make the same calls in the same order, one at a time. If one fails, all return its error.
#[derive(Clone)]
pub struct DistributedMesh {
    communicator: Counted<OnceLock<Box<dyn Communicator>>>,
    pub(super) data: Counted<MeshShare>,
}

pub(super) struct MeshShare {
    local: Mesh,
    /// The global number of each of the caller's vertices.
    pub global: Vec<i64>,
    /// By the caller's index.
    pub ghosts: Marks,
    pub sharing: Sharing,
    /// The number of cells at each shared face, by the caller's index.
    pub sides: Sparse,
}

impl DistributedMesh {
    /// As [`Mesh::new`] for this rank's cells, with a `global` number for each of its vertices. `ghosts` is empty, or
    /// marks the cells that belong to another rank. A rank uses one thread, unless the options ask for more.
    pub fn new(
        communicator: Box<dyn Communicator>,
        global: &[i64],
        xyz: Option<&[[f64; 3]]>,
        cells: &[u32],
        ghosts: &[bool],
        options: &MeshOptions,
    ) -> Result<Self> {
        let (home, data) = Team::new(&*communicator).together(|| {
            let data = MeshShare::new(Team::new(&*communicator), global, xyz, cells, ghosts, options)?;
            Ok((Counted::new(OnceLock::new())?, Counted::new(data)?))
        })?;
        home.get_or_init(|| communicator);
        Ok(Self { communicator: home, data })
    }

    /// This rank's cells, ghosts included. All indices are those of this mesh. It is not collective.
    pub fn local(&self) -> &Mesh {
        &self.data.local
    }

    pub(crate) fn team(&self) -> Team<'_> {
        Team::new(&**self.communicator.get().expect("it was set when the mesh was made"))
    }

    /// The inner cells with each of the tags, ascending and without ghosts. Each tag must occur on some rank.
    pub(super) fn cells_with_tags(&self, tags: &[i32]) -> Result<Rows<u32>> {
        let all = self.local().cells_with_tags_unless(tags, |_| true)?;
        let is_own = |cell: &u32| !self.data.ghosts.has(self.local().complex().cell_ids[*cell as usize]);
        let mut own = Rows::empty(None, tags.len())?;
        all.iter().try_for_each(|cells| own.push(cells.iter().copied().filter(is_own)))?;
        let mut counts = memory::collect(own.iter().map(|cells| cells.len() as i64))?;
        self.team().reduce(Reduction::Max, &mut counts)?;
        match counts.iter().position(|&count| count == 0) {
            Some(k) => Err(common(error!(Argument, "no cell of any rank has the tag {}", tags[k]))),
            None => Ok(own),
        }
    }
}

impl MeshShare {
    fn new(
        team: Team,
        global: &[i64],
        xyz: Option<&[[f64; 3]]>,
        cells: &[u32],
        ghosts: &[bool],
        options: &MeshOptions,
    ) -> Result<Self> {
        // A rank without cells may leave out what the others give.
        let given = [xyz.is_some(), options.cell_tags.is_some()];
        let some = team.max(given.map(|given| (given && !cells.is_empty()).into()))?.map(|some| some == 1);
        if let Some(k) = (0..2).find(|&k| some[k] && !given[k] && !cells.is_empty()) {
            fail!(Argument, "there are no {}, although other ranks give them", ["coordinates", "cell tags"][k]);
        }
        let nowhere = memory::zeros(if cells.is_empty() { global.len() } else { 0 })?;
        let xyz = xyz.or(Some(&nowhere)).filter(|_| some[0]);
        let mut local = Mesh::new(global.len(), xyz, cells, &options.clone().threads(options.threads.max(1)))?;
        if local.dimension() == 2 {
            return Err(common(Service::FLAT_CELLS.refusal(DomainKind::Spread)));
        }
        if !ghosts.is_empty() && ghosts.len() != local.cell_count() {
            fail!(Argument, "there are {} marks of ghosts for {} cells", ghosts.len(), local.cell_count());
        }
        let ghosts = Marks::new(ghosts.len(), (0..ghosts.len() as u32).filter(|&cell| ghosts[cell as usize]))?;
        let sharing = Sharing::new(team, &local, global)?;
        let sides = check_owners(team, &local, &sharing, &ghosts)?;
        orient(team, &mut local, &sharing)?;
        Ok(Self { local, global: memory::copied(global)?, ghosts, sharing, sides })
    }
}

/// Fails unless each cell has one owner and no face has three cells. Returns the number of cells at each shared face.
fn check_owners(team: Team, local: &Mesh, sharing: &Sharing, ghosts: &Marks) -> Result<Sparse> {
    let complex = local.complex();
    let owners = sharing.cells.count(team, |cell| (!ghosts.has(cell)).into())?;
    if let Some((rank, cell)) = sharing.cells.entries().find(|entry| sparse::at(&owners, entry.1.id()) > 1) {
        let cell = local.names().cell(cell.id());
        fail!(
            Mesh,
            "{cell} is a cell of rank {rank} too; mark it as a ghost on all ranks but one, or check the global numbers"
        );
    }
    if let Some(cell) = ghosts.iter().find(|&cell| sparse::at(&owners, cell) == 0) {
        fail!(Mesh, "{} is marked as a ghost, but no rank owns it", local.names().cell(cell));
    }
    let inner = |face: u32| complex.face_ids.inner(face).map_or(NONE, |face| face.id());
    let is_own = |cell: &&u32| complex.cell_ids.get(**cell as usize).is_some_and(|&cell| !ghosts.has(cell));
    let sides = sharing
        .faces
        .count(team, |face| complex.face_cells[inner(face) as usize].iter().filter(is_own).count() as i64)?;
    if let Some(&(face, cells)) = sides.iter().find(|term| term.1 > 2) {
        fail!(
            Mesh,
            "{} has {cells} cells on all ranks together; check the global numbers",
            complex.face_name(inner(face))
        );
    }
    Ok(sides)
}

/// Gives the ranks' pieces one orientation where they join. With coordinates it is that of most cells, and without them
/// that of the lowest rank.
fn orient(team: Team, local: &mut Mesh, sharing: &Sharing) -> Result<()> {
    let complex = local.complex();
    let find = sharing.cells.finder()?;
    let labels = Labels::new(complex.n_cells(), |_| true, complex.face_cells.iter().copied())?;
    let pieces = Pieces::oriented(team, &sharing.faces, labels.count, |rank, entry| {
        let face = complex.face_ids.inner(entry.id()).unwrap_or(entry).flipped(entry.negative());
        let cell = complex.cell_of(face.id());
        // With ghosts, the two ranks may have picked the same cell at this face. Its place in their list of shared
        // cells is the token that shows this.
        let token = find(complex.cell_ids[cell as usize]).iter().find(|place| place.1 == rank);
        let is_behind = complex.face_cells[face.index()][usize::from(face.negative())] == cell;
        (labels.of[cell as usize], is_behind, token.map_or(NONE, |place| place.2.id()))
    })?;
    if let Some(cell) = pieces.twisted.and_then(|piece| labels.of.iter().position(|&other| other == piece)) {
        let cell = complex.cell_name(cell as u32);
        fail!(
            Mesh,
            "the cells cannot be oriented, so they form no solid: a twist closes across ranks in the piece of {cell}"
        );
    }
    let voters = if local.coordinates().is_some() { &labels.of[..] } else { &[] };
    let votes =
        voters.chunk_by(|a, b| a == b).map(|run| (run[0], pieces.whole[run[0] as usize].sign() * run.len() as i64));
    let votes = pieces.reduce(team, Reduction::Sum, votes)?;
    let turned =
        |piece: u32| pieces.whole[piece as usize].negative() != (votes[pieces.whole[piece as usize].index()] < 0);
    if (0..labels.count as u32).any(turned) {
        local.turn(|cell| turned(labels.of[cell as usize]));
    }
    Ok(())
}

impl std::fmt::Debug for DistributedMesh {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("DistributedMesh").field("rank", &self.team().rank()).field("local", self.local()).finish()
    }
}
