//! Where a conductor meets Γ and other cells.

use super::Conductors;
use super::body::Body;
use crate::algebra::chain::NONE;
use crate::algebra::sets::Sets;
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};

impl Conductors<'_> {
    /// The places of a body's faces on the domain and on Γ. No current crosses Γ, so a patch of the mesh's boundary that
    /// Γ surrounds is no terminal either, even if the caller's Γ covers only the domain. Also returns an edge of the
    /// domain at which Γ stops, although such a patch runs on.
    pub(super) fn walls(&self, body: &Body) -> Result<(Vec<u32>, Option<u32>)> {
        let places = 0..body.faces.len() as u32;
        let is_wall = |k: u32| self.face_is_in_air(body.faces[k as usize]) || self.gamma.has(body.faces[k as usize]);
        let (mut walls, mut gap) = (memory::collect(places.clone().filter(|&k| is_wall(k)))?, None);
        if self.domain.is_relative() && !body.cells.is_empty() {
            let outer =
                memory::collect(places.filter(|&k| !is_wall(k) && self.whole.is_boundary(body.faces[k as usize])))?;
            let (mut patches, first_edge) = (Sets::new(body.edges.len())?, |k: u32| body.face_edges.row(k)[0].id());
            for &k in &outer {
                body.face_edges.row(k).iter().for_each(|edge| _ = patches.join(edge.id(), first_edge(k)));
            }
            // For each patch, an edge of the domain off Γ and one on it.
            let mut borders = memory::filled(body.edges.len(), [None; 2])?;
            for edge in outer.iter().flat_map(|&k| body.face_edges.row(k)) {
                if let Some(in_air) = self.edge_in_air(body.edges[edge.index()]) {
                    let on_gamma = self.domain.gamma.edges.has(in_air.id());
                    borders[patches.find(edge.id()) as usize][usize::from(on_gamma)] = Some(in_air.id());
                }
            }
            for k in outer {
                match borders[patches.find(first_edge(k)) as usize] {
                    [None, Some(_)] => walls.try_push(k)?,
                    [_, on_gamma] => gap = gap.or(on_gamma),
                }
            }
        }
        Ok((walls, gap))
    }

    /// What may carry a current together, as cells and faces: each set of cells outside the domain that are joined
    /// through faces, and hold a conductor and something else. Faces can join any of them, so with faces there is just
    /// one group. `owners` gives the first conductor of each cell, or `NONE`.
    pub(super) fn groups(&self, owners: &[u32]) -> Result<Vec<[Vec<u32>; 2]>> {
        let faces = match self.whole.is_flat() {
            true => memory::collect(self.whole.loose_faces().filter(|&face| !self.face_is_in_air(face)))?,
            false => memory::collect(self.slit())?,
        };
        let (mut groups, mut seen) = (Vec::new(), memory::zeros::<bool>(self.whole.n_cells())?);
        for &start in &self.cells.items {
            if std::mem::replace(&mut seen[start as usize], true) {
                continue;
            }
            let (mut group, mut next) = (memory::copied(&[start])?, 0);
            while let Some(&cell) = group.get(next) {
                next += 1;
                let beside = self.whole.cell_faces.row(cell).iter().map(|&face| self.whole.across(face));
                let beside = beside.filter(|&other| other != NONE && !self.is_air(other));
                group.try_extend(beside.filter(|&other| !std::mem::replace(&mut seen[other as usize], true)))?;
            }
            if !faces.is_empty() || group.iter().any(|&cell| owners[cell as usize] != owners[start as usize]) {
                group.sort_unstable();
                groups.try_push([group, Vec::new()])?;
            }
        }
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
