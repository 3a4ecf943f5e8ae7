//! The cross-sections of conductors, and the loops that bound them.

use super::Conductors;
use super::body::{Body, Places};
use crate::algebra::chain::NONE;
use crate::algebra::sparse::{self, Sparse};
use crate::runtime::culprit::{conductor, gamma};
use crate::runtime::error::{Result, fail};
use crate::runtime::memory::Grow;
use crate::runtime::run::Run;

pub(crate) struct Section {
    /// The place of the conductor whose current it counts.
    pub conductor: u32,
    /// Tidy.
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
        let (threads, places) = (1 + self.cells.items.len() / 2048, |_| Places::new(self.whole));
        let alone =
            |places: &mut Places, place: u32| self.through(self.cells.row(place), |_| place, false, places, run);
        for (place, (sections, gap)) in (0..).zip(run.map_with(threads, 0..self.tags.len() as u32, places, alone)?.0) {
            gaps.try_extend(gap.filter(|_| sections.is_empty()).map(|edge| (place, edge)))?;
            offer(&mut taken, sections)?;
        }
        if taken.len() < wanted {
            let (groups, owners) = self.groups()?;
            let owner = |face: u32| {
                let cells = self.whole.face_cells[face as usize].into_iter().filter(|&cell| cell != NONE);
                cells.map(|cell| owners[cell as usize]).max().unwrap_or(NONE)
            };
            let first_cut = |faces: &Sparse| faces.iter().map(|term| owner(term.0)).min().unwrap_or(NONE);
            let together = |places: &mut Places, cells: &Vec<u32>| self.through(cells, first_cut, true, places, run);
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
                conductor(self.tags[place as usize]),
                self.domain.complex().edge_name(edge)
            );
        }
        Ok(taken)
    }

    /// The sections of some cells that have an `owner`, and the gap in their walls.
    fn through(
        &self,
        cells: &[u32],
        owner: impl Fn(&Sparse) -> u32,
        small: bool,
        places: &mut Places,
        run: &Run,
    ) -> Result<(Vec<Section>, Option<u32>)> {
        run.poll()?;
        let (body, gamma) = (Body::new(self.whole, cells, places)?, &self.domain.gamma);
        let (walls, mut sections) = (self.walls(&body)?, Vec::new());
        for faces in
            body.sections(&walls.faces, |edge| self.edge_in_air(body.edges[edge as usize]).is_some(), small, run)?
        {
            let faces = sparse::gather(faces.into_iter().map(|(face, k)| (body.faces[face as usize], k)))?;
            let in_air =
                |edge| self.edge_in_air(edge).filter(|edge| !gamma.edges.has(edge.id())).map(|edge| edge.pair());
            let (rim, conductor) = (sparse::combine(&self.whole.rim(&faces)?, in_air)?, owner(&faces));
            // Where Γ covers a face of the conductor but none of the domain beside it, a rim ends in the open.
            if conductor != NONE && self.domain.complex().ends(&rim)?.iter().all(|end| gamma.vertices.has(end.0)) {
                sections.try_push(Section { conductor, faces, rim })?;
            }
        }
        Ok((sections, walls.gap))
    }
}
