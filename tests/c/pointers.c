/* NULL for every pointer, options structs of every size, and handles that outlive each other. */
#include "host.h"

#define REFUSED(call) FAILS(ARGUMENT, call, "is NULL")
/* A call on a handle with one array or place to write to, as its last argument. */
#define BOTH(call, handle, out) (REFUSED(call(NULL, out)), REFUSED(call(handle, NULL)))
#define EACH(call, handle, out, ...) (REFUSED(call(NULL, __VA_ARGS__, out)), REFUSED(call(handle, __VA_ARGS__, NULL)))

static int32_t ints[1 << 14];
static int64_t longs[1 << 10];
static double reals[1 << 12], more_reals[1 << 12];

static void check_making(const host *h) {
    hss_mesh *mesh;
    hss_tree *tree;
    const char *path = "tests/data/msh/22-text.msh";
    REFUSED(hss_mesh_create(4, NULL, 1, NULL, NULL, &mesh));
    REFUSED(hss_mesh_create(4, NULL, 1, I32(0, 1, 2, 3), NULL, NULL));
    REFUSED(hss_mesh_create(4, NULL, 1, I32(0, 1, 2, 3), OPTIONS(mesh, .n_edges = 6), &mesh));
    REFUSED(hss_mesh_create(4, NULL, 1, I32(0, 1, 2, 3), OPTIONS(mesh, .n_faces = 4), &mesh));
    REFUSED(hss_mesh_read(NULL, 0, NULL, NULL, &mesh));
    REFUSED(hss_mesh_read(path, 1, NULL, NULL, &mesh));
    REFUSED(hss_mesh_read(path, 1, (const char *[]){NULL}, NULL, &mesh));
    REFUSED(hss_mesh_read(path, 0, NULL, NULL, NULL));
    EACH(hss_tree_build, h->mesh, &tree, NULL);
    REFUSED(hss_tree_build(h->mesh, OPTIONS(tree, .n_regions = 1), &tree));
    REFUSED(hss_tree_build(h->mesh, OPTIONS(tree, .n_gamma_faces = 1), &tree));
    REFUSED(hss_tree_build(h->mesh, OPTIONS(tree, .n_gamma_groups = 1), &tree));
    hss_mesh_destroy(NULL);
    hss_tree_destroy(NULL);
    hss_chains_destroy(NULL);
}

static void check_mesh(const host *h) {
    const hss_mesh *mesh = h->mesh;
    EACH(hss_mesh_count, mesh, longs, 0);
    BOTH(hss_mesh_edges, mesh, ints);
    EACH(hss_mesh_faces, mesh, ints, 4);
    EACH(hss_mesh_cells, mesh, ints, 8);
    BOTH(hss_mesh_cell_types, mesh, ints);
    BOTH(hss_mesh_cell_tags, mesh, ints);
    BOTH(hss_mesh_coordinates, mesh, reals);
    BOTH(hss_mesh_periodic_ignored, mesh, ints);
    BOTH(hss_mesh_boundary, mesh, result());
    EACH(hss_mesh_group, mesh, result(), 3, AIR);
    REFUSED(hss_mesh_file_tags(NULL, longs, NULL));
    REFUSED(hss_mesh_group_tag(NULL, 3, "air", ints));
    REFUSED(hss_mesh_group_tag(mesh, 3, NULL, ints));
    for (int k = 0; k < 3; k++) {
        const hss_mesh *m = k == 0 ? NULL : mesh;
        int32_t *out = k == 1 ? NULL : ints;
        REFUSED(hss_mesh_find_edges(m, 1, k == 2 ? NULL : h->edges, out, NULL));
        REFUSED(hss_mesh_find_faces(m, 1, 4, k == 2 ? NULL : h->faces, out, NULL));
        if (k < 2) REFUSED(hss_mesh_cell_edges(m, 12, out, NULL)), REFUSED(hss_mesh_cell_faces(m, 6, out, NULL));
    }
    for (int k = 0; k < 2; k++) {
        hss_status (*walk)(const hss_mesh *, int64_t, const int64_t *, const int32_t *, hss_chains **) =
            k ? hss_mesh_cycles : hss_mesh_paths;
        EACH(walk, mesh, result(), 1, I64(0, 2), h->edges);
        REFUSED(walk(mesh, 1, NULL, h->edges, result()));
        REFUSED(walk(mesh, 1, I64(0, 2), NULL, result()));
        CHECK(GET(walk, mesh, 0, NULL, NULL).n_chains == 0);
    }
    OK(hss_mesh_find_edges(mesh, 0, NULL, NULL, NULL));
}

