/* hss: homological Seifert surfaces, cuts and discrete vector potentials on finite-element meshes.
 *
 * - A call returns an hss_status. After a failure, hss_last_error() names the cause and the culprit, no handle has
 *   been created, output arrays are undefined, and all handles still work.
 * - Nothing prints, aborts or unwinds, with one exception: if one of a few small allocations fails, such as that for
 *   an error's message, the process aborts. Memory that grows with the input fails safely, with HSS_ERROR_MEMORY.
 * - Every index and offset, in and out, starts at the mesh's index_base.
 * - Each pointer must be valid for the length that its comment gives; without one, it points to a single item. An
 *   array of length zero may be NULL. Inputs, options included, are never changed and are not needed after the call.
 * - Outputs need not be initialised. They must not overlap each other, nor an input unless their comment allows it.
 *   An overlap that would spoil a result is HSS_ERROR_ARGUMENT.
 * - A handle belongs to the caller until its hss_*_destroy call. It never changes, and any number of threads may use
 *   it at once. Destroy handles in any order; destroying NULL does nothing.
 * - An options pointer may be NULL. Otherwise zero the struct and set struct_size: zero is every field's default.
 * - An edge runs from its first vertex to its second. A face is bounded by its vertices in the order listed, and its
 *   normal follows the right-hand rule. The library's own numbering lists an edge's or a triangle's in ascending order.
 * - Input terms of a chain may repeat, be zero and come in any order. Output terms are distinct and not zero.
 * - The floating-point traps, rounding and flags of the caller neither affect a call nor are changed by it.
 * - Results are the same on every run and for every number of threads.
 */

/* Generated from src/ffi with `make header`. */

// Sections, in the order of use:
//  1. Statuses, progress and version
//  2. Chains
//  3. Mesh: creating
//  4. Mesh: looking up
//  5. Tree: the domain
//  6. Basis: cuts, thick cuts and loops
//  7. Tree: cuts of your own
//  8. Tree: source fields
//  9. Tree: vector potentials and gauges
// 10. Tree: surfaces
// 11. Linking numbers
// 12. Shortcuts
// 13. For MPI and language bindings
// 14. The paper's reference routines

#ifndef HSS_H
#define HSS_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// =====================================================================================================================
// 1. Statuses, progress and version
//
// What all calls share.
// =====================================================================================================================

// `HSS_OK` or one of `HSS_ERROR_*`.
typedef int32_t hss_status;

// The values of `hss_status`.
typedef enum hss_status_code {
  HSS_OK = 0,
  // A NULL pointer, a negative count, an index out of range, or an option that makes no sense.
  HSS_ERROR_ARGUMENT = 1,
  // The cells form no mesh.
  HSS_ERROR_MESH = 2,
  // A chain that must be closed has a boundary.
  HSS_ERROR_NOT_A_CYCLE = 3,
  // A cycle bounds no surface in the domain.
  HSS_ERROR_NOT_A_BOUNDARY = 4,
  // A field of fluxes has a source.
  HSS_ERROR_NOT_SOLENOIDAL = 5,
  // A coefficient, or the mesh, is too large for 32 bits.
  HSS_ERROR_OVERFLOW = 6,
  // An allocation failed.
  HSS_ERROR_MEMORY = 7,
  // A file is missing, damaged or of another format.
  HSS_ERROR_IO = 8,
  // A fault in hss.
  HSS_ERROR_INTERNAL = 9,
  // The result cannot be had here; `hss_last_reason` tells why.
  HSS_ERROR_UNSUPPORTED = 10,
  // A cycle has no surface without boundary faces.
  HSS_ERROR_NOT_INTERNAL = 11,
  // The progress callback asked to stop.
  HSS_ERROR_CANCELLED = 12,
} hss_status_code;

// The message of this thread's last failure, in UTF-8, or "". It is valid until the thread's next failure.
const char *hss_last_error(void);

// Why a call gave `HSS_ERROR_UNSUPPORTED`.
typedef enum hss_reason {
  // The failure had another status.
  HSS_REASON_NONE = 0,
  // The result does not exist on this kind of domain, such as a cut of faces in 2D.
  HSS_REASON_UNDEFINED = 1,
  // It does not exist on this mesh, whose boundary is pinched.
  HSS_REASON_PINCH = 2,
  // It does not exist on this mesh within the bound on its coefficients.
  HSS_REASON_BOUND = 3,
  // It does not exist on this mesh, whose cells are too few or too flat somewhere.
  HSS_REASON_CELLS = 4,
  // It exists, but hss cannot find it yet.
  HSS_REASON_NOT_BUILT = 5,
} hss_reason;

// One of `HSS_REASON_*`, for the failure that `hss_last_error` tells of.
int32_t hss_last_reason(void);

// The warnings of this thread's calls, in UTF-8 and one a line, or "". A warning is a doubt about a result that is
// returned all the same, such as a crack in the mesh. They gather until you ask for them, so ask after each call or
// once at the end. The next call after that forgets them, and so does building a tree.
const char *hss_last_warning(void);

// What a long call is doing.
typedef enum hss_stage {
  HSS_STAGE_MESH = 1,
  HSS_STAGE_TREE = 2,
  HSS_STAGE_SURFACES = 3,
  HSS_STAGE_BASIS = 4,
  HSS_STAGE_SHRINK = 5,
  HSS_STAGE_POTENTIAL = 6,
  HSS_STAGE_REPAIR = 7,
  HSS_STAGE_SOURCE = 8,
} hss_stage;

// Called now and then on the caller's thread with one of `HSS_STAGE_*`, the share of it that is done (0 to 1) and
// the options' `progress_data`. Anything but zero cancels the call with `HSS_ERROR_CANCELLED`.
typedef int32_t (*hss_progress)(int32_t stage, double share, void *data);

// The version of the linked library, such as "1.2.3". The string lives as long as the library.
const char *hss_version(void);

// The first part of this header's version.
#define HSS_VERSION_MAJOR 0

// The second part of this header's version.
#define HSS_VERSION_MINOR 2

// The third part of this header's version.
#define HSS_VERSION_PATCH 0

// =====================================================================================================================
// 2. Chains
//
// A chain is a sum of edges or faces with integer coefficients. Cuts, loops and surfaces come back as `hss_chains`: ask
// for the size, copy them into your arrays, and destroy the handle.
// =====================================================================================================================

// A batch of chains that the library owns.
typedef struct hss_chains hss_chains;

// Gives the number of chains, and of terms in all of them.
hss_status hss_chains_size(const struct hss_chains *chains, int64_t *n_chains, int64_t *n_terms);

// Copies a batch out. `offsets` has `n_chains + 1` entries, `indices` and `coefficients` have `n_terms`.
hss_status hss_chains_copy(const struct hss_chains *chains, int64_t *offsets, int32_t *indices, int32_t *coefficients);

// Frees a batch.
void hss_chains_destroy(struct hss_chains *chains);

// A batch of chains in the caller's arrays, stored by rows.
typedef struct hss_batch {
  // The number of chains.
  int64_t n_chains;
  // `n_chains + 1` entries: chain i has the terms from `offsets[i]` up to `offsets[i + 1]`.
  const int64_t *offsets;
  // The edge or face of each term.
  const int32_t *indices;
  // The coefficient of each term.
  const int32_t *coefficients;
} hss_batch;

// =====================================================================================================================
// 3. Mesh: creating
//
// Start here, with your solver's arrays or with a Gmsh file.
// =====================================================================================================================

// A mesh.
typedef struct hss_mesh hss_mesh;

