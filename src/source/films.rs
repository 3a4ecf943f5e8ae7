//! Coils that are sheets. The field of each is a sum of thick cuts of the opened domain, and a gradient that gives the
//! jump across the sheet the least loss.

use super::coil::{Coil, CoilOptions, CoilReport};
use super::film_loss::FilmLoss;
use super::job::Current;
use super::materials::Materials;
use crate::algebra::chain::Chains;
use crate::algebra::sparse::{self, Sparse};
use crate::basis::{Bases, Basis, BasisOptions};
use crate::conductor::Description;
use crate::domain::Domain;
use crate::runtime::counted::Counted;
use crate::runtime::error::{Result, error, unsupported};
use crate::runtime::memory::{self, Grow, Map};
use crate::runtime::run::Run;
use crate::runtime::warning::{WarningKind, warn};

pub(crate) struct Films {
    basis: Basis,
    loss: FilmLoss,
    /// For one ampere-turn: the place of a coil, that of a thick cut, and its coefficient.
    terms: Vec<(usize, usize, f64)>,
}

impl Films {
    /// Completes the reports of the coils that are sheets. Nothing if there is none.
    pub fn new(
        bases: &Counted<Bases>,
        coils: &[Coil],
        options: &CoilOptions,
        currents: &mut [Current],
        run: &Run,
    ) -> Result<Option<Self>> {
        let places = memory::collect((0..coils.len()).filter(|&k| currents[k].is_sheet))?;
        if places.is_empty() {
            return Ok(None);
        }
        let domain = &*bases.subdomain.domain;
        let (mut tags, mut directions, mut ports) = (Vec::new(), Vec::new(), Vec::new());
        for &k in &places {
            tags.try_push(coils[k].tag)?;
            directions.try_push(coils[k].direction)?;
            ports
                .try_extend(currents[k].report.ports.iter().map(|&port| options.ports[port].conductor(coils[k].tag)))?;
        }
        let joined = memory::collect(options.joined.iter().copied().filter(|pair| tags.contains(&pair[1])))?;
        let mut conductivities = conductivities(domain, coils, &places, options)?;
        // The other sheets are named too, so that they carry no current.
        for (tag, face) in domain.sheets.tagged() {
            if !conductivities.contains_key(&face) {
                tags.try_push(tag)?;
                directions.try_push([0.0; 3])?;
                domain
                    .sheets
                    .with_tag(tag)
                    .try_for_each(|face| memory::entry(&mut conductivities, face, None).map(drop))?;
            }
        }
        let wishes = BasisOptions::new().conductors(&tags).joined(&joined).directions(&directions).ports(&ports);
        let given = options.loops.filter(|_| options.circulations.is_some());
        let basis = Basis::new(bases, &given.into_iter().fold(wishes, BasisOptions::loops), run);
        let basis =
            basis.map_err(|error| error.about("the coils that are sheets, with their ports counted in turn"))?;
        let least = conductivities.values().flatten().fold(f64::MAX, |least, &own| own.min(least));
        let xyz = domain.mesh.needed_coordinates("a coil")?;
        let loss = FilmLoss::new(domain, xyz, |face| conductivities.get(&face).copied().flatten().unwrap_or(least))?;

        let n_given = given.map_or(0, Chains::len);
        let mut this = Self { basis, loss, terms: Vec::new() };
        for (conductor, &k) in places.iter().enumerate() {
            let found = this.add_coil([k, conductor], options, &mut currents[k].report, run);
            found.map_err(|error| error.about(domain.names().conductor(coils[k].tag)))?;
        }
        let n_free = this.basis.labels().iter().filter(|label| label.is_none()).count() - n_given;
        if n_free > 0 {
            warn(WarningKind::Circulation, || {
                format!(
                    "the field of a coil that is a sheet has an arbitrary circulation round {n_free} of the domain's \
                     loops, which go round no sheet with a tag; as a part of H it needs loops with their circulations"
                )
            })?;
        }
        Ok(Some(this))
    }

