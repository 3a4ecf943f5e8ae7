//! The source field of a current density on several ranks. Each samples its own cells, and all repair together.

use super::fields::Circulations;
use super::pieces::{Labels, Pieces};
use super::shared::Shared;
use super::tree::DistributedTree;
use crate::algebra::chain::NONE;
use crate::algebra::sets::Marks;
use crate::algebra::sparse::{self, Sparse};
use crate::algebra::spread::Spread;
use crate::network;
use crate::potential::{DEFAULT_TOLERANCE, largest};
use crate::runtime::culprit::regions;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::Run;
use crate::source::{Density, DensityOptions, Sample, judge_change};

/// What a repair leaves of a field is only rounding if it is less than this share.
const NOISE: f64 = 1e-13;

impl DistributedTree {
    /// As [`Tree::source_from_density`](crate::Tree::source_from_density). The density is read in each rank's own
    /// cells. All ranks give the same regions, and a cell is chosen if any rank lists it.
    pub fn source_from_density(
        &self,
        density: Density,
        options: &DensityOptions,
        circulation: &mut [f64],
        flux: Option<&mut [f64]>,
    ) -> Result<f64> {
        self.team().together(|| {
            let (part, team, most) = (&self.0.part, self.team(), options.checked_largest_change()?);
            team.same("regions and largest change", (options.regions, most.to_bits()))?;
            let (complex, n_edges, n_faces) = (part.complex(), self.mesh().edge_count(), self.mesh().face_count());
            let mut own = memory::zeros(if flux.is_none() { n_faces } else { 0 })?;
            let flux = flux.unwrap_or(&mut own);
            if (circulation.len(), flux.len()) != (n_edges, n_faces) {
                fail!(Argument, "there must be room for {n_edges} circulations and {n_faces} fluxes");
            }
            let (run, faces) =
                (self.run(options.threads, options.progress), Shared::new(team, &part.faces, complex.n_faces())?);
            let Sample { carries, flux: mut given } = Sample::new(part.domain(), density, self.chosen(options)?, &run)?;
            let carriers =
                |cells: &[u32; 2]| cells.iter().filter(|&&cell| cell != NONE && carries[cell as usize]).count();
            let mut sides = memory::collect(complex.face_cells.iter().map(|cells| carriers(cells) as f64))?;
            faces.add_shared(&mut sides, false)?;
            faces.add_shared(&mut given, true)?;
            part.faces.indices().for_each(|face| given[face as usize] /= sides[face as usize].max(1.0));

            let (xyz, all) = (self.mesh().needed_coordinates("a current density")?, 0..complex.n_faces() as u32);
            let mut areas = memory::collect(all.clone().map(|face| complex.area(face, xyz)))?;
            faces.follow(&mut areas)?;
            let mut units = [largest(&areas), largest(&given)];
            faces.max(&mut units)?;
            let units = units.map(sparse::power_of_two);
            areas.iter_mut().for_each(|area| *area = f64::max(*area / units[0], 1e-30));
            given.iter_mut().for_each(|flux| *flux /= units[1]);
            // A face whose rim lies on Γ is a closed surface by itself.
            let conducts = |face: u32| {
                let is_sealed = complex.face_edges.row(face).iter().all(|edge| part.gamma_edges.has(edge.id()));
                !is_sealed && (sides[face as usize] == 2.0 || part.is_wall(face) && given[face as usize] != 0.0)
            };
            let conductance = memory::collect(all.map(|face| if conducts(face) { areas[face as usize] } else { 0.0 }))?;
            let mut repaired = self.nearest(&given, &conductance, &faces, &run)?;

            let squares = |face: usize| [repaired[face] - given[face], given[face]].map(|x| x * x / areas[face]);
            let change = self.judge(&carries, squares, most)?;
            repaired.iter_mut().for_each(|flux| *flux *= units[1]);
            self.export(&repaired, 2, flux)?;
            let mut potential = self.potential(0, flux, DEFAULT_TOLERANCE, circulation, &run)?;
            let last_step = options.last_step();
            let circulations = Circulations::new(self, 1, &last_step)?;
            circulations.impose(0, &mut potential)?;
            circulations.warn_of_others()?;
            self.export(&potential, 1, circulation).map(|()| change)
        })
    }