// The shapes of cells. The numbers are those of Gmsh's first-order elements. A mesh of triangles and quadrilaterals is
// 2D: its face i is its cell i, as that was listed.
typedef enum hss_cell_type {
  HSS_CELL_TRIANGLE = 2,
  HSS_CELL_QUADRILATERAL = 3,
  HSS_CELL_TETRAHEDRON = 4,
  HSS_CELL_HEXAHEDRON = 5,
  HSS_CELL_PRISM = 6,
  HSS_CELL_PYRAMID = 7,
} hss_cell_type;

// Whose convention lists a cell's corners. With coordinates, cells that are mostly in another order are refused.
// Without them, it also says which listing is positive.
typedef enum hss_vertex_order {
  // Gmsh, and VTK from 9.7 on: round the first face, anticlockwise as seen from the rest of the cell, and then the
  // same way round the opposite face.
  HSS_ORDER_GMSH = 0,
  // VTK up to 9.6: as Gmsh, but both triangles of a prism run the other way.
  HSS_ORDER_VTK = 1,
  // deal.II and DOLFINx: as Gmsh, but a hexahedron, a quadrilateral and a pyramid's base have x running fastest,
  // then y, then z.
  HSS_ORDER_TENSOR = 2,
  // PETSc's DMPlex: as Gmsh, but the first face of every solid runs the other way.
  HSS_ORDER_DMPLEX = 3,
} hss_vertex_order;

// Options of `hss_mesh_create` and `hss_mesh_read`.
typedef struct hss_mesh_options {
  // `sizeof(hss_mesh_options)`.
  int32_t struct_size;
  // 0 or 1: where every index and offset starts, in all calls on this mesh and its trees.
  int32_t index_base;
  // The most threads, here and by default in later calls. Zero takes `HSS_NUM_THREADS`, else `OMP_NUM_THREADS`,
  // else the cores that the process may use.
  int32_t threads;
  // One of `HSS_ORDER_*`.
  int32_t vertex_order;
  // One of `HSS_CELL_*` for all cells, unless `cell_types` is set. The default is the tetrahedron.
  int32_t cell_type;
  // The entries per cell in `cells`, if more follow its corners, as for cells of higher order. They are not read.
  int32_t nodes_per_cell;
  // The entries per face in `faces`; by default 3.
  int32_t face_width;
  // Must be zero.
  int32_t reserved;
  // NULL, or one of `HSS_CELL_*` for each cell.
  const int32_t *cell_types;
  // NULL, or `n_cells + 1` offsets into `cells`. Each cell's corners come first.
  const int64_t *cell_offsets;
  // NULL, or a tag for each cell, by which regions and conductors are chosen.
  const int32_t *cell_tags;
  // The number of the host's edges.
  int64_t n_edges;
  // NULL, or two vertices for each edge of the mesh, in any order and orientation. All calls then use these numbers.
  const int32_t *edges;
  // The number of the host's faces.
  int64_t n_faces;
  // NULL, or likewise `face_width` vertices for each face, padded with `index_base - 1`.
  const int32_t *faces;
  // NULL, or a callback.
  hss_progress progress;
  // Passed to the callback.
  void *progress_data;
} hss_mesh_options;

// Builds a mesh. `xyz` has three coordinates per vertex, or is NULL. `cells` has four vertices for each cell, in
// any order, unless the options give cell types. Vertices may be unused. Free `*mesh` with `hss_mesh_destroy`.
hss_status hss_mesh_create(int64_t n_vertices,
                           const double *xyz,
                           int64_t n_cells,
                           const int32_t *cells,
                           const struct hss_mesh_options *options,
                           struct hss_mesh **mesh);

// Reads a Gmsh file (MSH 2.2 or 4.1, ASCII or binary): the cells of `n_regions` physical volumes, each given by its
// name or by its tag in decimal, or all cells if `n_regions` is zero. A region that is no volume may be a physical
// surface. Beside volumes it adds its faces; surfaces alone are a 2D mesh. The file's physical groups serve as cell
// tags, so the options that describe cells are not used. Free `*mesh` with `hss_mesh_destroy`.
hss_status hss_mesh_read(const char *path,
                         int64_t n_regions,
                         const char *const *regions,
                         const struct hss_mesh_options *options,
                         struct hss_mesh **mesh);

// What a vertex touches without being joined to it.
typedef enum hss_defect {
  HSS_DEFECT_NONE = 0,
  // It lies at the place of an earlier vertex.
  HSS_DEFECT_COINCIDENT = 1,
  // It hangs on an edge.
  HSS_DEFECT_ON_EDGE = 2,
  // It hangs on a face.
  HSS_DEFECT_ON_FACE = 3,
  // One of its edges crosses an edge, as where two cells split their common quadrilateral in different ways.
  HSS_DEFECT_CROSSES = 4,
} hss_defect;

// Counts the coincident vertices, hanging nodes and ends of crossed diagonals, where cells touch without being joined.
// The mesh needs coordinates. `tolerance` is a share of the shortest edge nearby, at most 0.25; zero takes 1e-4.
// `defects` and `places` are each NULL or have one entry per vertex: one of `HSS_DEFECT_*`, and the vertex, edge or
// face that is touched, or `index_base - 1`.
hss_status hss_mesh_diagnose(const struct hss_mesh *mesh,
                             double tolerance,
                             int64_t *count,
                             int32_t *defects,
                             int32_t *places);

// Frees a mesh. Its trees and chains stay valid.
void hss_mesh_destroy(struct hss_mesh *mesh);

// =====================================================================================================================
// 4. Mesh: looking up
//
// What the numbers of edges, faces and cells stand for, and chains from vertices or from a file's groups.
// =====================================================================================================================

// Gives the number of vertices (`dimension` 0, unused ones included), edges (1), faces (2) or cells (3).
hss_status hss_mesh_count(const struct hss_mesh *mesh, int32_t dimension, int64_t *count);

// Gives 3, or 2 for a mesh of triangles and quadrilaterals.
hss_status hss_mesh_dimension(const struct hss_mesh *mesh, int32_t *dimension);

// Writes three coordinates for each vertex. Fails if the mesh has none.
hss_status hss_mesh_coordinates(const struct hss_mesh *mesh, double *xyz);

// Writes two vertices for each edge.
hss_status hss_mesh_edges(const struct hss_mesh *mesh, int32_t *vertices);

// Writes `width` entries for each face: its three or four vertices, padded with `index_base - 1`.
hss_status hss_mesh_faces(const struct hss_mesh *mesh, int32_t width, int32_t *vertices);

// Writes `width` entries for each cell: its corners as they were listed, padded with `index_base - 1`.
hss_status hss_mesh_cells(const struct hss_mesh *mesh, int32_t width, int32_t *vertices);

// Writes one of `HSS_CELL_*` for each cell.
hss_status hss_mesh_cell_types(const struct hss_mesh *mesh, int32_t *types);

// Writes a tag for each cell: the caller's, or that of its first physical volume, or zero if it has none.
hss_status hss_mesh_cell_tags(const struct hss_mesh *mesh, int32_t *tags);

// Writes `width` entries for each cell: its edges, padded with `index_base - 1`. A tetrahedron's run between the
// corners 01, 02, 03, 12, 13 and 23. `signs` is NULL or as long, and gets 1 where the edge runs that way, else -1.
hss_status hss_mesh_cell_edges(const struct hss_mesh *mesh, int32_t width, int32_t *edges, int32_t *signs);

