/* Every service on the air round a ring, for every kind of cell, both index bases and a host's own numbering. */
#include "host.h"

static double weight(const host *h, const double *surface, const double *weights) {
    double sum = 0;
    for (int f = 0; f < h->n_faces; f++) sum += fabs(surface[f]) * (weights ? weights[f] : 1);
    return sum;
}

static void check_surfaces(const host *h, const int *air) {
    double *square = ROUTE(h, 1, 1, 0, 3, 3, 0, 1, 1, 0), *areas = NEW(double, h->n_faces);
    hss_batch cycles = EDGE_BATCH(h, beside_ring(h), NEW(double, h->n_edges), square);
    double least = INFINITY;
    for (int32_t level = HSS_SHRINK_NONE; level <= HSS_SHRINK_EXACT; level++) {
        double *surface = on_faces(h, solve(h, cycles, OPTIONS(solve, .shrink = level)), 0);
        for (int f = 0; f < h->n_faces; f++) CHECK(air[f] || surface[f] == 0);
        CHECK(weight(h, surface, NULL) <= least);
        least = weight(h, surface, NULL);
    }
    for (int f = 0; f < h->n_faces; f++) areas[f] = sqrt(dot(normal(h, f), normal(h, f), 3));
    hss_batch by_area = solve(h, cycles, OPTIONS(solve, .shrink = HSS_SHRINK_EXACT, .by_area = 1));
    hss_batch by_weight = solve(h, cycles, OPTIONS(solve, .shrink = HSS_SHRINK_EXACT, .weights = areas));
    /* The flat square is least, unless the tree's surface goes round the ring's other side. */
    double area = weight(h, on_faces(h, by_area, 2), areas), *found = on_faces(h, by_area, 2);
    CHECK(fabs(area - weight(h, on_faces(h, by_weight, 2), areas)) < 1e-9);
    CHECK(fabs(area - 4) < 1e-9 || fabs(volume(h, found)) > 8 - 1e-9);

    double *plain = on_faces(h, solve(h, cycles, NULL), 0);
    int64_t n_zero = 0;
    OK(hss_tree_zero_faces(h->tree, &n_zero, NULL));
    int32_t *zero = NEW(int32_t, n_zero);
    OK(hss_tree_zero_faces(h->tree, &n_zero, zero));
    CHECK(n_zero > 0);
    for (int k = 0; k < n_zero; k++) CHECK(air[zero[k] - h->g.base] && plain[zero[k] - h->g.base] == 0);
}

/* Terms may repeat, be zero and come in any order. */
static void check_untidy_terms(const host *h) {
    hss_batch tidy = EDGE_BATCH(h, beside_ring(h));
    int n = n_terms(tidy);
    int32_t *edges = NEW(int32_t, 3 * n), *coefficients = NEW(int32_t, 3 * n);
    for (int k = 0; k < 3 * n; k++) {
        edges[k] = tidy.indices[n - 1 - k % n];
        coefficients[k] = tidy.coefficients[n - 1 - k % n] * I32(3, 0, -2)[k / n];
    }
    int64_t offsets[] = {h->g.base, h->g.base + 3 * n};
    hss_batch surface = GET(hss_solve_batch, h->tree, 1, offsets, edges, coefficients, NULL, NULL);
    CHECK(agree(rim(h, on_faces(h, surface, 0)), beside_ring(h), h->n_edges));
}

static void check_jumps(const host *h, hss_batch cuts, const double *thick) {
    const grid *g = &h->g;
    double *jumps = dense(h, GET(hss_jumps, h->tree, &cuts, 8), 0, 8 * g->n_cells);
    for (int c = 0; c < g->n_cells; c++)
        for (int i = 0; i < n_corners(g, c); i++)
            for (int j = 0; j < n_corners(g, c); j++) {
                int32_t from = corners(g, c)[i], to = corners(g, c)[j];
                if (g->tags[c] != AIR)
                    CHECK(jumps[8 * c + i] == 0);
                else if (*between(h, from, to))
                    CHECK(jumps[8 * c + j] - jumps[8 * c + i] == along(h, thick, from, to));
            }
}

