/* The laws that hss's results must obey, checked without its help. */
#include <math.h>

#include "demo.h"

/* Adds `factor` times chain i to a value on the edges. Integers of this size are exact in a double. */
static void add_chain(chains c, int64_t i, int factor, double *on_edges) {
    for (int64_t t = c.offsets[i]; t < c.offsets[i + 1]; t++)
        on_edges[c.indices[t]] += (double)factor * c.coefficients[t];
}

static void add_boundary(const domain *d, chains surfaces, int64_t i, double *on_edges) {
    for (int64_t t = surfaces.offsets[i]; t < surfaces.offsets[i + 1]; t++)
        for (int side = 0; side < FACE_WIDTH; side++) {
            const int64_t s = FACE_WIDTH * (int64_t)surfaces.indices[t] + side;
            on_edges[d->face_edges[s]] += (double)d->face_signs[s] * surfaces.coefficients[t];
        }
}

static double sum_round(chains cycles, int64_t i, const double *on_edges) {
    double sum = 0;
    for (int64_t t = cycles.offsets[i]; t < cycles.offsets[i + 1]; t++)
        sum += cycles.coefficients[t] * on_edges[cycles.indices[t]];
    return sum;
}

static int all_zero(int64_t n, const double *values) {
    for (int64_t i = 0; i < n; i++)
        if (values[i] != 0) return 0;
    return 1;
}

void verify_surfaces(const domain *d, chains cycles, const hss_status *statuses, chains surfaces) {
    double *difference = zeros(d->n_edges, sizeof *difference);
    require(surfaces.n == cycles.n, "the number of surfaces is not that of the cycles");
    for (int64_t i = 0; i < cycles.n; i++) {
        if (statuses[i] == HSS_ERROR_NOT_A_BOUNDARY) continue;
        require(statuses[i] == HSS_OK, "a cycle failed for no good reason");
        add_boundary(d, surfaces, i, difference);
        add_chain(cycles, i, -1, difference);
        require(all_zero(d->n_edges, difference), "a surface's boundary is not its cycle");
    }
    free(difference);
}

void verify_loops(const domain *d, chains loops) {
    double *ends = zeros(d->n_vertices, sizeof *ends);
    for (int64_t i = 0; i < loops.n; i++) {
        for (int64_t t = loops.offsets[i]; t < loops.offsets[i + 1]; t++) {
            const int32_t *edge = &d->edge_vertices[2 * (int64_t)loops.indices[t]];
            ends[edge[0]] -= loops.coefficients[t];
            ends[edge[1]] += loops.coefficients[t];
        }
        require(all_zero(d->n_vertices, ends), "a loop is not closed");
    }
    free(ends);
}

void verify_cuts(const domain *d, chains cuts, int64_t n_boundary_faces, const int32_t *boundary_faces) {
    double *rim = zeros(d->n_edges, sizeof *rim);
    for (int64_t i = 0; i < cuts.n; i++) {
        add_boundary(d, cuts, i, rim);
        require(!all_zero(d->n_edges, rim), "a cut has no rim");
        for (int64_t k = 0; k < n_boundary_faces; k++)
            for (int side = 0; side < FACE_WIDTH; side++) {
                const int64_t s = FACE_WIDTH * (int64_t)boundary_faces[k] + side;
                if (d->face_signs[s]) rim[d->face_edges[s]] = 0;
            }
        require(all_zero(d->n_edges, rim), "a cut ends inside the domain");
    }
    free(rim);
}

void verify_thick_cuts(const domain *d, chains thick_cuts, chains loops) {
    double *field = zeros(d->n_edges, sizeof *field), *flux = zeros(d->n_faces, sizeof *flux);
    require(thick_cuts.n == loops.n, "a basis has not one member per handle");
    for (int64_t i = 0; i < thick_cuts.n; i++) {
        add_chain(thick_cuts, i, 1, field);
        curl(d, field, flux);
        require(all_zero(d->n_faces, flux), "a thick cut has a curl");
        for (int64_t j = 0; j < loops.n; j++)
            require(sum_round(loops, j, field) == (i == j), "the thick cuts and the loops are not dual");
        add_chain(thick_cuts, i, -1, field);
    }
    free(field);
    free(flux);
}

/* A field without curl sums to zero round any boundary, so a thick cut proves a refusal right. */
void verify_refusals(const domain *d, chains thick_cuts, chains cycles, const hss_status *statuses) {
    double *field = zeros(d->n_edges, sizeof *field);
    char *crosses = zeros(cycles.n, sizeof *crosses);
    for (int64_t i = 0; i < thick_cuts.n; i++) {
        add_chain(thick_cuts, i, 1, field);
        for (int64_t j = 0; j < cycles.n; j++) crosses[j] |= sum_round(cycles, j, field) != 0;
        add_chain(thick_cuts, i, -1, field);
    }
    for (int64_t j = 0; j < cycles.n; j++)
        require(crosses[j] == (statuses[j] != HSS_OK), "a cycle that bounds was refused");
    free(field);
    free(crosses);
}

double verify_potential(const domain *d, const double *flux, const double *circulation) {
    double *found = zeros(d->n_faces, sizeof *found), largest = 0, error = 0;
    curl(d, circulation, found);
    for (int64_t f = 0; f < d->n_faces; f++) largest = fmax(largest, fabs(flux[f]));
    for (int64_t f = 0; f < d->n_faces; f++) {
        const double difference = fabs(found[f] - flux[f]) / largest;
        require(difference < 1e-9, "the potential's curl is not the flux");
        error = fmax(error, difference);
    }
    free(found);
    return error;
}
