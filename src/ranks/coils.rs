//! The source fields of coils that are spread over ranks. The serial iterations run on all ranks together.

use super::body::Body;
use super::fields::Circulations;
use super::shared::Shared;
use super::team::{common, unsupported};
use super::tree::{DistributedTree, named_anywhere};
use crate::algebra::chain::{NONE, Signed};
use crate::algebra::sets::Marks;
use crate::conductor::{self, Direction};
use crate::potential::DEFAULT_TOLERANCE;
use crate::runtime::culprit::regions;
use crate::runtime::error::{Error, ErrorKind, Result, error, fail};
use crate::runtime::memory;
use crate::runtime::run::{Run, Stage};
use crate::source::{self, Coil, CoilOptions};

impl DistributedTree {
    /// As [`Tree::source_from_coils`](crate::Tree::source_from_coils). All ranks give the same coils. A face is a
    /// terminal if any rank lists it.
    pub fn source_from_coils(
        &self,
        coils: &[Coil],
        options: &CoilOptions,
        circulation: &mut [f64],
        mut flux: Option<&mut [f64]>,
    ) -> Result<Vec<Direction>> {
        self.team().together(|| {
            let (n_edges, n_faces) = (self.mesh().edge_count(), self.mesh().face_count());
            let facts = |coil: &Coil| {
                (coil.tag, coil.ampere_turns.to_bits(), coil.massive, coil.closed, coil.direction.map(f64::to_bits))
            };
            self.team().same("coils", memory::collect(coils.iter().map(facts))?)?;
            source::check_coils(self.mesh(), coils)?;
            let n_fields = self.count_fields(circulation.len(), n_edges, "circulations")?;
            if n_fields != 1 && n_fields != coils.len()
                || flux.as_ref().is_some_and(|flux| flux.len() != n_fields * n_faces)
            {
                fail!(
                    Argument,
                    "there must be room for 1 or {} fields, of circulations and of fluxes alike",
                    coils.len()
                );
            }
            let (run, tags) =
                (self.run(options.threads, options.progress), memory::collect(coils.iter().map(|coil| coil.tag))?);
            let (owners, mut directions) = (self.0.part.mesh.tagged(&tags)?, memory::with_capacity(coils.len())?);
            let terminals = self.terminals(&owners, &tags, options)?;
            let (mut sum, mut spare) = (memory::zeros::<f64>(n_faces)?, memory::zeros::<f64>(n_faces)?);
            let last_step = options.last_step();
            let circulations = Circulations::new(self, n_fields, &last_step)?;
            for field in 0..n_fields {
                sum.fill(0.0);
                for coil in if n_fields == 1 { coils } else { &coils[field..=field] } {
                    run.report(Stage::Source, directions.len() as f64 / coils.len() as f64)?;
                    let chosen = memory::collect(owners.iter().map(|&k| k != NONE && tags[k as usize] == coil.tag))?;
                    directions.push(self.add_current(coil, &chosen, &terminals, &mut sum, &run)?);
                }
                let out = &mut circulation[field * n_edges..][..n_edges];
                let flux = flux.as_deref_mut().map_or(&mut spare[..], |flux| &mut flux[field * n_faces..][..n_faces]);
                self.export(&self.inner_flux(&sum)?, 2, flux)?;
                let found =
                    self.potential(field, flux, DEFAULT_TOLERANCE, out, &run).map_err(|error| match error.kind() {
                        ErrorKind::NotSolenoidal => {
                            error.and("a coil's terminals must lie on one component of the boundary")
                        }
                        _ => error,
                    });
                let mut found = found?;
                circulations.impose(field, &mut found)?;
                self.export(&found, 1, out)?;
            }
            circulations.warn_of_others()?;
            run.report(Stage::Source, 1.0)?;
            source::warn_of_coil_signs(self.mesh(), coils, &directions)?;
            Ok(directions)
        })
    }

