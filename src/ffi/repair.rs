//! The repair of fluxes.

use super::handles::on;
use super::options::{first_wide_field, read_options};
use super::overlap::copying;
use super::pointers::{self, area, count, counted, input, output, put_wanted, write};
use super::progress::{common_options, hss_progress};
use super::status::hss_status;
use super::tree::hss_tree;
use crate::potential::{Fit, RepairOptions};
use crate::runtime::error::fail;
use crate::runtime::memory;
use std::ffi::c_void;

/// What a repair keeps as near as it can.
#[repr(C)]
pub enum hss_fit {
    /// The fluxes: the least sum of squared changes.
    HSS_FIT_FLUX = 0,
    /// The current density: each squared change is divided by its face's area. This spares the small faces of a graded
    /// mesh, and needs coordinates.
    HSS_FIT_DENSITY = 1,
}

/// Options of `hss_repair_flux`. With neither cells nor regions, the current may flow in the whole domain.
#[repr(C)]
pub struct hss_repair_options {
    /// `sizeof(hss_repair_options)`.
    pub struct_size: i32,
    /// The most threads; zero takes the tree's count.
    pub threads: i32,
    /// The length of `cells`.
    pub n_cells: i64,
    /// Cells in which the current may flow.
    pub cells: *const i32,
    /// The length of `regions`.
    pub n_regions: i64,
    /// The tags of further such cells.
    pub regions: *const i32,
    /// NULL, or a callback.
    pub progress: hss_progress,
    /// Passed to the callback.
    pub progress_data: *mut c_void,
    /// One of `HSS_FIT_*`.
    pub fit: i64,
}

first_wide_field!(hss_repair_options, n_cells);

/// Changes sampled fluxes, by the least sum of squares, into ones that `hss_vector_potential` accepts. Flux remains
/// only between the chosen cells, and through those of their boundary faces outside Gamma that have some, such as
/// terminals. `flux` and `repaired` have `n_fields` arrays of one value per face, and may be the same array.
/// `changes` is NULL, or gets for each field the norm of the change over the norm of the field, as the fit measures them.
// Bindings: flux[n_fields][faces], repaired[n_fields][faces], changes[n_fields] filled optional
// Fortran: repaired = flux
// Forms: n_fields = 1 | n_fields
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_repair_flux(
    tree: *const hss_tree,
    n_fields: i64,
    flux: *const f64,
    options: *const hss_repair_options,
    repaired: *mut f64,
    changes: *mut f64,
) -> hss_status {
    unsafe {
        on(tree, |tree| {
            let mesh = tree.mesh();
            let n_fields = count(n_fields, "n_fields")?;
            let given = read_options(options)?;
            let cells = pointers::indices(given.cells, given.n_cells, mesh.names().base, "cells")?;
            common_options!(options: RepairOptions, given);
            let fit = match given.fit {
                fit if fit == hss_fit::HSS_FIT_FLUX as i64 => Fit::Flux,
                fit if fit == hss_fit::HSS_FIT_DENSITY as i64 => Fit::Density,
                fit => fail!(Argument, "the fit {fit} is none of HSS_FIT_*"),
            };
            let options = options.fit(fit).cells(&cells).regions(counted(given.regions, given.n_regions, "regions")?);
            // Working on a copy leaves the caller's field whole after a failure, even where the two arrays are one.
            let n_fluxes = area(n_fields, mesh.face_count(), "flux")?;
            let mut fields = copying(|| memory::copied(input(flux, n_fluxes, "flux")?))?;
            let repaired = output(repaired, n_fluxes, "repaired")?;
            let found = tree.repair_flux(&mut fields, &options)?;
            write(repaired, fields);
            put_wanted(changes, (0..n_fields).map(|field| found.get(field).copied().unwrap_or(0.0)), "changes")
        })
    }
}
