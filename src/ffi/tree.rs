//! Building a tree, and what it knows of its domain.

use super::chains::{chains_from, hss_chains};
use super::handles::{Handle, create, create_together, destroy, on, team_of};
use super::mesh::hss_mesh;
use super::options::{first_wide_field, read_options, unused};
use super::pointers::{self, area, borrow, count, counted, optional, put, put_all, put_list};
use super::progress::{common_options, hss_progress};
use super::status::{forget_warnings, hss_status};
use crate::domain::Service;
use crate::mesh::Names;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;
use crate::seifert::TreeKind;
use crate::team::Team;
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

    fn team(&self) -> Team<'_> {
        self.0.team()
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
    /// The length of `regions`. With no regions at all, the tree is built on the whole mesh.
    pub n_regions: i64,
    /// The tags of the cells to build on. All indices stay those of the whole mesh.
    pub regions: *const i32,
    /// The length of `gamma_faces`.
    pub n_gamma_faces: i64,
    /// The faces of the set Gamma, such as terminals, to which all results are then relative.
    pub gamma_faces: *const i32,
    /// The length of `gamma_groups`.
    pub n_gamma_groups: i64,
    /// The tags of the file's physical surfaces that belong to Gamma; in 2D, of its physical curves.
    pub gamma_groups: *const i32,
    /// NULL, or a callback.
    pub progress: hss_progress,
    /// Passed to the callback.
    pub progress_data: *mut c_void,
    /// The length of `gamma_edges`.
    pub n_gamma_edges: i64,
    /// In 2D, the edges of Gamma.
    pub gamma_edges: *const i32,
    /// The length of `region_faces`.
    pub n_region_faces: i64,
    /// Faces that belong to the regions without their cells, such as the insulation between the turns of a coil.
    pub region_faces: *const i32,
    /// The length of `region_groups`.
    pub n_region_groups: i64,
    /// Likewise, the tags of the file's physical surfaces.
    pub region_groups: *const i32,
    /// The length of `sheet_faces`.
    pub n_sheet_faces: i64,
    /// The faces of conducting sheets, along which the domain is opened. All indices and the lengths of all fields are
    /// then those of `hss_tree_mesh`. Faces on the boundary declare a crack that is open already.
    pub sheet_faces: *const i32,
    /// NULL, or a tag for each of those faces, by which a sheet is named as a conductor.
    pub sheet_tags: *const i32, // [n_sheet_faces]
    /// The length of `sheet_groups`.
    pub n_sheet_groups: i64,
    /// The tags of the file's physical surfaces that are sheets. As a conductor, such a sheet has its tag, and also
    /// minus its tag in case a volume has the same.
    pub sheet_groups: *const i32,
    /// The number of pairs in `periodic_pairs`.
    pub n_periodic_pairs: i64,
    /// Each vertex of a periodic side, and then its partner on the other. A vertex on an axis is its own partner.
    pub periodic_pairs: *const i32, // [n_periodic_pairs][2]
    /// NULL, or for each pair a number that tells its direction from the others.
    pub periodic_maps: *const i32, // [n_periodic_pairs]
    /// The length of `periodic_groups`.
    pub n_periodic_groups: i64,
    /// The tags of the file's physical surfaces, or in 2D curves, whose periodic links are glued.
    pub periodic_groups: *const i32,
    /// The length of `periodic_signs`.
    pub n_periodic_signs: i64,
    /// Nothing, or 1 or -1 for each direction of the pairs, by ascending number, and then for each of those groups.
    /// With -1 the faces are antiperiodic: fields have opposite values on partners.
    pub periodic_signs: *const i32,
}

first_wide_field!(hss_tree_options, n_regions);

/// Runs the body of a call that makes a tree.
pub(super) unsafe fn new_tree(
    mesh: *const hss_mesh,
    options: *const hss_tree_options,
    tree: *mut *mut hss_tree,
    body: impl FnOnce(&hss_mesh, &TreeOptions) -> Result<Tree>,
) -> hss_status {
    forget_warnings();
    let make = || unsafe {
        let mesh = borrow(mesh, "mesh")?;
        let given = read_options(options)?;
        unused(given.reserved)?;
        common_options!(options: TreeOptions, given);
        options.kind = match given.kind {
            kind if kind == hss_tree_kind::HSS_TREE_DEFAULT as i32 => TreeKind::default(),
            kind if kind == hss_tree_kind::HSS_TREE_BFS1 as i32 => TreeKind::Bfs1,
            kind if kind == hss_tree_kind::HSS_TREE_BFS2 as i32 => TreeKind::Bfs2,
            other => fail!(Argument, "kind is {other}, which is none of HSS_TREE_*"),
        };
        let base = mesh.names().base;
        let gamma_faces = pointers::indices(given.gamma_faces, given.n_gamma_faces, base, "gamma_faces")?;
        let gamma_edges = pointers::indices(given.gamma_edges, given.n_gamma_edges, base, "gamma_edges")?;
        let region_faces = pointers::indices(given.region_faces, given.n_region_faces, base, "region_faces")?;
        let sheet_faces = pointers::indices(given.sheet_faces, given.n_sheet_faces, base, "sheet_faces")?;
        let ends = area(count(given.n_periodic_pairs, "n_periodic_pairs")?, 2, "periodic_pairs")?;
        let pairs = pointers::indices(given.periodic_pairs, ends as i64, base, "periodic_pairs")?;
        options.regions = counted(given.regions, given.n_regions, "regions")?;
        options.region_groups = counted(given.region_groups, given.n_region_groups, "region_groups")?;
        options.gamma_groups = counted(given.gamma_groups, given.n_gamma_groups, "gamma_groups")?;
        options.sheet_tags = optional(given.sheet_tags, sheet_faces.len(), "sheet_tags")?.unwrap_or_default();
        options.sheet_groups = counted(given.sheet_groups, given.n_sheet_groups, "sheet_groups")?;
        options.periodic_maps = optional(given.periodic_maps, ends / 2, "periodic_maps")?.unwrap_or_default();
        options.periodic_groups = counted(given.periodic_groups, given.n_periodic_groups, "periodic_groups")?;
        options.periodic_signs = counted(given.periodic_signs, given.n_periodic_signs, "periodic_signs")?;
        let options = options.gamma_faces(&gamma_faces).gamma_edges(&gamma_edges).region_faces(&region_faces);
        body(mesh, &options.sheet_faces(&sheet_faces).periodic_pairs(pairs.as_chunks().0)).map(hss_tree)
    };
    unsafe { create_together(team_of(mesh), tree, "tree", make) }
}

