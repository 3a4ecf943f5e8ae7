//! Source fields from coils, and edge fields in cells.

use super::basis::direction_code;
use super::chains::hss_batch;
use super::conductors::{read_joined, read_ports};
use super::handles::{on, on_together};
use super::mesh::hss_mesh;
use super::options::{first_wide_field, read_options};
use super::pointers::{self, area, count, counted, filled, input, optional, put_wanted};
use super::potential::read_circulations;
use super::progress::{common_options, hss_progress};
use super::status::hss_status;
use super::tree::hss_tree;
use crate::runtime::error::fail;
use crate::runtime::memory;
use crate::source::{Coil, CoilOptions};
use std::ffi::c_void;

/// Options of `hss_source_from_coils`.
#[repr(C)]
pub struct hss_coil_options {
    /// `sizeof(hss_coil_options)`.
    pub struct_size: i32,
    /// The most threads; zero takes the tree's count.
    pub threads: i32,
    /// NULL, or a flag for each coil. A massive coil has the current of least loss. The others are stranded: their
    /// density is as uniform as their section allows.
    pub massive: *const i32, // [n_coils] flag
    /// NULL, or a flag for each coil. A closed coil has no terminals, even where it reaches the mesh's boundary.
    pub closed: *const i32, // [n_coils] flag
    /// NULL, or three numbers for each coil. A positive current has its direction on the side of this vector. Zeros
    /// make the largest component positive.
    pub directions: *const f64, // [n_coils][3]
    /// The length of `terminal_faces`.
    pub n_terminal_faces: i64,
    /// Boundary faces through which current enters or leaves. A coil that has some of them has no other terminals.
    /// Those of the other coils are their faces on the mesh's boundary, outside Gamma.
    pub terminal_faces: *const i32,
    /// The length of `terminal_groups`.
    pub n_terminal_groups: i64,
    /// The tags of a file's physical surfaces with further such faces.
    pub terminal_groups: *const i32,
    /// NULL, or a callback.
    pub progress: hss_progress,
    /// Passed to the callback.
    pub progress_data: *mut c_void,
    /// NULL, or the sum of T wanted round each loop of the domain: `n_fields` arrays of one value per loop. That is all
    /// current through the loop, inside the domain and outside. By default no current flows outside.
    pub circulations: *const f64, // [n_fields][given_loops]
    /// The loops for `circulations`, as in `hss_potential_options`. Any others keep the default.
    pub loops: *const hss_batch,
    /// The number of pairs in `joined`.
    pub n_joined: i64,
    /// Pairs of a further tag and the tag of a coil. All tags that are joined so make one coil.
    pub joined: *const i32, // [n_joined][2]
    /// The number of `ports`.
    pub n_ports: i64,
    /// Six numbers for each port: a point in a conductor, and the direction in which its current passes there.
    /// What the ports of a coil leave free is settled by least loss.
    pub ports: *const f64, // [n_ports][6]
    /// NULL, or for each port the tag by which its conductor is listed; by default the first that holds the point.
    pub port_conductors: *const i32, // [n_ports]
    /// NULL, or the current through each port for each of its coil's ampere-turns. The default is 1.
    pub port_currents: *const f64, // [n_ports]
    /// The length of `conductivities` and of `conductivity_tags`.
    pub n_conductivities: i64,
    /// The conductivity of each tag of a coil, or of none; the default is 1. It steers the current of a massive coil.
    pub conductivities: *const f64,
    /// The tag that has each of those.
    pub conductivity_tags: *const i32, // [n_conductivities]
}

first_wide_field!(hss_coil_options, massive);

/// Finds the source field T of coils: its curl is zero outside them, and has their ampere-turns through each section.
/// Each coil is the cells with one of the `n_coils` tags. It lies in the tree's regions, and has ports, or in each
/// piece one loop or two terminals. `n_fields` is `n_coils` for a field for each coil, or 1 for their sum.
/// `circulation` gets T, as `n_fields` arrays of one value per edge. The other outputs may be NULL: `flux` gets the
/// current likewise, with one value per face; `kinds` and `vectors` get the direction of each coil's positive current,
/// as from `hss_basis_directions`.
// Bindings: collective, tags[n_coils], ampere_turns[n_coils], circulation[n_fields][edges] filled
// Bindings: flux[n_fields][faces] filled optional, kinds[n_coils] optional, vectors[n_coils][3] optional
// Forms: n_fields = 1 | n_fields = n_coils
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_source_from_coils(
    tree: *const hss_tree,
    n_coils: i64,
    tags: *const i32,
    ampere_turns: *const f64,
    options: *const hss_coil_options,
    n_fields: i64,
    circulation: *mut f64,
    flux: *mut f64,
    kinds: *mut i32,
    vectors: *mut f64,
) -> hss_status {
    let none = std::ptr::null_mut();
    unsafe {
        hss_source_with_resistances(
            tree,
            n_coils,
            tags,
            ampere_turns,
            options,
            n_fields,
            circulation,
            flux,
            kinds,
            vectors,
            none,
            none,
        )
    }
}

