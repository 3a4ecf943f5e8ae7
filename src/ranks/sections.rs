//! The cross-sections of conductors that are spread over ranks, and the loops that bound them.

use super::conductors::Conductors;
use super::part::{Part, outer};
use super::team::Reduction;
use crate::algebra::chain::NONE;
use crate::algebra::sparse::{self, Sparse};
use crate::runtime::culprit::gamma;
use crate::runtime::error::{Result, error};
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::Run;

pub(super) struct Section {
    /// The place of the conductor whose current it counts.
    pub conductor: u32,
    /// In the caller's numbering.
    pub faces: Sparse,
}

impl Conductors<'_> {
    /// As on one rank: offers the shares of the rims of sections to `take`, which gives 1 for each that it takes, until
    /// it has taken `wanted`. First come the sections of each conductor alone, and then those through several.
    pub fn sections(
        &self,
        wanted: usize,
        mut take: impl FnMut(&[Sparse]) -> Result<Vec<i64>>,
        run: &Run,
    ) -> Result<Vec<Section>> {
        let (mut taken, mut gaps) = (Vec::new(), Vec::new());
        for place in (0..self.tags.len() as u32).map(Some).chain([None]).filter(|_| wanted > 0 && !self.tags.is_empty())
        {
            let chosen = match place {
                Some(place) => self.cells_of(place)?,
                None if taken.len() < wanted => self.groups()?,
                None => break,
            };
            let (body, gap) = self.body(&chosen, run)?;
            let sections = body.sections(place.is_none(), run)?;
            let body = body.0;
            let owners = match place {
                Some(place) => memory::filled(sections.len(), place)?,
                None => self.first_cut(&body, &sections)?,
            };
            let (mut rims, mut found) = (Vec::new(), Vec::new());
            for ((rim, faces), conductor) in
                self.rims(&body, &sections)?.into_iter().zip(body.outer_faces(&sections)?).zip(owners)
            {
                if let Some(rim) = rim.filter(|_| conductor != NONE) {
                    rims.try_push(rim)?;
                    found.try_push(Section { conductor, faces })?;
                }
            }
            gaps.try_extend(place.filter(|_| found.is_empty()).zip(gap))?;
            taken.try_extend(
                found.into_iter().zip(take(&rims)?).filter(|section| section.1 == 1).map(|section| section.0),
            )?;
        }
        let unlabelled = |gap: &&(u32, u32)| {
            taken.len() < wanted && taken.iter().all(|section: &Section| section.conductor != gap.0)
        };
        if let Some(&(place, edge)) = gaps.iter().find(unlabelled) {
            let whole = self.tree.mesh().complex();
            return Err(error!(
                Argument,
                "{} stops at {}, at {}, so its terminals cannot be told from its faces on a plane of symmetry and no \
                 loop can be given to it; add its faces on that plane to {0}",
                gamma(),
                self.tree.mesh().names().conductor(self.tags[place as usize]),
                whole.edge_name(whole.edge_ids.inner(edge).map_or(0, |edge| edge.id()))
            ));
        }
        Ok(taken)
    }

    /// The shares in the domain of the sections' rims. A rim that ends in the open is left out.
    fn rims(&self, body: &Part, sections: &[Sparse]) -> Result<Vec<Option<Sparse>>> {
        let (air, copied) = (&self.tree.0.part, body.copied_faces()?);
        let rim = |section: &Sparse| {
            body.complex().rim(&memory::collect(section.iter().copied().filter(|term| !copied.has(term.0)))?)
        };
        let rims = outer(&body.complex().edge_ids, &memory::try_collect(sections.iter().map(rim))?)?;
        let shares = air.shares(&air.mesh.data.sharing.edges.add(air.team(), &rims)?)?;
        let mut is_open = memory::collect(air.ends(&shares)?.iter().map(|ends| i64::from(!ends.is_empty())))?;
        air.team().reduce(Reduction::Max, &mut is_open)?;
        memory::collect(shares.into_iter().zip(is_open).map(|(share, is_open)| (is_open == 0).then_some(share)))
    }

    /// For each section, the first conductor that it cuts through, or `NONE`.
    fn first_cut(&self, body: &Part, sections: &[Sparse]) -> Result<Vec<u32>> {
        let (complex, whole) = (body.complex(), self.tree.mesh().complex());
        let own = |face: u32| {
            let cells = whole
                .face_ids
                .inner(complex.face_ids.outer(face).id())
                .map_or([NONE; 2], |f| whole.face_cells[f.index()]);
            let is_own = |&cell: &u32| cell != NONE && !body.mesh.data.ghosts.has(whole.cell_ids[cell as usize]);
            cells.into_iter().filter(is_own).map(|cell| self.owners[cell as usize]).max().unwrap_or(NONE)
        };
        let sums = body.faces.count(body.team(), |face| own(face).into())?;
        let owner = |face: u32| own(face).max((sparse::at(&sums, face) - i64::from(own(face))).max(0) as u32);
        let first = |section: &Sparse| section.iter().map(|term| owner(term.0)).min().unwrap_or(NONE);
        let mut firsts = memory::collect(sections.iter().map(|section| -i64::from(first(section))))?;
        body.team().reduce(Reduction::Max, &mut firsts)?;
        memory::collect(firsts.into_iter().map(|first| -first as u32))
    }
}
