/* Compiles the C block of docs/mpi.md. */
#include <hss_mpi.h>
#include <stddef.h>

void fragment(MPI_Comm comm, int64_t n_vertices, const int64_t *global_vertices, const double *xyz, int64_t n_cells,
              const int32_t *cells, const int32_t *ghosts, hss_mesh_options options, hss_tree_options tree_options) {
    hss_mesh *mesh;
    hss_tree *tree;
    hss_basis *basis;
    hss_chains *thick_cuts;
#include "mpi-1.c"
}
