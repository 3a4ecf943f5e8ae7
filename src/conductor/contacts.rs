//! Where a conductor meets Γ and other cells.

use super::Conductors;
use super::body::Body;
use crate::algebra::chain::NONE;
use crate::algebra::rows::Rows;
use crate::algebra::sets::Labels;
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};
use crate::team::{Pieces, Reduction};

impl Conductors<'_> {
    /// The places of a body's faces on the domain and on Γ. No current crosses Γ, so a patch of the mesh's boundary
    /// that Γ surrounds is no terminal either, even if the caller's Γ covers only the domain. Also returns an edge at
    /// which Γ stops, although such a patch runs on.
    pub(super) fn walls(&self, body: &Body) -> Result<(Vec<u32>, Option<u32>)> {
        let places = 0..body.faces.len() as u32;
        let is_wall = |k: u32| self.face_is_in_air(body.faces[k as usize]) || self.gamma.has(body.faces[k as usize]);
        let mut walls = memory::collect(places.clone().filter(|&k| is_wall(k)))?;
        let team = body.team();
        if !self.subdomain.is_relative || !team.any(!body.cells.is_empty())? {
            return Ok((walls, None));
        }
        let outer = places.filter(|&k| !is_wall(k) && self.subdomain.ends_mesh(self.whole, body.faces[k as usize]));
        let rims = (&body.face_edges, body.edges.len());
        let (labels, patches) = Pieces::of_patches(team, &body.shared_edges.lists, rims, outer.clone(), |_| true)?;
        // The patches' edges in the domain, off Γ or on it.
        let borders = |on_gamma: bool| {
            let labelled = body.edges.iter().zip(&labels.of).filter(|edge| *edge.1 != NONE);
            labelled.filter(move |edge| self.edge_is_on_gamma(*edge.0) == Some(on_gamma))
        };
        let touches = |on_gamma| patches.reduce(team, Reduction::Max, borders(on_gamma).map(|edge| (*edge.1, 1)));
        let [off, on] = [touches(false)?, touches(true)?];
        walls.try_extend(outer.filter(|&k| {
            let patch = patches.of(labels.of[body.face_edges.row(k)[0].index()]);
            on[patch] == 1 && off[patch] == 0
        }))?;
        Ok((walls, borders(true).find(|edge| off[patches.of(*edge.1)] == 1).map(|edge| *edge.0)))
    }

    /// What may carry a current together, as cells and faces: each set of cells outside the domain that are joined
    /// through faces, and hold a conductor and something else. Faces can join any of them, so with faces there is just
    /// one group. `owners` gives the first conductor of each cell, or `NONE`.
    pub(super) fn groups(&self, owners: &[u32]) -> Result<Vec<[Vec<u32>; 2]>> {
        let faces = match self.whole.is_flat() {
            true => memory::collect(self.whole.loose_faces().filter(|&face| !self.face_is_in_air(face)))?,
            false => memory::collect(self.slit())?,
        };
        let whole = self.whole;
        let team = self.subdomain.team();
        let is_outside = |cell: u32| !self.is_air(cell) && !self.is_ghost(cell);
        let labels = Labels::new(whole.n_cells(), is_outside, whole.face_cells.iter().copied())?;
        let pieces = Pieces::new(team, &self.subdomain.sharing().faces, labels.count, |outer| {
            let cells = whole.face_ids.inner(outer).map_or([NONE; 2], |face| whole.face_cells[face.index()]);
            cells.into_iter().filter_map(|cell| labels.of.get(cell as usize).copied()).min().unwrap_or(NONE)
        })?;
        let members =
            || (0u32..).zip(&labels.of).filter(|member| *member.1 != NONE).map(|(cell, &piece)| (piece, cell));
        let largest =
            |key: &dyn Fn(u32) -> i64| pieces.reduce(team, Reduction::Max, members().map(|(p, cell)| (p, key(cell))));
        // For each piece, `last` is the highest owner of its cells. `first` packs the lowest owner and that owner's
        // lowest cell into one number. The two owners differ if the piece holds more than one conductor's cells.
        let last = largest(&|cell| owners[cell as usize].into())?;
        let first = largest(&|cell| i64::MAX - (i64::from(owners[cell as usize]) << 31 | i64::from(cell)))?;
        let first = |piece: usize| i64::MAX - first[piece];
        let is_group = |&piece: &usize| {
            let owner = first(piece) >> 31;
            owner != NONE.into() && (owner != last[piece] || !faces.is_empty())
        };
        let mut chosen = memory::collect((0..pieces.count).filter(is_group))?;
        chosen.sort_unstable_by_key(|&piece| (first(piece), piece));
        let cells = Rows::group(pieces.count, || members().map(|(piece, cell)| (pieces.of(piece) as u32, cell)))?;
        let group = |&piece: &usize| Ok([memory::copied(cells.row(piece as u32))?, Vec::new()]);
        let groups = memory::try_collect(chosen.iter().map(group))?;
        if faces.is_empty() {
            return Ok(groups);
        }
        memory::collect([[memory::collect(groups.iter().flat_map(|group| &group[0]).copied())?, faces]])
    }

    /// The faces along which the domain is opened.
    pub(super) fn slit(&self) -> impl Iterator<Item = u32> {
        let outer = |&face: &u32| self.domain.given_mesh().complex().face_ids.outer(face).id();
        self.domain
            .sheets
            .slit
            .iter()
            .filter_map(move |face| self.whole.face_ids.inner(outer(face)))
            .map(|face| face.id())
    }
}
