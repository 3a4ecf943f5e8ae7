//! Vector potentials.

use super::basis::hss_basis;
use super::chains::{chains_from, hss_batch, hss_chains};
use super::handles::{on, on_together};
use super::options::{first_wide_field, read_options};
use super::pointers::{area, borrow, count, filled, input, optional, output};
use super::progress::{common_options, hss_progress};
use super::status::hss_status;
use super::tree::hss_tree;
use crate::algebra::chain::{Chains, Edge};
use crate::potential::PotentialOptions;
use crate::runtime::error::Result;
use crate::tree::Tree;
use std::ffi::c_void;

/// Options of `hss_vector_potential` and `hss_potential_from_wall`.
#[repr(C)]
pub struct hss_potential_options {
    /// `sizeof(hss_potential_options)`.
    pub struct_size: i32,
    /// The most threads; zero takes the tree's count.
    pub threads: i32,
    /// How far the curl may be from the flux on any face, and the largest source that a cell may have, both relative to
    /// the field's largest flux; by default 1e-10. The rounding of a face's own circulations does not count.
    pub tolerance: f64,
    /// NULL, or the circulation wanted round each loop: `n_fields` arrays of one value per loop.
    pub circulations: *const f64, // [n_fields][given_loops]
    /// The loops for `circulations`, which must be part of a basis. NULL takes those of a basis without options.
    pub loops: *const hss_batch,
    /// NULL, or a callback.
    pub progress: hss_progress,
    /// Passed to the callback.
    pub progress_data: *mut c_void,
}

first_wide_field!(hss_potential_options, tolerance);

/// Finds circulations whose curl is the flux. `flux` has `n_fields` arrays of one value per face, one after the
/// other, and `circulation` likewise one value per edge; they must not overlap. The circulations vanish on the edges
/// of `hss_tree_gauge_edges`, on Gamma, and outside the tree's regions, where fluxes are not read. On every face
/// the curl is within the tolerance of the flux, or the call fails with `HSS_ERROR_NOT_SOLENOIDAL`.
// Bindings: collective, flux[n_fields][faces], circulation[n_fields][edges] filled
// Fortran: keywords circulations loops ...
// Forms: n_fields = 1 | n_fields
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_vector_potential(
    tree: *const hss_tree,
    n_fields: i64,
    flux: *const f64,
    options: *const hss_potential_options,
    circulation: *mut f64,
) -> hss_status {
    unsafe {
        on_together(tree, |tree| {
            let mesh = tree.mesh();
            let n_fields = count(n_fields, "n_fields")?;
            with_options(tree, n_fields, options, |options| {
                let flux = input(flux, area(n_fields, mesh.face_count(), "flux")?, "flux")?;
                let n = area(n_fields, mesh.edge_count(), "circulation")?;
                tree.write_vector_potential(flux, options, output(circulation, n, "circulation")?)
            })
        })
    }
}

/// Finds a potential from the fluxes through the boundary and through the cuts of `basis`, which must come from this
/// tree. `flux` and `circulation` are as in `hss_vector_potential`, but only the faces on the boundary are read.
/// `cut_fluxes` has `n_fields` arrays of `n_cuts` values, one for each cut. Inside, the curl is some field without
/// sources: the result is for boundary values. A net flux through a component of the boundary is
/// `HSS_ERROR_NOT_SOLENOIDAL` if it exceeds the tolerance times all flux through that component. A smaller one is spread
/// over the component's faces that have flux.
// Bindings: flux[n_fields][faces], cut_fluxes[n_fields][n_cuts], circulation[n_fields][edges] filled
// Fortran: keywords circulations loops ...
// Forms: n_fields = 1 | n_fields
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_potential_from_wall(
    tree: *const hss_tree,
    basis: *const hss_basis,
    n_fields: i64,
    flux: *const f64,
    n_cuts: i64,
    cut_fluxes: *const f64,
    options: *const hss_potential_options,
    circulation: *mut f64,
) -> hss_status {
    unsafe {
        on(tree, |tree| {
            let mesh = tree.mesh();
            let n_fields = count(n_fields, "n_fields")?;
            let hss_basis(basis) = borrow(basis, "basis")?;
            with_options(tree, n_fields, options, |options| {
                let flux = input(flux, area(n_fields, mesh.face_count(), "flux")?, "flux")?;
                let cut_fluxes =
                    input(cut_fluxes, area(n_fields, count(n_cuts, "n_cuts")?, "cut_fluxes")?, "cut_fluxes")?;
                let circulation =
                    filled(circulation, area(n_fields, mesh.edge_count(), "circulation")?, 0.0, "circulation")?;
                tree.potential_from_wall(basis, flux, cut_fluxes, options, circulation)
            })
        })
    }
}

