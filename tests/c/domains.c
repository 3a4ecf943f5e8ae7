/* Sheets, periodic faces, cavities and 2D meshes, for both index bases. */
#include "host.h"

/* One layer of 4 x 2 cubes, with a tape in the middle that runs along z through the period. */
static void check_tape(int base) {
    int32_t cells[8][8], pairs[15][2], corners[2][4], faces[2];
    double xyz[30][3];
    for (int v = 0; v < 30; v++) xyz[v][0] = v % 5, xyz[v][1] = v / 5 % 3, xyz[v][2] = v / 15;
    for (int k = 0; k < 64; k++) cells[k / 8][k % 8] = base + k / 8 + k / 32 + I32(0, 1, 6, 5)[k % 4] + k % 8 / 4 * 15;
    for (int k = 0; k < 8; k++) corners[k / 4][k % 4] = base + 6 + k / 4 + I32(0, 1, 16, 15)[k % 4];
    for (int v = 0; v < 15; v++) pairs[v][0] = base + v + 15, pairs[v][1] = base + v;
    hss_mesh *mesh = NULL, *opened = NULL;
    hss_tree *tree = NULL;
    hss_basis *basis = NULL;
    OK(hss_mesh_create(30, *xyz, 8, *cells, OPTIONS(mesh, .index_base = base, .cell_type = HSS_CELL_HEXAHEDRON), &mesh));
    OK(hss_mesh_find_faces(mesh, 2, 4, *corners, faces, NULL));
    hss_tree_options *options = OPTIONS(tree, .n_sheet_faces = 2, .sheet_faces = faces, .sheet_tags = I32(7, 7),
                                        .n_periodic_pairs = 15, .periodic_pairs = *pairs);
    OK(hss_tree_build(mesh, options, &tree));
    int64_t betti[3], given, n_edges;
    OK(hss_tree_betti(tree, betti));
    CHECK(SAME(betti, I64(1, 2, 1), 3));

    OK(hss_tree_mesh(tree, &opened));
    OK(hss_mesh_count(mesh, 1, &given));
    OK(hss_mesh_count(opened, 1, &n_edges));
    int32_t *origins = NEW(int32_t, n_edges), labels[2];
    OK(hss_mesh_origins(opened, 1, origins));
    CHECK(n_edges == given + 5);
    for (int e = 0; e < n_edges; e++) CHECK(e < given ? origins[e] == base + e : origins[e] < base + given);
    FAILS(ARGUMENT, hss_mesh_origins(opened, 3, origins), "dimension is 3");

    OK(hss_basis_create(tree, OPTIONS(basis, .n_conductors = 1, .conductors = I32(7)), &basis));
    OK(hss_basis_labels(basis, labels));
    CHECK(labels[0] == base && labels[1] == base - 1);
    CHECK(n_terms(GET(hss_basis_closed_surfaces, basis)) == 4 && n_terms(GET(hss_basis_tubes, basis)) == 2);
    FAILS(UNSUPPORTED, hss_basis_cut_paths(basis, result()), "only in 2D");
    hss_basis_destroy(basis);
    hss_tree_destroy(tree);

    pairs[7][1] = base + 8, pairs[8][1] = base + 7;
    FAILS(ARGUMENT, hss_tree_build(mesh, options, &tree), "meshed alike");
    options->periodic_pairs = NULL;
    FAILS(ARGUMENT, hss_tree_build(mesh, options, &tree), "periodic_pairs is NULL");
    hss_mesh_destroy(opened);
    hss_mesh_destroy(mesh);
}

/* A ring of three quadrilaterals. */
static void check_ring(int base) {
    int32_t cells[12], dimension = 0;
    for (int k = 0; k < 12; k++) cells[k] = base + (2 * (k / 4) + I32(0, 1, 3, 2)[k % 4]) % 6;
    hss_mesh *mesh = NULL;
    hss_tree *tree = NULL;
    hss_basis *basis = NULL;
    OK(hss_mesh_create(6, NULL, 3, cells, OPTIONS(mesh, .index_base = base, .cell_type = HSS_CELL_QUADRILATERAL), &mesh));
    OK(hss_mesh_dimension(mesh, &dimension));
    OK(hss_tree_build(mesh, NULL, &tree));
    double *weights = NEW(double, 9);
    OK(hss_basis_create(tree, OPTIONS(basis, .weights = weights), &basis));
    CHECK(dimension == 2 && n_terms(GET(hss_basis_cut_paths, basis)) == 1 && n_terms(GET(hss_basis_jumps, basis, 4)) == 2);
    FAILS(UNSUPPORTED, hss_cuts(tree, NULL, result()), "cut paths");
    CHECK(hss_last_reason() == HSS_REASON_UNDEFINED);
    hss_basis_destroy(basis);
    hss_tree_destroy(tree);
    hss_mesh_destroy(mesh);
}

int main(void) {
    begin();
    for (int base = 0; base < 2; base++) {
        check_tape(base);
        check_ring(base);
    }
    return end();
}