static hss_batch without(hss_batch batch, int array) {
    if (array == 0) batch.offsets = NULL;
    if (array == 1) batch.indices = NULL;
    if (array == 2) batch.coefficients = NULL;
    return batch;
}

static void check_tree(const host *h) {
    const hss_tree *tree = h->tree;
    hss_batch cycles = EDGE_BATCH(h, beside_ring(h)), cuts = GET(hss_cuts, tree, NULL);
    BOTH(hss_tree_betti, tree, longs);
    BOTH(hss_tree_stalls, tree, longs);
    BOTH(hss_tree_boundary, tree, result());
    REFUSED(hss_tree_torsion(NULL, longs, NULL)), REFUSED(hss_tree_torsion(tree, NULL, longs));
    REFUSED(hss_tree_zero_faces(NULL, longs, NULL)), REFUSED(hss_tree_zero_faces(tree, NULL, ints));
    REFUSED(hss_tree_gauge_edges(NULL, longs, NULL)), REFUSED(hss_tree_gauge_edges(tree, NULL, ints));
    EACH(hss_solve_batch, tree, result(), ROWS(cycles), NULL, NULL);
    EACH(hss_cut_boundaries, tree, result(), NULL);
    EACH(hss_cuts, tree, result(), NULL);
    EACH(hss_cohomology, tree, result(), NULL);
    EACH(hss_loops, tree, result(), NULL);
    EACH(hss_conductor_cuts, tree, result(), NULL, ints);
    EACH(hss_classes, tree, result(), &cycles, NULL);
    EACH(hss_thicken, tree, result(), &cuts);
    EACH(hss_jumps, tree, result(), &cuts, 8);
    EACH(hss_vector_potential, tree, more_reals, 1, reals, NULL);
    REFUSED(hss_conductor_cuts(tree, NULL, NULL, result()));
    REFUSED(hss_cuts(tree, OPTIONS(basis, .n_conductors = 1), result()));
    REFUSED(hss_classes(tree, NULL, NULL, result()));
    REFUSED(hss_thicken(tree, NULL, result()));
    REFUSED(hss_jumps(tree, NULL, 8, result()));
    REFUSED(hss_vector_potential(tree, 1, NULL, NULL, reals));
    REFUSED(hss_repair_flux(NULL, 1, reals, NULL, reals, NULL));
    REFUSED(hss_repair_flux(tree, 1, NULL, NULL, reals, NULL));
    REFUSED(hss_repair_flux(tree, 1, reals, NULL, NULL, NULL));
    REFUSED(hss_repair_flux(tree, 1, reals, OPTIONS(repair, .n_cells = 1), reals, NULL));
    REFUSED(hss_repair_flux(tree, 1, reals, OPTIONS(repair, .n_regions = 1), reals, NULL));

    hss_chains *chains;
    OK(hss_loops(tree, NULL, &chains));
    for (int k = 0; k < 3; k++) {
        hss_batch edges = without(cycles, k), faces = without(cuts, k);
        REFUSED(hss_solve_batch(tree, ROWS(edges), NULL, ints, result()));
        REFUSED(hss_classes(tree, &edges, NULL, result()));
        REFUSED(hss_loops(tree, OPTIONS(basis, .loops = &edges), result()));
        REFUSED(hss_vector_potential(tree, 1, reals, OPTIONS(potential, .loops = &edges), more_reals));
        REFUSED(hss_thicken(tree, &faces, result()));
        REFUSED(hss_jumps(tree, &faces, 8, result()));
        REFUSED(hss_chains_size(k == 0 ? NULL : chains, k == 1 ? NULL : longs, k == 2 ? NULL : longs + 1));
        REFUSED(hss_chains_copy(chains, k == 0 ? NULL : longs, k == 1 ? NULL : ints, k == 2 ? NULL : ints + 999));
    }
    REFUSED(hss_chains_copy(NULL, longs, ints, ints + 999));
    hss_chains_destroy(chains);
}

