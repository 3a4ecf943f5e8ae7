//! The cross-sections of conductors, and the loops that bound them.

use super::Conductors;
use super::body::Places;
use super::collar::Collared;
use crate::algebra::chain::NONE;
use crate::algebra::rows::Rows;
use crate::algebra::sparse::{self, Sparse};
use crate::runtime::culprit::gamma;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::Run;

pub(crate) struct Section {
    /// The place of the conductor whose current it counts.
    pub conductor: u32,
    /// Tidy, by [`Conductors::key`].
    pub(super) faces: Sparse,
    /// On the edges of the domain.
    rim: Sparse,
}

impl Conductors<'_> {
    /// Offers the rims of sections to `take`, until it has taken `wanted` of them, and returns those that it took.
    /// First come the sections of each conductor alone. Then come those through several that touch, or through one and
    /// the cells round it.
    pub fn sections(
        &self,
        wanted: usize,
        mut take: impl FnMut(&Sparse) -> Result<bool>,
        run: &Run,
    ) -> Result<Vec<Section>> {
        let (mut taken, mut gaps) = (Vec::new(), Vec::new());
        if wanted == 0 || self.tags.is_empty() {
            return Ok(taken);
        }
        let mut offer = |taken: &mut Vec<Section>, sections: Vec<Section>| {
            sections
                .into_iter()
                .try_for_each(|section| if take(&section.rim)? { taken.try_push(section) } else { Ok(()) })
        };
        let (threads, places) = (self.threads(), |_| Places::new(self.whole));
        let alone = |places: &mut Places, place: u32| {
            self.through([self.cells.row(place), self.faces.row(place)], |_| place, false, places, run)
        };
        for (place, (sections, gap)) in (0..).zip(run.map_with(threads, 0..self.tags.len() as u32, places, alone)?.0) {
            gaps.try_extend(gap.filter(|_| sections.is_empty()).map(|edge| (place, edge)))?;
            offer(&mut taken, sections)?;
        }
        if taken.len() < wanted {
            let (of_cells, of_faces) =
                (owners(&self.cells, self.whole.n_cells())?, owners(&self.faces, self.whole.n_faces())?);
            let owner = |face: u32| {
                let cells = self.whole.face_cells[face as usize].into_iter().filter(|&cell| cell != NONE);
                cells.map(|cell| of_cells[cell as usize]).max().unwrap_or(NONE).min(of_faces[face as usize])
            };
            let (groups, small) = (self.groups(&of_cells)?, !self.whole.is_flat());
            let together = |places: &mut Places, [cells, faces]: &[Vec<u32>; 2]| {
                self.through([cells, faces], owner, small, places, run)
            };
            for (sections, _) in run.map_with(threads, groups.iter(), places, together)?.0 {
                offer(&mut taken, sections)?;
            }
        }
        let unlabelled =
            |gap: &&(u32, u32)| taken.len() < wanted && taken.iter().all(|section| section.conductor != gap.0);
        if let Some(&(place, edge)) = gaps.iter().find(unlabelled) {
            fail!(
                Argument,
                "{} stops at {}, at {}, so its terminals cannot be told from its faces on a plane of symmetry and no \
                 loop can be given to it; add its faces on that plane to {0}",
                gamma(),
                self.domain.names().conductor(self.tags[place as usize]),
                self.domain.complex().edge_name(edge)
            );
        }
        Ok(taken)
    }

    /// The sections of some cells and faces, and the gap in their walls. A section counts for the first `owner` of its
    /// faces, and is dropped if it has none.
    fn through(
        &self,
        [cells, faces]: [&[u32]; 2],
        owner: impl Fn(u32) -> u32,
        small: bool,
        places: &mut Places,
        run: &Run,
    ) -> Result<(Vec<Section>, Option<u32>)> {
        run.poll()?;
        let (collared, gamma, mut sections) = (self.collared(cells, faces, places)?, &self.domain.gamma, Vec::new());
        let (body, n_faces) = (&collared.body, self.whole.n_faces() as u32);
        for arcs in body.sections(&collared.walls, |edge| collared.open.has(edge), small, run)? {
            let conductor = arcs.iter().map(|term| owner(body.faces[term.0 as usize])).min().unwrap_or(NONE);
            let faces = sparse::gather(arcs.into_iter().map(|(arc, k)| (self.key(&collared, arc), k)))?;
            let (own, strips) = faces.split_at(faces.partition_point(|term| term.0 < n_faces));
            let in_air =
                |edge| self.edge_in_air(edge).filter(|edge| !gamma.edges.has(edge.id())).map(|edge| edge.pair());
            let whole_rim = self.whole.rim(own)?;
            let mut rim = sparse::combine(&whole_rim, in_air)?;
            rim.try_extend(strips.iter().map(|&(strip, k)| (strip - n_faces, k)))?;
            let rim = sparse::tidy(rim)?;
            // Where Γ covers a face of the conductor but none of the domain beside it, a rim ends in the open. In 2D, a
            // section may reach the mesh's boundary only where that stands in for Γ.
            let ends = self.domain.complex().ends(&rim)?;
            let leaks = || {
                self.whole.is_flat()
                    && ends.is_empty()
                    && whole_rim.iter().any(|term| self.edge_in_air(term.0).is_none())
            };
            if conductor != NONE && ends.iter().all(|end| gamma.vertices.has(end.0)) && !leaks() {
                sections.try_push(Section { conductor, faces, rim })?;
            }
        }
        Ok((sections, collared.gap))
    }

    /// What names an arc in every body: its face, or for a strip its edge of the domain, counted on after the faces.
    pub(super) fn key(&self, collared: &Collared, arc: u32) -> u32 {
        match (arc as usize).checked_sub(collared.n_faces()) {
            Some(strip) => self.whole.n_faces() as u32 + collared.strips[strip].0,
            None => collared.body.faces[arc as usize],
        }
    }
}

/// For each of `n` cells or faces, the first conductor that it is a member of, or `NONE`.
fn owners(members: &Rows<u32>, n: usize) -> Result<Vec<u32>> {
    let mut owners = memory::filled(n, NONE)?;
    for (place, members) in (0..).zip(members.iter()) {
        members.iter().for_each(|&member| owners[member as usize] = owners[member as usize].min(place));
    }
    Ok(owners)
}