// Writes `width` entries for each cell: its faces, padded with `index_base - 1`. A tetrahedron's face k lies
// opposite its corner k. `signs` is NULL or as long, and gets 1 where the normal points out of the cell, else -1.
hss_status hss_mesh_cell_faces(const struct hss_mesh *mesh, int32_t width, int32_t *faces, int32_t *signs);

// Finds `n` edges, each by two `vertices`. `edges` has `n` entries. `signs` is NULL or as long, and gets 1 where the
// edge runs from the first vertex to the second, else -1.
hss_status hss_mesh_find_edges(const struct hss_mesh *mesh,
                               int64_t n,
                               const int32_t *vertices,
                               int32_t *edges,
                               int32_t *signs);

// Finds `n` faces, each by `width` `vertices` in order round it, padded with `index_base - 1`. `faces` has `n`
// entries. `signs` is NULL or as long, and gets 1 where the face runs the same way round, else -1.
hss_status hss_mesh_find_faces(const struct hss_mesh *mesh,
                               int64_t n,
                               int32_t width,
                               const int32_t *vertices,
                               int32_t *faces,
                               int32_t *signs);

// Gives the cycle of each closed path. Path i visits the `vertices` from `offsets[i]` up to `offsets[i + 1]` and
// returns to the first, which it may repeat. `offsets` has `n_paths + 1` entries.
hss_status hss_mesh_cycles(const struct hss_mesh *mesh,
                           int64_t n_paths,
                           const int64_t *offsets,
                           const int32_t *vertices,
                           struct hss_chains **cycles);

// As `hss_mesh_cycles`, for paths that do not return, such as those between two terminals.
hss_status hss_mesh_paths(const struct hss_mesh *mesh,
                          int64_t n_paths,
                          const int64_t *offsets,
                          const int32_t *vertices,
                          struct hss_chains **paths);

// Gives the boundary faces, pointing out, with one chain for each connected component of the boundary.
hss_status hss_mesh_boundary(const struct hss_mesh *mesh, struct hss_chains **components);

// Gives the tag of the file's physical group of a dimension that has this name, or else this tag in decimal. If
// several groups share the name, it gives a tag that the file does not use, and that stands for them all in every call.
hss_status hss_mesh_group_tag(const struct hss_mesh *mesh, int32_t dimension, const char *name, int32_t *tag);

// Gives one chain: the edges of a physical curve (`dimension` 1), the faces of a physical surface (2), or the
// cells with a tag (3).
hss_status hss_mesh_group(const struct hss_mesh *mesh, int32_t dimension, int32_t tag, struct hss_chains **chain);

// For a mesh from a file, writes the file's tag of each vertex and of each cell. Either array may be NULL.
hss_status hss_mesh_file_tags(const struct hss_mesh *mesh, int64_t *node_tags, int64_t *element_tags);

// Gives 1 if the mesh's file has a `$Periodic` section, and else 0. Only `periodic_groups` of a tree applies it.
hss_status hss_mesh_periodic_ignored(const struct hss_mesh *mesh, int32_t *ignored);

// Writes for each vertex (`dimension` 0), edge (1) or face (2) of a mesh from `hss_tree_mesh` its number in the mesh
// before it was opened. A copy points the same way as its origin.
hss_status hss_mesh_origins(const struct hss_mesh *mesh, int32_t dimension, int32_t *origins);

// =====================================================================================================================
// 5. Tree: the domain
//
// A tree stands for the domain: the chosen regions of a mesh, with their sheets and periodic faces. Gamma is the part
// of the boundary to which results are relative. The Betti numbers b1 and b2 count handles and cavities.
// =====================================================================================================================

// A Seifert dual spanning tree of a domain, with its elimination recorded.
typedef struct hss_tree hss_tree;

// How the dual spanning tree is grown.
typedef enum hss_tree_kind {
  // BFS2.
  HSS_TREE_DEFAULT = 0,
  // Breadth first from one cell, with one plug for each component of the boundary.
  HSS_TREE_BFS1 = 1,
  // Breadth first from all boundary cells at once, which gives smaller surfaces as a rule.
  HSS_TREE_BFS2 = 2,
} hss_tree_kind;

// Options of `hss_tree_build`.
typedef struct hss_tree_options {
  // `sizeof(hss_tree_options)`.
  int32_t struct_size;
  // One of `HSS_TREE_*`.
  int32_t kind;
  // The most threads for calls on this tree; zero takes the mesh's count.
  int32_t threads;
  // Must be zero.
  int32_t reserved;
  // The length of `regions`. With no regions at all, the tree is built on the whole mesh.
  int64_t n_regions;
  // The tags of the cells to build on. All indices stay those of the whole mesh.
  const int32_t *regions;
  // The length of `gamma_faces`.
  int64_t n_gamma_faces;
  // The faces of the set Gamma, such as terminals, to which all results are then relative.
  const int32_t *gamma_faces;
  // The length of `gamma_groups`.
  int64_t n_gamma_groups;
  // The tags of the file's physical surfaces that belong to Gamma; in 2D, of its physical curves.
  const int32_t *gamma_groups;
  // NULL, or a callback.
  hss_progress progress;
  // Passed to the callback.
  void *progress_data;
  // The length of `gamma_edges`.
  int64_t n_gamma_edges;
  // In 2D, the edges of Gamma.
  const int32_t *gamma_edges;
  // The length of `region_faces`.
  int64_t n_region_faces;
  // Faces that belong to the regions without their cells, such as the insulation between the turns of a coil.
  const int32_t *region_faces;
  // The length of `region_groups`.
  int64_t n_region_groups;
  // Likewise, the tags of the file's physical surfaces.
  const int32_t *region_groups;
  // The length of `sheet_faces`.
  int64_t n_sheet_faces;
  // The faces of conducting sheets, along which the domain is opened. All indices and the lengths of all fields are
  // then those of `hss_tree_mesh`. Faces on the boundary declare a crack that is open already.
  const int32_t *sheet_faces;
  // NULL, or a tag for each of those faces, by which a sheet is named as a conductor.
  const int32_t *sheet_tags;
  // The length of `sheet_groups`.
  int64_t n_sheet_groups;
  // The tags of the file's physical surfaces that are sheets. As a conductor, such a sheet has its tag, and also
  // minus its tag in case a volume has the same.
  const int32_t *sheet_groups;
  // The number of pairs in `periodic_pairs`.
  int64_t n_periodic_pairs;
  // Each vertex of a periodic side, and then its partner on the other. A vertex on an axis is its own partner.
  const int32_t *periodic_pairs;
  // NULL, or for each pair a number that tells its direction from the others.
  const int32_t *periodic_maps;
  // The length of `periodic_groups`.
  int64_t n_periodic_groups;
  // The tags of the file's physical surfaces, or in 2D curves, whose periodic links are glued.
  const int32_t *periodic_groups;
  // The length of `periodic_signs`.
  int64_t n_periodic_signs;
  // Nothing, or 1 or -1 for each direction of the pairs, by ascending number, and then for each of those groups.
  // With -1 the faces are antiperiodic: fields have opposite values on partners.
  const int32_t *periodic_signs;
} hss_tree_options;

// Builds the tree from which all services start. Free `*tree` with `hss_tree_destroy`.
hss_status hss_tree_build(const struct hss_mesh *mesh, const struct hss_tree_options *options, struct hss_tree **tree);

// Writes the three Betti numbers of the domain, relative to Gamma: its pieces, handles and cavities.
hss_status hss_tree_betti(const struct hss_tree *tree, int64_t betti[3]);

// Gives the number of cyclic groups in the torsion of H1 relative to Gamma. `orders` is NULL, or has room for that
// many and gets their orders.
hss_status hss_tree_torsion(const struct hss_tree *tree, int64_t *count, int64_t *orders);

