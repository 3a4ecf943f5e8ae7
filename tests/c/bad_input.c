/* Bad input gets its status and a message that names the culprit in the caller's numbering. */
#include "host.h"

/* A call that fails must leave no handle. */
static hss_status try_mesh(grid g, hss_mesh_options options) {
    hss_mesh *mesh = (hss_mesh *)&g;
    hss_status status = create(&g, &options, &mesh);
    CHECK((status == HSS_OK) == (mesh != NULL));
    hss_mesh_destroy(mesh);
    return status;
}

static hss_status try_grid(grid g) { return try_mesh(g, options_for(&g)); }

static hss_status try_tree(const host *h, const hss_tree_options *options) {
    hss_tree *tree = (hss_tree *)h;
    hss_status status = hss_tree_build(h->mesh, options, &tree);
    CHECK((status == HSS_OK) == (tree != NULL));
    hss_tree_destroy(tree);
    return status;
}

static hss_status try_solve(const host *h, hss_batch cycles, const hss_solve_options *options) {
    hss_chains *surfaces = (hss_chains *)h;
    hss_status status = hss_solve_batch(h->tree, ROWS(cycles), options, NULL, &surfaces);
    CHECK((status == HSS_OK) == (surfaces != NULL));
    hss_chains_destroy(surfaces);
    return status;
}

static grid small(int base, split how) { return make_grid(base, how, 3, 2, 2, solid); }

static void check_cells(int base, split how) {
    grid g = small(base, how);
    const int32_t outside[] = {base + g.n_vertices, base - 1, INT32_MAX, INT32_MIN};
    for (int k = 0; k < LENGTH(outside); k++) {
        corners(&g, 7)[2] = outside[k];
        FAILS(ARGUMENT, try_grid(g), "cell %d: vertex %d", 7 + base, outside[k]);
    }
    corners(&g, 7)[2] = corners(&g, 7)[0];
    FAILS(MESH, try_grid(g), "cell %d repeats vertex %d", 7 + base, corners(&g, 7)[0]);

    /* A cell twice: inside the mesh, and with nothing else. */
    for (int n = 9; n > 0; n -= 8) {
        g = small(base, how);
        g.n_cells = n + 1;
        g.types[n] = g.types[n / 2];
        memcpy(corners(&g, n), corners(&g, n / 2), (size_t)n_corners(&g, n / 2) * sizeof(int32_t));
        FAILS(MESH, try_grid(g), "same cell");
        SAYS("cell %d", n + base), SAYS("cell %d", n / 2 + base);
    }

    const double not_finite[] = {NAN, INFINITY, -INFINITY};
    for (int k = 0; k < 3; k++) {
        g = small(base, how);
        g.xyz[3 * 11 + k] = not_finite[k];
        FAILS(ARGUMENT, try_grid(g), "vertex %d has a coordinate that is not finite", 11 + base);
    }
}

static void check_mesh_arguments(int b) {
    hss_mesh *mesh;
    int32_t fan[] = {b, b + 1, b + 2, b + 3, b + 2, b + 1, b, b + 4, b + 5, b, b + 1, b + 2};
    hss_mesh_options *own = OPTIONS(mesh, .index_base = b);
    FAILS(MESH, hss_mesh_create(6, NULL, 3, fan, own, &mesh), "three cells");
    SAYS("vertices %d,", b), SAYS("cell %d", b), SAYS("cell %d", b + 1), SAYS("cell %d", b + 2);
    FAILS(ARGUMENT, hss_mesh_create(5, NULL, 2, fan, OPTIONS(mesh, .index_base = 1 - b), &mesh), "counted from %d", b);
    FAILS(ARGUMENT, hss_mesh_create(-1, NULL, 2, fan, own, &mesh), "n_vertices is -1");
    FAILS(ARGUMENT, hss_mesh_create(5, NULL, -2, fan, own, &mesh), "n_cells is -2");
    FAILS(OVERFLOW, hss_mesh_create((int64_t)1 << 31, NULL, 2, fan, own, &mesh), "too large");
    FAILS(OVERFLOW, hss_mesh_create(5, NULL, (int64_t)1 << 31, fan, own, &mesh), "too large");
    FAILS(OVERFLOW, hss_mesh_create(INT64_MAX, NULL, INT64_MAX, fan, own, &mesh), "too large");

#define BAD_OPTION(words, ...) \
    FAILS(ARGUMENT, hss_mesh_create(5, NULL, 2, fan, OPTIONS(mesh, .index_base = b, __VA_ARGS__), &mesh), words)
    FAILS(ARGUMENT, hss_mesh_create(5, NULL, 2, fan, OPTIONS(mesh, .index_base = 2), &mesh), "index_base is 2");
    BAD_OPTION("threads is -1", .threads = -1);
    BAD_OPTION("vertex_order is 99", .vertex_order = 99);
    BAD_OPTION("type 11", .cell_type = 11);
    BAD_OPTION("type 10", .cell_types = I32(HSS_CELL_TETRAHEDRON, 10));
    SAYS("cell %d", b + 1);
    BAD_OPTION("nodes_per_cell is -4", .nodes_per_cell = -4);
    BAD_OPTION("4 corners", .nodes_per_cell = 3);
    BAD_OPTION("face_width is -3", .face_width = -3);
    BAD_OPTION("reserved", .reserved = 1);
    BAD_OPTION("n_edges is -1", .n_edges = -1);
    BAD_OPTION("n_faces is -1", .n_faces = -1);
    BAD_OPTION("cell_offsets decrease", .cell_offsets = I64(b, b + 8, b + 4));
    SAYS("entry %d", b + 2);
    BAD_OPTION("index_base", .cell_offsets = I64(1 - b, 5 - b, 9 - b));
    BAD_OPTION("4 corners", .cell_offsets = I64(b, b + 5, b + 8));
    SAYS("cell %d", b + 1);
    BAD_OPTION("both", .cell_offsets = I64(b, b + 4, b + 8), .nodes_per_cell = 4);
}