static void check_overlaps(const host *h) {
#define OVERLAP(call) FAILS(ARGUMENT, call, "overlap")
    int64_t n_edges, n_faces;
    OK(hss_mesh_count(h->mesh, 1, &n_edges)), OK(hss_mesh_count(h->mesh, 2, &n_faces));
    double *both = NEW(double, n_faces + n_edges);
    OK(hss_vector_potential(h->tree, 1, both, NULL, both + n_faces));
    OK(hss_vector_potential(h->tree, 1, both + n_edges, NULL, both));
    FAILS(ARGUMENT, hss_vector_potential(h->tree, 1, both, NULL, both + n_faces - 1), "flux and circulation overlap");
    OVERLAP(hss_vector_potential(h->tree, 1, both + n_edges - 1, NULL, both));
    OVERLAP(hss_vector_potential(h->tree, 1, both, OPTIONS(potential, .circulations = more_reals), more_reals));
    OVERLAP(hss_repair_flux(h->tree, 1, both, NULL, both, both + 1));
    OVERLAP(hss_mesh_cell_edges(h->mesh, 12, ints, ints + 12));
    OVERLAP(hss_mesh_find_edges(h->mesh, 2, h->edges, ints, ints + 1));
    OVERLAP(hss_mesh_diagnose(h->mesh, 0, longs, ints, ints));
    OVERLAP(hss_tree_zero_faces(h->tree, longs, (int32_t *)longs));

    hss_chains *chains;
    OK(hss_loops(h->tree, NULL, &chains));
    OVERLAP(hss_chains_copy(chains, longs, ints, ints + 1));
    OVERLAP(hss_chains_size(chains, longs, longs));
    hss_chains_destroy(chains);

    /* An input that has been read to its end may be written over. */
    int32_t *pairs = COPY(int32_t, h->edges, 6);
    OK(hss_mesh_find_edges(h->mesh, 3, pairs, pairs, NULL));
    CHECK(SAME(pairs, I32(0, 1, 2), 3));
}

enum { MESH, TREE, SOLVE, BASIS, POTENTIAL, REPAIR, N_KINDS };

static hss_status call_with(const host *h, int kind, const void *options) {
    hss_mesh *mesh = NULL;
    hss_tree *tree = NULL;
    hss_chains *chains = NULL;
    hss_status status = kind == MESH        ? hss_mesh_create(4, NULL, 1, I32(0, 1, 2, 3), options, &mesh)
                        : kind == TREE      ? hss_tree_build(h->mesh, options, &tree)
                        : kind == SOLVE     ? hss_solve_batch(h->tree, 1, I64(0, 0), NULL, NULL, options, NULL, &chains)
                        : kind == BASIS     ? hss_cuts(h->tree, options, &chains)
                        : kind == POTENTIAL ? hss_vector_potential(h->tree, 1, reals, options, more_reals)
                                            : hss_repair_flux(h->tree, 1, reals, options, more_reals, NULL);
    hss_mesh_destroy(mesh);
    hss_tree_destroy(tree);
    hss_chains_destroy(chains);
    return status;
}

/* Zeros in a block of exactly `room` bytes that claims `size`. */
static char *struct_of(int32_t size, int room) { return memcpy(NEW(char, room), &size, sizeof size); }

static int32_t cancel(int32_t stage, double share, void *data) { return stage > 0 && share >= 0 && data == NULL; }

