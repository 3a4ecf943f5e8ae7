/* hss on a mesh that is spread over MPI ranks. Link with hss::mpi.
 *
 * hss_mpi_mesh_create gives each rank an ordinary hss_mesh of its own cells. The calls of hss.h then work on the whole:
 *
 * - hss_tree_build, and each call that computes something on the tree or on a basis, is collective. All ranks make the
 *   same calls in the same order, one at a time, and on a thread that may call MPI.
 * - Indices, in and out, are the rank's own. Results agree on all edges, faces and cells that ranks share.
 * - If a call fails on one rank, every rank gets its status, and its message from hss_last_error().
 * - A call that is not available on several ranks says so, with HSS_ERROR_UNSUPPORTED.
 * - The look-ups hss_mesh_* describe the rank's own cells, and are not collective.
 * - Every rank destroys its handles. The last of them frees hss's duplicate of the communicator.
 */
#ifndef HSS_MPI_H
#define HSS_MPI_H

#include <hss.h>
#include <mpi.h>

#ifdef __cplusplus
extern "C" {
#endif

/* As hss_mesh_create, on all ranks of `comm` together. A rank may have any cells, or none. `global_vertices` has a
 * number for each of its vertices: any 64-bit values, equal exactly where ranks have the same vertex. `ghosts` is NULL,
 * or has a flag for each cell that another rank owns. A rank uses one thread, unless the options ask for more. */
hss_status hss_mpi_mesh_create(MPI_Comm comm, int64_t n_vertices, const int64_t *global_vertices, const double *xyz,
                               int64_t n_cells, const int32_t *cells, const int32_t *ghosts,
                               const hss_mesh_options *options, hss_mesh **mesh);

/* For bindings to other languages: fills in `communicator` with a duplicate of the one whose Fortran handle is `comm`.
 * Pass it on to hss_mesh_create_distributed. */
hss_status hss_mpi_communicator(int64_t comm, hss_communicator *communicator);

#ifdef __cplusplus
}
#endif

#endif