static void check_host_lists(int base, split how) {
    host h = open_host(small(base, how), NULL);
    for (int width = 2; width <= 4; width += 2) {
        const char *what = width == 2 ? "edge" : "face";
        int n = width == 2 ? h.n_edges : h.n_faces;
        int32_t *list = COPY(int32_t, width == 2 ? h.edges : h.faces, n * width), *last = &list[(n - 1) * width];
        hss_mesh_options options = options_for(&h.g);
        int64_t *length = width == 2 ? &options.n_edges : &options.n_faces;
        *(width == 2 ? &options.edges : &options.faces) = list;
        options.face_width = 4;
        *length = n - 1;
        FAILS(ARGUMENT, try_mesh(h.g, options), "lacks the one with vertices %d, %d", last[0], last[1]);
        *length = n;
        memcpy(last, &list[5 * width], (size_t)width * sizeof *list);
        swap(&last[0], &last[width / 2]);
        FAILS(ARGUMENT, try_mesh(h.g, options), "repeats %s %d", what, 5 + base);
        SAYS("%s %d of", what, n - 1 + base);
        last[0] = at(&h.g, 0, 0, 0), last[1] = at(&h.g, 3, 2, 2);
        FAILS(ARGUMENT, try_mesh(h.g, options), "is no %s", what);
        last[1] = 9999;
        FAILS(ARGUMENT, try_mesh(h.g, options), "vertex 9999 is out of range");
    }
    close_host(&h);
}

static void check_look_ups(const host *h) {
    int b = h->g.base;
    int32_t out[2], *room = NEW(int32_t, 12 * h->n_faces), far = at(&h->g, 5, 5, 3);
    int64_t n;
    FAILS(ARGUMENT, hss_mesh_count(h->mesh, 4, &n), "dimension is 4");
    FAILS(ARGUMENT, hss_mesh_count(h->mesh, -1, &n), "dimension is -1");
    FAILS(ARGUMENT, hss_mesh_faces(h->mesh, 2, room), "width is 2");
    FAILS(ARGUMENT, hss_mesh_faces(h->mesh, -3, room), "width is -3");
    FAILS(ARGUMENT, hss_mesh_cells(h->mesh, 0, room), "width is 0");
    FAILS(ARGUMENT, hss_mesh_cell_edges(h->mesh, 5, room, NULL), "width is 5");
    FAILS(ARGUMENT, hss_mesh_cell_faces(h->mesh, 3, room, NULL), "width is 3");
    FAILS(ARGUMENT, hss_mesh_find_edges(h->mesh, -1, room, out, NULL), "-1");
    FAILS(ARGUMENT, hss_mesh_find_edges(h->mesh, 2, I32(b, b + 1, b, far), out, NULL), "vertices %d, %d", b, far);
    SAYS("row %d", b + 1);
    FAILS(ARGUMENT, hss_mesh_find_edges(h->mesh, 1, I32(b, b - 1), out, NULL), "vertex %d is out of range", b - 1);
    FAILS(ARGUMENT, hss_mesh_find_faces(h->mesh, 1, 3, I32(b, b + 1, far), out, NULL), "no face");
    FAILS(ARGUMENT, hss_mesh_find_faces(h->mesh, 1, 2, room, out, NULL), "width is 2");
    FAILS(ARGUMENT, hss_mesh_cycles(h->mesh, 1, I64(b, b + 3), I32(b, b + 1, b + 2), result()), "%d, %d", b + 2, b);
    FAILS(ARGUMENT, hss_mesh_paths(h->mesh, 1, I64(b, b + 1), I32(9999), result()), "vertex 9999");
    FAILS(ARGUMENT, hss_mesh_paths(h->mesh, -1, NULL, NULL, result()), "n_paths is -1");
    FAILS(ARGUMENT, hss_mesh_group(h->mesh, 3, 8, result()), "tag 8");
    FAILS(ARGUMENT, hss_mesh_group(h->mesh, 0, 1, result()), "dimension is 0");
    FAILS(ARGUMENT, hss_mesh_group_tag(h->mesh, -1, "air", out), "dimension is -1");
    FAILS(ARGUMENT, hss_mesh_file_tags(h->mesh, NULL, NULL), "file");
}