    /// By inner cell, whether the density is read there.
    fn chosen(&self, options: &DensityOptions) -> Result<Vec<bool>> {
        let (part, names, n) = (&self.0.part, self.mesh().names(), self.mesh().cell_count());
        if !self.team().any(!options.cells.is_empty() || !options.regions.is_empty())? {
            return memory::filled(part.complex().n_cells(), true);
        }
        let listed = options.cells.iter().map(|cell| cell.0);
        if let Some(cell) = listed.clone().find(|&cell| cell as usize >= n) {
            return Err(names.out_of_range("cell", cell, n, listed));
        }
        let tagged = self.mesh().complex().cell_ids.iter().zip(part.mesh.tagged(options.regions)?);
        let own = Marks::new(n, listed.chain(tagged.filter(|cell| cell.1 != NONE).map(|cell| *cell.0)))?;
        let named = part.mesh.data.sharing.cells.anywhere(self.team(), n, |cell| own.has(cell))?;
        let inside = Marks::new(n, part.complex().cell_ids.iter().copied())?;
        if let Some(cell) = named.iter().find(|&cell| !inside.has(cell) && !part.mesh.data.ghosts.has(cell)) {
            fail!(Argument, "{} lies outside {}", names.cell(cell), regions());
        }
        memory::collect(part.complex().cell_ids.iter().map(|&cell| named.has(cell)))
    }

    /// The fluxes that differ from `given`, whose largest is about one, by the least Σ change² / conductance, and have
    /// no source in any cell or behind any wall.
    fn nearest(&self, given: &[f64], conductance: &[f64], faces: &Shared, run: &Run) -> Result<Vec<f64>> {
        let (part, complex) = (&self.0.part, self.0.part.complex());
        let outward = complex.boundary_faces().filter(|face| part.is_wall(face.id()));
        let (labels, walls) =
            part.patches(outward.clone().map(|face| face.id()), |edge| !part.gamma_edges.has(edge))?;
        let mut sections = memory::filled(walls.count, Sparse::new())?;
        for face in outward.filter(|face| conductance[face.index()] > 0.0) {
            let label =
                complex.face_edges.row(face.id()).iter().map(|edge| labels.of[edge.index()]).min().unwrap_or(NONE);
            sections[walls.whole[label as usize].index()].try_push(face.pair())?;
        }
        let mut flows =
            memory::collect(given.iter().zip(conductance).map(|(&flux, &g)| if g > 0.0 { flux } else { 0.0 }))?;
        // The error is small beside what went in. If little comes out, it must be made small beside that.
        let mut before = f64::INFINITY;
        loop {
            let mut now = [largest(&flows)];
            faces.max(&mut now)?;
            if now[0] <= NOISE {
                return memory::zeros(flows.len());
            } else if now[0] >= 1e-2 * before {
                return Ok(flows);
            }
            network::balance_with(complex.dual(), &sections, conductance, &mut flows, 0.0, faces, run)?;
            before = now[0];
        }
    }

    /// The relative change of the whole field. Fails if that of a conductor exceeds `most`. `squares` gives for a face
    /// the squares of the change and of the given flux, which count once for each carrying cell.
    fn judge(&self, carries: &[bool], squares: impl Fn(usize) -> [f64; 2], most: f64) -> Result<f64> {
        let (part, complex) = (&self.0.part, self.0.part.complex());
        let labels = Labels::of_cells(complex, |cell| carries[cell as usize])?;
        let pieces =
            Pieces::new(self.team(), &part.faces, labels.count, |face| labels.of[complex.cell_of(face) as usize])?;
        let cells = labels.of.iter().zip(complex.cell_faces.iter()).filter(|cell| *cell.0 != NONE);
        let faces = cells.flat_map(|(&label, faces)| faces.iter().map(move |face| (label as usize, face.index())));
        let (faces, mut norms) =
            (faces.map(|(label, face)| (pieces.whole[label].index(), face)), memory::zeros::<[f64; 2]>(pieces.count)?);
        faces.clone().for_each(|(piece, face)| norms[piece] = [0, 1].map(|k| norms[piece][k] + squares(face)[k]));
        self.team().sum_reals(norms.as_flattened_mut())?;
        let (change, spoilt) = judge_change(&norms, most);
        let Some((worst, refusal)) = spoilt else { return Ok(change) };

        let own = faces
            .filter(|face| face.0 == worst)
            .map(|(_, face)| (squares(face)[0], face))
            .max_by(|a, b| a.0.total_cmp(&b.0));
        let mut peak = [own.map_or(0.0, |own| own.0)];
        self.team().max_reals(&mut peak)?;
        if let Some((_, face)) = own.filter(|own| own.0 == peak[0]) {
            let face = complex.face_name(face as u32);
            fail!(
                NotSolenoidal,
                "{refusal}: it has sources or leaves its cells, most of all at {face}, or the mesh is too coarse for it"
            );
        }
        // The rank with the worst face has failed, and the next step hears of it.
        Ok(change)
    }
}
