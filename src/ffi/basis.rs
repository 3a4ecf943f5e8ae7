//! Cuts, thick cuts, loops, and the forms of a cut.

use super::chains::{Stored, chains_from, hss_batch, hss_chains};
use super::options::{first_wide_field, read_options, unused};
use super::pointers::{borrow, count, counted, output, write};
use super::progress::{common_options, hss_progress};
use super::status::hss_status;
use super::surface::{shrink_of, weights_of};
use super::tree::hss_tree;
use crate::algebra::chain::{Chains, Term};
use crate::basis::BasisOptions;
use crate::runtime::error::{Result, fail};
use crate::tree::Tree;
use std::ffi::c_void;

/// Options of the calls that give a basis. With equal options, cut i, thick cut i and loop i belong together: the
/// loop crosses the cut once along its normal, and the thick cut sums to 1 round it. For the other cuts both are 0.
#[repr(C)]
pub struct hss_basis_options {
    /// `sizeof(hss_basis_options)`.
    pub struct_size: i32,
    /// One of `HSS_SHRINK_*`.
    pub shrink: i32,
    /// The most threads; zero takes the tree's count.
    pub threads: i32,
    /// If not zero, a face weighs its area when cuts are shrunk, and not 1.
    pub by_area: i32,
    /// If not zero, cuts need not belong to loops. Only at pinches can there be no others, and their number may
    /// then differ from b1.
    pub unpaired: i32,
    /// Must be zero.
    pub reserved: i32,
    /// NULL, or the weight of each face when cuts are shrunk.
    pub weights: *const f64,
    /// NULL, or the first loops of the basis, such as one round each conductor. Fewer than b1 are completed.
    pub loops: *const hss_batch,
    /// The length of `conductors`.
    pub n_conductors: i64,
    /// The cell tags of conductors beside the tree's regions. The loops round each in turn follow the caller's own.
    pub conductors: *const i32,
    /// NULL, or a callback.
    pub progress: hss_progress,
    /// Passed to the callback.
    pub progress_data: *mut c_void,
}

first_wide_field!(hss_basis_options, weights);

unsafe fn basis_chains<C: Into<Stored>>(
    tree: *const hss_tree,
    options: *const hss_basis_options,
    chains: *mut *mut hss_chains,
    body: impl FnOnce(&Tree, &BasisOptions) -> Result<C>,
) -> hss_status {
    unsafe {
        chains_from(tree, chains, |tree| {
            let given = read_options(options)?;
            unused(given.reserved)?;
            let loops = hss_batch::read_optional(given.loops, tree.mesh().names(), "loops")?;
            common_options!(options: BasisOptions, given);
            options.shrink = shrink_of(given.shrink)?;
            options.weights = weights_of(tree, given.by_area, given.weights)?;
            options.unpaired = given.unpaired != 0;
            options.loops = loops.as_ref();
            body(tree, &options.conductors(counted(given.conductors, given.n_conductors, "conductors")?))
        })
    }
}

/// Gives b1 cycles on the boundary whose surfaces from `hss_solve_batch` are a basis of H2(domain, boundary): the
/// rims of `hss_cuts`. Not for a tree with Gamma.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_cut_boundaries(
    tree: *const hss_tree,
    options: *const hss_basis_options,
    cycles: *mut *mut hss_chains,
) -> hss_status {
    unsafe { basis_chains(tree, options, cycles, Tree::cut_boundaries) }
}

/// Gives b1 cuts: a basis of H2(domain, boundary outside Gamma). They hold no boundary faces, except where a single
/// cell joins two parts of Gamma. Where a pinch leaves them without matching loops, the call fails with
/// `HSS_ERROR_UNSUPPORTED`, unless the options ask for unpaired cuts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_cuts(
    tree: *const hss_tree,
    options: *const hss_basis_options,
    surfaces: *mut *mut hss_chains,
) -> hss_status {
    unsafe { basis_chains(tree, options, surfaces, Tree::cuts) }
}

/// As `hss_cuts`. `labels` has b1 entries, and gets for each cut the place in the options' `conductors` of the
/// conductor that its loop encircles, or `index_base - 1` for none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_conductor_cuts(
    tree: *const hss_tree,
    options: *const hss_basis_options,
    labels: *mut i32,
    surfaces: *mut *mut hss_chains,
) -> hss_status {
    unsafe {
        basis_chains(tree, options, surfaces, |tree, options| {
            let (out, names) = (output(labels, tree.betti()[1], "labels")?, tree.mesh().names());
            let (cuts, labels) = tree.conductor_cuts(options)?;
            write(out, labels.into_iter().map(|label| names.number(label.map_or(u32::MAX, |k| k as u32))));
            Ok(cuts)
        })
    }
}

/// Gives b1 thick cuts: a basis of H^1(domain, Gamma) on the edges.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_cohomology(
    tree: *const hss_tree,
    options: *const hss_basis_options,
    cochains: *mut *mut hss_chains,
) -> hss_status {
    unsafe { basis_chains(tree, options, cochains, Tree::thick_cuts) }
}

/// Gives b1 loops: a basis of H1(domain, Gamma) apart from its torsion. With Gamma, some may be paths that end on it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_loops(
    tree: *const hss_tree,
    options: *const hss_basis_options,
    cycles: *mut *mut hss_chains,
) -> hss_status {
    unsafe { basis_chains(tree, options, cycles, Tree::loops) }
}

/// Gives the homology class of each cycle, as multiples of the loops that `hss_loops` gives for equal options: a
/// term's index is the number of a loop. Numbers after the b1 loops stand for the groups of `hss_tree_torsion`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_classes(
    tree: *const hss_tree,
    cycles: *const hss_batch,
    options: *const hss_basis_options,
    classes: *mut *mut hss_chains,
) -> hss_status {
    unsafe {
        basis_chains(tree, options, classes, |tree, options| {
            tree.classes(&borrow(cycles, "cycles")?.read(tree.mesh().names())?, options)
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
            let (mesh, width) = (tree.mesh(), count(width, "width")?);
            let corners = tree.complex().shapes.iter().map(|shape| shape.corners()).max().unwrap_or(4);
            if width < corners {
                fail!(Argument, "width is {width}, but the domain has cells with {corners} corners");
            }
            if mesh.cell_count().saturating_mul(width) > i32::MAX as usize {
                fail!(Overflow, "{} cells of width {width} are too many for 32-bit indices", mesh.cell_count());
            }
            let mut all = Chains::<u32>::new();
            for cut in tree.jumps(&borrow(cuts, "cuts")?.read(mesh.names())?)? {
                all.push_terms(
                    cut.iter().map(|jump| Term::new(jump.cell.0 * width as u32 + jump.corner as u32, jump.value)),
                )?;
            }
            Ok(all)
        })
    }
}
