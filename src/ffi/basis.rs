//! The basis: cuts, thick cuts and loops that belong together.

use super::basis_options::{PARTS, hss_basis_options, with_options};
use super::chains::{Stored, chains_from, chains_together, hss_batch, hss_chains};
use super::handles::{Handle, create_together, destroy, on, team_of};
use super::pointers::{borrow, count, put_all, put_wanted};
use super::status::hss_status;
use super::tree::hss_tree;
use crate::algebra::chain::{Chains, Term};
use crate::basis::{Basis, Jump, Part};
use crate::conductor::DirectionKind;
use crate::domain::Domain;
use crate::mesh::Names;
use crate::runtime::error::{Result, fail};
use crate::team::Team;

/// Cuts, thick cuts and loops that belong together, b1 of each. Loop i crosses cut i once along its normal, and thick
/// cut i sums to 1 round it. For the other cuts both are 0.
pub struct hss_basis(pub(super) Basis);

impl Handle for hss_basis {
    type Inner = Basis;
    const NAME: &'static str = "basis";

    fn inner(&self) -> &Basis {
        &self.0
    }

    fn team(&self) -> Team<'_> {
        self.0.subdomain().team()
    }

    fn names(&self) -> &Names {
        self.0.mesh().names()
    }
}

/// What the direction of a conductor's current is. Only a moment, terminals and a normal fix its sign whatever the mesh.
#[repr(C)]
pub enum hss_direction {
    /// A closed coil. The vector is that of its magnetic moment.
    HSS_DIRECTION_MOMENT = 1,
    /// The vector leads from the terminal where the current enters to the one where it leaves.
    HSS_DIRECTION_TERMINALS = 2,
    /// The vector is right for this mesh, but another may reverse it: its two largest components nearly tie with
    /// opposite signs, or it stands across the one that was given. Give a direction near it or near its opposite.
    HSS_DIRECTION_TIE = 3,
    /// The moment vanishes, as in a figure of eight, or the terminals have one centre. Give a loop round the conductor.
    HSS_DIRECTION_VANISHING = 4,
    /// The conductor has several loops. Give a loop for each of its currents.
    HSS_DIRECTION_SEVERAL_LOOPS = 5,
    /// No loop is labelled with the conductor.
    HSS_DIRECTION_NO_LOOP = 6,
    /// The mesh has no coordinates. Give them, or a loop round the conductor.
    HSS_DIRECTION_NO_COORDINATES = 7,
    /// In 2D the current runs across the mesh. The vector is the normal that it follows.
    HSS_DIRECTION_NORMAL = 8,
    /// The conductor's ports fix its currents. The vector is the direction of the first.
    HSS_DIRECTION_PORT = 9,
}

pub(super) fn direction_code(kind: DirectionKind) -> i32 {
    use hss_direction::*;
    let code = match kind {
        DirectionKind::Moment => HSS_DIRECTION_MOMENT,
        DirectionKind::Terminals => HSS_DIRECTION_TERMINALS,
        DirectionKind::Normal => HSS_DIRECTION_NORMAL,
        DirectionKind::Port => HSS_DIRECTION_PORT,
        DirectionKind::Tie => HSS_DIRECTION_TIE,
        DirectionKind::Vanishing => HSS_DIRECTION_VANISHING,
        DirectionKind::SeveralLoops => HSS_DIRECTION_SEVERAL_LOOPS,
        DirectionKind::NoLoop => HSS_DIRECTION_NO_LOOP,
        DirectionKind::NoCoordinates => HSS_DIRECTION_NO_COORDINATES,
    };
    code as i32
}

/// Finds a basis. A part that has no meaning on the domain is refused only when it is asked for. Free `*basis` with
/// `hss_basis_destroy`.
// Bindings: collective
// Fortran: keywords shrink by_area weights loops conductors unpaired ...
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_basis_create(
    tree: *const hss_tree,
    options: *const hss_basis_options,
    basis: *mut *mut hss_basis,
) -> hss_status {
    unsafe {
        create_together(team_of(tree), basis, "basis", || {
            let hss_tree(tree) = borrow(tree, "tree")?;
            with_options(tree, options, |options| tree.basis(options)).map(hss_basis)
        })
    }
}