static void check_trees(const host *h) {
    int *air = cells_at_faces(h, AIR), inner = 0, beyond = h->n_faces + h->g.base;
    while (air[inner] != 2) inner++;
    inner += h->g.base;
    FAILS(ARGUMENT, try_tree(h, OPTIONS(tree, .kind = 3)), "kind is 3");
    FAILS(ARGUMENT, try_tree(h, OPTIONS(tree, .threads = -2)), "threads is -2");
    FAILS(ARGUMENT, try_tree(h, OPTIONS(tree, .reserved = 1)), "reserved");
    FAILS(ARGUMENT, try_tree(h, OPTIONS(tree, .n_regions = -1)), "n_regions is -1");
    FAILS(ARGUMENT, try_tree(h, OPTIONS(tree, .n_gamma_faces = -1)), "n_gamma_faces is -1");
    FAILS(ARGUMENT, try_tree(h, OPTIONS(tree, .n_gamma_groups = -1)), "n_gamma_groups is -1");
    FAILS(ARGUMENT, try_tree(h, OPTIONS(tree, .n_regions = 1, .regions = I32(8))), "tag 8");
    OK(try_tree(h, OPTIONS(tree, .n_gamma_faces = 1, .gamma_faces = I32(inner))));
    FAILS(ARGUMENT, try_tree(h, OPTIONS(tree, .n_gamma_faces = 1, .gamma_faces = I32(beyond))), "face %d", beyond);
    FAILS(ARGUMENT, try_tree(h, OPTIONS(tree, .n_gamma_groups = 1, .gamma_groups = I32(3))), "surface 3");
}

static double *times(const host *h, double *chain, double factor) {
    for (int e = 0; e < h->n_edges; e++) chain[e] *= factor;
    return chain;
}