// Gives the mesh whose numbers the tree's inputs and results have: the one that it was built on, opened along its
// sheets. The cells and all numbers keep their meaning, and the other sides of the sheets are appended; see
// `hss_mesh_origins`. Cuts, jumps and weights do without those. Free `*mesh` with `hss_mesh_destroy`.
hss_status hss_tree_mesh(const struct hss_tree *tree, struct hss_mesh **mesh);

// As `hss_mesh_boundary`, for the tree's regions.
hss_status hss_tree_boundary(const struct hss_tree *tree, struct hss_chains **components);

// As `hss_mesh_diagnose` for the mesh that the tree was built on, but a crack that is named as a sheet is no defect, nor
// is a periodic seam.
hss_status hss_tree_diagnose(const struct hss_tree *tree,
                             double tolerance,
                             int64_t *count,
                             int32_t *defects,
                             int32_t *places);

// Frees a tree. The chains that came from it stay valid.
void hss_tree_destroy(struct hss_tree *tree);

// =====================================================================================================================
// 6. Basis: cuts, thick cuts and loops
//
// Nodal elements take cuts or jumps, and edge elements take thick cuts.
// =====================================================================================================================

// Cuts, thick cuts and loops that belong together, b1 of each. Loop i crosses cut i once along its normal, and thick
// cut i sums to 1 round it. For the other cuts both are 0.
typedef struct hss_basis hss_basis;

// How hard to make results small.
typedef enum hss_shrink {
  // None for `hss_solve_batch`, local for bases.
  HSS_SHRINK_DEFAULT = 0,
  // As elimination gives them.
  HSS_SHRINK_NONE = 1,
  // As small as changes near each chain make it. For a basis, the choice of classes is improved too.
  HSS_SHRINK_LOCAL = 2,
  // The proven least weight in each chain's class. Cuts keep off Gamma, and are least only among those that do.
  // Loops are shortened as for local.
  HSS_SHRINK_EXACT = 3,
} hss_shrink;

// The parts of a basis that take time of their own.
typedef enum hss_part {
  // The cuts, and with them their rims.
  HSS_PART_CUTS = 1,
  // The thick cuts, and with them the jumps.
  HSS_PART_THICK_CUTS = 2,
  HSS_PART_LOOPS = 4,
} hss_part;

// As `largest_coefficient`: in each cut and thick cut, the least that its class allows.
#define HSS_COEFFICIENT_LEAST -1

// Options of `hss_basis_create`, and of the calls that give one part of a basis.
typedef struct hss_basis_options {
  // `sizeof(hss_basis_options)`.
  int32_t struct_size;
  // One of `HSS_SHRINK_*`.
  int32_t shrink;
  // The most threads; zero takes the tree's count.
  int32_t threads;
  // If not zero, a face weighs its area when cuts are shrunk, and not 1.
  int32_t by_area;
  // If not zero, cuts need not belong to loops. Only at pinches can there be no others, and their number may
  // then differ from b1.
  int32_t unpaired;
  // Must be zero.
  int32_t reserved;
  // NULL, or the weight of each face when cuts are shrunk; in 2D, of each edge.
  const double *weights;
  // NULL, or the first loops of the basis, such as one round each conductor. Fewer than b1 are completed.
  const struct hss_batch *loops;
  // The length of `conductors`.
  int64_t n_conductors;
  // The cell tags of conductors beside the tree's regions, or the tags of its sheets. The loops round each in turn
  // follow the caller's own.
  const int32_t *conductors;
  // NULL, or a callback.
  hss_progress progress;
  // Passed to the callback.
  void *progress_data;
  // NULL, or three numbers for each conductor: a vector that its direction is to follow; see
  // `hss_basis_directions`. Three zeros leave the direction's largest component positive.
  const double *directions;
  // Zero, or a bound on the absolute value of the coefficients of cuts and thick cuts, or `HSS_COEFFICIENT_LEAST`.
  // Where a class does not allow the bound, they are refused with `HSS_ERROR_UNSUPPORTED`.
  int64_t largest_coefficient;
  // The sum of the `HSS_PART_*` that `hss_basis_create` computes at once; zero takes all. Another part is computed
  // when it is first asked for, which cannot be cancelled.
  int64_t parts;
  // The number of pairs in `joined`.
  int64_t n_joined;
  // Pairs of a further tag and a tag among the `conductors`. All tags that are joined so make one conductor.
  const int32_t *joined;
  // The number of `ports`.
  int64_t n_ports;
  // Six numbers for each port: a point in a conductor, and the direction in which its current passes there.
  // The loop round each follows the caller's own. Its thick cut carries 1 through it and 0 through the others.
  const double *ports;
  // NULL, or for each port the tag by which its conductor is listed; by default the first that holds the point.
  const int32_t *port_conductors;
} hss_basis_options;

// Finds a basis. A part that has no meaning on the domain is refused only when it is asked for. Free `*basis` with
// `hss_basis_destroy`.
hss_status hss_basis_create(const struct hss_tree *tree,
                            const struct hss_basis_options *options,
                            struct hss_basis **basis);

// Gives the cuts: a basis of H2(domain, boundary outside Gamma). They hold no boundary faces, except where a single
// cell joins two parts of Gamma. Where a pinch leaves them without matching loops, the call fails with
// `HSS_ERROR_UNSUPPORTED`, unless the options asked for unpaired cuts.
hss_status hss_basis_cuts(const struct hss_basis *basis, struct hss_chains **surfaces);

// Gives the cuts of a 2D domain that is an oriented manifold: paths of edges, which loop i crosses from right to left.
// Each piece is seen from +z if its first cell lies level, and else so that this cell runs anticlockwise.
hss_status hss_basis_cut_paths(const struct hss_basis *basis, struct hss_chains **paths);

// Gives for each thick cut what a nodal solver adds to the scalar potential at the corners of cells, per unit of
// current. In each cell, the differences of the jumps are the thick cut. A term's index is the corner's place in an
// array with `width` entries per cell, such as that of `hss_mesh_cells`.
hss_status hss_basis_jumps(const struct hss_basis *basis, int32_t width, struct hss_chains **jumps);

// Gives the thick cuts: a basis of H^1(domain, Gamma) on the edges.
hss_status hss_basis_thick_cuts(const struct hss_basis *basis, struct hss_chains **cochains);

// Gives thick cuts with real values, which every domain has: field i is chain i times `scales[i]`. The scales are 1
// except with antiperiodic faces, where an end ring needs halves. `scales` is NULL, or has room for one for each loop.
hss_status hss_basis_fields(const struct hss_basis *basis, double *scales, struct hss_chains **fields);

// Gives the loops: a basis of H1(domain, Gamma) apart from its torsion. With Gamma, some may be paths that end on it.
hss_status hss_basis_loops(const struct hss_basis *basis, struct hss_chains **cycles);

// Writes b1 `labels`: for each loop the place in the options' `conductors` of the conductor that it encircles, or
// `index_base - 1` for none. A loop round several, as where they touch, counts for the first.
hss_status hss_basis_labels(const struct hss_basis *basis, int32_t *labels);