/// As `hss_source_from_coils`, with two more outputs that may be NULL. `resistances` gets the loss of each coil at one
/// ampere-turn: the resistance of a massive coil, or of a stranded one as a single turn that fills its section.
/// `port_resistances` gets the matrix R between the options' `n_ports` ports, so that currents I through them have the
/// loss I' R I. In 2D both are per length.
// Bindings: collective, tags[n_coils], ampere_turns[n_coils], circulation[n_fields][edges] filled
// Bindings: flux[n_fields][faces] filled optional, kinds[n_coils] optional, vectors[n_coils][3] optional
// Bindings: resistances[n_coils] optional, port_resistances[n_ports][n_ports] optional
// Forms: n_fields = 1 | n_fields = n_coils
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_source_with_resistances(
    tree: *const hss_tree,
    n_coils: i64,
    tags: *const i32,
    ampere_turns: *const f64,
    options: *const hss_coil_options,
    n_fields: i64,
    circulation: *mut f64,
    flux: *mut f64,
    kinds: *mut i32,
    vectors: *mut f64,
    resistances: *mut f64,
    port_resistances: *mut f64,
) -> hss_status {
    unsafe {
        on_together(tree, |tree| {
            let mesh = tree.mesh();
            let given = read_options(options)?;
            let n = count(n_coils, "n_coils")?;
            let n_fields = count(n_fields, "n_fields")?;
            if n_fields != n && n_fields != 1 {
                fail!(Argument, "n_fields is {n_fields}, and must be 1 or the number of coils, {n}");
            }
            let tags = input(tags, n, "tags")?;
            let ampere_turns = input(ampere_turns, n, "ampere_turns")?;
            let massive = optional(given.massive, n, "massive")?;
            let closed = optional(given.closed, n, "closed")?;
            let directions = optional(given.directions.cast::<[f64; 3]>(), n, "directions")?;
            let coils = memory::collect((0..n).map(|k| {
                Coil::new(tags[k], ampere_turns[k])
                    .massive(massive.is_some_and(|flags| flags[k] != 0))
                    .closed(closed.is_some_and(|flags| flags[k] != 0))
                    .direction(directions.map_or([0.0; 3], |vectors| vectors[k]))
            }))?;
            let base = mesh.names().base;
            let faces = pointers::indices(given.terminal_faces, given.n_terminal_faces, base, "terminal_faces")?;
            let groups = counted(given.terminal_groups, given.n_terminal_groups, "terminal_groups")?;
            let ports = read_ports(given.n_ports, given.ports, given.port_conductors, given.port_currents)?;
            let values = counted(given.conductivities, given.n_conductivities, "conductivities")?;
            let owners = input(given.conductivity_tags, values.len(), "conductivity_tags")?;
            let conductivities = memory::collect(owners.iter().copied().zip(values.iter().copied()))?;
            common_options!(options: CoilOptions, given);
            let (loops, circulations) = read_circulations(tree, n_fields, given.loops, given.circulations)?;
            options.loops = loops.as_ref();
            options.circulations = circulations;
            options.joined = read_joined(given.n_joined, given.joined)?;
            let options =
                options.terminal_faces(&faces).terminal_groups(groups).ports(&ports).conductivities(&conductivities);
            let circulation =
                filled(circulation, area(n_fields, mesh.edge_count(), "circulation")?, 0.0, "circulation")?;
            let n_fluxes = area(n_fields, mesh.face_count(), "flux")?;
            let flux = (!flux.is_null()).then(|| filled(flux, n_fluxes, 0.0, "flux")).transpose()?;
            let found = tree.source_with_resistances(&coils, &options, circulation, flux)?;
            if !port_resistances.is_null() {
                let matrix = filled(
                    port_resistances,
                    area(ports.len(), ports.len(), "port_resistances")?,
                    0.0,
                    "port_resistances",
                )?;
                for coil in &found {
                    let places =
                        coil.ports.iter().flat_map(|row| coil.ports.iter().map(|column| *row * ports.len() + column));
                    places.zip(&coil.port_resistances).for_each(|(place, &value)| matrix[place] = value);
                }
            }
            put_wanted(resistances, found.iter().map(|coil| coil.resistance), "resistances")?;
            put_wanted(kinds, found.iter().map(|coil| direction_code(coil.direction.kind)), "kinds")?;
            put_wanted(vectors.cast(), found.iter().map(|coil| coil.direction.vector), "vectors")
        })
    }
}

/// Gives the value and the curl of edge fields in each cell, at the mean of its corners. Both are exact for the fields
/// a + b x r on every shape. `circulation` has `n_fields` arrays of one value per edge. `values` and `curls` are NULL,
/// or get `n_fields` arrays of three numbers per cell.
// Bindings: circulation[n_fields][edges], values[n_fields][cells][3] optional, curls[n_fields][cells][3] optional
// Fortran: n_fields = 1
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_cell_fields(
    mesh: *const hss_mesh,
    n_fields: i64,
    circulation: *const f64,
    values: *mut f64,
    curls: *mut f64,
) -> hss_status {
    unsafe {
        on(mesh, |mesh| {
            let n_fields = count(n_fields, "n_fields")?;
            let circulation = input(circulation, area(n_fields, mesh.edge_count(), "circulation")?, "circulation")?;
            let n = area(n_fields, mesh.cell_count(), "values")?;
            let wanted = |start: *mut f64, name| (!start.is_null()).then(|| filled(start.cast(), n, [0.0; 3], name));
            mesh.cell_fields(circulation, wanted(values, "values").transpose()?, wanted(curls, "curls").transpose()?)
        })
    }
}
