// Two ranks have one tetrahedron each, on a common face. They are one piece, unless a global number is wrong.
#include <hss_mpi.h>

#include <cstdio>
#include <cstring>

int main(int argc, char **argv) {
    int rank;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    const double xyz[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, rank ? -1.0 : 1.0};
    const int32_t cell[] = {0, 1, 2, 3};
    const int64_t right[] = {10, 11, 12, 13 + rank};
    const int64_t wrong[] = {10, 11 + rank, 12 - rank, 13 + rank};

    hss_mesh *mesh = nullptr;
    hss_tree *tree = nullptr;
    int64_t betti[3] = {};
    const bool passed =
        hss_mpi_mesh_create(MPI_COMM_WORLD, 4, wrong, xyz, 1, cell, nullptr, nullptr, &mesh) == HSS_ERROR_MESH &&
        std::strstr(hss_last_error(), "global number 11 ") &&
        hss_mpi_mesh_create(MPI_COMM_WORLD, 4, right, xyz, 1, cell, nullptr, nullptr, &mesh) == HSS_OK &&
        hss_tree_build(mesh, nullptr, &tree) == HSS_OK && hss_tree_betti(tree, betti) == HSS_OK && betti[0] == 1;
    if (!passed) std::fprintf(stderr, "rank %d has failed: %s\n", rank, hss_last_error());
    hss_tree_destroy(tree);
    hss_mesh_destroy(mesh);
    MPI_Finalize();
    return !passed;
}