static void check_cycles(const host *h) {
    int b = h->g.base;
    double *good = beside_ring(h), *open = ROUTE(h, 1, 0, 0, 5, 4, 0), *linked = times(h, through_ring(h), 3);
    FAILS(NOT_A_CYCLE, try_solve(h, EDGE_BATCH(h, good, open, linked), NULL), "cycle %d", b + 1);
    CHECK(message_has("vertex %d", at(&h->g, 1, 0, 0)) || message_has("vertex %d", at(&h->g, 5, 4, 0)));
    hss_batch cycle = EDGE_BATCH(h, linked);
    hss_batch class = GET(hss_classes, h->tree, &cycle, OPTIONS(basis, .shrink = HSS_SHRINK_NONE));
    FAILS(NOT_A_BOUNDARY, try_solve(h, EDGE_BATCH(h, good, good, linked, open), NULL), "cycle %d", b + 2);
    CHECK(abs(class.coefficients[0]) == 3);
    SAYS("[%d x loop %d]", class.coefficients[0], b);

    /* Each term fits, but their sum does not. */
    hss_batch large = EDGE_BATCH(h, times(h, beside_ring(h), INT32_MAX), times(h, beside_ring(h), INT32_MAX));
    large.offsets = I64(b, b + n_terms(large));
    large.n_chains = 1;
    FAILS(OVERFLOW, try_solve(h, large, NULL), "cycle %d", b);
    FAILS(OVERFLOW, try_solve(h, large, OPTIONS(solve, .shrink = HSS_SHRINK_EXACT)), "cycle %d", b);

    hss_batch mixed = EDGE_BATCH(h, open, good, linked, NEW(double, h->n_edges), good);
    ((int32_t *)mixed.indices)[n_terms(mixed) - 1] = h->n_edges + b;
    hss_status statuses[5];
    hss_batch surfaces = GET(hss_solve_batch, h->tree, ROWS(mixed), NULL, statuses);
    CHECK(SAME(statuses, I32(HSS_ERROR_NOT_A_CYCLE, HSS_OK, HSS_ERROR_NOT_A_BOUNDARY, HSS_OK, HSS_ERROR_ARGUMENT), 5));
    CHECK(surfaces.n_chains == 5 && surfaces.offsets[1] == b && surfaces.offsets[2] == surfaces.offsets[5]);
    CHECK(agree(rim(h, on_faces(h, surfaces, 1)), good, h->n_edges));

    const int32_t outside[] = {h->n_edges + b, b - 1, INT32_MIN};
    for (int k = 0; k < LENGTH(outside); k++) {
        hss_batch one = {1, I64(b, b + 1), &outside[k], I32(1)};
        FAILS(ARGUMENT, try_solve(h, one, NULL), "edge %d is out of range", outside[k]);
        CHECK(message_has("index_base") == (k == b));
    }
    FAILS(ARGUMENT, try_solve(h, (hss_batch){2, I64(b, b + 2, b + 1), I32(b, b), I32(0, 0)}, NULL), "entry %d", b + 2);
    FAILS(ARGUMENT, try_solve(h, (hss_batch){1, I64(1 - b, 2 - b), I32(b), I32(0)}, NULL), "index_base");
    FAILS(ARGUMENT, try_solve(h, (hss_batch){-1, I64(b), NULL, NULL}, NULL), "-1");
    CHECK(GET(hss_solve_batch, h->tree, 0, NULL, NULL, NULL, NULL, NULL).offsets[0] == b);
    CHECK(n_terms(GET(hss_solve_batch, h->tree, 2, I64(b, b, b), NULL, NULL, NULL, NULL)) == 0);
}

static void check_shrinking(const host *h) {
    hss_batch good = EDGE_BATCH(h, beside_ring(h));
    double *weights = NEW(double, h->n_faces);
    int *air = cells_at_faces(h, AIR), face = 20;
    while (air[face] != 2) face++;
    FAILS(ARGUMENT, try_solve(h, good, OPTIONS(solve, .shrink = 4)), "shrink is 4");
    FAILS(ARGUMENT, try_solve(h, good, OPTIONS(solve, .reserved = 4)), "reserved");
    FAILS(ARGUMENT, try_solve(h, good, OPTIONS(solve, .by_area = 1, .weights = weights)), "both");
    FAILS(ARGUMENT, hss_cuts(h->tree, OPTIONS(basis, .shrink = -1), result()), "shrink is -1");
    for (int k = 0; k < 2; k++) {
        weights[face] = k ? NAN : -1;
        FAILS(ARGUMENT, hss_cuts(h->tree, OPTIONS(basis, .weights = weights), result()), "face %d", face + h->g.base);
    }
}

static void check_bases(const host *h) {
    int b = h->g.base;
    hss_batch twice = EDGE_BATCH(h, times(h, through_ring(h), 2)), none = EDGE_BATCH(h, beside_ring(h));
    hss_batch both = EDGE_BATCH(h, through_ring(h), through_ring(h)), open = EDGE_BATCH(h, ROUTE(h, 0, 0, 0, 1, 0, 0));
    FAILS(ARGUMENT, hss_cuts(h->tree, OPTIONS(basis, .loops = &twice), result()), "2 times");
    FAILS(ARGUMENT, hss_loops(h->tree, OPTIONS(basis, .loops = &none), result()), "loop %d", b);
    FAILS(ARGUMENT, hss_cohomology(h->tree, OPTIONS(basis, .loops = &both), result()), "loop %d", b + 1);
    FAILS(NOT_A_CYCLE, hss_cuts(h->tree, OPTIONS(basis, .loops = &open), result()), "loop %d", b);
    FAILS(NOT_A_CYCLE, hss_classes(h->tree, &open, NULL, result()), "cycle %d", b);
    FAILS(ARGUMENT, hss_cuts(h->tree, OPTIONS(basis, .n_conductors = -1), result()), "n_conductors is -1");
    FAILS(ARGUMENT, hss_cuts(h->tree, OPTIONS(basis, .n_conductors = 1, .conductors = I32(AIR)), result()), "overlaps");
    hss_batch cuts = GET(hss_cuts, h->tree, NULL), beyond = {1, I64(b, b + 1), I32(h->n_faces + b), I32(1)};
    FAILS(ARGUMENT, hss_jumps(h->tree, &cuts, 3, result()), "width is 3");
    FAILS(OVERFLOW, hss_jumps(h->tree, &cuts, INT32_MAX, result()), "32-bit");
    FAILS(ARGUMENT, hss_thicken(h->tree, &beyond, result()), "face %d", h->n_faces + b);
}