/// Builds the tree from which all services start. Free `*tree` with `hss_tree_destroy`.
// Bindings: collective
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_tree_build(
    mesh: *const hss_mesh,
    options: *const hss_tree_options,
    tree: *mut *mut hss_tree,
) -> hss_status {
    let build = |mesh: &hss_mesh, options: &TreeOptions| match &mesh.1 {
        Some(mesh) => Tree::spread(mesh, options),
        None => Tree::deferred(&mesh.0, options),
    };
    unsafe { new_tree(mesh, options, tree, build) }
}

/// Gives the mesh whose numbers the tree's inputs and results have: the one that it was built on, opened along its
/// sheets. The cells and all numbers keep their meaning, and the other sides of the sheets are appended; see
/// `hss_mesh_origins`. Cuts, jumps and weights do without those. Free `*mesh` with `hss_mesh_destroy`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_tree_mesh(tree: *const hss_tree, mesh: *mut *mut hss_mesh) -> hss_status {
    let make =
        || unsafe { borrow(tree, "tree") }.map(|tree| hss_mesh(tree.0.mesh().clone(), tree.0.subdomain().mesh.clone()));
    unsafe { create(mesh, "mesh", make) }
}

/// Writes the three Betti numbers of the domain, relative to Gamma: its pieces, handles and cavities.
/// cbindgen:ptrs-as-arrays=[[betti; 3]]
// Bindings: betti[3] filled
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_tree_betti(tree: *const hss_tree, betti: *mut i64) -> hss_status {
    unsafe { on(tree, |tree| put_all(betti, tree.find_betti()?.into_iter().map(|b| b as i64), "betti")) }
}

/// Gives how often elimination stalled.
// Bindings: stalls[1]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_tree_stalls(tree: *const hss_tree, stalls: *mut i64) -> hss_status {
    unsafe {
        on(tree, |tree| {
            tree.domain.require(Service::ZERO_FACES)?;
            put(stalls, tree.system()?.plan.symbols.len() as i64, "stalls")
        })
    }
}

/// Gives the number of cyclic groups in the torsion of H1 relative to Gamma. `orders` is NULL, or has room for that
/// many and gets their orders.
// Bindings: count[1], orders[count]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_tree_torsion(tree: *const hss_tree, count: *mut i64, orders: *mut i64) -> hss_status {
    unsafe {
        on(tree, |tree| {
            tree.find_betti()?;
            put_list(count, orders, memory::collect(tree.torsion())?.iter().map(|&n| n as i64))
        })
    }
}

/// Gives the number of faces that the tree sets to zero. `faces` is NULL, or has room for that many and gets them.
// Bindings: count[1], faces[count]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_tree_zero_faces(tree: *const hss_tree, count: *mut i64, faces: *mut i32) -> hss_status {
    unsafe {
        on(tree, |tree| put_list(count, faces, tree.zero_faces()?.iter().map(|f| tree.mesh().names().number(f.0))))
    }
}

/// Gives the number of edges in the spanning forest on which vector potentials vanish, with all of Gamma as one vertex.
/// `edges` is NULL, or has room for that many and gets them. Unless b1 is zero, a gauge needs `hss_tree_full_gauge`.
// Bindings: count[1], edges[count]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_tree_gauge_edges(tree: *const hss_tree, count: *mut i64, edges: *mut i32) -> hss_status {
    unsafe {
        on(tree, |tree| put_list(count, edges, tree.gauge_edges()?.iter().map(|e| tree.mesh().names().number(e.0))))
    }
}

/// As `hss_tree_gauge_edges`, for that forest and b1 further edges: a tree-cotree gauge. A curl-curl matrix without
/// these edges and those of Gamma is regular, and its solution has the same curl as without a gauge.
// Bindings: count[1], edges[count]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_tree_full_gauge(tree: *const hss_tree, count: *mut i64, edges: *mut i32) -> hss_status {
    unsafe {
        on(tree, |tree| put_list(count, edges, tree.full_gauge()?.iter().map(|e| tree.mesh().names().number(e.0))))
    }
}

/// As `hss_mesh_boundary`, for the tree's regions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_tree_boundary(tree: *const hss_tree, components: *mut *mut hss_chains) -> hss_status {
    unsafe { chains_from(tree, components, |tree| tree.boundary()) }
}

/// Frees a tree. The chains that came from it stay valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_tree_destroy(tree: *mut hss_tree) {
    unsafe { destroy(tree) }
}
