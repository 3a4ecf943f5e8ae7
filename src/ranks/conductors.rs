//! The conductors beside a domain that is spread over ranks: their cells, and where they meet Γ and other cells.

use super::body::Body;
use super::pieces::{Labels, Pieces};
use super::team::Reduction;
use super::tree::DistributedTree;
use crate::algebra::chain::{Face, NONE};
use crate::algebra::sets::Marks;
use crate::geometry::Point;
use crate::runtime::culprit::regions;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;
use crate::runtime::run::Run;

pub(super) struct Conductors<'a> {
    pub tree: &'a DistributedTree,
    pub tags: &'a [i32],
    pub wanted: &'a [Point],
    /// For each inner cell of the local mesh, its first conductor or `NONE`.
    pub owners: Vec<u32>,
    /// By the caller's index: this rank's cells of the domain, the faces of the domain or of Γ, and the edges of the
    /// domain off Γ and on it.
    air: Marks,
    walls: Marks,
    edges: [Marks; 2],
}

impl<'a> Conductors<'a> {
    pub fn new(tree: &'a DistributedTree, tags: &'a [i32], wanted: &'a [Point]) -> Result<Self> {
        let (part, team, mesh) = (&tree.0.part, tree.team(), tree.mesh());
        crate::conductor::check_directions(mesh, tags, wanted)?;
        let (complex, sharing, owners) = (part.complex(), &part.mesh.data.sharing, part.mesh.tagged(tags)?);
        let air = Marks::new(mesh.cell_count(), complex.cell_ids.iter().copied())?;
        if let Some((&cell, &owner)) =
            mesh.complex().cell_ids.iter().zip(&owners).find(|cell| *cell.1 != NONE && air.has(*cell.0))
        {
            fail!(
                Argument,
                "{} overlaps {} in {}",
                tree.mesh().names().conductor(tags[owner as usize]),
                regions(),
                mesh.names().cell(cell)
            );
        }
        let walls = sharing.faces.anywhere(team, mesh.face_count(), |face| {
            complex.face_ids.inner(face).is_some() || tree.0.gamma.binary_search(&Face(face)).is_ok()
        })?;
        let edges = |on_gamma: bool| {
            let is_such =
                |edge: u32| complex.edge_ids.inner(edge).is_some_and(|e| part.gamma_edges.has(e.id()) == on_gamma);
            sharing.edges.anywhere(team, mesh.edge_count(), is_such)
        };
        Ok(Self { tree, tags, wanted, owners, air, walls, edges: [edges(false)?, edges(true)?] })
    }

    pub fn cells_of(&self, place: u32) -> Result<Vec<bool>> {
        memory::collect(
            self.owners.iter().map(|&owner| owner != NONE && self.tags[owner as usize] == self.tags[place as usize]),
        )
    }

    /// A body with its terminals as Γ. A patch of the mesh's boundary that Γ surrounds is no terminal. Also gives an
    /// edge, by the caller's index, at which Γ stops although the mesh's boundary runs on across the body.
    pub fn body(&self, chosen: &[bool], run: &Run) -> Result<(Body, Option<u32>)> {
        let (team, mesh) = (self.tree.team(), &self.tree.0.part.mesh);
        let open = Body::new(mesh, chosen, |face| !self.walls.has(face), run)?;
        if !team.any(!self.edges[1].is_empty())? {
            return Ok((open, None));
        }
        let complex = open.0.complex();
        let outer_faces =
            open.0.domain().gamma.faces.iter().filter(|&face| mesh.is_boundary(complex.face_ids.outer(face).id()));
        let (labels, patches) = open.0.patches(outer_faces, |_| true)?;
        let borders = |k: usize| {
            let labelled = (0..).zip(&labels.of).filter(|edge| *edge.1 != NONE);
            labelled
                .map(|(edge, &label)| (complex.edge_ids.outer(edge).id(), label))
                .filter(move |edge| self.edges[k].has(edge.0))
        };
        let touches = |k: usize| patches.reduce(team, Reduction::Max, borders(k).map(|edge| (edge.1, 1)));
        let (off, on, patch) = (touches(0)?, touches(1)?, |label: u32| patches.whole[label as usize].index());
        let gap = borders(1).find(|edge| off[patch(edge.1)] == 1).map(|edge| edge.0);
        let is_surrounded = |face: u32| {
            let label = complex
                .face_ids
                .inner(face)
                .map_or(NONE, |face| labels.of[complex.face_edges.row(face.id())[0].index()]);
            mesh.is_boundary(face) && (off[patch(label)], on[patch(label)]) == (0, 1)
        };
        Ok((Body::new(mesh, chosen, |face| !self.walls.has(face) && !is_surrounded(face), run)?, gap))
    }

    /// The cells outside the domain whose piece holds a conductor and something else.
    pub fn groups(&self) -> Result<Vec<bool>> {
        let (team, mesh) = (self.tree.team(), &self.tree.0.part.mesh);
        let whole = mesh.local().complex();
        let is_other = |cell: u32| {
            whole.cell_ids.get(cell as usize).is_some_and(|&c| !self.air.has(c) && !mesh.data.ghosts.has(c))
        };
        let labels = Labels::of_cells(whole, is_other)?;
        let pieces = Pieces::new(team, &mesh.data.sharing.faces, labels.count, |face| {
            let cells = whole.face_ids.inner(face).map_or([NONE; 2], |face| whole.face_cells[face.index()]);
            cells.into_iter().find(|&cell| is_other(cell)).map_or(NONE, |cell| labels.of[cell as usize])
        })?;
        let cells = || labels.of.iter().zip(&self.owners).filter(|cell| *cell.0 != NONE);
        let most = pieces.reduce(team, Reduction::Max, cells().map(|(&piece, &owner)| (piece, owner.into())))?;
        let least = pieces.reduce(team, Reduction::Max, cells().map(|(&piece, &owner)| (piece, (!owner).into())))?;
        let is_mixed = |whole: usize| most[whole] as u32 != !(least[whole] as u32);
        memory::collect(labels.of.iter().map(|&piece| piece != NONE && is_mixed(pieces.whole[piece as usize].index())))
    }
}
