//! The source field of a current density.

use super::chains::hss_batch;
use super::float::as_host;
use super::handles::on_together;
use super::options::{first_wide_field, read_options};
use super::pointers::{self, counted, filled, input, put_wanted};
use super::potential::read_circulations;
use super::progress::{common_options, hss_progress};
use super::status::hss_status;
use super::tree::hss_tree;
use crate::algebra::chain::Cell;
use crate::runtime::error::fail;
use crate::source::{Density, DensityOptions};
use std::ffi::c_void;

/// Sets the three numbers of `density`, which arrive as zeros, to J at a `point` in a cell or on its faces. It is called
/// on the caller's thread only. A value that is not finite ends the call with `HSS_ERROR_ARGUMENT`.
pub type hss_density = Option<unsafe extern "C" fn(cell: i32, point: *const f64, density: *mut f64, data: *mut c_void)>;

/// Options of `hss_source_from_density`. With neither cells nor regions, the density is read in the whole domain.
#[repr(C)]
pub struct hss_density_options {
    /// `sizeof(hss_density_options)`.
    pub struct_size: i32,
    /// The most threads; zero takes the tree's count.
    pub threads: i32,
    /// The length of `cells`.
    pub n_cells: i64,
    /// Cells in which the density is read. It is zero in the others.
    pub cells: *const i32,
    /// The length of `regions`.
    pub n_regions: i64,
    /// The tags of further such cells.
    pub regions: *const i32,
    /// The largest relative change that the repair may make in any one conductor; by default 0.5, and 1 accepts all.
    pub largest_change: f64,
    /// NULL, or a callback.
    pub progress: hss_progress,
    /// Passed to the callback.
    pub progress_data: *mut c_void,
    /// NULL, or the sum of T wanted round each loop of the domain: one value per loop. That is all
    /// current through the loop, inside the domain and outside. By default no current flows outside.
    pub circulations: *const f64, // [given_loops]
    /// The loops for `circulations`, as in `hss_potential_options`. Any others keep the default.
    pub loops: *const hss_batch,
}

first_wide_field!(hss_density_options, n_cells);

/// Finds the source field T of a current density J. Give either `per_cell`, with three numbers for each cell of the
/// mesh, or `function`, which is passed `data`; the other is NULL. J is integrated over the faces and repaired with
/// `HSS_FIT_DENSITY`. The current stays in the cells where J is not zero, and crosses the boundary outside Gamma where J
/// does. `circulation` gets T, with one value per edge. The other outputs may be NULL: `flux` gets the curl of T, with
/// one value per face, and `change` the relative size of the repair. If a conductor's current has to change by more than
/// `largest_change`, the call fails with `HSS_ERROR_NOT_SOLENOIDAL` and says where the current went.
// Bindings: collective, per_cell[cells][3] as density, function as density
// Bindings: circulation[edges] filled, flux[faces] filled optional, change[1] optional
// Forms: function absent | per_cell absent
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_source_from_density(
    tree: *const hss_tree,
    per_cell: *const f64,
    function: hss_density,
    data: *mut c_void,
    options: *const hss_density_options,
    circulation: *mut f64,
    flux: *mut f64,
    change: *mut f64,
) -> hss_status {
    unsafe {
        on_together(tree, |tree| {
            let mesh = tree.mesh();
            let given = read_options(options)?;
            let cells = pointers::indices(given.cells, given.n_cells, mesh.names().base, "cells")?;
            common_options!(options: DensityOptions, given);
            let mut options = options.cells(&cells).regions(counted(given.regions, given.n_regions, "regions")?);
            options.largest_change = (given.largest_change != 0.0).then_some(given.largest_change);
            let (loops, circulations) = read_circulations(tree, 1, given.loops, given.circulations)?;
            options.loops = loops.as_ref();
            options.circulations = circulations;
            let closure = function.map(|function| {
                move |cell: Cell, point: [f64; 3]| {
                    let cell = mesh.names().number(cell.0);
                    let mut density = [0.0; 3];
                    as_host(|| function(cell, point.as_ptr(), density.as_mut_ptr(), data));
                    density
                }
            });
            let density = match (&closure, per_cell.is_null() && (closure.is_some() || mesh.cell_count() > 0)) {
                (Some(closure), true) => Density::Function(closure),
                (None, false) => Density::PerCell(input(per_cell.cast(), mesh.cell_count(), "per_cell")?),
                _ => fail!(Argument, "give either per_cell or function, and NULL for the other"),
            };
            let circulation = filled(circulation, mesh.edge_count(), 0.0, "circulation")?;
            let flux = (!flux.is_null()).then(|| filled(flux, mesh.face_count(), 0.0, "flux")).transpose()?;
            let found = tree.source_from_density(density, &options, circulation, flux)?;
            put_wanted(change, std::iter::once(found), "change")
        })
    }
}
