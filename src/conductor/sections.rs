//! The cross-sections of conductors, and the loops that bound them.

use super::Conductors;
use super::body::{Body, Places};
use super::collar::Collared;
use crate::algebra::chain::NONE;
use crate::algebra::rows::Rows;
use crate::algebra::sparse::{self, Sparse};
use crate::runtime::culprit::gamma;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::Run;
use crate::team::Reduction;

pub(crate) struct Section {
    /// The place of the conductor whose current it counts.
    pub conductor: u32,
    /// Its arcs with their coefficients, indexed and sorted by [`Conductors::key`].
    pub(super) faces: Sparse,
}

/// The sections of one body.
struct BodySections {
    sections: Vec<Section>,
    /// This rank's share of each one's rim, on the edges of the domain.
    rims: Vec<Sparse>,
    /// As [`Collared::gap`].
    gap: Option<u32>,
}

impl Conductors<'_> {
    /// Offers the rims of sections to `take`, which gives 1 for each that it takes, until it has `wanted` of them.
    /// Returns those. First come the sections of each conductor alone. Then come those through several that touch, or
    /// through one and the cells round it.
    pub fn sections(
        &self,
        wanted: usize,
        mut take: impl FnMut(&[Sparse]) -> Result<Vec<i64>>,
        run: &Run,
    ) -> Result<Vec<Section>> {
        let mut taken = Vec::new();
        let mut gaps = Vec::new();
        if wanted == 0 || self.description.tags.is_empty() {
            return Ok(taken);
        }
        let mut offer = |taken: &mut Vec<Section>, found: BodySections| {
            let answers = found.sections.into_iter().zip(take(&found.rims)?);
            taken.try_extend(answers.filter(|answer| answer.1 == 1).map(|answer| answer.0))
        };
        let threads = self.threads();
        let places = |_| Places::new(self.whole);
        let alone = |places: &mut Places, place: u32| {
            self.through([self.cells.row(place), self.faces.row(place)], |_| place, false, places, run)
        };
        for (place, found) in (0..).zip(run.map_with(threads, 0..self.description.tags.len() as u32, places, alone)?.0)
        {
            gaps.try_extend(found.gap.filter(|_| found.sections.is_empty()).map(|edge| (place, edge)))?;
            offer(&mut taken, found)?;
        }
        if taken.len() < wanted {
            let of_cells = owners(&self.cells, self.whole.n_cells())?;
            let of_faces = owners(&self.faces, self.whole.n_faces())?;
            let owner = |face: u32| {
                let cells = self.whole.face_cells[face as usize]
                    .into_iter()
                    .filter(|&cell| cell != NONE && !self.is_ghost(cell));
                cells.map(|cell| of_cells[cell as usize]).max().unwrap_or(NONE).min(of_faces[face as usize])
            };
            let groups = self.groups(&of_cells)?;
            let small = !self.whole.is_flat();
            let together = |places: &mut Places, [cells, faces]: &[Vec<u32>; 2]| {
                self.through([cells, faces], owner, small, places, run)
            };
            for found in run.map_with(threads, groups.iter(), places, together)?.0 {
                offer(&mut taken, found)?;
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
                self.domain.names().conductor(self.description.tags[place as usize]),
                self.whole.edge_name(edge)
            );
        }
        Ok(taken)
    }

    /// The sections of some cells and faces. A section counts for the first `owner` of its faces, and is dropped if it
    /// has none.
    fn through(
        &self,
        [cells, faces]: [&[u32]; 2],
        owner: impl Fn(u32) -> u32,
        small: bool,
        places: &mut Places,
        run: &Run,
    ) -> Result<BodySections> {
        run.poll()?;
        let part = self.subdomain;
        let collared = self.collared(cells, faces, places)?;
        let body = &collared.body;
        let all = body.sections(&collared.walls, |edge| collared.open.has(edge), small, run)?;
        let conductors = first_owners(body, &all, owner)?;
        let by_key = |arcs: &Sparse| sparse::gather(arcs.iter().map(|&(arc, k)| (self.key(&collared, arc), k)));
        let shares = all.iter().map(|arcs| by_key(&body.share(arcs)?));
        let (rims, mut is_open) = self.rims(&memory::try_collect(shares)?)?;
        part.team().reduce(Reduction::Max, &mut is_open)?;

        let mut found = BodySections { sections: Vec::new(), rims: Vec::new(), gap: collared.gap };
        for (i, rim) in rims.into_iter().enumerate().filter(|&(i, _)| conductors[i] != NONE && is_open[i] == 0) {
            found.sections.try_push(Section { conductor: conductors[i], faces: by_key(&all[i])? })?;
            found.rims.try_push(rim)?;
        }
        Ok(found)
    }

    /// From this rank's shares of some sections, by key: its shares of their rims in the domain, and 1 for each rim
    /// that it finds to be no loop.
    pub(super) fn rims(&self, shares: &[Sparse]) -> Result<(Vec<Sparse>, Vec<i64>)> {
        let part = self.subdomain;
        let n_faces = self.whole.n_faces() as u32;
        let first_strip = |share: &Sparse| share.partition_point(|term| term.0 < n_faces);
        let whole_rims = memory::try_collect(shares.iter().map(|share| self.whole.rim(&share[..first_strip(share)])))?;
        let whole_rims = part.add_on_mesh(self.whole, whole_rims)?;
        let in_air =
            |edge| self.edge_in_air(edge).filter(|edge| !part.is_gamma_edge(edge.id())).map(|edge| edge.pair());
        let rims = memory::try_collect(whole_rims.iter().zip(shares).map(|(whole_rim, share)| {
            let mut rim = sparse::combine(whole_rim, in_air)?;
            rim.try_extend(share[first_strip(share)..].iter().map(|&(strip, k)| (strip - n_faces, k)))?;
            sparse::tidy(rim)
        }))?;
        let rims = part.edges.copies.owned(rims)?;

        // Where Γ covers a face of the conductor but none of the domain beside it, a rim ends in the open. In 2D, a
        // section may reach the mesh's boundary only where that stands in for Γ.
        let is_open = |(i, ends): (usize, &Sparse)| {
            let leaves_air =
                self.whole.is_flat() && whole_rims[i].iter().any(|term| self.edge_in_air(term.0).is_none());
            Ok(i64::from(!ends.is_empty() || leaves_air && part.complex().ends(&rims[i])?.is_empty()))
        };
        let is_open = memory::try_collect(part.ends(&rims)?.iter().enumerate().map(is_open))?;
        Ok((rims, is_open))
    }

    /// A number for an arc that is the same in every body: the index of its face, or for a strip the number of faces
    /// plus the index of its edge in the domain.
    pub(super) fn key(&self, collared: &Collared, arc: u32) -> u32 {
        match (arc as usize).checked_sub(collared.n_faces()) {
            Some(strip) => self.whole.n_faces() as u32 + collared.strips[strip].0,
            None => collared.body.faces[arc as usize],
        }
    }
}

