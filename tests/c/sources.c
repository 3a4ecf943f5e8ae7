/* Source fields of densities, potentials from the wall, and the full gauge. */
#include "grid.h"

/* One ampere per square metre along z in the column of cubes at (1, 1), up to the height in `data`. */
static void bar(int32_t cell, const double *x, double *density, void *data) {
    CHECK(cell >= 0 && density[2] == 0);
    if (fabs(x[0] - 1.5) <= 0.5 && fabs(x[1] - 1.5) <= 0.5 && x[2] <= *(double *)data) density[2] = 1;
}

static void densities(int base, split how) {
    grid g = make_grid(base, how, 3, 3, 4, solid);
    hss_mesh_options options = options_for(&g);
    hss_mesh *mesh;
    hss_tree *tree;
    int64_t n_edges, n_faces;
    OK(create(&g, &options, &mesh));
    OK(hss_tree_build(mesh, NULL, &tree));
    OK(hss_mesh_count(mesh, 1, &n_edges));
    OK(hss_mesh_count(mesh, 2, &n_faces));
    double *t = NEW(double, n_edges), *flux = NEW(double, n_faces), *per_cell = NEW(double, 3 * g.n_cells);
    double height = 4, change = 1, current = 0;
    int32_t *ends = NEW(int32_t, 2 * n_edges);
    OK(hss_mesh_edges(mesh, ends));

    OK(hss_source_from_density(tree, NULL, bar, &height, NULL, t, flux, &change));
    for (int64_t e = 0; e < n_edges; e++) {
        const double *a = point(&g, ends[2 * e]), *b = point(&g, ends[2 * e + 1]);
        if (a[2] != 0 || b[2] != 0) continue;
        for (int k = 0; k < 2; k++)
            if (a[k] == b[k] && fabs(a[k] - 1.5) == 1.5) current += t[e] * (b[1 - k] - a[1 - k]) * ((a[k] > 0) == k ? -1 : 1);
    }
    CHECK(fabs(current - 1) < 1e-12 && change < 1e-12);
    height = 2;
    FAILS(NOT_SOLENOIDAL, hss_source_from_density(tree, NULL, bar, &height, NULL, t, NULL, NULL), "1.000e0 starts at face");
    OK(hss_source_from_density(tree, NULL, bar, &height, OPTIONS(density, .largest_change = 1), t, NULL, &change));
    CHECK(change > 0.9);

    for (int c = 0; c < g.n_cells; c++) per_cell[3 * c] = 2;
    OK(hss_source_from_density(tree, per_cell, NULL, NULL, OPTIONS(density, .n_regions = 1, .regions = I32(AIR)), t, flux, &change));
    OK(hss_repair_flux(tree, 1, flux, OPTIONS(repair, .fit = HSS_FIT_DENSITY), flux, &current));
    CHECK(change < 1e-12 && current < 1e-12);
    FAILS(ARGUMENT, hss_repair_flux(tree, 1, flux, OPTIONS(repair, .fit = 2), flux, NULL), "the fit 2");
    FAILS(ARGUMENT, hss_source_from_density(tree, per_cell, bar, NULL, NULL, t, NULL, NULL), "either");
    FAILS(ARGUMENT, hss_source_from_density(tree, NULL, NULL, NULL, NULL, t, NULL, NULL), "either");
    FAILS(ARGUMENT, hss_source_from_density(tree, per_cell, NULL, NULL, NULL, t, t, NULL), "overlap");
    FAILS(ARGUMENT, hss_source_from_density(tree, per_cell, NULL, NULL, OPTIONS(density, .largest_change = -1), t, NULL, NULL), "-1");
    per_cell[3 * 5 + 1] = NAN;
    FAILS(ARGUMENT, hss_source_from_density(tree, per_cell, NULL, NULL, NULL, t, NULL, NULL), "density in cell %d", 5 + base);
    hss_tree_destroy(tree);
    hss_mesh_destroy(mesh);
}

/* In a solid ring, a flux through the cut alone is the circulation round the cut's rim. */
static void ring(int base, split how) {
    grid g = ring_in_air(base, how);
    hss_mesh_options options = options_for(&g);
    hss_mesh *mesh;
    hss_tree *tree;
    hss_basis *basis;
    hss_chains *rims;
    int64_t n_edges, n_faces, n, n_terms, offsets[2], forest, full;
    OK(create(&g, &options, &mesh));
    OK(hss_tree_build(mesh, OPTIONS(tree, .n_regions = 1, .regions = I32(RING)), &tree));
    OK(hss_mesh_count(mesh, 1, &n_edges));
    OK(hss_mesh_count(mesh, 2, &n_faces));
    OK(hss_basis_create(tree, NULL, &basis));
    OK(hss_basis_rims(basis, &rims));
    OK(hss_chains_size(rims, &n, &n_terms));
    int32_t *edges = NEW(int32_t, n_terms), *signs = NEW(int32_t, n_terms);
    OK(hss_chains_copy(rims, offsets, edges, signs));
    double *flux = NEW(double, 2 * n_faces), *a = NEW(double, 2 * n_edges), wanted[] = {3, -5};
    OK(hss_potential_from_wall(tree, basis, 2, flux, 1, wanted, NULL, a));
    for (int field = 0; field < 2; field++) {
        double sum = 0;
        for (int64_t k = 0; k < n_terms; k++) sum += signs[k] * a[field * n_edges + edges[k] - base];
        CHECK(fabs(sum - wanted[field]) < 1e-12);
    }
    FAILS(ARGUMENT, hss_potential_from_wall(tree, NULL, 1, flux, 1, wanted, NULL, a), "basis is NULL");
    FAILS(ARGUMENT, hss_potential_from_wall(tree, basis, 1, flux, 2, wanted, NULL, a), "1 cuts");
    FAILS(ARGUMENT, hss_potential_from_wall(tree, basis, 1, flux, 1, wanted, NULL, flux), "overlap");

    OK(hss_tree_gauge_edges(tree, &forest, NULL));
    OK(hss_tree_full_gauge(tree, &full, NULL));
    CHECK(full == forest + 1);
    int32_t *gauge = NEW(int32_t, full);
    OK(hss_tree_full_gauge(tree, &full, gauge));
    for (int64_t k = 0; k < full; k++) CHECK(gauge[k] >= (k ? gauge[k - 1] + 1 : base) && gauge[k] < n_edges + base);
    hss_chains_destroy(rims);
    hss_basis_destroy(basis);
    hss_tree_destroy(tree);
    hss_mesh_destroy(mesh);
}

int main(void) {
    begin();
    for (int how = 0; how < N_SPLITS; how++) {
        densities(how % 2, (split)how);
        ring(how % 2, (split)how);
    }
    return end();
}
