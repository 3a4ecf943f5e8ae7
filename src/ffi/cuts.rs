//! One part of a basis in one call, and the forms of any cut.

use super::basis::{jump_chains, put_labels};
use super::basis_options::{hss_basis_options, with_options};
use super::chains::{Stored, chains_from, chains_together, hss_batch, hss_chains};
use super::handles::naming;
use super::pointers::borrow;
use super::status::hss_status;
use super::tree::hss_tree;
use crate::basis::BasisOptions;
use crate::runtime::error::Result;
use crate::tree::Tree;

unsafe fn basis_chains<C: Into<Stored>>(
    tree: *const hss_tree,
    options: *const hss_basis_options,
    chains: *mut *mut hss_chains,
    body: impl FnOnce(&Tree, &BasisOptions) -> Result<C>,
) -> hss_status {
    unsafe { chains_together(tree, chains, |tree| with_options(tree, options, |options| body(tree, options))) }
}

/// Gives `hss_basis_rims` of the basis for these options.
// Bindings: collective
// Fortran: keywords shrink by_area weights loops conductors unpaired threads progress
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_cut_boundaries(
    tree: *const hss_tree,
    options: *const hss_basis_options,
    cycles: *mut *mut hss_chains,
) -> hss_status {
    unsafe {
        basis_chains(tree, options, cycles, |tree, options| {
            naming(tree.team(), tree, |tree| tree.cut_boundaries(options))
        })
    }
}

/// Gives `hss_basis_cuts` of the basis for these options.
// Bindings: collective
// Fortran: keywords shrink by_area weights loops conductors unpaired threads progress
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_cuts(
    tree: *const hss_tree,
    options: *const hss_basis_options,
    surfaces: *mut *mut hss_chains,
) -> hss_status {
    unsafe { basis_chains(tree, options, surfaces, |tree, options| tree.cuts(options)) }
}

/// Gives `hss_basis_labels` and `hss_basis_cuts` of the basis for these options.
// Bindings: collective, labels[b1]
// Fortran: keywords shrink by_area weights loops conductors unpaired threads progress
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_conductor_cuts(
    tree: *const hss_tree,
    options: *const hss_basis_options,
    labels: *mut i32,
    surfaces: *mut *mut hss_chains,
) -> hss_status {
    unsafe {
        basis_chains(tree, options, surfaces, |tree, options| {
            let (cuts, found) = tree.conductor_cuts(options)?;
            put_labels(tree.mesh().names(), &found, labels)?;
            Ok(cuts)
        })
    }
}

/// Gives `hss_basis_thick_cuts` of the basis for these options.
// Bindings: collective
// Fortran: keywords shrink by_area weights loops conductors unpaired threads progress
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_cohomology(
    tree: *const hss_tree,
    options: *const hss_basis_options,
    cochains: *mut *mut hss_chains,
) -> hss_status {
    unsafe { basis_chains(tree, options, cochains, |tree, options| tree.thick_cuts(options)) }
}

/// Gives `hss_basis_loops` of the basis for these options.
// Bindings: collective
// Fortran: keywords shrink by_area weights loops conductors unpaired threads progress
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_loops(
    tree: *const hss_tree,
    options: *const hss_basis_options,
    cycles: *mut *mut hss_chains,
) -> hss_status {
    unsafe {
        basis_chains(tree, options, cycles, |tree, options| naming(tree.team(), tree, |tree| tree.loops(options)))
    }
}

/// Gives `hss_basis_classes` of the basis for these options.
// Bindings: collective
// Fortran: keywords shrink by_area weights loops conductors unpaired threads progress
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_classes(
    tree: *const hss_tree,
    cycles: *const hss_batch,
    options: *const hss_basis_options,
    classes: *mut *mut hss_chains,
) -> hss_status {
    unsafe {
        basis_chains(tree, options, classes, |tree, options| {
            naming(tree.team(), tree, |tree| {
                tree.classes(&borrow(cycles, "cycles")?.read(tree.mesh().names())?, options)
            })
        })
    }
}

/// Gives the thick cut of each of any cuts, for edge elements. It sums to 1 round a loop that crosses the cut once
/// along its normal.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_thicken(
    tree: *const hss_tree,
    cuts: *const hss_batch,
    cochains: *mut *mut hss_chains,
) -> hss_status {
    unsafe { chains_from(tree, cochains, |tree| tree.thicken(&borrow(cuts, "cuts")?.read(tree.mesh().names())?)) }
}

/// Gives for each of any cuts what a nodal solver adds to the scalar potential at the corners of cells, per unit of
/// current. A term's index is the corner's place in an array with `width` entries per cell, such as that of
/// `hss_mesh_cells`. In each cell, the differences of the jumps are the thick cut of `hss_thicken`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_jumps(
    tree: *const hss_tree,
    cuts: *const hss_batch,
    width: i32,
    jumps: *mut *mut hss_chains,
) -> hss_status {
    unsafe {
        chains_from(tree, jumps, |tree| {
            jump_chains(&tree.domain, width, || tree.jumps(&borrow(cuts, "cuts")?.read(tree.mesh().names())?))
        })
    }
}
