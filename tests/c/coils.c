/* Source fields of coils, and edge fields in cells. */
#include "grid.h"

/* The circulation round the loop that goes up through the hole of the ring and down outside it. */
static double round_ring(const grid *g, const hss_mesh *mesh, int64_t n_edges, const double *field) {
    const int route[][2] = {{2, 1}, {2, 2}, {1, 2}, {1, 1}, {2, 1}};
    int32_t *ends = NEW(int32_t, 2 * n_edges);
    OK(hss_mesh_edges(mesh, ends));
    double sum = 0;
    for (int k = 0; k < 4; k++) {
        int32_t from = at(g, route[k][0], 2, route[k][1]), to = at(g, route[k + 1][0], 2, route[k + 1][1]);
        for (int64_t e = 0; e < n_edges; e++)
            sum += field[e] * ((ends[2 * e] == from && ends[2 * e + 1] == to) - (ends[2 * e] == to && ends[2 * e + 1] == from));
    }
    return sum;
}

static void ring(int base, split how) {
    grid g = ring_in_air(base, how);
    hss_mesh_options options = options_for(&g);
    hss_mesh *mesh;
    hss_tree *tree;
    int64_t n_edges, n_faces;
    OK(create(&g, &options, &mesh));
    OK(hss_tree_build(mesh, NULL, &tree));
    OK(hss_mesh_count(mesh, 1, &n_edges));
    OK(hss_mesh_count(mesh, 2, &n_faces));
    double *field = NEW(double, 2 * n_edges), *flux = NEW(double, 2 * n_faces), vectors[6];
    const double amperes[] = {3, 5}, directions[] = {0, 0, 0, 0, 0, -1};
    int32_t kinds[2], *tags = I32(RING, RING);
    const hss_coil_options *given = OPTIONS(coil, .massive = I32(0, 1), .closed = I32(1, 0), .directions = directions);

    OK(hss_source_from_coils(tree, 2, tags, amperes, given, 2, field, flux, kinds, vectors));
    CHECK(fabs(round_ring(&g, mesh, n_edges, field) - 3) < 1e-13);
    CHECK(fabs(round_ring(&g, mesh, n_edges, field + n_edges) + 5) < 1e-13);
    CHECK(kinds[0] == HSS_DIRECTION_MOMENT && kinds[1] == kinds[0] && vectors[2] > 0.99 && vectors[5] < -0.99);
    double *again = NEW(double, 2 * n_edges), *curls = NEW(double, 6 * g.n_cells);
    OK(hss_vector_potential(tree, 2, flux, NULL, again));
    for (int64_t e = 0; e < 2 * n_edges; e++) CHECK(fabs(again[e] - field[e]) < 1e-12);
    OK(hss_cell_fields(mesh, 2, field, NULL, curls));
    for (int c = 0; c < 2 * g.n_cells; c++) {
        double size = hypot(hypot(curls[3 * c], curls[3 * c + 1]), curls[3 * c + 2]);
        CHECK(g.tags[c % g.n_cells] == RING ? size < 10 : size < 1e-12);
    }
    OK(hss_source_from_coils(tree, 2, tags, amperes, given, 1, field, NULL, NULL, NULL));
    CHECK(fabs(round_ring(&g, mesh, n_edges, field) + 2) < 1e-13);

    FAILS(ARGUMENT, hss_source_from_coils(tree, 1, tags, amperes, NULL, 2, field, NULL, NULL, NULL), "n_fields is 2");
    FAILS(ARGUMENT, hss_source_from_coils(tree, 1, NULL, amperes, NULL, 1, field, NULL, NULL, NULL), "tags is NULL");
    FAILS(ARGUMENT, hss_source_from_coils(tree, 1, tags, amperes, NULL, 1, flux, flux, NULL, NULL), "overlap");
    FAILS(ARGUMENT, hss_source_from_coils(tree, 1, I32(9), amperes, NULL, 1, field, NULL, NULL, NULL), "tag 9");
    given = OPTIONS(coil, .n_terminal_faces = 1, .terminal_faces = I32(base - 1));
    FAILS(ARGUMENT, hss_source_from_coils(tree, 1, tags, amperes, given, 1, field, NULL, NULL, NULL), "face %d", base - 1);
    FAILS(ARGUMENT, hss_cell_fields(mesh, 1, field, curls, curls), "overlap");
    hss_tree_destroy(tree);
    hss_mesh_destroy(mesh);
}