/* Returns how often the basis's loop goes up through the ring. */
static double check_basis(const host *h, const int *air, const hss_basis_options *options) {
    hss_batch cuts = GET(hss_cuts, h->tree, options), thick_cuts = GET(hss_cohomology, h->tree, options);
    hss_batch loops = GET(hss_loops, h->tree, options), rims = GET(hss_cut_boundaries, h->tree, options);
    CHECK(cuts.n_chains == 1 && thick_cuts.n_chains == 1 && loops.n_chains == 1 && rims.n_chains == 1);
    double *cut = on_faces(h, cuts, 0), *thick = on_edges(h, thick_cuts, 0), *loop = on_edges(h, loops, 0);
    double *thickened = on_edges(h, GET(hss_thicken, h->tree, &cuts), 0);
    double *curls[] = {curl(h, thick), curl(h, thickened)};
    for (int f = 0; f < h->n_faces; f++) {
        CHECK(air[f] == 2 || cut[f] == 0);
        CHECK(!air[f] || (curls[0][f] == 0 && curls[1][f] == 0));
    }
    CHECK(dot(thick, loop, h->n_edges) == 1 && dot(thickened, loop, h->n_edges) == 1);
    CHECK(agree(rim(h, cut), on_edges(h, rims, 0), h->n_edges));
    solve(h, rims, NULL);
    check_jumps(h, cuts, thickened);

    double sign = dot(thick, through_ring(h), h->n_edges);
    hss_batch cycles = EDGE_BATCH(h, beside_ring(h), through_ring(h), loop);
    hss_batch classes = GET(hss_classes, h->tree, &cycles, options);
    CHECK(fabs(sign) == 1 && classes.n_chains == 3);
    CHECK(*dense(h, classes, 0, 1) == 0 && *dense(h, classes, 1, 1) == sign && *dense(h, classes, 2, 1) == 1);
    return sign;
}

static void check_bases(const host *h, const int *air) {
    check_basis(h, air, NULL);
    hss_batch up = EDGE_BATCH(h, through_ring(h));
    for (int32_t level = HSS_SHRINK_NONE; level <= HSS_SHRINK_EXACT; level++)
        CHECK(check_basis(h, air, OPTIONS(basis, .shrink = level, .loops = &up)) == 1);

    /* The least cut is the unit square in the hole, and the loop goes through it along its normal. */
    hss_batch least = GET(hss_cuts, h->tree, OPTIONS(basis, .shrink = HSS_SHRINK_EXACT, .by_area = 1, .loops = &up));
    double *cut = on_faces(h, least, 0), upwards = 0;
    for (int f = 0; f < h->n_faces; f++)
        if (cut[f] != 0) upwards += cut[f] * normal(h, f)[2];
    CHECK(fabs(upwards - 1) < 1e-9);

    int32_t label = -7;
    hss_basis_options *ring = OPTIONS(basis, .n_conductors = 1, .conductors = I32(RING));
    CHECK(same_batch(GET(hss_conductor_cuts, h->tree, ring, &label), GET(hss_cuts, h->tree, ring)));
    CHECK(label == h->g.base);
    CHECK(GET(hss_conductor_cuts, h->tree, NULL, &label).n_chains == 1 && label == h->g.base - 1);
    hss_batch unpaired = GET(hss_cuts, h->tree, OPTIONS(basis, .unpaired = 1));
    CHECK(fabs(dot(on_edges(h, GET(hss_thicken, h->tree, &unpaired), 0), through_ring(h), h->n_edges)) == 1);
}

static void check_potentials(const host *h, const int *air) {
    enum { FIELDS = 9 };
    int n = h->n_faces, m = h->n_edges;
    double *flux = NEW(double, FIELDS * n), *a = NEW(double, FIELDS * m), wanted[FIELDS];
    for (int i = 0; i < FIELDS; i++) {
        memcpy(&flux[i * n], random_flux(h), (size_t)n * sizeof(double));
        wanted[i] = i - 2.5;
    }
    int64_t n_gauge = 0;
    OK(hss_tree_gauge_edges(h->tree, &n_gauge, NULL));
    int32_t *gauge = NEW(int32_t, n_gauge);
    OK(hss_tree_gauge_edges(h->tree, &n_gauge, gauge));
    CHECK(n_gauge >= 6 * 6 * 4 - 1);

    hss_batch up = EDGE_BATCH(h, through_ring(h));
    double *loops[] = {NULL, on_edges(h, GET(hss_loops, h->tree, NULL), 0), through_ring(h)};
    const hss_potential_options *options[] = {
        NULL, OPTIONS(potential, .circulations = wanted), OPTIONS(potential, .circulations = wanted, .loops = &up)};
    for (int k = 0; k < LENGTH(options); k++) {
        OK(hss_vector_potential(h->tree, FIELDS, flux, options[k], a));
        for (int i = 0; i < FIELDS; i++) {
            double *found = curl(h, &a[i * m]);
            for (int f = 0; f < n; f++) CHECK(!air[f] || fabs(found[f] - flux[i * n + f]) < 1e-11);
            for (int e = 0; e < n_gauge; e++) CHECK(a[i * m + gauge[e] - h->g.base] == 0);
            CHECK(!loops[k] || fabs(dot(&a[i * m], loops[k], m) - wanted[i]) < 1e-11);
        }
    }
}