/// Gives the cuts: a basis of H2(domain, boundary outside Gamma). They hold no boundary faces, except where a single
/// cell joins two parts of Gamma. Where a pinch leaves them without matching loops, the call fails with
/// `HSS_ERROR_UNSUPPORTED`, unless the options asked for unpaired cuts.
// Bindings: collective
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_basis_cuts(basis: *const hss_basis, surfaces: *mut *mut hss_chains) -> hss_status {
    unsafe { chains_together(basis, surfaces, |basis| basis.cuts()) }
}

/// Gives the cuts of a 2D domain that is an oriented manifold: paths of edges, which loop i crosses from right to left.
/// Each piece is seen from +z if its first cell lies level, and else so that this cell runs anticlockwise.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_basis_cut_paths(basis: *const hss_basis, paths: *mut *mut hss_chains) -> hss_status {
    unsafe { chains_from(basis, paths, |basis| basis.cut_paths()) }
}

/// Gives the thick cuts: a basis of H^1(domain, Gamma) on the edges.
// Bindings: collective
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_basis_thick_cuts(basis: *const hss_basis, cochains: *mut *mut hss_chains) -> hss_status {
    unsafe { chains_together(basis, cochains, |basis| basis.thick_cuts()) }
}

/// Gives the loops: a basis of H1(domain, Gamma) apart from its torsion. With Gamma, some may be paths that end on it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_basis_loops(basis: *const hss_basis, cycles: *mut *mut hss_chains) -> hss_status {
    unsafe { chains_from(basis, cycles, |basis| basis.loops()) }
}

/// Gives a basis of H^2(domain, Gamma): b2 fields of flux that have no source in any cell and vanish on Gamma, but have
/// no vector potential. As a rule each is a thin tube from a cavity to the outside.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_basis_tubes(basis: *const hss_basis, fluxes: *mut *mut hss_chains) -> hss_status {
    unsafe { chains_from(basis, fluxes, |basis| basis.tubes()) }
}

/// Gives b2 surfaces that are closed or end on Gamma. The flux of tube i through surface i is 1, and through the others 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_basis_closed_surfaces(
    basis: *const hss_basis,
    surfaces: *mut *mut hss_chains,
) -> hss_status {
    unsafe { chains_from(basis, surfaces, |basis| basis.closed_surfaces()) }
}

/// Gives the rims of the cuts: cycles on the boundary whose surfaces from `hss_solve_batch` are a basis of
/// H2(domain, boundary). The call fails with `HSS_ERROR_UNSUPPORTED` where a rim does not fix its cut: with Gamma, and
/// where cuts close on themselves, as in a periodic cell.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_basis_rims(basis: *const hss_basis, cycles: *mut *mut hss_chains) -> hss_status {
    unsafe { chains_from(basis, cycles, |basis| basis.rims()) }
}

/// Gives for each thick cut what a nodal solver adds to the scalar potential at the corners of cells, per unit of
/// current. In each cell, the differences of the jumps are the thick cut. A term's index is the corner's place in an
/// array with `width` entries per cell, such as that of `hss_mesh_cells`.
// Bindings: collective
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_basis_jumps(
    basis: *const hss_basis,
    width: i32,
    jumps: *mut *mut hss_chains,
) -> hss_status {
    unsafe { chains_together(basis, jumps, |basis| jump_chains(basis.domain(), width, || basis.jumps())) }
}

pub(super) fn jump_chains(
    domain: &Domain,
    width: i32,
    find: impl FnOnce() -> Result<Vec<Vec<Jump>>>,
) -> Result<Chains<u32>> {
    let width = count(width, "width")?;
    let mesh = &domain.mesh;
    // Ghost cells get jumps too.
    let complex = if domain.is_spread { mesh.complex() } else { domain.tiling()?.complex() };
    let corners = complex.shapes.iter().map(|shape| shape.corners()).max().unwrap_or(4);
    if width < corners {
        fail!(Argument, "width is {width}, but the domain has cells with {corners} corners");
    }
    if mesh.cell_count().saturating_mul(width) > i32::MAX as usize {
        fail!(Overflow, "{} cells of width {width} are too many for 32-bit indices", mesh.cell_count());
    }
    let mut all = Chains::<u32>::new();
    for cut in find()? {
        all.push_terms(cut.iter().map(|jump| Term::new(jump.cell.0 * width as u32 + jump.corner as u32, jump.value)))?;
    }
    Ok(all)
}

