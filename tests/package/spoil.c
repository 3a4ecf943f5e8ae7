/* Stands between a program and hss, by LD_PRELOAD, and spoils the results of one function. SPOIL has the function's
 * name and one of these words:
 *
 *     negate, double, empty    multiplies everything by -1, 2 or 0
 *     drop                     sets a term in the middle, or the largest value, to zero
 *     extra                    adds an edge to a list
 *     nan                      makes the largest value NaN
 *     refuse                   says of a batch's first solved cycle that it bounds nothing */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <hss.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Declares `status` as the result of the library's own function. */
#define FORWARD(function, ...)                           \
    __typeof__(function) *real;                          \
    *(void **)&real = dlsym(RTLD_NEXT, #function);       \
    const hss_status status = real(__VA_ARGS__)

static int asked(const char *function, const char *way) {
    char words[80];
    snprintf(words, sizeof words, "%s %s", function, way);
    return getenv("SPOIL") && strcmp(getenv("SPOIL"), words) == 0;
}

static int factor(const char *function) {
    return asked(function, "negate") ? -1 : asked(function, "double") ? 2 : asked(function, "empty") ? 0 : 1;
}

/* Chains are spoilt as they are copied out. The examples copy each batch before they ask for the next. */
static const char *maker = "";

hss_status hss_chains_copy(const hss_chains *chains, int64_t *offsets, int32_t *indices, int32_t *coefficients) {
    int64_t n_chains, n_terms;
    FORWARD(hss_chains_copy, chains, offsets, indices, coefficients);
    if (status != HSS_OK || hss_chains_size(chains, &n_chains, &n_terms) != HSS_OK) return status;
    for (int64_t t = 0; t < n_terms; t++) coefficients[t] *= factor(maker);
    if (n_terms > 0 && asked(maker, "drop")) coefficients[n_terms / 2] = 0;
    maker = "";
    return status;
}

#define BASIS(function)                                                                                \
    hss_status function(const hss_tree *tree, const hss_basis_options *options, hss_chains **result) { \
        FORWARD(function, tree, options, result);                                                      \
        maker = __func__;                                                                              \
        return status;                                                                                 \
    }

BASIS(hss_cuts)
BASIS(hss_cut_boundaries)
BASIS(hss_cohomology)
BASIS(hss_loops)

hss_status hss_basis_thick_cuts(const hss_basis *basis, hss_chains **cochains) {
    FORWARD(hss_basis_thick_cuts, basis, cochains);
    maker = __func__;
    return status;
}

hss_status hss_jumps(const hss_tree *tree, const hss_batch *cuts, int32_t width, hss_chains **jumps) {
    FORWARD(hss_jumps, tree, cuts, width, jumps);
    maker = __func__;
    return status;
}

hss_status hss_solve_batch(const hss_tree *tree, int64_t n, const int64_t *offsets, const int32_t *edges,
                           const int32_t *coefficients, const hss_solve_options *options, hss_status *statuses,
                           hss_chains **surfaces) {
    FORWARD(hss_solve_batch, tree, n, offsets, edges, coefficients, options, statuses, surfaces);
    maker = __func__;
    if (asked(__func__, "refuse")) {
        while (*statuses != HSS_OK) statuses++;
        *statuses = HSS_ERROR_NOT_A_BOUNDARY;
    }
    return status;
}

hss_status hss_tree_betti(const hss_tree *tree, int64_t betti[3]) {
    FORWARD(hss_tree_betti, tree, betti);
    betti[1] *= factor(__func__);
    return status;
}

/* The number of edges and of faces in the mesh of the last tree, which are the lengths of its fields. */
static int64_t n_edges, n_faces;

hss_status hss_tree_build(const hss_mesh *mesh, const hss_tree_options *options, hss_tree **tree) {
    hss_mesh_count(mesh, 1, &n_edges);
    hss_mesh_count(mesh, 2, &n_faces);
    FORWARD(hss_tree_build, mesh, options, tree);
    return status;
}

static void spoil_field(const char *function, int64_t n, double *field) {
    double *largest = field;
    const int by = factor(function);
    for (int64_t i = 0; i < n; i++)
        if (fabs(field[i] *= by) > fabs(*largest)) largest = &field[i];
    if (asked(function, "drop")) *largest = 0;
    if (asked(function, "nan")) *largest = NAN;
}

hss_status hss_vector_potential(const hss_tree *tree, int64_t n_fields, const double *flux,
                                const hss_potential_options *options, double *circulation) {
    FORWARD(hss_vector_potential, tree, n_fields, flux, options, circulation);
    spoil_field(__func__, n_fields * n_edges, circulation);
    return status;
}

hss_status hss_repair_flux(const hss_tree *tree, int64_t n_fields, const double *flux,
                           const hss_repair_options *options, double *repaired, double *changes) {
    FORWARD(hss_repair_flux, tree, n_fields, flux, options, repaired, changes);
    spoil_field(__func__, n_fields * n_faces, repaired);
    return status;
}

/* Negating or doubling T does the same to the current, so that only the physics can tell. */
hss_status hss_source_from_density(const hss_tree *tree, const double *per_cell, hss_density function, void *data,
                                   const hss_density_options *options, double *circulation, double *flux,
                                   double *change) {
    FORWARD(hss_source_from_density, tree, per_cell, function, data, options, circulation, flux, change);
    spoil_field(__func__, n_edges, circulation);
    for (int64_t f = 0; flux && f < n_faces; f++) flux[f] *= factor(__func__);
    return status;
}

hss_status hss_tree_full_gauge(const hss_tree *tree, int64_t *count, int32_t *edges) {
    FORWARD(hss_tree_full_gauge, tree, count, edges);
    if (edges && asked(__func__, "drop")) edges[*count / 2] = edges[0];
    if (edges && asked(__func__, "extra")) edges[*count] = edges[*count / 2] + 1;
    *count += asked(__func__, "extra");
    return status;
}