static int32_t hollow(int x, int y, int z) { return x == 2 && y == 2 ? 0 : ring_or_air(x, y, z); }

/* The ring goes round a hole of the domain. No current passes through that, unless one is given. */
static void outside(int base, split how) {
    grid g = make_grid(base, how, 5, 5, 3, hollow);
    hss_mesh_options options = options_for(&g);
    hss_mesh *mesh;
    hss_tree *tree;
    hss_chains *fields;
    int64_t n_edges, n_faces, n_free, n_terms;
    OK(create(&g, &options, &mesh));
    OK(hss_tree_build(mesh, NULL, &tree));
    OK(hss_mesh_count(mesh, 1, &n_edges));
    OK(hss_mesh_count(mesh, 2, &n_faces));
    int32_t *corners = I32(at(&g, 2, 2, 0), at(&g, 3, 2, 0), at(&g, 3, 2, 0), at(&g, 3, 3, 0), at(&g, 3, 3, 0),
                           at(&g, 2, 3, 0), at(&g, 2, 3, 0), at(&g, 2, 2, 0));
    int32_t edges[4], signs[4];
    OK(hss_mesh_find_edges(mesh, 4, corners, edges, signs));
    const hss_batch loop = {1, I64(base, base + 4), edges, signs};
    double *field = NEW(double, n_edges), *flux = NEW(double, n_faces), *density = NEW(double, 3 * g.n_cells);
    const double amperes = 3, wanted = 7, across[] = {1, 0, 0};
    for (int call = 0; call < 3; call++) {
        if (call == 0) OK(hss_source_from_coils(tree, 1, I32(RING), &amperes, NULL, 1, field, flux, NULL, NULL));
        if (call == 1)
            OK(hss_source_from_coils(tree, 1, I32(RING), &amperes, OPTIONS(coil, .loops = &loop, .circulations = &wanted), 1,
                                     field, NULL, NULL, NULL));
        if (call == 2)
            OK(hss_source_from_density(tree, density, NULL, NULL, OPTIONS(density, .loops = &loop, .circulations = &wanted),
                                       field, NULL, NULL));
        double sum = 0;
        for (int k = 0; k < 4; k++) sum += signs[k] * field[edges[k] - base];
        CHECK(fabs(sum - (call ? wanted : 0)) < 1e-12 && !*hss_last_warning());
    }
    OK(hss_free_fields(tree, 1, flux, NULL, &fields));
    OK(hss_chains_size(fields, &n_free, &n_terms));
    CHECK(n_free == 0);
    hss_chains_destroy(fields);
    FAILS(ARGUMENT, hss_free_fields(tree, 1, NULL, NULL, &fields), "flux is NULL");

    /* A warning waits until it is read, and the next call then forgets it. */
    OK(hss_source_from_coils(tree, 1, I32(RING), &amperes, OPTIONS(coil, .directions = across), 1, field, NULL, NULL, NULL));
    OK(hss_mesh_count(mesh, 1, &n_edges));
    CHECK(strstr(hss_last_warning(), "nothing fixes the sign") && strstr(hss_last_warning(), "conductor"));
    OK(hss_mesh_count(mesh, 1, &n_edges));
    CHECK(!*hss_last_warning());
    hss_tree_destroy(tree);
    hss_mesh_destroy(mesh);
}

static void gradient(split how) {
    grid g = make_grid(0, how, 2, 2, 2, solid);
    hss_mesh_options options = options_for(&g);
    hss_mesh *mesh;
    int64_t n_edges;
    OK(create(&g, &options, &mesh));
    OK(hss_mesh_count(mesh, 1, &n_edges));
    int32_t *ends = NEW(int32_t, 2 * n_edges);
    double *field = NEW(double, n_edges), *values = NEW(double, 3 * g.n_cells);
    OK(hss_mesh_edges(mesh, ends));
    for (int64_t e = 0; e < n_edges; e++)
        for (int k = 0; k < 3; k++) field[e] += (k + 1) * (point(&g, ends[2 * e + 1])[k] - point(&g, ends[2 * e])[k]);
    OK(hss_cell_fields(mesh, 1, field, values, NULL));
    for (int k = 0; k < 3 * g.n_cells; k++) CHECK(fabs(values[k] - (k % 3 + 1)) < 1e-13);
    hss_mesh_destroy(mesh);
}

int main(void) {
    begin();
    for (int how = 0; how < N_SPLITS; how++) {
        ring(how % 2, (split)how);
        outside(how % 2, (split)how);
        gradient((split)how);
    }
    return end();
}