/* A sampled current round the ring, repaired on the whole mesh. */
static void check_repair(const host *h) {
    int n = h->n_faces, n_cells = 0, *ring = cells_at_faces(h, RING);
    double *flux = NEW(double, n), *repaired = NEW(double, n), *a = NEW(double, h->n_edges), change = -1, moved = 0;
    for (int f = 0; f < n; f++) {
        const double *p = point(&h->g, h->faces[4 * f]), *out = normal(h, f);
        flux[f] = ring[f] ? (p[0] - 2.5) * out[1] - (p[1] - 2.5) * out[0] : 0;
    }
    hss_tree *whole;
    OK(hss_tree_build(h->mesh, NULL, &whole));
    FAILS(NOT_SOLENOIDAL, hss_vector_potential(whole, 1, flux, NULL, a), "field %d", h->g.base);
    OK(hss_repair_flux(whole, 1, flux, OPTIONS(repair, .n_regions = 1, .regions = I32(RING)), repaired, &change));
    for (int f = 0; f < n; f++) {
        CHECK(ring[f] == 2 || repaired[f] == 0);
        moved += pow(repaired[f] - flux[f], 2);
    }
    CHECK(change < 1 && fabs(change - sqrt(moved / dot(flux, flux, n))) < 1e-9);
    OK(hss_vector_potential(whole, 1, repaired, NULL, a));
    CHECK(agree(curl(h, a), repaired, n) && fabs(dot(a, through_ring(h), h->n_edges)) > 0.1);

    int32_t *cells = NEW(int32_t, h->g.n_cells);
    for (int c = 0; c < h->g.n_cells; c++)
        if (h->g.tags[c] == RING) cells[n_cells++] = c + h->g.base;
    OK(hss_repair_flux(whole, 1, flux, OPTIONS(repair, .n_cells = n_cells, .cells = cells), flux, NULL));
    CHECK(agree(flux, repaired, n));
    CHECK(has_betti(whole, 1, 0, 0) && GET(hss_cuts, whole, NULL).n_chains == 0);
    hss_tree_destroy(whole);
}

static void check_tree(const host *h) {
    int64_t stalls = -1, groups = -1;
    OK(hss_tree_stalls(h->tree, &stalls));
    OK(hss_tree_torsion(h->tree, &groups, NULL));
    CHECK(has_betti(h->tree, 1, 1, 1) && stalls >= 0 && groups == 0);
    hss_batch shells = GET(hss_tree_boundary, h->tree);
    CHECK(shells.n_chains == 2);
    CHECK(fabs(volume(h, on_faces(h, shells, 0)) + volume(h, on_faces(h, shells, 1)) - 67) < 1e-9);
}

/* A bar whose two ends are Gamma. */
static void check_terminals(int base, split how) {
    host h = open_numbered(make_grid(base, how, 4, 2, 2, solid), OWN_EDGES | OWN_FACES, NULL);
    int32_t *ends = NEW(int32_t, h.n_faces);
    double *on_gamma = NEW(double, h.n_edges);
    int n_ends = 0;
    for (int f = 0; f < h.n_faces; f++) {
        int n = face_size(&h, f);
        double x = 0;
        for (int k = 0; k < n; k++) x += point(&h.g, h.faces[4 * f + k])[0];
        if (x != 0 && x != 4 * n) continue;
        ends[n_ends++] = f + base;
        for (int k = 0; k < n; k++)
            on_gamma[abs(*between(&h, h.faces[4 * f + k], h.faces[4 * f + (k + 1) % n])) - 1] = 1;
    }
    hss_tree_destroy(h.tree);
    OK(hss_tree_build(h.mesh, OPTIONS(tree, .n_gamma_faces = n_ends, .gamma_faces = ends), &h.tree));
    CHECK(has_betti(h.tree, 0, 1, 0));
    double *thick = on_edges(&h, GET(hss_cohomology, h.tree, NULL), 0), *arch = ROUTE(&h, 0, 0, 0, 2, 2, 1, 0, 2, 1);
    CHECK(fabs(dot(thick, ROUTE(&h, 0, 1, 1, 4, 1, 1), h.n_edges)) == 1);
    hss_batch path = EDGE_BATCH(&h, arch);
    double *found = rim(&h, on_faces(&h, GET(hss_solve_batch, h.tree, ROWS(path), NULL, NULL), 0));
    for (int e = 0; e < h.n_edges; e++) CHECK(on_gamma[e] ? thick[e] == 0 : found[e] == arch[e]);
    FAILS(UNSUPPORTED, hss_cut_boundaries(h.tree, NULL, result()), "gamma");
    close_host(&h);
}

