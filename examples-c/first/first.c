/* A first program: a mesh, its tree, a batch of surfaces and a vector potential. */
#include <hss.h>
#include <stdio.h>
#include <stdlib.h>

static void fail(const char *message) {
    fprintf(stderr, "%s\n", message);
    exit(EXIT_FAILURE);
}

static void check(hss_status status) {
    if (status != HSS_OK) fail(hss_last_error());
}

int main(void) {
    /* Two tetrahedra that share the face 1 2 3. They have 5 vertices, 9 edges and 7 faces. */
    const int32_t cells[] = {0, 1, 2, 3, 1, 2, 3, 4};
    hss_mesh *mesh;
    hss_tree *tree;
    check(hss_mesh_create(5, NULL, 2, cells, NULL, &mesh));
    check(hss_tree_build(mesh, NULL, &tree));

    /* Two cycles, 0 1 2 and 0 1 4 2, as steps between vertices and then as signed edges. */
    const int32_t steps[] = {0, 1, 1, 2, 2, 0, 0, 1, 1, 4, 4, 2, 2, 0};
    const int64_t offsets[] = {0, 3, 7};
    int32_t edges[7], signs[7];
    check(hss_mesh_find_edges(mesh, 7, steps, edges, signs));

    /* A surface for each. */
    hss_chains *surfaces;
    int64_t rows[3];
    int32_t faces[2 * 7], coefficients[2 * 7];
    check(hss_solve_batch(tree, 2, offsets, edges, signs, NULL, NULL, &surfaces));
    check(hss_chains_copy(surfaces, rows, faces, coefficients));

    /* Fluxes without a source: what goes in by 0 1 2 and 1 4 2 leaves by 0 1 3 and 1 4 3. Find their potential. */
    const int32_t doors[] = {0, 1, 2, 0, 1, 3, 1, 4, 2, 1, 4, 3};
    int32_t door[4], direction[4];
    double flux[7] = {0}, potential[9];
    check(hss_mesh_find_faces(mesh, 4, 3, doors, door, direction));
    for (int i = 0; i < 4; i++) flux[door[i]] = direction[i];
    check(hss_vector_potential(tree, 1, flux, NULL, potential));

    /* By Stokes' theorem, the flux through each surface is the potential round its cycle. */
    for (int i = 0; i < 2; i++) {
        double through = 0, around = 0;
        for (int64_t t = rows[i]; t < rows[i + 1]; t++) through += coefficients[t] * flux[faces[t]];
        for (int64_t t = offsets[i]; t < offsets[i + 1]; t++) around += signs[t] * potential[edges[t]];
        printf("surface %d: %d faces, flux %g, circulation %g\n", i, (int)(rows[i + 1] - rows[i]), through, around);
        if (through != around) fail("Stokes' theorem fails");
    }

    hss_chains_destroy(surfaces);
    hss_tree_destroy(tree);
    hss_mesh_destroy(mesh);
    return 0;
}