// What the direction of a conductor's current is. Only a moment, terminals and a normal fix its sign whatever the mesh.
typedef enum hss_direction {
  // A closed coil. The vector is that of its magnetic moment.
  HSS_DIRECTION_MOMENT = 1,
  // The vector leads from the terminal where the current enters to the one where it leaves.
  HSS_DIRECTION_TERMINALS = 2,
  // The vector is right for this mesh, but another may reverse it: its two largest components nearly tie with
  // opposite signs, or it stands across the one that was given. Give a direction near it or near its opposite.
  HSS_DIRECTION_TIE = 3,
  // The moment vanishes, as in a figure of eight, or the terminals have one centre. Give a loop round the conductor.
  HSS_DIRECTION_VANISHING = 4,
  // The conductor has several loops. Give a loop for each of its currents.
  HSS_DIRECTION_SEVERAL_LOOPS = 5,
  // No loop is labelled with the conductor.
  HSS_DIRECTION_NO_LOOP = 6,
  // The mesh has no coordinates. Give them, or a loop round the conductor.
  HSS_DIRECTION_NO_COORDINATES = 7,
  // In 2D the current runs across the mesh. The vector is the normal that it follows.
  HSS_DIRECTION_NORMAL = 8,
  // The conductor's ports fix its currents. The vector is the direction of the first.
  HSS_DIRECTION_PORT = 9,
} hss_direction;

// Says for each of the options' conductors which way a positive current through its loop runs. `kinds` gets one of
// `HSS_DIRECTION_*` for each. `vectors` is NULL, or gets three numbers for each: a unit vector, or zeros.
hss_status hss_basis_directions(const struct hss_basis *basis, int32_t *kinds, double *vectors);

// Gives the homology class of each cycle, as multiples of the loops: a term's index is the number of a loop. Numbers
// after the b1 loops stand for the groups of `hss_tree_torsion`, and give what is left after those multiples.
hss_status hss_basis_classes(const struct hss_basis *basis,
                             const struct hss_batch *cycles,
                             struct hss_chains **classes);

// Gives the rims of the cuts: cycles on the boundary whose surfaces from `hss_solve_batch` are a basis of
// H2(domain, boundary). The call fails with `HSS_ERROR_UNSUPPORTED` where a rim does not fix its cut: with Gamma, and
// where cuts close on themselves, as in a periodic cell.
hss_status hss_basis_rims(const struct hss_basis *basis, struct hss_chains **cycles);

// Gives a basis of H^2(domain, Gamma): b2 fields of flux that have no source in any cell and vanish on Gamma, but have
// no vector potential. As a rule each is a thin tube from a cavity to the outside.
hss_status hss_basis_tubes(const struct hss_basis *basis, struct hss_chains **fluxes);

// Gives b2 surfaces that are closed or end on Gamma. The flux of tube i through surface i is 1, and through the others 0.
hss_status hss_basis_closed_surfaces(const struct hss_basis *basis,
                                     struct hss_chains **surfaces);

// Shows what limits `largest_coefficient`, for `HSS_PART_CUTS` or `HSS_PART_THICK_CUTS`. `least` is NULL, or gets for
// each cut or thick cut the least bound that its class allows. `proofs` gets for each a loop round whose L terms it
// sums to more than (least - 1) L, which is where a finer mesh would help: for a thick cut a loop of edges, and for a
// cut a loop of cells, given by the faces that it crosses. Where the least is 1, the loop is empty.
hss_status hss_basis_bottlenecks(const struct hss_basis *basis,
                                 int32_t part,
                                 int32_t *least,
                                 struct hss_chains **proofs);

// Frees a basis. The chains that came from it stay valid.
void hss_basis_destroy(struct hss_basis *basis);

// =====================================================================================================================
// 7. Tree: cuts of your own
//
// The other forms of cuts that you already have.
// =====================================================================================================================

// Gives the thick cut of each of any cuts, for edge elements. It sums to 1 round a loop that crosses the cut once
// along its normal.
hss_status hss_thicken(const struct hss_tree *tree, const struct hss_batch *cuts, struct hss_chains **cochains);

// Gives for each of any cuts what a nodal solver adds to the scalar potential at the corners of cells, per unit of
// current. A term's index is the corner's place in an array with `width` entries per cell, such as that of
// `hss_mesh_cells`. In each cell, the differences of the jumps are the thick cut of `hss_thicken`.
hss_status hss_jumps(const struct hss_tree *tree,
                     const struct hss_batch *cuts,
                     int32_t width,
                     struct hss_chains **jumps);

// =====================================================================================================================
// 8. Tree: source fields
//
// From coils or a current density J to a field T on the edges with curl T = J.
// =====================================================================================================================

// Options of `hss_source_from_coils`.
typedef struct hss_coil_options {
  // `sizeof(hss_coil_options)`.
  int32_t struct_size;
  // The most threads; zero takes the tree's count.
  int32_t threads;
  // NULL, or a flag for each coil. A massive coil has the current of least loss. The others are stranded: their
  // density is as uniform as their section allows.
  const int32_t *massive;
  // NULL, or a flag for each coil. A closed coil has no terminals, even where it reaches the mesh's boundary.
  const int32_t *closed;
  // NULL, or three numbers for each coil. A positive current has its direction on the side of this vector. Zeros
  // make the largest component positive.
  const double *directions;
  // The length of `terminal_faces`.
  int64_t n_terminal_faces;
  // Boundary faces through which current enters or leaves. A coil that has some of them has no other terminals.
  // Those of the other coils are their faces on the mesh's boundary, outside Gamma.
  const int32_t *terminal_faces;
  // The length of `terminal_groups`.
  int64_t n_terminal_groups;
  // The tags of a file's physical surfaces with further such faces.
  const int32_t *terminal_groups;
  // NULL, or a callback.
  hss_progress progress;
  // Passed to the callback.
  void *progress_data;
  // NULL, or the sum of T wanted round each loop of the domain: `n_fields` arrays of one value per loop. That is all
  // current through the loop, inside the domain and outside. By default no current flows outside.
  const double *circulations;
  // The loops for `circulations`, as in `hss_potential_options`. Any others keep the default.
  const struct hss_batch *loops;
  // The number of pairs in `joined`.
  int64_t n_joined;
  // Pairs of a further tag and the tag of a coil. All tags that are joined so make one coil.
  const int32_t *joined;
  // The number of `ports`.
  int64_t n_ports;
  // Six numbers for each port: a point in a conductor, and the direction in which its current passes there.
  // What the ports of a coil leave free is settled by least loss.
  const double *ports;
  // NULL, or for each port the tag by which its conductor is listed; by default the first that holds the point.
  const int32_t *port_conductors;
  // NULL, or the current through each port for each of its coil's ampere-turns. The default is 1.
  const double *port_currents;
  // The length of `conductivities` and of `conductivity_tags`.
  int64_t n_conductivities;
  // The conductivity of each tag of a coil, or of none; the default is 1. It steers the current of a massive coil.
  const double *conductivities;
  // The tag that has each of those.
  const int32_t *conductivity_tags;
} hss_coil_options;

// Finds the source field T of coils: its curl is zero outside them, and has their ampere-turns through each section.
// Each coil is the cells with one of the `n_coils` tags. It lies in the tree's regions, and has ports, or in each
// piece one loop or two terminals. `n_fields` is `n_coils` for a field for each coil, or 1 for their sum.
// `circulation` gets T, as `n_fields` arrays of one value per edge. The other outputs may be NULL: `flux` gets the
// current likewise, with one value per face; `kinds` and `vectors` get the direction of each coil's positive current,
// as from `hss_basis_directions`.
hss_status hss_source_from_coils(const struct hss_tree *tree,
                                 int64_t n_coils,
                                 const int32_t *tags,
                                 const double *ampere_turns,
                                 const struct hss_coil_options *options,
                                 int64_t n_fields,
                                 double *circulation,
                                 double *flux,
                                 int32_t *kinds,
                                 double *vectors);