    /// The named terminals that lie on this rank's cells of coils, by the caller's index.
    fn terminals(&self, owners: &[u32], tags: &[i32], options: &CoilOptions) -> Result<Marks> {
        let (part, whole) = (&self.0.part, self.mesh().complex());
        if !options.terminal_groups.is_empty() {
            return Err(unsupported("a physical surface"));
        }
        let inside = Marks::new(whole.n_cells(), part.complex().cell_ids.iter().copied())?;
        if let Some((&cell, &k)) =
            whole.cell_ids.iter().zip(owners).find(|cell| *cell.1 != NONE && !inside.has(*cell.0))
        {
            let (coil, cell) = (self.mesh().names().conductor(tags[k as usize]), whole.names.cell(cell));
            fail!(Argument, "{coil} has {cell} outside {}, which must hold the coils as well as the air", regions());
        }
        let mut named =
            named_anywhere(&part.mesh, options.terminal_faces).map_err(|error| error.about("the terminals"))?;
        let on_coil = |face: Signed| {
            whole.face_cells[face.index()].iter().any(|&cell| cell != NONE && owners[cell as usize] != NONE)
        };
        named.retain(|face| whole.face_ids.inner(face.0).is_some_and(on_coil));
        if self.team().max([options.terminal_faces.len(), named.len()].map(|n| (n > 0).into()))? == [1, 0] {
            return Err(common(error!(Argument, "the terminals: none of the faces lies on a coil")));
        }
        let mut inner = named.iter().filter_map(|face| part.complex().face_ids.inner(face.0));
        if let Some(face) = inner.find(|face| !part.is_wall(face.id())) {
            let face = part.complex().face_name(face.id());
            fail!(
                Argument,
                "the terminals: {face} lies inside the domain or on gamma, where no current that has a source field \
                 can end"
            );
        }
        Marks::new(whole.n_faces(), named.iter().map(|face| face.0))
    }

    /// Adds a coil's current to the fluxes through the caller's faces of the chosen cells.
    fn add_current(
        &self,
        coil: &Coil,
        chosen: &[bool],
        terminals: &Marks,
        sum: &mut [f64],
        run: &Run,
    ) -> Result<Direction> {
        let (team, air, whole) = (self.team(), &self.0.part, self.mesh().complex());
        let on_coil =
            |face: Signed| whole.face_cells[face.index()].iter().any(|&cell| cell != NONE && chosen[cell as usize]);
        let named = team.any(terminals.iter().any(|face| whole.face_ids.inner(face).is_some_and(on_coil)))?;
        let refuse = |error: Error| Err(common(error.about(self.mesh().names().conductor(coil.tag))));
        if named && coil.closed {
            return refuse(error!(Argument, "it is said to be closed, but has faces among the terminals"));
        }
        let ends_mesh = |face: u32| {
            !coil.closed
                && air.mesh.is_boundary(face)
                && air.complex().face_ids.inner(face).is_some_and(|face| air.is_wall(face.id()))
        };
        let mut body =
            Body::new(&air.mesh, chosen, |face| if named { terminals.has(face) } else { ends_mesh(face) }, run)?;
        let (mut has_terminals, mut sections) = (team.any(body.0.domain().is_relative())?, body.sections(false, run)?);
        // A ring may lie on the boundary, or be all that the mesh has.
        if has_terminals && !named && sections.is_empty() {
            body = Body::new(&air.mesh, chosen, |_| false, run)?;
            (has_terminals, sections) = (false, body.sections(false, run)?);
        }
        let (complex, xyz) = (body.0.complex(), self.mesh().needed_coordinates("a coil")?);
        let current = if let [section] = &sections[..] { body.current(section, |_| true, xyz, run)? } else { None };
        let Some(mut flux) = current else {
            return refuse(source::no_single_current(
                if sections.len() == 1 { 0 } else { sections.len() },
                named,
                has_terminals,
                team.any(self.0.gamma.iter().any(|face| whole.face_ids.inner(face.0).is_some_and(on_coil)))?,
            ));
        };

        let walls = Marks::new(
            complex.n_faces(),
            complex.boundary_faces().map(Signed::id).filter(|&face| body.0.is_wall(face)),
        )?;
        let (own, edges) = (conductor::Body::whole(complex)?, Shared::new(team, &body.0.edges, complex.n_edges())?);
        let winding = source::Winding { complex, xyz, body: &own, walls: &walls, place: &|face| face, edges: &edges };
        let (direction, turned) = winding.shape(coil, &mut flux, None, |face| body.is_terminal(face), run)?;
        for (x, face) in flux.iter().zip((0..).map(|face| complex.face_ids.outer(face).flipped(turned))) {
            sum[face.index()] += face.apply(x * coil.ampere_turns);
        }
        Ok(direction)
    }
}
