/* Bad input on one of three ranks reaches all, and what several ranks cannot do is refused by name. */
#include "whole.h"

#define FAILS(call, status, words) CHECK((call) == (status) && strstr(hss_last_error(), words))
#define REFUSED(function, ...) FAILS(function(__VA_ARGS__), HSS_ERROR_UNSUPPORTED, #function " is not available")

static int duplicates;

static int count_copy(MPI_Comm comm, int key, void *state, void *in, void *out, int *flag) {
    (void)comm, (void)key, (void)state, (void)in, (void)out;
    return duplicates++, *flag = 1, MPI_SUCCESS;
}

static int count_free(MPI_Comm comm, int key, void *value, void *state) {
    (void)comm, (void)key, (void)value, (void)state;
    return duplicates--, MPI_SUCCESS;
}

int main(void) {
    static double flux[MOST], field[MOST];
    const hss_batch none = {0};
    hss_mesh *mesh, *late;
    hss_tree *tree, *other;
    hss_basis *basis;
    hss_chains *chains;
    int64_t count;
    int key;
    FAILS(create_mesh(MPI_COMM_WORLD, &mesh), HSS_ERROR_ARGUMENT, "MPI has not been initialised");
    MPI_Init(NULL, NULL);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank), MPI_Comm_size(MPI_COMM_WORLD, &size);
    MPI_Comm_create_keyval(count_copy, count_free, &key, NULL), MPI_Comm_set_attr(MPI_COMM_WORLD, key, NULL);
    make_whole(0, 0), make_part(0);

    FAILS(create_mesh(MPI_COMM_NULL, &mesh), HSS_ERROR_ARGUMENT, "MPI_COMM_NULL");
    FAILS(create_mesh(MPI_COMM_WORLD, rank == 2 ? NULL : &mesh), HSS_ERROR_ARGUMENT, "rank 2: mesh is NULL");
    part.cells[3][0] += rank == 1 ? 1000 : 0;
    FAILS(create_mesh(MPI_COMM_WORLD, &mesh), HSS_ERROR_ARGUMENT, "rank 1: cell 3");
    CHECK(mesh == NULL && duplicates == 0);
    make_part(0);
    OK(create_mesh(MPI_COMM_WORLD, &mesh));

    const hss_tree_options odd = {.struct_size = rank == 1 ? 3 : (int)sizeof odd};
    FAILS(hss_tree_build(mesh, &odd, &tree), HSS_ERROR_ARGUMENT, "rank 1: the options' struct_size");
    OK(hss_tree_build(mesh, NULL, &tree));
    FAILS(hss_vector_potential(tree, 1, rank == 2 ? NULL : flux, NULL, field), HSS_ERROR_ARGUMENT,
          "rank 2: flux is NULL");
    OK(hss_basis_create(tree, NULL, &basis));
    FAILS(hss_basis_jumps(basis, rank == 1 ? 3 : 4, &chains), HSS_ERROR_ARGUMENT, "rank 1: width is 3");
    CHECK(chains == NULL);

    REFUSED(hss_loops, tree, NULL, &chains);
    REFUSED(hss_cut_boundaries, tree, NULL, &chains);
    REFUSED(hss_classes, tree, &none, NULL, &chains);
    REFUSED(hss_thicken, tree, &none, &chains);
    REFUSED(hss_basis_loops, basis, &chains);
    REFUSED(hss_basis_tubes, basis, &chains);
    REFUSED(hss_basis_rims, basis, &chains);
    REFUSED(hss_basis_bottlenecks, basis, HSS_PART_CUTS, NULL, &chains);
    REFUSED(hss_tree_boundary, tree, &chains);
    REFUSED(hss_tree_gauge_edges, tree, &count, NULL);
    REFUSED(hss_tree_full_gauge, tree, &count, NULL);
    REFUSED(hss_tree_from_zero_faces, mesh, 0, NULL, NULL, &other);
    REFUSED(hss_nodal_potential, tree, field, 0, flux);
    REFUSED(hss_repair_flux, tree, 1, flux, NULL, flux, NULL);
    REFUSED(hss_potential_from_wall, tree, basis, 1, flux, 0, NULL, NULL, field);

    /* The duplicate lives as long as any handle, and one may outlive MPI. */
    hss_mesh_destroy(mesh), hss_tree_destroy(tree);
    OK(hss_basis_cuts(basis, &chains));
    CHECK(duplicates == 1);
    hss_chains_destroy(chains), hss_basis_destroy(basis);
    CHECK(duplicates == 0);
    OK(create_mesh(MPI_COMM_WORLD, &late));
    MPI_Finalize();
    const int refused = hss_tree_build(late, NULL, &tree) == HSS_ERROR_IO;
    hss_mesh_destroy(late);
    if (rank == 0 && refused) puts("failures reach every rank");
    return !refused;
}
