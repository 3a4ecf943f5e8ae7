/* The basis handle on the air round a ring, for every kind of cell and both index bases. */
#include "host.h"

static void check_parts(const host *h) {
    hss_basis_options *options = OPTIONS(basis, .n_conductors = 1, .conductors = I32(RING));
    hss_basis *basis = NULL;
    OK(hss_basis_create(h->tree, options, &basis));
    hss_batch cuts = GET(hss_basis_cuts, basis), thick = GET(hss_basis_thick_cuts, basis);
    hss_batch loops = GET(hss_basis_loops, basis), up = EDGE_BATCH(h, through_ring(h));
    double *z = on_edges(h, thick, 0);
    CHECK(same_batch(cuts, GET(hss_cuts, h->tree, options)) && same_batch(thick, GET(hss_cohomology, h->tree, options)));
    CHECK(dot(z, on_edges(h, loops, 0), h->n_edges) == 1 && dot(z, through_ring(h), h->n_edges) == 1);
    CHECK(agree(rim(h, on_faces(h, cuts, 0)), on_edges(h, GET(hss_basis_rims, basis), 0), h->n_edges));
    CHECK(dense(h, GET(hss_basis_classes, basis, &up), 0, 1)[0] == 1);

    double *jumps = dense(h, GET(hss_basis_jumps, basis, 8), 0, 8 * h->g.n_cells);
    for (int c = 0; c < h->g.n_cells; c++)
        if (h->g.tags[c] == AIR)
            CHECK(jumps[8 * c + 1] - jumps[8 * c] == along(h, z, corners(&h->g, c)[0], corners(&h->g, c)[1]));

    int32_t label = -7, kind = 0, least = 0;
    double vector[3];
    OK(hss_basis_labels(basis, &label));
    OK(hss_basis_directions(basis, &kind, vector));
    CHECK(label == h->g.base && kind == HSS_DIRECTION_MOMENT && vector[2] > 0.99);
    CHECK(n_terms(GET(hss_basis_bottlenecks, basis, HSS_PART_CUTS, &least)) == 0 && least == 1);
    FAILS(ARGUMENT, hss_basis_bottlenecks(basis, HSS_PART_LOOPS, NULL, result()), "part is 4");
    FAILS(ARGUMENT, hss_basis_jumps(basis, 3, result()), "width is 3");
    hss_basis_destroy(basis);
}

/* A basis outlives its tree, and keeps no pointer into its options. */
static void check_lifetime(host *h) {
    double down[] = {0, 0, -1};
    hss_basis *basis = NULL;
    OK(hss_basis_create(h->tree, OPTIONS(basis, .n_conductors = 1, .conductors = I32(RING), .directions = down,
                                         .largest_coefficient = HSS_COEFFICIENT_LEAST, .parts = HSS_PART_LOOPS), &basis));
    down[2] = 1;
    close_host(h);
    CHECK(dot(on_edges(h, GET(hss_basis_thick_cuts, basis), 0), through_ring(h), h->n_edges) == -1);
    hss_basis_destroy(basis);
}

static void check_refusals(const host *h) {
    hss_basis *basis = NULL;
    FAILS(ARGUMENT, hss_basis_create(h->tree, OPTIONS(basis, .parts = 8), &basis), "parts is 8");
    FAILS(ARGUMENT, hss_basis_create(h->tree, OPTIONS(basis, .largest_coefficient = -2), &basis), "is -2");
    FAILS(ARGUMENT, hss_basis_create(NULL, NULL, &basis), "tree is NULL");
    FAILS(ARGUMENT, hss_basis_cuts(basis, result()), "basis is NULL");
    hss_basis_destroy(NULL);
}

int main(void) {
    begin();
    for (split how = 0; how < N_SPLITS; how++) {
        host h = open_numbered(ring_in_air(how % 2, how), how % 3 ? OWN_EDGES | OWN_FACES : 0, IN_AIR);
        check_parts(&h);
        check_refusals(&h);
        check_lifetime(&h);
    }
    return end();
}