/// Gives the homology class of each cycle, as multiples of the loops: a term's index is the number of a loop. Numbers
/// after the b1 loops stand for the groups of `hss_tree_torsion`, and give what is left after those multiples.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_basis_classes(
    basis: *const hss_basis,
    cycles: *const hss_batch,
    classes: *mut *mut hss_chains,
) -> hss_status {
    unsafe {
        chains_from(basis, classes, |basis| basis.classes(&borrow(cycles, "cycles")?.read(basis.mesh().names())?))
    }
}

/// Writes b1 `labels`: for each loop the place in the options' `conductors` of the conductor that it encircles, or
/// `index_base - 1` for none. A loop round several, as where they touch, counts for the first.
// Bindings: labels[loops]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_basis_labels(basis: *const hss_basis, labels: *mut i32) -> hss_status {
    unsafe { on(basis, |basis| put_labels(basis.mesh().names(), basis.labels(), labels)) }
}

pub(super) unsafe fn put_labels(names: &Names, found: &[Option<usize>], labels: *mut i32) -> Result<()> {
    unsafe { put_all(labels, found.iter().map(|label| names.number(label.map_or(u32::MAX, |k| k as u32))), "labels") }
}

/// Says for each of the options' conductors which way a positive current through its loop runs. `kinds` gets one of
/// `HSS_DIRECTION_*` for each. `vectors` is NULL, or gets three numbers for each: a unit vector, or zeros.
// Bindings: kinds[conductors], vectors[conductors][3]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_basis_directions(
    basis: *const hss_basis,
    kinds: *mut i32,
    vectors: *mut f64,
) -> hss_status {
    unsafe {
        on(basis, |basis| {
            let directions = basis.directions();
            put_all(kinds, directions.iter().map(|direction| direction_code(direction.kind)), "kinds")?;
            put_wanted(vectors.cast(), directions.iter().map(|direction| direction.vector), "vectors")
        })
    }
}

/// Gives thick cuts with real values, which every domain has: field i is chain i times `scales[i]`. The scales are 1
/// except with antiperiodic faces, where an end ring needs halves. `scales` is NULL, or has room for one for each loop.
// Bindings: collective, scales[loops]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_basis_fields(
    basis: *const hss_basis,
    scales: *mut f64,
    fields: *mut *mut hss_chains,
) -> hss_status {
    let find = |basis: &Basis| {
        let (chains, factors) = basis.fields()?;
        unsafe { put_wanted(scales, factors.into_iter(), "scales") }.map(|()| chains)
    };
    unsafe { chains_together(basis, fields, find) }
}

/// Shows what limits `largest_coefficient`, for `HSS_PART_CUTS` or `HSS_PART_THICK_CUTS`. `least` is NULL, or gets for
/// each cut or thick cut the least bound that its class allows. `proofs` gets for each a loop round whose L terms it
/// sums to more than (least - 1) L, which is where a finer mesh would help: for a thick cut a loop of edges, and for a
/// cut a loop of cells, given by the faces that it crosses. Where the least is 1, the loop is empty.
// Bindings: least[proofs]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_basis_bottlenecks(
    basis: *const hss_basis,
    part: i32,
    least: *mut i32,
    proofs: *mut *mut hss_chains,
) -> hss_status {
    let find = |basis: &Basis| {
        let (bounds, loops) = match PARTS.iter().find(|known| known.1 == part.into()) {
            Some((Part::Cuts, _)) => basis.cut_bottlenecks().map(|(bounds, loops)| (bounds, Stored::from(loops)))?,
            Some((Part::ThickCuts, _)) => {
                basis.thick_cut_bottlenecks().map(|(bounds, loops)| (bounds, loops.into()))?
            }
            _ => fail!(Argument, "part is {part}, and must be HSS_PART_CUTS or HSS_PART_THICK_CUTS"),
        };
        unsafe { put_wanted(least, bounds.into_iter().map(|bound| bound as i32), "least") }?;
        Ok(loops)
    };
    unsafe { chains_from(basis, proofs, find) }
}

/// Frees a basis. The chains that came from it stay valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_basis_destroy(basis: *mut hss_basis) {
    unsafe { destroy(basis) }
}