static void check_fluxes(const host *h) {
    int b = h->g.base, n = h->n_faces, *air = cells_at_faces(h, AIR), face = 30;
    while (air[face] != 2) face++;
    double *flux = NEW(double, 2 * n), *a = NEW(double, 2 * h->n_edges);
    memcpy(&flux[n], random_flux(h), (size_t)n * sizeof *flux);
    flux[n + face] += 1e-6;
    FAILS(NOT_SOLENOIDAL, hss_vector_potential(h->tree, 2, flux, NULL, a), "field %d: cell", b + 1);
    OK(hss_vector_potential(h->tree, 2, flux, OPTIONS(potential, .tolerance = 1e-5), a));
    flux[n + face] = NAN;
    FAILS(ARGUMENT, hss_vector_potential(h->tree, 2, flux, NULL, a), "field %d", b + 1);
    SAYS("face %d", face + b);
    FAILS(ARGUMENT, hss_repair_flux(h->tree, 2, flux, NULL, flux, NULL), "face %d", face + b);
    FAILS(ARGUMENT, hss_vector_potential(h->tree, -1, flux, NULL, a), "n_fields is -1");
    FAILS(OVERFLOW, hss_vector_potential(h->tree, INT64_MAX, flux, NULL, a), "flux");
    FAILS(ARGUMENT, hss_vector_potential(h->tree, 1, flux, NULL, flux + 1), "overlap");
    FAILS(ARGUMENT, hss_vector_potential(h->tree, 1, flux, OPTIONS(potential, .tolerance = -1), a), "tolerance");
    FAILS(ARGUMENT, hss_vector_potential(h->tree, 1, flux, OPTIONS(potential, .circulations = &flux[n + face]), a),
          "loop %d", b);
    FAILS(ARGUMENT, hss_repair_flux(h->tree, -1, flux, NULL, flux, NULL), "n_fields is -1");
    FAILS(ARGUMENT, hss_repair_flux(h->tree, 1, flux, OPTIONS(repair, .n_cells = 1, .cells = I32(9999)), flux, NULL),
          "cell 9999");
    OK(hss_vector_potential(h->tree, 0, NULL, NULL, NULL));
    OK(hss_repair_flux(h->tree, 0, NULL, NULL, NULL, NULL));
}

static void check_without_coordinates(int base) {
    grid g = small(base, TETRAHEDRA);
    double *xyz = g.xyz;
    g.xyz = NULL;
    host h = open_host(g, NULL);
    FAILS(ARGUMENT, hss_mesh_coordinates(h.mesh, xyz), "coordinates");
    FAILS(ARGUMENT, hss_cuts(h.tree, OPTIONS(basis, .by_area = 1), result()), "coordinates");
    close_host(&h);
}

int main(void) {
    begin();
    for (int base = 0; base < 2; base++) {
        check_mesh_arguments(base);
        check_without_coordinates(base);
        for (split how = 0; how < N_SPLITS; how++) {
            check_cells(base, how);
            check_host_lists(base, how);
        }
        for (int own = 0; own < 2; own++) {
            host h = open_numbered(ring_in_air(base, own ? MIXED : TETRAHEDRA), own * (OWN_EDGES | OWN_FACES), IN_AIR);
            hss_batch good = EDGE_BATCH(&h, beside_ring(&h)), before = solve(&h, good, NULL);
            void (*const checks[])(const host *) = {
                check_look_ups, check_trees, check_cycles, check_shrinking, check_bases, check_fluxes};
            for (int k = 0; k < LENGTH(checks); k++) {
                checks[k](&h);
                CHECK(same_batch(solve(&h, good, NULL), before));
            }
            close_host(&h);
        }
    }
    return end();
}