// As `hss_source_from_coils`, with two more outputs that may be NULL. `resistances` gets the loss of each coil at one
// ampere-turn: the resistance of a massive coil, or of a stranded one as a single turn that fills its section.
// `port_resistances` gets the matrix R between the options' `n_ports` ports, so that currents I through them have the
// loss I' R I. In 2D both are per length.
hss_status hss_source_with_resistances(const struct hss_tree *tree,
                                       int64_t n_coils,
                                       const int32_t *tags,
                                       const double *ampere_turns,
                                       const struct hss_coil_options *options,
                                       int64_t n_fields,
                                       double *circulation,
                                       double *flux,
                                       int32_t *kinds,
                                       double *vectors,
                                       double *resistances,
                                       double *port_resistances);

// Sets the three numbers of `density`, which arrive as zeros, to J at a `point` in a cell or on its faces. It is called
// on the caller's thread only. A value that is not finite ends the call with `HSS_ERROR_ARGUMENT`.
typedef void (*hss_density)(int32_t cell, const double *point, double *density, void *data);

// Options of `hss_source_from_density`. With neither cells nor regions, the density is read in the whole domain.
typedef struct hss_density_options {
  // `sizeof(hss_density_options)`.
  int32_t struct_size;
  // The most threads; zero takes the tree's count.
  int32_t threads;
  // The length of `cells`.
  int64_t n_cells;
  // Cells in which the density is read. It is zero in the others.
  const int32_t *cells;
  // The length of `regions`.
  int64_t n_regions;
  // The tags of further such cells.
  const int32_t *regions;
  // The largest relative change that the repair may make in any one conductor; by default 0.5, and 1 accepts all.
  double largest_change;
  // NULL, or a callback.
  hss_progress progress;
  // Passed to the callback.
  void *progress_data;
  // NULL, or the sum of T wanted round each loop of the domain: one value per loop. That is all
  // current through the loop, inside the domain and outside. By default no current flows outside.
  const double *circulations;
  // The loops for `circulations`, as in `hss_potential_options`. Any others keep the default.
  const struct hss_batch *loops;
} hss_density_options;

// Finds the source field T of a current density J. Give either `per_cell`, with three numbers for each cell of the
// mesh, or `function`, which is passed `data`; the other is NULL. J is integrated over the faces and repaired with
// `HSS_FIT_DENSITY`. The current stays in the cells where J is not zero, and crosses the boundary outside Gamma where J
// does. `circulation` gets T, with one value per edge. The other outputs may be NULL: `flux` gets the curl of T, with
// one value per face, and `change` the relative size of the repair. If a conductor's current has to change by more than
// `largest_change`, the call fails with `HSS_ERROR_NOT_SOLENOIDAL` and says where the current went.
hss_status hss_source_from_density(const struct hss_tree *tree,
                                   const double *per_cell,
                                   hss_density function,
                                   void *data,
                                   const struct hss_density_options *options,
                                   double *circulation,
                                   double *flux,
                                   double *change);

// Gives the value and the curl of edge fields in each cell, at the mean of its corners. Both are exact for the fields
// a + b x r on every shape. `circulation` has `n_fields` arrays of one value per edge. `values` and `curls` are NULL,
// or get `n_fields` arrays of three numbers per cell.
hss_status hss_cell_fields(const struct hss_mesh *mesh,
                           int64_t n_fields,
                           const double *circulation,
                           double *values,
                           double *curls);

// =====================================================================================================================
// 9. Tree: vector potentials and gauges
//
// From fluxes through the faces to circulations along the edges.
// =====================================================================================================================

// What a repair keeps as near as it can.
typedef enum hss_fit {
  // The fluxes: the least sum of squared changes.
  HSS_FIT_FLUX = 0,
  // The current density: each squared change is divided by its face's area. This spares the small faces of a graded
  // mesh, and needs coordinates.
  HSS_FIT_DENSITY = 1,
} hss_fit;

// Options of `hss_repair_flux`. With neither cells nor regions, the current may flow in the whole domain.
typedef struct hss_repair_options {
  // `sizeof(hss_repair_options)`.
  int32_t struct_size;
  // The most threads; zero takes the tree's count.
  int32_t threads;
  // The length of `cells`.
  int64_t n_cells;
  // Cells in which the current may flow.
  const int32_t *cells;
  // The length of `regions`.
  int64_t n_regions;
  // The tags of further such cells.
  const int32_t *regions;
  // NULL, or a callback.
  hss_progress progress;
  // Passed to the callback.
  void *progress_data;
  // One of `HSS_FIT_*`.
  int64_t fit;
} hss_repair_options;

// Changes sampled fluxes, by the least sum of squares, into ones that `hss_vector_potential` accepts. Flux remains
// only between the chosen cells, and through those of their boundary faces outside Gamma that have some, such as
// terminals. `flux` and `repaired` have `n_fields` arrays of one value per face, and may be the same array.
// `changes` is NULL, or gets for each field the norm of the change over the norm of the field, as the fit measures them.
hss_status hss_repair_flux(const struct hss_tree *tree,
                           int64_t n_fields,
                           const double *flux,
                           const struct hss_repair_options *options,
                           double *repaired,
                           double *changes);

// Options of `hss_vector_potential` and `hss_potential_from_wall`.
typedef struct hss_potential_options {
  // `sizeof(hss_potential_options)`.
  int32_t struct_size;
  // The most threads; zero takes the tree's count.
  int32_t threads;
  // How far the curl may be from the flux on any face, and the largest source that a cell may have, both relative to
  // the field's largest flux; by default 1e-10. The rounding of a face's own circulations does not count.
  double tolerance;
  // NULL, or the circulation wanted round each loop: `n_fields` arrays of one value per loop.
  const double *circulations;
  // The loops for `circulations`, which must be part of a basis. NULL takes those of a basis without options.
  const struct hss_batch *loops;
  // NULL, or a callback.
  hss_progress progress;
  // Passed to the callback.
  void *progress_data;
} hss_potential_options;

// Finds circulations whose curl is the flux. `flux` has `n_fields` arrays of one value per face, one after the
// other, and `circulation` likewise one value per edge; they must not overlap. The circulations vanish on the edges
// of `hss_tree_gauge_edges`, on Gamma, and outside the tree's regions, where fluxes are not read. On every face
// the curl is within the tolerance of the flux, or the call fails with `HSS_ERROR_NOT_SOLENOIDAL`.
hss_status hss_vector_potential(const struct hss_tree *tree,
                                int64_t n_fields,
                                const double *flux,
                                const struct hss_potential_options *options,
                                double *circulation);

// Finds a potential from the fluxes through the boundary and through the cuts of `basis`, which must come from this
// tree. `flux` and `circulation` are as in `hss_vector_potential`, but only the faces on the boundary are read.
// `cut_fluxes` has `n_fields` arrays of `n_cuts` values, one for each cut. Inside, the curl is some field without
// sources: the result is for boundary values. A net flux through a component of the boundary is
// `HSS_ERROR_NOT_SOLENOIDAL` if it exceeds the tolerance times all flux through that component. A smaller one is spread
// over the component's faces that have flux.
hss_status hss_potential_from_wall(const struct hss_tree *tree,
                                   const struct hss_basis *basis,
                                   int64_t n_fields,
                                   const double *flux,
                                   int64_t n_cuts,
                                   const double *cut_fluxes,
                                   const struct hss_potential_options *options,
                                   double *circulation);

