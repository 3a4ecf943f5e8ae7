//! Seifert surfaces, and the options for shrinking that bases share.

use super::chains::{chains_together, hss_batch, hss_chains};
use super::options::{first_wide_field, read_options, unused};
use super::pointers::{filled, optional};
use super::progress::{common_options, hss_progress};
use super::status::{OK, hss_status, status_of};
use super::tree::hss_tree;
use crate::runtime::error::{Result, fail};
use crate::shrink::{Shrink, Weights};
use crate::surface::SolveOptions;
use std::ffi::c_void;

/// How hard to make results small.
#[repr(C)]
pub enum hss_shrink {
    /// None for `hss_solve_batch`, local for bases.
    HSS_SHRINK_DEFAULT = 0,
    /// As elimination gives them.
    HSS_SHRINK_NONE = 1,
    /// As small as changes near each chain make it. For a basis, the choice of classes is improved too.
    HSS_SHRINK_LOCAL = 2,
    /// The proven least weight in each chain's class. Cuts keep off Gamma, and are least only among those that do.
    /// Loops are shortened as for local.
    HSS_SHRINK_EXACT = 3,
}

pub(super) fn shrink_of(level: i32) -> Result<Option<Shrink>> {
    Ok(match level {
        _ if level == hss_shrink::HSS_SHRINK_DEFAULT as i32 => None,
        _ if level == hss_shrink::HSS_SHRINK_NONE as i32 => Some(Shrink::None),
        _ if level == hss_shrink::HSS_SHRINK_LOCAL as i32 => Some(Shrink::Local),
        _ if level == hss_shrink::HSS_SHRINK_EXACT as i32 => Some(Shrink::Exact),
        _ => fail!(Argument, "shrink is {level}, which is none of HSS_SHRINK_*"),
    })
}

pub(super) unsafe fn weights_of<'a>(count: usize, by_area: i32, weights: *const f64) -> Result<Weights<'a>> {
    Ok(match (by_area, unsafe { optional(weights, count, "weights") }?) {
        (0, None) => Weights::Unit,
        (_, None) => Weights::Area,
        (0, Some(given)) => Weights::Given(given),
        (_, Some(_)) => fail!(Argument, "both by_area and weights are set; give one of them"),
    })
}

/// Options of `hss_solve_batch`.
#[repr(C)]
pub struct hss_solve_options {
    /// `sizeof(hss_solve_options)`.
    pub struct_size: i32,
    /// One of `HSS_SHRINK_*`.
    pub shrink: i32,
    /// The most threads; zero takes the tree's count.
    pub threads: i32,
    /// If not zero, a face weighs its area when shrinking, and not 1.
    pub by_area: i32, // flag
    /// If not zero, surfaces have no boundary faces, and a cycle along a corner edge gets `HSS_ERROR_NOT_INTERNAL`.
    /// Only for tetrahedra with a manifold boundary, and without Gamma.
    pub internal: i32, // flag
    /// Must be zero.
    pub reserved: i32,
    /// NULL, or the weight of each face when shrinking.
    pub weights: *const f64, // [given_faces]
    /// NULL, or a callback.
    pub progress: hss_progress,
    /// Passed to the callback.
    pub progress_data: *mut c_void,
}

first_wide_field!(hss_solve_options, weights);

/// Finds for each cycle a surface with that boundary. Relative to Gamma, a cycle may end on Gamma, and the boundary
/// equals it outside Gamma. `offsets` has `n_cycles + 1` entries; `edges` and `coefficients` have one for each term.
/// With `statuses` (one per cycle), a cycle that fails gets its status and an empty surface, and the call succeeds.
/// With NULL, the first such cycle fails the call.
// Bindings: collective, statuses[n_cycles] on_request
// Fortran: keywords shrink by_area weights ...
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_solve_batch(
    tree: *const hss_tree,
    n_cycles: i64,
    offsets: *const i64,
    edges: *const i32,
    coefficients: *const i32,
    options: *const hss_solve_options,
    statuses: *mut hss_status,
    surfaces: *mut *mut hss_chains,
) -> hss_status {
    unsafe {
        chains_together(tree, surfaces, |tree| {
            let given = read_options(options)?;
            unused(given.reserved)?;
            common_options!(options: SolveOptions, given);
            options.shrink = shrink_of(given.shrink)?;
            options.weights = weights_of(tree.domain.given_mesh().face_count(), given.by_area, given.weights)?;
            options.internal = given.internal != 0;
            let cycles =
                hss_batch { n_chains: n_cycles, offsets, indices: edges, coefficients }.read(tree.mesh().names())?;
            if statuses.is_null() {
                return tree.surfaces(&cycles, &options);
            }
            let (surfaces, failures) = tree.surfaces_or_failures(&cycles, &options)?;
            let statuses = filled(statuses, cycles.len(), OK, "statuses")?;
            failures.into_iter().for_each(|(i, kind)| statuses[i] = status_of(kind));
            Ok(surfaces)
        })
    }
}