static void check_sizes(const host *h) {
#define LAYOUT(kind, wide) \
    {sizeof(hss_##kind##_options), offsetof(hss_##kind##_options, wide), offsetof(hss_##kind##_options, progress)}
    static const struct {
        int size, first_wide, progress;
    } layouts[N_KINDS] = {LAYOUT(mesh, cell_types), LAYOUT(tree, n_regions),      LAYOUT(solve, weights),
                          LAYOUT(basis, weights),   LAYOUT(potential, tolerance), LAYOUT(repair, n_cells)};
    const hss_progress progress = cancel;
    for (int kind = 0; kind < N_KINDS; kind++) {
        int full = layouts[kind].size;
        for (int size = 4; size <= full + 64; size += 4) OK(call_with(h, kind, struct_of(size, size)));
        for (int size = -4; size < 4; size++) FAILS(ARGUMENT, call_with(h, kind, struct_of(size, 4)), "struct_size");
        for (int byte = full; byte < full + 16; byte += 5) {
            char *longer = struct_of(full + 16, full + 16);
            longer[byte] = 1;
            FAILS(ARGUMENT, call_with(h, kind, longer), "byte %d", byte);
        }
        /* Half a pointer or count is not used. */
        for (int field = layouts[kind].first_wide; sizeof(void *) == 8 && field < full; field += 8) {
            char *cut = struct_of(field + 4, field + 4);
            memset(&cut[field], 0x58, 4);
            OK(call_with(h, kind, cut));
        }
        /* A field counts from the size that holds it. */
        for (int held = 0; held < 2; held++) {
            char *options = struct_of(layouts[kind].progress + held * (int)sizeof progress, full);
            memcpy(&options[layouts[kind].progress], &progress, sizeof progress);
            CHECK(call_with(h, kind, options) == (held ? HSS_ERROR_CANCELLED : HSS_OK));
        }
    }
    FAILS(ARGUMENT, call_with(h, MESH, I32(8, 1)), "counted from 0");
    FAILS(ARGUMENT, call_with(h, MESH, I32(12, 0, -1)), "threads is -1");
}

/* Whichever handles are destroyed first, the others work, and so they do once the input has been overwritten. */
static void check_lifetimes(void) {
    static const char *const orders[] = {"mtc", "mct", "tmc", "tcm", "cmt", "ctm"};
    for (int k = 0; k < LENGTH(orders); k++) {
        host h = open_numbered(ring_in_air(k % 2, HEXAHEDRA), OWN_EDGES, IN_AIR);
        hss_basis_options *options = OPTIONS(basis, .by_area = 1, .n_conductors = 1, .conductors = I32(RING));
        hss_batch cuts = GET(hss_cuts, h.tree, options);
        hss_chains *chains;
        OK(hss_cuts(h.tree, options, &chains));
        memset(h.g.xyz, 0xFF, 3 * (size_t)h.g.n_vertices * sizeof(double));
        memset(h.g.cells, 0xFF, 8 * (size_t)h.g.n_cells * sizeof(int32_t));
        memset(h.g.tags, 0xFF, (size_t)h.g.n_cells * sizeof(int32_t));
        for (const char *next = orders[k]; *next; next++) {
            if (strchr(next, 'm')) CHECK(GET(hss_mesh_boundary, h.mesh).n_chains == 1);
            if (strchr(next, 't')) CHECK(same_batch(GET(hss_cuts, h.tree, options), cuts));
            if (*next == 'm') hss_mesh_destroy(h.mesh);
            if (*next == 't') hss_tree_destroy(h.tree);
            if (*next == 'c') CHECK(same_batch(take(chains), cuts));
        }
    }
}

static void check_no_cells(void) {
    hss_mesh *mesh;
    hss_tree *tree;
    OK(hss_mesh_create(0, NULL, 0, NULL, NULL, &mesh));
    OK(hss_tree_build(mesh, NULL, &tree));
    OK(hss_mesh_edges(mesh, NULL));
    OK(hss_vector_potential(tree, 2, NULL, NULL, NULL));
    OK(hss_repair_flux(tree, 2, NULL, NULL, NULL, reals));
    CHECK(has_betti(tree, 0, 0, 0) && GET(hss_cuts, tree, NULL).n_chains == 0);
    CHECK(GET(hss_mesh_boundary, mesh).n_chains == 0 && GET(hss_loops, tree, NULL).n_chains == 0);
    hss_tree_destroy(tree);
    hss_mesh_destroy(mesh);
}

int main(void) {
    begin();
    host h = open_host(ring_in_air(0, HEXAHEDRA), IN_AIR);
    check_making(&h);
    check_mesh(&h);
    check_tree(&h);
    check_overlaps(&h);
    check_sizes(&h);
    solve(&h, EDGE_BATCH(&h, beside_ring(&h)), NULL);
    close_host(&h);
    check_lifetimes();
    check_no_cells();
    return end();
}
