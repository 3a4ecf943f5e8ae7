//! Building a tree, and what it knows of its domain.

use super::chains::{chains_from, hss_chains};
use super::handles::{Handle, create, destroy, on};
use super::mesh::hss_mesh;
use super::options::{first_wide_field, read_options, unused};
use super::pointers::{self, borrow, counted, put, put_all, put_list};
use super::progress::{common_options, hss_progress};
use super::status::hss_status;
use crate::mesh::{Mesh, Names};
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;
use crate::seifert::TreeKind;
use crate::tree::{Tree, TreeOptions};
use std::ffi::c_void;

/// A Seifert dual spanning tree of a domain, with its elimination recorded.
pub struct hss_tree(pub(super) Tree);

impl Handle for hss_tree {
    type Inner = Tree;
    const NAME: &'static str = "tree";

    fn inner(&self) -> &Tree {
        &self.0
    }

    fn names(&self) -> &Names {
        self.0.mesh().names()
    }
}

/// How the dual spanning tree is grown.
#[repr(C)]
pub enum hss_tree_kind {
    /// BFS2.
    HSS_TREE_DEFAULT = 0,
    /// Breadth first from one cell, with one plug for each component of the boundary.
    HSS_TREE_BFS1 = 1,
    /// Breadth first from all boundary cells at once, which gives smaller surfaces as a rule.
    HSS_TREE_BFS2 = 2,
}

/// Options of `hss_tree_build`.
#[repr(C)]
pub struct hss_tree_options {
    /// `sizeof(hss_tree_options)`.
    pub struct_size: i32,
    /// One of `HSS_TREE_*`.
    pub kind: i32,
    /// The most threads for calls on this tree; zero takes the mesh's count.
    pub threads: i32,
    /// Must be zero.
    pub reserved: i32,
    /// The length of `regions`; zero builds on all cells.
    pub n_regions: i64,
    /// The tags of the cells to build on. All indices stay those of the whole mesh.
    pub regions: *const i32,
    /// The length of `gamma_faces`.
    pub n_gamma_faces: i64,
    /// Boundary faces of the set Gamma, such as terminals, to which all results are then relative.
    pub gamma_faces: *const i32,
    /// The length of `gamma_groups`.
    pub n_gamma_groups: i64,
    /// The tags of the file's physical surfaces that belong to Gamma.
    pub gamma_groups: *const i32,
    /// NULL, or a callback.
    pub progress: hss_progress,
    /// Passed to the callback.
    pub progress_data: *mut c_void,
}

first_wide_field!(hss_tree_options, n_regions);

/// Runs the body of a call that makes a tree.
pub(super) unsafe fn new_tree(
    mesh: *const hss_mesh,
    options: *const hss_tree_options,
    tree: *mut *mut hss_tree,
    body: impl FnOnce(&Mesh, &TreeOptions) -> Result<Tree>,
) -> hss_status {
    let make = || unsafe {
        let (mesh, given) = (&borrow(mesh, "mesh")?.0, read_options(options)?);
        unused(given.reserved)?;
        common_options!(options: TreeOptions, given);
        options.kind = match given.kind {
            kind if kind == hss_tree_kind::HSS_TREE_DEFAULT as i32 => TreeKind::default(),
            kind if kind == hss_tree_kind::HSS_TREE_BFS1 as i32 => TreeKind::Bfs1,
            kind if kind == hss_tree_kind::HSS_TREE_BFS2 as i32 => TreeKind::Bfs2,
            other => fail!(Argument, "kind is {other}, which is none of HSS_TREE_*"),
        };
        let faces = pointers::indices(given.gamma_faces, given.n_gamma_faces, mesh.names().base, "gamma_faces")?;
        options.regions = counted(given.regions, given.n_regions, "regions")?;
        options.gamma_groups = counted(given.gamma_groups, given.n_gamma_groups, "gamma_groups")?;
        body(mesh, &options.gamma_faces(&faces)).map(hss_tree)
    };
    unsafe { create(tree, "tree", make) }
}

/// Builds the tree from which all services start. Free `*tree` with `hss_tree_destroy`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_tree_build(
    mesh: *const hss_mesh,
    options: *const hss_tree_options,
    tree: *mut *mut hss_tree,
) -> hss_status {
    unsafe { new_tree(mesh, options, tree, Tree::deferred) }
}

/// Writes the three Betti numbers of the domain, relative to Gamma: its pieces, handles and cavities.
/// cbindgen:ptrs-as-arrays=[[betti; 3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_tree_betti(tree: *const hss_tree, betti: *mut i64) -> hss_status {
    unsafe { on(tree, |tree| put_all(betti, tree.find_betti()?.into_iter().map(|b| b as i64), "betti")) }
}

/// Gives how often elimination stalled.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_tree_stalls(tree: *const hss_tree, stalls: *mut i64) -> hss_status {
    unsafe { on(tree, |tree| put(stalls, tree.system()?.plan.symbols.len() as i64, "stalls")) }
}

/// Gives the number of cyclic groups in the torsion of H1 relative to Gamma. `orders` is NULL, or has room for that
/// many and gets their orders.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_tree_torsion(tree: *const hss_tree, count: *mut i64, orders: *mut i64) -> hss_status {
    unsafe {
        on(tree, |tree| {
            put_list(count, orders, memory::collect(tree.hierarchy()?.torsion())?.iter().map(|&n| n as i64))
        })
    }
}

/// Gives the number of faces that the tree sets to zero. `faces` is NULL, or has room for that many and gets them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_tree_zero_faces(tree: *const hss_tree, count: *mut i64, faces: *mut i32) -> hss_status {
    unsafe {
        on(tree, |tree| put_list(count, faces, tree.zero_faces()?.iter().map(|f| tree.mesh().names().number(f.0))))
    }
}

/// Gives the number of edges in the spanning forest on which vector potentials vanish, with all of Gamma as one vertex.
/// `edges` is NULL, or has room for that many and gets them. Unless b1 is zero, a gauge needs `hss_tree_full_gauge`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_tree_gauge_edges(tree: *const hss_tree, count: *mut i64, edges: *mut i32) -> hss_status {
    unsafe {
        on(tree, |tree| put_list(count, edges, tree.gauge_edges()?.iter().map(|e| tree.mesh().names().number(e.0))))
    }
}

/// As `hss_tree_gauge_edges`, for that forest and b1 further edges: a tree-cotree gauge. A curl-curl matrix without
/// these edges and those of Gamma is regular, and its solution has the same curl as without a gauge.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_tree_full_gauge(tree: *const hss_tree, count: *mut i64, edges: *mut i32) -> hss_status {
    unsafe {
        on(tree, |tree| put_list(count, edges, tree.full_gauge()?.iter().map(|e| tree.mesh().names().number(e.0))))
    }
}

/// As `hss_mesh_boundary`, for the tree's regions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_tree_boundary(tree: *const hss_tree, components: *mut *mut hss_chains) -> hss_status {
    unsafe { chains_from(tree, components, Tree::boundary) }
}

/// Frees a tree. The chains that came from it stay valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_tree_destroy(tree: *mut hss_tree) {
    unsafe { destroy(tree) }
}
