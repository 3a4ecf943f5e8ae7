//! A tree's services for fields of real numbers. Several fields lie one after the other.

use crate::arrays::{Array, Csr, Directions, chains, directions, of_edges};
use crate::basis::Basis;
use crate::call::{call, choose, raise};
use crate::tree::Tree;
use hss::{Cell, Coil, CoilOptions, Density, DensityOptions, Edge, Face, Fit, Port, PotentialOptions, RepairOptions};
use pyo3::prelude::*;

/// Cells, and the tags of further ones.
type ChosenCells = (Array<u32>, Array<i32>);

/// Circulations, and the loops that they go round.
type GivenCirculations = (Option<Array<f64>>, Option<Csr>);

/// Circulations, fluxes, and what else the call reports.
type SourceArrays<T> = (Array<f64>, Array<f64>, T);

/// A point, a direction, the tag of the conductor if that is known, and the current.
pub type GivenPort = ([f64; 3], [f64; 3], Option<i32>, f64);

/// Pairs of joined tags, ports, and the conductivity of some tags.
type CoilParts = (Array<i32>, Vec<GivenPort>, Vec<(i32, f64)>);

pub fn ports(given: &[GivenPort]) -> crate::call::Result<Vec<Port>> {
    let port = |&(point, direction, tag, current): &GivenPort| {
        Ok(tag.into_iter().fold(Port::new(point, direction).current(current), Port::conductor))
    };
    crate::arrays::collect(given.iter().map(port))
}

/// Also gives each coil's resistance matrix, which without ports has one entry.
#[pyfunction]
pub fn source_from_coils(
    py: Python<'_>,
    tree: &Tree,
    coils: Vec<(i32, f64, bool, bool, [f64; 3])>,
    parts: CoilParts,
    terminals: (Array<u32>, Array<i32>),
    fields: usize,
    wanted: GivenCirculations,
) -> PyResult<SourceArrays<(Directions, Vec<Vec<f64>>)>> {
    let coil =
        |(tag, current, massive, closed, way)| Coil::new(tag, current).massive(massive).closed(closed).direction(way);
    let coils: Vec<_> = coils.into_iter().map(coil).collect();
    let mesh = tree.0.mesh();
    call(py, || {
        let faces = terminals.0.map(Face)?;
        let options = CoilOptions::new().terminal_faces(&faces).terminal_groups(&terminals.1);
        let ports = ports(&parts.1)?;
        let options = options.joined(parts.0.rows()).ports(&ports).conductivities(&parts.2);
        let loops = wanted.1.as_ref().map(|loops| chains(loops, Edge)).transpose()?;
        let options = loops.iter().fold(options, CoilOptions::loops);
        let options = wanted.0.iter().fold(options, |options, wanted| options.circulations(wanted));
        let mut t = Array::zeros(fields * mesh.edge_count())?;
        let mut flux = Array::zeros(fields * mesh.face_count())?;
        let found = tree.0.source_with_resistances(&coils, &options, &mut t.0, Some(&mut flux.0))?;
        let directions = directions(&Vec::from_iter(found.iter().map(|coil| coil.direction)));
        let matrix =
            |coil: hss::CoilReport| if coil.ports.is_empty() { vec![coil.resistance] } else { coil.port_resistances };
        Ok((t, flux, (directions, found.into_iter().map(matrix).collect())))
    })
}

/// The density is `per_cell`, or else the `function`.
#[pyfunction]
pub fn source_from_density(
    py: Python<'_>,
    tree: &Tree,
    per_cell: Option<Array<f64>>,
    function: Py<PyAny>,
    within: ChosenCells,
    largest_change: f64,
    wanted: GivenCirculations,
) -> PyResult<SourceArrays<f64>> {
    let at = |cell: Cell, [x, y, z]: [f64; 3]| {
        let value = Python::attach(|py| function.call1(py, (cell.0, (x, y, z)))?.extract(py));
        // The library stops at a density that is not finite.
        value.map_err(raise).unwrap_or([f64::NAN; 3])
    };
    call(py, || {
        let cells = within.0.map(Cell)?;
        let mesh = tree.0.mesh();
        let options = DensityOptions::new().cells(&cells).regions(&within.1).largest_change(largest_change);
        let loops = wanted.1.as_ref().map(|loops| chains(loops, Edge)).transpose()?;
        let options = loops.iter().fold(options, DensityOptions::loops);
        let options = wanted.0.iter().fold(options, |options, wanted| options.circulations(wanted));
        let density = per_cell.as_ref().map_or(Density::Function(&at), |all| Density::PerCell(all.rows()));
        let mut t = Array::zeros(mesh.edge_count())?;
        let mut flux = Array::zeros(mesh.face_count())?;
        let change = tree.0.source_from_density(density, &options, &mut t.0, Some(&mut flux.0))?;
        Ok((t, flux, change))
    })
}

#[pyfunction]
pub fn free_fields(py: Python<'_>, tree: &Tree, flux: Array<f64>, loops: Option<Csr>) -> PyResult<Csr> {
    call(py, || {
        let loops = loops.as_ref().map(|loops| chains(loops, Edge)).transpose()?;
        of_edges(tree.0.free_fields(&flux, &loops.iter().fold(PotentialOptions::new(), PotentialOptions::loops)))
    })
}

#[pyfunction]
pub fn nodal_potential(py: Python<'_>, tree: &Tree, flux: Array<f64>, tolerance: f64) -> PyResult<Array<f64>> {
    call(py, || {
        let mut values = Array::zeros(tree.0.mesh().vertex_count())?;
        tree.0.nodal_potential(&flux, Some(tolerance), &mut values.0)?;
        Ok(values)
    })
}

/// With a `wall`, which is a basis and the fluxes through its cuts, only the boundary's fluxes are read.
#[pyfunction]
pub fn vector_potential(
    py: Python<'_>,
    tree: &Tree,
    flux: Array<f64>,
    tolerance: f64,
    wanted: GivenCirculations,
    wall: Option<(Py<Basis>, Array<f64>)>,
) -> PyResult<Array<f64>> {
    call(py, || {
        let mesh = tree.0.mesh();
        let loops = wanted.1.as_ref().map(|loops| chains(loops, Edge)).transpose()?;
        let options = loops.iter().fold(PotentialOptions::new().tolerance(tolerance), PotentialOptions::loops);
        let options = wanted.0.iter().fold(options, |options, wanted| options.circulations(wanted));
        let mut potential = Array::zeros(flux.len() / mesh.face_count().max(1) * mesh.edge_count())?;
        match &wall {
            Some((basis, cuts)) => {
                tree.0.potential_from_wall(&basis.get().0, &flux, cuts, &options, &mut potential.0)?
            }
            None => tree.0.vector_potential(&flux, &options, &mut potential.0)?,
        }
        Ok(potential)
    })
}

/// The repaired fluxes, and the change of each field.
#[pyfunction]
pub fn repair_flux(
    py: Python<'_>,
    tree: &Tree,
    mut flux: Array<f64>,
    within: ChosenCells,
    fit: &str,
) -> PyResult<[Array<f64>; 2]> {
    call(py, || {
        let cells = within.0.map(Cell)?;
        let fit = choose("fit", fit, &[("flux", Fit::Flux), ("density", Fit::Density)])?;
        let changes =
            tree.0.repair_flux(&mut flux.0, &RepairOptions::new().cells(&cells).regions(&within.1).fit(fit))?;
        Ok([flux, Array(changes)])
    })
}
