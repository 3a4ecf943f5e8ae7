//! From the description of coils to a job for each.

use super::circuit::Circuits;
use super::coil::{Coil, CoilOptions, CoilReport};
use super::job::{Current, Job};
use super::materials::Materials;
use crate::algebra::chain::NONE;
use crate::algebra::rows::Rows;
use crate::conductor::{Description, Members, Places, spots_of};
use crate::ranks::Subdomain;
use crate::runtime::culprit;
use crate::runtime::error::{Result, fail, unsupported};
use crate::runtime::memory;
use crate::runtime::run::{Run, Stage};

pub(crate) fn currents(part: &Subdomain, coils: &[Coil], options: &CoilOptions, run: &Run) -> Result<Vec<Current>> {
    let domain = &part.domain;
    let complex = domain.complex();
    let xyz = domain.mesh.needed_coordinates("a coil")?;
    if let Some(coil) = coils.iter().find(|coil| !coil.ampere_turns.is_finite()) {
        fail!(Argument, "{} has {} ampere-turns", domain.names().conductor(coil.tag), coil.ampere_turns);
    }
    let tags = memory::collect(coils.iter().map(|coil| coil.tag))?;
    let directions = memory::collect(coils.iter().map(|coil| coil.direction))?;
    let ports = options.ports;
    let description = Description { tags: &tags, joined: options.joined, directions: &directions, ports };
    description.check(&domain.mesh)?;
    let mut members = description.members(part, true)?;
    move_into_domain(part, &tags, &mut members.cells)?;
    let Members { cells, cell_tags, twofold, other_tags } = &members;
    check_cells(part, &tags, cells)?;
    let materials = Materials::new(domain.names(), &description, options.conductivities)?;

    let is_flat = domain.mesh.dimension() == 2;
    if is_flat && !(options.terminal_faces.is_empty() && options.terminal_groups.is_empty()) {
        fail!(Argument, "in 2D a current runs across the mesh, and has no terminals");
    }
    let of_sheets = || {
        let in_domain = |face: u32| complex.face_ids.inner(domain.mesh.complex().face_ids.outer(face).id());
        let faces = move |&(place, tag): &(u32, i32)| {
            domain.sheets.with_tag(tag).filter_map(in_domain).map(move |face| (place, face.id()))
        };
        other_tags.iter().flat_map(faces)
    };
    let sheets = &Rows::group(coils.len(), of_sheets)?;
    let spots =
        description.spots(part.team(), complex, if is_flat { [sheets, cells] } else { [cells, sheets] }, xyz)?;
    description.check_ports_at_sides(&domain.mesh, twofold, |place| !spots_of(&spots, place).is_empty())?;
    let circuits = Circuits::new(part, &cells.items, options.terminal_faces, options.terminal_groups)?;
    let one = |places: &mut Places, (k, coil): (usize, &Coil)| {
        run.report(Stage::Source, k as f64 / coils.len() as f64)?;
        let own_tags = &cell_tags[cells.start(k)..];
        let cells = cells.row(k as u32);
        let conductivity = &|cell: u32| match options.conductivities {
            [] => 1.0,
            _ => materials.of(own_tags[cells.partition_point(|&other| other < cell)]),
        };
        let spots = spots_of(&spots, k as u32);
        let is_sheet = !sheets.row(k as u32).is_empty();
        let current = Current { flux: Vec::new(), report: CoilReport::new(spots)?, is_sheet };
        if is_sheet {
            let mixed = || unsupported!(NotBuilt, "it has both cells and sheets; mesh the sheets as thin volumes");
            return if cells.is_empty() { Ok(current) } else { Err(mixed().about(domain.names().conductor(coil.tag))) };
        }
        let best = materials.best[k];
        let is_twofold = twofold.binary_search(&(k as u32)).is_ok();
        let mut job = Job { part, xyz, coil, cells, ports, spots, conductivity, best, is_twofold, current };
        let done = if is_flat { job.across(places) } else { job.along(&circuits, places, run) };
        done.map(|()| job.current).map_err(|error| error.about(domain.names().conductor(coil.tag)))
    };
    let threads = part.threads(1 + cells.items.len() / 2048);
    let found = run.map_with(threads, coils.iter().enumerate(), |_| Places::new(complex), one)?;
    run.report(Stage::Source, 1.0)?;
    Ok(found.0)
}

/// Fails unless the `cells` of the coils have true shapes, and are joined to those round them.
fn check_cells(part: &Subdomain, tags: &[i32], cells: &Rows<u32>) -> Result<()> {
    let domain = &part.domain;
    let complex = domain.complex();
    let outer =
        |&cell: &u32| complex.cell_ids.get(cell as usize).copied().unwrap_or_else(|| complex.face_ids.outer(cell).id());
    for (&tag, cells) in tags.iter().zip(cells.iter()) {
        let shapes = domain.mesh.check_shapes(cells.iter().map(outer));
        shapes.map_err(|error| error.about(domain.names().conductor(tag)))?;
    }
    part.check_joined(cells.items.iter().map(outer), |cell| {
        let owner = cells.iter().position(|own| own.iter().map(outer).any(|own| own == cell));
        domain.names().conductor(tags[owner.unwrap_or_default()])
    })
}

/// Turns the mesh's inner `cells` of each coil into the domain's, which have the same order.
fn move_into_domain(part: &Subdomain, tags: &[i32], cells: &mut Rows<u32>) -> Result<()> {
    let domain = &part.domain;
    if std::ptr::eq(domain.mesh.complex(), domain.complex()) {
        return Ok(());
    }
    let ids = memory::collect(domain.mesh.outer_cells())?;
    let mut inner = memory::filled(domain.mesh.cell_count(), NONE)?;
    (0..).zip(domain.cell_ids()).for_each(|(cell, outer)| inner[outer as usize] = cell);
    let in_domain = |cell: u32| inner[ids[cell as usize] as usize];
    for (&tag, cells) in tags.iter().zip(cells.iter()) {
        if let Some(&cell) = cells.iter().find(|&&cell| in_domain(cell) == NONE) {
            let coil = domain.names().conductor(tag);
            let cell = domain.names().cell(ids[cell as usize]);
            let regions = culprit::regions();
            fail!(Argument, "{coil} has {cell} outside {regions}, which must hold the coils as well as the air");
        }
    }
    cells.items.iter_mut().for_each(|cell| *cell = in_domain(*cell));
    Ok(())
}