/// For each section, the first `owner` of its faces on any rank, or `NONE`.
fn first_owners(body: &Body, sections: &[Sparse], owner: impl Fn(u32) -> u32) -> Result<Vec<u32>> {
    let own = |arc: u32| i64::from(owner(body.faces[arc as usize]));
    // A face between two ranks' cells gets the higher of the two cells' owners, as a face within one rank does. The
    // other rank's owner is the sum less this rank's.
    let sums = body.shared_faces.lists.count(body.team(), own)?;
    let later = |arc: u32| own(arc).max(sparse::at(&sums, arc) - own(arc));
    let first = |section: &Sparse| section.iter().map(|term| later(term.0)).min().unwrap_or(NONE.into());
    let mut negated = memory::collect(sections.iter().map(|section| -first(section)))?;
    body.team().reduce(Reduction::Max, &mut negated)?;
    memory::collect(negated.into_iter().map(|first| -first as u32))
}

/// For each of `n` cells or faces, the first conductor that it is a member of, or `NONE`.
pub(super) fn owners(members: &Rows<u32>, n: usize) -> Result<Vec<u32>> {
    let mut owners = memory::filled(n, NONE)?;
    for (place, members) in (0..).zip(members.iter()) {
        members.iter().for_each(|&member| owners[member as usize] = owners[member as usize].min(place));
    }
    Ok(owners)
}