static void check_internal(int base) {
    host h = open_host(make_grid(base, TETRAHEDRA, 4, 4, 4, solid), OPTIONS(tree, .kind = HSS_TREE_BFS1));
    hss_batch inner = EDGE_BATCH(&h, ROUTE(&h, 1, 1, 1, 3, 3, 3, 1, 1, 1));
    double *surface = on_faces(&h, solve(&h, inner, OPTIONS(solve, .internal = 1)), 0);
    int *cells = cells_at_faces(&h, AIR);
    for (int f = 0; f < h.n_faces; f++) CHECK(cells[f] == 2 || surface[f] == 0);
    /* Some of the box's own edges lie in a single tetrahedron. */
    hss_batch outer = EDGE_BATCH(&h, ROUTE(&h, 0, 0, 0, 4, 4, 0, 0, 0, 0));
    FAILS(NOT_INTERNAL, hss_solve_batch(h.tree, ROWS(outer), OPTIONS(solve, .internal = 1), NULL, result()), "edge");
    close_host(&h);
}

/* A ring whose hexagonal section turns by a third on the way round. Every second side is Gamma: one band, which goes
 * three times along the ring, so the ring's loop has the order 3. */
static void check_torsion(int base) {
    enum { LAYERS = 4, CELLS = 6 * LAYERS };
    int32_t cells[6 * CELLS], sides[4 * CELLS / 2], gamma[CELLS / 2], axis[LAYERS];
    for (int c = 0; c < CELLS; c++) {
        int layer = c / 6, k = c % 6, turn = layer == LAYERS - 1 ? 2 : 0;
        int32_t near = base + 7 * layer, far = base + 7 * ((layer + 1) % LAYERS), *v = &cells[6 * c];
        memcpy(v, I32(near + 6, near + k, near + (k + 1) % 6, far + 6, far + (k + turn) % 6, far + (k + 1 + turn) % 6),
               6 * sizeof *v);
        if (k % 2 == 0) memcpy(&sides[2 * c], I32(v[1], v[2], v[5], v[4]), 4 * sizeof *v);
        axis[layer] = near + 6;
    }
    hss_mesh *mesh;
    hss_tree *tree;
    OK(hss_mesh_create(7 * LAYERS, NULL, CELLS, cells, OPTIONS(mesh, .index_base = base, .cell_type = HSS_CELL_PRISM),
                       &mesh));
    OK(hss_mesh_find_faces(mesh, LENGTH(gamma), 4, sides, gamma, NULL));
    OK(hss_tree_build(mesh, OPTIONS(tree, .n_gamma_faces = LENGTH(gamma), .gamma_faces = gamma), &tree));
    int64_t groups = 0, order = 0;
    OK(hss_tree_torsion(tree, &groups, &order));
    CHECK(has_betti(tree, 0, 0, 0) && groups == 1 && order == 3);
    hss_batch loop = GET(hss_mesh_cycles, mesh, 1, I64(base, base + LAYERS), axis);
    hss_batch class = GET(hss_classes, tree, &loop, NULL);
    CHECK(n_terms(class) == 1 && class.indices[0] == base && class.coefficients[0] % 3 != 0);
    FAILS(NOT_A_BOUNDARY, hss_solve_batch(tree, ROWS(loop), NULL, NULL, result()), "order 3");
    hss_mesh_destroy(mesh);
    hss_tree_destroy(tree);
}

int main(void) {
    begin();
    for (int base = 0; base < 2; base++) {
        for (split how = 0; how < N_SPLITS; how++) {
            for (int own = 0; own <= (OWN_EDGES | OWN_FACES); own += OWN_EDGES | OWN_FACES) {
                hss_tree_options *options = IN_AIR;
                options->kind = (int32_t)(how + base + own) % 3;
                host h = open_numbered(ring_in_air(base, how), own, options);
                int *air = cells_at_faces(&h, AIR);
                check_tree(&h);
                check_surfaces(&h, air);
                check_untidy_terms(&h);
                check_bases(&h, air);
                check_potentials(&h, air);
                check_repair(&h);
                close_host(&h);
            }
            check_terminals(base, how);
        }
        check_internal(base);
        check_torsion(base);
    }
    return end();
}
