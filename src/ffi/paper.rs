//! The caller's own tree, corners, and surfaces by the paper's own means.

use super::chains::{chains_from, hss_batch, hss_chains};
use super::handles::on;
use super::mesh::hss_mesh;
use super::pointers::{self, area, output, put_all, put_list, put_wanted, write};
use super::status::hss_status;
use super::tree::{hss_tree, hss_tree_options, new_tree};
use crate::algebra::chain::{Chains, Edge, Term};
use crate::domain::{DomainKind, Service};
use crate::paper::DualTree;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;
use crate::team::common;
use crate::tree::Tree;

/// As `hss_tree_build`, but the tree sets the `n_faces` given faces to zero, and the options' `kind` is not used.
/// They must join all cells and all components of the boundary without a loop, as those of `hss_tree_zero_faces` do.
/// Any other set is `HSS_ERROR_ARGUMENT`, and the message names a face that closes a loop or one that is missing.
// Bindings: collective, faces[n_faces]
// Fortran: keywords regions gamma_faces gamma_groups threads progress
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_tree_from_zero_faces(
    mesh: *const hss_mesh,
    n_faces: i64,
    faces: *const i32,
    options: *const hss_tree_options,
    tree: *mut *mut hss_tree,
) -> hss_status {
    unsafe {
        new_tree(mesh, options, tree, |mesh, options| {
            let hss_mesh(mesh, None) = mesh else {
                return Err(common(Service::function("hss_tree_from_zero_faces").refusal(DomainKind::Spread)));
            };
            let faces = pointers::indices(faces, n_faces, mesh.names().base, "faces")?;
            Tree::from_zero_faces(mesh, &faces, options)
        })
    }
}

/// Gives the number of corner edges (`dimension` 1), faces (2) or cells (3). A corner edge lies in only one cell.
/// `indices` is NULL, or has room for that many and gets them. This call and the four that follow give
/// `HSS_ERROR_UNSUPPORTED` unless the domain is made of tetrahedra, has a manifold boundary and has no Gamma.
// Bindings: count[1], indices[count]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_tree_corners(
    tree: *const hss_tree,
    dimension: i32,
    count: *mut i64,
    indices: *mut i32,
) -> hss_status {
    unsafe {
        on(tree, |tree| {
            let number = |index| tree.mesh().names().number(index);
            match dimension {
                1 => put_list(count, indices, tree.corners()?.edges.iter().map(|edge| number(edge.0))),
                2 => put_list(count, indices, tree.corners()?.faces.iter().map(|face| number(face.0))),
                3 => put_list(count, indices, tree.corners()?.cells.iter().map(|cell| number(cell.0))),
                _ => fail!(Argument, "dimension is {dimension}, and must be 1, 2 or 3"),
            }
        })
    }
}

/// Writes for each cycle its least corner edge to `corner_edges`, or `index_base - 1` if it is corner-free.
/// The cycles are given as for `hss_solve_batch`.
// Bindings: corner_edges[n_cycles]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_find_corner_edges(
    tree: *const hss_tree,
    n_cycles: i64,
    offsets: *const i64,
    edges: *const i32,
    coefficients: *const i32,
    corner_edges: *mut i32,
) -> hss_status {
    unsafe {
        on(tree, |tree| {
            tree.domain.require(Service::CORNERS)?;
            let cycles = hss_batch { n_chains: n_cycles, offsets, indices: edges, coefficients };
            let found = for_each_cycle(tree, &cycles, |cycle| tree.corner_edge(cycle))?;
            let number = |edge: &Option<Edge>| tree.mesh().names().number(edge.map_or(u32::MAX, |edge| edge.0));
            put_all(corner_edges, found.iter().map(number), "corner_edges")
        })
    }
}

/// Writes for each cycle 1 to `bounds` if it bounds a surface and 0 if not, as linking numbers with the loops on the
/// boundary tell. The cycles are given as for `hss_solve_batch`. The mesh needs coordinates in which no cells overlap.
// Bindings: bounds[n_cycles] flag
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_bounds_by_linking(
    tree: *const hss_tree,
    n_cycles: i64,
    offsets: *const i64,
    edges: *const i32,
    coefficients: *const i32,
    bounds: *mut i32,
) -> hss_status {
    unsafe {
        on(tree, |tree| {
            let dual = DualTree::new(tree)?;
            let cycles = hss_batch { n_chains: n_cycles, offsets, indices: edges, coefficients };
            put_all(
                bounds,
                for_each_cycle(tree, &cycles, |cycle| dual.bounds(cycle))?.into_iter().map(i32::from),
                "bounds",
            )
        })
    }
}

/// Finds the coefficients that `hss_solve_batch` gives to the `n_faces` chosen `faces`, each as one linking number.
/// `values` has `n_faces` entries for each cycle, one cycle after the other. The cycles are given as for
/// `hss_solve_batch`. The mesh needs coordinates in which no cells overlap.
// Bindings: faces[n_faces], values[n_cycles][n_faces]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_solve_by_formula(
    tree: *const hss_tree,
    n_cycles: i64,
    offsets: *const i64,
    edges: *const i32,
    coefficients: *const i32,
    n_faces: i64,
    faces: *const i32,
    values: *mut i32,
) -> hss_status {
    unsafe {
        on(tree, |tree| {
            let dual = DualTree::new(tree)?;
            let faces = pointers::indices(faces, n_faces, tree.mesh().names().base, "faces")?;
            let n_values = area(pointers::count(n_cycles, "n_cycles")?, faces.len(), "values")?;
            let cycles = hss_batch { n_chains: n_cycles, offsets, indices: edges, coefficients };
            let rows = for_each_cycle(tree, &cycles, |cycle| dual.coefficients(cycle, &faces))?;
            write(output(values, n_values, "values")?, rows.into_iter().flatten());
            Ok(())
        })
    }
}

/// Finds the surfaces of `hss_solve_batch` by the paper's Algorithm 1 as it is written, one cycle at a time and far
/// more slowly. On a stall it takes a linking number, which needs coordinates. `stalls` is NULL, or gets their number
/// for each cycle. The first cycle that has no surface fails the call.
// Bindings: stalls[n_cycles] optional
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_solve_by_elimination(
    tree: *const hss_tree,
    n_cycles: i64,
    offsets: *const i64,
    edges: *const i32,
    coefficients: *const i32,
    stalls: *mut i64,
    surfaces: *mut *mut hss_chains,
) -> hss_status {
    unsafe {
        chains_from(tree, surfaces, |tree| {
            let dual = DualTree::new(tree)?;
            let mut surfaces = Chains::new();
            let cycles = hss_batch { n_chains: n_cycles, offsets, indices: edges, coefficients };
            let counts = for_each_cycle(tree, &cycles, |cycle| {
                let result = dual.eliminate(cycle)?;
                surfaces.push(&result.surface)?;
                Ok(result.stalls as i64)
            })?;
            put_wanted(stalls, counts.into_iter(), "stalls")?;
            Ok(surfaces)
        })
    }
}

/// The results in order, or the first failure with the number of its cycle.
unsafe fn for_each_cycle<T>(
    tree: &Tree,
    cycles: &hss_batch,
    mut work: impl FnMut(&[Term<Edge>]) -> Result<T>,
) -> Result<Vec<T>> {
    let cycles = unsafe { cycles.read(tree.mesh().names()) }?;
    memory::try_collect(
        (0..cycles.len()).map(|i| work(&cycles[i]).map_err(|error| error.about(tree.mesh().names().cycle(i)))),
    )
}