// Finds a value for each vertex, which rises along each edge by that edge's `flux`. In 2D this is A_z, if the flux of
// B crosses each edge from left to right as seen from +z. In 3D it is a scalar potential of circulations. It is zero
// on Gamma, at one vertex of each other piece, and outside the tree's regions, where fluxes are not read. Each
// difference is within `tolerance` of the largest flux, or the call fails with `HSS_ERROR_NOT_SOLENOIDAL`. Zero takes
// 1e-10.
hss_status hss_nodal_potential(const struct hss_tree *tree, const double *flux, double tolerance, double *values);

// Gives the fields without curl whose share in a source field is arbitrary, because neither the default nor the options'
// `loops` fix it. `flux` has `n_fields` currents, as `hss_source_from_coils` and `hss_source_from_density` give them.
// A solver may take the coefficients of these fields as unknowns. There are some exactly if that call warns of them.
hss_status hss_free_fields(const struct hss_tree *tree,
                           int64_t n_fields,
                           const double *flux,
                           const struct hss_potential_options *options,
                           struct hss_chains **fields);

// Gives the number of edges in the spanning forest on which vector potentials vanish, with all of Gamma as one vertex.
// `edges` is NULL, or has room for that many and gets them. Unless b1 is zero, a gauge needs `hss_tree_full_gauge`.
hss_status hss_tree_gauge_edges(const struct hss_tree *tree, int64_t *count, int32_t *edges);

// As `hss_tree_gauge_edges`, for that forest and b1 further edges: a tree-cotree gauge. A curl-curl matrix without
// these edges and those of Gamma is regular, and its solution has the same curl as without a gauge.
hss_status hss_tree_full_gauge(const struct hss_tree *tree, int64_t *count, int32_t *edges);

// =====================================================================================================================
// 10. Tree: surfaces
//
// A surface of faces for each cycle of edges.
// =====================================================================================================================

// Options of `hss_solve_batch`.
typedef struct hss_solve_options {
  // `sizeof(hss_solve_options)`.
  int32_t struct_size;
  // One of `HSS_SHRINK_*`.
  int32_t shrink;
  // The most threads; zero takes the tree's count.
  int32_t threads;
  // If not zero, a face weighs its area when shrinking, and not 1.
  int32_t by_area;
  // If not zero, surfaces have no boundary faces, and a cycle along a corner edge gets `HSS_ERROR_NOT_INTERNAL`.
  // Only for tetrahedra with a manifold boundary, and without Gamma.
  int32_t internal;
  // Must be zero.
  int32_t reserved;
  // NULL, or the weight of each face when shrinking.
  const double *weights;
  // NULL, or a callback.
  hss_progress progress;
  // Passed to the callback.
  void *progress_data;
} hss_solve_options;

// Finds for each cycle a surface with that boundary. Relative to Gamma, a cycle may end on Gamma, and the boundary
// equals it outside Gamma. `offsets` has `n_cycles + 1` entries; `edges` and `coefficients` have one for each term.
// With `statuses` (one per cycle), a cycle that fails gets its status and an empty surface, and the call succeeds.
// With NULL, the first such cycle fails the call.
hss_status hss_solve_batch(const struct hss_tree *tree,
                           int64_t n_cycles,
                           const int64_t *offsets,
                           const int32_t *edges,
                           const int32_t *coefficients,
                           const struct hss_solve_options *options,
                           hss_status *statuses,
                           struct hss_chains **surfaces);

// What kind of surface a chain of faces is. This struct never grows.
typedef struct hss_surface_report {
  // The number of faces whose coefficient is not zero.
  int64_t faces;
  // The number of sets of faces that are joined through edges.
  int64_t pieces;
  // The sum of the pieces' genera, or -1 if the surface intersects itself.
  int64_t genus;
  // The area, with each face counted as often as it is covered, or -1 without coordinates.
  double area;
  // The largest absolute value of a coefficient.
  int32_t largest_coefficient;
  // 0 for an embedded, oriented surface. 1 if a face is covered twice, an edge has more than two faces or two that
  // disagree in orientation, or the faces at a vertex form more than one fan.
  int32_t self_intersecting;
} hss_surface_report;

// Describes each chain of faces. `offsets` has `n_surfaces + 1` entries, `faces` and `coefficients` have one for each
// term, and `reports` has `n_surfaces`.
hss_status hss_report_surfaces(const struct hss_mesh *mesh,
                               int64_t n_surfaces,
                               const int64_t *offsets,
                               const int32_t *faces,
                               const int32_t *coefficients,
                               struct hss_surface_report *reports);

// =====================================================================================================================
// 11. Linking numbers
//
// How often closed curves wind round each other. These calls need no tree.
// =====================================================================================================================

// Gives the exact linking number of two closed polygons, by the right-hand rule. `first` and `second` have three
// coordinates for each point, and the last point is joined to the first. Polygons that touch are
// `HSS_ERROR_ARGUMENT`. Messages count points from `index_base`.
hss_status hss_linking_number(int32_t index_base,
                              int64_t n_first,
                              const double *first,
                              int64_t n_second,
                              const double *second,
                              int64_t *number);

// Writes the exact linking numbers of all pairs of closed curves to `matrix`, which has `n_curves * n_curves`
// entries; its diagonal is zero. `xyz` has three coordinates for each point, and `offsets` has `n_curves + 1` entries.
// If `segments` is NULL, curve i is the polygon through the points from `offsets[i]` up to `offsets[i + 1]`.
// Otherwise it is the sum of the segments in that range: `segments` has two points for each, and `coefficients` is
// NULL for ones or has a weight for each. Curves that touch are `HSS_ERROR_ARGUMENT`.
hss_status hss_linking_matrix(int32_t index_base,
                              int64_t n_points,
                              const double *xyz,
                              int64_t n_curves,
                              const int64_t *offsets,
                              const int32_t *segments,
                              const int32_t *coefficients,
                              int64_t *matrix);

// As `hss_linking_matrix`, for a batch of cycles in a mesh with coordinates. `offsets` has `n_cycles + 1` entries;
// `edges` and `coefficients` have one for each term, and `matrix` has `n_cycles * n_cycles`.
hss_status hss_mesh_linking_matrix(const struct hss_mesh *mesh,
                                   int64_t n_cycles,
                                   const int64_t *offsets,
                                   const int32_t *edges,
                                   const int32_t *coefficients,
                                   int64_t *matrix);

// =====================================================================================================================
// 12. Shortcuts
//
// Each makes a basis as `hss_basis_create` does, and gives one part of it.
// =====================================================================================================================

// Gives `hss_basis_cuts` of the basis for these options.
hss_status hss_cuts(const struct hss_tree *tree, const struct hss_basis_options *options, struct hss_chains **surfaces);

// Gives `hss_basis_labels` and `hss_basis_cuts` of the basis for these options.
hss_status hss_conductor_cuts(const struct hss_tree *tree,
                              const struct hss_basis_options *options,
                              int32_t *labels,
                              struct hss_chains **surfaces);

// Gives `hss_basis_thick_cuts` of the basis for these options.
hss_status hss_cohomology(const struct hss_tree *tree,
                          const struct hss_basis_options *options,
                          struct hss_chains **cochains);

// Gives `hss_basis_loops` of the basis for these options.
hss_status hss_loops(const struct hss_tree *tree, const struct hss_basis_options *options, struct hss_chains **cycles);

// Gives `hss_basis_classes` of the basis for these options.
hss_status hss_classes(const struct hss_tree *tree,
                       const struct hss_batch *cycles,
                       const struct hss_basis_options *options,
                       struct hss_chains **classes);