/// Finds a value for each vertex, which rises along each edge by that edge's `flux`. In 2D this is A_z, if the flux of
/// B crosses each edge from left to right as seen from +z. In 3D it is a scalar potential of circulations. It is zero
/// on Gamma, at one vertex of each other piece, and outside the tree's regions, where fluxes are not read. Each
/// difference is within `tolerance` of the largest flux, or the call fails with `HSS_ERROR_NOT_SOLENOIDAL`. Zero takes
/// 1e-10.
// Bindings: flux[edges], tolerance optional, values[vertices] filled
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_nodal_potential(
    tree: *const hss_tree,
    flux: *const f64,
    tolerance: f64,
    values: *mut f64,
) -> hss_status {
    unsafe {
        on(tree, |tree| {
            let flux = input(flux, tree.mesh().edge_count(), "flux")?;
            let values = filled(values, tree.mesh().vertex_count(), 0.0, "values")?;
            tree.nodal_potential(flux, (tolerance != 0.0).then_some(tolerance), values)
        })
    }
}

/// Gives the fields without curl whose share in a source field is arbitrary, because neither the default nor the options'
/// `loops` fix it. `flux` has `n_fields` currents, as `hss_source_from_coils` and `hss_source_from_density` give them.
/// A solver may take the coefficients of these fields as unknowns. There are some exactly if that call warns of them.
// Bindings: flux[n_fields][faces]
// Fortran: keywords loops threads progress
// Forms: n_fields = 1 | n_fields
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_free_fields(
    tree: *const hss_tree,
    n_fields: i64,
    flux: *const f64,
    options: *const hss_potential_options,
    fields: *mut *mut hss_chains,
) -> hss_status {
    unsafe {
        chains_from(tree, fields, |tree| {
            let n_fields = count(n_fields, "n_fields")?;
            with_options(tree, n_fields, options, |options| {
                tree.free_fields(input(flux, area(n_fields, tree.mesh().face_count(), "flux")?, "flux")?, options)
            })
        })
    }
}

/// Loops, and the circulations round them.
type Circulations<'a> = (Option<Chains<Edge>>, Option<&'a [f64]>);

/// The fields `loops` and `circulations` of some options.
pub(super) unsafe fn read_circulations<'a>(
    tree: &Tree,
    n_fields: usize,
    loops: *const hss_batch,
    circulations: *const f64,
) -> Result<Circulations<'a>> {
    let loops = unsafe { hss_batch::read_optional(loops, tree.mesh().names(), "loops") }?;
    let n_loops = match &loops {
        Some(loops) => loops.len(),
        None if circulations.is_null() => 0,
        None => tree.find_betti()?[1],
    };
    Ok((loops, unsafe { optional(circulations, area(n_fields, n_loops, "circulations")?, "circulations") }?))
}

/// Runs `body` with the Rust form of the options.
unsafe fn with_options<R>(
    tree: &Tree,
    n_fields: usize,
    given: *const hss_potential_options,
    body: impl FnOnce(&PotentialOptions) -> Result<R>,
) -> Result<R> {
    let given = unsafe { read_options(given) }?;
    let (loops, circulations) = unsafe { read_circulations(tree, n_fields, given.loops, given.circulations) }?;
    common_options!(options: PotentialOptions, given);
    options.tolerance = (given.tolerance != 0.0).then_some(given.tolerance);
    options.circulations = circulations;
    options.loops = loops.as_ref();
    body(&options)
}