    /// The coil `k` is a `conductor` of the basis. Its first loops go round its ports, and the others are left free.
    fn add_coil(
        &mut self,
        [k, conductor]: [usize; 2],
        options: &CoilOptions,
        report: &mut CoilReport,
        run: &Run,
    ) -> Result<()> {
        let cuts = self.basis.inner_thick_cuts(run)?;
        let own = memory::collect((0..cuts.len()).filter(|&i| self.basis.labels()[i] == Some(conductor)))?;
        let mut amperes = memory::collect(report.ports.iter().map(|&port| options.ports[port].current))?;
        match own.len() {
            0 => {
                return Err(error!(
                    Argument,
                    "no current can flow in it: it has no loop, and no two ends on the boundary"
                ));
            }
            1 if amperes.is_empty() => amperes.try_push(1.0)?,
            n if amperes.is_empty() => {
                let advice = "give a port for each current that is known, as a point on the sheet and a direction";
                return Err(error!(Argument, "it can carry {n} independent currents; {advice}"));
            }
            _ => {}
        }
        let (fixed, free) = own.split_at(amperes.len());
        let free_cuts: Vec<&Sparse> = memory::collect(free.iter().map(|&i| &cuts[i]))?;
        let mut units = Vec::new();
        for (&i, &current) in fixed.iter().zip(&amperes) {
            let mut values = self.loss.restricted(|edge| sparse::at(&cuts[i], edge) as f64)?;
            let multiples = self.loss.settle(&mut values, &free_cuts, run)?.multiples;
            self.terms.try_push((k, i, current))?;
            self.terms.try_extend(free.iter().zip(multiples).map(|(&i, x)| (k, i, x * current)))?;
            units.try_push(values)?;
        }
        for pair in 0..units.len() * units.len() {
            let [i, j] = [pair / units.len(), pair % units.len()];
            let resistance = self.loss.product(&units[i], &units[j]);
            report.resistance += amperes[i] * resistance * amperes[j];
            report.port_resistances.get_mut(pair).into_iter().for_each(|entry| *entry = resistance);
        }
        if report.ports.is_empty() {
            report.direction = self.basis.directions()[conductor];
        }
        Ok(())
    }

    /// Adds the sheets' currents to one field for each coil or one for all, and removes all other jumps from them.
    pub fn add_to(&self, coils: &[Coil], circulation: &mut [f64], run: &Run) -> Result<()> {
        let complex = self.basis.domain().complex();
        let ids = &complex.edge_ids;
        let cuts = self.basis.inner_thick_cuts(run)?;
        let loops = self.basis.inner_loops(run)?;
        let at = |field: &[f64], edge: u32| ids.outer(edge).apply(field[ids.outer(edge).index()]);
        let is_sum = circulation.len() == ids.count;
        for (k, field) in circulation.chunks_mut(ids.count).enumerate() {
            let add = |field: &mut [f64], edge: u32, x: f64| {
                ids.outers(edge).for_each(|own| field[own.index()] += own.apply(x))
            };
            // The other coils' field may have any circulation round a sheet.
            for i in (0..cuts.len()).filter(|&i| self.basis.labels()[i].is_some()) {
                let stray: f64 = loops[i].iter().map(|&(edge, times)| times as f64 * at(field, edge)).sum();
                cuts[i].iter().for_each(|&(edge, times)| add(field, edge, -stray * times as f64));
            }
            for &(coil, i, x) in self.terms.iter().filter(|term| is_sum || term.0 == k) {
                cuts[i].iter().for_each(|&(edge, times)| add(field, edge, coils[coil].ampere_turns * x * times as f64));
            }
            let mut values = self.loss.restricted(|edge| at(field, edge))?;
            let mut levels = memory::zeros::<f64>(complex.n_vertices())?;
            self.loss
                .settle(&mut values, &[], run)?
                .levels
                .into_iter()
                .for_each(|(v, level)| levels[v as usize] = level);
            for (edge, &[tail, head]) in (0..).zip(&complex.edges) {
                add(field, edge, levels[head as usize] - levels[tail as usize]);
            }
        }
        Ok(())
    }
}

/// The conductivity of each face of the coils at some `places`.
fn conductivities(
    domain: &Domain,
    coils: &[Coil],
    places: &[usize],
    options: &CoilOptions,
) -> Result<Map<u32, Option<f64>>> {
    let tags = memory::collect(coils.iter().map(|coil| coil.tag))?;
    let description = Description { tags: &tags, joined: options.joined, directions: &[], ports: &[] };
    let materials = Materials::new(domain.names(), &description, options.conductivities)?;
    let all_tags = description.all_tags()?;
    let mut found = Map::default();
    for &k in places {
        for (tag, face) in
            all_tags.row(k as u32).iter().flat_map(|&tag| domain.sheets.with_tag(tag).map(move |face| (tag, face)))
        {
            let given = domain.given_mesh().complex();
            if given.is_boundary(face) || coils[k].closed {
                let coil = domain.names().conductor(tags[k]);
                let flaw = if coils[k].closed {
                    "is said to be closed".into()
                } else {
                    format!("has {} on the boundary", given.face_name(face))
                };
                return Err(unsupported!(
                    NotBuilt,
                    "{coil} is a sheet, and {flaw}; only its inner faces and its ends count"
                ));
            }
            memory::entry(&mut found, face, Some(materials.of(tag)))?;
        }
    }
    Ok(found)
}