// Gives `hss_basis_rims` of the basis for these options.
hss_status hss_cut_boundaries(const struct hss_tree *tree,
                              const struct hss_basis_options *options,
                              struct hss_chains **cycles);

// =====================================================================================================================
// 13. For MPI and language bindings
//
// A solver calls `hss_mpi_mesh_create` of `hss_mpi.h` instead, which is built on these.
// =====================================================================================================================

// `MPI_Allreduce` of `n` values in place: their sums if `sum` is not zero, and else their maxima.
typedef int32_t (*hss_reduce)(int64_t handle, int32_t sum, int32_t n, int64_t *values);

// `MPI_Alltoall` of one value for each rank.
typedef int32_t (*hss_announce)(int64_t handle, const int32_t *sent, int32_t *received);

// `MPI_Alltoallv` of bytes.
typedef int32_t (*hss_exchange)(int64_t handle,
                                const void *sent,
                                const int32_t *sent_lengths,
                                const int32_t *sent_starts,
                                void *received,
                                const int32_t *received_lengths,
                                const int32_t *received_starts);

// Frees a communicator.
typedef void (*hss_release)(int64_t handle);

// How ranks talk to each other. `hss_mpi.h` makes one from an MPI communicator, so hosts need not know of it. Each
// operation runs on the caller's thread, and returns zero unless it failed.
typedef struct hss_communicator {
  // This rank, counted from zero.
  int32_t rank;
  // The number of ranks.
  int32_t size;
  // Passed to the callbacks.
  int64_t handle;
  hss_reduce reduce;
  hss_announce announce;
  hss_exchange exchange;
  // NULL, or called once the communicator is no longer needed.
  hss_release release;
} hss_communicator;

// `hss_mpi_mesh_create` of `hss_mpi.h`, for any communicator. That is released after a failure, or else with the last
// handle that comes from the mesh.
hss_status hss_mesh_create_distributed(const struct hss_communicator *communicator,
                                       int64_t n_vertices,
                                       const int64_t *global_vertices,
                                       const double *xyz,
                                       int64_t n_cells,
                                       const int32_t *cells,
                                       const int32_t *ghosts,
                                       const struct hss_mesh_options *options,
                                       struct hss_mesh **mesh);

// For bindings to other languages: makes a failure of their own checks collective. Every rank gives `HSS_OK`, or a
// status and its `message`. All get the first such status, and `hss_last_error` has its message. With NULL for the
// communicator, that happens on this rank alone.
hss_status hss_agree(const struct hss_communicator *communicator, hss_status status, const char *message);

// =====================================================================================================================
// 14. The paper's reference routines
//
// A solver needs none of these. They follow the paper Efficient construction of homological Seifert surfaces, and serve
// to study the method and to check it.
// =====================================================================================================================

// Gives the number of faces that the tree sets to zero. `faces` is NULL, or has room for that many and gets them.
hss_status hss_tree_zero_faces(const struct hss_tree *tree, int64_t *count, int32_t *faces);

// As `hss_tree_build`, but the tree sets the `n_faces` given faces to zero, and the options' `kind` is not used.
// They must join all cells and all components of the boundary without a loop, as those of `hss_tree_zero_faces` do.
// Any other set is `HSS_ERROR_ARGUMENT`, and the message names a face that closes a loop or one that is missing.
hss_status hss_tree_from_zero_faces(const struct hss_mesh *mesh,
                                    int64_t n_faces,
                                    const int32_t *faces,
                                    const struct hss_tree_options *options,
                                    struct hss_tree **tree);

// Gives how often elimination stalled.
hss_status hss_tree_stalls(const struct hss_tree *tree, int64_t *stalls);

// Gives the number of corner edges (`dimension` 1), faces (2) or cells (3). A corner edge lies in only one cell.
// `indices` is NULL, or has room for that many and gets them. This call and the four that follow give
// `HSS_ERROR_UNSUPPORTED` unless the domain is made of tetrahedra, has a manifold boundary and has no Gamma.
hss_status hss_tree_corners(const struct hss_tree *tree, int32_t dimension, int64_t *count, int32_t *indices);

// Writes for each cycle its least corner edge to `corner_edges`, or `index_base - 1` if it is corner-free.
// The cycles are given as for `hss_solve_batch`.
hss_status hss_find_corner_edges(const struct hss_tree *tree,
                                 int64_t n_cycles,
                                 const int64_t *offsets,
                                 const int32_t *edges,
                                 const int32_t *coefficients,
                                 int32_t *corner_edges);

// Writes for each cycle 1 to `bounds` if it bounds a surface and 0 if not, as linking numbers with the loops on the
// boundary tell. The cycles are given as for `hss_solve_batch`. The mesh needs coordinates in which no cells overlap.
hss_status hss_bounds_by_linking(const struct hss_tree *tree,
                                 int64_t n_cycles,
                                 const int64_t *offsets,
                                 const int32_t *edges,
                                 const int32_t *coefficients,
                                 int32_t *bounds);

// Finds the coefficients that `hss_solve_batch` gives to the `n_faces` chosen `faces`, each as one linking number.
// `values` has `n_faces` entries for each cycle, one cycle after the other. The cycles are given as for
// `hss_solve_batch`. The mesh needs coordinates in which no cells overlap.
hss_status hss_solve_by_formula(const struct hss_tree *tree,
                                int64_t n_cycles,
                                const int64_t *offsets,
                                const int32_t *edges,
                                const int32_t *coefficients,
                                int64_t n_faces,
                                const int32_t *faces,
                                int32_t *values);

// Finds the surfaces of `hss_solve_batch` by the paper's Algorithm 1 as it is written, one cycle at a time and far
// more slowly. On a stall it takes a linking number, which needs coordinates. `stalls` is NULL, or gets their number
// for each cycle. The first cycle that has no surface fails the call.
hss_status hss_solve_by_elimination(const struct hss_tree *tree,
                                    int64_t n_cycles,
                                    const int64_t *offsets,
                                    const int32_t *edges,
                                    const int32_t *coefficients,
                                    int64_t *stalls,
                                    struct hss_chains **surfaces);

// The barycentric subdivision of a mesh, with the maps that carry chains to it.
typedef struct hss_subdivision hss_subdivision;

// Cuts each tetrahedron into 24, after which every cycle that bounds has a surface without boundary faces. Other
// shapes and pinches give `HSS_ERROR_UNSUPPORTED`. Free `*subdivision` with `hss_subdivision_destroy`.
hss_status hss_subdivision_create(const struct hss_mesh *mesh, struct hss_subdivision **subdivision);

// Gives a new handle to the fine mesh; free it with `hss_mesh_destroy`. It has the coarse mesh's index base. Its
// vertices are the coarse ones, then the barycentres of the edges, of the faces and of the cells, each in the coarse
// order. Each coarse cell in turn gives 24 cells, which keep its tag.
hss_status hss_subdivision_mesh(const struct hss_subdivision *subdivision, struct hss_mesh **fine);

// Carries chains of coarse edges (`dimension` 1) or faces (2) to the fine mesh. `offsets` has `n_chains + 1` entries;
// `indices` and `coefficients` have one for each term.
hss_status hss_subdivision_carry(const struct hss_subdivision *subdivision,
                                 int32_t dimension,
                                 int64_t n_chains,
                                 const int64_t *offsets,
                                 const int32_t *indices,
                                 const int32_t *coefficients,
                                 struct hss_chains **carried);

// Frees a subdivision. The mesh and the chains that came from it stay valid.
void hss_subdivision_destroy(struct hss_subdivision *subdivision);

#ifdef __cplusplus
}  // extern "C"
#endif

#endif  /* HSS_H */
